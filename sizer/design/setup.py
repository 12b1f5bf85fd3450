"""From a scenario's members to the problem of choosing their sections."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from operator import attrgetter
from typing import Any

import numpy as np

from sizer.arrays import Array
from sizer.design.objective import charges_of
from sizer.design.offer import FILTERS, Offer, Shelf
from sizer.design.problem import Group, Problem
from sizer.design.slips import refuse_millimetres
from sizer.errors import InputError, located
from sizer.notes import Note, listed
from sizer.rules.codes import CODES, Code
from sizer.rules.steel import steel_name
from sizer.scenario.members import Member, MemberKeys
from sizer.scenario.model import Scenario
from sizer.sections.library import DEFAULT_GAP


def place_of(member: Member, key: str = "") -> str:
    return f'members["{member.name}"]' + (f".{key}" if key else "")


def code_of(scenario: Scenario) -> Code:
    chosen = scenario.rules.model_dump(exclude_none=True, exclude={"second_order", "imperfections"})
    if "ltb" in chosen:
        chosen.setdefault("ltb_f", chosen["ltb"] == "rolled")
    material = scenario.material
    if (scenario.code == "allowable-stress") != (material is not None):
        raise InputError('[material] and code = "allowable-stress" go together', "material")
    if material:
        chosen["allowable"] = (material.tension, material.compression)
    return replace(CODES[scenario.code], **chosen)


def filled(scenario: Scenario, members: Sequence[Member]) -> tuple[Member, ...]:
    """Each member with its group's keys, and then the scenario's defaults, where it has none of its own."""
    seen: set[str] = set()
    for member in members:
        if member.name in seen:
            raise InputError("two members have this name", place_of(member))
        seen.add(member.name)
    by_group: dict[str, MemberKeys] = {
        name: keys.under(scenario.defaults) for name, keys in scenario.groups.items()
    }
    return tuple(
        member.under(by_group.get(member.group or member.name, scenario.defaults)) for member in members
    )


def _agreed(members: list[Member], key: str, values: list[Any]) -> Any:
    """The one value that the members of a group give, or None."""
    given = [(member, value) for member, value in zip(members, values, strict=True) if value is not None]
    for member, value in given[1:]:
        if value != given[0][1]:
            cause = f'the members of a group get one section, but "{given[0][0].name}" has another {key}'
            raise InputError(cause, place_of(member, key))
    return given[0][1] if given else None


def _steel(member: Member, default: str) -> str:
    if member.steel is None:
        return default
    with located(place_of(member, "steel")):
        return steel_name(member.steel)


def _offer(shelf: Shelf, members: list[Member], default_steel: str) -> tuple[Offer, bool]:
    """What is open to all the members of one group, and whether it is a fixed section."""
    steel = _agreed(members, "steel", [_steel(member, default_steel) for member in members])
    gap = _agreed(members, "gap", [member.gap for member in members])
    gap = DEFAULT_GAP if gap is None else gap
    fixed = [member for member in members if member.section]
    lists: dict[Any, Array] = {}
    for member in fixed or members:
        wanted = member.section or member.candidates
        if wanted is not None and wanted not in lists:
            with located(place_of(member, "section" if fixed else "candidates")):
                lists[wanted] = shelf.rows(wanted, steel, gap)
    if not lists:
        raise InputError("give a section, or candidates to choose from (--from)", place_of(members[0]))
    if fixed:
        _agreed(fixed, "section", [int(lists[member.section][0]) for member in fixed])
    rows, *others = lists.values()
    for other in others:
        rows = np.intersect1d(rows, other)
    if not len(rows):
        raise InputError(
            "the members of this group have no candidate in common", place_of(members[0], "candidates")
        )
    limits = []
    for key, (_, strictest) in FILTERS.items():
        given = [getattr(member, key) for member in members if getattr(member, key) is not None]
        if given:
            limits.append((key, strictest(given)))
    return Offer(rows.tobytes(), tuple(limits)), bool(fixed)


def _offers(shelf: Shelf, groups: Iterable[list[Member]], steel: str) -> Iterator[tuple[Offer, bool]]:
    """The thousands of groups of a force table mostly ask for the same."""
    wishes = attrgetter("section", "candidates", "steel", "gap", *FILTERS)
    known: dict[frozenset[Any], tuple[Offer, bool]] = {}
    for members in groups:
        asked = frozenset(map(wishes, members))
        if asked not in known:
            known[asked] = _offer(shelf, members, steel)
        yield known[asked]


def _defaults_taken(scenario: Scenario, members: Sequence[Member]) -> Iterator[Note]:
    if "code" not in scenario.model_fields_set:
        yield Note("No code was named, so it is EN 1993 with its recommended values.")
    unnamed = "steel" not in scenario.model_fields_set and any(member.steel is None for member in members)
    if unnamed and not scenario.material:
        yield Note("No steel was named, so it is {steel}.", steel=scenario.steel)


def problem_of(scenario: Scenario, members: Sequence[Member], lengths: Array) -> Problem:
    """`members` have been `filled`; their lengths are in mm."""
    if not members:
        raise InputError("there are no members", "members")
    refuse_millimetres(members, lengths)
    code = code_of(scenario)
    with located("steel"):
        steel = steel_name(scenario.steel)
    indices: dict[str, list[int]] = {}
    for index, member in enumerate(members):
        indices.setdefault(member.group or member.name, []).append(index)
    shelf = Shelf(scenario, code)
    offers = list(_offers(shelf, ([members[i] for i in own] for own in indices.values()), steel))
    stock = shelf.stock()
    rate, charges = charges_of(scenario, stock)
    ordered = {offer: offer.ordered(stock, rate) for offer in {offer for offer, _ in offers}}

    groups: list[Group] = []
    outside = []
    group_of = np.empty(len(members), dtype=np.intp)
    length = np.asarray(lengths, dtype=float)
    each = length.tolist()
    for (name, own), (offer, fixed) in zip(indices.items(), offers, strict=True):
        candidates, filtered = ordered[offer]
        if fixed and filtered:
            outside.append(name)
            candidates, filtered = np.array([filtered[0][0]]), ()
        if scenario.is_structure and not len(candidates):
            raise InputError("the filters leave no candidate", place_of(members[own[0]], filtered[0][1]))
        group_of[own] = len(groups)
        groups.append(Group(name, np.array(own), sum(each[i] for i in own), candidates, filtered, fixed))
    warnings = (
        [Note("The given section is outside the filters: {names}.", names=listed(outside))] if outside else []
    )
    return Problem(
        *(scenario, code, stock, rate, tuple(members), length, group_of, tuple(groups)),
        (*scenario._source_assumptions, *_defaults_taken(scenario, members)),
        (*scenario._source_warnings, *warnings),
        **charges,
    )

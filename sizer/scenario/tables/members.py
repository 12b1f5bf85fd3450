"""The members of a file, with what the scenario adds to them."""

import re
from typing import Any

from pydantic import ValidationError

from sizer.errors import InputError
from sizer.notes import Note, listed
from sizer.scenario.faults import fault_of
from sizer.scenario.members import RIVALS, Member
from sizer.scenario.model import Scenario
from sizer.scenario.patterns import matches
from sizer.scenario.tables.reading import Findings
from sizer.sections.names import FINISHES, is_known, plain, resolve

Keys = dict[str, Any]

# As RFEM, SCIA and Robot have them. MSH is hot-finished, and VHP cold-formed.
TUBE_NAMES = dict.fromkeys(("QRO", "TCAR"), "SHS") | dict.fromkeys(("RRO", "TREC", "MSH", "VHP"), "RHS")
TUBE_NAMES |= dict.fromkeys(("RO", "ROR", "TRON", "MSRR"), "CHS")
TUBE = re.compile(rf"(CF|HF)?(SHS|RHS|CHS|{'|'.join(TUBE_NAMES)})(CF|HF)?(?![A-Z])")
ANGLE = re.compile(r"^(HFL ?(eq|ue|ueq)|CAE|CAI|LU) ?(?=\d)", re.IGNORECASE)
ORIGIN = re.compile(r"\([A-Za-z]+\)")  # SCIA's L(ARC)80x8
SIZED_TUBE = re.compile(r"([SRC]HS) (\d+(?:\.\d+)?(?:[x/]\d+(?:\.\d+)?)+) (hot|cold)")


def keys_by_member(scenario: Scenario, names: tuple[str, ...], findings: Findings) -> dict[str, Keys]:
    """The file's keys, then those of each [[members]] entry that matches, a later entry overriding."""
    keys = {name: dict(findings.keys.get(name, ())) for name in names}
    for entry in scenario.members:
        place = f"members.{entry.name}"
        given = {key: value for key in entry.model_fields_set if (value := getattr(entry, key)) is not None}
        for key in given.keys() & {"forces", "nodes"}:
            raise InputError("this comes from the source; here a member only adds keys", f"{place}.{key}")
        del given["name"]
        displaced = {key for pair in RIVALS if given.keys() & set(pair) for key in pair}
        for name in matches(entry.name, keys, "member of the source", place):
            keys[name] = {key: value for key, value in keys[name].items() if key not in displaced} | given
    _keep_sections(scenario, keys, findings)
    if "steel" not in scenario.model_fields_set:
        _keep_grades(scenario, keys, findings)
    return keys


def designed(keys: dict[str, Keys], scenario: Scenario, findings: Findings) -> dict[str, Keys]:
    """Without the members that have only the file's section, where that is not of steel or not known here."""
    known = {*scenario.sections, *findings.sections}
    drawn = {name: keys[name]["section"] for name in findings.as_drawn}
    strange = {s for s in set(drawn.values()) if not scenario.stock and s not in known and not is_known(s)}
    unknown = [name for name in drawn if drawn[name] in strange and name not in findings.not_steel]
    foreign = [name for name in drawn if name in findings.not_steel]
    left = {*unknown, *foreign}
    if len(left) == len(keys):
        if not unknown:
            raise InputError("no member is of steel")
        return {name: keys[name] for name in unknown}  # the catalogue will say what it lacks
    if foreign:
        findings.warnings.append(
            Note("Not designed, being of another material: {members}.", members=listed(foreign))
        )
    if turned := [name for name in keys if name in findings.not_steel and name not in left]:
        findings.warnings.append(
            Note(
                "Designed in steel, though the file has another material: {members}.", members=listed(turned)
            )
        )
    if unknown:
        note = Note(
            "Not designed, as the catalogue lacks {sections}: {members}. "
            "Give them a `section`, or name the others in `members`.",
            sections=listed(list(dict.fromkeys(drawn[name] for name in unknown))),
            members=listed(unknown),
        )
        findings.doubt("members", note)
    return {name: own for name, own in keys.items() if name not in left}


def inherited(scenario: Scenario, name: str, keys: Keys, key: str) -> Any:
    """A member's own value, or its group's, or the scenario's default."""
    if key in keys:
        return keys[key]
    own = getattr(scenario.groups.get(keys.get("group", name)), key, None)
    return getattr(scenario.defaults, key, None) if own is None else own


def member_of(name: str, keys: Keys) -> Member:
    for one, other in RIVALS:
        if one in keys and other in keys:
            raise InputError(f"give {one} or {other}, not both", f'member "{name}"')
    try:
        return Member(name=name, **keys)
    except ValidationError as error:
        fault = fault_of(error, keys, Member)
        raise InputError(fault.cause, f'member "{name}", {fault.place}') from None


def _left_open(
    scenario: Scenario, keys: dict[str, Keys], given: dict[str, str], *ways: str
) -> dict[str, str]:
    """What the file gives for members in whose group the user has set none of these keys."""
    if not given:
        return {}
    group = {name: own.get("group", name) for name, own in keys.items()}
    settled = {group[n] for n in keys if any(inherited(scenario, n, keys[n], key) for key in ways)}
    return {name: value for name, value in given.items() if name in keys and group[name] not in settled}


def _keep_sections(scenario: Scenario, keys: dict[str, Keys], findings: Findings) -> None:
    sections: dict[str, tuple[str, bool]] = {}
    for name, drawn in _left_open(scenario, keys, findings.drawn, "section", "candidates").items():
        if drawn not in sections:
            sections[drawn] = _section(scenario, drawn, name, findings)
        keys[name]["section"], flat = sections[drawn]
        findings.as_drawn.append(name)
        if flat:
            findings.flat.add(name)
    if flat_ones := [name for name in findings.as_drawn if name in findings.flat]:
        findings.assumptions.append(
            Note(
                "These tubes lie on their long side, so the file's z is their y: {members}.",
                members=listed(flat_ones),
            )
        )
    if findings.sections:
        names = listed(list(findings.sections))
        findings.assumptions.append(
            Note("Not from the catalogue, but from their dimensions: {names}.", names=names)
        )


def _keep_grades(scenario: Scenario, keys: dict[str, Keys], findings: Findings) -> None:
    grades = _left_open(scenario, keys, findings.grades, "steel")
    for name, grade in grades.items():
        if grade:
            keys[name]["steel"] = grade
    if ungraded := [name for name, grade in grades.items() if not grade]:
        note = Note(
            "The file gives no known grade for {members}; {steel} was taken. Give `steel`.",
            members=listed(ungraded),
            steel=scenario.steel,
        )
        findings.doubt("steel", note, harmless=findings.strange_grades.isdisjoint(ungraded))
    if findings.weak_grades and (
        unstated := [name for name in keys if not inherited(scenario, name, keys[name], "steel")]
    ):
        note = Note(
            "The file names {grades}, and {steel} was taken for {members}. Give `steel`.",
            grades=listed(sorted(findings.weak_grades)),
            steel=scenario.steel,
            members=listed(unstated),
        )
        findings.doubt("steel", note)


def _section(scenario: Scenario, drawn: str, member: str, findings: Findings) -> tuple[str, bool]:
    """Its name, and whether it is a tube that is wider than deep.

    One that the file gives by dimensions, or a tube that is not listed, is defined as well.
    """
    if drawn in findings.unsupported and drawn not in scenario.sections:
        raise InputError(
            f'section "{drawn}" is of a kind that is not read ({findings.unsupported[drawn]}); '
            "give the member a section or candidates",
            f'member "{member}"',
        )
    name = _section_name(drawn, scenario.source.finish if scenario.source else None, member)
    if sizes := findings.shapes.get(drawn):
        if flat := (sizes["shape"] == "RHS" and sizes["b"] > sizes["h"]):
            sizes = sizes | {"h": sizes["b"], "b": sizes["h"]}
        findings.sections[name] = sizes | {"shape": sizes["shape"] + name.removeprefix(drawn)}
        return name, flat
    tube = SIZED_TUBE.fullmatch(name)
    *sides, t = map(float, re.split("[x/]", tube[2] if tube else "0"))
    if not tube or len(sides) not in {"CHS": (1,), "SHS": (1, 2), "RHS": (2,)}[tube[1]]:
        return name, False
    if flat := sides[-1] > sides[0]:
        sides.reverse()
        name = f"RHS {sides[0]:g}x{sides[1]:g}x{t:g} {tube[3]}"
    if not scenario.stock and not _is_listed(name):
        sizes = {"D": sides[0]} if tube[1] == "CHS" else {"h": sides[0], "b": sides[-1]}
        name = name.replace("/", "x")
        findings.sections[name] = {"shape": f"{tube[1].replace('SHS', 'RHS')} {tube[3]}", "t": t, **sizes}
    return name, flat


def _is_listed(name: str) -> bool:
    try:
        return resolve(name).single
    except InputError:
        return False


def _section_name(drawn: str, finish: str | None, member: str) -> str:
    """`2 - QRO 100x4 | EN 10219-2` as the catalogue would know it."""
    name = ORIGIN.sub("", re.sub(r"^\d+ - ", "", drawn).partition("|")[0]).strip()
    tube = TUBE.match(plain(name))
    if not tube:
        return ANGLE.sub("L ", name)
    size = plain(name)[tube.end() :].strip()
    if {"CF", "VHP"} & set(tube.groups()) or "10219" in drawn or size.endswith("K"):
        finish, size = "cold", size.removesuffix("K")
    elif {"HF", "MSH", "MSRR"} & set(tube.groups()) or "10210" in drawn:
        finish = "hot"
    if any(spelling.search(size) for spelling in FINISHES.values()):
        finish = ""
    elif not finish:
        raise InputError(
            f'"{name}" states no finish, which changes the buckling curve; '
            "give --finish hot or --finish cold",
            f'member "{member}"',
        )
    return f"{TUBE_NAMES.get(tube[2], tube[2])} {size.lower()} {finish}".strip()

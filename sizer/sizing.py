"""Picking, sizing and checking: each takes a scenario down the path that suits it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from os import PathLike
from typing import Any

import numpy as np

from sizer.design.conclusion import concluded
from sizer.design.loose import loose_trial
from sizer.design.objective import with_objective
from sizer.design.problem import Problem
from sizer.design.resistances import with_resistances
from sizer.design.setup import place_of
from sizer.design.verdict import verdict
from sizer.errors import InputError, located
from sizer.notes import Note
from sizer.result import Result
from sizer.scenario.members import COMPONENTS, MemberKeys
from sizer.scenario.model import Rules, Scenario
from sizer.scenario.reader import as_toml, load, validate
from sizer.search.enumeration import lightest

Source = Scenario | Mapping[str, Any] | str | PathLike[str]
Progress = Callable[[str, int, int], None]

PICKED = "member"
FORCE_KEYS = (*COMPONENTS, "compression", "tension", "x")
SCENARIO_KEYS = ("title", "code", "steel", "rules", "stock", "sections", "objective", "prices", "carbon")


def scenario_of(source: Source) -> Scenario:
    if isinstance(source, Scenario):
        return source
    return validate(source) if isinstance(source, Mapping) else load(source)


def _need_forces(problem: Problem) -> None:
    if problem.scenario._table is None:
        for group in problem.groups:
            members = [problem.members[index] for index in group.members]
            if not group.fixed and not any(member.forces for member in members):
                raise InputError("there are no forces to choose a section for", place_of(members[0]))


def _sized(scenario: Scenario, progress: Progress | None) -> Result:
    if scenario.is_structure:
        from sizer.search.structures import size_structure

        return with_objective(size_structure(scenario, progress))
    trial = loose_trial(scenario)
    _need_forces(trial.problem)
    if scenario.search.max_sections or scenario.objective != "mass":
        from sizer.search.coupled import size_loose

        return with_objective(size_loose(trial))
    choice = lightest(trial)
    return with_resistances(verdict(trial, choice, proven=True), trial, choice)


def _checked(scenario: Scenario) -> Result:
    if scenario.is_structure:
        from sizer.design.structure import check_structure

        return with_objective(check_structure(scenario))
    trial = loose_trial(scenario)
    for group in trial.problem.groups:
        if not group.fixed:
            place = place_of(trial.problem.members[group.members[0]])
            raise InputError("check needs a section; to choose among candidates, use size", place)
    choice = np.array([group.candidates[0] for group in trial.problem.groups])
    return with_objective(with_resistances(verdict(trial, choice), trial, choice))


def _in_every_arrangement(run: Callable[[Scenario], Result], scenario: Scenario) -> Result:
    """Which spans of a patterned load are worst follows the sections, so the run is repeated with those it missed."""
    result = run(scenario)
    if any(case.pattern for case in scenario.load_cases.values()):
        from sizer.design.structure.influence import missed_by

        while missed := missed_by(result):
            scenario = scenario.model_copy()
            scenario._missed = scenario._missed | missed
            result = run(scenario)
    return result


def size(scenario: Source, *, progress: Progress | None = None) -> Result:
    """Choose the lightest section that passes for every group with `candidates`, and check the others."""
    scenario = scenario_of(scenario)
    with located(file=scenario._file):
        return concluded(_in_every_arrangement(partial(_sized, progress=progress), scenario))


def check(scenario: Source) -> Result:
    """Verify the given `section`s. A member without forces gets its resistances."""
    scenario = scenario_of(scenario)
    with located(file=scenario._file):
        return concluded(_in_every_arrangement(_checked, scenario))


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and bool(np.isfinite(value))


def _span_moment(keys: Mapping[str, Any], key: str, udl: Any, end_moments: Any = None) -> dict[str, Any]:
    """The parabola of a load in kN/m, downwards, on a simple span or a cantilever."""
    length, ends = keys.get("length"), keys.get("ends")
    if length is None:
        raise InputError("give the member's length, in m", "length")
    for name, value in ((key, udl), ("length", length)):
        if not _is_number(value):
            kind = "finite number" if isinstance(value, float) else "number"
            raise InputError(f"must be a {kind}, not {value!r}", name)
    free = udl * length * length / 8
    a = -4 * free if ends == ["fixed", "free"] else 0.0
    b = -4 * free if ends == ["free", "fixed"] else 0.0
    if end_moments is not None:
        given = end_moments if isinstance(end_moments, Sequence) else [end_moments] * 2
        if len(given) != 2 or not all(map(_is_number, given)):
            raise InputError("beside udl, give one moment or the two end moments", "My")
        a, b = a + given[0], b + given[1]
    return {"ends": [a, b], "mid": (a + b) / 2 + free}


def _spelt(keys: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords that were given, as a file would hold them. Like flags, they may be in lower case."""
    known = {key.lower(): key for key in (*FORCE_KEYS, *MemberKeys.model_fields, *Rules.model_fields)}
    spelt: dict[str, Any] = {}
    for given, value in keys.items():
        key = known.get(given, given)
        if value is None:
            continue
        if key in spelt:
            raise InputError("is given twice", key)
        spelt[key] = as_toml(value)
    for key, kind, words in (("forces", list, "a list of dictionaries"), ("rules", dict, "a dictionary")):
        if not isinstance(spelt.get(key, kind()), kind):
            raise InputError(f"must be {words}", key)
    return spelt


def pick(
    candidates: str | Sequence[str] | None = None,
    *,
    udl: float | None = None,
    udl_service: float | None = None,
    **keys: Any,
) -> Result:
    """The lightest section for one member under design forces.

    The keywords are a member's keys, the keys of one entry of its `forces`, `code`, `steel`, and those of
    `[rules]`. `udl` is a design load in kN/m; `udl_service` is its characteristic value, for deflection.
    """
    keys, udl, udl_service = _spelt(keys), as_toml(udl), as_toml(udl_service)
    top = {key: keys.pop(key) for key in SCENARIO_KEYS if key in keys}
    top["rules"] = {
        **top.get("rules", {}),
        **{key: keys.pop(key) for key in Rules.model_fields if key in keys},
    }
    design = {key: keys.pop(key) for key in FORCE_KEYS if key in keys}
    if design.keys() == {"x"} and udl is None:
        raise InputError("there are stations and no forces", "x")
    if udl is not None:
        design["My"] = _span_moment(keys, "udl", udl, design.get("My"))
    forces = [*keys.pop("forces", ()), *([design] if design else [])]
    if udl_service is not None:
        if "deflection_limit" not in keys:
            raise InputError("needs deflection_limit", "udl_service")
        forces.append(
            {"case": "service", "service": True, "My": _span_moment(keys, "udl_service", udl_service)}
        )
    member = {"name": PICKED, "candidates": candidates, "forces": forces, **keys}
    try:
        result = size({**top, "members": [member]})
    except InputError as error:
        # There is no file, so the place is the keyword alone.
        own = error.place.startswith(("members", "rules"))
        key = error.place.rpartition(".")[2].partition("[")[0] if "." in error.place else ""
        raise InputError(error.cause, key if own else error.place, error.file) from None
    if udl is None:
        return result
    note = Note(
        "The load of {udl:g} kN/m is a design value, and the member's own weight is not added to it.", udl=udl
    )
    return replace(result, assumptions=(note, *result.assumptions))

"""The usual slips in what is typed: those that are refused, those that leave a result not verified, and the rest."""

from collections.abc import Iterator, Sequence

import numpy as np

from sizer.arrays import Array
from sizer.design.problem import Problem
from sizer.errors import InputError
from sizer.notes import Note, listed
from sizer.result import Result
from sizer.scenario.base import LONGEST
from sizer.scenario.members import COMPONENTS, Member
from sizer.scenario.model import Scenario
from sizer.scenario.structure import LoadCase
from sizer.units import M

LONGEST_LIKELY = 100.0  # m
LOOSEST_LIKELY = 100.0  # span over deflection
FINEST_LIKELY = 6.0  # mm, of a hole
GLOBAL = ("Fz", "qz", "pz")
VERTICAL = (*GLOBAL, "qn", "pn")


def refuse_millimetres(members: Sequence[Member], lengths: Array) -> None:
    at = int(np.argmax(lengths))
    if lengths[at] > LONGEST * M:
        raise InputError(
            f"it is {lengths[at] / M:g} m long; lengths and coordinates are in m, not mm",
            f'members["{members[at].name}"]',
        )


def _senses(case: LoadCase, keys: Sequence[str] = VERTICAL) -> tuple[bool, bool]:
    """Whether any of its loads points up, and whether any points down."""
    values = [np.ravel(getattr(load, key)) for load in case.loads for key in load.given(*keys)]
    vertical = np.concatenate([[0.0], *values])
    return bool(vertical.max() > 0), bool(vertical.min() < 0)


def _without_beta(result: Result, problem: Problem) -> Iterator[Member]:
    """Struts with a k, which is the buckling length factor to many, and with no buckling length."""
    typed = not problem.scenario.is_structure and problem.scenario._table is None
    for member in problem.members:
        unstated = member.k not in (None, 1) and member.beta_z is None and member.Lcr_z is None
        if unstated and ((typed and not member.forces) or result.members[member.name].forces.N_min < 0):
            yield member


def _weightless(scenario: Scenario) -> list[str]:
    """Typed permanent cases that only lift. A program's file has the signs that it was analysed with."""
    cases = {} if scenario._source_path else scenario.load_cases
    permanent = {name: case for name, case in cases.items() if case.kind == "permanent" and not case.lifts}
    return [name for name, case in permanent.items() if _senses(case, GLOBAL) == (True, False)]


def _forgotten(scenario: Scenario) -> list[str]:
    """Loaded cases that the listed ultimate combinations do not name. A design case then acts alone."""
    rows = (*scenario.combinations.ultimate.values(), *scenario.combinations.ultimate_by_code.values())
    return [
        name
        for name, case in scenario.load_cases.items()
        if rows and case.loads and not any(name in row for row in rows)
        if case.kind != "design" or scenario.code == "allowable-stress"
    ]


def doubts_of(result: Result, problem: Problem) -> Iterator[Note]:
    cases = problem.scenario.load_cases
    if lifting := [n for n, case in cases.items() if case.kind == "snow" and _senses(case) == (True, False)]:
        yield Note(
            "Not verified. Snow points up in {cases}. z is up, so a weight needs a minus sign; "
            'a load that does lift is of `kind` "wind" or "imposed".',
            cases=listed(lifting),
        )
    if weightless := _weightless(problem.scenario):
        yield Note(
            "Not verified. The permanent load points up in {cases}. z is up, so a weight needs a minus sign; "
            "a case that does lift needs `lifts = true`.",
            cases=listed(weightless),
        )
    if forgotten := _forgotten(problem.scenario):
        yield Note(
            "Not verified. No ultimate combination names {cases}. "
            "To leave a case out, give it the factor 0 in one of them.",
            cases=listed(forgotten),
        )
    if longer := [member.name for member in _without_beta(result, problem) if (member.k or 1) > 1]:
        yield Note(
            "Not verified. `k` counts for Mcr alone, and does not lengthen a strut: {names}. "
            "Give its buckling lengths as `beta_y` and `beta_z`.",
            names=listed(longer),
        )


def warnings_of(result: Result, problem: Problem) -> Iterator[Note]:
    scenario, members = problem.scenario, problem.members
    if long := [members[at].name for at in np.flatnonzero(problem.length > LONGEST_LIKELY * M)]:
        yield Note("Over 100 m long: {members}. Are the lengths in mm?", members=listed(long))
    if loose := [each.name for each in members if (each.deflection_limit or np.inf) < LOOSEST_LIKELY]:
        yield Note(
            "`deflection_limit` is the span over the deflection, not mm, and is below 100 in {names}.",
            names=listed(loose),
        )
    if fine := [each.name for each in members if (each.hole_diameter or np.inf) < FINEST_LIKELY]:
        yield Note("`hole_diameter` is in mm, and is below 6 in {names}.", names=listed(fine))
    struts = _without_beta(result, problem)
    if idle := [
        each.name for each in struts if (each.k or 1) < 1 and not result.members[each.name].forces.My
    ]:
        yield Note(
            "`k` counts for Mcr alone. To shorten a strut, give `beta_y` and `beta_z`: {names}.",
            names=listed(idle),
        )
    if not scenario.is_structure:
        stations = result._figures["lines"].stations
        given = scenario._table is not None or any(member.forces for member in members)
        if given and not any(getattr(stations, key).any() for key in COMPONENTS):
            yield Note("Every force is zero.")
        return
    cases = scenario.load_cases
    if empty := [name for name, case in cases.items() if not case.loads]:
        yield Note("These load cases hold no loads: {cases}.", cases=", ".join(empty))
    if len(empty) == len(cases):
        yield Note("There are no loads: the structure carries its own weight at most.")
    settled = {*_weightless(scenario), *(name for name in cases if cases[name].lifts)}
    senses = {
        n: _senses(c) for n, c in cases.items() if c.kind not in ("wind", "design") and n not in settled
    }
    if up := [n for n, (up, down) in senses.items() if up and (down or cases[n].kind != "snow")]:
        yield Note("Loads point up in {cases}. z is up, so a weight needs a minus sign.", cases=listed(up))

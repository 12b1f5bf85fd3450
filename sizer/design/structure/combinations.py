"""Load cases into combinations: EN 1990 (6.10) and (6.14b), or DB SE 4.2.2 and 4.3.2."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, product
from typing import TypeVar

import numpy as np

from sizer.arrays import Array
from sizer.design.structure.arrangements import Arrangement, arrangements_of
from sizer.errors import InputError
from sizer.notes import Note, joined, listed
from sizer.scenario.model import Scenario
from sizer.scenario.structure import MAX_COMBINATIONS, SELF_WEIGHT, LoadCase

GAMMA_G = 1.35  # EN 1990 table A1.2(B), DB SE table 4.1
GAMMA_Q = 1.5
FAVOURABLE = {"EN1993": 1.0, "CE": 0.8, "CTE": 0.8}
PSI0 = {"imposed": 0.7, "storage": 1.0, "roof": 0.0, "snow": 0.5, "wind": 0.6}  # tables A1.1 and 4.2
HIGH_SITE, PSI0_HIGH_SNOW = 1000.0, 0.7

VARIABLE = ("imposed", "snow", "wind")

Factors = dict[str, float]
T = TypeVar("T")


@dataclass(frozen=True)
class Combinations:
    names: tuple[str, ...]
    factors: Array  # (combination, load case)

    def __len__(self) -> int:
        return len(self.names)


@dataclass(frozen=True)
class Plan:
    """Every combination of a scenario."""

    load_cases: tuple[str, ...]  # the scenario's, the self-weight, and then the spans of patterned cases
    ultimate: Combinations
    service: Combinations
    assumptions: tuple[Note, ...]
    warnings: tuple[Note, ...]
    factored_service: bool  # there is nothing characteristic, so the design cases stand in


def plan_of(scenario: Scenario) -> Plan:
    cases = (*scenario.load_cases, *([SELF_WEIGHT] if scenario.self_weight else []))
    own = scenario.combinations
    if scenario.code == "allowable-stress":
        if own.ultimate_by_code or own.characteristic_by_code:
            raise InputError("allowable-stress has no rules for combining; list the factors", "combinations")
        ultimate = _own(scenario, own.ultimate, 1.0) or _each_alone(scenario, list(scenario.load_cases), 1.0)
        ultimate = ultimate or {SELF_WEIGHT: {SELF_WEIGHT: 1.0}}
        service = _own(scenario, own.characteristic, 1.0) or ultimate
    else:
        ultimate = _of_limit_state(scenario, own.ultimate, own.ultimate_by_code, ultimate=True)
        taken = {case for factors in ultimate.values() for case in factors}
        design = [name for name in _of_kind(scenario, "design") if name not in taken]
        for name, factors in _each_alone(scenario, design, GAMMA_G).items():
            ultimate[f"{name} (design)" if name in ultimate else name] = factors
        service = _of_limit_state(scenario, own.characteristic, own.characteristic_by_code, ultimate=False)
    if not ultimate:
        raise InputError(
            "the structure carries nothing: give a load case, or leave self_weight on", "load_cases"
        )
    loaded = [case for case in cases if case not in scenario.load_cases or scenario.load_cases[case].loads]
    unused = [case for case in loaded if not any(factors.get(case) for factors in ultimate.values())]
    warnings = (
        [Note("Load cases in no ultimate combination: {cases}.", cases=listed(unused))] if unused else []
    )
    arranged = arrangements_of(scenario)
    cases += tuple(name for each in arranged.values() for name in each.spans)
    named = {"ultimate": _patterned(ultimate, arranged), "service": _patterned(service or ultimate, arranged)}
    for (kind, name), row in scenario._missed.items():
        named[kind] = named[kind] | {name: row}
    return Plan(
        cases,
        _table(named["ultimate"], cases),
        _table(named["service"], cases),
        (*_assumptions(scenario), *_patterns_taken(arranged, len(scenario._missed))),
        tuple(warnings),
        factored_service=not service,
    )


def _few(rows: Iterable[T]) -> list[T]:
    found = list(islice(rows, MAX_COMBINATIONS + 1))
    if len(found) > MAX_COMBINATIONS:
        raise InputError(
            f"these make more than {MAX_COMBINATIONS} combinations; join cases, mark some as exclusive, "
            "or list your own combinations",
            "load_cases",
        )
    return found


def with_spans(name: str, row: Factors, case: str, pattern: Sequence[int]) -> tuple[str, Factors]:
    """The combination with only these spans of the case loaded."""
    numbers = [str(index + 1) for index in pattern]
    spans = {f"{case}/{number}": row[case] for number in numbers}
    return f"{name} [{case}/{'+'.join(numbers) or 0}]", row | {case: 0.0} | spans


def _patterned(named: dict[str, Factors], arranged: dict[str, Arrangement]) -> dict[str, Factors]:
    """After each combination of a patterned case, the same with only some of its spans loaded."""

    def variants(name: str, row: Factors, case: str) -> Iterator[tuple[str, Factors]]:
        yield name, row
        for pattern in arranged[case].patterns if row.get(case) else ():
            yield with_spans(name, row, case, pattern)

    for case in arranged:
        named = dict(_few(each for name, row in named.items() for each in variants(name, row, case)))
    return named


def _table(named: dict[str, Factors], cases: tuple[str, ...]) -> Combinations:
    return Combinations(
        tuple(named), np.array([[row.get(case, 0.0) for case in cases] for row in named.values()])
    )


def _of_kind(scenario: Scenario, *kinds: str) -> dict[str, LoadCase]:
    return {name: case for name, case in scenario.load_cases.items() if case.kind in kinds}


def _each_alone(scenario: Scenario, names: list[str], weight: float) -> dict[str, Factors]:
    return {name: {name: 1.0} | ({SELF_WEIGHT: weight} if scenario.self_weight else {}) for name in names}


def _own(scenario: Scenario, given: dict[str, Factors], weight: float) -> dict[str, Factors]:
    """Self-weight is never lost for want of a mention: it takes the first permanent case's factor."""
    if not scenario.self_weight:
        return dict(given)
    permanent = _of_kind(scenario, "permanent")
    return {
        name: {SELF_WEIGHT: next((factors[case] for case in permanent if case in factors), weight)} | factors
        for name, factors in given.items()
    }


def _of_limit_state(
    scenario: Scenario, given: dict[str, Factors], sets: dict[str, Factors], ultimate: bool
) -> dict[str, Factors]:
    """The listed combinations, and the code's of each set of cases. Without either, the code's of all the cases."""
    named = _own(scenario, given, GAMMA_G if ultimate else 1.0)
    every = dict.fromkeys(_of_kind(scenario, "permanent", *VARIABLE), 1.0)
    if not named and not sets and (every or not scenario.load_cases):
        sets = {"": every}
    weight = {SELF_WEIGHT: 1.0} if scenario.self_weight else {}
    rows = _few(row for among in sets.values() for row in _by_code(scenario, weight | among, ultimate))
    distinct = {frozenset(row.items()): row for row in reversed(rows) if row}
    for row in rows:
        if distinct.get(frozenset(row.items())) is row:
            name = _name(row)
            while named.get(name, row) != row:
                name += "'"
            named[name] = row
    return named


def _by_code(scenario: Scenario, among: Factors, ultimate: bool) -> Iterator[Factors]:
    """`among` has a multiplier for each case that takes part."""
    gammas, gamma_Q = ((GAMMA_G, FAVOURABLE[scenario.code]), GAMMA_Q) if ultimate else ((1.0,), 1.0)
    cases = {name: case for name, case in scenario.load_cases.items() if among.get(name) and case.loads}
    sources = _permanent_sources(cases, bool(among.get(SELF_WEIGHT)))
    for variable in _variable_actions(scenario, cases):
        for choice in product(gammas, repeat=len(sources)):
            row = {case: gamma for source, gamma in zip(sources, choice, strict=True) for case in source}
            row |= {case: gamma_Q * psi for case, psi in variable.items()}
            yield {case: round(factor * among[case], 9) for case, factor in row.items()}


def _name(factors: Factors) -> str:
    """Such as "1.35 G + 1.5 S". Self-weight goes unnamed where its factor is that of the case before it."""
    terms, before = [], None
    for case, factor in factors.items():
        if case != SELF_WEIGHT or factor != before:
            terms.append(case if factor == 1 else f"{factor:g} {case}")
        before = factor
    return " + ".join(terms)


def _permanent_sources(every: dict[str, LoadCase], self_weight: bool) -> list[list[str]]:
    """Each is favourable or not as a whole. Self-weight is one with the first case that is all weight."""
    cases = {name: case for name, case in every.items() if case.kind == "permanent"}
    sources = {name: [name] for name in cases}
    if self_weight:
        host = next((name for name, case in cases.items() if _is_weight(case)), SELF_WEIGHT)
        sources.setdefault(host, []).append(SELF_WEIGHT)
    return list(sources.values())


def _is_weight(case: LoadCase) -> bool:
    sideways = ("Fx", "Fy", "Mx", "My", "Mz", "qx", "qy", "qn", "px", "py", "pn")
    return all(
        not load.given(*sideways)
        and all(np.max(getattr(load, key)) <= 0 for key in load.given("Fz", "qz", "pz"))
        for load in case.loads
    )


def _psi0(case: LoadCase, altitude: float) -> float:
    if case.psi0 is not None:
        return case.psi0
    if case.kind == "snow" and altitude > HIGH_SITE:
        return PSI0_HIGH_SNOW
    return PSI0.get(case.category or "", PSI0[case.kind])


def _actions(cases: dict[str, LoadCase]) -> list[list[str]]:
    """The cases of each variable action. Unlabelled, all snow is one, and so is each category of imposed load."""
    actions: dict[object, list[str]] = {}
    for name, case in cases.items():
        if case.kind in VARIABLE:
            alike = (name,) if case.kind == "wind" else (case.kind, case.category, case.psi0)
            actions.setdefault(case.action or alike, []).append(name)
    return list(actions.values())


def _variable_actions(scenario: Scenario, cases: dict[str, LoadCase]) -> Iterator[Factors]:
    """None at all; then each action leading, with the others accompanying. Any case may be absent."""

    def with_each(acting: list[Factors], factors: Factors) -> list[Factors]:
        for name, factor in factors.items():
            if factor and len(acting) <= MAX_COMBINATIONS + 1:
                welcome = (row for row in acting if all(together[name][each] for each in row))
                acting = acting + [row | {name: factor} for row in welcome]
        return acting

    actions = _actions(cases)
    action = {name: own for own in actions for name in own}
    psi0 = {name: _psi0(case, scenario.altitude) for name, case in cases.items() if name in action}
    together = {
        name: {n: _together(cases[name], cases[n], action[n] is own, scenario.code) for n in action}
        for name, own in action.items()
    }
    yield {}
    for leading in actions:
        others = {name: factor for name, factor in psi0.items() if action[name] is not leading}
        yield from with_each(with_each([{}], dict.fromkeys(leading, 1.0))[1:], others)


def _together(one: LoadCase, other: LoadCase, one_action: bool, code: str) -> bool:
    if one.exclusive and one.exclusive == other.exclusive:
        return False
    if one_action or one.kind == other.kind == "wind":
        return one_action
    if "roof" in (one.category, other.category):  # EN 1991-1-1 3.3.2(1); DB SE-AE table 3.1
        return code == "EN1993" and one.kind == other.kind
    return True


def _assumptions(scenario: Scenario) -> Iterator[Note]:
    variable, sets = _of_kind(scenario, *VARIABLE), scenario.combinations.ultimate_by_code
    design = _of_kind(scenario, "design")
    if not scenario.self_weight:
        yield Note("The sections' own weight is left out.")
    if scenario.combinations.ultimate:
        yield Note("The ultimate combinations are those listed in the scenario.")
        if scenario.self_weight and any(
            SELF_WEIGHT not in row for row in scenario.combinations.ultimate.values()
        ):
            yield Note("Where a combination omits self_weight, it takes the factor of the permanent loads.")
    elif scenario.code == "allowable-stress":
        yield Note("Each load case acts alone, without factors.")
    unlisted = not scenario.combinations.ultimate and scenario.code != "allowable-stress"
    if sets or (unlisted and (len(design) < len(scenario.load_cases) or not design)):
        yield Note(
            "Combinations by {document}: permanent loads times 1.35, or {favourable:g} where favourable; "
            "each variable load leading, times 1.5, or accompanying, or absent.",
            document="EN 1990 (6.10)" if scenario.code == "EN1993" else "DB SE 4.2.2",
            favourable=FAVOURABLE[scenario.code],
        )
        if len(variable) > 1:
            factors = [
                Note("{name} {factor:g}", name=name, factor=_psi0(case, scenario.altitude))
                for name, case in variable.items()
            ]
            yield Note("Combination factors ψ0: {factors}.", factors=joined(factors))
        for action in _actions(variable):
            if len({variable[name].exclusive or (name,) for name in action}) > 1:
                yield Note(
                    "One action, with one factor on whichever of its cases act: {cases}.",
                    cases=listed(action),
                )
        if sets:
            yield Note(
                "Only the cases that each of these lists are combined: {names}.", names=listed(list(sets))
            )
    if design and scenario.self_weight and scenario.code != "allowable-stress":
        yield Note("A design case acts alone, with 1.35 times the self-weight.")


def _patterns_taken(arranged: dict[str, Arrangement], missed: int) -> Iterator[Note]:
    for case, each in arranged.items():
        spans = [Note("{name} = {span}", name=name, span=span.name) for name, span in each.spans.items()]
        yield Note(
            "{case} is loaded in {count} patterns of its spans: {spans}.",
            case=case,
            count=len(each.patterns) + 1,
            spans=listed(spans, joined),
        )
    if missed:
        yield Note(
            "Further combinations load just the spans that are worst for a member or a limit: {count}.",
            count=missed,
        )

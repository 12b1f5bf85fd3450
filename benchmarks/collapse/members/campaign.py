"""Load each member to the most that sizer passes, and then to collapse."""

from typing import NamedTuple

import numpy as np

import sizer
from benchmarks.collapse.members.cases import Case
from benchmarks.collapse.members.model import collapse

FLOOR = 0.95
FLOOR_OF_THE_CODE = (
    0.90  # for an I or a tube without torsion, which the code's own clauses cover as they stand
)


class Row(NamedTuple):
    kind: str
    seed: int
    utilisation: float
    collapse: float  # over the design load, without the partial factor
    governing: str
    floor: float


def checked(cases: list[Case], factors: np.ndarray) -> list:
    """Each case's member, as sizer finds it under its loads times its factor."""
    found = {}
    for rules in {str(case.rules): case.rules for case in cases}.values():
        own = [(case, factor) for case, factor in zip(cases, factors, strict=True) if case.rules == rules]
        sections = {name: parts for case, _ in own for name, parts in case.sections.items()}
        members = [case.entry(factor) for case, factor in own]
        found |= sizer.check({**rules, "sections": sections, "members": members}).members
    return [found[f"{case.kind} {case.seed}"] for case in cases]


def most_passed(cases: list[Case]) -> np.ndarray:
    """The highest factor on each case's loads that passes, by bisection; 0 if none does."""
    low, high = np.full(len(cases), -8.0), np.full(len(cases), 4.0)
    for _ in range(12):
        middle = (low + high) / 2
        passes = np.array([(member.utilisation or np.inf) <= 1 for member in checked(cases, 2**middle)])
        low, high = np.where(passes, middle, low), np.where(passes, high, middle)
    return np.where(low > -8, 2**low, 0.0)


def campaign(cases: list[Case]) -> list[Row]:
    """A member that passes under no load, as one beyond a limit on slenderness, is left out."""
    factors = most_passed(cases)
    cases, factors = (
        [case for case, factor in zip(cases, factors, strict=True) if factor],
        factors[factors > 0],
    )
    return [
        Row(
            case.kind,
            case.seed,
            member.utilisation,
            collapse(case.member.scaled(factor)) / case.partial_factor,
            member.governing,
            FLOOR_OF_THE_CODE if case.kind in ("I", "tube") and not case.member.torque else FLOOR,
        )
        for case, factor, member in zip(cases, factors, checked(cases, factors), strict=True)
    ]

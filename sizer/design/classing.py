"""How the members of a result came by their classes."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sizer.arrays import Array
from sizer.design.problem import Problem
from sizer.design.working import rank
from sizer.result import MemberResult
from sizer.rules.class_working import Classed, Reduced, classed, reduced_area, reduced_modulus
from sizer.rules.demands import demands_of
from sizer.rules.lines import Lines
from sizer.rules.pairs import Pairs
from sizer.sections.table import Shape


@dataclass(frozen=True)
class Classing:
    classes: list[
        tuple[str, Classed]
    ]  # each class that a check has used, under the case of the fullest such check
    effective: list[tuple[str, Reduced]]  # under a moment such as "My > 0", or "" for compression


class Classifier:
    def __init__(self, problem: Problem, choice: Array, lines: Lines) -> None:
        self.problem, self.choice, self.demands = problem, choice, demands_of(lines)
        self.index = {member.name: index for index, member in enumerate(problem.members)}

    def _pairs(self, row: int, demands: Array) -> Pairs:
        return Pairs(
            self.problem.stock.view(np.full(len(demands), row)), self.demands.view(demands), self.problem.code
        )

    def _moduli(self, pairs: Pairs) -> Iterator[tuple[str, Reduced]]:
        """For each sense in which a class 4 section is bent."""
        slender = np.flatnonzero(np.broadcast_to(pairs.slender, pairs.dimensions))
        if not len(slender) or pairs.shape == Shape.CHS:
            return
        one = Pairs(pairs.stock.view(slender[:1]), pairs.demands.view(slender[:1]), pairs.code)
        added = [e * pairs.compression for e in pairs.eccentricity or (0.0, 0.0)]
        for axis, M, e, symmetric in (
            ("y", pairs.My, added[0], pairs.symmetric_y),
            ("z", pairs.Mz, added[1], pairs.symmetric_z),
        ):
            senses = [
                sagging
                for sagging, peak, eccentric in ((True, M[0], e > 0), (False, M[1], e < 0))
                if (peak[slender] > 0).any() or eccentric.any()
            ]
            for sagging in senses[: 1 if symmetric else 2]:
                yield (
                    f"M{axis}" + ("" if symmetric else " > 0" if sagging else " < 0"),
                    reduced_modulus(one, axis == "z", sagging),
                )

    @np.errstate(all="ignore")
    def of(self, name: str, member: MemberResult) -> Classing:
        index = self.index[name]
        row, own = self.choice[self.problem.group_of[index]], np.flatnonzero(self.demands.member == index)
        pairs = self._pairs(row, own)
        found = np.broadcast_to(pairs.section_class, own.shape)
        cases = np.array(self.demands.lines.cases, dtype=object)[self.demands.case[own]]
        used = {
            int(check.values["section_class"]): check.case
            for key, check in sorted(member.checks.items(), key=lambda item: rank(item[1]))
            if "section_class" in check.values and key != "compression"
        }
        classes = []
        for number, case in sorted(used.items()):
            same = np.flatnonzero((found == number) & (cases == case))
            for at in same[np.argsort(-self.demands.My[own[same]], kind="stable")[:1]]:
                classes.append((case, classed(self._pairs(row, own[at : at + 1]))))
        effective = list(self._moduli(pairs))
        pushed = "compression" in member.checks or pairs.shape == Shape.CHS
        if pushed and self.problem.stock.slender.in_compression[row] == 4:
            effective.insert(0, ("", reduced_area(self._pairs(row, own[:1]))))
        return Classing(classes, effective)

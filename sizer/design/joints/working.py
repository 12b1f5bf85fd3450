"""One joint of a batch as a result gives it, with the figures that each check was worked from."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from sizer.arrays import Array
from sizer.design.joints.result import Joint, JointCheck, Plate, Sketch, Weld
from sizer.design.problem import Problem
from sizer.design.working import UNIT_BY_LETTER, rank
from sizer.notes import Note
from sizer.rules.codes import Code
from sizer.rules.joints.clauses import clause, document
from sizer.rules.joints.findings import Design, Finding, Welds
from sizer.rules.member import ROUND_OFF
from sizer.units import DENSITY

SQUARE = 1e-3  # the cosine of a brace that is square to the chord


def not_verified(reason: Note, code: Code) -> Joint:
    return Joint("", None, "range", {"range": JointCheck(None, document(code), "", {}, reason=reason)})


class Working:
    def __init__(self, design: Design, problem: Problem, cases: Sequence[str]) -> None:
        self.design, self.problem, self.cases = design, problem, cases

    @cached_property
    def _used(self) -> Array:
        """(finding, combination, joint)."""
        shape = (len(self.cases), len(self.design.site))
        used = [np.broadcast_to(finding.utilisation, shape) for finding in self.design.findings]
        return np.where(np.isnan(used), np.inf, used)

    def joint(self, index: int, sketch: Sketch | None) -> Joint:
        design = self.design
        checks = self.checks(index)
        governing = max(checks, key=lambda key: rank(checks[key]), default=None)
        return Joint(
            type=self._type(index),
            utilisation=checks[governing].utilisation if governing else 0.0,
            governing=governing,
            checks=checks,
            welds={self._member(welds.bar.member, index): _weld(welds, index) for welds in design.welds},
            plates=tuple(self._plates(index)),
            gaps=tuple(round(float(gap[index]), 6) for gap in design.gaps),
            eccentricity=None if design.eccentricity is None else round(float(design.eccentricity[index]), 6),
            _sketch=sketch,
        )

    def checks(self, index: int) -> dict[str, JointCheck]:
        """Outside a range of validity the others are still given, for information."""
        design = self.design
        worst: dict[str, int] = {}
        used = self._used[:, :, index].max(axis=1)
        for at, finding in enumerate(design.findings):
            if used[at] > (1 + ROUND_OFF if finding.detailing else 0) and (
                finding.check not in worst or used[at] > used[worst[finding.check]] * (1 + ROUND_OFF)
            ):
                worst[finding.check] = at
        checks = {
            key: self._check(design.findings[at], int(self._used[at, :, index].argmax()), index, used[at])
            for key, at in worst.items()
        }
        breach = next((breach for breach in design.breaches if breach.where[index]), None)
        return (
            checks
            if breach is None
            else {**not_verified(breach.reason(index), self.problem.code).checks, **checks}
        )

    def _member(self, members: Array, index: int) -> str:
        return self.problem.members[members[index]].name

    def _check(self, finding: Finding, case: int, index: int, used: float) -> JointCheck:
        def figure(value: Array | float) -> float:
            value = np.asarray(value)
            return float(
                value[(case, index)[2 - value.ndim :]]
                if value.ndim < 2 or len(value) > 1
                else value[0, index]
            )

        values = {
            key: figure(value) / UNIT_BY_LETTER.get(key[0], 1.0) for key, value in finding.values.items()
        }
        if finding.unit:
            unit = 1.0 if finding.detailing else finding.unit
            values |= {
                "effect": figure(finding.effect) / unit,
                "resistance": figure(finding.resistance) / unit,
            }
        return JointCheck(
            float(used) if math.isfinite(used) else None,
            clause(finding.formula, self.problem.code),
            "" if finding.detailing else self.cases[case],
            {key: value for key, value in values.items() if math.isfinite(value)},
            finding.formula,
            None if math.isfinite(used) else Note("the formula is outside its range"),
            self._member(finding.bar.member, index),
        )

    def _type(self, index: int) -> str:
        design, site = self.design, self.design.site
        if design.gusset:
            return "gusset" if design.gusset.needed[index] else "web"
        if not site.braces:
            return "splice"
        square = any(abs(bar.cos[index]) < SQUARE for bar in site.braces)
        if len(site.braces) == 1:
            letter = "X" if site.opposite else "T" if square else "Y"
            return letter * (2 if site.beside else 1)
        pulled, pushed = (
            np.any([sign * bar.N.mid[:, index] > 0 for bar in site.braces], axis=0) for sign in (1, -1)
        )
        letters = "KK" if site.beside else "KT" if len(site.braces) > 2 else "N" if square else "K"
        if not (pulled & pushed).any():
            letters = "+".join("T" if abs(bar.cos[index]) < SQUARE else "Y" for bar in site.braces)
        return f"{letters} {'overlap' if min(gap[index] for gap in design.gaps) < 0 else 'gap'}"

    def _plates(self, index: int) -> Iterator[Plate]:
        gusset, end = self.design.gusset, self.design.end_plate
        if gusset and gusset.needed[index]:
            outline, t, throat = gusset.outline, float(gusset.thickness[index]), float(gusset.throat[index])
            sizes = round((outline.right - outline.left)[index]), round((outline.top - outline.bottom)[index])
            mass = float(outline.area[index] * t * DENSITY)
            yield Plate(
                "gusset", t, float(sizes[0]), float(sizes[1]), mass, None if math.isnan(throat) else throat
            )
        if end and end.needed[index]:
            t, width, height = (float(each[index]) for each in (end.thickness, end.width, end.height))
            role = "cap" if len(self.design.site.chords) == 1 else "division"
            yield Plate(role, t, round(width, 0), round(height, 0), t * width * height * DENSITY)


def _weld(welds: Welds, index: int) -> Weld:
    throat = float(welds.throat[index])
    butt = tuple(part for part, where in welds.butt.items() if where[index])
    if welds.left is None or welds.right is None or welds.setback is None:
        return Weld(throat, butt=butt)
    lengths = float(welds.left[index]), float(welds.right[index])
    heel, toe = lengths if welds.bar.heel_left[index] else lengths[::-1]
    width, length = (float(each[index]) for each in welds.slot) if welds.slot else (None, None)
    return Weld(throat, heel, toe, float(welds.setback[index]), width, length, butt)

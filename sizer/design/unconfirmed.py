"""The rules that were not confirmed against a standard's own text. docs/sources.md prints the same list in bold."""

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from sizer.arrays import Array
from sizer.design.problem import NOTHING
from sizer.design.trial import Trial
from sizer.notes import Note
from sizer.rules import mcr
from sizer.rules.lines import Connection
from sizer.rules.member import outcomes
from sizer.rules.pairs import Pairs
from sizer.rules.steel import grade_of
from sizer.sections.table import Shape


class _Design:
    """What the checks of the chosen sections have used."""

    def __init__(self, trial: Trial, choice: Array) -> None:
        self.trial, self.code, self.scenario = trial, trial.problem.code, trial.problem.scenario
        self.rows = choice[trial.group_of]
        self.stock = trial.problem.stock.view(self.rows)
        self.fitted = self.rows != NOTHING

    @np.errstate(all="ignore")
    def _any(self, among: Array, holds: Callable[[Pairs], Array | bool]) -> bool:
        at = np.flatnonzero(among & self.fitted)
        return any(np.any(holds(pairs)) for _, pairs in self.trial.blocks(self.rows[at], at))

    @cached_property
    def by_ce(self) -> bool:
        return self.code.name == "CE" and bool(self.fitted.any())

    def thin_plates(self) -> bool:
        d, stock = self.trial.demands, self.stock
        flat, thin = stock.sections.shape != Shape.CHS, stock.slender.in_compression == 4
        webs = ((d.Vz > 0) & stock.webs_z.buckles) | ((d.Vy > 0) & stock.webs_y.buckles)
        plainly = flat & self.fitted & (webs | (thin & (d.N_min < 0)))
        return bool(plainly.any()) or self._any(flat & thin, lambda pairs: pairs.slender)

    def connections(self) -> bool:
        d, angles = self.trial.demands, np.isin(self.stock.sections.shape, (Shape.ANGLE, Shape.DOUBLE_ANGLE))
        by_one_leg = angles & self.fitted & (d.N_max > 0) & (d.details.connection != Connection.CONCENTRIC)
        return bool(self.scenario.joints) or bool(by_one_leg.any())

    def buckling_with_torsion(self) -> bool:
        def is_checked(pairs: Pairs) -> bool:
            found = outcomes(pairs, mcr.critical_factor) if pairs.twist else ()
            return any(each.check == "interaction_torsion" and each.applies.any() for each in found)

        d, s = self.trial.demands, self.stock.sections
        off_centre = (d.details.load_eccentricity > 0) | np.isin(s.shape, (Shape.CHANNEL, Shape.BUILT_UP))
        return self._any(~s.closed & ((d.T > 0) | (off_centre & (d.My > 0))), is_checked)

    def thick_high_strength(self) -> bool:
        stock, rows = self.trial.problem.stock, np.unique(self.rows[self.fitted])
        thick = stock.sections.t_max[rows] > (16 if self.code.fy_table == "EN10025" else 80)
        return any(grade_of(steel) in (420, 460) for steel in stock.steel[rows[thick]])

    def roof_load_alone(self) -> bool:
        cases, listed = self.scenario.load_cases.values(), self.scenario.combinations
        by_code = self.code.name == "EN1993" and (listed.ultimate_by_code or not listed.ultimate)
        weather = any(case.kind in ("snow", "wind") for case in cases)
        return bool(by_code) and weather and any(case.category == "roof" for case in cases)


UNCONFIRMED: dict[str, Callable[[_Design], bool]] = {
    "CE Anejo 22 = EN 1993-1-1": lambda design: design.by_ce,
    "CE Anejo 25 = EN 1993-1-5": lambda design: design.by_ce and design.thin_plates(),
    "CE Anejo 26 = EN 1993-1-8": lambda design: design.by_ce and design.connections(),
    "EN 1993-6 A.2": _Design.buckling_with_torsion,
    "EN 10025-3, -4": _Design.thick_high_strength,
    "EN 1991-1-1 3.3.2(1)": _Design.roof_load_alone,
}


def unconfirmed(trial: Trial, choice: Array) -> Iterator[Note]:
    design = _Design(trial, choice)
    if used := [rule for rule, is_used in UNCONFIRMED.items() if is_used(design)]:
        yield Note(
            "These rules were not confirmed against the standard's own text: {clauses}.",
            clauses="; ".join(used),
        )

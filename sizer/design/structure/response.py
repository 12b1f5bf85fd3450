"""What a structure does under one choice of sections."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from sizer.analysis.buckling import critical
from sizer.analysis.diagrams import Diagrams
from sizer.analysis.linear import Solution, State
from sizer.arrays import Array, offsets
from sizer.design.structure.buckling import Buckled
from sizer.design.structure.cases import Cases
from sizer.design.structure.imperfections import Effects
from sizer.design.trial import Trial
from sizer.rules.lines import Lines
from sizer.rules.member import ROUND_OFF
from sizer.scenario.members import COMPONENTS

if TYPE_CHECKING:
    from sizer.design.structure.structure import Structure

SAME_FACTOR = 1e-5


@dataclass(frozen=True, eq=False)
class Response:
    """The *checked* cases are the first of `lines.cases`, and the service combinations follow them."""

    structure: "Structure"
    choice: Array
    solution: Solution
    ultimate: State  # first order, with the sway imperfections
    service: State
    cases: Cases
    lines: Lines
    leans: Array  # the sway imperfection of each ultimate combination
    sway_factors: Array  # and alpha_cr of its sway mode; may be infinite where it is above 10
    buckled: Array  # and whether the structure fails to carry it at all
    modal: Buckled | None
    follows_stiffness: bool  # what the rules are told would change with the stiffness, were the forces fixed

    @property
    def checked(self) -> Array:
        """For each checked case, its ultimate combination."""
        return self.cases.combination

    @property
    def diagrams(self) -> Diagrams:
        return self.cases.diagrams

    @property
    def stable(self) -> bool:
        return not self.buckled.any()

    @cached_property
    def weakest(self) -> Effects | None:
        """The modes of the combination that comes nearest to buckling the structure."""
        return self.modal.effects[self.modal.limits.argmin()] if self.modal else None

    @property
    def overload(self) -> float:
        """The design loads over those that buckle the structure or snap it through."""
        return self.structure.problem.code.gamma_M1 / max(self.weakest.limit, 1e-9) if self.weakest else 0.0

    @property
    def alpha_sway(self) -> float:
        return float(self.sway_factors.min())

    @cached_property
    def alpha_cr(self) -> float:
        """The lowest of any mode, a single member's included."""
        structure, rigidity = self.structure, self.solution.rigidity
        # The likeliest combination is solved first; most of the others are then soon proven to lie above it.
        likeliest = (self.ultimate.axial * structure.frame.length**2 / rigidity.EIy).min(axis=1).argmin()
        first = critical(self.ultimate.select(np.array([likeliest]))).alpha[0]
        return float(min(first, critical(self.ultimate, above=first * (1 - SAME_FACTOR)).alpha.min()))

    @cached_property
    def factors(self) -> Array:
        """(case of the lines, load case)."""
        return np.vstack([self.ultimate.factors[self.checked], self.service.factors])

    @cached_property
    def trial(self) -> Trial:
        return self.structure.trial_of(self.lines)

    @cached_property
    def limit_ratios(self) -> Array:
        """(service combination, limited freedom): the signed displacement over what is allowed."""
        limits = self.structure.limits
        return self.service.displacements[:, limits.node, limits.direction] / limits.allowed

    @property
    def within_limits(self) -> bool:
        most = self.structure.problem.code.max_utilisation + ROUND_OFF
        return bool((abs(self.limit_ratios) <= most).all())

    @cached_property
    def ok(self) -> bool:
        if not (self.stable and self.within_limits):
            return False
        worst = self.trial.peaks(np.arange(len(self.choice)), self.choice, decide=True)[0]
        return bool((worst <= self.trial.limit).all())

    @cached_property
    def end_forces(self) -> Array:
        """(checked case, member, start and end, N Vy Vz My Mz T)."""
        diagrams = self.diagrams
        first = offsets(diagrams.count.ravel())[:-1].reshape(diagrams.count.shape)
        parts = offsets(np.bincount(diagrams.member))
        ends = np.stack([first[:, parts[:-1]], (first + diagrams.count - 1)[:, parts[1:] - 1]], axis=-1)
        return np.stack([getattr(diagrams, key)[ends] for key in COMPONENTS], axis=-1)

"""The mildest forces that any design among some options can meet, where only self-weight changes them.

A section that fails under those fails in every such design, since a larger force of the same sign never eases
a check. Rules that read the shape of a diagram bend that a little, so where they come in, a section must also
fail under the real diagrams of the lightest options.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from sizer.analysis.diagrams import Diagrams, diagrams
from sizer.analysis.linear import Solution, State, solve
from sizer.analysis.sensitivity import control_points, under_weights
from sizer.analysis.states import superposed
from sizer.arrays import Array, offsets
from sizer.design.problem import NOTHING, Problem
from sizer.design.structure import Structure
from sizer.design.trial import Trial
from sizer.rules.lines import Deflections
from sizer.scenario.members import COMPONENTS
from sizer.search.coupled import Options, passing
from sizer.search.enumeration import lightest
from sizer.search.found import by_mass
from sizer.search.movements import limited_movements
from sizer.units import GRAVITY

MOST_INFLUENCES = 20_000_000  # groups times forces: beyond this the table would take gigabytes


class Weights:
    """What a weight of 1 N/mm on each group does."""

    def __init__(self, structure: Structure) -> None:
        self.structure, problem = structure, structure.problem
        self.of_row: Array = problem.stock.mass * GRAVITY
        self.length = np.array([group.length for group in problem.groups])
        self.sections = np.array([group.candidates[0] for group in problem.groups])  # any would do
        self.matter = bool(structure.loads.self_weight.any())
        forces = 1 if structure.frame.spans.axial_only else 3 * len(COMPONENTS)
        # Whether fewer options make a tighter relaxation.
        self.narrow = self.matter or structure.nominal.applies or bool(structure.lattice)
        size = len(self.length) * len(problem.members) * forces
        self.known = not self.matter or size <= MOST_INFLUENCES

    @cached_property
    def solution(self) -> Solution:
        return solve(self.structure.frame, self.structure.rigidity(self.sections))

    @cached_property
    def movements(self) -> csr_array:
        return limited_movements(self.structure)

    @cached_property
    def units(self) -> Array:
        """(group, member)"""
        return 1.0 * (np.arange(len(self.length))[:, None] == self.structure.problem.group_of)

    @cached_property
    def state(self) -> State:
        return under_weights(self.solution, self.units)

    @cached_property
    def forces(self) -> Array:
        """(group, force, point, member), as `control_points`."""
        return control_points(self.state, self.units)

    def range(self, extra: Array, total: float, factors: Array) -> Array:
        """(least and most, combination, force, point, member): what further weight can add to the forces.

        Each group may be heavier by its `extra` in N/mm, and all together by the `total` in N.
        """
        swing = self.swing(self.forces.reshape(len(extra), -1), extra, total)
        ends = np.multiply.outer(factors @ self.structure.loads.self_weight, swing)
        return np.stack([ends.min(axis=1), ends.max(axis=1)]).reshape(2, len(factors), *self.forces.shape[1:])

    def swing(self, influence: Array, extra: Array, total: float) -> Array:
        """(least and most, quantity), for quantities with this (group, quantity) influence."""

        def rise(part: Array) -> Array:
            anywhere = total * (part / self.length[:, None]).max(axis=0) if np.isfinite(total) else np.inf
            return np.minimum(extra @ part, anywhere)

        return np.stack([-rise((-influence).clip(0)), rise(influence.clip(0))])

    def open_to(self, options: Options, spare: float) -> tuple[Array, Array, float]:
        """Each group's least weight, its `extra`, and the `total`, within `spare` of the first options' objective."""
        own, starts = (
            self.of_row[np.concatenate(options)],
            offsets(np.array([len(rows) for rows in options]))[:-1],
        )
        least = np.minimum.reduceat(own, starts)
        total = spare * GRAVITY * (1 + 1e-6) if by_mass(self.structure.problem) else np.inf
        return least, (np.maximum.reduceat(own, starts) - least) * self.matter, total


class Relaxation:
    def __init__(self, weights: Weights, options: Options, spare: float, slotted: Sequence[int] = ()) -> None:
        """For designs whose objective is at most `spare` above that of the first options, with these joints slotted."""
        self.structure = structure = weights.structure
        self.weights, self.options = weights, options
        self._factors = structure.lattice.least(options, slotted) if structure.lattice else None
        least, self._extra, self._total = weights.open_to(options, spare)
        rigidity = replace(weights.solution.rigidity, weight=least[structure.problem.group_of])
        self.trials = self._trials(solve(structure.frame, rigidity))

    def _trials(self, solution: Solution) -> list[Trial]:
        structure, plan = self.structure, self.structure.plan
        exact = not self._extra.any()
        # The imperfections lean both ways, so leaving them out is no worse than one of the two.
        leans = exact and structure.imperfections.axes and structure.frame.determinate
        ultimate = structure.loaded(solution)[0] if leans else superposed(solution, plan.ultimate.factors)
        sags = structure.sag.limited.any() and not structure.sag.follows_others
        service = superposed(solution, plan.service.factors) if sags else None
        nominal, cases = structure.nominal, np.arange(len(ultimate.basic))
        checked = ultimate.select(np.tile(cases, 2)) if nominal.applies else ultimate
        lines = structure.lines_of(checked, service, self._factors)
        if exact and not nominal.applies:
            return [structure.trial_of(lines)]
        if service and not exact:
            lines = replace(
                lines, deflections=self._least_deflections(lines.deflections, service, len(checked.basic))
            )
        drawn = diagrams(ultimate)
        bounds = (drawn, drawn) if exact else self._bounds(drawn, ultimate)
        forces = _mildest(*bounds)
        if nominal.applies:
            forces = forces.followed_by(_mildest(*nominal.bounds(*bounds, self.options)))
            drawn = drawn.followed_by(nominal.added(drawn, np.array([rows[0] for rows in self.options])))
            lines = replace(lines, stations=structure.layout.stations(drawn)[0])
        mildest = replace(lines, stations=structure.layout.stations(forces)[0])
        details = lines.details
        given = np.isfinite([details.beta_y, details.beta_z, details.Lcr_y, details.Lcr_z]).any()
        monotonic = structure.frame.spans.axial_only and not given and not details.variable_axial.any()
        return [structure.trial_of(each) for each in ([mildest] if monotonic else [mildest, lines])]

    def _bounds(self, drawn: Diagrams, state: State) -> tuple[Diagrams, Diagrams]:
        """At each station, the least and the most that the weights can make of each force."""
        case, member = _owners(drawn)
        xi = drawn.x / state.frame.length[member]
        change = self.weights.range(self._extra, self._total, state.factors)
        shares = np.stack([(1 - xi) ** 2, 2 * xi * (1 - xi), xi**2], axis=1) if change.shape[3] > 1 else 1.0
        least, most = {}, {}
        for force, key in enumerate(COMPONENTS[: change.shape[2]]):
            if change[:, :, force].any():
                least[key], most[key] = (
                    getattr(drawn, key) + (each[case, force, :, member] * shares).sum(axis=1)
                    for each in change
                )
        return replace(drawn, **least), replace(drawn, **most)

    def _least_deflections(self, found: Deflections, service: State, first_case: int) -> Deflections:
        """A change of moment of at most M moves a span L by at most M L² / 8 EI."""
        problem, drawn = self.structure.problem, diagrams(service)
        case, member = _owners(drawn)
        span = np.nan_to_num(found.allowed * [each.deflection_limit or 0.0 for each in problem.members])
        change = self.weights.range(self._extra, self._total, service.factors)
        own = (found.case - first_case).clip(0), problem.group_of

        def relief(key: str) -> Array:
            moment, force = getattr(drawn, key), COMPONENTS.index(key)
            most = np.zeros((len(service.basic), len(problem.groups)))
            for sign, against in ((1, -change[0]), (-1, change[1])):
                bent, eased = np.zeros(most.shape, bool), np.zeros(most.shape)
                bent[case[sign * moment > 0], problem.group_of[member[sign * moment > 0]]] = True
                np.maximum.at(eased.T, problem.group_of, against[:, force].max(axis=1).T)
                most = np.maximum(most, bent * eased)
            return most[own] * span**2 / 8

        return replace(
            found, EI_wz=(found.EI_wz - relief("My")).clip(0), EI_wy=(found.EI_wy - relief("Mz")).clip(0)
        )

    def lightest(self) -> Array:
        """For each group the first option that may pass, or NOTHING."""
        problem = restricted(self.structure.problem, self.options)
        found = np.array([lightest(Trial(problem, trial.demands)) for trial in self.trials])
        rate = np.where(found == NOTHING, np.inf, problem.rate[found])
        return found[rate.argmin(axis=0), np.arange(len(self.options))]

    def passing(self, options: Options) -> list[Array]:
        """Those of these options that may pass."""
        kept = zip(*(passing(trial, options) for trial in self.trials), strict=True)
        return [rows[np.isin(rows, np.concatenate(own))] for rows, own in zip(options, kept, strict=True)]


def restricted(problem: Problem, options: Options) -> Problem:
    """With these as the candidates, a fixed section too."""
    groups = zip(problem.groups, options, strict=True)
    return replace(
        problem, groups=tuple(replace(group, candidates=rows, fixed=False) for group, rows in groups)
    )


def _mildest(least: Diagrams, most: Diagrams) -> Diagrams:
    """Each force as near to zero as its bounds allow."""
    return replace(
        least, **{key: np.clip(0.0, getattr(least, key), getattr(most, key)) for key in COMPONENTS}
    )


def _owners(drawn: Diagrams) -> tuple[Array, Array]:
    """The combination and the member of each station."""
    case, part = np.divmod(np.repeat(np.arange(drawn.count.size), drawn.count.ravel()), len(drawn.member))
    return case, drawn.member[part]

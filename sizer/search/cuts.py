"""Constraints learnt from a design that failed, which hold for every design that passes."""

from functools import partial

import numpy as np

from sizer.analysis.sensitivity import flexibilities, virtual_work
from sizer.arrays import Array
from sizer.design.structure import Response
from sizer.design.structure.inputs import rigidities_of
from sizer.rules.member import ROUND_OFF
from sizer.search.coupled import Constraint, Coupled, Options
from sizer.search.prices import Limit
from sizer.search.relaxation import Weights

# In a bar, these are its axial force over a resistance that does not depend on the force.
PROPORTIONAL = (
    "tension",
    "compression",
    "buckling_y",
    "buckling_z",
    "buckling_v",
    "buckling_torsional",
    "stress",
)

Key = tuple[int, int, float]  # a service combination, a limited movement, and its sense


def _ratios(weights: Weights, response: Response) -> Array:
    moved = response.service.displacements
    return (weights.movements @ moved.reshape(len(moved), weights.movements.shape[1]).T).T


def exceeded(weights: Weights, response: Response) -> list[Key]:
    """The movement that is farthest beyond its limit, if any is."""
    ratios = _ratios(weights, response)
    if abs(ratios).max(initial=0.0) <= response.structure.problem.code.max_utilisation + ROUND_OFF:
        return []
    case, row = np.unravel_index(abs(ratios).argmax(), ratios.shape)
    return [(int(case), int(row), float(np.sign(ratios[case, row])))]


class Displacement:
    """A displacement of one design over its limit, by default the most exceeded, and what it is in any other.

    By virtual work it is a sum of flexibilities times forces, and the forces are linear in the weights.
    """

    def __init__(self, weights: Weights, response: Response, key: Key | None = None) -> None:
        structure, ratios, choice = response.structure, _ratios(weights, response), response.choice
        problem = structure.problem
        case, row, sense = self.key = key or exceeded(weights, response)[0]
        self.weights, self.origin, self.limit = weights, choice, problem.code.max_utilisation
        unit = sense * weights.movements[[row]].toarray().reshape(1, -1, 6)
        virtual = response.solution.under(unit)

        def by_group(work: Array) -> Array:
            total = np.zeros((len(choice), *work.shape[:2]))
            np.add.at(total, problem.group_of, work.transpose(2, 0, 1))
            return total.transpose(1, 2, 0)

        stock = rigidities_of(problem.stock, structure.scenario.shear_deformation)
        self.flexibility = flexibilities(stock, structure.model.truss)  # (term, row)
        self.ratio = sense * ratios[case, row]
        self.by_flexibility = by_group(virtual_work(virtual, response.service.select(np.array([case]))))[0]
        self.by_weight = np.zeros(len(choice))
        self.by_both = np.zeros((0, *self.by_flexibility.shape))  # (group weighed, term, group)
        if weights.matter and weights.known:
            factor = response.service.factors[case] @ structure.loads.self_weight
            self.by_both = factor * by_group(virtual_work(virtual, weights.state, weights.units))
            # The state under the weights was found with other sections, for which this makes up.
            others = self.flexibility[:, choice] - self.flexibility[:, weights.sections]
            moved = factor * (weights.state.displacements * unit).sum(axis=(1, 2))
            self.by_weight = moved + (self.by_both * others).sum(axis=(1, 2))

    def _tangent(self, options: Options) -> list[Array]:
        """What each option adds to the ratio, to first order: exactly, without self-weight."""
        weight = self.weights.of_row
        return [
            self.by_flexibility[:, group] @ self._softer(group, rows)
            + self.by_weight[group] * (weight[rows] - weight[origin])
            for group, (rows, origin) in enumerate(zip(options, self.origin, strict=True))
        ]

    def _softer(self, group: int, rows: Array) -> Array:
        return self.flexibility[:, rows] - self.flexibility[:, [self.origin[group]]]

    def likely(self, options: Options, margin: float) -> Limit:
        return Limit(self._tangent(options), self.limit * (1 - margin) - self.ratio)

    def certain(self, options: Options, spare: float = np.inf) -> Limit:
        """Every design that passes obeys this: where weight and flexibility both change, it takes the least."""
        values = self._tangent(options)
        if self.by_both.any():
            least, extra, total = self.weights.open_to(options, spare)
            flat = self.by_both.reshape(len(least), -1)
            forces = (least - self.weights.of_row[self.origin]) @ flat + self.weights.swing(
                flat, extra, total
            )
            forces = forces.reshape(2, *self.by_flexibility.shape, 1)
            for group, rows in enumerate(options):
                values[group] += (forces[:, :, group] * self._softer(group, rows)).min(axis=0).sum(axis=0)
        return Limit(values, self.limit + ROUND_OFF - self.ratio)

    def nearly(self, coupled: Coupled, margin: float) -> None:
        self.likely(coupled.options, margin)(coupled)

    def exactly(self, coupled: Coupled) -> None:
        self.certain(coupled.options)(coupled)


def resistances(weights: Weights, response: Response, options: Options) -> list[Constraint]:
    """For the worst bar of each failing group of a truss: whatever its section, it must resist its force."""
    structure, trial = response.structure, response.trial
    if not (structure.frame.spans.axial_only and weights.matter) or response.follows_stiffness:
        return []
    d = trial.demands
    # A span buckles under its largest compression, so the bar must be the one that has it.
    own = (np.maximum(d.y.N, d.z.N) <= np.maximum(-d.N_min, 0)) & ~d.details.variable_axial
    utilisation = trial.by_demand(response.choice)
    utilisation[~own] = 0.0
    failing = np.flatnonzero(utilisation > trial.limit)
    failing = failing[np.argsort(-utilisation[failing], kind="stable")]
    cuts: list[Constraint] = []
    for demand in failing[np.unique(trial.group_of[failing], return_index=True)[1]]:
        group, force = trial.group_of[demand], d.N_max[demand]
        rows = options[group]
        found, check = trial.governing(rows, np.full(len(rows), demand))
        proportional = np.isin(check, PROPORTIONAL) & np.isfinite(found)
        spare = np.full(len(weights.of_row), np.inf)
        spare[rows[np.isfinite(found) & (found > trial.limit) & (check != "deflection")]] = 0.0
        spare[rows[proportional]] = abs(force) * (trial.limit / found[proportional] - 1)
        factor = response.factors[d.case[demand]] @ structure.loads.self_weight
        growth = np.sign(force) * factor * weights.forces[:, 0, 0, d.member[demand]]
        cuts.append(partial(_resists, weights.of_row, response.choice, group, growth, spare))
    return cuts


def _resists(weight: Array, origin: Array, group: int, growth: Array, spare: Array, coupled: Coupled) -> None:
    """The force grows by `growth` for a unit of each group's weight, and each row can take its `spare`."""
    added = [
        rate * (weight[rows] - weight[row])
        for rate, rows, row in zip(growth, coupled.options, origin, strict=True)
    ]
    enough = sum(each.max() for each in added)
    added[group] = added[group] - np.minimum(spare[coupled.options[group]], enough)
    coupled.at_most(added, 0.0)

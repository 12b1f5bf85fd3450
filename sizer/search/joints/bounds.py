"""Forces that are no worse for the members and the joints than those of any design still in question."""

from dataclasses import replace

import numpy as np

from sizer.arrays import Array
from sizer.design.joints.forces import EndForces
from sizer.design.structure import Response, Structure
from sizer.search.coupled import Options
from sizer.search.found import by_mass
from sizer.search.joints.ties import Tables
from sizer.search.relaxation import Relaxation, Weights
from sizer.units import GRAVITY

NO_FORCE = 1e-6  # N
MOST_CROWDS = 4  # each takes a relaxation of its own


def follow_weight_alone(structure: Structure, weights: Weights) -> bool:
    """Whether the forces at the joints are known from the weights of the bars, or do not change at all."""
    plain = structure.frame.determinate and not structure.always_follows_stiffness
    return plain and weights.known and (structure.frame.spans.axial_only or not weights.matter)


def mildest(
    weights: Weights, response: Response, options: Options, spare: float
) -> tuple[list[Array], EndForces]:
    """The options that may pass as members, and bands round the forces, for designs within `spare` of the first."""
    structure = weights.structure
    relaxation = Relaxation(weights, options, spare)
    # A design may be checked to second order as well, which only adds combinations.
    ends = response.end_forces[: len(structure.ultimate)].copy()
    if not weights.matter:
        return relaxation.passing(options), EndForces(ends, relaxation.trials)
    least, most = (np.array([pick(weights.of_row[rows]) for rows in options]) for pick in (np.min, np.max))
    factors = structure.ultimate.factors
    lighter = (least - weights.of_row[response.choice]) @ weights.forces[:, 0, 0]
    total = spare * GRAVITY * (1 + 1e-6) if by_mass(structure.problem) else np.inf
    low, high = weights.range(most - least, total, factors)[:, :, 0, 0]
    middle = ends[:, :, 0, 0] + np.outer(factors @ structure.loads.self_weight, lighter) + (low + high) / 2
    middle, slack = (np.where(abs(each) < NO_FORCE, 0.0, each) for each in (middle, (high - low) / 2))
    ends[..., 0] = middle[:, :, None]
    return relaxation.passing(options), EndForces(ends, relaxation.trials, slack)


def without_slotted_failures(weights: Weights, tables: Tables, options: Options, spare: float) -> Tables:
    """A tube that is slotted buckles over a greater length than the least, which `mildest` took."""
    lattice, ties = weights.structure.lattice, list(tables.ties)
    assert lattice is not None
    for node in lattice.crowds[:MOST_CROWDS]:
        passing = Relaxation(weights, options, spare, [node]).passing(options)
        groups = lattice.joinery.groups[:, node]
        at = [tie.groups for tie in ties].index(tuple(np.unique(groups).tolist()))
        rows = ties[at].rows[np.searchsorted(ties[at].groups, groups)]
        sound = np.all(
            [np.isin(own, passing[group]) for own, group in zip(rows, groups, strict=True)], axis=0
        )
        sound[~sound] = ~lattice.slotted(np.full(np.count_nonzero(~sound), node), rows[:, ~sound])
        ties[at] = ties[at].kept(sound)
    return replace(tables, ties=ties)


def unknown(forces: EndForces) -> EndForces:
    """Any forces at all: what is left to a joint is its geometry and its least plates."""
    return replace(forces, ends=np.zeros_like(forces.ends[:1]), slack=np.ones((1, forces.ends.shape[1])))

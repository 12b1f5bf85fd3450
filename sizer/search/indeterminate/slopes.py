"""How the gauges follow each group's rigidities and weight, by virtual work on the design's own factorisation.

To stiffen a member by a small fraction is to take that fraction of its deformation away. So the derivative of a
gauge is the work that the forces of its virtual load do on the member's real deformation.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from sizer.analysis.elements import times
from sizer.analysis.frame import Frame
from sizer.analysis.linear import Solution, columns
from sizer.arrays import Array
from sizer.design.structure import Response
from sizer.search.indeterminate.gauges import Gauges

RIGIDITIES = ("EA", "EIy", "EIz", "GJ")
ITERATIONS = 8
BLOCK = 2_000_000  # numbers in the virtual forces that are held at once


@dataclass(frozen=True)
class Slopes:
    by_stiffness: Array  # (rigidity, group, gauge): by the logarithm of each of RIGIDITIES
    by_weight: Array  # (group, gauge): by N/mm
    determinacy: Array  # (rigidity, group): 1 if its forces stay as it softens, 0 if its deformations do
    factorisations: int  # made anew, one for each set of slack bars


def slopes_of(response: Response, gauges: Gauges) -> Slopes:
    solution, frame = response.solution, response.structure.frame
    group_of, groups = response.structure.problem.group_of, len(response.choice)
    moved, slack, factors = (
        np.concatenate([getattr(response.ultimate, key), getattr(response.service, key)])
        for key in ("displacements", "slack", "factors")
    )
    strained = (frame.compatibility @ frame.gathered(moved)).T.reshape(-1, *frame.carries.shape)
    strained *= ~slack[..., None]
    # Sums over each group's members: of their basic forces by rigidity, and of their weights at the nodes.
    place = (_rigidity_of(frame) * groups + group_of[:, None]).ravel()
    summed = csr_array((np.ones(len(place)), (place, np.arange(len(place)))), (4 * groups, len(place)))
    weighed = csr_array((np.ones(len(group_of)), (group_of, np.arange(len(group_of))))) @ frame.spans.weighing

    by_stiffness: Array = np.zeros((4 * groups, len(gauges.value)))
    by_weight = np.zeros((groups, len(gauges.value)))
    patterns, pattern = np.unique(slack[gauges.state], axis=0, return_inverse=True)
    for index, without in enumerate(patterns):
        solver, every = solution.without(without), np.flatnonzero(pattern == index)
        for some in np.array_split(every, -(-len(every) * len(place) // BLOCK)):
            own = gauges.take(some)
            direct = np.zeros((len(some), *frame.carries.shape))
            direct[np.arange(len(some)), own.member] = own.on_basic.T * ~without[own.member, None]
            virtual = solver(_virtual_loads(solution, own, direct))
            forces = times(
                solution.elements.stiffness, direct - (frame.compatibility @ virtual).T.reshape(direct.shape)
            )
            by_stiffness[:, some] = summed @ columns(forces * strained[own.state])
            by_weight[:, some] = -(weighed @ frame.spread(virtual)[..., 2].T)
    by_stiffness = (by_stiffness + gauges.on_rigidities).reshape(4, groups, -1)
    by_stiffness[1:3, group_of[gauges.member], np.arange(len(gauges.value))] -= gauges.bending
    if gauges.on_sway.any():
        by_stiffness += (summed @ _sway_energy(response)).reshape(4, groups, 1) * gauges.on_sway
    return Slopes(
        by_stiffness,
        by_weight * (factors @ frame.loads.self_weight)[gauges.state],
        _determinacy(solution, strained[np.unique(gauges.state)], summed, place).reshape(4, groups),
        int(patterns.any(axis=1).sum()),
    )


def _sway_energy(response: Response) -> Array:
    """Each basic force's share of the energy of the sway mode, which is its share in alpha_cr.

    A few inverse iterations leave a blend of the lowest modes, and any of those may be the next to govern.
    """
    frame, solution, state = response.structure.frame, response.solution, response.ultimate
    leaning = frame.assembled(frame.leaning)[:, frame.free]
    worst = response.sway_factors.argmin()
    pushing = np.repeat((-state.axial[worst] * frame.length).clip(0), frame.planes)[:, None]
    moved = np.random.default_rng(0).standard_normal((len(frame.free), 4))
    for _ in range(ITERATIONS):
        moved = solution.solver(leaning.T @ (pushing * (leaning @ moved)))
        moved /= abs(moved).max(initial=1e-300)
    strained = (frame.compatibility @ moved).T.reshape(-1, *frame.carries.shape)
    energy = columns(times(solution.elements.stiffness, strained) * strained).sum(axis=1)
    return energy / max(energy.sum() + frame.springs @ (moved**2).sum(axis=1), 1e-300)


def _rigidity_of(frame: Frame) -> Array:
    """(member, basic force): which of RIGIDITIES resists it most."""
    which = np.zeros(frame.carries.shape, np.intp)
    if not frame.model.truss:
        upright = abs(frame.turn[:, 1, 1]) >= np.sqrt(0.5)
        planes = np.where(upright[:, None], [2, 2, 1, 1], [1, 1, 2, 2])
        which[:, -1] = 3
        which[:, 1 : 1 + 2 * frame.planes] = planes[:, -2 * frame.planes :]
    return which


def _virtual_loads(solution: Solution, gauges: Gauges, direct: Array) -> Array:
    frame, count = solution.frame, len(direct)
    nodal = np.zeros((count, *frame.model.held.shape))
    for nodes in gauges.nodes:
        nodal[np.arange(count), nodes] += gauges.on_motion.T / 2
    return frame.gathered(nodal) + frame.equilibrium @ columns(times(solution.elements.stiffness, direct))


def _determinacy(solution: Solution, strained: Array, summed: csr_array, place: Array) -> Array:
    """Of the deformation of a group under its hardest combination, the share that the rest would let it take."""
    frame = solution.frame
    forces = columns(times(solution.elements.stiffness, strained))
    energy = summed @ (forces * columns(strained))
    hardest, energy = energy.argmax(axis=1), energy.max(axis=1)
    loads = (summed.multiply(forces[np.arange(len(place)), hardest[place]]) @ frame.compatibility).tocsr()
    share = np.ones(len(energy))
    strains = np.flatnonzero(energy > 1e-12 * energy.max())
    for some in np.array_split(strains, 1 + len(strains) * len(frame.free) // BLOCK):
        pushed = loads[some].toarray().T
        share[some] = (pushed * solution.solver(pushed)).sum(axis=0) / energy[some] if len(some) else 1
    return share.clip(0, 1)

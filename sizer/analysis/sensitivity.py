"""How forces and displacements answer to the sections: to their weight, and to their flexibility."""

import numpy as np

from sizer.analysis.elements import END_BENDING, END_SHEAR, as_matrices, compliances
from sizer.analysis.frame import Frame
from sizer.analysis.linear import Solution, State, cleaned, solve
from sizer.analysis.model import Rigidity
from sizer.arrays import Array


def follows_stiffness(frame: Frame, rigidity: Rigidity, group_of: Array, skew: Array) -> bool:
    """Whether the forces change with the rigidities of the groups; the members in `skew` may have an EIyz.

    A redundancy may carry nothing, as a beam between two pins does, or lie within one group. Forces are
    rational functions of the rigidities, so if they agree for two random sets they agree for all.
    """
    if frame.determinate:
        return False
    if frame.model.tension_only.any():
        return True
    random = np.random.default_rng(0)
    weight = random.uniform(0.5, 2.0, group_of.max() + 1)[group_of] * rigidity.weight

    def basic_forces() -> State:
        keys = ("EA", "EIy", "EIz", "GJ", "GAy", "GAz")
        *factors, lean = random.uniform(0.3, 3.0, (len(keys) + 1, group_of.max() + 1))[:, group_of]
        drawn = {key: getattr(rigidity, key) * factor for key, factor in zip(keys, factors, strict=True)}
        EIyz = skew * lean / 4 * np.sqrt(drawn["EIy"] * drawn["EIz"])
        return solve(frame, Rigidity(**drawn, EIyz=EIyz, weight=weight)).cases

    one, other = basic_forces(), basic_forces()
    change = abs(one.basic - other.basic)
    change[..., 1:] /= frame.length[:, None]
    return bool((change > one.noise[:, None, None]).any())


def under_weights(solution: Solution, weights: Array) -> State:
    """Under each of these (column, member) weights alone. It holds no load between the nodes."""
    frame = solution.frame
    nodal = np.zeros((len(weights), *frame.model.held.shape))
    nodal[..., 2] = -(weights @ frame.spans.weighing)
    no_cases = np.zeros((len(weights), len(frame.loads.nodal)))
    return solution.under(nodal, solution.elements.free_deformations(no_cases, weights))


def _end_moments(state: State) -> Array:
    """(combination, member, unturned y or z, end)"""
    frame = state.frame
    ends = np.zeros((*state.slack.shape, 2, 2))
    if not frame.model.truss:
        moments = state.basic[..., state.solution.elements.moments]
        ends[:, :, -frame.planes :] = moments.reshape(*state.slack.shape, frame.planes, 2)
    return ends


def control_points(state: State, weights: Array) -> Array:
    """(column, force, 3, member): the forces from `under_weights`, as the Bézier points of their parabolas.

    The forces are N, Vy, Vz, My, Mz and T, as in `Diagrams`. Unbent bars have N alone, and one point.
    """
    frame = state.frame
    if frame.spans.axial_only:
        return state.axial[:, None, None]
    L = frame.length[:, None]
    load = -weights[..., None] * frame.axes[:, :, 2] * frame.spans.weighed  # along x, y and z
    N = state.basic[..., :1] + load[..., :1] * L * [0.5, 0.0, -0.5]
    start, end = np.moveaxis(frame.turn @ _end_moments(state), -1, 0)
    middle = (start + end) / 2 - load[..., 1:] * L**2 / 4
    M = np.stack([start, middle, end], axis=-1) / L[..., None]
    V = M @ [[-2, -1, 0], [2, 0, -2], [0, 1, 2]]
    T = (state.basic[..., -1:] * frame.twists[:, None] / L).repeat(3, axis=-1)
    forces = cleaned(
        np.stack([N, -V[:, :, 0], V[:, :, 1], M[:, :, 1], -M[:, :, 0], T], axis=1),
        state.noise[:, None, None, None],
    )
    forces[:, 3:] *= L
    return forces.swapaxes(2, 3)


def flexibilities(rigidity: Rigidity, truss: bool) -> Array:
    """(term, row): 1 / EA; and in a frame 1 / GJ, then the matrices for bending and for shear, on y and z."""
    if truss:
        return 1 / rigidity.EA[None]
    directions, bending, shear = compliances(rigidity, rigidity.EIy > 0)
    torsion = np.divide(1.0, rigidity.GJ, out=np.zeros(len(bending)), where=rigidity.GJ > 0)
    matrices = (as_matrices(directions, each).reshape(-1, 4).T for each in (bending, shear))
    return np.vstack([1 / rigidity.EA, torsion, *matrices])


def virtual_work(virtual: State, state: State, weights: Array | None = None) -> Array:
    """(combination, term, member): a displacement's part from each of the `flexibilities`, for a unit of it.

    `virtual` is one unit load on a node, and `weights` those of a state from `under_weights`.
    """
    frame, L = state.frame, state.frame.length
    axial = virtual.basic[..., 0] * state.basic[..., 0] * L
    if frame.model.truss:
        return axial[:, None]
    torsion = virtual.basic[..., -1] * state.basic[..., -1] * L * frame.twists
    free = state.solution.elements.weighted(frame.spans.bending[..., :2], state.factors, weights)
    real = _end_moments(state)
    bent = real @ END_BENDING * L[:, None, None] + free
    sheared = real @ END_SHEAR / L[:, None, None]
    unit = frame.turn @ _end_moments(virtual)
    matrices = [
        (unit @ (frame.turn @ each).swapaxes(-1, -2)).reshape(*axial.shape, 4) for each in (bent, sheared)
    ]
    return np.concatenate([axial[..., None], torsion[..., None], *matrices], axis=-1).swapaxes(1, 2)

"""Tension-only bars: which go slack in each combination.

A slack bar is a taut one that has been shortened until its force is zero. Of all shortenings that leave no
bar compressed, the true one stores the least energy, which is a least-distance problem (Lawson and Hanson,
Solving Least Squares Problems, chapter 23). Its method keeps the slack bars independent, so those that stay
never form a mechanism: of two crossed diagonals that gravity compresses, one is left just taut.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sizer.analysis.geometry import named
from sizer.analysis.linear import State
from sizer.arrays import Array
from sizer.errors import InputError

NO_RESTRAINT = 1e-10  # of a bar's own stiffness: less than this against its shortening is round-off
OPPOSED = (
    0.2  # and this much tension in other bars shows that they pull against it; crossed ones have about 0.5
)
TAUT = 0.02  # of the largest compression: a bar with this tension stays taut under the forces of a restraint


def settled(state: State, names: Sequence[str] = ()) -> State:
    """From a state in which every bar is taut."""
    if not state.frame.model.tension_only.any():
        return state
    ties = np.flatnonzero(state.frame.model.tension_only)
    pushed = np.flatnonzero((state.axial[:, ties] < 0).any(axis=1))
    if not pushed.size:
        return state
    solution = state.solution
    # Forces and shortenings are scaled by the root of each bar's stiffness, which bounds their relation by 1.
    root = np.sqrt(solution.elements.stiffness[ties, 0, 0])
    restraint = _restraint(state, ties, root)
    imposed = np.zeros(state.basic.shape)
    for row in pushed.tolist():
        force = state.axial[row, ties] / root
        shortening, possible = _least_shortening(restraint, force)
        if not possible:
            _refuse(state, ties[shortening > 1e-6 * shortening.max()], names[row] if names else "")
        imposed[row, ties, 0] = -shortening / root
    change = solution.under(np.zeros(state.loads.shape), imposed)
    slack = imposed[..., 0] < 0
    basic = state.basic + change.basic
    basic[:, ties, 0] = np.where(slack[:, ties], 0.0, np.maximum(basic[:, ties, 0], 0.0))
    return replace(state, displacements=state.displacements + change.displacements, basic=basic, slack=slack)


def counted_on(state: State) -> Array:
    """(combination, member): the share of its stiffness that holds the structure whichever way that buckles.

    It is all of it in a taut bar, and none in a slack one. Of two that pull against each other, one always holds.
    """
    share = np.ones(state.axial.shape)
    ties = np.flatnonzero(state.frame.model.tension_only)
    if ties.size:
        tension = _tension(state, ties, np.sqrt(state.solution.elements.stiffness[ties, 0, 0]))
        np.fill_diagonal(tension, 0.0)
        opposed = (tension.clip(0).sum(axis=1) / OPPOSED).clip(max=1)
        pushed = (-state.axial).max(axis=1, keepdims=True).clip(1e-9)
        taut = (state.axial[:, ties] / (TAUT * pushed)).clip(0, 1)
        share[:, ties] = opposed / 2 + taut * (1 - opposed)
    return share


def _tension(state: State, ties: Array, root: Array) -> Array:
    """In each bar, from shortening each other one."""
    frame = state.frame
    stretch = frame.compatibility[ties * frame.carries.shape[1]] * root[:, None]
    return np.eye(len(ties)) - stretch @ state.solution.solver(stretch.T.toarray())


def _restraint(state: State, ties: Array, root: Array) -> Array:
    """R, such that RᵀR is that tension."""
    values, vectors = np.linalg.eigh(_tension(state, ties, root))
    return (vectors * np.sqrt(np.where(values > NO_RESTRAINT, values, 0.0))).T


def _least_shortening(restraint: Array, force: Array) -> tuple[Array, bool]:
    """Or, where there is none, a way in which the bars can shorten without end."""
    from scipy.optimize import nnls

    scale = -force.min()
    target = np.zeros(len(force) + 1)
    target[-1] = 1.0
    weights, distance = nnls(np.vstack([restraint, -force / scale]), target, maxiter=30 * len(target))
    possible = distance**2 > NO_RESTRAINT / 10
    return (weights * scale / distance**2 if possible else weights), possible


def _refuse(state: State, bars: Array, combination: str) -> None:
    model = state.frame.model
    raise InputError(
        f"a mechanism: tension-only members {named(model.members, bars)} go slack, and nothing else holds "
        f"nodes {named(model.nodes, model.ends[bars])}",
        f'combination "{combination}"' if combination else "",
    )

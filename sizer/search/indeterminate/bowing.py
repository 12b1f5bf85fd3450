"""Members that buckle in the analysis although they pass their checks, as one with a short given length can."""

import numpy as np

from sizer.arrays import Array
from sizer.design.structure import Response

HELD_ENDS = np.array([1.0, 0.49, 0.25])  # beta² with no, one and two rigid ends


def euler_ratios(response: Response) -> tuple[Array, Array]:
    """(about y and z, member): its compression over the most that it could bear; and each member's combination."""
    frame, rigidity = response.structure.frame, response.solution.rigidity
    state, members = response.ultimate.axial.argmin(axis=0), np.arange(len(frame.length))
    load = (-response.ultimate.axial[state, members]).clip(0) * ~frame.bars
    load *= HELD_ENDS[frame.rigid.sum(axis=1)] * (frame.length / np.pi) ** 2
    bows = frame.turn[:, ::-1, 1].T ** 2 if frame.model.plane else np.ones((2, len(load)))
    bows[1] *= 1.0 if frame.model.plane else np.square(frame.model.unbraced)
    return load * bows / np.array([rigidity.EIy, rigidity.EIz]).clip(1e-30), state


def culprits(response: Response) -> dict[int, float]:
    """Of an unstable design: the groups that most likely bow, each with its highest ratio."""
    if response.stable or response.overload > 1:
        return {}
    highest = np.zeros(len(response.choice))
    np.maximum.at(highest, response.structure.problem.group_of, euler_ratios(response)[0].max(axis=0))
    likely = highest >= np.clip(0.8 * highest.max(), HELD_ENDS[-1], 1.0)
    return {group: float(highest[group]) for group in np.flatnonzero(likely).tolist()}

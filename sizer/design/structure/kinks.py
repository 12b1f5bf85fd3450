"""Beams that run on through kinks, as the rafters of a portal do through its ridge, or an arch through its nodes."""

import numpy as np

from sizer.arrays import Array
from sizer.design.structure.runs import IN_LINE, Junctions, Runs, _walk

ONWARDS = 0.1  # the least cosine on plan between two members, for one to carry on from the other


def kinked_runs(junctions: Junctions, length: Array) -> Runs:
    """In each upright plane through a node, the straightest two members that leave it on opposite sides."""
    plan = junctions.away[:, :2]
    reach = np.linalg.norm(plan, axis=1)
    plan = plan / reach[:, None].clip(1e-9) * (reach > np.sin(IN_LINE))[:, None]  # a column has no direction
    end, other = junctions.meetings
    onwards = (end < other) & (np.sum(plan[end] * plan[other], axis=1) < -ONWARDS)
    end, other = end[onwards], other[onwards]
    order = np.argsort(np.sum(junctions.away[end] * junctions.away[other], axis=1).round(12), kind="stable")
    partner, ways, nodes = [-1] * len(plan), plan.tolist(), junctions.node.tolist()
    taken: dict[int, list[list[float]]] = {}
    for a, b in zip(end[order].tolist(), other[order].tolist(), strict=True):
        planes, (x, y) = taken.setdefault(nodes[a], []), ways[a]
        if partner[a] == partner[b] == -1 and all(abs(x * v - y * u) > IN_LINE for u, v in planes):
            partner[a], partner[b] = b, a
            planes.append(ways[a])
    near, first = _walk(partner, junctions)
    ends, member = np.stack([near, near ^ 1], axis=1), near // 2
    return Runs(
        member, near % 2 == 1, first, np.zeros_like(first), ends, junctions.node[ends], length[member]
    )


def kinks_of(runs: Runs, junctions: Junctions) -> Array:
    """By row: the angle between each member and the one before it, or π where it starts a run."""
    away = junctions.away[runs.end[:, 0]]
    cosine = np.sum(away * np.roll(away, 1, axis=0), axis=1)
    return np.where(runs.first, np.pi, np.arccos(cosine.clip(-1, 1)))

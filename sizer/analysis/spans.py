"""Member loads, carried as if every member were simply supported.

The lever rule takes each load to the member's nodes and leaves a *free moment* inside it. Loads along the
member are treated alike: their free "moment" is minus the integral of the axial force that they leave, whose
mean is 0.
"""

from functools import cached_property

import numpy as np
from numpy.polynomial import legendre, polynomial
from scipy.sparse import csr_array

from sizer.analysis.model import Cuts, LineLoads, Loads, Model, PointLoads
from sizer.analysis.polynomials import Segments, derivative, value
from sizer.arrays import Array, ranges

# The slope of a bent member is a series of Legendre polynomials: the chord's rotation, and this many more.
# Seven put the buckling load of a member with fixed ends within 1e-5 of Euler's.
TERMS = 7
AT_NODE = 5.0  # mm from a bar's end, since a position on a sloping bar is typed rounded


def _slope_shapes() -> Array:
    shapes = np.zeros((TERMS + 1, TERMS + 1))
    for term in range(TERMS + 1):
        shape = legendre.Legendre.basis(term, domain=[0, 1]).convert(kind=polynomial.Polynomial)
        shapes[: term + 1, term] = shape.coef * np.sqrt(2 * term + 1)
    return shapes


def _moment_shapes() -> Array:
    shapes = np.zeros((TERMS + 2, TERMS + 2))
    shapes[:2, :2] = [[1, 0], [-1, 1]]
    shapes[:, 2:] = -polynomial.polyint(SLOPES[:, 1:])
    return shapes


SLOPES = _slope_shapes()  # (coefficient, term), orthonormal on 0..1
MOMENTS = (
    _moment_shapes()
)  # (coefficient, shape): of a unit moment at each end, then of a unit force on each term


def gauss(points: int) -> tuple[Array, Array]:
    """Positions and weights on 0..1."""
    at, weight = legendre.leggauss(points)
    return (at + 1) / 2, weight / 2


GAUSS = gauss(TERMS + 2)


class Spans:
    """Tables by load case end with one more case: a weight of 1 N/mm on every member."""

    def __init__(self, model: Model, loads: Loads, cuts: Cuts, length: Array, axes: Array) -> None:
        self.length = length
        self.nodal = _lever_rule(model, loads, length)
        members = len(length)
        self.weighing = csr_array(  # (member, node)
            (np.repeat(length / 2, 2), model.ends.ravel(), np.arange(0, 2 * members + 1, 2)),
            shape=(members, len(model.nodes)),
        )
        points, lines, self.bends = _between_nodes(model, loads, length)
        # (member, axis): where its own weight acts between its nodes. Along a bar that only sags it goes to
        # them, or a slack tie would count as a strut.
        self.weighed = np.stack([self.bends & ~np.asarray(model.sagging), self.bends, self.bends], axis=1)
        self.axial_only = model.truss and not self.bends.any()
        member = np.concatenate([cuts.member, points.member, lines.member, lines.member])
        at = np.concatenate([cuts.at, points.at, lines.start, lines.end]) / length[member]
        self.segments = Segments.divide(members, member, at)
        self.opens_part = self.segments.start == 0
        self.opens_part[self.segments.starting(cuts.member, cuts.at / length[cuts.member])] = True
        self.free = np.zeros(
            (4, len(loads.nodal) + 1, 3, len(self.segments.member))
        )  # (ξ^k, case, axis, segment)
        if not self.axial_only:
            self.free = self._free_moments(Loads(loads.nodal, loads.self_weight, points, lines), axes)

    def _free_moments(self, loads: Loads, axes: Array) -> Array:
        segments, length, lines, points = self.segments, self.length, loads.lines, loads.points
        q = np.zeros((len(loads.nodal) + 1, len(segments.member), 2, 3))
        start, end = lines.start / length[lines.member], lines.end / length[lines.member]
        first = segments.starting(lines.member, start)
        covered = segments.starting(lines.member, end) - first
        slope = (lines.q_end - lines.q_start) / (end - start)
        straight = np.stack([lines.q_start - slope * start, slope]).transpose(2, 0, 1)
        np.add.at(
            q, (np.repeat(lines.case, covered), ranges(first, covered)), straight.repeat(covered, axis=0)
        )
        q[-1, :, 0, 2] = -1.0

        jumps = np.zeros((len(q), len(segments.member), 3))
        segment = segments.starting(points.member, points.at / length[points.member])
        inside = (segment > segments.first[points.member]) & (segment < segments.first[points.member + 1])
        np.add.at(jumps, (points.case[inside], segment[inside]), points.force.T[inside])

        axes, L = axes[segments.member], length[segments.member]
        local_q, local_jumps = np.einsum("sag,cskg->kcas", axes, q), np.einsum("sag,csg->cas", axes, jumps)
        local_q[:, -1] *= self.weighed[segments.member].T
        return segments.from_chord(segments.integral(segments.integral(local_q * L**2, local_jumps * L)))

    def _integrals(self, poly: Array, shapes: Array) -> Array:
        """(..., member, shape): ∫ poly × shape dξ, with the shapes given as (segment, point, shape)."""
        weight = (self.segments.end - self.segments.start)[:, None] * GAUSS[1]
        weighted = value(poly[..., None], self._points) * weight
        return self.segments.summed(np.einsum("...sp,spk->...sk", weighted, shapes), axis=-2)

    @cached_property
    def _points(self) -> Array:
        return self.segments.start[:, None] + (self.segments.end - self.segments.start)[:, None] * GAUSS[0]

    def _at_points(self, shapes: Array) -> Array:
        return polynomial.polyvander(self._points, len(shapes) - 1) @ shapes

    @cached_property
    def bending(self) -> Array:
        """(case, member, y or z, shape): the work of each moment shape on the free curvature, times EI."""
        work = self._integrals(self.free[:, :, 1:], self._at_points(MOMENTS))
        return (work * self.length[:, None]).transpose(0, 2, 1, 3)

    @cached_property
    def shearing(self) -> Array:
        """As `bending`, for shear and times GA."""
        work = self._integrals(derivative(self.free[:, :, 1:]), self._at_points(derivative(MOMENTS)))
        return (work / self.length[:, None]).transpose(0, 2, 1, 3)

    @cached_property
    def stressing(self) -> Array:
        """(case, member, term, term): the geometric stiffness from N's variation about its mean."""
        slopes = self._at_points(SLOPES)
        products = (slopes[..., None] * slopes[..., None, :]).reshape(*self._points.shape, -1)
        work = self._integrals(-derivative(self.free[:, :, 0]), products)
        return work.reshape(*work.shape[:2], TERMS + 1, TERMS + 1)

    @cached_property
    def largest(self) -> Array:
        """(case, member): the size of the forces inside each member, to tell round-off by."""
        size = abs(value(derivative(self.free), self.segments.start)).max(axis=1)
        size = np.maximum(size, abs(value(derivative(self.free), self.segments.end)).max(axis=1))
        return np.maximum.reduceat(size, self.segments.first[:-1], axis=1) / self.length


def partial(lines: LineLoads, length: Array) -> Array:
    """Whether each load covers only part of its member."""
    return np.maximum(lines.start, length[lines.member] - lines.end) > AT_NODE


def _between_nodes(model: Model, loads: Loads, length: Array) -> tuple[PointLoads, LineLoads, Array]:
    """The loads that members carry to their nodes by bending, and the members that bend.

    A bar is bent by a point load between its nodes or a load on part of its length, and then by its own weight
    too. A load along the whole of it is taken to come through purlins at the nodes.
    """
    points, lines, bends = loads.points, loads.lines, ~(model.tension_only | model.truss)
    inside = (np.minimum(points.at, length[points.member] - points.at) > AT_NODE) & points.force.any(axis=0)
    points = points.take(np.flatnonzero(bends[points.member] | inside))
    lines = lines.take(
        np.flatnonzero((bends[lines.member] | partial(lines, length)) & (lines.end > lines.start))
    )
    bends[points.member] = bends[lines.member] = True
    return points, lines, bends | model.sagging


def _lever_rule(model: Model, loads: Loads, length: Array) -> Array:
    """(case, node, 6): the nodal loads, with those on members."""
    points, lines = loads.points, loads.lines
    reach = lines.end - lines.start
    line_moment = lines.q_start * (2 * lines.start + lines.end) + lines.q_end * (lines.start + 2 * lines.end)
    case, member = np.concatenate([points.case, lines.case]), np.concatenate([points.member, lines.member])
    total = np.concatenate([points.force, (lines.q_start + lines.q_end) * reach / 2], axis=1)
    at_end = np.concatenate([points.force * points.at, line_moment * reach / 6], axis=1) / length[member]
    nodal = np.array(loads.nodal, dtype=float)
    np.add.at(nodal[..., :3], (case, model.ends[member, 0]), (total - at_end).T)
    np.add.at(nodal[..., :3], (case, model.ends[member, 1]), at_end.T)
    return nodal

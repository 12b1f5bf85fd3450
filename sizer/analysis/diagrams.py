"""Forces along members, exact at every station, with a station at every peak."""

from dataclasses import dataclass, replace

import numpy as np

from sizer.analysis.linear import State, cleaned
from sizer.analysis.polynomials import derivative, spaced, turning_points, value
from sizer.analysis.spans import MOMENTS
from sizer.arrays import Array, ranges

INTERVALS = 16  # along a curved member: straight lines then miss a parabola by 0.4 % of its rise


@dataclass(frozen=True)
class Diagrams:
    """Stations, combination after combination and part after part. A repeated x is a jump.

    A part is a member, or what lies between its cuts. Tension is positive; a positive My stretches the
    section's -z side and a positive Mz its +y side; Vz = dMy/dx and Vy = dMz/dx.
    """

    member: Array  # of each part
    count: Array  # (combination, part)
    x: Array  # from the member's start
    N: Array
    Vy: Array
    Vz: Array
    My: Array
    Mz: Array
    T: Array

    def followed_by(self, other: "Diagrams") -> "Diagrams":
        """With further combinations of the same parts."""
        keys = ("count", "x", "N", "Vy", "Vz", "My", "Mz", "T")
        return replace(
            self, **{key: np.concatenate([getattr(self, key), getattr(other, key)]) for key in keys}
        )


def polynomials(state: State) -> Array:
    """(coefficient, combination, 3, segment): N, and the moments in the unturned planes of y and z."""
    frame, elements = state.frame, state.solution.elements
    member = frame.spans.segments.member
    free = frame.spans.free
    weight = np.multiply.outer(state.factors @ frame.loads.self_weight, elements.rigidity.weight[member])
    given = state.factors @ free[:, :-1].reshape(len(free), free.shape[1] - 1, 3 * len(member))
    poly = np.zeros((len(free if state.bowing is None else MOMENTS), len(weight), 3, len(member)))
    poly[:4] = given.reshape(poly[:4].shape) + weight[:, None] * free[:, -1:]
    poly[:3, :, 0] = -derivative(poly[:4, :, 0]) / frame.length[member]
    poly[3, :, 0] = 0.0
    poly[0, :, 0] += state.basic[:, member, 0]
    if not frame.model.truss:
        ends = state.basic[..., elements.moments].reshape(*state.basic.shape[:2], frame.planes, 2)
        shapes = ends if state.bowing is None else np.concatenate([ends, state.bowing], axis=-1)
        size = shapes.shape[-1]
        poly[:size, :, frame.lateral] += (shapes @ MOMENTS[:size, :size].T).transpose(3, 0, 2, 1)[..., member]
    return poly


def in_section_axes(state: State, lateral: Array) -> Array:
    """(..., unturned y and z, segment) in terms of the section's y and z."""
    frame = state.frame
    if not frame.model.rotation.any():
        return lateral
    return np.einsum("sab,...bs->...as", frame.turn[frame.spans.segments.member], lateral)


def diagrams(state: State) -> Diagrams:
    frame, segments = state.frame, state.frame.spans.segments
    if frame.spans.axial_only:
        return _axial_only(state)
    combinations = len(state.basic)
    poly = polynomials(state)
    poly[:, :, 1:] = in_section_axes(state, poly[:, :, 1:])
    # From here on a stretch is one segment in one combination, and moments are over the member's length.
    poly[:, :, 1:] /= frame.length[segments.member]
    poly = poly.transpose(0, 2, 1, 3).reshape(len(poly), 3, -1)
    noise = np.repeat(state.noise, len(segments.member))
    poly[:, abs(poly).max(axis=0) <= noise] = 0.0
    member = np.tile(segments.member, combinations)
    stretch, at = _stations(
        poly, np.tile(segments.start, combinations), np.tile(segments.end, combinations), noise
    )

    forces = np.zeros((5, len(at)))
    for axis in np.flatnonzero(poly.any(axis=(0, 2))):
        own = _trimmed(poly[:, axis])[:, stretch]
        forces[axis] = value(own, at)
        if axis:
            forces[2 + axis] = value(derivative(own), at)
    forces = cleaned(forces, noise[stretch])

    opens = np.tile(frame.spans.opens_part, combinations)
    joins = np.flatnonzero(np.diff(stretch)) + 1
    joins = joins[~opens[stretch[joins]]]
    smooth = np.all(abs(forces[:, joins] - forces[:, joins - 1]) <= noise[stretch[joins]], axis=0)
    kept = np.delete(np.arange(len(at)), joins[smooth])
    stretch, at, (N, M_along_y, M_along_z, V_along_y, Vz) = stretch[kept], at[kept], forces[:, kept]
    L = frame.length[member[stretch]]
    torque = cleaned(state.basic[..., -1] * frame.twists, state.noise[:, None] * frame.length)
    parts = segments.member[frame.spans.opens_part]
    return Diagrams(
        member=parts,
        count=np.bincount(np.cumsum(opens)[stretch] - 1).reshape(combinations, len(parts)),
        x=at * L,
        N=N,
        Vy=0.0 - V_along_y,
        Vz=Vz,
        My=M_along_z * L,
        Mz=0.0 - M_along_y * L,
        T=torque[:, segments.member].ravel()[stretch],
    )


def _trimmed(poly: Array) -> Array:
    return poly[: np.flatnonzero(poly.any(axis=1)).max(initial=0) + 1]


def _stations(poly: Array, start: Array, end: Array, noise: Array) -> tuple[Array, Array]:
    """The stretch and ξ of each station: both ends, and where the forces curve, a grid and every peak."""
    curved = np.flatnonzero((abs(poly[2:]) > noise).any(axis=(0, 1)))
    intervals = np.ones(len(start), np.intp)
    intervals[curved] = 2 * np.ceil((end - start)[curved] * INTERVALS / 2 - 1e-6).clip(1)
    stretch, at = spaced(start, end, intervals)
    if not curved.size:
        return stretch, at
    # N, both moments and both shears, each as a stretch of its own, wherever it can have a peak.
    shears = np.concatenate([derivative(poly[:, 1:, curved]), np.zeros((1, 2, len(curved)))])
    forces = np.concatenate([poly[..., curved], shears], axis=1)
    force, owner = np.nonzero((abs(forces[2:]) > noise[curved]).any(axis=0))
    forces, owner = _trimmed(forces[:, force, owner]), curved[owner]
    station = ranges(np.searchsorted(stretch, owner), intervals[owner] + 1)
    which = np.repeat(np.arange(len(owner)), intervals[owner] + 1)
    before, peak = turning_points(forces, which, at[station], noise[owner])
    before = station[before]
    order = np.lexsort((peak, before))
    before, peak = before[order], peak[order]
    distinct = (np.diff(peak, prepend=-1.0) > 1e-7) | (np.diff(before, prepend=-1) > 0)
    before, peak = before[distinct], peak[distinct]
    return np.insert(stretch, before + 1, stretch[before]), np.insert(at, before + 1, peak)


def _axial_only(state: State) -> Diagrams:
    segments = state.frame.spans.segments
    x = np.stack([segments.start, segments.end], axis=1) * state.frame.length[segments.member, None]
    N = state.axial[:, segments.member].repeat(2)
    none = np.zeros(len(N))
    count = np.full((len(state.basic), len(x)), 2)
    return Diagrams(segments.member, count, np.tile(x.ravel(), len(count)), N, none, none, none, none, none)

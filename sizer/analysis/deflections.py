"""Displacements along members: the curvature of their exact diagrams, integrated twice."""

import numpy as np

from sizer.analysis.diagrams import in_section_axes, polynomials
from sizer.analysis.elements import as_matrices, compliances
from sizer.analysis.linear import State
from sizer.analysis.polynomials import spaced, turning_points, value
from sizer.arrays import Array

INTERVALS = 8  # in which a segment is searched for peaks


def _from_chord(state: State) -> Array:
    """(coefficient, combination, the section's y or z, segment): how far each member bends from its chord."""
    frame, segments = state.frame, state.frame.spans.segments
    skew, bending, shear = compliances(state.solution.rigidity, frame.spans.bends)
    directions = skew @ frame.turn
    moments = polynomials(state)[:, :, 1:]

    def strained(compliance: Array) -> Array:
        matrix = as_matrices(directions, compliance)
        return np.einsum("sab,kcbs->kcas", matrix[segments.member], moments)

    bent = segments.integral(segments.integral(strained(bending * frame.length[:, None] ** 2)))
    if shear.any():
        bent[:-2] -= strained(shear)
    return in_section_axes(state, segments.from_chord(bent))


def largest(state: State, datum: Array | None = None, axes: Array | None = None) -> tuple[Array, Array]:
    """(combination, member): the largest deflections along the section's y and along its z.

    They are measured from each member's chord, or from the line that has moved by the
    (combination, member, end, 3) `datum`; and along the (member, 2, 3) `axes`, if other than the section's.
    """
    frame, segments = state.frame, state.frame.spans.segments
    poly = _from_chord(state)
    if axes is None:
        axes = frame.axes[:, 1:]
    else:
        shares = axes @ frame.axes[:, 1:].swapaxes(1, 2)
        poly = np.einsum("sab,kcbs->kcas", shares[segments.member], poly, optimize=True)
    if datum is not None:
        apart = state.displacements[:, frame.model.ends, :3] - datum
        start, end = np.einsum("mag,cmeg->ecam", axes, apart)[..., segments.member]
        poly[0] += start
        poly[1] += end - start
    flat = poly.reshape(len(poly), -1)
    moving = np.flatnonzero(flat.any(axis=0))
    segment, flat = moving % len(segments.member), flat[:, moving]
    stretch, at = spaced(segments.start[segment], segments.end[segment], np.full(len(moving), INTERVALS))
    reach = abs(value(flat[:, stretch], at))
    before, peak = turning_points(flat, stretch, at, np.zeros(len(moving)))
    reach[before] = np.maximum(reach[before], abs(value(flat[:, stretch[before]], peak)))
    most = np.zeros(poly.shape[1:])
    most.ravel()[moving] = reach.reshape(-1, INTERVALS + 1).max(axis=1)
    most = np.maximum.reduceat(most, segments.first[:-1], axis=-1)
    return most[:, 0], most[:, 1]


def shape(state: State, points: int = 11) -> Array:
    """(combination, member, point, 3): global displacements at equally spaced points."""
    frame, segments = state.frame, state.frame.spans.segments
    at = np.linspace(0.0, 1.0, points)
    member = np.arange(len(frame.length))[:, None]
    segment = np.searchsorted(2 * segments.member + segments.start, 2 * member + at, side="right") - 1
    bent = np.einsum("camp,mag->cmpg", value(_from_chord(state)[..., segment], at), frame.axes[:, 1:])
    ends = state.displacements[:, frame.model.ends, :3]
    return bent + ends[:, :, :1] * (1 - at[:, None]) + ends[:, :, 1:] * at[:, None]

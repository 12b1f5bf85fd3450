"""A straight member under an axial force, by the stability functions (Timoshenko and Gere, chapter 1).

Its ends turn from its chord in a symmetric and an antisymmetric way. `ratio` is its compression over its Euler
load as a pin-ended strut, and is negative in tension. Stiffnesses are in units of E I / L.
"""

import numpy as np

from sizer.arrays import Array

LEAST = 1e-6  # of the ratio; the formulas lose their digits below it


def _half_angle(ratio: Array) -> Array:
    return np.pi / 2 * np.sqrt(np.maximum(abs(ratio), LEAST))


def end_stiffnesses(ratio: Array) -> tuple[Array, Array]:
    """Against the symmetric and the antisymmetric rotation. Without a force they are 2 and 6."""
    u, pushed = _half_angle(ratio), ratio > 0
    cotangent = u / np.where(pushed, np.tan(u), np.tanh(u))
    return 2 * cotangent, 2 * np.where(pushed, u**2, -(u**2)) / (1 - cotangent)


def peak_moment(ratio: Array, symmetric: Array, antisymmetric: Array) -> Array:
    """The largest moment along the member, from the two parts of its end moments."""
    u = _half_angle(ratio)
    middle, across = abs(symmetric / np.cos(u)), abs(antisymmetric / np.sin(u))
    inside = (ratio > 0) & (np.arctan2(across, middle) < u)
    return np.where(inside, np.hypot(middle, across), abs(symmetric) + abs(antisymmetric))

"""Joints on a rectangular chord, EN 1993-1-8 tables 7.10 to 7.13, with gamma_M5 = 1.

A resistance of the chord is the component square to it, N_i,Rd sin(theta_i), before the chord stress factor.
A round brace counts as its square times `roundness`.
"""

import numpy as np

from sizer.arrays import Array
from sizer.rules.curves import reduction_factor
from sizer.rules.joints.chs import NO_STRENGTH, gamma
from sizer.rules.joints.profiles import Form, Profiles
from sizer.units import E

WIDE_BRACE = 0.85  # beta, beyond which the side walls and the brace come into play


def chord_stress_factor(n: Array, beta: Array) -> Array:
    """k_n; n is positive in compression."""
    return np.clip(1.3 - 0.4 * n / beta, NO_STRENGTH, 1.0)


def plate_stress_factor(n: Array) -> Array:
    """k_m."""
    return np.clip(1.3 * (1 - n), NO_STRENGTH, 1.0)


def roundness(brace: Profiles) -> Array:
    return np.where(brace.form == Form.CHS, np.pi / 4, 1.0)


def effective_width(brace: Profiles, under: Profiles) -> Array:
    """b_eff on a chord; b_e,ov on another brace."""
    return brace.b * np.minimum(10 * under.t / under.b * under.fy * under.t / (brace.fy * brace.t), 1.0)


def punching_width(chord: Profiles, brace: Profiles) -> Array:
    return brace.b * np.minimum(10 * chord.t / chord.b, 1.0)


def face_y(chord: Profiles, beta: Array, eta: Array, sin: Array) -> Array:
    """T, Y and X joints up to beta = 0.85."""
    return chord.fy * chord.t**2 / (1 - beta) * (2 * eta / sin + 4 * np.sqrt(1 - beta))


def wall_buckling(chord: Profiles, sin: Array) -> Array:
    """chi of the side walls."""
    slenderness = 3.46 * (chord.h / chord.t - 2) / np.sqrt(sin) / (np.pi * np.sqrt(E / chord.fy))
    return reduction_factor(slenderness, np.where(chord.cold, 0.49, 0.21))


def side_walls(chord: Profiles, brace: Profiles, sin: Array, fb: Array) -> Array:
    """T, Y and X joints at beta = 1."""
    return fb * chord.t * (2 * brace.h / sin + 10 * chord.t)


def face_k(chord: Profiles, beta: Array) -> Array:
    return 8.9 * chord.fy * chord.t**2 * np.sqrt(gamma(chord)) * beta


def brace_walls(brace: Profiles, across: Array, along: Array | float = 1.0) -> Array:
    """Along the brace, from the effective widths of its two cross walls and the share of its side walls."""
    return roundness(brace) * brace.fy * brace.t * (2 * brace.h * along - 4 * brace.t + across)


def punching(chord: Profiles, brace: Profiles, sin: Array, across: Array) -> Array:
    return roundness(brace) * chord.fy * chord.t / np.sqrt(3) * (2 * brace.h / sin + across)


def shear_area(chord: Profiles, gap: Array, square_braces: Array | bool) -> Array:
    alpha = square_braces / np.sqrt(1 + 4 * gap**2 / (3 * chord.t**2))
    return (2 * chord.h + alpha * chord.b) * chord.t


def axial_in_gap(chord: Profiles, area: Array, shear: Array) -> Array:
    """N_0,Rd beside a shear force on the shear area."""
    used = np.minimum(shear / (chord.fy * area / np.sqrt(3)), 1.0)
    return chord.fy * (chord.A - area + area * np.sqrt(1 - used**2))


def longitudinal_plate(chord: Profiles, eta: Array, thickness: Array) -> Array:
    return chord.fy * chord.t**2 * (2 * eta + 4 * np.sqrt(np.maximum(1 - thickness / chord.b, 0.0)))

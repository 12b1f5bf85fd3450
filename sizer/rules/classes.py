"""Cross-section classes, EN 1993-1-1 5.5 and table 5.2. Compression is positive here.

Class 3 is judged on the elastic stresses of N, My and Mz together. Classes 1 and 2 are judged on the plastic
stresses with N as given and the moments raised until the section yields.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sizer.arrays import Array, Columns
from sizer.rules.effective import outstand_buckling_factor
from sizer.rules.principal import Principal
from sizer.sections.table import Sections, Shape

# c / t over epsilon in uniform compression, for classes 1, 2 and 3.
INTERNAL = (33, 38, 42)
OUTSTAND = (9, 10, 14)
ROUND_TUBE = (50, 70, 90)  # d / t over epsilon squared
ANGLE = (15, 11.5)  # h / t and (b + h) / 2t over epsilon, for class 3

# In biaxial bending a tube's plastic neutral axis leaves the middle of a wall faster than the elastic one,
# which moves by half the wall's mean stress over its bending stress. This covers h/b from 0.5 up.
PLASTIC_DRIFT = 0.9
TRACE = 0.02  # of the largest stress: a compression well below it does not class a web


@dataclass(frozen=True)
class Parts(Columns):
    """The plates that can set the class, as (plate, section). Padding has no slenderness."""

    slenderness: Array  # c / (t epsilon)
    mean_y: Array  # stress at the middle from a unit My, and from a unit Mz
    mean_z: Array
    rise_y: Array  # and what is added from there to end 2
    rise_z: Array
    alpha_0: Array  # compressed fraction at full yield without N: a half across an axis of symmetry, or all
    alpha_N: Array  # its growth for each newton


@dataclass(frozen=True)
class Slenderness(Columns):
    internal: Parts
    outstands: Parts
    in_compression: Array  # the class under N alone
    floor_N: (
        Array  # the least class under any compression, and under any moment: tubes' and angles' own limits
    )
    floor_M: Array


class Limits(NamedTuple):
    """One plate against table 5.2."""

    slenderness: Array  # 0 where it is not compressed
    class_1: Array
    class_2: Array
    class_3: Array
    stress_level: Array  # its peak stress over the section's
    psi: Array
    alpha: Array | float


def _class_of(ratio: Array, limits: tuple[int, int, int]) -> Array:
    return 1 + np.searchsorted(limits, ratio)


def parts_of(s: Sections, p: Principal, fy: Array) -> tuple[Parts, Array]:
    """Every plate, and those that are only the mirror image of another."""
    epsilon = np.sqrt(235 / fy)
    plates = p.plates
    outstand = plates.outstand.astype(bool)
    width = np.hypot(plates.y2 - plates.y1, plates.z2 - plates.z1)
    ratio = np.where(plates.t > 0, width / plates.t / epsilon, 0.0)
    y, z = (plates.y1 + plates.y2) / 2, (plates.z1 + plates.z2) / 2
    near = 1e-4 * s.h
    web = s.symmetric_y & (np.abs(z) < near) & (np.abs(plates.y2 - plates.y1) < near) & ~outstand
    flange = s.symmetric_z & (np.abs(y) < near) & (np.abs(plates.z2 - plates.z1) < near) & ~outstand
    shared = sum(kind * (kind * width * plates.t).sum(axis=0) for kind in (web, flange))

    def exact(length: Array) -> Array:
        return np.where(np.abs(length) < near, 0.0, length)

    columns = (
        exact(z) / p.Iy,
        exact(-y) / p.Iz,
        exact(plates.z2 - z) / p.Iy,
        exact(y - plates.y2) / p.Iz,
        np.where(web | flange, 0.5, 1.0),
        np.where(shared > 0, 0.5 / (shared * fy), 0.0),
    )
    # A moment about an axis of symmetry is taken as positive, so of two mirror images only one matters.
    mirrored = (s.symmetric_y & (z < -near)) | (s.symmetric_z & (y > near))
    return Parts(ratio, *columns), mirrored


def slenderness_of(s: Sections, p: Principal, fy: Array) -> Slenderness:
    every, mirrored = parts_of(s, p, fy)
    epsilon, ratio, outstand = np.sqrt(235 / fy), every.slenderness, p.plates.outstand.astype(bool)

    def parts(which: Array) -> Parts:
        order = np.argsort(~which, axis=0, kind="stable")[: which.sum(axis=0).max(initial=0)]
        return Parts(*(np.take_along_axis(np.where(which, c, 0.0), order, 0) for c in vars(every).values()))

    tube = np.where(s.shape == Shape.CHS, _class_of(s.h / s.tw / epsilon**2, ROUND_TUBE), 1)
    angle = (s.shape == Shape.ANGLE) | (s.shape == Shape.DOUBLE_ANGLE)
    thin_angle = angle & ((s.h > ANGLE[0] * epsilon * s.tw) | (s.h + s.leg > 2 * ANGLE[1] * epsilon * s.tw))
    floor_N = np.where(thin_angle, 4, tube)
    uniform = np.where(outstand, _class_of(ratio, OUTSTAND), _class_of(ratio, INTERNAL))
    return Slenderness(
        parts(~outstand & ~mirrored & (ratio > INTERNAL[0])),
        parts(outstand & ~mirrored & (ratio > OUTSTAND[0])),
        np.maximum(uniform.max(axis=0, initial=1), floor_N).astype(np.int8),
        floor_N.astype(np.int8),
        tube.astype(np.int8),
    )


def graded(limits: Limits) -> Array:
    """The class from its three limits.

    The plastic limits suppose a large moment. A plate that they pass is still class 4 if the real stresses
    would buckle it before the section yields; otherwise a trace of bending would spare a slender strut.
    """
    slenderness, class_1, class_2, class_3, stress_level = limits[:5]
    beyond_2 = slenderness > class_2
    beyond_3 = slenderness > class_3
    found = (slenderness > class_1).astype(np.int8) + beyond_2 + (beyond_2 & beyond_3) + 1
    if (beyond_3 & ~beyond_2).any():
        return np.where(beyond_3 & (slenderness**2 * stress_level > class_3**2), np.int8(4), found)
    return found


def internal_limits(
    parts: Parts, i: int, p: Principal, N: Array, axial: Array, My: Array, Mz: Array, extreme: Array
) -> Limits:
    """Table 5.2, sheet 1."""
    mean = parts.mean_y[i] * My + parts.mean_z[i] * Mz
    rise = np.abs(parts.rise_y[i] * My + parts.rise_z[i] * Mz)
    peak = axial + mean + rise
    psi = 1 - 2 * rise / peak
    drift = np.fmax(mean / rise, 0)
    alpha = parts.alpha_0[i] + parts.alpha_N[i] * np.maximum(N, 0) + PLASTIC_DRIFT * drift
    # A moment about a web's own plane yields the section without bending the web, which N alone then compresses.
    # Published examples class the web by N and My until Mz far outweighs My.
    idle = (parts.mean_z[i] == 0) & (parts.rise_z[i] == 0)
    if idle.any() and Mz.any():
        about_y, about_z = np.abs(My) / p.Wel_y, np.abs(Mz) / p.Wel_z
        shift = np.maximum(axial, 0) / (2 * (rise + TRACE * extreme))
        alpha = alpha + np.where(idle & (about_z > 3 * about_y), shift * (1 - 3 * about_y / about_z), 0.0)
    alpha = np.clip(alpha, 0.5, 1)
    plastic = 1 / (13 * alpha - 1)
    # Tension is given no credit in alpha, so the table's branch below a half is met only at a half itself.
    class_2 = np.where(alpha > 0.5, 456 * plastic, 83.0)
    class_3 = np.where(psi > -1, 42 / (0.67 + 0.33 * psi), 62 * (1 - psi) * np.sqrt(np.abs(psi)))
    return Limits(
        parts.slenderness[i] * (peak > 0), 396 * plastic, class_2, class_3, peak / extreme, psi, alpha
    )


def outstand_limits(parts: Parts, i: int, axial: Array, My: Array, Mz: Array, extreme: Array) -> Limits:
    """Table 5.2, sheet 2."""
    middle = axial + parts.mean_y[i] * My + parts.mean_z[i] * Mz
    rise = parts.rise_y[i] * My + parts.rise_z[i] * Mz
    peak = middle + np.abs(rise)
    psi = 1 - 2 * np.abs(rise) / peak
    tip_in_tension = (rise < 0) & (psi < 0)
    relief = np.where(tip_in_tension, (1 - psi) * np.sqrt(np.abs(1 - psi)), 1.0)  # 1 / (alpha √alpha)
    class_3 = np.maximum(21 * np.sqrt(outstand_buckling_factor(psi, rise >= 0)), OUTSTAND[2])
    slenderness = parts.slenderness[i] * (peak > 0)
    return Limits(
        slenderness, OUTSTAND[0] * relief, OUTSTAND[1] * relief, class_3, peak / extreme, psi, np.nan
    )


def extreme_stress(axial: Array, p: Principal, My: Array, Mz: Array) -> Array:
    return np.abs(axial) + np.abs(My) / p.Wel_y + np.abs(Mz) / p.Wel_z


def classify(slender: Slenderness, A: Array, p: Principal, N: Array, My: Array, Mz: Array) -> Array:
    """The class under forces that act together."""
    bent = (My != 0) | (Mz != 0)
    straight = np.where(N > 0, slender.in_compression, np.int8(1))
    if not bent.any():
        return straight
    found = np.where(N > 0, slender.floor_N, slender.floor_M)
    axial = N / A
    extreme = extreme_stress(axial, p, My, Mz)
    for i, slenderness in enumerate(slender.internal.slenderness):
        if slenderness.any():
            found = np.maximum(
                found, graded(internal_limits(slender.internal, i, p, N, axial, My, Mz, extreme))
            )
    for i, slenderness in enumerate(slender.outstands.slenderness):
        if slenderness.any():
            found = np.maximum(found, graded(outstand_limits(slender.outstands, i, axial, My, Mz, extreme)))
    return np.where(bent, found, straight)

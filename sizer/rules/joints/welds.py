"""Fillet welds, EN 1993-1-8 section 4 and DB SE-A 8.6."""

from typing import Protocol

import numpy as np

from sizer.arrays import Array
from sizer.rules.codes import Code

CORRELATION = {235: 0.8, 275: 0.85, 355: 0.9, 420: 1.0, 450: 1.0, 460: 1.0}  # beta_w, table 4.1
LEAST_THROAT = 3.0  # 4.5.2(2)
LEAST_THICKNESS = 4.0  # 4.1(1); hollow sections have their own limit
CHOSEN_THROATS = np.arange(LEAST_THROAT, 9.0)
LONG_LAP = 150  # throats, 4.11
WIDEST_FILLET = np.radians(120)  # between the fusion faces, 4.3.2.1 and DB SE-A 8.6.1(2)


class Steel(Protocol):
    @property
    def fu(self) -> Array: ...
    @property
    def beta_w(self) -> Array: ...


def weaker(one: Steel, other: Steel) -> tuple[Array, Array]:
    """fu and beta_w of the weaker of two parts."""
    first = one.fu / one.beta_w <= other.fu / other.beta_w
    return np.where(first, one.fu, other.fu), np.where(first, one.beta_w, other.beta_w)


def weld_strength(fu: Array, beta_w: Array, code: Code) -> Array:
    """The limit of the equivalent stress in the throat, (4.1)."""
    return fu / (beta_w * code.gamma_M2)


def shear_strength(fu: Array, beta_w: Array, code: Code) -> Array:
    """f_vw,d of (4.4) and of DB SE-A (8.21)."""
    return weld_strength(fu, beta_w, code) / np.sqrt(3)


def throat_flow(across: Array, along: Array) -> Array:
    """The equivalent stress of (4.1) times the throat, from the forces on a unit length.

    A force across the weld gives equal normal and shear stresses, so the limit on the normal one never governs.
    """
    return np.sqrt(2 * across**2 + 3 * along**2)


def largest_throat(thinner: Array) -> Array:
    """0.7 of the thinner part, by workshop practice. The least throat still fits on the least thickness."""
    return np.maximum(0.7 * thinner, LEAST_THROAT)


def least_length(throat: Array, code: Code) -> Array:
    """Effective length, 4.5.1(2) and DB SE-A 8.6.1(2)b."""
    return np.maximum(6 * throat, 40.0 if code.cte_formulas else 30.0)


def long_joint_factor(length: Array, throat: Array) -> Array:
    """beta_Lw,1 of (4.9) and DB SE-A (8.22), for the overall length of the lap. It never falls to nothing."""
    return np.clip(1.2 - 0.2 * length / (LONG_LAP * throat), 1e-6, 1.0)


def craters(throat: Array, code: Code) -> Array:
    """One at each end, 4.5.1(1). DB SE-A 8.6.2(2) takes the nominal length."""
    return (0 if code.cte_formulas else 2) * throat


def length_for(needed: Array, throat: Array, lost: Array | float) -> Array:
    """The shortest weld that is worth `needed` at full strength, with `lost` to craters. Infinite if none is."""
    # The lesser root of (L - lost) (1.2 - 0.2 L / long) = needed.
    long = LONG_LAP * throat
    square = (3 * long - lost / 2) ** 2 - 5 * long * needed
    reduced = np.where(square >= 0, 3 * long + lost / 2 - np.sqrt(np.abs(square)), np.inf)
    return np.where(needed + lost > long, reduced, needed + lost)


def full_strength_throat(t: Array, fy: Array, fu: Array, beta_w: Array, code: Code) -> Array:
    """Of one fillet that is as strong as the wall it joins, 7.3.1(4)."""
    return np.sqrt(2) * t * fy / code.gamma_M0 / weld_strength(fu, beta_w, code)

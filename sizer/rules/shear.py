"""What a section can take in shear, before yield and before its webs buckle."""

from dataclasses import dataclass

import numpy as np

from sizer.arrays import Array, Columns
from sizer.rules.codes import Code
from sizer.rules.shells import shear_buckling
from sizer.sections.table import Sections, Shape
from sizer.units import E

# Buckling coefficients of a long panel held on both edges, and of a stem or leg held on one (AISC 360, G3).
K_INTERNAL = 5.34
K_OUTSTAND = 1.2


@dataclass(frozen=True)
class Webs(Columns):
    """The plates that carry shear in one direction. The shares are what high shear takes from the rest."""

    Vpl: Array
    buckles: Array
    area: Array
    ratio: Array  # depth over thickness
    slenderness: Array
    chi: Array
    Vb: Array  # infinite where the web does not buckle
    share_A: Array
    share_Wy: Array
    share_Wz: Array


def _web_factor(slenderness: Array, code: Code) -> Array:
    """DB SE-A 6.3.3.4, or EN 1993-1-5 table 5.1 with a non-rigid end post."""
    if code.cte_formulas:
        return np.where(slenderness < 1.2, np.minimum(1 - 0.625 * (slenderness - 0.8), 1), 0.9 / slenderness)
    return np.minimum(0.83 / slenderness, code.eta)


def _panels(s: Sections, along_z: bool) -> tuple[Array, Array]:
    """The worst plate's depth over thickness, scaled to a panel held on both edges; and the webs' area."""
    p = s.plates
    dy, dz = np.abs(p.y2 - p.y1), np.abs(p.z2 - p.z1)
    carries = (p.t > 0) & ((dz >= dy) if along_z else (dy >= dz))
    width = np.hypot(dy, dz)
    ratio = np.where(carries, width / p.t * np.where(p.outstand, np.sqrt(K_INTERNAL / K_OUTSTAND), 1), 0)
    worst, area = ratio.max(axis=0, initial=0), (carries * width * p.t).sum(axis=0)
    boxed = (s.shape == Shape.RHS) | (s.shape == Shape.BOX)
    flanged = boxed | (along_z & ((s.shape == Shape.I) | (s.shape == Shape.CHANNEL)))
    depth, t = (s.h - 2 * s.tf, s.tw) if along_z else (s.b - 2 * s.tw, s.tf)
    return np.where(flanged, depth / t, worst), np.where(flanged, depth * t * (1 + boxed), area)


def _shares(s: Sections, along_z: bool, code: Code) -> tuple[Array, Array, Array]:
    """The shear area's part in A, Wy and Wz: EN 1993-1-1 (6.30), DB SE-A 6.2.8. All of it if it is not plain."""
    boxed = (s.shape == Shape.RHS) | (s.shape == Shape.BOX)
    i_section = s.shape == Shape.I
    flanged = (i_section | (s.shape == Shape.CHANNEL) | boxed) if not code.cte_formulas else i_section
    webs = 1 + boxed
    Aw = s.Avz if code.cte_formulas else webs * (s.h - 2 * s.tf) * s.tw
    web_Wy = Aw**2 / (4 * webs * s.tw) / s.Wpl_y
    web_Wz = np.where(boxed, Aw * (s.b - s.tw) / 2, Aw * s.tw / 4) / s.Wpl_z
    share_A = (s.Avz if along_z else s.Avy) / s.A
    share_Wy, share_Wz = (web_Wy, web_Wz) if along_z else (1 - web_Wy, 1 - web_Wz)
    return (
        np.where(flanged, np.minimum(share_A, 1), 1.0),
        np.where(flanged, np.clip(share_Wy, 0, 1), 1.0),
        np.where(flanged & (s.shape != Shape.CHANNEL), np.clip(share_Wz, 0, 1), 1.0),
    )


def webs_of(s: Sections, fy: Array, slender: Array, code: Code, along_z: bool) -> Webs:
    """EN 1993-1-1 (6.18) and (6.22), and EN 1993-1-5 5.2 without stiffeners or help from the flanges."""
    epsilon = np.sqrt(235 / fy)
    ratio, area = _panels(s, along_z)
    buckles = ratio >= 70 * epsilon if code.cte_formulas else ratio > 72 * epsilon / code.eta
    slenderness = ratio / (86.4 * epsilon)
    shell = (s.shape == Shape.CHS) & slender
    chi = np.where(shell, shear_buckling(s.h, s.tw, fy)["chi"], _web_factor(slenderness, code))
    area = np.where(shell, s.A / 2, area)
    return Webs(
        (s.Avz if along_z else s.Avy) * fy / np.sqrt(3) / code.gamma_M0,
        buckles | shell,
        area,
        ratio,
        slenderness,
        chi,
        np.where(buckles | shell, chi * area * fy / np.sqrt(3) / code.gamma_M1, np.inf),
        *_shares(s, along_z, code),
    )


def flange_induced(s: Sections, fy: Array) -> Array:
    """The k at which an I just meets EN 1993-1-5 (8.1), against flange-induced buckling."""
    hw = s.h - 2 * s.tf
    return np.where(s.shape == Shape.I, hw / s.tw * fy / E / np.sqrt(hw * s.tw / (s.b * s.tf)), 0.0)

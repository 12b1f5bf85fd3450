"""Sections in their steel: all that the rules can know before they see a force."""

from dataclasses import dataclass

import numpy as np

from sizer.arrays import Array, Columns
from sizer.rules.classes import Slenderness, slenderness_of
from sizer.rules.codes import Code
from sizer.rules.curves import flexural_curves, lateral_torsional_curves
from sizer.rules.effective import Effective, effective_of
from sizer.rules.principal import Principal, principal_of
from sizer.rules.shear import Webs, flange_induced, webs_of
from sizer.rules.steel import grade_of, strengths
from sizer.sections.table import Sections
from sizer.units import DENSITY, E


@dataclass(frozen=True)
class Stock(Columns):
    sections: Sections
    steel: Array  # of str objects
    fy: Array
    fu: Array
    E: Array
    mass: Array  # kg/mm
    kind: Array  # sections of one kind follow the same branches of the rules
    principal: Principal
    slender: Slenderness
    effective: Effective
    webs_y: Webs
    webs_z: Webs
    flange_induced: Array
    alpha_y: Array
    alpha_z: Array
    alpha_LT: Array

    def __len__(self) -> int:
        return len(self.mass)


@np.errstate(all="ignore")
def stock_of(s: Sections, steel: str, code: Code, modulus: float = E, density: float = DENSITY) -> Stock:
    fy, fu = strengths(steel, s.t_max, code.fy_table, s.finish)
    principal = principal_of(s)
    slender = slenderness_of(s, principal, fy)
    class_4 = slender.in_compression == 4
    return Stock(
        s,
        np.full(len(s), steel, dtype=object),
        fy,
        fu,
        np.full(len(s), modulus),
        s.A * density,
        8 * s.shape.astype(int) + 4 * s.closed + 2 * s.symmetric_y + s.symmetric_z,
        principal,
        slender,
        effective_of(s, principal, fy, class_4),
        webs_of(s, fy, class_4, code, along_z=False),
        webs_of(s, fy, class_4, code, along_z=True),
        flange_induced(s, fy),
        *flexural_curves(s, grade_of(steel) >= code.better_curves_from),
        lateral_torsional_curves(s, code.ltb),
    )

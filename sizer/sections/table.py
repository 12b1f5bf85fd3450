"""Sections as arrays, in mm.

Coordinates are from the centroid, with y across and z up. A tee or a pair of angles has its flange on top.
A channel has its toes towards +y. A single angle stands as an L, long leg up, short leg towards +y.
"""

from dataclasses import dataclass
from enum import IntEnum

from sizer.arrays import Array, Columns


class Shape(IntEnum):
    I = 0  # doubly symmetric, rolled or welded
    CHANNEL = 1
    TEE = 2
    ANGLE = 3
    DOUBLE_ANGLE = 4
    RHS = 5  # square too
    CHS = 6
    BOX = 7  # two channels welded toe to toe
    BUILT_UP = 8
    BAR = 9  # an area and nothing else


class Finish(IntEnum):
    ROLLED = 0
    WELDED = 1
    HOT = 2
    COLD = 3


@dataclass(frozen=True)
class Plates(Columns):
    """Every flat part that can buckle locally, as (plate, section). Padding has t = 0.

    The two ends bound the width c of EN 1993-1-1 table 5.2, on the mid-plane: between fillets or weld toes;
    h - 3t for a tube's wall; the whole leg for an angle. An outstand is held at end 1 and free at end 2.
    """

    y1: Array
    z1: Array
    y2: Array
    z2: Array
    t: Array
    outstand: Array


@dataclass(frozen=True)
class Sections(Columns):
    name: Array  # of str objects
    family: Array
    shape: Array
    finish: Array
    closed: Array
    symmetric_y: Array  # the y axis is an axis of symmetry, as in a channel
    symmetric_z: Array  # as in a tee

    h: Array  # overall depth and width
    b: Array
    tw: Array  # both are t in a tube or an angle
    tf: Array
    r: Array  # root radius, a tube's outer corner radius, or a weld's leg
    slope: Array  # of a flange's inner face
    gap: Array  # between two angles
    t_min: Array
    t_max: Array  # sets the yield strength
    free_web: Array  # flat web left to weld to; infinite unless the section is a tee
    perimeter: Array  # to paint

    A: Array
    Iy: Array
    Iz: Array
    Iyz: Array  # the integral of y z dA; exactly 0 with an axis of symmetry
    alpha: Array  # radians from y towards z to the major principal axis u; 0 where Iyz is 0
    Iu: Array  # where Iyz is 0, Iu is Iy and Iv is Iz, even if Iz is the larger
    Iv: Array
    Wel_y: Array  # to the farther fibre
    Wel_z: Array
    Wpl_y: Array
    Wpl_z: Array
    It: Array
    Iw: Array
    Wt: Array  # St Venant torque over the largest shear stress
    Ww: Array  # bimoment over the largest normal stress; 0 if closed, or if all the walls meet at one point
    Wpl_w: Array  # the same at full yield; a built-up section is kept elastic
    Wtw: Array  # warping torque over the largest shear stress; 0 likewise
    Avy: Array  # EN 1993-1-1 6.2.6(3), with eta = 1
    Avz: Array
    y0: Array  # shear centre
    z0: Array
    zj: Array  # Wagner's z0 - ∫z(y² + z²)dA / 2Iy in the principal axes: positive with the larger flange up

    top: Array  # distances from the centroid to the extreme fibres, all positive
    bottom: Array
    left: Array
    right: Array
    corner_y: Array  # (corner, section): points at which a linear stress can peak. Padding is the centroid
    corner_z: Array
    plates: Plates
    outline: (
        Array  # of tuples of rings, each ring an array of y + iz: anticlockwise, or clockwise round a hole
    )

    leg: Array  # one angle, alone or of a pair: its short leg, least radius of gyration,
    part_iv: Array
    part_Iz: Array  # second moment about its own z,
    part_ys: Array  # and its centroid from the back of the long leg and of the short one. 0 in other shapes
    part_zs: Array

    def __len__(self) -> int:
        return len(self.name)

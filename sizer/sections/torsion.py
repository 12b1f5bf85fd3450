"""Torsion constants, warping constants and shear centres, in the closed forms that section tables use.

An open section's It is that of its rectangles, less their free ends, plus alpha D⁴ for each junction, where
D is the largest circle that fits in it.
"""

from dataclasses import replace

import numpy as np

from sizer.arrays import Array
from sizer.sections.dimensions import Dimensions

FREE_END = 0.105  # each free end of a plate loses this times t⁴


def _tee_circle(d: Dimensions) -> Array:
    return ((d.tf + d.r) ** 2 + d.tw * (d.r + d.tw / 4)) / (2 * d.r + d.tf)


def _continental_junction(d: Dimensions) -> Array:
    return d.tw / d.tf * (0.145 + 0.1 * d.r / d.tf) * _tee_circle(d) ** 4


def _british_junction(d: Dimensions) -> Array:
    web, root = d.tw / d.tf, d.r / d.tf
    alpha = -0.042 + 0.2204 * web + 0.1355 * root - 0.0865 * root * web - 0.0725 * web**2
    return np.maximum(alpha, 0) * _tee_circle(d) ** 4


def _tee_junction(d: Dimensions) -> Array:
    """Each published fit runs high at one end of the range of proportions, so the lower is the closer."""
    d = _within_fits(d)
    return np.minimum(_continental_junction(d), _british_junction(d))


def _within_fits(d: Dimensions) -> Dimensions:
    """Leaves out the steel of a junction beyond the proportions that the fits were made for."""
    return replace(d, tw=np.minimum(d.tw, d.tf), r=np.minimum(d.r, 2 * d.tf))


def _corner_circle(d: Dimensions) -> Array:
    return 2 * (3 * d.r + d.tw + d.tf - np.sqrt(2 * (2 * d.r + d.tw) * (2 * d.r + d.tf)))


def _three_plates(d: Dimensions) -> Array:
    return (2 * d.b * d.tf**3 + (d.h - 2 * d.tf) * d.tw**3) / 3


def _less_free_ends(d: Dimensions) -> Array:
    return _three_plates(d) - 4 * FREE_END * d.tf**4


def _flange_warping(d: Dimensions) -> Array:
    """Iw of an I. A sloping flange counts with its thickness at b/8 from the tip."""
    return d.flange_at(d.b / 8) * d.b**3 * (d.h - d.tf) ** 2 / 24


def continental_i(d: Dimensions) -> tuple[Array, Array]:
    """It and Iw as the tables of IPE and HE sections give them."""
    return _less_free_ends(d) + 2 * _continental_junction(d), _flange_warping(d)


def british_i(d: Dimensions) -> tuple[Array, Array]:
    """It and Iw as the tables of UB and UC sections give them: Iw = Iz (h - tf)² / 4."""
    fillet_area, arm = (4 - np.pi) * d.r**2, d.tw / 2 + 0.2234 * d.r
    Iz = (2 * d.tf * d.b**3 + (d.h - 2 * d.tf) * d.tw**3) / 12 + 0.03 * d.r**4 + fillet_area * arm**2
    return _less_free_ends(d) + 2 * _british_junction(d), Iz * (d.h - d.tf) ** 2 / 4


def any_rolled_i(d: Dimensions) -> tuple[Array, Array]:
    """It and Iw where no table sets the convention."""
    return _less_free_ends(d) + 2 * _tee_junction(d), _flange_warping(d)


def tapered_i(d: Dimensions) -> tuple[Array, Array]:
    """It and Iw of IPN sections. The factors are fitted to their table."""
    return np.where(d.h > 500, 1.155, 1.22) * _three_plates(d), _flange_warping(d)


def welded_i(d: Dimensions) -> tuple[Array, Array]:
    """It is the usual sum of b t³/3, capped where thick flanges would make that more than 5 % too high."""
    return np.minimum(_three_plates(d), 1.05 * _less_free_ends(d)), _flange_warping(d)


def channel(d: Dimensions) -> Array:
    corner = _within_fits(d)
    web, root = corner.tw / d.tf, corner.r / d.tf
    alpha = -0.0908 + 0.2621 * web + 0.1231 * root - 0.0752 * root * web - 0.0945 * web**2
    return _less_free_ends(d) + 2 * np.maximum(alpha, 0) * _corner_circle(corner) ** 4


def channel_warping(d: Dimensions, A: Array, Iy: Array, Iz: Array, ys: Array) -> tuple[Array, Array]:
    """Iw, and the shear centre's distance behind the middle of the web. ys is from the web's back."""
    H, B, c = d.h - d.tf, d.b - d.tw / 2, ys - d.tw / 2
    if d.slope.any():
        k = A * H**2 / (4 * Iy)
        return 0.95 * H**2 / 4 * (Iz - A * c**2 * (k - 1)), c * k  # 0.95 centres it on the UPN table
    flange, web = B * d.tf, H * d.tw
    Iw = flange * B**2 * H**2 / 12 * (3 * flange + 2 * web) / (6 * flange + web)
    return Iw, 3 * B * flange / (6 * flange + web)


def i_warping_moduli(d: Dimensions, Iw: Array) -> dict[str, Array]:
    """Each flange bends sideways as a rectangle."""
    H = d.h - d.tf
    Ww = Iw / (d.b * H / 4)
    return {"Ww": Ww, "Wpl_w": 1.5 * Ww, "Wtw": d.b * d.tf * H / 1.5}


def channel_warping_moduli(d: Dimensions, Iw: Array, behind: Array) -> dict[str, Array]:
    """The sectorial coordinate peaks at the toes. Its moment peaks in a flange, at a corner or mid-web."""
    H, B = d.h - d.tf, d.b - d.tw / 2
    at_toe = np.maximum(B - behind, behind) * H / 2
    at_corner = (B - 2 * behind) * B * H * d.tf / 4
    in_web = np.maximum(np.abs(at_corner), np.abs(at_corner - behind * H**2 * d.tw / 8))
    # At full yield the stress changes sign this far along a flange, so that it has no moment about y.
    turn = np.maximum(0.5 - H * d.tw / (8 * B * d.tf), 0)
    plastic = B * H / 2 * (B * d.flange_at(B / 4) * (turn**2 + (1 - turn) ** 2) + H * d.tw * turn / 2)
    return {"Ww": Iw / at_toe, "Wpl_w": plastic, "Wtw": Iw / np.maximum(at_toe**2 / H, in_web / d.tw)}


def tee(d: Dimensions) -> tuple[Array, Array]:
    """It and Iw. A tee warps only across the thickness of its plates, most of all near their tips."""
    plates = (d.b * d.tf**3 + (d.h - d.tf) * d.tw**3) / 3 - FREE_END * (2 * d.tf**4 + d.tw**4)
    tf, tw = d.flange_at(d.b / 8), d.tw - d.slope * d.h / 2
    return plates + _tee_junction(d), (d.b * tf) ** 3 / 144 + ((d.h - d.tf / 2) * tw) ** 3 / 36


def angle(d: Dimensions) -> tuple[Array, Array]:
    t, corner = d.tw, replace(d, r=np.minimum(d.r, 2.5 * d.tw))
    junction = (0.0768 + 0.0479 * corner.r / t) * _corner_circle(corner) ** 4
    It = (d.h + d.b - t) * t**3 / 3 - 2 * FREE_END * t**4 + junction
    return It, t**3 / 36 * ((d.h - t / 2) ** 3 + (d.b - t / 2) ** 3)


def rectangular_tube(d: Dimensions) -> tuple[Array, Array]:
    """It and Wt, as the tables of hollow sections give them."""
    t, radius = d.tw, (d.r + d.ri) / 2
    path = 2 * (d.h + d.b - 2 * t) - 2 * radius * (4 - np.pi)
    enclosed = (d.h - t) * (d.b - t) - radius**2 * (4 - np.pi)
    K = 2 * enclosed * t / path
    It = path * t**3 / 3 + 2 * K * enclosed
    return It, It / (t + K / t)


def box_warping(H: Array, B: Array, tw: Array, tf: Array) -> Array:
    """Iw of a thin-walled rectangle that measures H by B between the middles of its walls."""
    return (B * H) ** 2 / 24 * (B * tf + H * tw) * ((H * tf - B * tw) / (H * tf + B * tw)) ** 2


def boxed_channels(d: Dimensions) -> tuple[Array, Array]:
    """It and Wt by Bredt, for two channels welded over the thickness of their toes."""
    H, B = d.h - d.tf, 2 * d.b - d.tw
    toe, middle, root = (d.flange_at(B * part) for part in (0, 0.25, 0.5))
    flange_path = B / 6 * (1 / toe + 4 / middle + 1 / root)
    return 2 * (H * B) ** 2 / (flange_path + H / d.tw), 2 * H * B * np.minimum(d.tw, toe)

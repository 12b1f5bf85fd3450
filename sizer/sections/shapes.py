"""Each shape from its dimensions: outline, flat parts, torsion constants and shear areas.

Shear areas follow EN 1993-1-1 6.2.6(3). Where it gives none, they are the plates along the force.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from sizer.arrays import Array
from sizer.sections import polygons, torsion
from sizer.sections.dimensions import Dimensions
from sizer.sections.polygons import Corner, flipped, mirrored, points, rounded
from sizer.sections.properties import Geometry, Plate, tabulate
from sizer.sections.table import Finish, Sections, Shape

Convention = Callable[[Dimensions], tuple[Array, Array]]


def _sizes(d: Dimensions) -> dict[str, Any]:
    return {"h": d.h, "b": d.b, "tw": d.tw, "tf": d.tf, "r": d.r, "slope": d.slope}


def _rectangle(left: Array | float, right: Array, h: Array) -> Array:
    return points([(right, -h / 2), (right, h / 2), (left, h / 2), (left, -h / 2)])


def _area(ring: Array) -> Array:
    return polygons.area(polygons.edges_of([ring]))


def _flanged_side(d: Dimensions, web: Array, tip: Array) -> Array:
    """The boundary from the bottom flange's tip, along the face of the web, to the top flange's tip."""
    root, toe = d.h / 2 - d.flange_at(tip - web), d.h / 2 - d.flange_at(0)
    upper: list[Corner] = [(web, root, d.r), (tip, toe, d.r2), (tip, d.h / 2, 0)]
    return rounded([(y, -z, radius) for y, z, radius in upper[::-1]] + upper)


def _web(d: Dimensions, y: Array | float) -> Plate:
    reach = d.h / 2 - d.tf - d.r
    return Plate(y - 1j * reach, y + 1j * reach, d.tw, False)


def _flanges(d: Dimensions, root: Array, tip: Array, outstand: bool = True) -> list[Plate]:
    return [Plate(root + z, tip + z, d.tf, outstand) for z in (0.5j * (d.h - d.tf), -0.5j * (d.h - d.tf))]


def _with_images(plates: Sequence[Plate]) -> list[Plate]:
    """These plates and their images in the z axis."""
    return [*plates, *(plate._replace(start=-plate.start.conj(), end=-plate.end.conj()) for plate in plates)]


def i_sections(d: Dimensions, family: str, convention: Convention = torsion.continental_i) -> Sections:
    """Rolled, unless the convention is that of a welded I, whose welds shorten its plates and add no area."""
    welded = convention is torsion.welded_i
    side = _flanged_side(replace(d, r=0 * d.r) if welded else d, d.tw / 2, d.b / 2)
    ring = np.concatenate([side, -side])
    plates = [_web(d, 0), *_with_images(_flanges(d, d.tw / 2 + d.r, d.b / 2))]
    geometry = Geometry([ring], _rectangle(-d.b / 2, d.b / 2, d.h), plates, True, True)
    It, Iw = convention(d)
    web, flanges = (d.h - 2 * d.tf) * d.tw, 2 * d.b * d.tf
    Avz = web if welded else np.maximum(web, _area(ring) - flanges + (d.tw + 2 * d.r) * d.tf)
    finish = Finish.WELDED if welded else Finish.ROLLED
    given = {"It": It, "Iw": Iw, "Avy": flanges, "Avz": Avz} | torsion.i_warping_moduli(d, Iw)
    return tabulate(d.name, family, Shape.I, finish, geometry, **_sizes(d), **given)


def _channel_ring(d: Dimensions) -> Array:
    """With the back of the web on y = 0."""
    return np.concatenate([_flanged_side(d, d.tw, d.b), points([(0, d.h / 2), (0, -d.h / 2)])])


def _channel_shear_area(d: Dimensions, area: Array) -> Array:
    return area - 2 * d.b * d.tf + (d.tw + d.r) * d.tf


def channels(d: Dimensions, family: str) -> Sections:
    ring = _channel_ring(d)
    edges = polygons.edges_of([ring])
    area, centroid = polygons.area_and_centroid(edges)
    Iy, Iz, _ = polygons.second_moments(edges.moved(centroid))
    Iw, behind = torsion.channel_warping(d, area, Iy, Iz, centroid.real)
    plates = [_web(d, d.tw / 2), *_flanges(d, d.tw + d.r, d.b)]
    geometry = Geometry([ring], _rectangle(0, d.b, d.h), plates, True, False, d.tw / 2 - behind)
    given = {"It": torsion.channel(d), "Iw": Iw, "Avy": 2 * d.b * d.tf, "Avz": _channel_shear_area(d, area)}
    given |= torsion.channel_warping_moduli(d, Iw, behind)
    return tabulate(d.name, family, Shape.CHANNEL, Finish.ROLLED, geometry, **_sizes(d), **given)


def boxes(d: Dimensions, family: str) -> Sections:
    """Two of each channel, welded toe to toe."""
    left = _channel_ring(d) - d.b
    clear = d.b - d.tw - d.r
    plates = [*_with_images([_web(d, d.b - d.tw / 2)]), *_flanges(d, -clear, clear, outstand=False)]
    geometry = Geometry([left, mirrored(left)], _rectangle(-d.b, d.b, d.h), plates, True, True)
    It, Wt = torsion.boxed_channels(d)
    given = _sizes(d) | {
        "b": 2 * d.b,
        "closed": True,
        "perimeter": 2 * d.h + 4 * d.b,
        "It": It,
        "Wt": Wt,
        "Iw": torsion.box_warping(d.h - d.tf, 2 * d.b - d.tw, d.tw, d.tf),
        "Avy": 4 * d.b * d.flange_at(0),  # the shear peaks at the welded toes
        "Avz": 2 * _channel_shear_area(d, _area(left)),
    }
    return tabulate(d.name, family, Shape.BOX, Finish.WELDED, geometry, **given)


def _tee_corners(h: Array, b: Array, toe: Array, tip: Array) -> Array:
    """With the top on z = 0. `toe` is the flange's thickness at its edge and `tip` the web's."""
    half = points([(tip / 2, -h), (b / 2, -toe), (b / 2, 0)])
    return np.concatenate([half, mirrored(half)])


def tees(d: Dimensions, family: str) -> Sections:
    """The faces of the web slope like the flange's, with tw at mid-depth."""
    tip, toe = d.tw - d.slope * d.h, d.flange_at(0)
    root_y = (tip / 2 + d.slope * (d.h - d.flange_at(d.b / 2))) / (1 - d.slope**2)
    root = d.flange_at(d.b / 2 - root_y)
    half: list[Corner] = [(tip / 2, -d.h, d.r3), (root_y, -root, d.r), (d.b / 2, -toe, d.r2), (d.b / 2, 0, 0)]
    ring = rounded(half + [(-y, z, radius) for y, z, radius in half[::-1]])
    middle = -0.5j * d.tf
    plates = [
        Plate(-1j * (d.tf + d.r), -1j * d.h, d.tw, True),
        *_with_images([Plate(d.tw / 2 + d.r + middle, d.b / 2 + middle, d.tf, True)]),
    ]
    geometry = Geometry([ring], _tee_corners(d.h, d.b, toe, tip), plates, False, True, middle)
    It, Iw = torsion.tee(d)
    given = {
        "It": It,
        "Iw": Iw,
        "free_web": d.h - root - d.r - d.r3,
        "Avy": d.b * d.tf,
        "Avz": _area(ring) - d.b * d.tf + (d.tw + 2 * d.r) * d.tf / 2,
    }
    return tabulate(d.name, family, Shape.TEE, Finish.ROLLED, geometry, **_sizes(d), **given)


def half_tees(d: Dimensions, family: str) -> Sections:
    """I sections split at mid-depth."""
    return tees(replace(d, h=d.h / 2), family)


def _angle_geometry(d: Dimensions) -> Geometry:
    """With the heel at the origin."""
    t = d.tw
    ring = rounded([(0, 0, 0), (d.b, 0, 0), (d.b, t, d.r2), (t, t, d.r), (t, d.h, d.r2), (0, d.h, 0)])
    ring = np.maximum(ring.real, 0) + 1j * np.maximum(ring.imag, 0)  # a toe radius above t is cut off
    corners = points([(0, 0), (d.b, 0), (d.b, t), (t, d.h), (0, d.h)])
    legs = [Plate(t / 2 + 0j, t / 2 + 1j * d.h, t, True), Plate(0.5j * t, d.b + 0.5j * t, t, True)]
    return Geometry([ring], corners, legs, False, False, t / 2 * (1 + 1j))


def angles(d: Dimensions, family: str) -> Sections:
    It, Iw = torsion.angle(d)
    given = {"It": It, "Iw": Iw, "Avy": d.b * d.tw, "Avz": d.h * d.tw, "leg": d.b}
    one = tabulate(d.name, family, Shape.ANGLE, Finish.ROLLED, _angle_geometry(d), **_sizes(d), **given)
    return replace(one, part_iv=np.sqrt(one.Iv / one.A), part_Iz=one.Iz, part_ys=one.left, part_zs=one.bottom)


def double_angles(d: Dimensions, family: str, gap: float) -> Sections:
    """Long legs back to back. Packs do not close a cell, so each angle twists and warps on its own."""
    one, single = angles(d, family), _angle_geometry(d)
    right = flipped(single.rings[0]) + gap / 2
    legs = [Plate(leg.start.conj() + gap / 2, leg.end.conj() + gap / 2, leg.t, True) for leg in single.plates]
    width = 2 * d.b + gap
    corners = _tee_corners(d.h, width, d.tw, 2 * d.tw + gap)
    geometry = Geometry([right, mirrored(right)], corners, _with_images(legs), False, True, -0.5j * d.tw)
    given = (
        _sizes(d)
        | {"b": width, "gap": gap, "perimeter": 2 * (one.perimeter - (gap == 0) * d.h)}
        | {key: 2 * getattr(one, key) for key in ("It", "Iw", "Avy", "Avz")}
        | {key: getattr(one, key) for key in ("leg", "part_iv", "part_Iz", "part_ys", "part_zs")}
    )
    return tabulate(d.name, family, Shape.DOUBLE_ANGLE, Finish.ROLLED, geometry, **given)


def _rounded_rectangle(b: Array, h: Array, radius: Array) -> Array:
    return rounded([(corner.real, corner.imag, radius) for corner in _rectangle(-b / 2, b / 2, h)])


def rectangular_tubes(d: Dimensions, family: str, finish: Finish) -> Sections:
    t = d.tw
    rings = [_rounded_rectangle(d.b, d.h, d.r), _rounded_rectangle(d.b - 2 * t, d.h - 2 * t, d.ri)[::-1]]
    flat_h, flat_b = d.h - 3 * t, d.b - 3 * t
    web = Plate((d.b - t - 1j * flat_h) / 2, (d.b - t + 1j * flat_h) / 2, t, False)
    plates = [*_with_images([web]), *_flanges(d, -flat_b / 2, flat_b / 2, outstand=False)]
    geometry = Geometry(rings, _rectangle(-d.b / 2, d.b / 2, d.h), plates, True, True)
    area = _area(rings[0]) + _area(rings[1])
    It, Wt = torsion.rectangular_tube(d)
    given = {
        "closed": True,
        "perimeter": 2 * (d.h + d.b) - 2 * (4 - np.pi) * d.r,
        "It": It,
        "Wt": Wt,
        "Iw": torsion.box_warping(d.h - t, d.b - t, t, t),
        "Avy": area * d.b / (d.b + d.h),
        "Avz": area * d.h / (d.b + d.h),
    }
    return tabulate(d.name, family, Shape.RHS, finish, geometry, **_sizes(d), **given)


def circular_tubes(d: Dimensions, family: str, finish: Finish) -> Sections:
    """In closed form. The corners are those of the octagon round the tube."""
    D, bore = d.h, d.h - 2 * d.tw
    circle = np.exp(2j * np.pi * np.arange(48) / 48)[:, None] / 2
    octagon = circle[3::6] * D / np.cos(np.pi / 8)
    geometry = Geometry([circle * D, circle[::-1] * bore], octagon, [], True, True)
    A, I = np.pi / 4 * (D**2 - bore**2), np.pi / 64 * (D**4 - bore**4)
    given = (
        {"closed": True, "perimeter": np.pi * D, "r": D / 2, "A": A, "It": 2 * I, "Wt": 4 * I / D, "Iw": 0.0}
        | dict.fromkeys(("Iy", "Iz", "Iu", "Iv"), I)
        | dict.fromkeys(("Wel_y", "Wel_z"), 2 * I / D)
        | dict.fromkeys(("Wpl_y", "Wpl_z"), (D**3 - bore**3) / 6)
        | dict.fromkeys(("Avy", "Avz"), 2 * A / np.pi)
        | dict.fromkeys(("top", "bottom", "left", "right"), D / 2)
    )
    return tabulate(d.name, family, Shape.CHS, finish, geometry, **_sizes(d) | given)

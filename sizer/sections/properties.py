"""From an outline to a table of sections: every property that is an integral over the area."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from sizer.arrays import Array
from sizer.sections import polygons
from sizer.sections.table import Finish, Plates, Sections, Shape

ZERO_BY_DEFAULT = (
    "r",
    "slope",
    "gap",
    "leg",
    "part_iv",
    "part_Iz",
    "part_ys",
    "part_zs",
    "Ww",
    "Wpl_w",
    "Wtw",
)


class Plate(NamedTuple):
    """A flat part between two points y + iz. An outstand is held at `start`."""

    start: Array
    end: Array
    t: Array
    outstand: bool


class Geometry(NamedTuple):
    """Sections of one shape, drawn about any origin. Points are y + iz."""

    rings: Sequence[Array]
    corners: Array  # (corner, section); their hull holds the whole section
    plates: Sequence[Plate]
    symmetric_y: bool
    symmetric_z: bool
    shear_centre: Array | None = None  # the centroid, if not given


def tabulate(
    names: Array, family: str, shape: Shape, finish: Finish, geometry: Geometry, **given: Any
) -> Sections:
    """The table of these sections. `given` holds what the outline does not tell, or overrules it."""
    edges = polygons.edges_of(geometry.rings)
    area, centroid = polygons.area_and_centroid(edges)
    edges = edges.moved(centroid)
    corners = geometry.corners - centroid
    columns: dict[str, Any] = (
        dict.fromkeys(ZERO_BY_DEFAULT, 0.0)
        | {"family": np.array(family, object), "shape": int(shape), "finish": int(finish), "closed": False}
        | {"symmetric_y": geometry.symmetric_y, "symmetric_z": geometry.symmetric_z}
        | {"A": area, "free_web": np.inf, "perimeter": polygons.length(edges)}
        | {"t_min": np.minimum(given["tw"], given["tf"]), "t_max": np.maximum(given["tw"], given["tf"])}
        | _inertias(edges, geometry, centroid)
        | given
    )
    top, bottom = corners.imag.max(axis=0), -corners.imag.min(axis=0)
    right, left = corners.real.max(axis=0), -corners.real.min(axis=0)
    columns = {
        "top": top,
        "bottom": bottom,
        "left": left,
        "right": right,
        "Wel_y": columns["Iy"] / np.maximum(top, bottom),
        "Wel_z": columns["Iz"] / np.maximum(left, right),
        "Wpl_y": polygons.plastic_modulus(edges, area, geometry.symmetric_y),
        "Wpl_z": polygons.plastic_modulus(edges.moved(turn=1j), area, geometry.symmetric_z),
        "Wt": columns["It"] / columns["t_max"],
    } | columns
    return Sections(
        name=names,
        corner_y=corners.real.copy(),
        corner_z=corners.imag.copy(),
        plates=_plates(geometry.plates, centroid),
        outline=np.fromiter(zip(*((ring - centroid).T for ring in geometry.rings), strict=True), object),
        **{key: np.full(len(names), value) for key, value in columns.items()},
    )


def _inertias(edges: polygons.Edges, geometry: Geometry, centroid: Array) -> dict[str, Array]:
    """Second moments, principal axes, shear centre and Wagner's constant, with symmetry held exactly."""
    Iy, Iz, Iyz = polygons.second_moments(edges)
    symmetric = geometry.symmetric_y or geometry.symmetric_z
    Iyz = np.where(symmetric | (np.abs(Iyz) < 1e-9 * (Iy + Iz)), 0.0, Iyz)
    Iz = np.where(np.abs(Iy - Iz) < 1e-9 * Iy, Iy, Iz)
    alpha = np.where(Iyz == 0, 0.0, np.arctan2(-2 * Iyz, Iy - Iz) / 2)
    mean, spread = (Iy + Iz) / 2, np.hypot((Iy - Iz) / 2, Iyz)
    Iu, Iv = np.where(Iyz == 0, Iy, mean + spread), np.where(Iyz == 0, Iz, mean - spread)

    zero = np.zeros_like(Iy)
    centre = zero if geometry.shear_centre is None else geometry.shear_centre - centroid
    y0 = zero if geometry.symmetric_z else centre.real
    z0 = zero if geometry.symmetric_y else centre.imag
    zj = zero
    if not geometry.symmetric_y:
        turn = np.exp(-1j * alpha)
        zj = ((y0 + 1j * z0) * turn).imag - polygons.wagner_integral(edges.moved(turn=turn)) / (2 * Iu)
        zj = np.where(np.abs(zj) < 1e-6, 0.0, zj)
    return {"Iy": Iy, "Iz": Iz, "Iyz": Iyz, "alpha": alpha, "Iu": Iu, "Iv": Iv, "y0": y0, "z0": z0, "zj": zj}


def _plates(plates: Sequence[Plate], centroid: Array) -> Plates:
    """A section without plates gets one of padding, so that a reduction over them always has an item."""
    plates = plates or [Plate(centroid, centroid, np.zeros(len(centroid)), False)]
    start = np.array([plate.start - centroid for plate in plates])
    end = np.array([plate.end - centroid for plate in plates])
    return Plates(
        y1=start.real.copy(),
        z1=start.imag.copy(),
        y2=end.real.copy(),
        z2=end.imag.copy(),
        t=np.array([plate.t for plate in plates]),
        outstand=np.array([np.full(len(centroid), plate.outstand) for plate in plates]),
    )

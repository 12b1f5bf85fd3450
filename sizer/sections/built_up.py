"""A section of catalogue parts that are welded together along their whole length."""

from cmath import rect
from collections.abc import Sequence
from dataclasses import replace
from math import isfinite, radians, sin
from typing import NamedTuple

import numpy as np

from sizer.arrays import Array
from sizer.errors import InputError
from sizer.sections import contacts, polygons, thin_walled
from sizer.sections.contacts import Foot, Part, Weld
from sizer.sections.properties import Geometry, Plate, tabulate
from sizer.sections.table import Finish, Sections, Shape
from sizer.sections.walls import walls_of

MOST_PARTS = 24
FARTHEST = 1e5  # mm from the origin
NOT_A_PART = {
    Shape.CHS: "local buckling of a round wall is not covered in a built-up section",
    Shape.DOUBLE_ANGLE: "give each angle as a part of its own",
    Shape.BOX: "give each channel as a part of its own",
    Shape.BUILT_UP: "give its own parts instead",
    Shape.BAR: "it has no outline",
}
WARPING_MARGIN = 0.9  # thin-walled theory overstates the Iw of rolled shapes by up to a tenth
CELL = 10.0  # Bredt's It over the open It. Lapped faces alone give up to 8, a box of the smallest channels 30
TORSIONALLY_STIFF = 0.2  # It over the least second moment, below which a cell does not close the section
SYMMETRY = 0.05  # mm
IN_LINE, ACROSS = sin(radians(15)), sin(radians(60))


class Placing(NamedTuple):
    section: Sections
    centroid: complex
    turn: complex

    def __call__(self, points: Array) -> Array:
        return self.centroid + self.turn * points


def built_up(
    name: str, parts: Sequence[tuple[Sections, float, float, float]], closed: bool = False
) -> Sections:
    """Each part is a section, its centroid's y and z in mm, and its rotation from y towards z in degrees."""
    if not 2 <= len(parts) <= MOST_PARTS:
        raise InputError(f"a built-up section has from 2 to {MOST_PARTS} parts, not {len(parts)}")
    placings = [_placing(number, *part) for number, part in enumerate(parts, start=1)]
    placed = [_part(number, placing) for number, placing in enumerate(placings, start=1)]
    welds = contacts.welds_of(placed)
    thin = thin_walled.constants(thin_walled.network_of(placed, welds))
    It_open = sum(
        _open_torsion(placing.section, part) for placing, part in zip(placings, placed, strict=True)
    )
    if closed and thin.It_cells < CELL * It_open:
        raise InputError("closed = true, but the parts close no cell, or too small a one; leave closed out")

    geometry = _geometry(placings, placed, welds, thin.shear_centre)
    sections = Sections.join([placing.section for placing in placings])
    It = It_open + thin.It_cells
    given = {
        "h": np.ptp(geometry.corners.imag),
        "b": np.ptp(geometry.corners.real),
        "tw": sections.t_min.min(),
        "tf": sections.t_max.max(),
        "perimeter": contacts.outer_perimeter(placed),
        "It": It,
        "Wt": It / thin.stress_per_twist,
        "Iw": WARPING_MARGIN * thin.Iw,
        **dict.fromkeys(("Ww", "Wpl_w"), WARPING_MARGIN * thin.Ww),
        "Wtw": thin.Wtw,
        "Avy": thin.Avy,
        "Avz": thin.Avz,
    }
    whole = tabulate(np.array([name], object), "built-up", Shape.BUILT_UP, Finish.WELDED, geometry, **given)
    return replace(whole, closed=closed & (whole.It >= TORSIONALLY_STIFF * np.minimum(whole.Iu, whole.Iv)))


def _placing(number: int, section: Sections, y: float, z: float, degrees: float) -> Placing:
    if reason := NOT_A_PART.get(Shape(section.shape[0])):
        raise InputError(f"part {number} cannot be {section.name[0]}: {reason}")
    if not (abs(y) <= FARTHEST and abs(z) <= FARTHEST and isfinite(degrees)):
        raise InputError(f"part {number} needs a finite rotation, and y and z within {FARTHEST:,.0f} mm")
    quarters, rest = divmod(degrees % 360, 90)
    return Placing(section, complex(y, z), 1j ** int(quarters) * rect(1, radians(rest)))


def _part(number: int, place: Placing) -> Part:
    walls = [
        wall._replace(
            start=place.centroid + place.turn * wall.start, end=place.centroid + place.turn * wall.end
        )
        for wall in walls_of(place.section)
    ]
    rings = [place(ring) for ring in place.section.outline[0]]
    return Part(f"part {number} ({place.section.name[0]})", rings, walls)


def _open_torsion(section: Sections, part: Part) -> float:
    """A tube's own cell is counted with the others, so here it is only its walls."""
    if section.closed[0]:
        return sum(wall.width * wall.thickness(0.5) ** 3 / 3 for wall in part.walls)
    return float(section.It[0])


def _geometry(placings: list[Placing], parts: list[Part], welds: list[Weld], centre: complex) -> Geometry:
    from scipy.spatial import ConvexHull

    rings = [ring[:, None] for part in parts for ring in part.rings]
    corners = np.concatenate(
        [place(place.section.corner_y + 1j * place.section.corner_z) for place in placings]
    )
    hull = ConvexHull(np.hstack([corners.real, corners.imag]).round(6)).vertices
    outline = np.concatenate(rings) - polygons.area_and_centroid(polygons.edges_of(rings))[1]
    symmetric_y, symmetric_z = (
        bool(np.abs(outline - image.T).min(axis=1).max() < SYMMETRY)
        for image in (outline.conj(), -outline.conj())
    )
    plates = _welded_plates([_plates(place) for place in placings], welds)
    return Geometry(rings, corners[hull], plates, symmetric_y, symmetric_z, np.array([centre]))


def _plates(place: Placing) -> list[Plate]:
    p = place.section.plates
    rows = zip(place(p.y1 + 1j * p.z1), place(p.y2 + 1j * p.z2), p.t, p.outstand[:, 0].tolist(), strict=True)
    return [plate for plate in map(Plate._make, rows) if plate.t[0] > 0]


def _welded_plates(plates: list[list[Plate]], welds: list[Weld]) -> list[Plate]:
    """Outstands welded tip to tip in line become one internal plate. One whose tip is welded across a wall
    at least half as wide as itself becomes internal. Any other stays an outstand, which is on the safe side.
    """
    for weld in sorted(welds, key=_sine):
        tips = [_outstand_ending_at(foot, plates[foot.part]) for foot in weld]
        if _sine(weld) >= ACROSS:
            for foot, other, tip in zip(weld, weld[::-1], tips, strict=True):
                if tip is not None:
                    plate = plates[foot.part][tip]
                    held = other.wall.width >= abs(plate.end - plate.start)[0] / 2
                    plates[foot.part][tip] = plate._replace(outstand=not held)
        elif _sine(weld) <= IN_LINE and tips[0] is not None and tips[1] is not None:
            ours, theirs = plates[weld[0].part], plates[weld[1].part]
            a, b = ours[tips[0]], theirs[tips[1]]
            if ((a.end - a.start) / (b.end - b.start)).real[0] < 0:
                ours[tips[0]] = Plate(a.start, b.start, np.minimum(a.t, b.t), False)
                del theirs[tips[1]]
    return [plate for of_part in plates for plate in of_part]


def _sine(weld: Weld) -> float:
    """Of the angle between the two walls."""
    a, b = ((foot.wall.end - foot.wall.start) / foot.wall.width for foot in weld)
    return abs((a / b).imag)


def _outstand_ending_at(foot: Foot, plates: list[Plate]) -> int | None:
    at_tip = (i for i, p in enumerate(plates) if p.outstand and abs(p.end[0] - foot.point) <= p.t[0])
    return next(at_tip, None)

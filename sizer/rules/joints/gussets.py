"""Bars lapped on a tee's web or on a gusset: the lightest plate that passes, and its checks."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from sizer.arrays import Array
from sizer.notes import Note
from sizer.rules.joints import welds
from sizer.rules.joints.findings import Breach, Design, Gusset, Welds, outside
from sizer.rules.joints.laps import (
    SLOT_PLAY,
    Lap,
    is_slotted,
    lap_findings,
    lap_for,
    lap_limits,
    net_section,
    thickness_at_weld,
)
from sizer.rules.joints.outline import HEIGHT_STEP, LENGTH_STEP, Outline, Point, furthest, rounded_up, widened
from sizer.rules.joints.plates import THICKNESSES, Plate
from sizer.rules.joints.profiles import THIN_PLATE, Form
from sizer.rules.joints.ranges import THINNEST_WALL
from sizer.rules.joints.seams import Host, Seam
from sizer.rules.joints.seats import Seat, seats_round_node
from sizer.rules.joints.site import Site, highest, lowest
from sizer.rules.member import ROUND_OFF
from sizer.units import DENSITY

MARGIN = 15.0  # of plate beside a weld
LEAST_HEIGHT = 20.0  # of a gusset beyond the chord
PAST_NODE = 50.0  # where a chord ends


@dataclass(frozen=True)
class Layout:
    plate: Plate
    laps: list[Lap]
    outline: Outline
    needed: Array  # a gusset is


def lapped_joint(site: Site, host: Host | None) -> Design:
    """With no host every bar ends on the gusset."""
    seam = Seam(site, host) if host else None
    seats = seam.seats if seam else seats_round_node(site)
    plate = seam.parent if seam and host is Host.WEB else _lightest_plate(site, seats, seam)
    layout = _lay_out(site, seats, seam, plate)
    # An extension of a web is the next whole mm that the angles can straddle, and is checked as the web.
    whole = np.minimum(np.ceil(plate.t - 1e-9), np.maximum(_gap(site), plate.t))
    thickness = whole if host is Host.WEB else plate.t
    between = highest(chord.section.t for chord in site.chords) if host is Host.WEB else plate.t
    design = Design(site, breaches=[*_too_thin(site, plate), _too_thick(site, between)])
    for lap in layout.laps:
        design.findings += lap_findings(lap, plate, _rooms(lap.seat, layout), site.terms.code)
        design.welds.append(_welds(lap, layout, thickness))
        s = lap.seat.bar.section
        design.shims = design.shims + np.maximum(s.gap - thickness, 0.0) * s.h * lap.shortest * DENSITY
    throat = np.full(len(site), np.nan)
    if seam:
        design.findings += seam.findings(plate, layout.outline, layout.needed)
        design.breaches += seam.breaches(plate)
        throat = seam.throat_for(plate, layout.outline)
        s, length = site.chords[0].section, layout.outline.right - layout.outline.left
        design.shims = design.shims + np.maximum(s.gap - thickness, 0.0) * s.h * length * DENSITY
    design.gusset = Gusset(layout.needed, thickness, layout.outline, throat)
    design.plates = np.where(layout.needed, layout.outline.area * thickness * DENSITY, 0.0)
    return design


def _welds(lap: Lap, layout: Layout, thickness: Array) -> Welds:
    """A slot runs as far as the plate does."""
    seat, bar = lap.seat, lap.seat.bar
    found = Welds(bar, lap.throat, *lap.lengths, seat.setback)
    if not is_slotted(bar.section).any():
        return found
    ends = [seat.point(0.0, side * width) for side, width in zip((1, -1), seat.widths, strict=True)]
    runs = [
        np.where(layout.needed, layout.outline.room(end, (bar.cos, bar.sin)), reach) * (length > 0)
        for end, reach, length in zip(ends, seat.web_reach, lap.lengths, strict=True)
    ]
    slot = thickness + SLOT_PLAY, rounded_up(highest([*runs, lap.length]), 1.0)
    return replace(found, slot=slot, butt={"web": bar.section.form < Form.CHS})


def _plate(site: Site, t: Array) -> Plate:
    """In the steel of the chord, or of the first bar."""
    s = (site.chords or site.braces)[0].section
    return Plate(t, np.where(t <= THIN_PLATE, s.thin_plate_fy, s.thick_plate_fy), s.plate_fu, s.beta_w)


def _gap(site: Site) -> Array:
    """The narrowest of any pair of angles; infinite if there is none."""
    sections = (bar.section for bar in (*site.chords, *site.braces))
    return lowest(np.where((s.form == Form.ANGLE) & (s.sides == 2), s.gap, np.inf) for s in sections)


def _lightest_plate(site: Site, seats: list[Seat], seam: Seam | None) -> Plate:
    """One that fills the gap of a pair of angles, or else the lightest with which the joint keeps its limits."""
    gap = np.clip(_gap(site), welds.LEAST_THICKNESS, None)
    filling = np.minimum(gap, THICKNESSES[-1])
    if np.isfinite(gap).all():
        return _plate(site, filling)
    plate = _plate(site, THICKNESSES[:, None])
    layout = _lay_out(site, seats, seam, plate)
    sound = seam.suits(plate) if seam else np.ones((len(THICKNESSES), len(site)), bool)
    for lap in layout.laps:
        for limit in lap_limits(lap, plate):
            sound &= limit.utilisation <= 1 + ROUND_OFF
        for finding in net_section(lap, plate, site.terms.code):
            sound &= finding.effect.max(axis=0) <= finding.resistance * site.terms.limit * (1 + ROUND_OFF)
    volume = np.nan_to_num(layout.outline.area * plate.t, nan=np.inf)
    chosen = np.where(sound | ~sound.any(axis=0), volume, np.inf).argmin(axis=0)
    return _plate(site, np.where(np.isfinite(gap), filling, THICKNESSES[chosen]))


def _lay_out(site: Site, seats: list[Seat], seam: Seam | None, plate: Plate) -> Layout:
    laps = [lap_for(seat, plate, site.terms) for seat in seats]
    points = [point for lap in laps for point in _covered(lap)]
    if seam is None:
        # Each Whitmore strip runs on to the node.
        points += [point for lap in laps for point in _strip_ends(lap, -lap.seat.setback)]
        outline = Outline(
            *widened(-furthest(points, -1, 0), furthest(points, 1, 0), LENGTH_STEP),
            *widened(-furthest(points, 0, -1), furthest(points, 0, 1), HEIGHT_STEP),
        )
        return Layout(plate, laps, outline, np.ones(len(site), bool))
    height = seam.height_for(plate)
    needed = np.ones(len(site), bool)
    if seam.host is Host.WEB:
        needed = (height > 0) | ~np.all([lap.on_web for lap in laps], axis=0)
    return Layout(plate, laps, _on_chord(seam, plate, points, height), needed)


def _strip_ends(lap: Lap, along: Array | float) -> Iterator[Point]:
    for side, width, spread in zip((1, -1), lap.seat.widths, lap.spreads, strict=True):
        yield lap.seat.point(along, side * (width + np.maximum(spread, MARGIN)))


def _covered(lap: Lap) -> Iterator[Point]:
    """The Whitmore section, and the welds with their margins."""
    yield from _strip_ends(lap, 0.0)
    for side, width in zip((1, -1), lap.seat.widths, strict=True):
        yield lap.seat.point(lap.shortest, side * (width + MARGIN))


def _on_chord(seam: Seam, plate: Plate, points: list[Point], height: Array) -> Outline:
    site, levels = seam.site, seam.levels
    half = seam.length_for(plate) / 2
    past_node = PAST_NODE if len(site.chords) == 1 else 0.0
    behind = highest([furthest(points, -1, 0), half - seam.middle, past_node])
    ahead = highest([furthest(points, 1, 0), half + seam.middle, past_node])
    # At a kink the area depends on both sides, and must not fall as either grows.
    left, right = (
        np.where(site.kink == 0, even, sign * rounded_up(reach, LENGTH_STEP / 2))
        for even, sign, reach in zip(
            widened(-behind, ahead, LENGTH_STEP), (-1, 1), (behind, ahead), strict=True
        )
    )
    rise, stretch = np.tan(site.kink), 1 / np.cos(site.kink)
    edge = levels.edge * stretch
    feet = [(x, edge + np.maximum(np.abs(x) * rise, 0.0) + LEAST_HEIGHT) for x in (left, right)]
    bottom = levels.base * stretch
    top = np.maximum(furthest([*points, *feet], 0, 1), edge + height)
    return Outline(left, right, bottom, bottom + rounded_up(top - bottom, HEIGHT_STEP), rise)


def _rooms(seat: Seat, layout: Layout) -> list[Array]:
    rooms = []
    for side, width, on_web in zip((1, -1), seat.widths, seat.web_room, strict=True):
        on_gusset = layout.outline.room(
            seat.point(0.0, side * width), (-side * seat.bar.sin, side * seat.bar.cos)
        )
        rooms.append(np.where(layout.needed, on_gusset, np.maximum(on_web, 0.0)))
    return rooms


def _too_thick(site: Site, t: Array) -> Breach:
    gap = _gap(site)
    return Breach(
        t > gap + 1e-6,
        lambda joint: Note(
            "angles {gap:g} mm apart cannot straddle {t:g} mm of steel; widen their `gap`",
            gap=float(gap[joint]),
            t=float(t[joint]),
        ),
    )


def _too_thin(site: Site, plate: Plate) -> Iterator[Breach]:
    yield outside("t", plate.t, welds.LEAST_THICKNESS, np.inf)
    for bar in (*site.chords, *site.braces):
        s = bar.section
        yield outside(
            "t",
            thickness_at_weld(s),
            np.where(s.form >= Form.CHS, THINNEST_WALL, welds.LEAST_THICKNESS),
            np.inf,
        )

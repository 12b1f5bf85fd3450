"""Where each bar can end: clear of the chord and of the other bars. Pairs are (left, right)."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from sizer.arrays import Array
from sizer.rules.joints.outline import Point, rounded_up
from sizer.rules.joints.profiles import Form
from sizer.rules.joints.site import Bar, Site, highest, lowest

CLEARANCE = 5.0  # from a bar to the chord's root fillet or face
BETWEEN_BARS = 10.0  # unless the scenario gives a gap


@dataclass(frozen=True)
class Levels:
    """Distances from the chord's axis towards the braces."""

    floor: Array  # that the bars must clear: the root of a tee's web, or else the chord's face
    edge: Array  # where the chord stops
    base: Array  # where a gusset starts
    back: Array  # that a force can spread to: the back of a tee's flange, or else the floor


@dataclass(frozen=True)
class Seat:
    bar: Bar
    setback: Array  # from the node to the bar's end
    widths: tuple[Array, Array]  # from its axis to its welds
    free: Array  # from its end, along its axis, to where the plate is held
    room: tuple[Array, Array]  # from each corner of its end, square to it, as far back as a force can spread
    web_reach: tuple[Array, Array]  # from those corners to the edge of a tee's web: along the bar,
    web_room: tuple[Array, Array]  # and square to it

    @property
    def width(self) -> Array:
        return self.widths[0] + self.widths[1]

    def point(self, along: Array | float, across: Array | float) -> Point:
        """From the middle of its end; across is to the left."""
        run = self.setback + along
        return run * self.bar.cos - across * self.bar.sin, run * self.bar.sin + across * self.bar.cos


def weld_widths(bar: Bar) -> tuple[Array, Array]:
    """A tee is held by its flange, and its web is cut away to merge with the plate."""
    tee = bar.section.form == Form.TEE
    return np.where(tee & ~bar.heel_left, 0.0, bar.left), np.where(tee & bar.heel_left, 0.0, bar.right)


def seats_on_chord(site: Site, levels: Levels) -> list[Seat]:
    turns = (site.kink, -site.kink)
    setbacks = []
    for bar in site.braces:
        left, right = weld_widths(bar)
        needs = []
        for turn in turns:
            sin, cos = np.sin(bar.angle - turn), np.cos(bar.angle - turn)
            needs.append((levels.floor + CLEARANCE + np.maximum(-left * cos, right * cos)) / sin)
        setbacks.append(np.maximum(highest(needs), 0.0))
    pairs = list(pairwise(range(len(setbacks))))
    cleared = _clear_of_each_other(site, setbacks, pairs)
    return [_seat(bar, setback, levels, site.kink) for bar, setback in zip(site.braces, cleared, strict=True)]


def _seat(bar: Bar, setback: Array, levels: Levels, kink: Array) -> Seat:
    widths = weld_widths(bar)
    lines = [(np.sin(bar.angle - turn), np.cos(bar.angle - turn)) for turn in (kink, -kink)]
    room, reach, web_room = [], [], []
    for side, width in zip((1, -1), widths, strict=True):
        corners = [(setback * sin + side * width * cos, sin, side * cos) for sin, cos in lines]
        room.append(lowest(np.where(up < -1e-9, (levels.back - y) / up, np.inf) for y, _, up in corners))
        reach.append(lowest((levels.edge - y) / sin for y, sin, _ in corners))
        web_room.append(lowest(np.where(up > 1e-9, (levels.edge - y) / up, np.inf) for y, _, up in corners))
    free = setback - highest(levels.floor / sin for sin, _ in lines)
    return Seat(
        bar, setback, widths, free, (room[0], room[1]), (reach[0], reach[1]), (web_room[0], web_room[1])
    )


def seats_round_node(site: Site) -> list[Seat]:
    """With no chord, every bar ends on the gusset."""
    count = len(site.braces)
    pairs = [(i, (i + 1) % count) for i in range(count)]
    cleared = _clear_of_each_other(site, [np.zeros(len(site))] * count, pairs)
    open_ground, no_web = (np.full(len(site), np.inf),) * 2, (np.zeros(len(site)),) * 2
    return [
        Seat(bar, setback, weld_widths(bar), setback, open_ground, no_web, no_web)
        for bar, setback in zip(site.braces, cleared, strict=True)
    ]


def _clear_of_each_other(site: Site, setbacks: list[Array], pairs: list[tuple[int, int]]) -> list[Array]:
    """Of two bars at an acute angle one must start beyond the point where their edges cross: the flatter one."""
    gap = BETWEEN_BARS if site.terms.gap is None else max(site.terms.gap, 0.0)
    cleared = list(setbacks)
    for i, j in pairs:
        one, other = site.braces[i], site.braces[j]
        between = (other.angle - one.angle) % (2 * np.pi)
        sin, cos = np.sin(between), np.cos(between)
        acute = between < np.pi / 2 + 1e-9
        crossing_i = (other.right + gap + one.left * cos) / sin
        crossing_j = (one.left + gap + other.right * cos) / sin
        steeper = np.abs(one.sin) - np.abs(other.sin)
        clash = acute & (setbacks[i] < crossing_i) & (setbacks[j] < crossing_j)
        # At an obtuse angle each keeps clear of the other's corner.
        wide = ~acute & (between < np.pi + 1e-9)
        need_i = np.where(
            wide, other.right * sin + gap / 2, np.where(clash & (steeper < 1e-6), crossing_i, 0.0)
        )
        need_j = np.where(
            wide, one.left * sin + gap / 2, np.where(clash & (steeper > -1e-6), crossing_j, 0.0)
        )
        cleared[i], cleared[j] = np.maximum(cleared[i], need_i), np.maximum(cleared[j], need_j)
    return [rounded_up(setback, 1.0) for setback in cleared]

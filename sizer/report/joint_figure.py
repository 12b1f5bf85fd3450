"""The picture of one joint: its bars, plates and welds, with their dimensions."""

import cmath
import math
from dataclasses import dataclass
from itertools import pairwise

from sizer.design.joints.result import Joint, Sketch, SketchedBar
from sizer.report.joint_pen import WELD, Pen
from sizer.report.language import Language

BEYOND = 0.22  # of the joint's size: how far each bar is drawn past it
NARROW = 34.0  # px: a bar with no room inside it for the lengths of its welds
RETURN = 2 * math.sqrt(2)  # throats: a fillet turns a corner for twice its leg


@dataclass(frozen=True)
class Strip:
    """A bar as drawn. Pairs are (left, right)."""

    bar: SketchedBar
    starts: tuple[float, float]
    stop: float

    @property
    def way(self) -> complex:
        return cmath.rect(1.0, self.bar.angle)

    @property
    def sides(self) -> tuple[float, float]:
        return self.bar.edges[0], -self.bar.edges[1]

    def at(self, along: float, across: float = 0.0) -> complex:
        return complex(*self.bar.origin) + complex(along, across) * self.way

    def start_at(self, across: float) -> complex:
        share = (self.sides[0] - across) / sum(self.bar.edges)
        return self.at(self.starts[0] + share * (self.starts[1] - self.starts[0]), across)

    def covering(self, one: complex, other: complex) -> list[complex]:
        """The part of a line that lies on the bar."""
        first, second = ((point - self.at(0.0)) / self.way for point in (one, other))
        low, high = 0.0, 1.0
        for a, b in (
            (first.real - self.bar.start, second.real - self.bar.start),
            (self.sides[0] - first.imag, self.sides[0] - second.imag),
            (first.imag - self.sides[1], second.imag - self.sides[1]),
        ):
            if max(a, b) < 0:
                return []
            if min(a, b) < 0:
                low, high = (max(low, a / (a - b)), high) if a < 0 else (low, min(high, a / (a - b)))
        return [one + share * (other - one) for share in (low, high)] if low < high else []

    @property
    def corners(self) -> list[complex]:
        left, right = self.sides
        return [
            self.start_at(left),
            self.at(self.stop, left),
            self.at(self.stop, right),
            self.start_at(right),
        ]


class Figure:
    def __init__(self, joint: Joint, sketch: Sketch, box: tuple[float, ...], say: Language) -> None:
        self.joint, self.say, self._second_seam = joint, say, sketch.second_seam
        self.gusset = [complex(*point) for point in sketch.gusset]
        self._chord_bars = [bar for bar in sketch.bars if bar.chord]
        braces = [(bar, self._starts(bar)) for bar in sketch.bars if not bar.chord]
        size = max(max(sum(bar.edges) for bar in sketch.bars), *map(abs, self.gusset), 100.0)
        self.braces = [self._brace(bar, starts, size) for bar, starts in braces]
        worked = [*self.gusset, *(s.at(max(s.starts) + max(s.bar.welds or (0,))) for s in self.braces)]
        worked += [corner for strip in self.braces for corner in strip.corners[::3]]
        self.chords = [self._chord(bar, worked, size) for bar in self._chord_bars]
        self.strips = [*self.chords, *self.braces]
        self.extent = [*self.gusset, *(corner for strip in self.strips for corner in strip.corners)]
        x, y = (complex(*axis) for axis in sketch.view)
        self.pen = Pen(lambda point: point.real * x + point.imag * y, self.extent, box)

    def _face(self, side: int) -> tuple[float, float]:
        """The chord's face on that side: how far it is from its axis, and its kink."""
        chord = self._chord_bars[0]
        return chord.edges[side < 0], chord.angle * side

    def _meeting(self, bar: SketchedBar, across: float) -> float:
        """How far along a brace a line of it meets the chord's face."""
        side, angle = 1 if bar.angle > 0 else -1, abs(bar.angle)
        level, kink = self._face(side)
        meets = [
            (level - side * (bar.origin[1] * math.cos(turn) + across * math.cos(angle - turn)))
            / math.sin(angle - turn)
            for turn in (kink, -kink)
        ]
        return max(meets) if kink >= 0 else min(meets)

    def _starts(self, bar: SketchedBar) -> tuple[float, float]:
        """An edge with no weld along it is cut to the chord's face."""
        left, right = (
            bar.start if weld else self._meeting(bar, across)
            for weld, across in zip(bar.welds or (0, 0), (bar.edges[0], -bar.edges[1]), strict=True)
        )
        return left, right

    def _brace(self, bar: SketchedBar, starts: tuple[float, float], size: float) -> Strip:
        way = cmath.rect(1.0, bar.angle)
        plate = max(((corner / way).real for corner in self.gusset), default=0.0)
        stop = max(max(starts), bar.start + max(bar.welds or (0,)), plate)
        return Strip(bar, starts, stop + size * (BEYOND if self.gusset else 4 * BEYOND))

    def _chord(self, bar: SketchedBar, worked: list[complex], size: float) -> Strip:
        way = cmath.rect(1.0, bar.angle)
        reach = [(point / way).real for point in (*worked, 0j)]
        stop = max(reach) + size * (BEYOND if self.gusset else 3 * BEYOND)
        if len(self._chord_bars) == 1:
            start = min(reach) - (0.0 if self.gusset else size / 3)
            return Strip(bar, (start, start), stop)
        mitre = math.tan(bar.angle)
        return Strip(bar, (bar.edges[0] * mitre, -bar.edges[1] * mitre), stop)

    def drawn(self) -> list[str]:
        pen = self.pen
        if self.gusset:
            pen.line(self.gusset, "plate", closed=True)
        self._chord_outline()
        self._end_plate()
        for strip in self.braces:
            self._bar(strip)
        if self.gusset:
            pen.line(self.gusset, "hidden", closed=True)
            self._gusset_sizes()
        if self.gusset and self.chords:
            self._seam()
        for number, strip in enumerate(self.strips, 1):
            pen.line(
                [
                    strip.at(min(*strip.starts, 0.0) if strip.bar.chord else 0.0),
                    strip.at(strip.stop + pen.px(6)),
                ],
                "axis",
            )
            pen.balloon(strip.at(strip.stop + pen.px(15)), number)
        for strip in self.braces:
            self._welds(strip)
        if self.joint.gaps:
            self._spacing()
        return pen.parts

    def _chord_outline(self) -> None:
        """In one piece, so that no line crosses a chord that runs through."""
        if self.chords:
            self.pen.line([corner for strip in self.chords for corner in strip.corners], "chord", closed=True)
        for strip in self.chords:
            for across in strip.bar.lines:
                self.pen.line([strip.start_at(across), strip.at(strip.stop, across)], "edge")

    def _bar(self, strip: Strip) -> None:
        """The web of a tee is cut back to the chord, and butt-welded to it."""
        corners, bar = strip.corners, strip.bar
        merges = bar.welds is not None and not min(bar.welds)
        if merges:
            toe = corners[0] if bar.welds and bar.welds[1] else corners[3]
            cut = [strip.at(self._meeting(bar, 0.0)), strip.at(bar.start)]
            corners = corners + (cut if toe == corners[3] else cut[::-1])
        self.pen.line(corners, "bar", closed=True)
        if merges:
            self.pen.line([toe, cut[0]], "butt")
        for across in bar.lines:
            start = strip.at(bar.start, across) if merges else strip.start_at(across)
            self.pen.line([start, strip.at(strip.stop, across)], "edge")

    def _end_plate(self) -> None:
        for plate in self.joint.plates:
            if plate.role == "gusset":
                continue
            top = self.chords[0].corners[0]
            half = plate.thickness / 2
            middle = top - 0.5j * plate.height - (half if plate.role == "cap" else 0.0)
            corners = [
                complex(x * half, y * plate.height / 2) for x, y in ((1, 1), (-1, 1), (-1, -1), (1, -1))
            ]
            for side in (1,) if plate.role == "cap" else (1, -1):
                face = middle + side * (half + self.pen.px(1.5))
                self.pen.line([face + 0.5j * end * plate.height for end in (1, -1)], "butt")
            self.pen.line([middle + corner for corner in corners], "plate", closed=True)

    def _seam(self) -> None:
        """The throat is written inside the chord, beside the longer part of each seam."""
        pen, throat, (edge, kink) = self.pen, self.joint.plates[0].throat, self._face(1)
        across = [corner.real for corner in self.gusset]
        ends, longer = (min(across), 0.0, max(across)), max(across, key=abs)
        for level, inwards in ((edge, -1j), (self._second_seam, 1j)):
            if level is None:
                continue
            seam = {x: complex(x, level / math.cos(kink) + abs(x) * math.tan(kink)) for x in ends}
            pen.line(list(seam.values()), "weld" if throat else "butt")
            if throat:
                along = seam[longer] - seam[0.0]
                at = seam[0.0] + 0.8 * along + inwards * pen.px(11)
                pen.label(at, along, f"a{self.say.number(throat)}", WELD)

    def _gusset_sizes(self) -> None:
        """Its length goes behind the chord, and its height where the bars leave more room.

        Inside those go its distances from the node, or the sides that a kinked chord cuts short.
        """
        pen = self.pen
        left, right = (
            min(self.gusset, key=lambda p: (p.real, p.imag)),
            max(self.gusset, key=lambda p: (p.real, -p.imag)),
        )
        below = min(point.imag for point in self.extent) - pen.px(14)
        for end in (left, right):
            self._size(end, 0j, 1j * below, -1j)
        self._size(left, right, 1j * (below - pen.px(20)), -1j)
        side = -1 if sum(strip.way.real for strip in self.braces) > 0 else 1
        foot = min(self.gusset, key=lambda p: (round(p.imag, 6), -side * p.real))
        top = max(self.gusset, key=lambda p: (round(p.imag, 6), side * p.real))
        beside = {way: way * (max(way * p.real for p in self.extent) + pen.px(32)) for way in (1, -1)}
        self._size(foot, top, beside[side] + side * pen.px(20), side)
        if self.chords and self.chords[0].bar.angle:
            for way, corner in ((-1, left), (1, right)):
                self._size(corner, complex(corner.real, top.imag), beside[way], way)
        else:
            self._size(0j, top, beside[side], side)

    def _size(self, start: complex, stop: complex, level: complex, outwards: complex) -> None:
        size = abs(((stop - start) / outwards).imag)
        self.pen.dimension(start, stop, level, outwards, self.say.number(size, 0))

    def _all_round(self, strip: Strip) -> None:
        """A tube's side is seen in full, and its toe end on."""
        butt, (toe, heel) = self.joint.welds[strip.bar.member].butt, strip.corners[::3]
        if strip.way.real * strip.way.imag < 0:
            toe, heel = heel, toe
        self.pen.line([toe, heel], "butt" if "sides" in butt else "weld")
        if "toe" in butt:
            self.pen.line([toe + strip.way * self.pen.px(6), toe, toe + (heel - toe) / 6], "butt")

    def _slot(self, strip: Strip, length: float) -> None:
        """Dimensioned on the side that faces away from the chord."""
        side = 0 if strip.way.real >= 0 else 1
        start, outwards = strip.at(strip.bar.start, strip.sides[side]), strip.way * (1j, -1j)[side]
        words = self.say("slot {length:.0f}", length=length)
        clear = self.pen.px(8 if min(strip.bar.welds or (0,)) else 24)  # of a tee's weld, labelled outside it
        self.pen.dimension(start, start + length * strip.way, start + outwards * clear, outwards, words)

    def _web(self, strip: Strip) -> None:
        """The web of a slotted section stops at the plate's free edges."""
        for edge in pairwise((self.gusset[-1], *self.gusset[:3])):
            if covered := strip.covering(*edge):
                self.pen.line(covered, "butt")

    def _welds(self, strip: Strip) -> None:
        pen, bar = self.pen, strip.bar
        weld = self.joint.welds[bar.member]
        throat = f"a{self.say.number(weld.throat)}"
        middle = sum(strip.sides) / 2
        if not bar.welds:
            self._all_round(strip)
            pen.label(strip.at(max(strip.starts) + pen.px(34), middle), strip.way, throat, WELD)
            return
        if "web" in weld.butt and self.gusset:
            self._web(strip)
        if weld.slot_length:
            self._slot(strip, weld.slot_length)
        one_label = sum(bar.edges) * pen.scale < NARROW and min(bar.welds) > 0
        for side, across, length in zip((1, -1), strip.sides, bar.welds, strict=True):
            if length:
                turned = across - side * (0.0 if weld.slot_length else RETURN * weld.throat)
                run = (bar.start, turned), (bar.start, across), (bar.start + length, across)
                pen.line([strip.at(*point) for point in run], "weld")
            if length and not one_label:
                beside = across + side * pen.px(-9 if min(bar.welds) else 11)
                words = f"{throat} × {self.say.number(length, 0)}"
                pen.label(strip.at(bar.start + max(length / 2, pen.px(26)), beside), strip.way, words, WELD)
        if one_label:
            lengths = " / ".join(
                self.say.number(length, 0) for length in sorted(set(bar.welds), reverse=True)
            )
            pen.label(
                strip.at(bar.start + pen.px(20 + 3 * len(lengths)), middle),
                strip.way,
                f"{throat} × {lengths}",
                WELD,
            )

    def _spacing(self) -> None:
        """Gaps and overlaps are measured inside the chord, where nothing else is drawn."""
        pen, say = self.pen, self.say
        near = sorted(
            (strip for strip in self.braces if strip.bar.angle > 0), key=lambda strip: strip.bar.angle
        )
        for index, ((one, other), gap) in enumerate(zip(pairwise(near), self.joint.gaps, strict=True)):
            toes = one.corners[0], other.corners[3]
            level = 1j * (min(toe.imag for toe in toes) - pen.px(14 + 20 * index))
            pen.dimension(*toes, level, -1j, f"{'g' if gap >= 0 else 'q'} = {say.number(abs(gap), 0)}")
            if gap < 0:
                under = max((one, other), key=self.braces.index)
                along = ((toes[1] - toes[0]) / other.way).imag / (one.way / other.way).imag
                pen.line([toes[under is other], toes[0] + along * one.way], "weld")
        eccentricity = self.joint.eccentricity or 0.0
        if abs(eccentricity) >= 0.5:
            beside = pen.px(36)
            pen.dimension(0j, -1j * eccentricity, beside, 1, f"e = {say.number(eccentricity, 0)}")

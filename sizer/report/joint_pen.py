"""A drawing in SVG that is fitted to its frame once all of it is known. Points are complex, with y up."""

import cmath
import math
from collections.abc import Callable, Iterable, Sequence
from html import escape

from sizer.report.language import printable

INK, WELD, BUTT, DIMENSION = "#1f2933", "#c2261d", "#0b7a4b", "#1d5fa8"
STYLES = {
    "chord": f'fill="#e4e7eb" stroke="{INK}" stroke-width="1.2"',
    "bar": f'fill="#f8f9fa" stroke="{INK}" stroke-width="1.2"',
    "plate": f'fill="#f6dfa9" stroke="{INK}" stroke-width="1.2"',
    "hidden": 'fill="none" stroke="#9a6b00" stroke-width="1" stroke-dasharray="5 3"',
    "edge": f'fill="none" stroke="{INK}" stroke-width="0.6"',
    "axis": 'fill="none" stroke="#7b8794" stroke-width="0.6" stroke-dasharray="10 3 2 3"',
    "weld": f'fill="none" stroke="{WELD}" stroke-width="3.5"',
    "butt": f'fill="none" stroke="{BUTT}" stroke-width="3.5" stroke-dasharray="6 1.5"',
    "dimension": f'fill="none" stroke="{DIMENSION}" stroke-width="0.7"',
}
LETTER = 6.6  # a generous width of one character, px
TICK = 3.0


def text(x: float, y: float, words: str, attributes: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" {attributes}>{escape(printable(words))}</text>'


class Pen:
    """Takes the joint's mm, and offsets in px."""

    def __init__(
        self, view: Callable[[complex], complex], extent: Iterable[complex], box: tuple[float, ...]
    ) -> None:
        """`box` is left, top, width and height."""
        seen = [view(point) for point in extent]
        low = complex(min(p.real for p in seen), min(p.imag for p in seen))
        high = complex(max(p.real for p in seen), max(p.imag for p in seen))
        self.scale = min(box[2] / (high - low).real, box[3] / (high - low).imag)
        self._view, self._middle = view, (low + high) / 2
        self._centre = complex(box[0] + box[2] / 2, box[1] + box[3] / 2)
        self.parts: list[str] = []

    def _at(self, point: complex) -> complex:
        return self._centre + ((self._view(point) - self._middle) * self.scale).conjugate()

    def px(self, size: float) -> float:
        """In mm."""
        return size / self.scale

    def line(self, points: Sequence[complex], style: str, closed: bool = False) -> None:
        listed = " ".join(f"{p.real:.1f},{p.imag:.1f}" for p in map(self._at, points))
        self.parts.append(f'<{"polygon" if closed else "polyline"} points="{listed}" {STYLES[style]}/>')

    def label(self, point: complex, along: complex, words: str, colour: str = DIMENSION) -> None:
        """Centred, and never upside down."""
        at = self._at(point)
        turn = math.degrees(cmath.phase(self._at(point + along) - at))
        turn = (turn + 90.5) % 180 - 90.5
        placed = f'transform="rotate({turn:.1f} {at.real:.1f} {at.imag:.1f})" text-anchor="middle"'
        halo = 'stroke="#fff" stroke-width="2.5" paint-order="stroke"'
        self.parts.append(text(at.real, at.imag + 4, words, f'{placed} fill="{colour}" {halo}'))

    def dimension(self, start: complex, stop: complex, level: complex, outwards: complex, words: str) -> None:
        """Between two points, on the line through `level` that is square to the unit vector `outwards`."""
        ends = [point + outwards * ((level - point) / outwards).real for point in (start, stop)]
        for point, end in zip((start, stop), ends, strict=True):
            if abs(end - point) > self.px(TICK):
                away = (end - point) / abs(end - point)
                self.line([point + away * self.px(2), end + away * self.px(TICK)], "dimension")
            slash = outwards * cmath.rect(self.px(TICK), math.pi / 4)
            self.line([end - slash, end + slash], "dimension")
        self.line(ends, "dimension")
        self.label(sum(ends) / 2 + outwards * self.px(8), outwards * 1j, words)

    def balloon(self, point: complex, number: int) -> None:
        at = self._at(point)
        self.parts.append(balloon(at.real, at.imag, number))


def balloon(x: float, y: float, number: int) -> str:
    circle = f'<circle cx="{x:.1f}" cy="{y:.1f}" r="8.5" fill="#fff" stroke="{INK}" stroke-width="0.8"/>'
    return circle + text(x, y + 4, str(number), 'text-anchor="middle"')

"""What the rules are told about joints.

A joint lies in a frame of its own: the node is the origin, x runs along the chord and the web members are on
the side of +y. A kinked chord leaves the node at the same angle on both sides.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from sizer.arrays import Array, Columns
from sizer.rules.codes import Code
from sizer.rules.joints.profiles import Profiles


@dataclass(frozen=True)
class Band(Columns):
    """A force that is known to within `slack` either way; a check has no slack.

    The rules take the mildest force in the band, and never ask more of a joint under a milder force. So what
    they return for a band bounds what they return for any force within it, which lets a search prove its answer.
    """

    mid: Array
    slack: Array

    @cached_property
    def tension(self) -> Array:
        return np.maximum(self.mid - self.slack, 0.0)

    @cached_property
    def compression(self) -> Array:
        return np.maximum(-self.mid - self.slack, 0.0)

    @cached_property
    def size(self) -> Array:
        return self.tension + self.compression

    @property
    def unsure(self) -> Array:
        """Its sign is not known."""
        return (self.size == 0) & (self.slack > 0)


def resultant(terms: Iterable[tuple[Band, Array | float]]) -> Band:
    """The sum of each force times its factor."""
    pairs = list(terms)
    return Band(
        np.asarray(sum(band.mid * factor for band, factor in pairs)),
        np.asarray(sum(band.slack * np.abs(factor) for band, factor in pairs)),
    )


@dataclass(frozen=True)
class Bar(Columns):
    """One member's end."""

    member: Array
    row: Array  # of the stock
    section: Profiles
    angle: Array  # from x to the member, radians
    heel_left: Array  # looking along it from the node
    spliced: Array  # it is a length of chord, and ends on a gusset
    length: Array  # to the next joint
    room: Array  # how much of the member a lap at this end may take up
    N: Band
    M: Array  # magnitudes: in the plane and across it
    M_across: Array
    V: Array
    T: Array
    usage: Array  # the member's own utilisation in compression and buckling

    @cached_property
    def sin(self) -> Array:
        return np.sin(self.angle)

    @cached_property
    def cos(self) -> Array:
        return np.cos(self.angle)

    @cached_property
    def left(self) -> Array:
        """From its axis to that edge."""
        return np.where(self.heel_left, self.section.heel, self.section.h - self.section.heel)

    @cached_property
    def right(self) -> Array:
        return self.section.h - self.left

    @property
    def stress(self) -> Array:
        """The largest compressive stress."""
        s = self.section
        return (-self.N.mid - self.N.slack) / s.A + self.M / s.Wel + self.M_across / s.Wel_across

    def least_force(self, code: Code) -> Array:
        """That its fixing must resist whatever the loads: DB SE-A 8.2(2). The Eurocode asks for none."""
        return code.cte_formulas * self.least_share * self.section.A * self.section.fy / code.gamma_M0

    @property
    def least_share(self) -> Array:
        return np.where(self.spliced, 1 / 2, 1 / 3)


@dataclass(frozen=True)
class Terms:
    code: Code
    gap: float | None
    throat: float | None
    extend_webs: bool
    slotted: bool | None  # None: only a KT joint with no room for its gaps
    overlap: bool
    triangulated: bool  # a frame whose moments are all secondary

    @property
    def limit(self) -> float:
        return self.code.max_utilisation


@dataclass(frozen=True)
class Site:
    terms: Terms
    chords: tuple[Bar, ...]  # none, one where the chord ends, or towards +x and towards -x
    braces: tuple[Bar, ...]  # by rising angle
    supported: Array
    borne: Array  # a support takes what acts across the chord
    opposite: tuple[Bar, ...] = ()  # braces on the chord's other side, with their angles mirrored
    beside: tuple[Bar, ...] = ()  # braces in a second plane through the chord, with their angles in it
    spread: Array | float = 0.0  # between the two planes, radians

    def take(self, rows: Array) -> "Site":
        def taken(bars: tuple[Bar, ...]) -> tuple[Bar, ...]:
            return tuple(bar.take(rows) for bar in bars)

        return replace(
            self,
            chords=taken(self.chords),
            braces=taken(self.braces),
            supported=self.supported[rows],
            borne=self.borne[rows],
            opposite=taken(self.opposite),
            beside=taken(self.beside),
            spread=np.broadcast_to(self.spread, self.supported.shape)[rows],
        )

    def __len__(self) -> int:
        return len(self.supported)

    @property
    def web(self) -> tuple[Bar, ...]:
        return *self.braces, *self.opposite, *self.beside

    @property
    def kink(self) -> Array:
        """Positive where the chord turns towards the braces, as at a ridge."""
        return self.chords[0].angle

    def slope(self, brace: Bar) -> Array:
        """The sine of the angle between a brace and the length of chord that it lands on."""
        return np.sin(np.minimum(brace.angle, np.pi - brace.angle) - self.kink)


def highest(arrays: Iterable[Array | float]) -> Array:
    first, *others = arrays
    for other in others:
        first = np.maximum(first, other)
    return np.asarray(first)


def lowest(arrays: Iterable[Array | float]) -> Array:
    first, *others = arrays
    for other in others:
        first = np.minimum(first, other)
    return np.asarray(first)

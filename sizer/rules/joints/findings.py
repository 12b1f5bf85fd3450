"""What the rules return about joints."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from sizer.arrays import Array
from sizer.notes import Note
from sizer.rules.codes import Code
from sizer.rules.joints.outline import Outline
from sizer.rules.joints.site import Bar, Site
from sizer.rules.member import ROUND_OFF
from sizer.rules.outcome import Values
from sizer.units import KN


@dataclass(frozen=True)
class Finding:
    """One form of one check. The resistance is infinite where it does not apply."""

    check: str
    formula: str
    bar: Bar
    effect: Array
    resistance: Array | float
    values: Values = field(default_factory=dict)  # N and mm
    unit: float | None = KN  # of the effect and the resistance; None if the effect is already a ratio
    detailing: bool = False  # a limit on a dimension: it matters only when it is broken

    @cached_property
    def utilisation(self) -> Array:
        return np.where(self.effect > 0, self.effect / self.resistance, 0.0)


def least_strength(bar: Bar, resistance: Array, code: Code) -> Finding:
    s = bar.section
    values: Values = {"share": bar.least_share, "A": s.A, "fy": s.fy, "gamma_M0": code.gamma_M0}
    return Finding("least_strength", "least-strength", bar, bar.least_force(code)[None], resistance, values)


@dataclass(frozen=True)
class Breach:
    """Joints that the rules do not cover."""

    where: Array
    reason: Callable[[int], Note]


def outside(
    name: str, value: Array, low: Array | float, high: Array | float, applies: Array | bool = True
) -> Breach:
    """A range of validity."""

    def reason(joint: int) -> Note:
        found, least, most = (float(np.broadcast_to(each, value.shape)[joint]) for each in (value, low, high))
        if found < least:
            return Note(
                "{name} = {value:.3g} is below {limit:.3g}, outside the rules",
                name=name,
                value=found,
                limit=least,
            )
        return Note(
            "{name} = {value:.3g} is above {limit:.3g}, outside the rules", name=name, value=found, limit=most
        )

    return Breach(applies & ~((value >= low - 1e-6) & (value <= high + 1e-6)), reason)


def uncovered(where: Array, reason: Note) -> Breach:
    return Breach(where, lambda _: reason)


@dataclass(frozen=True)
class Welds:
    """How one bar is fixed. A tube welded all round has no lengths."""

    bar: Bar
    throat: Array
    left: Array | None = None  # along each edge, with the craters
    right: Array | None = None
    setback: Array | None = None  # from the node to its end
    slot: tuple[Array, Array] | None = None  # width and length
    butt: Mapping[str, Array] = field(
        default_factory=dict
    )  # by the part of its end: whether that is butt-welded


@dataclass(frozen=True)
class Gusset:
    needed: Array
    thickness: Array
    outline: Outline
    throat: Array  # of its welds to the chord; NaN for a butt weld or no chord


@dataclass(frozen=True)
class EndPlate:
    """Across a chord: between two lengths of it, or closing its end."""

    needed: Array
    thickness: Array
    width: Array
    height: Array


@dataclass
class Design:
    site: Site
    findings: list[Finding] = field(default_factory=list)
    breaches: list[Breach] = field(default_factory=list)
    welds: list[Welds] = field(default_factory=list)
    plates: Array | float = 0.0  # kg
    shims: Array | float = 0.0
    gusset: Gusset | None = None
    end_plate: EndPlate | None = None
    eccentricity: Array | None = None
    gaps: list[Array] = field(default_factory=list)  # between neighbouring tubes; negative is an overlap

    def price(self) -> Array:
        """The steel that each joint adds, kg; infinite where it fails or is not verified."""
        sound = ~breached(self.breaches, len(self.site)) & (worst(self.findings, self.site) <= 1 + ROUND_OFF)
        return np.where(sound, self.plates + self.shims, np.inf)


def breached(breaches: Iterable[Breach], count: int) -> Array:
    found = np.zeros(count, bool)
    for breach in breaches:
        found |= breach.where
    return found


def worst(findings: Iterable[Finding], site: Site) -> Array:
    """The highest utilisation of each joint, over what it may reach."""
    most = np.zeros(len(site))
    for finding in findings:
        used = (
            finding.utilisation if finding.detailing else finding.utilisation.max(axis=0) / site.terms.limit
        )
        most = np.maximum(most, used)
    return most

"""Members: what may be chosen for them, how they are held, and the forces they carry."""

import re
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from sizer.scenario.base import (
    Count,
    Length,
    Name,
    NonNegative,
    Number,
    Positive,
    Size,
    Table,
    in_millimetres,
)

COMPONENTS = ("N", "Vy", "Vz", "My", "Mz", "T")
# A comma parts two names, but for the decimal comma of "CHS 48,3x4 cold". In "IPE 200,2xL" the 2 is a pair.
_BETWEEN_NAMES = re.compile(
    r"(?<!\d),|,(?!\d+\s*(?:[x×*]\s*\d|\.\.|,|$|hot|cold|hf|cf|en |cal|fr))", re.IGNORECASE
)


class Parabola(Table):
    ends: tuple[Number, Number]
    mid: Number


Diagram = Number | Annotated[tuple[Number, ...], Field(min_length=1)] | Parabola


class ForceCase(Table):
    """The forces of one combination, in kN and kNm. Tension and sagging are positive."""

    case: Name | None = None
    service: bool = Field(
        default=False, description="a characteristic combination, used for deflection alone"
    )
    x: tuple[NonNegative, ...] | None = Field(default=None, description="stations of the listed values, m")
    N: Diagram | None = None
    compression: Diagram | None = None
    tension: Diagram | None = None
    Vy: Diagram | None = None
    Vz: Diagram | None = None
    My: Diagram | None = None
    Mz: Diagram | None = None
    T: Diagram | None = None

    @model_validator(mode="after")
    def _one_axial_force(self) -> Self:
        given = [key for key in ("N", "compression", "tension") if getattr(self, key) is not None]
        if len(given) > 1:
            raise ValueError(f"give one of {' and '.join(given)}; each combination is an entry of its own")
        for key in ("compression", "tension"):
            value = getattr(self, key)
            values = (*value.ends, value.mid) if isinstance(value, Parabola) else value or 0.0
            if min(values if isinstance(values, tuple) else (values,)) < 0:
                raise ValueError(f"{key} must be positive; use N for a signed force")
        return self

    @model_validator(mode="after")
    def _stations_match(self) -> Self:
        if self.x is None:
            return self
        if len(self.x) < 2 or any(b < a for a, b in pairwise(self.x)):
            raise ValueError("x must list two or more stations in rising order")
        for key in (*COMPONENTS, "compression", "tension"):
            value = getattr(self, key)
            if isinstance(value, tuple) and len(value) != len(self.x):
                raise ValueError(f"{key} has {len(value)} values and x has {len(self.x)}")
        return self


class Areas(Table):
    areas_mm2: tuple[Positive, ...] = Field(min_length=1)


def _split(value: Any) -> Any:
    return [part.strip() for part in _BETWEEN_NAMES.split(value)] if isinstance(value, str) else value


def _respelt(value: Any) -> Any:
    return value.lower().replace("center", "centre") if isinstance(value, str) else value


def _span_over(value: Any) -> Any:
    ratio = re.fullmatch(r"[1Ll] ?/ ?(\d{1,9})", value.strip()) if isinstance(value, str) else None
    return float(ratio[1]) if ratio else value


def _no_fraction(value: float) -> float:
    if value < 10:
        raise ValueError(f"is what the span is divided by, and cannot be {value:g}; for L/300 write 300")
    return value


def _key(description: str, **limits: Any) -> Any:
    return Field(default=None, description=description, **limits)


Names = Annotated[tuple[Name, ...], Field(min_length=1), BeforeValidator(_split)]
EndName = Literal["fork", "fixed", "free"]
Level = Annotated[Literal["top", "centre", "bottom"], BeforeValidator(_respelt)]
Height = Annotated[Number, AfterValidator(in_millimetres)]
SpanOver = Annotated[Positive, BeforeValidator(_span_over), AfterValidator(_no_fraction)]


class MemberKeys(Table):
    """Keys that a member, or its group, may set."""

    section: Name | None = _key("a fixed section")
    candidates: Names | Areas | None = _key("families, sections and ranges to choose from")
    steel: Name | None = _key("grade, S235 to S460")
    length: Length | None = _key("m")
    forces: tuple[ForceCase, ...] | None = _key("an entry for each design combination")
    gap: NonNegative | None = _key("between two angles, mm; 10 by default")

    beta_y: Positive | None = _key("buckling length about y over the span")
    beta_z: Positive | None = _key("buckling length about z over the distance between restraints")
    Lcr_y: Length | None = _key("buckling length about y, m")
    Lcr_z: Length | None = _key("buckling length about z, m")
    Lcr_T: Length | None = _key("torsional buckling length, m")
    variable_axial: bool | None = _key("shorten the buckling lengths for the axial force diagram")
    restraints: tuple[NonNegative, ...] | Literal["continuous"] | None = _key(
        'lateral and torsional restraints: positions in m, or "continuous"'
    )
    ends: tuple[EndName, EndName] | None = _key("each end is a fork (the default), fixed or free")
    Mcr: Positive | None = _key("elastic critical moment, kNm; by default the eigenvalue")
    C1: Positive | None = _key("moment diagram factor, for Mcr by formula")
    C2: NonNegative | None = _key("load height factor; by default from C1 and the diagram")
    k: Positive | None = _key("effective length factor for lateral bending, for Mcr by formula")
    kw: Positive | None = _key("effective length factor for warping, for Mcr by formula")
    kc: Positive | None = _key("correction factor of table 6.6; by default from the diagram", ge=0.6, le=1)
    load_height: Level | Height | None = _key("top, centre, bottom, or mm above the shear centre")
    load_eccentricity: NonNegative | None = _key("sideways from the shear centre to the loads, mm")
    Cmy: Positive | None = _key("equivalent moment factor about y; by default from the diagram", ge=0.4)
    Cmz: Positive | None = _key("the same about z", ge=0.4)
    CmLT: Positive | None = _key("the same for lateral-torsional buckling", ge=0.4)
    role: Literal["main", "bracing"] | None = _key("main or bracing: sets CTE's slenderness limit")
    deflection_limit: SpanOver | None = _key("span over this number: 300, or L/300")

    pack_spacing: Positive | None = _key("between the packs that join two angles, m")
    connection: Literal["concentric", "welded", "bolted"] | None = _key(
        "concentric, or an angle welded or bolted by one leg"
    )
    connected_leg: Literal["long", "short"] | None = _key("long (the default) or short")
    bolts: Count | None = _key("bolts in line at each end of a bolted angle")
    pitch: Size | None = _key("between those bolts, mm")
    edge: Size | None = _key("from those bolts to the toe of the leg, mm")
    holes: Count | None = _key("holes in one cross-section")
    hole_diameter: Size | None = _key("mm")

    max_depth: Size | None = _key("filter, mm")
    max_width: Size | None = _key("filter, mm")
    min_thickness: Size | None = _key("filter, mm")
    min_free_web: Size | None = _key("filter: a tee's flat web left for welding, mm")

    hinges: Literal["none", "start", "end", "both"] | None = _key("in a structure: ends that take no moment")
    rotation: Number | None = _key("in a structure: turns the section from y towards z, degrees")
    tension_only: bool | None = _key("in a structure: the bar goes slack in compression")

    @model_validator(mode="after")
    def _no_rivals(self) -> Self:
        for one, other in RIVALS:
            if getattr(self, one) is not None and getattr(self, other) is not None:
                raise ValueError(f"give {one} or {other}, not both")
        return self

    def under(self, defaults: "MemberKeys") -> Self:
        """These keys, with `defaults` for those that are left out."""
        if not defaults.model_fields_set:
            return self
        own = {key for key in self.model_fields_set if getattr(self, key) is not None}
        taken = own.union(*(pair for pair in RIVALS if own.intersection(pair)))
        return self.model_copy(
            update={key: getattr(defaults, key) for key in defaults.model_fields_set - taken}
        )


# Two ways to say one thing. A member's own key displaces its group's rival.
RIVALS = (("section", "candidates"), ("beta_y", "Lcr_y"), ("beta_z", "Lcr_z"), ("Mcr", "C1"))


class Member(MemberKeys):
    name: Name
    group: Name | None = None
    nodes: tuple[Name, Name] | None = None

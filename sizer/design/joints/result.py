"""What a result says about joints: kN, kNm, MPa, kg, degrees, and mm for every length."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from sizer.result import Candidate, Check

Point = tuple[float, float]


@dataclass(frozen=True)
class JointCheck(Check):
    member: str | None = None  # that it is worst for


@dataclass(frozen=True)
class JointCandidate(Candidate):
    """A section that carries its forces, and that a joint ruled out."""

    joint: str | None = None


@dataclass(frozen=True)
class Weld:
    """Fillets along the heel and the toe, craters included, on each angle of a pair. All round if no lengths."""

    throat: float
    heel: float | None = None
    toe: float | None = None
    setback: float | None = None  # from the node to the end of the bar
    slot_width: float | None = None
    slot_length: float | None = None
    butt: Sequence[str] = ()  # what is butt-welded at full strength: a tube's toe or sides, or a web


@dataclass(frozen=True)
class Plate:
    """Cut from `length` × `height`. `throat` is of its fillets to the chord; otherwise it is butt-welded."""

    role: str  # gusset, division or cap
    thickness: float
    length: float
    height: float
    mass_kg: float
    throat: float | None = None


@dataclass(frozen=True)
class SketchedBar:
    member: str
    section: str
    chord: bool
    angle: float  # from x, radians
    origin: Point  # on its axis: the node, or where eccentric axes meet
    edges: tuple[float, float]  # from its axis, left and right
    lines: tuple[float, ...]  # its other visible edges, left of its axis
    start: float  # along its axis; a tube is cut to the chord instead
    welds: tuple[float, float] | None  # left and right


@dataclass(frozen=True)
class Sketch:
    """A joint in its own frame, with x along the chord. `view` turns that to the way it stands."""

    view: tuple[Point, Point]  # x and y, as right and up
    bars: Sequence[SketchedBar]  # the chord first; a tube before any that it overlaps
    gusset: Sequence[Point] = ()
    second_seam: float | None = None  # from the chord's axis, of more welds between it and the gusset
    chord_slot: float | None = None  # its width, where the gusset passes through a tube


@dataclass(frozen=True)
class Joint:
    type: str  # web, gusset, splice, or the letters of a joint between tubes; empty if no rule covers it
    utilisation: float | None
    governing: str | None
    checks: Mapping[str, JointCheck]
    welds: Mapping[str, Weld] = field(default_factory=dict)
    plates: Sequence[Plate] = ()
    gaps: Sequence[float] = ()  # between neighbouring tubes; negative is an overlap
    eccentricity: float | None = None
    _sketch: Sketch | None = field(default=None, repr=False, compare=False)


@dataclass(frozen=True)
class Packs:
    """Between the two angles of one member, evenly spaced."""

    count: int
    thickness: float
    length: float
    height: float


@dataclass(frozen=True)
class JointSteel:
    """Plates and packs are part of the result's mass. Two of the masses are known only after a search."""

    plates_kg: float
    packs_kg: float
    mass_without_joints_kg: float | None = None
    added_kg: float | None = None  # heavier bars, plates and packs together
    packs: Mapping[str, Packs] = field(default_factory=dict)  # by member

"""What the rules are told about members: their force diagrams, and how they are held and connected.

A *piece* is a stretch of one member under one combination, with no restraint inside it. Pieces that follow
each other along a straight line make *spans* between the points that hold the line, and it is a span that
buckles, however many members it crosses. N and mm; tension and sagging are positive; the axes are the
section's own; Vz = dMy/dx and Vy = dMz/dx.
"""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np

from sizer.arrays import Array, Columns, offsets


class End(IntEnum):
    FORK = 0  # held sideways and against twist
    FIXED = 1  # and against turning on plan and warping
    FREE = 2


class Connection(IntEnum):
    CONCENTRIC = 0
    WELDED = 1  # these two by one leg of an angle
    BOLTED = 2


@dataclass(frozen=True)
class Stations(Columns):
    """Forces at points joined by straight lines, piece after piece. A repeated x is a jump."""

    x: Array  # along the line, so it runs on from one piece of a span to the next
    N: Array
    Vy: Array
    Vz: Array
    My: Array
    Mz: Array
    T: Array


@dataclass(frozen=True)
class Pieces(Columns):
    member: Array
    case: Array
    count: Array  # stations, at least two, both ends among them
    opens_y: Array  # the piece starts a span for buckling about y
    opens_z: Array  # and about z, which is also a segment between lateral and torsional restraints
    opens_beam: Array  # and a run of z spans that tips as one; implies opens_z
    first_end: Array  # the End conditions of the piece's beam
    last_end: Array
    Lcr_y: Array  # found from the structure; NaN for the span's length. Details override it
    Lcr_z: Array
    sway_y: Array  # the buckling mode sways, so Cm is at least 0.9
    sway_z: Array
    # What only the analysis of a structure can tell. The first two are (about y and z, piece).
    opens_strut: Array | None = None  # the piece starts a stretch of its span with a compression of its own
    Lcr_mode: Array | None = None  # the length that a buckling mode of the structure gives, or 0
    GIt_lost: Array | None = None  # the stiffness in torsion that the loads on posts and struts take away
    off_chords: Array | None = None  # neither end of the member lands on a chord that runs on
    bar: Array | None = None  # the member is pin-jointed, even if its own loads bend it
    flexibility: Array | None = None  # of its braces: 1 / alpha², were it straight between them


@dataclass(frozen=True)
class Details(Columns):
    """A row for each member, named as the scenario's keys are. NaN is "not given"."""

    Lcr_y: Array
    Lcr_z: Array
    Lcr_T: Array
    beta_y: Array  # times the span
    beta_z: Array
    variable_axial: Array
    continuous: Array  # restrained all along
    Mcr: Array
    C1: Array
    C2: Array
    k: Array
    kw: Array
    kc: Array
    load_level: Array  # 1 top, 0 centre, -1 bottom; NaN for the top, with no credit if the load lifts
    load_offset: Array  # mm above the shear centre, with level 0
    load_eccentricity: Array
    Cmy: Array
    Cmz: Array
    CmLT: Array
    bracing: Array
    pack_spacing: Array
    connection: Array
    short_leg: Array  # connected by it
    bolts: Array  # in line
    pitch: Array
    edge: Array
    holes: Array  # in one cross-section
    hole_diameter: Array


@dataclass(frozen=True)
class Deflections(Columns):
    """A row for each member: its largest deflection in service, times the rigidity it was found with."""

    EI_wz: Array  # along z, times E Iy
    EI_wy: Array  # along y, times E Iz
    allowed: Array  # mm; NaN for no limit
    case: Array
    from_moments: bool = False  # integrated from My and Mz, so blind to a section's skew axes


@dataclass(frozen=True)
class Lines:
    stations: Stations
    pieces: Pieces
    details: Details
    deflections: Deflections
    cases: tuple[str, ...]

    @cached_property
    def held(self) -> Array:
        """The stations at lateral and torsional restraints."""
        held = np.zeros(len(self.stations.x), dtype=bool)
        held[offsets(self.pieces.count)[:-1][self.pieces.opens_z]] = True
        return held

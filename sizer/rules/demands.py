"""Demands: for each piece of a member under one combination, the forces that act together and its lengths."""

from dataclasses import dataclass

import numpy as np

from sizer.arrays import Array, Columns, offsets
from sizer.rules.diagrams import Moments, moments_of, variable_axial_factor
from sizer.rules.lines import Deflections, Details, End, Lines
from sizer.rules.spans import Spans
from sizer.threads import cached_property

SWAY_CM = 0.9  # EN 1993-1-1 table B.3
SWAYS = 1.02  # a mode that lengthens a span by more than this moves its ends


@dataclass(frozen=True)
class Axis(Columns):
    """The span that buckles about one axis, and the moment about that axis along it."""

    start: Array
    stop: Array
    length: Array
    Lcr: Array
    N: Array  # the largest compression, never below 0
    sway: Array
    moments: Moments
    Cm: Array


@dataclass(frozen=True)
class Beam(Columns):
    """The run of segments that tips as one."""

    start: Array
    stop: Array
    first_end: Array
    last_end: Array


@dataclass(frozen=True)
class Demands(Columns):
    lines: Lines
    member: Array
    case: Array
    start: Array  # its own stations, and the extremes along them
    count: Array
    N_min: Array
    N_max: Array
    Vy: Array
    Vz: Array
    My: Array
    Mz: Array
    T: Array

    y: Axis
    z: Axis
    segment: Moments  # My between lateral restraints
    bay_high: Array  # and where that segment and the span about y overlap
    bay_low: Array
    beam: Beam
    GIt_lost: Array  # by the beam, to the loads on the posts and struts that stand on it
    flexibility: Array  # of its braces; see `Pieces`
    is_chord: Array  # it runs on through a node, or no chord restrains either of its ends
    Lcr_T: Array
    CmLT: Array
    kc: Array
    idle: Array  # a bar, or a member with no moment in any combination, that has no axial force in this one

    @property
    def on_soft_braces(self) -> Array:
        """Loads on posts, or braces that give way, lower its Mcr."""
        return (self.GIt_lost > 0) | (self.flexibility > 0)

    def __len__(self) -> int:
        return len(self.member)

    @cached_property
    def details(self) -> Details:
        return self.lines.details.view(self.member)

    @cached_property
    def deflections(self) -> Deflections:
        return self.lines.deflections.view(self.member)


def _given(value: Array, default: Array | float) -> Array:
    return np.where(np.isnan(value), default, value)


class _Cuts:
    """The pieces gathered into spans in one way or another. Ways that coincide are worked out once."""

    def __init__(self, lines: Lines) -> None:
        self.stations = lines.stations
        self.first = offsets(lines.pieces.count)
        self._spans: dict[bytes, tuple[Spans, Array]] = {}
        self._moments: dict[tuple[bytes, str], Moments] = {}

    def spans(self, opens: Array) -> tuple[Spans, Array]:
        """The spans, and the span of each piece."""
        key = opens.tobytes()
        if key not in self._spans:
            bounds = np.append(self.first[:-1][opens], self.first[-1])
            self._spans[key] = Spans(self.stations.x, bounds[:-1], bounds[1:]), np.cumsum(opens) - 1
        return self._spans[key]

    def moments(self, opens: Array, axis: str) -> Moments:
        key = opens.tobytes(), axis
        if key not in self._moments:
            spans, span = self.spans(opens)
            s = self.stations
            moments = moments_of(spans, *((s.My, s.Vz) if axis == "y" else (s.Mz, s.Vy)))
            self._moments[key] = moments if opens.all() else moments.view(span)
        return self._moments[key]

    def extremes(self, opens: Array, values: Array) -> tuple[Array, Array]:
        spans, span = self.spans(opens)
        if not values.any():
            return np.zeros(len(span)), np.zeros(len(span))
        return spans.lowest(values)[span], spans.highest(values)[span]


def _axis(cuts: _Cuts, lines: Lines, details: Details, axis: str) -> Axis:
    pieces = lines.pieces
    opens, found, sway = (getattr(pieces, key + axis) for key in ("opens_", "Lcr_", "sway_"))
    given, beta, Cm = (getattr(details, key + axis) for key in ("Lcr_", "beta_", "Cm"))
    spans, span = cuts.spans(opens)
    length = spans.length[span]
    default = _given(found, length)
    if axis == "z":
        default = np.where(details.continuous, 0.0, default)
    Lcr = _given(given, _given(beta * length, default))
    sway = np.where(np.isnan(given) & np.isnan(beta), sway, sway | (Lcr > length * (1 + 1e-9)))
    index = "yz".index(axis)
    struts = opens if pieces.opens_strut is None else pieces.opens_strut[index]
    N = np.maximum(-cuts.extremes(struts, lines.stations.N)[0], 0)

    shortened = np.flatnonzero(details.variable_axial & np.isnan(given) & (N > 0))
    if len(shortened):
        own = spans.only(span[shortened])
        free = (pieces.first_end[shortened] == End.FREE, pieces.last_end[shortened] == End.FREE)
        compression, ratio = -lines.stations.N[own.rows], (Lcr / length)[shortened]
        Lcr[shortened] *= variable_axial_factor(own, compression, ratio, sway[shortened], free)

    if pieces.Lcr_mode is not None:
        Lcr = np.maximum(Lcr, pieces.Lcr_mode[index])
        sway = sway | (pieces.Lcr_mode[index] > SWAYS * length)

    moments = cuts.moments(opens, axis)
    Cm = _given(Cm, np.where(sway, np.maximum(moments.Cm, SWAY_CM), moments.Cm))
    return Axis(spans.start[span], spans.stop[span], length, Lcr, N, sway, moments, Cm)


def _of_beam(values: Array | None, opens: Array, beam: Array) -> Array:
    return np.zeros(len(beam)) if values is None else np.maximum.reduceat(values, np.flatnonzero(opens))[beam]


@np.errstate(all="ignore")
def demands_of(lines: Lines) -> Demands:
    pieces, stations = lines.pieces, lines.stations
    details = lines.details.view(pieces.member)
    cuts = _Cuts(lines)
    each = np.ones(len(pieces.member), dtype=bool)
    N_min, N_max = cuts.extremes(each, stations.N)
    Vy, Vz, My, Mz, T = (
        cuts.extremes(each, np.abs(force))[1]
        for force in (stations.Vy, stations.Vz, stations.My, stations.Mz, stations.T)
    )
    y, z = _axis(cuts, lines, details, "y"), _axis(cuts, lines, details, "z")
    segment = cuts.moments(pieces.opens_z, "y")
    bay_low, bay_high = cuts.extremes(pieces.opens_y | pieces.opens_z, stations.My)
    beams, beam = cuts.spans(pieces.opens_beam)
    # The tables for Cm and kc suppose a segment that is held at both ends.
    overhang = ((pieces.first_end == End.FREE) & (z.start == beams.start[beam])) | (
        (pieces.last_end == End.FREE) & (z.stop == beams.stop[beam])
    )
    runs_on = (stations.x[y.start] > 0) | (stations.x[y.stop % len(stations.x)] > 0)
    bent = np.bincount(pieces.member, My + Mz)[pieces.member] > 0
    if pieces.bar is not None:
        bent &= ~pieces.bar
    return Demands(
        lines,
        pieces.member,
        pieces.case,
        cuts.first[:-1],
        pieces.count,
        *(N_min, N_max, Vy, Vz, My, Mz, T),
        y,
        z,
        segment,
        np.maximum(bay_high, 0),
        np.maximum(-bay_low, 0),
        Beam(beams.start[beam], beams.stop[beam], pieces.first_end, pieces.last_end),
        _of_beam(pieces.GIt_lost, pieces.opens_beam, beam),
        _of_beam(pieces.flexibility, pieces.opens_beam, beam),
        runs_on if pieces.off_chords is None else runs_on | pieces.off_chords,
        _given(details.Lcr_T, np.where(details.continuous, z.Lcr, np.maximum(z.length, z.Lcr))),
        _given(details.CmLT, np.where(overhang, 1.0, segment.Cm)),
        _given(details.kc, np.where(overhang, 1.0, segment.kc)),
        ~bent & (N_min == 0) & (N_max == 0),
    )

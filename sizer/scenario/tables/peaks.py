"""Moments between stations, where the shears show that a straight line would miss them."""

from dataclasses import dataclass, replace

import numpy as np

from sizer.arrays import Array, offsets
from sizer.notes import Note, listed
from sizer.scenario.force_table import ForceTable
from sizer.scenario.tables.reading import Findings

SHEARS = {"My": "Vz", "Mz": "Vy"}
SLOPES_IN_PROGRAMS = {"My": 1.0, "Mz": -1.0}  # the moment's slope over its shear, with our signs
NOTICEABLE_SHARE, NOTICEABLE_MOMENT = 0.02, 0.01  # of a diagram's largest moment; kNm
CHEAP_SHARE, CHEAP_MOMENT = 1.1, 1.0  # up to which the upper bound is simply taken
SAME_LOAD = 1.25
ADDED, SAMPLED = np.linspace(0, 1, 9)[1:-1], np.linspace(0, 1, 65)


@dataclass(frozen=True)
class _Curves:
    """A moment over some intervals, by xi from 0 to 1. Each array is a column with a row for each interval."""

    start: Array
    end: Array
    first: Array  # the slope at the start, times the interval's length
    last: Array
    spread: Array  # the load is; otherwise it is a point load, which is the most that the shears allow

    @property
    def corner(self) -> Array:
        """Where the two tangents meet."""
        return (self.end - self.start - self.last) / (self.first - self.last)

    def moment(self, xi: Array) -> Array:
        rise = self.end - self.start
        cubic = (
            self.start
            + rise * xi
            + xi * (1 - xi) * ((self.first - rise) * (1 - xi) - (self.last - rise) * xi)
        )
        tangents = np.where(xi <= self.corner, self.start + self.first * xi, self.end - self.last * (1 - xi))
        return np.where(self.spread, cubic, tangents)

    def peak(self) -> tuple[Array, Array]:
        """Where the moment is largest, and its size there."""
        at = np.where(self.spread, SAMPLED[np.abs(self.moment(SAMPLED)).argmax(axis=1), None], self.corner)
        return at, np.abs(self.moment(at))

    def take(self, rows: Array) -> "_Curves":
        return _Curves(*(column[rows] for column in vars(self).values()))


def _tangents(M: Array, V: Array, at: Array, scale: Array) -> _Curves:
    columns = (M[at], M[at + 1], V[at] * scale, V[at + 1] * scale, np.zeros(len(at), dtype=bool))
    return _Curves(*(column[:, None] for column in columns))


def _sense(M: Array, V: Array, step: Array, at: Array, usual: float | None) -> Array | float:
    """Of the shear against the slope. Where the table does not show it, the program's or else the worse."""
    area, rise = (V[:-1] + V[1:]) / 2 * step, np.diff(M)
    telling = (V[:-1] * V[1:] >= 0) | np.isclose(np.abs(area), np.abs(rise), rtol=NOTICEABLE_SHARE)
    agreement = float(np.dot(area * telling, rise))
    if abs(agreement) > NOTICEABLE_MOMENT:
        return float(np.sign(agreement))
    if usual:
        return usual
    both = [_tangents(M, V, at, sense * step[at]) for sense in (1, -1)]
    along, against = (np.where(abs(each.corner - 0.5) < 0.5, each.peak()[1], 0.0)[:, 0] for each in both)
    return np.where(against > along * (1 + 1e-9), -1.0, 1.0)


def _hidden(
    table: ForceTable, moment: str, exported: bool, findings: Findings
) -> tuple[Array, _Curves] | None:
    """The intervals, by their first stations, that need more stations, and the moment along them."""
    M, V, edges = table.forces[moment], table.forces[SHEARS[moment]], offsets(table.count)
    step, drop = np.diff(table.x), -np.diff(V)
    step[edges[1:-1] - 1] = 0.0
    ends_only = np.zeros(len(step), dtype=bool)
    ends_only[edges[:-1][table.count == 2]] = True
    at = np.flatnonzero(((V[:-1] * V[1:] < 0) | ends_only) & (step > 0) & (drop != 0))
    if not at.size:
        return None
    diagram = np.searchsorted(edges, at, side="right") - 1
    largest = np.maximum.reduceat(np.abs(M), edges[:-1])[diagram]
    scale = step[at] * _sense(M, V, step, at, SLOPES_IN_PROGRAMS[moment] if exported else None)
    curves = _tangents(M, V, at, scale)
    corner, bound = curves.corner[:, 0], curves.peak()[1][:, 0]
    noticeable = NOTICEABLE_SHARE * largest + NOTICEABLE_MOMENT
    beside = np.maximum(np.abs(M[at]), np.abs(M[at + 1]))
    bulge = np.abs(drop[at]) * step[at] * corner * (1 - corner)
    enveloped = np.array([case in findings.envelopes for case in table.cases])[table.case[diagram]]
    rises = (bound - beside > noticeable) & ~enveloped  # an envelope's shear is not its slope
    kept = np.flatnonzero((bulge > noticeable) & (ends_only[at] | rises))
    at, diagram = at[kept], diagram[kept]
    largest, corner, bound, beside, noticeable = np.array([largest, corner, bound, beside, noticeable])[
        :, kept
    ]

    # A load that goes on into the next interval is a spread one. A cubic is exact under a trapezoid.
    load = np.pad(np.divide(drop, step, out=np.zeros(len(step)), where=step > 0), 1)
    smooth = np.abs(corner - 0.5) <= 1 / 6
    shown = smooth & (SAME_LOAD * np.maximum(load[at] / load[at + 1], load[at + 2] / load[at + 1]) >= 1)
    doubtful = ~shown & (bound > np.maximum(CHEAP_SHARE * largest, CHEAP_MOMENT))
    spread = shown | (smooth & (doubtful | ((bound <= largest) & (largest > CHEAP_MOMENT))))
    curves = replace(curves.take(kept), spread=spread[:, None])
    peak = curves.peak()[1][:, 0]
    needed = ends_only[at] | doubtful | (peak - beside > noticeable)

    def members(which: Array) -> str:
        return listed([table.members[index] for index in np.unique(table.member[diagram[which]])])

    if (needed & ~doubtful).any():
        note = Note(
            "{moment} was filled in from the shear between the stations of {members}.",
            moment=moment,
            members=members(needed & ~doubtful),
        )
        findings.assumptions.append(note)
    if doubtful.any():
        worst = np.where(doubtful, bound - largest, -np.inf).argmax()
        note = Note(
            "The shear shows that {moment} peaks between the stations of {members}. In {member} the table "
            "reaches {listed:.1f} kNm, {peak:.1f} was checked, and a point load would give {bound:.1f}. "
            "Export more stations.",
            moment=moment,
            members=members(doubtful),
            member=table.members[table.member[diagram[worst]]],
            listed=float(largest[worst]),
            peak=float(max(peak[worst], largest[worst])),
            bound=float(bound[worst]),
        )
        findings.doubt("peaks", note)
    return (at[needed], curves.take(needed)) if needed.any() else None


def with_peaks(table: ForceTable, exported: bool, findings: Findings) -> ForceTable:
    given = [moment for moment, shear in SHEARS.items() if {moment, shear} <= table.forces.keys()]
    hidden = {moment: found for moment in given if (found := _hidden(table, moment, exported, findings))}
    if not hidden:
        return table
    at = np.unique(np.concatenate([own for own, _ in hidden.values()]))
    peaks = np.full((len(at), len(hidden)), 0.5)
    for column, (own, curves) in zip(peaks.T, hidden.values(), strict=True):
        column[np.searchsorted(at, own)] = curves.peak()[0][:, 0]
    # A peak comes twice, for the two sides of a point load.
    xi = np.sort(np.hstack([np.tile(ADDED, (len(at), 1)), peaks, peaks]), axis=1)
    after = np.diff(xi, axis=1, prepend=-1) == 0

    old = {"x": table.x} | table.forces
    new = {key: values[at, None] * (1 - xi) + values[at + 1, None] * xi for key, values in old.items()}
    jumps = np.zeros(xi.shape, dtype=bool)
    for moment, (own, curves) in hidden.items():
        rows, shear = np.searchsorted(at, own), SHEARS[moment]
        new[moment][rows] = curves.moment(xi[rows])
        on_corner = after[rows] & (xi[rows] == curves.corner)
        stepped = old[shear][own[:, None] + ((xi[rows] > curves.corner) | on_corner)]
        new[shear][rows] = np.where(curves.spread, new[shear][rows], stepped)
        jumps[rows] |= on_corner & ~curves.spread
    kept = (~after | (jumps & ~np.roll(after, 1, axis=1))) & (xi > 0) & (xi < 1)
    before = np.repeat(at + 1, kept.sum(axis=1))
    filled = {key: np.insert(values, before, new[key][kept]) for key, values in old.items()}
    diagram = np.searchsorted(offsets(table.count), before, side="right") - 1
    count = table.count + np.bincount(diagram, minlength=len(table.count))
    return replace(table, count=count, x=filled.pop("x"), forces=filled)

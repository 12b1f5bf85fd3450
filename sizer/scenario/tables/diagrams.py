"""Rows in any order to diagrams that run from one end of each member to the other."""

import numpy as np
import pandas as pd

from sizer.arrays import Array, offsets
from sizer.notes import Note, listed
from sizer.scenario.base import SMALLEST
from sizer.scenario.force_table import ForceTable
from sizer.scenario.tables.reading import END, Reading, Rows

ROUNDING = 0.0101  # m: a station and a length, each printed to two decimals
LONGEST_OFFSET = 0.3  # of a member


class Diagrams:
    """The rows sorted by member, case and station. `member` and `case` are indices, a pair for each row."""

    def __init__(self, reading: Reading, rows: Rows) -> None:
        self.reading = reading
        member, members = pd.factorize(rows.member)
        case, cases = pd.factorize(rows.case)
        self.members, self.cases = tuple(members), tuple(cases)
        diagram = member * len(cases) + case
        order, turn = _in_order(diagram, rows)
        if order is not None:
            rows, diagram = rows.take(order), diagram[order]
        if (repeated := _repeated(diagram, rows)).size:
            new = np.delete(np.arange(len(diagram)), repeated)
            rows, diagram, turn = rows.take(new), diagram[new], turn[new]
        self.rows = rows
        opens = np.diff(diagram, prepend=-1) != 0
        self.first = np.flatnonzero(opens)
        self.count = np.diff(self.first, append=len(diagram))
        self.member, self.case = np.divmod(diagram[self.first], len(cases))
        self._refuse_two_in_one(turn)

    def lengths(self, given: Array, trust_stations: bool) -> Array:
        """`given` for each member or, where that is NaN, its last station."""
        start = self.first[np.flatnonzero(np.diff(self.member, prepend=-1))]
        x = np.nan_to_num(self.rows.x, nan=0.0, posinf=END)
        nearest, farthest = np.minimum.reduceat(x, start), np.maximum.reduceat(x, start)
        stated = np.array([self.reading.findings.rounded_lengths.get(name, 0.0) for name in self.members])
        given = np.where(np.isnan(given) & (stated > farthest + ROUNDING), stated, given)
        missing = np.isnan(given)
        unknown = missing & ((farthest == END) | (farthest < SMALLEST))
        cut_short = missing & (nearest > ROUNDING) & (self.reading.end_offsets and not trust_stations)
        for faulty, cause in (
            (unknown, "and its stations do not show it"),
            (cut_short, "and its stations stop at end offsets (--length-from-stations accepts them)"),
        ):
            if faulty.any():
                raise self.reading.error(
                    f'member "{self.members[faulty.argmax()]}" has no length, {cause}; '
                    "add a length column, or give length in a scenario",
                    self.rows,
                    start[faulty.argmax()],
                    "length",
                )
        if missing.sum() > 1 and (farthest[missing] == 1).all() and not trust_stations:
            note = Note("Every member ends at x = 1, so x may be a fraction of the length. Give x in m.")
            self.reading.findings.doubt("lengths", note)
        elif missing.any() and not trust_stations:
            self._weigh_last_stations(missing, nearest)
        return np.where(missing, farthest, given)

    def _weigh_last_stations(self, missing: Array, nearest: Array) -> None:
        """An offset at the far end cannot be seen. ETABS gives one to every column that a beam meets.

        It then gives that beam one too, so beams that all start at 0 show a model without offsets.
        """
        reading = self.reading
        if not reading.end_offsets:
            reading.findings.assumptions.append(
                Note("A member with no length given ends at its last station.")
            )
        elif (nearest > ROUNDING).any() or (reading.layout == "ETABS" and not reading.findings.lists_beams):
            note = Note(
                "The stations of {members} may stop at an end offset, short of the member's length. "
                "Export the table of connectivity too, or give `length`.",
                members=listed([self.members[at] for at in np.flatnonzero(missing)]),
            )
            reading.findings.doubt("lengths", note)
        else:
            reading.findings.warnings.append(
                Note("Members end at their last stations. Give the length of any that has an end offset.")
            )

    def table(self, lengths: Array) -> ForceTable:
        """The first and last forces of a diagram are held out to the member's ends."""
        length = np.repeat(lengths[self.member], self.count)
        x = self._stations(length)
        last = self.first + self.count - 1
        late, early = x[self.first] > 0, x[last] < length[last]
        partial = (late | early) & ~np.isnan(self.rows.x[self.first])
        if partial.any():
            self._weigh_short_diagrams(
                partial, np.maximum(x[self.first], length[last] - x[last]) / length[last]
            )
        count, forces = self.count + late + early, self.rows.forces
        if late.any() or early.any():
            copies = np.ones(len(x), dtype=np.intp)
            copies[self.first] += late
            copies[last] += early
            x, forces, edges = np.repeat(x, copies), np.repeat(forces, copies, axis=1), offsets(count)
            x[edges[:-1]], x[edges[1:] - 1] = 0.0, lengths[self.member]
        named = dict(zip(self.reading.components, forces, strict=True))
        return ForceTable(self.members, self.cases, self.member, self.case, count, x, named)

    def _weigh_short_diagrams(self, partial: Array, gap: Array) -> None:
        """Nothing is missed within an end offset, or by one axial force that holds all along."""
        reading, forces = self.reading, self.rows.forces
        axial = np.array([key == "N" for key in reading.components])[:, None]
        varies = np.where(axial, forces != np.repeat(forces[:, self.first], self.count, axis=1), forces != 0)
        missed = partial & np.maximum.reduceat(varies.any(axis=0), self.first)
        missed &= gap > (LONGEST_OFFSET if reading.end_offsets else 0.0)
        missed &= ~np.array([case in reading.findings.envelopes for case in self.cases])[self.case]
        note = Note(
            "Stations stop short of the ends of {members}; the nearest forces were taken there.",
            members=listed(
                [self.members[at] for at in np.unique(self.member[missed if missed.any() else partial])]
            ),
        )
        reading.findings.doubt("stations", note, harmless=not missed.any())

    def _stations(self, length: Array) -> Array:
        x = np.where(self.rows.x == END, length, np.nan_to_num(self.rows.x, nan=0.0))
        if (outside := (x < -ROUNDING) | (x > length + ROUNDING)).any():
            at = int(outside.argmax())
            raise self.reading.error(
                f'x = {x[at]:g} m is outside member "{self.rows.member[at]}", which is {length[at]:g} m long',
                self.rows,
                at,
                "x",
            )
        near = np.minimum(ROUNDING, length / 100)
        return np.where(x < near, 0.0, np.where(x > length - near, length, x))

    def _refuse_two_in_one(self, turn: Array) -> None:
        """A diagram that starts again with other forces is two cases under one name, and is no jump."""
        x, forces = self.rows.x, self.rows.forces
        start = np.repeat(self.first, self.count)
        again = np.flatnonzero(~(x > x[start]) & (np.arange(len(x)) > start))
        again = again[(forces[:, again] != forces[:, start[again]]).any(axis=0)]
        last = np.repeat(self.first + self.count - 1, self.count)[again]
        apart = np.abs(turn[again] - turn[again - 1]) > 1
        if (twice := again[apart | ~(x[last] > x[again])]).size:
            at = twice[0]
            raise self.reading.error(
                f'member "{self.rows.member[at]}" already has other forces for case "{self.rows.case[at]}" '
                f"at this station, in row {self.rows.row[start[at]]}; "
                "give each combination its own case, and each station its x",
                self.rows,
                at,
            )


def _repeated(diagram: Array, rows: Rows) -> Array:
    """The sorted rows that say just what the row before them does."""
    at = np.flatnonzero((diagram[1:] == diagram[:-1]) & ~(rows.x[1:] > rows.x[:-1])) + 1
    return at[(rows.forces[:, at] == rows.forces[:, at - 1]).all(axis=0)]


def _in_order(diagram: Array, rows: Rows) -> tuple[Array | None, Array]:
    """The order that sorts the rows, if they need it, and each sorted row's turn within its diagram."""
    order = np.argsort(diagram, kind="stable") if (np.diff(diagram) < 0).any() else None
    x, diagram = (rows.x, diagram) if order is None else (rows.x[order], diagram[order])
    turn = np.arange(len(x))
    within = diagram[1:] == diagram[:-1]
    if not (within & (x[1:] < x[:-1])).any():
        return order, turn
    # Where stations are listed from the far end, the two sides of a jump are too.
    rising = np.isin(diagram, diagram[1:][within & (x[1:] > x[:-1])])
    turn = np.lexsort((np.where(rising, turn, -turn), x, diagram))
    return (turn if order is None else order[turn]), turn

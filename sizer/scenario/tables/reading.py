"""What was read from a table, a row at a time, before its rows are sorted into diagrams."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from sizer.arrays import Array, Columns
from sizer.errors import InputError
from sizer.notes import Note
from sizer.scenario.source import Doubt, Offset

END = np.inf  # a station at the member's far end, wherever that turns out to be


@dataclass(frozen=True)
class Rows(Columns):
    member: Array  # names
    case: Array
    x: Array  # m; NaN where forces hold all along
    forces: Array  # a line for each of the reading's components, in kN and kNm with our signs
    sheet: Array  # and row: where it stood
    row: Array


@dataclass
class Findings:
    """All but the rows. Each sheet adds to it."""

    keys: dict[str, dict[str, Any]] = field(default_factory=dict)  # member keys, by member
    drawn: dict[str, str] = field(default_factory=dict)  # each member's section in the other program
    grades: dict[str, str] = field(default_factory=dict)  # and its steel; empty if it is not known
    weak_grades: set[str] = field(default_factory=set)  # that it names outside the table of forces
    shapes: dict[str, dict[str, Any]] = field(default_factory=dict)  # the dimensions of drawn sections
    unsupported: dict[str, str] = field(default_factory=dict)  # or the kind of those that cannot be built
    sections: dict[str, dict[str, Any]] = field(default_factory=dict)  # those in use, as [sections] has them
    envelopes: set[str] = field(default_factory=set)  # and the next two: names of cases
    unfactored: set[str] = field(default_factory=set)
    service: set[str] = field(default_factory=set)
    rounded_lengths: dict[str, float] = field(default_factory=dict)  # m, to tell stations that stop short
    as_drawn: list[str] = field(default_factory=list)  # members that keep the file's section
    not_steel: set[str] = field(default_factory=set)  # and the next four: names of members
    strange_grades: set[str] = field(default_factory=set)  # whose steel has a grade, and none of ours
    upside_down: set[str] = field(default_factory=set)  # whose section is ours, turned half round
    skew: set[str] = field(default_factory=set)  # whose principal axes are not y and z
    flat: set[str] = field(default_factory=set)  # rectangular tubes that lie on their long side
    offsets: dict[str, Offset] = field(default_factory=dict)
    lists_beams: bool = False  # ETABS's table of beams is among those read
    assumptions: list[Note] = field(default_factory=list)
    warnings: list[Note] = field(default_factory=list)
    doubts: list[tuple[Doubt, Note]] = field(default_factory=list)

    def doubt(self, kind: Doubt, note: Note, harmless: bool = False) -> None:
        """Something may have been missed, so the result is not verified unless `accept` names this kind."""
        if harmless:
            self.warnings.append(note)
        else:
            self.doubts.append((kind, note))


@dataclass(frozen=True)
class Reading:
    layout: str
    rows: Rows
    components: tuple[str, ...]
    sheets: tuple[str, ...]  # empty text for a CSV file
    findings: Findings
    end_offsets: bool = False

    def error(self, cause: str, rows: Rows, at: int, column: str = "") -> InputError:
        return InputError(cause, place_of(self.sheets[rows.sheet[at]], int(rows.row[at]), column))


def place_of(sheet: str, row: int | None, column: str = "") -> str:
    parts = (sheet and f'sheet "{sheet}"', row and f"row {row}", column and f'column "{column}"')
    return ", ".join(part for part in parts if part)

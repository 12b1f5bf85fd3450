"""Columns and sheets that are not understood, and whether they can be passed over."""

import re
from collections.abc import Iterable

from sizer.errors import InputError
from sizer.notes import Note, listed
from sizer.scenario.tables.body import Body
from sizer.scenario.tables.heading import (
    LIKE_A_FORCE,
    Column,
    Heading,
    force_refused,
    is_dimension,
    loosely_headed,
)
from sizer.scenario.tables.layouts import KEY_ROLES, Layout
from sizer.scenario.tables.reading import Findings
from sizer.scenario.tables.sheets import Sheet
from sizer.scenario.tables.units import unit_of
from sizer.text import readings

# M33, My1, M3_pos, Vz,top: taken for forces only where they hold numbers.
NEAR_A_FORCE = re.compile(
    r"[nvmtfqp]([xyztuv123]|yy|zz|11|22|33)?(ed|sd|[dku])?"
    r"(max|min|pos|neg|[ij12]|start|end|mid|top|bot(tom)?|sup|inf|ini|fin|left|right|izq|der)?"
)
HARMLESS = re.compile(
    r"no|nr|num(ber|ero)?|id|guid|ind(ex|ice)|row|fila|item|(node|nudo|nodo|joint|point|punto).*|[xyz]"
    r"|stor(e?y|ies)|level|floor|planta|nivel|layer|capa|area|[aw][xyz]|i[xyz]|mass|masa|qty|quantity|cantidad"
    r"|ratio|utili[sz]a.*|aprovechamiento|rev(ision)?|date|fecha|page"
)
HARMLESS_UNIT = re.compile(r"%|deg|°|rad|kg/m|mrad|s|hz", re.IGNORECASE)
GRADE = re.compile(r"S ?(235|275|355|420|450|460)(?!\d)", re.IGNORECASE)


def _numbers(cells: Iterable[str]) -> list[float]:
    """Those that are not zero."""
    return [value for cell in cells for value in list(readings(cell).values())[:1] if value]


def _is_force(column: Column) -> bool:
    unit = unit_of(column.unit or column.unit_above)
    named = LIKE_A_FORCE.fullmatch(column.name) or NEAR_A_FORCE.fullmatch(column.name)
    return not is_dimension(column.unit) and bool(named or (unit and unit.kind != "length"))


def _is_harmless(column: Column, numbers: list[float]) -> bool:
    if not column.label:  # an index
        return all(value.is_integer() and value > 0 for value in numbers)
    return bool(
        is_dimension(column.unit) or HARMLESS_UNIT.fullmatch(column.unit) or HARMLESS.fullmatch(column.name)
    )


def weigh_columns(body: Body, findings: Findings) -> None:
    heading, doubted = body.heading, []
    for column in heading.unknown:
        cells = body.sample(column)
        numbers, label = _numbers(cells), column.label or f"#{column.index + 1}"
        if numbers and _is_force(column) and not HARMLESS.fullmatch(column.name):
            raise InputError(force_refused(), body.sheet.place(heading.row, label))
        graded = any(map(GRADE.search, cells)) and not body.has("steel")
        if graded or (numbers and not _is_harmless(column, numbers)):
            doubted.append(label)
    if doubted:
        note = Note(
            "These columns were not used, and may hold forces, lengths or a steel grade: {columns}. "
            "Head them as the manual does, or name them in `ignore`.",
            columns=listed(doubted),
        )
        findings.doubt("columns", note)
    unused = [c.label for c in (*heading.unknown, *heading.ignored) if c.label and c.label not in doubted]
    if unused:
        findings.assumptions.append(Note("Columns that were not used: {columns}.", columns=listed(unused)))


def may_hold_forces(sheet: Sheet, heading: Heading | None, layout: Layout) -> bool:
    """Of a sheet that is not read, beside one of this layout. A table of members with a force is refused."""
    if sheet.table or (
        layout.title == "RFEM" and not (heading and {"member", "x"} <= heading.columns.keys())
    ):
        return False  # one of the program's other tables
    named = bool(heading and "member" in heading.columns)
    doubted = bool(named and heading and not layout.marks and heading.columns.keys() & set(KEY_ROLES))
    row, columns = loosely_headed(sheet)
    for column in columns:
        numbers = _numbers("".join(c[column.index : column.index + 1]) for at, c in sheet.head if at > row)
        if numbers and _is_force(column) and named:
            raise InputError(
                f"{force_refused()}; to leave the sheet out, give --sheets", sheet.place(row, column.label)
            )
        unknown = not layout.marks and len(numbers) > (not column.label) and not _is_harmless(column, numbers)
        doubted |= bool(numbers and (_is_force(column) or unknown))
    return doubted

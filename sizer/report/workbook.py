"""The bill and the checks as an Excel workbook. Figures are numbers, unrounded; text is never a formula."""

import io
from collections.abc import Iterator, Sequence
from contextlib import suppress
from math import isfinite
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from sizer import __version__
from sizer.errors import InputError
from sizer.files import cause_of
from sizer.report import tables, words
from sizer.report.formulas import FORMULAS
from sizer.report.language import Language
from sizer.report.tables import Cell, Number, Row, Table, Use, cell_text
from sizer.report.titles import CODE_TITLES
from sizer.report.working import by_symbol
from sizer.result import Check, Result
from sizer.rules.codes import CODES

SHEET_ROWS = 1_000_000  # Excel holds 1,048,576
SHEET_TITLE = 27  # characters, of Excel's 31
GROUPS_WITH_RUNNERS = 200  # beyond this the lighter sections, hundreds to a group, are left out
MEMBERS_WITH_VALUES = 1000  # beyond this only each member's governing check lists its values
WIDEST_COLUMN, MEASURED_ROWS = 110, 200
BOLD, FAILING = Font(bold=True), Font(bold=True, color="B3261E")


def _cell(sheet: Any, cell: Cell, say: Language, font: Font | None = None) -> Any:
    value = cell.value if isinstance(cell, Number | Use) else None
    if value is not None and isfinite(value):
        made = WriteOnlyCell(sheet, value)
        decimals = cell.decimals if isinstance(cell, Number) else 3
        if decimals is not None:
            made.number_format = f"{0:.{decimals}f}"
    elif text := cell_text(cell, say):
        if text[0].isalnum() and not (font or isinstance(cell, Use)):
            return text  # much the quicker
        made = WriteOnlyCell(sheet, text)
        if made.data_type != "s":  # taken for a formula, or for an error such as #N/A
            made.data_type, made.quotePrefix = "s", True
    else:
        return None
    if isinstance(cell, Use) and not cell.passes:
        font = FAILING
    if font:
        made.font = font
    return made


def _add_sheet(book: Workbook, table: Table, say: Language) -> None:
    title = "".join(" " if c in r"\/*?:[]" else c for c in table.title)[:SHEET_TITLE]
    for start in range(0, len(table.rows), SHEET_ROWS):
        rows = table.rows[start : start + SHEET_ROWS]
        sheet = book.create_sheet(title)
        for index, column in enumerate(zip(table.header, *rows[:MEASURED_ROWS], strict=True), start=1):
            width = max(len(cell_text(cell, say)) for cell in column)
            sheet.column_dimensions[get_column_letter(index)].width = min(width + 3, WIDEST_COLUMN)
        sheet.freeze_panes = "A2"
        sheet.append([_cell(sheet, cell, say, BOLD) for cell in table.header])
        for row in rows:
            sheet.append([_cell(sheet, cell, say) for cell in row])


def _discard(book: Workbook) -> None:
    """openpyxl streams each sheet to a temporary file. Left open, each would fail again as it is collected."""
    for sheet in book.worksheets:
        for stream in filter(None, (sheet._rows, sheet._writer and sheet._writer.xf)):
            with suppress(Exception):
                stream.close()


def workbook(sheets: Sequence[Table], say: Language) -> bytes:
    """A sheet for each table that has rows."""
    book = Workbook(write_only=True)
    book.properties.creator = f"sizer {__version__}"
    file = io.BytesIO()
    try:
        for table in sheets:
            _add_sheet(book, table, say)
        book.save(file)
    except Exception as error:
        _discard(book)
        # lxml reports a failed write as an error of its own.
        if not isinstance(error, OSError) and type(error).__name__ != "SerialisationError":
            raise
        raise InputError(
            f"the workbook cannot be put together in the temporary folder: {cause_of(error)}"
        ) from None
    return file.getvalue()


def _summary(result: Result, say: Language) -> Table:
    rows: list[Row] = [
        (say("title"), result.title),
        (say("code"), say(CODE_TITLES[result.code])),
        (say("mass kg"), Number(result.mass_kg, 1)),
        (say("search"), words.proof(result, say)),
        ("αcr", "" if result.alpha_cr is None else Number(result.alpha_cr, 2)),
        *((say("warning"), say.name(note)) for note in result.warnings),
        *((say("assumption"), say.name(note)) for note in result.assumptions),
    ]
    return Table(
        say("Summary"), (say("verdict"), words.verdict_word(result, say)), [row for row in rows if row[1]]
    )


def _check_row(owner: Row, key: str, check: Check, result: Result, say: Language, worked: bool = True) -> Row:
    values = list(check.values.items()) if worked else []
    if values and say.lang != "en" and check.formula in FORMULAS:  # the keys are English words
        values = by_symbol(FORMULAS[check.formula], key, check.values, CODES[result.code].cte_formulas)
    figures = "; ".join(f"{name} = {say.number(value)}" for name, value in values)
    row = tables.check_row(key, check, result.max_utilisation, say)
    return *owner, *row, say(check.reason) if check.reason else figures


def _checks(result: Result, say: Language) -> Iterator[Table]:
    header = (*tables.check_header(say), say("values"))
    few = len(result.members) <= MEMBERS_WITH_VALUES
    rows = [
        _check_row(
            (name, member.group, member.section or ""),
            key,
            check,
            result,
            say,
            few or key == member.governing,
        )
        for name, member in result.members.items()
        for key, check in member.checks.items()
    ]
    yield Table(say("Checks"), (say("member"), say("group"), say("section"), *header), rows)
    rows = [
        _check_row((node,), key, check, result, say)
        for node, joint in result.joints.items()
        for key, check in joint.checks.items()
    ]
    yield Table(say("Joint checks"), (say("node"), *header), rows)


def _rejected(result: Result, say: Language) -> Table:
    title, limit = words.rejected_title(result, say), result.max_utilisation
    rows = [
        (name, *row)
        for name, group in result.groups.items()
        for row in tables.candidates(title, group.rejected, limit, say).rows
    ]
    return Table(title, (say("group"), *tables.candidates(title, (), limit, say).header), rows)


def sheets_of(result: Result, say: Language) -> list[Table]:
    return [
        _summary(result, say),
        tables.bill(result, result.groups, say),
        tables.order_list(result, say),
        tables.members(result, result.members, say),
        *_checks(result, say),
        *([_rejected(result, say)] if len(result.groups) <= GROUPS_WITH_RUNNERS else []),
        *tables.joints(result, say),
        tables.reactions(result, say),
        tables.restraints(result, say),
        tables.limits(result, say),
    ]

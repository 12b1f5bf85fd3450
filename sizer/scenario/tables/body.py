"""The rows under a header, read a column at a time. Each distinct text is parsed once."""

from collections.abc import Callable, Collection
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from sizer.arrays import Array
from sizer.errors import InputError
from sizer.scenario.base import LARGEST
from sizer.scenario.tables.heading import Column, Heading
from sizer.scenario.tables.sheets import CsvSheet, Sheet, texts_in
from sizer.scenario.tables.workbook import text_of
from sizer.text import decimal_mark, number, readings

REMARKS = ("#", "```", "TABLE:")
MOST_REMARKS = 50_000  # beyond them it is the column that is at fault, and the error need not wait
MOST_SAMPLED = 1000
ENVELOPE_MARKS = "<> "  # Robot's `>>` and `<<`


def distinct(column: Array) -> tuple[Array, list[Any]]:
    """Codes and the values that they stand for. An empty cell has the code -1, and the last value is None."""
    codes, values = pd.factorize(column)
    return codes, [*values.tolist(), None]


def objects(values: Collection[Any]) -> Array:
    return np.fromiter(values, dtype=object, count=len(values))


def joined(first: Array, second: Array, between: str = " ") -> Array:
    """Two columns of text as one."""
    (left, lefts), (right, rights) = pd.factorize(first), pd.factorize(second)
    codes, pairs = pd.factorize(left * len(rights) + right)
    both = zip(lefts[pairs // len(rights)], rights[pairs % len(rights)], strict=True)
    return objects([between.join(filter(None, pair)) for pair in both])[codes]


def matching(texts: Array, test: Callable[[str], Any]) -> Array:
    codes, values = pd.factorize(texts)
    return np.array([bool(test(value)) for value in values], dtype=bool)[codes]


class Body:
    def __init__(self, sheet: Sheet, heading: Heading, numeric: Collection[str], decimal: str | None) -> None:
        self.sheet, self.heading = sheet, heading
        self._numeric = [column.index for role, column in heading.columns.items() if role in numeric]
        self.rows, self._columns, self.decimal = sheet.below(heading.last, self._numeric, decimal)
        texts = [text for index in self._numeric for text in texts_in(self._columns[index])]
        self.has_envelope_marks = any(text.rstrip().endswith((">>", "<<")) for text in texts)
        if self.decimal is None:
            self.decimal = decimal_mark((text.rstrip(ENVELOPE_MARKS) for text in texts), sheet.delimiter)
        thousands = {".": ",", ",": "."}.get(self.decimal or "")
        doubtful = (text for text in texts if thousands and thousands in text and len(readings(text)) == 2)
        self.grouped = next(doubtful, "")  # a number such as 1,200 that the decimal mark settled
        self._drop_remarks()
        self._refuse_surplus_cells()

    def has(self, role: str) -> bool:
        return role in self.heading.columns

    def cells(self, role: str) -> Array:
        return self._columns[self.heading.columns[role].index]

    def sample(self, column: Column) -> list[str]:
        """The first of its distinct texts, however far down they stand."""
        cells = self._columns[column.index] if column.index < len(self._columns) else np.zeros(0)
        return [text_of(cell) for cell in pd.unique(cells)[:MOST_SAMPLED].tolist()]

    def keep(self, wanted: Array) -> None:
        if not wanted.all():
            self.rows, self._columns = self.rows[wanted], [column[wanted] for column in self._columns]

    def error(self, cause: str, where: Array, role: str) -> InputError:
        """An error at the first row for which `where` holds."""
        column = self.heading.columns.get(role) or self.heading.columns["member"]
        return InputError(cause, self.sheet.place(int(self.rows[where.argmax()]), column.label))

    def texts(self, role: str) -> Array:
        """Tidied text, which is empty where the cell is, or the whole column is absent."""
        return _texts(self.cells(role)) if self.has(role) else np.full(len(self.rows), "", dtype=object)

    def names(self, role: str) -> Array:
        codes, cells = distinct(self.cells(role))
        names = objects([text_of(cell) for cell in cells])
        if (empty := (names == "")[codes]).any():
            raise self.error("the cell is empty; every row needs one", empty, role)
        return names[codes]

    def unheaded(self) -> list[Array]:
        """The text of the columns that have no role."""
        taken = {column.index for column in self.heading.columns.values()}
        return [_texts(column) for index, column in enumerate(self._columns) if index not in taken]

    def numbers(self, role: str) -> Array:
        values = self.leniently(role)
        if (bad := ~(np.abs(values) <= LARGEST)).any():
            try:
                self.number(self.cells(role)[bad.argmax()])
            except InputError as error:
                raise self.error(error.cause, bad, role) from None
        return values

    def number(self, cell: Any) -> float:
        if isinstance(cell, int | float) and abs(cell) <= LARGEST:
            return float(cell)
        text = text_of(cell).rstrip(ENVELOPE_MARKS)
        if not text:
            raise InputError("the cell is empty; write 0 if that is meant")
        if text.startswith("="):
            raise InputError("a formula with no saved value; open the file in a spreadsheet and save it")
        try:
            value = number(text, self.decimal)
        except InputError as error:
            raise InputError(error.cause + (", or give --decimal" if readings(text) else "")) from None
        if abs(value) > LARGEST:
            raise InputError(f"{value:g} is beyond any structure")
        return value

    def leniently(self, role: str) -> Array:
        """NaN for what is not a number."""
        if self.cells(role).dtype != object:
            return self.cells(role)
        codes, cells = distinct(self.cells(role))
        values = np.full(len(cells), np.nan)
        for at, cell in enumerate(cells):
            with suppress(InputError):
                values[at] = self.number(cell)
        return values[codes]

    def _drop_remarks(self) -> None:
        """Drop empty rows, comments, and the header where it is repeated further down."""
        odd = np.flatnonzero(np.isnan(self.leniently(self.heading.forces[0])))
        empty = np.all([pd.isna(column[odd]) for column in self._columns], axis=0)
        keep = np.ones(len(self.rows), dtype=bool)
        keep[odd[empty]] = False
        odd = odd[~empty][:MOST_REMARKS]
        cells = np.stack([_texts(column[odd]) for column in self._columns], axis=1)
        filled = (cells != "").any(axis=1)
        keep[odd[~filled]] = False
        above = [row for at, row in self.sheet.head if self.heading.row - 1 <= at <= self.heading.last]
        headers = [header for header in map(self._under_numbers, above) if any(header)]
        for at, row in zip(odd[filled], cells[filled], strict=True):
            under = self._under_numbers(list(row))
            keep[at] = under not in headers and (not row[0].startswith(REMARKS) or any(map(readings, under)))
        self.header_words = {cell for row in (*above, *cells[~keep[odd]]) for cell in row}
        self.keep(keep)

    def _under_numbers(self, row: list[str]) -> list[str]:
        return ["".join(row[index : index + 1]) for index in self._numeric]

    def _refuse_surplus_cells(self) -> None:
        if isinstance(self.sheet, CsvSheet) and not self.has("node"):  # RFEM leaves columns unheaded
            for column in self._columns[self.heading.width :]:
                codes, cells = distinct(column)
                if (filled := np.array([text_of(cell) != "" for cell in cells])[codes]).any():
                    raise self.sheet.too_many_cells(int(self.rows[filled.argmax()]))


def _texts(column: Array) -> Array:
    codes, cells = distinct(column)
    return objects([text_of(cell) for cell in cells])[codes]

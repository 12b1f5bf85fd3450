"""A CSV file or a worksheet: its first rows as text, and the rest as columns."""

import io
import warnings
from abc import ABC, abstractmethod
from collections.abc import Collection
from functools import cached_property
from itertools import islice

import numpy as np
import pandas as pd

from sizer.arrays import Array
from sizer.errors import InputError
from sizer.scenario.tables.reading import place_of
from sizer.scenario.tables.workbook import MOST_CELLS, Workbook, text_of
from sizer.text import SAMPLE, decimal_mark, delimiter_of, rows_of

HEAD_ROWS = 100
MOST_COLUMNS = 500
MOST_CSV_CELLS = 4 * MOST_CELLS


class Sheet(ABC):
    title: str
    head: list[tuple[int, list[str]]]
    delimiter = ""

    @cached_property
    def table(self) -> str:
        """The name that SAP2000 and ETABS write above each of their tables."""
        first = self.head[0][1][0] if self.head else ""
        return first[len("TABLE:") :].strip() if first.startswith("TABLE:") else ""

    @abstractmethod
    def place(self, row: int | None = None, column: str = "") -> str: ...

    @abstractmethod
    def below(
        self, last: int, numeric: Collection[int], decimal: str | None
    ) -> tuple[Array, list[Array], str | None]:
        """The numbers of the rows after row `last`, their columns, and the decimal mark if it is settled.

        A column is of floats where every cell is a number or empty (NaN), and otherwise of objects.
        """


def texts_in(column: Array) -> list[str]:
    return [cell for cell in pd.unique(column) if isinstance(cell, str)] if column.dtype == object else []


class Worksheet(Sheet):
    def __init__(self, book: Workbook, title: str) -> None:
        self.book, self.title = book, title
        head = ((row, list(map(text_of, cells))) for row, cells in book.rows(title, HEAD_ROWS))
        self.head = [(row, cells) for row, cells in head if any(cells)]

    def place(self, row: int | None = None, column: str = "") -> str:
        return place_of(self.title, row, column)

    def below(
        self, last: int, numeric: Collection[int], decimal: str | None
    ) -> tuple[Array, list[Array], str | None]:
        rows = [row for row in self.book.rows(self.title) if row[0] > last]
        width = max(len(cells) for _, cells in self.head + rows)
        frame = pd.DataFrame(
            [cells + (None,) * (width - len(cells)) for _, cells in rows], columns=range(width), dtype=object
        )
        columns = [frame[index].to_numpy(object) for index in range(width)]
        for index in numeric:
            if set(map(type, columns[index])) <= {int, float, type(None)}:
                columns[index] = pd.to_numeric(columns[index], errors="coerce").astype(float)
            else:  # TRUE must not pass for 1
                columns[index] = np.array([str(c) if type(c) is bool else c for c in columns[index]], object)
        return np.array([row for row, _ in rows], dtype=int), columns, decimal


class CsvSheet(Sheet):
    def __init__(self, text: str, title: str, delimiter: str = "", table: str = "") -> None:
        self.title, self.delimiter = title, delimiter or delimiter_of(text)
        if table:
            self.table = table
        self.head = list(islice(rows_of(text[: 16 * SAMPLE], self.delimiter), HEAD_ROWS))
        self._data = text.encode()

    def place(self, row: int | None = None, column: str = "") -> str:
        return place_of("", row, column)

    def below(
        self, last: int, numeric: Collection[int], decimal: str | None
    ) -> tuple[Array, list[Array], str | None]:
        sample = (c for row, cells in self.head if row > last for i, c in enumerate(cells) if i in numeric)
        mark = decimal or decimal_mark(sample, self.delimiter)
        columns = self._parsed(last, numeric, mark)
        if mark and not decimal:
            other = "," if mark == "." else "."
            if any(other in cell for index in numeric for cell in texts_in(columns[index])):
                mark = None  # the first rows were not typical, so every number is weighed as text
                columns = self._parsed(last, numeric, mark)
        return np.arange(len(columns[0])) + last + 1, columns, mark

    def _parsed(self, last: int, numeric: Collection[int], mark: str | None) -> list[Array]:
        # A spare column catches a row with a cell too many, which would otherwise shift unseen.
        width = max(len(cells) for _, cells in self.head) + 1
        if width > MOST_COLUMNS or width * self._data.count(b"\n") > MOST_CSV_CELLS:
            raise InputError(f"beyond the limits of {MOST_COLUMNS} columns and {MOST_CSV_CELLS:,} cells")
        as_text = [i for i in range(width) if i not in numeric or mark in (None, self.delimiter)]
        minus = (self.delimiter + "−").encode(), (self.delimiter + "-").encode()
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", pd.errors.DtypeWarning)
                frame = pd.read_csv(
                    io.BytesIO(self._data.replace(*minus)),
                    sep=self.delimiter,
                    names=range(width),
                    skiprows=last,
                    dtype=dict.fromkeys(as_text, object),
                    decimal="," if mark == "," else ".",
                    keep_default_na=False,
                    na_values=[""],
                    skip_blank_lines=False,
                    skipinitialspace=True,
                )
        except (ValueError, OverflowError):
            raise self._misshapen(width) from None
        if not isinstance(frame.index, pd.RangeIndex):  # pandas takes surplus cells for an index
            raise self._misshapen(width)
        return [_floats_or_objects(frame[index].to_numpy()) for index in range(width)]

    def _misshapen(self, width: int) -> InputError:
        row = 0
        for row, cells in rows_of(self._data.decode(), self.delimiter):
            if len(cells) > width:
                return self.too_many_cells(row)
        return InputError("a quote is left open", self.place(row))

    def too_many_cells(self, row: int) -> InputError:
        hint = "; with decimal commas, separate the cells by semicolons" if self.delimiter == "," else ""
        return InputError("more cells than the header has names" + hint, self.place(row))


def _floats_or_objects(column: Array) -> Array:
    if column.dtype.kind in "iuf":
        return column.astype(float, copy=False)
    if column.dtype == bool or pd.api.types.infer_dtype(column) == "boolean":  # TRUE must not pass for 1
        return column.astype(str).astype(object)
    return column

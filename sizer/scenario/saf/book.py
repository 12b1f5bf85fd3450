"""A SAF workbook as records: a sheet for each kind of object, and a row for each object."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, TypeVar

import numpy as np

from sizer.arrays import Array
from sizer.errors import InputError, did_you_mean
from sizer.scenario.base import LARGEST
from sizer.scenario.tables.heading import BRACKETS
from sizer.scenario.tables.layouts import bare
from sizer.scenario.tables.reading import place_of
from sizer.scenario.tables.units import FORCES, LENGTHS, MOMENTS, Unit, unit_of
from sizer.scenario.tables.workbook import Workbook, text_of
from sizer.text import number

T = TypeVar("T")

MEMBERS, SECTIONS, MATERIALS = "StructuralCurveMember", "StructuralCrossSection", "StructuralMaterial"
RESULTS = "ResultInternalForce1D"

# To m, kN and kNm; `size` is that of a section or an eccentricity, to mm.
METRIC = {"length": 1.0, "force": 1.0, "moment": 1.0, "line": 1.0, "size": 1.0, "spring": 1e3, "turn": 1e3}
IMPERIAL = {
    "length": LENGTHS["ft"],
    "force": FORCES["kip"],
    "moment": MOMENTS["kipft"],
    "line": FORCES["kip"] / LENGTHS["ft"],
    "size": 25.4,
    "spring": FORCES["kip"] / LENGTHS["ft"],
    "turn": MOMENTS["kipft"] * 180 / np.pi,
}


def is_saf(book: Workbook) -> bool:
    return any(bare(title) in (bare(MEMBERS), bare(RESULTS)) for title in book.titles)


@lru_cache(maxsize=1024)
def key_of(header: str) -> str:
    """Letter case, spaces and the unit are no part of a column's name."""
    return bare(BRACKETS.sub("", header))


@dataclass(frozen=True)
class Table:
    title: str
    row: int  # of the headers
    columns: dict[str, int]  # by key_of
    headers: tuple[str, ...]
    scales: dict[str, float]


@dataclass(frozen=True)
class Record:
    table: Table
    row: int
    cells: tuple[Any, ...]

    @property
    def name(self) -> str:
        return self.required("Name")

    def error(self, cause: str, column: str = "") -> InputError:
        return InputError(cause, place_of(self.table.title, self.row, column))

    def unsupported(self, column: str, what: str = "") -> InputError:
        return self.error((what or f'"{self.text(column)}"') + " is not supported", column)

    def text(self, column: str) -> str:
        return text_of(self.cell(column))

    def word(self, column: str) -> str:
        return bare(self.text(column))

    def required(self, column: str) -> str:
        if not (text := self.text(column)):
            raise self.error("a value is needed", column)
        return text

    def choice(self, column: str, options: Mapping[str, T]) -> T:
        """`options` are by bare word, and the empty one is the default."""
        if self.word(column) not in options:
            self.required(column)
            raise self.unsupported(column)
        return options[self.word(column)]

    def names(self, column: str) -> list[str]:
        return [name.strip() for name in self.text(column).split(";") if name.strip()]

    def find(self, column: str, known: Mapping[str, T], name: str = "") -> T:
        name = name or self.required(column)
        if name not in known:
            raise self.error(f'the workbook defines no "{name}"{did_you_mean(name, known)}', column)
        return known[name]

    def number(self, column: str, kind: str = "", default: float | None = None) -> float:
        cell = self.cell(column)
        if type(cell) not in (int, float) and default is not None and not text_of(cell):
            return default
        return self._number(cell, column) * self._scale(column, kind)

    def numbers(self, column: str, kind: str, count: int) -> Array:
        """A list such as `(0;0;-3)`. SAF writes these with no thousands separators."""
        words = self.required(column).strip("()").replace(",", ".").split(";")
        if len(words) != count:
            raise self.error(f"expected {count} numbers separated by semicolons", column)
        return np.array([self._number(word, column, ".") for word in words]) * self._scale(column, kind)

    def with_repeated(self, *columns: str) -> "Record":
        """RFEM heads these columns once, and writes them again and again whatever the headers after them say.

        The first cell after the last of them is the row's Id.
        """
        first = self.table.columns.get(key_of(columns[0]), len(self.cells))
        headers, size = list(self.table.headers[:first]), len(columns)
        for n, at in enumerate(range(first, len(self.cells) - size + 1, size), 1):
            if text_of(self.cells[at + size - 1]):
                headers += [f"{column} {n}" for column in columns]
            else:
                headers += [""] * size
        keys = {key_of(header): index for index, header in enumerate(headers) if header}
        return replace(self, table=replace(self.table, columns=keys, headers=tuple(headers)))

    def point(self) -> Array:
        return np.array([self.number(f"Coordinate {axis}", "length") for axis in "XYZ"])

    def cell(self, column: str) -> Any:
        index = self.table.columns.get(key_of(column), len(self.cells))
        return self.cells[index] if index < len(self.cells) else None

    def _number(self, cell: Any, column: str, decimal: str | None = None) -> float:
        try:
            value = cell if type(cell) in (int, float) else number(text_of(cell), decimal)
        except InputError as error:
            raise self.error(error.cause, column) from None
        if not abs(value) <= LARGEST:
            raise self.error("the value is beyond any structure", column)
        return float(value)

    def _scale(self, column: str, kind: str) -> float:
        scale = self.table.scales.get(kind, 1.0)
        unit = _stated(self.table.headers[self.table.columns[key_of(column)]])
        if unit and unit.kind == kind and unit.scale != scale:
            raise self.error(f'{unit.name} is not the unit of the "System of units" on sheet Model', column)
        return scale


@lru_cache(maxsize=1024)
def _stated(header: str) -> Unit | None:
    return unit_of("".join(BRACKETS.findall(header)[-1:]))


class Saf:
    def __init__(self, book: Workbook) -> None:
        self.book = book
        self.titles = {bare(title): title for title in book.titles}
        rows = book.rows(self.titles["model"]) if "model" in self.titles else []
        self._model = {key_of(text_of(c[0])): (row, c[1]) for row, c in rows if len(c) > 1}
        systems = {"": METRIC, "metric": METRIC, "metricunits": METRIC}
        self.scales = self.setting(
            "System of units", systems | {"imperial": IMPERIAL, "imperialunits": IMPERIAL}
        )
        self._records: dict[str, list[Record]] = {}

    def setting(self, key: str, options: Mapping[str, T]) -> T:
        """Of the sheet Model, whose keys run down its first column."""
        row, cell = self._model.get(key_of(key), (0, None))
        return Record(Table("Model", 0, {key_of(key): 0}, (key,), {}), row, (cell,)).choice(key, options)

    @property
    def national_code(self) -> str:
        return text_of(self._model.get("nationalcode", (0, None))[1])

    @cached_property
    def by_rfem(self) -> bool:
        """RFEM 6 and RSTAB 9 do not name themselves, but they write profiles and combinations as no other does."""
        unnumbered = any("loadcasename" in r.table.columns for r in self.records("StructuralLoadCombination"))
        return unnumbered or any(" | " in record.text("Profile") for record in self.records(SECTIONS))

    def holds(self, sheet: str) -> bool:
        return bare(sheet) in self.titles and len(self.book.rows(self.titles[bare(sheet)], 2)) > 1

    def records(self, sheet: str) -> list[Record]:
        if sheet not in self._records:
            title = self.titles.get(bare(sheet))
            self._records[sheet] = self._read(title) if title else []
        return self._records[sheet]

    def by_name(self, sheet: str) -> dict[str, Record]:
        named: dict[str, Record] = {}
        for record in self.records(sheet):
            if named.setdefault(record.name, record) is not record:
                raise record.error(f"row {named[record.name].row} has this name too", "Name")
        return named

    def _read(self, title: str) -> list[Record]:
        """Tables of results may sit side by side: a header that comes again opens the next."""
        (top, first), *rows = self.book.rows(title) or [(0, ())]
        headers = tuple(map(text_of, first))
        blocks: list[dict[str, int]] = [{}]
        for index, key in enumerate(map(key_of, headers)):
            if key in blocks[-1] and key != "id":
                blocks.append({})
            if key:
                blocks[-1].setdefault(key, index)
        tables = [Table(title, top, columns, headers, self.scales) for columns in blocks]
        return [
            Record(table, row, cells)
            for table in tables
            for row, cells in rows
            if any(text_of(cells[index]) for index in table.columns.values() if index < len(cells))
        ]

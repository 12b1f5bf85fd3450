"""Array types, and tables kept as one array for each column."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


@dataclass(frozen=True)
class Columns:
    """A table whose rows run along the last axis of every array field. Other fields belong to all rows."""

    _defaulted = ()  # type: tuple[str, ...]

    def __init_subclass__(cls) -> None:
        cls._defaulted = tuple(key for key in cls.__annotations__ if key in vars(cls))

    def take(self, rows: Array) -> Self:
        """These rows. The index may have any shape, so that two tables can broadcast against each other."""
        viewed, taken = self.view(rows), object.__new__(type(self))
        for key in self.__dataclass_fields__:
            column = getattr(self, key)
            taken.__dict__[key] = column.take(rows) if isinstance(column, Columns) else getattr(viewed, key)
        return taken

    def view(self, rows: Array) -> Self:
        """Like `take`, but a column is gathered only when it is first read."""
        viewed = object.__new__(type(self))
        viewed.__dict__["_view"] = (self, rows)
        for key in self._defaulted:  # or the class's default would answer for the column
            viewed.__getattr__(key)  # type: ignore[attr-defined]
        return viewed

    if not TYPE_CHECKING:  # so that a misspelt column is still a type error

        def __getattr__(self, key: str) -> Any:
            if "_view" not in self.__dict__ or key not in self.__dataclass_fields__:
                raise AttributeError(key)
            whole, rows = self.__dict__["_view"]
            column = getattr(whole, key)
            if isinstance(column, np.ndarray):
                column = column.take(rows, axis=-1)
            elif isinstance(column, Columns):
                column = column.view(rows)
            self.__dict__[key] = column
            return column

    @classmethod
    def join(cls, tables: Sequence[Self]) -> Self:
        """One table after another. A leading axis of unequal length is padded with zeros."""
        joined: dict[str, Any] = {}
        for key in cls.__dataclass_fields__:
            columns = [getattr(table, key) for table in tables]
            if isinstance(columns[0], Columns):
                joined[key] = type(columns[0]).join(columns)
            elif isinstance(columns[0], np.ndarray):
                joined[key] = np.concatenate(_padded(columns), axis=-1)
            else:
                joined[key] = columns[0]
        return cls(**joined)


def _padded(columns: list[Array]) -> list[Array]:
    if columns[0].ndim == 1:
        return columns
    longest = max(len(column) for column in columns)
    return [np.pad(column, ((0, longest - len(column)), (0, 0))) for column in columns]


def offsets(counts: Array) -> Array:
    """Where each run of `counts` items starts, and after them the total."""
    return np.concatenate([[0], np.cumsum(counts)]).astype(np.intp)


def ranges(start: Array, count: Array) -> Array:
    """start, start + 1, ... for `count` items of each pair, end to end."""
    first = offsets(count)
    return np.repeat(start - first[:-1], count) + np.arange(first[-1])


def first_highest(values: Array, bounds: Array) -> Array:
    """Where each run of `values` first reaches its maximum."""
    peak = np.repeat(np.maximum.reduceat(values, bounds[:-1]), np.diff(bounds))
    return np.minimum.reduceat(np.where(values >= peak, np.arange(len(values)), len(values)), bounds[:-1])

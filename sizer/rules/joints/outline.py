"""A gusset's outline: a rectangle round given points, in round sizes so that a truss has few kinds of plate."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sizer.arrays import Array

LENGTH_STEP, HEIGHT_STEP = 50.0, 25.0

Point = tuple[Array, Array]


@dataclass(frozen=True)
class Outline:
    left: Array
    right: Array
    bottom: Array  # at x = 0; along a kinked chord it rises by `rise` for each mm either way
    top: Array
    rise: Array | float = 0.0

    @property
    def area(self) -> Array:
        wedges = self.rise * (self.right * np.abs(self.right) - self.left * np.abs(self.left)) / 2
        return (self.right - self.left) * (self.top - self.bottom) - wedges

    def room(self, start: Point, direction: Point) -> Array:
        """How far a line runs from a point before it leaves the plate by one of its sides or its top."""
        found = np.full((), np.inf)
        edges = (self.left, self.right), (np.full((), -np.inf), self.top)
        for at, towards, (low, high) in zip(start, direction, edges, strict=True):
            distance = (np.where(towards > 0, high, low) - at) / towards
            found = np.minimum(found, np.where(np.abs(towards) > 1e-9, distance, np.inf))
        return np.maximum(found, 0.0)


def rounded_up(length: Array, step: float) -> Array:
    return np.ceil(length / step - 1e-9) * step + 0.0  # no negative zero


def furthest(points: Sequence[Point], nx: Array | float, ny: Array | float) -> Array:
    found = np.full((), -np.inf)
    for x, y in points:
        found = np.maximum(found, x * nx + y * ny)
    return found


def widened(low: Array, high: Array, step: float) -> tuple[Array, Array]:
    """As much each way, to a round size."""
    spare = (rounded_up(high - low, step) - (high - low)) / 2
    return low - spare, high + spare

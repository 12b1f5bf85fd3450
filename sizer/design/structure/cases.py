"""The cases that the members are checked under. Each is an ultimate combination, analysed in one way."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sizer.analysis.diagrams import Diagrams
from sizer.arrays import Array

PLAIN = -1


@dataclass(frozen=True)
class Cases:
    combination: Array
    names: tuple[str, ...]
    diagrams: Diagrams
    second_order: Array
    buckling: Array  # its place among the cases that buckling asks for, or PLAIN

    @classmethod
    def of(
        cls, combination: Array, names: Sequence[str], drawn: Diagrams, second_order: bool = False
    ) -> "Cases":
        count = len(names)
        return cls(combination, tuple(names), drawn, np.full(count, second_order), np.full(count, PLAIN))

    def followed_by(self, other: "Cases") -> "Cases":
        if not other.names:
            return self
        return Cases(
            np.append(self.combination, other.combination),
            self.names + other.names,
            self.diagrams.followed_by(other.diagrams),
            np.append(self.second_order, other.second_order),
            np.append(self.buckling, other.buckling),
        )

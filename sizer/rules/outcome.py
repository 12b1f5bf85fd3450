"""What a rule returns."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from sizer.arrays import Array
from sizer.notes import Note

Values = dict[str, Any]  # arrays or numbers, by the symbol that the code gives them

CHECKS = (
    "tension",
    "compression",
    "shear_y",
    "shear_z",
    "shear_buckling",
    "torsion",
    "bending_y",
    "bending_z",
    "section_interaction",
    "section_torsion",
    "buckling_y",
    "buckling_z",
    "buckling_v",
    "buckling_torsional",
    "ltb",
    "ltb_z",
    "interaction_y",
    "interaction_z",
    "interaction_torsion",
    "slenderness",
    "deflection",
    "stress",
)


@dataclass(frozen=True)
class Outcome:
    """One form of one check, on every pair of a block. It counts only for the pairs where it `applies`.

    A check along the member has the stations as an extra, leading axis.
    """

    check: str
    formula: str  # the key of its clause, and of its written form
    applies: Array
    utilisation: Array
    values: Values = field(default_factory=dict)  # N and mm
    along: bool = False
    more: Callable[[], Values] = dict  # the rest of the working, which a result needs and a search does not


@dataclass(frozen=True)
class Uncovered:
    """A check that applies to some pairs and that no rule here can make."""

    check: str
    applies: Array
    reason: Note


def only(where: Array | bool, **values: Any) -> Values:
    """Values that have a meaning for some pairs. A result leaves out the NaN of the others."""
    return {key: np.where(where, value, np.nan) for key, value in values.items()}


def of_highest(measures: Sequence[Array], options: Sequence[Values]) -> Values:
    """For each pair, the values of the first option whose measure is the highest."""
    which = np.argmax(np.broadcast_arrays(*measures), axis=0)
    chosen = [which == index for index in range(len(options))]
    return {key: np.select(chosen, [option[key] for option in options]) for key in options[0]}

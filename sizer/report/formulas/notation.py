"""How a formula is written down.

A formula is lines of `key = expression  # equation`, in any order, in Python's syntax and in N and mm. The
names are the keys of `Check.values`, and E, G and pi. A report starts from `utilisation` and shows the lines
that it depends on. A value that has no line, or whose line needs a value that is missing, is shown as data.

- `sqrt`, `abs`, `min`, `max`, `sin`, `cos`, `tan`, `cosh` and `tanh` are the functions.
- `a if test else b` shows only the branch that holds, with the test beside it if that is a comparison. In a
  test a missing value is 0, and `about_z` is true for a check whose id ends in z.
- `guard(min(x, limit))`, or with `max`, is shown as x unless the limit bites.
- `given`, as a branch, makes the value data.
- The equation is the Eurocode's. DB SE-A's own, if it has one, follows a `|`.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from sizer.notes import Note


class Unit(NamedTuple):
    stored: float  # how many of the unit that a result holds make one of these
    power: int  # of ten, to N and mm


UNITS = {
    **dict.fromkeys(("", "mm", "mm²", "MPa", "N/mm", "°", "rad"), Unit(1, 0)),
    "kN": Unit(1, 3),
    "kNm": Unit(1, 6),
    "kNm²": Unit(1, 9),
    "kNm/m": Unit(1, 3),
    "m": Unit(1, 3),
    "cm³": Unit(1e3, 3),
    "cm⁴": Unit(1e4, 4),
    "cm⁶": Unit(1e6, 6),
}


class Symbol(NamedTuple):
    """`text` is as "N_b,Rd": the subscript follows the underscore, and a leading ~ is an overbar.

    {axis} in it is the check's axis, {w} is pl, el or eff by the class, and {eff} is eff in class 4.
    """

    text: str
    unit: str = ""
    meaning: Note | None = None
    nil: float | None = None  # the 0 or 1 at which it drops out of a formula, as it does if it is missing


@dataclass(frozen=True)
class Formula:
    lines: str
    symbols: Mapping[str, Symbol] = field(default_factory=dict)  # beside, or in place of, the common ones
    also: tuple[str, ...] = ()  # values to show though the utilisation does not depend on them
    remark: Note | None = None

"""Member keys given as columns. A member's value may stand on one of its rows or on all."""

import re
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd
from pydantic import ValidationError

from sizer.arrays import Array
from sizer.errors import InputError
from sizer.scenario.members import MemberKeys
from sizer.scenario.tables.body import Body, distinct
from sizer.scenario.tables.layouts import KEY_ROLES, bare
from sizer.scenario.tables.reading import Findings
from sizer.scenario.tables.scales import stated_unit
from sizer.scenario.tables.workbook import text_of

NAMES = ("group", "section", "steel")
WORDS = ("role", "connection", "connected_leg", "hinges")
FLAGS = ("variable_axial", "tension_only")
COUNTS = ("bolts", "holes")
NUMERIC_KEYS = tuple(
    key for key in KEY_ROLES if key not in (*NAMES, *WORDS, *FLAGS, "candidates", "ends", "restraints")
)

# A key's unit as a scenario has it: its kind, and its size in m or kNm.
KEY_UNITS = dict.fromkeys(("Lcr_y", "Lcr_z", "Lcr_T", "pack_spacing", "restraints"), ("length", 1.0))
KEY_UNITS |= dict.fromkeys(("gap", "pitch", "edge", "hole_diameter", "load_height"), ("length", 1e-3))
KEY_UNITS |= dict.fromkeys(("max_depth", "max_width", "min_thickness", "min_free_web"), ("length", 1e-3))
KEY_UNITS |= {"Mcr": ("moment", 1.0), "load_eccentricity": ("length", 1e-3)}

ANSWERS = dict.fromkeys(("true", "yes", "y", "1", "x", "si", "verdadero"), True)
ANSWERS |= dict.fromkeys(("false", "no", "n", "0", "falso"), False)


def read_keys(body: Body, member: Array, length_scale: float, findings: Findings) -> None:
    for key in filter(body.has, KEY_ROLES):
        scale = length_scale if key == "length" else _scale(body, key)
        for name, value, row in by_owner(body, key, member, _parser(body, key, scale)):
            if findings.keys.setdefault(name, {}).setdefault(key, value) != value:
                raise _conflict(body, key, name, np.arange(len(member)) == row)
    if (
        body.has("drawn") and body.heading.layout.title != "RFEM"
    ):  # RFEM's cell says more, and is read with its rows
        drawn = body.texts("drawn")
        given = drawn != ""
        findings.drawn.update(zip(member[given], drawn[given], strict=True))


def by_owner(
    body: Body, role: str, owner: Array, parse: Callable[[str], Any]
) -> Iterator[tuple[str, Any, int]]:
    """Each distinct pair of an owner and a cell that is not empty: the name, the value and its first row."""
    codes, cells = distinct(body.cells(role))
    values = []
    for code, cell in enumerate(cells):
        try:
            values.append(None if text_of(cell) in ("", "-") else parse(cell))
        except InputError as error:
            raise body.error(error.cause, codes == code, role) from None
    pairs = pd.Series(pd.factorize(owner)[0] * len(cells) + codes)
    for row in np.flatnonzero(~pairs.duplicated().to_numpy()).tolist():
        if values[codes[row]] is not None:
            yield owner[row], values[codes[row]], row


def answer(cell: Any) -> bool:
    if (word := bare(text_of(cell))) not in ANSWERS:
        raise InputError(f'"{text_of(cell)}" is neither yes nor no')
    return ANSWERS[word]


def _conflict(body: Body, key: str, member: str, where: Array) -> InputError:
    return body.error(f'member "{member}" has another {key} in an earlier row', where, key)


def _scale(body: Body, key: str) -> float:
    if key not in KEY_UNITS:
        return 1.0
    kind, ours = KEY_UNITS[key]
    column = body.heading.columns[key]
    unit = stated_unit(body.sheet, body.heading, column, kind) if column.unit else None
    return unit.scale / ours if unit else 1.0


def _parser(body: Body, key: str, scale: float) -> Callable[[Any], Any]:
    def parse(cell: Any) -> Any:
        value = _typed(body, key, cell, scale)
        try:
            return value if key == "group" else getattr(MemberKeys.model_validate({key: value}), key)
        except ValidationError as error:
            cause = (
                error.errors()[0]["msg"]
                .replace("Input", f'"{text_of(cell)}"', 1)
                .removeprefix("Value error, ")
            )
            raise InputError(cause) from None

    return parse


def _typed(body: Body, key: str, cell: Any, scale: float) -> Any:
    text = text_of(cell)
    if key in NAMES or (key == "deflection_limit" and "/" in text):
        return text
    if key in FLAGS:
        return answer(cell)
    if key == "candidates":
        return [name.strip() for name in re.split(r";|,(?!\d)|(?<!\d),", text) if name.strip()]
    if key == "ends":
        return re.findall(r"\w+", text.lower())
    if key in WORDS or (key in ("restraints", "load_height") and text.isalpha()):
        return text.lower()
    if key == "restraints":
        return [position * scale for position in _positions(body, cell)]
    value = body.number(cell) * scale
    return int(value) if key in COUNTS and value.is_integer() else value


def _positions(body: Body, cell: Any) -> list[float]:
    """`2; 4`, `2 4` or `[2, 4]`."""
    if not isinstance(cell, str):
        return [body.number(cell)]
    words = re.split(r" ?; ?|, | ", text_of(cell).strip("[] "))
    if len(words) == 1 and "," in words[0] and body.decimal != ",":
        raise InputError(f'"{cell}" may be one position or several; separate positions by spaces')
    return [body.number(word) for word in words if word]

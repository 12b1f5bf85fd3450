"""Scenario keys as flags of the same name."""

import argparse
import re
from collections.abc import Iterable
from itertools import pairwise
from typing import Any

from pydantic import BaseModel

from sizer.cli.parser import flag_of
from sizer.errors import InputError, located
from sizer.scenario.members import COMPONENTS
from sizer.text import number, readings

AXIAL = ("compression", "tension", "N")
FORCES = (*AXIAL, *COMPONENTS)
THOUSANDS = re.compile(r"(?<=\d)[\u00a0\u2009\u202f](?=\d{3}(?!\d))")  # spaces that only a pasted number has
LISTS = ("restraints", "ends")
TEXT = ("section", "steel", "cases", "service", "sheets", "members", "ignore")


def add_keys(
    parser: argparse.ArgumentParser, title: str, model: type[BaseModel], without: Iterable[str] = ()
) -> None:
    group = parser.add_argument_group(title)
    for key, field in model.model_fields.items():
        if key in without:
            continue
        how: dict[str, Any] = {"metavar": "VALUE", "nargs": "+" if key in LISTS else None}
        if field.annotation in (bool, bool | None):
            how = {"action": argparse.BooleanOptionalAction}
        group.add_argument(flag_of(key), dest=key, help=(field.description or "").replace("%", "%%"), **how)


def _scalar(text: str) -> Any:
    """A number if it reads as one; what else it may be, the scenario's model decides."""
    for kind in (int, float):
        try:
            return kind(text.replace("−", "-"))
        except ValueError:
            continue
    return text


def _refuse_groups(key: str, words: list[str], spanish: bool) -> None:
    """Thousands that a space or a point marks, and that would be taken for much less."""
    for first, second in pairwise(words):
        grouped = re.fullmatch(r"[-−]?[1-9]\d{0,2}", first) and re.fullmatch(r"\d{3}([.,]\d+)?", second)
        if grouped and (
            second[0] == "0" or (key in FORCES and len(words) == 2 and len(first.lstrip("-−")) == 1)
        ):
            raise InputError(
                f'"{first} {second}" may be one value or two; write it without the space, or as {first}.0 {second}'
            )
    for word in words if spanish and key in FORCES else ():
        if re.fullmatch(r"[-−]?[1-9]\d{0,2}\.\d{3}", word):
            number(word)  # which refuses it, as it has two readings


def _values(word: str, several: bool, spanish: bool) -> list[Any]:
    """A comma may mark decimals or thousands, or part two values."""
    if "," not in word:
        return [_scalar(word)]
    found = readings(word)
    if found and (not several or len(found) > 1 or (spanish and "," in found)):
        return [number(word)]
    if several and (found or (spanish and "." not in word and re.search(r"\d,\d", word))):
        raise InputError(
            f'"{word}" is ambiguous: write decimals with a point, no thousands separator, and a space between values'
        )
    return [_scalar(part) for part in word.split(",")] if several else [word]


def value_of(key: str, given: Any, spanish: bool) -> Any:
    """In Spanish a comma between digits marks decimals."""
    if key in TEXT or not isinstance(given, str | list):
        return given
    typed = (
        [given]
        if isinstance(given, str)
        else [p.strip(",") for word in given for p in re.split(r"[\s;]+", THOUSANDS.sub("", word))]
    )
    words = list(filter(None, typed)) or [""]
    with located(flag_of(key)):
        _refuse_groups(key, words, spanish)
        values = [value for word in words for value in _values(word, isinstance(given, list), spanish)]
    if key == "restraints" and len(values) == 1 and isinstance(values[0], str):
        return values[0].lower()  # "continuous", or a slip for it
    return values if len(values) != 1 or key in LISTS else values[0]


def keys_of(options: argparse.Namespace, keys: Iterable[str]) -> dict[str, Any]:
    """Those that were given."""
    given = {key: value for key in keys if (value := getattr(options, key, None)) is not None}
    return {key: value_of(key, value, options.lang == "es") for key, value in given.items()}

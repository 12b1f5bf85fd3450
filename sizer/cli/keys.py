"""Scenario keys as flags of the same name."""

import argparse
import re
from collections.abc import Iterable
from typing import Any

from pydantic import BaseModel

from sizer.cli.parser import flag_of
from sizer.errors import InputError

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


def value_of(key: str, given: Any) -> Any:
    if key in TEXT or not isinstance(given, str | list):
        return given
    words = [given] if isinstance(given, str) else given
    for word in words:
        if re.fullmatch(r"[-−]?\d+,\d+", word):
            raise InputError(
                f'"{word}" is ambiguous: write decimals with a point, and a space between values',
                flag_of(key),
            )
    if isinstance(given, str):
        return _scalar(given)
    values = [_scalar(part) for word in words for part in re.split(r"[\s,]+", word) if part]
    if key == "restraints" and len(values) == 1 and isinstance(values[0], str):
        return values[0].lower()  # "continuous", or a slip for it
    return values if len(values) != 1 or key in LISTS else values[0]


def keys_of(options: argparse.Namespace, keys: Iterable[str]) -> dict[str, Any]:
    """Those that were given."""
    return {
        key: value_of(key, getattr(options, key)) for key in keys if getattr(options, key, None) is not None
    }

"""Names in another program's file, picked by name, wildcard or range."""

import re
from collections.abc import Collection, Iterable

from sizer.errors import InputError, did_you_mean
from sizer.notes import listed

RANGE = re.compile(r"(\D*)(\d{1,18})\.\.\1?(\d{1,18})")


def selected(patterns: Iterable[str], names: Collection[str], what: str, place: str) -> list[str]:
    """The names, in their own order, that any pattern matches. Each pattern must match something."""
    found = {name for pattern in patterns for name in matches(pattern, names, what, place)}
    return [name for name in names if name in found]


def matches(pattern: str, names: Collection[str], what: str, place: str) -> list[str]:
    """An exact name; `*` and `?` in any letter case; a range such as `B10..B20`; or a list of these."""
    if pattern in names:
        return [pattern]
    if "," in pattern:
        return [name for part in pattern.split(",") for name in matches(part.strip(), names, what, place)]
    if span := RANGE.fullmatch(pattern):
        numbered = re.compile(re.escape(span[1]) + r"(\d{1,18})", re.IGNORECASE)
        low, high = sorted((int(span[2]), int(span[3])))
        found = [
            name for name in names if (match := numbered.fullmatch(name)) and low <= int(match[1]) <= high
        ]
    else:
        found = list(filter(wildcard(pattern).fullmatch, names))
    if not found:
        hint = did_you_mean(pattern, names) or f"; there are {listed(list(names))}"
        raise InputError(f'no {what} matches "{pattern}"{hint}', place)
    return found


def wildcard(pattern: str) -> re.Pattern[str]:
    """Unlike fnmatch's, brackets stand for themselves, as they do in the names of cases."""
    first, *rest = (re.escape(part).replace(r"\?", ".") for part in pattern.split("*"))
    middle = "".join(f"(?>.*?{part})" for part in rest[:-1])
    return re.compile(first + middle + "".join(f".*{part}" for part in rest[-1:]), re.IGNORECASE)

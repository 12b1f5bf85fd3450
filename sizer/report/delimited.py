"""The bill as CSV, for scripts: its header, names and decimal points are the same in every language."""

import csv
import io
from collections.abc import Iterable, Sequence

from sizer.report.language import printable
from sizer.result import GroupResult, Result
from sizer.rules.member import ROUND_OFF

HEADER = (
    "group",
    "section",
    "utilisation",
    "governing",
    "mass_kg",
    "length",
    "steel",
    "governing_member",
    "ok",
)
FORMULA_OPENERS = ("=", "+", "-", "@")


def _field(value: object) -> object:
    """A spreadsheet would run text that opens as a formula does; an apostrophe keeps it text."""
    if isinstance(value, bool):
        return "true" if value else "false"
    if not isinstance(value, str):
        return value
    text = printable(value)
    return "'" + text if text.lstrip().startswith(FORMULA_OPENERS) else text


def delimited(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """None is left empty."""
    file = io.StringIO()
    csv.writer(file, lineterminator="\n").writerows(
        [_field(value) for value in row] for row in (header, *rows)
    )
    return file.getvalue()


def _row(name: str, g: GroupResult, result: Result) -> Sequence[object]:
    ok = g.utilisation is not None and g.utilisation <= result.max_utilisation + ROUND_OFF
    ok = ok and not result._figures.get("doubted")
    return name, g.section, g.utilisation, g.governing, g.mass_kg, g.length, g.steel, g.governing_member, ok


def bill_csv(result: Result) -> str:
    return delimited(HEADER, (_row(name, group, result) for name, group in result.groups.items()))

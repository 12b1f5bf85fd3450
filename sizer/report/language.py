"""English or Spanish: the words, and the way that numbers are written."""

import re
import tomllib
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from string import Formatter
from typing import Any

from sizer.errors import InputError
from sizer.notes import Note
from sizer.report.titles import CHECK_TITLES, WORDS_IN_CASES

LANGUAGES = ("en", "es")
FACTOR = re.compile(r"(?:^|(?<=[+,] ))(\d+)\.(?=\d+ )")  # as in 1.35 roof + 1.5 snow
SELF_WEIGHT = re.compile(r"\bself_weight\b")
# The cases that sizer makes for a member: those of its resistances, and that of --udl-service.
PROBES = {
    "tension": Note("tension alone"),
    "compression": Note("compression alone"),
    "shear": Note("shear alone"),
    "sagging": Note("positive My"),
    "hogging": Note("negative My"),
    "positive Mz": Note("positive Mz"),
    "negative Mz": Note("negative Mz"),
    "service": Note("service"),
}


def printable(text: str) -> str:
    """A user's text without what a terminal, an XML file or a reader's eye would take as an order."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


@cache
def translations(lang: str) -> dict[str, str]:
    """By English template. The Spanish is in the terms of CTE DB SE-A and the Código Estructural."""
    if lang == "en":
        return {}
    table: dict[str, str] = {}
    for path in sorted(Path(__file__).with_name(lang).glob("*.toml")):
        table |= tomllib.loads(path.read_text(encoding="utf-8"))
    return table


class Language(Formatter):
    """Call it with a literal template or a Note. By custom it is named `say`, so that its texts can be found."""

    def __init__(self, lang: str = "en") -> None:
        if lang not in LANGUAGES:
            raise InputError(f"must be one of {', '.join(LANGUAGES)}", "lang")
        self.lang, self.decimal_mark = lang, "." if lang == "en" else ","
        self.comma = ", " if lang == "en" else "; "  # between figures in a list
        self._table = translations(lang)

    def __call__(self, text: str, /, **values: Any) -> str:
        if isinstance(text, Note):
            values, text = text.values, text.template
        text = self._table.get(text, text)
        return self.format(text, **values) if values else text

    def name(self, text: str) -> str:
        """Text that may be the user's own, which is left alone, or a Note."""
        return self(text) if isinstance(text, Note) else text

    def case(self, name: str) -> str:
        """The name of a combination, which may be made of its factors."""
        if self.lang == "en":
            return name
        if name in PROBES:
            return self(PROBES[name])
        name = SELF_WEIGHT.sub(self(Note("self-weight")), name)
        for word in WORDS_IN_CASES:
            name = name.replace(word, self(word))
        return FACTOR.sub(rf"\1{self.decimal_mark}", name)

    def get_value(self, key: int | str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> Any:
        """A template's {case}, {cases} and {check} are names that the program may have made."""
        value = super().get_value(key, args, kwargs)
        if key in ("case", "cases") and isinstance(value, str):
            return self.case(value)
        return CHECK_TITLES.get(value, value) if key == "check" and self.lang != "en" else value

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, Note):
            return self(value)
        text = format(value, format_spec)
        return text if isinstance(value, str) else text.replace(".", self.decimal_mark)

    def number(self, value: float, decimals: int | None = None) -> str:
        """To four significant figures unless told otherwise. Thousands are never marked: 1,200 is ambiguous."""
        if decimals is not None:
            return self.format_field(value, f"z.{decimals}f")
        return self.format_field(value, ".0f" if abs(value) >= 1000 else "z.4g")

"""Errors, remarks and help in Spanish.

Python's callers get errors in English, so a message is translated as it is printed: clause by clause, between its
semicolons, by the template that each fits. `{}` stands for a name or a figure. In the Spanish, `{+}` says that what
stands there is words, which are translated too.
"""

import re
import tomllib
from contextvars import ContextVar
from functools import cache
from pathlib import Path

from sizer.errors import InputError

LANGUAGE = ContextVar("language", default="en")
LONGEST = 1000  # characters
FIELD = re.compile(r"\{\+?\}")
OUTSIDE_QUOTES = r'(?=(?:[^"]*"[^"]*")*[^"]*$)'


@cache
def spanish() -> dict[str, str]:
    paths = sorted(Path(__file__).with_name("es").glob("*.toml"))
    return {
        key: text for path in paths for key, text in tomllib.loads(path.read_text(encoding="utf-8")).items()
    }


@cache
def _templates() -> list[tuple[re.Pattern[str], str]]:
    """Those with the most words of their own come first."""
    english = sorted(filter(FIELD.search, spanish()), key=lambda text: -len(FIELD.sub("", text)))
    return [(re.compile("(.*?)".join(map(re.escape, text.split("{}")))), spanish()[text]) for text in english]


def clauses(text: str) -> list[str]:
    return re.split(f"; {OUTSIDE_QUOTES}", text)


def _in_spanish(clause: str) -> str:
    if clause in spanish():
        return spanish()[clause]
    for pattern, template in _templates():
        if found := pattern.fullmatch(clause):
            fields = zip(FIELD.findall(template), found.groups(), strict=True)
            values = [_in_spanish(value) if field == "{+}" else value for field, value in fields]
            return "".join(map(str.__add__, FIELD.split(template), [*values, ""]))
    return clause


def translated(text: str) -> str:
    if LANGUAGE.get() != "es" or len(text) > LONGEST:
        return text
    return spanish().get(text) or "; ".join(map(_in_spanish, clauses(text)))


def message_of(error: InputError) -> str:
    place = ", ".join(map(translated, re.split(f", {OUTSIDE_QUOTES}", error.place[:LONGEST])))
    return str(InputError(translated(error.cause), place, error.file))

"""Standard output and error, which may be closed, full, or short of characters."""

import codecs
import os
import sys
import unicodedata
from contextlib import suppress
from pathlib import Path
from typing import TextIO


def _stand_in(character: str) -> str:
    name = unicodedata.name(character, "")
    if name.startswith("GREEK"):
        return name.split()[-1].lower().replace("lamda", "lambda")
    return unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode() or "?"


def _spelt_out(error: UnicodeError) -> tuple[str, int]:
    """For a terminal that lacks a character: χ is "chi", and ó is "o"."""
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_stand_in, error.object[error.start : error.end])), error.end


def prepare() -> None:
    """What is written to a stream that was closed from the start goes nowhere."""
    codecs.register_error("sizer.spelt_out", _spelt_out)
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115 - for the whole run
            os.set_inheritable(getattr(sys, name).fileno(), True)  # a study's workers need it too
        if hasattr(stream := getattr(sys, name), "reconfigure"):
            stream.reconfigure(errors="sizer.spelt_out")


def abandon(stream: TextIO) -> None:
    """Otherwise the interpreter's last flush fails again."""
    with suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def to_stderr(text: str) -> None:
    try:
        print("".join(c if c.isprintable() else " " for c in text), file=sys.stderr, flush=True)
    except OSError:
        abandon(sys.stderr)

"""From a file or a dictionary to a validated scenario."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable, Mapping
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError

from sizer.errors import InputError, located
from sizer.scenario.faults import fault_of
from sizer.scenario.members import RIVALS
from sizer.scenario.model import Scenario
from sizer.scenario.source import TABLE_SUFFIXES, with_source
from sizer.text import read_text

FORMAT = 1
FOREIGN = (
    ".dxf",
    ".dwg",
    ".ifc",
    ".rf5",
    ".rf6",
    ".rs8",
    ".rs9",
    ".sdb",
    ".s2k",
    ".edb",
    ".e2k",
    ".rtd",
    ".esa",
)


def validate(data: Mapping[str, Any], file: str = "") -> Scenario:
    """`file` is named in errors, and the files that the scenario names are found beside it."""
    version = data.get("format")
    if type(version) is int and version > FORMAT:
        raise InputError(
            f"the file is of format {version}, and this sizer reads up to {FORMAT}", "format", file
        )
    try:
        scenario = Scenario.model_validate(data)
    except ValidationError as error:
        raise fault_of(error, data, Scenario).at(file=file) from None
    scenario._file = file
    with located(file=file):
        return with_source(scenario)


def _likely_slip(text: str, place: str) -> str:
    """What a word processor or a Spanish keyboard puts where the parser stopped."""
    found = re.fullmatch(r"line (\d+), column (\d+)", place)
    if not found:
        return ""
    line, column = text.split("\n")[int(found[1]) - 1], int(found[2]) - 1
    character = line[column : column + 1]
    if not character.isascii():
        return f"; there is a {unicodedata.name(character, 'stray character').lower()} there"
    if re.match(r"\d,\d", line[max(column - 1, 0) :]):
        return "; write decimals with a point"
    if "\\" in line[:column]:
        return "; write a path with /, or in 'single quotes'"
    return "; put text in quotes" if character.isalpha() and line[:column].rstrip()[-1:] in ("=", "[") else ""


def _read_toml(path: str) -> dict[str, Any]:
    text = read_text(Path(path))
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        cause, _, place = str(error).removesuffix(")").rpartition(" (at ")
        raise InputError(f"not valid TOML: {cause}{_likely_slip(text, place)}", place, path) from None
    except (RecursionError, ValueError):
        raise InputError("not valid TOML: a value is too long or nested too deeply", file=path) from None


def as_toml(value: Any) -> Any:
    """Tuples, ranges, arrays and paths as the lists, numbers and text that a file would give."""
    if isinstance(value, Mapping):
        return {str(key): as_toml(item) for key, item in value.items()}
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, PathLike):
        return fspath(value)
    listed = isinstance(value, Iterable) and not isinstance(value, str | bytes | BaseModel)
    return [as_toml(item) for item in value] if listed else value


def merged(data: Mapping[str, Any], overrides: Mapping[str, Any]) -> dict[str, Any]:
    """Tables are merged key by key; anything else is replaced, and so is a key that says the same another way."""
    displaced = {key for pair in RIVALS if overrides.keys() & pair for key in pair} - overrides.keys()
    result = {key: value for key, value in data.items() if key not in displaced}
    for key, value in overrides.items():
        old = result.get(key)
        if key == "source" and isinstance(old, str):
            old = {"file": old}
        result[key] = merged(old, value) if isinstance(old, Mapping) and isinstance(value, Mapping) else value
    return result


def read(path: str | PathLike[str]) -> dict[str, Any]:
    """The keys of a TOML scenario, or of the scenario that stands for a force table."""
    if not isinstance(path, str | PathLike):
        raise InputError(
            f"a scenario is a file's name, a dictionary or a Scenario, not {type(path).__name__}"
        )
    file = fspath(path)
    by_notepad = file.lower().endswith(".toml.txt")
    suffix = Path(file).suffix.lower()
    if suffix in FOREIGN:
        raise InputError(
            "drawings and other programs' own files are not read; export a SAF workbook or a table of forces",
            file=file,
        )
    if suffix in TABLE_SUFFIXES and not by_notepad:
        return {"source": {"file": Path(file).name}}
    return _read_toml(file)


def load(path: str | PathLike[str], **overrides: Any) -> Scenario:
    """Read a TOML scenario, a force table or a SAF workbook. Keywords replace or add top-level keys."""
    return validate(merged(read(path), as_toml(overrides)), fspath(path))

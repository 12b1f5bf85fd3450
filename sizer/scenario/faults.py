"""Pydantic's findings as one message that names the place and the cause."""

import reprlib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from sizer.errors import InputError, did_you_mean

Path = tuple[str | int, ...]

# Findings that say only that a value is of another kind than this one.
KINDS = {
    "float_type": "a number",
    "int_type": "a whole number",
    "bool_type": "true or false",
    "bool_parsing": "true or false",
    "string_type": "text in quotes",
    "tuple_type": "a list",
    "list_type": "a list",
    "dict_type": "a table",
    "model_type": "a table",
    "model_attributes_type": "a table",
}
BOUNDS = {
    "greater_than": "above",
    "greater_than_equal": "at least",
    "less_than": "below",
    "less_than_equal": "at most",
}


def _path_in(data: Any, finding: Mapping[str, Any]) -> Path:
    """The finding's location, without the steps that name a branch of a union rather than the user's data."""
    path: list[str | int] = []
    for step in finding["loc"]:
        listed = isinstance(data, Sequence) and not isinstance(data, str) and isinstance(step, int)
        if (isinstance(data, Mapping) and step in data) or (listed and step < len(data)):
            path.append(step)
            data = data[step]
    return tuple(path)


def _place(data: Any, path: Path) -> str:
    """Such as `members["column"].forces[2].N`. Entries count from 1."""
    place = ""
    for step in path:
        data = data[step]
        if isinstance(step, str):
            place += f".{step}" if place else step
        else:
            name = data.get("name") if isinstance(data, Mapping) else None
            place += f'["{name}"]' if isinstance(name, str) and name else f"[{step + 1}]"
    return place


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)


def _keys_at(model: type[BaseModel], path: Path) -> list[str]:
    """The keys of the table that `path` leads to. A step that is no key is a name or an index."""
    models = [model]
    for step in path:
        fields = [each.model_fields[step] for each in models if step in each.model_fields]
        models = [inner for field in fields for inner in _models_in(field.annotation)] or models
    return [field.alias or key for each in models for key, field in each.model_fields.items()]


def _unknown_key(model: type[BaseModel], path: Path) -> str:
    key = str(path[-1])
    known = _keys_at(model, path[:-1])
    if key in model.model_fields and key.lower() not in map(str.lower, known):
        return f'unknown key "{key}" here; it belongs at the top of the file, above the first [table]'
    if key.lower() in ("k", "ky", "kz", "beta") and "beta_y" in known:
        return f'unknown key "{key}"; the buckling length factors are "beta_y" and "beta_z"'
    return f'unknown key "{key}"{did_you_mean(key, known)}'


def _cause(finding: Mapping[str, Any]) -> str:
    kind, context, shown = finding["type"], finding.get("ctx", {}), reprlib.repr(finding["input"])
    if kind == "missing":
        last = finding["loc"][-1]
        return f'"{last}" is missing' if isinstance(last, str) else "the list is too short"
    if kind == "finite_number" or finding["input"] != finding["input"]:
        return f"must be a finite number, not {shown}"
    if kind in BOUNDS:
        (bound,) = context.values()
        return f"must be {'above 0' if 0 < bound < 1e-6 else f'{BOUNDS[kind]} {bound:g}'}, not {shown}"
    if kind in ("too_short", "string_too_short") and not finding["input"]:
        return "must not be empty"
    return str(context["error"]) if kind == "value_error" else str(finding["msg"])


def _expected(findings: list[Any]) -> str:
    wanted = [KINDS.get(f["type"]) or f["ctx"]["expected"].replace("'", '"') for f in findings]
    value = findings[0]["input"]
    if wanted == ["a list"] and isinstance(value, Mapping):
        return "must be a list, not one table: head each entry [[like this]], or put it in [ ]"
    words = [word for each in wanted for word in each.split('"')[1::2]]
    hint = did_you_mean(value, words) if isinstance(value, str) else ""
    return f"must be {' or '.join(dict.fromkeys(wanted))}, not {reprlib.repr(value)}{hint}"


def fault_of(error: ValidationError, data: Any, model: type[BaseModel]) -> InputError:
    """The first fault. A misspelt key comes before all else, since it often causes the rest."""
    found = [(_path_in(data, finding), finding) for finding in error.errors(include_url=False)[:200]]
    for path, finding in found:
        if finding["type"] == "extra_forbidden":
            return InputError(_unknown_key(model, path), _place(data, path[:-1]))
    # Of a union's branches, the one that got furthest is what the user meant.
    first = found[0][0]
    path = max((path for path, _ in found if path[: len(first)] == first), key=len)
    here = [finding for each, finding in found if each == path]
    telling = [finding for finding in here if finding["type"] not in (*KINDS, "literal_error")]
    return InputError(_cause(telling[0]) if telling else _expected(here), _place(data, path))

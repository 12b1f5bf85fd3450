"""Point and line loads, in our global axes, on nodes and on the parts of members."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from sizer.arrays import Array
from sizer.scenario.saf.book import Record, Saf
from sizer.scenario.saf.geometry import SAME_POINT, Bar, Space, distance_on

Load = dict[str, Any]

POINT_MOMENTS, POINT_FORCES, LINE_FORCES = SHEETS = (
    "StructuralPointMoment",
    "StructuralPointAction",
    "StructuralCurveAction",
)
DIRECTIONS = {"x": 0, "y": 1, "z": 2, "mx": 0, "my": 1, "mz": 2, "vector": -1}
MOST_REPEATS = 1000


def loads_of(saf: Saf, space: Space, bars: dict[str, Bar]) -> dict[str, list[Load]]:
    """By load case. Moments come first, because one on a member adds a node and so changes its parts."""
    cases = saf.by_name("StructuralLoadCase")
    loads: dict[str, list[Load]] = {}
    for sheet in SHEETS:
        for record in saf.records(sheet):
            made = _line(record, space, bars) if sheet == LINE_FORCES else _point(record, space, bars, sheet)
            loads.setdefault(record.find("Load case", cases).name, []).extend(made)
    return loads


def _vector(record: Record, space: Space, bar: Bar | None, kind: str, which: str = "") -> Array:
    axis = record.choice("Direction", DIRECTIONS)
    if axis < 0:
        vector = record.numbers(f"Vector{which}", kind, 3)
    else:
        vector = np.eye(3)[axis] * record.number(f"Value{which}", kind)
    local = record.choice("Coordinate system", {"": False, "global": False, "local": True})
    if bar is None or not local:  # a node's axes are the global ones
        return space.turn @ vector
    vector = vector @ bar.axes()
    return np.where(np.abs(vector) > 1e-12 * np.abs(vector).max(), vector, 0.0)


def _components(letter: str, values: Array) -> Load:
    return {letter + axis: value.tolist() for axis, value in zip("xyz", values, strict=True) if value.any()}


def _point(record: Record, space: Space, bars: dict[str, Bar], sheet: str) -> Iterator[Load]:
    on_member = record.choice("Force action", {"innode": False, "onbeam": True})
    bar = record.find("Reference member", bars) if on_member else None
    letter, kind = ("M", "moment") if sheet == POINT_MOMENTS else ("F", "force")
    values = _components(letter, _vector(record, space, bar, kind))
    if not values:
        return
    if bar is None:
        record.find("Reference node", space.nodes)
        yield {"node": record.text("Reference node"), **values}
        return
    count = max(1, round(record.number("Repeat", default=1.0)))
    if count > MOST_REPEATS:
        raise record.unsupported("Repeat", f"more than {MOST_REPEATS} repeats")
    step = record.number("Delta x") if count > 1 else 0.0
    for at in (distance_on(bar, record, "Position x", i * step) for i in range(count)):
        if letter == "M" or any(abs(at - place) < SAME_POINT for place, _ in bar.nodes):
            yield {"node": bar.node_at(at), **values}
        else:
            part, (start, _), _ = next(part for part in bar.parts() if at < part[2][0])
            yield {"member": part, "at": at - start, **values}


def _line(record: Record, space: Space, bars: dict[str, Bar]) -> Iterator[Load]:
    record.choice("Force action", {"onbeam": None, "": None})
    bar = record.find("Member", bars)
    if record.word("Extent") == "span" and bar.record.text("Internal nodes"):
        raise record.unsupported("Extent", "a load on one span of a member")
    second = record.choice("Distribution", {"": " 1", "uniform": " 1", "trapez": " 2"})
    q = np.array([_vector(record, space, bar, "line", which) for which in (" 1", second)])
    projected = record.choice("Location", {"": False, "length": False, "projection": True})
    if projected and record.word("Coordinate system") != "local":
        q *= np.sqrt(np.maximum(0.0, 1 - bar.axis**2))  # each component acts on the member's shadow across it
    offset = [0.0, *(record.number(f"Eccentricity e{axis}", default=0.0) for axis in "yz")]
    if any(offset) and np.abs(np.cross(offset @ bar.axes(), q)).max() > 1e-6:
        raise record.unsupported("Eccentricity ey" if offset[1] else "Eccentricity ez", "an eccentric load")
    if record.text("Start point") or record.text("End point"):
        ends = [distance_on(bar, record, column) for column in ("Start point", "End point")]
    else:
        ends = [bar.length, 0.0] if record.word("Origin") == "fromend" else [0.0, bar.length]
    if ends[0] == ends[1]:
        raise record.error("the load has no length", "End point")
    for part, (start, _), (end, _) in bar.parts():
        low, high = max(start, min(ends)), min(end, max(ends))
        share = (np.array([low, high]) - ends[0]) / (ends[1] - ends[0])
        values = _components("q", q[0][:, None] + np.outer(q[1] - q[0], share))
        if high - low > 1e-9 and values:
            yield {"member": part, "from": low - start, **values} | (
                {"to": high - start} if high < end else {}
            )

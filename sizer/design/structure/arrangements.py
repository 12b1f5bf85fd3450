"""A load case that is patterned: its spans, and the sets of them that are loaded in turn."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from sizer.errors import InputError
from sizer.scenario.members import Member
from sizer.scenario.model import Scenario
from sizer.scenario.structure import LoadCase

EVERY_SET_UP_TO = 5  # spans
IN_LINE = np.cos(np.radians(1.0))


@dataclass(frozen=True)
class Span:
    """What of a case is loaded or not as one."""

    members: tuple[str, ...]
    inner: tuple[str, ...]  # nodes whose loads go with it
    ends: tuple[str, ...]

    @property
    def name(self) -> str:
        return ", ".join(self.members or self.inner)


@dataclass(frozen=True)
class Arrangement:
    spans: dict[str, Span]  # by the name of the load case that each becomes
    patterns: list[tuple[int, ...]]  # the spans that are loaded, in each pattern but that of all


def arrangements_of(scenario: Scenario) -> dict[str, Arrangement]:
    patterned = {name: case for name, case in scenario.load_cases.items() if case.pattern}
    every = _spans(scenario) if patterned else []
    found = {}
    for name, case in patterned.items():
        rows = _rows(scenario, _loaded(scenario, every, case))
        spans = {f"{name}/{n}": span for n, span in enumerate((span for row in rows for span in row), 1)}
        place = f"load_cases.{name}.pattern"
        if len(spans) < 2:
            raise InputError("this case loads one span at most, so there is nothing to pattern", place)
        for taken in spans.keys() & scenario.load_cases.keys():
            raise InputError(f'a span of this case is named "{taken}", and so is another case', place)
        if len(spans) > EVERY_SET_UP_TO and any(map(_branches, rows)):
            raise InputError(
                f"more than {EVERY_SET_UP_TO} spans must lie in rows, and these branch; "
                "give each direction a case of its own",
                place,
            )
        found[name] = Arrangement(spans, _patterns([len(row) for row in rows]))
    return found


def _connected(links: Iterable[tuple[int, int]], count: int) -> list[list[int]]:
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    pairs = np.array(list(links), dtype=int).reshape(-1, 2)
    graph = coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(count, count))
    parts: dict[int, list[int]] = {}
    for index, label in enumerate(connected_components(graph, directed=False)[1].tolist()):
        parts.setdefault(label, []).append(index)
    return list(parts.values())


def _meeting(ends: Iterable[Iterable[str]]) -> dict[str, list[int]]:
    at: dict[str, list[int]] = {}
    for index, nodes in enumerate(ends):
        for node in nodes:
            at.setdefault(node, []).append(index)
    return at


def _spans(scenario: Scenario) -> list[Span]:
    """Members in line make one span where nothing else meets or supports them."""
    members = scenario.members
    ends = [member.nodes or () for member in members]
    along = np.diff([[scenario.nodes[node] for node in nodes] for nodes in ends], axis=1)[:, 0].astype(float)
    along /= np.maximum(np.linalg.norm(along, axis=1, keepdims=True), 1e-12)
    through = {
        node: (met[0], met[1])
        for node, met in _meeting(ends).items()
        if len(met) == 2
        and node not in scenario.supports
        and node not in scenario.springs
        and abs(along[met[0]] @ along[met[1]]) > IN_LINE
    }
    spans = []
    for own in _connected(through.values(), len(members)):
        nodes = dict.fromkeys(node for index in own for node in ends[index])
        inner, outer = ([node for node in nodes if (node in through) is side] for side in (True, False))
        spans.append(Span(tuple(members[index].name for index in own), tuple(inner), tuple(outer)))
    return spans


def _loaded(scenario: Scenario, spans: list[Span], case: LoadCase) -> list[Span]:
    """A loaded node that is inside no span counts as one itself."""

    def reaches(member: Member, x_range: tuple[float, float] | None) -> bool:
        x = [scenario.nodes[node][0] for node in member.nodes or ()]
        return not x_range or min(x) == max(x) or (max(x) > x_range[0] and min(x) < x_range[1])

    members = {
        member.name
        for load in case.loads
        for member in (() if load.node else scenario.members)
        if member.name in (load.member or ()) or (member.group or member.name) in (load.group or ())
        if reaches(member, load.x_range)
    }
    nodes = dict.fromkeys(node for load in case.loads for node in load.node or ())
    found = [span for span in spans if members.intersection(span.members) or nodes.keys() & span.inner]
    inside = {node for span in found for node in span.inner}
    return found + [Span((), (node,), ()) for node in nodes if node not in inside]


def _rows(scenario: Scenario, spans: list[Span]) -> list[list[Span]]:
    """Spans that meet make a row, and the loaded nodes make one. Rows rise, and each runs the way it is longest."""
    middle = np.array([np.mean([scenario.nodes[n] for n in s.ends or s.inner], axis=0) for s in spans])
    met = _meeting(span.ends or ("",) for span in spans).values()
    parts = _connected(((own[0], other) for own in met for other in own[1:]), len(spans)) if spans else []
    parts.sort(key=lambda own: middle[own].mean(axis=0)[::-1].round(3).tolist())
    orders = (np.argsort(middle[own, np.ptp(middle[own], axis=0).argmax()], kind="stable") for own in parts)
    return [[spans[own[at]] for at in order] for own, order in zip(parts, orders, strict=True)]


def _branches(row: list[Span]) -> bool:
    return any(len(met) > 2 for met in _meeting(span.ends for span in row).values())


def _along_a_row(count: int) -> Iterator[np.ndarray]:
    """Where the influence lines of a continuous beam, and of a truss's shear, have one sign."""
    span = np.arange(count)
    for support in range(count + 1):
        for loaded in (span < support, np.where(span < support, support - 1 - span, span - support) % 2 == 0):
            yield from (loaded, ~loaded)


def _patterns(rows: list[int]) -> list[tuple[int, ...]]:
    count = sum(rows)
    if count <= EVERY_SET_UP_TO:
        return [some for size in range(1, count) for some in combinations(range(count), size)]
    found = (
        np.concatenate([loaded[:size] ^ (chequered and row % 2 == 1) for row, size in enumerate(rows)])
        for chequered in (False, True)
        for loaded in _along_a_row(max(rows))
    )
    return list(dict.fromkeys(tuple(np.flatnonzero(on).tolist()) for on in found if 0 < on.sum() < count))

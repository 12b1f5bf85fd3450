"""A scenario's loads as the arrays that an analysis takes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from sizer.analysis.geometry import local_axes
from sizer.analysis.model import LineLoads, Loads, Model, PointLoads
from sizer.arrays import Array
from sizer.design.structure.arrangements import arrangements_of
from sizer.design.structure.inputs import SAME_POINT, numbered, within
from sizer.errors import InputError
from sizer.scenario.members import Member
from sizer.scenario.model import Scenario
from sizer.scenario.references import load_place
from sizer.scenario.structure import ACTIONS, AREA_LOADS, LINE_LOADS, Load
from sizer.units import KN, KN_PER_M, KNM, M

OnMembers = TypeVar("OnMembers", PointLoads, LineLoads)


@dataclass(frozen=True)
class _Target:
    """The members that one load is on."""

    model: Model
    case: Array
    member: Array
    length: Array
    place: str

    @property
    def along(self) -> Array:
        start, end = self.model.xyz[self.model.ends[self.member].T]
        return (end - start) / self.length[:, None]

    def position(self, value: float, key: str) -> Array:
        shortest = self.length.argmin()
        within(value, self.length[shortest], self.model.members[self.member[shortest]], f"{self.place}.{key}")
        return np.minimum(value * M, self.length)


def loads_of(scenario: Scenario, model: Model, members: Sequence[Member], length: Array) -> Loads:
    """The scenario's cases in order, then the self-weight, and then each span of a patterned case."""
    node, member = numbered(model.nodes), numbered(model.members)
    groups: dict[str, list[int]] = {}
    for index, each in enumerate(members):
        groups.setdefault(each.group or each.name, []).append(index)

    whole = numbered(list(scenario.load_cases))
    spans = [
        (whole[n], span) for n, each in arrangements_of(scenario).items() for span in each.spans.values()
    ]
    first_span = len(whole) + scenario.self_weight
    cases = first_span + len(spans)
    nodal, points, lines = np.zeros((cases, len(node), 6)), [PointLoads()], [LineLoads()]
    for case, (name, entry) in enumerate(scenario.load_cases.items()):
        for index, load in enumerate(entry.loads):
            actions = np.array([getattr(load, key) or 0.0 for key in ACTIONS]) * np.repeat([KN, KNM], 3)
            if load.node:
                np.add.at(nodal[case], [node[each] for each in load.node], actions)
                continue
            on = [member[each] for each in load.member or ()]
            on += [each for group in load.group or () for each in groups[group]]
            target = _Target(model, np.full(len(on), case), np.array(on), length[on], load_place(name, index))
            if load.at is None:
                spread = _line_loads(load, target, scenario.spacing or 0.0)
                if load.purlin_bays:
                    points.append(_through_purlins(spread, length[spread.member], load.purlin_bays))
                else:
                    # A roof's load reaches a chord through purlins, wherever along a bar it stops.
                    roof = (model.tension_only | model.truss)[spread.member] & bool(load.x_range)
                    on_bars = spread.take(np.flatnonzero(roof))
                    points.append(_through_purlins(on_bars, length[on_bars.member], 1))
                    lines.append(spread.take(np.flatnonzero(~roof)))
            else:
                force = np.repeat(actions[:3, None], len(on), axis=1)
                points.append(PointLoads(target.case, target.member, target.position(load.at, "at"), force))
    points, lines = [PointLoads.join(points)], [LineLoads.join(lines)]
    for own, (case, span) in enumerate(spans, first_span):
        nodes, on = [node[each] for each in span.inner], [member[each] for each in span.members]
        nodal[own, nodes] = nodal[case, nodes]
        points.append(_part(points[0], case, on, own))
        lines.append(_part(lines[0], case, on, own))
    self_weight = float(scenario.self_weight) * (np.arange(cases) == len(whole))
    return Loads(nodal, self_weight, PointLoads.join(points), LineLoads.join(lines))


def _part(loads: OnMembers, case: int, members: list[int], new_case: int) -> OnMembers:
    part = loads.take(np.flatnonzero((loads.case == case) & np.isin(loads.member, members)))
    return replace(part, case=np.full(len(part.case), new_case))


def _line_loads(load: Load, target: _Target, spacing: float) -> LineLoads:
    along = target.along
    q = _intensities(load, LINE_LOADS) * KN_PER_M + _intensities(load, AREA_LOADS) * spacing * KN_PER_M
    vectors = (
        q[:3, :, None] + local_axes(along)[:, 2].T[:, None] * q[3][:, None]
    )  # (axis, from and to, member)
    if load.on_plan:
        vectors = vectors * np.hypot(along[:, 0], along[:, 1])
    if load.x_range:
        start, end, share = _within_range(load.x_range, target)
        vectors = vectors[:, :1] * (1 - share) + vectors[:, 1:] * share
    else:
        start = target.position(load.start or 0.0, "from")
        end = target.position(load.end, "to") if load.end else target.length
    loaded = np.flatnonzero((end > start) & vectors.any(axis=(0, 1)))
    if q.any() and not len(loaded):
        raise InputError("the load falls on no length of any member", target.place)
    return LineLoads(target.case, target.member, start, end, vectors[:, 0], vectors[:, 1]).take(loaded)


def _through_purlins(lines: LineLoads, length: Array, bays: int) -> PointLoads:
    """Each bay's load goes to the purlins on either side by the lever rule."""
    purlins = np.linspace(0.0, length, bays + 1)  # (purlin, load)
    start, end = (np.clip(at, lines.start, lines.end) for at in (purlins[:-1], purlins[1:]))
    force = np.zeros((3, *purlins.shape))
    for weight, at in (
        (1 / 6, start),
        (4 / 6, (start + end) / 2),
        (1 / 6, end),
    ):  # Simpson's rule, exact here
        along = (at - lines.start) / (lines.end - lines.start)
        load = (lines.q_start[:, None] * (1 - along) + lines.q_end[:, None] * along) * weight * (end - start)
        far = (at - purlins[:-1]) * bays / length
        force[:, :-1] += load * (1 - far)
        force[:, 1:] += load * far
    case, member = (np.tile(each, bays + 1) for each in (lines.case, lines.member))
    return PointLoads(case, member, purlins.ravel(), force.reshape(3, -1))


def _intensities(load: Load, keys: Sequence[str]) -> Array:
    return np.array([np.broadcast_to(getattr(load, key) or 0.0, 2) for key in keys])


def _within_range(x_range: tuple[float, float], target: _Target) -> tuple[Array, Array, Array]:
    """Where each member enters and leaves the range, and (2, member) how far through the range that is."""
    low, high = np.array(x_range) * M
    x, dx = target.model.xyz[target.model.ends[target.member, 0], 0], target.along[:, 0]
    across = abs(dx) * target.length < SAME_POINT
    inside = (x > low - SAME_POINT) & (x < high + SAME_POINT)
    crossings = np.sort((np.array([[low], [high]]) - x) / np.where(across, 1.0, dx), axis=0)
    start, end = np.where(across, np.outer([0, 1], inside * target.length), crossings.clip(0, target.length))
    return start, end, ((x + dx * np.array([start, end]) - low) / (high - low)).clip(0, 1)

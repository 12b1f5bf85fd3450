"""Deflection limits: each member's span, and how far it moves from the line between that span's ends."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sizer.analysis.deflections import largest
from sizer.analysis.linear import State
from sizer.arrays import Array
from sizer.design.problem import Problem
from sizer.design.structure.bracing import Bracing
from sizer.design.structure.holds import Holds, Surroundings
from sizer.design.structure.kinks import kinked_runs, kinks_of
from sizer.design.structure.runs import IN_LINE, Runs, Stretches, either
from sizer.rules.lines import Deflections

STEEP = np.sqrt(0.5)
UP = np.array([0.0, 0.0, 1.0])
STRAIGHT = np.radians(0.1)  # a smaller kink is the rounding of coordinates
KINKS = np.radians([2, 5, 10, 20, 40, 60])  # a kinked run is divided at those above each of these in turn
CLOSED = 0.25  # a span whose chord is a smaller share of its length has none to speak of, as a ring


@dataclass(frozen=True)
class _Measure:
    """One way to divide some runs into spans. The arrays are by member."""

    runs: Runs
    spans: Stretches
    nodes: Array  # (member, 2): the line is drawn between these; both are the root of a cantilever
    along: Array  # (member, its start and end): how far along that line
    axes: Array  # (member, 2, 3): the section's y and z, turned square to that line
    length: Array  # twice a cantilever's, DB SE 4.3.3.1; infinite where this measure does not count
    cantilever: Array

    def most(self, by_member: Array) -> Array:
        """In each member's span, along the last axis."""
        found = np.empty_like(by_member)
        found[..., self.runs.member] = self.spans.most(by_member[..., self.runs.member])
        return found


class Sag:
    """A member may lie in several spans, and the worst counts.

    They run between the nodes where anything joins it, between those that cannot move without stretching
    something, between columns, and between supports: so a chord's limit holds for each panel and for the whole
    truss. They run on through a kink of any angle, and the lengths between kinks are spans too.
    """

    def __init__(self, bracing: Bracing, problem: Problem) -> None:
        self.runs, self.problem, self.bracing = bracing.runs, problem, bracing
        self._limit = np.array([each.deflection_limit or np.nan for each in problem.members])
        self._limited: Array = ~np.isnan(self._limit)
        self.limited: Array = self._limited[self.runs.member]  # by row
        self._measures: dict[bytes, _Measure] = {}
        self._keys: list[list[bytes]] = []  # for each direction of the analysis
        if self.limited.any():
            self._on_columns = _on_columns(bracing)
            self._kinked, through_kinks = self._through_kinks()
            for direction, holds in zip(bracing.directions, bracing.analysed, strict=True):
                own = self._measured(bracing.around, direction, holds, np.ones(len(self._limit)))
                self._keys.append(list(dict.fromkeys(own + through_kinks)))

    def _through_kinks(self) -> tuple[Array, list[bytes]]:
        """The members of the runs that have kinks, and the measures of those runs."""
        bracing = self.bracing
        runs = kinked_runs(bracing.junctions, bracing.frame.length)
        kink = kinks_of(runs, bracing.junctions)
        kinked = Stretches(runs.first).most((kink > STRAIGHT) & ~runs.first)
        keys = []
        if (kinked & self._limited[runs.member]).any():
            around = Surroundings(bracing.frame.model, bracing.junctions, runs, bracing.around.motions)
            direction = np.tile(UP, (len(kink), 1))
            holds = around.holds(direction)
            keys = self._measured(around, direction, holds, 1.0 * kinked)
            # A slight kink ends a span only in part, so that no limit jumps with the pitch.
            at_ends = np.stack([kink, np.roll(kink, -1)], axis=1)
            for opens in (kink >= least for least in KINKS):
                legs = Stretches(opens)
                share = (legs.ends(at_ends).min(axis=1) / IN_LINE).clip(max=1)
                share *= kinked & ~legs.ends(runs.outer).all(axis=1) & ~legs.ends(holds.free).any(axis=1)
                if share[self._limited[runs.member]].any():
                    keys.append(self._measure(runs, opens, np.zeros_like(holds.free), share))
        return runs.by_member(kinked), keys

    def _measured(self, around: Surroundings, direction: Array, holds: Holds, share: Array) -> list[bytes]:
        runs = around.runs
        supports = runs.first | runs.bent | runs.either_side(around.supported(direction))
        # A beam that only drifts with a swaying frame still rests on its columns.
        steep = abs(direction[:, 2]) > STEEP
        firm = supports | (holds.cut & ~around.moving(np.where(steep[:, None], UP, direction))[:, 0])
        columns = supports | (steep & self._on_columns[runs.node[:, 0]])
        keys = [self._measure(runs, firm, holds.free, share)]
        for opens in (firm | runs.either_side(around.joined), columns, supports):
            if (Stretches(firm & opens).most(firm != opens) & self._limited[runs.member] & (share > 0)).any():
                keys.append(self._measure(runs, opens, np.zeros_like(holds.free), share))
        return keys

    def _measure(self, runs: Runs, opens: Array, free: Array, share: Array) -> bytes:
        """`share` is how much of each row's deflection counts."""
        frame, spans = self.bracing.frame, Stretches(opens)
        nodes, x, tip = (spans.ends(each) for each in (runs.node, runs.x, free))
        cantilever = tip[:, 0] != tip[:, 1]
        xyz, own = frame.model.xyz, frame.axes[runs.member]
        tangent = own[:, 0] * (1 - 2 * runs.flipped[:, None])
        chord, arc = xyz[nodes[:, 1]] - xyz[nodes[:, 0]], x[:, 1:] - x[:, :1]
        closed = np.linalg.norm(chord, axis=1, keepdims=True) < CLOSED * arc
        chord = np.where(closed, tangent * arc, chord)
        length = np.linalg.norm(chord, axis=1, keepdims=True)
        projected = np.einsum("reg,rg->re", xyz[runs.node] - xyz[nodes[:, :1]], chord / length)
        along = np.where(closed, runs.x - x[:, :1], projected) / length
        with np.errstate(divide="ignore"):
            span = length[:, 0] * (1 + cantilever) / share
        by_row = (
            np.where(tip & cantilever[:, None], nodes[:, ::-1], nodes),
            np.where(runs.flipped[:, None], along[:, ::-1], along),
            _turned(own[:, 1:], tangent, chord / length),
            span,
            cantilever & (share > 0),
        )
        measure = _Measure(runs, spans, *map(runs.by_member, by_row))
        told = np.column_stack([np.sort(measure.nodes), measure.length.round(6)])
        key = told[self._limited].tobytes()
        self._measures.setdefault(key, measure)
        return key

    @property
    def cantilevers(self) -> Array:
        """By row."""
        found = np.any([each.cantilever[self.runs.member] for each in self._measures.values()], axis=0)
        return found & self.limited

    @property
    def follows_others(self) -> bool:
        """Whether some deflection is not simply a moment diagram over its own group's E I."""
        if not self.limited.any():
            return False
        problem, runs, frame = self.problem, self.runs, self.bracing.frame
        group = problem.group_of[runs.member]
        skew = np.array([problem.stock.sections.Iyz[each.candidates].any() for each in problem.groups])
        mixed = (
            (~frame.spans.bends | self._kinked)[runs.member]
            | skew[group]
            | problem.scenario.shear_deformation
        )
        for keys, holds in zip(self._keys, self.bracing.analysed, strict=True):
            if len(keys) > 1 or (measure := self._measures[keys[0]]).runs is not runs:
                return True
            spans = measure.spans
            mixed = mixed | (spans.most(group) != -spans.most(-group))
            mixed |= measure.cantilever[runs.member] & ~spans.ends(holds.anchored & ~holds.free).any(axis=1)
            mixed |= spans.most(~(runs.first | runs.bent) & runs.either_side(~self.bracing.around.rigid))
        return bool((mixed & self.limited).any())

    def at_nodes(self) -> Iterator[tuple[Array, Array]]:
        """The deflections at members' ends over their limits, which those of the spans are never below.

        Each is a sum over three nodes: (measure, 3) nodes, and (measure, 3, 3) factors on their
        displacements.
        """
        ends = self.bracing.frame.model.ends
        for axis, keys in ((1, self._keys[0]), (0, self._keys[-1])):
            for measure in (self._measures[key] for key in keys):
                member = np.flatnonzero(self._limited & np.isfinite(measure.length))
                across = measure.axes[member, axis] * (self._limit / measure.length)[member, None]
                for node, along in zip(ends[member].T, measure.along[member].T, strict=True):
                    shares = np.stack([np.ones(len(member)), along - 1, -along], axis=1)
                    yield np.column_stack([node, measure.nodes[member]]), shares[..., None] * across[:, None]

    def deflections(self, service: State | None, first_case: int) -> Deflections:
        count = len(self._limit)
        if service is None or not self.limited.any():
            return Deflections(np.zeros(count), np.zeros(count), np.full(count, np.nan), np.zeros(count, int))
        found = {key: self._largest(service, measure) for key, measure in self._measures.items()}
        members, ratios, lengths = np.arange(count), [], []
        for axis, keys in enumerate((self._keys[0], self._keys[-1])):
            length = np.array([self._measures[key].length for key in keys])
            ratio = np.array([found[key][axis] for key in keys]) / length[:, None]  # (way, case, member)
            ratios.append(ratio.max(axis=0))
            lengths.append(length[ratio.max(axis=1).argmax(axis=0), members])
        along_z, along_y = ratios
        length = np.where(along_z.max(axis=0) >= along_y.max(axis=0), *lengths)
        length = np.where(self._limited, length, 0.0)
        case = np.hypot(along_z, along_y).argmax(axis=0)
        wz, wy = along_z[case, members] * length, along_y[case, members] * length
        rigidity = service.solution.rigidity
        return Deflections(wz * rigidity.EIy, wy * rigidity.EIz, length / self._limit, case + first_case)

    def _largest(self, service: State, measure: _Measure) -> Array:
        """(along z and y, combination, member): the most anywhere in each member's span."""
        ends = service.displacements[:, measure.nodes, :3]
        along = measure.along[..., None]
        wy, wz = largest(service, ends[:, :, :1] * (1 - along) + ends[:, :, 1:] * along, measure.axes)
        return measure.most(np.array([wz, wy]))


def _on_columns(bracing: Bracing) -> Array:
    """The nodes that an upright run joins to a support."""
    runs = bracing.runs
    lines, direction = Stretches(runs.first | runs.bent), np.tile(UP, (len(runs.member), 1))
    leans = abs(bracing.frame.axes[runs.member, 0, 2]) < np.cos(IN_LINE)
    standing = lines.most(either(bracing.around.supported(direction))) & ~lines.most(leans)
    return np.isin(np.arange(len(bracing.junctions.degree)), runs.node[standing])


def _turned(axes: Array, tangent: Array, chord: Array) -> Array:
    """(row, 2, 3) axes that are square to a tangent, after the least rotation that takes it to the chord."""
    between = tangent + chord
    between /= (1 + np.sum(tangent * chord, axis=1, keepdims=True)).clip(1e-9)
    return axes - (axes @ chord[..., None]) * between[:, None]

"""The nominal moments that pinned beams bring to columns: Access Steel SN005, on simple construction."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array

from sizer.analysis.diagrams import Diagrams
from sizer.arrays import Array, offsets
from sizer.design.problem import Problem
from sizer.design.structure.bracing import SQUARE, Bracing
from sizer.design.structure.runs import IN_LINE, Stretches, either
from sizer.notes import Note
from sizer.sections.table import Shape

FROM_FACE = 100.0  # mm from the face of the column to a beam's reaction
ALIKE = 1.5  # two lengths share a moment equally up to this ratio of their I / L
STEEPEST_BEAM = np.radians(60)


class NominalMoments:
    """A *joint* is a node of a column, with one axis of its section. Beams on opposite sides of it cancel.

    Its moment is shared between the lengths below and above, and falls to nothing at the next level.
    """

    def __init__(self, bracing: Bracing, problem: Problem) -> None:
        self.bracing, self.problem = bracing, problem
        frame, runs = bracing.frame, bracing.runs
        self._upright = _columns(bracing)
        column = self._upright & ~frame.bars[runs.member]
        # The row of the column below each node and of that above it, or -1.
        beside = np.full((2, len(frame.model.nodes)), -1)
        row, end = np.nonzero(column[:, None].repeat(2, axis=1))
        beside[1 * (bracing.junctions.away[runs.end[row, end], 2] > 0), runs.node[row, end]] = row
        host = np.where(beside[0] >= 0, *beside)  # the length that a beam is fixed to

        beams = _pinned_ends(bracing, problem)
        beams = beams[host[bracing.junctions.node[beams]] >= 0]
        node, plan = bracing.junctions.node[beams], bracing.junctions.away[beams] * [1, 1, 0]
        side = np.einsum("abg,bg->ab", bracing.lateral[:, host[node]], plan) / np.linalg.norm(plan, axis=1)
        axis, beam = np.nonzero(abs(side) > SQUARE)
        joints, joint = np.unique(2 * node[beam] + axis, return_inverse=True)
        self.node, self.axis = np.divmod(joints, 2)
        self.applies = bool(len(joints))
        self._beams, self._host, self._rows = beams, runs.member[host[self.node]], beside[:, self.node]
        # The shear of a sloping beam is its vertical reaction times the cosine of its slope.
        self._net = csr_array(
            (side[axis, beam] / np.sum(plan**2, axis=1)[beam], (joint, beam)), (len(joints), len(beams))
        )
        if self.applies:
            self._divide(host[self.node])

    def _divide(self, host: Array) -> None:
        """Into the lengths between levels, and how a unit moment at a joint runs along each."""
        bracing, runs = self.bracing, self.bracing.runs
        self._stiffness = np.zeros(self._rows.shape)  # (below and above, joint): 1 / L
        entries = []
        for side, rows in enumerate(self._rows):
            for axis, holds in enumerate((bracing.y, bracing.z)):
                own = np.flatnonzero((self.axis == axis) & (rows >= 0))
                spans = Stretches(holds.cut | np.isin(runs.node[:, 0], self.node[self.axis == axis]))
                row = rows[own]
                here = 1 * (runs.node[row, 1] == self.node[own])
                x, free, anchored, rigid = (
                    spans.ends(each)[row]
                    for each in (runs.x, holds.free, holds.anchored, bracing.around.rigid)
                )
                at = np.arange(len(own))
                start, length = x[at, here], x[:, 1] - x[:, 0]
                self._stiffness[side, own] = (rigid[at, here] & ~free[at, 1 - here]) / length
                # A column that sways on a fixed base is a cantilever, and keeps its moment all the way down.
                fall = ~(holds.sways[row] & anchored[at, 1 - here]) / length * (2 * here - 1)
                which, along = np.nonzero(spans.index[row, None] == spans.index)
                towards = bracing.lateral[axis, host[own[which]]]
                shares = np.einsum("arg,rg->ar", bracing.lateral[:, along], towards) * (1 - 2 * side)
                flipped = runs.flipped[along]
                at_ends = 1 + fall[which] * (runs.x[along].T - start[which])
                shape = np.vstack(
                    [np.where(flipped, at_ends[::-1], at_ends), fall[which] * (1 - 2 * flipped)]
                )
                # A positive My compresses the side of +z, and a positive Mz stretches that of +y.
                values = shape[:, None] * shares * [[1], [-1]]
                entries.append((values.reshape(6, -1), runs.member[along], side * len(rows) + own[which]))
        values, member, end = (np.concatenate(each, axis=-1) for each in zip(*entries, strict=True))
        size = len(runs.member)
        row = (np.arange(6)[:, None] * size + member).ravel()
        # My and Mz at each member's start and end, and their slopes, for unit moments below and above each joint.
        self._along = csr_array((values.ravel(), (row, np.tile(end, 6))), (6 * size, self._rows.size))
        self.columns: Array = np.unique(member)

    def _arms(self, options: Sequence[Array]) -> Array:
        """(least and most, below and above, joint): the eccentricity times each length's share."""
        s, problem = self.problem.stock.sections, self.problem
        rows, starts = np.concatenate(options), offsets(np.array([len(each) for each in options]))[:-1]

        def extremes(by_axis: list[Array], member: Array) -> Array:
            values = np.array(by_axis)[:, rows]
            found = np.array([pick.reduceat(values, starts, axis=1) for pick in (np.minimum, np.maximum)])
            return found[:, self.axis, problem.group_of[member]]

        face = extremes([s.h / 2, np.where(s.shape == Shape.I, s.tw, s.b) / 2], self._host)
        stiffness = extremes([s.Iy, s.Iz], self.bracing.runs.member[self._rows]) * self._stiffness
        groups = problem.group_of[self.bracing.runs.member[self._rows]]
        stiffness = np.where(groups[0] == groups[1], self._stiffness, stiffness)
        below, above = stiffness[:, 0], stiffness[::-1, 1]
        alike = np.maximum(below, above) <= ALIKE * np.minimum(below, above)
        share = np.where(alike, 0.5, below / (below + above).clip(1e-30))
        share = np.where(self._stiffness.any(axis=0), share, self._rows[0] >= 0)
        return np.stack([share, 1 - share[::-1]], axis=1) * (face + FROM_FACE)[:, None]

    def _shears(self, drawn: Diagrams) -> Array:
        """(y and z, beam, case): the downward part of each shear at each pinned end."""
        member, end = np.divmod(self._beams, 2)
        part = offsets(np.bincount(drawn.member))[member + end] - end
        first = offsets(drawn.count.ravel())[:-1].reshape(drawn.count.shape)
        station = first[:, part] + (drawn.count[:, part] - 1) * end
        y, z = self.bracing.frame.axes[member, 1:, 2].T * (1 - 2 * end)
        return np.array([-drawn.Vy[station] * y, drawn.Vz[station] * z]).swapaxes(1, 2)

    def _at_stations(self, drawn: Diagrams, moments: Array, along: csr_array) -> dict[str, Array]:
        """From the (below and above, joint, case) moments."""
        found = (along @ moments.reshape(self._rows.size, -1)).reshape(3, 2, -1, len(drawn.count))
        case, part = np.divmod(np.repeat(np.arange(drawn.count.size), drawn.count.ravel()), len(drawn.member))
        start, end, (Vz, Vy) = found[:, :, drawn.member[part], case]
        My, Mz = start + (end - start) * drawn.x / self.bracing.frame.length[drawn.member[part]]
        return {"My": My, "Mz": Mz, "Vz": Vz, "Vy": Vy}

    def added(self, drawn: Diagrams, choice: Array) -> Diagrams:
        """The same cases, with the moments that their own reactions bring to these sections."""
        return self.bounds(drawn, drawn, list(choice[:, None]))[0]

    def bounds(self, least: Diagrams, most: Diagrams, options: Sequence[Array]) -> tuple[Diagrams, Diagrams]:
        """Of `added`, for any forces between these two and any choice among these rows for each group."""
        one, other = self._shears(least), self._shears(most)
        net = self._net @ (one + other).sum(axis=0) / 2
        doubt = abs(self._net) @ abs(one - other).sum(axis=0) / 2
        corners = self._arms(options)[:, None, ..., None] * np.array([net - doubt, net + doubt])[:, None]
        low, high = corners.min(axis=(0, 1)), corners.max(axis=(0, 1))
        middle = self._at_stations(least, (low + high) / 2, self._along)
        reach = self._at_stations(least, (high - low) / 2, abs(self._along))
        return (
            replace(least, **{key: getattr(least, key) + middle[key] - reach[key] for key in middle}),
            replace(most, **{key: getattr(most, key) + middle[key] + reach[key] for key in middle}),
        )

    def assumptions(self, groups: Callable[[Array], str]) -> Iterator[Note]:
        """`groups` names the groups of some members."""
        pinned = not self.bracing.frame.rigid.all()
        if self.applies:
            yield Note(
                "Each combination is also checked with the nominal moments of pinned beams, whose reactions are "
                "eccentric by 100 mm from the face of these columns: {names}.",
                names=groups(self.columns),
            )
        elif pinned and self._upright.any() and self.problem.code.allowable is None:
            yield Note(
                "Pinned members bring no nominal moment to a column: they meet it with no eccentricity."
            )


def _columns(bracing: Bracing) -> Array:
    """By row: upright runs that stand on a support, or on a beam. Any other is the post of a truss."""
    frame, runs, junctions = bracing.frame, bracing.runs, bracing.junctions
    rise, lines = abs(frame.axes[:, 0, 2]), Stretches(runs.first | runs.bent)
    sloping = (rise > np.sin(IN_LINE)) & (rise < np.cos(IN_LINE))
    triangulated = lines.most(either(np.isin(runs.node, frame.model.ends[sloping])))
    stands = lines.most(either(junctions.supported[runs.node])) | (
        ~triangulated & ~lines.most(either(junctions.hangs[runs.end]))
    )
    return stands & (rise >= np.cos(IN_LINE))[runs.member]


def _pinned_ends(bracing: Bracing, problem: Problem) -> Array:
    """The ends of beams that are hinged, or that are the only rigid end at their node."""
    frame, runs, junctions, scenario = bracing.frame, bracing.runs, bracing.junctions, problem.scenario
    model, loads, node = frame.model, frame.loads, junctions.node
    loaded = np.isin(np.arange(len(model.ends)), np.append(loads.points.member, loads.lines.member))
    beam = (abs(frame.axes[:, 0, 2]) < np.sin(STEEPEST_BEAM)) & ~frame.bars
    # A strut between two hinges carries only its own weight, unless something bears on it.
    rigid, borne = bracing.around.rigid, loads.nodal.any(axis=(0, 2)) | (junctions.degree > 2)
    opens = runs.first | runs.either_side(~rigid)
    spans = Stretches(opens)
    bent = spans.most(loaded[runs.member] | (borne[runs.node[:, 0]] & ~opens)) | either(spans.ends(rigid))
    beam &= runs.by_member(bent) & (problem.code.allowable is None)
    beam &= np.array([each.connection != "concentric" for each in problem.members])
    # A continuous chord ends alone on its hinged end post, but the diagonals bring the reaction.
    chord = runs.by_member(Stretches(runs.first).most(bracing.around.joined[:, 0] & ~runs.first))
    alone = (np.bincount(node, frame.rigid.ravel())[node] == 1) & ~chord.repeat(2)
    carried = ~model.held[:, 2] & (np.isin(model.nodes, scenario.joints.skip) if scenario.joints else True)
    return np.flatnonzero(beam.repeat(2) & (~frame.rigid.ravel() | alone) & carried[node])

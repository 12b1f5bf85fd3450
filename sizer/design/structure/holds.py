"""Where each run of members is held against moving sideways, in one direction at a time."""

from dataclasses import dataclass

import numpy as np

from sizer.analysis.model import Model
from sizer.arrays import Array
from sizer.design.structure.runs import IN_LINE, Junctions, Runs, Stretches, either
from sizer.design.structure.skeleton import STILL

OBLIQUE = np.sin(IN_LINE)  # the least share of a direction that a member or a support needs to hold it
ROUNDING = np.radians(0.5)  # a smaller angle is a rounding of the coordinates
AT_AN_ANGLE = np.radians(3)  # a smaller kink is a camber or a rounding, and no ridge that a purlin would hold


@dataclass(frozen=True)
class Holds:
    """By the rows of `Runs`. The first two speak of the node at a row's near end; the last four of both ends."""

    cut: Array  # something there resists the movement, firmly or not
    braced: Array  # firmly, or through a rigid joint: enough to stop a beam from tipping
    sways: Array  # the two ends of the row's span can move apart sideways, but for bending and springs
    moves: Array
    free: Array
    anchored: Array  # a support stops the end from turning
    clamped: Array  # or another member does


class Surroundings:
    """What meets each end of each row, other than the rest of its own run."""

    def __init__(self, model: Model, junctions: Junctions, runs: Runs, motions: Array) -> None:
        self.model, self.junctions, self.runs, self.motions = model, junctions, runs, motions
        self._rigid = (~model.hinges & ~(model.tension_only | model.truss)[:, None]).ravel()
        self.rigid: Array = self._rigid[runs.end]
        self._place = np.empty(runs.end.size, np.intp)  # of each end, in the flattened rows
        self._place[runs.end.ravel()] = np.arange(runs.end.size)

        partner = np.full(runs.end.size, -1)
        follows = np.flatnonzero(~runs.first & ~runs.bent)
        near, far = runs.end[follows, 0], runs.end[follows - 1, 1]
        partner[near], partner[far] = far, near
        end, other = junctions.meetings
        holding = (other != partner[end]) & ~junctions.hangs[other]
        self._end, self._other = self._place[end[holding]], other[holding]

        self.joined: Array = self._where(np.ones(len(self._end), bool))
        self.stiffened: Array = self._where(self._rigid[self._other]) & self.rigid
        self.continued: Array = (partner[runs.end] >= 0) & self.rigid & self._rigid[partner[runs.end]]

    def _where(self, meetings: Array) -> Array:
        found = np.zeros(self.runs.end.size, bool)
        found[self._end[meetings]] = True
        return found.reshape(-1, 2)

    def _share(self, restrained: Array, direction: Array) -> Array:
        """Of a (row, 3) direction, how much lies in the (node, 3) restrained ones at each end."""
        return np.linalg.norm(restrained[self.runs.node] * direction[:, None], axis=2)

    def supported(self, direction: Array, springs: Array | None = None) -> Array:
        """With `springs`, only those count inside a run."""
        model = self.model
        supported = self._share((model.held | (model.springs > 0))[:, :3], direction) > OBLIQUE
        if springs is None:
            return supported
        return supported & (
            self.runs.outer | (self._share((model.held | (springs > 0))[:, :3], direction) > OBLIQUE)
        )

    def _holders(self, direction: Array) -> tuple[Array, Array]:
        """Ends with another member that lies partly along `direction`, and with one that is rigidly joined."""
        share = np.sum(self.junctions.away[self._other] * direction[self._end // 2], axis=1)
        oblique, tie = abs(share) > OBLIQUE, self.model.tension_only[self._other // 2]
        # A bar that goes slack holds one way only.
        both_ways = self._where(tie & (share > OBLIQUE)) & self._where(tie & (share < -OBLIQUE))
        rigidly = self._where(oblique & self._rigid[self._other]) & self.rigid
        return self._where(oblique & ~tie) | both_ways, rigidly

    def moving(self, direction: Array) -> Array:
        return abs(np.einsum("regs,rg->res", self.motions[self.runs.node], direction)).max(axis=2) > STILL

    def _swing(self, spans: Stretches, direction: Array) -> tuple[Array, Array]:
        """(row, sample): how far the ends of the row's span move apart sideways; and the span's length."""
        start, end = spans.ends(self.runs.node).T
        chord = self.model.xyz[end] - self.model.xyz[start]
        length = np.linalg.norm(chord, axis=1, keepdims=True).clip(1e-9)
        across = direction - chord * np.sum(direction * chord, axis=1, keepdims=True) / length**2
        return np.einsum("rgs,rg->rs", self.motions[end] - self.motions[start], across), length

    def _against_turning(self, direction: Array) -> tuple[Array, Array]:
        """The ends that are anchored, and those that are clamped."""
        model, about = self.model, np.cross(self.junctions.away[self.runs.end[:, 0]], direction)
        anchored = (self._share(model.held[:, 3:], about) > np.cos(ROUNDING)) & self.rigid
        turning = (model.held | (model.springs > 0))[:, 3:]
        return anchored, (self._share(turning, about) > OBLIQUE) & self.rigid | self.stiffened

    def holds(self, direction: Array, springs: Array | None = None) -> Holds:
        """For a (row, 3) direction in which the analysis lets the structure move."""
        runs = self.runs
        supported = self.supported(direction, springs)
        anchored, clamped = self._against_turning(direction)
        held, rigidly = self._holders(direction)
        opens = runs.first | runs.bent
        cut = opens | runs.either_side(supported | held | ~self.rigid)
        # A support that lies almost along a member triangulates its end, but too softly to count.
        dangling = runs.outer & ~self.joined & ~supported
        # In space, an overhang with no other root stands on what is rigidly joined to it, as on a column.
        tips, roots = (Stretches(cut).ends(each) for each in (dangling, clamped | self.continued))
        rigidly = rigidly | (self.stiffened & (either(tips) & ~either(roots & ~tips))[:, None])
        cut = cut | runs.either_side(rigidly)
        spans = Stretches(cut)
        swing, length = self._swing(spans, direction)
        sways = spans.most((abs(swing).max(axis=1) > STILL) | either(dangling))
        moves = self.moving(direction) | dangling

        before = np.roll(np.arange(len(cut)), 1)
        unkinked = abs(swing - swing[before] * length / length[before]).max(axis=1) < STILL
        firm = ~moves[:, 0] | unkinked | ~sways | ~sways[before]
        braced = opens | (cut & firm) | runs.either_side(rigidly)

        # An end that only this member's own bending keeps in place is the tip of a cantilever.
        rooted = spans.ends((clamped | self.continued) & ~moves)[:, ::-1]
        carried = ~self.joined | (rooted & moves & ~rigidly)
        free = runs.outer & sways[:, None] & ~supported & carried
        return Holds(cut, braced, sways, moves, free, anchored, clamped)

    @property
    def kinked(self) -> Array:
        away = self.junctions.away[self.runs.end[:, 0]]
        near = np.sum(away * np.roll(away, 1, axis=0), axis=1) < np.cos(AT_AN_ANGLE)
        return np.stack([near, np.roll(near, -1)], axis=1)

    def holds_out_of_plane(self, listed: Array | None) -> Holds:
        """Of a plane model, with the nodes that are said to be held, or by default all where members meet."""
        runs, junctions = self.runs, self.junctions
        held = junctions.supported[runs.node]
        if listed is None:
            corners = runs.outer | self.kinked
            held = held | self.joined | (corners & (junctions.degree[runs.node] > 1))
        else:
            # A web member is held by the chord that it ends on, which then spans the whole way.
            crossed = np.zeros(len(listed), bool)
            crossed[runs.node[~runs.outer]] = True
            held = held | listed[runs.node] | (runs.outer & crossed[runs.node])
        cut = runs.first | runs.either_side(held)
        anchored = either(self.model.held[:, 3:])[runs.node] & self.rigid
        sprung = either(self.model.springs[:, 3:])[runs.node] & self.rigid
        clamped = (anchored | sprung | self.stiffened) & held
        return Holds(cut, cut, np.zeros(len(cut), bool), ~held, runs.outer & ~held, anchored, clamped)


def joint_holds(one: Holds, other: Holds, uses: Array) -> Holds:
    """Of a section's axis that moves along either direction or both, as the (2, row) `uses` says."""

    def both(key: str) -> Array:
        return ((getattr(one, key).T | ~uses[0]) & (getattr(other, key).T | ~uses[1])).T

    def one_of(key: str) -> Array:
        return ((getattr(one, key).T & uses[0]) | (getattr(other, key).T & uses[1])).T

    return Holds(
        both("cut"),
        both("braced"),
        one_of("sways"),
        one_of("moves"),
        one_of("free"),
        both("anchored"),
        both("clamped"),
    )

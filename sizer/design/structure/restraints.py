"""The forces that it takes to hold compressed members in line, EN 1993-1-1 5.3.3 and DB SE-A 5.4.1(4)."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from scipy.sparse import csc_array, csr_array

from sizer.analysis.elements import times
from sizer.analysis.linear import Solution, State
from sizer.arrays import Array
from sizer.design.structure.runs import Stretches, either
from sizer.design.structure.spatial import Spatial
from sizer.design.structure.sway import Leaning

# The share of the compression that a restraint takes. It is twice the slope on each side of the kink.
SHARE, SHARE_CTE = 0.01, 0.015
BLOCK = 2_000_000  # numbers in the movements that are held at once
KEPT = 30_000_000  # and in the tables that are kept

# Some members; the (member and plane, member) rotations as each is lengthened; and the steepest of those.
Table = tuple[Array, Array | csc_array, Array]


def share_of(code: str) -> float:
    return SHARE_CTE if code == "CTE" else SHARE


def _over_struts(spatial: Spatial) -> csr_array:
    """By member and plane: gives each the mean rotation of its straight strut, however that is divided."""
    layout, frame = spatial.layout, spatial.layout.bracing.frame
    member, struts = layout.runs.member, Stretches(either(spatial.struts.straight.T)[layout.near])
    own, length = frame.unturned[member], frame.length[member]
    # Each plane's rotation as a vector, which is the same whichever way a member points.
    about = np.cross(own[:, :1], own[:, frame.lateral])
    rows = np.broadcast_to((member[:, None] * frame.planes + np.arange(frame.planes))[..., None], about.shape)
    columns = np.broadcast_to(3 * struts.index[:, None, None] + np.arange(3), about.shape)
    spread, mean = (
        csr_array((each.ravel(), (rows.ravel(), columns.ravel())))
        for each in (about, about * (length / struts.total(length))[:, None, None])
    )
    return spread @ mean.T


@dataclass(frozen=True)
class Holding:
    """What it takes of each member to hold the others. Arrays are by combination first."""

    forces: Array  # in either sense
    deflected: Array  # the tension that its own first-order deflection adds
    own: Array  # the force in each for a unit of its own shortening
    pushing: Array  # N L, by member and plane
    tables: Callable[[], Iterator[Table]]

    def coupled(self, row: int, shortened: Array) -> Array:
        """(member, shortened member): the force for a unit shortening."""
        chosen = (
            turned[:, np.flatnonzero(np.isin(members, shortened))] for members, turned, _ in self.tables()
        )
        pushed = self.pushing[row, :, None] * np.hstack([csc_array(each).toarray() for each in chosen])
        return np.vstack([turned.T @ pushed for _, turned, _ in self.tables()])


class RestraintForces:
    """Lengthen one member, and the structure moves in the shape that this member prevents.

    Built in that shape, with the steepest slope of the code's kink, the structure gives the member a force: the
    work of the axial forces on the rotations of their chords. A prop so takes 1 % of its column's load. The
    diagonal of a simple truss takes next to none, as its chords pull as much as they push.
    """

    def __init__(self, spatial: Spatial, leaning: Leaning, code: str) -> None:
        self.frame, self.leaning = spatial.layout.bracing.frame, leaning
        self.slope = share_of(code) / 2
        frame = self.frame
        self._turning = _over_struts(spatial) @ frame.assembled(frame.leaning)[:, frame.free]
        self._kept: list[Table] = []
        self._solution: Solution | None = None

    @cached_property
    def _blocks(self) -> list[Array]:
        members = len(self.frame.length)
        return np.array_split(np.arange(members), 1 + members * self._turning.shape[0] // BLOCK)

    def _rotations(self, solution: Solution, members: Array) -> Array:
        """(member and plane, lengthened member)."""
        frame = self.frame
        if frame.determinate:
            rows = (np.cumsum(frame.carries.ravel()) - 1).reshape(frame.carries.shape)[members, 0]
            lengthened = np.zeros((len(frame.free), len(members)))
            lengthened[rows, np.arange(len(members))] = 1.0
            return self._turning @ frame.statics.solve(lengthened)
        stretch = frame.compatibility[members * frame.carries.shape[1]].T.toarray()
        return self._turning @ solution.solver(stretch * solution.elements.stiffness[members, 0, 0])

    def _tables(self, solution: Solution) -> Iterator[Table]:
        """They are kept while there is room, and those of a determinate structure serve every design."""
        frame = self.frame
        if solution is not self._solution and not frame.determinate:
            self._solution, self._kept = solution, []
        yield from self._kept
        for members in self._blocks[len(self._kept) :]:
            turned = self._rotations(solution, members).astype(np.float32)
            turns = abs(turned) > 1e-9 / frame.length.max()
            turned *= turns
            steepest = np.sqrt((turned.reshape(-1, frame.planes, len(members)) ** 2).sum(axis=1).max(axis=0))
            sparse = len(self._blocks) > 1 and np.count_nonzero(turns) < turns.size / 10
            table = members, csc_array(turned) if sparse else turned, steepest.clip(1e-30)
            if members is self._blocks[len(self._kept)] and sum(each[1].size for each in self._kept) < KEPT:
                self._kept.append(table)
            yield table

    def forces(self, state: State, flange: Array) -> Holding:
        """`flange` is each member's M / h, which pushes along its y."""
        frame = self.frame
        if not len(frame.free):
            none = np.zeros(state.axial.shape)
            return Holding(none, none, none, none, partial(iter, ()))
        sideways = frame.turn[:, 0, -frame.planes :] ** 2
        pushing = (flange[..., None] * sideways - state.axial[..., None]) * frame.length[:, None]
        columns = -state.axial * frame.length * self.leaning.rising
        drifting = times(
            frame.unturned[:, frame.lateral], np.eye(3)[:, None].repeat(len(frame.length), axis=1)
        )
        drifting = (drifting[:, None] * columns[..., None]).reshape(3, len(columns), -1).astype(np.float32)
        applied = ~self.leaning.excused(state)[..., None]
        pushing = pushing.reshape(len(pushing), -1).astype(np.float32)
        moved = state.displacements.reshape(len(pushing), -1)[:, frame.free]
        moving = (pushing * (self._turning @ moved.T).T).astype(np.float32)
        found, own, deflected, tables = [], [], [], partial(self._tables, state.solution)
        for _, turned, steepest in tables():
            own.append(pushing @ turned**2)
            work, drift = (own[-1] / steepest).clip(0), np.array([each @ turned for each in drifting])
            sways = self.leaning.sways(drift, work)
            kink = work * (1 + sways * self.leaning.lone - self.leaning.covers(drift * applied, work))
            found.append(self.slope * kink)
            # The structure's own deflection kinks it too. In sway, 5.2.1(3) says when that counts.
            deflected.append(moving @ turned * (1 - sways))
        # Of two crossed ties, one goes slack.
        forces = np.hstack(found) * (1.0 + frame.model.tension_only)
        return Holding(forces, np.hstack(deflected), np.hstack(own), pushing, tables)

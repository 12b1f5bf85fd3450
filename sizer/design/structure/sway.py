"""Sway imperfections, and when sway matters."""

import numpy as np

from sizer.analysis.linear import State
from sizer.arrays import Array
from sizer.design.structure.bracing import Bracing
from sizer.design.structure.combinations import Combinations
from sizer.design.structure.holds import OBLIQUE
from sizer.design.structure.runs import Stretches
from sizer.units import M

FIRST_ORDER = 10.0  # the least alpha_cr for a first-order analysis, EN 1993-1-1 (5.1)
BASIC_LEAN = 1 / 200
MOST_ADDED = 3.0  # times that
WINDY = 0.15  # horizontal over vertical load, from which the imperfections may be left out, (5.7)
COLUMN = np.sqrt(0.5)  # a column rises at least this share of its length
HALF = 0.5 - 1e-9  # so that round-off does not drop a column with just half the mean load
LEANS = 0.7  # of a shape's work: with this much on the drift of the columns, it is a sway mode
MAST = (3.0, 4.0)  # height over width: a building up to the first, and a mast from the second
SAME_LINE = 100.0  # mm between columns of one row, or between floors of one level


def lean_eurocode(height: float, columns: Array) -> Array:
    """EN 1993-1-1 (5.5)."""
    return np.clip(2 / np.sqrt(height / M), 2 / 3, 1) * np.sqrt(0.5 * (1 + 1 / columns)) * BASIC_LEAN


def lean_cte(storeys: int, columns: Array) -> Array:
    """DB SE-A 5.4.1."""
    simple, large = (columns == 1) | ((columns == 2) & (storeys == 1)), (columns >= 4) & (storeys >= 3)
    return np.select([simple, large], [1 / 200, 1 / 400], 1 / 300)


class Leaning:
    """Each column leans, which is a force of the lean times its compression at each end: figure 5.4."""

    def __init__(self, bracing: Bracing, code: str, asked: bool | None) -> None:
        """Unasked, they are applied where the code wants them."""
        runs, model, around = bracing.runs, bracing.frame.model, bracing.around
        self.runs, self.code = runs, code
        self.wind_excuses = asked is None and code != "CTE"
        supported = bracing.junctions.supported
        self._levels = runs.first | runs.bent | runs.either_side(around.joined | supported[runs.node])
        loaded = bracing.frame.loads.nodal[..., 2].any(axis=0) | (bracing.junctions.degree > 2)
        self.spans = Stretches(self._levels | loaded[runs.node[:, 0]])
        ends = self.spans.ends(runs.node)[self.spans.starts]
        self.length = self.spans.total(runs.length)[self.spans.starts]
        rise = np.diff(model.xyz[ends, 2])[:, 0]
        # What hangs from its head comes plumb under load.
        hung = self.spans.ends(bracing.junctions.hangs[runs.end])[self.spans.starts]
        hung = np.where(rise > 0, hung[:, 1], hung[:, 0])
        self.columns = np.flatnonzero((abs(rise) >= COLUMN * self.length) & ~hung)
        self.steepness = (abs(rise) / self.length)[self.columns]
        self.foot, self.head = np.where(rise[:, None] > 0, ends, ends[:, ::-1])[self.columns].T
        self.xyz, self.grounded = model.xyz, supported[self.foot]
        moving = ~model.held[np.append(self.foot, self.head)].all(axis=0)
        # A truss that lies on its supports has posts, but stands on no columns.
        level = np.bincount(bracing.junctions.node, abs(bracing.junctions.away[:, 2]) < OBLIQUE) > 0
        stands = not model.truss or bool((self.grounded & ~level[self.foot]).any())
        wanted = stands and code != "allowable-stress" if asked is None else asked
        possible = [axis for axis in ((0,) if model.plane else (0, 1)) if moving[axis]]
        self.axes = possible if wanted else []
        self._answered = possible if wanted or asked is False else []
        column = runs.by_member(np.isin(self.spans.index, self.columns))
        self.rising: Array = column * np.sign(bracing.frame.axes[:, 0, 2])  # by member; 0 if it is no column
        # A mast is a built-up member, whose bow is that of 6.4.1 and not the lean of a building.
        *plan, height = np.ptp(model.xyz, axis=0)
        self._building = np.interp(height / max(plan), MAST, (1, 0)) if max(plan) > SAME_LINE else 1.0
        # The lean is the mean of several columns. What holds a lone one takes the force of a restraint, 5.3.3(4).
        self.lone = (
            len(np.unique(self.foot[self.grounded])) == 1 and self._building > 0 and asked is not False
        )

    def covers(self, drift: Array, work: Array) -> Array:
        """How far the lean stands for an imperfection of some shape, from 0 to 1. See `sways`."""
        return self.sways(drift, work) * (not self.lone)

    def sways(self, drift: Array, work: Array) -> Array:
        """How far a shape is a sway of the columns, from 0 to 1.

        `drift` is the (x y z, ...) sum of N L times the rotation of each column, and `work` that of N L times
        the square of every rotation, with the steepest taken as 1.
        """
        leans = np.sqrt((drift[self._answered] ** 2).sum(axis=0))
        return (leans / (LEANS * work).clip(1e-20)).clip(max=1) * self._building

    def beyond_sway(self, drift: Array, work: Array) -> Array:
        """The slope that the lean adds to a shape which is no sway of the whole, as under a crane's load."""
        leans = np.sqrt((drift[self.axes] ** 2).sum(axis=0)) / work.clip(1e-20)
        return BASIC_LEAN * (leans - 1).clip(0, MOST_ADDED)

    def repeated(self, ultimate: Combinations) -> Combinations:
        """Each combination once for each way that the structure can lean."""
        if not self.axes:
            return ultimate
        ways = [f"{sign}{'xy'[axis]}" for axis in self.axes for sign in "+-"]
        names = tuple(f"{name} ({way})" for name in ultimate.names for way in ways)
        return Combinations(names, np.repeat(ultimate.factors, len(ways), axis=0))

    def excused(self, state: State) -> Array:
        """(x y z, combination): (5.7) leaves the lean out. It then stands for no other imperfection."""
        total = state.loads[..., :3].sum(axis=1).T
        return (abs(total) >= -WINDY * total[2]) & (total[2] < 0) & self.wind_excuses

    def forces(self, state: State) -> tuple[Array, Array]:
        """The (repeated combination, node, 6) loads and each one's lean, from the plain combinations."""
        mean = np.add.reduceat(state.axial[:, self.runs.member] * self.runs.length, self.spans.starts, axis=1)
        carried = -(mean / self.length)[:, self.columns] * self.steepness
        nodal = np.zeros((len(carried), len(self.axes), 2, *state.loads.shape[1:]))
        leans = np.zeros(nodal.shape[:3])
        excused = self.excused(state)
        for index, axis in enumerate(self.axes):
            lean = self._lean(carried, axis) * ~excused[axis]
            pushed = np.zeros((state.loads.shape[1], len(carried)))
            np.add.at(pushed, self.head, carried.T * lean)
            np.add.at(pushed, self.foot, -carried.T * lean)
            nodal[:, index, 0, :, axis], nodal[:, index, 1, :, axis] = pushed.T, -pushed.T
            leans[:, index] = lean[:, None]
        return nodal.reshape(-1, *state.loads.shape[1:]), leans.ravel()

    def _lean(self, carried: Array, axis: int) -> Array:
        columns = self._columns_in_a_row(carried, axis)
        if self.code == "CTE":
            return lean_cte(self._storeys(), columns)
        return lean_eurocode(self.xyz[self.head, 2].max() - self.xyz[self.foot, 2].min(), columns)

    def _columns_in_a_row(self, carried: Array, axis: int) -> Array:
        """Those on the ground with at least half the mean load, in the row that has the fewest."""
        feet, foot = np.unique(self.foot[self.grounded], return_inverse=True)
        if not len(feet):
            return np.ones(len(carried))
        load = np.zeros((len(feet), len(carried)))
        np.add.at(load, foot, carried[:, self.grounded].T)
        row = np.unique(np.round(self.xyz[feet, 1 - axis] / SAME_LINE), return_inverse=True)[1]
        in_row = 1.0 * (row == np.arange(row.max() + 1)[:, None])
        mean = (in_row @ load) / in_row.sum(axis=1, keepdims=True)
        return (in_row @ ((load > 0) & (load >= HALF * mean[row]))).min(axis=0).clip(1)

    def _storeys(self) -> int:
        """Of the line of columns from the ground that has the fewest."""
        run = Stretches(self.runs.first).index[self.spans.starts][self.columns]
        storeys = self._levels[self.spans.starts][self.columns]
        counts = np.bincount(run, storeys)[run[self.grounded]]
        return int(counts.min()) if len(counts) else 1

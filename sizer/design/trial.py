"""Candidates tried against fixed forces."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from sizer.arrays import Array, first_highest, offsets, ranges
from sizer.design.problem import Problem
from sizer.rules import mcr, member
from sizer.rules.demands import Demands
from sizer.rules.ltb import Solver
from sizer.rules.member import NO_CHECK, ROUND_OFF, UNKNOWN
from sizer.rules.outcome import CHECKS
from sizer.rules.pairs import Pairs
from sizer.threads import run_all

BLOCK = 65536  # pairs at a time: fewer leave threads waiting for the interpreter, more leave the cache
BLOCK_STATIONS = 4 * BLOCK
FEW_EIGENVALUES = 100  # of single spans: cheaper to solve than to bound
BATCH = 1_000_000  # pairs listed at a time, to bound the memory

CHECK_NAMES = np.array([*CHECKS, None], dtype=object)  # NO_CHECK is the last


class Trial:
    """Throughout, `rows` are rows of the stock, and pair up with `demands` or `groups` of the same length."""

    def __init__(self, problem: Problem, demands: Demands) -> None:
        self.problem, self.demands = problem, demands
        self.limit = problem.code.max_utilisation + ROUND_OFF
        self.group_of = problem.group_of[demands.member]

    @cached_property
    def by_group(self) -> tuple[Array, Array]:
        """The demands in the order of their groups and members, and where each group starts."""
        order = np.lexsort((self.demands.member, self.group_of))
        return order, offsets(np.bincount(self.group_of, minlength=len(self.problem.groups)))

    @cached_property
    def _may_solve(self) -> Array:
        """The demands whose Mcr may be an eigenvalue."""
        d = self.demands
        unstated = (
            np.isnan(d.details.Mcr) & (np.isnan(d.details.C1) | d.on_soft_braces) & ~d.details.continuous
        )
        return unstated & (d.segment.high + d.segment.low > 0) & (self.problem.code.allowable is None)

    @cached_property
    def _effort(self) -> Array:
        """Of each demand's share in an eigenvalue, which grows with the segments of its beam."""
        beam = self.demands.beam
        held = offsets(self.demands.lines.held)
        return held[beam.stop] - held[beam.start]

    def blocks(self, rows: Array, demands: Array) -> Iterator[tuple[Array, Pairs]]:
        """The pairs in blocks of one kind of section, each with its positions in the arguments."""
        stock = self.problem.stock
        kinds = stock.kind[rows]
        for kind in np.flatnonzero(np.bincount(kinds)):
            same = np.flatnonzero(kinds == kind)
            for start in range(0, len(same), BLOCK):
                block = same[start : start + BLOCK]
                stations = len(block) * int(self.demands.count[demands[block]].max())
                for where in np.array_split(block, min(-(-stations // BLOCK_STATIONS), len(block))):
                    yield (
                        where,
                        Pairs(stock.view(rows[where]), self.demands.view(demands[where]), self.problem.code),
                    )

    def utilisation(self, rows: Array, demands: Array, solver: Solver = mcr.critical_factor) -> Array:
        """Of each pair; UNKNOWN, which fails, where a check is not verified."""
        found = np.empty(len(rows))
        run_all(
            lambda block: found.put(block[0], member.worst(block[1], solver)),
            self.blocks(rows, demands),
            len(rows),
        )
        return found

    def _grid(self, rows: Array, demands: Array) -> Array:
        """Every row under every demand, so that what depends on one of them alone is found once."""
        stock, found = self.problem.stock, np.empty((len(rows), len(demands)))
        size = min(BLOCK, BLOCK_STATIONS // int(self.demands.count[demands].max()))
        blocks = []
        for kind in np.unique(stock.kind[rows]):
            same = np.flatnonzero(stock.kind[rows] == kind)
            step = max(size // len(same), 1)
            blocks += [(same, slice(start, start + step)) for start in range(0, len(demands), step)]

        def fill(block: tuple[Array, slice]) -> None:
            pairs = Pairs(
                stock.view(rows[block[0], None]),
                self.demands.view(demands[None, block[1]]),
                self.problem.code,
            )
            found[block] = member.worst(pairs, mcr.critical_factor)

        run_all(fill, blocks, found.size)
        return found

    def governing(self, rows: Array, demands: Array) -> tuple[Array, Array]:
        """Each pair's utilisation, infinite where it is not verified, and the id of the check that gives it."""
        found, check = np.empty(len(rows)), np.full(len(rows), NO_CHECK)
        for where, pairs in self.blocks(rows, demands):
            found[where], check[where] = member.governing(pairs, mcr.critical_factor)
        return np.where(found == UNKNOWN, np.inf, found), CHECK_NAMES[check]

    def _peaks(self, rows: Array, demands: Array, bounds: Array, decide: bool) -> tuple[Array, Array]:
        """The highest utilisation in each run of pairs, and its demand.

        Utilisation never rises with Mcr. So it lies between its values for an infinite Mcr and for a lower
        bound, and the eigenvalue is solved only where it could set the run's peak.
        """
        solves = self._may_solve[demands]
        exact = self._effort[demands[solves]].sum() <= FEW_EIGENVALUES
        low = self.utilisation(rows, demands, mcr.critical_factor if exact else None)
        if not exact:
            counts = np.diff(bounds)

            def floor() -> Array:
                peak = np.repeat(np.maximum.reduceat(low, bounds[:-1]), counts)
                return np.where(peak > self.limit, np.inf, self.limit) if decide else peak

            high = np.zeros(len(rows))
            bounded = np.flatnonzero(solves & np.isfinite(floor()))
            high[bounded] = self.utilisation(rows[bounded], demands[bounded], mcr.lower_bound)
            # The likeliest of each run first: it usually raises the floor above the others' bounds.
            for tried in (first_highest(high, bounds), np.arange(len(rows))):
                tried = tried[high[tried] > floor()[tried]]
                low[tried], high[tried] = self.utilisation(rows[tried], demands[tried]), 0.0
        best = first_highest(low, bounds)
        return low[best], demands[best]

    def peaks(self, groups: Array, rows: Array, decide: bool = False) -> tuple[Array, Array]:
        """The highest utilisation over all the demands of each group, and the demand that gives it.

        With `decide`, a utilisation is only sure to be on the right side of the limit.
        """
        order, starts = self.by_group
        counts = np.diff(starts)[groups]
        if len(rows) > 1 and BLOCK < counts.sum() < 10 * BATCH and (groups == groups[0]).all():
            demands = order[starts[groups[0]] : starts[groups[0] + 1]]
            if not self._may_solve[demands].any():
                grid = self._grid(rows, demands)
                return grid.max(axis=1), demands[grid.argmax(axis=1)]
        found, at = np.empty(len(rows)), np.empty(len(rows), dtype=np.intp)
        batch = offsets(counts)[:-1] // BATCH
        for some in np.split(np.arange(len(rows)), np.flatnonzero(np.diff(batch)) + 1):
            if len(some):
                demands = order[ranges(starts[groups[some]], counts[some])]
                pairs = np.repeat(rows[some], counts[some]), demands
                found[some], at[some] = self._peaks(*pairs, offsets(counts[some]), decide)
        return found, at

    def fails(self, rows: Array, demands: Array) -> Array:
        """Whether each pair fails, solving no eigenvalue that a bound can spare."""
        return self._peaks(rows, demands, np.arange(len(rows) + 1), decide=True)[0] > self.limit

    def worst(self, groups: Array, rows: Array) -> tuple[Array, Array]:
        """Each group's utilisation with that section, infinite if not verified, and the governing check's id."""
        groups, rows = np.broadcast_arrays(groups, rows)
        return self.governing(rows, self.peaks(groups, rows)[1])

    def by_demand(self, choice: Array) -> Array:
        """The utilisation of every demand, infinite where it is not verified."""
        found = self.utilisation(choice[self.group_of], np.arange(len(self.demands)))
        return np.where(found == UNKNOWN, np.inf, found)

    def passing(self, group: int) -> Array:
        """The group's candidates that pass, lightest first."""
        rows = self.problem.groups[group].candidates
        return rows[self.peaks(np.full(len(rows), group), rows, decide=True)[0] <= self.limit]

"""The search with joints, which starts from the lightest design without them.

It first finds a design by sizing for the last forces, with the joints as tables. Where the forces follow only
the weight of the bars, it then proves the optimum: the tables are made again under the mildest forces that a
better design could meet, and CP-SAT proposes what they leave open until none can be better. Elsewhere it tries
lighter neighbours, and every design that is left if they are few.
"""

import math
import time
from collections.abc import Hashable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from sizer.arrays import Array
from sizer.design.joints.forces import EndForces
from sizer.design.joints.packs import pack_mass
from sizer.design.joints.verdict import forces_of, joinery_of
from sizer.design.structure import Response, Structure
from sizer.errors import InputError
from sizer.search.coupled import EFFORT, Constraint, Coupled, Options, Solved, choose, passing
from sizer.search.cuts import Displacement, resistances
from sizer.search.determinate import SAME, Progress
from sizer.search.found import Found, objective, too_many_sections
from sizer.search.joints.bounds import follow_weight_alone, mildest, unknown, without_slotted_failures
from sizer.search.joints.subsets import neighbourhoods, uniform
from sizer.search.joints.ties import Tables, tabulate, ties_of
from sizer.search.relaxation import Weights

RESIZINGS = 25
STEPS = 60  # of the proof
FEWEST_TRIED, MOST_TRIED = 64, 65_536  # combinations in a tie
MOST_JUDGED = 20_000_000  # joints times combinations of loads, in one set of tables
MOST_IN_ALL_TIES = 200_000
MARGINS = (1.003, 1.03, np.inf)  # on the tables' own bound: a narrow model is solved first
FEW_DESIGNS = 700  # are simply all analysed
MANY_TIES = 8
NEARLY = 1.25  # a section that fails by more under the last forces is not worth an analysis


class OutOfTime(Exception):
    pass


class Search:
    def __init__(self, structure: Structure, plain: Found, progress: Progress | None, started: float) -> None:
        self.structure, self.problem, self.joinery = structure, structure.problem, joinery_of(structure)
        self.progress = progress or (lambda text, done, total: None)
        self.deadline = started + (structure.scenario.search.time_limit or np.inf)
        self.weights, self.effort = Weights(structure), EFFORT
        self.offered = [group.candidates for group in self.problem.groups]
        self.plain, self.best, self.value, self.bound, self.analyses = (
            plain,
            plain.choice,
            np.inf,
            plain.bound,
            0,
        )
        self.fatal: list[int] = []  # nodes at which no sections have passed
        self.tried: dict[bytes, Array] = {}
        self.displacements: dict[Hashable, Displacement] = {}
        self.resisting: list[Constraint] = []  # learnt from bars that failed in the proof
        self.provable = follow_weight_alone(structure, self.weights)
        self.first = self.best_response = self.attempt(plain.choice)
        judged = MOST_JUDGED // max(len(self.joinery.nodes) * len(structure.ultimate), 1)
        self.most = max(
            min(MOST_TRIED, judged, MOST_IN_ALL_TIES // max(len(ties_of(self.joinery)), 1)), FEWEST_TRIED
        )

    @property
    def ceiling(self) -> float:
        """A design must cost less to be better."""
        return self.value * (1 - SAME)

    @property
    def closed(self) -> bool:
        return self.bound >= self.ceiling

    def seconds(self) -> float:
        if (left := self.deadline - time.monotonic()) <= 0:
            raise OutOfTime
        return left

    def attempt(self, choice: Array) -> Response:
        """Analyse a design, and keep it if it is the best."""
        problem, joinery = self.problem, self.joinery
        self.tried[choice.tobytes()] = choice
        response = self.structure.respond(choice)
        if response.ok and not too_many_sections(problem, choice):
            forces = forces_of(response)
            steel = joinery.prices(forces, np.arange(len(joinery.nodes)), choice[joinery.groups]).sum()
            steel += pack_mass(
                problem, forces, np.arange(len(problem.members)), choice[problem.group_of]
            ).sum()
            value = objective(problem, choice) + problem.plate_rate * steel if np.isfinite(steel) else np.inf
            if value < self.ceiling:
                self.best, self.value, self.best_response = choice, value, response
                self.analyses = self.structure.analyses
        elif not response.within_limits:
            displacement = Displacement(self.weights, response)
            self.displacements[displacement.key] = displacement
        return response

    def within_reach(self, options: Options) -> tuple[list[Array], float]:
        """Those that are not too dear to be part of a better design, and what that may spend beyond the first."""
        costs = [
            self.problem.rate[rows] * length
            for rows, length in zip(options, self.weights.length, strict=True)
        ]
        spare = max(self.value - sum(cost[0] for cost in costs), 0.0)
        return [rows[cost - cost[0] <= spare] for rows, cost in zip(options, costs, strict=True)], spare

    def solve(self, tables: Tables, exact: bool) -> Solved:
        """The cheapest design in the tables that is new and may beat the best. Its bound is on those designs."""
        cuts: list[Constraint] = [partial(Coupled.forbid, choice=choice) for choice in self.tried.values()]
        cuts += self.resisting
        for each in self.displacements.values():
            cuts.append(each.exactly if exact else partial(each.nearly, margin=1e-3))
        least, solved = tables.least(), Solved(None, np.inf, True)
        for margin in MARGINS:
            ceiling = min(self.ceiling, least * margin)
            narrow = tables.below(ceiling)
            sole = np.array([rows[0] for rows in narrow.options if len(rows) == 1])
            if sole.tobytes() not in self.tried:
                solved = choose(
                    self.problem, narrow.options, [narrow.constrain, *cuts], None, self.effort, self.seconds()
                )
                self.effort -= solved.effort
            if solved.choice is not None and solved.proven and not self.problem.section_charge:
                solved = replace(solved, bound=narrow.total(solved.choice))
            if solved.bound < ceiling or ceiling == self.ceiling or not solved.proven:
                break
        return replace(solved, bound=max(least, min(solved.bound, ceiling)))

    def proposal(self, forces: EndForces, options: Options) -> Array | None:
        """Under fixed forces. Without a design to beat, the tables grow until they hold one."""
        most = FEWEST_TRIED if np.isinf(self.value) else self.most
        while all(map(len, options)):
            self.seconds()
            tables = tabulate(self.joinery, forces, options, self.ceiling, most)
            self.fatal = [node for tie in tables.ties for node in tie.fatal]
            solved = self.solve(tables, exact=False)
            if solved.choice is not None and solved.bound < self.ceiling:
                return solved.choice
            if np.isinf(tables.complete) or most == self.most:
                break
            most = min(4 * most, self.most)
        return None

    def resize(self) -> None:
        """To the last forces. A section that has failed as a member is soon not offered again."""
        response, offered, groups = self.first, list(self.offered), np.arange(len(self.offered))
        for step in range(RESIZINGS):
            self.progress("Sizing with the joints", step, RESIZINGS)
            if self.closed or (self.provable and np.isfinite(self.value)):
                return
            forces, options = forces_of(response), passing(response.trial, self.within_reach(offered)[0])
            choice = self.proposal(forces, options)
            if choice is None and np.isinf(self.value):
                choice = uniform(self.joinery, forces, options, self.most)
            if choice is None or choice.tobytes() in self.tried:
                return
            response = self.attempt(choice)
            failed = groups[response.trial.peaks(groups, choice, decide=True)[0] > response.trial.limit]
            for group in failed if step > 1 else ():
                if len(offered[group]) > 1:
                    offered[group] = offered[group][offered[group] != choice[group]]

    def prove(self) -> None:
        """Until the bound meets the best design, or the tables or the effort run out."""
        options, tables, stale = self.offered, None, True
        for step in range(STEPS):
            self.progress("Proving the lightest design with its joints", step, STEPS)
            self.seconds()
            if self.closed or self.effort <= 0:
                break
            if stale or tables is None:
                options, spare = self.within_reach(options)
                reach, before = options, sum(map(len, options))
                options, forces = mildest(self.weights, self.first, options, spare)
                if not all(map(len, options)):
                    self.bound = np.inf
                    break
                tables = tabulate(self.joinery, forces, options, self.ceiling, self.most)
                tables = without_slotted_failures(self.weights, tables, reach, spare).below(self.ceiling)
                if tables.complete >= self.ceiling:
                    options = tables.options
                # Fewer options narrow the forces, and those the tables.
                stale = all(map(len, options)) and sum(map(len, options)) < before
                if stale and math.prod(map(len, options)) > 2:
                    continue
            solved = self.solve(tables, exact=True)
            self.bound = max(self.bound, min(solved.bound, tables.complete))
            if solved.choice is None or solved.bound >= self.ceiling:
                break
            value = self.value
            self.resisting += resistances(self.weights, self.attempt(solved.choice), options)
            stale = self.value < value and tables.complete < value

    def explore(self) -> None:
        """Where the tables cannot hold every combination: a few options for each group at a time."""
        for step, total, options in neighbourhoods(lambda: self.best_response, self.offered, self.joinery):
            self.progress("Lightening the design with its joints", step, total)
            if (
                self.effort > 0
                and (choice := self.proposal(forces_of(self.best_response), options)) is not None
            ):
                self.attempt(choice)

    def _neighbours(self) -> Iterator[Array]:
        """Of the best design, with one group lighter."""
        best, trial, rate = self.best, self.best_response.trial, self.problem.rate
        for group, rows in enumerate(self.offered):
            rows = rows[rate[rows] < rate[best[group]]]
            for row in rows[trial.peaks(np.full(len(rows), group), rows)[0] <= NEARLY * trial.limit]:
                yield np.where(np.arange(len(best)) == group, row, best)

    def _worth_trying(self, choice: Array) -> bool:
        """It is new, and neither the search without joints nor its joints' geometry has ruled it out."""
        self.seconds()
        problem, joinery = self.problem, self.joinery
        cost = objective(problem, choice)
        if choice.tobytes() in self.tried or not self.plain.bound * (1 - SAME) <= cost < self.ceiling:
            return False
        least = joinery.prices(
            unknown(forces_of(self.first)), np.arange(len(joinery.nodes)), choice[joinery.groups]
        )
        return (
            not too_many_sections(problem, choice) and cost + problem.plate_rate * least.sum() < self.ceiling
        )

    def polish(self) -> None:
        """For forces that follow the stiffness."""
        value = np.inf
        while self.value < value and len(self.tried) < FEW_DESIGNS:
            value = self.value
            for choice in self._neighbours():
                self.progress("Lightening the design with its joints", len(self.tried), FEW_DESIGNS)
                if self.value == value and len(self.tried) < FEW_DESIGNS and self._worth_trying(choice):
                    self._attempt_if_it_stands(choice)

    def exhaust(self) -> None:
        """Every design that could be better, if they are few."""
        options = self.within_reach(self.offered)[0]
        if math.prod(map(len, options)) > 100 * FEW_DESIGNS:
            return
        designs = np.stack(np.meshgrid(*options, indexing="ij"), axis=-1).reshape(-1, len(options))
        cost = self.problem.rate[designs] @ self.weights.length
        left = np.flatnonzero(
            (cost < self.ceiling)
            & ((cost >= self.plain.bound * (1 - SAME)) | bool(self.problem.section_charge))
        )
        if len(left) > FEW_DESIGNS:
            return
        for step, choice in enumerate(designs[left[np.argsort(cost[left], kind="stable")]]):
            self.progress("Proving the lightest design with its joints", step, len(left))
            if self._worth_trying(choice):
                self._attempt_if_it_stands(choice)
        self.bound = np.inf

    def _attempt_if_it_stands(self, choice: Array) -> None:
        with suppress(InputError):  # too light to keep its ties taut
            self.attempt(choice)

    def run(self) -> None:
        self.resize()
        if np.isfinite(self.value) and not self.closed and len(ties_of(self.joinery)) > MANY_TIES:
            self.explore()
        if self.provable:
            self.prove()
        elif not self.closed:
            self.polish()
            self.exhaust()

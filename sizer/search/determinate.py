"""The proven optimum of a structure whose forces do not follow the stiffness of its members.

They still follow the members' weight, which may help as well as harm, so resizing until nothing changes finds
a design but proves nothing. The proof rules out every option that fails under the mildest forces that any
better design could meet. That raises the lightest weights and narrows the forces again. Whatever is left open
goes to CP-SAT, which proposes designs by rising objective and learns from each that fails.
"""

from functools import partial

import numpy as np

from sizer.arrays import Array
from sizer.design.offer import rounded
from sizer.design.problem import NOTHING
from sizer.design.structure import Response, Structure
from sizer.notes import Note
from sizer.search.coupled import EFFORT, Constraint, Coupled, choose, counts_sections, least_objective
from sizer.search.cuts import Displacement, exceeded, resistances
from sizer.search.found import Found, objective
from sizer.search.prices import Prices
from sizer.search.relaxation import Relaxation
from sizer.search.resizing import Designs, Progress

STEPS = 120  # of the proof, each with one or two analyses
BUILDING = 4e-5  # the effort of putting one option into a model, which CP-SAT's own count leaves out
SAME = 1e-8  # objectives that differ by less than this part are equal
STOPPED = Note("The search was stopped early, and this is the best design that it had found.")


class _Proof:
    """`options` hold every design that passes and could beat the best, and `bound` is below all of those."""

    def __init__(self, designs: Designs) -> None:
        self.designs, self.problem = designs, designs.problem
        self.options: list[Array] = [group.candidates for group in self.problem.groups]
        self.bound, self.effort = 0.0, EFFORT
        self.cuts: list[Constraint] = []
        self.exceeded: list[Displacement] = []

    @property
    def closed(self) -> bool:
        return self.bound >= self.designs.value * (1 - SAME)

    @property
    def _first(self) -> Array:
        return np.array([rows[0] for rows in self.options])

    @property
    def _size(self) -> int:
        return sum(map(len, self.options))

    @property
    def _spare(self) -> float:
        return max(self.designs.value - least_objective(self.problem, self._first), 0.0)

    def run(self) -> None:
        """Until the bound meets the best design, or the effort is spent."""
        designs, relaxed_at, resized = self.designs, np.inf, False
        for step in range(STEPS):
            designs.progress("Proving the lightest design", step, STEPS)
            if self._size < relaxed_at:
                relaxation, sifted = Relaxation(designs.weights, self.options, self._spare), False
                relaxed_at = self._size if designs.weights.narrow else 0
                self._start_at(relaxation.lightest())
                self._trim()
            if self.closed:
                return
            choice = self._first
            proposed = (
                choice.tobytes() in designs.tried
                or designs.needs_counting(choice)
                or bool(designs.displacements)
            )
            if proposed and self._size < relaxed_at:
                continue
            if proposed:
                if not sifted:
                    self.options, sifted = relaxation.passing(self.options), True
                    relaxed_at = min(relaxed_at, self._size)
                if (proposal := self._proposal()) is None:
                    return
                choice = proposal
            response = designs.attempt(choice)
            if not response.ok:
                self._learn(response, proposed)
                if not resized:
                    designs.resize(response, self.options)
                    resized = designs.found or not counts_sections(self.problem)
            self._trim()
            if self.closed or designs.seconds <= 0 or self.effort <= 0:
                return

    def _start_at(self, first: Array) -> None:
        """Drop the options that are lighter than these."""
        if (first == NOTHING).any():
            self.bound = np.inf
            return
        rate = rounded(self.problem.rate)
        self.options = [
            np.append(row, rows[(rate[rows] >= rate[row]) & (rows != row)])
            for rows, row in zip(self.options, first.tolist(), strict=True)
        ]

    def _trim(self) -> None:
        """Raise the bound to the first options, and drop those that cannot beat the best design."""
        designs, rate, spare = self.designs, self.problem.rate, self._spare
        self.bound = max(self.bound, least_objective(self.problem, self._first))
        if self.closed or not designs.found:
            return
        self.options = [
            rows[(rate[rows] - rate[rows[0]]) * length <= spare]
            for rows, length in zip(self.options, designs.weights.length, strict=True)
        ]
        before = np.inf
        while designs.of_best and self._size < before:  # fewer options make the limits tighter in turn
            before = self._size
            prices = Prices(
                self.problem,
                self.options,
                [each.certain(self.options, self._spare) for each in designs.of_best],
            )
            self.bound = max(self.bound, prices.bound)
            if self.closed:
                return
            self.options = prices.within(designs.value)

    def _proposal(self) -> Array | None:
        """The best design that nothing known rules out, if it can beat the best so far."""
        designs = self.designs
        limits = [each.certain(self.options, self._spare) for each in (*designs.of_best, *self.exceeded)]
        hint = designs.best if designs.found else None
        solved = choose(self.problem, self.options, [*self.cuts, *limits], hint, self.effort, designs.seconds)
        self.effort -= solved.effort + BUILDING * self._size
        self.bound = max(self.bound, solved.bound)
        if solved.proven and solved.choice is not None:
            self.bound = max(self.bound, objective(self.problem, solved.choice))
        return None if self.closed else solved.choice

    def _learn(self, response: Response, proposed: bool) -> None:
        """Rule out a design that failed."""
        self.exceeded += [self.designs.displacements[key] for key in exceeded(self.designs.weights, response)]
        undecided = [group for group, rows in enumerate(self.options) if len(rows) > 1]
        if not undecided:
            self.bound = np.inf
        elif len(undecided) == 1:
            rows = self.options[undecided[0]]
            self.options[undecided[0]] = rows[rows != response.choice[undecided[0]]]
        elif proposed:
            self.cuts.append(partial(Coupled.forbid, choice=response.choice))
            self.cuts += resistances(self.designs.weights, response, self.options)


def lightest_design(structure: Structure, progress: Progress | None = None) -> Found:
    designs = Designs(structure, progress)
    proof, stopped = _Proof(designs), False
    try:
        if designs.weights.known:
            proof.run()
    except KeyboardInterrupt:
        stopped = True
    warnings = (STOPPED,) if (stopped or designs.seconds <= 0) and not proof.closed else ()
    if not designs.found:
        designs.deadline = np.inf  # without a design there is nothing to return
        response = designs.attempt(designs.weights.sections)
        if not designs.found:
            designs.resize(response, [group.candidates for group in designs.problem.groups])
    if not designs.found:
        return Found(designs.closest, proof.bound, proof.closed, warnings, False, structure.analyses)
    return Found(
        designs.best, min(proof.bound, designs.value), proof.closed, warnings, True, designs.analyses
    )

"""Finding a design of a determinate structure that passes, and keeping the best. It proves nothing."""

import time
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from sizer.arrays import Array
from sizer.design.offer import rounded
from sizer.design.problem import NOTHING
from sizer.design.structure import Response, Structure
from sizer.design.trial import Trial
from sizer.search.coupled import EFFORT, Options, choose, counts_sections, passing
from sizer.search.cuts import Displacement, Key, exceeded
from sizer.search.enumeration import lightest
from sizer.search.found import objective, too_many_sections
from sizer.search.prices import Prices
from sizer.search.relaxation import Weights, restricted

Progress = Callable[[str, int, int], None]

ROUNDS = 40
FREE_ROUNDS = 3  # in which every group may go down as well as up
FIRST_MARGIN = 2e-5  # kept from a displacement limit; it doubles whenever a design misses the limit


def _without_sag_of_bars(response: Response) -> Trial:
    """The rules take a deflection to follow the member's own E I. An unbent bar's is that of its nodes."""
    structure, lines = response.structure, response.lines
    allowed, bends = lines.deflections.allowed, structure.frame.spans.bends
    if np.isnan(allowed[~bends]).all():
        return response.trial
    deflections = replace(lines.deflections, allowed=np.where(bends, allowed, np.nan))
    return structure.trial_of(replace(lines, deflections=deflections))


class Designs:
    def __init__(self, structure: Structure, progress: Progress | None) -> None:
        self.structure, self.problem = structure, structure.problem
        self.progress = progress or (lambda text, done, total: None)
        self.weights = Weights(structure)
        self.deadline = time.monotonic() + (structure.scenario.search.time_limit or np.inf)
        self.best = self.closest = self.weights.sections
        self.value, self.analyses = np.inf, 0
        self.tried: set[bytes] = set()
        # The displacements that have ever exceeded their limits, about the last design and about the best.
        self.displacements: dict[Key, Displacement] = {}
        self.of_best: list[Displacement] = []

    @property
    def seconds(self) -> float:
        return self.deadline - time.monotonic()

    @property
    def found(self) -> bool:
        return bool(np.isfinite(self.value))

    def needs_counting(self, choice: Array) -> bool:
        return bool(self.problem.section_charge) or too_many_sections(self.problem, choice)

    def attempt(self, choice: Array) -> Response:
        response = self.structure.respond(choice)
        self.tried.add(choice.tobytes())
        keys = dict.fromkeys([*self.displacements, *exceeded(self.weights, response)])
        self.displacements = {key: Displacement(self.weights, response, key) for key in keys}
        value = objective(self.problem, choice)
        if value < self.value and response.ok and not too_many_sections(self.problem, choice):
            self.best, self.value, self.analyses = choice, value, self.structure.analyses
            self.of_best = list(self.displacements.values())
        return response

    def resize(self, response: Response, options: Options) -> None:
        """To the last forces, until a design passes and, under a displacement limit, gains no more."""
        options, margin, visits = list(options), FIRST_MARGIN, Counter[bytes]()
        heaviest = [group.candidates[-1] for group in self.problem.groups]
        for step in range(ROUNDS):
            self.progress("Sizing", step, ROUNDS)
            trial = _without_sag_of_bars(response)
            offered = options if step < FREE_ROUNDS else self._ratchet(trial, response.choice, options)
            self.closest = self._resized(trial, offered, margin)
            choice, value = np.where(self.closest == NOTHING, heaviest, self.closest), self.value
            if np.array_equal(choice, response.choice) and (response.ok or (self.closest == NOTHING).any()):
                return
            if (
                self.seconds <= 0
                or objective(self.problem, choice) >= value
                or visits[choice.tobytes()] > FREE_ROUNDS
            ):
                return
            visits[choice.tobytes()] += 1
            response = self.attempt(choice)
            if response.ok and not self.displacements:
                return
            margin *= 2 if exceeded(self.weights, response) else 1

    def _ratchet(self, trial: Trial, last: Array, options: list[Array]) -> list[Array]:
        """So that resizing ends, a section that fails leaves the options. Returns those for the next round.

        A group that chooses alone moves only when it fails, and only up.
        """
        rate = rounded(self.problem.rate)
        alone = not (self.displacements or counts_sections(self.problem))
        fails = trial.peaks(np.arange(len(last)), last, decide=True)[0] > trial.limit
        for group in np.flatnonzero(fails):
            rows = options[group]
            options[group] = rows[(rows != last[group]) & (rate[rows] >= alone * rate[last[group]])]
        return [
            rows if failed or not alone else last[[group]]
            for group, (rows, failed) in enumerate(zip(options, fails, strict=True))
        ]

    def _resized(self, trial: Trial, options: Options, margin: float) -> Array:
        problem = self.problem
        choice = lightest(Trial(restricted(problem, options), trial.demands))
        if (choice == NOTHING).any():
            return np.where([group.fixed for group in problem.groups], self.weights.sections, choice)
        if not (self.displacements or self.needs_counting(choice)):
            return choice
        options, limited = passing(trial, options), self.displacements.values()
        value, hint = np.inf, None
        if limited:
            prices = Prices(problem, options, [each.likely(options, margin) for each in limited])
            choice, value = prices.choice()
            options, hint = prices.within(value), choice
        constraints = [partial(each.nearly, margin=margin) for each in limited]
        solved = choose(problem, options, constraints, hint, EFFORT / 50, self.seconds).choice
        return choice if solved is None or objective(problem, solved) > value else solved

"""The designs that have been analysed, the best of them, and the effort spent."""

import math
from dataclasses import dataclass, replace
from time import monotonic

import numpy as np

from sizer.arrays import Array
from sizer.design.structure import Response, Structure
from sizer.design.structure.inputs import rigidities_of
from sizer.errors import InputError
from sizer.rules.member import UNKNOWN
from sizer.search.determinate import Progress
from sizer.search.found import objective, too_many_sections
from sizer.search.indeterminate.bowing import culprits

PENALTY = 10.0  # a utilisation 1 % too high counts as much as 10 % more steel
HOPELESS = 20.0  # no utilisation counts for more
TOO_MANY = 1e-3  # the excess that stands for too many distinct sections
FAR_FROM_STANDING = 3.0  # times the loads that buckle it
WARY = 0.85  # of the load under which a member has buckled
SAME_COST = 1e-9

# Effort is a count, so that every machine gives the same answer. A search has 1 to spend on its analyses.
DESIGNS = (25, 280)  # it pays for at least and at most so many,
STATIONS = 6_000_000  # and between those for so many stations in their diagrams
GROUP = 200  # stations that cost as much as one more group to choose for
LARGE = 40_000  # stations, from which the search looks only at the combinations that govern
FOCUS = (6, 3)  # combinations at first, and added when the others fail a design


class OutOfTime(Exception):
    pass


@dataclass(frozen=True)
class Visit:
    response: Response
    cost: float
    excesses: Array  # by how much each group fails, and then the structure as a whole
    hardest: Array  # each group's governing demand
    number: int  # of analyses, up to and with this one
    complete: bool  # under every combination

    @property
    def choice(self) -> Array:
        return self.response.choice

    @property
    def ok(self) -> bool:
        return not self.excesses.any()

    @property
    def telling(self) -> bool:
        """Whether its forces can guide the search: it stands or nearly, or what buckles fails its own checks."""
        response = self.response
        if response.overload > 1:
            return response.overload < FAR_FROM_STANDING
        return response.stable or (response.alpha_sway > 1.5 and bool(self.excesses[:-1].any()))

    @property
    def size(self) -> int:
        return len(self.response.lines.stations.x)

    @property
    def merit(self) -> tuple[bool, float]:
        """Lower is better: whatever passes comes before whatever fails."""
        return not self.ok, math.log(max(self.cost, 1e-300)) + PENALTY * float(self.excesses.sum())


class Ledger:
    """`best` leads the search. Only `verified`, which has met every combination, is ever returned."""

    def __init__(self, structure: Structure, progress: Progress | None = None) -> None:
        self.structure, self.problem = structure, structure.problem
        self.rigidities = rigidities_of(self.problem.stock, structure.scenario.shear_deformation)
        self.analyses, self.effort = 0, 0.0
        self.seen: set[bytes] = set()
        self.progress = progress or (lambda text, done, total: None)
        self._deadline = monotonic() + (self.problem.scenario.search.time_limit or math.inf)
        # By (group, row): how much more than was foreseen the group's utilisation came to when it took that row.
        self.surprises: dict[tuple[int, int], float] = {}
        self.bowing: dict[int, float] = {}  # by group: the Euler ratio to stay below, once it has buckled
        self._focus: Array | None = None
        self._unverified: list[bytes] = []  # designs that pass the combinations in focus
        # The heaviest sections are the likeliest to pass, so there is something to return from the start.
        heaviest = np.array([group.candidates[-1] for group in self.problem.groups], np.intp)
        self.best = self.verified = self._analysed(heaviest, None)

    @property
    def ceiling(self) -> float:
        """A design must cost less than this to be worth an analysis."""
        return self.best.cost * (1 - SAME_COST) if self.best.ok else math.inf

    def is_new(self, choice: Array) -> bool:
        return choice.astype(np.intp).tobytes() not in self.seen

    def seconds_left(self) -> float:
        """Raises OutOfTime if there are none."""
        left = self._deadline - monotonic()
        if left <= 0:
            raise OutOfTime
        return left

    def visit(self, choice: Array) -> Visit | None:
        """None if the design tells nothing."""
        self.seconds_left()
        try:
            visit = self._analysed(choice.astype(np.intp), self._focus)
        except InputError:  # so light that its ties go slack, or so uneven that it cannot be solved
            return None
        self._record(visit)
        return visit if visit.telling or not self.best.response.stable else None

    def focus(self, visit: Visit) -> None:
        """From now on, a large structure is analysed under the combinations that govern most of this design."""
        if visit.complete and visit.size > LARGE and len(self.structure.ultimate) > sum(FOCUS):
            steel = self.problem.rate[visit.choice] * [group.length for group in self.problem.groups]
            self._focus = _governing(visit, steel)[: FOCUS[0]]

    def verify(self) -> Visit | None:
        """Put the best design to every combination. If some fail it, they come into focus and it is returned."""
        best = self.best
        if best.complete or self._focus is None:
            return None
        self.best = self.verified
        for key in self._unverified:
            self.seen.discard(key)
        self._unverified.clear()
        try:
            visit = self._analysed(best.choice, None)
        except InputError:
            self._focus = None
            return self.best
        self._record(replace(visit, number=best.number) if visit.ok else visit)
        if visit.ok or not best.ok:
            return None
        failing = np.append(
            np.flatnonzero(visit.response.buckled)[:1], _governing(visit, visit.excesses[:-1])
        )
        self._focus = np.union1d(self._focus, failing[: FOCUS[1]])
        return visit

    def _record(self, visit: Visit) -> None:
        if visit.merit < self.best.merit:
            self.best = visit
        if visit.complete and visit.merit < self.verified.merit:
            self.verified = visit
        if visit.ok and not visit.complete:
            self._unverified.append(visit.choice.tobytes())

    def _analysed(self, choice: Array, among: Array | None) -> Visit:
        self.seen.add(choice.tobytes())
        self.analyses += 1
        response = self.structure.respond(choice, among)
        trial = response.trial
        utilisation, hardest = trial.peaks(np.arange(len(choice)), choice)
        worst = np.append(usable(utilisation), abs(response.limit_ratios).max(initial=0))
        excesses = np.maximum(worst - trial.limit, 0)
        if not response.stable:
            excesses[-1] += min(response.overload - 1, HOPELESS) if response.overload > 1 else HOPELESS
        excesses[-1] += TOO_MANY * too_many_sections(self.problem, choice)
        for group, ratio in culprits(response).items():
            self.bowing[group] = min(self.bowing.get(group, 1.0), WARY * ratio)
            excesses[group] = max(excesses[group], ratio / self.bowing[group] - 1)
        visit = Visit(
            response, objective(self.problem, choice), excesses, hardest, self.analyses, among is None
        )
        self.effort += float(
            np.clip((visit.size + GROUP * len(choice)) / STATIONS, 1 / DESIGNS[1], 1 / DESIGNS[0])
        )
        return visit


def _governing(visit: Visit, weights: Array) -> Array:
    """The ultimate combinations that govern groups of some weight, the weightiest first."""
    response = visit.response
    governed = np.bincount(response.checked[response.trial.demands.case[visit.hardest]], weights)
    return np.argsort(-governed, kind="stable")[: np.count_nonzero(governed)]


def usable(utilisation: Array) -> Array:
    """Utilisations to steer by: "not verified" is a clear failure, and none is infinite."""
    return np.where(utilisation == UNKNOWN, 2.0, np.minimum(utilisation, HOPELESS))

"""A structure made ready for many analyses: all that does not follow the sections is worked out once."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from sizer.analysis.buckling import sway_factor
from sizer.analysis.diagrams import Diagrams, diagrams
from sizer.analysis.frame import Frame
from sizer.analysis.geometric import Sway
from sizer.analysis.linear import Solution, State, solve
from sizer.analysis.model import Rigidity
from sizer.analysis.second_order import second_order
from sizer.analysis.states import combine
from sizer.arrays import Array
from sizer.design.members import details_of
from sizer.design.problem import Problem
from sizer.design.setup import filled, place_of, problem_of
from sizer.design.structure import inputs
from sizer.design.structure.bracing import Bracing
from sizer.design.structure.buckling import BucklingCases
from sizer.design.structure.cases import Cases
from sizer.design.structure.combinations import plan_of
from sizer.design.structure.layout import Layout
from sizer.design.structure.loads import loads_of
from sizer.design.structure.nominal import NominalMoments
from sizer.design.structure.outcome import result_of
from sizer.design.structure.response import Response
from sizer.design.structure.sag import Sag
from sizer.design.structure.spatial import Spatial
from sizer.design.structure.struts import struts_of
from sizer.design.structure.sway import FIRST_ORDER, Leaning
from sizer.design.trial import Trial
from sizer.errors import InputError
from sizer.notes import Note
from sizer.result import Result
from sizer.rules.demands import demands_of
from sizer.rules.lines import Lines
from sizer.scenario.generators import expanded
from sizer.scenario.members import Member
from sizer.scenario.model import Scenario
from sizer.sections.table import Shape

if TYPE_CHECKING:
    from sizer.design.structure.lattice import Lattice

NOMINAL = Note(", nominal moments")
MAX_DIAGRAMS = {"truss": 5_000_000, "frame": 1_000_000}  # members times combinations


class Structure:
    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario = expanded(scenario)
        self.plan = plan_of(scenario)
        self.load_cases = self.plan.load_cases
        _refuse_too_large(
            scenario, max(len(self.load_cases), len(self.plan.ultimate), len(self.plan.service))
        )
        members = _members_of(scenario)
        self.model = inputs.model_of(scenario, members)
        length = inputs.lengths_of(self.model)
        self.loads = loads_of(scenario, self.model, members, length)
        cuts, restrained = inputs.restraints_of(members, length)
        unbraced, sagging = (
            inputs.unbraced_of(members, cuts, length),
            inputs.sagging_of(scenario, self.model, length),
        )
        self.model = replace(self.model, unbraced=unbraced, sagging=sagging)
        self.frame = Frame(self.model, self.loads, cuts)
        self.problem = problem_of(scenario, members, length)
        _refuse_bent_areas(self.problem, self.frame)
        self.limits = inputs.limits_of(scenario, self.model)

        self.bracing = Bracing(self.frame, scenario.held_out_of_plane)
        self.layout = Layout(self.bracing, members, cuts, restrained)
        self.struts = struts_of(self.layout, members, self.problem.group_of)
        self.sag = Sag(self.bracing, self.problem)
        self.nominal = NominalMoments(self.bracing, self.problem)
        self.buckles = self.problem.code.allowable is None
        self.imperfections = Leaning(self.bracing, scenario.code, scenario.rules.imperfections)
        self.ultimate, self.service = self.imperfections.repeated(self.plan.ultimate), self.plan.service
        _refuse_too_large(scenario, len(self.ultimate))
        self.analyses = 0

        self._details = details_of(members)
        self._rigidities = inputs.rigidities_of(self.problem.stock, scenario.shear_deformation)

    @cached_property
    def always_follows_stiffness(self) -> bool:
        """Whatever the sections. A response may follow it for the further reason that alpha_cr is low."""
        second = self.scenario.rules.second_order
        return bool(second or self.nominal.applies or self.imperfections.axes or self.sag.follows_others)

    @cached_property
    def _sway(self) -> Sway:
        return Sway(self.frame, *self.bracing.sway_parts)

    @cached_property
    def buckling(self) -> BucklingCases:
        spatial = Spatial(self.layout, self.struts, self._details)
        return BucklingCases(spatial, self.problem, self.imperfections)

    @cached_property
    def lattice(self) -> "Lattice | None":
        if not self.scenario.joints:
            return None
        from sizer.design.joints.verdict import joinery_of
        from sizer.design.structure.lattice import Lattice

        return Lattice(self.bracing, joinery_of(self))

    @property
    def rolls(self) -> bool:
        """A plane model that is free to turn out of its plane is not verified, whatever its sections."""
        return self.buckles and self.buckling.spatial.rolls

    def rigidity(self, choice: Array) -> Rigidity:
        return self._rigidities.take(choice[self.problem.group_of])

    def respond(self, choice: Array, among: Array | None = None) -> Response:
        """Analyse with a row of the stock for each group. Instability is reported, not raised.

        `among` keeps only these ultimate combinations: a design that fails among them fails.
        """
        self.analyses += 1
        solution = solve(self.frame, self.rigidity(choice))
        plain = self._plain(solution)
        ultimate, leans = self._leaning(plain)
        rows = np.arange(len(self.ultimate)) if among is None else among
        if among is not None:
            ultimate, leans = ultimate.select(among), leans[among]
        service = combine(solution, self.service.factors, names=self.service.names)
        alpha = self._sway_factors(ultimate)
        cases, buckled = self._orders(ultimate, alpha, [self.ultimate.names[row] for row in rows])
        modal = None
        if self.buckles:
            ways = len(self.ultimate) // len(self.plan.ultimate)
            planned, first, combination = np.unique(rows // ways, return_index=True, return_inverse=True)
            leaning = replace(cases, combination=combination[cases.combination])
            modal = self.buckling.cases(plain, planned, choice, alpha[first], leaning)
            buckled |= (modal.limits < self.problem.code.gamma_M1)[combination]
            cases = cases.followed_by(modal.checked(first, self.plan.ultimate.names))
        if self.nominal.applies:
            names = tuple(name + NOMINAL for name in cases.names)
            drawn = self.nominal.added(cases.diagrams, choice)
            cases = cases.followed_by(replace(cases, names=names, diagrams=drawn))
        factors = self.lattice.factors(choice) if self.lattice else None
        shortened = self.lattice is not None and bool((factors > self.lattice.least()).any())
        return Response(
            structure=self,
            choice=choice.copy(),
            solution=solution,
            ultimate=ultimate,
            service=service,
            cases=cases,
            lines=self._lines(
                cases.diagrams, cases.names, service, factors, modal.of_pieces(cases) if modal else None
            ),
            leans=leans,
            sway_factors=alpha,
            buckled=buckled,
            modal=modal,
            follows_stiffness=self.always_follows_stiffness
            or bool(alpha.min() < FIRST_ORDER or buckled.any() or (modal and len(modal.sense)) or shortened),
        )

    def loaded(self, solution: Solution) -> tuple[State, Array]:
        """The ultimate combinations to first order with their sway imperfections, and the lean of each."""
        return self._leaning(self._plain(solution))

    def _plain(self, solution: Solution) -> State:
        return combine(solution, self.plan.ultimate.factors, names=self.plan.ultimate.names)

    def _leaning(self, plain: State) -> tuple[State, Array]:
        if not self.imperfections.axes:
            return plain, np.zeros(len(self.ultimate))
        nodal, leans = self.imperfections.forces(plain)
        return combine(plain.solution, self.ultimate.factors, nodal, self.ultimate.names), leans

    def lines_of(self, ultimate: State, service: State | None = None, factors: Array | None = None) -> Lines:
        """To first order, with the least buckling lengths that any response can have, or these lattice `factors`."""
        count = len(ultimate.basic)
        names = (
            self.ultimate.names if count == len(self.ultimate) else [str(case + 1) for case in range(count)]
        )
        if self.lattice and factors is None:
            factors = self.lattice.least()
        return self._lines(diagrams(ultimate), names, service, factors)

    def trial_of(self, lines: Lines) -> Trial:
        return Trial(self.problem, demands_of(lines))

    def result(self, choice: Array) -> Result:
        """Analysed and checked afresh. A group with NOTHING is analysed with its heaviest candidate."""
        return result_of(self, choice)

    def _lines(
        self,
        drawn: Diagrams,
        names: Sequence[str],
        service: State | None,
        factors: Array | None,
        of_modes: dict[str, Array] | None = None,
    ) -> Lines:
        stations, count = self.layout.stations(drawn)
        least = self.struts.least if factors is None else self.struts.shortened(self.layout, factors)
        pieces = replace(self.layout.pieces(count, least, self.struts.opens), **(of_modes or {}))
        deflections = self.sag.deflections(service, len(names))
        return Lines(stations, pieces, self._details, deflections, (*names, *self.service.names))

    def _sway_factors(self, ultimate: State) -> Array:
        if not self.buckles:
            return np.full(len(self.ultimate), np.inf)
        return sway_factor(ultimate, self._sway, FIRST_ORDER)

    def _orders(self, ultimate: State, alpha: Array, names: Sequence[str]) -> tuple[Cases, Array]:
        """Unasked, second-order effects count only where they increase the forces, EN 1993-1-1 5.2.1(2).

        So the first-order cases then stay beside the second-order ones. Also says which combinations buckle.
        """
        asked, every = self.scenario.rules.second_order, np.arange(len(alpha))
        buckled = alpha <= 1
        again = every if asked else every[(alpha < FIRST_ORDER) & (asked is None)]
        if not len(again):
            return Cases.of(every, names, diagrams(ultimate)), buckled
        state = second_order(ultimate.select(again))
        buckled[again] |= ~state.stable
        second = Cases.of(
            again, [names[row] + ", 2nd order" for row in again], diagrams(state), second_order=True
        )
        return second if asked else Cases.of(every, names, diagrams(ultimate)).followed_by(second), buckled


def _members_of(scenario: Scenario) -> tuple[Member, ...]:
    """With their groups' keys. In a welded truss an angle is held by one leg, unless it is said otherwise."""
    members = filled(scenario, scenario.members)
    if not scenario.joints:
        return members
    welded = {"connection": "welded"}
    return tuple(
        each if each.connection or each.bolts else each.model_copy(update=welded) for each in members
    )


def _refuse_too_large(scenario: Scenario, combinations: int) -> None:
    members, most = len(scenario.members), MAX_DIAGRAMS[scenario.model]
    if members * combinations > most:
        cause = f"{members} members times {combinations} combinations is above the limit of {most}"
        raise InputError(f"{cause}; list fewer combinations of your own", "load_cases")


def _refuse_bent_areas(problem: Problem, frame: Frame) -> None:
    for group in problem.groups:
        bent = group.members[frame.spans.bends[group.members]]
        if len(bent) and (problem.stock.sections.shape[group.candidates] == Shape.BAR).any():
            cause = 'an area alone has no stiffness in bending: set model = "truss"'
            if frame.bars[bent[0]]:
                cause = "an area alone has no resistance to bending: put this bar's loads on its nodes"
            raise InputError(cause, place_of(problem.members[bent[0]], "candidates"))


def check_structure(scenario: Scenario) -> Result:
    structure = Structure(scenario)
    problem = structure.problem
    for group in problem.groups:
        if len(group.candidates) > 1:
            place = place_of(problem.members[group.members[0]])
            raise InputError("check needs a section; to choose among candidates, use size", place)
    return structure.result(np.array([group.candidates[0] for group in problem.groups]))

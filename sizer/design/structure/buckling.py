"""The further cases that a structure's buckling asks for: first order, with its modes and its restraint forces."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from sizer.analysis.diagrams import Diagrams, diagrams
from sizer.analysis.linear import State
from sizer.arrays import Array, first_highest, offsets, ranges
from sizer.design.problem import Problem
from sizer.design.structure.beam_braces import BeamBraces, BraceEffects
from sizer.design.structure.cases import PLAIN, Cases
from sizer.design.structure.imperfections import NO_MODE, Effects, ModeImperfections
from sizer.design.structure.restraints import RestraintForces
from sizer.design.structure.runs import either
from sizer.design.structure.shortening import Shortening
from sizer.design.structure.spatial import Spatial
from sizer.design.structure.sway import Leaning
from sizer.notes import Note
from sizer.scenario.members import COMPONENTS

# Of a member's resistance. A smaller added force is left out, and from twice this it counts in full.
NEGLIGIBLE = 0.015
NEAR_BUCKLING = 1.2
BUCKLING = Note(", buckling")
SENSES = {0: "", -1: " (-N)", 1: " (+N)"}


@dataclass(frozen=True)
class Buckled:
    planned: Array  # the combinations, among those of the plan
    effects: list[Effects | None]  # of each of them
    braces: list[BraceEffects | None]  # and of its bending moments
    pushing: Array  # (combination, part of a diagram): its compression, and M / h of an open section
    combination: Array  # of each further case
    sense: Array  # of the axial forces that it adds: -1 for compression, 0 for none
    diagrams: Diagrams
    lengths: Array  # (axis, case, part); 0 where no mode gives one
    torsion: Array  # (case, part): the stiffness that is lost, as a G It
    flexibility: Array  # (case, part): see `BraceEffects`
    added: Array  # (member,): it is given forces that count

    @property
    def limits(self) -> Array:
        """The load factor at which each combination buckles the structure; may be infinite above 25."""
        return np.array([each.limit if each else np.inf for each in self.effects])

    def checked(self, ultimate: Array, names: Sequence[str]) -> Cases:
        """`ultimate` is the first repetition of each combination with a lean, and `names` are the plan's."""
        rows, senses = self.planned[self.combination].tolist(), self.sense.tolist()
        own = [names[row] + BUCKLING + SENSES[sense] for row, sense in zip(rows, senses, strict=True)]
        return replace(Cases.of(ultimate[self.combination], own, self.diagrams), buckling=np.arange(len(own)))

    def of_pieces(self, cases: Cases) -> dict[str, Array]:
        """The columns of `Pieces` that come from the modes."""
        if not len(self.sense):
            return {}
        own = (cases.buckling != PLAIN)[:, None]
        lengths, torsion = self.lengths[:, cases.buckling] * own, self.torsion[cases.buckling] * own
        flexibility = self.flexibility[cases.buckling] * own
        return {
            "Lcr_mode": lengths.reshape(2, -1),
            "GIt_lost": torsion.ravel(),
            "flexibility": flexibility.ravel(),
        }


class BucklingCases:
    def __init__(self, spatial: Spatial, problem: Problem, leaning: Leaning) -> None:
        self.spatial, self.problem = spatial, problem
        self.modes = ModeImperfections(spatial, problem, leaning)
        self.braces = BeamBraces(spatial, problem)
        self.restraints = RestraintForces(spatial, leaning, problem.scenario.code)

    def cases(self, plain: State, planned: Array, choice: Array, sway: Array, leaning: Cases) -> Buckled:
        """For some of the `plain` combinations, which are first order and have no sway imperfections.

        `leaning` are the cases that have those, or second order.
        """
        state = plain.select(planned)
        spatial, layout, count = self.spatial, self.spatial.layout, len(state.basic)
        stock = self.problem.stock.view(choice[self.problem.group_of])
        s, drawn = stock.sections, diagrams(state)
        starts = offsets(drawn.count.ravel())[:-1]
        compression = np.maximum.reduceat(-drawn.N, starts).reshape(count, -1).clip(0)
        moment = np.maximum.reduceat(abs(drawn.My), starts).reshape(count, -1)
        flanges = moment * (~s.closed / s.h)[drawn.member]  # EN 1993-1-1 (5.14)
        moment = _by_member(moment, drawn)
        flange = moment * ~s.closed / s.h
        effects = self.modes.effects(state, choice, compression[:, layout.part], sway)
        braces, elements = self.braces.effects(state, drawn, stock), len(spatial.member)
        lengths, moments = np.zeros((2, count, elements)), np.zeros((2, count, elements, 2))
        torsion, flexibility = np.zeros((2, count, elements))
        for row, (each, braced) in enumerate(zip(effects, braces, strict=True)):
            if each:
                lengths[:, row], moments[:, row], torsion[row] = each.lengths, each.moments, each.torsion
            if braced:
                larger = abs(braced.moments).max(axis=2) > abs(moments[:, row]).max(axis=2)
                flexibility[row], moments[:, row][larger] = braced.flexibility, braced.moments[larger]
        axial, deflected = self._axial(
            state,
            Shortening(spatial, state, stock, moment),
            flange,
            effects,
            braces,
            _added_by(leaning, drawn),
        )

        fy, rigidity = np.nan_to_num(stock.fy, nan=1e6), state.solution.rigidity
        resisted = (np.array([s.Wel_y, s.Wel_z]) * fy)[:, None, spatial.member, None]
        moments *= _counted(abs(moments).max(axis=3, keepdims=True) / resisted)
        torsion *= _counted(torsion) * (flange > 0)[:, spatial.member] * rigidity.GJ[spatial.member]

        pushed = either(axial)
        some = either(torsion + flexibility) | either(deflected)
        wanted = pushed | lengths.any(axis=(0, 2)) | moments.any(axis=(0, 2, 3)) | some
        rows = np.append(np.flatnonzero(wanted), np.flatnonzero(pushed))
        sense = np.append(-1 * pushed[wanted], np.ones(pushed.sum(), int))
        added = either(axial.T) | either(deflected.T)
        added[spatial.member[moments.any(axis=(0, 1, 3))]] = True
        axial = axial[rows] * np.where(state.frame.model.tension_only, sense[:, None] > 0, sense[:, None])
        return Buckled(
            planned=planned,
            effects=effects,
            braces=braces,
            pushing=compression + flanges,
            combination=rows,
            sense=sense,
            diagrams=self._added(taken(drawn, rows), axial + deflected[rows], moments[:, rows]),
            lengths=lengths[:, rows][..., spatial.element],
            torsion=torsion[rows][:, spatial.element],
            flexibility=flexibility[rows][:, spatial.element],
            added=added,
        )

    def _axial(
        self,
        state: State,
        shortening: Shortening,
        flange: Array,
        effects: list[Effects | None],
        braces: list[BraceEffects | None],
        leaned: Array,
    ) -> tuple[Array, Array]:
        """(combination, member): the force to add in either sense, and the tension to add in both.

        `leaned` is what the other cases add.
        """
        member, holding = self.spatial.member, self.restraints.forces(state, flange)
        axial, bows, more = holding.forces.copy(), np.zeros(flange.shape), np.zeros(flange.shape)
        for row, (each, braced) in enumerate(zip(effects, braces, strict=True)):
            amplified = np.ones(flange.shape[1])
            if braced:
                np.maximum.at(axial[row], member, braced.axial)
            if each:
                np.maximum.at(axial[row], member, each.axial)
                np.maximum.at(bows[row], member, each.of_bows)
                alpha = np.where(each.governing == NO_MODE, np.inf, each.modes.alpha[each.governing])
                np.maximum.at(amplified, member, 1 / (1 - 1 / alpha.clip(NEAR_BUCKLING)))
            pushes = np.maximum(axial[row], leaned[row] + bows[row]) - state.axial[row]
            more[row] = shortening.forces(holding, row, pushes, amplified)
        pulled = (state.axial > axial) | state.frame.model.tension_only
        resistance = np.where(pulled, shortening.squash, shortening.resistance)
        # These cases have no lean, so a force that comes on top of the lean's brings that with it.
        axial += (np.maximum(axial, leaned + bows) + more - axial) * _counted((bows + more) / resistance)
        # What the deflection adds counts only where it raises a force, and not a small share of that.
        N, deflected = state.axial, holding.deflected
        raised = abs(N + deflected) - abs(N)
        resisted = np.where(N + deflected > 0, shortening.squash, shortening.resistance)
        deflected = deflected * _counted(raised / resisted) * _counted(raised / (2 * abs(N)).clip(1e-9))
        return axial * _counted(axial / resistance), deflected

    def _added(self, drawn: Diagrams, axial: Array, moments: Array) -> Diagrams:
        """Each element's moments are added in the sense that raises its largest."""
        spatial = self.spatial
        case, element, along = spatial.located(drawn)
        forces = {"N": drawn.N + axial[case, spatial.member[element]]}
        length = spatial.mesh.length[element]
        bounds = np.flatnonzero(np.diff(case * len(spatial.member) + element, prepend=-1, append=-1))
        for (M, V), ends in zip((("My", "Vz"), ("Mz", "Vy")), moments, strict=True):
            if ends.any():
                first, last = ends[case, element].T
                more, before = first + (last - first) * along, getattr(drawn, M)
                peak = first_highest(abs(before) + abs(more), bounds)
                sign = np.repeat(np.where(before[peak] * more[peak] < 0, -1, 1), np.diff(bounds))
                forces |= {M: before + sign * more, V: getattr(drawn, V) + sign * (last - first) / length}
        return replace(drawn, **forces)


def _by_member(by_part: Array, drawn: Diagrams) -> Array:
    """(combination, member): the largest over its parts."""
    return np.maximum.reduceat(by_part, offsets(np.bincount(drawn.member))[:-1], axis=1)


def _added_by(cases: Cases, plain: Diagrams) -> Array:
    """(combination, member): the most that these cases change its axial force from the `plain` one."""
    own, before = (
        each.N[offsets(each.count.ravel())[:-1]].reshape(each.count.shape) for each in (cases.diagrams, plain)
    )
    change = np.zeros(before.shape)
    np.maximum.at(change, cases.combination, abs(own - before[cases.combination]))
    return _by_member(change, plain)


def _counted(share: Array) -> Array:
    return (share / NEGLIGIBLE - 1).clip(0, 1)


def taken(drawn: Diagrams, rows: Array) -> Diagrams:
    """These combinations."""
    size = drawn.count.sum(axis=1)
    stations = ranges(offsets(size)[rows], size[rows])
    columns = {key: getattr(drawn, key)[stations] for key in ("x", *COMPONENTS)}
    return replace(drawn, count=drawn.count[rows], **columns)

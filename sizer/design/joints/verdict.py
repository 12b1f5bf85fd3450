"""A structure's result with its joints, checked from scratch."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

import numpy as np

from sizer.arrays import Array
from sizer.design.joints.caveats import assumptions_of, warnings_of
from sizer.design.joints.forces import EndForces
from sizer.design.joints.joinery import Joinery
from sizer.design.joints.judged import Judged
from sizer.design.joints.packs import pack_mass, packs_of
from sizer.design.joints.result import JointCandidate, JointSteel
from sizer.errors import InputError
from sizer.notes import Note
from sizer.result import Candidate, Lazy, Result, Runners

if TYPE_CHECKING:
    from sizer.design.structure import Response, Structure

_JOINERIES: "WeakKeyDictionary[Structure, Joinery]" = WeakKeyDictionary()


def joinery_of(structure: "Structure") -> Joinery:
    if structure.problem.code.allowable:
        raise InputError("joints need a design code: EN1993, CE or CTE", "joints")
    if structure not in _JOINERIES:
        _JOINERIES[structure] = Joinery(structure.problem, structure.frame)
    return _JOINERIES[structure]


def forces_of(response: "Response") -> EndForces:
    return EndForces(response.end_forces, [response.trial])


def with_joints(result: Result, structure: "Structure", response: "Response") -> Result:
    joinery, forces, choice = joinery_of(structure), forces_of(response), response.choice
    problem = joinery.problem
    judged = Judged(joinery, forces, np.arange(len(joinery.nodes)), choice[joinery.groups])
    packs = float(pack_mass(problem, forces, np.arange(len(problem.members)), choice[problem.group_of]).sum())
    steel = JointSteel(
        judged.plates_kg, packs + judged.shims_kg, packs=packs_of(problem, forces, choice[problem.group_of])
    )
    runners = _Runners(joinery, forces, choice, result)
    return replace(
        result,
        ok=result.ok and not len(judged.failing),
        mass_kg=result.mass_kg + steel.plates_kg + steel.packs_kg,
        groups={
            name: replace(group, _runners=partial(runners.of, index))
            for index, (name, group) in enumerate(result.groups.items())
        },
        assumptions=(*result.assumptions, *assumptions_of(judged, packs > 0)),
        warnings=(*result.warnings, *warnings_of(judged)),
        joints=Lazy(judged.joints),
        joint_steel=steel,
    )


class _Runners:
    """A lighter section that carries its forces is tried in the joints, with the other groups as chosen."""

    def __init__(self, joinery: Joinery, forces: EndForces, choice: Array, result: Result) -> None:
        self.joinery, self.forces, self.choice = joinery, forces, choice
        self.groups = list(result.groups.values())
        self._found: dict[int, Runners] = {}

    def of(self, index: int) -> Runners:
        if index not in self._found:
            runners = self.groups[index]._runners()
            self._found[index] = replace(runners, rejected=self._explained(index, runners.rejected))
        return self._found[index]

    def _explained(self, index: int, rejected: Sequence[Candidate]) -> tuple[Candidate, ...]:
        joinery, problem = self.joinery, self.joinery.problem
        group, limit = problem.groups[index], self.forces.trials[0].limit
        row_of = dict(
            zip(problem.stock.sections.name[group.candidates], group.candidates.tolist(), strict=True)
        )
        carrying = [
            c
            for c in rejected
            if c.section in row_of and c.utilisation is not None and c.utilisation <= limit
        ]
        if not carrying:
            return tuple(rejected)
        rows = np.array([*(row_of[each.section] for each in carrying), self.choice[index]])
        own = np.flatnonzero((joinery.groups == index).any(axis=0))
        nodes = np.tile(own, len(rows))
        groups = joinery.groups[:, nodes]
        tried = np.where(groups == index, rows.repeat(len(own)), self.choice[groups])
        judged = Judged(joinery, self.forces, nodes, tried)
        members = np.tile(group.members, len(rows))
        packs = pack_mass(problem, self.forces, members, rows.repeat(len(group.members))).reshape(
            len(rows), -1
        )
        prices, ranks = (each.reshape(len(rows), len(own)) for each in (judged.prices, judged.ranks))
        totals = prices.sum(axis=1) + packs.sum(axis=1) + problem.stock.mass[rows] * group.length
        explained: dict[str, Candidate] = {}
        for at, each in enumerate(carrying):
            if np.isinf(totals[at]):
                explained[each.section] = _ruled_out(each, judged, at * len(own) + int(ranks[at].argmax()))
            elif totals[at] > totals[-1]:
                reason = Note(
                    "{mass:.1f} kg heavier with its plates and packs", mass=float(totals[at] - totals[-1])
                )
                explained[each.section] = replace(each, check="joint_steel", reason=reason)
        return tuple(explained.get(each.section, each) for each in rejected)


def _ruled_out(candidate: Candidate, judged: Judged, at: int) -> JointCandidate:
    node, joint = judged.name(at), judged.joint(at)
    assert joint.governing is not None
    check = joint.checks[joint.governing]
    reason = Note("joint {node}: {why}", node=node, why=check.reason) if check.reason else None
    return JointCandidate(
        candidate.section, joint.governing, check.utilisation, candidate.mass_kg, reason, node
    )

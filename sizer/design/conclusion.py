"""The last word on a result: what leaves it not verified, and what it does not speak of."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from sizer.design import slips
from sizer.design.eccentricity import are_negligible
from sizer.design.problem import Problem
from sizer.notes import Note, listed
from sizer.result import Result


def is_given(problem: Problem) -> bool:
    """There was nothing to choose."""
    return all(len(group.candidates) + len(group.filtered) == 1 for group in problem.groups)


def _connections(result: Result, problem: Problem) -> Iterator[Note]:
    if problem.code.allowable:
        return
    if bolted := [member.name for member in problem.members if member.bolts or member.holes]:
        yield Note(
            "Only the net section is checked at the holes; the bolts, their bearing and block tearing "
            "are not: {names}.",
            names=listed(bolted),
        )
    if result.joints:
        yield Note("Bearings, anchors and any connection that is not among the joints are not checked.")
    else:
        yield Note(
            "The connections, with their bolts, welds and plates, are not checked: {names}.",
            names=listed([group.name for group in problem.groups]),
        )


def _doubts(result: Result, problem: Problem) -> tuple[list[Any], list[Note]]:
    """Those that stand, and one that the forces have shown to be harmless."""
    doubts = [*problem.scenario.unverified, *slips.doubts_of(result, problem)]
    eccentric = [d for d in doubts if isinstance(d, Note) and d.values.get("kind") == "eccentricities"]
    if not (eccentric and are_negligible(result, problem)):
        return doubts, []
    note = Note("{doubt} No force acts on it.", doubt=eccentric[0].values["doubt"])
    return [doubt for doubt in doubts if doubt not in eccentric], [note]


def concluded(result: Result) -> Result:
    problem: Problem = result._figures["problem"]
    doubts, settled = _doubts(result, problem)
    if doubts or is_given(problem):
        objective = result.objective and replace(result.objective, optimal=False, lower_bound=None)
        result = replace(result, optimal=False, lower_bound_kg=0.0, objective=objective)
    return replace(
        result,
        ok=result.ok and not doubts,
        assumptions=(*result.assumptions, *_connections(result, problem)),
        warnings=(*doubts, *settled, *slips.warnings_of(result, problem), *result.warnings),
        _figures={
            **result._figures,
            "doubted": bool(doubts),
            "ok_but_for_doubts": result.ok and bool(doubts),
        },
    )

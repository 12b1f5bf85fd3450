"""The result of a structure: the member checks, with what the analysis adds to them."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from sizer.analysis.linear import State
from sizer.analysis.model import FREEDOMS, Model
from sizer.analysis.states import superposed
from sizer.analysis.ties import settled
from sizer.arrays import Array
from sizer.design.problem import NOTHING
from sizer.design.structure.assumed import restraints_of
from sizer.design.structure.caveats import assumptions_of, warnings_of
from sizer.design.structure.figures import StructureFigures
from sizer.design.structure.response import Response
from sizer.design.structure.sway import FIRST_ORDER
from sizer.design.verdict import verdict
from sizer.errors import InputError
from sizer.result import Check, Lazy, Result
from sizer.scenario.structure import ACTIONS
from sizer.units import KN, KNM

if TYPE_CHECKING:
    from sizer.design.structure.structure import Structure

ByNode = dict[str, dict[str, float]]


def result_of(structure: "Structure", choice: Array) -> Result:
    heaviest = [group.candidates[-1] for group in structure.problem.groups]
    response = structure.respond(np.where(choice == NOTHING, heaviest, choice))
    result = verdict(response.trial, choice)
    alpha_cr = _alpha_cr(response)
    restraints = restraints_of(response)
    result = replace(
        result,
        ok=result.ok and response.stable and response.within_limits and not structure.rolls,
        assumptions=(*assumptions_of(response, restraints), *result.assumptions),
        warnings=(*warnings_of(response, choice, alpha_cr), *result.warnings),
        analyses=structure.analyses,
        alpha_cr=alpha_cr,
        reactions=Lazy(partial(_reactions, response)),
        displacements=Lazy(partial(_displacements, response)),
        limits=_limits(response),
        restraints=restraints,
        _figures={**result._figures, "structure": StructureFigures(response)},
    )
    if structure.scenario.joints and (choice != NOTHING).all():
        from sizer.design.joints import with_joints

        result = with_joints(result, structure, response)
    return result


def _alpha_cr(response: Response) -> float | None:
    """A truss's bars have no bending stiffness in the analysis, so it has one only where it sways."""
    structure = response.structure
    if not structure.buckles:
        return None
    if structure.model.truss:
        return response.alpha_sway if response.alpha_sway < FIRST_ORDER else None
    return response.alpha_cr if np.isfinite(response.alpha_cr) else None


def _limits(response: Response) -> tuple[Check, ...]:
    structure, ratios = response.structure, abs(response.limit_ratios)
    limits, checks = structure.limits, []
    for entry in range(len(structure.scenario.limits)):
        rows = np.flatnonzero(limits.entry == entry)
        case, at = np.unravel_index(ratios[:, rows].argmax(), (len(ratios), len(rows)))
        row = rows[at]
        ratio, allowed = float(ratios[case, row]), float(limits.allowed[row])
        where = f"{structure.model.nodes[limits.node[row]]} {FREEDOMS[limits.direction[row]]}"
        values = {"displacement": ratio * allowed, "limit": allowed}
        checks.append(Check(ratio, where, structure.service.names[case], values, "displacement"))
    return tuple(checks)


def _load_case(response: Response, case: int) -> State:
    """To first order. A case that only stands together with others is given with every bar taut."""
    state = superposed(response.solution, np.eye(len(response.structure.load_cases))[[case]])
    try:
        return settled(state)
    except InputError:
        return state


def _by_node(model: Model, nodes: Array, keys: tuple[str, ...], values: Array) -> ByNode:
    rows = (values[nodes] + 0.0).tolist()  # no negative zero
    return {
        model.nodes[node]: dict(zip(keys, row, strict=True)) for node, row in zip(nodes, rows, strict=True)
    }


def _reactions(response: Response) -> dict[str, ByNode]:
    model, units = response.structure.model, np.repeat([KN, KNM], 3)
    nodes = np.flatnonzero((model.held | (model.springs > 0)).any(axis=1))
    return {
        name: _by_node(model, nodes, ACTIONS, _load_case(response, case).reactions[0] / units)
        for case, name in enumerate(response.structure.load_cases)
    }


def _displacements(response: Response) -> dict[str, ByNode]:
    model = response.structure.model
    return {
        name: _by_node(
            model, np.unique(model.ends), FREEDOMS[:3], _load_case(response, case).displacements[0, :, :3]
        )
        for case, name in enumerate(response.structure.load_cases)
    }

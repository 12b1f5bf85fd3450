"""The force on each restraint that the model takes for granted, EN 1993-1-1 5.3.3 and DB SE-A 5.4.1(4)."""

import numpy as np

from sizer.arrays import Array
from sizer.design.structure.response import Response
from sizer.design.structure.restraints import share_of
from sizer.design.structure.runs import either
from sizer.design.structure.spatial import UY
from sizer.result import Restraint
from sizer.units import KN, KN_PER_M, M

BOW = 1 / 500  # of a member that is held all along, (5.12)


def restraints_of(response: Response) -> tuple[Restraint, ...]:
    """Those that hold something in compression: at nodes, then along members."""
    modal, structure = response.modal, response.structure
    if modal is None:
        return ()
    layout, model = structure.layout, structure.model
    names = [structure.plan.ultimate.names[row] for row in modal.planned]
    share, pushing = share_of(structure.scenario.code), modal.pushing[:, layout.part]

    def worst(forces: Array, unit: float) -> tuple[float, str]:
        return float(forces.max()) / unit, names[forces.argmax()]

    found = []
    at_nodes = _at_nodes(response, pushing, share)
    for node in np.flatnonzero(at_nodes.any(axis=0)):
        found.append(Restraint(*worst(at_nodes[:, node], KN), node=model.nodes[node]))
    for part in np.flatnonzero(~layout.near):
        at = float(layout.bounds[part, int(layout.flipped[part])]) / M
        force = share * pushing[:, part - 1 : part + 1].max(axis=1)
        found.append(Restraint(*worst(force, KN), member=model.members[layout.member[part]], at=at))
    for part in np.flatnonzero(response.lines.details.continuous[layout.member]):
        spread = (
            8 * BOW * pushing[:, part] / layout.y.length[part]
        )  # (5.13), with bracing that does not deflect
        found.append(Restraint(*worst(spread, KN_PER_M), member=model.members[layout.member[part]]))
    return tuple(each for each in found if each.force > 0)


def _at_nodes(response: Response, pushing: Array, share: float) -> Array:
    """(combination, node). Each member that ends there brings half of its share, and the largest all of it."""
    structure, modal = response.structure, response.modal
    assert modal is not None
    layout, model, nodes = structure.layout, structure.model, len(structure.model.nodes)
    ends = layout.at_members_ends(layout.runs.node, -1)
    part, end = np.nonzero(ends >= 0)
    total, largest = np.zeros((2, nodes, len(pushing)))
    np.add.at(total, ends[part, end], pushing.T[part])
    np.maximum.at(largest, ends[part, end], pushing.T[part])
    forces = share * np.maximum(total / 2, largest).T
    springs, runs = model.springs[:, :3], layout.runs
    for row, effects in enumerate(modal.effects):
        if effects:
            forces[row] = np.maximum(forces[row], (springs * effects.movement[:nodes]).max(axis=1))
    listed = either(springs > 0) | (model.plane & structure.buckling.spatial.mesh.held[:nodes, UY])
    listed[runs.node[layout.restrained]] = True
    inside = runs.node[~runs.outer]
    listed[inside] |= structure.bracing.junctions.supported[inside]
    return forces * listed

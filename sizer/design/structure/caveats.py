"""What the analysis of a structure took for granted, and what whoever signs it should look at."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from sizer.arrays import Array
from sizer.design.problem import NOTHING
from sizer.design.structure import loaded_bars
from sizer.design.structure.imperfections import Effects
from sizer.design.structure.response import Response
from sizer.design.structure.runs import Stretches, either
from sizer.design.structure.sway import FIRST_ORDER
from sizer.notes import Note, joined, listed
from sizer.result import Restraint
from sizer.units import M

MOVES_MOST = 0.7  # of the largest movement in a mode


def _groups(response: Response, members: Array) -> str:
    problem = response.structure.problem
    return listed([problem.groups[index].name for index in np.unique(problem.group_of[members]).tolist()])


def _nodes(response: Response, nodes: Array) -> str:
    return listed([response.structure.model.nodes[node] for node in np.unique(nodes).tolist()])


def assumptions_of(response: Response, restraints: Sequence[Restraint]) -> Iterator[Note]:
    structure = response.structure
    yield from _model(response)
    yield from structure.plan.assumptions
    yield from _sway(response)
    if structure.buckles:
        yield from _lengths(response)
        yield from _imperfections(response)
        yield from _out_of_plane(response)
        yield from _unbraced_lengths(response)
        yield from _restraints(response, restraints)
    yield from _service(response)


def _model(response: Response) -> Iterator[Note]:
    structure = response.structure
    if structure.model.truss:
        yield Note("Bars are pin-jointed and meet on their axes; their weight goes to the nodes.")
    elif structure.scenario.shear_deformation:
        yield Note("Elastic analysis with shear deformation; joints are rigid unless hinged.")
    else:
        yield Note("Elastic analysis without shear deformation; joints are rigid unless hinged.")
    yield from loaded_bars.assumptions(structure.bracing, partial(_groups, response))
    yield from structure.nominal.assumptions(partial(_groups, response))
    if structure.model.tension_only.any():
        yield Note("Tension-only bars go slack case by case, so the load cases' results do not add up.")


def _sway(response: Response) -> Iterator[Note]:
    structure = response.structure
    rules = structure.scenario.rules
    if response.leans.any():
        yield Note(
            "Sway imperfections: the columns lean each way, by up to 1/{ratio:.0f}.",
            ratio=1 / response.leans.max(),
        )
    if structure.imperfections.axes and not response.leans.all():
        yield Note(
            "Sway imperfections are left out where the horizontal load is 15 % of the vertical or more."
        )
    if rules.imperfections is False and len(structure.imperfections.columns) and structure.bracing.sways:
        yield Note("No sway imperfections are applied.")
    if rules.second_order:
        yield Note("Second-order analysis of every ultimate combination.")
    elif response.cases.second_order.any():
        yield Note(
            "A sway mode has αcr = {alpha:.3g}; combinations where it is below 10 are analysed to second order too.",
            alpha=response.alpha_sway,
        )
    elif structure.buckles and response.alpha_sway >= FIRST_ORDER:
        yield Note("First-order analysis, as no sway mode has αcr below 10.")


def _lengths(response: Response) -> Iterator[Note]:
    layout = response.structure.layout
    lowest = response.trial.demands.N_min.reshape(-1, len(layout.member)).min(axis=0)
    if not (lowest < 0).any():
        return
    yield Note("A buckling length that is not given is the length between the points that hold the member.")
    if lattice := response.structure.lattice:
        yield from lattice.assumptions(response.choice, partial(_groups, response))
    struts = response.structure.struts
    pushed = np.array([Stretches(opens).most(lowest < 0) for opens in struts.opens])
    counts = pushed & ~np.array([layout.y.asked, layout.z.asked])
    spans = [Stretches(opens) for opens in struts.opens]
    through = np.array([layout.member[each.head] != layout.member[each.tail] for each in spans])
    length = np.array([each.total(layout.length) for each in spans])

    def groups(parts: Array) -> str:
        return _groups(response, layout.member[(counts & parts).any(axis=0)])

    if names := groups(through):
        yield Note("Members in line through a node that is not held buckle as one: {names}.", names=names)
    if names := groups(struts.least > length):
        yield Note("A free end at least doubles the buckling length: {names}.", names=names)
    if names := groups(struts.beta < 1):
        yield Note(
            "A fixed support shortens the buckling length, to 0.7 L or with two to 0.5 L: {names}.",
            names=names,
        )
    if response.modal and (names := groups(either(response.modal.lengths))):
        yield Note("Buckling lengths come from the buckling modes of each combination: {names}.", names=names)


def _moving_most(response: Response, effects: Effects) -> str:
    moved = np.linalg.norm(
        effects.modes.moved[: len(response.structure.model.nodes), :, effects.weakest], axis=1
    )
    return _nodes(response, np.flatnonzero(moved >= MOVES_MOST * moved.max()))


def _imperfections(response: Response) -> Iterator[Note]:
    if response.modal and len(response.modal.sense):
        yield Note(
            "Cases that end in “buckling” are first order, with the lengths and the forces of imperfections in the "
            "buckling modes. (-N) adds their axial forces as compression, and (+N) as tension."
        )
        if effects := response.weakest:
            yield Note(
                "The weakest mode in which nodes move has αcr = {alpha:.3g}. It moves most at: {nodes}.",
                alpha=float(effects.modes.alpha[effects.weakest]),
                nodes=_moving_most(response, effects),
            )
    if response.modal and (names := _groups(response, np.flatnonzero(response.modal.added))):
        yield Note(
            "These restrain compressed members, and take the forces of imperfections in the shapes that they "
            "prevent: {names}.",
            names=names,
        )


def _out_of_plane(response: Response) -> Iterator[Note]:
    structure = response.structure
    bracing, layout = structure.bracing, structure.layout
    if names := _groups(response, layout.member[layout.rooted_on_members]):
        yield Note(
            "The members that carry a cantilever clamp its root sideways and against twist: {names}.",
            names=names,
        )
    if bracing.out_of_plane is None:
        runs = bracing.runs
        propped = layout.z.opens[layout.near] & ~runs.first & ~runs.either_side(bracing.around.stiffened)
        propped &= ~bracing.junctions.supported[runs.node[:, 0]] & bracing.around.joined[:, 0]
        if names := _groups(response, runs.member[propped & (not structure.model.truss)]):
            yield Note("A hinged member that braces a beam stops it from twisting too: {names}.", names=names)
        return
    if structure.buckling.spatial.loose:
        yield Note(
            "Where nodes are not held, the joints must be rigid out of plane, at hinges too. The buckling modes "
            "are those of the axial forces."
        )
    if nodes := _nodes(response, structure.buckling.spatial.implied):
        yield Note(
            "The members' own lengths, ends or restraints hold these nodes sideways too: {nodes}.",
            nodes=nodes,
        )
    given = structure.scenario.held_out_of_plane
    held = bracing.runs.node[~bracing.out_of_plane.moves]
    if given is None:
        yield Note(
            "Out of plane, the supports and the nodes where members meet at an angle are held: {nodes}.",
            nodes=_nodes(response, held),
        )
        return
    told = np.isin(structure.model.nodes, given) | bracing.junctions.supported
    yield Note(
        "Out of plane, only these nodes are held: {nodes}.", nodes=_nodes(response, np.flatnonzero(told))
    )
    if nodes := _nodes(response, held[~told[held]]):
        yield Note(
            "A member that ends on a chord is held out of plane by that chord: at {nodes}.", nodes=nodes
        )


def _unbraced_lengths(response: Response) -> Iterator[Note]:
    """What the bracing must provide, in a form that can be checked against a drawing."""
    problem, layout = response.structure.problem, response.structure.layout
    longest = np.zeros(len(problem.groups))
    stated = response.lines.details.continuous[layout.member]
    np.maximum.at(longest, problem.group_of[layout.member], np.where(stated, 0.0, layout.z.length))
    lengths = [
        Note("{name} {length:.3g} m", name=problem.groups[index].name, length=float(longest[index]) / M)
        for index in np.flatnonzero(longest)
    ]
    if lengths:
        yield Note(
            "The longest lengths between lateral restraints: {lengths}.", lengths=listed(lengths, joined)
        )


def _restraints(response: Response, restraints: Sequence[Restraint]) -> Iterator[Note]:
    structure = response.structure
    if restraints:
        yield Note(
            "The bracing outside the model is rigid, and must resist the forces listed for the restraints."
        )
    if nodes := _nodes(response, np.flatnonzero(structure.bracing.softly_held)):
        yield Note(
            "These springs hold by their stiffness, but not against lateral-torsional buckling: {nodes}.",
            nodes=nodes,
        )
    if not structure.model.plane:
        yield Note(
            "Only members and springs brace the nodes: `restraints` do not, and a floor is no diaphragm."
        )


def _service(response: Response) -> Iterator[Note]:
    structure = response.structure
    sag = structure.sag
    if sag.limited.any():
        if (sag.limited & ~sag.cantilevers).any():
            yield Note("A member's deflection is measured from the line between the ends of its span.")
        if names := _groups(response, sag.runs.member[sag.cantilevers]):
            yield Note(
                "A cantilever's deflection is from its root, and its span is twice its length: {names}.",
                names=names,
            )
    if not (sag.limited.any() or structure.scenario.limits):
        if structure.buckles:
            yield Note("No deflection limit was given, so none is checked.")
    elif structure.plan.factored_service:
        yield Note("Deflections are under the design loads, as no characteristic ones were given.")
    elif structure.buckles and any(case.kind == "design" for case in structure.scenario.load_cases.values()):
        yield Note("Deflections are under the characteristic loads; design cases play no part in them.")


def warnings_of(response: Response, choice: Array, alpha_cr: float | None) -> Iterator[Note]:
    structure = response.structure
    if structure.rolls:
        yield Note(
            "Not verified: the held nodes lie on one line, and nothing stops the structure from rolling about it. "
            "Add a node off that line to `held_out_of_plane`, or `rx` to the supports."
        )
    yield from _instability(response, alpha_cr)
    if names := _groups(response, np.flatnonzero(choice[structure.problem.group_of] == NOTHING)):
        yield Note("Where nothing fits, the heaviest candidate stands in the analysis: {names}.", names=names)
    yield from loaded_bars.warnings(structure.bracing, partial(_groups, response))
    yield from structure.plan.warnings
    yield from structure.frame.warnings
    if nodes := _nodes(response, np.flatnonzero(structure.bracing.junctions.degree == 0)):
        yield Note("No member is joined to these nodes: {nodes}.", nodes=nodes)


def _instability(response: Response, alpha_cr: float | None) -> Iterator[Note]:
    structure = response.structure
    cases = listed([structure.ultimate.names[row] for row in np.flatnonzero(response.buckled)])
    if (effects := response.weakest) and response.overload > 1:
        yield Note(
            "The structure buckles as a whole, or snaps through, at {factor:.2f} times its design loads, under: "
            "{cases}. Hold or stiffen it where it moves most: {nodes}.",
            factor=1 / response.overload,
            cases=cases,
            nodes=_moving_most(response, effects),
        )
    elif not response.stable:
        yield Note(
            "The structure buckles as a whole, and the forces shown are first-order, under: {cases}.",
            cases=cases,
        )
    elif response.alpha_sway < FIRST_ORDER and structure.scenario.rules.second_order is False:
        yield Note(
            "A sway mode has αcr = {alpha:.3g}, below 10, and second-order analysis is switched off.",
            alpha=response.alpha_sway,
        )
    if response.stable and alpha_cr is not None and alpha_cr <= 1:
        yield Note(
            "As modelled, a member buckles at αcr = {alpha:.3g}. The analysis knows nothing of `restraints` "
            "or of given buckling lengths.",
            alpha=alpha_cr,
        )

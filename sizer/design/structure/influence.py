"""The arrangements of patterned loads that the standard patterns miss, from each span's influence on a design."""

from collections.abc import Iterator
from itertools import pairwise, product

import numpy as np

from sizer.analysis.diagrams import in_section_axes, polynomials
from sizer.analysis.linear import State
from sizer.analysis.polynomials import derivative, value
from sizer.analysis.states import superposed
from sizer.arrays import Array
from sizer.design.structure.arrangements import EVERY_SET_UP_TO, arrangements_of
from sizer.design.structure.combinations import Combinations, Factors, with_spans
from sizer.design.structure.response import Response
from sizer.result import Result

POINTS = np.linspace(0, 1, 5)  # along each stretch between loads and restraints
STRUT = 3.0  # the weight of N beside M in a slender member
CLOSE_ENOUGH = 1.005  # times a group's utilisation
ROUND_OFF = 1e-6


class _Arranging:
    """An effect is linear in the loads, with a row for each load case."""

    def __init__(self, checked: Combinations, cases: tuple[str, ...], spans: dict[str, list[int]]) -> None:
        self.checked, self.cases, self.spans = checked, cases, spans
        self.whole = np.flatnonzero(~checked.factors[:, np.concatenate(list(spans.values()))].any(axis=1))

    def reached(self, effect: Array) -> Array:
        blocks = np.array_split(self.checked.factors, len(self.whole))
        return np.max([(block @ effect).max(axis=0) for block in blocks], axis=0)

    def worst(self, effect: Array) -> Array:
        """In each combination, with just the spans that add to the effect."""
        effect = effect.copy()
        for name, own in self.spans.items():
            effect[self.cases.index(name)] = effect[own].clip(0).sum(axis=0)
        return self.checked.factors[self.whole] @ effect

    def combination(self, effect: Array) -> tuple[str, Factors]:
        base = self.whole[self.worst(effect).argmax()]
        name = self.checked.names[base]
        row = dict(zip(self.cases, self.checked.factors[base].tolist(), strict=True))
        for case, own in self.spans.items():
            if row[case] and effect[own].min() < 0:
                name, row = with_spans(name, row, case, np.flatnonzero(effect[own] > 0).tolist())
        return name, row


def _stresses(response: Response, state: State) -> Iterator[Iterator[Array]]:
    """Kinds of effect that may govern, each in all its senses, as stresses: (load case, point, segment)."""
    structure = response.structure
    frame, s = structure.frame, structure.problem.stock.sections
    segments = frame.spans.segments
    poly = polynomials(state)
    poly[:, :, 1:] = in_section_axes(state, poly[:, :, 1:])
    poly, at = poly[:, :, :, None], segments.start + np.outer(POINTS, segments.end - segments.start)
    row = response.choice[structure.problem.group_of][segments.member]
    sizes = np.array([s.A[row], s.Wpl_z[row], s.Wpl_y[row], s.Avy[row], s.Avz[row]])
    shears = value(derivative(poly[:, :, 1:]), at) * np.sqrt(3) / frame.length[segments.member]
    forces = np.concatenate([value(poly, at), shears], axis=1)
    N, Mz, My, Vy, Vz = (forces / np.where(sizes > 0, sizes, np.inf)[:, None]).swapaxes(0, 1)
    senses = list(product((1, -1), (1, -1) if Mz.any() else (1,)))
    inside = (at > 0.2) & (at < 0.8)  # where a moment counts most for buckling
    yield iter((N,))
    yield iter((-N,))
    yield iter((Vy, -Vy, Vz, -Vz))
    for weight, where in product((1, -1, -STRUT), (True, inside)):
        yield (np.where(where, weight * N + y * My + z * Mz, 0.0) for y, z in senses)


def _on_members(result: Result, response: Response, state: State, loads: _Arranging) -> Iterator[Array]:
    """The effects whose worst could raise a group's utilisation, or fail a member."""
    structure, kinds = response.structure, []
    for kind in _stresses(response, state):
        effect = np.concatenate(list(kind), axis=1).swapaxes(1, 2)  # a member's points now lie together
        bounds, effect = (
            structure.frame.spans.segments.first * effect.shape[2],
            effect.reshape(len(effect), -1),
        )
        worst, reached = (
            loads.worst(effect).max(axis=0),
            np.maximum.reduceat(loads.reached(effect), bounds[:-1]),
        )
        peak = [start + worst[start:end].argmax() for start, end in pairwise(bounds)]
        kinds.append((effect[:, peak], worst[peak].clip(0), reached.clip(0)))

    members = [result.members[member.name] for member in structure.problem.members]
    used = np.array([member.utilisation or 0.0 for member in members])
    most = np.array([result.groups[member.group].utilisation or np.inf for member in members]) * CLOSE_ENOUGH
    most = np.where(used > result.max_utilisation, most, np.minimum(most, result.max_utilisation))
    scale = np.maximum(np.max([reached for *_, reached in kinds], axis=0), ROUND_OFF)
    for effect, worst, reached in kinds:
        gain = (worst - reached) / scale
        yield from effect.T[(gain > ROUND_OFF) & (used * (1 + gain) > most)]


def _on_limits(response: Response, state: State, loads: _Arranging) -> Iterator[Array]:
    limits = response.structure.limits
    ratios = state.displacements[:, limits.node, limits.direction] / limits.allowed
    for entry in np.unique(limits.entry):
        effect = np.hstack([sense * ratios[:, limits.entry == entry] for sense in (1, -1)])
        worst = loads.worst(effect).max(axis=0)
        if worst.max() > loads.reached(effect).max() + ROUND_OFF:
            yield effect[:, worst.argmax()]


def missed_by(result: Result) -> dict[tuple[str, str], Factors]:
    """By limit state and name, the combinations to add. There are none once the worst have been checked."""
    response: Response = result._figures["structure"]._response
    arranged, plan = arrangements_of(response.structure.scenario), response.structure.plan
    if all(len(each.spans) <= EVERY_SET_UP_TO for each in arranged.values()):
        return {}
    cases = plan.load_cases
    spans = {name: [cases.index(span) for span in each.spans] for name, each in arranged.items()}
    state = superposed(response.solution, np.eye(len(cases)))
    ultimate, service = (_Arranging(each, cases, spans) for each in (plan.ultimate, plan.service))
    return {
        (kind, name): row
        for kind, loads, effects in (
            ("ultimate", ultimate, _on_members(result, response, state, ultimate)),
            ("service", service, _on_limits(response, state, service)),
        )
        for name, row in map(loads.combination, effects)
        if name not in loads.checked.names
    }

"""The utilisations that steer the search, each as a linear function of the forces and displacements."""

from dataclasses import dataclass, replace

import numpy as np

from sizer.analysis.deflections import shape
from sizer.analysis.modes import Modes
from sizer.arrays import Array, Columns, first_highest, offsets, ranges
from sizer.design.structure import Response
from sizer.design.structure.cases import PLAIN
from sizer.design.structure.imperfections import NO_MODE
from sizer.design.trial import Trial
from sizer.rules import mcr
from sizer.search.indeterminate.bowing import euler_ratios
from sizer.search.indeterminate.ledger import HOPELESS, Visit
from sizer.search.indeterminate.shares import shares_of

NO_DEMAND = -1
LIMITS = 24  # displacements watched at most, and as many deflections


@dataclass(frozen=True)
class Gauges(Columns):
    value: Array  # 1 at the limit
    demand: Array  # whose checks give it, or NO_DEMAND
    state: Array  # its combination, among the ultimate and then the service ones
    member: Array
    on_basic: Array  # (basic force, gauge): its derivative by that member's forces
    nodes: Array  # (2, gauge)
    on_motion: Array  # (6, gauge): its derivative by the mean displacement of those nodes
    bending: Array  # (about y and z, gauge): the part that is inversely as the member's own E I
    on_sway: Array  # its derivative by the logarithm of alpha_cr in sway
    on_rigidities: Array  # (rigidity and group, gauge): and by that of each rigidity, through a buckling mode


def without_deflections(response: Response) -> Trial:
    """So that a deflection, which every demand of its member repeats, does not hide the other checks."""
    lines, trial = response.lines, response.trial
    if np.isnan(lines.deflections.allowed).all():
        return trial
    unlimited = replace(lines.deflections, allowed=np.full_like(lines.deflections.allowed, np.nan))
    return Trial(trial.problem, replace(trial.demands, lines=replace(lines, deflections=unlimited)))


def gauges_of(visit: Visit, trial: Trial, bowing: dict[int, float], each: int, most: int) -> Gauges:
    """Up to `each` demands of a group and `most` in all, and the displacements nearest to their limits."""
    response = visit.response
    rough = trial.utilisation(response.choice[trial.group_of], np.arange(len(trial.demands)), mcr.lower_bound)
    rank = rough.copy()
    if trial is response.trial:
        rank[visit.hardest] += rough.max() + 1
    strengths = _strengths(response, trial, _telling(response, trial, rank, each)[:most], rough)
    others = _limits(response), _deflections(response), _bowing(response, bowing), _buckling(response)
    return Gauges.join([strengths, *others])


def _blank(response: Response, value: Array, state: Array) -> Gauges:
    count, basics = len(value), response.ultimate.basic.shape[-1]
    return Gauges(
        value / response.trial.limit,
        np.full(count, NO_DEMAND),
        state,
        np.zeros(count, np.intp),
        np.zeros((basics, count)),
        np.zeros((2, count), np.intp),
        np.zeros((6, count)),
        np.zeros((2, count)),
        np.zeros(count),
        np.zeros((4 * len(response.choice), count)),
    )


def _highest(values: Array, most: int) -> Array:
    """Where the highest are, falling. Of those that are equal, as symmetry makes them, one will do."""
    return np.unique(-values.round(9), return_index=True)[1][:most]


def _telling(response: Response, trial: Trial, rough: Array, each: int) -> Array:
    """The hardest demand of every group, then the second of every group, and so on."""
    demands, group = trial.demands, trial.group_of
    order = np.lexsort((-rough, group))
    # A combination that is repeated to lean the other way, or to second order, tells little more.
    loads = np.unique(response.factors, axis=0, return_inverse=True)[1][demands.case]
    parts = len(response.structure.layout.part)
    order = order[
        np.sort(np.unique((loads * parts + np.arange(len(demands)) % parts)[order], return_index=True)[1])
    ]
    order = order[(np.diff(group[order], prepend=-1) > 0) | (abs(np.diff(rough[order], prepend=0)) > 1e-9)]
    rank = np.arange(len(order)) - np.searchsorted(group[order], group[order])
    order, rank = order[rank < each], rank[rank < each]
    return order[np.lexsort((-rough[order], rank))]


def _strengths(response: Response, trial: Trial, demands: Array, rough: Array) -> Gauges:
    """Each force acts through its peak along the demand's own piece."""
    frame, drawn, d = response.structure.frame, response.diagrams, trial.demands.view(demands)
    parts = response.structure.layout.part
    piece = d.case * len(parts) + parts[demands % len(parts)]
    count = drawn.count.ravel()[piece]
    stations = ranges(offsets(drawn.count.ravel())[piece], count)
    elastic = _elastic(response, demands)
    value, shares = shares_of(trial, response.choice[trial.group_of[demands]], demands, bool(elastic.any()))

    def slope(share: Array, force: Array, span: Array) -> tuple[Array, Array]:
        peak = stations[first_highest(abs(force[stations]), offsets(count))]
        size = np.maximum(abs(force[peak]), span) * trial.limit
        along = drawn.x[peak] / frame.length[d.member]
        return share * np.sign(force[peak]) / np.where(size > 0, size, 1), np.stack([1 - along, along])

    gauges = replace(_blank(response, value, response.checked[d.case]), demand=demands, member=d.member)
    gauges.on_basic[0] = slope(shares[0], drawn.N, np.maximum(d.y.N, d.z.N))[0]
    if not frame.model.truss:
        on_My = np.multiply(*slope(shares[1], drawn.My, np.maximum(d.segment.high, d.segment.low)))
        on_Mz = np.multiply(*slope(shares[2], drawn.Mz, np.maximum(d.z.moments.high, d.z.moments.low)))
        _set_end_moments(response, gauges, np.stack([-on_Mz, on_My]))
    # A length from a mode goes as the root of the member's own E I over alpha_cr.
    gauges.bending[:] = -shares[3:] * elastic / (2 * trial.limit)
    # What a mode adds to first order goes as 1 / (alpha_cr - 1).
    added = (rough[demands] - rough[gauges.state * len(parts) + demands % len(parts)]).clip(0, 1)
    gauges.on_sway[:] = (
        -added * response.cases.second_order[d.case] / (1 - 1 / response.sway_factors[gauges.state].clip(1.2))
    )
    for gauge, (modes, mode) in _modes_of(response, demands).items():
        by_length = gauges.bending[:, gauge].sum()
        by_forces = added[gauge] * (not by_length) / (1 - 1 / max(modes.alpha[mode], 1.2))
        gauges.on_rigidities[:, gauge] = (by_length - by_forces) * _energies(response, modes, mode)
    return gauges


def _modes_of(response: Response, demands: Array) -> dict[int, tuple[Modes, int]]:
    """By its place among the demands: the buckling mode that asks most of each, where one does."""
    modal, found = response.modal, {}
    if modal:
        element = response.structure.buckling.spatial.element
        case, part = np.divmod(demands, len(element))
        case = response.cases.buckling[case]
        for place in np.flatnonzero(case != PLAIN).tolist():
            row, own = modal.combination[case[place]], element[part[place]]
            # Of the two kinds of mode, that with the lower factor.
            kinds = [
                (each.modes, int(each.governing[own]))
                for each in (modal.effects[row], modal.braces[row])
                if each
            ]
            if kinds := [(modes, mode) for modes, mode in kinds if mode != NO_MODE]:
                found[place] = min(kinds, key=lambda kind: kind[0].alpha[kind[1]])
    return found


def _energies(response: Response, modes: Modes, mode: int) -> Array:
    """(rigidity and group): each one's share in the mode's energy, which is its share in alpha_cr."""
    structure = response.structure
    group = structure.problem.group_of[structure.buckling.spatial.member]
    return np.concatenate([np.bincount(group, each) for each in modes.energy[..., mode]])


def _buckling(response: Response) -> Gauges:
    effects = response.weakest
    if effects is None:
        return _blank(response, np.zeros(0), np.zeros(0, np.intp))
    gauges = _blank(response, np.array([min(response.overload, HOPELESS)]), np.zeros(1, np.intp))
    gauges.on_rigidities[:, 0] = -gauges.value * _energies(response, effects.modes, effects.weakest)
    return gauges


def _elastic(response: Response, demands: Array) -> Array:
    """(about y and z, demand): whether a buckling mode gives the buckling length."""
    lengths = response.lines.pieces.Lcr_mode
    return np.zeros((2, len(demands)), bool) if lengths is None else lengths[:, demands] > 0


def _set_end_moments(response: Response, gauges: Gauges, on_planes: Array) -> None:
    """From derivatives by the moments in the (section's y and z planes, end, gauge)."""
    frame = response.structure.frame
    unturned = np.einsum("gab,aeg->beg", frame.turn[gauges.member], on_planes)[-frame.planes :]
    gauges.on_basic[response.solution.elements.moments] = unturned.reshape(2 * frame.planes, -1)


def _bowing(response: Response, allowed: dict[int, float]) -> Gauges:
    if not allowed:
        return _blank(response, np.zeros(0), np.zeros(0, np.intp))
    (ratios, state), groups = euler_ratios(response), response.structure.problem.groups
    member = np.array(
        [groups[each].members[ratios[:, groups[each].members].max(axis=0).argmax()] for each in allowed]
    )
    ratios = ratios[:, member]
    # A design that stands shows that a group can bear as much as it now does.
    ratios /= np.maximum(list(allowed.values()), ratios.max(axis=0) * response.stable)
    gauges = replace(_blank(response, ratios.max(axis=0), state[member]), member=member)
    gauges.on_basic[0] = gauges.value / response.ultimate.axial[state[member], member].clip(max=-1.0)
    gauges.bending[ratios.argmax(axis=0), np.arange(len(member))] = gauges.value
    return gauges


def _limits(response: Response) -> Gauges:
    limits, ratios = response.structure.limits, response.limit_ratios
    case, row = np.unravel_index(_highest(abs(ratios).ravel(), LIMITS), ratios.shape)
    gauges = _blank(response, abs(ratios[case, row]), len(response.ultimate.basic) + case)
    gauges.nodes[:] = limits.node[row]
    slope = np.sign(ratios[case, row]) / (limits.allowed[row] * response.trial.limit)
    gauges.on_motion[limits.direction[row], np.arange(len(row))] = slope
    return gauges


def _deflections(response: Response) -> Gauges:
    """A span deflects as its most displaced member bends between its nodes; what is left, as those nodes move."""
    structure, sag, rigidity = response.structure, response.lines.deflections, response.solution.rigidity
    frame, member = structure.frame, np.flatnonzero(~np.isnan(sag.allowed))
    if not len(member):
        return _blank(response, np.zeros(0), member)
    rigidities = np.stack([rigidity.EIz, rigidity.EIy])[:, member].clip(1e-30)
    deflection = np.hypot(*np.stack([sag.EI_wy, sag.EI_wz])[:, member] / rigidities)
    ratio, case = deflection / sag.allowed[member], sag.case[member] - len(response.checked)
    across = np.einsum("mag,mpg->pam", frame.axes[member, 1:], shape(response.service, 3)[case, member])
    order = np.argsort(-np.hypot(*across[1]), kind="stable")
    kept = order[_highest(ratio[order], LIMITS + len(response.choice))]
    member, deflection, middle = member[kept], deflection[kept], across[1][:, kept]
    moved = (across[0] + across[2])[:, kept] / 2

    alone = np.hypot(*(middle - moved)) > 0.7 * deflection
    towards = np.where(alone, middle - moved, moved)
    towards /= np.hypot(*towards).clip(1e-30)
    bent = np.where(alone, deflection, (towards * (middle - moved)).sum(axis=0))
    scale = 1 / (sag.allowed[member] * response.trial.limit)
    carried = ((deflection - bent) / np.hypot(*moved).clip(1e-30)).clip(0, 3) * scale
    gauges = replace(
        _blank(response, ratio[kept], len(response.ultimate.basic) + case[kept]),
        member=member,
        nodes=frame.model.ends[member].T,
        bending=(towards**2 * bent * scale)[::-1],
    )
    gauges.on_motion[:3] = np.einsum("am,mag->gm", towards * carried, frame.axes[member, 1:])
    if not frame.model.truss:
        by_moment = -towards * scale * frame.length[member] ** 2 / (16 * rigidities[:, kept])
        _set_end_moments(response, gauges, np.stack([by_moment * ~frame.bars[member]] * 2, axis=1))
    return gauges

"""A scenario's nodes, supports and sections as the arrays that an analysis takes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sizer.analysis.geometry import refuse_zero_lengths
from sizer.analysis.model import FREEDOMS, Cuts, Model, Rigidity
from sizer.arrays import Array
from sizer.design.setup import place_of
from sizer.errors import InputError
from sizer.rules.codes import LONG_BAR
from sizer.rules.stock import Stock
from sizer.scenario.members import Member
from sizer.scenario.model import Scenario
from sizer.scenario.references import is_plane
from sizer.units import GRAVITY, KN_PER_M, KNM, E, G, M

SUPPORTS = {"pinned": FREEDOMS[:3], "fixed": FREEDOMS, "roller": ("uz",)}
ROUNDING = 5.0  # mm by which a position may overshoot a member whose length was rounded
SAME_POINT = 1.0  # mm


@dataclass(frozen=True)
class Limits:
    """A row for each limited freedom."""

    entry: Array  # of the scenario's limits
    node: Array
    direction: Array
    allowed: Array  # mm


def numbered(names: Sequence[str]) -> dict[str, int]:
    return {name: index for index, name in enumerate(names)}


def model_of(scenario: Scenario, members: Sequence[Member]) -> Model:
    node = numbered(list(scenario.nodes))
    xyz = np.array(list(scenario.nodes.values()), float) * M
    held, springs = np.zeros((len(node), 6), bool), np.zeros((len(node), 6))
    for name, support in scenario.supports.items():
        freedoms = SUPPORTS[support] if isinstance(support, str) else support
        held[node[name], [FREEDOMS.index(freedom) for freedom in freedoms]] = True
    for name, spring in scenario.springs.items():
        stiffness = np.array([getattr(spring, freedom) or 0.0 for freedom in FREEDOMS])
        for freedom in np.flatnonzero(held[node[name]] & (stiffness > 0))[:1]:
            raise InputError("the node's support already holds this", f"springs.{name}.{FREEDOMS[freedom]}")
        springs[node[name]] = stiffness * np.repeat([KN_PER_M, KNM], 3)
    return Model(
        nodes=tuple(node),
        members=tuple(member.name for member in members),
        xyz=np.insert(xyz, 1, 0.0, axis=1) if is_plane(scenario) else xyz,
        ends=np.array([[node[name] for name in member.nodes or ()] for member in members], np.intp),
        held=held,
        springs=springs,
        hinges=np.array(
            [(each.hinges in ("start", "both"), each.hinges in ("end", "both")) for each in members]
        ),
        rotation=np.radians([member.rotation or 0.0 for member in members]),
        tension_only=np.array([bool(member.tension_only) for member in members]),
        plane=is_plane(scenario),
        truss=scenario.model == "truss",
    )


def lengths_of(model: Model) -> Array:
    length = np.linalg.norm(model.xyz[model.ends[:, 1]] - model.xyz[model.ends[:, 0]], axis=1)
    refuse_zero_lengths(model, length)
    return length


def within(position: float, length: float, member: str, place: str) -> float:
    """A position in m as mm along a member."""
    if position * M > length + ROUNDING:
        raise InputError(
            f'{position:g} m is beyond the end of "{member}", which is {length / M:.6g} m long', place
        )
    return min(position * M, length)


def restraints_of(members: Sequence[Member], length: Array) -> tuple[Cuts, Array]:
    """The members' own lateral restraints: those inside them, and (member, end) those at their ends."""
    inside: list[tuple[int, float]] = []
    at_ends = np.zeros((len(members), 2), bool)
    for index, member in enumerate(members):
        if member.restraints == "continuous":
            at_ends[index] = True
        elif member.restraints:
            place, last = place_of(member, "restraints"), 0.0
            for at in sorted(within(each, length[index], member.name, place) for each in member.restraints):
                at_ends[index] |= at < ROUNDING, at > length[index] - ROUNDING
                if at > last + SAME_POINT and ROUNDING <= at <= length[index] - ROUNDING:
                    inside.append((index, last := at))
    table = np.array(inside).reshape(-1, 2)
    return Cuts(table[:, 0].astype(np.intp), table[:, 1]), at_ends


def unbraced_of(members: Sequence[Member], cuts: Cuts, length: Array) -> Array:
    """The longest share of each member between its own restraints."""
    follows = np.append(False, np.diff(cuts.member) == 0)[: len(cuts.at)]
    longest, last = np.zeros((2, len(length)))
    np.maximum.at(longest, cuts.member, cuts.at - follows * np.roll(cuts.at, 1))
    np.maximum.at(last, cuts.member, cuts.at)
    return np.maximum(longest, length - last) / length * [each.restraints != "continuous" for each in members]


def sagging_of(scenario: Scenario, model: Model, length: Array) -> Array:
    """The bars whose own weight may not be taken straight to their nodes, DB SE-A 6.3.1(1)a."""
    chord = model.xyz[model.ends[:, 1]] - model.xyz[model.ends[:, 0]]
    long = length > LONG_BAR - SAME_POINT
    upright = np.linalg.norm(chord[:, :2], axis=1) < SAME_POINT
    return (
        (model.tension_only | model.truss)
        & long
        & ~upright
        & (scenario.code == "CTE" and scenario.self_weight)
    )


def limits_of(scenario: Scenario, model: Model) -> Limits:
    node = numbered(model.nodes)
    rows = [
        (entry, each, FREEDOMS.index(direction), limit.max_mm)
        for entry, limit in enumerate(scenario.limits)
        for each in ([node[name] for name in limit.nodes] if limit.nodes else np.unique(model.ends))
        for direction in limit.directions
        if direction != "uy" or not model.plane
    ]
    table = np.array(rows).reshape(-1, 4).T
    entry, nodes, direction = table[:3].astype(np.intp)
    return Limits(entry, nodes, direction, table[3])


def rigidities_of(stock: Stock, shear_deformation: bool) -> Rigidity:
    """A row for each row of the stock."""
    s, modulus = stock.sections, stock.E
    shear = modulus * G / E
    GAy, GAz = (shear * area if shear_deformation else np.full(len(s), np.inf) for area in (s.Avy, s.Avz))
    EA, EIy, EIz, EIyz = (modulus * each for each in (s.A, s.Iy, s.Iz, s.Iyz))
    return Rigidity(EA, EIy, EIz, EIyz, shear * s.It, GAy, GAz, stock.mass * GRAVITY)

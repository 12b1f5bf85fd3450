"""A loaded structure divided into elements, with its hinges and restraints as springs."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from .fibres import E
from .structure import Loading, Member, Structure

RIGID, FREE = 1e3, 1e-5  # a joint's stiffness over its member's
FORK = 1e6  # kNm per radian
GROUND = -1


@dataclass
class Chain:
    """The elements of one member."""

    member: Member
    points: list[int]
    stations: np.ndarray  # as fractions of the length


@dataclass
class Spring:
    first: int  # a point, or GROUND
    second: int
    axes: np.ndarray
    stiffness: np.ndarray  # along and about those axes


@dataclass
class Mesh:
    structure: Structure
    points: np.ndarray  # the structure's nodes come first
    fixed: np.ndarray
    loads: np.ndarray
    chains: list[Chain]
    springs: list[Spring]


def divide(structure: Structure, loading: Loading, compression: np.ndarray) -> Mesh:
    """`compression` is each member's, and decides how many elements it needs."""
    points, chains = list(structure.nodes), []
    springs = [Spring(GROUND, i, np.eye(3), k) for i, k in enumerate(structure.springs) if k.any()]
    springs += [_fork(i, axis) for i, axis in structure.forks.items()]
    for i, m in enumerate(structure.members):
        marks = [*m.restraints, *(at for on, at, _ in loading.points if on == i)]
        stations = _stations(m, compression[i], loading.line[i], marks)
        chain = []
        for at in stations:
            node = {0: m.start, 1: m.end}.get(at)
            if node is not None and (m.rod or not m.hinged[int(at)]):
                chain.append(node)
                continue
            chain.append(len(points))
            points.append(structure.nodes[m.start] + at * m.length * m.axes[0])
            if node is not None:
                springs.append(_hinge(m, node, chain[-1], structure.plane))
        chains.append(Chain(m, chain, stations))

    fixed, loads = np.zeros((len(points), 6), bool), np.zeros((len(points), 6))
    fixed[: len(structure.nodes)], loads[: len(structure.nodes)] = structure.fixed, loading.nodal
    for chain, line in zip(chains, loading.line, strict=True):
        m = chain.member
        halves = np.outer(np.diff(chain.stations) * m.length / 2, line)
        loads[chain.points[:-1], :3] += halves
        loads[chain.points[1:], :3] += halves
        for point, at in zip(chain.points, chain.stations, strict=True):
            if m.continuous and 0 < at < 1:
                fixed[point, 1::2] = True
            elif m.continuous or any(abs(at - mark) < 1e-4 for mark in m.restraints):
                fixed[point, 1] = True
                springs.append(_fork(point, m.axes[0]))
    for on, at, forces in loading.points:
        loads[chains[on].points[np.abs(chains[on].stations - at).argmin()]] += forces

    # A pin has no rotation of its own, and the bars on it must not spin.
    turned = {point for chain in chains if not chain.member.rod for point in chain.points}
    for node in set(range(len(structure.nodes))) - turned:
        fixed[node, [4] if structure.plane and _has_beam(structure, node) else [3, 4, 5]] = True
    return Mesh(structure, np.array(points), fixed, loads, chains, springs)


def _stations(m: Member, compression: float, line: np.ndarray, marks: list[float]) -> np.ndarray:
    if m.rod:
        return np.array([0.0, 1.0])
    # Straight elements of length l overrate a critical load by (k l)² / 12, where k² = N / EI.
    # In tension they underrate the stiffness at the ends.
    inertia = m.section.Iy if m.continuous else min(m.section.Iy, m.section.Iz)
    kL = m.length * np.sqrt(abs(compression) / (E * inertia))
    free_moment = np.linalg.norm(np.cross(line, m.axes[0])) * m.length**2 / 8
    plastic_moment = m.fy * m.section.fibres[:, 2] @ np.abs(m.section.fibres[:, 1])
    count = max(kL / (0.33 if compression > 0 else 0.8), 5 * np.sqrt(free_moment / plastic_moment))
    even = np.linspace(0, 1, 2 * int(np.clip(np.ceil(count / 2), 1, 6)) + 1)[1:-1]
    kept = [at for at in even if all(abs(at - mark) > 0.03 for mark in marks)]
    return np.unique(np.round([0, 1, *marks, *kept], 4))


def _hinge(m: Member, node: int, point: int, plane: bool) -> Spring:
    """In a plane model it frees bending in the plane alone; in space, about both axes."""
    axial, bending = E * m.section.A / m.length, E * m.section.Iy / m.length
    if plane:
        return Spring(node, point, np.eye(3), np.r_[[RIGID * axial] * 3, bending * np.r_[RIGID, FREE, RIGID]])
    return Spring(node, point, m.axes, np.r_[[RIGID * axial] * 3, bending * np.r_[RIGID, FREE, FREE]])


def _fork(point: int, axis: np.ndarray) -> Spring:
    axes = np.array([axis, (0, 1, 0), np.cross(axis, (0, 1, 0))])
    return Spring(GROUND, point, axes, np.array([0, 0, 0, FORK, 0, 0]))


def _has_beam(structure: Structure, node: int) -> bool:
    return any(node in (m.start, m.end) and not m.rod for m in structure.members)


def elements(chain: Chain) -> list[tuple[int, int, float]]:
    """Each one's two points and its length."""
    lengths = np.diff(chain.stations) * chain.member.length
    return [(p, q, length) for (p, q), length in zip(pairwise(chain.points), lengths, strict=True)]

"""The linear analysis of a mesh: axial forces and buckling modes."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import splu

from .fibres import E, G
from .mesh import GROUND, Mesh, elements
from .structure import Member

PAIR = np.array([[1, -1], [-1, 1]])
SLACK = 1e-3  # what is left of a compressed rod's stiffness


@dataclass
class Mode:
    factor: float
    shape: np.ndarray  # the translation of each point
    sideways: bool  # out of a plane model's plane


class Elastic:
    def __init__(self, mesh: Mesh) -> None:
        self.mesh = mesh
        self.free = np.flatnonzero(~mesh.fixed.ravel())
        rods = np.array([chain.member.rod for chain in mesh.chains])
        slack = np.zeros_like(rods)
        for _ in range(6):
            self.solver = splu(self._stiffness(slack))
            moved = np.zeros(mesh.loads.size)
            moved[self.free] = self.solver.solve(mesh.loads.ravel()[self.free])
            moved = moved.reshape(-1, 6)[:, :3]
            self.compression = np.array(
                [
                    (moved[c.points[0]] - moved[c.points[-1]]) @ m.axes[0] * E * m.section.A / m.length
                    for c, m in zip(mesh.chains, mesh.structure.members, strict=True)
                ]
            )
            slack, before = rods & (self.compression > 0), slack
            if (slack == before).all():
                break
        self.compression[slack] = 0

    def modes(self, count: int) -> tuple[list[Mode], list[Mode]]:
        """The lowest modes, and the lowest when the axial forces act on the members' chords alone.

        The second list shows how the nodes move, however many modes of single members lie below.
        A plane model has `count` of each in its plane, and as many out of it.
        """
        direction = self.free % 6
        parts = [(0, 2), (1,)] if self.mesh.structure.plane else [(0, 1, 2)]
        found: tuple[list[Mode], list[Mode]] = [], []
        geometric = [self._geometric(chords) for chords in (False, True)]
        for part in parts:
            rows = np.flatnonzero(np.isin(direction, part))
            if not len(rows):
                continue
            unit = np.zeros((len(self.free), len(rows)))
            unit[rows, np.arange(len(rows))] = 1
            root = linalg.cholesky(self.solver.solve(unit)[rows], lower=True)
            highest = (max(len(rows) - count, 0), len(rows) - 1)
            for modes, matrix in zip(found, geometric, strict=True):
                values, vectors = linalg.eigh(
                    root.T @ (matrix[rows][:, rows] @ root), subset_by_index=highest
                )
                for value, vector in zip(values, vectors.T, strict=True):
                    if value > 1e-5:
                        shape = np.zeros(self.mesh.loads.size)
                        shape[self.free[rows]] = root @ vector
                        modes.append(Mode(1 / value, shape.reshape(-1, 6)[:, :3], part == (1,)))
        for modes in found:
            modes.sort(key=lambda mode: mode.factor)
        return found

    def _stiffness(self, slack: np.ndarray) -> sparse.csc_array:
        blocks = []
        for chain, is_slack in zip(self.mesh.chains, slack, strict=True):
            turn = np.kron(np.eye(4), chain.member.axes)
            for p, q, length in elements(chain):
                blocks.append(
                    (p, q, turn.T @ _beam(chain.member, length) @ turn * (SLACK if is_slack else 1))
                )
        for spring in self.mesh.springs:
            turn = np.kron(np.eye(2), spring.axes)
            blocks.append((spring.first, spring.second, np.kron(PAIR, turn.T * spring.stiffness @ turn)))
        return self._assemble(blocks)

    def _geometric(self, chords: bool) -> sparse.csc_array:
        blocks = []
        for chain, compression in zip(self.mesh.chains, self.compression, strict=True):
            m, across = chain.member, np.zeros((6, 6))
            across[:3, :3] = m.axes[1:].T @ m.axes[1:]
            string = compression * np.kron(PAIR, across)
            pieces = [(chain.points[0], chain.points[-1], m.length)] if chords else elements(chain)
            blocks += [(p, q, string / length) for p, q, length in pieces]
        return self._assemble(blocks)

    def _assemble(self, blocks: list[tuple[int, int, np.ndarray]]) -> sparse.csc_array:
        ground = len(self.mesh.points)
        ends = np.array([(ground if p == GROUND else p, q) for p, q, _ in blocks])
        freedoms = (6 * ends[:, :, None] + np.arange(6)).reshape(-1, 12)
        values = np.ravel([block for _, _, block in blocks])
        where = np.repeat(freedoms, 12, axis=1).ravel(), np.tile(freedoms, 12).ravel()
        whole = sparse.csc_array((values, where), shape=(6 * ground + 6,) * 2)
        whole.eliminate_zeros()
        return whole[self.free][:, self.free]


def _beam(m: Member, L: float) -> np.ndarray:
    k = np.zeros((12, 12))
    k[0::6, 0::6] = E * m.section.A / L * PAIR
    if m.rod:
        return k
    k[3::6, 3::6] = G * m.section.It / L * PAIR
    for shift, turn, inertia, sign in ((1, 5, m.section.Iz, 1), (2, 4, m.section.Iy, -1)):
        c = E * inertia / L
        k[shift::6, shift::6] = 12 * c / L**2 * PAIR
        k[shift::6, turn::6] = np.array([[6, 6], [-6, -6]]) * (sign * c / L)
        k[turn::6, shift::6] = k[shift::6, turn::6].T
        k[turn::6, turn::6] = np.array([[4, 2], [2, 4]]) * c
    return k

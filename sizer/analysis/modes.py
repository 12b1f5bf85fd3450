"""The buckling modes in which the nodes of a structure move, in space, under its axial forces.

An element that buckles between two still nodes is left to the member checks. So each element's force softens
it only up to its own critical load, and what drives a mode is the force on the rotation of the element's chord.
The modes come from the tangent stiffness near the lowest critical load. Each one's factor is then the root of
its own energy, with exact stability functions.

Pairs are about the section's y, then about its z. A member that bends about y moves along its z.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh
from scipy.sparse import bsr_array, csr_array, diags_array, vstack
from scipy.sparse.csgraph import reverse_cuthill_mckee

from sizer.analysis.beam_columns import end_stiffnesses, peak_moment
from sizer.analysis.eigen import lowest_modes
from sizer.analysis.geometry import graph
from sizer.analysis.system import Solver, System
from sizer.arrays import Array, Columns

# The rows of an element's strains. The last three are pairs.
STRETCH, TWIST, FORKS = 0, 1, slice(2, 4)
CHORD, SYMMETRIC, ANTISYMMETRIC = slice(4, 6), slice(6, 8), slice(8, 10)

FORK = 1e4  # the stiffness of a restraint against twist, over E I / L of the element that it holds
SLIGHT = (
    1e-12  # of its own stiffness, added to each freedom so that a mechanism is a mode with a factor near 0
)
ALL_AT_ONCE = 48  # compressed chords, up to which every mode is solved for
BLOCK = 16  # modes that are sought at first in a larger structure
SWEEPS = 3
SECANTS = 5
NEWTONS = 20
SETTLED = 1e-6  # rad
EVERY_MODE_BELOW = 10.0


@dataclass(frozen=True)
class Mesh:
    ends: Array  # (element, 2) points
    length: Array
    axes: Array  # (element, 3, 3): x and the section's y and z, as rows
    rigid: Array  # (axis, element, end): the end carries a moment about that axis
    twists: Array  # it carries a torque
    forks: Array  # (element, end): it is held against twisting there
    held: Array  # (point, 6)
    springs: Array  # (point, 6)


@dataclass(frozen=True)
class Loading:
    """The elements of one design under one combination."""

    EA: Array
    GJ: Array
    EI: Array  # (axis, element), as are the others
    compression: Array
    critical: Array  # the most compression that softens the element: its own check allows no more
    alone: (
        Array  # it lies in a span between fixed points, whose own check covers the rotation of its chord too
    )
    bowing: Array  # the share of its force that bows it: less than 1 with restraints along it


@dataclass(frozen=True)
class Modes(Columns):
    """A row for each mode, scaled to a steepest slope of 1. Forces are those of the buckled shape."""

    alpha: Array
    moved: Array  # (point, 3, mode)
    chord: Array  # (axis, element, mode): the rotation of the chord
    bow: Array  # and the symmetric rotation of its ends from that
    tension: Array  # (element, mode)
    moments: Array  # (axis, element, end, mode): positive where it bows towards its +z, or its +y
    peak: Array  # (axis, element, mode): the largest moment
    twist: Array  # (element, end, mode)
    energy: Array  # (E A, E Iy, E Iz and G J, element, mode): each one's share in the factor


class Buckling:
    """A mesh made ready for many designs."""

    def __init__(self, mesh: Mesh) -> None:
        self.mesh = mesh
        self._hinged = mesh.rigid.sum(axis=2) == 1
        self._rows = self._strains()
        used = np.zeros(mesh.held.shape, bool)
        np.logical_or.at(used, mesh.ends, (abs(self._rows) > 1e-12).any(axis=1).reshape(-1, 2, 6))
        free = used & ~mesh.held
        order = reverse_cuthill_mckee(graph(mesh.ends, len(free)), symmetric_mode=True).astype(np.intp)
        self._free = (order[:, None] * 6 + np.arange(6))[free[order]]
        number = np.full(free.size, -1)
        number[self._free] = np.arange(len(self._free))
        numbers = number.reshape(free.shape)[mesh.ends].reshape(-1, 12)
        self._system = System(numbers, len(self._free))
        self._springs = mesh.springs.ravel()[self._free]

        rows = self._rows.transpose(1, 0, 2)
        columns = np.broadcast_to(numbers, rows.shape)
        kept = (columns >= 0) & (abs(rows) > 1e-12)
        starts = np.append(0, np.cumsum(kept.sum(axis=2)))
        self._strain = csr_array((rows[kept], columns[kept], starts), (len(starts) - 1, len(self._free)))
        self._diagonal = self._strain.power(2).T.tocsr()
        count = len(mesh.length)
        self._chords = self._strain[CHORD.start * count : CHORD.stop * count]
        self._pushes = self._chords.T.tocsr()
        self._turns = (np.diff(self._chords.indptr) > 0).reshape(2, count)

    def _strains(self) -> Array:
        """(element, row, freedom at its ends). With one hinge, the symmetric row is the other end's rotation."""
        mesh = self.mesh
        along = mesh.axes[:, 0]
        rows = np.zeros((len(along), 10, 2, 6))
        rows[:, STRETCH, 0, :3], rows[:, STRETCH, 1, :3] = -along, along
        for end, sense in enumerate((-1, 1)):
            rows[:, TWIST, end, 3:] = sense * along * mesh.twists[:, None]
            rows[:, FORKS.start + end, end, 3:] = along * mesh.twists[:, None]
        for axis, across in enumerate((mesh.axes[:, 2], mesh.axes[:, 1])):
            chord = rows[:, CHORD.start + axis]
            chord[:, 1, :3] = across / mesh.length[:, None]
            chord[:, 0] = -chord[:, 1]
            turns = np.stack([-chord, -chord])
            turns[0, :, 0, 3:] = turns[1, :, 1, 3:] = np.cross(along, across)
            first, last = turns * mesh.rigid[axis].T[..., None, None]
            hinged = self._hinged[axis, :, None, None]
            rows[:, SYMMETRIC.start + axis] = np.where(hinged, first + last, (first - last) / 2)
            rows[:, ANTISYMMETRIC.start + axis] = np.where(hinged, 0.0, (first + last) / 2)
        return rows.reshape(len(along), 10, 12)

    def _ratio(self, loading: Loading, factor: Array) -> tuple[Array, Array]:
        """(..., axis, element): the force that softens each element, and that over its Euler load."""
        force = np.minimum(factor[..., None, None] * loading.compression, loading.critical)
        return force, force * loading.bowing * (self.mesh.length / np.pi) ** 2 / loading.EI.clip(1e-9)

    def _stiffnesses(self, loading: Loading, factor: Array) -> Array:
        """(..., row, element) at these load factors."""
        length = self.mesh.length
        force, ratio = self._ratio(loading, factor)
        symmetric, antisymmetric = end_stiffnesses(ratio)
        found = np.empty((*factor.shape, 10, len(length)))
        found[..., STRETCH, :], found[..., TWIST, :] = loading.EA / length, loading.GJ / length
        found[..., FORKS, :] = FORK * self.mesh.forks.T * loading.EI.max(axis=0) / length
        whole = factor[..., None, None] * loading.compression
        found[..., CHORD, :] = -np.where(loading.alone, force, whole) * length
        released = symmetric * antisymmetric / (symmetric + antisymmetric)
        found[..., SYMMETRIC, :] = 2 * np.where(self._hinged, released, symmetric) * loading.EI / length
        found[..., ANTISYMMETRIC, :] = 2 * antisymmetric * loading.EI / length
        return found

    def _factorised(
        self, stiffnesses: Array, slight: float = SLIGHT, rows: Array | None = None
    ) -> Solver | None:
        rows = self._rows if rows is None else rows
        matrices = (rows.transpose(0, 2, 1) * stiffnesses.T[:, None]) @ rows
        own = self._diagonal @ abs(stiffnesses).ravel()
        return self._system.factorise(matrices, self._springs + slight * (own + 1.0))

    def modes(self, loading: Loading, below: float) -> Modes | None:
        """Those with a factor under `below`. Above 10, a large structure has only its lowest."""
        driving = (loading.compression > 0) & ~loading.alone & self._turns
        if not driving.any() or self._factorised(self._stiffnesses(loading, np.array(below))):
            return None
        near = 1.0
        for _ in range(2):
            alpha, moved = self._near(loading, driving, near, below)
            if not len(alpha) or 0.8 * near < alpha.min() < 1.25 * near:
                break
            near = float(alpha.min())
        kept = np.flatnonzero(alpha < below)
        kept = kept[np.argsort(alpha[kept], kind="stable")]
        return self._described(loading, alpha[kept], moved[:, kept]) if len(kept) else None

    def stands(self, loading: Loading, factor: float, built: Array, turned: Array) -> bool:
        """Whether it is stable at this load factor, with the shortening that the rotation of each chord brings.

        The (axis, element) rotations are those that it is `built` with, and those of first order for a unit factor.
        Newton's method closes in from below on a path that softens, unless the limit point comes first.
        """
        length, moves = self.mesh.length, ~loading.alone
        linear = self._stiffnesses(loading, np.array(factor))
        moved, last = np.zeros(len(self._free)), np.inf
        for _ in range(NEWTONS):
            strains = (self._strain @ moved).reshape(10, -1)
            rotation = (built + factor * turned + strains[CHORD]) * moves
            strains[STRETCH] += length * (rotation**2 - (built * moves) ** 2).sum(axis=0) / 2
            tangent, rows = linear.copy(), self._rows.copy()
            tangent[CHORD] += linear[STRETCH] * strains[STRETCH] * length * moves
            rows[:, STRETCH] += np.einsum("ae,eaf->ef", rotation * length, rows[:, CHORD])
            if not (solver := self._factorised(tangent, rows=rows)):
                return False
            strains[CHORD] = np.where(moves, rotation, strains[CHORD])
            step = solver(-(self._strain.T @ (tangent * strains).ravel() + self._springs * moved)[:, None])[
                :, 0
            ]
            size = abs(self._chords @ step).max()
            if size < SETTLED or size > last:
                return bool(size < SETTLED)
            moved, last = moved + step, size if moved.any() else np.inf
        return False

    def bent(
        self, loading: Loading, work: Array, twists: csr_array, below: float
    ) -> tuple[Modes, Array] | None:
        """The modes under bending with a factor under `below`, and the (element, mode) work in them.

        `work` is (element, 4, 4): by the twist at each end, as `twists` gives it from the nodes', and by the
        symmetric and the antisymmetric bending about z.
        """
        count = len(work)
        every = np.arange(count)[:, None]
        at_ends = self._strain[(every + count * np.arange(FORKS.start, FORKS.stop)).ravel()]
        bending = self._strain[
            (every + count * np.array([SYMMETRIC.start + 1, ANTISYMMETRIC.start + 1])).ravel()
        ]
        order = (2 * every + [0, 1, 2 * count, 2 * count + 1]).ravel()
        rows = vstack([twists @ at_ends, bending], format="csr")[order]
        geometric = rows.T @ bsr_array((work, every[:, 0], np.arange(count + 1))) @ rows
        stiffnesses = self._stiffnesses(loading, np.zeros(())).ravel()
        own = diags_array(self._springs + SLIGHT * (self._diagonal @ stiffnesses + 1.0))
        stiffness = self._strain.T @ diags_array(stiffnesses) @ self._strain + own
        alpha, moved = lowest_modes(stiffness, geometric, below)
        if not len(alpha):
            return None
        strains = (rows @ moved).reshape(count, 4, -1)
        return self._described(loading, alpha, moved), (strains * (work @ strains)).sum(axis=1)

    def _near(self, loading: Loading, driving: Array, near: float, below: float) -> tuple[Array, Array]:
        """The factors and (freedom, mode) shapes, from the stiffness at the load factor `near`."""
        stiffnesses = self._stiffnesses(loading, np.array(near))
        stiffnesses[CHORD][driving] = 0.0
        slight = SLIGHT
        while not (solver := self._factorised(stiffnesses, slight)):
            slight *= 100
        work = (loading.compression * self.mesh.length * ~loading.alone).ravel()
        moved = self._shapes(solver, np.sqrt(work * driving.ravel()), near)

        # The shapes have unit energy with the ties' forces fixed. Those grow with the load too.
        turned = self._chords @ moved
        stiffness = np.eye(moved.shape[1]) * (1 + 1e-9) + near * (turned.T * work.clip(max=0)) @ turned
        values, vectors = np.linalg.eigh(stiffness)
        scaled = vectors / np.sqrt(values.clip(1e-9))
        inverse, vectors = np.linalg.eigh(scaled.T @ (turned.T * work) @ turned @ scaled)
        kept = inverse > 1 / (100 * max(below, near))
        moved = moved @ scaled @ vectors[:, kept]
        return self._roots(loading, moved, near, 1 / inverse[kept], inverse[kept]), moved

    def _shapes(self, solver: Solver, root: Array, near: float) -> Array:
        """Of unit energy. They span the lowest modes of the compressed chords, whose work is `root` squared."""
        strings = np.flatnonzero(root)

        def pushed(forces: Array) -> tuple[Array, Array]:
            every = np.zeros((len(root), forces.shape[1]))
            every[strings] = forces * root[strings, None]
            moved = solver(self._pushes @ every)
            return moved, (self._chords @ moved)[strings] * root[strings, None]

        size = BLOCK
        while True:
            whole = len(strings) <= max(ALL_AT_ONCE, 2 * size)
            basis = np.eye(len(strings))
            if not whole:
                basis = np.random.default_rng(0).standard_normal((len(strings), size + BLOCK // 2))
                for _ in range(SWEEPS):
                    basis = np.linalg.qr(pushed(basis)[1])[0]
            moved, turned = pushed(basis)
            inverse, vectors = eigh(basis.T @ turned, check_finite=False)
            if whole or inverse[-size] < 1 / (EVERY_MODE_BELOW + near):
                kept = np.flatnonzero(inverse > max(1e-13 * inverse[-1], 1e-7 / near))
                return moved @ (vectors[:, kept] / np.sqrt(inverse[kept]))
            size *= 2

    def _roots(self, loading: Loading, moved: Array, near: float, alpha: Array, work: Array) -> Array:
        """The factor at which each shape has no energy left, by the secant method."""
        squares = (self._strain @ moved).T.reshape(moved.shape[1], 10, len(self.mesh.length)) ** 2
        sprung = self._springs @ moved**2
        last, energy = np.full(len(alpha), near), (alpha - near) * work
        for _ in range(SECANTS):
            now = (self._stiffnesses(loading, alpha) * squares).sum(axis=(1, 2)) + sprung
            step = alpha - last
            fall = np.divide(energy - now, step, out=work.copy(), where=abs(step) > 1e-9 * alpha)
            last, energy = alpha, now
            alpha = (alpha + now / np.maximum(fall, 0.1 * work)).clip(alpha / 10, alpha * 10)
            if (abs(alpha - last) < 1e-4 * alpha).all():
                break
        return alpha

    def _described(self, loading: Loading, alpha: Array, moved: Array) -> Modes:
        mesh = self.mesh
        strains = (self._strain @ moved).T.reshape(len(alpha), 10, len(mesh.length))
        ratio = self._ratio(loading, alpha)[1]
        ks, ka = end_stiffnesses(ratio)
        symmetric, antisymmetric = strains[:, SYMMETRIC], strains[:, ANTISYMMETRIC]
        # A hinged end turns until it has no moment.
        side = np.where(mesh.rigid[..., 0], 1, -1)
        antisymmetric = np.where(self._hinged, symmetric * ks / (ks + ka), antisymmetric)
        symmetric = np.where(self._hinged, side * symmetric * ka / (ks + ka), symmetric)
        chord = strains[:, CHORD]
        slopes = np.maximum(abs(chord + antisymmetric) + abs(symmetric), abs(chord - antisymmetric / 2))
        scale = 1 / np.hypot(slopes[:, 0], slopes[:, 1]).max(axis=1)

        bowed, crossed = (each * loading.EI / mesh.length for each in (ks * symmetric, ka * antisymmetric))
        elastic = self._stiffnesses(loading, np.zeros(())) * strains**2
        bending = (4 * symmetric**2 + 12 * antisymmetric**2) * loading.EI / mesh.length
        energy = np.concatenate([elastic[:, [STRETCH]], bending, elastic[:, [TWIST]]], axis=1)
        total = energy.sum(axis=(1, 2)) + self._springs @ moved**2
        points = np.zeros((mesh.held.size, len(alpha)))
        points[self._free] = moved

        def scaled(values: Array) -> Array:
            return np.moveaxis(values, 0, -1) * scale

        return Modes(
            alpha=alpha,
            moved=points.reshape(-1, 6, len(alpha))[:, :3] * scale,
            chord=scaled(chord),
            bow=scaled(symmetric),
            tension=scaled(strains[:, STRETCH] * loading.EA / mesh.length),
            moments=scaled(np.stack([bowed + crossed, bowed - crossed], axis=-1)),
            peak=scaled(peak_moment(ratio, bowed, crossed)),
            twist=scaled(strains[:, FORKS].transpose(0, 2, 1)),
            energy=np.moveaxis(energy, 0, -1) / total.clip(1e-300),
        )

"""How far the members that brace a beam by their bending give way to its lateral-torsional buckling.

A beam's own Mcr has rigid forks at its braces. Here the braces are elastic, and the twist varies linearly between
them. The two flexibilities add, so by Dunkerley's rule the critical factor f has 1 / f² = 1 / f_own² + 1 / alpha².
That finds a weak cross beam, and two girders that buckle as a pair.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_array

from sizer.analysis.diagrams import Diagrams
from sizer.analysis.linear import State
from sizer.analysis.modes import Buckling, Loading, Modes
from sizer.arrays import Array
from sizer.design.problem import Problem
from sizer.design.structure.runs import Stretches, either
from sizer.design.structure.spatial import UY, Spatial
from sizer.rules.ltb import load_height
from sizer.rules.stock import Stock
from sizer.units import E

RIGID = 10.0  # alpha from which the braces are rigid; their flexibility is counted from there
TAKES_PART = 0.25  # of the work on the run that has most
# The steepest slope of a mode is this over alpha² - 1. A brace then takes at least the moment that it
# would from a flange which starts out in that shape by L / 1000.
AMPLITUDE = 1 / 20


@dataclass(frozen=True)
class BraceEffects:
    """Of one combination; arrays are by element."""

    modes: Modes
    flexibility: Array  # 1 / alpha²
    axial: Array
    moments: Array  # (axis, element, end)
    governing: Array


class BeamBraces:
    def __init__(self, spatial: Spatial, problem: Problem) -> None:
        self.spatial, layout, mesh = spatial, spatial.layout, spatial.mesh
        bracing, row = layout.bracing, layout.row[spatial.part]
        runs, self._details = bracing.runs, spatial.details.take(spatial.member)
        opens = layout.z.opens[spatial.part]
        self._runs, self._spans = Stretches(runs.first[row] & layout.near[spatial.part]), Stretches(opens)
        self._tips = self._spans.ends(layout.tips[row])
        held = np.stack([opens, np.roll(opens, -1)], axis=1) & ~layout.tips[row]
        # Whoever states a member's restraints has answered for them.
        stated = np.array([bool(each.restraints or each.ends or each.Mcr) for each in problem.members])
        stated = stated[spatial.member]
        elastic = held & bracing.around.stiffened[row] & ~bracing.junctions.supported[runs.node[row]]
        elastic &= ~self._spans.most(stated)[:, None] & ~(
            bracing.frame.model.plane & mesh.held[runs.node[row], UY]
        )
        self.braced: Array = self._runs.most(either(elastic))
        self._counts = self.braced & ~self._spans.most(stated)
        self._flipped = runs.flipped[row]
        self._outer = spatial.reoriented(runs.outer[row])
        moves = either(self._runs.ends(elastic | layout.tips[row]))
        self._half_wave = self._runs.total(mesh.length) * (1 + moves)
        if self.braced.any():
            forks = spatial.reoriented(held & ~elastic & self.braced[:, None])
            self._buckling = Buckling(
                replace(mesh, twists=mesh.twists | self.braced, forks=mesh.forks | forks)
            )
            self._twists = self._between_braces()

    def _between_braces(self) -> csr_array:
        """The twist at each (element, end) from that at the ends of its span. A tip turns with its root."""
        spans, length = self._spans, self.spatial.mesh.length
        reached = np.cumsum(length)
        far = reached - (reached - length)[spans.head]
        along = self.spatial.reoriented(np.stack([far - length, far], axis=1)) / spans.total(length)[:, None]
        along = np.where(self._tips[:, :1], 1.0, np.where(self._tips[:, 1:], 0.0, along))
        sense, count = 1 - 2 * self._flipped, len(length)
        ends = np.stack(
            [2 * spans.head + self._flipped[spans.head], 2 * spans.tail + ~self._flipped[spans.tail]], axis=1
        )
        weights = np.stack([1 - along, along], axis=2) * (sense[:, None] * sense[ends // 2])[:, None]
        columns = np.repeat(ends, 2, axis=0).ravel()
        return csr_array((weights.ravel(), columns, 2 * np.arange(2 * count + 1)), (2 * count, 2 * count))

    def effects(self, state: State, drawn: Diagrams, stock: Stock) -> list[BraceEffects | None]:
        """For each combination. `stock` has a row for each member."""
        spatial, rigidity = self.spatial, state.solution.rigidity
        if not self.braced.any():
            return [None] * len(state.basic)
        s = stock.sections.view(spatial.member)
        GJ = rigidity.GJ[spatial.member] + np.pi**2 * E * s.Iw / self._half_wave**2
        none = np.zeros((2, len(GJ)))
        EA, EI = rigidity.EA[spatial.member], spatial.flexural(rigidity)
        loading = Loading(EA, GJ, EI, none, none, none > 0, none)

        height, found = load_height(s, self._details)[:, None], []
        for moments, loads in zip(*self._integrals(state, drawn), strict=True):
            work = self._work(moments, loads * height, s.zj) * self._counts[:, None, None]
            solved = self._buckling.bent(loading, work, self._twists, RIGID)
            found.append(self._effects(*solved) if solved else None)
        return found

    def _integrals(self, state: State, drawn: Diagrams) -> tuple[Array, Array]:
        """(combination, element, 3): of My, and of the downward load, times 1, ξ and ξ² over ξ = x / L."""
        mesh, count = self.spatial.mesh, len(self.spatial.member)
        case, element, xi = self.spatial.located(drawn)
        M, inside = drawn.My, np.ones(len(xi) - 1, bool)
        inside[np.cumsum(drawn.count)[:-1] - 1] = False  # the step from one part to the next
        middle, unsigned = (xi[1:] + xi[:-1]) / 2, np.isnan(self._details.load_level)

        def summed(terms: list[Array]) -> Array:
            place, size = (case * count + element)[1:], len(drawn.count) * count
            return np.stack([np.bincount(place, inside * each, size) for each in terms], 1).reshape(
                -1, count, 3
            )

        simpson = [
            M[:-1] * xi[:-1] ** k + 2 * (M[1:] + M[:-1]) * middle**k + M[1:] * xi[1:] ** k for k in range(3)
        ]
        down = -np.diff(drawn.Vz)
        down = np.where(unsigned[element[1:]], abs(down), down)
        loads = summed([down * middle**k for k in range(3)])
        nodal = np.einsum("cl,lng->cng", state.factors, state.frame.loads.nodal[..., :3])
        down = -np.einsum(
            "ceng,eg->cen", nodal[:, state.frame.model.ends[self.spatial.member]], mesh.axes[:, 2]
        ) * np.where(self._outer, 1, 0.5)
        loads += np.where(unsigned[:, None], abs(down), down) @ [[1, 0, 0], [1, 1, 1]]
        return summed([np.diff(xi) / 6 * each for each in simpson]), loads

    def _work(self, moments: Array, above: Array, zj: Array) -> Array:
        """(element, 4, 4): twice Vlasov's work, by the twist at each end and the two rows of bending about z."""
        mesh = self.spatial.mesh
        first, last = mesh.rigid[1].T
        # L v'' = a + b ξ, for a unit of each row.
        curvature = np.zeros((len(first), 2, 2))
        curvature[first & last] = [[-2, 0], [-6, 12]]
        curvature[first & ~last, 0], curvature[last & ~first, 0] = [-3, 3], [0, 3]
        weighted = np.stack([moments[:, :2] - moments[:, 1:], moments[:, 1:]], axis=1)
        coupling = weighted @ curvature.transpose(0, 2, 1) * np.linalg.det(mesh.axes)[:, None, None]
        work = np.zeros((len(first), 4, 4))
        work[:, :2, 2:], work[:, 2:, :2] = coupling, coupling.transpose(0, 2, 1)
        wagner = 2 * zj * moments[:, 0] / mesh.length
        squares = [
            [[1, 0], [0, 0]],
            [[-2, 1], [1, 0]],
            [[1, -1], [-1, 1]],
        ]  # the twist squared, by powers of ξ
        work[:, :2, :2] = np.tensordot(above - np.outer(wagner, [0, 0, 1]), squares, 1)
        return work

    def _effects(self, modes: Modes, work: Array) -> BraceEffects:
        """`work` is by (element, mode). A beam's own check holds the moments of the modes that it takes part in."""
        of_run = self._runs.total(work.T).T
        part = (of_run / (TAKES_PART * of_run.max(axis=0))).clip(0, 1)
        flexibility = part * (1 / modes.alpha**2 - 1 / RIGID**2)
        amplitude = (1 - part) * AMPLITUDE * (1 / (modes.alpha**2 - 1).clip(0.1) - 1 / (RIGID**2 - 1))
        bent = modes.peak * amplitude
        largest = bent.argmax(axis=2)[..., None, None]
        return BraceEffects(
            modes=modes,
            flexibility=flexibility.max(axis=1),
            axial=(abs(modes.tension) * amplitude).max(axis=1),
            moments=np.take_along_axis(modes.moments * amplitude[:, None], largest, axis=3)[..., 0],
            governing=np.where(flexibility.any(axis=1), flexibility.argmax(1), bent.max(axis=0).argmax(1)),
        )

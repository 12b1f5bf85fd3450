"""What the buckling modes of a structure ask of its members, EN 1993-1-1 5.2.2, 5.3.2(11) and 5.3.3.

Each mode is an imperfection, as steep as a bow of L / 500. Its struts take their buckling lengths from it, and
their checks then hold the moments of their own bow. The other forces of the mode are added to first order.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from sizer.analysis.linear import State
from sizer.analysis.modes import Loading, Modes
from sizer.analysis.ties import counted_on
from sizer.arrays import Array
from sizer.design.problem import Problem
from sizer.design.structure.amplitudes import Amplitudes
from sizer.design.structure.lengths import Participation, participation_of
from sizer.design.structure.runs import Stretches, either
from sizer.design.structure.spatial import Spatial
from sizer.design.structure.sway import BASIC_LEAN, FIRST_ORDER, Leaning
from sizer.rules import curves
from sizer.rules.lines import End
from sizer.rules.stock import Stock

STOCKY = 25.0  # alpha_cr from which buckling is ignored, EN 1993-1-1 6.3.1.2(4)
FADES = 15.0  # and from which a mode's forces fade towards it
# L / 500 is the bow of 5.3.3(1) and 6.4.1(1), and about that of (5.10) on curve a. Like that one, it grows with
# the imperfection factor.
BOW = 1 / 500
SAME_MODE = (0.7, 0.9)  # of alpha_cr in sway: no lower than the second, and not that mode below the first
SOFTENS, FAR_ABOVE = 0.8, 4.0  # a mode that keeps less of alpha_cr, and has a lower limit, may snap through
PATHS, HALVINGS = 4, 6
NO_MODE = -1


@dataclass(frozen=True)
class Effects:
    """Of the modes of one combination."""

    modes: Modes
    limit: float  # the load factor at which the structure buckles or snaps through
    weakest: int  # the mode that gives it
    lengths: Array  # (axis, element); 0 where no mode asks for more than the least
    axial: Array  # (element,): in either sense
    of_bows: Array  # and that which the members' own bows add to the lean's, 5.3.2(6)
    moments: Array  # (axis, element, end): in either sense
    torsion: Array  # (element,): the share of its beam's stiffness in torsion that loads on posts take
    governing: Array  # (element,): the mode that asks most of it
    movement: Array  # (point, 3)


class ModeImperfections:
    def __init__(self, spatial: Spatial, problem: Problem, leaning: Leaning) -> None:
        self.spatial, self.problem, self.leaning = spatial, problem, leaning
        layout = spatial.layout
        self._asked = np.array([layout.y.asked, layout.z.asked])[:, spatial.part]
        self._least = spatial.struts.least[:, spatial.part]
        self._beams = Stretches(layout.opens_beam[spatial.part])
        self._overhangs = either(layout.beam_ends[spatial.part] == End.FREE)

    def effects(self, state: State, choice: Array, compression: Array, sway: Array) -> list[Effects | None]:
        """For each combination. `compression` is the (combination, part) largest, and `sway` alpha_cr in sway."""
        spatial, frame, rigidity = self.spatial, state.frame, state.solution.rigidity
        stock = self.problem.stock.view(choice[self.problem.group_of])
        own = self.problem.stock.view(choice[self.problem.group_of][spatial.member])
        squash = np.nan_to_num(own.sections.A * own.fy, nan=1e12)
        of_struts = np.stack([Stretches(opens).most(compression) for opens in spatial.struts.opens], axis=1)
        of_struts = np.maximum.reduceat(of_struts, spatial.part, axis=2)
        apart = np.diff(state.displacements[:, frame.model.ends[spatial.member], :3], axis=2)[:, :, 0]
        turned = np.einsum("aeg,ceg->cae", spatial.directions, apart) / frame.length[spatial.member]
        taut, excused = counted_on(state), self.leaning.excused(state).T
        EIw = stock.E * stock.sections.Iw
        found: list[Effects | None] = []
        for row, N in enumerate(of_struts):
            loading = spatial.loading(rigidity, EIw, state.axial[row], taut[row])
            # A lightly loaded frame has buckling lengths too, which its slenderness limit may need.
            stress = 1.0 if frame.model.truss else float((N / squash).max().clip(1e-3, 1))
            modes = spatial.buckling.modes(loading, STOCKY / stress)
            found.append(
                self._effects(loading, modes, own, squash, N, turned[row], sway[row], excused[row])
                if modes
                else None
            )
        return found

    def _effects(
        self,
        loading: Loading,
        modes: Modes,
        stock: Stock,
        squash: Array,
        N: Array,
        turned: Array,
        sway: float,
        excused: Array,
    ) -> Effects:
        shares = participation_of(self.spatial, loading, modes, N, squash)
        curve = np.array([stock.alpha_y, stock.alpha_z])
        of_mode, slope = self._slopes(loading, modes, shares, curve)
        drift = np.einsum("aem,aeg->gm", self._columns(loading) * modes.chord, self.spatial.directions)
        bows = slope - of_mode
        slope = slope + self.leaning.beyond_sway(drift, shares.work.sum(axis=(0, 1)))
        amplitudes = self._amplitudes(loading, modes, shares, slope, turned)
        lengths = shares.lengths / np.sqrt(amplitudes.left) * ~self._asked[..., None]
        longest = np.maximum(lengths.max(axis=2), self._least)
        Ncr = np.pi**2 * loading.EI.clip(1e-9) / longest**2

        # Where a strut fails, the forces are those at its limit, in proportion to the load.
        gamma = self.problem.code.gamma_M1
        slenderness = lengths / np.pi * np.sqrt(squash / loading.EI.clip(1e-9))[..., None]
        used = (
            (N / squash)[..., None] / curves.reduction_factor(slenderness, curve[..., None]) * (lengths > 0)
        )
        factor = np.minimum(gamma / (gamma * used.max(axis=(0, 1))).clip(1), 0.995 * amplitudes.limit)
        added = amplitudes.added(factor)
        counted = (2 * shares.nodal).clip(max=1) * ((STOCKY - modes.alpha) / (STOCKY - FADES)).clip(0, 1)
        # The cases with a lean stand for a mode only if their own analysis finds it too.
        found = np.interp(modes.alpha / min(sway, FIRST_ORDER), SAME_MODE, (0, 1))
        could, does = (
            self.leaning.covers(each, shares.work.sum(axis=(0, 1)))
            for each in (drift, drift * ~excused[:, None])
        )
        covered = counted * found * (could - (could - does) * BASIC_LEAN / slope)
        counted -= covered

        # A strut's own check holds the moment of a bow as steep as the mode.
        moment = modes.peak * slope / of_mode * factor / (modes.alpha - factor).clip(1e-9 * factor)
        force = N[..., None] * factor
        held = np.sqrt(Ncr * loading.EI)[..., None] * force / (Ncr[..., None] - force).clip(1e-9)
        left = (1 - held / moment.clip(1e-30)).clip(0) * added * counted * ~self._asked[..., None]
        largest = (left * modes.peak).argmax(axis=2)[..., None]
        ends = modes.moments * (left * modes.peak / abs(modes.moments).max(axis=2).clip(1e-30))[:, :, None]
        tension = abs(modes.tension) * added
        tension[self.spatial.layout.bracing.model.tension_only[self.spatial.member]] *= 2  # its twin is slack
        axial = tension * counted

        limit = self._limit(loading, modes, amplitudes, turned)
        plastic = np.array([stock.sections.Wpl_y, stock.sections.Wpl_z]) * squash / stock.sections.A
        asks = (used + left * modes.peak / plastic[..., None]).max(axis=0) + axial / squash[:, None]
        return Effects(
            modes=modes,
            limit=limit,
            weakest=int(amplitudes.limit.argmin()),
            lengths=np.where(longest > self._least * (1 + 1e-3), longest, 0.0),
            axial=axial.max(axis=1),
            of_bows=(tension * covered * bows / (slope + amplitudes.first_order)).max(axis=1),
            moments=np.take_along_axis(ends, largest[..., None], axis=3)[..., 0],
            torsion=self._torsion(loading, modes, shares),
            governing=np.where(asks.any(axis=1), asks.argmax(axis=1), NO_MODE),
            movement=(abs(modes.moved) * added).max(axis=2),
        )

    def _limit(self, loading: Loading, modes: Modes, amplitudes: Amplitudes, turned: Array) -> float:
        """Modes that soften also soften each other. So the whole path is followed from the weakest as imperfections."""
        limit, needed = float(amplitudes.limit.min()), self.problem.code.gamma_M1
        prone = np.flatnonzero((amplitudes.left < SOFTENS) & (amplitudes.limit < FAR_ABOVE * needed))
        prone = prone[np.argsort(amplitudes.limit[prone], kind="stable")[:PATHS]]
        for shape in np.moveaxis((modes.chord * amplitudes.imperfection)[..., prone], 2, 0):
            for built in (shape, -shape):
                stands = partial(self.spatial.buckling.stands, loading, built=built, turned=turned)
                low, high = 0.0, min(limit, needed)
                if not stands(high):
                    for _ in range(HALVINGS):
                        middle = (low + high) / 2
                        low, high = (middle, high) if stands(middle) else (low, middle)
                    limit = (low + high) / 2
        return limit

    def _columns(self, loading: Loading) -> Array:
        """(axis, element, 1): N L of the columns, with the sign of their rise."""
        spatial = self.spatial
        return (loading.compression * spatial.mesh.length * self.leaning.rising[spatial.member])[..., None]

    def _net_work(self, loading: Loading, modes: Modes, shares: Participation) -> Array:
        """Of compression less that of tension, on the rotations of the chords in each mode."""
        net = np.einsum("ae,aem->m", loading.compression * self.spatial.mesh.length, modes.chord**2)
        return np.maximum(net, 0.1 * shares.work.sum(axis=(0, 1))).clip(1e-300)

    def _amplitudes(
        self, loading: Loading, modes: Modes, shares: Participation, slope: Array, turned: Array
    ) -> Amplitudes:
        length = self.spatial.mesh.length
        pushing = (loading.compression * length)[..., None] * modes.chord
        net = self._net_work(loading, modes, shares)
        moved = abs(np.einsum("aem,ae->m", pushing, turned)) / net
        # What the mode's own axial forces do on its rotations, and on those of first order.
        pulling = modes.tension * length[:, None] * modes.chord / (modes.alpha * net)
        own, crossed = (
            abs((pulling * modes.chord).sum(axis=(0, 1))),
            abs(np.einsum("aem,ae->m", pulling, turned)),
        )
        return Amplitudes(
            modes.alpha, slope, moved, np.maximum(own, (own * slope + crossed) / (slope + moved))
        )

    def _slopes(
        self, loading: Loading, modes: Modes, shares: Participation, curve: Array
    ) -> tuple[Array, Array]:
        """The steepest slope of each mode as an imperfection; and that with what the members' own bows add.

        A strut has a whole bow of its own too, and part of it is in that mode. That counts unless the strut is only
        a piece of a longer one, whose length it takes.
        """
        slope = np.pi * BOW * (curve / curves.a).clip(1)
        work = shares.work.sum(axis=(0, 1)).clip(1e-300)
        of_mode = (np.einsum("ae,aem->m", slope, shares.work) / work).clip(np.pi * BOW)
        bowing = (
            (loading.compression.clip(0) * loading.bowing * self.spatial.mesh.length)[..., None]
            * abs(modes.bow)
            / 2
        )
        longer = 1 - (self._least[..., None] / np.maximum(shares.lengths, self._least[..., None])) ** 4
        missing = (slope[..., None] - of_mode * abs(modes.bow)).clip(0) * (1 - shares.share * longer)
        added = (bowing * missing).sum(axis=(0, 1)) / (work + (bowing * abs(modes.bow)).sum(axis=(0, 1)))
        return of_mode, of_mode + added

    def _torsion(self, loading: Loading, modes: Modes, shares: Participation) -> Array:
        """The share of its stiffness in torsion that the loads on other members take from each beam.

        A mode that has the share s of its strain energy in the beam's twist, between held ends or at a free one,
        adds s / (alpha_cr - 1) to the flexibility of that twist.
        """
        beams, stiffness = self._beams, (loading.GJ / self.spatial.mesh.length).clip(1e-30)
        steps = np.diff(modes.twist, axis=1)[:, 0].T
        uniform = beams.total(steps) ** 2 / beams.total(1 / stiffness) * ~self._overhangs
        energy = (beams.total(stiffness * steps**2) - uniform).clip(0)
        work, alpha = shares.work.sum(axis=0).T, modes.alpha[:, None]
        others = 1 - beams.total(work) / work.sum(axis=1, keepdims=True).clip(1e-300)
        share = (energy / (alpha * self._net_work(loading, modes, shares)[:, None])).clip(max=1) * others
        added = (share / (alpha - 1).clip(1e-3)).sum(axis=0)
        return added / (1 + added)

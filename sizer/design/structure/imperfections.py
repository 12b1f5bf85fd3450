"""What the buckling modes of a structure ask of its members, EN 1993-1-1 5.2.2, 5.3.2(11) and 5.3.3.

Each mode is an imperfection, as steep as a bow of L / 500. Its struts take their buckling lengths from it, and
their checks then hold the moments of their own bow. The other forces of the mode are added to first order.
"""

from dataclasses import dataclass

import numpy as np

from sizer.analysis.linear import State
from sizer.analysis.modes import Loading, Modes
from sizer.analysis.ties import counted_on
from sizer.arrays import Array
from sizer.design.problem import Problem
from sizer.design.structure.amplitudes import Amplitudes
from sizer.design.structure.lengths import Participation, participation_of
from sizer.design.structure.runs import Stretches
from sizer.design.structure.spatial import UY, Spatial
from sizer.design.structure.sway import Leaning
from sizer.rules import curves
from sizer.rules.stock import Stock

STOCKY = 25.0  # alpha_cr from which buckling is ignored, EN 1993-1-1 6.3.1.2(4)
FADES = 15.0  # and from which a mode's forces fade towards it
# L / 500 is the bow of 5.3.3(1) and 6.4.1(1). Beyond curve a it grows as the elastic bows of table 5.1 do.
CURVES = (curves.a, curves.b, curves.c, curves.d)
BOWS = np.array([1 / 300, 1 / 250, 1 / 200, 1 / 150]) * 300 / 500
TWISTS = 0.5  # of the steepest slope: a beam that twists this much in a mode loses all of that stiffness
NO_MODE = -1


@dataclass(frozen=True)
class Effects:
    """Of the modes of one combination."""

    modes: Modes
    limit: float  # the load factor at which the structure buckles or snaps through
    weakest: int  # the mode that gives it
    lengths: Array  # (axis, element); 0 where no mode asks for more than the least
    axial: Array  # (element,): in either sense
    moments: Array  # (axis, element, end): in either sense
    torsion: Array  # (element,): the G It at which loads above its beam would turn that over
    governing: Array  # (element,): the mode that asks most of it
    movement: Array  # (point,): across a plane model


class ModeImperfections:
    def __init__(self, spatial: Spatial, problem: Problem, leaning: Leaning) -> None:
        self.spatial, self.problem, self.leaning = spatial, problem, leaning
        layout = spatial.layout
        self._asked = np.array([layout.y.asked, layout.z.asked])[:, spatial.part]
        self._least = spatial.struts.least[:, spatial.part]
        self._beams = Stretches(layout.opens_beam[spatial.part])

    def effects(self, state: State, choice: Array, compression: Array) -> list[Effects | None]:
        """For each combination. `compression` is the (combination, part) largest."""
        spatial, frame, rigidity = self.spatial, state.frame, state.solution.rigidity
        stock = self.problem.stock.view(choice[self.problem.group_of])
        own = self.problem.stock.view(choice[self.problem.group_of][spatial.member])
        squash = np.nan_to_num(own.sections.A * own.fy, nan=1e12)
        of_struts = np.stack([Stretches(opens).most(compression) for opens in spatial.struts.opens], axis=1)
        of_struts = np.maximum.reduceat(of_struts, spatial.part, axis=2)
        apart = np.diff(state.displacements[:, frame.model.ends[spatial.member], :3], axis=2)[:, :, 0]
        turned = np.einsum("aeg,ceg->cae", spatial.directions, apart) / frame.length[spatial.member]
        taut = counted_on(state)
        found: list[Effects | None] = []
        for row, N in enumerate(of_struts):
            loading = spatial.loading(rigidity, stock.E * stock.sections.Iw, state.axial[row], taut[row])
            # A lightly loaded frame has buckling lengths too, which its slenderness limit may need.
            stress = 1.0 if frame.model.truss else float((N / squash).max().clip(1e-3, 1))
            modes = spatial.buckling.modes(loading, STOCKY / stress)
            found.append(self._effects(loading, modes, own, squash, N, turned[row]) if modes else None)
        return found

    def _effects(
        self, loading: Loading, modes: Modes, stock: Stock, squash: Array, N: Array, turned: Array
    ) -> Effects:
        shares = participation_of(self.spatial, loading, modes, N, squash)
        curve = np.array([stock.alpha_y, stock.alpha_z])
        amplitudes = self._amplitudes(loading, modes, shares, curve, turned)
        lengths = shares.lengths * ~self._asked[..., None]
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
        drift = np.einsum("aem,aeg->gm", self._columns(loading) * modes.chord, self.spatial.directions)
        counted *= 1 - self.leaning.covers(drift, shares.work.sum(axis=(0, 1)))

        # A strut's own check holds the moment of a bow as steep as the mode.
        moment = modes.peak * factor / (modes.alpha - factor).clip(1e-9 * factor)
        force = N[..., None] * factor
        held = np.sqrt(Ncr * loading.EI)[..., None] * force / (Ncr[..., None] - force).clip(1e-9)
        left = (1 - held / moment.clip(1e-30)).clip(0) * added * counted * ~self._asked[..., None]
        largest = (left * modes.peak).argmax(axis=2)[..., None]
        ends = modes.moments * (left * modes.peak / abs(modes.moments).max(axis=2).clip(1e-30))[:, :, None]
        axial = abs(modes.tension) * added * counted
        axial *= (
            1 + self.spatial.layout.bracing.model.tension_only[self.spatial.member, None]
        )  # its twin is slack

        plastic = np.array([stock.sections.Wpl_y, stock.sections.Wpl_z]) * squash / stock.sections.A
        asks = (used + left * modes.peak / plastic[..., None]).max(axis=0) + axial / squash[:, None]
        return Effects(
            modes=modes,
            limit=float(amplitudes.limit.min()),
            weakest=int(amplitudes.limit.argmin()),
            lengths=np.where(longest > self._least * (1 + 1e-3), longest, 0.0),
            axial=axial.max(axis=1),
            moments=np.take_along_axis(ends, largest[..., None], axis=3)[..., 0],
            torsion=self._torsion(loading, modes, shares),
            governing=np.where(asks.any(axis=1), asks.argmax(axis=1), NO_MODE),
            movement=(abs(modes.moved[:, UY]) * added).max(axis=1),
        )

    def _columns(self, loading: Loading) -> Array:
        """(axis, element, 1): N L of the columns, with the sign of their rise."""
        spatial = self.spatial
        return (loading.compression * spatial.mesh.length * self.leaning.rising[spatial.member])[..., None]

    def _amplitudes(
        self, loading: Loading, modes: Modes, shares: Participation, curve: Array, turned: Array
    ) -> Amplitudes:
        length = self.spatial.mesh.length
        work = shares.work.sum(axis=(0, 1)).clip(1e-300)
        bow = np.einsum("ae,aem->m", np.interp(curve, CURVES, BOWS), shares.work) / work
        pushing = (loading.compression * length)[..., None] * modes.chord
        net = np.maximum((pushing * modes.chord).sum(axis=(0, 1)), 0.1 * work)
        moved = np.einsum("aem,ae->m", pushing, turned) / net
        softening = np.einsum("em,e,aem->m", modes.tension, length, modes.chord**2) / (modes.alpha * net)
        return Amplitudes(modes.alpha, np.pi * bow.clip(BOWS[0]), abs(moved), abs(softening))

    def _torsion(self, loading: Loading, modes: Modes, shares: Participation) -> Array:
        """The work of other members than the beam's own takes that share of its stiffness in torsion."""
        beams = self._beams
        twist = beams.most(modes.twist.max(axis=1).T) + beams.most(-modes.twist.min(axis=1).T)
        work = shares.work.sum(axis=0).T
        others = 1 - beams.total(work) / work.sum(axis=1, keepdims=True).clip(1e-300)
        lost = (twist / TWISTS).clip(max=1) ** 2 * others / modes.alpha[:, None]
        return lost.max(axis=0) * loading.GJ

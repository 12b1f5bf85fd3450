"""The forces that come of slender struts shortening as they bow.

A strut with a bow e shortens by π² e² / (4 L) (1 / (1 - N / Ncr)² - 1) beyond its elastic strain. Where it holds
compressed members in line, they turn and push it further. So a brace near its Euler load has a limit point below
its buckling resistance.
"""

import numpy as np

from sizer.analysis.linear import State
from sizer.arrays import Array
from sizer.design.structure.restraints import Holding
from sizer.design.structure.spatial import Spatial
from sizer.rules import curves
from sizer.rules.stock import Stock

BOW = 1 / 130  # of the length, times the imperfection factor
YIELDING = 2.0  # times its elastic sag, as a beam nears its plastic moment
SLIGHT = 0.003  # of its resistance: a strut whose shortening brings it less than this is left out
STEPS = np.linspace(0, 1, 33)[1:, None]
MOST_AMPLIFIED = 20.0


class Shortening:
    """Of one design. Each member bows about the axis of its lower Euler load."""

    def __init__(self, spatial: Spatial, state: State, stock: Stock, moment: Array) -> None:
        """`moment` is the (combination, member) largest My."""
        layout, frame, rigidity = spatial.layout, state.frame, state.solution.rigidity
        members = np.arange(len(frame.length))
        # A length that the keys give is taken for that of a braced member, which does not bow.
        spans = np.zeros((2, len(members)))
        np.maximum.at(
            spans.T, layout.member, (spatial.struts.least * ~np.array([layout.y.asked, layout.z.asked])).T
        )
        spans = spans.clip(1.0)
        EI = np.array([rigidity.EIy, rigidity.EIz]).clip(1e-9)
        euler = np.pi**2 * EI / spans**2
        weaker = (euler * [[1 - 1e-9], [1]]).argmin(axis=0), members
        curve = np.array([stock.alpha_y, stock.alpha_z])[weaker]
        self.squash = squash = stock.sections.A * np.nan_to_num(stock.fy, nan=1e6)
        self.Ncr, self.length = euler[weaker], frame.length * ~frame.model.tension_only
        self.resistance = squash * curves.reduction_factor(np.sqrt(squash / self.Ncr), curve)
        self._bow = BOW * curve.clip(curves.a)
        self._sag = (5 / 384 * rigidity.weight * abs(frame.axes[:, [2, 1], 2].T) * spans**3 / EI)[weaker]
        loaded = YIELDING * moment * frame.length / (10 * EI[0])
        self._loaded = (np.pi * loaded / 2) ** 2 * self.length  # the shortening under its own loads
        self._weighed = state.factors @ frame.loads.self_weight

    def _shortening(self, row: int, struts: Array | slice, N: Array) -> Array:
        bow = self._bow[struts] + self._sag[struts] * self._weighed[row]
        return (np.pi * bow / 2) ** 2 * self.length[struts] * (1 / (1 - N / self.Ncr[struts]) ** 2 - 1)

    def forces(self, holding: Holding, row: int, compression: Array, amplified: Array) -> Array:
        """By member, for a combination in which each has this `compression`, and its sway is so `amplified`.

        A strut's is in proportion to its load, and brings it to its resistance at its limit point.
        """
        N = compression.clip(0, self.resistance)
        first, loaded = self._shortening(row, slice(None), N).clip(1e-12), self._loaded[row] * (N > 0)
        struts = np.flatnonzero(holding.own[row] * amplified * (first + loaded) > SLIGHT * self.resistance)
        if not len(struts):
            return np.zeros(len(N))
        coupled = abs(holding.coupled(row, struts)) * amplified[struts]
        path = STEPS * self.resistance[struts]
        carried = path - coupled[struts] @ first[struts] / first[struts] * self._shortening(row, struts, path)
        factor = self.resistance[struts] / carried.max(axis=0).clip(self.resistance[struts] / MOST_AMPLIFIED)
        at_limit = np.take_along_axis(path, carried.argmax(axis=0)[None], axis=0)[0]
        reached = at_limit * (factor * N[struts] / self.resistance[struts]).clip(max=1)
        forces = coupled @ self._shortening(row, struts, reached)
        forces[struts] = (factor - 1) * compression[struts]
        return forces + coupled @ loaded[struts]

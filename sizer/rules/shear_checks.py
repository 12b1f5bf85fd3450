"""A cross-section under shear and torsion, and what they leave for bending and axial force."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from sizer.arrays import Array
from sizer.rules.outcome import Outcome, Values, only
from sizer.rules.pairs import Pairs
from sizer.rules.shear import Webs
from sizer.rules.shells import shear_buckling
from sizer.rules.warping import Twist, closed_torque
from sizer.sections.table import Shape

PLASTIC_TORQUE = 1.5  # of a thin open wall, over the torque at which its faces yield
ALL_USED = 0.999  # rho and the like stop here, so that a failing section's figures stay finite


class Shear:
    def __init__(self, pairs: Pairs) -> None:
        self.pairs = pairs
        d, stock = pairs.demands, pairs.stock
        self.T = pairs.twist.St_Venant if pairs.twist else closed_torque(pairs.sections, d)
        self.twisted = self.T > 0
        self.torsion: Array | float = 0.0  # the shear stresses of the two kinds of torsion, over the strength
        self.warping: Array | float = 0.0
        if self.twisted.any():
            s, strength = pairs.sections, stock.fy / np.sqrt(3) / pairs.code.gamma_M0
            self.TRd, self.TwRd = s.Wt * strength, s.Wtw * strength
            self.torsion = self.T / self.TRd
            if pairs.twist:
                self.warping = np.where(s.Wtw > 0, pairs.twist.torques.warping / self.TwRd, 0.0)
        self.Vy, self.Vz = self._resultant(d.Vy, d.Vz)

    def _resultant(self, Vy: Array, Vz: Array) -> tuple[Array, Array]:
        """A round tube has one shear area for both."""
        if self.pairs.shape != Shape.CHS:
            return Vy, Vz
        V = np.hypot(Vy, Vz)
        return V * (Vy != 0), V * (Vz != 0)

    def _left_by_torsion(self) -> Array | float:
        """Vpl,T,Rd over Vpl,Rd, EN 1993-1-1 (6.26) to (6.28)."""
        if not self.twisted.any():
            return 1.0
        used = np.minimum(self.torsion, ALL_USED)
        if self.pairs.closed:
            return 1 - used
        return np.maximum(np.sqrt(1 - used / 1.25) - self._warping_in_web, 1 - ALL_USED)

    @property
    def _warping_in_web(self) -> Array | float:
        return 0.0 if self.pairs.shape == Shape.I else self.warping

    @property
    def _reserve(self) -> Array | float:
        return 1.0 if self.pairs.closed else np.where(self.pairs.plastic, PLASTIC_TORQUE, 1.0)

    def _used(self, V: Array, webs: Webs) -> Array:
        used = V / np.minimum(webs.Vpl, webs.Vb)
        return used + self.torsion if self.pairs.closed else used / self._left_by_torsion()

    def is_high(self) -> Array:
        """Shear above half the resistance, EN 1993-1-1 6.2.8(2); or torsion, which stresses every wall."""
        stock = self.pairs.stock
        high = np.maximum(self._used(self.Vy, stock.webs_y), self._used(self.Vz, stock.webs_z)) > 0.5
        return high | self.twisted

    def _rho(self, V: Array, webs: Webs) -> Array:
        return np.clip(2 * self._used(V, webs) - 1, 0, 1) ** 2

    def _rhos(self, Vy: Array, Vz: Array) -> tuple[Array, Array]:
        Vy, Vz = self._resultant(np.abs(Vy), np.abs(Vz))
        return self._rho(Vy, self.pairs.stock.webs_y), self._rho(Vz, self.pairs.stock.webs_z)

    def areas_left(self, Vy: Array, Vz: Array) -> tuple[Array, Array]:
        """The fraction of A that each shear alone leaves."""
        (rho_y, rho_z), stock = self._rhos(Vy, Vz), self.pairs.stock
        return 1 - rho_y * stock.webs_y.share_A, 1 - rho_z * stock.webs_z.share_A

    def left(self, Vy: Array, Vz: Array) -> tuple[Array, Array, Array]:
        """The fractions of A, Wy and Wz left at stations: 6.2.8(3) and (4), 6.2.10, and EN 1993-1-5 (7.1)."""
        y, z = self.pairs.stock.webs_y, self.pairs.stock.webs_z
        rho_y, rho_z = self._rhos(Vy, Vz)
        by_yield = np.sqrt(1 - np.minimum(self.torsion / self._reserve, ALL_USED) ** 2)  # (6.1)

        def fraction(share_y: Array, share_z: Array) -> Array:
            lost = np.minimum(rho_y * share_y + rho_z * share_z, np.maximum(rho_y, rho_z))
            return np.minimum(1 - np.minimum(lost, ALL_USED), by_yield)

        return (
            fraction(y.share_A, z.share_A),
            fraction(y.share_Wy, z.share_Wy),
            fraction(y.share_Wz, z.share_Wz),
        )

    def _torsion_working(self) -> Values:
        if not self.twisted.any():
            return {}
        pairs = self.pairs
        values = {"TEd" if pairs.closed else "TtEd": self.T, "Wt": pairs.sections.Wt, "TRd": self.TRd}
        values |= {"torsion_ratio": self.torsion, "warping_ratio": self._warping_in_web}
        values |= {"torsion_factor": self._left_by_torsion(), "reserve": self._reserve}
        return only(self.twisted, **values, closed=pairs.closed) | {"gamma_M0": pairs.code.gamma_M0}

    def left_working(self, Vy: Array, Vz: Array) -> Values:
        """What `left` was found from, for each direction in which the shear is high."""
        stock, values = self.pairs.stock, self._torsion_working()
        for axis, V, webs in zip(
            "yz", self._resultant(np.abs(Vy), np.abs(Vz)), (stock.webs_y, stock.webs_z), strict=True
        ):
            rho = self._rho(V, webs)
            found = {f"V{axis}Ed": V, f"V{axis}Rd": np.minimum(webs.Vpl, webs.Vb), f"rho_{axis}": rho}
            shares = {f"share_{axis}_{of}": getattr(webs, f"share_{of}") for of in ("A", "Wy", "Wz")}
            values |= only(rho > 0, **found, **shares)
        return values

    def _buckling_working(self, webs: Webs) -> Values:
        pairs = self.pairs
        s, values = pairs.sections, self._torsion_working()
        if pairs.shape == Shape.CHS:
            return values | {"D": s.h, "t": s.tw} | shear_buckling(s.h, s.tw, pairs.stock.fy)
        if pairs.code.cte_formulas:
            return values | {"web_ratio": webs.ratio, "tau_b": webs.chi * pairs.stock.fy / np.sqrt(3)}
        return values | {"web_ratio": webs.ratio, "eta": pairs.code.eta}

    def outcomes(self) -> Iterator[Outcome]:
        pairs = self.pairs
        stock, s, code = pairs.stock, pairs.sections, pairs.code
        left = self._left_by_torsion()
        for check, V, webs, Av in (
            ("shear_y", self.Vy, stock.webs_y, s.Avy),
            ("shear_z", self.Vz, stock.webs_z, s.Avz),
        ):
            if not V.any():
                continue
            # Where torsion alone has used the section up, the sum says by how much.
            utilisation = V / (webs.Vpl * left)
            if self.twisted.any():
                utilisation = np.where(
                    utilisation > 1, np.minimum(utilisation, 1 + V / webs.Vpl), utilisation
                )
            values: Values = {
                "VEd": V,
                "Av": Av,
                "fy": stock.fy,
                "gamma_M0": code.gamma_M0,
                "torsion_factor": left,
            }
            values["resistance"] = webs.Vpl * left
            yield Outcome(check, "shear", V > 0, utilisation, values, more=self._torsion_working)
            if webs.buckles.any():
                values = {
                    "VEd": V,
                    "Aw": webs.area,
                    "fy": stock.fy,
                    "gamma_M1": code.gamma_M1,
                    "chi": webs.chi,
                }
                values |= {"torsion_ratio": self.torsion, "resistance": webs.Vb}
                formula = "shear-buckling-shell" if pairs.shape == Shape.CHS else "shear-buckling"
                if pairs.shape != Shape.CHS:
                    values["slenderness"] = webs.slenderness
                applies, more = (V > 0) & webs.buckles, partial(self._buckling_working, webs)
                yield Outcome(
                    "shear_buckling", formula, applies, V / webs.Vb + self.torsion, values, more=more
                )
        if self.twisted.any():
            yield self._open_torsion(pairs.twist) if pairs.twist else self._closed_torsion()

    def _torsion_values(self) -> Values:
        pairs = self.pairs
        return {"Wt": pairs.sections.Wt, "fy": pairs.stock.fy, "gamma_M0": pairs.code.gamma_M0}

    def _closed_torsion(self) -> Outcome:
        """St Venant torsion, EN 1993-1-1 6.2.7(7); thin walls take the factor for shear buckling."""
        webs = self.pairs.stock.webs_y, self.pairs.stock.webs_z
        chi = np.minimum(*(np.where(w.buckles, np.minimum(w.chi, 1), 1.0) for w in webs))
        values = {"TEd": self.T, **self._torsion_values(), "chi": chi, "resistance": chi * self.TRd}
        return Outcome("torsion", "torsion", self.twisted, self.torsion / chi, values)

    def _open_torsion(self, twist: Twist) -> Outcome:
        """The shear stresses of both kinds of torsion, EN 1993-1-1 6.2.7(4), as if they peaked at one point."""
        s, utilisation = self.pairs.sections, np.add(self.torsion, self.warping)
        values = {"TEd": twist.torques.peak, **self._torsion_values()}
        values["resistance"] = twist.torques.peak / utilisation

        def working() -> Values:
            own = {"TtEd": self.T, "TRd": self.TRd, "torsion_ratio": self.torsion}
            warping = only(s.Wtw > 0, Wtw=s.Wtw, TwRd=self.TwRd, warping_ratio=self.warping)
            return twist.working() | own | warping

        return Outcome("torsion", "torsion/open", self.twisted, utilisation, values, more=working)

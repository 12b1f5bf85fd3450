"""Flexural, torsional and torsional-flexural buckling, EN 1993-1-1 6.3.1 and DB SE-A 6.3.2.

Critical loads are carried as flexibilities, 1 / Ncr, which stay finite when a length is zero.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from sizer.arrays import Array
from sizer.rules.curves import phi_factor, reduction_factor
from sizer.rules.lines import Connection
from sizer.rules.outcome import Outcome, Values, of_highest, only
from sizer.rules.pairs import Pairs, pack_spacing
from sizer.sections.table import Shape
from sizer.threads import cached_property
from sizer.units import E, G


@dataclass(frozen=True)
class Mode:
    N: Array
    Lcr: Array
    flexibility: Array
    slenderness: Array
    alpha: Array
    chi: Array
    values: Values = field(default_factory=dict)
    variant: tuple[str, Array] | None = None  # another formula, and the pairs that it is used for


def euler(Lcr: Array, I: Array) -> Array:
    return Lcr**2 * (1 / (np.pi**2 * E * I))


def coupled(torsional: Array, u: Array, u_offset: Array, v: Array, v_offset: Array) -> Array:
    """The lowest torsional-flexural root with both flexural modes. An offset is the shear centre's, (s / i0)².

    It is the largest eigenvalue of a symmetric 3 x 3 matrix, in closed form.
    """
    mean = (torsional + u + v) / 3
    t, a, b = torsional - mean, u - mean, v - mean
    link_u, link_v = u_offset * u * torsional, v_offset * v * torsional
    spread = np.sqrt((t**2 + a**2 + b**2 + 2 * (link_u + link_v)) / 6)
    cosine = np.nan_to_num((t * a * b - link_u * b - link_v * a) / (2 * spread**3))
    return mean + 2 * spread * np.cos(np.arccos(np.clip(cosine, -1, 1)) / 3)


def coupled_once(torsional: Array, flexural: Array, offset: Array) -> Array:
    """The same with one axis of symmetry, EN 1993-1-3 (6.35)."""
    return (
        torsional + flexural + np.sqrt((torsional - flexural) ** 2 + 4 * offset * torsional * flexural)
    ) / 2


class Strut:
    """The buckling modes of a block of pairs, each worked out when it is first needed."""

    def __init__(self, pairs: Pairs) -> None:
        self.pairs = pairs
        self.NRk = pairs.A * pairs.stock.fy
        self.NRd = self.NRk / pairs.code.gamma_M1

    def _mode(self, N: Array, Lcr: Array, flexibility: Array, alpha: Array, **values: Array | float) -> Mode:
        slenderness = np.sqrt(self.NRk * flexibility)
        return Mode(N, Lcr, flexibility, slenderness, alpha, reduction_factor(slenderness, alpha), values)

    def _by_one_leg(self, mode: Mode, span: Array, offset: float) -> Mode:
        """An angle held by one leg: EN 1993-1-1 (BB.1) covers both the eccentricity and the end fixity."""
        d = self.pairs.demands
        one_leg = d.details.connection != Connection.CONCENTRIC
        if self.pairs.shape != Shape.ANGLE or not one_leg.any():
            return mode
        fixed = one_leg & ~self.pairs.eccentric_leg
        # The system length counts, or a shorter one given for the end fixity would count it twice.
        plain = mode.slenderness * np.where(one_leg & (mode.Lcr > 0), np.maximum(span / mode.Lcr, 1), 1)
        effective = offset + 0.7 * plain
        # The credit is for ends that chords restrain, so not for a chord itself; and DB SE-A gives none.
        no_credit = d.is_chord | d.y.sway | d.z.sway | self.pairs.code.cte_formulas
        effective = np.where(no_credit, np.maximum(effective, plain), effective)
        slenderness = np.where(fixed, effective, plain)
        return replace(
            mode,
            slenderness=slenderness,
            chi=reduction_factor(slenderness, mode.alpha),
            values=mode.values
            | {
                "plain_slenderness": plain,
                "offset": offset,
                "L": span,
                "one_leg": one_leg,
                "no_credit": no_credit,
            },
            variant=("buckling-one-leg", fixed),
        )

    @cached_property
    def y(self) -> Mode:
        pairs = self.pairs
        d, s = pairs.demands, pairs.sections
        flexibility = euler(d.y.Lcr, s.Iy)
        if not pairs.loosely_packed.any():
            mode = self._mode(d.y.N, d.y.Lcr, flexibility, pairs.stock.alpha_y, I=s.Iy)
            return self._by_one_leg(mode, d.y.length, 0.5)
        # Between packs each angle is free to go its weakest way.
        spacing = np.minimum(d.details.pack_spacing, d.y.Lcr)
        slack = np.where(pairs.loosely_packed, euler(spacing, s.A * s.part_iv**2) - euler(spacing, s.Iy), 0)
        mode = self._mode(d.y.N, d.y.Lcr, flexibility + slack, pairs.stock.alpha_y, I=s.Iy)
        values = mode.values | {"L_packs": spacing, "iv": s.part_iv, "A_gross": s.A}
        return replace(mode, values=values, variant=("buckling-battened/y", pairs.loosely_packed))

    @cached_property
    def z(self) -> Mode:
        pairs = self.pairs
        d, s = pairs.demands, pairs.sections
        mode = self._mode(d.z.N, d.z.Lcr, euler(d.z.Lcr, s.Iz), pairs.stock.alpha_z, I=s.Iz)
        if pairs.shape != Shape.DOUBLE_ANGLE:
            return self._by_one_leg(mode, d.z.length, 0.5)
        mode = replace(mode, values=mode.values | {"pack_spacing_max": pack_spacing(s.part_iv)})
        return self._battened(mode) if pairs.loosely_packed.any() else mode

    def _battened(self, whole: Mode) -> Mode:
        """Two angles as a battened member, EN 1993-1-1 6.4.1 and 6.4.3, and never above their solid value."""
        pairs = self.pairs
        s, loose, Lcr = pairs.sections, pairs.loosely_packed, whole.Lcr
        between_packs = euler(pairs.demands.details.pack_spacing, s.A * s.part_iv**2)  # also 1 / Sv, (6.73)
        h0 = s.gap + 2 * s.part_ys
        efficiency = np.clip(2 - Lcr / np.sqrt(s.Iz / s.A) / 75, 0, 1)  # table 6.8
        Ieff = np.minimum(h0**2 * s.A / 4 + 2 * efficiency * s.part_Iz, s.Iz)
        flexibility = np.where(loose, euler(Lcr, Ieff) + between_packs, whole.flexibility)
        mode = self._mode(whole.N, Lcr, flexibility, whole.alpha, **whole.values)
        # (6.69) with a bow of L / 500, solved for the force at which one angle buckles between packs.
        chord = reduction_factor(np.sqrt(self.NRk * between_packs), whole.alpha)
        middle = 1 + Lcr / 500 * h0 * s.A / (2 * Ieff) + chord * self.NRd * flexibility
        chi = 2 * chord / (middle + np.sqrt(middle**2 - 4 * chord * self.NRd * flexibility))
        values = {"L_packs": pairs.demands.details.pack_spacing, "iv": s.part_iv, "A_gross": s.A, "h0": h0}
        values |= {"I_one": s.part_Iz, "mu": efficiency, "Ieff": Ieff, "V_stiffness": 1 / between_packs}
        values |= {"chi_whole": mode.chi, "chi_chord": chord, "bowed": middle, "chi_bowed": chi}
        return replace(
            mode,
            chi=np.where(loose, np.minimum(mode.chi, chi), mode.chi),
            values=mode.values | only(loose, **values),
            variant=("buckling-battened/z", loose),
        )

    @cached_property
    def _skew_length(self) -> Array:
        """A restraint along y or z alone does not hold a mode that lies between them."""
        d = self.pairs.demands
        return np.where(d.z.Lcr > 0, np.maximum(d.y.Lcr, d.z.Lcr), 0.0)

    @cached_property
    def v(self) -> Mode:
        pairs = self.pairs
        Lcr, Iv = self._skew_length, np.minimum(pairs.stock.principal.Iy, pairs.stock.principal.Iz)
        mode = self._mode(pairs.compression, Lcr, euler(Lcr, Iv), pairs.stock.alpha_z, I=Iv)
        return self._by_one_leg(mode, np.maximum(pairs.demands.y.length, pairs.demands.z.length), 0.35)

    @cached_property
    def twisting(self) -> Array:
        """1 / Ncr,T, EN 1993-1-3 (6.33a)."""
        s, Lcr = self.pairs.sections, self.pairs.demands.Lcr_T
        return np.where(Lcr > 0, self._polar / (G * s.It + np.pi**2 * E * s.Iw / Lcr**2), 0.0)

    @cached_property
    def _polar(self) -> Array:
        s = self.pairs.sections
        return (s.Iy + s.Iz) / s.A + s.y0**2 + s.z0**2

    @cached_property
    def torsional(self) -> Mode:
        """EN 1993-1-1 6.3.1.4, on the curve of the z axis."""
        pairs = self.pairs
        p, d, s = pairs.stock.principal, pairs.demands, pairs.sections
        flexibility = twisting = self.twisting
        along_y, along_z = p.y0**2 / self._polar, p.z0**2 / self._polar
        values = {"It": s.It, "Iw": s.Iw, "i0": np.sqrt(self._polar), "Ncr_T": 1 / twisting}
        if pairs.skew:
            # A mode with the shear centre on its own plane of bending does not twist, and is buckling_v's.
            u, v = euler(self._skew_length, p.Iy), euler(self._skew_length, p.Iz) * (along_z > 1e-9)
            flexibility = coupled(twisting, u, along_y, v, along_z)
        elif not pairs.doubly_symmetric:
            flexural, offset = (self.z, along_z) if pairs.symmetric_z else (self.y, along_y)
            flexibility = coupled_once(twisting, flexural.flexibility, offset)
            values |= {"Ncr_flexural": 1 / flexural.flexibility, "beta": 1 - offset}
        N = d.z.N if pairs.symmetric_z else pairs.compression
        return self._mode(N, d.Lcr_T, flexibility, pairs.stock.alpha_z, **values)

    @property
    def twists(self) -> bool:
        """A closed section is far too stiff in torsion for it to matter."""
        return not self.pairs.closed

    def _working(self, check: str, mode: Mode) -> Values:
        pairs = self.pairs
        d, s, p = pairs.demands, pairs.sections, pairs.stock.principal
        values = {"phi": phi_factor(mode.slenderness, mode.alpha), "section_class": pairs.section_class}
        if check != "buckling_torsional":
            span = {"buckling_y": d.y.length, "buckling_z": d.z.length}.get(check, np.nan)
            values |= {"L": mode.values.get("L", span)}
            if "chi_chord" in mode.values:
                slenderness = np.sqrt(self.NRk / mode.values["V_stiffness"])
                values |= {"slenderness_chord": slenderness, "phi_chord": phi_factor(slenderness, mode.alpha)}
            return values
        values |= {"A_gross": s.A, "Iy": p.Iy, "Iz": p.Iz, "y0": p.y0, "z0": p.z0}
        if pairs.skew:
            values |= {"L_skew": self._skew_length, "Ncr_u": 1 / euler(self._skew_length, p.Iy)}
            values |= only(p.z0**2 / self._polar > 1e-9, Ncr_v=1 / euler(self._skew_length, p.Iz))
        return values

    def _outcomes(self, check: str, formula: str, mode: Mode) -> Iterator[Outcome]:
        pairs = self.pairs
        applies = (mode.N > 0) & ((mode.Lcr > 0) | (pairs.loosely_packed & (check == "buckling_z")))
        resistance = mode.chi * self.NRd
        values = {"NEd": mode.N, "Lcr": mode.Lcr, **mode.values, "Ncr": 1 / mode.flexibility, "A": pairs.A}
        values |= {
            "fy": pairs.stock.fy,
            "slenderness": mode.slenderness,
            "alpha": mode.alpha,
            "chi": mode.chi,
        }
        values |= {"gamma_M1": pairs.code.gamma_M1, "resistance": resistance}
        more = partial(self._working, check, mode)
        if mode.variant:
            yield Outcome(
                check, mode.variant[0], applies & mode.variant[1], mode.N / resistance, values, more=more
            )
            applies = applies & ~mode.variant[1]
        yield Outcome(check, formula, applies, mode.N / resistance, values, more=more)

    def outcomes(self) -> Iterator[Outcome]:
        pairs = self.pairs
        if not pairs.compression.any():
            return
        yield from self._outcomes("buckling_y", "buckling", self.y)
        yield from self._outcomes("buckling_z", "buckling", self.z)
        if pairs.skew:
            yield from self._outcomes("buckling_v", "buckling", self.v)
        if self.twists:
            formula = "torsional" if pairs.doubly_symmetric else "torsional-flexural"
            yield from self._outcomes("buckling_torsional", formula + "-skew" * pairs.skew, self.torsional)


def slenderness_limit(pairs: Pairs, strut: Strut) -> Iterator[Outcome]:
    """DB SE-A 6.3.1 for a tie, which a bar without force is held to as well, and table 6.3 for a strut."""
    limits, d, s = pairs.code.slenderness, pairs.demands, pairs.sections
    if limits is None:
        return
    pushed = pairs.compression > 0
    if pushed.any():
        modes = (strut.y, strut.z, strut.v) if pairs.skew else (strut.y, strut.z)
        slenderness = np.zeros(())
        for mode in modes:
            slenderness = np.maximum(slenderness, np.sqrt(strut.NRk * mode.flexibility) * (mode.N > 0))
        limit = np.where(d.details.bracing, limits.compression_bracing, limits.compression)
        values: Values = {"slenderness": slenderness, "limit": limit}

        def of_strut() -> Values:
            weakest = [mode.flexibility * (mode.N > 0) for mode in modes]
            critical = of_highest(weakest, [{"Ncr": 1 / mode.flexibility} for mode in modes])
            return critical | {"A": pairs.A, "fy": pairs.stock.fy, "section_class": pairs.section_class}

        yield Outcome("slenderness", "slenderness-strut", pushed, slenderness / limit, values, more=of_strut)
    pulled = (d.N_max > 0) | d.idle
    if pulled.any():
        # A tie does not buckle, so sideways it is measured between joints, held or not, unless a length is stated.
        joints = np.where(d.details.continuous, 0.0, np.minimum(d.y.length, d.z.length))
        Ly = np.where(np.isnan(d.details.Lcr_y) & np.isnan(d.details.beta_y), d.y.length, d.y.Lcr)
        Lz = np.where(np.isnan(d.details.Lcr_z) & np.isnan(d.details.beta_z), joints, d.z.Lcr)
        axes = ({"L": Ly, "I": s.Iy}, {"L": Lz, "I": s.Iv if pairs.skew else s.Iz})
        flexibilities = [euler(axis["L"], axis["I"]) for axis in axes]
        slenderness = np.sqrt(s.A * pairs.stock.fy * np.maximum(*flexibilities))
        limit = np.where(d.details.bracing, limits.tension_bracing, limits.tension)
        values = {"slenderness": slenderness, "limit": limit}
        yield Outcome(
            "slenderness",
            "slenderness-tie",
            pulled,
            slenderness / limit,
            values,
            more=lambda: of_highest(flexibilities, axes) | {"A": s.A, "fy": pairs.stock.fy},
        )

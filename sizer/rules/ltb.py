"""Lateral-torsional buckling, EN 1993-1-1 6.3.2 and DB SE-A 6.3.3."""

from collections.abc import Callable, Iterator

import numpy as np

from sizer.arrays import Array
from sizer.rules import curves
from sizer.rules.lines import Details, End
from sizer.rules.outcome import Outcome, Values, only
from sizer.rules.pairs import Pairs, Signed, larger, weaker
from sizer.sections.table import Finish, Sections, Shape
from sizer.threads import cached_property
from sizer.units import E, G

# mcr.critical_factor, or a bound on it with the same arguments. None takes Mcr as infinite where it would solve.
Solver = Callable[..., Array] | None

C3_WITH_LOAD = 0.4  # the least that is tabulated for a span load


def critical_moment(Iz: Array, It: Array, Iw: Array, length: Array, height: Array | float = 0.0) -> Array:
    """The three-factor formula with C1 = 1. `height` is C2 zg - C3 zj; `length` is k L; Iw includes (k / kw)²."""
    Ncr = np.pi**2 * E * Iz / length**2
    return Ncr * (np.sqrt(Iw / Iz + G * It / Ncr + height**2) - height)


def _closely_restrained(pairs: Pairs) -> Array:
    """DB SE-A 6.3.3.1(3), for an I section: other shapes can be far weaker at that spacing."""
    d, s = pairs.demands, pairs.sections
    if not (pairs.code.cte_formulas and pairs.shape == Shape.I):
        return np.zeros((), dtype=bool)
    held = (d.beam.first_end != End.FREE) & (d.beam.last_end != End.FREE) & np.isnan(d.details.Mcr)
    spacing = np.maximum(np.maximum(d.z.length * d.details.k, d.z.length), np.maximum(d.z.Lcr, d.Lcr_T))
    return held & (spacing < 40 * np.sqrt(np.minimum(s.Iy, s.Iz) / s.A))


def _without_bimoment(s: Sections) -> Array:
    """The plastic modulus of a channel that is free to warp. The stresses of Wpl,y hold a bimoment."""
    B, behind = s.b - s.tw / 2, s.tw / 2 - s.left - s.y0
    return (s.tf - s.slope * B / 6) * (s.h - s.tf) * B**2 / (2 * behind)


def load_height(s: Sections, details: Details) -> Array:
    """Above the shear centre. Unasked, the load is no nearer than the section's own weight."""
    top, level = s.top - s.z0, details.load_level
    asked = np.where(level > 0, top, np.where(level < 0, -s.bottom - s.z0, details.load_offset))
    return np.where(np.isnan(level), np.maximum(top, np.abs(s.z0)), asked)


class Tipping:
    """The critical moments and reduction factors of a block of pairs."""

    def __init__(self, pairs: Pairs, solver: Solver) -> None:
        self.pairs, self.solver = pairs, solver
        s, details = pairs.sections, pairs.demands.details
        self.M = larger(pairs.My)
        self.W = weaker(pairs.My, pairs.Wy)
        # A tube or box tips only if it is deeper than it is wide, 6.3.2.1(2).
        self.prone = ~details.continuous & (s.Iy > s.Iz * (1 + 1e-6) if pairs.closed else True)
        self.applies = (
            self.prone & (self.M > 0) & ~(_closely_restrained(pairs) & ~pairs.demands.on_soft_braces)
        )
        self.Iz = pairs.stock.principal.Iz
        if pairs.loosely_packed.any():
            self.Iz = np.where(pairs.loosely_packed, s.A * s.part_iv**2, self.Iz)
        self.given, self.by_C1 = ~np.isnan(details.Mcr), ~np.isnan(details.C1) & ~pairs.demands.on_soft_braces
        # With moments about both y and z, the diagram about u is neither of them, and is taken as uniform.
        self.uniform = (
            ~self.given
            & ~self.by_C1
            & pairs.skew
            & (pairs.demands.z.moments.high + pairs.demands.z.moments.low > 0)
        )
        self.solved = ~(self.given | self.by_C1 | self.uniform)

    @cached_property
    def unsigned(self) -> Array:
        return np.isnan(self.pairs.demands.details.load_level)

    @cached_property
    def zg(self) -> Array:
        return load_height(self.pairs.sections, self.pairs.demands.details)

    def _wagner(self, M: Signed) -> Array:
        """zj for the flange in compression; for the worse of them if the moment changes sign."""
        zj = self.pairs.sections.zj
        return np.where(M[1] == 0, zj, np.where(M[0] == 0, -zj, -np.abs(zj)))

    @cached_property
    def _by_formula(self) -> tuple[Array, Values]:
        pairs = self.pairs
        s, d = pairs.sections, pairs.demands
        C1, k, kw, segment = d.details.C1, d.details.k, d.details.kw, d.segment
        load = np.where(self.unsigned, segment.load_term_any, segment.load_term)
        C2 = np.where(np.isnan(d.details.C2), C1 * load, np.where(load < 0, -d.details.C2, d.details.C2))
        # That estimate is for fork ends; with a shorter k it would overstate what a hanging load gives.
        C2 = np.where(np.isnan(d.details.C2) & (C2 * self.zg < 0), C2 * np.minimum(k, 1), C2)
        values: Values = {
            "C1": C1,
            "C2": C2,
            "k": k,
            "kw": kw,
            "L": d.z.length,
            "zg": self.zg,
        }
        values |= {"Iz": self.Iz, "It": s.It, "Iw": s.Iw}
        height = C2 * self.zg
        if not pairs.symmetric_y:
            zj = self._wagner(pairs.My)
            C3 = np.where(zj < 0, 1.0, np.where(segment.straight, np.minimum(1 / C1, 1), C3_WITH_LOAD))
            height = height - C3 * zj
            values |= {"C3": C3, "zj": zj}
        length, Iw = k * d.z.length, s.Iw * (k / kw) ** 2
        Mcr = critical_moment(self.Iz, s.It, Iw, length, height)
        if self.by_cte:
            # DB SE-A 6.3.3.3 has the load on the axis; its height tells as it does in the general formula.
            height_factor = Mcr / critical_moment(self.Iz, s.It, Iw, length)
            web = (s.h - 2 * s.tf) * s.tw / 6
            ifz = np.sqrt((s.tf * s.b**3 + web * s.tw**2) / 12 / (s.b * s.tf + web))
            torsion = np.where(pairs.slender, 0.0, np.pi / length * np.sqrt(G * s.It * E * s.Iz))
            warping = s.Wel_y * np.pi**2 * E * ifz**2 / (length * kw * d.z.length)
            Mcr = np.hypot(torsion, warping) * height_factor
            values |= {
                "M_LTv": C1 * torsion,
                "M_LTw": C1 * warping,
                "ifz": ifz,
                "height_factor": height_factor,
            }
        return C1 * Mcr, values

    @property
    def by_cte(self) -> bool:
        return self.pairs.code.cte_formulas and self.pairs.shape == Shape.I

    def eigenvalue(self, wanted: Array, solver: Solver) -> Array:
        """Mcr of the segment when its whole beam buckles; infinite where it is not wanted."""
        pairs = self.pairs
        Mcr = np.full(pairs.dimensions, np.inf)
        wanted = np.broadcast_to(wanted, pairs.dimensions)
        if solver is None or not wanted.any():
            return Mcr
        s, d = pairs.sections, pairs.demands

        def of(column: Array) -> Array:
            return np.broadcast_to(column, pairs.dimensions)[wanted]

        beams = {"EIz": E * self.Iz, "GIt": G * s.It, "EIw": E * s.Iw, "zj": s.zj, "height": self.zg}
        beams |= {"unsigned": self.unsigned, "first_end": d.beam.first_end, "last_end": d.beam.last_end}
        beams = {key: of(column) for key, column in beams.items()}
        stations = d.lines.stations
        factor = solver(stations.x, stations.My, d.lines.held, of(d.beam.start), of(d.beam.stop), **beams)
        # With the share t of the stiffness in torsion lost at the design loads, and the braces' flexibility c,
        # (f / factor)² + c f² + t f = 1.
        factor = np.maximum(factor, 1e-9)
        if d.on_soft_braces.any():
            lost = of(self._torsion_lost)
            factor = 2 / (lost + np.sqrt(lost**2 + 4 / factor**2 + 4 * of(d.flexibility)))
        Mcr[wanted] = factor * of(np.maximum(d.segment.high, d.segment.low))
        return Mcr

    @cached_property
    def _torsion_lost(self) -> Array:
        """The share of the beam's stiffness in torsion that loads on posts and struts take away."""
        return self.pairs.demands.GIt_lost / (G * self.pairs.sections.It)

    def uniform_moment(self, M: Signed, height: Array | float = 0.0) -> Array:
        """Mcr under a uniform moment in the senses of M."""
        s = self.pairs.sections
        Mcr = critical_moment(self.Iz, s.It, s.Iw, self.pairs.demands.Lcr_T, height - self._wagner(M))
        return np.where(self.prone, Mcr, np.inf)

    @property
    def _skew_height(self) -> Array:
        d = self.pairs.demands
        return np.maximum(d.segment.load_term_any, d.z.moments.load_term_any) * self.pairs.sections.h

    @cached_property
    def Mcr(self) -> Array:
        d = self.pairs.demands
        Mcr = self.eigenvalue(self.applies & self.solved, self.solver)
        if self.by_C1.any():
            Mcr = np.where(self.by_C1, self._by_formula[0], Mcr)
        if self.uniform.any():
            Mcr = np.where(self.uniform, self.uniform_moment(self.pairs.My, self._skew_height), Mcr)
        return np.where(self.given, d.details.Mcr, Mcr) if self.given.any() else Mcr

    def _reduction(self, slenderness: Array, alpha: Array | float, rolled: Array | bool = False) -> Array:
        """(6.57) for the rolled method, else (6.56), which 6.3.2.2(4) and DB SE-A waive on the plateau."""
        chi = curves.reduction_factor(slenderness, alpha, *self._curve(rolled))
        return np.where(slenderness <= self._plateau, 1.0, np.minimum(chi, 1 / slenderness**2))

    @cached_property
    def _plateau(self) -> Array | float:
        """DB SE-A 6.3.3.2(2) lengthens it for rolled and equivalent welded sections only."""
        pairs = self.pairs
        if pairs.code.cte_formulas and pairs.shape == Shape.I:
            return np.where(self._like_rolled, pairs.code.lambda_LT0, 0.2)
        return pairs.code.lambda_LT0

    def _curve(self, rolled: Array | bool) -> tuple[Array, Array]:
        code = self.pairs.code
        return np.where(rolled, code.lambda_LT0, 0.2), np.where(rolled, code.beta_LT, 1.0)

    @cached_property
    def _like_rolled(self) -> Array:
        """6.3.2.3 is for rolled or equivalent welded sections, which a class 4 girder is not taken to be."""
        pairs = self.pairs
        if pairs.shape != Shape.I:
            return np.zeros((), dtype=bool)
        return ~(pairs.slender & (pairs.sections.finish == Finish.WELDED))

    @property
    def rolled(self) -> Array:
        return self._like_rolled & (self.pairs.code.ltb == "rolled")

    @cached_property
    def _working(self) -> dict[str, Array]:
        pairs = self.pairs
        slenderness = np.sqrt(self.W * pairs.stock.fy / self.Mcr)
        chi = self._reduction(slenderness, pairs.stock.alpha_LT, self.rolled)
        working = {"slenderness": slenderness, "alpha": pairs.stock.alpha_LT, "chi": chi}
        if pairs.shape == Shape.CHANNEL:
            W_free = _without_bimoment(pairs.sections)
            working |= {"W_free": W_free, "chi": np.minimum(chi, W_free / self.W)}
        if pairs.code.ltb_f and pairs.shape == Shape.I:
            kc = pairs.demands.kc
            f = np.minimum(1 - 0.5 * (1 - kc) * (1 - 2 * (slenderness - 0.8) ** 2), 1)  # (6.58)
            f = np.where(self._like_rolled, f, 1.0)
            working |= only(self._like_rolled, chi_before_f=chi, kc=kc, f=f)
            working["chi"] = np.minimum(chi / f, 1 / np.maximum(slenderness**2, 1))
        return working

    @cached_property
    def chi(self) -> Array:
        return np.where(self.applies, self._working["chi"], 1.0) if self.applies.any() else np.ones(())

    def chi_working(self) -> Values:
        """From Mcr to chi, in full."""
        code, d, working = self.pairs.code, self.pairs.demands, self._working
        curve = self._curve(self.rolled)
        values = {"Mcr": self.Mcr, "W": self.W, **working, "plateau": self._plateau}
        values |= {"phi": curves.phi_factor(working["slenderness"], working["alpha"], *curve)}
        values |= only(self.rolled, beta=code.beta_LT)
        return values | (d.segment.kc_working(d.kc == d.segment.kc) if "kc" in working else {})

    def _full_working(self) -> Values:
        pairs = self.pairs
        s, d = pairs.sections, pairs.demands
        values = self.chi_working() | pairs.class_values | only(~self.given, Iz=self.Iz, It=s.It, Iw=s.Iw)
        values |= only(self.uniform, Lcr=d.Lcr_T, height=self._skew_height - self._wagner(pairs.My))
        values |= only(self.solved, Mcr_0=critical_moment(self.Iz, s.It, s.Iw, d.z.length))
        values |= only(self.solved & (d.GIt_lost > 0), torsion_lost=self._torsion_lost)
        values |= only(self.solved & (d.flexibility > 0), brace_flexibility=d.flexibility)
        values |= only(self.by_C1, Ncr_z=np.pi**2 * E * self.Iz / (d.details.k * d.z.length) ** 2)
        return values | only(self.by_C1 & self.by_cte, Wel_y=s.Wel_y, h=s.h, b=s.b, tw=s.tw, tf=s.tf)

    def chi_uniform(self, M: Signed) -> Array:
        """For the uniform moment that an eccentric compression adds."""
        stock = self.pairs.stock
        slenderness = np.sqrt(weaker(M, self.pairs.Wy) * stock.fy / self.uniform_moment(M))
        return self._reduction(slenderness, stock.alpha_LT)

    @cached_property
    def _sideways(self) -> Outcome | None:
        """Where z is the stronger axis, as in a wide tee, Mz can tip the member too. Its diagram earns no credit."""
        pairs = self.pairs
        s, d, fy = pairs.sections, pairs.demands, pairs.stock.fy
        stronger = s.Iz > s.Iy * (1 + 1e-6)
        if pairs.skew or not stronger.any():
            return None
        M, W, length = larger(pairs.Mz), weaker(pairs.Mz, pairs.Wz), np.maximum(d.y.length, d.Lcr_T)
        # Wagner's term about z is not among the properties; twice the shear centre's offset covers it.
        height = d.z.moments.load_term_any * np.maximum(s.left, s.right) + 2 * np.abs(s.y0)
        Mcr = critical_moment(s.Iy, s.It, s.Iw, length, height)
        slenderness = np.sqrt(W * fy / Mcr)
        applies = stronger & (M > 0) & ~d.details.continuous
        chi = np.where(applies, self._reduction(slenderness, curves.d), 1.0)
        resistance = chi * W * fy / pairs.code.gamma_M1
        values = {"MEd": M, "Mcr": Mcr, "W": W, "fy": fy, "slenderness": slenderness}
        values |= {"alpha": curves.d, "chi": chi, "gamma_M1": pairs.code.gamma_M1, "resistance": resistance}
        values |= {"Lcr": length, "Iy": s.Iy, "It": s.It, "Iw": s.Iw, "height": height, **pairs.class_values}
        values["plateau"] = self._plateau
        return Outcome(
            "ltb_z",
            "ltb-general/sideways",
            applies,
            M / resistance,
            values,
            more=lambda: {"phi": curves.phi_factor(slenderness, curves.d)},
        )

    @property
    def chi_z(self) -> Array | float:
        return self._sideways.values["chi"] if self._sideways else 1.0

    @property
    def Mcr_z(self) -> Array | float:
        sideways = self._sideways
        return np.where(sideways.applies, sideways.values["Mcr"], np.inf) if sideways else np.inf

    def outcomes(self) -> Iterator[Outcome]:
        pairs = self.pairs
        if self._sideways:
            yield self._sideways
        if not self.applies.any():
            return
        fy, gamma = pairs.stock.fy, pairs.code.gamma_M1
        resistance = self._working["chi"] * self.W * (fy / gamma)
        steadied = self._steadied()
        utilisation = steadied.get("M_ef", self.M) / resistance
        values: Values = {"MEd": self.M, "Mcr": self.Mcr, "W": self.W, "fy": fy, **self._working, **steadied}
        values |= {"gamma_M1": gamma, "resistance": resistance}
        length = {"L": pairs.demands.z.length}
        sources = [("given", self.given, length), ("uniform", self.uniform, length)]
        sources.append(("eigenvalue", self.solved, length | {"zg": self.zg}))
        if self.by_C1.any():
            sources.append(("cte" if self.by_cte else "C1", self.by_C1, self._by_formula[1]))
        for method, taken in (("ltb-rolled", self.rolled), ("ltb-general", ~self.rolled)):
            for source, which, own in sources:
                if (applies := self.applies & taken & which).any():
                    yield Outcome(
                        "ltb",
                        f"{method}/{source}",
                        applies,
                        utilisation,
                        values | own,
                        more=self._full_working,
                    )

    def _steadied(self) -> Values:
        """DB SE-A (6.49) and (6.50), with the least tension of a segment that is all one piece."""
        pairs = self.pairs
        d, s = pairs.demands, pairs.sections
        if not pairs.code.cte_formulas or pairs.skew or not (d.N_min > 0).any():
            return {}
        tension = np.where(
            (d.start == d.z.start) & (d.start + d.count == d.z.stop), np.maximum(d.N_min, 0), 0
        )
        M_ef = np.maximum(self.M - 0.8 * tension * s.Wel_y / s.A, 0)
        return {"M_ef": M_ef} | only(tension > 0, Nt=tension, Wel_y=s.Wel_y, A_gross=s.A)

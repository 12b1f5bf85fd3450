"""Bending, with axial force and shear, at every station of a member: EN 1993-1-1 6.2.5 to 6.2.10."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import reduce

import numpy as np

from sizer.arrays import Array
from sizer.notes import Note
from sizer.rules.axial import Tie, compression, room_for_holes
from sizer.rules.clauses import clause
from sizer.rules.lines import Stations
from sizer.rules.outcome import Outcome, Uncovered, Values, of_highest, only
from sizer.rules.pairs import Pairs, Signed
from sizer.rules.principal import turned
from sizer.rules.shear_checks import ALL_USED, Shear
from sizer.sections.table import Finish, Shape

Areas = tuple[
    Array | float, Array | float, Array | float
]  # the fractions of A that Vy, Vz and all shear leave
FLANGE_INDUCED = (0.55, 0.4)  # k of EN 1993-1-5 (8.1), for an elastic moment and a plastic one


@dataclass(frozen=True)
class Action:
    """One force at the stations, against the resistance that shear and holes leave it."""

    force: Array
    resistance: Array
    ratio: Array

    @classmethod
    def of(cls, force: Array, resistance: Array) -> "Action":
        return cls(force, resistance, np.abs(force) / resistance)


def stations_of(pairs: Pairs) -> Stations:
    """As (station, pair). A piece with fewer stations than others repeats its last."""
    d = pairs.demands
    step = np.arange(d.count.max()).reshape(-1, *[1] * len(pairs.dimensions))
    return d.lines.stations.view(d.start + np.minimum(step, d.count - 1))


def _modulus(M: Array, W: Signed) -> Array:
    return W[0] if W[0] is W[1] else np.where(M >= 0, *W)


def _reduced_moments(
    pairs: Pairs, n: Array, areas: Areas
) -> tuple[Array, Array, Array | float, Array | float, Values]:
    """M_N,Rd over M_pl,Rd about y and z, the exponents of (6.41), and the working: EN 1993-1-1 6.2.9.1.

    High shear thins the walls that carry it, and so their share of the area, 6.2.10(3).
    """
    s = pairs.sections
    if pairs.shape == Shape.CHS:
        left = 1 - n**1.7
        return left, left, 2.0, 2.0, {}
    a = np.clip(1 - 2 * s.b * s.tf / (s.A * areas[1]), 0, 0.5)
    about_y = np.minimum((1 - n) / (1 - 0.5 * a), 1)
    working = {"A_gross": s.A, "b": s.b, "tf": s.tf, "aw": a}
    if pairs.shape == Shape.I:
        return about_y, 1 - (np.maximum(n - a, 0) / (1 - a)) ** 2, 2.0, np.maximum(5 * n, 1), working
    af = np.clip(1 - 2 * s.h * s.tw / (s.A * areas[0]), 0, 0.5)
    # The clause gives the exponent for tubes; two channels in a box keep its safe value of 1.
    exponent = 1.0 if pairs.shape == Shape.BOX else 1.66 / np.maximum(1 - 1.13 * n**2, 1.66 / 6)
    working |= {"h": s.h, "tw": s.tw, "af": af}
    return about_y, np.minimum((1 - n) / (1 - 0.5 * af), 1), exponent, exponent, working


def _plastic(
    pairs: Pairs, N: Action, y: Action, z: Action, linear: Array, areas: Areas
) -> tuple[Array, Values]:
    """(6.31) about each axis and (6.41) about both. The linear sum of 6.2.1(7) is always allowed instead."""
    left_y, left_z, alpha, beta, working = _reduced_moments(pairs, np.minimum(N.ratio, ALL_USED), areas)
    my, mz = y.ratio / left_y, z.ratio / left_z
    utilisation = np.maximum(my, mz)
    values = {"n": N.ratio, "left_y": left_y, "left_z": left_z, "alpha": alpha, "beta": beta}
    values |= {"my": my, "mz": mz, "linear": linear, **working}
    if y.force.any() and z.force.any():
        # Above 1 a power would only inflate a failure.
        utilisation = np.maximum(utilisation, np.minimum(my, 1) ** alpha + np.minimum(mz, 1) ** beta)
    # No other check sets N against what shear and torsion leave of the area.
    utilisation = np.maximum(utilisation, N.ratio * (areas[2] < 1))
    return np.where(N.ratio < ALL_USED, np.minimum(utilisation, linear), linear), values


def _corner_stresses(pairs: Pairs, N: Action, y: Action, z: Action) -> Iterator[Array]:
    """Over the design strength."""
    p = pairs.stock.principal
    axial = N.force / N.resistance
    about_y, about_z = y.force / y.resistance * (p.Wel_y / p.Iy), z.force / z.resistance * (p.Wel_z / p.Iz)
    for corner_y, corner_z in zip(p.corner_y, p.corner_z, strict=True):
        yield np.abs(axial - about_y * corner_z + about_z * corner_y)


def _elastic(pairs: Pairs, N: Action, y: Action, z: Action) -> Array:
    """The largest stress over the design strength, (6.42), where the peaks of the three do not share a fibre."""
    if pairs.shape == Shape.CHS:
        return N.ratio + np.hypot(y.ratio, z.ratio)
    return reduce(np.maximum, _corner_stresses(pairs, N, y, z), N.ratio)


def _worst_corner(pairs: Pairs, N: Action, y: Action, z: Action) -> Values:
    if pairs.shape == Shape.CHS:
        return {}
    p = pairs.stock.principal
    corners = [
        {"corner_y": at_y, "corner_z": at_z} for at_y, at_z in zip(p.corner_y, p.corner_z, strict=True)
    ]
    return of_highest(list(_corner_stresses(pairs, N, y, z)), corners) | {"Iy": p.Iy, "Iz": p.Iz}


def _interaction(
    pairs: Pairs,
    applies: Array,
    x: Array,
    N: Action,
    y: Action,
    z: Action,
    areas: Areas,
    more: Callable[[], Values],
) -> Iterator[Outcome]:
    """Each pair takes the form of its shape and class; DB SE-A 6.2.8 is linear for all."""
    values: Values = {"x": x, "NEd": N.force, "MyEd": y.force, "MzEd": z.force}
    values |= {"NRd": N.resistance, "MyRd": y.resistance, "MzRd": z.resistance}
    linear, form = N.ratio + y.ratio + z.ratio, {Shape.I: "/I", Shape.CHS: "/round"}.get(pairs.shape, "")
    if not pairs.code.cte_formulas:
        plastic = applies & pairs.plastic
        if pairs.shape in (Shape.I, Shape.RHS, Shape.BOX, Shape.CHS) and plastic.any():
            utilisation, working = _plastic(pairs, N, y, z, linear, areas)
            yield Outcome(
                "section_interaction",
                f"section-plastic{form}",
                plastic,
                utilisation,
                values | working,
                True,
                more,
            )
            applies = applies & ~plastic
        elastic = applies & ~pairs.plastic & ~pairs.slender
        if (pairs.shape == Shape.CHS or not pairs.doubly_symmetric) and elastic.any():
            yield Outcome(
                "section_interaction",
                f"section-elastic{form}",
                elastic,
                _elastic(pairs, N, y, z),
                values,
                True,
                lambda: more() | _worst_corner(pairs, N, y, z),
            )
            applies = applies & ~elastic
    if applies.any():
        yield Outcome("section_interaction", "section-linear", applies, linear, values, True, more)


def _negligible(pairs: Pairs, N: Array) -> Array:
    """DB SE-A 6.2.8(1)d, with the flat of the web. An elastic section has no reserve to take N from."""
    s, details = pairs.sections, pairs.demands.details
    web = (s.h - 2 * s.tf - 2 * s.r) * s.tw * pairs.stock.fy / pairs.code.gamma_M0
    rolled = (pairs.shape == Shape.I) & (s.finish == Finish.ROLLED) & np.isnan(details.hole_diameter)
    return rolled & pairs.plastic & (np.abs(N) < web / 2)


def _along(pairs: Pairs, tie: Tie, shear: Shear) -> Iterator[Outcome | Uncovered]:
    d, stock, code = pairs.demands, pairs.stock, pairs.code
    high_shear = shear.is_high()
    bent_y, bent_z = d.My > 0, d.Mz > 0
    if not (bent_y.any() or bent_z.any() or high_shear.any() or pairs.eccentricity):
        return
    at = stations_of(pairs)
    My, Mz = at.My, at.Mz
    if pairs.skew:
        My, Mz = turned(My, Mz, stock.principal.cos, stock.principal.sin)
        bent_y = bent_z = bent_y | bent_z
    fyd = stock.fy / code.gamma_M0
    left_A, left_y, left_z = shear.left(at.Vy, at.Vz) if high_shear.any() else (1.0, 1.0, 1.0)
    net = tie.flange_factor()

    def bending(M: Array, W: Signed, left: Array | float) -> Action:
        return Action.of(M, _modulus(M, W) * (fyd * net) * left)

    def working() -> Values:
        values = tie.holes_working() | pairs.class_values
        values |= only(pairs.skew, My=at.My, Mz=at.Mz, theta=np.degrees(pairs.sections.alpha))
        return values | (shear.left_working(at.Vy, at.Vz) if high_shear.any() else {})

    def combined_working() -> Values:
        values: Values = {"A": pairs.A, "Wy": _modulus(y.force, pairs.Wy), "Wz": _modulus(z.force, pairs.Wz)}
        values |= {"fy": stock.fy, "gamma_M0": code.gamma_M0, "net_factor": net}
        values |= {"shear_factor_A": left_A, "shear_factor_Wy": left_y, "shear_factor_Wz": left_z}
        for axis, M, e in zip("yz", (My, Mz), pairs.eccentricity or (), strict=False):
            values |= only((at.N < 0) & (e != 0), **{f"M{axis}_loads": M, f"e{axis}": e})
        return values | only(at.N > 0, NtRd=tie.resistance) | working()

    y, z = bending(My, pairs.Wy, left_y), bending(Mz, pairs.Wz, left_z)
    for axis, bent, action, W, left in (
        ("y", bent_y, y, pairs.Wy, left_y),
        ("z", bent_z, z, pairs.Wz, left_z),
    ):
        if bent.any():
            values: Values = {"x": at.x, "MEd": action.force, "W": _modulus(action.force, W), "fy": stock.fy}
            values |= {"gamma_M0": code.gamma_M0, "shear_factor": left, "net_factor": net}
            values["resistance"] = action.resistance
            formula = "bending-principal" if pairs.skew else "bending"
            yield Outcome(f"bending_{axis}", formula, bent, action.ratio, values, True, working)
    if (stock.flange_induced > FLANGE_INDUCED[1]).any():
        crushes = stock.flange_induced > np.where(pairs.plastic, FLANGE_INDUCED[1], FLANGE_INDUCED[0])
        cited = clause("flange-induced", code)
        reason = Note("the web is so thin that the flange would buckle into it ({clause})", clause=cited)
        yield Uncovered("bending_y", bent_y & crushes, reason)
    if pairs.loosely_packed.any():
        reason = Note("two angles with packs this far apart do not bend as one about z")
        yield Uncovered("bending_z", bent_z & pairs.loosely_packed, reason)

    axial = (d.N_min < 0) | (d.N_max > 0)
    combined = (axial & (bent_y | bent_z | high_shear)) | (bent_y & bent_z) | ((bent_y | bent_z) & high_shear)
    if pairs.eccentricity:
        about_y, about_z = pairs.eccentricity
        pushed = np.maximum(-at.N, 0)
        y, z = (
            bending(My + pushed * about_y, pairs.Wy, left_y),
            bending(Mz + pushed * about_z, pairs.Wz, left_z),
        )
        combined = combined | ((d.N_min < 0) & ((about_y != 0) | (about_z != 0)))
    if combined.any():
        NRd = pairs.A * fyd
        if (d.N_max > 0).any():
            NRd = np.where(at.N > 0, tie.resistance, NRd)
        areas = (*shear.areas_left(at.Vy, at.Vz), left_A) if high_shear.any() else (1.0, 1.0, 1.0)
        N = np.where(_negligible(pairs, at.N) & (left_A == 1), 0.0, at.N) if code.cte_formulas else at.N
        yield from _interaction(
            pairs, combined, at.x, Action.of(N, NRd * left_A), y, z, areas, combined_working
        )


def cross_section(pairs: Pairs) -> Iterator[Outcome | Uncovered]:
    tie, shear = Tie(pairs), Shear(pairs)
    yield from tie.outcomes()
    yield from room_for_holes(pairs)
    yield from compression(pairs)
    yield from shear.outcomes()
    yield from _along(pairs, tie, shear)

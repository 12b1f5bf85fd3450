"""Interaction factors by method 1, EN 1993-1-1 Annex A, for doubly symmetric sections."""

import numpy as np

from sizer.arrays import Array
from sizer.rules.buckling import Strut
from sizer.rules.demands import Demands
from sizer.rules.ltb import Tipping
from sizer.rules.moment_factors import braced_between
from sizer.rules.outcome import Values
from sizer.rules.pairs import Pairs, larger
from sizer.rules.spans import Spans

NEAR_CRITICAL = 0.99  # N / Ncr stops here; a member so loaded has failed already


def _untabled(d: Demands, axis: str) -> Array:
    """Table A.2 is for a span that is held at its ends and nowhere else. Any other is amplified in full."""
    return getattr(d, axis).sway | braced_between(d, axis)


def _uniform_moment_factor(d: Demands, name: str, load_ratio: Array) -> tuple[Array, Array]:
    """Cmi,0, table A.2; and where the diagram is curved, its pi² EI delta / (L² M)."""
    axis, x, moment = getattr(d, name), d.lines.stations.x, getattr(d.lines.stations, f"M{name}")
    psi = axis.moments.psi
    Cm = 0.79 + 0.21 * psi + 0.36 * (psi - 0.33) * load_ratio
    curved = ~axis.moments.straight
    sag = np.full(curved.shape, np.nan)
    if curved.any():
        spans = Spans(x, axis.start[curved], axis.stop[curved])
        peak = np.maximum(axis.moments.high, axis.moments.low)[curved]
        sag[curved] = np.pi**2 * spans.deflection(moment[spans.rows]) / (spans.length**2 * peak)
        Cm = np.where(curved, 1 + (sag - 1) * load_ratio, Cm)
    return np.where(_untabled(d, name), np.maximum(Cm, 1.0), Cm), sag


def _moment_factors(
    pairs: Pairs, ratios: tuple[Array, Array, Array], a_LT: Array, slenderness_0: Array
) -> Values:
    """Cmy, Cmz and CmLT with their working, table A.1. `ratios` is N over Ncr,y, Ncr,z and Ncr,T."""
    d, s = pairs.demands, pairs.sections
    details = d.details
    Cmy_0, sag_y = _uniform_moment_factor(d, "y", ratios[0])
    Cmz_0, sag_z = _uniform_moment_factor(d, "z", ratios[1])
    C1 = np.where(np.isnan(details.C1), d.kc**-2.0, details.C1)
    reserve = (1 - ratios[1]) * (1 - ratios[2])
    threshold = 0.2 * np.sqrt(C1) * reserve**0.25
    twists = slenderness_0 > threshold
    bending = np.sqrt(larger(pairs.My) * pairs.A) * a_LT  # √epsilon_y a_LT, times the denominator below
    elastic = np.where(pairs.slender, pairs.Wy[0], s.Wel_y)
    weight = np.nan_to_num(bending / (np.sqrt(pairs.compression * elastic) + bending))
    Cmy = np.where(np.isnan(details.Cmy), np.where(twists, Cmy_0 + (1 - Cmy_0) * weight, Cmy_0), details.Cmy)
    CmLT = np.where(twists, np.maximum(Cmy**2 * a_LT / np.sqrt(reserve), 1), 1.0)
    values = {"Cmy": Cmy, "Cmz": np.where(np.isnan(details.Cmz), Cmz_0, details.Cmz), "CmLT": CmLT}
    values |= {"Cmy_0": Cmy_0, "Cmz_0": Cmz_0, "sag_y": sag_y, "sag_z": sag_z, "C1": C1}
    values["eps_y"] = larger(pairs.My) * pairs.A / (pairs.compression * elastic)
    return values | {"slenderness_0_limit": threshold, "W_elastic": elastic}


def factors(pairs: Pairs, strut: Strut, tipping: Tipping) -> dict[str, Array]:
    """kyy, kyz, kzy and kzz with their working, table A.1."""
    s, fy, gamma = pairs.sections, pairs.stock.fy, pairs.code.gamma_M0
    y, z = strut.y, strut.z
    ry, rz = (np.minimum(mode.N * mode.flexibility, NEAR_CRITICAL) for mode in (y, z))
    rT = np.minimum(z.N * strut.twisting, NEAR_CRITICAL)
    mu_y, mu_z = (1 - ry) / (1 - y.chi * ry), (1 - rz) / (1 - z.chi * rz)
    a_LT = np.maximum(1 - s.It / s.Iy, 0)
    l0 = np.sqrt(tipping.W * fy / tipping.uniform_moment(pairs.My))
    moment_factors = _moment_factors(pairs, (ry, rz, rT), a_LT, l0)
    Cmy, Cmz, CmLT = (moment_factors[key] for key in ("Cmy", "Cmz", "CmLT"))

    wy, wz = np.minimum(s.Wpl_y / s.Wel_y, 1.5), np.minimum(s.Wpl_z / s.Wel_z, 1.5)
    n = pairs.compression * gamma / strut.NRk
    l_max, lz4 = np.maximum(y.slenderness, z.slenderness), z.slenderness**4
    my = larger(pairs.My) * gamma / (tipping.chi * s.Wpl_y * fy)
    mz = larger(pairs.Mz) * gamma / (s.Wpl_z * fy)
    b_LT = 0.5 * a_LT * l0**2 * my * mz
    c_LT = 10 * a_LT * l0**2 / (5 + lz4) * my / Cmy
    d_LT = 2 * a_LT * l0 / (0.1 + lz4) * my / Cmy * mz / Cmz
    e_LT = 1.7 * a_LT * l0 / (0.1 + lz4) * my / Cmy
    cross_y, cross_z = 0.6 * np.sqrt(wy / wz), 0.6 * np.sqrt(wz / wy)
    floor_y, floor_z = s.Wel_y / s.Wpl_y, s.Wel_z / s.Wpl_z
    slender = 1.6 * (l_max + l_max**2)
    Cyy = np.maximum(1 + (wy - 1) * ((2 - slender * Cmy**2 / wy) * n - b_LT), floor_y)
    Cyz = np.maximum(1 + (wz - 1) * ((2 - 14 * (Cmz * l_max) ** 2 / wz**5) * n - c_LT), cross_z * floor_z)
    Czy = np.maximum(1 + (wy - 1) * ((2 - 14 * (Cmy * l_max) ** 2 / wy**5) * n - d_LT), cross_y * floor_y)
    Czz = np.maximum(1 + (wz - 1) * ((2 - slender * Cmz**2 / wz) * n - e_LT), floor_z)

    working = {"ry": ry, "rz": rz, "rT": rT, "wy": wy, "wz": wz, "n_pl": n, "my_pl": my, "mz_pl": mz}
    working |= {"slenderness_max": l_max, "b_LT": b_LT, "c_LT": c_LT, "d_LT": d_LT, "e_LT": e_LT}

    about_y, about_z = Cmy * CmLT / (1 - ry), Cmz / (1 - rz)
    plastic = pairs.plastic
    return {
        **moment_factors,
        **working,
        "mu_y": mu_y,
        "mu_z": mu_z,
        "a_LT": a_LT,
        "slenderness_0": l0,
        **{
            key: np.where(plastic, C, np.nan)
            for key, C in (("Cyy", Cyy), ("Cyz", Cyz), ("Czy", Czy), ("Czz", Czz))
        },
        "kyy": about_y * mu_y * np.where(plastic, 1 / Cyy, 1),
        "kyz": about_z * mu_y * np.where(plastic, cross_z / Cyz, 1),
        "kzy": about_y * mu_z * np.where(plastic, cross_y / Czy, 1),
        "kzz": about_z * mu_z * np.where(plastic, 1 / Czz, 1),
    }


def inputs(pairs: Pairs, strut: Strut, tipping: Tipping) -> Values:
    """What `factors` started from, for the working."""
    d, s = pairs.demands, pairs.sections
    values = {key: getattr(s, key) for key in ("Wpl_y", "Wpl_z", "Wel_y", "Wel_z", "It", "Iw")}
    values |= {"gamma_M0": pairs.code.gamma_M0, "Ncr_T": 1 / strut.twisting, "My_peak": larger(pairs.My)}
    values |= {"Mcr_0": tipping.uniform_moment(pairs.My), "Lcr_T": d.Lcr_T, "W_LT": tipping.W}
    values |= {"psi_y": d.y.moments.psi, "psi_z": d.z.moments.psi}
    values |= {f"sway_{axis}": _untabled(d, axis) for axis in "yz"}
    return values | {"Cmy_given": ~np.isnan(d.details.Cmy), "Cmz_given": ~np.isnan(d.details.Cmz)}

"""A member in compression and bending: EN 1993-1-1 (6.61) and (6.62), with Annex B's factors or Annex A's.

DB SE-A 6.3.4.2 is Annex B with Cm written outside k, so it is the same arithmetic.
"""

from collections.abc import Iterator
from functools import partial, reduce

import numpy as np

from sizer.arrays import Array
from sizer.rules import annex_a
from sizer.rules.buckling import Mode, Strut
from sizer.rules.curves import phi_factor
from sizer.rules.ltb import Tipping
from sizer.rules.moment_factors import uniform_moment_factors, uniform_moment_working
from sizer.rules.outcome import Outcome, Values, of_highest, only
from sizer.rules.pairs import Pairs, Signed, larger
from sizer.sections.table import Shape


def is_tabulated(pairs: Pairs) -> bool:
    """Tables B.1 and B.2 name I sections and hollow ones."""
    return pairs.shape == Shape.I or (pairs.closed and pairs.doubly_symmetric)


def _tip_share(pairs: Pairs, axis: str) -> Array:
    """The moment that compresses a tee's stem or a channel's toes, over the peak. Built-up: the worse, always."""
    d = pairs.demands
    moments = (d.y if axis == "y" else d.z).moments
    if pairs.shape == Shape.BUILT_UP:
        return np.ones(())
    return np.nan_to_num(moments.low / np.maximum(moments.high, moments.low))


def _lopsided(pairs: Pairs, axis: str, slenderness: Array, n: Array) -> Values:
    """k / Cm - 1 in class 1 or 2, about an axis that is not one of symmetry; fitted to collapse analyses.

    The farther fibre yields long before the plastic moment, and the member then deflects so much that even a
    small compression matters. That is worst if it is the compressed fibre.
    """
    s = pairs.sections
    w = s.Wpl_y / s.Wel_y if axis == "y" else s.Wpl_z / s.Wel_z
    softening, share = (w - 1) * slenderness * np.sqrt(n), _tip_share(pairs, axis)
    pushed = np.maximum(1.6 * softening, (2 * slenderness - 0.6) * n)
    pulled = np.maximum((1 - n) * softening, (slenderness - 0.2) * n)
    values = {"w": w, "share": share, "tip_pushed": pushed, "tip_pulled": pulled}
    values["growth"] = share * pushed + (1 - share) * pulled
    if pairs.code.cte_formulas and axis == "z":  # table 6.9 gives this to every open section
        values["least_growth"] = (2 * slenderness - 0.6) * n
        values["growth"] = np.maximum(values["growth"], values["least_growth"])
    return {f"{key}_{axis}": value for key, value in values.items()}


def _annex_b(
    pairs: Pairs, n: Signed, slenderness: Signed, twists: Array, added: Signed | None
) -> dict[str, Array]:
    """Tables B.1 and B.2.

    Any other shape of class 1 or 2 takes no reduction for the other axis's moment. About an axis of symmetry
    it takes the steeper factor of an I section's minor axis.
    """
    ny, nz = np.minimum(n[0], 1), np.minimum(n[1], 1)
    ly, lz = np.minimum(slenderness[0], 1), np.minimum(slenderness[1], 1)
    Cmy, Cmz, CmLT = uniform_moment_factors(pairs)
    plastic, tabulated = pairs.plastic, is_tabulated(pairs)
    if tabulated:
        rise_y, rise_z = ly - 0.2, lz - 0.2 if pairs.closed else 2 * lz - 0.6
    else:
        rise_y, rise_z = np.maximum(ly - 0.2, 2 * ly - 0.6), np.maximum(lz - 0.2, 2 * lz - 0.6)
    across = 0.6 if tabulated else 1.0
    lopsided: Values = {}
    if not (pairs.doubly_symmetric or pairs.skew):
        lopsided = _lopsided(pairs, "z", lz, nz) if pairs.symmetric_y else _lopsided(pairs, "y", ly, ny)
    kyy = Cmy * (1 + np.where(plastic, lopsided.get("growth_y", rise_y * ny), 0.6 * ly * ny))
    kzz = Cmz * (1 + np.where(plastic, lopsided.get("growth_z", rise_z * nz), 0.6 * lz * nz))
    held = np.where(plastic, across, 0.8) * kyy
    if added is not None:  # uniform, so it draws the diagram's factor towards 1
        CmLT = CmLT + (1 - CmLT) * np.nan_to_num(larger(added) / (larger(added) + larger(pairs.My)))
    drop = lz * nz / (CmLT - 0.25)
    free = np.where(plastic, np.minimum(1 - 0.1 * drop, 0.6 + lz), 1 - 0.05 * drop)
    kzy = np.where(twists, np.maximum(free, held) if pairs.closed else free, held)
    return {
        "slenderness_y": slenderness[0],
        "slenderness_z": slenderness[1],
        "Cmy": Cmy,
        "Cmz": Cmz,
        "CmLT": CmLT,
        "kyy": kyy,
        "kyz": np.where(plastic, across, 1.0) * kzz,
        "kzy": kzy,
        "kzz": kzz,
        **only(plastic, **lopsided),
    }


def _as_cte_writes(pairs: Pairs, k: Values, twists: Array) -> Values:
    """DB SE-A tables 6.8 and 6.9."""
    across = 0.6 if is_tabulated(pairs) else 1.0
    values = {"ky": k["kyy"] / k["Cmy"], "kz": k["kzz"] / k["Cmz"], **only(twists, kyLT=k["kzy"])}
    return values | {"across_y": np.where(pairs.plastic, across, 0.8), "across_z": k["kyz"] / k["kzz"]}


def _modes(pairs: Pairs, strut: Strut) -> tuple[list[Mode], list[Mode]]:
    """The buckling modes of each equation, the one whose slenderness its factors take coming first.

    A torsional mode counts in the equation of the flexural mode that it mixes with, if it is the weaker.
    """
    y, z = [strut.y], [strut.v, strut.z] if pairs.skew else [strut.z]
    if strut.twists:
        z.append(strut.torsional)
        if not pairs.symmetric_z:
            y.append(strut.torsional)
    return y, z


def _axial_ratios(pairs: Pairs, strut: Strut) -> tuple[Signed, Signed]:
    """N over the buckling resistance in each equation, and the slenderness that its factors take."""
    y, z = _modes(pairs, strut)
    ny, nz = (reduce(np.maximum, [mode.N / mode.chi for mode in modes]) / strut.NRd for modes in (y, z))
    return (ny, nz), (y[0].slenderness, z[0].slenderness)


def _axial_working(pairs: Pairs, strut: Strut) -> Values:
    """An angle's modes have forms of their own, which its buckling checks show."""
    values = {"A": pairs.A, "fy": pairs.stock.fy, "gamma_M1": pairs.code.gamma_M1, **pairs.class_values}
    for axis, modes in zip("yz", _modes(pairs, strut), strict=True):
        own = modes[0]
        worst = of_highest([m.N / m.chi for m in modes], [{"NEd": m.N, "chi": m.chi} for m in modes])
        found = {"NEd": worst["NEd"], "chi": own.chi, "slenderness": own.slenderness}
        found |= only(worst["chi"] != own.chi, chi_other=worst["chi"])
        plain = ~(pairs.loosely_packed | own.values.get("one_leg", False))
        found |= only(plain, alpha=own.alpha, phi=phi_factor(own.slenderness, own.alpha))
        found |= only(plain, Ncr=1 / own.flexibility, Lcr=own.Lcr, I=own.values["I"])
        values |= {f"{key}_{axis}": value for key, value in found.items()}
    return values


def _moment_working(axis: str, M: Signed, W: Signed, chi: Array | float, added: Signed | None) -> Values:
    """The terms of `_moment_ratio`, in the worse sense."""
    senses = list(zip(M, W, added or (np.zeros(()), np.zeros(())), strict=True))
    return of_highest(
        [(moment / chi + more) / modulus for moment, modulus, more in senses],
        [
            {f"M{axis}Ed": moment, f"W{axis}": modulus, f"M{axis}_added": more}
            for moment, modulus, more in senses
        ],
    )


def _tipping_working(tipping: Tipping) -> Values:
    if not tipping.applies.any():
        return {}
    own = ("W", "slenderness", "alpha", "phi", "beta", "chi")
    found = {f"{key}_LT" if key in own else key: value for key, value in tipping.chi_working().items()}
    return only(tipping.applies, **found) | {"chi_LT": tipping.chi}


def _moment_ratio(M: Signed, W: Signed, chi: Array | float, added: Signed | None, fyd: Array) -> Array:
    """M over its buckling resistance, in the worse sense. An eccentricity's moment never relieves."""
    if added is None and W[0] is W[1]:
        return larger(M) / (chi * W[0] * fyd)
    sagging, hogging = added or (np.zeros(()), np.zeros(()))
    return np.maximum((M[0] / chi + sagging) / W[0], (M[1] / chi + hogging) / W[1]) / fyd


def _scaled(M: Signed | None, factor: Array) -> Signed | None:
    return None if M is None else (M[0] * factor, M[1] * factor)


def interaction(pairs: Pairs, strut: Strut, tipping: Tipping) -> Iterator[Outcome]:
    N, My, Mz = pairs.compression, larger(pairs.My), larger(pairs.Mz)
    bent = (My > 0) | (Mz > 0)
    added_y = added_z = None
    if pairs.eccentricity:
        about_y, about_z = pairs.eccentricity
        added_y, added_z = ((np.maximum(N * e, 0), np.maximum(-N * e, 0)) for e in (about_y, about_z))
        added_y = _scaled(added_y, 1 / tipping.chi_uniform(added_y))
        bent = bent | (about_y != 0) | (about_z != 0)
    # Without compression the equations still add a minor-axis moment to a beam that can tip.
    applies = ((N > 0) & bent) | ((My > 0) & (Mz > 0))
    if not applies.any():
        return
    twists = tipping.chi < 1 if pairs.closed else tipping.prone
    applies = applies & ((N > 0) | twists | (tipping.chi_z < 1))
    n, slenderness = _axial_ratios(pairs, strut)
    by_annex_a = pairs.code.interaction == "A" and is_tabulated(pairs)
    k = (
        annex_a.factors(pairs, strut, tipping)
        if by_annex_a
        else _annex_b(pairs, n, slenderness, twists, added_y)
    )

    # The added moments are uniform, so the Cm inside k is taken out of them again.
    fyd = pairs.stock.fy / pairs.code.gamma_M1
    mz = _moment_ratio(pairs.Mz, pairs.Wz, tipping.chi_z, _scaled(added_z, 1 / k["Cmz"]), fyd)
    my = _moment_ratio(pairs.My_bay, pairs.Wy, tipping.chi, _scaled(added_y, 1 / k["Cmy"]), fyd)
    my_z = np.where(twists, _moment_ratio(pairs.My, pairs.Wy, tipping.chi, added_y, fyd), my)

    formula = "A" if by_annex_a else "B" if is_tabulated(pairs) else "extended"
    by_cte = pairs.code.cte_formulas and not by_annex_a
    values: Values = {
        "NEd": N,
        "MyEd": My,
        "MzEd": Mz,
        "chi_LT": tipping.chi,
        **k,
        "ny": n[0],
        "nz": n[1],
        "mz": mz,
    }
    first, second = n[0] + k["kyy"] * my + k["kyz"] * mz, n[1] + k["kzy"] * my_z + k["kzz"] * mz

    def working(between_restraints: Array | bool) -> Values:
        found = annex_a.inputs(pairs, strut, tipping) if by_annex_a else uniform_moment_working(pairs)
        found = _axial_working(pairs, strut) | _tipping_working(tipping) | found
        found |= {"twists": twists, "closed": pairs.closed}
        found |= _as_cte_writes(pairs, k, twists) if by_cte else {}
        found |= _moment_working("z", pairs.Mz, pairs.Wz, tipping.chi_z, _scaled(added_z, 1 / k["Cmz"]))
        bay = _moment_working("y", pairs.My_bay, pairs.Wy, tipping.chi, _scaled(added_y, 1 / k["Cmy"]))
        segment = _moment_working("y", pairs.My, pairs.Wy, tipping.chi, added_y)
        found |= {key: np.where(between_restraints, segment[key], bay[key]) for key in bay}
        if pairs.eccentricity and added_y:
            found |= {"ey": np.abs(about_y), "ez": np.abs(about_z), "whole_My_added": between_restraints}
            found["chi_LT_added"] = N * np.abs(about_y) / larger(added_y)
            found |= only(larger(added_y) > 0, CmLT_0=uniform_moment_factors(pairs)[2], My_peak=My)
        return found | {"chi_LT_z": tipping.chi_z}

    for axis, utilisation, ratio, in_segment in (("y", first, my, False), ("z", second, my_z, twists)):
        key, more = f"interaction-{axis}/{formula}" + "-cte" * by_cte, partial(working, in_segment)
        yield Outcome(f"interaction_{axis}", key, applies, utilisation, values | {"my": ratio}, more=more)

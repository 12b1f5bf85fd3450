"""A member in compression and bending, with the factors of Annex B or of Annex A."""

from sizer.notes import Note
from sizer.report.formulas.notation import Formula, Symbol
from sizer.report.formulas.sections import ECCENTRICITY
from sizer.report.formulas.stability import (
    BUCKLING_LENGTH,
    CRITICAL_FORCE,
    END_RATIO,
    critical_moment,
    curve,
    mode_symbols,
    tipping,
    tipping_symbols,
)
from sizer.report.formulas.symbols import COMMON, SECOND_MOMENT, SLENDERNESS, for_both_axes

UNIFORM_MOMENT = Note("equivalent uniform moment factor")
TERM_OF_ANNEX_A = Note("auxiliary term of the interaction factors")
TIPPING_FACTOR = Note("reduction factor for lateral-torsional buckling")

SYMBOLS = (
    tipping_symbols("_LT")
    | mode_symbols("_y", "y")
    | mode_symbols("_z", "{z}")
    | for_both_axes("I_#", Symbol("I_#", "cm⁴", SECOND_MOMENT))
    | for_both_axes("NEd_#", Symbol("N_Ed,#", "kN", Note("largest compression in the span that buckles"), 0))
    | for_both_axes(
        "chi_other_#", Symbol("χ_min,#", "", Note("factor of a weaker mode, such as the torsional one"))
    )
    | for_both_axes("n#", Symbol("n_#", "", Note("compression over the resistance to buckling"), 0))
    | for_both_axes("m#", Symbol("m_{#}", "", Note("moment over its resistance"), 0))
    | for_both_axes("M#_added", Symbol("ΔM_{#}", "kNm", Note("moment from the eccentric compression"), 0))
    | for_both_axes("e#", Symbol("e_N,{#}", "mm", ECCENTRICITY))
    | for_both_axes("w_#", Symbol("w_#", "", Note("plastic over elastic modulus")))
    | for_both_axes(
        "share_#", Symbol("s_#", "", Note("moment that compresses the stem or toes, over the peak"))
    )
    | for_both_axes(
        "tip_pushed_#", Symbol("g_c,#", "", Note("growth of k with the stem or toes in compression"))
    )
    | for_both_axes("tip_pulled_#", Symbol("g_t,#", "", Note("growth of k with the stem or toes in tension")))
    | for_both_axes("growth_#", Symbol("g_#", "", Note("growth of k with the compression")))
    | {f"k{pair}": Symbol(f"k_{pair}", "", Note("interaction factor")) for pair in ("yy", "yz", "zy", "zz")}
    | {
        key: symbol
        for name in ("y", "z", "LT")
        for key, symbol in (
            (f"Cm{name}", Symbol(f"C_m{name}", "", UNIFORM_MOMENT)),
            (f"psi_{name}", Symbol(f"ψ_{name}", "", END_RATIO)),
            (f"Mh_{name}", Symbol(f"M_h,{name}", "kNm", Note("larger end moment"))),
            (f"Ms_{name}", Symbol(f"M_s,{name}", "kNm", Note("moment in the span"))),
        )
    }
    | {
        "I_z": COMMON["Iz"],
        "CmLT_0": Symbol("C_mLT,0", "", UNIFORM_MOMENT),
        "My_peak": Symbol("M_max", "kNm", Note("largest moment between restraints")),
        "W_LT": COMMON["Wy"]._replace(text="W_LT"),
        "chi_LT_z": Symbol("χ_LT,z", "", TIPPING_FACTOR, 1),
        "chi_LT_added": Symbol(
            "χ_LT,0", "", Note("factor for lateral-torsional buckling under a uniform moment"), 1
        ),
    }
)
ANNEX_A_SYMBOLS = (
    SYMBOLS
    | for_both_axes("r#", Symbol("r_#", "", Note("compression over the critical force"), 0))
    | for_both_axes("Cm#_0", Symbol("C_m#,0", "", UNIFORM_MOMENT))
    | for_both_axes("sag_#", Symbol("s_#", "", Note("π² E I δ / (L² M), from the deflection in the span")))
    | {
        key: Symbol(
            text,
            "",
            TERM_OF_ANNEX_A,
            0 if key in ("b_LT", "c_LT", "d_LT", "e_LT", "my_pl", "mz_pl") else None,
        )
        for key, text in {
            **{f"C{pair}": f"C_{pair}" for pair in ("yy", "yz", "zy", "zz")},
            **{key: key for key in ("a_LT", "b_LT", "c_LT", "d_LT", "e_LT", "n_pl")},
            "mu_y": "μ_y",
            "mu_z": "μ_z",
            "wy": "w_y",
            "wz": "w_z",
            "eps_y": "ε_y",
            "my_pl": "m_pl,y",
            "mz_pl": "m_pl,z",
            "slenderness_0_limit": "~λ_0,lim",
        }.items()
    }
    | {
        "rT": Symbol("r_T", "", Note("compression over the critical force"), 0),
        "Ncr_T": Symbol("N_cr,T", "kN", CRITICAL_FORCE),
        "Lcr_T": Symbol("L_cr,T", "m", BUCKLING_LENGTH),
        "slenderness_0": Symbol("~λ_0", "", Note("slenderness under a uniform moment")),
        "slenderness_max": Symbol("~λ_max", "", SLENDERNESS),
        "C1": Symbol("C_1", "", Note("factors of the moment diagram")),
        "W_elastic": COMMON["Wel_y"],
    }
)


def _axis(axis: str) -> str:
    return f"""{curve("_#")}
    n# = NEd_# / ((chi_other_# if chi_other_# else chi_#) * A * fy / gamma_M1)
    slenderness_# = sqrt(A * fy / Ncr_#)
    Ncr_# = pi**2 * E * I_# / Lcr_#**2
    """.replace("_#", f"_{axis}").replace("n#", f"n{axis}")


TERMS = f"""{_axis("y")}{_axis("z")}{tipping("_LT")}
my = MyEd / (chi_LT * Wy * fy / gamma_M1) + My_added / (Wy * fy / gamma_M1)
mz = MzEd / (chi_LT_z * Wz * fy / gamma_M1) + Mz_added / (Wz * fy / gamma_M1)
My_added = NEd * ey / (chi_LT_added * (1 if whole_My_added else Cmy))
Mz_added = NEd * ez / Cmz
"""
EQUATIONS = {
    "y": "utilisation = ny + kyy * my + kyz * mz  # (6.61)",
    "z": "utilisation = nz + kzy * my + kzz * mz  # (6.62)",
}
OF_CTE = {
    "y": "utilisation = ny + ky * Cmy * my + across_z * kz * Cmz * mz  # | (6.51)",
    "z": "utilisation = nz + (kyLT if twists else across_y * ky * Cmy) * my + kz * Cmz * mz  # | (6.52), (6.53)",
}
CTE_SYMBOLS = (
    SYMBOLS
    | {f"k{name}": Symbol(f"k_{name}", "", Note("interaction factor")) for name in ("y", "z", "yLT")}
    # The code calls these alpha, as it does the imperfection factors beside them.
    | for_both_axes("across_#", Symbol("α*_#", "", Note("share of the moment about the other axis")))
)


def _table_b3(name: str) -> str:
    """Table B.3: a straight diagram, one whose span moment is the larger, or one whose end moment is."""
    Mh, Ms, psi, point = (f"{key}_{name}" for key in ("Mh", "Ms", "psi", "point_load"))
    alpha_h, alpha_s = f"({Mh} / {Ms})", f"({Ms} / {Mh})"

    def swing(reversed_: str) -> str:
        return f"(({reversed_} if {psi} < 0 else {alpha_h}) if {alpha_h} < 0 else {alpha_h})"

    both = f"{alpha_h} * (1 + 2 * {psi})"
    in_span = f"0.9 + 0.1 * {swing(f'abs({both})')} if {point} else 0.95 + 0.05 * {swing(both)}"
    against = f"((-0.2 * {psi} if {point} else 0.1 * (1 - {psi})) if {psi} < 0 else 0 if {point} else 0.1)"
    at_end = f"max(0.2 + 0.8 * {alpha_s} if {alpha_s} >= 0 else {against} - 0.8 * {alpha_s}, 0.4)"
    curved = f"({in_span}) if abs({Ms}) > abs({Mh}) else {at_end} if {Mh} else 1"
    table = f"(({curved}) if bulge_{name} else guard(max(0.6 + 0.4 * {psi}, 0.4)))"
    return f"(max({table}, 0.9) if sway_{name} else {table})"


def _lopsided(axis: str) -> str:
    slenderness, n = "min(slenderness_#, 1)", "guard(min(n#, 1))"
    softening = f"(w_# - 1) * {slenderness} * sqrt({n})"
    mixed = "share_# * tip_pushed_# + (1 - share_#) * tip_pulled_#"
    growth = f"(tip_pulled_# if not share_# else tip_pushed_# if bool(share_# >= 1) else {mixed})"
    return f"""
    tip_pushed_# = max(1.6 * {softening}, (2 * {slenderness} - 0.6) * {n})
    tip_pulled_# = max((1 - {n}) * {softening}, ({slenderness} - 0.2) * {n})
    growth_# = max({growth}, (2 * {slenderness} - 0.6) * {n}) if least_growth_# else {growth}
    """.replace("#", axis)


def _annex_b(tabulated: bool, cte: bool = False) -> str:
    """DB SE-A has the same factors, with cm and the share of the other axis outside them."""
    ly, lz = "min(slenderness_y, 1)", "min(slenderness_z, 1)"
    ny, nz = "guard(min(ny, 1))", "guard(min(nz, 1))"
    if tabulated:
        rise_y, rise_z, across = f"({ly} - 0.2)", f"({lz} - 0.2 if closed else 2 * {lz} - 0.6)", 0.6
    else:
        rise_y, rise_z, across = *(f"max({l} - 0.2, 2 * {l} - 0.6)" for l in (ly, lz)), 1
    held = "across_y * ky * Cmy" if cte else f"({across} if plastic else 0.8) * kyy"
    drop = f"{lz} * {nz} / (CmLT - 0.25)"
    free = f"(min(1 - 0.1 * {drop}, 0.6 + slenderness_z) if plastic else 1 - 0.05 * {drop})"
    ky = f"(1 + growth_y if w_y else 1 + ({rise_y} if plastic else 0.6 * {ly}) * {ny})"
    kz = f"(1 + growth_z if w_z else 1 + ({rise_z} if plastic else 0.6 * {lz}) * {nz})"
    twisting = f"(max({free}, {held}) if closed else {free})"
    factors = f"""
    kyy = Cmy * {ky}  # table B.1
    kzz = Cmz * {kz}  # table B.1
    kyz = ({across} if plastic else 1) * kzz  # table B.1
    kzy = {twisting} if twists else {held}  # tables B.1 and B.2
    """
    if cte:
        factors = f"ky = {ky}  # | table 6.9\nkz = {kz}  # | table 6.9\nkyLT = {twisting}  # | table 6.9"
    return f"""{TERMS}{"" if tabulated else _lopsided("y") + _lopsided("z")}
    Cmy = {_table_b3("y")}  # table B.3 | table 6.10
    Cmz = {_table_b3("z")}  # table B.3 | table 6.10
    CmLT = CmLT_0 + (1 - CmLT_0) * (NEd * ey / (NEd * ey + chi_LT_added * My_peak)) if CmLT_0 \
        else {_table_b3("LT")}  # table B.3 | table 6.10
    CmLT_0 = {_table_b3("LT")}  # table B.3 | table 6.10
    {factors}
    """


def _uniform_moment_factor(axis: str) -> str:
    factor = "(1 + (sag_@ - 1) * r@ if sag_@ else 0.79 + 0.21 * psi_@ + 0.36 * (psi_@ - 0.33) * r@)"
    return f"""
    Cm@_0 = max({factor}, 1) if sway_@ else {factor}  # table A.2
    r@ = guard(min(NEd_@ / Ncr_@, 0.99))
    mu_@ = (1 - r@) / (1 - chi_@ * r@)
    w@ = min(Wpl_@ / Wel_@, 1.5)
    """.replace("@", axis)


SLENDER = "(slenderness_max + slenderness_max**2)"
ANNEX_A = f"""{TERMS}{_uniform_moment_factor("y")}{_uniform_moment_factor("z")}
kyy = Cmy * CmLT * (mu_y / (1 - ry)) * (1 / Cyy if plastic else 1)  # table A.1
kyz = Cmz * (mu_y / (1 - rz)) * (0.6 / Cyz * sqrt(wz / wy) if plastic else 1)  # table A.1
kzy = Cmy * CmLT * (mu_z / (1 - ry)) * (0.6 / Czy * sqrt(wy / wz) if plastic else 1)  # table A.1
kzz = Cmz * (mu_z / (1 - rz)) * (1 / Czz if plastic else 1)  # table A.1
Cyy = max(1 + (wy - 1) * ((2 - 1.6 / wy * Cmy**2 * {SLENDER}) * n_pl - b_LT), Wel_y / Wpl_y)
Cyz = max(1 + (wz - 1) * ((2 - 14 * Cmz**2 * slenderness_max**2 / wz**5) * n_pl - c_LT), \
    0.6 * sqrt(wz / wy) * (Wel_z / Wpl_z))
Czy = max(1 + (wy - 1) * ((2 - 14 * Cmy**2 * slenderness_max**2 / wy**5) * n_pl - d_LT), \
    0.6 * sqrt(wy / wz) * (Wel_y / Wpl_y))
Czz = max(1 + (wz - 1) * ((2 - 1.6 / wz * Cmz**2 * {SLENDER}) * n_pl - e_LT), Wel_z / Wpl_z)
b_LT = 0.5 * a_LT * slenderness_0**2 * my_pl * mz_pl
c_LT = 10 * a_LT * (slenderness_0**2 / (5 + slenderness_z**4)) * (my_pl / Cmy)
d_LT = 2 * a_LT * (slenderness_0 / (0.1 + slenderness_z**4)) * (my_pl / Cmy) * (mz_pl / Cmz)
e_LT = 1.7 * a_LT * (slenderness_0 / (0.1 + slenderness_z**4)) * (my_pl / Cmy)
a_LT = max(1 - It / I_y, 0)
n_pl = NEd / (A * fy / gamma_M0)
my_pl = My_peak / (chi_LT * Wpl_y * fy / gamma_M0)
mz_pl = MzEd / (Wpl_z * fy / gamma_M0)
slenderness_max = max(slenderness_y, slenderness_z)
slenderness_0 = sqrt(W_LT * fy / Mcr_0)
Mcr_0 = {critical_moment("I_z", "Lcr_T")}
rT = guard(min(NEd_z / Ncr_T, 0.99))
slenderness_0_limit = 0.2 * sqrt(C1) * ((1 - rz) * (1 - rT))**0.25
eps_y = My_peak / NEd * (A / W_elastic)
Cmy = given if Cmy_given else Cmy_0 if slenderness_0 <= slenderness_0_limit \
    else Cmy_0 + (1 - Cmy_0) * (sqrt(eps_y) * a_LT / (1 + sqrt(eps_y) * a_LT)) if NEd else 1
Cmz = given if Cmz_given else Cmz_0
CmLT = 1 if slenderness_0 <= slenderness_0_limit else max(Cmy**2 * a_LT / sqrt((1 - rz) * (1 - rT)), 1)
"""
EXTENDED = Note(
    "The code's factors were derived for I and hollow sections. These extend them, and were tested to collapse."
)
RAISED = Note(
    "The factors of tables 6.8 and 6.9 are raised where collapse analyses of this shape ask for more."
)
NOT_BELOW = Note("cm is never taken below the value of EN 1993-1-1 table B.3.")

FORMULAS = {
    f"interaction-{axis}/{method}": Formula(
        f"{lines}\n{(OF_CTE if symbols is CTE_SYMBOLS else EQUATIONS)[axis]}", symbols, remark=remark
    )
    for axis in "yz"
    for method, lines, symbols, remark in (
        ("B", _annex_b(tabulated=True), SYMBOLS, None),
        ("extended", _annex_b(tabulated=False), SYMBOLS, EXTENDED),
        ("B-cte", _annex_b(tabulated=True, cte=True), CTE_SYMBOLS, NOT_BELOW),
        ("extended-cte", _annex_b(tabulated=False, cte=True), CTE_SYMBOLS, RAISED),
        ("A", ANNEX_A, ANNEX_A_SYMBOLS, None),
    )
}

"""The resistance of cross-sections, and the checks that only compare two figures."""

from sizer.notes import Note
from sizer.report.formulas.notation import Formula, Symbol
from sizer.report.formulas.symbols import (
    AREA,
    DESIGN_MOMENT,
    IMPERFECTION,
    MODULUS,
    SECOND_MOMENT,
    SLENDERNESS,
    THICKNESS,
    for_both_axes,
)

TO_TENSION = Note("resistance to tension")
TO_SHEAR = Note("resistance to shear")
TO_BENDING = Note("resistance to bending")
LEFT_BY_SHEAR = Note("share of the resistance that shear and torsion leave")
REDUCTION = Note("reduction factor")

HOLES = {
    "holes": Symbol("n_0", "", Note("holes in one cross-section")),
    "d0": Symbol("d_0", "mm", Note("diameter of a hole")),
    "t_max": Symbol("t", "mm", THICKNESS),
    "A_flange": Symbol("A_f", "mm²", Note("area of the flange in tension")),
    "net_factor": Symbol("k_net", "", Note("share of the resistance that holes in the flange leave"), 1),
}
TIE = HOLES | {
    "A": Symbol("A", "mm²", AREA),
    "A_gross": Symbol("A_gross", "mm²", AREA),
    "Anet": Symbol("A_net", "mm²", Note("net area")),
    "angles": Symbol("n_L", "", Note("number of angles"), 1),
    "leg": Symbol("b", "mm", Note("short leg")),
    "Npl": Symbol("N_pl,Rd", "kN", Note("yield of the gross section")),
    "Nu": Symbol("N_u,Rd", "kN", Note("fracture of the net section")),
    "resistance": Symbol("N_t,Rd", "kN", TO_TENSION),
    "beta": Symbol("β", "", REDUCTION),
    "bolts": Symbol("n_b", "", Note("bolts in line")),
    "p1": Symbol("p_1", "mm", Note("pitch of the bolts")),
    "e2": Symbol("e_2", "mm", Note("edge distance")),
}
TENSION = """
utilisation = NEd / resistance
A = A_gross - angles * (h - leg) * t  # EN 1993-1-8 3.10.3, 4.13
"""
HOLED = f"""{TENSION}
resistance = min(Npl, Nu)
Npl = A * fy / gamma_M0  # (6.6) | (6.2)
Anet = A - holes * d0 * t_max if bool(Anet > 0.002 * A) else given
"""
ONE_LEG = """
Nu = beta * Anet * fu / gamma_M2
beta = (0.5 + 0.2 * {rise} if bolts > 2 else 0.4 + 0.3 * {rise})  # EN 1993-1-8 table 3.8
""".format(rise="guard(min(guard(max((p1 / d0 - 2.5) / 2.5, 0)), 1))")

TWISTED = {
    "Wt": Symbol("W_t", "cm³", Note("torsional modulus")),
    "TRd": Symbol("T_Rd", "kNm", Note("resistance to torsion")),
    "torsion_ratio": Symbol("u_T", "", Note("share that torsion takes"), 0),
    "TtEd": Symbol("T_t,Ed", "kNm", Note("St Venant torque")),
    "warping_ratio": Symbol("u_Tw", "", Note("share that the warping torque takes"), 0),
    "torsion_factor": Symbol("k_T", "", Note("share of the resistance that torsion leaves"), 1),
    "reserve": Symbol("k_pl,T", "", Note("plastic over elastic resistance to torsion"), 1),
}
TORSION = """
torsion_ratio = (TEd if closed else TtEd) / TRd
TRd = Wt * fy / (sqrt(3) * gamma_M0)
torsion_factor = 1 - {used} if closed \
    else guard(max(sqrt(1 - {used} / 1.25) - warping_ratio, 0.001))  # 6.2.7(9) | 6.2.8(4)
""".format(used="guard(min(torsion_ratio, 0.999))")
SHEAR = Formula(
    TORSION
    + """
    utilisation = guard(min(VEd / resistance, 1 + VEd * torsion_factor / resistance)) if TRd else VEd / resistance
    resistance = torsion_factor * Av * fy / (sqrt(3) * gamma_M0)  # (6.18) | (6.4)
    """,
    TWISTED
    | {
        "Av": Symbol("A_v,{axis}", "mm²", Note("shear area")),
        "resistance": Symbol("V_pl,{axis},Rd", "kN", TO_SHEAR),
    },
)
WEB = TWISTED | {
    "Aw": Symbol("A_w", "mm²", Note("area that carries the shear")),
    "chi": Symbol("χ_w", "", REDUCTION),
    "slenderness": Symbol("~λ_w", "", SLENDERNESS),
    "web_ratio": Symbol(
        "(h/t)_w", "", Note("depth over thickness of the web; 2.11 times that of an outstand")
    ),
    "tau_b": Symbol("τ_b", "MPa", Note("shear stress at which the web buckles")),
    "eta": Symbol("η", "", Note("factor for strain hardening in shear")),
    "resistance": Symbol("V_b,Rd", "kN", Note("resistance to shear buckling")),
}
WEB_BUCKLING = f"""{TORSION}
utilisation = VEd / resistance + torsion_ratio
resistance = Aw * tau_b / gamma_M1 if tau_b else chi * Aw * fy / (sqrt(3) * gamma_M1)  # | (6.40)
"""
SHELL = {
    "alpha": Symbol("α", "", IMPERFECTION),
    "plastic_limit": Symbol("~λ_p", "", Note("plastic limit of the slenderness")),
    "slenderness": Symbol("~λ", "", SLENDERNESS),
    "chi": Symbol("χ", "", Note("reduction factor, with the partial factor 1.1 of shells")),
}
SHELL_FACTOR = """
plastic_limit = sqrt(alpha / 0.4)
chi = ((1 - 0.6 * (slenderness - {0}) / (plastic_limit - {0}) if slenderness > {0} else 1) / 1.1 \
    if slenderness < plastic_limit else alpha / (1.1 * slenderness**2))
"""

HIGH_SHEAR = (
    TWISTED
    | HOLES
    | for_both_axes("V#Ed", Symbol("V_#,Ed", "kN", Note("design shear force")))
    | for_both_axes("V#Rd", Symbol("V_#,Rd", "kN", TO_SHEAR))
    | for_both_axes("rho_#", Symbol("ρ_#", "", Note("loss of strength in the shear area"), 0))
    | {
        f"share_{axis}_{of}": Symbol(
            f"s_{of},{axis}", "", Note("part of the property that lies in the shear area"), 1
        )
        for axis in "yz"
        for of in ("A", "Wy", "Wz")
    }
)


def _left_by_shear(key: str, of: str) -> str:
    y, z = (f"rho_{axis} * {of.replace('#', axis)}" for axis in "yz")
    lost = f"guard(min(min({y} + {z}, max(rho_y, rho_z)) if rho_y and rho_z else {y} + {z}, 0.999))"
    by_yield = "sqrt(1 - guard(min(torsion_ratio / reserve, 0.999))**2)"
    return f"{key} = min(1 - {lost}, {by_yield}) if TRd else 1 - {lost}  # 6.2.8 | (6.12)\n"


REDUCED = f"""{TORSION}
rho_y = guard(min(2 * (VyEd / VyRd + torsion_ratio if closed else VyEd / (torsion_factor * VyRd)) - 1, 1))**2 # | (6.13)
rho_z = guard(min(2 * (VzEd / VzRd + torsion_ratio if closed else VzEd / (torsion_factor * VzRd)) - 1, 1))**2 # | (6.13)
net_factor = 0.9 * guard(max(1 - holes * d0 * t_max / A_flange, 0.001)) \
    * fu * gamma_M0 / (fy * gamma_M2)  # (6.16) | (6.10)
"""
PRINCIPAL = for_both_axes("M#", Symbol("M_#,Ed", "kNm", DESIGN_MOMENT, 0)) | {
    "theta": Symbol("θ", "°", Note("angle from y to the principal axis u"))
}
ABOUT_U, ABOUT_V = "My * cos(theta) + Mz * sin(theta)", "Mz * cos(theta) - My * sin(theta)"
BENDING = Formula(
    f"""{REDUCED}
    utilisation = abs(MEd) / resistance
    resistance = shear_factor * net_factor * W * fy / gamma_M0  # 6.2.5(2) | 6.2.6(1)
    MEd = {ABOUT_V} if about_z else {ABOUT_U}
    {_left_by_shear("shear_factor", "(share_#_Wz if about_z else share_#_Wy)")}
    """,
    HIGH_SHEAR
    | PRINCIPAL
    | {
        "shear_factor": Symbol("k_V,{axis}", "", LEFT_BY_SHEAR, 1),
        "resistance": Symbol("M_{axis},Rd", "kNm", TO_BENDING),
    },
    also=("x",),
)

COMBINED = f"""{REDUCED}
NRd = shear_factor_A * NtRd if NtRd else shear_factor_A * A * fy / gamma_M0
MyRd = shear_factor_Wy * net_factor * Wy * fy / gamma_M0
MzRd = shear_factor_Wz * net_factor * Wz * fy / gamma_M0
MyEd = My_loads + abs(NEd) * ey if ey else {ABOUT_U}
MzEd = Mz_loads + abs(NEd) * ez if ez else {ABOUT_V}
My_loads = {ABOUT_U}
Mz_loads = {ABOUT_V}
{"".join(_left_by_shear(f"shear_factor_{of}", f"share_#_{of}") for of in ("A", "Wy", "Wz"))}
"""
ECCENTRICITY = Note("eccentricity of the compression: a shifted centroid, or a connection by one leg")
LEFT_BY_N = Note("share of the moment resistance that the axial force leaves")
TOGETHER = (
    HIGH_SHEAR
    | PRINCIPAL
    | for_both_axes("M#Rd", Symbol("M_{#},Rd", "kNm", TO_BENDING))
    | for_both_axes("shear_factor_W#", Symbol("k_V,{#}", "", LEFT_BY_SHEAR, 1))
    | for_both_axes("M#_loads", Symbol("M_{#},0", "kNm", Note("moment from the loads"), 0))
    | for_both_axes("e#", Symbol("e_N,{#}", "mm", ECCENTRICITY))
    | for_both_axes("left_#", Symbol("k_N,#", "", LEFT_BY_N))
    | for_both_axes("m#", Symbol("m_N,#", "", Note("moment over its reduced resistance"), 0))
    | for_both_axes("corner_#", Symbol("{#}_c", "mm", Note("coordinate of the most stressed fibre")))
    | {
        "NRd": Symbol("N_Rd", "kN", Note("resistance to axial force")),
        "NtRd": Symbol("N_t,Rd", "kN", TO_TENSION),
        "shear_factor_A": Symbol("k_V,A", "", LEFT_BY_SHEAR, 1),
        "n": Symbol("n", "", Note("axial force over its resistance")),
        "aw": Symbol("a_w", "", Note("share of the area outside the flanges")),
        "af": Symbol("a_f", "", Note("share of the area outside the webs")),
        "alpha": Symbol("α", "", Note("exponent for biaxial bending")),
        "beta": Symbol("β", "", Note("exponent for biaxial bending")),
        "linear": Symbol("u_lin", "", Note("linear sum, which is always allowed")),
    }
)
LINEAR = "abs(NEd) / NRd + abs(MyEd) / MyRd + abs(MzEd) / MzRd"
BIAXIAL = "max(my, mz, guard(min(my, 1))**alpha + guard(min(mz, 1))**beta) if my and mz else mz if mz else my"
PLASTIC = f"""{COMBINED}
utilisation = guard(min(max(n, {BIAXIAL}) if bool(shear_factor_A < 1) else ({BIAXIAL}), linear)) \
    if bool(n < 0.999) else linear  # (6.31), (6.41)
linear = {LINEAR}  # (6.2)
n = abs(NEd) / NRd
my = abs(MyEd) / (left_y * MyRd)
mz = abs(MzEd) / (left_z * MzRd)
"""


def _outside(wall: str, shear: str) -> str:
    area = f"A_gross * (1 - guard(min(rho_{shear} * share_{shear}_A, 0.999)))"
    return f"min(guard(max(1 - 2 * {wall} / ({area}), 0)), 0.5)"


FLANGED = f"""{PLASTIC}
aw = {_outside("b * tf", "z")}
left_y = min((1 - n) / (1 - 0.5 * aw), 1)  # 6.2.9.1(5)
"""


def _combined(lines: str) -> Formula:
    return Formula(lines, TOGETHER, also=("x",))


EFFECTIVE = {
    "A": Symbol("A_eff", "mm²", Note("effective area")),
    "W": Symbol("W_eff,{axis}", "cm³", Note("effective modulus")),
    "Wel": Symbol("W_el,{axis}", "cm³", MODULUS),
    "A_lost": Symbol("ΔA", "mm²", Note("area of the strips that do not count"), 0),
    "S_lost": Symbol("ΔS", "cm³", Note("first moment of the strips that do not count"), 0),
    "I_lost": Symbol("ΔI", "cm⁴", Note("second moment of the strips that do not count"), 0),
    "shift": Symbol("e_M", "mm", Note("shift of the neutral axis"), 0),
    "fibre": Symbol("z_max", "mm", Note("from the neutral axis to the farthest fibre")),
    "Ieff": Symbol("I_eff", "cm⁴", SECOND_MOMENT),
}
LIMIT = Note("limit")

FORMULAS = {
    "tension": Formula(TENSION + "resistance = A * fy / gamma_M0  # (6.6) | (6.2)", TIE),
    "tension-net": Formula(HOLED + "Nu = 0.9 * Anet * fu / gamma_M2  # (6.7) | (6.3)", TIE),
    "tension-one-leg": Formula(HOLED + ONE_LEG, TIE),
    "tension-one-bolt": Formula(
        HOLED + "Nu = min(angles * 2 * (e2 - 0.5 * d0) * t, 0.9 * Anet) * fu / gamma_M2", TIE
    ),
    "compression": Formula(
        "utilisation = NEd / resistance\nresistance = A * fy / gamma_M0  # 6.2.4(2) | 6.2.5(1)",
        {"resistance": Symbol("N_c,Rd", "kN", Note("resistance to compression"))},
    ),
    "shear": SHEAR,
    "shear-buckling": Formula(
        f"""{WEB_BUCKLING}
        slenderness = web_ratio / (86.4 * sqrt(235 / fy))
        chi = min(0.83 / slenderness, eta)  # EN 1993-1-5 table 5.1
        tau_b = fy / sqrt(3) * (min(1 - 0.625 * (slenderness - 0.8), 1) if slenderness < 1.2 else 0.9 / slenderness)
        """,
        WEB,
    ),
    "shear-buckling-shell": Formula(
        f"""{WEB_BUCKLING}{SHELL_FACTOR.format(0.4)}
        critical = 0.25 * E * (2 * t / (D - t))**1.5
        slenderness = sqrt(fy / (sqrt(3) * critical))
        """,
        WEB | SHELL | {"critical": Symbol("τ_cr", "MPa", Note("critical stress"))},
    ),
    "torsion": Formula(
        "utilisation = TEd / resistance\nresistance = chi * Wt * fy / (sqrt(3) * gamma_M0)",
        TWISTED | {"chi": Symbol("χ_w", "", REDUCTION, 1), "resistance": TWISTED["TRd"]},
    ),
    "bending": BENDING,
    "bending-principal": BENDING,
    "section-linear": _combined(f"{COMBINED}utilisation = {LINEAR}  # (6.2) | (6.11)"),
    "section-plastic/I": _combined(
        f"""{FLANGED}
        left_z = 1 - ((n - aw) / (1 - aw))**2 if n > aw else 1  # 6.2.9.1(5)
        beta = max(5 * n, 1)  # 6.2.9.1(6)
        """
    ),
    "section-plastic": _combined(
        f"""{FLANGED}
        af = {_outside("h * tw", "y")}
        left_z = min((1 - n) / (1 - 0.5 * af), 1)  # 6.2.9.1(5)
        alpha = 1.66 / (1 - 1.13 * n**2) if bool(1 < alpha < 5.9999) else given  # 6.2.9.1(6)
        beta = alpha
        """
    ),
    "section-plastic/round": _combined(f"{PLASTIC}left_y = 1 - n**1.7\nleft_z = 1 - n**1.7"),
    "section-elastic": _combined(
        f"""{COMBINED}
        utilisation = abs(NEd / NRd - MyEd / MyRd * (Wy * corner_z / Iy) + MzEd / MzRd * (Wz * corner_y / Iz))  # (6.42)
        """
    ),
    "section-elastic/round": _combined(
        f"{COMBINED}utilisation = abs(NEd) / NRd + sqrt((MyEd / MyRd)**2 + (MzEd / MzRd)**2)  # (6.42)"
    ),
    "deflection": Formula(
        "utilisation = deflection / limit",
        {"deflection": Symbol("δ", "mm", Note("largest deflection")), "limit": Symbol("δ_lim", "mm", LIMIT)},
    ),
    "stress": Formula(
        """
        utilisation = abs(stress) / limit
        stress = NEd / A + MyEd / Wel_y + MzEd / Wel_z if bool(stress > 0) else NEd / A - MyEd / Wel_y - MzEd / Wel_z
        """,
        {"stress": Symbol("σ", "MPa", Note("largest normal stress")), "limit": Symbol("σ_lim", "MPa", LIMIT)},
    ),
    # These have no utilisation: they give the properties of a class 4 section.
    "effective-area": Formula("A = A_gross - A_lost", EFFECTIVE, also=("A",)),
    "effective-modulus": Formula(
        """
        W = guard(min(Ieff / fibre, Wel))
        Ieff = I - I_lost - (A_gross - A_lost) * shift**2
        shift = -S_lost / (A_gross - A_lost)
        """,
        EFFECTIVE,
        also=("W",),
    ),
    "effective-shell": Formula(
        f"""{SHELL_FACTOR.format(0.2)}
        critical = 0.605 * E * 0.6 * 2 * t / (D - t)  # EN 1993-1-6 D.1.2
        alpha = 0.62 / (1 + 1.91 * (sqrt((D - t) / (2 * t)) / 16)**1.44)
        slenderness = sqrt(fy / critical)
        A = chi * A_gross
        W = chi * Wel
        """,
        EFFECTIVE | SHELL | {"critical": Symbol("σ_cr", "MPa", Note("critical stress"))},
        also=("A", "W"),
    ),
}

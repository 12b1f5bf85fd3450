"""Buckling of struts and beams, and the limits on slenderness."""

from sizer.notes import Note
from sizer.report.formulas.notation import Formula, Symbol
from sizer.report.formulas.symbols import AREA, IMPERFECTION, SECOND_MOMENT, SLENDERNESS

PHI = Note("term of the buckling curve")
CHI = Note("reduction factor for buckling")
CRITICAL_FORCE = Note("elastic critical force")
CRITICAL_MOMENT = Note("elastic critical moment")
BUCKLING_LENGTH = Note("buckling length")
END_RATIO = Note("ratio of the end moments")


def curve(end: str = "", chi: str = "") -> str:
    """EN 1993-1-1 (6.49), for the keys that have this ending."""
    phi, slenderness = f"phi{end}", f"slenderness{end}"
    return f"""
    {phi} = 0.5 * (1 + alpha{end.replace("_chord", "")} * ({slenderness} - 0.2) + {slenderness}**2)  # | (6.20)
    {chi or f"chi{end}"} = guard(min(1 / ({phi} + sqrt({phi}**2 - {slenderness}**2)), 1))  # (6.49) | (6.19)
    """


def mode_symbols(end: str, subscript: str) -> dict[str, Symbol]:
    return {
        f"Lcr{end}": Symbol(f"L_cr,{subscript}", "m", BUCKLING_LENGTH),
        f"Ncr{end}": Symbol(f"N_cr,{subscript}", "kN", CRITICAL_FORCE),
        f"slenderness{end}": Symbol(f"~λ_{subscript}", "", SLENDERNESS),
        f"alpha{end}": Symbol(f"α_{subscript}", "", IMPERFECTION),
        f"phi{end}": Symbol(f"Φ_{subscript}", "", PHI),
        f"chi{end}": Symbol(f"χ_{subscript}", "", CHI),
    }


STRUT = mode_symbols("", "{axis}") | {
    "L": Symbol("L_{axis}", "m", Note("length between the points that hold it")),
    "resistance": Symbol("N_b,{axis},Rd", "kN", Note("resistance to buckling")),
    "plain_slenderness": Symbol("~λ_0,{axis}", "", Note("slenderness for the system length")),
    "offset": Symbol("~λ_e", "", Note("allowance for a connection by one leg")),
    "pack_spacing_max": Symbol("a_max", "mm", Note("widest spacing of packs at which two angles act as one")),
}
BATTENED = (
    STRUT
    | mode_symbols("_chord", "ch")
    | {
        "L_packs": Symbol("a", "m", Note("spacing of the packs")),
        "iv": Symbol("i_v", "mm", Note("least radius of gyration of one angle")),
        "h0": Symbol("h_0", "mm", Note("distance between the centroids of the angles")),
        "I_one": Symbol("I_ch", "cm⁴", Note("second moment of one angle")),
        "mu": Symbol("μ", "", Note("efficiency factor")),
        "Ieff": Symbol("I_eff", "cm⁴", SECOND_MOMENT),
        "V_stiffness": Symbol("S_v", "kN", Note("shear stiffness")),
        "chi_whole": Symbol("χ_0", "", CHI),
        "bowed": Symbol("B", "", Note("term for a bow of L/500")),
        "chi_bowed": Symbol("χ_B", "", Note("factor at which one angle buckles between packs")),
    }
)
TWISTING = (
    STRUT
    | mode_symbols("", "T")
    | {
        "resistance": STRUT["resistance"]._replace(text="N_b,T,Rd"),
        "i0": Symbol("i_0", "mm", Note("polar radius of gyration about the shear centre")),
        "y0": Symbol("{y}_0", "mm", Note("shear centre, from the centroid"), 0),
        "z0": Symbol("{z}_0", "mm", Note("shear centre, from the centroid"), 0),
    }
)
COUPLED = TWISTING | {
    "Ncr": Symbol("N_cr,TF", "kN", Note("critical force for bending and twisting together")),
    "Ncr_T": TWISTING["Ncr"],
    "Ncr_flexural": Symbol("N_cr,F", "kN", Note("critical force about the axis of symmetry")),
    "Ncr_u": Symbol("N_cr,u", "kN", CRITICAL_FORCE),
    "Ncr_v": Symbol("N_cr,v", "kN", CRITICAL_FORCE),
    "L_skew": Symbol("L_cr", "m", BUCKLING_LENGTH),
    "beta": Symbol("β", "", Note("coupling of bending and twisting")),
}

RESISTANCE = """
utilisation = NEd / resistance
resistance = chi * A * fy / gamma_M1  # 6.3.1.1(3) | (6.17)
"""
PLAIN = "sqrt(A * fy / Ncr)"
EULER = "Ncr = pi**2 * E * I / Lcr**2  # | (6.18)\n"
BY_SYSTEM_LENGTH = f"({PLAIN} * (L / Lcr) if L > Lcr else {PLAIN})"
TORSIONAL = f"""{RESISTANCE}{curve()}
slenderness = {PLAIN}
i0 = sqrt((Iy + Iz) / A_gross + y0**2 + z0**2)
"""
PURE_TORSION = "(G * It + pi**2 * E * Iw / Lcr**2) / i0**2  # EN 1993-1-3 (6.33a)"
# The cubic of a section with no axis of symmetry, solved for whichever critical force is the nearer.
NEAR_TORSION = "Ncr_T - (Ncr / i0)**2 * (y0**2 / (Ncr_u - Ncr) + z0**2 / (Ncr_v - Ncr))"
NEAR_BENDING = "Ncr_v - Ncr**2 * z0**2 / (i0**2 * (Ncr_T - Ncr) - Ncr**2 * y0**2 / (Ncr_u - Ncr))"


def _coupled(other: str, beta: str) -> str:
    return f"({other} + Ncr_T - sqrt(({other} + Ncr_T)**2 - 4 * {beta} * {other} * Ncr_T)) / (2 * {beta})"


def tipping(end: str = "") -> str:
    """From Mcr to chi, for the keys that have this ending. Only the rolled method has a beta."""
    phi, slenderness, alpha, beta = (key + end for key in ("phi", "slenderness", "alpha", "beta"))
    squared = f"({beta} * {slenderness}**2 if {beta} else {slenderness}**2)"
    on_curve = f"1 / ({phi} + sqrt({phi}**2 - {squared}))"
    chi = f"1 if {slenderness} <= plateau else min({on_curve}, 1, 1 / {slenderness}**2) if {beta} else {on_curve}"
    straight = "1 / (1.33 - 0.33 * psi_kc)"
    return f"""
    {slenderness} = sqrt(W{end} * fy / Mcr)  # | (6.34)
    {phi} = 0.5 * (1 + {alpha} * ({slenderness} - (plateau if {beta} else 0.2)) + {squared})  # | (6.33)
    chi{end} = min(chi_before_f / f, 1, 1 / {slenderness}**2) if f \
        else (guard(min({chi}, W_free / W{end})) if W_free else {chi}) if {slenderness} else given  # | (6.32)
    chi_before_f = {chi}
    f = min(1 - 0.5 * (1 - kc) * (1 - 2 * ({slenderness} - 0.8)**2), 1)  # 6.3.2.3(2) | EN 1993-1-1 6.3.2.3(2)
    kc = {straight} if not bulge_kc else kc_load if bool(bulge_kc >= 0.25) \
        else (1 - 4 * bulge_kc) / (1.33 - 0.33 * psi_kc) + 4 * bulge_kc * kc_load  # table 6.6 | EN 1993-1-1 table 6.6
    kc_load = max(((M_peak**2 + 4 * Ma**2 + 7 * Mb**2 + 4 * Mc**2) / (16 * M_peak**2))**0.25, \
        0.77 if point_load_kc else 0.9)
    """


def tipping_symbols(end: str = "") -> dict[str, Symbol]:
    quarter = Note("moments at the quarter points")
    return mode_symbols(end, "LT") | {
        f"chi{end}": Symbol("χ_LT{mod}", "", Note("reduction factor for lateral-torsional buckling")),
        "chi_before_f": Symbol("χ_LT", "", Note("reduction factor for lateral-torsional buckling")),
        f"beta{end}": Symbol("β", "", Note("constant of the curves for rolled sections")),
        "W_free": Symbol("W_pl,0", "cm³", Note("plastic modulus of a channel without a bimoment")),
        "plateau": Symbol("~λ_LT,0", "", Note("length of the plateau")),
        "Mcr": Symbol("M_cr", "kNm", CRITICAL_MOMENT),
        "torsion_lost": Symbol(
            "t", "", Note("share of the stiffness in torsion that loads on posts take away")
        ),
        "brace_flexibility": Symbol("c", "", Note("flexibility of the braces, added to (MEd / Mcr)²")),
        "Mcr_0": Symbol("M_cr,0", "kNm", Note("critical moment under a uniform moment")),
        "f": Symbol("f", "", Note("allowance for the moment diagram")),
        "kc": Symbol("k_c", "", Note("correction factor for the moment diagram")),
        "kc_load": Symbol(
            "k_c,q", "", Note("correction factor for the span load, from the table or the quarter points")
        ),
        "psi_kc": Symbol("ψ", "", END_RATIO),
        "bulge_kc": Symbol("r_M", "", Note("departure of the diagram from a straight line, over its peak")),
        "M_peak": Symbol("M_max", "kNm", Note("largest moment between restraints")),
        **{key: Symbol(f"M_{at}", "kNm", quarter) for key, at in (("Ma", "¼"), ("Mb", "½"), ("Mc", "¾"))},
    }


def critical_moment(I: str, length: str, height: str = "0") -> str:
    euler = f"pi**2 * E * {I}"
    return f"{euler} / {length}**2 * (sqrt(Iw / {I} + {length}**2 * G * It / ({euler}) + {height}**2) - {height})"


BEAM = tipping_symbols() | {
    "MEd": Symbol("M_{axis},Ed", "kNm", Note("largest moment between restraints"), 0),
    "resistance": Symbol("M_b,Rd", "kNm", Note("resistance to lateral-torsional buckling")),
    "L": Symbol("L_LT", "m", Note("length between lateral restraints")),
    "Nt": Symbol("N_t,Ed", "kN", Note("least tension between restraints")),
    "M_ef": Symbol("M_ef,Ed", "kNm", Note("moment less what the tension relieves")),
    "zg": Symbol("z_g", "mm", Note("height of the load above the shear centre")),
    "zj": Symbol("z_j", "mm", Note("monosymmetry (Wagner) term"), 0),
    "height": Symbol("z_eq", "mm", Note("allowance for the load's height and for monosymmetry"), 0),
    **{
        f"C{n}": Symbol(f"C_{n}", "", Note("factors of the moment diagram"), None if n == "1" else 0)
        for n in "123"
    },
    "k": Symbol("k", "", Note("effective length factors"), 1),
    "kw": Symbol("k_w", "", Note("effective length factors"), 1),
    "Ncr_z": Symbol("N_cr,LT", "kN", CRITICAL_FORCE),
    "M_LTv": Symbol("M_LTv", "kNm", Note("part of Mcr from uniform torsion")),
    "M_LTw": Symbol("M_LTw", "kNm", Note("part of Mcr from warping")),
    "ifz": Symbol("i_f,z", "mm", Note("radius of gyration of the flange with a sixth of the web")),
    "height_factor": Symbol("k_g", "", Note("allowance for the load's height"), 1),
}
TIPPING = f"""{tipping()}
utilisation = (M_ef if Nt else MEd) / resistance
M_ef = MEd - 0.8 * Nt * Wel_y / A_gross  # DB SE-A (6.49), (6.50) | (6.49), (6.50)
resistance = chi * W * fy / gamma_M1  # (6.55) | (6.31)
"""
LATERAL = "Ncr_z = pi**2 * E * Iz / (k * L)**2"
RIGIDITY = "(k / kw)**2 * Iw / Iz + G * It / Ncr_z"
HEIGHT = "(C2 * zg - C3 * zj)"
WITH_HEIGHT = f"(sqrt({RIGIDITY} + {HEIGHT}**2) - {HEIGHT})"
SOURCES_OF_MCR = {
    "given": Formula(TIPPING, BEAM, remark=Note("Mcr was given.")),
    "eigenvalue": Formula(
        f"{TIPPING}Mcr_0 = {critical_moment('Iz', 'L')}",
        BEAM,
        also=("zg", "Mcr_0", "torsion_lost", "brace_flexibility"),
        remark=Note(
            "Mcr is the lowest buckling eigenvalue of the beam, with its real moment diagram, restraints and load "
            "height. Mcr,0 is for comparison only: a uniform moment between forks."
        ),
    ),
    "uniform": Formula(f"{TIPPING}Mcr = {critical_moment('Iz', 'Lcr', 'height')}", BEAM),
    "sideways": Formula(f"{TIPPING}Mcr = {critical_moment('Iy', 'Lcr', 'height')}", BEAM),
    "C1": Formula(f"{TIPPING}{LATERAL}\nMcr = C1 * Ncr_z * {WITH_HEIGHT}", BEAM),
    "cte": Formula(
        f"""{TIPPING}{LATERAL}
        Mcr = height_factor * sqrt(M_LTv**2 + M_LTw**2)  # DB SE-A (6.35) | (6.35)
        M_LTv = C1 * (pi / (k * L)) * sqrt(G * It * E * Iz) if M_LTv else 0  # DB SE-A (6.36) | (6.36)
        M_LTw = C1 * Wel_y * (pi**2 * E / (k * kw * L**2)) * ifz**2  # DB SE-A (6.37) | (6.37)
        ifz = sqrt((tf * b**3 + (h - 2 * tf) * tw**3 / 6) / (12 * (b * tf + (h - 2 * tf) * tw / 6)))
        height_factor = {WITH_HEIGHT} / sqrt({RIGIDITY})
        """,
        BEAM,
    ),
}
LIMITED = {
    "limit": Symbol("~λ_lim", "", Note("limit")),
    "Ncr": Symbol("N_cr", "kN", Note("lowest flexural critical force")),
    "L": STRUT["L"]._replace(text="L"),
    "I": Symbol("I", "cm⁴", SECOND_MOMENT),
}

FORMULAS = {
    "buckling": Formula(
        f"{RESISTANCE}{curve()}{EULER}slenderness = {BY_SYSTEM_LENGTH} if one_leg else {PLAIN}  # 6.3.1.2(1) | (6.18)",
        STRUT,
        also=("L", "pack_spacing_max"),
    ),
    "buckling-one-leg": Formula(
        f"""{RESISTANCE}{curve()}{EULER}
        plain_slenderness = {BY_SYSTEM_LENGTH}
        slenderness = max(offset + 0.7 * plain_slenderness, plain_slenderness) if no_credit \
            else offset + 0.7 * plain_slenderness  # EN 1993-1-1 (BB.1)
        """,
        STRUT,
    ),
    "buckling-battened/y": Formula(
        f"""{RESISTANCE}{curve()}
        slenderness = {PLAIN}
        Ncr = pi**2 * E / ((Lcr**2 - L_packs**2) / I + L_packs**2 / (A_gross * iv**2))
        """,
        BATTENED,
    ),
    "buckling-battened/z": Formula(
        f"""{RESISTANCE}{curve(chi="chi_whole")}{curve("_chord")}
        chi = min(chi_whole, chi_bowed)
        slenderness = {PLAIN}
        Ncr = 1 / (Lcr**2 / (pi**2 * E * Ieff) + 1 / V_stiffness)
        V_stiffness = pi**2 * E * A_gross * iv**2 / L_packs**2  # (6.73)
        mu = guard(min(guard(max(2 - Lcr / (75 * sqrt(I / A_gross)), 0)), 1))  # table 6.8
        Ieff = guard(min(h0**2 * A_gross / 4 + 2 * mu * I_one, I))  # (6.74)
        slenderness_chord = sqrt(A * fy / V_stiffness)
        bowed = 1 + Lcr * h0 * A_gross / (1000 * Ieff) + chi_chord * A * fy / (gamma_M1 * Ncr)
        chi_bowed = 2 * chi_chord / (bowed + sqrt(bowed**2 - 4 * chi_chord * A * fy / (gamma_M1 * Ncr)))  # (6.69)
        """,
        BATTENED,
    ),
    "torsional": Formula(f"{TORSIONAL}Ncr = {PURE_TORSION}", TWISTING),
    "torsional-flexural": Formula(
        f"""{TORSIONAL}
        Ncr_T = {PURE_TORSION}
        beta = 1 - (y0**2 + z0**2) / i0**2
        Ncr = {_coupled("Ncr_flexural", "beta")} if Ncr_flexural else Ncr_T  # EN 1993-1-3 (6.35)
        """,
        COUPLED,
    ),
    "torsional-flexural-skew": Formula(
        f"""{TORSIONAL}
        Ncr_T = {PURE_TORSION}
        Ncr_u = pi**2 * E * Iy / L_skew**2
        Ncr_v = pi**2 * E * Iz / L_skew**2
        Ncr = ({NEAR_TORSION} if bool(Ncr_T < Ncr_v) else {NEAR_BENDING}) if Ncr_v \
            else {_coupled("Ncr_u", "(1 - (y0 / i0)**2)")} if Ncr_u else Ncr_T
        """,
        COUPLED,
        remark=Note("Where Ncr,TF stands on both sides, it is the lowest root of that equation."),
    ),
    **{f"ltb-general/{source}": formula for source, formula in SOURCES_OF_MCR.items()},
    **{f"ltb-rolled/{source}": SOURCES_OF_MCR[source] for source in ("given", "eigenvalue", "C1", "cte")},
    "slenderness-strut": Formula(
        f"utilisation = slenderness / limit\nslenderness = {PLAIN}  # | (6.18)", LIMITED
    ),
    "slenderness-tie": Formula(
        "utilisation = slenderness / limit\nslenderness = L / pi * sqrt(A * fy / (E * I))",
        LIMITED | {"A": Symbol("A", "mm²", AREA)},
    ),
}

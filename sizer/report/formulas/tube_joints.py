"""Tubes welded to a tube, EN 1993-1-8 chapter 7."""

from sizer.notes import Note
from sizer.report.formulas.joints import OF_JOINT, ON_JOINT, RATIO
from sizer.report.formulas.notation import Formula, Symbol

CHORD_STRESS = Note("factor for the stress in the chord")
EFFECTIVE = Note("effective width")
SQUARE = {
    "effect": Symbol("N_Ed", "kN", ON_JOINT),
    "resistance": Symbol("N_Rd", "kN", OF_JOINT),
    "fy0": Symbol("f_y0", "MPa", Note("yield strength of the chord")),
    "t0": Symbol("t_0", "mm", Note("wall of the chord")),
    "b0": Symbol("b_0", "mm", Note("width of the chord")),
    "h0": Symbol("h_0", "mm", Note("depth of the chord")),
    "A0": Symbol("A_0", "mm²", Note("area of the chord")),
    "fyi": Symbol("f_yi", "MPa", Note("yield strength of the brace")),
    "ti": Symbol("t_i", "mm", Note("wall of the brace")),
    "bi": Symbol("b_i", "mm", Note("width of the brace")),
    "hi": Symbol("h_i", "mm", Note("depth of the brace")),
    "fyj": Symbol("f_yj", "MPa", Note("yield strength of the overlapped brace")),
    "tj": Symbol("t_j", "mm", Note("wall of the overlapped brace")),
    "bj": Symbol("b_j", "mm", Note("width of the overlapped brace")),
    "theta": Symbol("θ", "°", Note("angle between the brace and the chord")),
    "beta": Symbol("β", "", Note("size of the braces over that of the chord")),
    "eta": Symbol("η", "", Note("length on the chord over its width")),
    "gamma": Symbol("γ", "", Note("half the chord's width over its wall")),
    "g": Symbol("g", "mm", Note("gap; an overlap is negative")),
    "n": Symbol("n", "", Note("compressive stress in the chord over its yield strength")),
    "kp": Symbol("k_p", "", CHORD_STRESS, 1),
    "kn": Symbol("k_n", "", CHORD_STRESS, 1),
    "kn_wall": Symbol("k_n,1", "", CHORD_STRESS, 1),
    "kg": Symbol("k_g", "", Note("factor for the gap")),
    "mu": Symbol("μ", "", Note("0.9 above S355, and 0.9 for a joint in two planes"), 1),
    "round": Symbol("k_r", "", Note("π / 4 for a round brace"), 1),
    "beff": Symbol("b_eff", "mm", EFFECTIVE),
    "bep": Symbol("b_e,p", "mm", EFFECTIVE),
    "beov": Symbol("b_e,ov", "mm", EFFECTIVE),
    "overlap": Symbol("λ_ov", "", Note("overlap")),
    "ratio": Symbol("r", "", Note("this brace's squash load over that of the overlapping one"), 1),
    "fb": Symbol("f_b", "MPa", Note("buckling strength of the side walls")),
    "N_face": Symbol("N_face", "kN", Note("resistance of the face at β = 0.85")),
    "N_wall": Symbol("N_wall", "kN", Note("resistance of the side walls at β = 1")),
    "Av": Symbol("A_v", "mm²", Note("shear area")),
    "V": Symbol("V_Ed", "kN", Note("design shear force")),
}
ROUND = SQUARE | {
    "b0": Symbol("d_0", "mm", Note("diameter of the chord")),
    "bi": Symbol("d_i", "mm", Note("diameter of the brace")),
}
FACTORS = """
gamma = b0 / (2 * t0)
kp = 1 - 0.3 * n * (1 + n) if n < 1.39 else given
kn = 1.3 - 0.4 * n / beta if n < 3.25 * beta else given
kg = gamma**0.2 * (1 + 0.024 * gamma**1.2 / (1 + 2.718282**(0.5 * g / t0 - 1.33)))
eta = hi / b0
beff = guard(min(10 * t0 / b0 * fy0 * t0 / (fyi * ti) * bi, bi))
bep = guard(min(10 * t0 / b0 * bi, bi))
beov = guard(min(10 * tj / bj * fyj * tj / (fyi * ti) * bi, bi))
"""
ONE_BRACE = "\nbeta = bi / b0\n"
FACE = "fy0 * t0**2 * (2 * eta / sin(theta) + 4 * sqrt(1 - {0})) / ((1 - {0}) * sin(theta))"
WALLS = "kn_wall * fb * t0 * (2 * hi / sin(theta) + 10 * t0) / sin(theta)"
SHEAR = "mu * fy0 * Av / (sqrt(3) * sin(theta))"


def _mode(resistance: str, more: str = "", symbols: dict[str, Symbol] = SQUARE) -> Formula:
    return Formula(f"{RATIO}resistance = {resistance}{FACTORS}{more}", symbols)


FORMULAS = {
    "chs-face-y": _mode(
        "mu * gamma**0.2 * kp * fy0 * t0**2 * (2.8 + 14.2 * beta**2) / sin(theta)", ONE_BRACE, ROUND
    ),
    "chs-face-x": _mode("mu * kp * fy0 * t0**2 * 5.2 / ((1 - 0.81 * beta) * sin(theta))", ONE_BRACE, ROUND),
    "chs-face-k": _mode("mu * kg * kp * fy0 * t0**2 * (1.8 + 10.2 * beta) / sin(theta)", symbols=ROUND),
    "chs-punching": _mode(
        "mu * fy0 * t0 * pi * bi * (1 + sin(theta)) / (2 * sqrt(3) * sin(theta)**2)", symbols=ROUND
    ),
    "rhs-face-y": _mode("mu * round * kn * " + FACE.format("beta"), ONE_BRACE),
    "rhs-side-wall": Formula(
        RATIO
        + f"""
        resistance = mu * round * (N_face + (guard(min(beta, 1)) - 0.85) / 0.15 * (N_wall - N_face))
        beta = bi / b0
        eta = hi / b0
        N_face = kn * {FACE.format(0.85)}
        N_wall = min({WALLS}, 2 * h0 * t0 * fy0 / (sqrt(3) * sin(theta))) if sheared else {WALLS}
        kn = 1.3 - 0.4 * n / 0.85 if n < 2.76 else given
        kn_wall = 1.3 - 0.4 * n if n < 3.25 else given
        """,
        SQUARE,
    ),
    "rhs-brace-y": _mode("mu * round * fyi * ti * (2 * hi - 4 * ti + 2 * beff)"),
    "rhs-punching-y": _mode(
        "mu * round * fy0 * t0 * (2 * hi / sin(theta) + 2 * bep) / (sqrt(3) * sin(theta))"
    ),
    "rhs-shear": _mode(SHEAR, "Av = 2 * h0 * t0"),
    "rhs-face-k": _mode("mu * round * 8.9 * kn * fy0 * t0**2 * sqrt(gamma) * beta / sin(theta)"),
    "rhs-brace-k": _mode("mu * round * fyi * ti * (2 * hi - 4 * ti + bi + beff)"),
    "rhs-punching-k": _mode(
        "mu * round * fy0 * t0 * (2 * hi / sin(theta) + bi + bep) / (sqrt(3) * sin(theta))"
    ),
    "rhs-shear-k": _mode(
        SHEAR, "Av = (2 * h0 + b0 / sqrt(1 + 4 * g**2 / (3 * t0**2))) * t0 if square else 2 * h0 * t0"
    ),
    "rhs-gap": _mode("mu * fy0 * (A0 - Av + Av * sqrt(guard(max(1 - 3 * (V / (Av * fy0))**2, 0))))"),
    "rhs-overlap": _mode(
        "mu * ratio * round * fyi * ti * (beff + beov + (2 * hi * overlap / 0.5 if overlap < 0.5 else 2 * hi) - 4 * ti)"
    ),
    "unbalanced": Formula(
        "utilisation = N_K / N_K_Rd + N_X / N_X_Rd if N_K_Rd else N_X / N_X_Rd",
        {
            "N_K": Symbol("N_K,Ed", "kN", Note("force square to the chord that the braces balance"), 0),
            "N_K_Rd": Symbol("N_K,Rd", "kN", Note("resistance as a K joint, square to the chord")),
            "N_X": Symbol("N_X,Ed", "kN", Note("the rest, which passes through the chord")),
            "N_X_Rd": Symbol("N_X,Rd", "kN", Note("resistance as the weaker of a Y and an X joint")),
        },
    ),
    "through-plate": Formula(
        RATIO
        + """
        resistance = 2 * mu * k * N_wall
        N_wall = fy0 * t0**2 * (2 * eta + 4 * sqrt(1 - t_p / b0)) if square else 5 * fy0 * t0**2 * (1 + 0.25 * eta)
        """,
        SQUARE
        | {
            "k": Symbol("k", "", CHORD_STRESS, 1),
            "t_p": Symbol("t_1", "mm", Note("thickness of the gusset")),
            "N_wall": Symbol("N_1,Rd", "kN", Note("resistance of one wall to a plate along it")),
        },
    ),
    "two-planes": Formula(
        "utilisation = sqrt((N / N_Rd)**2 + (V / V_Rd)**2)",
        SQUARE
        | {
            "N": Symbol("N_0,Ed", "kN", Note("design axial force")),
            "N_Rd": Symbol("N_pl,Rd", "kN", OF_JOINT),
            "V_Rd": Symbol("V_pl,Rd", "kN", Note("resistance to shear")),
        },
    ),
    "eccentricity": Formula(
        "utilisation = usage + k * M / M_Rd\nk = 1 + 0.8 * guard(min(usage, 1))",
        {
            "usage": Symbol("u_0", "", Note("the member's own utilisation")),
            "k": Symbol("k_yy", "", Note("interaction factor")),
            "e": Symbol("e", "mm", Note("eccentricity")),
            "M": Symbol("M_Ed", "kNm", Note("this member's share of the eccentricity's moment")),
            "M_Rd": Symbol("M_pl,Rd", "kNm", Note("resistance to bending")),
        },
        also=("e",),
    ),
}

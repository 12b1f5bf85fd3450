"""Welds, gussets and plates across a chord."""

from sizer.notes import Note
from sizer.report.formulas.notation import Formula, Symbol
from sizer.report.formulas.symbols import AREA, MODULUS

RATIO = "utilisation = effect / resistance\n"
ON_JOINT, OF_JOINT = Note("design force at the joint"), Note("design resistance")
FORCE = {"effect": Symbol("F_Ed", "kN", ON_JOINT), "resistance": Symbol("F_Rd", "kN", OF_JOINT)}
STRESS = {
    "effect": Symbol("σ_Ed", "MPa", Note("equivalent stress")),
    "resistance": Symbol("σ_Rd", "MPa", OF_JOINT),
}
WELD = {
    "a": Symbol("a", "mm", Note("throat of the weld")),
    "n": Symbol("n", "", Note("welds side by side"), 1),
    "l": Symbol("l", "mm", Note("length of the weld")),
    "beta_w": Symbol("β_w", "", Note("correlation factor")),
}
LAP = FORCE | WELD
LAP |= {
    "N": Symbol("N_Ed", "kN", Note("design axial force")),
    "share": Symbol("r", "", Note("share of the force on this line of welds"), 1),
    "l_eff": Symbol("l_eff", "mm", Note("length of the weld less its craters")),
    "l_j": Symbol("L_j", "mm", Note("overall length of the lap")),
    "beta_Lw": Symbol("β_Lw", "", Note("factor for a long weld"), 1),
    "fvw": Symbol("f_vw,d", "MPa", Note("design shear strength of the weld")),
}
SPREAD = Note("spread at 30° beside a weld, as far as the plate reaches")
STRIP = FORCE | {
    "h": Symbol("h", "mm", Note("distance between the lines of welds")),
    "s1": Symbol("s_1", "mm", SPREAD),
    "s2": Symbol("s_2", "mm", SPREAD),
    "b_w": Symbol("b_w", "mm", Note("width of the Whitmore section")),
    "l": Symbol("l", "mm", Note("free length of the plate")),
    "chi": Symbol("χ", "", Note("reduction factor, curve c")),
}
SEAM = STRESS | WELD
SEAM |= {
    "V": Symbol("V_Ed", "kN", Note("force along the seam"), 0),
    "N": Symbol("N_Ed", "kN", Note("force across the seam"), 0),
    "M": Symbol("M_Ed", "kNm", Note("moment on the seam"), 0),
    "l": Symbol("l", "mm", Note("length of the seam that counts")),
}
SLOTTED = FORCE | WELD
SLOTTED |= {
    "A": Symbol("A", "mm²", AREA),
    "Anet": Symbol("A_net", "mm²", Note("net area")),
    "slot": Symbol("b_s", "mm", Note("width of the slot")),
    "U": Symbol("U", "", Note("factor for shear lag"), 1),
    "lag": Symbol("e", "mm", Note("from the plate to the centroid of half the tube")),
    "flanges": Symbol("n", "", Note("slotted flanges"), 1),
    "b": Symbol("b", "mm", Note("width of the slotted flange")),
    "tf": Symbol("t_f", "mm", Note("thickness of the slotted flange")),
    "h": Symbol("h", "mm", Note("depth of the brace")),
}
NET_AREA = "Anet = flanges * (b - slot) * tf + (h - flanges * tf) * t if flanges else A - 2 * t * slot\n"
GUSSET = {"H": Symbol("h_g", "mm", Note("height of the gusset beyond the chord"), 0)}


def _limit(needed: Note, allowed: Note) -> Formula:
    return Formula(RATIO, {"effect": Symbol("d", "mm", needed), "resistance": Symbol("d_max", "mm", allowed)})


FORMULAS = {
    "lap-weld": Formula(
        RATIO
        + """
        resistance = n * a * l_eff * beta_Lw * fvw / share  # (4.3) | (8.21)
        l_eff = l - 2 * a if craters else l
        beta_Lw = 1.2 - 0.2 * l_j / (150 * a) if l_j < 900 * a else given  # (4.9) | (8.22)
        fvw = fu / (sqrt(3) * beta_w * gamma_M2)  # (4.4) | (8.21)
        """,
        LAP,
    ),
    "lap-shear": Formula(
        RATIO + "effect = share * N\nresistance = n * l * t * fy / (sqrt(3) * gamma_M0)", LAP
    ),
    "block-tearing": Formula(
        RATIO + "resistance = k * h * t * fu / gamma_M2 + l * t * fy / (sqrt(3) * gamma_M0)  # (3.9), (3.10)",
        STRIP
        | {
            "k": Symbol("k", "", Note("a half where the load is eccentric"), 1),
            "l": Symbol("l", "mm", Note("length of both lines of welds")),
        },
    ),
    "whitmore": Formula(RATIO + "resistance = b_w * t * fy / gamma_M0\nb_w = h + s1 + s2", STRIP),
    "plate-strut": Formula(
        RATIO
        + """
        resistance = chi * b_w * t * fy / gamma_M1
        b_w = h + s1 + s2
        slenderness = 1.2 * l * sqrt(12) / (t * pi * sqrt(E / fy))
        """,
        STRIP,
        also=("slenderness",),
    ),
    "slotted-tube": Formula(
        RATIO + NET_AREA + "resistance = U * 0.9 * Anet * fu / gamma_M2\nU = 1 - lag / l", SLOTTED
    ),
    "slotted-flange": Formula(RATIO + NET_AREA + "resistance = 0.9 * Anet * fu / gamma_M2", SLOTTED),
    "slotted-strut": Formula(RATIO + NET_AREA + "resistance = Anet * fy / gamma_M0", SLOTTED),
    "least-strength": Formula(
        RATIO + "effect = share * A * fy / gamma_M0",
        {
            "effect": Symbol("F_min", "kN", Note("least force that the fixing must resist")),
            "resistance": Symbol("F_Rd", "kN", Note("resistance of the fixing's weakest part")),
            "share": Symbol("r", "", Note("a third at a pinned joint, and a half at a splice")),
            "A": Symbol("A", "mm²", AREA),
        },
    ),
    "seam": Formula(
        RATIO + "effect = sqrt((N / l + 6 * M / l**2)**2 + 3 * (V / l)**2) / t\nresistance = fy / gamma_M0",
        SEAM,
    ),
    "seam-weld": Formula(
        RATIO
        + """
        effect = sqrt(2 * (N / l + 6 * M / l**2)**2 + 3 * (V / l)**2) / (n * a)  # (4.1) | (8.23)
        resistance = fu / (beta_w * gamma_M2)
        """,
        SEAM,
    ),
    "chord-shear": Formula(
        RATIO + "resistance = V_chord + H * t * fy / (sqrt(3) * gamma_M0)",
        FORCE
        | GUSSET
        | {
            "V_chord": Symbol("V_0,Rd", "kN", Note("the chord's resistance to shear beside its other forces"))
        },
    ),
    "chord-end": Formula(
        RATIO + "resistance = max(M_chord + t * H**2 * fy / (6 * gamma_M0), M_together)",
        GUSSET
        | {
            "effect": Symbol("M_Ed", "kNm", Note("moment between the node and the ends of the bars")),
            "resistance": Symbol("M_Rd", "kNm", OF_JOINT),
            "M_chord": Symbol("M_0,Rd", "kNm", Note("the chord's resistance to bending")),
            "M_together": Symbol("M_g,Rd", "kNm", Note("resistance of the web and the gusset as one plate")),
        },
    ),
    "splice": Formula(
        RATIO + "effect = N + A * M / Wpl\nresistance = A * fy / gamma_M0",
        FORCE
        | {
            "N": Symbol("N_Ed", "kN", Note("design axial force"), 0),
            "M": Symbol("M_Ed", "kNm", Note("design bending moment"), 0),
            "A": Symbol("A", "mm²", AREA),
            "Wpl": Symbol("W_pl", "cm³", MODULUS),
        },
    ),
    "tube-weld": Formula(RATIO + "resistance = a * l * fu / (sqrt(2) * beta_w * gamma_M2)", FORCE | WELD),
    "throat-least": Formula(
        RATIO + "effect = sqrt(2) * t * fy * beta_w * gamma_M2 / (fu * gamma_M0)",
        WELD
        | {"effect": Symbol("a_min", "mm", Note("throat as strong as the wall")), "resistance": WELD["a"]},
    ),
    "throat-most": _limit(Note("throat of the weld"), Note("0.7 of the thinner part")),
    "lap-fit": _limit(Note("setback and lap"), Note("this end's share of the member")),
    "web-fit": _limit(Note("depth of web needed"), Note("free web")),
}

"""An open section in torsion: its twist and bimoment, and the checks that they enter."""

from sizer.notes import Note
from sizer.report.formulas.notation import Formula, Symbol
from sizer.report.formulas.sections import TWISTED
from sizer.report.formulas.stability import CRITICAL_FORCE, CRITICAL_MOMENT
from sizer.report.formulas.symbols import MODULUS, for_both_axes

BOUND = Note("upper bound on the bimoment")
TYPED = Note("part that comes from the torque diagram")

SYMBOLS = (
    TWISTED
    | for_both_axes("W#", Symbol("W_{#}", "cm³", MODULUS))
    | {
        "L": Symbol("L", "m", Note("length between restraints against twist")),
        "e_load": Symbol("e", "mm", Note("from the shear centre to the loads")),
        "V_loads": Symbol("V_q", "kN", Note("largest shear from the loads between the restraints")),
        "M_loads": Symbol("M_q", "kNm", Note("largest moment from the loads between the restraints")),
        "T_given": Symbol("T_T", "kNm", TYPED, 0),
        "B_given": Symbol("B_T", "kNm²", TYPED, 0),
        "Tm": Symbol("T_m", "kNm", Note("mean torque between the restraints"), 0),
        "TwEd": Symbol("T_w,Ed", "kNm", Note("most torque that warping can carry"), 0),
        "m_T": Symbol("m_T", "kNm/m", Note("even torque per unit length that fits the diagram best"), 0),
        "T_steps": Symbol("ΔT", "kNm", Note("range of the torque that the even one leaves"), 0),
        "B_0": Symbol("B_0", "kNm²", Note("range of ∫(T − Tm) dx: the bimoment if warping acted alone"), 0),
        "decay": Symbol("a", "mm", Note("length over which warping dies away")),
        "B_spread": Symbol("B_m", "kNm²", Note("bimoment of the even torque in a long member"), 0),
        "B_steps": Symbol("B_ΔT", "kNm²", Note("bimoment of the concentrated torques in a long member"), 0),
        "bimoment_ratio": Symbol("r_B", "", Note("ratio of the bimoments of a short and of a long member")),
        "B_1": Symbol("B_1", "kNm²", BOUND),
        "B_2": Symbol("B_2", "kNm²", BOUND),
        "BEd": Symbol("B_Ed", "kNm²", Note("design bimoment"), 0),
        "BRd": Symbol("B_Rd", "kNm²", Note("resistance to a bimoment")),
        "Ww": Symbol("W_ω", "cm⁴", Note("warping modulus for the class")),
        "Wtw": Symbol("W_t,w", "cm³", Note("warping torque over its largest shear stress")),
        "TwRd": Symbol("T_w,Rd", "kNm", Note("resistance to a warping torque")),
        "twist": Symbol("φ", "rad", Note("twist, to first order")),
        "u_0": Symbol("u_0", "", Note("highest utilisation by normal stress, without twist or bimoment"), 0),
        "u_twist": Symbol("u_φ", "", Note("share of the moment that the twist turns onto the other axis"), 0),
        "u_B": Symbol("u_B", "", Note("share that the bimoment takes"), 0),
        "Ncr": Symbol("N_cr", "kN", CRITICAL_FORCE),
        "Mcr": Symbol("M_cr", "kNm", CRITICAL_MOMENT),
        "Mcr_z": Symbol("M_cr,z", "kNm", CRITICAL_MOMENT),
        "nearness": Symbol("r_cr", "", Note("forces over their critical values"), 0),
        "k_alpha": Symbol("k_α", "", Note("amplification near the critical load"), 1),
    }
)

HALF_WAVE = "(2 * L if cantilever else L)"
FIRST_ORDER = """
TEd = T_given + e_load * V_loads if e_load else given
B_0 = B_given + e_load * M_loads if e_load else given
decay = sqrt(E * Iw / (G * It))
"""
TWIST = f"""{FIRST_ORDER}
twist = (B_0 / (1 + (pi * decay / {HALF_WAVE})**2) + Tm * L if decay else B_0 + Tm * L) / (G * It)
BEd = min(B_1, B_2) if B_2 else B_1
B_1 = TwEd * decay * tanh((B_0 + Tm * L if restrained else B_0) / (TwEd * decay))
B_2 = B_spread * (1 - 1 / cosh(sqrt(2 * bimoment_ratio))) + B_steps * tanh(bimoment_ratio)
B_spread = m_T * decay**2
B_steps = T_steps * decay / 2
bimoment_ratio = B_0 / (B_spread + B_steps)
u_B = BEd / BRd
"""


def _terms(gamma: str) -> str:
    return f"""{TWIST}
    BRd = Ww * fy / {gamma}
    u_twist = twist * (MyEd / (Wz * fy / {gamma}) + MzEd / (Wy * fy / {gamma}))
    """


PARABOLIC = "u_0**2 + (1 - u_0) * (MzEd / (Wz * fy / gamma_M0))"

FORMULAS = {
    "torsion/open": Formula(
        f"""{FIRST_ORDER}
        utilisation = torsion_ratio + warping_ratio
        torsion_ratio = TtEd / TRd
        warping_ratio = TwEd / TwRd
        TtEd = guard(min(Tm + TwEd * (1 - 1 / cosh({HALF_WAVE} / (2 * decay))), TEd)) if decay else TEd
        TRd = Wt * fy / (sqrt(3) * gamma_M0)
        TwRd = Wtw * fy / (sqrt(3) * gamma_M0)
        """,
        SYMBOLS,
        also=("TEd",),
    ),
    "section-torsion": Formula(
        f"{_terms('gamma_M0')}utilisation = ({PARABOLIC} if yields and u_0 < 1 else u_0) + u_twist + u_B",
        SYMBOLS,
    ),
    "interaction-torsion": Formula(
        f"""{_terms("gamma_M1")}
        utilisation = u_0 + k_alpha * (u_twist + 0.7 * u_B)
        k_alpha = 1 / (1 - guard(min(nearness, 0.9)))
        nearness = (NEd / Ncr if Ncr else 0) + (MyEd / Mcr if Mcr else 0) + (MzEd / Mcr_z if Mcr_z else 0)
        """,
        SYMBOLS,
        remark=Note(
            "The annex is written for I sections in bending. Here it is extended to other open sections and to "
            "compression, with the largest value of its factors kw and kzw."
        ),
    ),
}

"""The symbols that many formulas share."""

from sizer.notes import Note
from sizer.report.formulas.notation import Symbol

SLENDERNESS = Note("non-dimensional slenderness")
IMPERFECTION = Note("imperfection factor")
AREA = Note("area of the section")
MODULUS = Note("section modulus for the class")
SECOND_MOMENT = Note("second moment of area")
DESIGN_MOMENT = Note("design bending moment")
THICKNESS = Note("thickness")
# Where DB SE-A writes a symbol otherwise: the start of the Eurocode's, and its own.
OF_CTE = {
    "L_cr": "L_k",
    "L_LT": "L_c",
    "Φ": "φ",
    "C_my": "c_m,y",
    "C_mz": "c_m,z",
    "C_mLT": "c_m,LT",
    "I_t": "I_T",
    "A_net": "A_neta",
    "A_v": "A_V",
    "(h/t)_w": "(d/t)",
}


def for_both_axes(key: str, symbol: Symbol) -> dict[str, Symbol]:
    """With y and then z in place of each #."""
    return {key.replace("#", axis): symbol._replace(text=symbol.text.replace("#", axis)) for axis in "yz"}


COMMON = {
    "utilisation": Symbol("u", "", Note("utilisation")),
    "pi": Symbol("π"),
    "E": Symbol("E", "MPa", Note("modulus of elasticity")),
    "G": Symbol("G", "MPa", Note("shear modulus")),
    "fy": Symbol("f_y", "MPa", Note("yield strength")),
    "fu": Symbol("f_u", "MPa", Note("ultimate strength")),
    **{f"gamma_M{n}": Symbol(f"γ_M{n}", "", Note("partial factor")) for n in "012"},
    "x": Symbol("x", "m", Note("where the check is worst")),
    "NEd": Symbol("N_Ed", "kN", Note("design axial force"), 0),
    "VEd": Symbol("V_{axis},Ed", "kN", Note("design shear force"), 0),
    "MEd": Symbol("M_{axis},Ed", "kNm", DESIGN_MOMENT, 0),
    "TEd": Symbol("T_Ed", "kNm", Note("design torsional moment"), 0),
    "MyEd": Symbol("M_{y},Ed", "kNm", DESIGN_MOMENT, 0),
    "MzEd": Symbol("M_{z},Ed", "kNm", DESIGN_MOMENT, 0),
    "A": Symbol("A_{eff}", "mm²", AREA),
    "A_gross": Symbol("A", "mm²", AREA),
    "W": Symbol("W_{w},{axis}", "cm³", MODULUS),
    "Wy": Symbol("W_{w},{y}", "cm³", MODULUS),
    "Wz": Symbol("W_{w},{z}", "cm³", MODULUS),
    **for_both_axes("Wel_#", Symbol("W_el,#", "cm³", MODULUS)),
    **for_both_axes("Wpl_#", Symbol("W_pl,#", "cm³", MODULUS)),
    "I": Symbol("I_{axis}", "cm⁴", SECOND_MOMENT),
    "Iy": Symbol("I_{y}", "cm⁴", SECOND_MOMENT),
    "Iz": Symbol("I_{z}", "cm⁴", SECOND_MOMENT),
    "It": Symbol("I_t", "cm⁴", Note("torsion constant")),
    "Iw": Symbol("I_w", "cm⁶", Note("warping constant")),
    "h": Symbol("h", "mm", Note("depth")),
    "b": Symbol("b", "mm", Note("width")),
    "D": Symbol("d", "mm", Note("diameter")),
    "t": Symbol("t", "mm", THICKNESS),
    "tw": Symbol("t_w", "mm", THICKNESS),
    "tf": Symbol("t_f", "mm", THICKNESS),
    "slenderness": Symbol("~λ", "", SLENDERNESS),
}

"""Where each form of a check stands in each code."""

from sizer.rules.codes import Code

# By formula: the clause of EN 1993-1-1, which the Código Estructural numbers alike, and that of DB SE-A.
# A clause that names its own document is cited as it stands.
CLAUSES = {
    "tension": ("6.2.3", "6.2.3"),
    "tension-net": ("6.2.3", "6.2.3"),
    "tension-one-leg": ("EN 1993-1-8 3.10.3",) * 2,
    "tension-one-bolt": ("EN 1993-1-8 3.10.3",) * 2,
    "compression": ("6.2.4", "6.2.5"),
    "shear": ("6.2.6", "6.2.4"),
    "shear-buckling": ("EN 1993-1-5 5.2", "6.3.3.4"),
    "shear-buckling-shell": ("EN 1993-1-6 D.1.4",) * 2,
    "torsion": ("6.2.7", "6.2.7"),
    "bending": ("6.2.5", "6.2.6"),
    "bending-principal": ("6.2.5", "6.2.6"),
    "section-plastic": ("6.2.9.1", "6.2.8"),
    "section-elastic": ("6.2.9.2", "6.2.8"),
    "section-linear": ("6.2.1(7), 6.2.9", "6.2.8"),
    "section-torsion": ("6.2.7(4), (6)", "6.2.8(5)"),
    "buckling": ("6.3.1.2", "6.3.2.1"),
    "buckling-one-leg": ("BB.1.2", "EN 1993-1-1 BB.1.2"),
    "buckling-battened": ("6.4.3", "EN 1993-1-1 6.4.3"),
    "torsional": ("6.3.1.4", "EN 1993-1-1 6.3.1.4"),
    "torsional-flexural": ("6.3.1.4", "EN 1993-1-1 6.3.1.4"),
    "torsional-flexural-skew": ("6.3.1.4", "EN 1993-1-1 6.3.1.4"),
    "ltb-general": ("6.3.2.2", "6.3.3.2"),
    "ltb-rolled": ("6.3.2.3", "EN 1993-1-1 6.3.2.3"),
    "interaction-y": ("6.3.3 (6.61)", "6.3.4.2"),
    "interaction-z": ("6.3.3 (6.62)", "6.3.4.2"),
    "interaction-y/A": ("6.3.3 (6.61), Annex A", "EN 1993-1-1 (6.61), Annex A"),
    "interaction-z/A": ("6.3.3 (6.62), Annex A", "EN 1993-1-1 (6.62), Annex A"),
    "interaction-torsion": ("EN 1993-6 Annex A",) * 2,
    "slenderness-strut": ("", "6.3.2.1"),
    "slenderness-tie": ("", "6.3.1"),
    "deflection": ("7.2.1", "7.1"),
    "stress": ("", ""),
}


def clause(formula: str, code: Code) -> str:
    """What follows a slash in a formula's key says how one of its terms was found, and seldom changes the clause."""
    number = (CLAUSES.get(formula) or CLAUSES[formula.partition("/")[0]])[code.cte_formulas]
    if code.allowable:
        return code.document
    return number if number.startswith("EN ") else f"{code.document} {number}"

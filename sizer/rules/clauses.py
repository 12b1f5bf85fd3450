"""Where each form of a check stands in each code."""

import re

from sizer.rules.codes import Code

# By formula: the clause of EN 1993-1-1, which the Código Estructural numbers alike, and that of DB SE-A.
# A clause that names its own document is cited as it stands, and may stand for both.
CLAUSES = {
    "tension": ("6.2.3", "6.2.3"),
    "tension-net": ("6.2.3", "6.2.3"),
    "tension-one-leg": ("EN 1993-1-8 3.10.3",),
    "tension-one-bolt": ("EN 1993-1-8 3.10.3",),
    "compression": ("6.2.4", "6.2.5"),
    "shear": ("6.2.6", "6.2.4"),
    "shear-buckling": ("EN 1993-1-5 5.2", "6.3.3.4"),
    "shear-buckling-shell": ("EN 1993-1-6 D.1.4",),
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
    "interaction-torsion": ("EN 1993-6 Annex A",),
    "slenderness-strut": ("", "6.3.2.1"),
    "slenderness-tie": ("", "6.3.1"),
    "deflection": ("7.2.1", "7.1"),
    "stress": ("", ""),
}
# What is cited beside the checks.
CONDITIONS = {
    "class": ("5.5, table 5.2", "5.2.4, tables 5.3 to 5.5"),
    "class-angle": ("5.5, table 5.2", "5.2.4, table 5.4; EN 1993-1-1 table 5.2"),
    "effective-area": ("EN 1993-1-5 4.3, 4.4", "5.2.5"),
    "effective-modulus": ("EN 1993-1-5 4.3, 4.4", "5.2.5"),
    "effective-widths": ("EN 1993-1-5 (4.2), (4.3)", "(5.2)"),
    "effective-shell": ("EN 1993-1-6 D.1.2",),
    "flange-induced": ("EN 1993-1-5 8(1)",),
    "bays": ("6.4.1", "6.3.2.6"),
    "closely-spaced": ("6.4.4", "EN 1993-1-1 6.4.4"),
    "lattice": ("BB.1", "6.3.2.4"),
}
ANEJOS = {"EN 1993-1-1": 22, "EN 1993-1-5": 25, "EN 1993-1-8": 26}


def renumbered(citation: str, code: Code) -> str:
    """The Código Estructural keeps the Eurocode's numbers, in an anejo for each part, which its tables carry."""
    part = next((part for part in ANEJOS if citation.startswith(part)), None)
    if code.name != "CE" or (part is None and citation.startswith(("EN ", "DB "))):
        return citation
    anejo = ANEJOS[part or "EN 1993-1-1"]
    clauses, word, tables = citation.partition("table")
    clauses = clauses.replace(part, f"CE Anejo {anejo}") if part else clauses
    return clauses.replace("Annex", "Apéndice") + word + re.sub(r"\w+\.\d+", rf"A{anejo}.\g<0>", tables)


def clause(formula: str, code: Code) -> str:
    """What follows a slash in a formula's key says how one of its terms was found, and seldom changes the clause."""
    if code.allowable:
        return code.document
    numbers = CLAUSES.get(formula) or CONDITIONS.get(formula) or CLAUSES[formula.partition("/")[0]]
    number = numbers[-1 if code.cte_formulas else 0]
    return renumbered(number if number.startswith("EN ") else f"{code.document} {number}", code)

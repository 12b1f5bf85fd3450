"""Where each form of a joint check stands in each code. One that no code gives names its method."""

from sizer.rules.clauses import renumbered
from sizer.rules.codes import Code

# By formula: the clause of EN 1993-1-8.
JOINTS = {
    "lap-weld": "4.5.3.3, 4.11",
    "seam-weld": "4.5.3.2",
    "block-tearing": "3.10.2",
    "splice": "4.7.1, table 7.16",
    "through-plate": "tables 7.3 and 7.13, for two walls",
    "chs-face-y": "table 7.2",
    "chs-face-x": "table 7.2",
    "chs-face-k": "tables 7.2 and 7.6",
    "chs-punching": "table 7.2",
    "rhs-face-y": "table 7.11",
    "rhs-side-wall": "table 7.11",
    "rhs-brace-y": "table 7.11",
    "rhs-punching-y": "table 7.11",
    "rhs-shear": "table 7.11",
    "rhs-face-k": "tables 7.12 and 7.15",
    "rhs-brace-k": "table 7.12",
    "rhs-punching-k": "table 7.12",
    "rhs-shear-k": "table 7.12",
    "rhs-gap": "table 7.12",
    "rhs-overlap": "table 7.10",
    "unbalanced": "7.4.2, 7.5.2, K and X in proportion",
    "two-planes": "tables 7.7 and 7.19",
    "eccentricity": "5.1.5",
    "tube-weld": "7.3.1",
    "throat-least": "7.3.1",
}
OTHERS = {
    "lap-shear": "EN 1993-1-1 6.2.6",
    "whitmore": "EN 1993-1-1 6.2.3, Whitmore section",
    "plate-strut": "EN 1993-1-1 6.3.1, Whitmore section",
    "slotted-flange": "EN 1993-1-1 6.2.3",
    "slotted-strut": "EN 1993-1-1 6.2.4",
    "least-strength": "DB SE-A 8.2(2)",
    "slotted-tube": "EN 1993-1-1 6.2.3, with shear lag",
    "seam": "EN 1993-1-1 6.2.1(5)",
    "chord-shear": "EN 1993-1-1 6.2.10",
    "chord-end": "EN 1993-1-1 6.2.5",
    "throat-most": "a ≤ 0.7 t",
    "web-fit": "h ≤ h_w",
    "lap-fit": "l ≤ l_max",
}
# The conditions that notes cite.
CONDITIONS = {"pins": "5.1.5(3)", "secondary": "5.1.5(3)", "hinges": "5.1.5(4)", "fillets": "4.3.2.1"}
# DB SE-A gives formulas for square chords only; the Eurocode's, for rectangular ones too, cover the modes of 8.9.5.2.
CTE = {
    "lap-weld": "8.6.2(2)",
    "seam-weld": "8.6.2(3)",
    "splice": "8.6.3(1)",
    "chs-face-y": "table 8.2",
    "chs-face-x": "table 8.2",
    "chs-face-k": "table 8.2",
    "chs-punching": "table 8.2",
    "tube-weld": "8.9.3(2)",
    "throat-least": "8.9.3(2)",
    "lap-shear": "6.2.4",
    "whitmore": "6.2.3, Whitmore section",
    "plate-strut": "6.3.2.1, Whitmore section",
    "slotted-flange": "6.2.3",
    "slotted-strut": "6.2.5",
    "slotted-tube": "6.2.3, with shear lag",
    "chord-shear": "6.2.8",
    "chord-end": "6.2.6",
    "pins": "8.9.2",
    "fillets": "8.6.1(2)",
}
IN_TABLE_8_4 = ("rhs-face-y", "rhs-face-k", "rhs-overlap")
CTE |= {
    key: f"{'table 8.4' if key in IN_TABLE_8_4 else '8.9.5.2'}; EN 1993-1-8 {number}"
    for key, number in JOINTS.items()
    if key.startswith("rhs-")
}


def document(code: Code) -> str:
    """That covers joints."""
    return {"CE": "CE Anejo 26", "CTE": "DB SE-A 8"}.get(code.name, "EN 1993-1-8")


def clause(formula: str, code: Code) -> str:
    """Where DB SE-A has no rule, the Eurocode's is cited."""
    if code.cte_formulas and formula in CTE:
        return f"DB SE-A {CTE[formula]}"
    return renumbered(OTHERS.get(formula) or f"EN 1993-1-8 {(JOINTS | CONDITIONS)[formula]}", code)

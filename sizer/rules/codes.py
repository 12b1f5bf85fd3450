"""Each design code as a table of parameters."""

from dataclasses import dataclass, replace

LONG_BAR = 6000.0  # mm, from which DB SE-A 6.3.1(1) does not neglect the bending under a bar's own weight


@dataclass(frozen=True)
class SlendernessLimits:
    compression: float
    compression_bracing: float
    tension: float
    tension_bracing: float


@dataclass(frozen=True)
class Code:
    name: str
    document: str  # what its clauses are cited as
    gamma_M0: float = 1.0
    gamma_M1: float = 1.0
    gamma_M2: float = 1.25
    fy_table: str = "EN1993"
    better_curves_from: int = 460  # the grade of table 6.2's second column
    ltb: str = "rolled"
    ltb_f: bool = True
    lambda_LT0: float = 0.4
    beta_LT: float = 0.75
    interaction: str = "B"
    eta: float = 1.2  # EN 1993-1-5 5.1(2)
    cte_formulas: bool = False  # DB SE-A's own Mcr, section interaction and shear buckling
    slenderness: SlendernessLimits | None = None
    allowable: tuple[float, float] | None = (
        None  # stresses in tension and compression, in place of all checks
    )
    max_utilisation: float = 1.0


EN1993 = Code("EN1993", "EN 1993-1-1")

CODES = {
    "EN1993": EN1993,
    "CE": replace(EN1993, name="CE", document="CE Anejo 22", gamma_M0=1.05, gamma_M1=1.05),
    "CTE": Code(
        "CTE",
        "DB SE-A",
        gamma_M0=1.05,
        gamma_M1=1.05,
        fy_table="EN10025",
        better_curves_from=450,
        ltb="general",
        ltb_f=False,
        cte_formulas=True,
        slenderness=SlendernessLimits(2.0, 2.7, 3.0, 4.0),
    ),
    "allowable-stress": Code("allowable-stress", "allowable stress"),
}

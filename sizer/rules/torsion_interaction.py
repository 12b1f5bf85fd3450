"""An open section that is twisted as well as bent or compressed.

Two terms are added to what the other checks use: the moment that the twist turns onto the other axis, and the
bimoment. For the member they are amplified as it nears its critical load, after EN 1993-6 (A.1).
"""

from collections.abc import Iterator

import numpy as np

from sizer.arrays import Array
from sizer.rules.buckling import Strut
from sizer.rules.classes import OUTSTAND
from sizer.rules.ltb import Tipping
from sizer.rules.outcome import Outcome, Values, only
from sizer.rules.pairs import Pairs, larger
from sizer.rules.warping import Twist

KW = 0.7  # the most that the annex gives its kw times kzw
NEAREST = (
    0.9  # to the critical load. Closer, large twists stiffen a member, and a trace of torque stays a trace
)
UNSEEN = 5e-4  # in a utilisation of three decimals: the check that it would be added to keeps its place


def _nearness(pairs: Pairs, strut: Strut, tipping: Tipping) -> Values:
    """The forces over their critical values."""
    flexibility = strut.torsional.flexibility
    if pairs.symmetric_y:  # the mode about z is then apart from the torsional one, and My joins them
        flexibility = np.maximum(flexibility, strut.z.flexibility)
    N, Mcr = pairs.compression, np.where(tipping.applies, tipping.Mcr, np.inf)
    nearness = N * flexibility + larger(pairs.My) / Mcr + larger(pairs.Mz) / tipping.Mcr_z
    return {"NEd": N, "Ncr": 1 / flexibility, "Mcr": Mcr, "Mcr_z": tipping.Mcr_z, "nearness": nearness}


def with_torsion(
    pairs: Pairs, twist: Twist, strut: Strut, tipping: Tipping, of_section: Array, of_buckling: Array
) -> Iterator[Outcome]:
    """The last two are the highest utilisations of the other checks."""
    s, stock, code = pairs.sections, pairs.stock, pairs.code
    My, Mz, e = larger(pairs.My), larger(pairs.Mz), stock.effective
    # Twist compresses the tips of the flanges, whatever class the other forces have given the section.
    compact = pairs.plastic & (stock.slender.outstands.slenderness.max(axis=0, initial=0) <= OUTSTAND[1])
    Wy = np.where(compact, s.Wpl_y, np.minimum(e.Wy_sagging, e.Wy_hogging))
    Wz = np.where(compact, s.Wpl_z, np.minimum(e.Wz_sagging, e.Wz_hogging))
    elastic = s.Ww * np.minimum(Wz / stock.principal.Wel_z, 1)

    def terms(plastic: Array, gamma: str) -> Values:
        fyd, Ww = stock.fy / getattr(code, gamma), np.where(plastic, s.Wpl_w, elastic)
        values = {"MyEd": My, "MzEd": Mz, "Wy": Wy, "Wz": Wz, "fy": stock.fy, gamma: getattr(code, gamma)}
        values |= {"u_twist": twist.angle * (My / Wz + Mz / Wy) / fyd, "plastic": compact}
        warping = only(twist.warps, Ww=Ww, BRd=Ww * fyd)
        return values | warping | {"u_B": np.where(twist.warps, twist.bimoment / (Ww * fyd), 0.0)}

    # DB SE-A (6.16) is linear in the elastic stress. At full yield My leaves more of a flange free than Mz does.
    yields = compact & (not code.cte_formulas)
    section = terms(yields, "gamma_M0") | {"u_0": of_section, "yields": yields}
    sideways = Mz * code.gamma_M0 / (Wz * stock.fy)
    used = np.where(yields & (of_section < 1), of_section**2 + sideways * (1 - of_section), of_section)
    added = section["u_twist"] + section["u_B"]
    applies = twist.warps & (added > UNSEEN)
    yield Outcome("section_torsion", "section-torsion", applies, used + added, section, more=twist.working)

    member = terms(compact, "gamma_M1") | _nearness(pairs, strut, tipping)
    member["u_0"] = np.maximum(of_section, of_buckling)
    member["k_alpha"] = 1 / (1 - np.minimum(member["nearness"], NEAREST))
    added = member["k_alpha"] * (member["u_twist"] + KW * member["u_B"])
    applies = (member["u_0"] > 0) & (added > UNSEEN)
    utilisation = member["u_0"] + added
    yield Outcome(
        "interaction_torsion", "interaction-torsion", applies, utilisation, member, more=twist.working
    )

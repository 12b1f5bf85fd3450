"""Whether the eccentricities of a workbook's members, which the analysis leaves out, can matter."""

import math

from sizer.design.problem import NOTHING, Problem
from sizer.result import Result
from sizer.units import KN

# Of a member's elastic resistance. No more is allowed, as buckling amplifies it and lighter neighbours share it.
ROUND_OFF = 1e-6


def are_negligible(result: Result, problem: Problem) -> bool:
    """The forces that were found are in equilibrium with the eccentric model but for N e and V e."""
    stock, s, principal = problem.stock, problem.stock.sections, problem.stock.principal
    rows = result._figures["choice"][problem.group_of]
    for member, row in zip(problem.members, rows.tolist(), strict=True):
        if (offset := problem.scenario._source_offsets.get(member.name)) is None:
            continue
        found = result.members[member.name]
        if row == NOTHING or found.utilisation is None:
            return False
        forces, skew = found.forces, not (s.symmetric_y[row] or s.symmetric_z[row])
        ey = offset.y + offset.sideways * s.b[row] * (0.5 if s.symmetric_z[row] else 1)
        ez = offset.z + offset.upright * s.h[row] * (0.5 if s.symmetric_y[row] else 1)
        N, T = max(-forces.N_min, forces.N_max) * KN, (forces.Vz * ey + forces.Vy * ez) * KN
        Wy, Wz = (principal.Wel_z if skew else principal.Wel_y)[row], principal.Wel_z[row]
        added = (N * (ez / Wy + ey / Wz) + math.sqrt(3) * T / s.Wt[row]) / stock.fy[row]
        if not added <= ROUND_OFF:
            return False
    return bool(problem.scenario._source_offsets)

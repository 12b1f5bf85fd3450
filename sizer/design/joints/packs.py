"""The packs that hold two angles together between their joints."""

import numpy as np

from sizer.arrays import Array
from sizer.design.joints.forces import EndForces
from sizer.design.joints.result import Packs
from sizer.design.problem import Problem
from sizer.rules.pairs import pack_spacing
from sizer.units import DENSITY, M

TIE_SPACING = 70  # least radii of one angle; a pair that is never compressed need not act as one
CTE_LEAST_BAYS = 4  # of a compound strut, DB SE-A 6.3.2.6
PACK_LENGTH = 40.0  # the shortest weld
PACK_PROUD = 10.0  # beyond each edge, to weld to


def _count(problem: Problem, forces: EndForces, members: Array, rows: Array) -> Array:
    """For each member with each section: nothing unless that is a pair of angles."""
    s = problem.stock.sections
    N, slack = forces.axial
    at_ends = np.count_nonzero(N + slack < 0, axis=0)
    if forces.bending is not None:
        at_ends += np.count_nonzero(forces.bending, axis=(0, 1))
    compressed = at_ends[::2] + at_ends[1::2] > 0  # or bent
    given = np.array([member.pack_spacing or np.nan for member in problem.members])[members] * M
    iv = np.where(s.gap[rows] > 0, s.part_iv[rows], np.inf)
    spacing = np.where(
        np.isnan(given), np.where(compressed[members], pack_spacing(iv), TIE_SPACING * iv), given
    )
    bays = np.ceil(problem.length[members] / spacing - 1e-9)
    least = np.where(compressed[members] & problem.code.cte_formulas, CTE_LEAST_BAYS, 1)
    return (np.maximum(bays, least) - 1) * (s.gap[rows] > 0)


def pack_mass(problem: Problem, forces: EndForces, members: Array, rows: Array) -> Array:
    """kg, for each member with each section."""
    s = problem.stock.sections
    volume = s.gap[rows] * (s.h[rows] + 2 * PACK_PROUD) * PACK_LENGTH
    return _count(problem, forces, members, rows) * volume * DENSITY


def packs_of(problem: Problem, forces: EndForces, rows: Array) -> dict[str, Packs]:
    """Of each member that has any, given a row for every member."""
    s, counts = problem.stock.sections, _count(problem, forces, np.arange(len(rows)), rows)
    return {
        member.name: Packs(int(count), float(s.gap[row]), PACK_LENGTH, float(s.h[row] + 2 * PACK_PROUD))
        for member, count, row in zip(problem.members, counts, rows, strict=True)
        if count
    }

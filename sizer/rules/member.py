"""Every check of a member, on a block of pairs."""

from collections.abc import Iterable, Iterator

import numpy as np

from sizer.arrays import Array
from sizer.notes import Note
from sizer.rules.buckling import Strut, slenderness_limit
from sizer.rules.clauses import clause
from sizer.rules.cross_section import cross_section, stations_of
from sizer.rules.interaction import interaction
from sizer.rules.ltb import Solver, Tipping
from sizer.rules.outcome import CHECKS, Outcome, Uncovered, Values, of_highest
from sizer.rules.pairs import Pairs
from sizer.rules.torsion_interaction import with_torsion
from sizer.sections.table import Shape

ROUND_OFF = 1e-9  # a utilisation may pass its limit by this much
# Stands for "not verified" among utilisations: it fails, yet a check that really fails is worse.
UNKNOWN = 1 + 1e-7
NO_CHECK = -1
WIDEST_GAP = 30.0  # mm, or twice the thickness: a gusset and no more
SPACING_ROUNDED = 0.02  # a third of 2 m is typed as 0.67
OF_SHEAR_STRESS = ("shear_y", "shear_z", "shear_buckling", "torsion")


def _allowable_stress(pairs: Pairs, tension: float, compression: float) -> Iterator[Outcome | Uncovered]:
    """The largest normal stress against the user's limits, and nothing else."""
    d, s = pairs.demands, pairs.sections
    bent = (d.My > 0) | (d.Mz > 0)
    highest, lowest = d.N_max / s.A, d.N_min / s.A
    bending = None
    if pairs.shape == Shape.BAR:
        yield Uncovered("stress", bent, Note("a bar given by its area alone cannot be checked in bending"))
    elif bent.any():
        at, p = stations_of(pairs), pairs.stock.principal
        Mu, Mv = np.abs(p.cos * at.My + p.sin * at.Mz), np.abs(p.cos * at.Mz - p.sin * at.My)
        bending = Mu / p.Wel_y + Mv / p.Wel_z
        highest, lowest = (at.N / s.A + bending).max(axis=0), (at.N / s.A - bending).min(axis=0)
    pulled = highest / tension >= -lowest / compression
    stress, limit = np.where(pulled, highest, lowest), np.where(pulled, tension, compression)

    def working() -> Values:
        if bending is None:
            return {"NEd": np.where(pulled, d.N_max, d.N_min), "A": s.A}
        stations = [{"NEd": N, "MyEd": My, "MzEd": Mz} for N, My, Mz in zip(at.N, Mu, Mv, strict=True)]
        worst = of_highest(list(np.where(pulled, at.N, -at.N) / s.A + bending), stations)
        return worst | {"A": s.A, "Wel_y": p.Wel_y, "Wel_z": p.Wel_z}

    values = {"stress": stress, "limit": limit}
    yield Outcome("stress", "stress", np.ones((), bool), np.abs(stress) / limit, values, more=working)


def _deflection(pairs: Pairs) -> Iterator[Outcome]:
    sag, s = pairs.demands.deflections, pairs.sections
    limited = ~np.isnan(sag.allowed)
    if not limited.any():
        return
    wz, wy = sag.EI_wz / (pairs.stock.E * s.Iy), sag.EI_wy / (pairs.stock.E * s.Iz)
    deflection = np.hypot(wz, wy)
    if sag.from_moments and pairs.skew:
        # Bent about y or z, a skew section also moves across.
        coupling = 1 - s.Iyz**2 / (s.Iy * s.Iz)
        deflection = (wz * np.hypot(1, s.Iyz / s.Iz) + wy * np.hypot(1, s.Iyz / s.Iy)) / coupling
    values: Values = {"deflection": deflection, "limit": sag.allowed}
    yield Outcome("deflection", "deflection", limited, deflection / sag.allowed, values)


def _too_few_bays(pairs: Pairs) -> Uncovered:
    d = pairs.demands
    bays = d.z.length / d.details.pack_spacing * (1 + SPACING_ROUNDED)
    cited = clause("bays", pairs.code)
    if pairs.code.cte_formulas:
        few, reason = bays < 4, Note("a compound strut needs at least four bays ({clause})", clause=cited)
    else:
        few = pairs.loosely_packed & (bays < 3)
        reason = Note("a battened strut needs at least three bays ({clause})", clause=cited)
    return Uncovered("buckling_z", few & (pairs.compression > 0), reason)


def _highest(found: Iterable[Outcome | Uncovered]) -> Array:
    """Of the checks of normal stress."""
    highest = np.zeros(())
    for outcome in found:
        if isinstance(outcome, Outcome) and outcome.check not in OF_SHEAR_STRESS:
            highest = np.maximum(highest, counted(outcome))
    return highest


def outcomes(pairs: Pairs, solver: Solver) -> Iterator[Outcome | Uncovered]:
    """Call with floating-point warnings off: every branch is worked out for every pair."""
    yield from _deflection(pairs)
    if pairs.code.allowable:
        yield from _allowable_stress(pairs, *pairs.code.allowable)
        return
    too_thick = np.isnan(pairs.stock.fy)
    if too_thick.any():
        yield Uncovered("tension", too_thick, Note("no yield strength is tabulated above 150 mm"))
    if pairs.shape == Shape.DOUBLE_ANGLE:
        s = pairs.sections
        needs_both = (pairs.compression > 0) | (pairs.demands.My > 0) | (pairs.demands.Mz > 0)
        cited = clause("closely-spaced", pairs.code)
        reason = Note("the angles are too far apart to count as closely spaced ({clause})", clause=cited)
        yield Uncovered("buckling_z", needs_both & (s.gap > np.maximum(WIDEST_GAP, 2 * s.tw)), reason)
        yield _too_few_bays(pairs)
    strut, tipping = Strut(pairs), Tipping(pairs, solver)
    sections = list(cross_section(pairs))
    buckling = [*strut.outcomes(), *tipping.outcomes(), *interaction(pairs, strut, tipping)]
    yield from sections + buckling
    if pairs.twist:
        yield from with_torsion(pairs, pairs.twist, strut, tipping, _highest(sections), _highest(buckling))
    yield from slenderness_limit(pairs, strut)


def counted(outcome: Outcome | Uncovered) -> Array:
    """The utilisation of each pair: 0 where the check does not apply, NaN where it is not verified."""
    if isinstance(outcome, Uncovered):
        return np.where(outcome.applies, np.nan, 0.0)
    utilisation = outcome.utilisation.max(axis=0) if outcome.along else outcome.utilisation
    return utilisation if outcome.applies.all() else np.where(outcome.applies, utilisation, 0.0)


def ranked(utilisation: Array) -> Array:
    return np.where(np.isfinite(utilisation), utilisation, UNKNOWN)


@np.errstate(all="ignore")
def worst(pairs: Pairs, solver: Solver) -> Array:
    """The highest utilisation of each pair, with UNKNOWN for a check that is not verified."""
    highest = np.zeros(pairs.dimensions)
    for outcome in outcomes(pairs, solver):
        np.maximum(highest, counted(outcome), out=highest)
    return highest if np.isfinite(highest).all() else governing(pairs, solver)[0]


@np.errstate(all="ignore")
def governing(pairs: Pairs, solver: Solver) -> tuple[Array, Array]:
    """The same, and which of CHECKS gives it. Of two that tie, the one that the rules come to first."""
    highest, check = np.zeros(pairs.dimensions), np.full(pairs.dimensions, NO_CHECK)
    for outcome in outcomes(pairs, solver):
        utilisation = ranked(counted(outcome))
        check[utilisation > highest * (1 + ROUND_OFF)] = CHECKS.index(outcome.check)
        np.maximum(highest, utilisation, out=highest)
    return highest, check

"""Every check of the chosen sections, with the figures that it was worked from, in the user's units."""

import math
from collections.abc import Iterator

import numpy as np

from sizer.arrays import Array, first_highest
from sizer.design.trial import Trial
from sizer.notes import Note
from sizer.result import Check
from sizer.rules import mcr
from sizer.rules.clauses import clause
from sizer.rules.member import UNKNOWN, counted, outcomes, ranked
from sizer.rules.outcome import CHECKS, Outcome, Uncovered
from sizer.rules.pairs import Pairs
from sizer.units import KN, KNM, M

# A value's first letter tells its unit: forces, moments, bimoments and lengths along the member.
# The rest stay in mm.
UNIT_BY_LETTER = {"N": KN, "V": KN, "M": KNM, "T": KNM, "B": KNM * M, "L": M, "x": M}
MOMENT_CHECKS = ("bending_y", "bending_z", "ltb", "ltb_z", "torsion")


def _unit(check: str, key: str) -> float:
    if key == "resistance":
        return KNM if check in MOMENT_CHECKS else KN
    return KNM / M if key == "m_T" else UNIT_BY_LETTER.get(key[0], 1.0)


def _values(outcome: Outcome, pairs: Pairs, at: Array) -> list[dict[str, float]]:
    """Of the pairs `at`, each at its worst station. A value that has no meaning for a pair is left out."""
    shape, index = pairs.dimensions, (at,)
    if outcome.along:
        shape = (len(outcome.utilisation), *shape)
        index = (np.broadcast_to(outcome.utilisation, shape)[:, at].argmax(axis=0), at)  # type: ignore[assignment]
    values = outcome.values | outcome.more()
    columns = [
        np.broadcast_to(value, shape)[index] / _unit(outcome.check, key) for key, value in values.items()
    ]
    return [
        {key: value for key, value in zip(values, row, strict=True) if math.isfinite(value)}
        for row in np.column_stack(columns).tolist()
    ]


def _checks(
    trial: Trial, outcome: Outcome | Uncovered, pairs: Pairs, at: Array, found: Array
) -> Iterator[Check]:
    if not len(at):
        return
    d, code = pairs.demands, trial.problem.code
    cases = d.deflections.case if outcome.check == "deflection" else d.case
    names = [d.lines.cases[case] for case in cases[at].tolist()]
    if isinstance(outcome, Uncovered):
        yield from (Check(None, code.document, name, {}, reason=outcome.reason) for name in names)
        return
    cited = clause(outcome.formula, code)
    for name, utilisation, values in zip(names, found.tolist(), _values(outcome, pairs, at), strict=True):
        if utilisation == UNKNOWN:
            yield Check(None, cited, name, values, outcome.formula, Note("the formula is outside its range"))
        else:
            yield Check(utilisation, cited, name, values, outcome.formula)


def rank(check: Check) -> float:
    return UNKNOWN if check.utilisation is None else check.utilisation


@np.errstate(all="ignore")
def checks_of(
    trial: Trial, rows: Array, demands: Array, owner: Array
) -> tuple[dict[int, dict[str, Check]], dict[int, int]]:
    """Each owner's checks under its worst demands, and its worst class. An owner's pairs are side by side."""
    checks: dict[int, dict[str, Check]] = {key: {} for key in owner.tolist()}
    classes: dict[int, int] = {}
    for where, pairs in trial.blocks(rows, demands):
        own = owner[where]
        bounds = np.append(np.flatnonzero(np.diff(own, prepend=-1)), len(own))
        for outcome in outcomes(pairs, mcr.critical_factor):
            utilisation = np.where(outcome.applies, ranked(counted(outcome)), -1.0)
            utilisation = np.broadcast_to(utilisation, pairs.dimensions)
            at = first_highest(utilisation, bounds)
            at = at[utilisation[at] >= 0]
            for key, check in zip(
                own[at].tolist(), _checks(trial, outcome, pairs, at, utilisation[at]), strict=True
            ):
                if outcome.check not in checks[key] or rank(check) > rank(checks[key][outcome.check]):
                    checks[key][outcome.check] = check
        if not trial.problem.code.allowable:
            worst = np.maximum.reduceat(np.broadcast_to(pairs.section_class, pairs.dimensions), bounds[:-1])
            for key, found in zip(own[bounds[:-1]].tolist(), worst.tolist(), strict=True):
                classes[key] = max(classes.get(key, 1), found)
    return {
        key: {check: own[check] for check in CHECKS if check in own} for key, own in checks.items()
    }, classes

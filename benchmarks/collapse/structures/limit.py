"""A scenario's sections, and the most load that sizer passes with them."""

from copy import deepcopy

import numpy as np

import sizer

from .structure import FORCES, LINE_LOADS, Scenario

WITHIN = 1.01
MOST_CHECKS = 20


def with_sections(scenario: Scenario, result: sizer.Result) -> Scenario:
    given = deepcopy(scenario)
    given.pop("search", None)
    groups = given.setdefault("groups", {})
    for keys in (given.get("defaults", {}), *groups.values(), *given["members"]):
        keys.pop("candidates", None)
    for name, group in result.groups.items():
        groups.setdefault(name, {})["section"] = group.section
    return given


def scaled(scenario: Scenario, factor: float) -> Scenario:
    copy = deepcopy(scenario)
    for case in copy["load_cases"].values():
        for load in case["loads"]:
            for key in load.keys() & {*FORCES, *LINE_LOADS}:
                load[key] = np.multiply(load[key], factor).tolist()
    return copy


def utilisations(result: sizer.Result) -> dict[tuple[str, str], float]:
    return {
        (name, check): found.utilisation
        for name, part in (*result.members.items(), *(result.joints or {}).items())
        for check, found in part.checks.items()
        if found.utilisation
    }


def at_limit(scenario: Scenario, passed: sizer.Result) -> tuple[Scenario, sizer.Result]:
    """The scenario and its result under loads that pass, while loads 1 % higher have been seen to fail.

    `passed` is its result as it stands. The self-weight is not raised.
    """
    low, high = 1.0, float("inf")
    tried = [(0.0, {}), (low, utilisations(passed))]
    for count in range(MOST_CHECKS):
        if high <= low * WITHIN:
            break
        guess = _reaches_one(*tried[-2:]) * 0.996
        if high < float("inf") and (count > 4 or not low / WITHIN < guess < high):
            guess = (low * high) ** 0.5  # the verdict jumps, as it does at a threshold
        factor = min(max(min(guess, high / 1.0099), low * 1.0099), low * 4)
        result = sizer.check(scaled(scenario, factor))
        tried.append((factor, utilisations(result)))
        if result.ok:
            low, passed = factor, result
        else:
            high = factor
    return scaled(scenario, low), passed


def _reaches_one(before: tuple[float, dict], after: tuple[float, dict]) -> float:
    """The factor at which the first check reaches 1, each along its own secant."""
    (x0, old), (x1, new) = before, after
    slopes = {key: (value - old.get(key, 0)) / (x1 - x0) for key, value in new.items()}
    return min((x1 + (1 - new[key]) / slope for key, slope in slopes.items() if slope > 1e-6), default=4 * x1)

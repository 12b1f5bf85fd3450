"""One structure from its scenario to its collapse."""

import time
from dataclasses import dataclass

import sizer

from .collapse import Collapse, collapse
from .kinds import generate
from .limit import at_limit, with_sections
from .structure import Scenario

SEARCH = {"time_limit": 10}  # seldom reached: the short lists of candidates are what bounds the effort


@dataclass
class Trial:
    kind: str
    seed: int
    scenario: Scenario  # with its sections and at its limit, once it has them
    mass_kg: float = 0
    utilisation: float = 0
    governing: str = ""
    collapse: Collapse | None = None
    remark: str = ""  # why sizer passed no design, or the error
    crashed: bool = False
    seconds: float = 0

    @property
    def falls(self) -> bool:
        """sizer passes it, and it collapses below its limit."""
        return self.collapse is not None and not self.remark and self.collapse.factor < self.collapse.limit


def seeded(kind: str, seed: int) -> Trial:
    return attempt(Trial(kind, seed, generate(kind, seed) | {"search": SEARCH}), raise_loads=True)


def attempt(trial: Trial, raise_loads: bool) -> Trial:
    started = time.process_time()
    try:
        _carry_out(trial, raise_loads)
    except Exception as error:  # one structure must not end a long run
        trial.remark, trial.crashed = f"{type(error).__name__}: {error}", True
    trial.seconds = time.process_time() - started
    return trial


def _carry_out(trial: Trial, raise_loads: bool) -> None:
    result = sizer.size(trial.scenario)
    if not result.ok:
        trial.remark = f"no design: {why_not(result)}"
        if raise_loads or not all(group.section for group in result.groups.values()):
            return
    trial.scenario = with_sections(trial.scenario, result)
    if raise_loads:
        trial.scenario, result = at_limit(trial.scenario, result)
    name, worst = max(result.groups.items(), key=lambda item: item[1].utilisation or 0)
    trial.utilisation, trial.governing = worst.utilisation or 0, f"{name} {worst.governing}"
    for name, joint in (result.joints or {}).items():
        if (joint.utilisation or 0) > trial.utilisation:
            trial.utilisation, trial.governing = joint.utilisation, f"{name} {joint.governing}"
    trial.mass_kg, trial.collapse = result.mass_kg, collapse(trial.scenario)


def why_not(result: sizer.Result) -> str:
    for name, group in result.groups.items():
        if group.section is None:
            closest = group.closest
            return f"nothing fits {name}" + (f" ({closest.reason or closest.check})" if closest else "")
    for name, part in (*result.members.items(), *(result.joints or {}).items()):
        for check, found in part.checks.items():
            if found.utilisation is None or found.utilisation > 1:
                return f"{name} {check} ({found.reason or format(found.utilisation, '.2f')})"
    return next(iter(result.warnings), "sizer gives no reason")

"""Joints designed in full, for a result."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sizer.arrays import Array
from sizer.design.joints.forces import EndForces
from sizer.design.joints.joinery import Batch, Joinery
from sizer.design.joints.result import Joint
from sizer.design.joints.sketch import sketch_of
from sizer.design.joints.working import Working, not_verified
from sizer.notes import Note
from sizer.rules.joints.findings import Design, breached, worst
from sizer.rules.joints.joint import design_of
from sizer.rules.member import UNKNOWN


@dataclass(frozen=True)
class Part:
    batch: Batch
    design: Design
    working: Working


class Judged:
    """A joint is known by its position in `nodes`."""

    @np.errstate(all="ignore")
    def __init__(self, joinery: Joinery, forces: EndForces, nodes: Array, rows: Array) -> None:
        self.joinery, self.nodes = joinery, nodes
        self.prices, self.ranks = np.zeros(len(nodes)), np.zeros(len(nodes))
        self.parts: list[Part] = []
        self._found: dict[int, tuple[Part, int] | Note] = {}
        batches, uncovered = joinery.sort(forces, nodes, rows)
        for batch in batches:
            design = design_of(batch.site, batch.make)
            part = Part(batch, design, Working(design, joinery.problem, forces.cases))
            self.parts.append(part)
            self.prices[batch.where] = design.price()
            outside = breached(design.breaches, len(batch.site))
            self.ranks[batch.where] = np.fmax(worst(design.findings, batch.site), UNKNOWN * outside)
            self._found |= {at: (part, index) for index, at in enumerate(batch.where.tolist())}
        for where, reason in uncovered:
            self.prices[where], self.ranks[where] = np.inf, UNKNOWN
            self._found |= dict.fromkeys(where.tolist(), reason)

    @cached_property
    def failing(self) -> Array:
        """Or not verified."""
        return np.flatnonzero(np.isinf(self.prices))

    @property
    def plates_kg(self) -> float:
        return float(sum(np.sum(part.design.plates) for part in self.parts))

    @property
    def shims_kg(self) -> float:
        return float(sum(np.sum(part.design.shims) for part in self.parts))

    def name(self, at: int) -> str:
        return self.joinery.nodes[self.nodes[at]].name

    @np.errstate(all="ignore")
    def joint(self, at: int) -> Joint:
        found = self._found[at]
        if isinstance(found, Note):
            return not_verified(found, self.joinery.problem.code)
        part, index = found
        plan = part.batch.plans[part.batch.plan_of[index]]
        sketch = sketch_of(part.design, plan, part.batch.make, index, self.joinery.problem)
        return part.working.joint(index, sketch)

    def joints(self) -> dict[str, Joint]:
        return {self.name(at): self.joint(at) for at in sorted(self._found)}

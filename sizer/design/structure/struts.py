"""The stretches of a span that buckle at least as a pin-ended strut does, whatever the rest of the structure.

Their lengths are the least that a design can have, so the search's bounds rest on them. The structure's
buckling modes can only lengthen them.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sizer.arrays import Array
from sizer.design.structure.holds import ROUNDING, Holds
from sizer.design.structure.layout import Axis, Layout
from sizer.design.structure.runs import Stretches, either
from sizer.scenario.members import Member

FIXED_ENDS = np.array([1.0, 0.7, 0.5])  # beta with no, one and two fixed ends, DB SE-A table 6.1


@dataclass(frozen=True)
class Struts:
    """Each array is (about y and z, part)."""

    opens: Array
    straight: Array  # opens a strut, or a straight stretch of one
    least: Array  # the buckling length
    beta: Array  # the part of that which fixed supports give

    def shortened(self, layout: Layout, factors: Array) -> Array:
        """`least`, by a welded truss's (axis, member) factors where a span is held at both ends."""
        axes = (layout.y, layout.z)
        own = [
            Stretches(axis.opens).most(each[layout.member]) for axis, each in zip(axes, factors, strict=True)
        ]
        held = np.array([~axis.sways for axis in axes]) & (self.beta == 1)
        return self.least * np.where(held, own, 1.0)


def struts_of(layout: Layout, members: Sequence[Member], group_of: Array) -> Struts:
    bracing, runs = layout.bracing, layout.runs
    model = bracing.frame.model
    away = bracing.junctions.away[runs.end[:, 0]]
    angle = np.linalg.norm(np.cross(away, np.roll(away, 1, axis=0)), axis=1) * ~runs.first
    kinked = (angle > 1e-5) & (Stretches(runs.first | runs.bent).total(angle) > ROUNDING)
    sprung = (either(bracing.model.springs > 0) | bracing.softly_held)[runs.node]
    joined = bracing.around.joined | sprung
    helped, stepped = runs.either_side(sprung), np.zeros(len(angle), bool)
    if not model.truss:  # its members bend, so a joint, a kink or a stiffer piece may shorten the length
        helped = runs.either_side(joined) | kinked
        stepped = group_of[runs.member] != np.roll(group_of[runs.member], 1)
    kinked, helped, stepped = (each[layout.row] & layout.near for each in (kinked, helped, stepped))
    whole = np.array([bool(each.variable_axial) for each in members])[layout.member]

    def about(axis: Axis, holds: Holds, analysed: Array) -> tuple[Array, ...]:
        # Across a plane model a fixed base earns nothing, and must not through the modes of a span's pieces.
        spans = Stretches(axis.opens)
        based = either(spans.ends(layout.at_members_ends(holds.anchored))) & ~analysed & ~axis.sways
        opens = axis.opens | ((helped | (stepped & ~based)) & ~spans.most(axis.asked | whole))
        struts = Stretches(opens)
        tip = either(struts.ends(layout.at_members_ends(axis.free & ~joined & ~holds.clamped)))
        fixed = struts.ends(layout.at_members_ends(holds.anchored & runs.outer)).sum(axis=1)
        beta = FIXED_ENDS[fixed * (analysed & ~axis.sways & ~struts.most(kinked & ~opens))]
        return opens, opens | kinked, struts.total(layout.length) * np.where(tip, 2.0, beta), beta

    analysed = bracing.in_model[:, layout.row]
    both = about(layout.y, bracing.y, analysed[0]), about(layout.z, bracing.z, analysed[1])
    return Struts(*(np.array(each) for each in zip(*both, strict=True)))

"""How the structure holds its members about each of their section's axes. Geometry alone, worked out once."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from sizer.analysis.frame import Frame
from sizer.arrays import Array
from sizer.design.structure.holds import AT_AN_ANGLE, OBLIQUE, Holds, Surroundings, joint_holds
from sizer.design.structure.runs import Junctions, Runs, Stretches, runs_of
from sizer.design.structure.skeleton import free_motions
from sizer.design.structure.springs import NEGLIGIBLE, RIGID, springs_above

SQUARE = 0.02  # an axis with no more than this share of a direction is square to it
SAME_WAY = 0.9  # the least cosine between the axes of two members that bend as one


def _corners(junctions: Junctions) -> Array:
    """The nodes where members meet at an angle."""
    end, other = junctions.meetings
    angled = abs(np.sum(junctions.away[end] * junctions.away[other], axis=1)) < np.cos(AT_AN_ANGLE)
    angled &= ~junctions.hangs[end] & ~junctions.hangs[other]
    return np.isin(np.arange(len(junctions.degree)), junctions.node[end[angled]])


class Bracing:
    """Pairs are about y, then about z. A member that buckles about y moves along its z."""

    def __init__(self, frame: Frame, held_out_of_plane: Sequence[str] | None) -> None:
        self.frame, rigid = frame, springs_above(frame, RIGID)
        # A spring that is not as good as rigid does not stop a beam from buckling sideways.
        springs = springs_above(frame, NEGLIGIBLE)
        if frame.model.plane:
            springs[:, 1] = rigid[:, 1]
        self.softly_held: Array = frame.model.plane & (frame.model.springs[:, 1] > rigid[:, 1])
        self.model = model = replace(frame.model, springs=springs)
        self.junctions = junctions = Junctions(model)
        listed = None if held_out_of_plane is None else np.isin(model.nodes, list(held_out_of_plane))
        if self.softly_held.any():
            listed = (_corners(junctions) if listed is None else listed) & ~self.softly_held
        unheld = np.zeros(len(model.nodes), bool) if listed is None else ~listed & ~junctions.supported
        self.runs: Runs = runs_of(junctions, frame.length, unheld)
        self.around = Surroundings(model, junctions, self.runs, free_motions(frame.model, self.runs))
        self.lateral: Array = frame.axes[self.runs.member][:, [2, 1]].transpose(1, 0, 2)  # (axis, row, 3)

        # The directions in which the analysis lets a member move, and how it is held in each.
        self.directions = [frame.unturned[self.runs.member, 2]] if model.plane else list(self.lateral)
        self.analysed = [
            self.around.holds(*each) for each in zip(self.directions, (None, rigid), strict=False)
        ]
        self.out_of_plane = self.around.holds_out_of_plane(listed) if model.plane else None
        one, other = (self.analysed[0], self.out_of_plane) if self.out_of_plane else self.analysed
        self.y, self.z = (self._about(axis, one, other) for axis in (0, 1))

    @property
    def agreement(self) -> Array:
        """(axis, row): the cosine between each member's axis and that of the one before it."""
        cosine = np.sum(self.lateral * np.roll(self.lateral, 1, axis=1), axis=2)
        return np.where(self.runs.first, 1.0, cosine)

    @property
    def sways(self) -> bool:
        return any(holds.sways.any() for holds in self.analysed)

    @property
    def in_model(self) -> Array:
        """(axis, row): buckling about it is a movement that the analysis knows."""
        return (abs(self.lateral[..., 1]) < 1 - SQUARE**2 / 2) | (not self.frame.model.plane)

    def _about(self, axis: int, one: Holds, other: Holds) -> Holds:
        """An axis that is skew to the two directions, or turns along the run, is held only where both are."""
        runs = self.runs
        if self.frame.model.plane:
            across = abs(self.lateral[axis, :, 1])
            uses = np.array([np.sqrt(1 - across.clip(max=1) ** 2), across]) > SQUARE
        else:
            turns = (abs(self.agreement[axis]) < SAME_WAY) & ~(one.braced & other.braced & ~one.sways)
            uses = np.array([turns | (axis == 0), turns | (axis == 1)])
        holds = joint_holds(one, other, Stretches(runs.first).most(uses))
        cut = holds.braced if axis else holds.cut
        # A span that runs on through a node which something holds loosely may be dragged along by it.
        loosely = np.any(
            [each.cut & ~each.braced & used for each, used in zip(self.analysed, uses, strict=False)], axis=0
        )
        return replace(holds, cut=cut, sways=Stretches(cut).most(holds.sways | (loosely & ~cut)))

    def pin_ended(self, holds: Holds) -> Array:
        """By row: the span is a straight strut that nothing stops from turning at either end."""
        spans = Stretches(holds.cut)
        stiff = spans.ends(holds.clamped | self.around.continued).any(axis=1)
        return ~stiff & ~spans.most(~holds.cut & self.runs.either_side(self.around.joined))

    @cached_property
    def sway_parts(self) -> tuple[Array, Array]:
        """What `analysis.geometric.Sway` takes: which members bow in a sway mode, and their spans' ends.

        They are the spans that sway, and those rigidly joined to them, whose own compression softens the joint.
        """
        runs, rigid = self.runs, self.around.rigid
        pair = [self.analysed[0]] * 2 if self.out_of_plane else [self.y, self.z]
        along = self.frame.axes[runs.member, 0]
        about = [np.cross(along, direction) for direction in (self.directions[0], self.directions[-1])]
        swaying = [holds.sways & ~self.pin_ended(holds) for holds in pair]
        turning = np.zeros((len(self.junctions.degree), 3, 3))  # each node, about the axes that sway bends
        for holds, axis, sways in zip(pair, about, swaying, strict=True):
            row, end = np.nonzero(sways[:, None] & rigid & ~holds.anchored)
            np.add.at(turning, runs.node[row, end], axis[row, :, None] * axis[row, None, :])
        bows, chords = [], []
        for holds, axis, sways in zip(pair, about, swaying, strict=True):
            spans = Stretches(holds.cut)
            turned = np.einsum("rg,regh,rh->re", axis, turning[runs.node], axis) > OBLIQUE**2
            bows.append(runs.by_member(sways | spans.ends(turned & rigid).any(axis=1)))
            chords.append(runs.by_member(spans.ends(runs.node)))
        return np.array(bows), np.array(chords)

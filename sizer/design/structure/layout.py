"""Members cut at their restraints and gathered into the spans that buckle, and diagrams put in that order."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sizer.analysis.diagrams import Diagrams
from sizer.analysis.model import Cuts
from sizer.arrays import Array, offsets, ranges
from sizer.design.structure.bracing import SAME_WAY, Bracing
from sizer.design.structure.holds import Holds
from sizer.design.structure.runs import Stretches, either
from sizer.rules.lines import End, Pieces, Stations
from sizer.scenario.members import Member

UNSAID = -1


@dataclass(frozen=True)
class Axis:
    """By part, about one axis of the section."""

    opens: Array
    length: Array  # of the span
    free: Array  # (row, end): nothing holds it sideways
    sways: Array
    asked: Array  # the member's own keys give the length


class Layout:
    """A *part* is a member, or what lies between its restraints. Parts are in the order of the runs."""

    def __init__(self, bracing: Bracing, members: Sequence[Member], cuts: Cuts, restrained: Array) -> None:
        self.bracing, self.runs = bracing, bracing.runs
        self._cut_into_parts(cuts)
        self.said = said = self.runs.oriented(_ends_said(members))
        self.restrained = restrained = self.runs.oriented(restrained)
        y, z = bracing.y, bracing.z

        # About z a member's own `ends` and `restraints` overrule the structure.
        let_go, held = said == End.FREE, (said == End.FORK) | (said == End.FIXED)
        joints = self.runs.first | ((z.cut | self.runs.either_side(held)) & ~self.runs.either_side(let_go))
        free = self.runs.outer & ((z.free & ~held) | let_go) & ~restrained
        loose = z.moves & ~restrained
        opens_z = ~self.near | (joints | self.runs.either_side(restrained))[self.row]

        asked_y = np.array([bool(each.beta_y or each.Lcr_y) for each in members])
        asked_z = np.array(
            [bool(each.beta_z or each.Lcr_z or each.restraints == "continuous") for each in members]
        )
        # Between two restraints a span no longer sways with the nodes.
        spans = Stretches(opens_z)
        at_restraint = either(spans.ends(self.at_members_ends(restrained, inside=True)))
        swaying_z = ~at_restraint | either(spans.ends(self.at_members_ends(loose)))
        self.y = self._axis(y, y.cut[self.row] & self.near, y.free, asked_y, True)
        self.z = self._axis(z, opens_z, free, asked_z, swaying_z)
        self._beams(z, joints, free, said)
        self._signs = self._continuous_signs()
        self._off_chords = ~either(np.isin(self.runs.node, self.runs.node[~self.runs.first, 0]))[self.row]

    def _cut_into_parts(self, cuts: Cuts) -> None:
        runs, length = self.runs, self.bracing.frame.length
        count = np.bincount(cuts.member, minlength=len(length)) + 1
        first = offsets(count)
        bounds = np.zeros((first[-1], 2))
        inner = np.arange(len(cuts.at)) + cuts.member
        bounds[first[1:] - 1, 1] = length
        bounds[inner, 1] = bounds[inner + 1, 0] = cuts.at

        self.row: Array = np.repeat(np.arange(len(length)), count[runs.member])
        self.member: Array = runs.member[self.row]
        self.flipped: Array = runs.flipped[self.row]
        step = ranges(np.zeros_like(count), count[runs.member])
        last = count[self.member] - 1
        self.near, self._far = step == 0, step == last
        self.part: Array = first[self.member] + np.where(self.flipped, last - step, step)  # as in a diagram
        self.bounds: Array = bounds[self.part]  # from its member's start
        self.length: Array = np.diff(self.bounds)[:, 0]
        self.origin: Array = runs.x[self.row, self.flipped.astype(np.intp)]  # of its member, along the run

    def at_members_ends(self, at_ends: Array, inside: int = False) -> Array:
        """(row, end) as (part, end)."""
        return np.where(np.stack([self.near, self._far], axis=1), at_ends[self.row], inside)

    def _axis(self, holds: Holds, opens: Array, free: Array, asked: Array, swaying: Array | bool) -> Axis:
        spans = Stretches(opens)
        sways = (holds.sways[self.row] & swaying) | either(spans.ends(self.at_members_ends(free)))
        return Axis(opens, spans.total(self.length), free, sways, asked[self.member])

    def _beams(self, z: Holds, joints: Array, free: Array, said: Array) -> None:
        """A beam tips between the nodes that hold it. An overhang tips with the span behind it."""
        runs = self.runs
        overhang = either(Stretches(joints).ends(free))
        stopped = runs.either_side(z.anchored | (said == End.FIXED))
        opens = runs.first | (joints & (stopped | (overhang == np.roll(overhang, 1))))
        beams = Stretches(opens)
        tip, told = beams.ends(free), beams.ends(said)
        # With neither end held, it has forks as stiff as the members that it is joined to.
        carried = ~either(~(tip & beams.ends(self.bracing.around.stiffened) & (told == UNSAID)))
        tip = tip & ~carried[:, None]
        self.tips: Array = free & ~carried[:, None]  # (row, end)
        alone = beams.total(joints.astype(int)) == 1
        root = tip[:, ::-1] & alone[:, None] & beams.ends(z.clamped) & (told == UNSAID)
        ends = np.select([tip, root | (told == End.FIXED)], [End.FREE, End.FIXED], End.FORK)
        self.opens_beam: Array = opens[self.row] & self.near
        self.beam_ends: Array = ends[self.row]
        self.rooted_on_members: Array = either(root & ~beams.ends(z.anchored))[self.row]

    def _continuous_signs(self) -> Array:
        """(about y and z, part): -1 where a section's axis has flipped inside a span, as in a crooked column."""
        rotation = self.bracing.frame.model.rotation[self.runs.member]
        turned_over = np.cos(rotation - np.roll(rotation, 1)) < 0
        flips = (self.bracing.agreement < -SAME_WAY) & ~turned_over
        afresh = self.y.opens & self.opens_beam
        count = np.cumsum(flips[:, self.row] & self.near, axis=1)
        return 1 - 2 * ((count - count[:, Stretches(afresh).head]) % 2)

    def stations(self, diagrams: Diagrams) -> tuple[Stations, Array]:
        """The diagrams along the runs, and the (combination, part) numbers of stations."""
        first = offsets(diagrams.count.ravel())[:-1].reshape(diagrams.count.shape)
        count = diagrams.count[:, self.part]
        cases, flat = len(count), count.ravel()

        def spread(by_part: Array) -> Array:
            return np.repeat(np.tile(by_part, cases), flat)

        sense = spread(1 - 2 * self.flipped)
        start = np.repeat((first[:, self.part] + (count - 1) * self.flipped).ravel(), flat)
        rows = start + sense * ranges(np.zeros_like(flat), flat)
        x = spread(self.origin) + sense * diagrams.x[rows]
        if not (diagrams.My.any() or diagrams.Mz.any() or diagrams.T.any()):
            none = np.zeros(len(x))
            return Stations(x, diagrams.N[rows], none, none, none, none, none), count
        y, z = (spread(signs) if signs.min() < 0 else 1 for signs in self._signs)
        Vy, Vz = diagrams.Vy[rows] * sense * z, diagrams.Vz[rows] * sense * y
        My, Mz = diagrams.My[rows] * y, diagrams.Mz[rows] * z
        return Stations(x, diagrams.N[rows], Vy, Vz, My, Mz, diagrams.T[rows]), count

    def pieces(self, count: Array, least: Array, struts: Array) -> Pieces:
        """With the (axis, part) least buckling lengths, and where the struts that have them open."""
        cases = len(count)

        def each(by_part: Array) -> Array:
            return np.tile(by_part, cases)

        return Pieces(
            member=each(self.member),
            case=np.repeat(np.arange(cases), len(self.member)),
            count=count.ravel(),
            opens_y=each(self.y.opens),
            opens_z=each(self.z.opens),
            opens_beam=each(self.opens_beam),
            first_end=each(self.beam_ends[:, 0]),
            last_end=each(self.beam_ends[:, 1]),
            Lcr_y=each(least[0]),
            Lcr_z=each(least[1]),
            sway_y=each(self.y.sways),
            sway_z=each(self.z.sways),
            opens_strut=each(struts),
            bar=each(self.bracing.frame.bars[self.member]),
            off_chords=each(self._off_chords),
        )


def _ends_said(members: Sequence[Member]) -> Array:
    said = np.full((len(members), 2), UNSAID)
    for index, member in enumerate(members):
        if member.ends:
            said[index] = [End[end.upper()] for end in member.ends]
    return said

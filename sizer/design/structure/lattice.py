"""The buckling lengths of a welded truss: EN 1993-1-1 BB.1, or DB SE-A 6.3.2.4."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from sizer.arrays import Array, offsets
from sizer.design.joints.forces import EndForces
from sizer.design.joints.joinery import Joinery
from sizer.design.joints.nodes import TOLERANCE, Node, cross
from sizer.design.joints.plans import Plan, Rivals, chord_of_tubes, plan_for
from sizer.design.structure.bracing import Bracing
from sizer.design.structure.runs import Stretches
from sizer.notes import Note
from sizer.rules.clauses import clause
from sizer.rules.joints.joint import Make
from sizer.rules.joints.profiles import TUBES, Form
from sizer.rules.joints.seams import Host

CHORD = 0.9  # BB.1.1(2), BB.1.3(1); DB SE-A 6.3.2.4(3)
WEB = 0.9  # in the plane, BB.1.1(4)
WELDED_TUBE = 0.75  # BB.1.3(3); DB SE-A 6.3.2.4(3)
LEAST_CLEAR = 0.5  # of a web member's length, where the chords would leave it less


class Lattice:
    """Factors on the length between the points that hold each member, as (about y and z, member).

    A *panel* is a member, or several in line, between two joints. It is a chord if it runs on through one of
    them, and a web member if it ends on a chord at both. Anything else has a factor of 1.
    """

    def __init__(self, bracing: Bracing, joinery: Joinery) -> None:
        self.joinery, self.problem = joinery, joinery.problem
        frame, runs, members = bracing.frame, bracing.runs, self.problem.members
        self._cte = self.problem.code.cte_formulas
        # By member and end.
        designed, on_chord, runs_on, lands, mid_chord, all_round = np.zeros((6, len(members), 2), bool)
        joint, sine = np.zeros((len(members), 2), np.intp), np.ones((len(members), 2))
        hosts, normal = np.zeros((2, len(members), 2), np.intp), np.zeros((len(members), 2, 3))
        self.crowds = []  # the joints that are slotted or not according to their sections
        for index, node in enumerate(joinery.nodes):
            chord = [node.arms[arm] for arm in chord_of_tubes(node, Rivals.SAME)]
            welded = _welded_all_round(node)
            if welded and len(node.arms) - len(chord) > 2:
                self.crowds.append(index)
            for arm in node.arms:
                at = arm.member, arm.end
                designed[at], joint[at], all_round[at] = True, index, welded
                normal[at] = 0.0 if node.normal is None else node.normal
                on_chord[at] = any(arm is each for each in chord)
                runs_on[at] = on_chord[at] and len(node.arms) > len(chord) == 2
                lands[at] = not on_chord[at] and (len(chord) == 2 or chord[0].standing[0] > arm.standing[0])
                mid_chord[at] = len(chord) == 2
                hosts[:, *at] = chord[0].member, chord[-1].member
                sine[at] = max(np.linalg.norm(cross(arm.direction, each.direction)) for each in chord)

        opens = runs.first | runs.bent | (bracing.junctions.degree[runs.node[:, 0]] > 2)
        panels = Stretches(opens)

        def at_joints(at_ends: Array) -> Array:
            """Those of each member's panel."""
            return runs.by_member(panels.ends(runs.oriented(at_ends)))

        # A force that varies along the member has its own credit, for pinned ends only.
        plain = at_joints(designed).all(axis=1) & np.array([not each.variable_axial for each in members])
        self._chord = plain & at_joints(runs_on).any(axis=1)
        # A web member's factors are on its whole length, and not on that between restraints along it.
        restrained = np.array([bool(each.restraints or each.ends) for each in members])[runs.member]
        inside = (bracing.y.cut & ~opens, bracing.z.cut & ~opens | restrained)
        whole = np.array([runs.by_member(~panels.most(each)) for each in inside])
        self._web = plain & at_joints(lands).all(axis=1) & whole
        # Between the ends of two chords a member has half the restraint: at 0.75 L it collapses at 0.92 of its load.
        self._welded = np.where(at_joints(mid_chord).any(axis=1), WELDED_TUBE, CHORD)
        self._joint, self._all_round = at_joints(joint), at_joints(all_round).all(axis=1)
        self._hosts = np.array([at_joints(each) for each in hosts])
        length = runs.by_member(panels.total(runs.length))
        self._per_depth = 1 / (at_joints(sine).clip(TOLERANCE) * length[:, None])
        square = abs(np.einsum("meg,mag->ame", normal, frame.axes[:, 1:])) > 1 - TOLERANCE**2
        self._in_plane = np.array([at_joints(each).all(axis=1) for each in square])
        self._planar = at_joints(np.linalg.norm(normal, axis=2) > 0).all(axis=1)
        away = bracing.junctions.away[runs.by_member(panels.ends(runs.end))]
        y, z = np.einsum("hmeag,meg->ahme", frame.axes[self._hosts, 1:], away)
        self._along_z = 1 * (abs(z) > abs(y))  # the way that each end leaves its chord's section

    def factors(self, choice: Array) -> Array:
        """For a row of the stock for each group."""
        nodes = np.array(self.crowds, np.intp)
        slotted = nodes[self.slotted(nodes, choice[self.joinery.groups[:, nodes]])]
        return self.least(list(choice[:, None]), slotted.tolist())

    def least(self, options: Sequence[Array] | None = None, slotted: Sequence[int] = ()) -> Array:
        """Of any choice among these rows for each group, by default all, in which these `crowds` are slotted."""
        problem, s = self.problem, self.problem.stock.sections
        options = [group.candidates for group in problem.groups] if options is None else options
        rows, starts = np.concatenate(options), offsets(np.array([len(each) for each in options]))[:-1]

        def most(by_row: Array) -> Array:
            return np.maximum.reduceat(by_row[..., rows], starts, axis=-1)[..., problem.group_of]

        form = self.joinery.profiles.form[: len(s)]
        tube = most(np.isin(form, TUBES))
        all_round = tube & tube[self._hosts].all(axis=(0, 2)) & self._all_round
        all_round &= ~np.isin(self._joint, slotted).any(axis=1)
        if not self._cte:
            chord = self._chord & (tube | (self._in_plane & most(form == Form.I)))
            web = self._web & self._in_plane & most(form != Form.ANGLE)  # angles follow BB.1.2
            return np.select([self._web & all_round, web, chord], [self._welded, WEB, CHORD], 1.0)
        # In the plane a web member has its clear length, 6.3.2.4(2)c. A tee or an angle may face either way.
        faces = np.array([np.minimum(s.left, s.right), np.minimum(s.top, s.bottom)])
        hidden = (most(faces)[self._along_z, self._hosts].min(axis=0) * self._per_depth).sum(axis=1)
        clear = np.where(self._web & self._in_plane, (1 - hidden).clip(LEAST_CLEAR), 1.0)
        all_round &= self._planar
        return clear * np.select([self._web & all_round, self._chord & all_round], [self._welded, CHORD], 1.0)

    def slotted(self, nodes: Array, rows: Array) -> Array:
        """Whether each of these KT joints, with its (arm, node) rows, has no room for its gaps. No force enters."""
        found, unloaded = np.zeros(len(nodes), bool), np.zeros((1, len(self.problem.members), 2, 6))
        for batch in self.joinery.sort(_Unloaded(unloaded, ()), nodes, rows)[0] if len(nodes) else ():
            found[batch.where] = batch.make is Host.SLOT
        return found

    def assumptions(self, choice: Array, groups: Callable[[Array], str]) -> Iterator[Note]:
        """`groups` names the groups of some members."""
        given = [[each.beta_y or each.Lcr_y, each.beta_z or each.Lcr_z] for each in self.problem.members]
        names = groups(np.flatnonzero(((self.factors(choice) < 1) & ~np.array(given, bool).T).any(axis=0)))
        if names and self._cte:
            yield Note(
                "By DB SE-A 6.3.2.4, web members buckle in the plane over their clear length, and tubes welded all "
                "round take 0.9 of the length as chords and 0.75 as web members: {names}.",
                names=names,
            )
        elif names:
            yield Note(
                "By {clause}, tubes buckle over 0.9 of their length as chords, and 0.75 as web members "
                "welded all round; I-section chords and web members other than angles, over 0.9 in the plane: "
                "{names}.",
                clause=clause("lattice", self.problem.code),
                names=names,
            )


class _Unloaded(EndForces):
    def usage(self, members: Array, rows: Array) -> Array:
        return np.zeros((1, len(members)))


def _welded_all_round(node: Node) -> bool:
    """Whether tubes would be, rather than slotted over a gusset."""
    plan = plan_for(node, [Form.CHS] * len(node.arms), Rivals.SAME, slotted=False)
    return isinstance(plan, Plan) and plan.make in (Make.TUBES, Make.SPLICE)

"""The joints of a structure, tried with any sections."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from sizer.analysis.frame import Frame
from sizer.arrays import Array
from sizer.design.joints.forces import EndForces, triangulated
from sizer.design.joints.nodes import TOLERANCE, Arm, Node, cross, nodes_of, unit
from sizer.design.joints.plans import Place, Plan, Rivals, plan_for
from sizer.design.problem import Problem
from sizer.notes import Note
from sizer.rules.joints.joint import Make, price_of, with_shear
from sizer.rules.joints.profiles import Form, profiles_of
from sizer.rules.joints.seams import Host
from sizer.rules.joints.site import Band, Bar, Site, Terms
from sizer.rules.joints.tubes import crowded
from sizer.scenario.members import Member
from sizer.sections.table import Shape

BLOCK = 65536  # joints times combinations at a time
MOST_ARMS = 12
UPRIGHT, TURNED, SKEW = range(3)  # a section in the plane of its joint


@dataclass(frozen=True)
class Batch:
    """Joints of one layout: where each stands among those asked for, and its plan."""

    where: Array
    plans: list[Plan]
    plan_of: Array
    site: Site
    make: Make | Host

    def split(self) -> Iterator["Batch"]:
        """Tubes that are too crowded to be welded to the chord make a batch of their own."""
        if self.make is not Make.TUBES or not (apart := crowded(self.site)).any():
            yield self
            return
        for make, rows in ((self.make, np.flatnonzero(~apart)), (Host.SLOT, np.flatnonzero(apart))):
            if len(rows):
                yield Batch(self.where[rows], self.plans, self.plan_of[rows], self.site.take(rows), make)


class Joinery:
    """Throughout, `nodes` are indices into `self.nodes`, and `rows` are stock rows as (arm, node)."""

    def __init__(self, problem: Problem, frame: Frame) -> None:
        keys = problem.scenario.joints
        assert keys is not None
        self.problem, self.frame = problem, frame
        self.terms = Terms(
            problem.code,
            keys.gap,
            keys.throat,
            keys.extend_webs,
            keys.slotted,
            keys.overlap,
            triangulated(frame),
        )
        self.nodes = nodes_of(problem, frame)
        self.profiles = profiles_of(problem.stock, problem.code)
        self._plans: dict[tuple[int, int], Plan | Note | None] = {}

    @cached_property
    def _arms(self) -> Array:
        """The member, its end and how its section lies, as (3, arm, node). A short node repeats its last arm."""
        width = min(max((len(node.arms) for node in self.nodes), default=2), MOST_ARMS)
        table = np.zeros((3, width, len(self.nodes)), np.intp)
        for index, node in enumerate(self.nodes):
            found = [(arm.member, arm.end, _lie(node, arm)) for arm in node.arms[:width]]
            table[:, :, index] = np.transpose(found + found[-1:] * (width - len(found)))
        return table

    @cached_property
    def groups(self) -> Array:
        """(arm, node)."""
        return self.problem.group_of[self._arms[0]]

    @cached_property
    def _rivals(self) -> Array:
        return (
            np.array([node.rivals for node in self.nodes], np.intp).reshape(-1, 2).T.clip(max=MOST_ARMS - 1)
        )

    @cached_property
    def _held(self) -> Array:
        return np.array([node.held for node in self.nodes])

    @cached_property
    def _short_leg(self) -> Array:
        return np.array([member.connected_leg == "short" for member in self.problem.members])

    @cached_property
    def _concentric(self) -> Array:
        """A single angle that is said to be loaded at its centroid is not one that is lapped by a leg."""
        return np.array([member.connection == "concentric" for member in self.problem.members])

    @cached_property
    def _system_length(self) -> Array:
        """Of each member with those that continue it through nodes where nothing else meets."""
        panel = np.arange(len(self.problem.members))
        for node in self.nodes:
            if len(node.arms) == 2 and node.straight and not node.held.any():
                one, other = (panel[arm.member] for arm in node.arms)
                panel[panel == one] = other
        return np.bincount(panel, self.problem.length)[panel]

    @cached_property
    def _room(self) -> Array:
        """(member, end): its length, shared between the laps at its ends. The sharper end needs the more."""
        need = np.ones((len(self.problem.members), 2))
        for node in self.nodes:
            for arm in node.arms:
                need[arm.member, arm.end] = _need(node, arm)
        return self.problem.length[:, None] * need / need.sum(axis=1, keepdims=True)

    def _profile_rows(self, nodes: Array, rows: Array) -> tuple[Array, Array]:
        """Each arm's row of the profiles, and its form."""
        member, _, lie = self._arms[:, :, nodes]
        shape = self.problem.stock.sections.shape[rows]
        single = shape == Shape.ANGLE
        turned = np.where(single, self._short_leg[member], lie == TURNED)
        profile = rows + turned * len(self.problem.stock)
        askew = np.where(single, self._concentric[member], (lie == SKEW) & (shape != Shape.CHS))
        return profile, np.where(askew, Form.OTHER, self.profiles.form[profile])

    def _plan(self, index: int, code: int) -> Plan | Note | None:
        if (index, code) not in self._plans:
            node = self.nodes[index]
            pattern, rivals = divmod(code, len(Rivals))
            forms = [pattern // len(Form) ** arm % len(Form) for arm in range(len(node.arms))]
            plan = plan_for(node, forms, Rivals(rivals), bool(self.terms.slotted))
            if len(node.arms) > MOST_ARMS:
                plan = Note("more than {count} members meet", count=MOST_ARMS)
            elif any(_bolted(self.problem.members[arm.member]) for arm in node.arms):
                plan = Note("a member is bolted")
            self._plans[index, code] = plan
        return self._plans[index, code]

    def sort(
        self, forces: EndForces, nodes: Array, rows: Array
    ) -> tuple[Iterator[Batch], list[tuple[Array, Note]]]:
        """The joints that rules cover, in batches, and those that none does, with the reason."""
        profile, forms = self._profile_rows(nodes, rows)
        one, other = (profile[rival, np.arange(len(nodes))] for rival in self._rivals[:, nodes])
        rivals = (one != other) * (1 + (self.profiles.b[other] > self.profiles.b[one]))
        codes = len(Form) ** np.arange(len(forms)) @ forms * len(Rivals) + rivals
        span = int(codes.max(initial=0)) + 1
        keys, key_of = np.unique(nodes * span + codes, return_inverse=True)
        layouts: dict[object, list[tuple[int, Plan]]] = defaultdict(list)
        reasons: dict[Note, list[int]] = defaultdict(list)
        first = np.unique(key_of, return_index=True)[1]
        for index, key in enumerate(keys.tolist()):
            plan = self._plan(*divmod(key, span))
            if isinstance(plan, Plan):
                shapes = tuple(tuple(forms[place.arm, first[index]] for place in row) for row in plan.rows)
                layouts[plan.make, shapes].append((index, plan))
            elif plan is not None:
                reasons[plan].append(index)

        def batches() -> Iterator[Batch]:
            for entries in layouts.values():
                indices, plans = zip(*entries, strict=True)
                every = np.flatnonzero(np.isin(key_of, indices))
                for where in np.array_split(every, -(-len(every) * len(forces.ends) // BLOCK)):
                    plan_of = np.searchsorted(indices, key_of[where])
                    site = self._site(forces, plans, plan_of, nodes[where], profile[:, where])
                    yield from Batch(where, list(plans), plan_of, site, plans[0].make).split()

        return batches(), [(np.flatnonzero(np.isin(key_of, found)), why) for why, found in reasons.items()]

    def _site(
        self, forces: EndForces, plans: tuple[Plan, ...], plan_of: Array, nodes: Array, profile: Array
    ) -> Site:
        first = plans[0]
        # Only an eccentricity between tubes asks how much of a chord's strength is left.
        eccentric = first.make is Make.TUBES and len(first.braces) > 1

        def bars(row: int) -> tuple[Bar, ...]:
            slots = zip(*(plan.rows[row] for plan in plans), strict=True)
            found = (self._bar(forces, places, plan_of, nodes, profile) for places in slots)
            if row:
                return tuple(map(with_shear, found))
            return tuple(
                replace(bar, usage=forces.usage(bar.member, bar.row)) if eccentric else bar for bar in found
            )

        held, across = self._held[nodes], np.array([plan.y for plan in plans])[plan_of]
        supported, borne = held.sum(axis=1) > 0, (held * across**2).sum(axis=1) > 0.5
        spread = np.array([plan.spread for plan in plans])[plan_of]
        return Site(self.terms, bars(0), bars(1), supported, borne, bars(2), bars(3), spread)

    def _bar(
        self,
        forces: EndForces,
        places: tuple[Place, ...],
        plan_of: Array,
        nodes: Array,
        profile: Array,
    ) -> Bar:
        arm, angle, heel_left, spliced = (
            np.array([getattr(p, key) for p in places])[plan_of]
            for key in ("arm", "angle", "heel_left", "spliced")
        )
        member, end, _ = self._arms[:, arm, nodes]
        row = profile[arm, np.arange(len(nodes))]
        at, none = 2 * member + end, np.zeros((1, len(nodes)))
        V, My, Mz, T = (none,) * 4 if forces.bending is None else forces.bending[:, :, at]
        turned = row >= len(self.problem.stock)
        return Bar(
            member=member,
            row=row % len(self.problem.stock),
            section=self.profiles.view(row),
            angle=angle,
            heel_left=heel_left,
            spliced=spliced,
            length=self._system_length[member],
            room=self._room[member, end],
            N=Band(*(each[:, at] for each in forces.axial)),
            M=np.where(turned, Mz, My),
            M_across=np.where(turned, My, Mz),
            V=V,
            T=T,
            usage=none,
        )

    def prices(self, forces: EndForces, nodes: Array, rows: Array) -> Array:
        """The steel that each joint adds, kg; infinite where it fails or is not verified."""
        found = np.zeros(len(nodes))
        batches, uncovered = self.sort(forces, nodes, rows)
        for batch in batches:
            found[batch.where] = price_of(batch.site, batch.make)
        for where, _ in uncovered:
            found[where] = np.inf
        return found


def _bolted(member: Member) -> bool:
    return member.connection == "bolted" or member.bolts is not None


def _need(node: Node, arm: Arm) -> float:
    """Of a chord that runs on, little; otherwise it grows as the nearest arm closes on this one."""
    if len(node.straight) == 1 and any(arm is node.arms[each] for each in node.straight[0]):
        return 1.0
    cos = max(0.0, *(float(arm.direction @ other.direction) for other in node.arms if other is not arm))
    return float(1 + 1 / np.sqrt(max(1 - cos**2, TOLERANCE**2)))


def _lie(node: Node, arm: Arm) -> int:
    """Out of one plane, each arm is taken in the plane that it makes with the chord."""
    normal = node.normal
    if normal is None:
        ways = (cross(arm.direction, other.direction) for other in node.arms)
        normal = unit(next(way for way in ways if way @ way > TOLERANCE**2))
    if abs(arm.top @ normal) <= TOLERANCE:
        return UPRIGHT
    return TURNED if abs(arm.across @ normal) <= TOLERANCE else SKEW

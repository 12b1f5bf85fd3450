"""How a node is built, given the forms of its sections: which member is the chord, and what takes the others."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from itertools import pairwise

import numpy as np

from sizer.arrays import Array
from sizer.design.joints.nodes import TOLERANCE, Node, cross, unit
from sizer.notes import Note
from sizer.rules.joints.joint import Make
from sizer.rules.joints.profiles import TUBES, Form
from sizer.rules.joints.ranges import LEAST_ANGLE
from sizer.rules.joints.seams import Host

LEAST_KNEE = math.radians(80)  # two chords that meet more sharply make a heel: one lands on the other
SLIGHT_KINK = math.radians(150)
LEAST_LAP_ANGLE = math.radians(3)
TYPED = math.radians(0.1)  # on a limit of angle
MOST_TUBES = 3  # on one face: a KT joint


class Rivals(IntEnum):
    """How the sections of a node's two rival arms compare."""

    SAME = 0
    FIRST_WIDER = 1  # or as wide
    SECOND_WIDER = 2


@dataclass(frozen=True)
class Place:
    """An arm in the joint's frame."""

    arm: int
    angle: float
    heel_left: bool
    spliced: bool = False


@dataclass(frozen=True)
class Plan:
    make: Make | Host
    x: Array  # the joint's frame, in global axes
    y: Array
    chords: tuple[Place, ...]
    braces: tuple[Place, ...]
    opposite: tuple[Place, ...] = ()
    beside: tuple[Place, ...] = ()
    spread: float = 0.0

    @property
    def rows(self) -> tuple[tuple[Place, ...], ...]:
        return self.chords, self.braces, self.opposite, self.beside


def plan_for(node: Node, forms: Sequence[int], rivals: Rivals, slotted: bool) -> Plan | Note | None:
    """A note says why no rule covers it. One section running straight through is no joint."""
    if len(forms) == 2 and node.straight and rivals == Rivals.SAME:
        return None
    if Form.OTHER in forms:
        return Note("a section here has no joint rules, or its web is not in the plane of the joint")
    tubes = [form in TUBES for form in forms]
    if any(tubes) and not all(tubes):
        return Note("tubes meet open sections")
    if node.normal is None:
        return _in_two_planes(node, forms) if all(tubes) else Note("the members are not in one plane")
    if all(tubes):
        return _of_tubes(node, forms, rivals, slotted)
    if set(forms) == {Form.ANGLE}:
        return _of_angles(node, rivals)
    return _of_open_sections(node, forms)


def _place(node: Node, arm: int, x: Array, y: Array) -> Place:
    found = node.arms[arm]
    cos, sin = found.direction @ x, found.direction @ y
    return Place(arm, math.atan2(sin, cos), bool((found.top - found.across / 2) @ (cos * y - sin * x) > 0))


def _by_angle(places: Sequence[Place]) -> tuple[Place, ...]:
    return tuple(sorted(places, key=lambda place: place.angle))


def _axis(node: Node, chord: Sequence[int]) -> Array:
    """Two lengths of chord leave it at the same angle."""
    ways = [node.arms[arm].direction for arm in chord]
    return unit(ways[0] - ways[1]) if len(ways) == 2 else ways[0]


def _along_chord(node: Node, chord: Sequence[int], make: Make | Host) -> Plan:
    """With most of the braces on the side of +y."""
    assert node.normal is not None
    x = _axis(node, chord)
    y = unit(cross(node.normal, x))
    others = [arm for arm in range(len(node.arms)) if arm not in chord]
    kink = _place(node, chord[0], x, y).angle
    sides = [_side(_place(node, arm, x, y).angle, kink) for arm in others]
    if (sum(sides) or kink) < 0:
        y, kink, sides = -y, -kink, [-side for side in sides]
    kink = kink if abs(kink) > TOLERANCE / 2 else 0.0
    chords = (
        replace(_place(node, arm, x, y), angle=angle)
        for arm, angle in zip(chord, (kink, math.pi - kink), strict=False)
    )
    braces, opposite = (
        _by_angle(
            [
                _place(node, arm, x, side * y)
                for arm, found in zip(others, sides, strict=True)
                if found == side
            ]
        )
        for side in (1, -1)
    )
    return Plan(make, x, y, tuple(chords), braces, opposite)


def _side(angle: float, kink: float) -> int:
    return 1 if math.sin(angle) > abs(math.cos(angle)) * math.tan(kink) else -1


def _shallowest(plan: Plan) -> float:
    """The least angle between a brace and either length of the chord, produced if need be."""
    kink = plan.chords[0].angle
    return min(
        (min(p.angle, math.pi - p.angle) - abs(kink) for p in (*plan.braces, *plan.opposite)), default=math.pi
    )


def _between(node: Node, one: int, other: int) -> float:
    return math.acos(max(-1.0, min(1.0, float(node.arms[one].direction @ node.arms[other].direction))))


def _lapped(plan: Plan) -> Plan | Note:
    if not plan.braces:
        return replace(plan, make=Make.SPLICE)
    if plan.opposite:
        return Note("web members meet the chord from both sides")
    return plan if _shallowest(plan) >= LEAST_LAP_ANGLE else Note("a web member lies almost along the chord")


def _of_angles(node: Node, rivals: Rivals) -> Plan | Note:
    if node.straight and rivals == Rivals.SAME:
        plan = _lapped(_along_chord(node, node.straight[0], Host.LEG))
        if isinstance(plan, Plan):
            return plan
    assert node.normal is not None
    chord = chord_of_tubes(node, Rivals.SAME)
    x = _axis(node, chord)
    y = unit(cross(node.normal, x))
    places = (
        replace(_place(node, arm, x, y), spliced=len(chord) == 2 and arm in chord)
        for arm in range(len(node.arms))
    )
    bars = _by_angle([replace(place, angle=round(place.angle, 12) % math.tau) for place in places])
    if min(other.angle - one.angle for one, other in pairwise(bars)) < LEAST_LAP_ANGLE:
        return Note("a web member lies almost along the chord")
    return Plan(Make.PLATE, x, y, (), bars)


def _of_open_sections(node: Node, forms: Sequence[int]) -> Plan | Note:
    """Tees and I sections are chords. One may land on another where nothing else does."""
    heavy = [arm for arm, form in enumerate(forms) if form != Form.ANGLE]
    chord = next((list(pair) for pair in node.straight if set(pair) <= set(heavy)), None)
    if chord is None:
        mitred = (
            len(heavy) == 2 and forms[heavy[0]] == forms[heavy[1]] and _between(node, *heavy) >= LEAST_KNEE
        )
        chord = heavy if mitred else [max(heavy, key=lambda arm: forms[arm] == Form.I)]
    if len(heavy) > len(chord) and len(forms) > len(chord) + 1:
        return Note("a tee or an I section is one of several web members")
    plan = _along_chord(node, chord, Host.FLANGE)
    # The chord's second length has the braces on its right.
    webs = {
        forms[place.arm] == Form.TEE and place.heel_left == bool(index)
        for index, place in enumerate(plan.chords)
    }
    if len(webs) > 1 or forms[chord[0]] != forms[chord[-1]]:
        return Note("the two lengths of the chord have different shapes, or face different ways")
    return _lapped(replace(plan, make=Host.WEB) if webs.pop() else plan)


def chord_of_tubes(node: Node, rivals: Rivals) -> list[int]:
    if node.straight:
        return list(node.straight[0])
    one, other = node.arms[:2]
    equals = one.standing[0] == other.standing[0] or min(one.standing[0], other.standing[0]) > 1
    outermost = all(_between(node, 0, 1) >= _between(node, 0, arm) for arm in range(2, len(node.arms)))
    knee = equals and (one.standing[0] > 0 or one.group == other.group) and outermost
    if _between(node, 0, 1) >= (LEAST_KNEE if knee else SLIGHT_KINK):
        return [0, 1]
    return [1] if equals and len(node.arms) == 2 and rivals == Rivals.SECOND_WIDER else [0]


def _of_tubes(node: Node, forms: Sequence[int], rivals: Rivals, slotted: bool) -> Plan | Note:
    """Where the angles or the number of braces are outside chapter 7, the tubes may be `slotted` over a gusset."""
    chord = chord_of_tubes(node, rivals)
    if forms[chord[0]] != forms[chord[-1]]:
        return Note("the two lengths of the chord have different shapes, or face different ways")
    plan = _along_chord(node, chord, Make.TUBES)
    if not plan.braces:
        return _lapped(plan)
    if not _weldable(plan):
        beyond = Note(
            "tubes meet at less than 30°, or more than three on a face, outside the rules; "
            "`slotted = true` puts them on a gusset"
        )
        return _lapped(replace(plan, make=Host.SLOT)) if slotted else beyond
    if plan.opposite and len(plan.braces) + len(plan.opposite) > 2:
        return Note("web members meet the chord from both sides")
    return _unless_square_on_round(plan, forms)


def _weldable(plan: Plan) -> bool:
    """EN 1993-1-8 7.1.2(3)."""
    apart = [other.angle - one.angle for one, other in pairwise(plan.braces)]
    return min([_shallowest(plan), *apart]) >= LEAST_ANGLE - TYPED and len(plan.braces) <= MOST_TUBES


def _unless_square_on_round(plan: Plan, forms: Sequence[int]) -> Plan | Note:
    if forms[plan.chords[0].arm] == Form.CHS and Form.RHS in forms:
        return Note("a rectangular tube meets a round chord")
    return plan


def _in_two_planes(node: Node, forms: Sequence[int]) -> Plan | Note:
    """TT and KK joints, with the planes 60° to 90° apart: EN 1993-1-8 7.4.3 and 7.5.3."""
    beyond = Note("the members are not in one plane, and make no TT or KK joint")
    chord = node.straight[0] if node.straight else (0,)
    x = node.arms[chord[0]].direction
    planes: list[tuple[Array, list[Place]]] = []
    for arm in sorted(set(range(len(forms))) - set(chord)):
        out = node.arms[arm].direction - (node.arms[arm].direction @ x) * x
        if out @ out < TOLERANCE**2:
            return beyond
        y = unit(out)
        plane = next((each for each in planes if np.linalg.norm(each[0] - y) <= TOLERANCE), None)
        if plane is None:
            planes.append(plane := (y, []))
        plane[1].append(_place(node, arm, x, y))
    if (
        len(planes) != 2
        or not len(planes[0][1]) == len(planes[1][1]) <= 2
        or forms[chord[0]] != forms[chord[-1]]
    ):
        return beyond
    (y, braces), (other_y, beside) = planes
    spread = math.acos(y @ other_y)
    least = math.pi / 2 if forms[chord[0]] == Form.RHS else math.pi / 3
    chords = tuple(Place(arm, angle, False) for arm, angle in zip(chord, (0.0, math.pi), strict=False))
    plan = Plan(Make.TUBES, x, y, chords, _by_angle(braces), beside=_by_angle(beside), spread=spread)
    if not least - TOLERANCE <= spread <= math.pi / 2 + TOLERANCE:
        return beyond
    if not (_weldable(plan) and _weldable(replace(plan, braces=plan.beside))):
        return beyond
    return _unless_square_on_round(plan, forms)

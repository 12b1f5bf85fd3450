"""The members that meet at each node, before any section is known."""

import re
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from sizer.analysis.frame import Frame
from sizer.arrays import Array
from sizer.design.problem import Problem
from sizer.errors import InputError, did_you_mean

TOLERANCE = np.sin(np.radians(1.0))  # on lines and planes: coordinates are typed rounded
CHORD_NAME = re.compile(r"chord|cord[oó]n", re.IGNORECASE)


@dataclass(frozen=True)
class Arm:
    member: int
    end: int
    group: int
    direction: Array  # away from the node
    top: Array  # towards the top of its section: a tee's flange, the back of an angle
    across: Array  # its section's y
    standing: tuple[int, float]  # as a chord: the higher the likelier, and of equals the more level


@dataclass(frozen=True)
class Node:
    name: str
    arms: tuple[Arm, ...]  # the likeliest chord first
    straight: tuple[tuple[int, int], ...]  # pairs of arms in line, the likeliest chord first
    normal: Array | None  # of the plane that holds them all
    held: Array  # by a support, along each global axis

    @property
    def rivals(self) -> tuple[int, int]:
        """The two arms whose sections can change the layout of the joint."""
        return self.straight[0] if self.straight else (0, 1)


def cross(a: Array, b: Array) -> Array:
    """numpy's own is slow on one pair."""
    return np.array([a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]])


def unit(vector: Array) -> Array:
    return vector / np.sqrt(vector @ vector)


def in_line(one: Array, other: Array) -> bool:
    return bool(one @ other < -np.sqrt(1 - TOLERANCE**2))


def nodes_of(problem: Problem, frame: Frame) -> list[Node]:
    """Those where two or more members meet."""
    keys, model, axes = problem.scenario.joints, frame.model, frame.axes
    skipped = set(keys.skip if keys else ())
    for name in sorted(skipped.difference(model.nodes)):
        raise InputError(f'there is no node "{name}"' + did_you_mean(name, model.nodes), "joints.skip")
    along = model.xyz[model.ends[:, 1]] - model.xyz[model.ends[:, 0]]
    along /= np.linalg.norm(along, axis=1, keepdims=True)
    meeting: list[list[tuple[int, int, Array]]] = [[] for _ in model.nodes]
    for member, ends in enumerate(model.ends.tolist()):
        for end, node in enumerate(ends):
            meeting[node].append((member, end, -along[member] if end else along[member]))
    standing = _standing(problem, meeting)
    tops = _tops(frame, meeting)
    held = (model.held | (model.springs > 0))[:, :3]
    nodes = []
    for index, name in enumerate(model.nodes):
        if len(meeting[index]) < 2 or name in skipped:
            continue
        arms = [
            Arm(
                m,
                end,
                int(problem.group_of[m]),
                way,
                tops[m],
                axes[m, 1],
                (standing[m], -round(abs(way[2]), 6)),
            )
            for m, end, way in meeting[index]
        ]
        arms.sort(key=lambda arm: (arm.standing, tuple(arm.direction)), reverse=True)
        pairs = combinations(range(len(arms)), 2)
        straight = tuple((i, j) for i, j in pairs if in_line(arms[i].direction, arms[j].direction))
        nodes.append(Node(name, tuple(arms), straight, _normal(arms), held[index]))
    return nodes


def _standing(problem: Problem, meeting: list[list[tuple[int, int, Array]]]) -> list[int]:
    """A chord is called one, or runs straight through a node, or shares a group with a member that does."""
    runs = np.zeros(len(problem.members), bool)
    for arms in meeting:
        for (one, _, way), (other, _, back) in combinations(arms, 2):
            if in_line(way, back):
                runs[[one, other]] = True
    named = np.array([bool(CHORD_NAME.search(group.name)) for group in problem.groups])
    among = np.bincount(problem.group_of, runs, len(problem.groups)) > 0
    return list(np.where(named[problem.group_of], 4, 2 * runs + among[problem.group_of]).tolist())


def _tops(frame: Frame, meeting: list[list[tuple[int, int, Array]]]) -> Array:
    """An unbent bar is checked alike either way up, so one on the edge of a truss turns its flange outwards.

    A post inside it turns its back on the middle of the structure, so that mirrored nodes are alike.
    """
    model, tops = frame.model, frame.axes[:, 2].copy()
    middle = (model.xyz.min(axis=0) + model.xyz.max(axis=0)) / 2
    post = np.hypot(*frame.axes[:, 0, :2].T) < TOLERANCE
    unbent = post & model.hinges.all(axis=1)
    unbent[frame.loads.points.member] = unbent[frame.loads.lines.member] = False
    for member in np.flatnonzero(unbent | ~frame.spans.bends).tolist():
        ends = model.ends[member].tolist()
        sides = [way @ tops[member] for node in ends for _, _, way in meeting[node]]
        if min(sides) > -TOLERANCE or max(sides) < TOLERANCE:
            inwards = max(sides) > TOLERANCE
        else:
            inwards = post[member] and (middle - model.xyz[ends[0]]) @ tops[member] > TOLERANCE
        if inwards:
            tops[member] *= -1
    return tops


def _normal(arms: list[Arm]) -> Array | None:
    normal = max((cross(arms[0].direction, arm.direction) for arm in arms[1:]), key=lambda each: each @ each)
    if normal @ normal < TOLERANCE**2:
        return arms[0].across
    normal = unit(normal)
    return normal if all(abs(arm.direction @ normal) <= TOLERANCE for arm in arms) else None

"""Nodes and straight members, turned so that z is up."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from sizer.arrays import Array
from sizer.scenario.saf.book import MEMBERS, Record, Saf

SAME_POINT = 1e-3  # m

# Our x, y and z as rows in the file's axes.
UPRIGHT = {
    "zvertical": ((1, 0, 0), (0, 1, 0), (0, 0, 1)),
    "minuszvertical": ((1, 0, 0), (0, -1, 0), (0, 0, -1)),
    "yvertical": ((1, 0, 0), (0, 0, -1), (0, 1, 0)),
    "minusyvertical": ((1, 0, 0), (0, 0, 1), (0, -1, 0)),
    "xvertical": ((0, 1, 0), (0, 0, 1), (1, 0, 0)),
    "minusxvertical": ((0, 1, 0), (0, 0, -1), (-1, 0, 0)),
}
# The member's axis that points up the section, and its sign: the first that the setting names.
SECTION_UP = {
    **dict.fromkeys(("", "zyx", "zminusyminusx"), (2, 1)),
    **dict.fromkeys(("minuszminusyx", "minuszyminusx"), (2, -1)),
    **dict.fromkeys(("yminuszx", "yzminusx"), (1, 1)),
    **dict.fromkeys(("minusyzx", "minusyminuszminusx"), (1, -1)),
}
LCS = {"ybyvector": (1, False), "zbyvector": (2, False), "ybypoint": (1, True), "zbypoint": (2, True)}


class Space:
    def __init__(self, saf: Saf) -> None:
        upright = saf.setting("Global coordinate system", UPRIGHT | {"": UPRIGHT["zvertical"]})
        self.turn = np.array(upright, dtype=float)
        self.section_up = saf.setting("LCS of cross-section", SECTION_UP)
        records = saf.by_name("StructuralPointConnection")
        self.nodes = {name: self.turn @ record.point() for name, record in records.items()}
        self.axes_unstated = _axes_unstated(saf)


def _axes_unstated(saf: Saf) -> bool:
    """RFEM writes the y vector (0, 1, 0) for every member, whichever way it runs, and means its own default."""
    members, nodes = saf.records(MEMBERS), saf.by_name("StructuralPointConnection")
    alike = all(m.word("LCS") == "ybyvector" and m.point().tolist() == [0, 1, 0] for m in members)
    if not alike or saf.by_rfem:
        return alike
    ends = ([nodes[name].point() for name in member.names("Nodes") if name in nodes] for member in members)
    return any(len(pair) == 2 and np.abs(pair[1] - pair[0])[::2].max() < SAME_POINT for pair in ends)


@dataclass
class Bar:
    """A member of the file. It is analysed as a part between each two of its nodes."""

    record: Record
    space: Space
    length: float
    axis: Array
    nodes: list[tuple[float, str]]  # by distance from the start

    def parts(self) -> list[tuple[str, tuple[float, str], tuple[float, str]]]:
        name, many = self.record.name, len(self.nodes) > 2
        return [(f"{name}/{i}" if many else name, *ends) for i, ends in enumerate(pairwise(self.nodes), 1)]

    def node_at(self, distance: float) -> str:
        """The node there, which is made if there is none."""
        for at, name in self.nodes:
            if abs(at - distance) < SAME_POINT:
                return name
        name = f"{self.record.name}@{distance:.3f}"
        self.space.nodes[name] = self.space.nodes[self.nodes[0][1]] + distance * self.axis
        self.nodes = sorted([*self.nodes, (distance, name)])
        return name

    def axes(self) -> Array:
        """The file's local x, y and z as rows. The given direction is projected first, and then rotated."""
        record, x = self.record, self.axis
        index, by_point = record.choice("LCS", LCS)
        given = self.space.turn @ record.point() - by_point * self.space.nodes[self.nodes[0][1]]
        if self.space.axes_unstated and np.hypot(x[0], x[1]) > 1e-6:  # the web is upright
            index, sign = self.space.section_up
            given = sign * np.eye(3)[2]
        square = given - (given @ x) * x
        if np.linalg.norm(square) <= 1e-6 * np.linalg.norm(given):
            raise record.error("this direction lies along the member", "LCS")
        square /= np.linalg.norm(square)
        y, z = (square, np.cross(x, square)) if index == 1 else (np.cross(square, x), square)
        angle = np.radians(record.number("LCS Rotation", default=0.0))
        return np.array([x, y * np.cos(angle) + z * np.sin(angle), z * np.cos(angle) - y * np.sin(angle)])

    def rotation(self) -> float:
        """Degrees from the way that our analysis stands a section to the way that the file does."""
        index, sign = self.space.section_up
        web = sign * self.axes()[index]
        x = self.axis * next(np.sign(part) for part in self.axis if abs(part) > 1e-6)
        z = np.eye(3)[2 if np.hypot(x[0], x[1]) > 1e-6 else 0]
        z = z - (z @ x) * x
        return round(float(np.degrees(np.arctan2(-web @ np.cross(z, x), web @ z))), 6) + 0.0


def bar_of(record: Record, space: Space) -> Bar:
    names = record.names("Nodes") or [record.required("Begin node"), record.required("End node")]
    if record.word("Segments") not in ("", "line") or len(names) != 2:
        raise record.unsupported("Segments", "a member that is not one straight line")
    if record.text("Arbitrary definition"):
        raise record.unsupported("Arbitrary definition", "a section that varies along the member")
    start, end = (record.find("Nodes", space.nodes, name) for name in names)
    length = float(np.linalg.norm(end - start))
    if length < SAME_POINT:
        raise record.error("the member has no length", "Nodes")
    axis = (end - start) / length
    nodes = {names[0]: 0.0, names[1]: length}
    for name in record.names("Internal nodes"):
        offset = record.find("Internal nodes", space.nodes, name) - start
        along = float(offset @ axis)
        if np.linalg.norm(offset - np.clip(along, 0, length) * axis) > SAME_POINT:
            raise record.error(f'node "{name}" does not lie on the member', "Internal nodes")
        nodes.setdefault(name, along)
    return Bar(record, space, length, axis, sorted((at, name) for name, at in nodes.items()))


def distance_on(bar: Bar, record: Record, column: str, shift: float = 0.0) -> float:
    """From the member's start, of a position that is absolute or relative, and from either end."""
    relative = record.choice("Coordinate definition", {"": False, "absolute": False, "relative": True})
    unit = bar.length if relative else record.table.scales["length"]
    distance = (record.number(column) + shift) * unit
    if not -SAME_POINT <= distance <= bar.length + SAME_POINT:
        raise record.error(f'this is outside member "{bar.record.name}"', column)
    distance = min(max(distance, 0.0), bar.length)
    from_end = record.choice("Origin", {"": False, "fromstart": False, "fromend": True})
    return bar.length - distance if from_end else distance

"""Supports and hinges."""

import numpy as np

from sizer.notes import Note, listed
from sizer.scenario.saf.book import Record, Saf
from sizer.scenario.saf.geometry import Bar, Space, distance_on
from sizer.scenario.structure import DIRECTIONS
from sizer.scenario.tables.reading import Findings

SUPPORTS, HINGES = "StructuralPointSupport", "RelConnectsStructuralMember"
FREEDOMS = ("ux", "uy", "uz", "fix", "fiy", "fiz")
STIFFNESSES = ("X", "Y", "Z", "Fix", "Fiy", "Fiz")
ENDS = {"begin": ("start",), "end": ("end",), "both": ("start", "end")}


def supports_of(saf: Saf, space: Space, bars: dict[str, Bar]) -> dict[str, dict[str, float]]:
    """The stiffness in each direction at each node, infinite where rigid. Rows for one node add up."""
    ours = np.abs(space.turn).argmax(axis=0)
    supports: dict[str, dict[str, float]] = {}
    for record in saf.records(SUPPORTS):
        held = supports.setdefault(_supported_node(record, space, bars), {})
        for index, (freedom, column) in enumerate(zip(FREEDOMS, STIFFNESSES, strict=True)):
            stiffness = record.choice(freedom, {"rigid": np.inf, "free": 0.0, "flexible": None})
            if stiffness is None:
                stiffness = record.number(f"Stiffness {column}", "spring" if index < 3 else "turn")
            if stiffness < 0:
                raise record.error("a stiffness cannot be negative", f"Stiffness {column}")
            if stiffness:
                direction = DIRECTIONS[index // 3 * 3 + ours[index % 3]]
                held[direction] = held.get(direction, 0.0) + stiffness
    return {node: held for node, held in supports.items() if held}


def _supported_node(record: Record, space: Space, bars: dict[str, Bar]) -> str:
    record.choice("Coordinate system", {"": None, "global": None})
    if record.choice("Boundary condition", {"": False, "innode": False, "onbeam": True}):
        bar = record.find("Member", bars)
        return bar.node_at(distance_on(bar, record, "Position x"))
    record.find("Node", space.nodes)
    return record.text("Node")


def hinges_of(saf: Saf, bars: dict[str, Bar], plane: bool, findings: Findings) -> dict[str, set[str]]:
    """The hinged ends of each member. Our hinge frees both moments, so the one that matters decides."""
    hinges: dict[str, set[str]] = {}
    inexact: dict[str, None] = {}
    twisting: dict[str, None] = {}
    for record in saf.records(HINGES):
        bar = record.find("Member", bars)
        for freedom in FREEDOMS[:3]:
            record.choice(freedom, {"rigid": None})
        twists, *free = (record.choice(freedom, {"rigid": False, "free": True}) for freedom in FREEDOMS[3:])
        if plane:
            bends = np.abs(bar.axes()[1:, 1])
            hinged, exact = free[bends.argmax()], free[0] == free[1] or bends.max() > 1 - 1e-6
        else:
            hinged, exact = free[2 - bar.space.section_up[0]], free[0] == free[1]
            if twists:
                twisting[bar.record.name] = None
        if hinged:
            hinges.setdefault(bar.record.name, set()).update(record.choice("Position", ENDS))
        if not exact:
            inexact[bar.record.name] = None
    if inexact:
        note = Note(
            "Releases were simplified in {members}: a hinge here frees both bending moments, "
            "and a release about the minor axis alone is taken as rigid.",
            members=listed(list(inexact)),
        )
        findings.doubt("releases", note)
    if twisting:
        findings.warnings.append(
            Note("Releases of torsion were taken as rigid: {members}.", members=listed(list(twisting)))
        )
    return hinges

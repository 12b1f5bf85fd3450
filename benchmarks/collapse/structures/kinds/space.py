"""Structures of tubes in space."""

import math
from itertools import pairwise

from ..drawing import Drawing


def dome(d: Drawing) -> None:
    """A shallow cap of ribs, alone or on one ring of triangles."""
    hinges = d.web_joints("truss", "truss", "rigid")
    two_tiers, radius = d.chance(0.4), d.spread(2.5, 8)
    sides, rise = d.randint(4, 5) if two_tiers else d.randint(3, 8), radius * d.spread(0.03, 0.4)
    crown, feet = d.node("crown", 0, 0, rise), _ring(d, "F", sides, radius, 0)
    ring = _ring(d, "R", sides, radius / 2, 0.75 * rise, turn=0.5) if two_tiers else feet
    for node in ring:
        d.bar("ribs", node, crown, hinges=hinges)
    load = d.spread(40, 600) * sides * rise / radius
    d.load(node=crown, Fz=-load / (1 + 2 * two_tiers))
    if two_tiers:
        d.chain("ring", [*ring, ring[0]])
        for i, node in enumerate(ring):
            d.bar("legs", feet[i], node)
            d.bar("legs", feet[(i + 1) % sides], node)
        d.load(node=ring[: d.choice((sides, 2))], Fz=-load / sides)
    d.support(feet, "pinned")


def mast(d: Drawing) -> None:
    """Three legs with lacing, standing free."""
    hinges = d.web_joints()
    lifts, radius, taper = d.randint(3, 5), d.spread(0.15, 0.6), d.choice((0, d.uniform(0, 0.4)))
    lift = radius * d.uniform(2.5, 6)
    rings = [_ring(d, "ABCDEF"[i], 3, radius * (1 - taper * i / lifts), i * lift) for i in range(lifts + 1)]
    for below, above in pairwise(rings):
        for i in range(3):
            d.bar("legs", below[i], above[i])
            d.bar("lacing", below[i], above[(i + 1) % 3], hinges=hinges)
            d.bar("lacing", above[i], above[(i + 1) % 3], hinges=hinges)
    d.support(rings[0], "pinned")
    load = d.spread(30, 500)
    d.load(node=rings[-1], Fz=-load, Fx=load * d.choice((0, d.spread(0.002, 0.05))))


def half_through_bridge(d: Drawing) -> None:
    """Only the U-frames and the web hold the top chords."""
    panels, panel, width = d.choice((4, 4, 5)), d.spread(1.8, 4), d.spread(2, 4.5)
    depth, hinges = panel * d.spread(0.4, 1), d.choice(("both", "none"))
    decks = []
    for side, y in (("L", 0), ("R", width)):
        bottom = d.row(f"{side}B", [(i * panel, y, 0) for i in range(panels + 1)])
        top = [bottom[0], *(d.node(f"{side}T{i}", i * panel, y, depth) for i in range(1, panels)), bottom[-1]]
        d.chain("chords", bottom)
        d.chain("chords", top)
        for i in range(1, panels):
            d.bar("posts", bottom[i], top[i])
        for i in range(1, panels - 1):
            pair = (top[i], bottom[i + 1]) if i < panels / 2 else (bottom[i], top[i + 1])
            d.bar("diagonals", *pair, hinges=hinges)
        decks.append(bottom)
    left, right = decks
    for pair in zip(left, right, strict=True):
        d.bar("cross_beams", *pair)
    for pair in zip(left, right[1:], strict=False):
        d.bar("diagonals", *pair, hinges=hinges)
    d.support(left[0], "pinned")
    d.support(left[-1], ["uy", "uz"])
    d.support([right[0], right[-1]], "roller")
    load = d.spread(20, 200)
    if d.chance(0.5):
        d.load(group="cross_beams", qz=-load / width)
    else:
        d.load(node=left[1:-1] + right[1:-1], Fz=-load / 2)


def space_frame(d: Drawing) -> None:
    """One bay each way, free to sway and to twist, or braced in some of its walls."""
    storeys, a, b, height = d.randint(1, 2), d.spread(3, 8), d.spread(3, 8), d.spread(2.8, 5.5)
    corners = ((0, 0), (a, 0), (a, b), (0, b))
    floors = [d.row("ABC"[i], [(x, y, i * height) for x, y in corners]) for i in range(storeys + 1)]
    walls = d.choice(((), (), (0,), (0, 2), (0, 1), (0, 1, 2)))
    if d.chance(0.3):
        d.group("columns", "RHS hot")
    for below, above in pairwise(floors):
        for i in range(4):
            d.bar("columns", below[i], above[i])
            d.bar("beams", above[i], above[(i + 1) % 4])
        for i in walls:
            d.bar("bracing", below[i], above[i + 1], hinges="both")
    d.support(floors[0], d.choice(("pinned", "fixed")))
    load, tops = d.spread(30, 600), [node for floor in floors[1:] for node in floor]
    d.load(group="beams", qz=-d.spread(0.5, 12))
    d.load(node=tops[:: d.choice((1, 1, 2))], Fz=-load)
    if d.chance(0.6):
        d.load(node=floors[-1][0], **{d.choice(("Fx", "Fy")): load * d.spread(0.01, 0.4)})


def space_truss(d: Drawing) -> None:
    """A girder of triangular section with its single chord on top, narrow enough to buckle sideways."""
    hinges = d.web_joints()
    panels, panel = d.randint(3, 4), d.spread(1.5, 4)
    depth = panel * d.spread(0.25, 0.9)
    width = depth * d.spread(0.12, 1.2)
    left = d.row("L", [(i * panel, -width / 2, 0) for i in range(panels + 1)])
    right = d.row("R", [(i * panel, width / 2, 0) for i in range(panels + 1)])
    top = d.row("T", [((i + 0.5) * panel, 0, depth) for i in range(panels)])
    d.chain("top_chord", top)
    for chord in (left, right):
        d.chain("bottom_chords", chord)
        for i, node in enumerate(top):
            d.bar("web", chord[i], node, hinges=hinges)
            d.bar("web", node, chord[i + 1], hinges=hinges)
    for pair in (*zip(left, right, strict=True), *zip(left, right[1:], strict=False)):
        d.bar("web", *pair, hinges=hinges)
    d.support(left[0], "pinned")
    d.support(left[-1], ["uy", "uz"])
    d.support([right[0], right[-1]], "roller")
    d.load(node=top, Fz=d.spread(10, 150) * d.choice((-1, -1, 1)))


def _ring(d: Drawing, prefix: str, sides: int, radius: float, z: float, turn: float = 0) -> list[str]:
    angles = [2 * math.pi * (i + turn) / sides for i in range(sides)]
    return d.row(prefix, [(radius * math.cos(angle), radius * math.sin(angle), z) for angle in angles])

"""Plane frames of buildings."""

import math
from itertools import pairwise

from ..drawing import Drawing


def sway_frame(d: Drawing) -> None:
    storeys = d.randint(1, 4)
    lines = _storeys(d, storeys, d.randint(1, 3 if storeys < 3 else 2), "none")
    _bases(d, [line[0] for line in lines])
    weight = _gravity(d, lines)
    if d.chance(0.5):
        weight += _leaning_column(d, lines[-1], weight)
    _wind(d, lines[0], weight, may_be_calm=True)


def braced_frame(d: Drawing) -> None:
    hinges = d.web_joints()
    bracing = d.choice(("diagonal", "rods", "cross", "chevron"))
    lines = _storeys(d, d.randint(1, 4), 1, hinges, split=bracing == "chevron")
    d.support([line[0] for line in lines], "pinned")
    left, right = lines if d.chance(0.5) else lines[::-1]
    d.group("bracing", role="bracing", tension_only=bracing == "rods")
    for i in range(len(left) - 1):
        if bracing == "chevron":
            d.bar("bracing", left[i], f"M{i + 1}", hinges="both")
            d.bar("bracing", right[i], f"M{i + 1}", hinges="both")
        else:
            d.bar("bracing", left[i], right[i + 1], hinges="both")
        if bracing in ("rods", "cross"):
            d.bar("bracing", right[i], left[i + 1], hinges="both")
    weight = _gravity(d, lines)
    if d.chance(0.7):
        weight += _leaning_column(d, lines[-1], weight)
    _wind(d, lines[0], weight, may_be_calm=bracing != "rods")


def portal(d: Drawing) -> None:
    bays, span, height = d.choice((1, 1, 2)), d.spread(8, 28), d.spread(3, 10)
    rise = span / 2 * math.tan(math.radians(d.spread(1.5, 30)))
    _sections(d)
    bases = d.row("B", [(i * span, 0) for i in range(bays + 1)])
    eaves = d.row("E", [(i * span, height) for i in range(bays + 1)])
    ridges = d.row("R", [((i + 0.5) * span, height + rise) for i in range(bays)])
    for base, top in zip(bases, eaves, strict=True):
        d.bar("columns", base, top)
    ridge_hinge = d.chance(0.2)
    for (left, right), ridge in zip(pairwise(eaves), ridges, strict=True):
        d.bar("beams", left, ridge, hinges="end" if ridge_hinge else "none")
        d.bar("beams", right, ridge)
    _bases(d, bases)
    d.hold(eaves + ridges)
    q = d.spread(400, 4000) / span**2
    d.load(group="beams", qz=-q, on_plan=True)
    crane = q * span * d.choice((0, d.spread(0.2, 5)))
    d.load(node=eaves, Fz=-crane)
    _wind(d, [bases[0], eaves[0]], q * span + 2 * crane, may_be_calm=True)


def _sections(d: Drawing) -> None:
    if d.chance(0.65):
        d.held_group("columns", d.choice(("HEB", "HEA")))
        d.held_group("beams", "IPE")
    else:
        d.group("beams", "RHS hot")


def _storeys(d: Drawing, storeys: int, bays: int, hinges: str, split: bool = False) -> list[list[str]]:
    """Returns the nodes of each line of columns."""
    bay, height, first = d.spread(2, 9), d.spread(2.8, 4.5), d.uniform(1, 1.6)
    levels = [0, *(height * (first + i) for i in range(storeys))]
    if not d.is_truss:
        _sections(d)
    lines = [d.row(name, [(i * bay, z) for z in levels]) for i, name in enumerate("ABCD"[: bays + 1])]
    for line in lines:
        d.chain("columns", line)
    pinned = hinges == "both"
    for left, right in pairwise(lines):
        for i in range(1, storeys + 1):
            if split:
                middle = d.node(f"M{i}", bay / 2, levels[i])
                d.bar("beams", left[i], middle, hinges="start" if pinned else "none")
                d.bar("beams", middle, right[i], hinges="end" if pinned else "none")
            else:
                d.bar("beams", left[i], right[i], hinges=hinges)
    return lines


def _bases(d: Drawing, nodes: list[str]) -> None:
    kind = d.choice(("pinned", "fixed", "spring"))
    d.support(nodes, "fixed" if kind == "fixed" else "pinned")
    if kind == "spring":
        stiffness = d.spread(200, 50_000)
        for node in nodes:
            d.spring(node, ry=stiffness)


def _gravity(d: Drawing, lines: list[list[str]]) -> float:
    """Returns the weight on each floor."""
    width = d.scenario["nodes"][lines[-1][0]][0]
    q, point = d.spread(2, 40), d.spread(30, 900) / (len(lines[0]) - 1)
    d.load(group="beams", qz=-q)
    d.load(node=[node for line in lines for node in line[1:]], Fz=-point)
    return q * width + point * len(lines)


def _leaning_column(d: Drawing, line: list[str], weight: float) -> float:
    """It stands for all the columns of a floor that lean on the frame. Returns its load on each floor."""
    nodes = d.scenario["nodes"]
    gap, floors = d.spread(2, 7), len(line) - 1
    column = d.row("L", [(nodes[node][0] + gap, nodes[node][1]) for node in line])
    d.support(column[0], "pinned")
    d.chain("leaning", column, hinges=d.choice(("both", "both", "none")))
    for inner, outer in zip(line[1:], column[1:], strict=True):
        d.bar("beams", inner, outer, hinges="both")
    load = min(weight * d.spread(0.3, 8), 4000 / floors)
    d.load(node=column[1:], Fz=-load)
    return load


def _wind(d: Drawing, line: list[str], weight: float, may_be_calm: bool) -> None:
    if not (may_be_calm and d.chance(0.3)):
        d.load(node=line[1:], Fx=d.choice((-1, 1)) * weight * d.spread(0.003, 0.25))
    if len(line) > 2 and d.chance(0.25):  # a surge on one floor, which may excuse the lean of them all
        d.load(node=line[1], Fx=d.choice((-1, 1)) * weight * d.spread(0.15, 0.6))

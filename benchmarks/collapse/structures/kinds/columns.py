"""Columns in a plane model, with what holds them."""

import math

from ..drawing import Drawing


def propped_column(d: Drawing) -> None:
    """The props carry next to no load in a first-order analysis."""
    hinges = d.web_joints("truss", "hinged", "hinged", "rigid")
    height, pieces, reach = d.spread(2, 5), d.randint(1, 3), d.spread(1, 9)
    column = d.row("C", [(0, i * height) for i in range(pieces + 1)])
    d.chain("column", column)
    d.support(column[0], "pinned")
    top_is_propped = pieces == 1 or d.chance(0.3)
    if not top_is_propped:
        d.support(column[-1], ["ux"])
    drop = d.choice((0, 0, reach * d.spread(0.05, 2)))
    rods = d.chance(0.2)
    d.group("props", role="bracing", tension_only=rods)
    for i in range(1, pieces + top_is_propped):
        for side in (1, -1)[: 1 + rods]:
            anchor = d.node(
                f"{'E' if side > 0 else 'W'}{i}", side * reach, i * height - (0 if rods else drop)
            )
            d.bar("props", column[i], anchor, hinges=hinges)
            d.support(anchor, "pinned")
    d.hold(column)
    d.load(node=column[-1], Fz=-d.spread(150, 3500))


def spring_column(d: Drawing) -> None:
    """Springs from far below to far above the stiffness that would just brace it, 2 to 4 P / l."""
    height, load = d.spread(1.5, 5), d.spread(80, 2500)
    held_by = d.choice(("ux", "ux", "uy", "uy", "top", "base"))
    pieces = 1 if held_by in ("top", "base") else d.randint(2, 4)
    levels = [0, *(height * (i + d.uniform(-0.2, 0.2)) for i in range(1, pieces + 1))]
    column = d.row("C", [(0, z) for z in levels])
    d.chain("column", column)
    d.support(column[0], "pinned")
    if held_by == "base":
        d.spring(column[0], ry=load * height * d.spread(1.3, 60))
    elif held_by == "top":
        d.spring(column[1], ux=load / height * d.spread(1.2, 20))
    else:
        d.support(column[-1], ["ux"])
        stiffness = load / height * d.spread(0.1, 30)
        for node in column[1:-1]:
            # With a spring across the plane, a stiffer one holds the node in the plane.
            d.spring(node, **{"ux": 100 * load / height, held_by: stiffness})
    d.hold([column[-1]] if held_by == "uy" else column)
    d.load(node=column[-1], Fz=-load)
    if d.chance(0.3):
        d.load(node=column[1], Fx=load * d.spread(0.002, 0.05))


def stepped_column(d: Drawing) -> None:
    lower, upper, load = d.spread(3, 8), d.spread(1.5, 5), d.spread(20, 400)
    column = d.row("C", [(0, 0), (0, lower), (0, lower + upper)])
    if d.chance(0.5):
        d.held_group("lower", "HEB")
        d.held_group("upper", "HEA")
    d.bar("lower", *column[:2])
    d.bar("upper", *column[1:])
    base, top_is_held = d.choice((("fixed", False), ("fixed", True), ("pinned", True)))
    d.support(column[0], base)
    if top_is_held:
        d.support(column[2], ["ux"])
    d.hold(column if d.chance(0.6) else column[2:])
    crane = load * d.spread(0.3, 8)
    d.load(node=column[2], Fz=-load)
    d.load(node=column[1], Fz=-crane, My=crane * d.choice((0, d.spread(0.02, 0.5))))


def cranked_column(d: Drawing) -> None:
    """Nearly in line, with or without a stub at the kink that holds nothing or little."""
    height, kink = d.spread(1.5, 5), math.radians(d.spread(0.3, 25))
    column = d.row("C", [(0, 0), (height * math.tan(kink / 2), height), (0, 2 * height)])
    d.chain("column", column)
    d.support(column[0], d.choice(("pinned", "pinned", "fixed")))
    d.support(column[2], ["ux"])
    if d.chance(0.5):
        tip = d.node("S", d.spread(1, 6), height * d.uniform(0.8, 1.2))
        d.bar("stub", column[1], tip)
        if d.chance(0.5):
            d.support(tip, "roller")
    d.hold(column if d.chance(0.5) else [])
    d.load(node=column[2], Fz=-d.spread(40, 1200))


def laced_column(d: Drawing) -> None:
    hinges = d.web_joints()
    left, right = _two_chords(d, d.randint(5, 9), d.uniform(1, 2.5))
    for i in range(len(left) - 1):
        d.bar("lacing", *((left[i], right[i + 1]) if i % 2 else (right[i], left[i + 1])), hinges=hinges)
    for i in range(len(left)) if d.is_truss or d.chance(0.3) else (0, -1):
        d.bar("lacing", left[i], right[i], hinges=hinges)
    _built_up_ends(d, left, right)


def battened_column(d: Drawing) -> None:
    left, right = _two_chords(d, d.randint(3, 7), d.uniform(1.5, 5))
    for pair in zip(left, right, strict=True):
        d.bar("battens", *pair)
    _built_up_ends(d, left, right)


def _two_chords(d: Drawing, panels: int, panel_over_width: float) -> list[list[str]]:
    width = d.spread(0.2, 0.9)
    levels = [i * width * panel_over_width for i in range(panels + 1)]
    chords = [d.row(name, [(x, z) for z in levels]) for name, x in (("L", -width / 2), ("R", width / 2))]
    for chord in chords:
        d.chain("chords", chord)
    return chords


def _built_up_ends(d: Drawing, left: list[str], right: list[str]) -> None:
    """A cantilever on both its chords, or a pinned column whose chords meet at each end."""
    (x, height), load = d.scenario["nodes"][right[-1]], d.spread(60, 1500)
    if d.chance(0.6):
        d.support([left[0], right[0]], "pinned")
        d.load(node=[left[-1], right[-1]], Fz=-load / 2)
        pushed = left[-1]
    else:
        foot, head = d.node("foot", 0, -4 * x), d.node("head", 0, height + 4 * x)
        for chord in (left, right):
            d.bar("chords", foot, chord[0])
            d.bar("chords", chord[-1], head)
        d.support(foot, "pinned")
        d.support(head, ["ux"])
        d.load(node=head, Fz=-load)
        pushed = left[len(left) // 2]
    if d.chance(0.3):
        d.load(node=pushed, Fx=load * d.spread(0.002, 0.03))
    d.hold(d.scenario["nodes"])

"""Arches and struts in a plane model."""

from ..drawing import Drawing


def arch(d: Drawing) -> None:
    rib, _ = _rib(d, d.choice((4, 6, 8, 10, 12, 16, 24)))
    hinges = d.choice((0, 2, 2, 3))
    d.support([rib[0], rib[-1]], "pinned" if hinges else "fixed")
    if hinges == 3:
        d.scenario["members"][len(rib) // 2]["hinges"] = "start"
    d.hold(rib[:: d.choice((1, 1, 2, len(rib) // 2))])


def tied_arch(d: Drawing) -> None:
    with_hangers = d.chance(0.5)
    pieces = d.choice((4, 6, 8) if with_hangers else (4, 6, 8, 12, 16, 22))
    rib, span = _rib(d, pieces, load_on="D" if with_hangers else "A")
    deck = [d.node(f"D{i}", i * span / pieces, 0) for i in range(1, pieces) if with_hangers]
    d.chain("tie", [rib[0], *deck, rib[-1]], hinges="none" if with_hangers else "both")
    hinges = d.choice(("both", "none"))
    for low, high in zip(deck, rib[1:], strict=False):
        d.bar("hangers", low, high, hinges=hinges)
    d.support(rib[0], "pinned")
    d.support(rib[-1], "roller")
    d.hold(deck + rib[:: d.choice((1, 1, 2, pieces // 2))])


def _rib(d: Drawing, pieces: int, load_on: str = "A") -> tuple[list[str], float]:
    """A parabola with its load, which may be heavier on one half. Returns its nodes and its span."""
    span = d.spread(8, 36)
    rise = span * d.spread(0.025, 0.4)
    rib = d.row(
        "A", [(span * i / pieces, 4 * rise * i / pieces * (1 - i / pieces)) for i in range(pieces + 1)]
    )
    if d.chance(0.25):
        d.held_group("rib", "HEB")
    d.chain("rib", rib)
    load = d.spread(80, 900) * min(8 * rise / span, 1) / pieces
    loaded = [f"{load_on}{i}" for i in range(1, pieces)]
    if load_on == "A" and d.chance(0.4):
        d.load(group="rib", qz=-load * pieces / span, on_plan=True)
    else:
        d.load(node=loaded, Fz=-load)
    if d.chance(0.4):
        d.load(node=loaded[: pieces // 2], Fz=-load * d.spread(0.03, 1))
    return rib, span


def shallow_struts(d: Drawing) -> None:
    """Two struts that may snap through, on firm supports, on a spring or with a tie."""
    hinges = d.web_joints()
    span, apex = d.spread(3, 14), d.choice((0.5, d.uniform(0.3, 0.5)))
    rise, thrust = span * d.spread(0.012, 0.15), d.spread(60, 1500)
    nodes = d.row("A", [(0, 0), (apex * span, rise), (span, 0)])
    d.chain("struts", nodes, hinges=hinges)
    abutment = d.choice(("firm", "tie", "spring"))
    d.support(nodes[0], "pinned")
    d.support(nodes[2], "pinned" if abutment == "firm" else "roller")
    if abutment == "tie":
        d.bar("tie", nodes[0], nodes[2], hinges="both")
    elif abutment == "spring":
        d.spring(nodes[2], ux=thrust * span / rise**2 * d.spread(0.7, 20))
    d.hold(nodes)
    d.load(node=nodes[1], Fz=-4 * thrust * rise / span)

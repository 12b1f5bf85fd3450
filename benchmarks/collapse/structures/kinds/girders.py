"""Beams and trusses in a plane model, often free to buckle out of it."""

from ..drawing import CANDIDATES, Drawing, compact


def king_post(d: Drawing) -> None:
    """One post or two: under the beam on a tie, or above it and hung from struts."""
    posts, span = d.randint(1, 2), d.spread(5, 16)
    hinges = d.web_joints(*("truss", "hinged", "rigid")[posts - 1 :])
    depth = span * d.spread(0.03, 0.25) * d.choice((-1, -1, 1))
    camber = d.choice((0, 0, span * d.uniform(-0.01, 0.02)))
    stations = [span * (i + 1) / (posts + 1) for i in range(posts)]
    beam = d.row("B", [(0, 0), *((x, camber) for x in stations), (span, 0)])
    ends = d.row("P", [(x, camber + depth) for x in stations])
    d.chain("beam", beam)
    d.chain("chord", [beam[0], *ends, beam[-1]], hinges=hinges)
    for pair in zip(beam[1:-1], ends, strict=True):
        d.bar("posts", *pair, hinges=hinges)
    _simple_span(d, beam)
    if d.chance(0.8):
        d.scenario["supports"] = {beam[0]: ["ux", "uz", "rx"], beam[-1]: ["uz", "rx"]}
    d.hold(d.choice((beam, beam, beam + ends, [])))
    load = d.spread(60, 900) * abs(depth) / span * 4
    if d.chance(0.5):
        d.load(group="beam", qz=-load / span)
    else:
        d.load(node=beam[1:-1], Fz=-load / posts)


def post_on_beam(d: Drawing) -> None:
    """A load above or below a beam, which only the beam's twisting stiffness keeps there."""
    span, at = d.spread(3, 14), d.uniform(0.3, 0.5)
    beam = d.row("B", [(0, 0), (at * span, 0), (span, 0)])
    tip = d.node("P", at * span, d.spread(0.4, 6) * d.choice((1, 1, 1, -1)))
    d.group("beam", d.choice(("RHS hot", "RHS cold")))
    d.chain("beam", beam)
    d.bar("post", beam[1], tip)
    _simple_span(d, beam)
    d.hold(d.choice(([], [], [beam[1]], [tip])))
    d.load(node=tip, Fz=-d.spread(40, 900) / span)


def vierendeel(d: Drawing) -> None:
    panels, span = d.randint(3, 7), d.spread(6, 20)
    depth = span * d.spread(0.05, 0.2)
    bottom = d.row("B", [(span * i / panels, 0) for i in range(panels + 1)])
    top = d.row("T", [(span * i / panels, depth) for i in range(panels + 1)])
    d.chain("top_chord", top)
    d.chain("bottom_chord", bottom)
    for pair in zip(bottom, top, strict=True):
        d.bar("posts", *pair)
    _simple_span(d, bottom)
    d.hold(d.choice((top, top + bottom, [top[0], top[-1]], [*top[::2], top[-1]])))
    d.load(node=d.choice((top, bottom))[1:-1], Fz=-d.spread(30, 400) / panels)


def roof_truss(d: Drawing) -> None:
    _truss(d, d.web_joints(), pitched=d.chance(0.4), depth_over_panel=d.spread(0.3, 1.3))


def welded_truss(d: Drawing) -> None:
    """Tubes whose joints sizer designs, so that it may count on them."""
    d.scenario["joints"] = {"type": "welded"}
    family = d.choice(("CHS hot", "SHS hot", "SHS cold"))
    sections = [s for s in compact(family, d.fy) if s.t >= 3]
    for group, least, most in (("top_chord", 48, 140), ("bottom_chord", 48, 140), ("web", 26, 80)):
        walls = (0, 5) if group == "web" else (4, 8)  # thick chords, so that the joints seldom govern
        fitting = [s.name for s in sections if least <= s.h <= most and walls[0] <= s.t <= walls[1]]
        d.scenario["groups"][group] = {"candidates": d.sample(fitting, min(len(fitting), CANDIDATES))}
    _truss(d, d.web_joints(), pitched=False, depth_over_panel=d.uniform(0.65, 1.1), heaviest=130)


def _truss(d: Drawing, hinges: str, pitched: bool, depth_over_panel: float, heaviest: float = 400) -> None:
    pattern = d.choice(("pratt", "howe") if pitched else ("pratt", "howe", "warren"))
    panels, panel = d.choice((4, 4, 6)), d.spread(1.5, 4)
    depth = panel * depth_over_panel * (1.5 if pitched else 1)
    bottom = d.row("B", [(i * panel, 0) for i in range(panels + 1)])
    if pattern == "warren":
        top = d.row("T", [((i + 0.5) * panel, depth) for i in range(panels)])
        web = [(bottom[i + side], top[i]) for i in range(panels) for side in (0, 1)]
    else:
        top = [
            bottom[i]
            if pitched and i in (0, panels)
            else d.node(f"T{i}", i * panel, depth * (1 - pitched * abs(2 * i / panels - 1)))
            for i in range(panels + 1)
        ]
        web = [(low, high) for low, high in zip(bottom, top, strict=True) if low != high]
        for i in range(pitched, panels - pitched):
            falls = (i < panels / 2) == (pattern == "pratt")
            web.append((top[i], bottom[i + 1]) if falls else (bottom[i], top[i + 1]))
    d.chain("top_chord", top)
    d.chain("bottom_chord", bottom)
    for pair in web:
        d.bar("web", *pair, hinges=hinges)
    _simple_span(d, bottom)
    uplift = d.chance(0.35)
    every, below = d.choice((1, 1, 2, 3, panels)), d.choice((1, 2, panels // 2, panels, panels))
    d.hold([*top[::every], top[-1], *bottom[::below]])
    load = d.spread(heaviest / 8, heaviest) / panels * (0.5 if uplift else -1)
    if "joints" not in d.scenario and d.chance(0.3):
        d.load(group="top_chord", qz=load / panel)
    else:
        d.load(node=top, Fz=load)


def _simple_span(d: Drawing, nodes: list[str]) -> None:
    d.support(nodes[0], "pinned")
    d.support(nodes[-1], "roller")

"""A dimensioned drawing of each joint, in SVG."""

import math
import re
from collections.abc import Iterator
from hashlib import sha256
from html import escape

from sizer.design.joints.result import Joint, Sketch, Weld
from sizer.report.joint_figure import Figure
from sizer.report.joint_pen import INK, LETTER, WELD, balloon, text
from sizer.report.joint_rows import layout_text, preparation_text, type_text
from sizer.report.language import Language, printable
from sizer.report.tables import Use
from sizer.report.words import check_title
from sizer.result import Result

WIDTH, PICTURE, LINE, SMALL_LINE = 680, 440, 20, 15
BOX = (84, 122, WIDTH - 168, PICTURE - 180)  # for the steel; dimensions and balloons go round it
COLUMNS = (40, 130, 250, 292, 425)
SHEET_COLUMNS = 2


def drawings(result: Result, lang: str = "en") -> dict[str, str]:
    """By node."""
    say = Language(lang)
    found = {}
    for node, joint in result.joints.items():
        parts, height = _drawing(result, node, joint, say)
        found[node] = _document(parts, WIDTH, height, say("Joint {node}", node=node))
    return found


def sheet(result: Result, lang: str = "en") -> str:
    """All of them, side by side."""
    say = Language(lang)
    drawn = [_drawing(result, node, joint, say) for node, joint in result.joints.items()]
    parts, top = [], 0
    for start in range(0, len(drawn), SHEET_COLUMNS):
        row = drawn[start : start + SHEET_COLUMNS]
        height = max(height for _, height in row)
        frame = f'<rect width="{WIDTH}" height="{height}" fill="none" stroke="#cbd2d9"/>'
        for column, (own, _) in enumerate(row):
            parts += [f'<g transform="translate({column * WIDTH} {top})">', frame, *own, "</g>"]
        top += height
    return _document(parts, WIDTH * min(len(drawn), SHEET_COLUMNS), top, result.title or say("Joints"))


def file_name(node: str) -> str:
    """Safe on any system, and different for different nodes even where letter case does not count."""
    if re.fullmatch(r"[A-Z0-9_]{1,60}", node):
        return f"joint-{node}.svg"
    plain = re.sub(r"[^A-Za-z0-9]+", "_", node)[:60]
    return f"joint-{plain}-{sha256(node.encode(errors='replace')).hexdigest()[:8]}.svg"


def _document(parts: list[str], width: int, height: int, title: str) -> str:
    size = f'width="{width}" height="{height}"'
    font = f'font-family="Helvetica, Arial, sans-serif" font-size="11" fill="{INK}"'
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" {size} role="img" {font}>'
    )
    paper = f'<title>{escape(printable(title))}</title><rect {size} fill="#fff"/>'
    return "\n".join([opening, paper, *parts, "</svg>\n"])


def _fitted(words: str, room: float) -> str:
    most = int(room / LETTER)
    return words if len(words) <= most else words[: most - 1] + "…"


def _verdict(joint: Joint, limit: float, say: Language) -> str:
    use, check = Use(joint.utilisation, limit), joint.checks.get(joint.governing or "")
    if check and check.reason:
        return f"{use.status(say)}: {say(check.reason)}"
    governing = f" ({check_title(joint.governing, say)})" if joint.governing else ""
    return f"{use.status(say)}: {use.figure(say)}{governing}"


def _weld_text(weld: Weld, say: Language) -> str:
    if weld.heel is None:
        return say("a = {throat:g}, all round", throat=weld.throat)
    if not weld.toe:
        return say(
            "a = {throat:g}, flange {heel:g}, setback {setback:g}",
            throat=weld.throat,
            heel=weld.heel,
            setback=weld.setback,
        )
    return say(
        "a = {throat:g}, heel {heel:g}, toe {toe:g}, setback {setback:g}",
        throat=weld.throat, heel=weld.heel, toe=weld.toe, setback=weld.setback,
    )  # fmt: skip


def _drawing(result: Result, node: str, joint: Joint, say: Language) -> tuple[list[str], int]:
    title = ", ".join(filter(None, (say("Joint {node}", node=_fitted(node, 250)), type_text(joint, say))))
    passes = Use(joint.utilisation, result.max_utilisation).passes
    parts = [
        text(16, 26, title, 'font-size="15" font-weight="bold"'),
        text(16, 44, _verdict(joint, result.max_utilisation, say), "" if passes else f'fill="{WELD}"'),
    ]
    if joint._sketch is None:
        return parts, 3 * LINE
    figure = Figure(joint, joint._sketch, BOX, say)
    parts += figure.drawn()
    y = PICTURE
    for number, strip in enumerate(figure.strips, 1):
        y += LINE
        name, forces = strip.bar.member, result.members[strip.bar.member].forces
        extremes = dict.fromkeys(say.number(force, 1) for force in (forces.N_min, forces.N_max))
        weld = _weld_text(joint.welds[name], say) if name in joint.welds else ""
        slope = math.degrees(math.asin(abs(strip.way.imag)))
        angle = f"{say.number(slope, 1)}°" if slope > 0.05 else ""
        cells = (
            _fitted(name, 90),
            _fitted(strip.bar.section, 135),
            angle,
            f"{' … '.join(extremes)} kN",
            weld,
        )
        parts += [
            balloon(24, y - 4, number),
            *(text(x, y, cell) for x, cell in zip(COLUMNS, cells, strict=True)),
        ]
        if name in joint.welds and (preparation := preparation_text(joint.welds[name], say)):
            y += SMALL_LINE
            parts.append(text(COLUMNS[-1], y, preparation))
    y += LINE - SMALL_LINE + 2
    for note in filter(None, _notes(joint, joint._sketch, say)):
        y += SMALL_LINE
        parts.append(text(16, y, note))
    return parts, y + LINE


def _notes(joint: Joint, sketch: Sketch, say: Language) -> Iterator[str]:
    layout = layout_text(joint, say)
    yield layout[0].upper() + layout[1:] if joint.plates else layout
    if sketch.chord_slot:
        yield say(
            "Both walls of the chord are slotted {width:g} wide for the gusset.", width=sketch.chord_slot
        )
    if any(weld.heel for weld in joint.welds.values()):
        yield say(
            "Fillets are alike on both faces of a pair or a slot, and turn the corners for twice their leg."
        )
    yield say("Dimensions in mm. Fillet welds are red; full-strength butt welds are green and dashed.")

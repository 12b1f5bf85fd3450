"""The shapes that a drawing of a joint shows."""

from dataclasses import replace

import numpy as np

from sizer.arrays import Array
from sizer.design.joints.nodes import cross, unit
from sizer.design.joints.plans import Plan
from sizer.design.joints.result import Point, Sketch, SketchedBar
from sizer.design.problem import Problem
from sizer.rules.joints.findings import Design
from sizer.rules.joints.joint import Make
from sizer.rules.joints.laps import SLOT_PLAY
from sizer.rules.joints.outline import Outline
from sizer.rules.joints.profiles import Form
from sizer.rules.joints.seams import Host
from sizer.rules.joints.site import Bar


def sketch_of(design: Design, plan: Plan, make: Make | Host, index: int, problem: Problem) -> Sketch:
    """Of a joint in two planes, the first."""
    site = design.site
    lapped = {int(welds.bar.member[index]): welds for welds in design.welds if welds.setback is not None}
    origin = (0.0, 0.0 if design.eccentricity is None else -float(design.eccentricity[index]))

    def sketched(bar: Bar, chord: bool = False, side: int = 1) -> SketchedBar:
        member = int(bar.member[index])
        welds = lapped.get(member)
        figures = (
            []
            if welds is None
            else [each[index] for each in (welds.setback, welds.left, welds.right) if each is not None]
        )
        return SketchedBar(
            member=problem.members[member].name,
            section=problem.stock.sections.name[bar.row[index]],
            chord=chord,
            angle=side * float(bar.angle[index]),
            origin=(0.0, 0.0) if chord else origin,
            edges=(float(bar.left[index]), float(bar.right[index])),
            lines=_lines(bar, index),
            start=float(figures[0]) if figures else 0.0,
            welds=(float(figures[1]), float(figures[2])) if figures else None,
        )

    stacked = sorted(
        site.braces, key=lambda bar: (bar.section.b[index], (bar.section.t * bar.section.fy)[index])
    )
    bars = [*(sketched(bar, chord=True) for bar in site.chords), *map(sketched, stacked)]
    bars += [sketched(bar, side=-1) for bar in site.opposite]
    gusset = design.gusset
    corners = _corners(gusset.outline, index) if gusset and gusset.needed[index] else ()
    sketch = Sketch(_view(plan), tuple(bars), corners)
    if gusset and make is Host.SLOT:
        slot = float(gusset.thickness[index]) + SLOT_PLAY
        return replace(sketch, second_seam=-float(site.chords[0].right[index]), chord_slot=slot)
    if gusset and make is Host.LEG and site.chords[0].section.sides[index] == 1:
        return replace(sketch, second_seam=float(gusset.outline.bottom[index]))
    return sketch


def _lines(bar: Bar, index: int) -> tuple[float, ...]:
    """The inner face of a flange or an outstanding leg; of both, in an I section or a tube."""
    s = bar.section
    left, right = float(bar.left[index] - s.tf[index]), float(s.tf[index] - bar.right[index])
    if s.form[index] in (Form.ANGLE, Form.TEE):
        return (left if bar.heel_left[index] else right,)
    return left, right


def _view(plan: Plan) -> tuple[Point, Point]:
    """Seen with z up, and x, or else y, to the right."""
    normal = cross(plan.x, plan.y)
    up = np.array([0.0, 0.0, 1.0]) if abs(normal[2]) < 0.999 else np.array([0.0, 1.0, 0.0])
    up = unit(up - (up @ normal) * normal)
    right = cross(up, normal)
    right *= np.sign(right[0] if abs(right[0]) > 1e-6 else right[1])
    return (float(plan.x @ right), float(plan.x @ up)), (float(plan.y @ right), float(plan.y @ up))


def _corners(outline: Outline, index: int) -> tuple[Point, ...]:
    """Anticlockwise."""

    def at(value: Array | float) -> float:
        return float(np.broadcast_to(value, outline.left.shape)[index])

    left, right, bottom, top, rise = map(
        at, (outline.left, outline.right, outline.bottom, outline.top, outline.rise)
    )
    notch = [(0.0, bottom)] if rise else []
    return (right, top), (left, top), (left, bottom - left * rise), *notch, (right, bottom + right * rise)

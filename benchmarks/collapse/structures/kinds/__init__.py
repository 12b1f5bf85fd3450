"""The kinds of structure. Proportions are random, on both sides of the usual thresholds."""

from ..drawing import Drawing
from ..structure import Scenario
from . import arches, columns, frames, girders, space

KINDS = {
    draw.__name__.replace("_", "-"): draw
    for draw in (
        frames.sway_frame,
        frames.braced_frame,
        frames.portal,
        columns.propped_column,
        columns.spring_column,
        columns.stepped_column,
        columns.cranked_column,
        columns.laced_column,
        columns.battened_column,
        arches.arch,
        arches.tied_arch,
        arches.shallow_struts,
        girders.king_post,
        girders.post_on_beam,
        girders.vierendeel,
        girders.roof_truss,
        girders.welded_truss,
        space.dome,
        space.mast,
        space.half_through_bridge,
        space.space_frame,
        space.space_truss,
    )
}


def kind_of(seed: int) -> str:
    return list(KINDS)[seed % len(KINDS)]


def generate(kind: str, seed: int) -> Scenario:
    drawing = Drawing(f"{kind} {seed}")
    KINDS[kind](drawing)
    return drawing.scenario

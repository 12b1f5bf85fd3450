"""What a result says of loads on bars, which bend them or go straight to the nodes."""

from collections.abc import Callable, Iterator

import numpy as np

from sizer.analysis.spans import partial
from sizer.arrays import Array
from sizer.design.structure.bracing import SQUARE, Bracing
from sizer.design.structure.runs import Stretches
from sizer.notes import Note


def assumptions(bracing: Bracing, groups: Callable[[Array], str]) -> Iterator[Note]:
    """`groups` names the groups of some members."""
    frame = bracing.frame
    points, lines, bent = frame.loads.points, frame.loads.lines, frame.bars & frame.spans.bends
    if names := groups(np.flatnonzero(frame.model.sagging)):
        yield Note("Their own weight bends these bars of 6 m or more (DB SE-A 6.3.1): {names}.", names=names)
    loaded = np.zeros(len(bent), dtype=bool)
    loaded[points.member] = loaded[lines.member[partial(lines, frame.length)]] = True
    bent = bent & loaded
    if names := groups(np.flatnonzero(bent)):
        yield Note(
            "Loads between their nodes bend these bars as simple beams, with their own weight: {names}.",
            names=names,
        )
    direct = np.append(points.member[~bent[points.member]], lines.member[~partial(lines, frame.length)])
    if names := groups(direct[frame.bars[direct]]):
        yield Note(
            "Loads reach the nodes directly, and do not bend the bars between them: {names}.", names=names
        )


def warnings(bracing: Bracing, groups: Callable[[Array], str]) -> Iterator[Note]:
    """A load along a whole chord is a roof on purlins. One along a single bar is likelier to bear on it."""
    frame, runs, lines = bracing.frame, bracing.runs, bracing.frame.loads.lines
    q = np.array([lines.q_start, lines.q_end])
    across = np.linalg.norm(np.einsum("lag,egl->eal", frame.axes[lines.member, 1:], q), axis=(0, 1))
    whole = ~partial(lines, frame.length) & (across > SQUARE * np.linalg.norm(q, axis=(0, 1)))
    loaded = np.zeros((len(frame.loads.nodal), len(runs.member)), int)
    loaded[lines.case[whole], lines.member[whole]] = 1
    loaded = (loaded * frame.bars)[:, runs.member]
    alone = (loaded & (Stretches(runs.first).total(loaded) == 1)).any(axis=0)
    if names := groups(runs.member[alone]):
        yield Note(
            "A line load is taken to the nodes, so these bars are not checked for its bending: {names}. "
            "If it bears on the bar itself, give it `purlin_bays = 8`; if on the nodes, `purlin_bays = 1`.",
            names=names,
        )

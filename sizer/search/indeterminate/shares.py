"""How much of a utilisation each force and each buckling length accounts for. The rules themselves are asked."""

from dataclasses import replace

import numpy as np

from sizer.arrays import Array, offsets, ranges
from sizer.design.trial import Trial
from sizer.rules.demands import demands_of
from sizer.rules.lines import Lines, Pieces, Stations
from sizer.search.indeterminate.ledger import usable

NUDGE = 0.01
CAUSES = (("N",), ("My", "Vz"), ("Mz", "Vy"), ("Lcr_y",), ("Lcr_z",))


def shares_of(trial: Trial, rows: Array, demands: Array, lengths: bool) -> tuple[Array, Array]:
    """Each utilisation, and (cause, demand) its derivative by the logarithm of each of CAUSES."""
    lines, places = _runs_with(trial.demands.lines, demands)
    present = [
        cause
        for cause, keys in enumerate(CAUSES)
        if (getattr(lines.stations, keys[0]).any() if cause < 3 else lengths)
    ]
    copies = [lines, *(_nudged(lines, CAUSES[cause]) for cause in present)]
    stations, pieces = (
        Stations.join([each.stations for each in copies]),
        Pieces.join([each.pieces for each in copies]),
    )
    together = Trial(trial.problem, demands_of(replace(lines, stations=stations, pieces=pieces)))
    places = places + len(lines.pieces.member) * np.arange(len(copies))[:, None]
    found = usable(together.utilisation(np.tile(rows, len(copies)), places.ravel())).reshape(places.shape)
    shares = np.zeros((len(CAUSES), len(demands)))
    # A step, such as a change of class, is no slope.
    shares[present] = ((found[0] - found[1:]) / NUDGE).clip(0, 2 * found[0])
    return found[0], shares


def _runs_with(lines: Lines, demands: Array) -> tuple[Lines, Array]:
    """Only the pieces that buckle together with these, and where these are among them."""
    pieces = lines.pieces
    run = np.cumsum(pieces.opens_y & pieces.opens_beam)
    kept = np.flatnonzero(np.isin(run, run[demands]))
    stations = lines.stations.take(ranges(offsets(pieces.count)[kept], pieces.count[kept]))
    return replace(lines, stations=stations, pieces=pieces.take(kept)), np.searchsorted(kept, demands)


def _nudged(lines: Lines, keys: tuple[str, ...]) -> Lines:
    def less(table: Stations) -> dict[str, Array]:
        return {key: getattr(table, key) * (1 - NUDGE) for key in keys if hasattr(table, key)}

    pieces = lines.pieces
    if pieces.Lcr_mode is not None:
        nudged = np.array([[key in keys] for key in ("Lcr_y", "Lcr_z")])
        pieces = replace(pieces, Lcr_mode=pieces.Lcr_mode * (1 - NUDGE * nudged))
    return replace(lines, stations=replace(lines.stations, **less(lines.stations)), pieces=pieces)

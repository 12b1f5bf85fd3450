"""Cm for each pair: that of the diagram, unless the code or a stated buckling length reads the diagram otherwise."""

from dataclasses import replace

import numpy as np

from sizer.arrays import Array
from sizer.rules.demands import Demands
from sizer.rules.diagrams import Moments, moment_factor
from sizer.rules.outcome import Values
from sizer.rules.pairs import Pairs

PROPPED, FIXED = 0.69, 0.49  # just below the buckling lengths that such ends give, over the span


def braced_between(d: Demands, axis: str) -> Array:
    """A length this short implies braces inside the span. A beta down to 0.5 is taken to mean fixed ends."""
    Lcr, beta = getattr(d.details, f"Lcr_{axis}"), getattr(d.details, f"beta_{axis}")
    return (Lcr < PROPPED * getattr(d, axis).length) | (beta < FIXED)


def _by_cte(moments: Moments) -> Moments:
    """DB SE-A table 6.10 has no column for a point load with end moments."""
    r = moments.reading
    spread = moment_factor(r.Mh, r.Ms, moments.psi, np.zeros((), dtype=bool))
    worse = r.point_load & (np.abs(r.Mh) > 1e-6 * np.abs(r.Ms)) & (spread > moments.Cm)
    return replace(
        moments, Cm=np.where(worse, spread, moments.Cm), reading=replace(r, point_load=r.point_load & ~worse)
    )


def _between_braces(moments: Moments, braced: Array, share: Array) -> Moments:
    """Table B.3's last note. A straight diagram is read over the bay at its peak; any other counts as uniform."""
    r, psi = moments.reading, 1 - (1 - moments.psi) * share
    Cm = np.where(moments.straight & ~np.isnan(r.Ms), np.maximum(0.6 + 0.4 * psi, 0.4), 1.0)
    reading = replace(r, Ms=np.where(braced & ~moments.straight, np.nan, r.Ms), bulge=r.bulge * ~braced)
    return replace(
        moments, psi=np.where(braced, psi, moments.psi), Cm=np.where(braced, Cm, moments.Cm), reading=reading
    )


def _as_read(pairs: Pairs, name: str) -> tuple[Moments, Array]:
    """The diagram for Cmy, Cmz or CmLT, and whether the factor comes from it."""
    d = pairs.demands
    moments = d.segment if name == "LT" else getattr(d, name).moments
    read = np.isnan(getattr(d.details, f"Cm{name}"))
    if name == "LT":
        read = read & (d.CmLT == moments.Cm)
    if pairs.code.cte_formulas and moments.reading.point_load.any():
        moments = _by_cte(moments)
    if name != "LT" and (braced := braced_between(d, name)).any():
        moments = _between_braces(moments, braced, getattr(d, name).Lcr / getattr(d, name).length)
    return moments, read


def uniform_moment_factors(pairs: Pairs) -> tuple[Array, Array, Array]:
    """Cmy, Cmz and CmLT."""
    d = pairs.demands

    def factor(name: str, plain: Array) -> Array:
        moments, read = _as_read(pairs, name)
        return np.where(read, np.maximum(plain, moments.Cm), plain)

    Cmy, Cmz, CmLT = factor("y", d.y.Cm), factor("z", d.z.Cm), factor("LT", d.CmLT)
    if not pairs.skew:
        return Cmy, Cmz, CmLT
    # The moments about u and v each mix the diagrams about y and z.
    about_y, about_z = d.segment.high + d.segment.low > 0, d.z.moments.high + d.z.moments.low > 0
    Cm = np.where(about_y & ~about_z, Cmy, np.where(about_z & ~about_y, Cmz, 1.0))
    return Cm, Cm, np.where(about_z, 1.0, CmLT)


def uniform_moment_working(pairs: Pairs) -> Values:
    if pairs.skew:
        return {}
    values: Values = {"sway_y": pairs.demands.y.sway, "sway_z": pairs.demands.z.sway}
    for name in ("y", "z", "LT"):
        moments, read = _as_read(pairs, name)
        values |= moments.Cm_working(read, name)
    return values

"""What the torsion of an open section needs from the torque along each span between restraints against twist."""

from dataclasses import dataclass

import numpy as np

from sizer.arrays import Array, Columns, offsets
from sizer.rules.demands import Demands
from sizer.rules.lines import End
from sizer.rules.spans import Spans

ROUND_OFF = 1e-6  # of a span's largest moment over its length: a smaller change of slope is no load
SLIVER = 1e-5  # of a span: what is left where a restraint all but meets a station


@dataclass(frozen=True)
class Torques(Columns):
    peak: Array
    mean: Array  # the part that runs from end to end; a cantilever has none
    warping: Array  # the most that warping can carry
    bimoment: Array  # of the torque less its mean, if warping carried all of it
    spread: Array  # the even torque per unit length that fits best
    steps: Array  # the range of what that leaves

    def plus(self, other: "Torques", times: Array) -> "Torques":
        """The two are taken to turn the same way."""
        return Torques(
            *(getattr(self, key) + times * getattr(other, key) for key in self.__dataclass_fields__)
        )


@dataclass(frozen=True)
class Twisted(Columns):
    """A row for each demand."""

    given: Torques
    of_loads: Torques  # if the loads along z missed the shear centre by 1 mm
    cantilever: Array  # the span is fixed at one end and free at the other
    restrained: Array  # an end, or the next span, hinders its warping


def _intervals(spans: Spans) -> Array:
    return np.flatnonzero(np.diff(spans.xi) > SLIVER)


def _torques(spans: Spans, first: Array, last: Array, cantilever: Array, restrained: Array) -> Torques:
    """`first` and `last` are the torque at both ends of each of the spans' intervals."""
    left = _intervals(spans)
    span = spans.span[left]
    bounds = offsets(np.bincount(span, minlength=len(spans)))[:-1]
    start, stop = spans.xi[left], spans.xi[left + 1]
    width, middle = stop - start, (start + stop) / 2

    def highest(*values: Array) -> Array:
        return np.maximum.reduceat(np.maximum.reduce(values), bounds)

    def extent(*values: Array) -> Array:
        return highest(*values) + highest(*(-each for each in values))

    peak = highest(np.abs(first), np.abs(last))
    mean = np.where(cantilever, 0.0, np.add.reduceat(width * (first + last) / 2, bounds))
    first, last = first - mean[span], last - mean[span]
    area = width * (first + last) / 2
    after = np.cumsum(area)
    after -= (after - area)[bounds][span]
    crossing = np.where(first * last < 0, first**2 / (first - last) * width / 2, 0.0)
    slope = 12 * np.add.reduceat(area * (middle - 0.5) + (last - first) * width**2 / 12, bounds)
    return Torques(
        peak,
        np.abs(mean),
        np.where(restrained, peak, highest(np.abs(first), np.abs(last))),
        extent(after, after - area + crossing, after - area) * spans.length,
        np.abs(slope) / spans.length,
        extent(first - slope[span] * start, last - slope[span] * stop),
    )


def twisted_of(d: Demands) -> Twisted:
    """Each distinct span is read once."""
    stations = d.lines.stations
    start, one, span = np.unique(d.z.start, return_index=True, return_inverse=True)
    spans = Spans(stations.x, start, d.z.stop.flat[one])
    first_end, last_end = d.beam.first_end.flat[one], d.beam.last_end.flat[one]
    alone = (d.beam.start.flat[one] == start) & (d.beam.stop.flat[one] == spans.stop)
    free_start = (first_end == End.FREE) & (d.beam.start.flat[one] == start)
    free_end = (last_end == End.FREE) & (d.beam.stop.flat[one] == spans.stop)
    cantilever = alone & (free_start | free_end) & ((first_end == End.FIXED) | (last_end == End.FIXED))
    restrained = ~(alone & (first_end == End.FORK) & (last_end == End.FORK))

    left, T, M = _intervals(spans), stations.T[spans.rows], stations.My[spans.rows]
    own = spans.span[left]
    # The loads are read from the slope of the moment. What runs from one restraint to the other is no load.
    slope = (M[left + 1] - M[left]) / (spans.xi[left + 1] - spans.xi[left])
    through = np.subtract(*spans.ends(M)[::-1]) * ~(free_start | free_end)
    shear = slope - through[own]
    shear = (
        np.where(np.abs(shear) > ROUND_OFF * spans.highest(np.abs(M))[own], shear, 0.0) / spans.length[own]
    )
    given = _torques(spans, T[left], T[left + 1], cantilever, restrained)
    of_loads = _torques(spans, shear, shear, cantilever, restrained)
    return Twisted(given, of_loads, cantilever, restrained).take(span.reshape(d.z.start.shape))

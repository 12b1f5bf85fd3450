"""How tubes sit on the face of a chord: gaps, overlaps and the eccentricity that goes with them."""

from dataclasses import dataclass, fields, replace
from itertools import pairwise

import numpy as np

from sizer.arrays import Array
from sizer.rules.joints.profiles import Form, Profiles
from sizer.rules.joints.site import Bar, Site, highest, lowest

ECCENTRICITY = (-0.55, 0.25)  # over the chord's depth, 5.1.5(5)
LEAST_OVERLAP = 0.25
MOST_OVERLAP = 0.8  # with the hidden seam welded; beyond it 7.1.2(6) asks for a check that is not made here
FULL_OVERLAP = 0.5  # from which the side walls of the overlapping brace count in full


@dataclass(frozen=True)
class Pair:
    """Two neighbouring braces. The narrower overlaps the other; of two alike, the one with the weaker wall."""

    bars: tuple[Bar, Bar]
    first_over: Array
    over: Profiles
    under: Profiles
    footprint: Array  # of the overlapping one, along the chord
    centred_gap: Array  # with no eccentricity
    opening: Array  # of the gap, for each mm of eccentricity
    gap: Array

    @property
    def overlap(self) -> Array:
        return -self.gap / self.footprint

    def eccentricity_for(self, gap: Array | float) -> Array:
        return (gap - self.centred_gap) / self.opening


@dataclass(frozen=True)
class Spacing:
    eccentricity: Array  # positive away from the braces
    pairs: list[Pair]
    beta: Array  # the braces' mean size over the chord's width
    lapped: Array
    gapped: Array  # and near enough to act together


def _either(first: Array, one: Profiles, other: Profiles) -> Profiles:
    return Profiles(
        *(np.where(first, getattr(one, key.name), getattr(other, key.name)) for key in fields(one))
    )


def pairs_of(site: Site, chord: Profiles) -> list[Pair]:
    """With the braces' axes meeting on the chord's."""
    pairs = []
    for one, other in pairwise(site.braces):
        a, b = one.section, other.section
        first = (a.b < b.b) | ((a.b == b.b) & (a.t * a.fy <= b.t * b.fy))
        sin_a, sin_b = site.slope(one), site.slope(other)
        opening = one.cos / sin_a - other.cos / sin_b
        gap = chord.h / 2 / np.cos(site.kink) * opening - a.h / (2 * sin_a) - b.h / (2 * sin_b)
        footprint = np.where(first, a.h / sin_a, b.h / sin_b)
        over, under = _either(first, a, b), _either(first, b, a)
        pairs.append(Pair((one, other), first, over, under, footprint, gap, opening, gap))
    return pairs


def _beta(site: Site, chord: Profiles) -> Array:
    return np.mean([bar.section.b + bar.section.h for bar in site.braces], axis=0) / (2 * chord.b)


def spacing_at(site: Site, chord: Profiles, eccentricity: Array) -> Spacing:
    pairs = [replace(p, gap=p.centred_gap + eccentricity * p.opening) for p in pairs_of(site, chord)]
    beta = _beta(site, chord)
    lapped = lowest([np.zeros(len(site)), *(pair.gap for pair in pairs)]) < 0
    gapped = ~lapped & bool(pairs)
    if chord.form[0] == Form.RHS:  # a wider gap makes separate Y joints, table 7.8
        for pair in pairs:
            gapped &= pair.gap <= 1.5 * (1 - beta) * chord.b + 1e-6
    return Spacing(eccentricity, pairs, beta, lapped, gapped)


def eccentricities(site: Site, chord: Profiles) -> list[Array]:
    """The layouts to try. A given gap binds, except at an end support where it would be too eccentric."""
    pairs, given = pairs_of(site, chord), site.terms.gap
    if not pairs:
        return [np.zeros(len(site))]
    if given is None:
        return _own_layouts(site, chord, pairs)
    bound = (highest if given >= 0 else lowest)(pair.eccentricity_for(given) for pair in pairs)
    freed = site.supported & (len(site.chords) == 1) & (bound > ECCENTRICITY[1] * chord.h)
    return [np.where(freed, own, bound) for own in _own_layouts(site, chord, pairs)]


def _own_layouts(site: Site, chord: Profiles, pairs: list[Pair]) -> list[Array]:
    """The simplest to make first: a gap, then an overlap, each as near centred as it can be."""
    for_face = 0.5 * (1 - _beta(site, chord)) * chord.b * (chord.form == Form.RHS)
    tightest = highest(p.eccentricity_for(np.ceil(np.maximum(p.over.t + p.under.t, for_face))) for p in pairs)
    gaps = [np.maximum(tightest, 0.0), tightest]
    if len(pairs) > 1 or not site.terms.overlap:
        return gaps
    (pair,) = pairs
    centred = np.maximum(pair.eccentricity_for(-MOST_OVERLAP * pair.footprint), 0.0)
    shares = (LEAST_OVERLAP, FULL_OVERLAP)
    return [*gaps, *(np.minimum(pair.eccentricity_for(-share * pair.footprint), centred) for share in shares)]

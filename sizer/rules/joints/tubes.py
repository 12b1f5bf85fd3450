"""Tubes welded to a tube, EN 1993-1-8 chapter 7: the first layout that passes, and its checks."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from sizer.arrays import Array
from sizer.rules.joints import ranges, welds
from sizer.rules.joints.findings import (
    Breach,
    Design,
    Finding,
    Values,
    Welds,
    breached,
    least_strength,
    worst,
)
from sizer.rules.joints.modes import RoundModes, SquareModes, force_in_gap
from sizer.rules.joints.profiles import Form, Profiles
from sizer.rules.joints.site import Bar, Site, highest, lowest, resultant
from sizer.rules.joints.spacing import ECCENTRICITY, Pair, eccentricities, spacing_at
from sizer.rules.member import ROUND_OFF

OUT_OF_RANGE = 1e6  # ranks a layout after any that can be checked


def tube_joint(site: Site) -> Design:
    design = Design(site)
    for index, plane in enumerate(_planes(site)):
        eccentricity = _best_layout(plane)[0]
        design.breaches += [*_of_sections(plane), *_of_spacing(plane, eccentricity)]
        design.findings += [*_of_layout(plane, eccentricity), *_of_welds(plane)]
        pairs = spacing_at(plane, plane.chords[0].section, eccentricity).pairs
        design.welds += [
            Welds(bar, _throat(plane, bar), butt=_butt_welded(plane, bar, pairs)) for bar in plane.braces
        ]
        if index == 0:
            design.eccentricity, design.gaps = eccentricity, [pair.gap for pair in pairs]
    return design


def tubes_pass(site: Site) -> Array:
    """The verdict of `tube_joint`, with no work on a joint once it is known to fail."""
    alive = np.arange(len(site))
    for plane in _planes(site):
        alive = alive[~breached(_of_sections(plane), len(site))[alive]]
        if len(alive):
            left = plane.take(alive)
            alive = alive[
                np.maximum(_best_layout(left, rank_failures=False)[1], worst(_of_welds(left), left))
                <= 1 + ROUND_OFF
            ]
    return np.isin(np.arange(len(site)), alive)


def crowded(site: Site) -> Array:
    """Three braces that no eccentricity within its limit sets apart. They are slotted over a gusset instead."""
    if len(site.braces) < 3 or site.terms.gap is not None or site.terms.slotted is False:
        return np.zeros(len(site), bool)
    depth = lowest(chord.section.h for chord in site.chords)
    return eccentricities(site, site.chords[0].section)[0] > ECCENTRICITY[1] * depth


def _planes(site: Site) -> list[Site]:
    """The joint as seen from each row of braces."""
    if site.opposite:
        return [site, replace(site, braces=site.opposite, opposite=site.braces)]
    return [site, replace(site, braces=site.beside, beside=site.braces)] if site.beside else [site]


def _chord_sections(site: Site) -> list[Profiles]:
    """Where the chord changes at the node, the braces must work on both sections."""
    one, other = site.chords[0].section, site.chords[-1].section
    alike = all(
        np.array_equal(getattr(one, key), getattr(other, key)) for key in ("h", "b", "t", "fy", "cold")
    )
    return [one] if alike else [one, other]


def _best_layout(site: Site, rank_failures: bool = True) -> tuple[Array, Array]:
    """The eccentricity of the first layout that passes, or else of the one that comes nearest, and its utilisation."""
    layouts = eccentricities(site, site.chords[0].section)
    best, least = layouts[0].copy(), np.full(len(site), np.inf)
    for index, eccentricity in enumerate(layouts):
        pending = least > 1 + ROUND_OFF
        if index:
            pending &= eccentricity != layouts[index - 1]
        rows = np.flatnonzero(pending)
        if not len(rows):
            continue
        left = site.take(rows)
        faults = sum(breach.where for breach in _of_spacing(left, eccentricity[rows]))
        if not rank_failures and np.any(faults):
            rows, left, faults = rows[faults == 0], left.take(np.flatnonzero(faults == 0)), 0
        if len(rows):
            used = worst(_of_layout(left, eccentricity[rows]), left) + OUT_OF_RANGE * faults
            better = rows[used < least[rows]]
            least[rows] = np.fmin(least[rows], used)
            best[better] = eccentricity[better]
    return best, least


def _of_sections(site: Site) -> Iterator[Breach]:
    for chord in _chord_sections(site):
        yield from ranges.of_sections(site, chord)
        if site.beside:
            yield from ranges.of_two_planes(site, chord)


def _of_spacing(site: Site, eccentricity: Array) -> Iterator[Breach]:
    for chord in _chord_sections(site):
        yield from ranges.of_spacing(site, chord, spacing_at(site, chord, eccentricity))


def _of_layout(site: Site, eccentricity: Array) -> Iterator[Finding]:
    for chord in _chord_sections(site):
        modes = RoundModes if chord.form[0] == Form.CHS else SquareModes
        findings = list(modes(site, chord, spacing_at(site, chord, eccentricity)).findings())
        yield from findings
        for bar in site.braces if site.terms.code.cte_formulas else ():
            weakest = lowest(each.resistance for each in findings if each.bar is bar)
            yield least_strength(bar, weakest, site.terms.code)
        if site.beside and len(site.braces) > 1:
            yield _gap_of_two_planes(site, chord)
    if eccentricity.any():
        yield from _eccentric_chord(site, eccentricity)


def _stiffness(bar: Bar) -> Array:
    """I / L of a tube."""
    return bar.section.Wel * bar.section.h / 2 / bar.length


def _eccentric_chord(site: Site, eccentricity: Array) -> Iterator[Finding]:
    """Within its limits the eccentricity's moment loads a compressed chord alone, 5.1.5(5) and (6).

    It is added to the member's own utilisation with the largest k_yy of Annex B.
    """
    code = site.terms.code
    planes = 2 if site.beside else 1
    moment = planes * np.abs(eccentricity) * resultant((bar.N, bar.cos) for bar in site.braces).size
    for chord in site.chords:
        s = chord.section
        share = _stiffness(chord) / sum(map(_stiffness, site.chords))
        k, resistance = 1 + 0.8 * np.minimum(chord.usage, 1.0), s.Wpl * s.fy / code.gamma_M1
        used = (chord.usage + k * share * moment / resistance) * ((chord.N.compression > 0) & (moment > 0))
        values = {"e": eccentricity, "M": share * moment, "M_Rd": resistance, "usage": chord.usage, "k": k}
        yield Finding("chord_eccentricity", "eccentricity", chord, used, 1.0, values, None)


def _gap_of_two_planes(site: Site, chord: Profiles) -> Finding:
    """A KK joint's chord under the forces of both planes, tables 7.7 and 7.19."""
    one, other = (highest(bar.N.size * bar.sin for bar in row) for row in (site.braces, site.beside))
    shear = np.sqrt(one**2 + other**2 + 2 * one * other * np.cos(site.spread))
    axial = highest([force_in_gap(site), *(each.N.size for each in site.chords)])
    N_Rd, V_Rd = chord.A * chord.fy, chord.Av * chord.fy / np.sqrt(3)
    N_Rd, V_Rd = N_Rd / site.terms.code.gamma_M0, V_Rd / site.terms.code.gamma_M0
    values = {"N": axial, "N_Rd": N_Rd, "V": shear, "V_Rd": V_Rd}
    return Finding(
        "chord_gap", "two-planes", site.chords[0], np.hypot(axial / N_Rd, shear / V_Rd), 1.0, values, None
    )


def _full_throat(site: Site, bar: Bar) -> Array:
    return welds.full_strength_throat(
        bar.section.t, bar.section.fy, *welds.weaker(bar.section, site.chords[0].section), site.terms.code
    )


def _throat(site: Site, bar: Bar) -> Array:
    if site.terms.throat:
        return np.full(len(site), site.terms.throat)
    return np.maximum(np.ceil(_full_throat(site, bar) - 1e-9), welds.LEAST_THROAT)


def _butt_welded(site: Site, bar: Bar, pairs: list[Pair]) -> dict[str, Array]:
    """Where the faces open too wide for a fillet: at the toe of a flat brace, and beside a wide one.

    The toe of an overlapping brace lands on its neighbour instead.
    """
    s, chord = bar.section, site.chords[0].section
    beyond_square = welds.WIDEST_FILLET - np.pi / 2
    flat_face = np.where(chord.form == Form.CHS, chord.b * np.sin(beyond_square), chord.b - 4 * chord.t)
    toe = site.slope(bar) < np.cos(beyond_square) - 1e-6
    for pair in (pair for pair in pairs if any(bar is each for each in pair.bars)):
        toe = toe & ((pair.gap >= 0) | (pair.first_over != (bar is pair.bars[0])))
    return {"toe": toe, "sides": s.b > flat_face + 1e-6}


def _of_welds(site: Site) -> Iterator[Finding]:
    """A brace is loaded unevenly round its end, so its weld must be as strong as its wall."""
    code = site.terms.code
    for bar in site.braces:
        throat, length = _throat(site, bar), bar.section.A / bar.section.t
        fu, beta_w = welds.weaker(bar.section, site.chords[0].section)
        resistance = throat * length * welds.weld_strength(fu, beta_w, code) / np.sqrt(2)
        values: Values = {"a": throat, "l": length, "fu": fu, "beta_w": beta_w, "gamma_M2": code.gamma_M2}
        yield Finding("weld", "tube-weld", bar, bar.N.size, resistance, values)
        wall = values | {"t": bar.section.t, "fy": bar.section.fy, "gamma_M0": code.gamma_M0}
        yield Finding("throat", "throat-least", bar, _full_throat(site, bar), throat, wall, detailing=True)

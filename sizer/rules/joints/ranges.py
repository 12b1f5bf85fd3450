"""The ranges of validity of joints between tubes: EN 1993-1-8 7.1, tables 7.1 and 7.8, and 5.1.5; DB SE-A 8.9."""

from collections.abc import Iterator

import numpy as np

from sizer.arrays import Array
from sizer.notes import Note
from sizer.rules.classes import INTERNAL, ROUND_TUBE
from sizer.rules.joints.clauses import clause
from sizer.rules.joints.findings import Breach, outside, uncovered
from sizer.rules.joints.profiles import Form, Profiles
from sizer.rules.joints.site import Bar, Site, highest
from sizer.rules.joints.spacing import ECCENTRICITY, LEAST_OVERLAP, MOST_OVERLAP, Spacing
from sizer.units import E

THINNEST_WALL, THICKEST_WALL = 2.5, 25.0
THICKEST_COLD_CORNER = 12.5  # that may be welded without tests, 4.14 and the note to table 4.2
LEAST_ANGLE = np.radians(30)
LEAST_LENGTH = 6  # in depths, of members whose secondary moments may be neglected, 5.1.5(3)
CTE_LEAST_LENGTHS = 12, 24  # of chords and of web members, DB SE-A 8.9.2(1)b


def strength_factor(*sections: Profiles) -> Array:
    """7.1.1(4) and DB SE-A 8.9.1(8)c."""
    return np.where(highest(s.fy for s in sections) > 355, 0.9, 1.0)


def _class_limit(s: Profiles, section_class: int) -> Array:
    """Of the outer size over the wall, in uniform compression."""
    ratio = 235 / s.fy
    return np.where(
        s.form == Form.CHS,
        ROUND_TUBE[section_class - 1] * ratio,
        INTERNAL[section_class - 1] * np.sqrt(ratio) + 3,
    )


def _compressed(*bars: Bar) -> Array:
    return np.any([bar.stress.max(axis=0) > 0 for bar in bars], axis=0)


def of_pins(site: Site) -> Iterator[Breach]:
    """Welded tubes are taken as pinned, or their moments as secondary, only if they are slender."""
    cte = site.terms.code.cte_formulas
    limits = CTE_LEAST_LENGTHS if cte else (LEAST_LENGTH, LEAST_LENGTH)
    for bars, least in zip((site.chords, site.web), limits, strict=True):
        for bar in bars:
            yield _pinned(outside("L/h", bar.length / bar.section.h, least, np.inf), site)


def _pinned(breach: Breach, site: Site) -> Breach:
    def reason(joint: int) -> Note:
        cited = clause("pins", site.terms.code)
        return Note("{why} for pinned joints, {clause}", why=breach.reason(joint), clause=cited)

    return Breach(breach.where, reason)


def of_cold_corners(site: Site) -> Iterator[Breach]:
    for s in (bar.section for bar in (*site.chords, *site.web)):
        yield uncovered(
            s.cold & (s.form == Form.RHS) & (s.t > THICKEST_COLD_CORNER),
            Note("a cold-formed corner thicker than 12.5 mm may be welded only after tests"),
        )


def of_chord(site: Site, chord: Profiles, plated: bool = False) -> Iterator[Breach]:
    """Under braces, or with a plate along it: tables 7.3 and 7.13."""
    yield outside("t0", chord.t, THINNEST_WALL, THICKEST_WALL)
    slenderness = np.maximum(chord.b, chord.h) / chord.t
    round_chord = chord.form[0] == Form.CHS
    name, least, most = ("d0/t0", 10, 40 if site.opposite else 50) if round_chord else ("b0/t0", 0, 35)
    classed = _compressed(*site.chords) | (round_chord and site.terms.code.cte_formulas)  # 8.9.4(1)c
    yield outside(
        name, slenderness, least, np.minimum(most, np.where(classed, _class_limit(chord, 2), np.inf))
    )
    yield outside("h0/b0", chord.h / chord.b, 0.5, 2)
    if plated and not round_chord:
        yield outside(name, chord.b / chord.t, 0, 30)


def of_sections(site: Site, chord: Profiles) -> Iterator[Breach]:
    """Those that hold however the braces are spaced."""
    yield from of_chord(site, chord)
    round_chord, cte = chord.form[0] == Form.CHS, site.terms.code.cte_formulas
    for bar in (*site.braces, *site.opposite):
        s = bar.section
        yield outside("ti", s.t, THINNEST_WALL, THICKEST_WALL if cte else np.inf)
        yield outside("hi/bi", s.h / s.b, 0.5, 2)
        if round_chord:
            name, widths, most, section_class = "di", ("di/d0", 0.2, 1.0), 50, 2
        elif s.form[0] == Form.CHS:
            name, widths, most, section_class = "di", ("di/b0", 0.4, 0.8), 50, 1
        else:
            name, widths, most, section_class = "bi", ("bi/b0", 0.25, 1.0), 35, 2
        yield outside(widths[0], s.b / chord.b, *widths[1:])
        pushed = np.where(_compressed(bar), _class_limit(s, section_class), np.inf)
        yield outside(f"{name}/ti", np.maximum(s.b, s.h) / s.t, 0, np.minimum(most, pushed))
        if cte and round_chord:  # 8.9.4(1)b
            yield outside("di/ti", s.b / s.t, 10, _class_limit(s, 2))


def of_spacing(site: Site, chord: Profiles, spacing: Spacing) -> Iterator[Breach]:
    square_chord = chord.form[0] == Form.RHS
    yield outside("e/h0", spacing.eccentricity / chord.h, *ECCENTRICITY)
    lapped = spacing.lapped
    for pair in spacing.pairs:
        over, under = pair.over, pair.under
        yield outside("g", pair.gap, over.t + under.t, np.inf, ~lapped)
        yield outside("λov", pair.overlap, LEAST_OVERLAP, MOST_OVERLAP, lapped)
        yield uncovered(
            lapped & (over.t * over.fy > under.t * under.fy),
            Note("the narrower brace must overlap the other, and it has the stronger wall"),
        )
        if square_chord:
            yield outside("bi/bj", over.b / under.b, 0.75, 1, lapped)
    if len(spacing.pairs) > 1:
        yield uncovered(lapped, Note("the rules cover a KT joint only with gaps"))
    if square_chord and spacing.pairs:
        for bar in site.braces:
            s, least = bar.section, np.maximum(0.35, 0.1 + 0.01 * chord.b / chord.t)
            yield outside("bi/b0", s.b / chord.b, least, 1, spacing.gapped & (s.form == Form.RHS))
            # A brace that is shallower than it is wide would need its welds to the chord checked in shear.
            yield outside("hi/bi", s.h / s.b, 1, 2, lapped)
            yield outside(
                "bi/ti", np.maximum(s.b, s.h) / s.t, 0, _class_limit(s, 1), lapped & _compressed(bar)
            )
        for pair in spacing.pairs:
            yield outside("g/b0", pair.gap / chord.b, 0.5 * (1 - spacing.beta), np.inf, ~lapped)
    if square_chord and site.terms.code.cte_formulas:
        yield from (_pinned(breach, site) for breach in _of_table_8_3(site, chord, spacing))


def _of_table_8_3(site: Site, chord: Profiles, spacing: Spacing) -> Iterator[Breach]:
    """What DB SE-A asks of a square chord beyond table 7.8."""
    alone = ~(spacing.gapped | spacing.lapped)
    yield outside("b0/t0", chord.b / chord.t, np.where(alone, 10, 15), np.inf, ~spacing.lapped)
    for bar in site.braces:
        s, pushed = bar.section, _compressed(bar)
        yield outside("bi/b0", s.b / chord.b, 0, 0.85, alone)
        factor = np.select([s.form == Form.CHS, spacing.lapped], [1.5, 1.1], 1.25)
        yield outside("bi/ti", np.maximum(s.b, s.h) / s.t, 0, factor * np.sqrt(E / s.fy), pushed)
        if len(site.braces) == 2:
            mean = (site.braces[0].section.b + site.braces[1].section.b) / 2
            yield outside("(b1+b2)/2b1", mean / s.b, 0.6, 1.3, spacing.gapped & pushed)
    for pair in spacing.pairs:
        yield outside("ti/tj", pair.over.t / pair.under.t, 0, 1, spacing.lapped)


def of_two_planes(site: Site, chord: Profiles) -> Iterator[Breach]:
    """7.4.3 and 7.5.3. On a rectangular chord each plane has a face of its own."""
    if chord.form[0] == Form.RHS:
        yield outside("h0/b0", chord.h / chord.b, 1, 1)
        return
    for one, other in ((one.section, other.section) for one in site.braces for other in site.beside):
        taken = sum(np.arcsin(np.minimum(s.b / chord.b, 1.0)) for s in (one, other))
        yield outside("g_t", chord.b / 2 * (site.spread - taken), one.t + other.t, np.inf)

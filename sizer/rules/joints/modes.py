"""The failure modes of tubes welded to a tube, each for the type of joint that a combination makes of it.

Braces that push and pull against each other make a K, N or KT joint; otherwise each is a T or Y joint, or an X
joint if there is one opposite. Whatever the braces do not balance among themselves passes through the chord.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sizer.arrays import Array
from sizer.rules.joints import chs, ranges, rhs
from sizer.rules.joints.findings import Finding, Values
from sizer.rules.joints.profiles import Form, Profiles
from sizer.rules.joints.site import Bar, Site, highest, lowest, resultant
from sizer.rules.joints.spacing import FULL_OVERLAP, Spacing

TWO_PLANES = 0.9  # tables 7.7 and 7.19, but for a TT joint of round tubes


@dataclass(frozen=True)
class Modes:
    site: Site
    chord: Profiles
    spacing: Spacing

    @cached_property
    def factor(self) -> Array:
        site = self.site
        round_tt = (self.chord.form == Form.CHS) & (len(site.braces) == 1)
        mu = np.where(round_tt | (not site.beside), 1.0, TWO_PLANES)
        return mu * ranges.strength_factor(self.chord, *(bar.section for bar in site.braces))

    @cached_property
    def push(self) -> Array:
        return np.asarray(sum(bar.N.compression * bar.sin for bar in self.site.braces))

    @cached_property
    def pull(self) -> Array:
        return np.asarray(sum(bar.N.tension * bar.sin for bar in self.site.braces))

    @cached_property
    def opposed(self) -> Array:
        return (self.push > 0) & (self.pull > 0)

    @cached_property
    def alike(self) -> Array:
        """Not opposed, whatever the forces within their bands."""
        return ~self.opposed & ~np.any([bar.N.unsure for bar in self.site.braces], axis=0)

    @cached_property
    def outer_gap(self) -> Array:
        """Between the outer braces: across the middle one of a KT joint, which may carry nothing."""
        gaps = [pair.gap for pair in self.spacing.pairs]
        return np.sum(
            [*gaps, *(bar.section.h / self.site.slope(bar) for bar in self.site.braces[1:-1])], axis=0
        )

    def with_its_like(self, bar: Bar) -> Array:
        """Its force, with that of any other brace that acts the same way (tables 7.6 and 7.15)."""
        return np.where(bar.N.tension > 0, self.pull, self.push) * (bar.N.size > 0) / bar.sin

    def found(
        self, check: str, formula: str, bar: Bar, resistance: Array, applies: Array | bool, values: Values
    ) -> Finding:
        """For a resistance along the brace."""
        together = formula.endswith("-k") and check in ("chord_face", "chord_shear")
        force = self.with_its_like(bar) if together else bar.N.size
        chord: Values = {"fy0": self.chord.fy, "t0": self.chord.t, "b0": self.chord.b, "h0": self.chord.h}
        values = (
            chord
            | _walls(bar.section)
            | {"mu": self.factor, "theta": np.degrees(np.arcsin(self.site.slope(bar)))}
            | values
        )
        return Finding(
            check, formula, bar, force, np.where(applies, self.factor * resistance, np.inf), values
        )

    def unbalanced(self, balanced: Array, through: list[Array]) -> Finding:
        """The balanced part as a K joint and the rest as the weaker of a Y and an X, in proportion.

        Resistances are square to the chord: of the K joint, and of each brace alone.
        """
        braces = self.site.braces
        rest = resultant((bar.N, bar.sin) for bar in braces)
        weakest = lowest(
            np.where(
                (bar.N.tension * rest.tension > 0) | (bar.N.compression * rest.compression > 0), each, np.inf
            )
            for bar, each in zip(braces, through, strict=True)
        )
        paired = np.minimum(self.push, self.pull)
        used = (paired / balanced + rest.size / weakest) / self.factor
        used = np.where(rest.size > 1e-6 * paired, used, 0.0)
        values = {
            "N_K": paired,
            "N_K_Rd": balanced * self.factor,
            "N_X": rest.size,
            "N_X_Rd": weakest * self.factor,
        }
        return Finding("unbalanced", "unbalanced", self.site.chords[0], used, 1.0, values, None)


class RoundModes(Modes):
    """Table 7.2."""

    def findings(self) -> Iterator[Finding]:
        site, chord = self.site, self.chord
        # The prestress leaves out what the braces bring: it is the stress on the quieter side.
        n = lowest(each.stress for each in site.chords) / chord.fy * (len(site.chords) - 1)
        kp = chs.chord_stress_factor(n)
        common = {"gamma": chs.gamma(chord), "n": n, "kp": kp}
        balanced, through = np.full((), np.inf), []
        if self.spacing.pairs:
            kg, beta = chs.gap_factor(chord, self.outer_gap), self._compressed_beta()
            balanced = kp * chs.face_k(chord, beta, kg)
            for bar in site.braces:
                values = common | {"beta": beta, "g": self.outer_gap, "kg": kg}
                yield self.found(
                    "chord_face", "chs-face-k", bar, balanced / site.slope(bar), self.opposed, values
                )
        for bar in site.braces:
            sin, diameter = site.slope(bar), bar.section.b
            beta = diameter / chord.b
            as_y, as_x = kp * chs.face_y(chord, beta), kp * chs.face_x(chord, beta)
            through.append(np.minimum(as_y, as_x) * bar.sin / sin)
            alone = self.alike | (len(site.braces) == 1)
            formula, face = ("chs-face-x", as_x) if site.opposite else ("chs-face-y", as_y)
            yield self.found("chord_face", formula, bar, face / sin, alone, common | {"beta": beta})
            punched = chs.punching(chord, diameter, sin) / sin
            yield self.found("punching", "chs-punching", bar, punched, ~self.spacing.lapped | alone, {})
        yield self.unbalanced(balanced, through)

    def _compressed_beta(self) -> Array:
        braces = self.site.braces
        if len(braces) > 2:
            return self.spacing.beta
        return np.where(braces[0].N.compression > 0, braces[0].section.b, braces[1].section.b) / self.chord.b


class SquareModes(Modes):
    """Tables 7.10 to 7.12."""

    @cached_property
    def n(self) -> Array:
        return highest(each.stress for each in self.site.chords) / self.chord.fy

    def findings(self) -> Iterator[Finding]:
        site, spacing = self.site, self.spacing
        through = []
        for bar in site.braces:
            yield from self._alone(bar, self.alike | ~(spacing.gapped | spacing.lapped))
            weaker = np.minimum(self._face_alone(bar, True)[0], self._face_alone(bar, False)[0])
            through.append(weaker * bar.sin / site.slope(bar))
        balanced = np.full((), np.inf)
        if spacing.pairs:
            kn = rhs.chord_stress_factor(self.n, spacing.beta)
            face = (
                kn
                * rhs.face_k(self.chord, spacing.beta)
                * lowest(rhs.roundness(b.section) for b in site.braces)
            )
            balanced = np.where(spacing.gapped, face, np.where(spacing.lapped, np.inf, lowest(through)))
            yield from self._with_gap(face, kn)
            yield from self._in_gap()
            yield from self._with_overlap()
        yield self.unbalanced(balanced, through)

    def _face_alone(self, bar: Bar, crossed: bool) -> tuple[Array, Values]:
        """The face up to beta = 0.85, the side walls at 1, and a straight line between."""
        chord, s, sin = self.chord, bar.section, self.site.slope(bar)
        beta, eta = s.b / chord.b, s.h / chord.b
        narrow = np.minimum(beta, rhs.WIDE_BRACE)
        kn, kn_wall = rhs.chord_stress_factor(self.n, narrow), rhs.chord_stress_factor(self.n, np.ones(()))
        face = kn * rhs.face_y(chord, narrow, eta, sin)
        buckled = rhs.wall_buckling(chord, sin) * (0.8 * sin if crossed else 1.0)
        fb = np.where(bar.N.compression > 0, buckled, 1.0) * chord.fy
        walls = kn_wall * rhs.side_walls(chord, s, sin, fb)
        sheared = crossed & self._offset(bar)
        walls = np.where(sheared, np.minimum(walls, self._wall_area * chord.fy / np.sqrt(3)), walls)
        share = np.clip((beta - rhs.WIDE_BRACE) / (1 - rhs.WIDE_BRACE), 0.0, 1.0)
        values = {"beta": beta, "eta": eta, "n": self.n, "kn": kn, "kn_wall": kn_wall}
        values |= {"N_face": face / sin, "N_wall": walls / sin, "fb": fb, "sheared": 1.0 * sheared}
        return rhs.roundness(s) * (face + share * (walls - face)), values

    def _offset(self, bar: Bar) -> Array:
        """The two braces of an X joint no longer face each other, and shear the chord: table 7.11, note 1."""
        return np.abs(bar.cos) > bar.section.h / self.chord.h

    @property
    def _wall_area(self) -> Array:
        return 2 * self.chord.h * self.chord.t

    def _alone(self, bar: Bar, applies: Array) -> Iterator[Finding]:
        chord, s, sin = self.chord, bar.section, self.site.slope(bar)
        crossed = bool(self.site.opposite)
        face, values = self._face_alone(bar, crossed)
        wide = s.b / chord.b > rhs.WIDE_BRACE
        yield self.found("chord_face", "rhs-face-y", bar, face / sin, applies & ~wide, values)
        yield self.found("chord_face", "rhs-side-wall", bar, face / sin, applies & wide, values)
        applies = applies & (s.b / chord.b >= rhs.WIDE_BRACE)
        beff, bep = rhs.effective_width(s, chord), rhs.punching_width(chord, s)
        yield self.found("brace", "rhs-brace-y", bar, rhs.brace_walls(s, 2 * beff), applies, {"beff": beff})
        punched, inside = rhs.punching(chord, s, sin, 2 * bep) / sin, s.b <= chord.b - 2 * chord.t
        yield self.found("punching", "rhs-punching-y", bar, punched, applies & inside, {"bep": bep})
        if crossed:
            area, sheared = self._wall_area, self._offset(bar)
            yield self.found(
                "chord_shear", "rhs-shear", bar, chord.fy * area / np.sqrt(3) / sin, sheared, {"Av": area}
            )

    def _with_gap(self, face: Array, kn: Array) -> Iterator[Finding]:
        chord, spacing = self.chord, self.spacing
        applies = self.opposed & spacing.gapped
        for bar in self.site.braces:
            s, sin = bar.section, self.site.slope(bar)
            values = {
                "beta": spacing.beta,
                "gamma": chs.gamma(chord),
                "n": self.n,
                "kn": kn,
                "round": lowest(rhs.roundness(each.section) for each in self.site.braces),
            }
            yield self.found("chord_face", "rhs-face-k", bar, face / sin, applies, values)
            beff, bep = rhs.effective_width(s, chord), rhs.punching_width(chord, s)
            walls = rhs.brace_walls(s, s.b + beff)
            yield self.found("brace", "rhs-brace-k", bar, walls, applies, {"beff": beff})
            punched = rhs.punching(chord, s, sin, s.b + bep) / sin
            inside = (
                np.minimum(s.b, spacing.beta * chord.b) <= chord.b - 2 * chord.t
            )  # this brace, or the joint's beta
            yield self.found("punching", "rhs-punching-k", bar, punched, applies & inside, {"bep": bep})

    def _in_gap(self) -> Iterator[Finding]:
        site, chord = self.site, self.chord
        applies = self.opposed & ~self.spacing.lapped
        square = np.all([bar.section.form == Form.RHS for bar in site.braces], axis=0)
        area = rhs.shear_area(chord, self.outer_gap, square)
        for bar in site.braces:
            resistance = chord.fy * area / np.sqrt(3) / site.slope(bar)
            yield self.found(
                "chord_shear",
                "rhs-shear-k",
                bar,
                resistance,
                applies,
                {"g": self.outer_gap, "Av": area, "square": 1.0 * square},
            )
        shear = np.maximum(self.push, self.pull)
        values = {"V": shear, "A0": chord.A, "Av": area, "fy0": chord.fy, "mu": self.factor}
        resistance = np.where(applies, self.factor * rhs.axial_in_gap(chord, area, shear), np.inf)
        yield Finding("chord_gap", "rhs-gap", site.chords[0], force_in_gap(site), resistance, values)

    def _with_overlap(self) -> Iterator[Finding]:
        """The overlapped brace has the efficiency of the one that overlaps it."""
        for pair in self.spacing.pairs:
            over = pair.over
            beff, beov = rhs.effective_width(over, self.chord), rhs.effective_width(over, pair.under)
            along = np.clip(pair.overlap / FULL_OVERLAP, 0.0, 1.0)
            efficiency = rhs.brace_walls(over, beff + beov, along) / (over.A * over.fy)
            for bar in pair.bars:
                values = _walls(over) | {
                    "beff": beff,
                    "beov": beov,
                    "bj": pair.under.b,
                    "tj": pair.under.t,
                    "fyj": pair.under.fy,
                    "overlap": pair.overlap,
                }
                values["ratio"] = bar.section.A * bar.section.fy / (over.A * over.fy)
                resistance = efficiency * bar.section.A * bar.section.fy
                yield self.found("brace", "rhs-overlap", bar, resistance, self.spacing.lapped, values)


def _walls(s: Profiles) -> Values:
    return {"fyi": s.fy, "ti": s.t, "hi": s.h, "bi": s.b, "round": rhs.roundness(s)}


def force_in_gap(site: Site) -> Array:
    """The chord's largest axial force between two braces."""
    terms = [(site.chords[0].N, site.chords[0].cos)]
    forces = []
    for bar in site.braces[:-1]:
        terms.append((bar.N, bar.cos))
        forces.append(resultant(terms).size)
    return highest(forces)

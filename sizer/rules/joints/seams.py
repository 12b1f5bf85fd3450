"""Between a gusset and its chord: what passes along the seam, and what the chord carries across the joint."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property

import numpy as np

from sizer.arrays import Array
from sizer.rules.joints import chs, ranges, rhs, welds
from sizer.rules.joints.chords import divided
from sizer.rules.joints.findings import Breach, Finding, Values, least_strength, outside
from sizer.rules.joints.outline import Outline
from sizer.rules.joints.plates import Plate, plate_flow, seam_flows, seam_length
from sizer.rules.joints.profiles import Form, Profiles
from sizer.rules.joints.seats import Levels, Seat, seats_on_chord
from sizer.rules.joints.site import Bar, Site, highest, lowest, resultant
from sizer.rules.member import ROUND_OFF
from sizer.units import KNM

TUCKED = 10.0  # a gusset stops short of the back of an angle chord by this, and passes a tube by as much
THROUGH_PLATE = 2.0  # its least length, in depths of the tube
THICKEST_THROUGH_PLATE = 0.2  # of the width of a rectangular tube, table 7.13

Forces = tuple[Array, Array, Array]


class Host(Enum):
    """What of the chord takes the braces."""

    WEB = auto()  # of a tee; a gusset extends it, butt-welded
    FLANGE = auto()  # a gusset stands on it, in line with the web
    LEG = auto()  # a gusset laps on an angle, or passes between two
    SLOT = auto()  # a gusset passes through both walls of a tube


@dataclass(frozen=True)
class Seam:
    site: Site
    host: Host

    @cached_property
    def levels(self) -> Levels:
        chords = self.site.chords
        near = [chord.left if index == 0 else chord.right for index, chord in enumerate(chords)]
        far = [chord.section.h - each for each, chord in zip(near, chords, strict=True)]
        if self.host is Host.WEB:
            roots = [edge - chord.section.free_web for edge, chord in zip(near, chords, strict=True)]
            # A division plate stands across the web, so that the bars must keep off it.
            floor = np.where(divided(self.site), highest(near), highest(roots))
            back = np.where(divided(self.site), floor, -lowest(far))
            return Levels(floor, lowest(near), lowest(near), back)
        edge, deep = highest(near), highest(far)
        base = {Host.FLANGE: lowest(near), Host.LEG: TUCKED - deep, Host.SLOT: -TUCKED - deep}[self.host]
        return Levels(edge, edge, base, edge)

    @cached_property
    def seats(self) -> list[Seat]:
        return seats_on_chord(self.site, self.levels)

    @cached_property
    def parent(self) -> Plate:
        """The steel that takes the seam: a web, the legs of a pair or two faces of a tube's wall."""
        sections = [chord.section for chord in self.site.chords]
        layers = sections[0].sides if self.host in (Host.LEG, Host.SLOT) else 1
        t, fy, fu = (lowest(getattr(s, key) for s in sections) for key in ("t", "fy", "fu"))
        return Plate(layers * t, fy, fu, highest(s.beta_w for s in sections))

    @cached_property
    def middle(self) -> Array:
        """Of the points where the braces cross the chord's edge. The seam counts as far each way from it."""
        site = self.site
        return self.levels.edge * np.mean([bar.cos / site.slope(bar) for bar in site.braces], axis=0)

    @cached_property
    def forces(self) -> Forces:
        """Along the seam, across it, and the moment about its middle."""
        braces, x, y = self.site.braces, self.middle, self.levels.edge
        sheared = sum(bar.V for bar in braces)
        return (
            resultant((bar.N, bar.cos) for bar in braces).size + sheared,
            resultant((bar.N, bar.sin) for bar in braces).size + sheared,
            resultant((bar.N, x * bar.sin - y * bar.cos) for bar in braces).size + sheared * np.hypot(x, y),
        )

    @cached_property
    def _least(self) -> list[tuple[Bar, Forces]]:
        """The same from each brace alone, under the least force that DB SE-A 8.2(2) asks its joint to resist."""
        code, found = self.site.terms.code, []
        for bar in self.site.braces if code.cte_formulas else ():
            force, lever = bar.least_force(code)[None], self.middle * bar.sin - self.levels.edge * bar.cos
            found.append((bar, (force * np.abs(bar.cos), force * bar.sin, force * np.abs(lever))))
        return found

    @property
    def _loadings(self) -> list[Forces]:
        return [self.forces, *(forces for _, forces in self._least)]

    def _largest_throat(self, plate: Plate) -> Array:
        under = lowest(c.section.tf if self.host is Host.FLANGE else c.section.t for c in self.site.chords)
        return welds.largest_throat(np.minimum(under, plate.t))

    def _weld_strength(self, plate: Plate) -> Array:
        """Of all the fillets along the seam, for each mm of throat. A second row along a lapped chord is spare."""
        strength = welds.weld_strength(*welds.weaker(plate, self.parent), self.site.terms.code)
        return self.site.chords[0].section.sides * strength

    def _yield_flow(self, plate: Plate) -> Array:
        return np.minimum(
            plate.yield_flow(self.site.terms.code), self.parent.yield_flow(self.site.terms.code)
        )

    def length_for(self, plate: Plate) -> Array:
        return highest(self._length_under(forces, plate) for forces in self._loadings)

    def _length_under(self, forces: Forces, plate: Plate) -> Array:
        terms = self.site.terms
        shear, normal, moment = (force.max(axis=0) / terms.limit for force in forces)
        length = seam_length(shear, normal, moment, self._yield_flow(plate))
        if self.host is Host.WEB:
            return length
        throat = terms.throat or np.minimum(np.floor(self._largest_throat(plate)), welds.CHOSEN_THROATS[-1])
        welded = seam_length(shear, normal, moment, throat * self._weld_strength(plate), weight=2.0)
        length = np.maximum(length, np.maximum(welded, welds.least_length(np.asarray(throat), terms.code)))
        return np.maximum(length, self._through_length) if self.host is Host.SLOT else length

    @property
    def _through_length(self) -> Array:
        return THROUGH_PLATE * highest(chord.section.h for chord in self.site.chords)

    @cached_property
    def _shear(self) -> tuple[Array, Array]:
        """What the inclined braces pass across the chord, and what it can take beside its axial force (6.2.10)."""
        site, code = self.site, self.site.terms.code
        shear = highest(bar.N.size * bar.sin * (np.abs(bar.cos) > 1e-6) + bar.V for bar in site.braces)
        left = []
        for chord in site.chords:
            s, fyd = chord.section, chord.section.fy / code.gamma_M0
            rho = np.clip((s.A - (chord.N.size + chord.M * s.A / s.Wpl) / fyd) / s.Av, 0.0, 1.0)
            left.append(s.Av * fyd / np.sqrt(3) * (1 + np.sqrt(rho)) / 2)
        return shear, lowest(left)

    @cached_property
    def _end_moment(self) -> Array:
        """Where a chord ends, the reaction acts at the node and the braces take it up further in."""
        moment = resultant((seat.bar.N, seat.bar.sin * seat.setback * seat.bar.cos) for seat in self.seats)
        return moment.size * (len(self.site.chords) == 1)

    def height_for(self, plate: Plate) -> Array:
        """Of gusset beyond the chord's edge, for what the chord cannot carry alone."""
        terms, s = self.site.terms, self.site.chords[0].section
        shear, resistance = self._shear
        for_shear = (shear / terms.limit - resistance).max(axis=0) / plate.shear_flow(terms.code)
        moment = self._end_moment.max(axis=0) / terms.limit
        beside = np.maximum(moment - s.Wpl * s.fy / terms.code.gamma_M0, 0.0) / plate.yield_flow(terms.code)
        as_one = np.sqrt(6 * moment / self._yield_flow(plate)) - s.h
        return np.maximum(for_shear, np.minimum(np.sqrt(6 * beside), as_one))

    def length_of(self, outline: Outline) -> Array:
        return 2 * np.minimum(self.middle - outline.left, outline.right - self.middle)

    def throat_for(self, plate: Plate, outline: Outline) -> Array:
        terms = self.site.terms
        if self.host is Host.WEB or terms.throat:
            return np.full(len(self.site), np.nan if self.host is Host.WEB else terms.throat)
        length = self.length_of(outline)
        flow = highest(welds.throat_flow(*seam_flows(*each, length)).max(axis=0) for each in self._loadings)
        return np.maximum(np.ceil(flow / terms.limit / self._weld_strength(plate) - 1e-9), welds.LEAST_THROAT)

    def findings(self, plate: Plate, outline: Outline, needed: Array) -> Iterator[Finding]:
        code, chord = self.site.terms.code, self.site.chords[0]
        length = self.length_of(outline)
        across, along = seam_flows(*self.forces, length)
        seam: Values = {**dict(zip(("V", "N", "M"), self.forces, strict=True)), "l": length}
        gusset_governs = plate.yield_flow(code) <= self.parent.yield_flow(code)
        t, fy = (
            np.where(gusset_governs, plate.t, self.parent.t),
            np.where(gusset_governs, plate.fy, self.parent.fy),
        )
        values = seam | {"t": t, "fy": fy, "gamma_M0": code.gamma_M0}
        strength = np.where(needed, fy / code.gamma_M0, np.inf)
        yield Finding("gusset_seam", "seam", chord, plate_flow(across, along) / t, strength, values, 1.0)
        if self.host is not Host.WEB:
            throat, count = self.throat_for(plate, outline), chord.section.sides
            fu, beta_w = welds.weaker(plate, self.parent)
            values = seam | {"n": count, "a": throat, "fu": fu, "beta_w": beta_w, "gamma_M2": code.gamma_M2}
            stress = welds.throat_flow(across, along) / (count * throat)
            yield Finding(
                "gusset_weld", "seam-weld", chord, stress, welds.weld_strength(fu, beta_w, code), values, 1.0
            )
            yield Finding("throat", "throat-most", chord, throat, self._largest_throat(plate), detailing=True)
        yield from self._across_chord(plate, np.where(needed, outline.top - self.levels.edge, 0.0))
        if self.host is Host.WEB and not self.site.terms.extend_webs:
            free, short = self.levels.edge - self.levels.floor, needed & ~divided(self.site)
            wanted = np.where(short, outline.top - self.levels.floor, 0.0)
            yield Finding("fit", "web-fit", chord, wanted, free, detailing=True)
        if self.host is Host.SLOT:
            yield from self._through_plate(plate)
        yield from self._least_strengths(plate, outline, needed)

    def _least_strengths(self, plate: Plate, outline: Outline, needed: Array) -> Iterator[Finding]:
        code = self.site.terms.code
        for bar, forces in self._least:
            flows = seam_flows(*forces, self.length_of(outline))
            used = plate_flow(*flows) / self._yield_flow(plate)
            if self.host is not Host.WEB:
                fillets = self.throat_for(plate, outline) * self._weld_strength(plate)
                used = np.maximum(used, welds.throat_flow(*flows) / fillets)
            used = np.maximum(used, forces[1] / self._walls(plate))
            yield least_strength(bar, np.where(needed, bar.least_force(code) / used, np.inf), code)

    def _across_chord(self, plate: Plate, height: Array) -> Iterator[Finding]:
        code, chord, s = self.site.terms.code, self.site.chords[0], self.site.chords[0].section
        gusset: Values = {"H": height, "t": plate.t, "fy": plate.fy, "gamma_M0": code.gamma_M0}
        shear, resistance = self._shear
        together = resistance + height * plate.shear_flow(code)
        yield Finding("chord_shear", "chord-shear", chord, shear, together, gusset | {"V_chord": resistance})
        alone = s.Wpl * s.fy / code.gamma_M0
        beside, as_one = (
            height**2 / 6 * plate.yield_flow(code),
            (s.h + height) ** 2 / 6 * self._yield_flow(plate),
        )
        values = gusset | {"M_chord": alone, "M_together": as_one}
        yield Finding(
            "chord_end", "chord-end", chord, self._end_moment, np.maximum(alone + beside, as_one), values, KNM
        )

    def _wall(self, s: Profiles, plate: Plate) -> tuple[Array, Array, Array]:
        """eta, the chord stress factor and the resistance of one wall without it: tables 7.3 and 7.13."""
        n = highest(chord.stress for chord in self.site.chords) / s.fy
        eta = self._through_length / s.b
        if s.form[0] == Form.CHS:
            return eta, chs.chord_stress_factor(n), chs.longitudinal_plate(s, eta)
        return eta, rhs.plate_stress_factor(n), rhs.longitudinal_plate(s, eta, plate.t)

    def _walls(self, plate: Plate) -> Array:
        """What the weaker length of a tube resists across it, as (combination, ..., joint)."""
        found = [np.full((1, *plate.t.shape), np.inf)]
        for chord in self.site.chords if self.host is Host.SLOT else ():
            _, k, wall = self._wall(chord.section, plate)
            k = np.expand_dims(k, tuple(range(1, plate.t.ndim)))
            found.append(
                np.where(self.site.borne, np.inf, 2 * ranges.strength_factor(chord.section) * k * wall)
            )
        return lowest(found)

    def _through_plate(self, plate: Plate) -> Iterator[Finding]:
        """The plate loads two walls. At a support the bearing is under the plate itself."""
        for chord in self.site.chords:
            s = chord.section
            (eta, k, wall), mu = self._wall(s, plate), ranges.strength_factor(s)
            values = {"k": k, "eta": eta, "N_wall": wall, "mu": mu, "fy0": s.fy, "t0": s.t, "b0": s.b}
            values |= {"t_p": plate.t, "square": 1.0 * (s.form == Form.RHS)}
            resistance = np.where(self.site.borne, np.inf, 2 * mu * k * wall)
            yield Finding("chord_face", "through-plate", chord, self.forces[1], resistance, values)

    def _slot_limits(self, plate: Plate) -> Iterator[Breach]:
        for s in (chord.section for chord in self.site.chords):
            loaded = ~self.site.borne & (s.form == Form.RHS)
            yield outside("t1/b0", plate.t / s.b, 0, THICKEST_THROUGH_PLATE, loaded)

    def suits(self, plates: Plate) -> Array:
        """As (thickness, joint): whether a tube's walls can take each of these plates through them."""
        across = highest(normal for _, normal, _ in self._loadings)[:, None]
        sound = np.all(across <= self._walls(plates) * self.site.terms.limit * (1 + ROUND_OFF), axis=0)
        for breach in self._slot_limits(plates):
            sound &= ~breach.where
        return sound

    def breaches(self, plate: Plate) -> Iterator[Breach]:
        yield from self._slot_limits(plate)
        for chord in self.site.chords if self.host is Host.SLOT else ():
            for breach in ranges.of_chord(self.site, chord.section, plated=True):
                yield replace(breach, where=breach.where & ~self.site.borne)

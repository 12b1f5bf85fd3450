"""One bar welded along two lines to a plate: angles on its faces, or a tube, a tee or an I slotted over it.

`lap_for` finds the shortest welds, and `lap_findings` checks them and the plate under them. Pairs are
(left, right).
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sizer.arrays import Array
from sizer.rules.codes import Code
from sizer.rules.joints import welds
from sizer.rules.joints.findings import Finding, Values, least_strength
from sizer.rules.joints.outline import rounded_up
from sizer.rules.joints.plates import SPREAD, Plate
from sizer.rules.joints.profiles import Form, Profiles
from sizer.rules.joints.seats import Seat
from sizer.rules.joints.site import Bar, Terms, highest

LENGTH_STEP = 5.0  # welds are set out to this
SLOT_PLAY = 2.0
SLOT_LAP = 1.3  # of a tube's larger side: a round tube then has no shear lag, AISC 360 table D3.1


@dataclass(frozen=True)
class Lap:
    seat: Seat
    throat: Array
    lengths: tuple[Array, Array]
    spreads: tuple[Array, Array]  # the plate that it needs beyond each corner of its end
    on_web: Array  # it fits on a tee's web
    shortest: Array  # its length with the best throat, which a gusset must cover

    @property
    def length(self) -> Array:
        return np.maximum(*self.lengths)


def shares(seat: Seat) -> tuple[Array, Array]:
    """Of the force, so that the two lines balance about the centroid. A tee's flange takes it all."""
    left, right = seat.widths
    tee = seat.bar.section.form == Form.TEE
    share = np.where(tee, left > 0, right / (left + right))
    return share, 1 - share


def thickness_at_weld(s: Profiles) -> Array:
    return np.where((s.form == Form.TEE) | (s.form == Form.I), s.tf, s.t)


def _is_tube(s: Profiles) -> Array:
    return s.form >= Form.CHS


def _bar_shear_flow(s: Profiles, code: Code) -> Array:
    """Of the bar itself, beside one line of welds."""
    return s.sides * thickness_at_weld(s) * s.fy / (np.sqrt(3) * code.gamma_M0)


def is_slotted(s: Profiles) -> Array:
    return s.form != Form.ANGLE


def _net_area(s: Profiles, plate: Plate) -> Array:
    """At the end of the slots. The web of a tee or an I is butt-welded to the plate, and counts as the weaker."""
    slot, flanges = plate.t + SLOT_PLAY, np.where(s.form == Form.TEE, 1, 2)
    web = (s.h - flanges * s.tf) * np.minimum(s.t, plate.t * plate.fy / s.fy)
    area = np.where(_is_tube(s), s.A - 2 * s.t * slot, flanges * np.maximum(s.b - slot, 0.0) * s.tf + web)
    return np.maximum(area, 1.0)


def _slotted_resistance(s: Profiles, plate: Plate, code: Code) -> Array:
    """In tension, before shear lag: EN 1993-1-1 (6.7)."""
    return 0.9 * _net_area(s, plate) * s.fu / code.gamma_M2


def _lag(s: Profiles) -> Array:
    """From the plate to the centroid of half a rectangular tube."""
    return np.where(s.form == Form.RHS, (s.b**2 + 2 * s.b * s.h) / (4 * (s.b + s.h)), 0.0)


def _strip_flows(seat: Seat, plate: Plate, code: Code) -> tuple[Array, Array]:
    """What a mm of the Whitmore section carries in tension and in compression. A tee merges with the plate."""
    merges = np.where(seat.bar.section.form == Form.TEE, np.inf, 1.0)
    chi = plate.strut(seat.free)[1]
    return merges * plate.yield_flow(code), merges * chi * plate.t * plate.fy / code.gamma_M1


def _tearing_force(bar: Bar) -> Array:
    return np.where(bar.section.form == Form.TEE, bar.N.size, bar.N.tension)


def _spreads(seat: Seat, strip: Array, spare: Array | float = 0.0) -> list[Array]:
    """Of a Whitmore section beyond each corner, in the shares of the lines but for `spare`, which each side has."""
    extra = np.maximum(strip - seat.width, 0.0)
    spare = np.minimum(spare, extra / 2)
    left = np.clip(extra * shares(seat)[0], spare, extra - spare)
    # Where the chord cuts one side short, the other makes up for it.
    left = np.minimum(np.maximum(left, extra - seat.room[1]), seat.room[0])
    return [left, np.maximum(extra - left, 0.0)]


def _least_lengths(seat: Seat, plate: Plate, terms: Terms) -> tuple[list[Array], list[Array]]:
    """What all but the weld metal asks of each line, and the spread that the Whitmore section needs."""
    bar, s, code = seat.bar, seat.bar.section, terms.code
    pull, push = bar.N.tension.max(axis=0) / terms.limit, bar.N.compression.max(axis=0) / terms.limit
    width, share = seat.width, shares(seat)
    pulled, pushed = _strip_flows(seat, plate, code)
    spreads, least = (
        _spreads(seat, np.maximum(pull / pulled, push / pushed)),
        bar.least_force(code) / terms.limit,
    )
    if code.cte_formulas:
        # Under the least force the two lines act together, so what the shortest weld spreads counts in full.
        spare = SPREAD * welds.least_length(np.asarray(welds.LEAST_THROAT), code)
        spreads = list(map(np.maximum, spreads, _spreads(seat, least / pulled, spare)))
    torn = _tearing_force(bar).max(axis=0) / terms.limit - width * plate.tearing_flow(code, s.sides == 1)
    both = np.maximum(torn / plate.shear_flow(code), np.maximum(pull, push) / _bar_shear_flow(s, code))
    lengths = [np.maximum(both * part, spread / SPREAD) for part, spread in zip(share, spreads, strict=True)]
    if _is_tube(s).any():
        # A slot is lengthened until shear lag takes only a twentieth; beyond that the net section fails.
        left_over = np.maximum(1 - np.maximum(pull, least) / _slotted_resistance(s, plate, code), 0.05)
        slot = np.maximum(SLOT_LAP * np.maximum(s.h, s.b), _lag(s) / left_over)
        lengths = [np.maximum(length, slot) for length in lengths]
    return lengths, spreads


def _weld_flow(s: Profiles, plate: Plate, throat: Array, code: Code) -> Array:
    return s.sides * throat * welds.shear_strength(*welds.weaker(s, plate), code)


def _for_least_force(seat: Seat, plate: Plate, throat: Array, terms: Terms) -> list[Array]:
    """The length at full strength that each line adds to the bar's least resistance. The two act together."""
    s, code = seat.bar.section, terms.code
    force, shortest = seat.bar.least_force(code) / terms.limit, welds.least_length(throat, code)
    torn = (force - seat.width * plate.tearing_flow(code, s.sides == 1)) / plate.shear_flow(code)
    both = np.maximum(force / np.minimum(_weld_flow(s, plate, throat, code), _bar_shear_flow(s, code)), torn)
    return [np.minimum(both * part, both - shortest * (part < 1)) for part in shares(seat)]


def _lengths(seat: Seat, plate: Plate, throat: Array, least: list[Array], terms: Terms) -> list[Array]:
    bar, code = seat.bar, terms.code
    both = bar.N.size.max(axis=0) / terms.limit / _weld_flow(bar.section, plate, throat, code)
    needed = [both * part for part in shares(seat)]
    if code.cte_formulas:
        needed = list(map(np.maximum, needed, _for_least_force(seat, plate, throat, terms)))
    lost, shortest = welds.craters(throat, code), welds.least_length(throat, code)
    lap = rounded_up(highest([welds.length_for(highest(needed), throat, lost), *least]), LENGTH_STEP)
    beta = welds.long_joint_factor(np.minimum(lap, 3 * welds.LONG_LAP * throat), throat)
    lengths = (
        np.where(np.isinf(lap), lap, np.maximum(np.maximum(own / beta, shortest) + lost, other))
        for own, other in zip(needed, least, strict=True)
    )
    return [
        np.where(part > 0, rounded_up(length, LENGTH_STEP), 0.0)
        for part, length in zip(shares(seat), lengths, strict=True)
    ]


def lap_for(seat: Seat, plate: Plate, terms: Terms) -> Lap:
    """The least throat with which the bar fits on a tee's web; failing that, the one with the shortest lap."""
    bar = seat.bar
    least, spreads = _least_lengths(seat, plate, terms)
    choices = welds.CHOSEN_THROATS if terms.throat is None else np.array([terms.throat])
    throat = choices.reshape(-1, *[1] * least[0].ndim)
    allowed = (throat <= _largest_throat(bar, plate) + 1e-9) | (throat == choices[0])
    left, right = _lengths(seat, plate, throat, least, terms)
    fits = allowed & (left <= np.maximum(seat.web_reach[0], 0)) & (right <= np.maximum(seat.web_reach[1], 0))
    fits &= (spreads[0] <= np.maximum(seat.web_room[0], 0)) & (spreads[1] <= np.maximum(seat.web_room[1], 0))
    on_web = fits.any(axis=0)
    longer = np.where(allowed, np.maximum(left, right), np.inf)
    pick = np.where(on_web, fits.argmax(axis=0), longer.argmin(axis=0))
    left, right = (np.take_along_axis(each, pick[None], axis=0)[0] for each in (left, right))
    # A weld that no length makes strong enough is drawn to the end of its bar, where it fails.
    left, right, shortest = (
        np.minimum(each, rounded_up(bar.length, LENGTH_STEP)) for each in (left, right, longer.min(axis=0))
    )
    return Lap(seat, choices[pick], (left, right), (spreads[0], spreads[1]), on_web, shortest)


def _largest_throat(bar: Bar, plate: Plate) -> Array:
    return welds.largest_throat(np.minimum(thickness_at_weld(bar.section), plate.t))


def lap_limits(lap: Lap, plate: Plate) -> Iterator[Finding]:
    bar = lap.seat.bar
    yield Finding("throat", "throat-most", bar, lap.throat, _largest_throat(bar, plate), detailing=True)
    yield Finding("fit", "lap-fit", bar, lap.seat.setback + lap.length, bar.room, detailing=True)


def net_section(lap: Lap, plate: Plate, code: Code) -> Iterator[Finding]:
    """A slot counts in compression too, EN 1993-1-1 6.2.4(3)."""
    bar, s = lap.seat.bar, lap.seat.bar.section
    if not is_slotted(s).any():
        return
    values: Values = {"Anet": _net_area(s, plate), "slot": plate.t + SLOT_PLAY, "fy": s.fy, "fu": s.fu}
    values |= {"gamma_M0": code.gamma_M0, "gamma_M2": code.gamma_M2}
    U = 1 - _lag(s) / lap.length
    if _is_tube(s).any():
        formula = "slotted-tube"
        values |= {"A": s.A, "t": s.t, "U": U, "lag": _lag(s), "l": lap.length}
    else:
        formula = "slotted-flange"
        values |= {"b": s.b, "h": s.h, "tf": s.tf, "flanges": np.where(s.form == Form.TEE, 1, 2)}
        values["t"] = np.minimum(s.t, plate.t * plate.fy / s.fy)
    torn, squashed = U * _slotted_resistance(s, plate, code), values["Anet"] * s.fy / code.gamma_M0
    yield Finding("net_section", formula, bar, bar.N.tension, torn, values)
    yield Finding("net_section", "slotted-strut", bar, bar.N.compression, squashed, values)
    if code.cte_formulas:
        yield least_strength(bar, torn, code)


def _weld_findings(lap: Lap, plate: Plate, code: Code) -> Iterator[Finding]:
    seat, bar, s = lap.seat, lap.seat.bar, lap.seat.bar.section
    fu, beta_w = welds.weaker(s, plate)
    strength = welds.shear_strength(fu, beta_w, code)
    beta, lost = welds.long_joint_factor(lap.length, lap.throat), welds.craters(lap.throat, code)
    if code.cte_formulas:
        flow = np.minimum(beta * _weld_flow(s, plate, lap.throat, code), _bar_shear_flow(s, code))
        yield least_strength(bar, (lap.lengths[0] + lap.lengths[1]) * flow, code)
    for share, length in zip(shares(seat), lap.lengths, strict=True):
        effective = length - lost
        line: Values = {"share": share, "n": s.sides, "l": length}
        weld = line | {"a": lap.throat, "l_eff": effective, "beta_Lw": beta, "fvw": strength}
        weld |= {"l_j": lap.length, "craters": lost, "fu": fu, "beta_w": beta_w, "gamma_M2": code.gamma_M2}
        carried = np.where(share > 0, s.sides * lap.throat * effective * beta * strength / share, np.inf)
        yield Finding("weld", "lap-weld", bar, bar.N.size, carried, weld)
        beside = line | {"N": bar.N.size, "t": thickness_at_weld(s), "fy": s.fy, "gamma_M0": code.gamma_M0}
        yield Finding(
            "bar_shear", "lap-shear", bar, share * bar.N.size, length * _bar_shear_flow(s, code), beside
        )


def _plate_findings(lap: Lap, plate: Plate, rooms: list[Array], code: Code) -> Iterator[Finding]:
    seat, bar = lap.seat, lap.seat.bar
    width, along, single = seat.width, lap.lengths[0] + lap.lengths[1], bar.section.sides == 1
    steel: Values = {"h": width, "t": plate.t, "fy": plate.fy, "gamma_M0": code.gamma_M0}
    torn = width * plate.tearing_flow(code, single) + along * plate.shear_flow(code)
    block = steel | {"l": along, "k": np.where(single, 0.5, 1.0), "fu": plate.fu, "gamma_M2": code.gamma_M2}
    yield Finding("block_tearing", "block-tearing", bar, _tearing_force(bar), torn, block)

    left, right = (
        np.minimum(length * SPREAD, np.minimum(floor, free))
        for length, floor, free in zip(lap.lengths, seat.room, rooms, strict=True)
    )
    strip, (pulled, pushed) = width + left + right, _strip_flows(seat, plate, code)
    steel |= {"s1": left, "s2": right, "b_w": strip}
    yield Finding("whitmore", "whitmore", bar, bar.N.size, strip * pulled, steel)
    slenderness, chi = plate.strut(seat.free)
    strut = steel | {"l": seat.free, "slenderness": slenderness, "chi": chi, "gamma_M1": code.gamma_M1}
    yield Finding("plate_buckling", "plate-strut", bar, bar.N.compression, strip * pushed, strut)
    if code.cte_formulas:
        yield least_strength(bar, np.minimum(torn, strip * pulled), code)


def lap_findings(lap: Lap, plate: Plate, rooms: list[Array], code: Code) -> Iterator[Finding]:
    """`rooms` is how far the plate reaches beyond each corner of the bar's end."""
    yield from _weld_findings(lap, plate, code)
    yield from _plate_findings(lap, plate, rooms, code)
    yield from net_section(lap, plate, code)
    yield from lap_limits(lap, plate)

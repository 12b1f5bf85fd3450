"""What the joint checks took for granted, and what whoever signs them should look at."""

from collections import defaultdict
from collections.abc import Callable, Iterator

import numpy as np

from sizer.arrays import Array
from sizer.design.joints.judged import Judged, Part
from sizer.notes import Note, listed
from sizer.rules.joints.clauses import clause
from sizer.rules.joints.joint import Make, lapped_moment
from sizer.rules.joints.profiles import Form
from sizer.rules.joints.seams import Host
from sizer.rules.member import UNKNOWN

NO_MOMENT = 1.0  # N mm
ANY_COLD_CORNER = 4.0  # mm of wall, up to which any steel may be welded: EN 1993-1-8 table 4.2


def _nodes(judged: Judged, which: Callable[[Part], Array | bool]) -> str:
    chosen = [part.batch.where[np.broadcast_to(which(part), part.batch.where.shape)] for part in judged.parts]
    return listed([judged.name(at) for at in sorted(at for each in chosen for at in each)])


def _overlapped(part: Part) -> Array | bool:
    return np.any([gap < 0 for gap in part.design.gaps], axis=0)


def _with_gusset(part: Part) -> Array | bool:
    return part.design.gusset is not None and part.design.gusset.needed


def _with_own_gap(part: Part) -> Array | bool:
    given, gaps = part.batch.site.terms.gap, part.design.gaps
    return given is not None and np.all([~np.isclose(gap, given) for gap in gaps], axis=0) & bool(gaps)


def _butt_welded(part: Part, *places: str) -> Array | bool:
    found = [welds.butt[place] for welds in part.design.welds for place in places if place in welds.butt]
    return np.any(found, axis=0)


def _with_lapped_moment(part: Part) -> Array | bool:
    site = part.batch.site
    bent = [(lapped_moment(bar, site) > NO_MOMENT).any(axis=0) for bar in site.braces]
    return part.batch.make is Make.PLATE and np.any(bent, axis=0)


def _with_cold_corners(part: Part) -> Array | bool:
    sections = [bar.section for bar in (*part.batch.site.chords, *part.batch.site.web)]
    return np.any([s.cold & (s.form == Form.RHS) & (s.t > ANY_COLD_CORNER) for s in sections], axis=0)


def _beyond_table_8_3(part: Part) -> Array | bool:
    site = part.batch.site
    oblong = [bar.section.h != bar.section.b for bar in (*site.chords, *site.web)]
    return part.batch.make is Make.TUBES and np.any(oblong, axis=0) | bool(site.beside)


def _of_moments(judged: Judged) -> Iterator[Note]:
    model, terms = judged.joinery.frame.model, judged.joinery.terms
    if not model.truss and model.hinges.all(axis=1).any():
        yield Note(
            "Hinged web members are welded, and taken as pinned to the chords: {clause}.",
            clause=clause("hinges", terms.code),
        )
    if terms.triangulated:
        # DB SE-A's own clause is about tubes alone.
        tubular = any(part.batch.make in (Make.TUBES, Host.SLOT) for part in judged.parts)
        yield Note(
            "The joints' checks neglect the secondary moments in web members: {clause}.",
            clause=clause("pins" if tubular else "secondary", terms.code),
        )
    if names := _nodes(judged, _with_lapped_moment):
        yield Note(
            "A bar that brings a moment M to its gusset is fixed for an axial force that is larger by M / e, where e "
            "is the lesser of a quarter of its depth and the distance from its heel to its centroid: {names}.",
            names=names,
        )


def _of_welds(judged: Judged) -> Iterator[Note]:
    cited = clause("fillets", judged.joinery.terms.code)
    if any(part.design.gusset for part in judged.parts):
        yield Note(
            "Fillets keep their full throat, and return round the corners for twice their leg: {clause}.",
            clause=cited,
        )
    if names := _nodes(judged, lambda part: _butt_welded(part, "web")):
        yield Note(
            "The web of a slotted tee or I section is butt-welded to the plate at full strength: {names}.",
            names=names,
        )
    if names := _nodes(judged, lambda part: _butt_welded(part, "toe", "sides")):
        yield Note(
            "Where the faces open beyond 120°, a tube is bevelled and butt-welded at full strength; where they close "
            "below 60°, the weld is a partial penetration butt weld of the same throat ({clause}): {names}.",
            clause=cited,
            names=names,
        )
    if names := _nodes(judged, _with_cold_corners):
        yield Note(
            "Cold-formed corners are welded, so their steel is aluminium-killed, and above 12 mm it meets the note to "
            "table 4.2 of EN 1993-1-8: {names}.",
            names=names,
        )


def assumptions_of(judged: Judged, packed: bool) -> Iterator[Note]:
    keys = judged.joinery.problem.scenario.joints
    yield Note(
        "Joints are checked for static loads in the plane of the truss. Bearings and purlin cleats are not "
        "designed. Plates and packs count in the mass, but not in the self-weight."
    )
    yield from _of_moments(judged)
    yield from _of_welds(judged)
    if keys and keys.skip:
        yield Note(
            "These joints are designed elsewhere, and are not checked: {names}.", names=listed(keys.skip)
        )
    if packed:
        yield Note("Packs are 40 mm long, and as thick as the gap; in a tie they are 70 times iv apart.")
    if names := _nodes(judged, lambda part: np.asarray(part.design.shims) > 0):
        yield Note(
            "Shims fill the gap of a pair of angles on a thinner web, and the weld's leg grows by their "
            "thickness; a shim as thick as the leg is welded to both parts: {names}. Set `gap` to the web's "
            "thickness to do without.",
            names=names,
        )
    if names := _nodes(judged, lambda part: part.batch.make is Host.WEB and _with_gusset(part)):
        yield Note(
            "The gusset is butt-welded to the tee's web at full strength, and ground flush: {names}.",
            names=names,
        )
    if names := _nodes(judged, lambda part: part.batch.make is Host.SLOT):
        yield Note(
            "Tubes that meet at less than 30°, or are too crowded on a face, are slotted over a gusset that "
            "passes through the chord, and a bearing sits under the gusset: {names}.",
            names=names,
        )
    if names := _nodes(
        judged, lambda part: part.design.end_plate is not None and len(part.batch.site.chords) == 1
    ):
        yield Note("The chord runs on past the braces, and a plate closes its end: {names}.", names=names)
    if names := _nodes(judged, _with_own_gap):
        yield Note(
            "The given gap is too eccentric at these supports, so each has its own: {names}.", names=names
        )
    if names := _nodes(judged, _overlapped):
        yield Note("The hidden seam of an overlapped brace is welded: {names}.", names=names)


def warnings_of(judged: Judged) -> Iterator[Note]:
    failed, unverified = [], defaultdict(list)
    for at in judged.failing.tolist():
        if judged.ranks[at] > UNKNOWN:
            failed.append(judged.name(at))
        else:
            joint = judged.joint(at)
            reason = next((check.reason for check in joint.checks.values() if check.reason), None)
            unverified[reason or Note("the formula is outside its range")].append(judged.name(at))
    if failed:
        yield Note("These joints fail: {names}.", names=listed(failed))
    for reason, names in unverified.items():
        yield Note("These joints are not verified: {names}: {why}.", names=listed(names), why=reason)
    yield from _unconfirmed(judged)


def _unconfirmed(judged: Judged) -> Iterator[Note]:
    code = judged.joinery.terms.code
    if any(part.design.gusset for part in judged.parts):
        yield Note("The Whitmore section of a plate and its buckling are practice, not code.")
    if code.cte_formulas and (names := _nodes(judged, _beyond_table_8_3)):
        yield Note(
            "DB SE-A 8.9.2 gives no range for pinned joints of rectangular tubes or in two planes, so those of "
            "EN 1993-1-8 and of square tubes are both applied: {names}.",
            names=names,
        )

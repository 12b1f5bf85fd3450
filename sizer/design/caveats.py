"""What the member checks took for granted, and what whoever signs them should look at."""

from collections.abc import Iterator

import numpy as np

from sizer.arrays import Array, first_highest
from sizer.design.problem import NOTHING
from sizer.design.trial import Trial
from sizer.design.unconfirmed import unconfirmed
from sizer.notes import Note, listed
from sizer.rules import mcr
from sizer.rules.buckling import euler
from sizer.rules.codes import LONG_BAR
from sizer.rules.lines import Connection, End
from sizer.rules.ltb import Tipping
from sizer.rules.moment_factors import braced_between
from sizer.rules.warping import load_eccentricity
from sizer.sections.table import Finish, Shape

WELL_ABOVE = 1.1  # a stated Mcr over the eigenvalue
LOADED = 1e-3  # C2 / C1, above which a span has a load on it
THINNEST = 3.0  # mm
LOAD_FACTOR = 1.4  # between those of permanent and of variable loads


class _Chosen:
    """Which demands meet a condition, with the chosen sections."""

    def __init__(self, trial: Trial, choice: Array) -> None:
        d = trial.demands
        self.trial, self.rows = trial, choice[trial.group_of]
        self.sections = trial.problem.stock.sections.view(self.rows)
        self.pushed, self.pulled = d.N_min < 0, d.N_max > 0
        self.bent = (d.My > 0) | (d.Mz > 0)
        self.may_tip = (d.My > 0) & ~d.details.continuous & ~self.sections.closed
        self.off_centre = (load_eccentricity(self.sections, d) > 0) & (d.segment.load_term_any > LOADED)
        self.twisted = ~self.sections.closed & ((d.T > 0) | self.off_centre)
        s = self.sections
        tabulated = (s.shape == Shape.I) | (s.closed & s.symmetric_y & s.symmetric_z)
        self.extended = ~tabulated & self.pushed & self.bent

    def of(self, *shapes: Shape) -> Array:
        return np.isin(self.sections.shape, shapes)

    def groups(self, which: Array) -> str:
        """The groups of these demands, or nothing if there are none."""
        problem = self.trial.problem
        found = np.bincount(self.trial.group_of[which & (self.rows != NOTHING)], minlength=1)
        return listed([problem.groups[index].name for index in np.flatnonzero(found).tolist()])


def assumptions_of(trial: Trial, choice: Array) -> Iterator[Note]:
    if trial.problem.code.allowable:
        yield Note("Stresses alone are checked: there are no partial factors and no buckling.")
        return
    d, chosen = trial.demands, _Chosen(trial, choice)
    details = d.details
    unstated = chosen.may_tip & np.isnan(details.Mcr)
    if names := chosen.groups(
        unstated & (d.beam.first_end == End.FORK) & (d.beam.last_end == End.FORK) & (details.k == 1)
    ):
        yield Note(
            "Held sideways and against twist at the ends and at stated restraints only: {names}.", names=names
        )
    if names := chosen.groups(unstated & np.isnan(details.load_level) & (d.segment.load_term_any > LOADED)):
        yield Note(
            "Loads act on the top flange, and get no credit for it if they lift: {names}.", names=names
        )
    if names := chosen.groups(chosen.off_centre & np.isnan(details.load_eccentricity)):
        yield Note(
            "Loads act over a channel's web or a built-up section's centroid, and twist it between restraints; "
            "any T is added to that: {names}.",
            names=names,
        )
    s, open_ = chosen.sections, ~chosen.sections.closed & ~details.continuous
    along_z = (
        (d.segment.load_term_any > LOADED) & chosen.of(Shape.ANGLE) & np.isnan(details.load_eccentricity)
    )
    if names := chosen.groups(open_ & (along_z | ((d.z.moments.load_term_any > LOADED) & (s.z0 != 0)))):
        yield Note(
            "Loads act in the plane of a leg or flange, through the shear centre; if not, give T: {names}.",
            names=names,
        )
    if names := chosen.groups(chosen.twisted):
        yield Note(
            "The ends and the restraints resist the torque, and the twist is not limited in service: {names}.",
            names=names,
        )
    unspaced = chosen.of(Shape.DOUBLE_ANGLE) & np.isnan(details.pack_spacing)
    if names := chosen.groups(unspaced & (chosen.pushed | chosen.bent)):
        yield Note(
            "Packs join the two angles at no more than 15 times iv, so they act as one: {names}.", names=names
        )
    if names := chosen.groups(unspaced & chosen.pushed & trial.problem.code.cte_formulas):
        yield Note("Packs divide each strut of two angles into four bays or more: {names}.", names=names)
    braced = (braced_between(d, "y") & (d.My > 0)) | (braced_between(d, "z") & (d.Mz > 0))
    if names := chosen.groups(braced & chosen.pushed):
        yield Note(
            "A buckling length this short implies braces, so Cm is that of the worst bay, unless given: {names}.",
            names=names,
        )
    if names := chosen.groups(chosen.extended & trial.problem.code.cte_formulas):
        yield Note(
            "The factors of DB SE-A tables 6.8 and 6.9 are raised where collapse analyses of these shapes ask for "
            "more: {names}.",
            names=names,
        )
    stock = trial.problem.stock.view(chosen.rows)
    thin_web = ((d.Vz > 0) & stock.webs_z.buckles) | ((d.Vy > 0) & stock.webs_y.buckles)
    if names := chosen.groups(thin_web & ~chosen.of(Shape.CHS)):
        yield Note(
            "Shear buckling is checked for a web with stiffeners at its supports: {names}.", names=names
        )
    concentric = chosen.of(Shape.ANGLE) & (details.connection == Connection.CONCENTRIC)
    if names := chosen.groups(concentric & (chosen.pushed | chosen.pulled)):
        yield Note(
            "Single angles are loaded at the centroid; if held by one leg, give `connection`: {names}.",
            names=names,
        )
    if names := chosen.groups(~chosen.of(Shape.ANGLE, Shape.DOUBLE_ANGLE) & (details.bolts > 0)):
        yield Note(
            "Bolts load the whole section at its centroid, as it is not an angle: {names}.", names=names
        )
    if names := chosen.groups(chosen.of(Shape.BUILT_UP) | (chosen.sections.finish == Finish.WELDED)):
        yield Note("The welds that join the parts are continuous, and are not checked: {names}.", names=names)
    if chosen.groups(chosen.pulled & ~(details.holes > 0) & ~(details.bolts > 0)):
        yield Note("Members in tension have no holes, other than those stated.")
    if names := chosen.groups(details.continuous & (chosen.pushed | chosen.bent)):
        yield Note("The continuous restraint holds whichever flange is compressed: {names}.", names=names)
    if chosen.groups((d.Vz > 0) & chosen.of(Shape.I, Shape.CHANNEL, Shape.RHS, Shape.BOX, Shape.BUILT_UP)):
        yield Note("Webs are stiffened, or checked apart, under supports and point loads.")


@np.errstate(all="ignore")
def _overstated_mcr(trial: Trial, chosen: _Chosen) -> list[Note]:
    """Compared for each group under its largest moment."""
    d = trial.demands
    stated = chosen.may_tip & (chosen.rows != NOTHING) & ~(np.isnan(d.details.C1) & np.isnan(d.details.Mcr))
    order, starts = trial.by_group
    at = order[first_highest((d.My * stated)[order], starts)]
    at = at[stated[at]]
    used, solved = np.empty(len(at)), np.empty(len(at))
    for where, pairs in trial.blocks(chosen.rows[at], at):
        tipping = Tipping(pairs, None)
        used[where], solved[where] = tipping.Mcr, tipping.eigenvalue(tipping.applies, mcr.critical_factor)
    ratio = used / solved
    above = np.zeros(len(d), dtype=bool)
    above[at[ratio > WELL_ABOVE]] = True
    if not above.any():
        return []
    note = Note(
        "The Mcr that was given, or that comes from C1, is up to {ratio:.2f} times the eigenvalue for the real "
        "diagram and ends: {names}. Check it, or leave it out.",
        ratio=float(np.nanmax(ratio)),
        names=chosen.groups(above),
    )
    return [note]


def _too_slender_as_a_strut(trial: Trial, chosen: _Chosen) -> Array:
    """Of the members that were given no forces, and whose resistance to compression is therefore listed."""
    problem, d, s = trial.problem, trial.demands, chosen.sections
    limits, stock = problem.code.slenderness, problem.stock.view(chosen.rows)
    if limits is None or problem.scenario._table is not None or not d.idle.any():
        return np.zeros(len(d), dtype=bool)
    bare = np.array([not (member.forces or member.nodes) for member in problem.members])[d.member]
    skew = np.where(s.Iyz != 0, euler(np.maximum(d.y.Lcr, d.z.Lcr), s.Iv), 0.0)
    flexibility = np.maximum.reduce([euler(d.y.Lcr, s.Iy), euler(d.z.Lcr, s.Iz), skew])
    limit = np.where(d.details.bracing, limits.compression_bracing, limits.compression)
    return bare & (stock.effective.A * stock.fy * flexibility > limit**2)


def _yields_in_service(trial: Trial, chosen: _Chosen) -> Array:
    """A tee or two angles, or an I or a channel about z, near its plastic moment."""
    d, s, fy = trial.demands, chosen.sections, trial.problem.stock.fy[chosen.rows]
    axial, found = np.maximum(d.N_max, -d.N_min) / s.A, np.zeros(len(d), dtype=bool)
    for M, elastic, plastic in ((d.My, s.Wel_y, s.Wpl_y), (d.Mz, s.Wel_z, s.Wpl_z)):
        if M.any():
            found |= (M > 0) & (plastic > LOAD_FACTOR * elastic) & (axial + M / elastic > LOAD_FACTOR * fy)
    return found & (s.symmetric_y | s.symmetric_z)


def _beyond_the_checks(trial: Trial, chosen: _Chosen) -> Iterator[Note]:
    code, d, s = trial.problem.code, trial.demands, chosen.sections
    if names := chosen.groups((s.t_min < THINNEST) & (not code.cte_formulas)):
        yield Note(
            "{document} is for walls of 3 mm or more (1.1.2); set `min_thickness` to leave out these: {names}.",
            document=code.document,
            names=names,
        )
    if names := chosen.groups(_yields_in_service(trial, chosen)):
        yield Note(
            "The plastic modulus is so far above the elastic one that these may yield in service, and keep a "
            "deflection: {names}.",
            names=names,
        )
    # In a structure the analysis bends such a tie. Given forces are taken as they are.
    given = not trial.problem.scenario.nodes
    long = (trial.problem.length[d.member] >= LONG_BAR) & chosen.pulled & ~chosen.bent & given
    if names := chosen.groups(long & code.cte_formulas):
        yield Note(
            "DB SE-A 6.3.1(1) neglects the bending of a tie under its own weight only below 6 m, and these have "
            "none in their forces: {names}.",
            names=names,
        )
    if names := chosen.groups(_too_slender_as_a_strut(trial, chosen)):
        yield Note(
            "These are more slender than DB SE-A table 6.3 allows in compression, so their resistance to "
            "buckling may not be used: {names}.",
            names=names,
        )


def warnings_of(trial: Trial, choice: Array) -> Iterator[Note]:
    code = trial.problem.code
    if code.allowable:
        return
    d, chosen = trial.demands, _Chosen(trial, choice)
    details = d.details
    yield from _overstated_mcr(trial, chosen)
    stretched = (details.Lcr_z > d.z.length * 1.001) | (details.beta_z > 1.001)
    forks = (
        np.isnan(details.Mcr)
        & (details.k <= 1)
        & (d.beam.first_end != End.FREE)
        & (d.beam.last_end != End.FREE)
    )
    if names := chosen.groups(chosen.may_tip & stretched & forks):
        yield Note(
            "The buckling length about z exceeds the length between restraints, yet lateral-torsional buckling "
            "takes both ends as held: {names}. If they are not, give `ends`, `k` or `Mcr`.",
            names=names,
        )
    if names := chosen.groups(chosen.extended & (not code.cte_formulas)):
        yield Note(
            "The code's interaction factors were derived for I and hollow sections; "
            "an extension of them, tested to collapse, is used for: {names}.",
            names=names,
        )
    yield from _beyond_the_checks(trial, chosen)
    yield from unconfirmed(trial, choice)

"""Forces that may not be what a design needs."""

import re

import numpy as np

from sizer.arrays import Array, offsets
from sizer.notes import Note, listed
from sizer.scenario.force_table import ForceTable
from sizer.scenario.tables.peaks import CHEAP_MOMENT, NOTICEABLE_MOMENT, SHEARS
from sizer.scenario.tables.reading import Findings

ENVELOPE = re.compile(r"(?<![a-z])((env|envelope|envolvente)(?![a-z])|m[aá]x\W*$|m[ií]n\W*$)", re.IGNORECASE)
SINGLE_ACTION = re.compile(
    r"((super|s)?.?dead|live|s?dl|ll|[gq]k|self.?weight|permanent|peso propio|cargas? (muertas?|permanentes?)"
    r"|sobrecarga( de uso)?)( loads?)?[ _]?\d?",
    re.IGNORECASE,
)
# Alone, these may be combinations that are named for their leading action.
BESIDE_ONE = re.compile(
    r"(snow|wind|nieve|viento|imposed|uso|roof live|lr|[gqsw]k?|[sw]l|pp|c[mp]|s[cu])( loads?)?"
    r"[ _]?([+-]?[xy\d][+-]?|left|right|up|down)?",
    re.IGNORECASE,
)
PERMANENT = re.compile(r"(g|pp|c[mp])\d?", re.IGNORECASE)
SERVICE = re.compile(r"(sls|els)(?![a-z]).*", re.IGNORECASE)


def find_doubts(table: ForceTable, findings: Findings, cases_chosen: bool, same_cases: bool) -> None:
    """`same_cases` says that the program lists every member under every case."""
    findings.envelopes |= _two_valued(table) | set(filter(ENVELOPE.search, table.cases))
    findings.envelopes -= _single_valued(table, findings.envelopes)
    ultimate = ~_of_cases(table, table.service)
    bent = np.isin(table.member, table.member[_holds(table, "My", "Mz") & ultimate])
    _envelopes(table, findings, ultimate, bent)
    _unfactored(table, findings, ultimate, cases_chosen)
    if members := _members(table, bent & np.isin(table.members, list(findings.skew))[table.member]):
        note = Note(
            "The moments of {members} may be about principal or turned axes, and were taken about y and z.",
            members=members,
        )
        findings.doubt("axes", note)
    for moment, shear in SHEARS.items():
        if moment not in table.forces and (members := _members(table, _holds(table, shear))):
            note = Note(
                "There is {shear} in {members}, and no column for the {moment} that goes with it.",
                shear=shear,
                members=members,
                moment=moment,
            )
            findings.doubt("columns", note)
    if same_cases:
        _missing_cases(
            table, findings, ultimate & ~_of_cases(table, findings.envelopes | findings.unfactored)
        )


def _of_cases(table: ForceTable, names: set[str] | frozenset[str]) -> Array:
    """For each diagram, whether it is of one of these."""
    return np.array([case in names for case in table.cases])[table.case]


def _holds(table: ForceTable, *keys: str) -> Array:
    """For each diagram, whether any of these forces is more than round-off."""
    first, found = offsets(table.count)[:-1], np.zeros(len(table.count), dtype=bool)
    for key in table.forces.keys() & keys:
        found |= np.maximum.reduceat(np.abs(table.forces[key]), first) > NOTICEABLE_MOMENT
    return found


def weigh_shears(table: ForceTable, findings: Findings, stationed: bool) -> None:
    """Shears of one sign at both ends, with moments too small for them, are magnitudes: the peak lies between.

    A row with no station claims to hold the largest moment, and is believed unless that is nil.
    """
    first = offsets(table.count)[:-1]
    for moment, shear in SHEARS.items():
        if {moment, shear} <= table.forces.keys():
            V, M = (table.forces[key][[first, first + 1]] for key in (shear, moment))
            free = np.abs(V).min(axis=0) * table.x[first + 1] / 4  # under a uniform load
            lacks = np.abs(M).max(axis=0) < (free / 2 if stationed else NOTICEABLE_MOMENT)
            lacks &= (table.count == 2) & (V[0] * V[1] > 0) & (free > CHEAP_MOMENT)
            if members := _members(table, lacks & ~_of_cases(table, table.service)):
                note = Note(
                    "{moment} is too small for the shear in {members}, and must peak between the ends. "
                    "Export more stations.",
                    moment=moment,
                    members=members,
                )
                findings.doubt("peaks", note)


def _members(table: ForceTable, which: Array) -> str:
    return listed([table.members[index] for index in np.unique(table.member[which])])


def _cases(table: ForceTable, which: Array) -> str:
    return listed([table.cases[index] for index in np.unique(table.case[which])])


def _envelopes(table: ForceTable, findings: Findings, ultimate: Array, bent: Array) -> None:
    """The envelope of an axial force alone is all that its design needs."""
    envelopes = _of_cases(table, findings.envelopes) & ultimate
    if not envelopes.any():
        return
    note = Note(
        "These cases are envelopes, whose forces do not act together: {cases}. "
        "The worst pairing may be missing; export the combinations themselves.",
        cases=_cases(table, envelopes),
    )
    findings.doubt("envelopes", note, harmless=not (envelopes & bent).any())


def _unfactored(table: ForceTable, findings: Findings, ultimate: Array, chosen: bool) -> None:
    """They do no harm to a member that has combinations too."""
    names = set(filter(SINGLE_ACTION.fullmatch, table.cases))
    if names or any(map(PERMANENT.fullmatch, table.cases)):
        names.update(filter(BESIDE_ONE.fullmatch, table.cases))
    names.update(filter(SERVICE.fullmatch, table.cases))
    single = ultimate & _of_cases(table, findings.unfactored | names)
    if not single.any():
        return
    note = Note(
        "These look like unfactored load cases, and were checked as they stand: {cases}.",
        cases=_cases(table, single),
    )
    combined = np.isin(table.member[single], table.member[ultimate & ~single]).all()
    findings.doubt("unfactored", note, harmless=chosen or bool(combined))


def _missing_cases(table: ForceTable, findings: Findings, counted: Array) -> None:
    own = np.bincount(table.member[counted], minlength=len(table.members))
    members = np.bincount(table.case[counted], minlength=len(table.cases))
    if (lacking := own < np.count_nonzero(members)).any():
        note = Note(
            "The export lacks forces of {members} under some of {cases}; it may be filtered or cut short.",
            members=_members(table, lacking[table.member]),
            cases=_cases(table, counted & (members < len(table.members))[table.case]),
        )
        findings.doubt("cases", note)


def _single_valued(table: ForceTable, envelopes: set[str]) -> set[str]:
    """SAP2000 and ETABS give a nonlinear combination a Max and a Min even where it has one step."""
    index = {case: at for at, case in enumerate(table.cases)}
    twins = [(case, case[:-3] + "Min") for case in envelopes if case.endswith("Max") and case in index]
    if not twins:
        return set()
    case = np.repeat(table.case, table.count)
    order, edges = np.argsort(case, kind="stable"), offsets(np.bincount(case, minlength=len(index)))

    def rows(name: str) -> list[Array]:
        own = order[edges[index[name]] : edges[index[name] + 1]]
        return [values[own] for values in (table.x, *table.forces.values())]

    same = (pair for pair in twins if pair[1] in index and np.array_equal(rows(pair[0]), rows(pair[1])))
    return {name for pair in same for name in pair}


def _two_valued(table: ForceTable) -> set[str]:
    """Cases with two axial forces or moments at both ends of a member: a largest and a least, unlabelled."""
    edges = offsets(table.count)
    ends = np.array([edges[:-1], edges[1:] - 2])
    differs = [
        table.forces[k][ends] != table.forces[k][ends + 1] for k in ("N", "My", "Mz") if k in table.forces
    ]
    doubled = ((table.x[ends] == table.x[ends + 1]) & np.any(differs, axis=0)).all(axis=0)
    return {table.cases[case] for case in np.unique(table.case[doubled])}

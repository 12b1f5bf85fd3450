"""Warnings about forces that may not be what a design needs."""

import re

import numpy as np

from sizer.arrays import Array, offsets
from sizer.notes import Note, listed
from sizer.scenario.force_table import ForceTable
from sizer.scenario.tables.reading import Findings

ENVELOPE = re.compile(r"(?<![a-z])(env|envelope|envolvente|m[aá]x|m[ií]n)(?![a-z])", re.IGNORECASE)
SINGLE_ACTION = re.compile(
    r"dead|live|[dl]l|[gq]k|(dead|live) load|self.?weight|peso propio|sobrecarga( de uso)?", re.IGNORECASE
)
HIDDEN_PEAK = 1.02  # over the largest moment that is listed
NOTICEABLE_MOMENT = 0.01  # kNm


def doubts(table: ForceTable, lengths: Array, findings: Findings) -> list[Note]:
    notes = []
    ultimate = [case for case in table.cases if case not in table.service]
    known = findings.envelopes | _two_valued(table)
    if envelopes := [case for case in ultimate if case in known or ENVELOPE.search(case)]:
        notes.append(
            Note(
                "These cases are envelopes, whose forces do not act together: {cases}. "
                "The worst pairing may be missing; export the combinations themselves.",
                cases=listed(envelopes),
            )
        )
    if single := [case for case in ultimate if case in findings.unfactored or SINGLE_ACTION.fullmatch(case)]:
        notes.append(
            Note(
                "These look like unfactored load cases, and were checked as they stand: {cases}.",
                cases=listed(single),
            )
        )
    for moment, shear in (("My", "Vz"), ("Mz", "Vy")):
        if moment in table.forces and shear in table.forces:
            notes += _hidden_peaks(table, moment, shear)
    return notes


def _two_valued(table: ForceTable) -> set[str]:
    """Cases with two axial forces or moments at both ends of a member: a largest and a least, unlabelled."""
    edges = offsets(table.count)
    ends = np.array([edges[:-1], edges[1:] - 2])
    differs = [
        table.forces[k][ends] != table.forces[k][ends + 1] for k in ("N", "My", "Mz") if k in table.forces
    ]
    doubled = ((table.x[ends] == table.x[ends + 1]) & np.any(differs, axis=0)).all(axis=0)
    return {table.cases[case] for case in np.unique(table.case[doubled])}


def _hidden_peaks(table: ForceTable, moment: str, shear: str) -> list[Note]:
    """Where the shear passes through zero between two stations, the moment peaks there."""
    M, V, edges = table.forces[moment], table.forces[shear], offsets(table.count)
    step = np.diff(table.x)
    step[edges[1:-1] - 1] = 0.0
    at = np.flatnonzero((V[:-1] * V[1:] < 0) & (step > 0))
    if not at.size:
        return []
    # Under a uniform load the shear is straight, and the moment gains the area under it.
    share = V[at] / (V[at] - V[at + 1])
    gains = np.abs([V[at] * share, V[at + 1] * (1 - share)]) * step[at] / 2
    agreement = float(np.dot((V[:-1] + V[1:]) * step, np.diff(M)))
    senses = (np.sign(agreement),) if abs(agreement) > NOTICEABLE_MOMENT else (1.0, -1.0)
    # The lesser of the peaks seen from either station: a point load that stands on one makes none.
    ends = np.array([M[at], M[at + 1]]) * np.sign(V[at])
    peak = np.max([(sense * ends + gains).min(axis=0) for sense in senses], axis=0)
    diagram = np.searchsorted(edges, at, side="right") - 1
    largest = np.maximum.reduceat(np.abs(M), edges[:-1])
    excess = peak - HIDDEN_PEAK * largest[diagram]
    if not (hidden := excess > NOTICEABLE_MOMENT).any():
        return []
    worst = excess.argmax()
    return [
        Note(
            "The shear shows that {moment} peaks between the stations of {members}: about {peak:.1f} kNm in "
            "{member}, where the table reaches {listed:.1f}. "
            "That peak is not checked: export more stations.",
            moment=moment,
            members=listed([table.members[m] for m in np.unique(table.member[diagram[hidden]])]),
            peak=float(peak[worst]),
            member=table.members[table.member[diagram[worst]]],
            listed=float(largest[diagram[worst]]),
        )
    ]

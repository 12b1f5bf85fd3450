"""The internal forces that another program left in the workbook."""

from collections.abc import Iterator
from itertools import chain, pairwise, product

import numpy as np

from sizer.errors import InputError
from sizer.notes import Note, listed
from sizer.scenario.members import COMPONENTS
from sizer.scenario.saf.book import MEMBERS, RESULTS, Record, Saf
from sizer.scenario.saf.cases import Cases, in_no_combination, is_service, is_ultimate
from sizer.scenario.saf.geometry import Space, bar_of
from sizer.scenario.saf.sections import Stock
from sizer.scenario.source import Source
from sizer.scenario.tables.body import objects
from sizer.scenario.tables.reading import Findings, Reading, Rows
from sizer.scenario.tables.scales import signs_note, signs_of
from sizer.scenario.tables.units import KINDS

COLUMNS = dict(zip(COMPONENTS, ("N", "Vy", "Vz", "My", "Mz", "Mx"), strict=True))
FLIPPED = ("Mz",)

Runs = dict[tuple[str, str], list[Record]]  # by member and case


def reading_of(saf: Saf, source: Source, findings: Findings) -> Reading:
    if not saf.records(RESULTS):
        raise InputError(f"there are no internal forces: sheet {RESULTS} is missing or empty")
    designed = _designed(saf, source, findings)
    runs = _chosen(saf, _runs(saf, designed, findings), source, findings)
    if not runs:
        raise InputError("no straight steel member has internal forces")
    loaded = {member for member, _ in runs}
    if idle := [name for name in designed if name not in loaded and not source.members]:
        findings.doubt("members", Note("Not designed, for want of forces: {members}.", members=listed(idle)))
    records = [record for run in runs.values() for record in run]
    signs = signs_of(FLIPPED, source.positive)
    findings.assumptions.append(signs_note(COLUMNS, signs))
    forces = [
        [signs[k] * record.number(COLUMNS[k], KINDS[k]) + 0.0 for record in records] for k in COMPONENTS
    ]
    member, case = (
        np.repeat(objects(names), [len(run) for run in runs.values()]) for names in zip(*runs, strict=True)
    )
    x = np.array([record.number("Section at", "length") for record in records])
    row = np.array([record.row for record in records])
    rows = Rows(member, case, x, np.array(forces), np.zeros_like(row), row)
    return Reading("SAF", rows, COMPONENTS, (records[0].table.title,), findings)


def _designed(saf: Saf, source: Source, findings: Findings) -> dict[str, None]:
    """The straight steel members. Their forces do not depend on the rest, which is only named."""
    space, stock = Space(saf), Stock(saf)
    if space.section_up[0] != 2:
        raise InputError(
            'forces are not supported where "LCS of cross-section" has y upright', 'sheet "Model"'
        )
    if space.section_up[1] < 0:
        findings.warnings.append(Note("The sections' z points down: check that a positive My is sagging."))
    designed: dict[str, None] = {}
    others = []
    for name, record in saf.by_name(MEMBERS).items():
        straight = record.word("Segments") in ("", "line") and not record.text("Arbitrary definition")
        if straight and stock.is_steel(record):
            stock.describe(record, source.group_by, findings)
            findings.keys[name]["length"] = bar_of(record, space).length
            designed[name] = None
        else:
            others.append(name)
    if others:
        note = Note("Not designed, being curved, tapered or not of steel: {members}.", members=listed(others))
        steel = any(stock.is_steel(record) for name, record in saf.by_name(MEMBERS).items() if name in others)
        findings.doubt("members", note, harmless=not steel or bool(source.members))
    findings.skew |= findings.upside_down
    return designed


def _runs(
    saf: Saf, designed: dict[str, None], findings: Findings
) -> dict[tuple[str, str], list[list[Record]]]:
    members = saf.by_name(MEMBERS)
    keyed: dict[tuple[str, str, str], list[Record]] = {}
    for record in saf.records(RESULTS):
        if record.word("Result on") != "onrib" and record.find("Member", members).name in designed:
            column = record.choice(
                "Result for", {"loadcase": "Load case", "loadcombination": "Load combination"}
            )
            case = record.required(column)
            if column == "Load case":
                findings.unfactored.add(case)
            keyed.setdefault((record.text("Member"), case, record.text("Combination key")), []).append(record)
    runs: dict[tuple[str, str], list[list[Record]]] = {}
    for (member, case, _), records in keyed.items():
        runs.setdefault((member, case), []).extend(_along(records))
    return runs


def _along(records: list[Record]) -> Iterator[list[Record]]:
    """In the order of Index. Where the stations start again, so does a diagram."""
    records = sorted(records, key=lambda record: record.number("Index", default=0.0))
    x = np.array([record.number("Section at") for record in records])
    back = np.diff(x) * (-1 if x[0] > x[-1] else 1) < 0
    edges = [0, *(np.flatnonzero(back) + 1).tolist(), len(records)]
    return (records[start:end] for start, end in pairwise(edges))


def _chosen(
    saf: Saf, runs: dict[tuple[str, str], list[list[Record]]], source: Source, findings: Findings
) -> Runs:
    """The ultimate combinations if there are any, with the others in service; or else all that there is."""
    cases = dict.fromkeys(case for _, case in runs)
    combinations = saf.by_name("StructuralLoadCombination")
    service = {case for case in cases if case in combinations and is_service(combinations[case])}
    single = [case for case in cases if case in findings.unfactored]
    factored = bool(cases.keys() - service - set(single))
    left_out = single if factored and not (source.cases or source.service) else []
    if left_out:
        findings.assumptions.append(Note("Cases left out: {cases}.", cases=listed(left_out)))
    if factored and not source.cases:
        _weigh_combinations(saf, runs, [case for case in cases if case not in (*service, *single)], findings)
    chosen: Runs = {}
    for (member, case), diagrams in runs.items():
        for number, records in enumerate(diagrams if case not in left_out else (), 1):
            name = f"{case} #{number}" if len(diagrams) > 1 else case
            chosen[member, name] = records
            if case in service:
                (findings.service if factored else findings.unfactored).add(name)
            if len(diagrams) > 1 and not records[0].text("Combination key"):
                findings.envelopes.add(name)
    return chosen


def _weigh_combinations(
    saf: Saf, runs: dict[tuple[str, str], list[list[Record]]], ultimate: list[str], findings: Findings
) -> None:
    """Each member needs forces under every ultimate combination, and each case with forces a place in one."""
    cases = Cases(saf, {}, findings)
    wanted = dict.fromkeys(
        (*ultimate, *(name for name, each in cases.combinations.items() if is_ultimate(each)))
    )
    members = dict.fromkeys(member for member, _ in runs)
    if lacking := [pair for pair in product(members, wanted) if pair not in runs]:
        who, what = (listed(list(dict.fromkeys(names))) for names in zip(*lacking, strict=True))
        note = Note(
            "The export lacks forces of {members} under some of {cases}; it may be filtered or cut short.",
            members=who,
            cases=what,
        )
        findings.doubt("cases", note)
    if cases.combinations.keys() >= set(ultimate) and (held := cases.held_by(ultimate)):
        idle = dict.fromkeys(
            case
            for (_, case), diagrams in runs.items()
            if case in findings.unfactored and case not in held
            if any(record.number(column) for record in chain(*diagrams) for column in COLUMNS.values())
        )
        if idle:
            findings.doubt("cases", in_no_combination(list(idle)))

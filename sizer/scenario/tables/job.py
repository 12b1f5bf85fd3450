"""A scenario that names a file, completed from that file."""

from dataclasses import replace
from itertools import filterfalse
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from pydantic import ValidationError

from sizer.errors import InputError
from sizer.files import read_bytes
from sizer.notes import Note, listed
from sizer.scenario.force_table import ForceTable
from sizer.scenario.model import Scenario
from sizer.scenario.patterns import selected
from sizer.scenario.source import Source
from sizer.scenario.structure import MAX_COMBINATIONS, MAX_MEMBERS
from sizer.scenario.tables.body import matching
from sizer.scenario.tables.diagrams import Diagrams
from sizer.scenario.tables.doubts import find_doubts, weigh_shears
from sizer.scenario.tables.members import Keys, designed, inherited, keys_by_member, member_of
from sizer.scenario.tables.peaks import with_peaks
from sizer.scenario.tables.reader import read_csv, read_workbook
from sizer.scenario.tables.reading import Findings, Reading
from sizer.scenario.tables.workbook import Workbook, is_workbook

MAX_CASES = 50 * MAX_COMBINATIONS
SCENARIO_PLACES = ("source.", "members.")


def completed(scenario: Scenario, source: Source, path: Path) -> Scenario:
    try:
        filled = _completed(scenario, source, path)
    except InputError as error:
        in_scenario = error.place.startswith(SCENARIO_PLACES)
        raise error.at(file=scenario._file if in_scenario else str(path)) from None
    filled._source_path = path
    return filled


def _completed(scenario: Scenario, source: Source, path: Path) -> Scenario:
    data = read_bytes(path)
    book = Workbook(data) if is_workbook(data) else None
    if book and source.layout in (None, "saf"):
        from sizer.scenario import saf

        if saf.is_saf(book):
            return saf.completed(scenario, source, book, path.name)
    if source.layout == "saf" or source.use == "loads" or source.group_by:
        raise InputError("this is not a SAF workbook, as --layout saf, --use loads and --group-by need")
    reading = read_workbook(book, source) if book else read_csv(data, path.stem, source)
    del data
    return with_forces(scenario, source, reading, path.name)


def with_forces(scenario: Scenario, source: Source, reading: Reading, file: str) -> Scenario:
    if scenario.is_structure:
        raise InputError(
            "forces come from a table or from a structure and its loads, not both", "source.file"
        )
    findings = reading.findings
    reading, keys = _chosen_members(scenario, source, reading)
    diagrams, service = _chosen_cases(reading, source)
    for what, names, most in (
        ("members", diagrams.members, MAX_MEMBERS),
        ("cases", diagrams.cases, MAX_CASES),
    ):
        if len(names) > most:
            raise InputError(f"{len(names):,} {what} are more than the limit of {most:,}")
    _check_all_are_loaded(diagrams, service, list(keys))
    keys = {name: keys[name] for name in diagrams.members}
    given = np.array([inherited(scenario, name, keys[name], "length") or np.nan for name in keys])
    lengths = diagrams.lengths(given, source.length_from_stations)
    table = replace(diagrams.table(lengths), service=service)
    exported = reading.layout != "sizer"
    find_doubts(table, findings, bool(source.cases), same_cases=exported and reading.layout != "SAF")
    weigh_shears(table, findings, stationed=not np.isnan(diagrams.rows.x).all())
    table = _turned(with_peaks(table, exported, findings), findings.flat)

    counts = {"members": len(table.members), "cases": len(table.cases)}
    origin = Note(
        "Forces were read from {file} in the {layout} layout (members: {members}, cases: {cases}).",
        file=file,
        layout=reading.layout,
        **counts,
    )
    findings.assumptions.insert(0, origin)
    members = tuple(
        member_of(n, keys[n] | {"length": L}) for n, L in zip(keys, lengths.tolist(), strict=True)
    )
    filled = noted(scenario, {"members": members}, findings, source)
    filled._table = table
    return filled


def noted(scenario: Scenario, keys: dict[str, Any], findings: Findings, source: Source) -> Scenario:
    """The scenario with these keys, and with what was found on the way."""
    if findings.sections:
        try:
            drawn = Scenario.model_validate({"sections": findings.sections}).sections
        except ValidationError as error:
            fault = error.errors()[0]
            raise InputError(fault["msg"], f'section "{fault["loc"][1]}"') from None
        keys = keys | {"sections": drawn | scenario.sections}
    doubts = [
        Note(
            "Not verified. {doubt} To answer for it yourself, give --accept {kind}, "
            'or accept = "{kind}" in [source].',
            doubt=note,
            kind=kind,
        )
        for kind, note in findings.doubts
        if kind not in source.accept
    ]
    if doubts:  # a key, so that they stay with a scenario that is written out or sent to a study
        keys = keys | {"unverified": tuple(dict.fromkeys((*doubts, *scenario.unverified)))}
    filled = scenario.model_copy(update=keys)
    filled._source_sections = frozenset(findings.sections)
    filled._source_flat, filled._source_offsets = frozenset(findings.flat), findings.offsets
    filled._source_assumptions = tuple(dict.fromkeys(findings.assumptions))
    accepted = [note for kind, note in findings.doubts if kind in source.accept]
    filled._source_warnings = tuple(dict.fromkeys(accepted + findings.warnings))
    return filled


def _turned(table: ForceTable, flat: set[str]) -> ForceTable:
    """A tube on its side has the file's z for its major axis."""
    if not flat:
        return table
    other = {"My": "Mz", "Mz": "My", "Vy": "Vz", "Vz": "Vy"}
    if table.forces.keys() & other and not table.forces.keys() >= other.keys():
        raise InputError("a tube on its side needs both shears and both moments", f'member "{min(flat)}"')
    lies = np.repeat(np.isin(table.members, list(flat))[table.member], table.count)
    forces = {
        key: np.where(lies, table.forces[other.get(key, key)], own) for key, own in table.forces.items()
    }
    return replace(table, forces=forces)


def _chosen_members(scenario: Scenario, source: Source, reading: Reading) -> tuple[Reading, dict[str, Keys]]:
    every = dict.fromkeys(pd.unique(reading.rows.member))
    names = selected(source.members, every, "member", "source.members") if source.members else list(every)
    if left := list(filterfalse(set(names).__contains__, every)):
        reading.findings.assumptions.append(Note("Members left out: {members}.", members=listed(left)))
    keys = designed(keys_by_member(scenario, tuple(names), reading.findings), scenario, reading.findings)
    if len(keys) == len(every):
        return reading, keys
    rows = reading.rows.take(np.flatnonzero(matching(reading.rows.member, keys.__contains__)))
    return replace(reading, rows=rows), keys


def _chosen_cases(reading: Reading, source: Source) -> tuple[Diagrams, frozenset[str]]:
    rows, service = reading.rows, set(reading.findings.service)
    cases = dict.fromkeys(pd.unique(rows.case) if source.cases or source.service else ())
    if source.cases:
        asked = set(selected(source.cases, cases, "case", "source.cases"))
        service -= asked
    service.update(selected(source.service or (), cases, "case", "source.service"))
    if source.cases and (left := [case for case in cases if case not in asked and case not in service]):
        reading.findings.assumptions.append(Note("Cases left out: {cases}.", cases=listed(left)))
        rows = rows.take(np.flatnonzero(~matching(rows.case, set(left).__contains__)))
    return Diagrams(reading, rows), frozenset(service)


def _check_all_are_loaded(diagrams: Diagrams, service: frozenset[str], members: list[str]) -> None:
    """No member may drop out of the design because none of its cases is an ultimate one."""
    ultimate = np.array([case not in service for case in diagrams.cases])
    loaded = {diagrams.members[at] for at in np.unique(diagrams.member[ultimate[diagrams.case]])}
    if idle := [name for name in members if name not in loaded]:
        raise InputError(
            f"no case is left to design for in {listed(idle)}; choose the ultimate ones with --cases"
        )

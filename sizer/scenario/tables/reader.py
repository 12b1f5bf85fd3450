"""From the sheets of a file to its rows of forces."""

import re
from collections.abc import Iterable

import numpy as np

from sizer.errors import InputError
from sizer.notes import Note, listed
from sizer.scenario.patterns import selected
from sizer.scenario.source import Source
from sizer.scenario.tables.body import Body
from sizer.scenario.tables.heading import BRACKETS, Heading, check_heading, heading_of
from sizer.scenario.tables.keys import NUMERIC_KEYS, answer, by_owner, read_keys
from sizer.scenario.tables.layouts import FORCE_ROLES, LAYOUTS
from sizer.scenario.tables.lengths import lengths_in
from sizer.scenario.tables.printed import is_printed, printed_tables
from sizer.scenario.tables.programs import by_columns, robot
from sizer.scenario.tables.reading import Findings, Reading, Rows
from sizer.scenario.tables.rfem import rfem, without_repeats
from sizer.scenario.tables.scales import signs_note, signs_of, units_of
from sizer.scenario.tables.sheets import CsvSheet, Sheet, Worksheet
from sizer.scenario.tables.units import chosen_units
from sizer.scenario.tables.unread import (
    may_hold_forces,
    remarks_of,
    weigh_columns,
    weigh_remarks,
    weigh_title,
)
from sizer.scenario.tables.workbook import Workbook
from sizer.text import SAMPLE, decoded

MARKS = {"point": ".", "comma": ",", None: None}
IDENTITIES = {"Robot": robot, "RFEM": rfem}
FRAME_FORCES = re.compile(r"Element Forces - (Frames|Beams|Columns|Braces)")
NO_HEADER = (
    "no header was found: expected member, case, x, N, Vy, Vz, My, Mz, "
    "or the member forces of SAP2000, ETABS, Robot or RFEM"
)


def read_csv(data: bytes, title: str, source: Source) -> Reading:
    text = decoded(data)
    sheets: list[Sheet] = printed_tables(text) if is_printed(text[: 16 * SAMPLE]) else [CsvSheet(text, title)]
    del text
    if not sheets[0].head:
        raise InputError("the file is empty")
    return _read(sheets, sheets, source)


def read_workbook(book: Workbook, source: Source) -> Reading:
    titles = selected(source.sheets, book.titles, "sheet", "source.sheets") if source.sheets else book.titles
    sheets: dict[str, Sheet] = {title: Worksheet(book, title) for title in titles}
    every = (sheets.get(title) or Worksheet(book, title) for title in book.titles)
    return _read([sheet for sheet in sheets.values() if sheet.head], every, source)


def _read(sheets: list[Sheet], every: Iterable[Sheet], source: Source) -> Reading:
    """The forces are in `sheets`; `every` sheet may hold the lengths."""
    findings = Findings()
    tables = _tables(sheets, source, findings)
    first = tables[0][1]
    remarks = [text for sheet in sheets for text in remarks_of(sheet, dict(tables).get(sheet))]
    parts, empty = [], []
    for index, (sheet, heading) in enumerate(tables):
        check_heading(sheet, heading)
        weigh_title(sheet, heading, findings)
        if heading.layout is not first.layout or heading.forces != first.forces:
            raise InputError(
                f'its layout or its forces differ from those of sheet "{tables[0][0].title}"; '
                "choose with --sheets",
                sheet.place(heading.row),
            )
        body = Body(sheet, heading, (*FORCE_ROLES, "x", *NUMERIC_KEYS), MARKS[source.decimal])
        remarks += body.header_words
        if len(body.rows):
            parts.append(_rows(body, index, sheet.title if len(tables) > 1 else "1", source, findings))
        elif not sheet.table:  # SAP2000 and ETABS write their tables even where they are empty
            empty.append(sheet.title)
    if not any(len(part.row) for part in parts):
        raise InputError("there are no forces under the header", tables[0][0].place(first.row))
    unsaid = not first.layout.marks and {"tension", "compression"}.isdisjoint(source.positive)
    weigh_remarks(remarks, unsaid and "N" in first.columns, findings)
    if empty:
        note = Note("These sheets have a header and no forces: {sheets}.", sheets=listed(empty))
        findings.doubt("sheets", note)
    if first.layout.marks and not {"N", "compression", "tension"} & first.columns.keys():
        findings.doubt("columns", Note("The export has no column for the axial force."))
    if first.layout.end_offsets and "length" not in first.columns:
        stations = units_of(tables[0][0], first, chosen_units(source.units or ()), Findings())["x"]
        for sheet in every:
            for name, length in lengths_in(sheet, stations.scale, MARKS[source.decimal]):
                findings.keys.setdefault(name, {}).setdefault("length", length)
    return Reading(
        first.layout.title,
        parts[0] if len(parts) == 1 else Rows.join(parts),
        tuple("N" if role in ("compression", "tension") else role for role in first.forces),
        tuple("" if isinstance(sheet, CsvSheet) else sheet.title for sheet, _ in tables),
        findings,
        first.layout.end_offsets,
    )


def _tables(sheets: list[Sheet], source: Source, findings: Findings) -> list[tuple[Sheet, Heading]]:
    """The sheets that hold forces. If none does, the one that comes closest is kept, to say what it lacks."""
    layout = LAYOUTS[source.layout] if source.layout else None
    headings = {sheet: heading_of(sheet, layout, source.ignore or ()) for sheet in sheets}
    headed = [(sheet, heading) for sheet, heading in headings.items() if heading]
    if not headed:
        raise InputError(NO_HEADER)
    # The other tables of SAP2000 and ETABS can have a column Name, and one headed t.
    found = [(s, h) for s, h in headed if not h.lacks and (h.layout.marks or not s.table or len(sheets) == 1)]
    if not found:
        return [max(headed, key=lambda table: len(table[1].columns))]
    found += [(s, h) for s, h in headed if h.lacks and FRAME_FORCES.fullmatch(s.table)]
    tables, layout = without_repeats(found), found[0][1].layout
    others = [sheet for sheet in sheets if sheet not in dict(found)]
    doubted = [sheet.title for sheet in others if may_hold_forces(sheet, headings[sheet], layout)]
    if doubted:
        note = Note(
            "These sheets were not read, and may hold forces or member keys: {sheets}. "
            "Name those to read in `sheets`.",
            sheets=listed(doubted),
        )
        findings.doubt("sheets", note)
    if unread := [
        sheet.title for sheet in sheets if sheet not in dict(tables) and sheet.title not in doubted
    ]:
        findings.assumptions.append(Note("Sheets with no forces to read: {sheets}.", sheets=listed(unread)))
    return tables


def _rows(body: Body, sheet: int, lone_case: str, source: Source, findings: Findings) -> Rows:
    heading = body.heading
    units = units_of(body.sheet, heading, chosen_units(source.units or ()), findings)
    signs = signs_of(heading.layout.flipped, source.positive)
    labels = {role: BRACKETS.sub("", heading.columns[role].label).strip() for role in heading.forces}
    findings.assumptions.append(signs_note(labels, signs))
    weigh_columns(body, findings)
    findings.lists_beams |= "Beam" in body.header_words
    if body.grouped:
        example = {"text": body.grouped, "value": body.number(body.grouped)}
        findings.assumptions.append(
            Note('Going by the other numbers, "{text}" was read as {value:g}.', **example)
        )

    member, case, x = IDENTITIES.get(heading.layout.title, by_columns)(body, findings, lone_case)
    forces = np.empty((len(heading.forces), len(member)))
    for line, role in zip(forces, heading.forces, strict=True):
        values = body.numbers(role)
        if role in ("compression", "tension") and (values < 0).any():
            raise body.error(
                f"{role} must be positive; head the column N for a signed force", values < 0, role
            )
        line[:] = values * (units[role].scale * signs[role]) + 0.0  # no negative zeros
    read_keys(body, member, units["length"].scale if "length" in units else 1.0, findings)
    if body.has("service"):
        _read_service(body, case, findings)
    x = x * units["x"].scale if "x" in units else x
    return Rows(member, case, x, forces, np.full(len(x), sheet, dtype=np.int32), body.rows)


def _read_service(body: Body, case: np.ndarray, findings: Findings) -> None:
    said: dict[str, bool] = {}
    for name, service, row in by_owner(body, "service", case, answer):
        if said.setdefault(name, service) != service:
            where = np.arange(len(case)) == row
            raise body.error(f'case "{name}" has the other answer in an earlier row', where, "service")
    findings.service.update(name for name in said if said[name])

"""The factor that takes each column to our units and signs."""

import re

from sizer.errors import InputError
from sizer.notes import Note
from sizer.scenario.tables.heading import Column, Heading
from sizer.scenario.tables.layouts import FORCE_ROLES
from sizer.scenario.tables.peaks import SHEARS
from sizer.scenario.tables.reading import Findings
from sizer.scenario.tables.sheets import Sheet
from sizer.scenario.tables.units import DEFAULTS, KINDS, Unit, unit_of

# A word for what is positive in the file: the columns that it settles, and their sign against ours.
SENSES = {
    "tension": ("N", 1),
    "compression": ("N", -1),
    "sagging": ("My", 1),
    "hogging": ("My", -1),
    "plus-y": ("Mz", 1),
    "minus-y": ("Mz", -1),
}
UNITS_IN_A_TITLE = re.compile(r"(?:\b(?:units?|unidad(?:es)?|in|en)\b|[(\[])(.*)", re.IGNORECASE)


def signs_of(flipped: tuple[str, ...], positive: tuple[str, ...]) -> dict[str, int]:
    signs = {role: -1 if role in flipped else 1 for role in FORCE_ROLES}
    if len({SENSES[word][0] for word in positive}) < len(set(positive)):
        raise InputError("a force cannot be positive in both senses", "source.positive")
    for role, sign in (SENSES[word] for word in positive):
        if role in SHEARS:
            signs[SHEARS[role]] *= sign * signs[role]
        signs[role] = sign
    return signs | {"compression": -1}


def signs_note(labels: dict[str, str], signs: dict[str, int]) -> Note:
    """`labels` are the file's names for the forces, by role."""
    ours = {"compression": "N", "tension": "N"}
    pairs = (f"{ours.get(role, role)} = {'-' * (signs[role] < 0)}{label}" for role, label in labels.items())
    return Note("Signs taken, with tension and sagging positive: {signs}.", signs=", ".join(pairs))


def stated_unit(sheet: Sheet, heading: Heading, column: Column, kind: str) -> Unit | None:
    unit = unit_of(column.unit or column.unit_above)
    if unit and unit.kind == kind:
        return unit
    if column.unit.strip("-"):
        raise InputError(
            f'"{column.unit}" is not a known unit of {kind}, such as {DEFAULTS[kind].name}',
            sheet.place(heading.last, column.label),
        )
    return None


def units_of(sheet: Sheet, heading: Heading, chosen: dict[str, Unit], findings: Findings) -> dict[str, Unit]:
    """The unit of each force and distance column."""
    columns = {
        role: heading.columns[role] for role in (*FORCE_ROLES, "x", "length") if role in heading.columns
    }
    if (
        "x" not in columns
        and "/" in heading.columns["member"].label
        and unit_of(heading.columns["member"].unit)
    ):
        columns["x"] = heading.columns["member"]  # Robot's `Member/Point (m)/Case`
    stated = {
        r: stated_unit(sheet, heading, c, KINDS[r]) for r, c in columns.items() if KINDS[r] not in chosen
    }
    unlabelled = [role for role, unit in stated.items() if unit is None]
    unusual = {
        unit.kind: unit
        for unit in (*_title_units(sheet, heading), *stated.values())
        if unit and unit.scale != 1
    }
    for role in unlabelled:
        if other := unusual.get(KINDS[role]) or (KINDS[role] != "length" and _force_or_moment(unusual)):
            raise InputError(
                f"no unit is stated here, and {other.name} appears elsewhere; "
                "put the unit in the header, or give --units",
                sheet.place(heading.row, columns[role].label),
            )
    units = {role: chosen.get(KINDS[role]) or stated[role] or DEFAULTS[KINDS[role]] for role in columns}
    findings.assumptions.append(Note("Units taken for the file: {units}.", units=_named(units)))
    if unlabelled and heading.layout.marks:
        taken = _named({role: units[role] for role in unlabelled})
        findings.doubt(
            "units",
            Note("The export does not state its units; {units} were taken. Give `units`.", units=taken),
        )
    for role, column in columns.items():
        own = unit_of(column.unit or column.unit_above)
        if own and own.kind == KINDS[role] and own.scale != units[role].scale:
            findings.warnings.append(
                Note("The table says {own}, but {given} was asked for.", own=own.name, given=units[role].name)
            )
    return units


def _force_or_moment(units: dict[str, Unit]) -> Unit | None:
    return units.get("force") or units.get("moment")


def _named(units: dict[str, Unit]) -> str:
    return ", ".join(dict.fromkeys(unit.name for unit in units.values()))


def _title_units(sheet: Sheet, heading: Heading) -> list[Unit | None]:
    """Those of a line above the header such as `Units: N, mm` or `Esfuerzos en t y m`."""
    found = []
    for row, cells in sheet.head:
        if row < heading.row and (mention := UNITS_IN_A_TITLE.search(" ".join(cells))):
            words = re.split(r"[\s,;:()\[\]]+", mention[1])
            found += [unit_of(word) for word in words if word.lower() != "in"]
    return found

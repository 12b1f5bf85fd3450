"""Columns, rows and sheets that are not understood, and whether they can be passed over."""

import re
from collections.abc import Iterable
from itertools import pairwise

from sizer.errors import InputError
from sizer.notes import Note, listed
from sizer.scenario.tables.body import Body
from sizer.scenario.tables.heading import (
    LIKE_A_FORCE,
    Column,
    Heading,
    columns_of,
    force_refused,
    is_dimension,
    loosely_headed,
)
from sizer.scenario.tables.layouts import KEY_ROLES, Layout
from sizer.scenario.tables.reading import Findings
from sizer.scenario.tables.sheets import Sheet
from sizer.scenario.tables.units import unit_of
from sizer.text import readings

# M33, My1, M3_pos, Vz,top: taken for forces only where they hold numbers.
NEAR_A_FORCE = re.compile(
    r"[nvmtfqp]([xyztuv123]|yy|zz|11|22|33)?(ed|sd|[dku])?"
    r"(max|min|pos|neg|[ij12]|start|end|mid|top|bot(tom)?|sup|inf|ini|fin|left|right|izq|der)?"
)
HARMLESS = re.compile(
    r"no|nr|num(ber|ero)?|id|guid|ind(ex|ice)|row|fila|item|[xyz]"
    r"|(node|nudo|nodo|joint|point|punto)s?(no|nr|num(ber|ero)?|id|[abij12]|start|end|ini(cial)?|fin(al)?)?"
    r"|stor(e?y|ies)|level|floor|planta|nivel|layer|capa|area|[aw][xyz]|i[xyz]|mass|masa|qty|quantity|cantidad"
    r"|ratio|utili[sz]a(tion|cion)(ratio|factor)?|aprovechamiento|rev(ision)?|date|fecha|page"
)
HARMLESS_UNIT = re.compile(r"%|deg|°|rad|kg/m|mrad|s|hz", re.IGNORECASE)
GRADE = re.compile(r"S ?(235|275|355|420|450|460)(?!\d)", re.IGNORECASE)
# Those weaker than S275, which is taken where none is given; under today's names and older ones.
WEAK_GRADE = re.compile(
    r"(?<![a-z\d])([SQ][ -]?(185|235)|SS ?400|Fe[ -]?(310|360)|St[ -]?(33|37)|A(36|-?(37|42)[b-d])|A-(36|37|42))(?!\d)",
    re.IGNORECASE,
)
QUANTITY = re.compile(r"[1-9][\d.,]* ?(kN|daN|MN|kgf|tonf|kip)|^[NVMT][yz]? ?= ?\S*[1-9]")
# In a remark, as "compression positive", "(+) compresión" and "tension is negative" are.
COMPRESSION_POSITIVE = re.compile(
    r"compres+i\w*\W*((is|are|es|son|as|como)\W+)?(positiv|\+)|tensi\w*\W*((is|are)\W+)?negativ"
    r"|tracci\w*\W*((es|son)\W+)?negativ|(positiv\w*|\+\)?)[ =:]*((is|in|for|es|en|a) )?"
    r"compres+i\w*+(?![ (=:]*(negativ|[-−]))",
    re.IGNORECASE,
)
LIKE_A_LENGTH = re.compile(r"l.*|.*(length|longitud|span|pandeo|buckl|brac|spacing).*")
HEADER_ROWS = 20
DEEPEST = 2.5  # m: of a section


def _numbers(cells: Iterable[str]) -> list[float]:
    """Those that are not zero."""
    return [value for cell in cells for value in list(readings(cell).values())[:1] if value]


def _is_force(column: Column) -> bool:
    unit = unit_of(column.unit or column.unit_above)
    named = LIKE_A_FORCE.fullmatch(column.name) or NEAR_A_FORCE.fullmatch(column.name)
    return not is_dimension(column.unit) and bool(named or (unit and unit.kind != "length"))


def _is_harmless(column: Column, numbers: list[float]) -> bool:
    if not column.label:  # an index stands first, or counts up from 0 or 1
        counts = set(numbers) == set(range(1, len(set(numbers)) + 1))
        return counts or (column.index == 0 and all(value.is_integer() and value > 0 for value in numbers))
    if HARMLESS_UNIT.fullmatch(column.unit) or HARMLESS.fullmatch(column.name):
        return True
    if (unit := unit_of(column.unit)) and unit.kind == "length":  # of the section, and not along the member
        small = unit.scale < 0.1 and max(map(abs, numbers)) * unit.scale <= DEEPEST
        return small and not LIKE_A_LENGTH.fullmatch(column.name)
    return is_dimension(column.unit)


def weigh_columns(body: Body, findings: Findings) -> None:
    heading, doubted = body.heading, []
    for column in heading.unknown:
        cells = body.sample(column)
        numbers, label = _numbers(cells), column.label or f"#{column.index + 1}"
        if numbers and _is_force(column) and not HARMLESS.fullmatch(column.name):
            raise InputError(force_refused(), body.sheet.place(heading.row, label))
        graded = any(GRADE.search(c) or WEAK_GRADE.search(c) for c in cells) and not body.has("steel")
        if graded or any(map(QUANTITY.search, cells)) or (numbers and not _is_harmless(column, numbers)):
            doubted.append(label)
    if doubted:
        note = Note(
            "These columns were not used, and may hold forces, lengths or a steel grade: {columns}. "
            "Head them as the manual does, or name them in `ignore`.",
            columns=listed(doubted),
        )
        findings.doubt("columns", note)
    unused = [c.label for c in (*heading.unknown, *heading.ignored) if c.label and c.label not in doubted]
    if unused:
        findings.assumptions.append(Note("Columns that were not used: {columns}.", columns=listed(unused)))


def may_hold_forces(sheet: Sheet, heading: Heading | None, layout: Layout) -> bool:
    """Of a sheet that is not read, beside one of this layout. A table of members with a force is refused."""
    if sheet.table:
        return False  # one of the program's other tables
    if layout.title == "RFEM" and not (heading and {"member", "x"} <= heading.columns.keys()):
        # So is this, unless it is a table of member forces whose header was disturbed.
        names = ({column.name for column in columns_of(cells)} for _, cells in sheet.head[:HEADER_ROWS])
        return any({"N", "Vz", "My"} <= {layout.roles.get(name, "?")[0] for name in row} for row in names)
    named = bool(heading and "member" in heading.columns)
    doubted = bool(named and heading and not layout.marks and heading.columns.keys() & set(KEY_ROLES))
    for _, cells in sheet.head:  # a list that runs downwards: `N [kN]`, and its value beside it
        for column, beside in zip(columns_of(cells), cells[1:], strict=False):
            doubted |= bool(column.unit and _is_force(column) and _numbers([beside]))
    row, columns = loosely_headed(sheet)
    for column in columns:
        numbers = _numbers("".join(c[column.index : column.index + 1]) for at, c in sheet.head if at > row)
        if numbers and _is_force(column) and named:
            raise InputError(
                f"{force_refused()}; to leave the sheet out, give --sheets", sheet.place(row, column.label)
            )
        unknown = not layout.marks and len(numbers) > (not column.label) and not _is_harmless(column, numbers)
        doubted |= bool(numbers and (_is_force(column) or unknown))
    return doubted


def weigh_title(sheet: Sheet, heading: Heading, findings: Findings) -> None:
    """Above the header there may be rows of the table itself, or another table."""
    above = [(row, dict(enumerate(cells))) for row, cells in sheet.head if row < heading.row]
    own = [
        heading.columns[role].index for role in (*heading.forces, "x", "length") if role in heading.columns
    ]
    rows = {row for row, cells in above if len(own) > 1 and all(readings(cells.get(at, "")) for at in own)}
    for (_, upper), (row, cells) in pairwise(above):
        forces = filter(_is_force, columns_of(list(upper.values())))
        if _numbers(cells.get(column.index, "") for column in forces):
            rows.add(row)
    if rows:
        note = Note(
            "These rows stand above the header, were not read, and may hold forces: {rows}.",
            rows=listed([f"{sheet.title}!{row}" for row in sorted(rows)]),
        )
        findings.doubt("rows", note)


def remarks_of(sheet: Sheet, heading: Heading | None) -> list[str]:
    """A table's title, or the top of a sheet that is not read, as a cover or a list of materials is."""
    return [" ".join(cells) for row, cells in sheet.head if not heading or row < heading.row]


def weigh_remarks(remarks: list[str], signed: bool, findings: Findings) -> None:
    """`signed` says that there is an axial force, which is taken as positive in tension for want of a word."""
    findings.weak_grades.update(found[0] for found in map(WEAK_GRADE.search, remarks) if found)
    if signed and any(map(COMPRESSION_POSITIVE.search, remarks)):
        note = Note(
            "A remark in the file may say that compression is positive, and tension was taken. Give `positive`."
        )
        findings.doubt("signs", note)

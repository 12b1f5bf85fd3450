"""Finding a table's header among title rows, and what each column holds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from itertools import pairwise

from sizer.errors import InputError
from sizer.scenario.patterns import wildcard
from sizer.scenario.tables.layouts import FORCE_ROLES, IGNORED, KEY_ROLES, LAYOUTS, Layout, bare
from sizer.scenario.tables.sheets import Sheet
from sizer.scenario.tables.units import KINDS, unit_of
from sizer.text import readings

BRACKETS = re.compile(r"[\[(]([^\[\]()]*)[\])]")
LONGEST_HEADER = 80
LIKE_A_FORCE = re.compile(
    r"[nvmtfqp]([xyztuv123]|yy|zz)?(ed|sd|max|min)?|[yz][vm]|(max|min)[nvmt][yz]?"
    r"|(axial|axil|shear|moment|bending|force|torsi|cortante|flector|esfuerzo|fuerza).*"
)
AXISLESS = re.compile(r"[vm](ed|sd|d)|(bi)?momento?|flector|cortante|shear")
LIKE_A_KEY = re.compile(r"(lcr|beta|buckl|pandeo).*|l[bk]?[yz]|l[bk]|k[yz]|cm|c3")
LIKE_A_GRADE = re.compile(r"fy[kd]?|yield.*|limiteelastico")
DESCRIPTION = re.compile(
    "esfuerzo|fuerza|momento?|flector|cortante|axial|axil|torsor|torsion|shear|force|bending"
)
DESCRIBED = re.compile(f"({DESCRIPTION.pattern})+")
DIMENSION = re.compile(r"(mm|cm|m|in|ft)\^?[2346²³⁴⁶]?", re.IGNORECASE)
FORCE_NAMES = "N, Vy, Vz, My, Mz or T"


@dataclass(frozen=True)
class Column:
    index: int
    label: str
    name: str  # bare, and without its unit
    unit: str = ""
    unit_above: str = ""  # of a group header such as `Forces [kN]`, which spans to the right


@dataclass(frozen=True)
class Heading:
    layout: Layout
    row: int
    last: int  # the row of units, if one follows
    columns: dict[str, Column]  # by role
    unknown: tuple[Column, ...]
    twins: tuple[tuple[Column, Column], ...]
    width: int
    ignored: tuple[Column, ...] = ()  # at the user's word

    @property
    def forces(self) -> list[str]:
        return [role for role in FORCE_ROLES if role in self.columns]

    @property
    def lacks(self) -> str:
        absent = [f'"{role}"' for role in self.layout.needs if role not in self.columns]
        return " or ".join(absent) or ("" if self.forces else FORCE_NAMES)


def is_dimension(unit: str) -> bool:
    """A length or a power of one, as the properties of a section have."""
    return bool(DIMENSION.fullmatch(unit.strip()))


def force_refused() -> str:
    return f"this looks like a force; head it {FORCE_NAMES}, or name it in --ignore"


def columns_of(cells: list[str]) -> list[Column]:
    return [_column(index, "", cell[:LONGEST_HEADER], LAYOUTS["sizer"]) for index, cell in enumerate(cells)]


def loosely_headed(sheet: Sheet) -> tuple[int, list[Column]]:
    """Of any table: the last row of its header, and its columns. The header is what stands above the first number."""
    at = next((at for at, (_, cells) in enumerate(sheet.head) if any(map(readings, cells))), 0)
    width = max((len(cells) for _, cells in sheet.head), default=0)
    above = [(row, cells + [""] * (width - len(cells))) for row, cells in sheet.head[max(at - 2, 0) : at]]
    row, cells = above.pop() if above else (0, [""] * width)
    units = [""] * width
    if above and any(map(unit_of, cells)) and sum(map(bool, above[0][1])) > 1:
        units, cells = cells, above[0][1]
    return row, [replace(column, unit=column.unit or units[column.index]) for column in columns_of(cells)]


def heading_of(sheet: Sheet, layout: Layout | None, ignore: Sequence[str] = ()) -> Heading | None:
    """The first complete header or, failing that, the row that comes closest to one."""
    closest = None
    for at, (row, cells) in enumerate(sheet.head):
        above = sheet.head[at - 1][1] if at and sheet.head[at - 1][0] == row - 1 else []
        heading = _as_header(row, cells, above, layout, ignore)
        if not heading.lacks:
            return _with_units_row(heading, sheet.head[at + 1 : at + 2])
        if len(heading.columns) > (len(closest.columns) if closest else 0):
            closest = heading
    return closest


def check_heading(sheet: Sheet, heading: Heading) -> None:
    """Refuse a header that would lose a force or a key."""
    for column in heading.unknown:
        if cause := _suspicion(column, heading.layout):
            raise InputError(cause, sheet.place(heading.row, column.label))
    axial = [heading.columns[role] for role in ("N", "compression", "tension") if role in heading.columns]
    for one, other in (*heading.twins, *pairwise(axial)):
        raise InputError(
            f'this and column "{one.label}" give the same thing; keep one',
            sheet.place(heading.row, other.label),
        )
    if heading.lacks:
        raise InputError(
            f"no column is headed {heading.lacks} (read in the {heading.layout.title} layout)",
            sheet.place(heading.row),
        )


def _as_header(
    row: int, cells: list[str], above: list[str], layout: Layout | None, ignore: Sequence[str]
) -> Heading:
    cells = [cell[:LONGEST_HEADER] for cell in cells] + [""] * (len(above) - len(cells))
    above = [cell[:LONGEST_HEADER] for cell in above] + [""] * (len(cells) - len(above))
    if layout is None:
        headers = {bare(BRACKETS.sub("", text)) for text in (*cells, *map(str.__add__, above, cells))}
        layout = next(layout for layout in LAYOUTS.values() if layout.marked_by(headers))
    ranked: dict[str, list[tuple[int, int, Column]]] = {}
    unknown, ignored, spanning = [], [], ""
    groups = [unit for upper in above for text in BRACKETS.findall(upper) if (unit := unit_of(text))]
    width = 1 + max(index for index, pair in enumerate(zip(above, cells, strict=True)) if any(pair))
    for index, (upper, cell) in enumerate(zip(above, cells, strict=True)):
        if upper:
            spanning = "".join(BRACKETS.findall(upper)[-1:])
        column = replace(_column(index, upper, cell, layout), unit_above=spanning)
        role, rank = layout.roles.get(column.name, ("", 0))
        spellings = (column.label or f"#{index + 1}", BRACKETS.sub("", column.label).strip())
        if any(wildcard(pattern).fullmatch(name) for pattern in ignore for name in spellings):
            ignored.append(column)
        elif not role or (role in FORCE_ROLES and layout.marks and is_dimension(column.unit)):
            unknown += [column] if index < width else []  # Robot's VY (cm) is the distance to a fibre
        else:
            # A group's header may be centred over its columns, and so stand to the right of the first.
            alike = {unit.name for unit in groups if role in FORCE_ROLES and unit.kind == KINDS[role]}
            column = replace(column, unit_above=alike.pop()) if len(alike) == 1 else column
            ranked.setdefault(role, []).append((rank, index, column))
    ranked.pop(IGNORED, None)
    columns, twins = {}, []
    for role, rivals in ranked.items():
        (best, _, columns[role]), *others = sorted(rivals)
        twins += [(columns[role], other) for rank, _, other in others if rank == best or role in FORCE_ROLES]
    return Heading(layout, row, row, columns, tuple(unknown), tuple(twins), width, tuple(ignored))


def _column(index: int, upper: str, cell: str, layout: Layout) -> Column:
    """A header may run over two rows, as `Member` over `No.` does."""
    for label in (cell, f"{upper} {cell}".strip()):
        name, unit = _name_and_unit(label, layout)
        if name in layout.roles:
            return Column(index, label, name, unit)
    return Column(index, cell, *_name_and_unit(cell, layout))


def _name_and_unit(label: str, layout: Layout) -> tuple[str, str]:
    name, bracketed = _undescribed(bare(BRACKETS.sub("", label)), layout), BRACKETS.findall(label)
    if bracketed or name in layout.roles:
        return name, "".join(bracketed[-1:]).strip()
    splits = [(bare(label[: gap.start()]), label[gap.end() :]) for gap in re.finditer(r"[ _,/]+", label)]
    return next(((name, unit) for name, unit in splits if name and unit_of(unit)), (name, ""))


def _undescribed(name: str, layout: Layout) -> str:
    """`Momento flector My` is `My`."""
    rests = (
        name[word.end() :] for word in DESCRIPTION.finditer(name) if DESCRIBED.fullmatch(name[: word.end()])
    )
    return next((n for n in (name, *rests) if layout.roles.get(n, ("",))[0] in FORCE_ROLES), name)


def _with_units_row(heading: Heading, following: list[tuple[int, list[str]]]) -> Heading:
    for row, cells in following:
        units = {
            role: "".join(cells[c.index : c.index + 1]).strip("[]() ") for role, c in heading.columns.items()
        }
        words = [units[role] for role in (*heading.forces, "x") if units.get(role)]
        dashes = not units["member"].strip("-")
        if words and all(re.fullmatch(r"[^\W\d]\D*", word) or (dashes and word == "-") for word in words):
            columns = {
                role: replace(c, unit=units[role].strip("-") or c.unit) for role, c in heading.columns.items()
            }
            under = ("".join(cells[c.index : c.index + 1]).strip("[]() -") for c in heading.unknown)
            unknown = (
                replace(c, unit=unit or c.unit) for c, unit in zip(heading.unknown, under, strict=True)
            )
            return replace(heading, last=row, columns=columns, unknown=tuple(unknown))
    return heading


def _suspicion(column: Column, layout: Layout) -> str:
    """Why a column that is not understood cannot just be passed over."""
    unit = unit_of(column.unit)
    if layout.marks and is_dimension(column.unit) and not LIKE_A_KEY.fullmatch(column.name):
        return ""
    if LIKE_A_GRADE.fullmatch(column.name) and (column.name != "fy" or (column.unit and not unit)):
        return 'this looks like the strength of the steel; give the grade in a column headed "steel"'
    if column.name in ("fx", "fy", "fz"):
        return (
            "programs differ on the sign of this force; give --layout robot for Robot's "
            f"(compression positive), or head the forces {FORCE_NAMES}"
        )
    if AXISLESS.fullmatch(column.name):  # any suggestion would guess the axis
        return force_refused()
    read = {word: role for word, (role, _) in layout.roles.items() if len(word) > 2}
    for word in get_close_matches(column.name, read, n=1, cutoff=0.78):
        if read[word] in (*KEY_ROLES, *FORCE_ROLES, "member", "case", "x"):
            return f'unknown column; did you mean "{read[word]}"? If not, name it in --ignore'
    if LIKE_A_FORCE.fullmatch(column.name) or (unit and unit.kind != "length"):
        return force_refused()
    if LIKE_A_KEY.fullmatch(column.name):
        return "this looks like a member key such as beta_y, beta_z, Lcr_y or Cmy; rename it, or name it in --ignore"
    return ""

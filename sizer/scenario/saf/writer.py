"""The chosen sections, written into a copy of the workbook."""

import re
from collections.abc import Mapping
from pathlib import Path

from sizer.errors import InputError, located
from sizer.files import PathLike, read_bytes, write_atomically
from sizer.notes import listed
from sizer.scenario.model import Scenario
from sizer.scenario.saf.book import MATERIALS, MEMBERS, SECTIONS, Record, Saf, is_saf, key_of
from sizer.scenario.saf.sections import Stock, grade_of
from sizer.scenario.source import source_path
from sizer.scenario.tables.members import inherited
from sizer.scenario.tables.workbook import Workbook, is_workbook

Values = dict[str, str | float]

# The form code and the description ID of a family's profiles, from the annexes of the SAF documentation.
FORMS = {
    "IPE": (1, 1),
    "IPN": (1, 2),
    **dict.fromkeys(("HEA", "HEB", "HEM"), (1, 3)),
    "UB": (1, 11),
    "UC": (1, 12),
    "UPE": (5, 6),
    "UPN": (5, 7),
    "L": (4, 10),
    "T": (9, 31),
    **dict.fromkeys(("SHS hot", "RHS hot"), (2, 25)),
    **dict.fromkeys(("SHS cold", "RHS cold"), (2, 27)),
    "CHS hot": (3, 20),
    "CHS cold": (3, 21),
}
COPIED = (
    "Type",
    "Subtype",
    "Unit mass",
    "E modulus",
    "G modulus",
    "Poisson coefficient",
    "Thermal expansion",
)


def write_sections(scenario: Scenario, sections: Mapping[str, str | None], path: PathLike) -> None:
    """`sections` are by member. New rows of sections and steels are added, and the members point to them."""
    from sizer.scenario.saf.package import edited

    original = source_path(scenario)
    data = read_bytes(original) if original else b""
    if original is None or not is_workbook(data) or not is_saf(book := Workbook(data)):
        raise InputError(
            "sections can be written back only where the input is a SAF workbook", file=str(path)
        )
    suffixes = {Path(path).suffix.lower(), original.suffix.lower()}
    if len(suffixes) > 1 and suffixes != {".saf", ".xlsx"}:
        raise InputError(f"the copy of a workbook must end in {original.suffix}", file=str(path))
    copy = _Copy(Saf(book))
    with located(file=str(path)):
        for member, (section, steel) in _chosen(scenario, sections, copy.members).items():
            copy.assign(copy.members[member], section, steel)
    write_atomically(path, edited(data, copy.changes), [original, *filter(None, [scenario._file])])


def _chosen(
    scenario: Scenario, sections: Mapping[str, str | None], in_file: Mapping[str, Record]
) -> dict[str, tuple[str, str]]:
    if unsized := [name for name, section in sections.items() if section is None]:
        raise InputError(f"not written, because nothing fits {listed(unsized)}")
    chosen = {}
    for member in scenario.members:
        name = member.name if member.name in in_file else member.name.rpartition("/")[0]
        section = sections.get(member.name)
        keys = member.model_dump(include={"group", "steel"}, exclude_none=True)
        steel = inherited(scenario, member.name, keys, "steel") or scenario.steel
        # The file's own parametric rows stay, and so do its tubes that lie on their sides.
        if section and section not in scenario._source_sections and name not in scenario._source_flat:
            chosen[name] = (section, re.sub(r"\s", "", steel).upper())
    return chosen


def _profile(section: str) -> Values:
    """`SHS 150x8 cold` is `SHS150/150/8.0`. A section that SAF has no word for goes by our name."""
    family, _, rest = section.partition(" ")
    size, _, finish = rest.partition(" ")
    form, description = FORMS.get(f"{family} {finish}".strip(), (0, 0))
    profile = family + size if form else section
    if finish and form and re.fullmatch(r"[\d.]+(x[\d.]+)+", size):
        *sides, wall = size.split("x")
        profile = family + "/".join([*sides * (1 + (family == "SHS")), wall if "." in wall else f"{wall}.0"])
    return {"Profile": profile, "Form code": form, "Description ID of the profile": description}


class _Copy:
    def __init__(self, saf: Saf) -> None:
        self.saf, self.stock, self.members = saf, Stock(saf), saf.by_name(MEMBERS)
        self.changes: dict[str, dict[int, dict[int, str | float]]] = {}
        self._names = {SECTIONS: set(self.stock.sections), MATERIALS: set(self.stock.materials)}
        self._materials = {grade_of(m): name for name, m in self.stock.materials.items()}
        self._sections: dict[tuple[str, str], str] = {}

    def assign(self, member: Record, section: str, steel: str) -> None:
        old = self.stock.material_of(member)
        if steel not in self._materials:
            kept = {column: old.cell(column) for column in COPIED if old.text(column)}
            self._materials[steel] = self._added(MATERIALS, steel, kept | {"Quality": steel})
        material = old.name if grade_of(old) == steel else self._materials[steel]
        if (section, material) not in self._sections:
            values: Values = {"Material": material, "Cross-section type": "Manufactured", **_profile(section)}
            self._sections[section, material] = self._added(SECTIONS, section, values)
        self._set(member, member.row, {"Cross section": self._sections[section, material]})

    def _added(self, sheet: str, wanted: str, values: Values) -> str:
        name, copies = wanted, 1
        while name in self._names[sheet]:
            copies += 1
            name = f"({copies}) {wanted}"
        self._names[sheet].add(name)
        last = self.saf.records(sheet)[-1]
        row = max(last.row, *self.changes.get(last.table.title, [0])) + 1
        self._set(last, row, {"Name": name} | values)
        return name

    def _set(self, like: Record, row: int, values: Values) -> None:
        table, rows = like.table, self.changes.setdefault(like.table.title, {})
        for column, value in values.items():
            if key_of(column) not in table.columns:
                table.columns[key_of(column)] = max(len(table.headers), 1 + max(table.columns.values()))
                rows.setdefault(table.row, {})[table.columns[key_of(column)]] = column
            rows.setdefault(row, {})[table.columns[key_of(column)]] = value

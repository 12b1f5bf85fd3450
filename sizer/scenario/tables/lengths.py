"""The lengths of members, which SAP2000 and ETABS keep in other tables than the forces."""

from collections.abc import Iterator

from sizer.errors import InputError
from sizer.scenario.tables.heading import loosely_headed
from sizer.scenario.tables.sheets import Sheet
from sizer.scenario.tables.units import unit_of
from sizer.scenario.tables.workbook import text_of
from sizer.text import number

NAMES = ("uniquename", "frame")
LABELS = ("label", "columnbay", "beambay", "bracebay")
TITLES = ("connectivity", "frame assig")


def lengths_in(sheet: Sheet, unstated: float, decimal: str | None) -> Iterator[tuple[str, float]]:
    """In m, by a member's name and by its storey and label. `unstated` is the unit of the stations."""
    if not any(title in (sheet.table or sheet.title).lower() for title in TITLES):
        return
    row, found = loosely_headed(sheet)
    columns = {column.name: column for column in found}
    if "length" not in columns:
        return
    unit = unit_of(columns["length"].unit)
    rows, cells, decimal = sheet.below(row, [columns["length"].index], decimal)
    texts = {name: list(map(text_of, cells[column.index].tolist())) for name, column in columns.items()}
    names = [texts[key] for key in NAMES if key in texts]
    if "story" in texts:
        names += [
            list(map("/".join, zip(texts["story"], texts[key], strict=True)))
            for key in LABELS
            if key in texts
        ]
    for at, cell in enumerate(cells[columns["length"].index].tolist()):
        if not text_of(cell) or unit_of(text_of(cell)):
            continue
        try:
            length = float(cell) if isinstance(cell, int | float) else number(cell, decimal)
        except InputError as error:
            raise error.at(sheet.place(int(rows[at]), columns["length"].label)) from None
        yield from ((own[at], length * (unit.scale if unit else unstated)) for own in names if length > 0)

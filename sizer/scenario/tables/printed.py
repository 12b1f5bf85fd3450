"""SAP2000's tables as it prints them to a text file: many in one, in columns of fixed width."""

import re
from itertools import pairwise

from sizer.errors import InputError
from sizer.scenario.tables.sheets import CsvSheet, Sheet

TITLE = re.compile(r"\s*Table: +(.+?)(?:, Part (\d+) of \d+)?\s*", re.IGNORECASE)
OPENING = re.compile(r"^ *Table: +[^\n;\t]+\n\s*\w+(  +\w+)[\w ]*$", re.IGNORECASE | re.MULTILINE)
PAGE = re.compile(r"SAP2000|CSiBridge|Computers and Structures|\bPage \d+", re.IGNORECASE)

Lines = list[tuple[int, list[str]]]  # each with its number in the file


def is_printed(text: str) -> bool:
    return bool(OPENING.search(text))


def _cells(line: str, edges: list[int], row: int) -> list[str]:
    """Every cell ends under the end of its header."""
    if not line[edges[-1] :].strip() and not any(line[edge : edge + 1].strip() for edge in edges):
        return [line[start:end].strip() for start, end in pairwise([0, *edges])]
    if len(line.split()) != len(edges):
        raise InputError("the cells do not line up with the header; export the table to Excel", f"row {row}")
    return line.split()


def _part(lines: list[tuple[int, str]]) -> Lines:
    """The header, the units and the rows. The first two come again on each page."""
    edges = [word.end() for word in re.finditer(r"\S+", lines[0][1])]
    top = [line for _, line in lines[: 1 + (len(lines) > 1 and not re.search(r"\d", lines[1][1]))]]
    kept = lines[: len(top)] + [
        (row, line) for row, line in lines if line not in top and not PAGE.search(line)
    ]
    return [(row, _cells(line, edges, row)) for row, line in kept]


def _side_by_side(parts: list[Lines]) -> Lines:
    """A wide table comes in parts, each of which repeats the columns that name a row."""
    whole = parts[0]
    for part in parts[1:]:
        if len(part) != len(whole):
            raise InputError("this part of the table has not as many rows as the first", f"row {part[0][0]}")
        new = [index for index, name in enumerate(part[0][1]) if name not in whole[0][1]]
        whole = [
            (row, own + [more[i] for i in new]) for (row, own), (_, more) in zip(whole, part, strict=True)
        ]
    return whole


def printed_tables(text: str) -> list[Sheet]:
    """Those of forces and of lengths."""
    tables: dict[str, dict[str, list[tuple[int, str]]]] = {}
    lines: list[tuple[int, str]] = []
    for row, line in enumerate(text.split("\n"), 1):
        if title := TITLE.fullmatch(line):
            lines = tables.setdefault(title[1], {}).setdefault(title[2], [])
        elif line.strip():
            lines.append((row, line.rstrip()))
    sheets: list[Sheet] = []
    for name, parts in tables.items():
        if re.match("element forces - frames|connectivity - frame$", name, re.IGNORECASE) and all(
            parts.values()
        ):
            whole = dict(_side_by_side([_part(own) for own in parts.values()]))
            rows = ("\t".join(whole.get(row, ())) for row in range(1, max(whole) + 1))
            sheets.append(CsvSheet("\n".join(rows), name, "\t", name))
    if not any("forces" in sheet.title.lower() for sheet in sheets):
        raise InputError('no printed table is "Element Forces - Frames"')
    return sheets

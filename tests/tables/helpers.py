"""One small job, a column, a beam and a tie, written out as each program would export it."""

import io

import openpyxl
import pytest

import sizer
from sizer.arrays import offsets

LENGTHS = {"1": 4, "2": 6, "3": 5}
# member, case, x, N, Vy, Vz, My, Mz, T
ROWS = [
    *(("1", 1, x, -1200.5, 2.5, -22.5, 60 - 22.5 * x, 5 - 2.5 * x, 0) for x in (0, 2, 4)),
    *(("1", 2, x, 200, 0, 0, 0, 0, 0) for x in (0, 2, 4)),
    *(
        ("2", c, x, 0, 0, q * (3 - x), q * x * (6 - x) / 2, 0, 0)
        for c, q in ((1, 25), (2, 10))
        for x in range(7)
    ),
    *(("3", c, x, N, 0, 0, 0, 0, 0) for c, N in ((1, 600), (2, -40)) for x in (0, 2.5, 5)),
]
HEADER = ["member", "case", "x", "N", "Vy", "Vz", "My", "Mz", "T"]
PLAIN = [HEADER, *map(list, ROWS)]


def text(rows, delimiter=",", decimal=".", end="\n"):
    def cell(value):
        return f"{value:.12g}".replace(".", decimal) if isinstance(value, float) else str(value)

    return "".join(delimiter.join(map(cell, row)) + end for row in rows)


def workbook(sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def sap2000(force=1.0, length=1.0, units=("m", "KN", "KN-m")):
    L, F, M = units
    return [
        ["TABLE:  Element Forces - Frames"],
        [
            "Frame",
            "Station",
            "OutputCase",
            "CaseType",
            "P",
            "V2",
            "V3",
            "T",
            "M2",
            "M3",
            "FrameElem",
            "ElemStation",
        ],
        ["Text", L, "Text", "Text", F, F, F, M, M, M, "Text", L],
        *(
            [m, x * length, f"COMB{c}", "Combination", N * force, -Vz * force, Vy * force]
            + [moment * force * length for moment in (T, Mz, My)]
            + [f"{m}-1", x * length]
            for m, c, x, N, Vy, Vz, My, Mz, T in ROWS
        ),
    ]


def etabs():
    return {
        f"Element Forces - {kind}s": [
            [f"TABLE:  Element Forces - {kind}s"],
            f"Story,{kind},Unique Name,Output Case,Case Type,Station,P,V2,V3,T,M2,M3,Element,Location".split(
                ","
            ),
            ["", "", "", "", "", "m", "kN", "kN", "kN", "kN-m", "kN-m", "kN-m"],
            *(
                ["Story1", f"{kind[:2]}1", int(m), f"Comb{c}", "Combination", x, N, -Vz, Vy, T, Mz, My, m, ""]
                for m, c, x, N, Vy, Vz, My, Mz, T in ROWS
                if m == member
            ),
        ]
        for member, kind in zip(LENGTHS, ("Column", "Beam", "Brace"), strict=True)
    }


def robot():
    def point(m, x):
        return (
            "origin (1)"
            if x == 0
            else "end (2)"
            if x == LENGTHS[m]
            else f"+/- MZ x={x:.2f}".replace(".", ",")
        )

    return [
        [
            "Member/Point (m)/Case",
            "FX (kN)",
            "FY (kN)",
            "FZ (kN)",
            "MX (kNm)",
            "MY (kNm)",
            "MZ (kNm)",
            "Length (m)",
        ],
        *(
            [f"  {m}/ {point(m, x)}/ {c} (C)", -N, Vy, Vz, T, My, Mz, LENGTHS[m]]
            for m, c, x, N, Vy, Vz, My, Mz, T in sorted(ROWS, key=lambda row: (row[0], row[2]))
        ),
    ]


def rfem_sheet(case):
    rows = [
        ["Member", "Node", "Location", "Forces [kN]", "", "", "Moments [kNcm]"],
        ["No.", "No.", "x [mm]", "N", "Vy", "Vz", "MT", "My", "Mz", "Cross-Section"],
    ]
    for member, section in zip(LENGTHS, ("HE B 300", "IPE 450", "QRO 120x6 | EN 10219-2"), strict=True):
        own = [
            ["", "", 1000 * x, N, Vy, Vz, 100 * T, 100 * My, 100 * Mz]
            for m, c, x, N, Vy, Vz, My, Mz, T in ROWS
            if (m, c) == (member, case)
        ]
        rows += [[int(member), 1, *own[0][2:], f"{member} - {section}"], *own[1:]]
        rows += [["", "Max My", *own[0][2:]], ["", "Min My", *own[-1][2:]]]
    return rows


def rfem():
    return {f"CO{case} - 4.6 Members - Internal Fo": rfem_sheet(case) for case in (1, 2)}


def saved(folder, content):
    """Text, bytes, rows, or rows by sheet."""
    if isinstance(content, dict):
        content = workbook(content)
    elif isinstance(content, list):
        content = text(content)
    data = content.encode() if isinstance(content, str) else content
    path = folder / ("forces.xlsx" if data.startswith(b"PK") else "forces.csv")
    path.write_bytes(data)
    return path


def load(folder, content, keys=None, **source):
    return sizer.load(saved(folder, content), source=source, **(keys or {}))


def refusal(folder, content, keys=None, **source):
    with pytest.raises(sizer.InputError) as caught:
        load(folder, content, keys, **source)
    return str(caught.value)


def diagram(scenario, member, case=None):
    """x and the forces, as lists."""
    table = scenario._table
    edges = offsets(table.count)
    for at, (m, c) in enumerate(zip(table.member, table.case, strict=True)):
        if table.members[m] == member and case in (None, table.cases[c]):
            rows = slice(edges[at], edges[at + 1])
            return {key: values[rows].tolist() for key, values in ({"x": table.x} | table.forces).items()}
    raise KeyError(member, case)


def assert_is_the_job(scenario):
    table = scenario._table
    assert {member.name: member.length for member in scenario.members} == pytest.approx(LENGTHS)
    assert len(table.cases) == 2
    for member in LENGTHS:
        for number, case in enumerate(sorted(table.cases), 1):
            expected = zip(*(row[2:] for row in ROWS if row[:2] == (member, number)), strict=True)
            found = diagram(scenario, member, case)
            for key, values in zip(HEADER[2:], expected, strict=True):
                assert found[key] == pytest.approx(values, abs=1e-9), (member, case, key)


def warnings(scenario):
    return "\n".join(scenario.unverified + scenario._source_warnings)


def doubts(scenario):
    """Their kinds."""
    return {note.values["kind"] for note in scenario.unverified}


def assumptions(scenario):
    return "\n".join(scenario._source_assumptions)

"""Tables with the quirks of files that the programs really wrote. The figures are made up."""

import pytest

import sizer
from tests.tables import helpers as h
from tests.tables.test_fuzz import damaged_text, outcome, rounds

FORCES = ["N", "V_y / V_u", "V_z / V_v", "M_T", "M_y / M_u", "M_z / M_v"]
GROUPS = ["Forces [kN]", "", "", "Moments [kNm]", "", ""]
# member, section, material, length, and rows of x, N, Vz and My
MEMBERS = [
    (1, "1 - IPE 300", "S235", 6, [(0, -5, 60, 0), (3, -5, 0, 90), (6, -5, -60, 0)]),
    (2, "2 - SQ_M1 500", "C20/25", 4, [(0, -310, 5, -10), (4, -306, 5, 10)]),
]


def rfem6(by_section=False, groups=GROUPS, ends_only=False):
    """Each member's stations, its extremes and its totals; and last, the extremes of all."""
    lead = ["Section No.", "Member"] if by_section else ["Member No."]
    rows = [
        [*lead, "Node", "Location", "", "", *groups],
        ["", *["No."] * len(lead), "x [m]", "Flags", "", *FORCES, "Section (Material) | Member Comment"],
    ]

    def add(first, member, x, label, N, Vz, My, comment=""):
        named = [first or member, member if x != "" else ""] if by_section else [first or member]
        rows.append([*named, "", x, "E" * (x != ""), label, N, 0, Vz, 0, My, 0, comment])

    for member, section, material, length, stations in MEMBERS:
        comment = f"Beam | {section} | L : {length:.3f} m | "
        if by_section:
            rows.append([member, f"{section[4:]} | {member} - {material}"])
        for x, *forces in (stations[0], stations[-1]) if ends_only else stations:
            add("", member, x, "", *forces, comment)
        for first, pick in (("Extremes", max), ("", min)):
            x, *forces = pick(stations, key=lambda row: row[3])
            add(first, member, x, "M_y", *forces, comment)
        for first, pick in (("Total", max), ("", min)):
            add(first, member, "", "", *map(pick, list(zip(*stations, strict=True))[1:]), comment)
        rows.append([""] * 12)
    rows.append(["", "Total max/min values with corresponding values"])
    add("", 1, 3, "M_y / M_u", -5, 0, 90)
    add("Total", "", "", "", -5, 60, 90)
    add("max/min", "", "", "", -310, -60, -10)
    return rows


def with_units_below(rows):
    return [*rows[:2], ["", "", "", "", "", "kN", "kN", "kN", "kNm", "kNm", "kNm"], *rows[2:]]


RFEM = {
    "CSV": h.text(rfem6(), ";").encode("utf-8-sig"),
    "by section": h.text(rfem6(by_section=True), ";"),
    "the peak among the extremes alone": {"CO1 | Members | Internal Forces": rfem6(ends_only=True)},
    "both tables": {
        "CO1 | Members": rfem6(),
        "CO1 | Members by": rfem6(True),
        "CO1 | Nodes": [["P_Z [kN]"], [9]],
    },
    "centred units": {"CO1": rfem6(groups=["", "Forces [kN]", "", "", "Moments [kNm]", ""])},
    "units below": {"CO1": with_units_below(rfem6(groups=["Forces", "", "", "Moments", "", ""]))},
}


@pytest.mark.parametrize("name", RFEM)
def test_rfem_6(tmp_path, name):
    scenario = h.load(tmp_path, RFEM[name], {"defaults": {"candidates": "HEB"}})
    assert h.doubts(scenario) == ({"steel"} if name == "both tables" else set())
    for member, *_, stations in MEMBERS:
        found = h.diagram(scenario, str(member))
        assert list(zip(*(found[key] for key in ("x", "N", "Vz", "My")), strict=True)) == stations


def test_rfem_members_that_are_not_known_to_be_steel(tmp_path):
    by_member, by_section = (h.load(tmp_path, RFEM[name]) for name in ("CSV", "by section"))
    assert h.doubts(by_member) == {"members"} and "lacks SQ_M1 500: 2" in h.warnings(by_member)
    assert not h.doubts(by_section) and "another material: 2" in h.warnings(by_section)
    assert [(m.name, m.section, m.steel) for m in by_section.members] == [("1", "IPE 300", "S235")]
    assert not h.doubts(h.load(tmp_path, RFEM["CSV"], members="1"))


def test_an_rfem_case_that_is_listed_by_section_alone_is_read(tmp_path):
    scenario = h.load(tmp_path, {"CO1": rfem6(), "CO2": rfem6(by_section=True)})
    assert scenario._table.cases == ("CO1", "CO2")


def test_an_rfem_total_that_no_row_reaches(tmp_path):
    filtered = [row for row in rfem6() if row[2:3] != [3]]
    assert "reaches this total" in h.refusal(tmp_path, {"CO1": filtered})


def test_rfem_gives_an_angle_its_moments_about_the_principal_axes(tmp_path):
    assert "axes" in h.doubts(h.load(tmp_path, h.text(rfem6(), ";").replace("IPE 300", "L 100x100x10")))


def test_a_tube_on_its_side_is_bent_about_its_minor_axis(tmp_path):
    table = h.text(rfem6(), ";").replace("IPE 300", "RRO 100x200x8 | EN 10210-2")
    member = sizer.check(h.load(tmp_path, table)).members["1"]
    assert (member.section, member.forces.My, member.forces.Mz) == ("RHS 200x100x8 hot", 0, 90)


def printed(title, rows):
    lines = ["".join(f"{cell:>12}" for cell in row).replace("Text", "    ") for row in rows]
    return "\r\n".join([f"Table:  {title}", "", *lines[:2], "", *lines[2:], "", "", ""])


SAP = h.sap2000()[1:]
REACTIONS = printed(
    "Joint Reactions", [["Joint", "OutputCase", "F1", "M2"], ["", "", "KN", "KN-m"], [1, "C", 9, 9]]
)
PRINTED = {
    "whole": "SAP2000 v16\r\n\r\n" + REACTIONS + printed("Element Forces - Frames", SAP) + REACTIONS,
    "on two pages": "".join(
        printed("Element Forces - Frames", SAP[:2] + rows) for rows in (SAP[2:9], SAP[9:])
    ),
    "in two parts": printed("Element Forces - Frames, Part 1 of 2", [row[:7] for row in SAP])
    + printed("Element Forces - Frames, Part 2 of 2", [row[:3] + row[7:] for row in SAP]),
}


@pytest.mark.parametrize("name", PRINTED)
def test_sap2000_printed_to_text(tmp_path, name):
    h.assert_is_the_job(h.load(tmp_path, PRINTED[name]))


def test_a_printed_file_gives_its_lengths_and_the_row_of_a_fault(tmp_path):
    lengths = printed("Connectivity - Frame", [["Frame", "JointI", "Length"], ["", "", "mm"], [3, 1, 5200]])
    assert h.load(tmp_path, lengths + PRINTED["whole"]).members[2].length == 5.2
    assert 'row 6, column "P"' in h.refusal(
        tmp_path, PRINTED["on two pages"].replace("-1200.5", "*******", 1)
    )
    assert "no printed table" in h.refusal(tmp_path, REACTIONS)


def test_damaged_exports_give_a_result_or_an_input_error(tmp_path):
    def one(rng):
        text = damaged_text(rng, rng.choice([*PRINTED.values(), RFEM["by section"], h.text(rfem6(), ";")]))
        return outcome(lambda: h.load(tmp_path, text))

    assert set(map(one, rounds(60))) == {True, False}


def test_etabs_keeps_its_lengths_on_another_sheet_and_its_modes_among_the_forces(tmp_path):
    sheets = h.etabs()
    sheets["Element Forces - Columns"].append(["Story1", "Co1", 1, "Modal", "LinModEigen", 0, *[1e4] * 6])
    sheets["Column Object Connectivity"] = [
        ["TABLE:  Column Object Connectivity"],
        ["Unique Name", "Story", "ColumnBay", "Length"],
        [None, None, None, "mm"],
        [1, "Story1", "Co1", 4500],
    ]
    sheets["Frame Sec Def - Steel Pipe"] = [
        ["TABLE:  Frame Section Property Definitions"],
        ["Name", "t"],
        ["P", 4],
    ]
    for source in ({}, {"sheets": "Element*"}):
        scenario = h.load(tmp_path, sheets, **source)
        assert [member.length for member in scenario.members] == [4.5, 6, 5]
        assert scenario._table.cases == ("Comb1", "Comb2") and not h.doubts(scenario)


def test_robots_distances_to_the_fibres_are_no_shears(tmp_path):
    more = [["VY (cm)", "VZ (cm)", "AX (cm2)", "IY (cm4)"], *[[8, 8, 54.25, 2492]] * len(h.ROWS)]
    scenario = h.load(tmp_path, {"F": [row + extra for row, extra in zip(h.robot(), more, strict=True)]})
    h.assert_is_the_job(scenario)
    assert not h.doubts(scenario)

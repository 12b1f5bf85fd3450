import pytest

import sizer
from tests.tables import helpers as h

KIP, INCH = 4.4482216152605, 0.0254

EXPORTS = {
    "sizer": h.PLAIN,
    "sizer workbook": {"Forces": h.PLAIN},
    "SAP2000": h.sap2000(),
    "SAP2000 workbook": {"Element Forces - Frames": h.sap2000()},
    "SAP2000 in N and mm": h.sap2000(1000, 1000, ("mm", "N", "N-mm")),
    "SAP2000 in kip and in": h.sap2000(1 / KIP, 1 / INCH, ("in", "Kip", "Kip-in")),
    "SAP2000 in tonnes": h.sap2000(1 / 9.80665, 1, ("m", "Tonf", "Tonf-m")),
    "ETABS": h.etabs(),
    "ETABS in one CSV": [row for sheet in h.etabs().values() for row in (*sheet, [])],
    "Robot": h.text(h.robot(), ";", ",", "\r\n").encode("utf-16"),
    "Robot workbook": {"Sheet1": h.robot()},
    "RFEM": h.rfem(),
}


@pytest.mark.parametrize("name", EXPORTS)
def test_every_layout_gives_the_same_forces_and_says_which_it_is(tmp_path, name):
    scenario = h.load(tmp_path, EXPORTS[name])
    h.assert_is_the_job(scenario)
    assert f"the {name.split()[0]} layout" in h.assumptions(scenario)
    assert not h.doubts(scenario)


def test_a_table_gives_the_design_of_the_same_forces_typed_into_a_scenario(tmp_path):
    def design(scenario):
        groups = sizer.size(scenario).groups
        return {name: (group.section, round(group.utilisation, 6)) for name, group in groups.items()}

    def forces(member, case):
        columns = zip(*(row[2:] for row in h.ROWS if row[:2] == (member, case)), strict=True)
        return dict(zip(h.HEADER[2:], columns, strict=True))

    keys = {"defaults": {"candidates": "IPE, HEA"}}
    members = [{"name": m, "length": L, "forces": [forces(m, 1), forces(m, 2)]} for m, L in h.LENGTHS.items()]
    typed = design(sizer.Scenario(members=members, **keys))
    for name in ("sizer", "SAP2000", "ETABS", "Robot", "RFEM"):
        assert design(h.load(tmp_path, EXPORTS[name], keys)) == typed


def test_signs_and_units_are_stated(tmp_path):
    assert "N = -FX" in h.assumptions(h.load(tmp_path, EXPORTS["Robot"]))
    assert "Vz = -V2" in h.assumptions(h.load(tmp_path, EXPORTS["SAP2000"]))
    assert "kN, kNcm, mm" in h.assumptions(h.load(tmp_path, EXPORTS["RFEM"]))


CSI = "Frame,Station,OutputCase,CaseType,StepType,P\nText,m,Text,Text,Text,KN\n"


def test_csi_envelopes_load_cases_and_modes(tmp_path):
    cases = [
        "ENV1,Combination,Max,50",
        "ENV1,Combination,Min,-70",
        "G,LinStatic,,-9",
        "MODAL,LinModal,Mode,1e6",
    ]
    scenario = h.load(tmp_path, CSI + "".join(f"1,{x},{case}\n" for case in cases for x in (0, 3)))
    assert scenario._table.cases == ("ENV1 Max", "ENV1 Min", "G")
    assert h.diagram(scenario, "1", "ENV1 Min")["N"] == [-70, -70]
    for said in ("act together: ENV1 Max, ENV1 Min", "as they stand: G.", "left out: MODAL"):
        assert said in h.warnings(scenario)


def test_csi_end_offsets_need_a_length(tmp_path):
    table = CSI + "1,0.2,C,Combination,,-5\n1,3.8,C,Combination,,-6\n"
    assert 'row 3, column "length": member "1" has no length' in h.refusal(tmp_path, table)
    given = h.load(tmp_path, table, {"members": [{"name": "1", "length": 4}]})
    assert h.diagram(given, "1") == {"x": [0, 0.2, 3.8, 4], "N": [-5, -5, -6, -6]}
    assert h.load(tmp_path, table, length_from_stations=True).members[0].length == 3.8


def test_an_export_without_its_units_row_is_not_verified(tmp_path):
    rows = h.sap2000()
    assert h.doubts(h.load(tmp_path, rows[:2] + rows[3:])) == {"units"}
    assert not h.doubts(h.load(tmp_path, rows[:2] + rows[3:], units="kN, m"))


def test_etabs_labels_repeat_by_storey(tmp_path):
    rows = "".join(f"{storey},C1,U,{x},-5\n" for storey in ("S1", "S2") for x in (0, 3))
    scenario = h.load(tmp_path, "Story,Column,Load Case/Combo,Station,P\n" + rows)
    assert scenario._table.members == ("S1/C1", "S2/C1")


ROBOT_BY_NODE = (
    "Bar/Node/Case;FX (kN);FZ (kN);MY (kNm)\nMAX;90;1;1\nBar;87;87;87\nCase;1 (C);1 (C);1 (C)\n"
    "87/170/101 (C);90,00>>;-2,50;10,00\n87/170/5;9;0;0\n87/169/101 (C);90,00;-2,50;0,00\n87/169/5;9;0;0\n"
)


def test_robot_by_node_has_no_length_of_its_own(tmp_path):
    assert 'member "87" has no length' in h.refusal(tmp_path, ROBOT_BY_NODE)
    scenario = h.load(tmp_path, ROBOT_BY_NODE, {"defaults": {"length": 4}})
    assert h.diagram(scenario, "87", "101 (C)") == {
        "x": [0, 4],
        "N": [-90, -90],
        "Vz": [-2.5, -2.5],
        "My": [10, 0],
    }
    assert "as they stand: 5." in h.warnings(scenario)
    assert "envelopes" in h.warnings(scenario)


@pytest.mark.parametrize(("key", "cause"), [("1/ 2/3/ 1", "no position"), ("1/ 1", "expected a key")])
def test_robot_keys_that_cannot_be_placed(tmp_path, key, cause):
    message = h.refusal(tmp_path, f"Member/Point/Case;FX (kN)\n1/ origin (1)/ 1;5\n{key};5\n")
    assert "row 3" in message
    assert cause in message


def test_forces_headed_fx_need_their_layout_named(tmp_path):
    table = "member,length,FX\n1,4,90\n"
    assert "--layout robot" in h.refusal(tmp_path, table)
    assert h.diagram(h.load(tmp_path, table, layout="Robot"), "1")["N"] == [-90, -90]


def test_rfem_sections_are_checked_unless_candidates_are_given(tmp_path):
    scenario = h.load(tmp_path, h.rfem())
    assert [group.section for group in sizer.check(scenario).groups.values()] == [
        "HEB 300",
        "IPE 450",
        "SHS 120x6 cold",
    ]
    assert not any(m.section for m in h.load(tmp_path, h.rfem(), {"defaults": {"candidates": "IPE"}}).members)


def test_rfem_sheet_titles_tell_envelopes_and_load_cases(tmp_path):
    sheets = {"RC1 - 4.6 Members": h.rfem_sheet(1), "LC2 - 4.6 Members": h.rfem_sheet(2), "Notes": [["a"]]}
    scenario = h.load(tmp_path, sheets)
    said = h.warnings(scenario) + h.assumptions(scenario)
    for part in ("act together: RC1.", "as they stand: LC2.", "no forces to read: Notes."):
        assert part in said


def test_an_rfem_extreme_between_stations_is_kept(tmp_path):
    rows = [*h.rfem_sheet(1), ["", "Max N", 1000, 700, 0, 0, 0, 0, 0]]
    assert h.diagram(h.load(tmp_path, {"CO1": rows}), "3")["N"] == [600, 700, 600, 600]

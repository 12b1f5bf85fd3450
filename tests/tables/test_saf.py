import zipfile

import numpy as np
import openpyxl
import pytest
from openpyxl.worksheet.table import Table

import sizer
from sizer.scenario.saf import write_sections
from tests.tables import helpers as h
from tests.tables.saf_models import beam, combination, coordinates, held, line_load, member, packed, result

RELATIVE = {"Coordinate definition": "Relative"}
SNOW = {"Action type": "Variable", "Load group": "LG2", "Load type": "Static"}


def load(tmp_path, model, keys=None, **source):
    return h.load(tmp_path, packed(model), keys, **source)


def checked(tmp_path, model, keys=None):
    return sizer.check(load(tmp_path, model, keys)).to_dict()


def reactions(found, component="Fz"):
    return [found["reactions"]["G"][node][component] for node in "AB"]


def test_a_beam_is_checked_with_the_section_and_steel_of_the_file(tmp_path):
    found = checked(tmp_path, beam())
    assert found["groups"]["CS1"]["section"] == "IPE 300"
    assert found["members"]["B1"]["forces"]["My"] == pytest.approx(1.35 * 10 * 6**2 / 8)
    # Wpl,y of IPE 300 is 628.4 cm³.
    assert found["members"]["B1"]["checks"]["bending_y"]["values"]["resistance"] == pytest.approx(
        223.1, rel=1e-3
    )
    assert any("no case of self-weight" in warning for warning in found["warnings"])
    assert load(tmp_path, beam(), {"steel": "S235"}).members[0].steel is None


@pytest.mark.parametrize(
    ("vertical", "up", "along"),
    [
        ("Y vertical", (0, 1, 0), (6, 0, 0)),
        ("minus Y vertical", (0, -1, 0), (0, 0, 6)),
        ("minus Z vertical", (0, 0, -1), (6, 0, 0)),
        ("X vertical", (1, 0, 0), (0, 6, 0)),
        ("minus X vertical", (-1, 0, 0), (0, 0, 6)),
    ],
)
def test_any_axis_may_be_up(tmp_path, vertical, up, along):
    model = beam()
    model["Model"]["Global coordinate system"] = vertical
    model["StructuralPointConnection"][1] |= coordinates(along)
    model["StructuralCurveMember"][0] |= coordinates(up)
    for support in model["StructuralPointSupport"]:
        support |= held("ux", "uy", "uz", "fi" + "xyz"[np.argmax(along)])
    vector = "(" + ";".join(str(-10 * part) for part in up) + ")"
    model["StructuralCurveAction"] = [
        line_load(None, Direction="Vector", **{"Vector 1(X;Y;Z) [kN/m]": vector})
    ]
    found = checked(tmp_path, model)
    assert reactions(found) == pytest.approx([30, 30])
    assert found["members"]["B1"]["forces"]["My"] == pytest.approx(60.75)


@pytest.mark.parametrize(
    ("lcs", "enum", "rotation"),
    [
        ({"LCS": "Y by vector"} | coordinates((3, 1, 0)), "ZYX", 0),
        ({"LCS": "Z by point"} | coordinates((2, -5, 0)), "ZYX", 90),
        ({"LCS Rotation [deg]": 30}, "ZYX", 30),
        ({"LCS Rotation [deg]": 30, "Nodes": "B;A"}, "ZYX", -30),
        (coordinates((0, 0, -1)), "MinusZMinusYX", 0),
        ({}, "YMinusZX", -90),
    ],
)
def test_local_axes_turn_the_section(tmp_path, lcs, enum, rotation):
    model = beam()
    model["Model"]["LCS of cross-section"] = enum
    model["StructuralCurveMember"][0] |= lcs
    assert (load(tmp_path, model).members[0].rotation or 0) == pytest.approx(rotation)


def test_imperial_units(tmp_path):
    model = beam()
    model["Model"]["System of units"] = "Imperial"
    assert reactions(checked(tmp_path, model)) == pytest.approx([30 * 4.448222] * 2)


def with_internal_node(model):
    model["StructuralPointConnection"].append({"Name": "C"} | coordinates((2, 0, 0)))
    model["StructuralCurveMember"][0]["Internal nodes"] = "C"
    return model


def test_a_trapezoid_from_the_end_crosses_an_internal_node(tmp_path):
    """From 0 at x = 4.5 to 12 kN/m at x = 1.5: 18 kN, at x = 2.5."""
    model = with_internal_node(beam())
    extent = {"Origin": "From end", "Start point": 0.25, "End point": 0.75} | RELATIVE
    model["StructuralCurveAction"] = [line_load(0, Distribution="Trapez", **{"Value 2": -12}, **extent)]
    found = checked(tmp_path, model)
    assert list(found["members"]) == ["B1/1", "B1/2"]
    assert reactions(found) == pytest.approx([10.5, 7.5])


@pytest.mark.parametrize(
    ("more", "Fx", "Fz"),
    [({}, 0, 100), ({"Location": "Projection"}, 0, 60), ({"Coordinate system": "Local"}, -80, 60)],
)
def test_loads_on_a_sloping_member(tmp_path, more, Fx, Fz):
    model = beam()
    model["StructuralPointConnection"][1] |= coordinates((6, 0, 8))
    model["StructuralCurveAction"] = [line_load(-10, **more)]
    found = checked(tmp_path, model)
    assert (sum(reactions(found, "Fx")), sum(reactions(found))) == pytest.approx((Fx, Fz), abs=1e-6)


def test_point_loads_and_a_moment_on_a_member(tmp_path):
    """10 kN at 1, 2 and 3 m, 5 kN on A, and 12 kNm clockwise, which puts 2 kN more on B."""
    model = beam() | {"StructuralCurveAction": []}
    on_beam = {"Force action": "On beam", "Reference member": "B1", "Load case": "G", "Direction": "Z"}
    model["StructuralPointAction"] = [
        on_beam | {"Value [kN]": -10, "Position x [m]": 1, "Repeat (n)": 3, "Delta x [m]": 1},
        on_beam | {"Value [kN]": -5, "Force action": "In node", "Reference node": "A"},
    ]
    model["StructuralPointMoment"] = [
        on_beam | RELATIVE | {"Direction": "My", "Value": 12, "Position x": 0.75}
    ]
    assert reactions(checked(tmp_path, model)) == pytest.approx([23, 12])


def test_hinges_and_supports_on_a_member(tmp_path):
    model = beam()
    for support in model["StructuralPointSupport"]:
        support |= held("ux", "uy", "uz", "fix", "fiy", "fiz")
    release = {"Member": "B1", "Position": "End"} | held("ux", "uy", "uz", "fix", "fiz")
    propped = with_internal_node(model | {"RelConnectsStructuralMember": [release]})
    assert reactions(checked(tmp_path, propped)) == pytest.approx([5 / 8 * 60, 3 / 8 * 60])

    model = beam()
    prop = {"Boundary condition": "On beam", "Member": "B1", "Position x [m]": 3} | held("uz")
    model["StructuralPointSupport"].append(prop)
    assert reactions(checked(tmp_path, model)) == pytest.approx([3 / 8 * 30] * 2)


def test_support_rows_merge_and_springs_are_in_mn(tmp_path):
    model = beam()
    model["StructuralPointSupport"] += [
        {"Node": "B"} | held("ux"),
        {"Node": "A"} | held() | {"fiy": "Flexible", "Stiffness Fiy [MNm/rad]": 2},
    ]
    scenario = load(tmp_path, model)
    assert (set(scenario.supports["B"]), scenario.springs["A"].ry) == ({"ux", "uz"}, 2000)


def truss():
    """A 3-4-5 triangle with 60 kN on its apex."""
    model = beam() | {"StructuralCurveAction": []}
    model["StructuralPointConnection"].append({"Name": "C"} | coordinates((3, 0, 4)))
    model["StructuralCrossSection"].append(
        model["StructuralCrossSection"][0] | {"Name": "CS2", "Profile": "HEA100"}
    )
    axial = {"Behaviour in analysis": "Axial force only"}
    model["StructuralCurveMember"] = [
        member("B1", "A;B", Layer="tie", **axial),
        member("B2", "A;C", "CS2", Layer="left", **axial),
        member("B3", "C;B", "CS2", Layer="right", **axial),
    ]
    apex = {
        "Force action": "In node",
        "Reference node": "C",
        "Load case": "G",
        "Direction": "Z",
        "Value": -60,
    }
    return model | {"StructuralPointAction": [apex]}


def test_a_truss_and_its_groups(tmp_path):
    forces = {name: m["forces"]["N_min"] for name, m in checked(tmp_path, truss())["members"].items()}
    assert forces == pytest.approx({"B1": 22.5, "B2": -1.35 * 37.5, "B3": -1.35 * 37.5})
    groups = {
        by: [m.group for m in load(tmp_path, truss(), group_by=by).members] for by in ("layer", "member")
    }
    assert groups == {"layer": ["tie", "left", "right"], "member": ["B1", "B2", "B3"]}


def test_candidates_for_one_member_free_its_whole_group(tmp_path):
    scenario = load(tmp_path, truss(), {"members": [{"name": "B2", "candidates": "HEB"}]})
    assert [m.section for m in scenario.members] == ["IPE300", None, None]


def test_listed_combinations_self_weight_and_envelopes(tmp_path):
    model = beam()
    model["StructuralLoadCase"] += [
        {"Name": "SW", "Action type": "Permanent", "Load group": "LG1", "Load type": "Self weight"},
        {"Name": "S1"} | SNOW,
        {"Name": "S2"} | SNOW,
    ]
    model["StructuralLoadCombination"] = [
        combination("U", "ULS (Ultimate Limit State)", {"SW": 1.2, "S1": 1.5, "S2": 1.5}, Type="Envelope"),
        combination("S", "SLS (Serviceability Limit State)", {"G": 1}, **{"Load Multiplier 1": 0.9}),
    ]
    scenario = load(tmp_path, model)
    assert list(scenario.combinations.ultimate.values()) == [
        {"self_weight": 1.2, "G": 0},
        {"self_weight": 1.2, "S1": 1.5},
        {"self_weight": 1.2, "S2": 1.5},
    ]
    assert scenario.combinations.characteristic == {"S": {"G": 0.9, "self_weight": 0}}
    assert (scenario.self_weight, scenario.load_cases["S1"].kind) == (True, "snow")


def test_combinations_left_to_the_standard_are_the_codes(tmp_path):
    model = beam()
    model["StructuralLoadCase"] += [{"Name": "S1"} | SNOW, {"Name": "S2"} | SNOW]
    model["StructuralCurveAction"] += [line_load(-4, "S1"), line_load(-2, "S2")]
    standard = {"National standard": "EN-ULS (STR/GEO) Set B"}
    model["StructuralLoadCombination"] = [
        combination("U", "According national standard", {"G": 1, "S1": 1, "S2": 1}, **standard)
    ]
    My = checked(tmp_path, model)["members"]["B1"]["forces"]["My"]
    assert My == pytest.approx((1.35 * 10 + 1.5 * 4) * 6**2 / 8)


def test_tubes_need_a_finish_and_may_have_any_dimensions(tmp_path):
    model = beam()
    section = model["StructuralCrossSection"][0]
    section["Profile"] = "SHS150/150/8.0"
    assert "--finish" in h.refusal(tmp_path, packed(model))
    section["Description ID of the profile"] = 27
    assert checked(tmp_path, model)["groups"]["CS1"]["section"] == "SHS 150x8 cold"
    section["Profile"] = "SHS100/100/5.5"  # in no catalogue; EN 10219-2 gives it corners of 2t and t
    area = checked(tmp_path, model)["groups"]["CS1"]["area_mm2"]
    assert area == pytest.approx(4 * 5.5 * 94.5 - (4 - np.pi) * (11**2 - 5.5**2), rel=1e-3)
    section |= {"Cross-section Type": "Parametric", "Shape": "Pipe", "Parameters [mm]": "200;7,5"}
    group = sizer.check(load(tmp_path, model, finish="hot")).groups["CS1"]
    assert group.area_mm2 == pytest.approx(np.pi * 192.5 * 7.5, rel=1e-3)


UNSUPPORTED = [
    ("StructuralCurveMember", {"Segments": "Circular Arc"}, "straight"),
    ("StructuralCurveMember", {"Arbitrary definition": "AD1"}, "varies"),
    ("StructuralCurveMember", {"Cross section": "CS9"}, 'no "CS9"'),
    ("StructuralCurveMember", {"Behaviour in analysis": "Compression only"}, "Compression only"),
    ("StructuralCurveMember", {"Nodes": "A;Z"}, 'no "Z"'),
    ("StructuralCurveMember", coordinates((1, 0, 0)), "along the member"),
    ("StructuralPointSupport", {"uz": "Compression only"}, "Compression only"),
    ("StructuralCurveAction", {"Force action": "On edge"}, "On edge"),
    ("StructuralCurveAction", {"Eccentricity ey [mm]": 80}, "eccentric"),
    ("StructuralCurveAction", {"Start point": 0, "End point": 7}, "outside"),
    ("StructuralCurveAction", {"Value 1": None}, "missing"),
    ("StructuralMaterial", {"Type": "Concrete"}, "Concrete"),
    ("RelConnectsStructuralMember", {"Member": "B1", "Position": "End"} | held("uy", "uz"), '"Free"'),
    ("StructuralSurfaceMember", {"Name": "slab"}, "StructuralSurfaceMember"),
    ("StructuralCurveActionThermal", {"Name": "sun"}, "StructuralCurveActionThermal"),
]


@pytest.mark.parametrize(("sheet", "cells", "named"), UNSUPPORTED)
def test_what_is_not_supported_is_named(tmp_path, sheet, cells, named):
    model = beam()
    model.setdefault(sheet, [{}])[0] |= cells
    message = h.refusal(tmp_path, packed(model))
    assert "Structural" in message
    assert named in message


def test_a_header_that_contradicts_the_system_of_units(tmp_path):
    model = beam()
    for node in model["StructuralPointConnection"]:
        node["Coordinate X [mm]"] = 1000 * node.pop("Coordinate X")
    assert "mm is not the unit" in h.refusal(tmp_path, packed(model))


def with_results(*records):
    combinations = [combination("ULS", "ULS", {"G": 1.35}), combination("SLS", "SLS", {"G": 1})]
    return beam() | {"StructuralLoadCombination": combinations, "ResultInternalForce1D": list(records)}


def test_forces_are_sorted_by_index_and_the_ultimate_ones_chosen(tmp_path):
    stations = [(6, 4, -5), (3, 3, -5), (3, 2, 5), (0, 1, 5)]
    model = with_results(
        *(result(x, i, c, Vz=V, Mz=2, Mx=1) for c in ("G", "ULS", "SLS") for x, i, V in stations)
    )
    assert load(tmp_path, model)._table is None
    scenario = load(tmp_path, model, use="forces")
    found = h.diagram(scenario, "B1", "ULS")
    assert [found[key] for key in ("x", "Vz", "Mz", "T")] == [[0, 3, 3, 6], [5, 5, -5, -5], [-2] * 4, [1] * 4]
    assert (scenario._table.cases, scenario._table.service) == (("ULS", "SLS"), {"SLS"})
    assert "left out: G" in h.assumptions(scenario)


def test_forces_are_taken_where_there_are_no_loads_and_the_rest_is_named(tmp_path):
    model = with_results(*(result(x, i, N=-i) for i, x in enumerate((0, 6, 0, 6))))
    model |= {"StructuralCurveAction": [], "StructuralSurfaceMember": [{"Name": "slab"}]}
    model["StructuralCurveMember"] += [member("B2", "B;A"), member("B3", "A;B;A", Segments="Circular Arc")]
    scenario = load(tmp_path, model)
    assert h.diagram(scenario, "B1", "ULS #2")["N"] == [-2, -3]
    for part in ("envelopes", "want of forces: B2", "not of steel: B3", "StructuralSurfaceMember"):
        assert part in h.warnings(scenario)


def test_result_tables_may_sit_side_by_side(tmp_path):
    left = [result(x, i, N=1) for i, x in enumerate((0, 3))]
    right = [{key.upper() + " ": value for key, value in result(6, 2, N=7).items()}, {}]
    model = with_results(*(a | b for a, b in zip(left, right, strict=True)))
    assert h.diagram(load(tmp_path, model, use="forces"), "B1")["N"] == [1, 1, 7]


def chosen(result):
    return {name: member.section for name, member in result.members.items()}


@pytest.mark.parametrize("candidates", ["HEA", "SHS hot", "RHS cold", "CHS hot", "2L", "1/2 IPE", "2UPN box"])
def test_the_copy_checks_as_the_design_that_was_written(tmp_path, candidates):
    scenario = load(tmp_path, king_post(), {"defaults": {"candidates": candidates}, "steel": "S235"})
    sized = sizer.size(scenario)
    write_sections(scenario, chosen(sized), tmp_path / "copy.xlsx")
    again = sizer.check(sizer.load(tmp_path / "copy.xlsx"))
    assert chosen(again) == chosen(sized)
    for name, own in again.members.items():
        assert own.utilisation == pytest.approx(sized.members[name].utilisation)


def king_post():
    model = truss()
    model["StructuralPointConnection"].append({"Name": "D"} | coordinates((3, 0, 0)))
    model["StructuralCurveMember"][0]["Internal nodes"] = "D"
    post = {"Name": "post", "Nodes": "D;C"} | coordinates((1, 0, 0))
    model["StructuralCurveMember"].append(model["StructuralCurveMember"][1] | post)
    return model


def test_a_sheets_table_grows_with_its_new_rows(tmp_path):
    path = h.saved(tmp_path, packed(beam()))
    book = openpyxl.load_workbook(path)
    book["StructuralCrossSection"].add_table(Table(displayName="Sections", ref="A1:F2"))
    book["StructuralCrossSection"]["E1"] = "Form code"
    book["StructuralCrossSection"]["F1"] = "Description ID of the profile"
    book.save(path)
    write_sections(sizer.load(path), {"B1": "SHS 150x8 cold"}, tmp_path / "copy.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "copy.xlsx")["StructuralCrossSection"]
    assert sheet.tables["Sections"].ref == "A1:F3"
    assert [cell.value for cell in sheet[3]] == [
        "SHS 150x8 cold",
        "M1",
        "Manufactured",
        "SHS150/150/8.0",
        2,
        27,
    ]


def test_the_rest_of_the_workbook_is_untouched(tmp_path):
    scenario = load(tmp_path, beam() | {"Notes": [{"by": "=1+1"}]})
    original, copy = tmp_path / "forces.xlsx", tmp_path / "copy.xlsx"
    write_sections(scenario, {"B1": "=A1"}, copy)
    with zipfile.ZipFile(original) as old, zipfile.ZipFile(copy) as new:
        assert old.namelist() == new.namelist()
        assert sum(old.read(name) != new.read(name) for name in old.namelist()) == 2
    book = openpyxl.load_workbook(copy)
    assert [cell.value for cell in book["StructuralCrossSection"]["D"]] == ["Profile", "IPE300", "=A1"]
    assert (book["StructuralCurveMember"]["B2"].value, book["StructuralCurveMember"]["B2"].data_type) == (
        "=A1",
        "s",
    )


@pytest.mark.parametrize(
    ("section", "name", "cause"),
    [
        ("IPE 200", "forces.xlsx", "input"),
        (None, "copy.xlsx", "nothing fits"),
        ("IPE 200", "copy.csv", ".xlsx"),
    ],
)
def test_a_copy_that_cannot_be_written(tmp_path, section, name, cause):
    scenario = load(tmp_path, beam())
    before = (tmp_path / "forces.xlsx").read_bytes()
    with pytest.raises(sizer.InputError, match=cause):
        write_sections(scenario, {"B1": section}, tmp_path / name)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [before]

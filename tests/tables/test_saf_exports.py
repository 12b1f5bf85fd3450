"""SAF's combinations as its documentation has them, and the quirks of RFEM's and SCIA's workbooks."""

import numpy as np
import pytest
from pytest import approx

import sizer
from sizer.scenario.saf import write_sections
from sizer.scenario.writer import to_toml
from tests.tables import helpers as h
from tests.tables.saf_models import beam, combination, coordinates, held, line_load, member, packed, result

STANDARD, SET_B = "According national standard", {"National standard": "EN-ULS (STR/GEO) Set B"}
PER_KN_M = 6**2 / 8


def with_cases(**cases):
    """Beside G, of 10 kN/m: each case's load, type, group and the group's relation."""
    model = beam()
    groups = {}
    for name, (load, kind, group, relation) in cases.items():
        action = "Permanent" if kind == "Others" else "Variable"
        groups[group] = {"Name": group, "Load group type": action, "Relation": relation}
        model["StructuralLoadCase"].append(
            {"Name": name, "Action type": action, "Load group": group, "Load type": kind}
        )
        model["StructuralCurveAction"].append(line_load(load, name))
    model["StructuralLoadGroup"] += groups.values()
    return model


def load(tmp_path, model, keys=None, **source):
    return h.load(tmp_path, packed(model), keys, **source)


def forces(scenario):
    return sizer.check(scenario).members["B1"].forces


def by_standard(model, *sets):
    rows = [combination(f"C{n}", STANDARD, factors, **SET_B) for n, factors in enumerate(sets)]
    return model | {"StructuralLoadCombination": rows}


def test_a_combination_holds_only_the_cases_that_it_lists(tmp_path):
    model = with_cases(Ballast=(-5, "Others", "P", "Standard"), Lift=(30, "Wind", "W", "Exclusive"))
    model = by_standard(model, {"G": 1, "Ballast": 1, "Lift": 1}, {"G": 1, "Lift": 1})
    assert forces(load(tmp_path, model)).My == approx((1.5 * 30 - 10) * PER_KN_M)


@pytest.mark.parametrize(
    ("group", "relation", "wind"), [("In", "Exclusive", 10), ("Out", "Standard", 10), ("Out", "Exclusive", 6)]
)
def test_cases_exclude_each_other_only_within_an_exclusive_group(tmp_path, group, relation, wind):
    model = with_cases(We=(-6, "Wind", "Out", relation), Wi=(-4, "Wind", group, relation))
    assert forces(load(tmp_path, model)).My == approx((13.5 + 1.5 * wind) * PER_KN_M)


@pytest.mark.parametrize(
    ("factors", "more", "q"),
    [
        ({"G": 1.485, "S": 1.65}, {}, 14.85 + 6.6),
        ({"G": 1.1, "S": 1}, {}, 14.85 + 6),  # too low to be design factors, so they multiply the code's
        ({"G": 1, "S": 1}, {"Load Multiplier 2": 2}, 13.5 + 12),
    ],
)
def test_the_factors_of_a_combination_of_the_standards(tmp_path, factors, more, q):
    model = by_standard(with_cases(S=(-4, "Snow", "Sn", "Standard")), factors)
    model["StructuralLoadCombination"][0] |= more
    assert forces(load(tmp_path, model)).My == approx(q * PER_KN_M)


def test_a_case_that_the_scenario_adds_joins_the_combinations(tmp_path):
    added = {"load_cases": {"S": {"kind": "snow", "loads": [{"member": "B1", "qz": -4}]}}}
    assert forces(load(tmp_path, by_standard(beam(), {"G": 1}), added)).My == approx(19.5 * PER_KN_M)


def test_rfem_writes_its_factors_under_the_wrong_headers(tmp_path):
    model = with_cases(S=(-4, "Snow", "Sn", None), W=(-2, "Wind", "Wn", None))
    headers = ["Name", "Category", "National standard", "Load factor", "Multiplier", "Load case name", "Id"]
    headers += ["Load factor 1", "Multiplier 1", "Load case name 1", "Load factor 2", "Multiplier 2"]
    headers += ["Load case name 2", "Id "]
    cells = [
        "CO1",
        STANDARD,
        "EN-ULS(STR/GEO) Set B",
        1.35,
        None,
        "G",
        1.5,
        None,
        "S",
        0.9,
        None,
        "W",
        "an id",
        None,
    ]
    model["StructuralLoadCombination"] = [dict(zip(headers, cells, strict=True))]
    assert load(tmp_path, model).combinations.ultimate == {"CO1": {"G": 1.35, "S": 1.5, "W": 0.9}}


def changed(sheet, cells, model=None):
    model = model or beam()
    model.setdefault(sheet, [{}])[0] |= cells
    return model


SIDEWAYS = {"StructuralCurveAction": [line_load(-1, Direction="Y")]}
ON_B = {"Force action": "In node", "Reference node": "B", "Load case": "G", "Coordinate system": "Local"}
PULLED = {"StructuralPointAction": [ON_B | {"Direction": "X", "Value": 100}]}
DOUBTS = [
    ("cases", by_standard(with_cases(S=(-4, "Snow", "Sn", "Standard")), {"G": 1})),
    ("cases", with_cases(E=(-4, "Seismic", "E", "Exclusive"))),
    (
        "cases",
        changed(
            "StructuralLoadCombination",
            combination("A", STANDARD, {"G": 1}, **{"National standard": "EN-Seismic"}),
        ),
    ),
    ("cases", beam() | {"StructuralCurveAction": []}),
    ("cases", with_cases(S=(0, "Snow", "Sn", "Standard"))),
    ("cases", with_cases(Finishes=(0, "Others", "P", "Standard"))),
    (
        "cases",
        with_cases(S=(-4, "Snow", "Sn", "Standard"))
        | {
            "StructuralLoadCombination": [
                combination("U", "ULS", {"G": 1.35}),
                combination("C", "SLS", {"S": 1}),
            ]
        },
    ),
    ("unfactored", changed("StructuralLoadCombination", combination("C", "Not defined", {"G": 1}))),
    ("sheets", beam() | {"More loads": [{"On": "B1", "F [kN]": 40}]}),
    ("eccentricities", changed("StructuralCurveMember", {"System line": "Top left"})),
    (
        "eccentricities",
        changed("StructuralCurveMember", {"Analysis Z Eccentricity of Beg Node [mm]": 50}, beam() | PULLED),
    ),
    ("steel", changed("StructuralMaterial", {"Quality": "A36"})),
    (
        "releases",
        changed(
            "RelConnectsStructuralMember",
            {"Member": "B1", "Position": "End"} | held("ux", "uy", "uz", "fix", "fiz"),
            beam() | SIDEWAYS,
        ),
    ),
]


@pytest.mark.parametrize(("kind", "model"), DOUBTS, ids=[kind for kind, _ in DOUBTS])
def test_what_is_left_out_or_simplified_is_not_verified(tmp_path, kind, model):
    keys = {"self_weight": True, "defaults": {"restraints": "continuous"}}
    assert h.doubts(load(tmp_path, model, keys)) == {kind}
    assert not sizer.check(load(tmp_path, model, keys)).ok
    assert sizer.check(load(tmp_path, model, keys, accept=kind)).ok


@pytest.mark.parametrize(
    ("combinations", "results", "lost"),
    [
        ({"U": {"G": 1.35, "Q": 1.5}}, ("G", "Q", "U"), ""),
        ({"U": {"G": 1.35}, "V": {"G": 1.35, "Q": 1.5}}, ("U",), "under some of V"),
        ({"U": {"G": 1.35}}, ("G", "Q", "U"), "holds Q"),
    ],
)
def test_internal_forces_that_miss_a_combination_or_a_case(tmp_path, combinations, results, lost):
    model = with_cases(Q=(-4, "Snow", "Sn", "Standard"))
    model["StructuralLoadCombination"] = [combination(n, "ULS", row) for n, row in combinations.items()]
    model["ResultInternalForce1D"] = [result(6 * n, n + 1, case, N=9) for case in results for n in (0, 1)]
    scenario = load(tmp_path, model, use="forces")
    assert h.doubts(scenario) == ({"cases"} if lost else set()) and lost in h.warnings(scenario)


def test_an_eccentricity_that_no_force_acts_on_is_harmless(tmp_path):
    result = sizer.check(load(tmp_path, changed("StructuralCurveMember", {"System line": "Top"})))
    assert result.ok and "eccentric" in result.warnings[0]


def test_a_doubt_stays_with_the_scenario_in_a_study_and_written_out(tmp_path):
    scenario = load(tmp_path, changed("StructuralMaterial", {"Quality": "A36"}))
    assert not sizer.compare(scenario, jobs=1, cache=False).ok
    (tmp_path / "plain.toml").write_text(to_toml(scenario), encoding="utf-8")
    result = sizer.check(tmp_path / "plain.toml")
    assert not result.ok and "no known grade" in result.warnings[0]
    for name in ("a.html", "a.xlsx"):
        result.write(tmp_path / name, "es")


@pytest.mark.parametrize("end", [(0, 6, 0), (-6, 0, 0), (3, 4, 0), (0, 4, -3)])
def test_rfems_y_vector_stands_every_web_upright(tmp_path, end):
    model = beam()
    model["Model"] |= {
        "Global coordinate system": "minus Z vertical",
        "LCS of cross-section": "MinusZMinusYX",
    }
    model["StructuralCrossSection"][0]["Profile"] = "IPE 300 | -- | British Steel"
    model["StructuralPointConnection"][1] |= coordinates(end)
    model["StructuralCurveMember"] = [member("B1", "A;B", z=(0, 1, 0), LCS="y by vector")]
    assert not load(tmp_path, model).members[0].rotation


@pytest.mark.parametrize(
    ("profile", "section"),
    [
        ("HFLeq80x80x8", "L 80x8"),
        ("HFLue100x50x6", "L 100x50x6"),
        ("L(ARC)60x60x6", "L 60x6"),
        ("CFRHS100X100X4", "SHS 100x4 cold"),
        ("MSH120x80x5.0", "RHS 120x80x5 hot"),
        ("QRO100X4K", "SHS 100x4 cold"),
        ("HE200A", "HEA 200"),
    ],
)
def test_scias_section_names(tmp_path, profile, section):
    model = changed("StructuralCrossSection", {"Profile": profile})
    assert sizer.section(load(tmp_path, model).members[0].section).name == section


@pytest.mark.parametrize(
    "section",
    [
        {"Profile": "RHS100/200/8.0"},
        {"Cross-section Type": "Parametric", "Shape": "Tube", "Parameters [mm]": "100;200;8;12;8"},
    ],
)
def test_a_flat_tube_bends_about_its_minor_axis_and_stays_flat_in_the_copy(tmp_path, section):
    scenario = load(tmp_path, changed("StructuralCrossSection", section), finish="hot")
    found = forces(scenario)
    assert (found.My, found.Mz) == approx((0, 13.5 * PER_KN_M), abs=1e-6)
    write_sections(scenario, {"B1": sizer.check(scenario).members["B1"].section}, tmp_path / "copy.xlsx")
    assert forces(sizer.load(tmp_path / "copy.xlsx", source={"finish": "hot"})).Mz == approx(found.Mz)


def test_parametric_channels_and_a_tee_with_its_flange_down(tmp_path):
    channel = {"Cross-section Type": "Parametric", "Shape": "Channel", "Parameters [mm]": "200;80;11;6;13"}
    group = sizer.check(load(tmp_path, changed("StructuralCrossSection", channel))).groups["CS1"]
    assert group.area_mm2 == approx(2 * 80 * 11 + 178 * 6 + (2 - np.pi / 2) * 13**2, rel=1e-3)
    tee = changed("StructuralCrossSection", {"Profile": "T100", "Form code": 6})
    assert load(tmp_path, tee).members[0].rotation == 180


def test_a_workbook_under_its_own_extension(tmp_path):
    (tmp_path / "model.saf").write_bytes(packed(beam()))
    scenario = sizer.load(tmp_path / "model.saf")
    write_sections(scenario, {"B1": "IPE 400"}, tmp_path / "copy.xlsx")
    assert sizer.load(tmp_path / "copy.xlsx").members[0].section == "IPE400"

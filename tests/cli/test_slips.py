"""The usual slips in what is typed, and what a result says that it leaves out."""

import re

import openpyxl
import pytest

import sizer
from sizer.cli import main
from sizer.report.delimited import bill_csv
from sizer.report.language import Language
from sizer.report.words import verdict_line
from sizer.scenario.reader import validate
from sizer.scenario.writer import to_toml
from tests.helpers import run
from tests.structures.helpers import design, said, simple_beam


def case(kind, qz, **keys):
    return {"kind": kind, "loads": [{"member": "AB", "qz": qz}], **keys}


def loaded(kind, qz, **keys):
    return sizer.check(simple_beam({"L": case(kind, qz, **keys)}))


def test_snow_that_points_up_is_not_verified():
    result = loaded("snow", 1)
    assert not result.ok and "Snow points up in L" in result.warnings[0]
    assert verdict_line(result, Language()).startswith("NOT VERIFIED")
    assert bill_csv(result).endswith("false\n")
    assert loaded("snow", -1).ok


def test_a_permanent_load_that_points_up_is_not_verified_unless_it_is_meant_to():
    result = loaded("permanent", 1)
    assert not result.ok and "`lifts = true`" in result.warnings[0]
    for kind in ("permanent", "imposed"):
        meant = loaded(kind, 1, lifts=True)
        assert meant.ok and not said(meant.warnings, " up in L")


def test_a_case_that_the_listed_combinations_forget_is_not_verified():
    def listing(**factors):
        cases = {"G": case("permanent", -1), "S": case("snow", -1)}
        return sizer.check(simple_beam(cases, combinations={"ultimate": {"U": factors}}))

    assert not listing(G=1.35).ok and "No ultimate combination names S" in listing(G=1.35).warnings[0]
    assert listing(G=1.35, S=0).ok


@pytest.mark.parametrize(("kind", "warned"), [("imposed", True), ("wind", False)])
def test_a_weight_that_points_up_is_named(kind, warned):
    assert bool(said(loaded(kind, 1).warnings, "point up in L")) == warned
    assert not said(loaded(kind, -1).warnings, "point up")


def test_no_loads_at_all():
    warnings = sizer.check(simple_beam({"S": {"kind": "snow"}}, self_weight=True)).warnings
    assert said(warnings, "hold no loads: S") and said(warnings, "There are no loads")
    assert said(run("IPE 200", {"N": 0}).warnings, "Every force is zero")


def test_k_is_not_taken_in_silence_for_a_buckling_length_factor():
    def strut(**keys):
        return run("HEA 200", {"N": -10}, length=3, **keys)

    assert not strut(k=2).ok and "beta_z" in strut(k=2).warnings[0]
    assert strut(k=2, beta_z=2).ok
    assert strut(k=0.7).ok and said(strut(k=0.7).warnings, "beta_z")
    assert run("HEA 200", {"My": 10}, length=3, k=2).ok


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"K": 2}, "beta_y"),
        ({"deflection_limit": 1 / 300}, "write 300"),
        ({"holes": 2, "hole_diameter": 0.018}, "hole_diameter: is in mm"),
        ({"load_height": 0.15}, "load_height: is in mm"),
        ({"length": 6000}, "length: is in m,"),
        ({"Lcr_z": 3000}, "Lcr_z: is in m,"),
    ],
)
def test_a_wrong_unit_or_form_is_refused(keys, cause):
    with pytest.raises(sizer.InputError, match=cause):
        run("IPE 200", {"My": 10}, **keys)


def test_holes_in_centimetres_are_named():
    assert said(run("IPE 200", {"N": 10}, holes=2, hole_diameter=2.2).warnings, "is in mm")


def test_coordinates_in_millimetres_are_refused():
    with pytest.raises(sizer.InputError, match="6000 m long"):
        sizer.check(simple_beam({}, span=6000, self_weight=True))


@pytest.mark.parametrize("limit", ["L/300", "1/300", 300])
def test_a_deflection_limit_as_it_is_written(limit):
    member = run("IPE 200", {"My": 10}, length=6, deflection_limit=limit).members["m"]
    assert member.checks["deflection"].values["limit"] == pytest.approx(20)


def test_the_terminal_and_the_workbook_list_the_forces_on_restraints(tmp_path, capsys):
    path = tmp_path / "strut.toml"
    strut = simple_beam(design({"node": "B", "Fx": -150}), member={"restraints": [2]})
    path.write_text(to_toml(validate(strut)), encoding="utf-8")
    main(["check", str(path), "-o", str(tmp_path / "out.xlsx")])
    assert re.search(r"AB +2\.00 +1\.50", capsys.readouterr().out)  # N / 100
    rows = (row for sheet in openpyxl.load_workbook(tmp_path / "out.xlsx") for row in sheet.values)
    assert ("AB", 2, pytest.approx(1.5)) in [row[1:4] for row in rows]


def test_the_connections_that_are_not_checked_are_named():
    assert said(run("IPE 200", {"My": 10}).assumptions, "welds and plates, are not checked: m")
    bolted = run("L 110x7", {"N": 100}, bolts=2, hole_diameter=18, pitch=60)
    assert said(bolted.assumptions, "the bolts, their bearing and block tearing are not: m")


@pytest.mark.parametrize("keys", [{"section": "IPE 400"}, {"candidates": "IPE 400"}])
def test_a_given_section_is_not_proven_the_lightest(keys):
    result = sizer.pick(udl=5, length=4, **keys)
    assert result.ok and not result.optimal
    assert "lightest" not in verdict_line(result, Language())


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("L 50.5", "L 50x5"),
        ("2 L 50.50.5", "2L 50x5"),
        ("L100.50.6", "L 100x50x6"),
        ("L 45.4,5", "L 45x4.5"),
        ("#100x4", "SHS 100x4 cold"),
        ("# 120.80.4", "RHS 120x80x4 cold"),
        ("#100x100x4 en caliente", "SHS 100x4 hot"),
        ("Ø88,9x4", "CHS 88.9x4 cold"),
        ("Ø 88.9.4 hot", "CHS 88.9x4 hot"),
    ],
)
def test_sections_as_spanish_drawings_name_them(typed, name):
    assert sizer.section(typed).name == name

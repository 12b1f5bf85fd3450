"""Shear, and what it leaves of a section: EN 1993-1-1 6.2.6 to 6.2.10, EN 1993-1-5 5 and DB SE-A 6.2.8, 6.3.3.4."""

import math

import pytest
from pytest import approx

from tests.helpers import E, Millimetres, checked, value

ROOT_3 = math.sqrt(3)
HELD = {"restraints": "continuous"}


def left_by(name, code, **used):
    """Of A, Wy and Wz, under shears that are these shares of their resistances."""
    s, fyd = Millimetres(name), 275 / (1.05 if code == "CTE" else 1)
    shears = {key: share * getattr(s, f"Av{key[1]}") * fyd / ROOT_3 / 1e3 for key, share in used.items()}
    member = checked(name, {"N": 1, "My": 0.1, "Mz": 0.1, **shears}, code=code, **HELD)
    return [value(member, "section_interaction", f"shear_factor_{of}") for of in ("A", "Wy", "Wz")]


def in_webs(name, webs, code):
    """The webs' shares of Wpl,y and Wpl,z."""
    s = Millimetres(name)
    tw, tf = (s.t, s.t) if "RHS" in name else (s.tw, s.tf)
    Aw = s.Avz if code == "CTE" else webs * (s.h - 2 * tf) * tw
    return Aw**2 / (4 * webs * tw) / s.Wpl_y, Aw * ((s.b - tw) / 2 if webs == 2 else tw / 4) / s.Wpl_z


@pytest.mark.parametrize(
    ("name", "webs", "code"),
    [
        ("IPE 300", 1, "EN1993"),
        ("IPE 300", 1, "CTE"),
        ("RHS 200x100x8 hot", 2, "EN1993"),
        ("2UPN 160 box", 2, "EN1993"),
    ],
)
def test_high_shear_thins_the_walls_that_carry_it(name, webs, code):
    s, (of_y, of_z) = Millimetres(name), in_webs(name, webs, code)
    along_z, along_y = (s.Avz / s.A, of_y, of_z), (s.Avy / s.A, 1 - of_y, 1 - of_z)
    assert left_by(name, code, Vz=0.8) == approx([1 - 0.36 * share for share in along_z])
    assert left_by(name, code, Vy=0.7) == approx([1 - 0.16 * share for share in along_y])
    both = [1 - 0.36 * z - 0.16 * y for z, y in zip(along_z, along_y, strict=True)]
    assert left_by(name, code, Vz=0.8, Vy=0.7) == approx(both)


def test_a_channel_loses_the_whole_share_about_z():
    s = Millimetres("UPN 200")
    expected = [1 - 0.36 * s.Avz / s.A, 1 - 0.36 * in_webs("UPN 200", 1, "EN1993")[0], 0.64]
    assert left_by("UPN 200", "EN1993", Vz=0.8) == approx(expected)


@pytest.mark.parametrize(
    ("name", "code"),
    [("1/2 HEB 200", "EN1993"), ("CHS 114.3x5 hot", "EN1993"), ("UPN 200", "CTE"), ("SHS 100x5 hot", "CTE")],
)
def test_any_other_section_is_weakened_whole(name, code):
    assert left_by(name, code, Vz=0.8) == approx([0.64] * 3)
    assert left_by(name, code, Vz=0.501) == approx([1 - 0.002**2] * 3, abs=1e-9)
    assert left_by(name, code, Vz=0.499) == [1] * 3


def test_a_round_tube_takes_the_resultant():
    assert left_by("CHS 114.3x5 hot", "EN1993", Vz=0.64, Vy=0.48) == approx([0.64] * 3)
    checks = checked("CHS 114.3x5 hot", {"Vz": 4, "Vy": 3}).checks
    assert (checks["shear_y"].values["VEd"], checks["shear_z"].values["VEd"]) == approx((5, 5))


def test_the_shares_a_are_those_of_the_thinned_tube():
    s = Millimetres("RHS 200x100x8 hot")
    Vz, Vy = (share * Av * 0.275 / ROOT_3 for share, Av in ((0.8, s.Avz), (0.7, s.Avy)))
    found = checked("RHS 200x100x8 hot", {"N": 300, "My": 5, "Mz": 5, "Vz": Vz, "Vy": Vy}).checks[
        "section_interaction"
    ]
    assert found.values["aw"] == approx(min(1 - 1600 / (s.A - 0.36 * s.Avz), 0.5))
    assert found.values["af"] == approx(1 - 3200 / (s.A - 0.16 * s.Avy))


def web(ratio, code):
    sections = {"g": {"shape": "welded-I", "h": 10 * ratio + 32, "b": 300, "tw": 10, "tf": 16}}
    return checked("g", {"Vz": 100}, sections=sections, steel="S235", code=code)


@pytest.mark.parametrize("ratio", [70, 85, 103, 104.5])
def test_db_se_a_6_40(ratio):
    slenderness = ratio / (37.4 * math.sqrt(5.34))
    stress = 235 / ROOT_3 * (1 - 0.625 * (slenderness - 0.8) if slenderness < 1.2 else 0.9 / slenderness)
    assert value(web(ratio, "CTE"), "shear_buckling") == approx(100 * ratio * stress / 1.05 / 1e3, rel=5e-4)


def test_under_cte_webs_buckle_from_70_epsilon():
    assert "shear_buckling" not in web(69.9, "CTE").checks


@pytest.mark.parametrize(
    ("own", "force", "ratio", "area"),
    [
        ({"shape": "RHS cold", "h": 400, "b": 300, "t": 3}, "Vz", 394 / 3, 2 * 394 * 3),
        ({"shape": "RHS cold", "h": 400, "b": 300, "t": 3}, "Vy", 294 / 3, 2 * 294 * 3),
        ({"shape": "channel", "h": 500, "b": 100, "tw": 4, "tf": 10}, "Vz", 480 / 4, 480 * 4),
        ({"shape": "tee", "h": 210, "b": 100, "tw": 4, "tf": 10}, "Vz", 50 * math.sqrt(5.34 / 1.2), 800),
        (
            {"shape": "welded-I", "h": 200, "b": 410, "tw": 10, "tf": 5},
            "Vy",
            40 * math.sqrt(5.34 / 1.2),
            4000,
        ),
    ],
)
def test_the_panels_that_buckle_in_shear(own, force, ratio, area):
    """A plate held on one edge has the coefficient 1.2 for 5.34."""
    member = checked("own", {force: 1}, sections={"own": own})
    slenderness = ratio / (86.4 * math.sqrt(235 / 275))
    assert value(member, "shear_buckling") == approx(0.83 / slenderness * area * 0.275 / ROOT_3)


@pytest.mark.parametrize("t", [2, 8])
def test_a_thin_round_tube_buckles_in_shear_as_a_long_shell(t):
    """EN 1993-1-6 D.1.4 and (8.14), in the elastic range and in the plastic one."""
    slenderness = math.sqrt(355 / ROOT_3 / (0.25 * E * (2 * t / (600 - t)) ** 1.5))
    plastic = math.sqrt(0.5 / 0.4)
    chi = 0.5 / slenderness**2 if slenderness > plastic else 1 - 0.6 * (slenderness - 0.4) / (plastic - 0.4)
    sections = {"own": {"shape": "CHS cold", "D": 600, "t": t}}
    member = checked("own", {"Vz": 1, "T": 1}, sections=sections, steel="S355")
    assert value(member, "shear_buckling") == approx(chi / 1.1 * math.pi * (600 - t) * t / 2 * 0.355 / ROOT_3)
    assert value(member, "torsion", "chi") == approx(chi / 1.1)


@pytest.mark.parametrize("name", ["IPE 300", "UPN 200"])
def test_torsion_lowers_the_shear_resistance_of_an_open_section(name):
    """(6.26) and (6.27): warping shears a channel's web, and not an I's."""
    member = checked(name, {"Vz": 10, "My": 1, "T": [1, -1]}, length=2)
    torsion = member.checks["torsion"].values
    left = math.sqrt(1 - torsion["torsion_ratio"] / 1.25) - (name == "UPN 200") * torsion["warping_ratio"]
    assert value(member, "shear_z") == approx(left * Millimetres(name).Avz * 0.275 / ROOT_3)
    assert value(member, "bending_y", "shear_factor") == approx(
        math.sqrt(1 - (torsion["torsion_ratio"] / 1.5) ** 2)
    )


def test_a_thin_web_counts_its_shear_against_its_resistance_to_buckling():
    """EN 1993-1-5 (7.1)."""
    V = 0.8 * value(web(120, "EN1993"), "shear_buckling")
    sections = {"g": {"shape": "welded-I", "h": 1232, "b": 300, "tw": 10, "tf": 16}}
    member = checked("g", {"Vz": V, "My": 10}, sections=sections, steel="S235")
    in_web = 10 * 1200**2 / 4
    assert value(member, "bending_y", "shear_factor") == approx(1 - 0.36 * in_web / (in_web + 4800 * 1216))


@pytest.mark.parametrize("My", [0, 0.01])
def test_an_axial_force_counts_against_the_area_that_shear_leaves(My):
    s = Millimetres("IPE 300")
    forces = {"N": 0.6 * s.A * 0.275, "Vz": 0.9 * s.Avz * 0.275 / ROOT_3, "My": My}
    assert checked("IPE 300", forces).checks["section_interaction"].utilisation == approx(
        0.6 / (1 - 0.64 * s.Avz / s.A)
    )

"""Cross-section checks against the clauses' formulas, worked one at a time."""

import cmath
import math

import pytest
from pytest import approx

import sizer
from tests.helpers import Millimetres, checked, run, udl, value

FY = 275
HELD = {"restraints": "continuous"}


def test_net_section():
    s = Millimetres("HEA 200")
    member = checked("HEA 200", {"N": 500}, holes=4, hole_diameter=22)
    assert value(member, "tension") == approx(0.9 * (s.A - 4 * 22 * 10) * 430 / 1.25 / 1e3)


@pytest.mark.parametrize(
    ("bolts", "pitch", "beta"), [(2, 45, 0.4), (3, 45, 0.5), (2, 67.5, 0.55), (4, 120, 0.7)]
)
def test_angle_bolted_by_one_leg(bolts, pitch, beta):
    member = checked("L 80x8", {"N": 50}, bolts=bolts, pitch=pitch, hole_diameter=18)
    assert value(member, "tension") == approx(beta * (Millimetres("L 80x8").A - 18 * 8) * 430 / 1.25 / 1e3)


def test_angle_on_one_bolt():
    member = checked("L 80x8", {"N": 50}, bolts=1, edge=35, hole_diameter=18)
    assert value(member, "tension") == approx(2 * (35 - 9) * 8 * 430 / 1.25 / 1e3)


def test_angle_welded_by_its_short_leg():
    member = checked("L 100x50x6", {"N": 50}, connection="welded", connected_leg="short")
    assert value(member, "tension") == approx((Millimetres("L 100x50x6").A - 50 * 6) * FY / 1e3)


def test_holes_weaken_the_tension_flange():
    plain, holed = (
        checked("IPE 300", {"My": 50}, **keys) for keys in ({}, {"holes": 2, "hole_diameter": 22})
    )
    assert value(holed, "bending_y") == approx(
        value(plain, "bending_y") * 0.9 * (1 - 44 / 150) * 430 / 1.25 / FY
    )


def test_shear_follows_the_slope_of_the_moment():
    member = checked("IPE 300", {"My": udl(40), "Mz": [0, 6, 0]}, length=4.0)
    assert (member.forces.Vz, member.forces.Vy) == approx((40, 3))


@pytest.mark.parametrize("code", ["EN1993", "CTE"])
def test_high_shear_lowers_the_moment_resistance(code):
    s, fyd = Millimetres("IPE 300"), FY / (1.05 if code == "CTE" else 1)
    V = 0.8 * s.Avz * fyd / math.sqrt(3)
    web = s.Avz if code == "CTE" else (300 - 2 * 10.7) * 7.1
    member = checked("IPE 300", {"My": 100, "Vz": V / 1e3}, code=code, **HELD)
    assert value(member, "bending_y") == approx((s.Wpl_y - 0.36 * web**2 / (4 * 7.1)) * fyd / 1e6)


def test_forces_are_combined_only_where_they_meet():
    s = Millimetres("IPE 300")
    member = checked("IPE 300", {"My": udl(120)}, length=1.5, **HELD)
    assert member.checks["shear_z"].utilisation > 0.75
    assert value(member, "bending_y") == approx(s.Wpl_y * FY / 1e6)
    assert value(member, "bending_y", "x") == approx(0.75)


def test_i_section_in_biaxial_bending():
    s, n = Millimetres("HEB 200"), 0.4
    a = (s.A - 2 * 200 * 15) / s.A
    My, Mz = s.Wpl_y * FY * (1 - n) / (1 - a / 2), s.Wpl_z * FY * (1 - ((n - a) / (1 - a)) ** 2)
    member = checked("HEB 200", {"N": n * s.A * FY / 1e3, "My": 0.7 * My / 1e6, "Mz": 0.6 * Mz / 1e6})
    assert member.checks["section_interaction"].utilisation == approx(0.7**2 + 0.6 ** (5 * n))


def test_rectangular_tube_in_biaxial_bending():
    s, n = Millimetres("RHS 200x100x8 hot"), 0.5
    My, Mz = s.Wpl_y * FY * (1 - n) / 0.75, s.Wpl_z * FY * (1 - n) / (1 - (s.A - 3200) / s.A / 2)
    member = checked(
        "RHS 200x100x8 hot", {"N": n * s.A * FY / 1e3, "My": 0.7 * My / 1e6, "Mz": 0.7 * Mz / 1e6}
    )
    assert member.checks["section_interaction"].utilisation == approx(2 * 0.7 ** (1.66 / (1 - 1.13 * n**2)))


def test_round_tube_with_axial_force():
    s = Millimetres("CHS 114.3x5 hot")
    member = checked("CHS 114.3x5 hot", {"N": 0.5 * s.A * FY / 1e3, "My": 8})
    assert member.checks["section_interaction"].utilisation == approx(8e6 / (s.Wpl_y * FY * (1 - 0.5**1.7)))


@pytest.mark.parametrize(("name", "code"), [("HEB 200", "CTE"), ("UPN 200", "EN1993")])
def test_linear_sum(name, code):
    s, fyd = Millimetres(name), FY / (1.05 if code == "CTE" else 1)
    member = checked(name, {"N": 200, "My": 20, "Mz": 3}, code=code)
    assert member.checks["section_interaction"].utilisation == approx(
        (2e5 / s.A + 2e7 / s.Wpl_y + 3e6 / s.Wpl_z) / fyd
    )


def test_a_tee_is_checked_at_its_real_fibres():
    s = Millimetres("1/2 IPE 200")
    member = checked("1/2 IPE 200", {"N": 40, "My": -3, "Mz": 0.5})
    stem = -40e3 / s.A + 3e6 * (100 - s.zs) / s.Iy + 0.5e6 * 2.8 / s.Iz
    assert member.checks["section_interaction"].utilisation == approx(stem / FY, 1e-3)


def test_an_angle_bends_about_its_principal_axes():
    s = Millimetres("L 100x10")
    corners = [(0, 0), (100, 0), (100, 10), (10, 100), (0, 100)]
    stresses = [2e6 * (s.Iz * (z - s.zs) - s.Iyz * (y - s.ys)) / (s.Iy * s.Iz - s.Iyz**2) for y, z in corners]
    found = checked("L 100x10", {"My": 2}).checks["section_interaction"].utilisation
    assert found == approx(max(map(abs, stresses)) / FY, 0.02)
    assert found > 1.2 * 2e6 / s.Wel_y / FY


@pytest.mark.parametrize(("code", "factor", "gamma"), [("EN1993", 0.83, 1.0), ("CTE", 0.9, 1.05)])
def test_shear_buckling(code, factor, gamma):
    sections = {"g": {"shape": "welded-I", "h": 1232, "b": 300, "tw": 10, "tf": 16}}
    member = checked("g", {"Vz": 300}, sections=sections, steel="S235", code=code)
    assert value(member, "shear_buckling") == approx(
        factor / (120 / 86.4) * 12000 * 0.235 / math.sqrt(3) / gamma
    )


def test_shear_buckling_starts_at_60_epsilon():
    assert "shear_buckling" in checked("HEA 1000", {"Vz": 100}, steel="S355").checks
    assert "shear_buckling" not in checked("HEA 1000", {"Vz": 100}, steel="S235").checks


def test_a_web_that_the_flange_would_crush_is_not_verified():
    sections = {"g": {"shape": "welded-I", "h": 1600, "b": 600, "tw": 5, "tf": 40}}
    result = run("g", {"My": 100}, sections=sections, **HELD)
    assert not result.ok
    assert result.members["m"].checks["bending_y"].utilisation is None


def test_torsion_of_a_tube_takes_from_shear_and_bending():
    s = Millimetres("SHS 100x5 hot")
    TRd = s.Wt * FY / math.sqrt(3) / 1e6
    member = checked("SHS 100x5 hot", {"T": 0.4 * TRd, "Vz": 1, "My": 5})
    assert member.checks["torsion"].utilisation == approx(0.4)
    assert value(member, "shear_z") == approx(0.6 * s.Avz * FY / math.sqrt(3) / 1e3)
    assert value(member, "bending_y") == approx(math.sqrt(1 - 0.4**2) * s.Wpl_y * FY / 1e6)


def test_bolts_must_fit_the_leg():
    group = sizer.pick("L", tension=10, length=1, bolts=2, pitch=90, hole_diameter=18).groups["member"]
    cramped = {each.section for each in group.rejected if each.reason and "no room" in each.reason}
    s = sizer.section(group.section)
    assert s.h - s.t >= (1.2 + 0.8) * 18 and "L 30x4" in cramped


def test_round_tube_in_biaxial_bending():
    s = Millimetres("CHS 114.3x5 hot")
    MN = s.Wpl_y * FY * (1 - 0.3**1.7) / 1e6
    member = checked("CHS 114.3x5 hot", {"N": 0.3 * s.A * FY / 1e3, "My": 0.7 * MN, "Mz": 0.6 * MN})
    assert member.checks["section_interaction"].utilisation == approx(0.7**2 + 0.6**2)


@pytest.mark.parametrize(
    ("name", "n", "exponents"),
    [("HEB 200", 0.1, (2, 1)), ("2UPN 160 box", 0.1, (1, 1)), ("SHS 100x5 hot", 0.85, (6, 6))],
)
def test_the_limits_of_the_exponents(name, n, exponents):
    member = checked(name, {"N": n * Millimetres(name).A * FY / 1e3, "My": 1, "Mz": 1})
    assert [value(member, "section_interaction", key) for key in ("alpha", "beta")] == approx(exponents)


@pytest.mark.parametrize(
    ("name", "forces", "keys"),
    [
        ("UPN 200", {}, {}),
        ("own", {}, {"sections": {"own": {"shape": "welded-I", "h": 300, "b": 150, "tw": 8, "tf": 12}}}),
        ("HEA 280", {}, {"steel": "S355"}),
        ("IPE 300", {}, {"holes": 1, "hole_diameter": 10}),
        ("IPE 300", {"Vz": 300}, {}),
    ],
)
def test_cte_neglects_a_small_axial_force_only_in_a_whole_rolled_i_of_class_1_or_2(name, forces, keys):
    member = checked(name, {"N": 1, "My": 10, **forces}, code="CTE", **keys)
    assert value(member, "section_interaction", "NEd") == 1


@pytest.mark.parametrize(
    ("keys", "lost"),
    [
        ({"bolts": 2, "pitch": 90}, 2 * 18 * 8),
        ({"bolts": 2, "pitch": 90, "holes": 4}, 4 * 18 * 8),
        ({"holes": 1}, 18 * 8),
    ],
)
def test_each_of_two_angles_has_a_hole_unless_more_are_stated(keys, lost):
    member = checked("2L 80x8", {"N": 50}, hole_diameter=18, **keys)
    assert value(member, "tension", "Anet") == approx(Millimetres("2L 80x8").A - lost)


def test_bolts_in_another_shape_take_one_hole_and_the_plain_net_section():
    member = checked("IPE 120", {"N": 50}, bolts=2, pitch=90, hole_diameter=26)
    assert value(member, "tension", "Nu") == approx(
        0.9 * (Millimetres("IPE 120").A - 26 * 6.3) * 430 / 1.25 / 1e3
    )


def test_a_tees_flange_counts_as_half_its_area_at_most():
    s = Millimetres("1/2 HEB 200")
    member = checked("1/2 HEB 200", {"My": 1}, holes=2, hole_diameter=22)
    assert value(member, "bending_y", "net_factor") == approx(
        0.9 * (1 - 44 * 15 / (s.A / 2)) * 430 / 1.25 / FY
    )


@pytest.mark.parametrize(
    ("name", "keys", "along"),
    [
        ("L 100x50x8", {"bolts": 1, "edge": 40}, 60j),
        ("L 100x50x8", {"bolts": 1, "edge": 20, "connected_leg": "short"}, 30),
        ("L 100x50x8", {"connection": "welded", "ends": ["free", "fixed"]}, 50j),
    ],
)
def test_the_eccentricity_of_one_leg(name, keys, along):
    """From the centroid to the bolt or the middle of the leg, on its back; in S235 no class 4 shift adds to it."""
    s, hole = Millimetres(name), {"hole_diameter": 10} if "bolts" in keys else {}
    offset = (along - complex(s.ys, s.zs)) * cmath.exp(-1j * math.radians(s.alpha_deg))
    found = checked(name, {"N": -10}, steel="S235", **keys, **hole).checks["section_interaction"].values
    assert (found["MyEd"], found["MzEd"]) == approx((offset.imag / 100, -offset.real / 100))


ALLOWABLE = {
    "code": "allowable-stress",
    "material": {"E": 200_000, "density": 7850, "tension": 160, "compression": 120},
}


@pytest.mark.parametrize(("N", "limit"), [(200, 160), (-200, 120), (5, 120)])
@pytest.mark.parametrize(
    ("name", "My", "Mz"), [("IPE 200", 10, 0), ("IPE 200", 0, -2), ("L 100x50x8", -1, 0.2)]
)
def test_allowable_stress(name, My, Mz, N, limit):
    """About the principal axes, with the peaks of both moments at one fibre."""
    s = Millimetres(name)
    turn = cmath.exp(-1j * math.radians(s.alpha_deg))
    M, moduli = complex(My, Mz) * turn * 1e6, (s.Wel_y, s.Wel_z)
    if s.Iyz:
        corners = [(at - complex(s.ys, s.zs)) * turn for at in (0, 50, 50 + 8j, 8 + 100j, 100j)]
        moduli = s.Iu / max(abs(at.imag) for at in corners), s.Iv / max(abs(at.real) for at in corners)
    bending = abs(M.real) / moduli[0] + abs(M.imag) / moduli[1]
    member = {"name": "m", "section": name, "length": 1, "forces": [{"N": N, "My": My, "Mz": Mz}]}
    stress = bending + N * 1e3 / s.A * (1 if limit == 160 else -1)
    assert sizer.check({**ALLOWABLE, "members": [member]}).members["m"].utilisation == approx(stress / limit)


def test_a_pull_with_a_moment_is_set_against_the_net_section():
    keys = {"holes": 2, "hole_diameter": 22, "code": "CTE"}
    for N, check in ((300, "tension"), (-300, "compression")):
        member = checked("UPN 200", {"N": N, "My": 1}, **keys)
        assert value(member, "section_interaction", "NRd") == approx(value(member, check))

"""Struts against Euler, the Ayrton-Perry root and the stability determinant."""

import math

import numpy as np
import pytest
import scipy.linalg
from pytest import approx

from tests.helpers import E, G, Millimetres, checked, chi, run, value

PUSH = {"N": -10}


@pytest.mark.parametrize(
    ("name", "steel", "about_y", "about_z"),
    [
        ("IPE 300", "S275", 0.21, 0.34),
        ("IPE 300", "S420", 0.21, 0.34),
        ("IPE 300", "S460", 0.13, 0.13),
        ("HEB 360", "S275", 0.34, 0.49),
        ("HEB 400", "S275", 0.21, 0.34),
        ("HEB 200", "S460", 0.21, 0.21),
        ("UPN 200", "S460", 0.49, 0.49),
        ("1/2 IPE 200", "S275", 0.49, 0.49),
        ("2L 60x6", "S275", 0.34, 0.34),
        ("2UPN 80 box", "S275", 0.49, 0.49),
        ("SHS 100x5 hot", "S355", 0.21, 0.21),
        ("SHS 100x5 hot", "S460", 0.13, 0.13),
        ("SHS 100x5 cold", "S460", 0.49, 0.49),
    ],
)
def test_curves_of_table_6_2(name, steel, about_y, about_z):
    member = checked(name, PUSH, steel=steel)
    assert (value(member, "buckling_y", "alpha"), value(member, "buckling_z", "alpha")) == (about_y, about_z)


def test_flexural_buckling():
    s = Millimetres("HEB 200")
    slenderness = math.sqrt(s.A * 275 / (math.pi**2 * E * s.Iz / 3500**2))
    member = checked("HEB 200", PUSH, length=5.0, beta_z=0.7)
    assert value(member, "buckling_z") == approx(chi(slenderness, 0.49) * s.A * 0.275)


@pytest.mark.parametrize("name", ["HEA 200", "UPN 200", "1/2 IPE 200", "2L 80x8", "L 100x50x6", "L 100x6"])
def test_torsional_modes_are_roots_of_the_determinant(name):
    s, L = Millimetres(name), 900
    polar = (s.Iy + s.Iz) / s.A + s.y0**2 + s.z0**2
    stiffness = np.zeros((3, 3))
    stiffness[:2, :2] = math.pi**2 * E / L**2 * np.array([[s.Iz, s.Iyz], [s.Iyz, s.Iy]])
    stiffness[2, 2] = G * s.It + math.pi**2 * E * s.Iw / L**2
    roots, modes = scipy.linalg.eigh(stiffness, [[1, 0, s.z0], [0, 1, -s.y0], [s.z0, -s.y0, polar]])
    lowest = roots[np.abs(modes[2]) > 1e-7].min()
    assert value(checked(name, PUSH, length=0.9), "buckling_torsional", "Ncr") == approx(lowest / 1e3, 1e-6)


def test_a_closed_section_has_no_torsional_mode():
    assert "buckling_torsional" not in checked("RHS 200x100x8 hot", PUSH).checks


def test_restraints_bound_the_minor_and_torsional_modes_only():
    member = checked("IPE 300", PUSH, length=9.0, restraints=[2.0, 6.0])
    lengths = [value(member, f"buckling_{mode}", "Lcr") for mode in ("y", "z", "torsional")]
    assert lengths == approx([9, 4, 4])
    held = checked("IPE 300", PUSH, length=9.0, restraints="continuous")
    assert [key for key in held.checks if key.startswith("buckling")] == ["buckling_y"]


def test_a_short_lcr_z_does_not_hold_the_twist():
    assert value(checked("IPE 300", PUSH, length=6.0, Lcr_z=1.0), "buckling_torsional", "Lcr") == approx(6)


def test_a_free_end_doubles_the_length():
    member = checked("HEB 200", PUSH, length=3.0, ends=["fixed", "free"])
    assert [value(member, f"buckling_{mode}", "Lcr") for mode in ("y", "z", "torsional")] == approx([6, 6, 6])


@pytest.mark.parametrize(
    ("N", "keys", "ratio"),
    [
        ([-100, 0], {}, 1 / 1.88),
        ([-50, -100], {}, (1 + 0.88 * 0.5) / 1.88),
        ([0, -100, 0], {}, 1 / 3.18),
        ({"ends": [0, 0], "mid": -100}, {}, 1 / 2.09),
        ([-100, 0], {"beta_y": 0.5}, 1 / 7.72),
        ([-100, 0], {"ends": ["fixed", "free"]}, 4 / 3.18),
        ([0, -100], {"ends": ["fixed", "free"]}, 4 / 1.41),
        ([0, -100], {"ends": ["free", "fixed"]}, 4 / 3.18),
        ([-100, 0], {"ends": ["free", "fixed"]}, 4 / 1.41),
        ([-100, 0], {"beta_y": 0.7}, 0.49 / 1.51),
        ([0, -100, 0], {"beta_y": 0.5}, 1 / 7.72),
        ([-20, -100, -20], {}, (1 + 2.18 * 0.2) / 3.18),
        ({"ends": [0, 0], "mid": -100}, {"beta_y": 0.5}, 1 / 5.40),
        ([0, -100, 0], {"beta_y": 0.7}, 0.49),
        ([-100, 0], {"beta_y": 0.8}, 0.64),
        ([-1e-4, 0], {}, 1 / 1.88),
        ([-100, -100, 0], {}, 1),
        ([-100, 0], {"Lcr_y": 3.0}, 0.25),
    ],
)
def test_variable_axial_force(N, keys, ratio):
    member = checked("HEB 200", {"N": N}, length=6.0, code="CTE", variable_axial=True, **keys)
    assert value(member, "buckling_y", "Lcr") == approx(6 * math.sqrt(ratio), 1e-3)


def test_a_single_angle_buckles_about_v():
    s = Millimetres("L 80x8")
    member = checked("L 80x8", PUSH, length=2.0)
    assert member.governing == "buckling_v"
    assert value(member, "buckling_v", "Ncr") == approx(math.pi**2 * E * s.Iv / 2000**2 / 1e3)


def test_annex_bb():
    s, unit = Millimetres("L 80x8"), math.pi * math.sqrt(E / 275)
    member = checked("L 80x8", PUSH, length=2.0, connection="welded", beta_y=0.8, beta_z=0.8)
    assert value(member, "buckling_v", "slenderness") == approx(0.35 + 0.7 * 2000 / s.iv / unit)
    assert value(member, "buckling_y", "slenderness") == approx(0.5 + 0.7 * 2000 / s.iy / unit)


def test_one_bolt_bends_the_angle():
    plain = checked("L 80x8", PUSH, length=2.0)
    bolted = checked("L 80x8", PUSH, length=2.0, bolts=1, edge=35, hole_diameter=18)
    assert value(bolted, "buckling_v") == value(plain, "buckling_v")
    assert bolted.governing.startswith("interaction") and bolted.utilisation > 1.2 * plain.utilisation


def test_packs():
    iv = Millimetres("L 60x6").iv
    close, *wide = (checked("2L 60x6", PUSH, length=2.4, pack_spacing=a) for a in (0.17, 0.6, 0.8, 1.2))
    solid = checked("2L 60x6", PUSH, length=2.4)
    assert solid.pack_spacing_mm == approx(15 * iv)
    assert close.utilisation == solid.utilisation < wide[0].utilisation < wide[1].utilisation
    assert wide[2].utilisation is None and "three bays" in wide[2].checks["buckling_z"].reason
    for spacing, verified in ((0.6, True), (0.8, False)):
        assert run("2L 60x6", PUSH, length=2.4, pack_spacing=spacing, code="CTE").ok == verified


@pytest.mark.parametrize(
    ("N", "role", "limit"), [(-1, "main", 2), (-1, "bracing", 2.7), (1, "main", 3), (1, "bracing", 4)]
)
def test_cte_slenderness_limits(N, role, limit):
    longest = limit * Millimetres("CHS 48.3x4 hot").iy * math.pi * math.sqrt(E / 275) / 1e3
    assert run("CHS 48.3x4 hot", {"N": N}, length=longest * 0.999, code="CTE", role=role).ok
    assert not run("CHS 48.3x4 hot", {"N": N}, length=longest * 1.001, code="CTE", role=role).ok
    assert run("CHS 48.3x4 hot", {"N": N}, length=longest * 1.001).ok


def test_angles_far_apart_are_not_one_strut():
    assert not run("2L 60x6", PUSH, gap=200.0).ok
    assert run("2L 60x6", {"N": 10}, gap=200.0).ok


def test_annex_bb_about_z_and_for_what_sways():
    s, unit = Millimetres("L 100x50x8"), math.pi * math.sqrt(E / 275)

    def slenderness(axis, length, **keys):
        member = checked("L 100x50x8", PUSH, length=length, connection="welded", **keys)
        return value(member, f"buckling_{axis}", "slenderness")

    assert slenderness("z", 3) == approx(0.5 + 0.7 * 3000 / s.iz / unit)
    assert slenderness("z", 3, code="CTE") == approx(3000 / s.iz / unit)
    assert slenderness("z", 1, code="CTE") == approx(0.5 + 0.7 * 1000 / s.iz / unit)
    for keys in ({"beta_y": 1.2}, {"beta_z": 1.2}):
        assert slenderness("v", 3, **keys) == approx(3600 / s.iv / unit)


def test_two_angles_as_a_battened_member():
    """EN 1993-1-1 (6.69) and (6.73): at the resistance, the bow of L / 500 brings one angle to its own."""
    pair, one, L, a = Millimetres("2L 60x6"), Millimetres("L 60x6"), 2400, 800
    member = checked("2L 60x6", PUSH, length=2.4, pack_spacing=0.8)
    h0, between = 10 + 2 * one.ys, math.pi**2 * E * one.Iv / a**2
    Ieff = 0.5 * h0**2 * one.A + 2 * (2 - L / pair.iz / 75) * one.Iz
    N = value(member, "buckling_z", "chi_bowed") * pair.A * 275
    M = N * L / 500 / (1 - N / (math.pi**2 * E * Ieff / L**2) - N / (2 * between))
    assert N / 2 + M * h0 * one.A / (2 * Ieff) == approx(
        chi(math.sqrt(one.A * 275 / between), 0.34) * one.A * 275
    )
    assert value(member, "buckling_z") == approx(
        min(N / 1e3, value(member, "buckling_z", "chi_whole") * pair.A * 0.275)
    )


@pytest.mark.parametrize(
    ("name", "keys", "length", "radius"),
    [
        ("IPE 200", {"restraints": [1.0]}, 3, "iz"),
        ("IPE 200", {"restraints": "continuous"}, 4, "iy"),
        ("IPE 200", {"restraints": "continuous", "beta_y": 0.5}, 2, "iy"),
        ("IPE 200", {"beta_z": 0.5}, 2, "iz"),
        ("L 80x8", {}, 4, "iv"),
    ],
)
def test_the_slenderness_of_a_tie(name, keys, length, radius):
    tie = checked(name, {"N": 10}, length=4, code="CTE", **keys)
    expected = 1e3 * length / getattr(Millimetres(name), radius) / (math.pi * math.sqrt(E / 275))
    assert value(tie, "slenderness", "slenderness") == approx(expected)


@pytest.mark.parametrize(("slenderness", "mu"), [(60, 1), (100, 2 / 3), (160, 0)])
def test_table_6_8(slenderness, mu):
    length = slenderness * Millimetres("2L 60x6").iz / 1e3
    assert value(checked("2L 60x6", PUSH, length=length, pack_spacing=0.3), "buckling_z", "mu") == approx(mu)

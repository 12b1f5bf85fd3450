"""Structures that buckle sideways sooner than any of their spans would alone."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import sizer
from tests.structures.helpers import checked, design, lengths, members, rigidity, said


def arch(angle, radius=10, count=24, force=1.0):
    """Circular, with radial loads that put `force` in kN into every member."""
    step = angle / count
    at = {f"N{i}": (i - count / 2) * step for i in range(count + 1)}
    nodes = {name: [radius * math.sin(each), radius * math.cos(each)] for name, each in at.items()}
    bars = [{"name": f"M{i}", "nodes": [f"N{i}", f"N{i + 1}"]} for i in range(count)]
    push = 2 * force * math.sin(step / 2)
    loads = [
        {"node": name, "Fx": -push * math.sin(each), "Fz": -push * math.cos(each)}
        for name, each in list(at.items())[1:-1]
    ]
    return nodes, {"N0": "pinned", f"N{count}": "pinned"}, bars, design(*loads)


def arch_load(angle, radius, EI, GJ):
    """Bow and twist are half sine waves between fork ends, under loads that keep their direction."""
    return EI / radius**2 * (math.pi**2 - angle**2) ** 2 / (angle**2 * (math.pi**2 + angle**2 * EI / GJ))


@pytest.mark.parametrize("angle", [0.5, 1.0, 2.0])
def test_an_arch_buckles_sideways_at_the_load_of_the_closed_form(angle):
    """A round tube has G J = E I / 1.3."""
    EI = rigidity("CHS 168.3x5 hot")
    load = arch_load(angle, 10, EI, EI / 1.3)
    result = checked(*arch(angle, count=160, force=load / 4), "CHS 168.3x5 hot", held_out_of_plane=[])
    assert result.members["M80"].checks["buckling_z"].values["Ncr"] == approx(load, rel=0.02)


def test_an_arch_of_open_section_is_no_straight_strut():
    section = sizer.section("HEB 200").to_dict()
    GJ = 0.81 * section["It_cm4"] + math.pi**2 * 2.1e-4 * section["Iw_cm6"] / 10**2
    load = arch_load(1.0, 10, rigidity("HEB 200", "z"), GJ)
    result = checked(*arch(1.0, force=1.05 * load), held_out_of_plane=[])
    assert 1.05 * load < 0.2 * math.pi**2 * rigidity("HEB 200", "z") / 10**2
    assert result.members["M6"].checks["buckling_z"].values["Ncr"] == approx(load, rel=0.05)
    assert not result.ok and said(result.warnings, "buckles as a whole")
    assert checked(*arch(1.0, force=0.8 * load), held_out_of_plane=[]).ok


@pytest.mark.parametrize(("share", "ok"), [(0.8, True), (1.2, False)])
def test_a_strut_pushes_over_the_chord_that_it_ends_on(share, ok):
    """The chord is a spring of 48 EI / L³, and has next to no stiffness against twist."""
    nodes = {"A": [0, 3], "M": [5, 3], "B": [10, 3], "S": [5, 0]}
    bars = [*members("AM", "MB", section="IPE 200"), *members("SM", section="HEB 100")]
    load = share * 3 * 48 * rigidity("IPE 200", "z") / 10**3
    supports = {"A": "pinned", "B": "roller", "S": "pinned"}
    result = checked(nodes, supports, bars, design({"node": "M", "Fz": -load}), held_out_of_plane=[])
    assert result.ok == ok


def truss(**keys):
    return {
        "code": "EN1993",
        "steel": "S355",
        "model": "truss",
        "self_weight": False,
        "truss": {"type": "howe", "span": 8, "depth": 1.5, "panels": 4, **keys},
        "defaults": {"section": "SHS 120x5 hot"},
        "load_cases": design({"node": "T2", "Fz": -10}),
    }


def test_a_pitched_truss_held_only_on_the_line_of_its_supports_falls_over():
    assert sizer.check(truss(shape="pitched")).ok
    assert not sizer.check(truss(shape="pitched", top_restraint_every=4)).ok


def test_a_truss_that_stands_keeps_the_lengths_between_its_restraints():
    result = sizer.check(truss(top_restraint_every=2))
    assert lengths(result, "T1-T2") == approx((2, 4))
    assert result.ok and said(result.assumptions, "rigid out of plane")


def test_the_search_stiffens_a_truss_that_would_tip():
    """Sized span by span it has a top chord of HEA 180, and a meshed model of that buckles at 0.79 of the load."""
    light = truss(span=18, depth=2.5, top_restraint_every=4) | {
        "defaults": {"section": "HEA 100"},
        "groups": {"top_chord": {"section": "HEA 180"}},
        "load_cases": design({"node": "T2", "Fz": -60}),
    }
    sized = sizer.size(light | {"defaults": {"candidates": ["HEA 100..240"]}, "groups": {}})
    failed = sizer.check(light)
    assert sized.ok and not failed.ok and sized.mass_kg > failed.mass_kg


def test_in_space_a_column_answers_for_the_struts_that_lean_on_it():
    """At mid-height they are a spring of -2 P / a, against the column's 4 N / (L (tan u / u - 1))."""
    nodes = {"A": [0, 0, 0], "M": [0, 0, 3], "B": [0, 0, 6], "C": [-2, 0, 3], "D": [2, 0, 3]}
    supports = {"A": ["ux", "uy", "uz", "rz"], "B": ["ux", "uy"], "C": "pinned", "D": ["uy", "uz"]}
    bars = [*members("AM", "MB"), *members("CM", "MD", hinges="both")]
    loads = design({"node": "B", "Fz": -200}, {"node": "D", "Fx": -100})
    result = checked(nodes, supports, bars, loads, rules={"imperfections": False})
    u = brentq(lambda u: 4 * 200 / (6 * (math.tan(u) / u - 1)) - 2 * 100 / 2, 0.1, 1.57)
    assert lengths(result, "AM")[1] == approx(3 * math.pi / u, rel=0.01)


def test_in_space_a_crosshead_is_two_cantilevers_on_its_column():
    nodes = {"A": [0, 0, 0], "B": [0, 0, 4], "C": [2, 0, 4], "D": [-2, 0, 4]}
    result = checked(
        nodes, {"A": "fixed"}, members("AB", "BC", "BD"), design({"node": ["C", "D"], "Fz": -20})
    )
    alone = checked(
        {"B": [0, 0], "C": [2, 0]}, {"B": "fixed"}, members("BC"), design({"node": "C", "Fz": -20})
    )
    assert result.ok and result.members["BC"].forces.My == approx(40, rel=1e-3)
    Mcr, expected = (each.members["BC"].checks["ltb"].values["Mcr"] for each in (result, alone))
    assert Mcr == approx(expected, rel=0.01)
    assert said(result.assumptions, "clamp its root")


def on_a_post(height, load, **keys):
    nodes = {"A": [0, 0], "M": [3, 0], "B": [6, 0], "P": [3, height]}
    bars = members("AM", "MB", load_height=0, **keys) + members("MP", section="SHS 120x8 hot")
    loads = design({"node": "P", "Fz": -load})
    return checked(nodes, {"A": "pinned", "B": "roller"}, bars, loads, "IPE 300", held_out_of_plane=[])


def critical_point_load(height, length=6, terms=25):
    """By Ritz's method on Vlasov's energy, with the twist as a sine series. kN and m."""
    section = sizer.section("IPE 300").to_dict()
    GJ, EIw, EIz = 0.81 * section["It_cm4"], 2.1e-4 * section["Iw_cm6"], rigidity("IPE 300", "z")
    k, x = np.arange(1, terms + 1) * np.pi / length, np.linspace(0, length, 601)
    sines, middle = np.sin(np.outer(k, x)), np.sin(k * length / 2)
    stiffness = np.diag((GJ * k**2 + EIw * k**4) * length / 2)
    bending = sines * (np.minimum(x, length - x) / 2) ** 2 @ sines.T * x[1] / EIz

    def least(load):
        return np.linalg.eigvalsh(stiffness - load**2 * bending - load * height * np.outer(middle, middle))[0]

    return brentq(least, 1, 100)


@pytest.mark.parametrize("keys", [{}, {"C1": 1.35}])
@pytest.mark.parametrize("height", [0.2, 0.5, 1.0, 2.0])
def test_a_load_on_a_post_acts_at_that_height_on_the_beam(height, keys):
    critical = critical_point_load(height)
    Mcr = on_a_post(height, critical / 2, **keys).members["AM"].checks["ltb"].values["Mcr"]
    assert 0.8 < Mcr / (critical * 6 / 4) < 1.01
    assert not on_a_post(height, critical, **keys).ok


@pytest.mark.parametrize(
    ("beam", "post"),
    [({"beta_z": 1}, {}), ({"Lcr_z": 3}, {}), ({}, {"beta_z": 2}), ({}, {"ends": ["fixed", "free"]})],
)
def test_a_given_length_does_not_stop_a_post_from_twisting_its_beam(beam, post):
    nodes = {"A": [0, 0], "M": [3, 0], "B": [6, 0], "P": [3, 1]}
    bars = members("AM", "MB", **beam) + members("MP", section="SHS 120x8 hot", **post)
    loads = design({"node": "P", "Fz": -1.3 * critical_point_load(1)})
    assert not checked(nodes, {"A": "pinned", "B": "roller"}, bars, loads, "IPE 300", held_out_of_plane=[]).ok


def test_a_beam_on_two_flagpoles_is_verified():
    nodes, supports = {"A": [0, 0], "B": [0, 5], "C": [8, 5], "D": [8, 0]}, {"A": "fixed", "D": "fixed"}
    loads = design({"member": "BC", "qz": -3})
    result = checked(
        nodes, supports, members("AB", "BC", "DC"), loads, "RHS 200x100x6.3 hot", held_out_of_plane=[]
    )
    assert result.ok and lengths(result, "AB")[1] == approx(10, rel=0.02)


@pytest.mark.parametrize("held", [{}, {"held_out_of_plane": []}])
@pytest.mark.parametrize(("section", "length"), [("IPE 300", 3), ("HEA 300", 2)])
def test_a_post_on_a_cantilever_twists_it(section, length, held):
    """By torsion alone, with the root clamped against warping, P a = G It / (L - tanh(k L) / k)."""
    s = sizer.section(section).to_dict()
    GJ, EIw = 0.81 * s["It_cm4"], 2.1e-4 * s["Iw_cm6"]
    critical = GJ / (length - math.tanh(length * math.sqrt(GJ / EIw)) * math.sqrt(EIw / GJ)) / 1.5
    nodes = {"A": [0, 0], "B": [length, 0], "P": [length, 1.5]}
    bars = members("AB") + members("BP", section="SHS 150x8 hot")
    for share, ok in ((0.6, True), (1.0, False)):
        loads = design({"node": "P", "Fz": -share * critical})
        assert checked(nodes, {"A": "fixed"}, bars, loads, section, **held).ok == ok


@pytest.mark.parametrize(("twist", "ok"), [([], False), (["rx"], True)])
def test_an_underslung_beam_held_along_one_line_must_be_kept_from_rolling(twist, ok):
    nodes = {"A": [0, 0], "M": [3, 0], "B": [6, 0], "P": [3, -0.6]}
    supports, loads = {"A": ["ux", "uz", *twist], "B": ["uz", *twist]}, design({"node": "M", "Fz": -30})
    bars = members("AM", "MB", "MP", "AP", "PB")
    result = checked(nodes, supports, bars, loads, "SHS 80x4 hot", held_out_of_plane=["M"])
    assert result.ok == ok
    assert bool(said(result.warnings, "rolling")) != ok

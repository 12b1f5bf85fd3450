"""Whole structures with published, enumerated or closed-form answers."""

import math

import pytest
from pytest import approx

import sizer
from tests.structures.helpers import checked, design, euler, members, rigidity, scenario, simple_beam

SPANISH = {"gamma_M0": 1.05, "gamma_M1": 1.05, "imperfections": False}
WALLS = {42.4: [3.2], 48.3: [4], 60.3: [3.2, 5], 76.1: [4], 88.9: [4, 5], 114.3: [4, 5], 139.7: [5, 6.3]}
TUBES = [f"CHS {diameter}x{wall} hot" for diameter, walls in WALLS.items() for wall in walls]


def test_a_tied_beam():
    """Talavera Campos (Universidad de Málaga, 2024), exercise 2; its utilisations are RF-STEEL EC3's."""
    bars = members("AB", section="IPE 300", load_height="centre") + members(
        "BC", section="IPE 100", hinges="both"
    )
    nodes, supports = {"A": [0, 0], "B": [4, 0], "C": [0, 4]}, {"A": "pinned", "C": "pinned"}
    result = checked(nodes, supports, bars, design({"member": "AB", "qz": -20}), rules=SPANISH)
    beam = result.members["AB"]
    assert (beam.forces.N_min, beam.forces.My) == approx((-40, 40))
    assert result.members["BC"].forces.N_max == approx(56.57, rel=1e-3)
    assert beam.checks["ltb"].values["Mcr"] == approx(180.65, rel=0.01)
    assert beam.checks["interaction_y"].utilisation == approx(0.35, abs=0.01)
    assert beam.checks["interaction_z"].utilisation == approx(0.40, abs=0.01)


def test_a_column_in_biaxial_bending():
    """The same, exercise 3. Its 392.3 kNm includes shear deformation."""
    keys = {"beta_y": 1.0, "beta_z": 1.0, "C1": 3.009, "k": 0.7, "kw": 0.7, "load_height": "centre"}
    loads = design(
        {"node": "A", "Fz": -400},
        {"member": "BA", "at": 5.5, "Fz": -800},
        {"member": "BA", "at": 4.0, "Fy": 19},
        {"member": "BA", "qx": -50},
    )
    nodes, supports = {"B": [0, 0, 0], "A": [0, 0, 8]}, {"B": "fixed", "A": ["ux", "uy"]}
    rules = SPANISH | {"fy_table": "EN10025", "second_order": False}
    result = sizer.size(
        scenario(nodes, supports, members("BA", candidates=["HEA"], **keys), loads, None, rules=rules)
    )
    forces = result.members["BA"].forces
    assert (forces.N_min, forces.My, forces.Mz) == approx((-1200, 400, 28.5))
    assert result.groups["BA"].section == "HEA 500"


def test_deflection_governs_a_beam():
    cases = {
        name: {"kind": name, "loads": [{"member": "AB", "qz": q}]}
        for name, q in (("permanent", -4), ("imposed", -6))
    }
    keys = {"candidates": ["IPE"], "restraints": "continuous", "deflection_limit": 300}
    result = sizer.size(simple_beam(cases, section=None, member=keys))
    beam, lighter = result.members["AB"], result.groups["AB"].rejected[-1]
    assert (beam.section, lighter.section, lighter.check) == ("IPE 270", "IPE 240", "deflection")
    assert beam.checks["deflection"].values["deflection"] == approx(
        5 * 10 * 6**4 / (384 * 210 * 57.9) * 1e3, rel=0.002
    )
    assert beam.forces.My == approx((1.35 * 4 + 1.5 * 6) * 6**2 / 8)


def test_a_pratt_truss_that_carries_its_own_weight():
    """Every design was enumerated by an independent program."""
    result = sizer.size(
        {
            "steel": "S355",
            "model": "truss",
            "truss": {"type": "pratt", "span": 20.0, "depth": 2.0, "panels": 8},
            "defaults": {"candidates": TUBES},
            "load_cases": design({"group": "top_chord", "qz": -11}),
        }
    )
    assert result.mass_kg == approx(588.66, rel=1e-3)
    assert result.optimal


def test_wind_lifts_a_purlin_against_a_favourable_weight():
    cases = {
        name: {"kind": name, "loads": [{"member": "AB", "qz": q}]}
        for name, q in (("permanent", -2), ("wind", 3))
    }
    result = sizer.check(simple_beam(cases, code="CTE"))
    assert result.members["AB"].forces.My == approx((1.5 * 3 - 0.8 * 2) * 6**2 / 8)


def test_a_strut_with_a_load_across_it_to_second_order():
    loads = design({"node": "B", "Fx": -300}, {"member": "AB", "at": 2.5, "Fz": -10})
    result = sizer.check(simple_beam(loads, 5, "HEB 160", rules={"second_order": True}))
    u = 2.5 * math.sqrt(300 / rigidity("HEB 160"))
    assert result.members["AB"].forces.My == approx(12.5 * math.tan(u) / u, rel=1e-3)
    assert result.alpha_cr == approx(euler("HEB 160", 5) / 300, rel=1e-4)


def test_a_node_where_every_bar_is_hinged_is_no_mechanism():
    nodes, bars = {"A": [0, 0], "B": [8, 0], "C": [4, 3]}, members("AC", "CB", "AB", hinges="both")
    result = checked(nodes, {"A": "pinned", "B": "roller"}, bars, design({"node": "C", "Fz": -60}))
    assert (result.members["AC"].forces.N_min, result.members["AB"].forces.N_max) == approx((-50, 40))


def test_of_two_crossed_ties_one_stays_taut():
    nodes = {"A": [0, 0], "B": [4, 0], "C": [4, 3], "D": [0, 3]}
    bars = members("AD", "BC", "DC") + members("AC", "BD", section="L 50x5", tension_only=True)
    loads = design({"node": "D", "Fx": 4, "Fz": -200}, {"node": "C", "Fz": -200})
    result = checked(nodes, {"A": "pinned", "B": "pinned"}, bars, loads, "SHS 120x5 hot", model="truss")
    sideways = 4 + 400 * 0.75**0.5 / 200  # with the lean of EN 1993-1-1 (5.5)
    found = result.members["AC"].forces.N_max, result.members["BD"].forces.N_min
    assert found == approx((sideways * 5 / 4, 0), rel=0.005)
    assert result.reactions["P"]["B"]["Fx"] == 0


def test_a_bar_without_force_is_not_in_compression():
    truss = {"type": "pratt", "shape": "pitched", "span": 13.7, "depth": 1.9, "panels": 6}
    keys = {"model": "truss", "self_weight": False, "defaults": {"section": "L 40x4"}}
    result = sizer.check(
        {"code": "CTE", "truss": truss, "load_cases": design({"node": "T3", "Fz": -7}), **keys}
    )
    idle = result.members["B1-T2"]
    assert idle.forces.N_min == 0
    assert "buckling_z" not in idle.checks


@pytest.mark.parametrize("length", [5.9, 6.1])
def test_a_bar_without_force_keeps_the_limit_of_a_tie_though_its_weight_bends_it(length):
    """DB SE-A 6.3.1: 3.0, against L / (86.8 i)."""
    keys = simple_beam(design({"node": "B", "Fz": -1}), length, "CHS 48.3x3.2 hot", code="CTE", model="truss")
    found = sizer.check(keys | {"self_weight": True}).members["AB"].checks["slenderness"]
    assert found.utilisation == approx(length / (86.8 * 0.0160) / 3, rel=0.005)

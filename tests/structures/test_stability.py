"""Critical factors, sway imperfections and second-order analysis, against closed forms."""

import math

import pytest
from pytest import approx

import sizer
from tests.structures.helpers import checked, design, euler, lengths, members, rigidity, said, simple_beam


def flagpole(load, sideways=0.0, height=4, **keys):
    loads = design({"node": "B", "Fz": -load, "Fx": sideways})
    return checked({"A": [0, 0], "B": [0, height]}, {"A": "fixed"}, members("AB"), loads, **keys)


def amplified(load, height=4):
    """tan(u) / u on the moment of a sideways force at the tip."""
    u = height * math.sqrt(load / rigidity("HEB 200"))
    return math.tan(u) / u


@pytest.mark.parametrize(("height", "lean"), [(4, 1 / 200), (6.25, 0.8 / 200), (12, 2 / 3 / 200)])
def test_a_column_leans_by_its_height(height, lean):
    result = flagpole(10, height=height)
    assert result.members["AB"].forces.My == approx(10 * lean * height)
    assert result.alpha_cr == approx(euler("HEB 200", 2 * height) / 10, rel=1e-4)
    assert said(result.assumptions, "First-order")


@pytest.mark.parametrize("sideways", [1, -1])
def test_the_lean_goes_with_the_load_whichever_way(sideways):
    assert flagpole(100, sideways).members["AB"].forces.My == approx((1 + 100 / 200) * 4)


@pytest.mark.parametrize(("code", "lean"), [("EN1993", 0), ("CE", 0), ("CTE", 1 / 200)])
def test_under_a_strong_wind_the_eurocode_drops_the_lean(code, lean):
    assert flagpole(100, 16, code=code).members["AB"].forces.My == approx((16 + 100 * lean) * 4)


def test_asked_for_the_lean_stays_under_any_wind():
    assert flagpole(100, 16, rules={"imperfections": True}).members["AB"].forces.My == approx(16.5 * 4)


def storeys(bays, floors, code):
    """Beams hinged between cantilever columns, with 10 kN on each at the roof."""
    nodes = {f"{i}.{j}": [5 * i, 3 * j] for i in range(bays + 1) for j in range(floors + 1)}
    bars = [(f"{i}.{j}", f"{i}.{j + 1}", "none") for i in range(bays + 1) for j in range(floors)]
    bars += [(f"{i}.{j + 1}", f"{i + 1}.{j + 1}", "both") for i in range(bays) for j in range(floors)]
    bars = [{"name": f"{a}-{b}", "nodes": [a, b], "hinges": hinges} for a, b, hinges in bars]
    supports = {f"{i}.0": "fixed" for i in range(bays + 1)}
    loads = design({"node": [f"{i}.{floors}" for i in range(bays + 1)], "Fz": -10})
    return checked(nodes, supports, bars, loads, code=code).members["0.0-0.1"].forces.My / (10 * 3 * floors)


def test_more_columns_lean_less():
    assert storeys(1, 1, "EN1993") == approx(math.sqrt(0.75) / 200)
    assert storeys(3, 3, "EN1993") == approx(2 / 3 * math.sqrt(0.625) / 200)
    assert [storeys(*size, "CTE") for size in ((1, 1), (2, 2), (3, 3))] == approx([1 / 200, 1 / 300, 1 / 400])


def test_in_space_a_column_leans_along_x_and_along_y():
    loads = design({"node": "B", "Fz": -20})
    forces = (
        checked({"A": [0, 0, 0], "B": [0, 0, 4]}, {"A": "fixed"}, members("AB"), loads).members["AB"].forces
    )
    assert (forces.My, forces.Mz) == approx((0.4, 0.4))


def test_second_order_comes_in_below_ten():
    load = euler("HEB 200", 8) / 5
    result = flagpole(load, 5)
    assert result.members["AB"].forces.My == approx((5 + load / 200) * 4 * amplified(load), rel=1e-4)
    assert result.members["AB"].checks["bending_y"].case == "P (+x), 2nd order"
    assert said(result.assumptions, "αcr = 5")


def test_switching_second_order_off_is_warned_of():
    result = flagpole(euler("HEB 200", 8) / 5, 5, rules={"second_order": False, "imperfections": False})
    assert result.members["AB"].forces.My == approx(20)
    assert said(result.warnings, "switched off")


def test_a_braced_struts_own_buckling_is_no_sway():
    loads = design({"node": "B", "Fx": -300}, {"member": "AB", "at": 2.5, "Fz": -10})
    result = sizer.check(simple_beam(loads, 5, "HEB 160"))
    assert result.alpha_cr == approx(euler("HEB 160", 5) / 300, rel=1e-4)
    assert result.members["AB"].forces.My == approx(12.5)


@pytest.mark.parametrize("rules", [{}, {"second_order": True}, {"second_order": False}])
def test_a_structure_that_buckles_fails_whatever_lengths_are_given(rules):
    keys = {"rules": rules, "groups": {"AB": {"Lcr_y": 1, "Lcr_z": 1}}}
    result = flagpole(1.01 * euler("HEB 200", 24), height=12, **keys)
    assert result.groups["AB"].utilisation < 1
    assert not result.ok
    assert result.alpha_cr == approx(1 / 1.01, rel=1e-4)
    assert said(result.warnings, "buckles as a whole")


def test_a_strut_whose_only_stay_goes_slack_is_a_cantilever():
    """The stay triangulates the tip, but the load slackens it."""
    nodes, supports = {"A": [0, 0], "B": [6, 0], "C": [0, 3]}, {"A": "fixed", "C": "pinned"}
    bars = members("AB") + members("BC", tension_only=True)
    result = checked(nodes, supports, bars, design({"node": "B", "Fx": -200, "Fz": 1}))
    assert result.members["BC"].forces.N_max == 0
    assert lengths(result, "AB")[0] > 10


def mast(load, panels=30, width=0.4):
    nodes = {f"{side}{i}": [x, 0.5 * i] for side, x in (("L", 0), ("R", width)) for i in range(panels + 1)}
    pairs = [
        (f"{a}{i}", f"{b}{i + 1}") for i in range(panels) for a, b in ("LL", "RR", "LR" if i % 2 else "RL")
    ]
    pairs += [(f"L{i}", f"R{i}") for i in range(1, panels + 1)]
    bars = [{"name": f"{a}-{b}", "nodes": [a, b]} for a, b in pairs]
    loads = design({"node": [f"L{panels}", f"R{panels}"], "Fz": -load / 2})
    return checked(nodes, {"L0": "pinned", "R0": "pinned"}, bars, loads, "SHS 50x4 hot", model="truss")


def test_a_lattice_mast_buckles_as_a_whole_though_each_bar_is_short():
    area = sizer.section("SHS 50x4 hot").to_dict()["A_cm2"] * 100
    critical = math.pi**2 * 210_000 * (area * 400**2 / 2) / 30_000**2 / 1e3
    result = mast(0.95 * critical)
    assert result.alpha_cr == approx(1 / 0.95, rel=0.02)
    assert not result.ok
    assert result.members["L0-L1"].forces.N_min < -critical
    light = mast(critical / 20)
    assert light.ok
    assert lengths(light, "L0-L1") == approx((0.5, 0.5))


@pytest.mark.parametrize("rotation", [0, 90])
@pytest.mark.parametrize(
    ("restraints", "length", "axis"), [([], 6, "z"), ([4, 2], 2, "z"), ([2], 4, "z"), ("continuous", 6, "y")]
)
def test_in_space_restraints_keep_a_member_from_bowing(restraints, length, axis, rotation):
    nodes, supports = {"A": [0, 0, 0], "B": [6, 0, 0]}, {"A": "pinned", "B": ["uy", "uz"]}
    bars = members("AB", restraints=restraints, rotation=rotation)
    loads = design({"node": "B", "Fx": -400})
    result = checked(nodes, supports, bars, loads, "IPE 300", rules={"second_order": True})
    assert result.alpha_cr == approx(euler("IPE 300", length, axis) / 400, rel=1e-3)
    assert bool(said(result.warnings, "buckles as a whole")) == (not restraints)


def test_a_hanger_does_not_lean():
    result = checked(
        {"A": [0, 3], "B": [0, 0]}, {"A": "fixed"}, members("AB"), design({"node": "B", "Fz": -100})
    )
    assert result.members["AB"].forces.My == 0


def test_a_plane_model_takes_a_limit_in_all_three_directions():
    limits = [{"nodes": ["B"], "directions": ["ux", "uy", "uz"], "max_mm": 100}]
    moved = flagpole(0, 5, limits=limits).limits[0].values["displacement"]
    assert moved == approx(5 * 4**3 / (3 * rigidity("HEB 200")) * 1000)


@pytest.mark.parametrize("load", [3, 7, 11.3, 30])
def test_a_column_with_just_half_the_mean_load_counts(load):
    nodes = {"A": [0, 0], "B": [0, 4], "C": [5, 4], "D": [5, 0]}
    bars = [*members("AB"), *members("BC", "CD", hinges="both")]
    loads = design({"node": "B", "Fz": -load}, {"node": "C", "Fz": -3 * load})
    result = checked(nodes, {"A": "fixed", "D": "pinned"}, bars, loads)
    assert result.members["AB"].forces.My == approx(4 * load * 4 * math.sqrt(0.75) / 200)

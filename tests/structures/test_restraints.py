"""Whatever holds a member must be stiff and strong enough. Expected values are clauses and closed forms."""

import math

import pytest
from pytest import approx

import sizer
from tests.structures.helpers import (
    checked,
    design,
    euler,
    lengths,
    members,
    rigidity,
    said,
    scenario,
    simple_beam,
)

COLUMN = {"A": [0, 0], "M": [0, 4], "B": [0, 8]}
PROPPED = {"A": "pinned", "B": ["ux"]}


def propped(prop, load=1000, **keys):
    bars = members("AM", "MB", section="HEB 300") + members("MS", hinges="both", section=prop)
    loads = design({"node": "B", "Fz": -load})
    return checked(COLUMN | {"S": [4, 4]}, PROPPED | {"S": "pinned"}, bars, loads, **keys)


@pytest.mark.parametrize("model", ["frame", "truss"])
@pytest.mark.parametrize(("code", "share"), [("EN1993", 0.01), ("CTE", 0.015)])
def test_a_prop_takes_a_share_of_its_columns_load(model, code, share):
    """EN 1993-1-1 5.3.3(4) and DB SE-A 5.4.1(4). A frame's column takes some of it in bending."""
    forces = propped("CHS 60.3x3.2 hot", model=model, code=code).members["MS"].forces
    assert (-forces.N_min, forces.N_max) == approx(
        (1000 * share,) * 2, rel=0.01 if model == "truss" else 0.15
    )


def test_a_prop_that_is_stiff_but_weak_fails():
    result = propped("CHS 21.3x2.3 hot")
    assert result.groups["AM"].utilisation < 1 < result.groups["MS"].utilisation
    assert said(result.assumptions, "These restrain")


def test_a_post_that_carries_no_load_still_holds_its_chord():
    """The chord has 100 x 4 / 4 / 1 = 100 kN. Its deflection may add a little to the kink of 1 %."""
    nodes = {"A": [0, 0], "B": [2, 0], "C": [4, 0], "D": [1, 1], "E": [2, 1], "F": [3, 1]}
    bars = members("AB", "BC", "AD", "DE", "EF", "FC", "DB", "BF") + members("BE", section="CHS 21.3x2.3 hot")
    loads = design({"node": "B", "Fz": -100})
    result = checked(nodes, {"A": "pinned", "C": "roller"}, bars, loads, "SHS 60x4 hot", model="truss")
    assert -1.4 < result.members["BE"].forces.N_min <= -1
    assert result.members["DB"].forces.N_max == approx(50 * math.sqrt(2))


@pytest.mark.parametrize("freedom", ["ux", "uy"])
@pytest.mark.parametrize("share", [0.02, 0.1, 0.3])
def test_a_spring_at_mid_length_holds_by_its_stiffness_in_and_across_the_plane(freedom, share):
    """Timoshenko and Gere 2.6: k = 4 N / (L (1 - tan u / u)), with u = L / 2 times the root of N / E I."""
    axis, section = "yz"[freedom == "uy"], "HEB 200"
    Ncr = euler(section, 8, axis) * (1 + 3 * share)
    u = 4 * math.sqrt(Ncr / rigidity(section, axis))
    springs = {"M": {freedom: 4 * Ncr / (8 * (1 - math.tan(u) / u))}}
    result = checked(COLUMN, PROPPED, members("AM", "MB"), design({"node": "B", "Fz": -200}), springs=springs)
    assert result.members["AM"].checks[f"buckling_{axis}"].values["Ncr"] == approx(Ncr, rel=0.005)


def test_a_soft_spring_across_the_plane_is_no_fork_for_a_beam():
    def Mcr(**springs):
        nodes, supports = {"A": [0, 0], "M": [4, 0], "B": [8, 0]}, {"A": "pinned", "B": "roller"}
        loads = design({"node": "M", "Fz": -10})
        result = checked(nodes, supports, members("AM", "MB"), loads, "IPE 300", springs=springs)
        return result.members["AM"].checks["ltb"].values["Mcr"]

    assert Mcr(M={"uy": 5}) == approx(Mcr())
    assert Mcr(M={"uy": 1e6}) > 3 * Mcr()


def test_the_result_gives_the_force_on_each_assumed_restraint():
    """1 % of the compression and of M / h, EN 1993-1-1 5.3.3(3) and (4)."""
    loads = design({"node": "B", "Fx": -100}, {"member": "AB", "at": 3, "Fz": -20})
    result = sizer.check(simple_beam(loads, 6, "IPE 300", {"restraints": [3]}))
    found = {(each.node, each.member, each.at): each.force for each in result.restraints}
    force = (100 + 30 / 0.3) / 100
    assert found == approx({("A", None, None): force, ("B", None, None): force, (None, "AB", 3): force})
    assert result.to_dict()["restraints"][0]["case"] == "P"


def test_a_continuous_restraint_has_a_force_for_each_metre():
    """8 N e0 / L² with e0 = L / 500, (5.12) and (5.13)."""
    result = sizer.check(
        simple_beam(design({"node": "B", "Fx": -300}), 6, member={"restraints": "continuous"})
    )
    assert [each.force for each in result.restraints if each.member] == approx([8 * 300 / 500 / 6])


@pytest.mark.parametrize(("top", "beta"), [(["ux"], 0.7), (["ux", "ry"], 0.5)])
def test_fixed_supports_shorten_the_buckling_length_in_the_plane(top, beta):
    result = checked(COLUMN, {"A": "fixed", "B": top}, members("AM", "MB"), design({"node": "B", "Fz": -200}))
    assert lengths(result, "AM") == approx((8 * beta, 8), rel=0.015)


def test_the_columns_of_a_pin_jointed_building_lean():
    """(5.5) gives 1 / 231 for two columns 4 m high."""
    nodes = {"A": [0, 0], "B": [0, 4], "C": [3, 4], "D": [3, 0]}
    loads = design({"node": ["B", "C"], "Fz": -500}, {"node": "B", "Fx": 6})
    result = checked(
        nodes, {"A": "pinned", "D": "pinned"}, members("AB", "BC", "DC", "AC"), loads, model="truss"
    )
    assert result.members["AC"].forces.N_max == approx((6 + 1000 * math.sqrt(0.75) / 200) * 5 / 3, rel=0.01)


@pytest.mark.parametrize("model", ["truss", "frame"])
@pytest.mark.parametrize("sideways", [0, 149, 151, 400])
def test_a_horizontal_load_elsewhere_does_not_relieve_a_prop(model, sideways):
    """(5.7) leaves the lean out from 150 kN, yet the head of the column still needs N / 100."""
    nodes, supports = {"A": [0, 0], "B": [0, 3], "W": [2, 3]}, {"A": "pinned", "W": "pinned"}
    loads = design({"node": "B", "Fz": -1000}, {"node": "A", "Fx": sideways})
    bars = members("AB") + members("BW", hinges="both", section="CHS 42.4x3.2 hot")
    result = checked(nodes, supports, bars, loads, model=model)
    assert 9.999 < result.members["BW"].checks["buckling_y"].values["NEd"] < 14


def test_a_spring_in_the_plane_is_given_its_force():
    loads = design({"node": "B", "Fz": -300})
    result = checked(
        COLUMN, {"A": "pinned", "B": ["ux"]}, members("AM", "MB"), loads, springs={"M": {"ux": 5e3}}
    )
    (force,) = (each.force for each in result.restraints if each.node == "M")
    assert 300 / 100 <= force < 2 * 300 / 100


def test_a_stepped_column_is_checked_as_it_is_sized():
    nodes, loads = (
        {"A": [0, 0], "M": [0, 4], "B": [0, 7]},
        design({"node": "B", "Fz": -50}, {"node": "M", "Fz": -250}),
    )
    offered = ["SHS 100x5 hot", "SHS 160x6.3 hot", "SHS 200x8 hot"]

    def column(lower, upper):
        bars = members("AM", candidates=lower) + members("MB", candidates=upper)
        return scenario(nodes, {"A": "fixed"}, bars, loads, section=None)

    every = [sizer.check(column([lower], [upper])) for lower in offered for upper in offered]
    assert sizer.size(column(offered, offered)).mass_kg == min(each.mass_kg for each in every if each.ok)

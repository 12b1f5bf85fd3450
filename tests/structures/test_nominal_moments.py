"""The moments that pinned beams bring to columns, by hand: each reaction acts 100 mm from the column's face."""

from itertools import product

import numpy as np
import pytest
from pytest import approx

import sizer
from sizer.design.structure import Structure
from sizer.scenario.reader import validate
from tests.search.test_determinate import assert_optimal
from tests.structures.helpers import checked, design, members, said, scenario

FLANGE, WEB = 0.1 + 0.1, 0.0045 + 0.1  # m, from the axis of an HEB 200


def storeys(left=0, upper=3, column=None, beam=None, names=("AB", "BC"), **keys):
    """A column on two levels. At the first, a beam brings 60 kN from the right, and another `left` kN."""
    nodes = {"A": [0, 0], "B": [0, 3], "C": [0, 3 + upper], "R": [6, 3], "L": [-4, 3]}
    supports = {"A": "pinned", "C": ["ux"], "R": "pinned", "L": "roller"}
    bars = members(*names, **(column or {})) + members("BR", "LB", hinges="both", **(beam or {}))
    loads = design({"member": "BR", "qz": -20}, {"member": "LB", "at": 2, "Fz": -2 * left or -1e-9})
    return scenario(nodes, supports, bars, loads, rules={"imperfections": False}, **keys)


def moments(data, axis="My", names=("AB", "BC")):
    result = sizer.check(data)
    return [getattr(result.members[name].forces, axis) for name in names]


@pytest.mark.parametrize("names", [("AB", "BC"), ("BA", "BC"), ("AB", "CB")])
@pytest.mark.parametrize("left", [0, 20, 60, 80])
def test_the_unbalanced_reaction_is_shared_between_the_two_lengths(left, names):
    expected = abs(60 - left) * FLANGE / 2
    assert moments(storeys(left, names=names), names=names) == approx([expected] * 2, abs=1e-6)


def test_a_beam_on_the_web_bends_the_column_about_z():
    data = storeys(column={"rotation": 90})
    assert moments(data, "Mz") == approx([60 * WEB / 2] * 2)
    assert moments(data) == approx([0, 0], abs=1e-6)


@pytest.mark.parametrize(("upper", "share"), [(4.4, 1 / 2), (6, 2 / 3), (1, 1 / 4)])
def test_lengths_of_unlike_stiffness_share_it_in_proportion(upper, share):
    assert moments(storeys(upper=upper)) == approx([60 * FLANGE * share, 60 * FLANGE * (1 - share)])


def test_a_length_that_is_hinged_there_takes_none():
    data = storeys()
    data["members"][1]["hinges"] = "start"
    assert moments(data) == approx([60 * FLANGE, 0])


def test_it_is_said_and_a_concentric_beam_brings_none():
    assert said(sizer.check(storeys()).assumptions, "face of these columns: AB, BC")
    concentric = storeys(beam={"connection": "concentric"})
    assert moments(concentric) == approx([0, 0], abs=1e-6)
    assert said(sizer.check(concentric).assumptions, "no eccentricity")


@pytest.mark.parametrize(
    ("towards", "rotation", "column", "beam"),
    list(product([(6, 0), (-6, 0), (0, 6), (0, -6)], [0, 90, 180], ["AB", "BA"], ["BR", "RB"]))[::5],
)
def test_it_is_the_moment_of_a_bracket_that_long(towards, rotation, column, beam):
    """In sign too, on a fixed base that sways: the analysis of a real bracket is the other program."""
    arm = FLANGE if bool(towards[0]) != (rotation == 90) else WEB
    nodes = {"A": [0, 0, 0], "B": [0, 0, 3], "R": [*towards, 3]}
    supports = {"A": "fixed", "R": ["uz", "uy" if towards[0] else "ux"]}
    post, keys = members(column, rotation=rotation), {"rules": {"imperfections": False}}
    pinned = post + members(beam, hinges="both", rotation=rotation)
    tip = {"R": [towards[0] / 6 * arm, towards[1] / 6 * arm, 3]}
    found, expected = (
        Structure(validate(each)).respond(np.zeros(2, int)).end_forces[-1, 0, :, 3:5]
        for each in (
            scenario(nodes, supports, pinned, design({"member": beam, "qz": -2}), **keys),
            scenario(
                nodes | tip, {"A": "fixed"}, post + members(beam), design({"node": "R", "Fz": -6}), **keys
            ),
        )
    )
    assert found == approx(expected, abs=1)


def test_beams_on_two_levels_bend_the_length_between_them_both_ways():
    data = storeys()
    data["nodes"]["S"], data["supports"]["S"] = [6, 6], "roller"
    data["members"] += members("CS", hinges="both")
    data["load_cases"]["P"]["loads"].append({"member": "CS", "qz": -20})
    foot, head = Structure(validate(data)).respond(np.zeros(5, int)).end_forces[-1, 1, :, 3] / 1e6
    assert (foot, head) == approx((-60 * FLANGE / 2, 60 * FLANGE))


def test_the_posts_of_a_truss_are_no_columns():
    truss = {"type": "pratt", "span": 12.0, "depth": 1.5, "panels": 4, "hinged_web": True}
    result = checked({}, {}, [], design({"group": "top_chord", "qz": -5}), truss=truss)
    assert result.members["B0-T0"].forces.My == result.members["B1-T1"].forces.My == 0


@pytest.mark.parametrize("self_weight", [True, False])
def test_the_search_equals_brute_force(self_weight):
    nodes = {"A": [0, 0], "B": [0, 4], "C": [7, 4], "D": [7, 0], "E": [11, 4], "F": [11, 0]}
    columns = ["HEA 100", "HEB 100", "HEA 120", "IPE 200", "HEA 140"]
    bars = members("AB", "DC", candidates=columns) + members("FE", candidates=columns[:3])
    bars += members(
        "BC", "CE", group="beams", hinges="both", restraints="continuous", candidates=["IPE 330", "IPE 400"]
    )
    supports = {"A": "pinned", "D": "pinned", "F": "pinned", "B": ["ux"]}
    loads = design({"member": ["BC", "CE"], "qz": -35})
    assert_optimal(scenario(nodes, supports, bars, loads, None, self_weight=self_weight))

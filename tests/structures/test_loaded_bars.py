"""Loads between the nodes of a bar, against the simple beam."""

import pytest
from pytest import approx

import sizer
from tests.search.test_determinate import assert_optimal, truss
from tests.structures.helpers import checked, design, members, rigidity, said, scenario
from tests.structures.test_bad_models import MATERIAL

NODES = {"A": [0, 0], "B": [6, 0], "C": [3, 4]}
SUPPORTS = {"A": "pinned", "B": "roller"}
HOIST = {"member": "AB", "at": 2, "Fz": -30}


def triangle(*loads, tie=None, **keys):
    bars = members("AB", **(tie or {})) + members("AC", "BC")
    return checked(NODES, SUPPORTS, bars, design(*loads), **({"model": "truss"} | keys))


@pytest.mark.parametrize(
    ("load", "moment"),
    [
        (HOIST, 30 * 2 * 4 / 6),
        ({"member": "AB", "qz": -10, "from": 2, "to": 4}, 20 * (6 / 4 - 2 / 8)),
        ({"member": "AB", "qz": -10, "purlin_bays": 8}, 10 * 6**2 / 8),
        ({"member": "AB", "qz": -10, "purlin_bays": 1}, 0),
        ({"member": "AB", "qz": -10, "x_range": [0, 4]}, 0),
        ({"member": "AB", "at": 6, "Fz": -30}, 0),
    ],
)
def test_a_load_between_the_nodes_bends_the_bar(load, moment):
    result = triangle(load, {"node": "C", "Fz": -1})
    assert result.members["AB"].forces.My == approx(moment)
    assert bool(said(result.assumptions, "as simple beams")) == bool(moment)
    assert not said(result.warnings, "line load")


def test_a_line_load_on_one_bar_is_warned_of_but_not_one_on_a_chord():
    assert said(triangle({"member": "AB", "qz": -10}).warnings, "not checked for its bending: AB.")
    assert not said(sizer.size(truss(0)).warnings, "line load")


def test_a_tension_only_bar_bends_too():
    result = triangle(HOIST, {"node": "C", "Fz": -10}, tie={"tension_only": True}, model="frame")
    assert result.members["AB"].forces.My == approx(40)


def test_a_bent_bar_is_checked_as_a_hinged_member_of_a_frame_is():
    loads = design({"member": "AC", "at": 2, "Fz": -30}, {"node": "C", "Fz": -200})
    keys = {"section": "IPE 200", "self_weight": True, "rules": {"imperfections": False}}
    bars = members("AB", "AC", "BC", hinges="both", deflection_limit=300)
    as_bar, as_beam = (
        checked(NODES, SUPPORTS, bars, loads, model=model, **keys).members["AC"]
        for model in ("truss", "frame")
    )
    assert {"ltb", "deflection", "interaction_z"} <= set(as_bar.checks) == set(as_beam.checks)
    for key, check in as_beam.checks.items():
        assert as_bar.checks[key].utilisation == approx(check.utilisation)


def test_its_deflection_is_a_simple_beams():
    result = triangle(HOIST | {"at": 3}, tie={"deflection_limit": 300})
    found = result.members["AB"].checks["deflection"].values["deflection"]
    assert found == approx(30 * 6**3 / (48 * rigidity("HEB 200")) * 1e3)


def test_it_is_sized_for_that_deflection():
    """P L³ / 48 E I is within 12 mm from I = 5357 cm⁴, which IPE 270 is the first to have."""
    bars = members("AB", "AC", "BC", candidates=["IPE"], restraints="continuous", deflection_limit=500)
    result = sizer.size(scenario(NODES, SUPPORTS, bars, design(HOIST | {"at": 3}), None, model="truss"))
    assert (result.groups["AB"].section, result.optimal) == ("IPE 270", True)


def test_an_area_alone_cannot_be_bent():
    with pytest.raises(sizer.InputError, match="no resistance to bending"):
        triangle(
            HOIST, code="allowable-stress", material=MATERIAL, defaults={"candidates": {"areas_mm2": [100]}}
        )


@pytest.mark.parametrize("seed", range(2))
def test_the_search_equals_brute_force(seed):
    data = truss(seed)
    data["load_cases"]["snow"]["loads"].append({"group": "top_chord", "at": 1, "Fz": -1, "Fx": 2})
    assert_optimal(data)

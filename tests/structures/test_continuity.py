"""No cliffs: a small change to a model makes a small change to the utilisation of each group."""

import copy

import numpy as np
import pytest
from pytest import approx

import sizer
from sizer.scenario.generators import expanded
from sizer.scenario.reader import validate
from tests.structures.helpers import design, members, scenario
from tests.structures.test_global_buckling import parabola

COLUMN = {"A": [0, 0], "M": [0, 3], "B": [0, 7]}


def column(**keys):
    loads = design({"node": "B", "Fz": -270}, {"member": ["AM", "MB"], "qx": 1})
    return scenario(COLUMN, {"A": "pinned", "B": ["ux"]}, members("AM", "MB", group="column"), loads, **keys)


def sway_frame():
    nodes = {"A": [0, 0], "B": [0, 4], "C": [7, 4], "D": [7, 0]}
    loads = design({"node": ["B", "C"], "Fz": -250}, {"node": "B", "Fx": 6}, {"member": "BC", "qz": -8})
    bars = members("AB", "DC", group="columns") + members("BC", group="beam")
    return scenario(nodes, {"A": "pinned", "D": "pinned"}, bars, loads, "SHS 180x6.3 hot")


def king_post():
    nodes = {"A": [0, 0], "M": [5, 0], "B": [10, 0], "K": [5, -1.2]}
    bars = members("AM", "MB", group="beam", section="CHS 219.1x5 hot") + members("KM", group="post")
    bars += members("AK", "KB", group="tie", hinges="both")
    supports = {"A": ["ux", "uz", "rx"], "B": ["uz", "rx"]}
    return scenario(
        nodes, supports, bars, design({"group": "beam", "qz": -10}), "CHS 60.3x4 hot", held_out_of_plane=[]
    )


def uplifted_truss():
    truss = {"type": "pratt", "span": 12.0, "depth": 1.2, "panels": 6}
    keys = {"truss": truss, "defaults": {"section": "SHS 70x4 hot"}, "self_weight": False}
    drawn = expanded(
        validate(keys | {"load_cases": design({"node": ["T1", "T2", "T3", "T4", "T5"], "Fz": 10})})
    )
    return drawn.model_dump(exclude_unset=True, exclude_none=True, by_alias=True, mode="json")


MODELS = [column, sway_frame, king_post, uplifted_truss, lambda: parabola(9), lambda: parabola(20)]


def utilisations(keys):
    return {name: group.utilisation for name, group in sizer.check(keys).groups.items()}


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("model", MODELS)
def test_splitting_a_member(model, seed):
    keys, random = model(), np.random.default_rng(seed)
    split = copy.deepcopy(keys)
    member = split["members"][random.integers(len(keys["members"]))]
    start, end = member["nodes"]
    at, hinged = random.uniform(0.2, 0.8), member.get("hinges") == "both"
    split["nodes"]["X"] = (np.array([keys["nodes"][start], keys["nodes"][end]]).T @ [1 - at, at]).tolist()
    split["members"].append(
        member | {"name": "far", "nodes": ["X", end], "hinges": "end" if hinged else "none"}
    )
    member |= {"nodes": [start, "X"], "hinges": "start" if hinged else "none"}
    for load in split["load_cases"]["P"]["loads"]:
        if member["name"] in (named := np.atleast_1d(load.get("member", [])).tolist()):
            load["member"] = [*named, "far"]
    assert utilisations(split) == approx(utilisations(keys), abs=0.03)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("model", MODELS[:4])
def test_moving_a_node_by_a_thousandth_of_the_span(model, seed):
    """An arch is left out: its thrust times that movement is a real moment, and a tenth of its resistance."""
    keys, random = model(), np.random.default_rng(seed)
    moved = copy.deepcopy(keys)
    moved["nodes"] = dict(keys["nodes"])
    node, angle = random.choice(list(keys["nodes"])), random.uniform(0, 2 * np.pi)
    step = (
        np.ptp(list(keys["nodes"].values()), axis=0).max() / 1000 * np.array([np.cos(angle), np.sin(angle)])
    )
    moved["nodes"][str(node)] = (keys["nodes"][node] + step).tolist()
    assert utilisations(moved) == approx(utilisations(keys), abs=0.03)


@pytest.mark.parametrize("freedom", ["ux", "uy", "ry"])
@pytest.mark.parametrize("section", ["HEB 200", "SHS 140x6.3 hot"])
def test_a_spring_that_tends_to_zero_tends_to_no_spring(freedom, section):
    free = utilisations(column(section=section))
    for stiffness, tolerance in ((1e-6, 0.002), (0.1, 0.01)):
        found = utilisations(column(section=section, springs={"M": {freedom: stiffness}}))
        assert found == approx(free, rel=tolerance)


@pytest.mark.parametrize("freedom", ["ux", "uy"])
def test_a_stiffer_spring_never_raises_the_utilisation_by_much(freedom):
    section = "SHS 140x6.3 hot"
    springs = [{"M": {freedom: float(each)}} for each in np.geomspace(0.3, 3000, 13)]
    found = np.array([utilisations(column(section=section, springs=each))["column"] for each in springs])
    assert (np.diff(found) < 0.03 * found[1:]).all()

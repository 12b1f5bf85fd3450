"""How a structure is written down changes none of its results."""

import copy
import tomllib

import numpy as np
import pytest
from pytest import approx

import sizer
from sizer.scenario.generators import expanded
from sizer.scenario.reader import validate
from sizer.scenario.writer import to_toml

OTHER_END = {"start": "end", "end": "start"}


def frame(seed, space):
    """Two bays and two storeys with a pitched roof, an overhang, a brace or none, and uneven loads."""
    random = np.random.default_rng(seed)
    xs, zs = np.cumsum([0, *random.uniform(4, 7, 2)]), np.cumsum([0, *random.uniform(3, 4, 2)])
    rows = (0.0, 4.0) if space else (0.0,)
    nodes, bars = {}, []
    for k, y in enumerate(rows):
        grid = {f"n{i}{j}{k}": (x, y, z) for i, x in enumerate(xs) for j, z in enumerate(zs)}
        nodes |= grid | {f"ridge{k}": (xs[1] / 2, y, zs[2] + 1), f"tip{k}": (xs[2] + 1.5, y, zs[1])}
        bars += [(f"n{i}{j}{k}", f"n{i}{j + 1}{k}", "columns") for i in range(3) for j in range(2)]
        beams = [
            ("n01", "n11"),
            ("n11", "n21"),
            ("n21", "tip"),
            ("n02", "ridge"),
            ("ridge", "n12"),
            ("n12", "n22"),
        ]
        bars += [(f"{a}{k}", f"{b}{k}", "beams") for a, b in beams]
        bars += [(f"n00{k}", f"n11{k}", "braces")] * (seed % 2)
    bars += [(f"n{i}{j}0", f"n{i}{j}1", "ties") for i in range(3) for j in (1, 2) if space]
    members = [{"name": f"m{i}", "nodes": [a, b], "group": group} for i, (a, b, group) in enumerate(bars)]
    members[7]["hinges"] = "start"
    wind = {"node": "n020", "Fx": random.uniform(2, 9)} | ({"Fy": 2.0} if space else {})
    return {
        "code": ("EN1993", "CTE")[seed // 2 % 2],
        "nodes": {
            name: [float(v) for v in (point if space else point[::2])] for name, point in nodes.items()
        },
        "supports": {name: "fixed" if space else "pinned" for name, point in nodes.items() if point[2] == 0},
        "members": members,
        "groups": {
            "columns": {"section": "HEB 200"},
            "beams": {"section": "IPE 300", "deflection_limit": 300},
            **({"braces": {"section": "CHS 88.9x4 hot", "hinges": "both"}} if seed % 2 else {}),
            **({"ties": {"section": "SHS 120x5 hot"}} if space else {}),
        },
        "load_cases": {
            "G": {"kind": "permanent", "loads": [{"group": "beams", "qz": -random.uniform(5, 15)}]},
            "W": {"kind": "wind", "loads": [wind, {"group": "beams", "qn": 1.5}]},
        },
    }


def reversed_members(keys, random):
    for member in keys["members"]:
        if random.random() < 0.5:
            member["nodes"].reverse()
            if "hinges" in member:
                member["hinges"] = OTHER_END[member["hinges"]]


def renamed_nodes(keys, random):
    new = dict(zip(keys["nodes"], map(str, random.permutation(len(keys["nodes"]))), strict=True))
    for table in ("nodes", "supports"):
        keys[table] = dict(sorted((new[name], value) for name, value in keys[table].items()))
    for member in keys["members"]:
        member["nodes"] = [new[name] for name in member["nodes"]]
    random.shuffle(keys["members"])
    wind = keys["load_cases"]["W"]["loads"][0]
    wind["node"] = new[wind["node"]]


def split_members(keys, random):
    for member in list(keys["members"]):
        (start, end), middle, at = member["nodes"], f"in {member['name']}", random.uniform(0.2, 0.8)
        keys["nodes"][middle] = (
            np.array(keys["nodes"][start]) * (1 - at) + np.array(keys["nodes"][end]) * at
        ).tolist()
        hinges = member.get("hinges") or keys["groups"][member["group"]].get("hinges")
        half = {"nodes": [end, middle], "hinges": "start" if hinges == "both" else "none"}
        keys["members"].append(member | half | {"name": f"{member['name']} far"})
        member |= {"nodes": [start, middle], "hinges": "start" if hinges else "none"}


def utilisations(result):
    found = {}
    for name, member in result.members.items():
        for key, check in member.checks.items():
            whole = name.removesuffix(" far"), key
            found[whole] = max(found.get(whole, 0.0), check.utilisation)
    return {key: value for key, value in found.items() if value > 1e-3}


@pytest.mark.parametrize(("seed", "space"), [(0, False), (1, False), (2, False), (0, True), (3, True)])
@pytest.mark.parametrize("change", [reversed_members, renamed_nodes])
def test_no_result_changes(seed, space, change):
    before, after = before_and_after(seed, space, change)
    assert utilisations(after) == approx(utilisations(before), rel=1e-4)
    assert (after.mass_kg, after.alpha_cr) == approx((before.mass_kg, before.alpha_cr), rel=1e-5)


def before_and_after(seed, space, change):
    keys = frame(seed, space)
    changed = copy.deepcopy(keys)
    change(changed, np.random.default_rng(seed))
    return sizer.check(keys), sizer.check(changed)


@pytest.mark.parametrize(("seed", "space"), [(0, False), (1, False), (2, False), (0, True), (3, True)])
def test_splitting_the_members_changes_no_check_of_strength_by_much(seed, space):
    before, after = before_and_after(seed, space, split_members)
    found, expected = utilisations(after), utilisations(before)
    for key in found.keys() | expected.keys():
        if key[1] != "slenderness":
            assert found.get(key, 0) == approx(expected.get(key, 0), rel=0.03, abs=0.012), key
    assert (after.mass_kg, after.alpha_cr) == approx((before.mass_kg, before.alpha_cr), rel=1e-5)


def test_reactions_balance_the_loads():
    keys = frame(1, space=True)
    result = sizer.check(keys)

    def total(case, key):
        return sum(reaction[key] for reaction in result.reactions[case].values())

    assert total("self_weight", "Fz") == approx(result.mass_kg * 9.81e-3)
    assert total("G", "Fz") == approx(
        -keys["load_cases"]["G"]["loads"][0]["qz"] * result.groups["beams"].length
    )
    assert total("W", "Fy") == approx(-2)


@pytest.mark.parametrize(
    "drawn",
    [
        {
            "truss": {
                "type": "warren",
                "shape": "pitched",
                "span": 12.0,
                "depth": 2.0,
                "panels": 4,
                "hinged_web": True,
            }
        },
        {
            "truss": {"type": "howe", "span": 12.0, "depth": 1.0, "panels": 6, "top_restraint_every": 2},
            "model": "truss",
        },
        {"portal": {"span": 12.0, "height": 4.0, "rise": 0.3, "bays": 2}},
    ],
)
def test_a_generated_model_written_out_gives_the_same_result(drawn):
    roof = "top_chord" if "truss" in drawn else "rafters"
    loads = [{"group": roof, "pz": [-1, -2], "from": 0.5, "on_plan": True}]
    cases = {'snow "é"': {"kind": "snow", "loads": loads}}
    scenario = validate({**drawn, "spacing": 4.0, "defaults": {"section": "HEB 140"}, "load_cases": cases})
    written = tomllib.loads(to_toml(expanded(scenario)))
    assert not written.keys() & {"truss", "portal"}
    assert sizer.check(written).to_dict() == sizer.check(scenario).to_dict()
    assert validate(tomllib.loads(to_toml(scenario))) == scenario

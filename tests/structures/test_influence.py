"""A patterned load against every set of its spans, which a case for each span gives."""

import pickle

import pytest
from pytest import approx

import sizer
from tests.structures.helpers import said, scenario

X = (0, 7, 11)
STOREYS = (1, 2, 3)
BEAMS = [
    {"name": f"b{i}{j}", "nodes": [f"{i}{j}", f"{i + 1}{j}"], "group": "beams"}
    for j in STOREYS
    for i in (0, 1)
]
COLUMNS = [{"name": f"c{i}{j}", "nodes": [f"{i}{j - 1}", f"{i}{j}"]} for j in STOREYS for i in range(3)]
PATTERNED = {"Q": {"kind": "imposed", "pattern": True, "loads": [{"group": "beams", "qz": -15}]}}
EACH = {b["name"]: {"kind": "imposed", "loads": [{"member": b["name"], "qz": -15}]} for b in BEAMS}


def frame(cases, columns, **keys):
    nodes = {f"{i}{j}": [x, 3.5 * j] for i, x in enumerate(X) for j in (0, *STOREYS)}
    supports = {f"{i}0": "fixed" for i in range(3)} | {f"0{j}": ["ux"] for j in STOREYS}
    groups = {"beams": {"section": "IPE 360", "restraints": "continuous"}}
    return scenario(nodes, supports, BEAMS + COLUMNS, cases, None, groups=groups, defaults=columns, **keys)


@pytest.mark.parametrize("column", ["HEB 160", "HEB 300"])
def test_the_columns_of_a_frame_get_their_worst_arrangement(column, tmp_path):
    """Whole floors and a chequerboard leave some of these columns a fifth short."""
    few, every = (sizer.check(frame(cases, {"section": column})) for cases in (PATTERNED, EACH))
    for name, group in every.groups.items():
        assert few.groups[name].utilisation == approx(group.utilisation, rel=0.01)
    assert said(few.assumptions, "Further combinations")
    pickle.loads(pickle.dumps(few)).write(tmp_path / "report.html", "es")


def test_a_sized_frame_passes_under_every_arrangement():
    found = sizer.size(frame(PATTERNED, {"candidates": "HEA 100..200"}))
    data = frame(EACH, {})
    data["groups"] |= {each["name"]: {"section": found.groups[each["name"]].section} for each in COLUMNS}
    assert found.ok and sizer.check(data).ok


def test_the_drift_under_the_worst_arrangement():
    def drift(cases):
        data = frame(
            cases, {"section": "HEB 200"}, limits=[{"nodes": ["02"], "directions": ["ux"], "max_mm": 20}]
        )
        data["supports"] = {f"{i}0": "fixed" for i in range(3)}
        return sizer.check(data).limits[0].utilisation

    assert drift(PATTERNED) == approx(drift(EACH))


def test_a_continuous_truss_with_loads_on_its_nodes():
    top = [f"T{n}" for n in range(1, 8)]

    def truss(cases):
        drawn = {"type": "pratt", "span": 24, "depth": 2, "panels": 8}
        supports = {"B0": "pinned", "B3": "roller", "B8": "roller"}
        keys = {"model": "truss", "truss": drawn, "supports": supports, "load_cases": cases}
        return sizer.check({**keys, "defaults": {"section": "SHS 100x5 hot"}})

    few = truss({"Q": {"kind": "imposed", "pattern": True, "loads": [{"node": top, "Fz": -20}]}})
    every = truss({node: {"kind": "imposed", "loads": [{"node": node, "Fz": -20}]} for node in top})
    for name, group in every.groups.items():
        assert few.groups[name].utilisation == approx(group.utilisation, rel=0.01)

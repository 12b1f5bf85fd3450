"""Deflection and displacement limits, against the usual closed forms."""

import math
from itertools import pairwise

import pytest
from pytest import approx

import sizer
from tests.structures.helpers import checked, design, members, rigidity, said, simple_beam

EI = rigidity("HEB 200")
EA = 210e6 * 78.08e-4
PITCHES = [step / 4 for step in range(25)]
LINE = {"A": [0, 0], "M": [2, 0], "B": [6, 0]}
SIMPLE = {"A": "pinned", "B": "roller"}
SAG = 5 * 4 * 6**4 / (384 * EI) * 1e3  # mm, under 4 kN/m


def imposed(*loads):
    return {"Q": {"kind": "imposed", "loads": list(loads)}}


def deflection(result, member):
    values = result.members[member].checks["deflection"].values
    return values["deflection"], values["limit"]


def test_members_in_line_deflect_as_one_span():
    bars = members("AM", "BM", deflection_limit=300)
    result = checked(LINE, SIMPLE, bars, imposed({"member": ["AM", "BM"], "qz": -4}))
    assert deflection(result, "AM") == deflection(result, "BM") == approx((SAG, 20))


def test_a_post_that_stands_on_a_beam_does_not_halve_its_span():
    nodes = LINE | {"T": [2, 3]}
    bars = members("AM", "MB", deflection_limit=300) + members("MT", hinges="both")
    result = checked(nodes, SIMPLE | {"T": ["ux"]}, bars, imposed({"member": ["AM", "MB"], "qz": -4}))
    assert deflection(result, "MB") == approx((SAG, 20))


def test_a_column_under_a_beam_does():
    nodes = {"A": [0, 0], "M": [6, 0], "B": [12, 0], "F": [6, -0.01]}
    bars = members("AM", "MB", deflection_limit=300) + members("FM", hinges="both")
    result = checked(nodes, SIMPLE | {"F": "pinned"}, bars, imposed({"member": ["AM", "MB"], "qz": -4}))
    assert deflection(result, "MB") == approx((4 * 6**4 / (184.6 * EI) * 1e3, 20), rel=1e-3)


def test_the_settling_of_a_spans_ends_is_not_its_deflection():
    bars = members("AB", deflection_limit=300)
    loads = imposed({"member": "AB", "qz": -4})
    result = checked({"A": [0, 0], "B": [6, 0]}, {"A": "pinned"}, bars, loads, springs={"B": {"uz": 100}})
    assert deflection(result, "AB") == approx((SAG, 20))
    assert result.displacements["Q"]["B"]["uz"] == approx(-120)


@pytest.mark.parametrize("bars", [("AB",), ("BA",), ("MA", "MB")])
def test_a_cantilever_deflects_from_its_root(bars):
    result = checked(
        LINE, {"A": "fixed"}, members(*bars, deflection_limit=300), imposed({"node": "B", "Fz": -2})
    )
    assert deflection(result, bars[0]) == approx((2 * 6**3 / (3 * EI) * 1e3, 40))
    assert said(result.assumptions, "twice its length")


def test_an_overhang_counts_the_turning_of_its_root():
    bars = members("AM") + members("MB", deflection_limit=300)
    result = checked(LINE, {"A": "pinned", "M": "roller"}, bars, imposed({"node": "B", "Fz": -2}))
    assert deflection(result, "MB") == approx((2 * 4**2 * 6 / (3 * EI) * 1e3, 8000 / 300))


@pytest.mark.parametrize("model", ["truss", "frame"])
def test_a_chords_limit_holds_for_the_whole_truss(model):
    result = sizer.check(
        {
            "model": model,
            "self_weight": False,
            "truss": {"type": "pratt", "span": 16.0, "depth": 1.0, "panels": 8},
            "defaults": {"section": "SHS 100x5 hot"},
            "groups": {"bottom_chord": {"deflection_limit": 400}},
            "load_cases": imposed({"node": "T4", "Fz": -30}),
        }
    )
    assert deflection(result, "B0-B1") == approx((-result.displacements["Q"]["B4"]["uz"], 40))


def test_with_design_cases_only_the_limit_still_holds_and_it_is_said():
    result = sizer.check(
        simple_beam(design({"member": "AB", "qz": -4}), 6, "HEB 200", {"deflection_limit": 300})
    )
    assert deflection(result, "AB") == approx((SAG, 20))
    assert said(result.assumptions, "under the design loads")


@pytest.mark.parametrize(("allowed", "ok"), [(7.0, True), (5.0, False)])
def test_a_displacement_limit_decides_the_verdict(allowed, ok):
    nodes, loads = LINE | {"M": [3, 0]}, imposed({"member": ["AM", "MB"], "qz": -4})
    result = checked(nodes, SIMPLE, members("AM", "MB"), loads, limits=[{"max_mm": allowed}])
    (limit,) = result.limits
    assert (limit.utilisation, limit.clause, limit.case) == (approx(SAG / allowed), "M uz", "Q")
    assert result.ok == ok


def test_shear_deformation_adds_to_the_deflection():
    beam = simple_beam(imposed({"member": "AB", "qz": -4}), 6, "HEB 200", {"deflection_limit": 300})
    shear_area = 2483  # mm², EN 1993-1-1 6.2.6(3)a
    extra = 4 * 6000**2 / (8 * 81_000 * shear_area)
    assert deflection(sizer.check(beam | {"shear_deformation": True}), "AB")[0] == approx(
        SAG + extra, rel=1e-4
    )


def cranked(degrees, load, names=("AM", "MB")):
    """A beam over 12 m on plan, with a ridge in the middle."""
    nodes = {"A": [0, 0], "M": [6, 6 * math.tan(math.radians(degrees))], "B": [12, 0]}
    return checked(nodes, SIMPLE, members(*names, deflection_limit=300), imposed(*load))


@pytest.mark.parametrize("degrees", [0, 1, 4.9, 5.1, 15, 30, 44, 46, 60])
@pytest.mark.parametrize("names", [("AM", "MB"), ("MA", "MB")])
def test_a_cranked_beams_limit_holds_at_its_ridge(degrees, names):
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    by_virtual_work = 10 * 12**3 / (48 * EI * cos) + 10 * sin**2 / 4 * 12 / (cos * EA)
    result = cranked(degrees, [{"node": "M", "Fz": -10}], names)
    assert deflection(result, "MB") == approx((by_virtual_work * 1e3, 40), rel=1e-3)


def test_each_rafter_becomes_a_span_by_degrees():
    """Loaded up on one side and down on the other, the ridge stays still and each half is a simple beam."""
    load = [{"member": "AM", "qz": -4, "on_plan": True}, {"member": "MB", "qz": 4, "on_plan": True}]
    found = [cranked(degrees, load).members["AM"].checks["deflection"].utilisation for degrees in PITCHES]
    assert found[0] == approx(SAG / 40)
    assert found[-1] == approx(SAG / 20 / math.cos(math.radians(PITCHES[-1])), rel=1e-3)
    assert all(1 <= after / before < 1.11 for before, after in pairwise(found))


@pytest.mark.parametrize("bays", [1, 2])
@pytest.mark.parametrize("rise", [1.09, 1.10, 4.0])
def test_a_rafters_limit_holds_from_eaves_to_eaves(rise, bays):
    result = sizer.check(
        {
            "self_weight": False,
            "portal": {"span": 25.0, "height": 7.0, "rise": rise, "bases": "fixed", "bays": bays},
            "defaults": {"section": "IPE 360"},
            "groups": {"rafters": {"deflection_limit": 300}},
            "load_cases": imposed({"node": [f"R{bay + 1}" for bay in range(bays)], "Fz": -30}),
        }
    )
    moved = {node: each["uz"] for node, each in result.displacements["Q"].items()}
    drop = (moved["E0"] + moved["E1"]) / 2 - moved["R1"]
    assert deflection(result, "E0-R1") == approx((drop, 25_000 / 300), rel=0.03)


@pytest.mark.parametrize("pieces", [6, 12, 36])
def test_an_arch_is_one_span_however_it_is_drawn(pieces):
    """A semicircle on a roller, loaded at its crown, drops (3π / 8 - 1) P R³ / EI."""
    angles = [math.pi * step / pieces for step in range(pieces + 1)]
    nodes = {f"N{i}": [-5 * math.cos(a), 5 * math.sin(a)] for i, a in enumerate(angles)}
    bars = [{"name": a, "nodes": [a, b], "deflection_limit": 300} for a, b in pairwise(nodes)]
    supports, crown = {"N0": "pinned", f"N{pieces}": "roller"}, f"N{pieces // 2}"
    result = checked(nodes, supports, bars, imposed({"node": crown, "Fz": -10}))
    expected = (3 * math.pi / 8 - 1) * 10 * 5**3 / EI * 1e3 / (10_000 / 300)
    assert result.members[crown].checks["deflection"].utilisation == approx(expected, rel=0.07)


@pytest.mark.parametrize("depth", [1.6, 1.8, 4.0])
def test_a_pitched_chords_limit_holds_for_the_whole_truss(depth):
    result = sizer.check(
        {
            "model": "truss",
            "self_weight": False,
            "truss": {"type": "pratt", "shape": "pitched", "span": 16.0, "panels": 8}
            | {"depth": depth, "end_depth": 1.0},
            "defaults": {"section": "SHS 100x5 hot"},
            "groups": {"top_chord": {"deflection_limit": 400}},
            "load_cases": imposed({"node": "T4", "Fz": -30}),
        }
    )
    moved = result.displacements["Q"]
    assert deflection(result, "T0-T1") == approx((moved["T0"]["uz"] - moved["T4"]["uz"], 40))

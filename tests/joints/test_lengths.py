"""The buckling lengths of welded trusses, against EN 1993-1-1 BB.1 and DB SE-A 6.3.2.4."""

import itertools
import math

import numpy as np
import pytest
from pytest import approx

import sizer
from sizer.design.structure import Structure
from sizer.scenario.reader import validate
from tests.joints.helpers import roof
from tests.joints.test_search import lightest_of_all
from tests.structures.helpers import lengths, said

CHORD, WEB = "SHS 100x5 hot", "SHS 60x4 hot"
ROUND = ["CHS 42.4x3.2 hot", "CHS 48.3x3.2 hot", "CHS 60.3x3.2 hot"]
DIAGONAL = 1.5 * math.sqrt(2)  # m, at 45° in the Warren truss


def warren(chord=CHORD, web=WEB, code="EN1993", **keys):
    return roof("warren", "parallel", chord, web, **keys) | {"code": code}


@pytest.mark.parametrize(
    ("code", "chord", "web", "of_chord", "of_web"),
    [
        ("EN1993", CHORD, WEB, (0.9, 0.9), (0.75, 0.75)),
        ("CE", "CHS 114.3x5 hot", "CHS 60.3x4 hot", (0.9, 0.9), (0.75, 0.75)),
        ("EN1993", "HEA 120", "2L 60x6", (0.9, 1), (1, 1)),
        ("EN1993", "1/2 IPE 240", "2L 60x6", (1, 1), (1, 1)),
        ("CTE", CHORD, WEB, (0.9, 0.9), (0.75 * 1400 / 1500, 0.75)),
        ("CTE", "HEA 120", "2L 60x6", (1, 1), (1386 / 1500, 1)),
    ],
)
def test_the_factors_of_the_codes(code, chord, web, of_chord, of_web):
    result = sizer.check(warren(chord, web, code))
    assert lengths(result, "T2-T3") == approx(3 * np.array(of_chord))
    assert lengths(result, "B1-T2") == approx(DIAGONAL * np.array(of_web))
    clause = "6.3.2.4" if code == "CTE" else "BB.1,"
    assert bool(said(result.assumptions, clause)) == (min(*of_chord, *of_web) < 1)


def test_a_chords_factor_is_on_the_length_between_its_restraints():
    assert lengths(sizer.check(warren(bottom_restraint_every=2)), "B1-B2") == approx((2.7, 5.4))


def test_without_welds_that_are_designed_there_is_no_credit():
    plain = {key: value for key, value in warren().items() if key != "joints"}
    for data in (plain, warren(joints={"skip": ["T2"]})):
        result = sizer.check(data)
        assert (*lengths(result, "T2-T3"), *lengths(result, "B1-T2")) == approx((3, 3, DIAGONAL, DIAGONAL))


def test_a_members_own_keys_have_the_last_word():
    data = warren()
    data["groups"]["top_chord"] |= {"beta_y": 1.0, "Lcr_z": 3.5}
    data["groups"]["diagonals"] |= {"restraints": [0.5]}
    result = sizer.check(data)
    assert lengths(result, "T2-T3") == approx((3, 3.5))
    assert lengths(result, "B1-T2") == approx((0.75 * DIAGONAL, DIAGONAL - 0.5))


@pytest.mark.parametrize(
    ("chord", "factors"), [("CHS 88.9x5 hot", (0.9, 1)), ("CHS 219.1x8 hot", (0.75, 0.75))]
)
def test_a_tube_that_is_slotted_for_want_of_room_keeps_only_the_credit_in_its_plane(chord, factors):
    result = sizer.check(roof("pratt", "parallel", chord, "CHS 60.3x4 hot", panels=8))
    assert bool(said(result.assumptions, "slotted")) == (factors[1] == 1)
    assert lengths(result, "B4-T4") == approx(1.5 * np.array(factors))


def test_the_rafters_of_a_triangle_restrain_nothing():
    data = {
        "model": "truss",
        "nodes": {"A": [0, 0], "B": [6, 0], "C": [3, 4]},
        "supports": {"A": "pinned", "B": "roller"},
        "members": [{"name": name, "nodes": list(name), "section": WEB} for name in ("AB", "AC", "BC")],
        "load_cases": {"P": {"kind": "design", "loads": [{"node": "C", "Fz": -10}]}},
        "joints": {},
    }
    result = sizer.check(data)
    assert (*lengths(result, "AC"), *lengths(result, "BC")) == approx((5, 5, 5, 5))


@pytest.mark.parametrize("code", ["EN1993", "CTE"])
def test_no_choice_is_below_the_least(code):
    chords, webs = ["CHS 88.9x5 hot", "CHS 168.3x5 hot", "HEA 120"], ["CHS 60.3x4 hot", "2L 60x6"]
    structure = Structure(validate(roof("pratt", "parallel", chords, webs, panels=8) | {"code": code}))
    choices = itertools.product(*(group.candidates for group in structure.problem.groups))
    every = np.array([structure.lattice.factors(np.array(choice)) for choice in choices])
    assert structure.lattice.least() == approx(every.min(axis=0))


@pytest.mark.parametrize(
    "data",
    [
        warren(["SHS 70x4 hot", "SHS 90x5 hot"], ["SHS 50x3.2 hot", "SHS 60x3.2 hot"], "CTE", load=1.2),
        roof("howe", "pitched", ["CHS 76.1x5 hot", "CHS 139.7x5 hot"], ROUND, load=1.5, panels=6),
    ],
    ids=["clear-lengths", "slotted"],
)
def test_the_search_equals_brute_force(data):
    result = sizer.size(data)
    assert result.optimal
    assert result.mass_kg == approx(lightest_of_all(data))

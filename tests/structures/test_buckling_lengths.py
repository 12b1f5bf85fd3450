"""Buckling lengths come from what really holds a member. Expected values are geometry or closed forms."""

import math

import pytest
from pytest import approx
from scipy.optimize import brentq

import sizer
from tests.structures.helpers import checked, design, euler, lengths, members, rigidity, said

COLUMN = {"A": [0, 0], "M": [0, 3], "B": [0, 6]}
PROPPED = {"A": "pinned", "B": ["ux"]}
TOP = design({"node": "B", "Fz": -100})


def in_space(nodes):
    return {name: [x, 0, z] for name, (x, z) in nodes.items()}


@pytest.mark.parametrize("offset", [0, 0.001, 0.02])
def test_members_in_line_or_nearly_buckle_as_one(offset):
    result = checked(COLUMN | {"M": [offset, 3]}, PROPPED, members("AM", "MB"), TOP)
    assert [*lengths(result, "AM"), *lengths(result, "MB")] == approx([6] * 4, rel=0.005)


def test_a_shallow_corner_is_held_out_of_plane_only():
    result = checked(COLUMN | {"M": [0.2, 3]}, PROPPED, members("AM", "MB"), TOP)
    assert lengths(result, "AM") == approx((6, 3), rel=0.003)
    assert said(result.assumptions, "at an angle are held: A, M, B")


def test_a_support_holds_a_node_in_and_out_of_plane():
    result = checked(COLUMN, PROPPED | {"M": ["ux"]}, members("AM", "MB"), TOP)
    assert lengths(result, "AM") == approx((3, 3))


def test_a_strut_holds_a_node_and_the_assumption_out_of_plane_is_listed():
    bars = members("AM", "MB") + members("MS", hinges="both")
    result = checked(COLUMN | {"S": [4, 0]}, PROPPED | {"S": "pinned"}, bars, TOP)
    assert lengths(result, "MB") == approx((3, 3))
    assert "M" in said(result.assumptions, "Out of plane")[0].partition(": ")[2]


@pytest.mark.parametrize("bracket", [["MS"], ["MS", "ST"]])
def test_a_bracket_holds_nothing(bracket):
    nodes = COLUMN | {"S": [1, 3], "T": [1, 4]}
    assert lengths(checked(nodes, PROPPED, members("AM", "MB", *bracket), TOP), "AM") == approx(
        (6, 6), rel=0.025
    )


@pytest.mark.parametrize(("ties", "length"), [(["MS"], 6), (["MS", "MT"], 3)])
def test_a_tie_holds_one_way_only(ties, length):
    nodes, anchors = COLUMN | {"S": [4, 3], "T": [-4, 3]}, {tie[1]: "pinned" for tie in ties}
    bars = members("AM", "MB") + members(*ties, tension_only=True)
    assert lengths(checked(nodes, PROPPED | anchors, bars, TOP), "AM")[0] == approx(length)


def test_two_columns_tied_together_do_not_hold_each_other():
    nodes = COLUMN | {"C": [2, 0], "N": [2, 3], "D": [2, 6]}
    bars = members("AM", "MB", "CN", "ND") + members("MN", hinges="both")
    result = checked(
        nodes, PROPPED | {"C": "pinned", "D": ["ux"]}, bars, design({"node": ["B", "D"], "Fz": -100})
    )
    assert lengths(result, "AM")[0] == approx(6, rel=0.01)


def test_a_spring_holds_by_its_stiffness():
    """Timoshenko and Gere, Theory of Elastic Stability, 2.6: a full restraint needs 16 times Pe over the length."""
    full = 16 * math.pi**2 * rigidity("HEB 200") / 6**3
    soft, stiff = (
        lengths(checked(COLUMN, PROPPED, members("AM", "MB"), TOP, springs={"M": {"ux": k}}), "AM")[0]
        for k in (full / 1e4, full * 1.01)
    )
    assert (soft, stiff) == approx((6, 3), rel=0.002)


@pytest.mark.parametrize("nodes", [COLUMN, in_space(COLUMN)])
@pytest.mark.parametrize("bars", [("AM", "MB"), ("BM", "MA"), ("AB",)])
def test_a_flagpole_has_twice_its_height(nodes, bars):
    result = checked(nodes, {"A": "fixed"}, members(*bars), TOP)
    assert lengths(result, bars[0]) == approx((12, 12), rel=1e-4)


def test_a_support_that_lies_almost_along_a_member_does_not_hold_it_sideways():
    bars, loads = members("AB"), design({"member": "AB", "qz": -100})
    result = checked({"A": [0, 0], "B": [0.1, 6]}, {"A": "fixed", "B": "roller"}, bars, loads)
    assert lengths(result, "AB")[0] == approx(12, rel=1e-3)


def test_a_flagpole_that_holds_up_another_column_is_longer_still():
    """With an equal load on the leaning column, tan(kL) = 2 kL."""
    nodes = {"A": [0, 0], "B": [0, 4], "C": [5, 0], "D": [5, 4]}
    bars = members("AB") + members("BD", "CD", hinges="both")
    result = checked(nodes, {"A": "fixed", "C": "pinned"}, bars, design({"node": ["B", "D"], "Fz": -100}))
    kL = brentq(lambda u: math.tan(u) - 2 * u, 0.5, 1.5)
    assert lengths(result, "AB")[0] == approx(4 * math.pi / kL, rel=0.005)


def portal(supports="pinned", extra=(), **keys):
    nodes = {"A": [0, 0], "B": [0, 4], "C": [6, 4], "D": [6, 0]}
    bars = members("AB", "DC", **keys) + members("BC") + list(extra)
    return checked(nodes, {"A": supports, "D": supports}, bars, design({"node": ["B", "C"], "Fz": -100}))


def test_a_portal_frame_sways():
    """Pinned bases: kh tan(kh) = 6 (Ib / L) / (Ic / h). Fixed: kh / tan(kh) is minus that."""
    pinned = brentq(lambda u: u * math.tan(u) - 4, 0.1, 1.55)
    fixed = brentq(lambda u: u / math.tan(u) + 4, 1.6, 3.1)
    assert lengths(portal(), "AB") == approx((4 * math.pi / pinned, 4), rel=0.005)
    assert lengths(portal("fixed"), "AB") == approx((4 * math.pi / fixed, 4), rel=0.005)


def test_a_braced_portal_frame_does_not():
    result = portal(extra=members("AC", hinges="both"))
    assert lengths(result, "AB") == approx((4, 4))
    assert not said(result.assumptions, "from the buckling modes")


@pytest.mark.parametrize(("keys", "expected"), [({"beta_y": 1.0}, 4), ({"Lcr_y": 5.5}, 5.5)])
def test_a_given_length_has_the_last_word(keys, expected):
    assert lengths(portal(**keys), "AB")[0] == approx(expected)


def test_a_lightly_loaded_member_of_a_sway_frame_keeps_a_finite_length():
    nodes = {"A": [0, 0], "B": [0, 4], "C": [6, 4], "D": [6, 0]}
    loads = design({"node": "B", "Fz": -200}, {"node": "C", "Fz": -0.5})
    rules = {"imperfections": False}
    result = checked(nodes, {"A": "pinned", "D": "pinned"}, members("AB", "DC", "BC"), loads, rules=rules)
    assert 4 < lengths(result, "AB")[0] < 8
    assert 4 <= lengths(result, "DC")[0] <= 8


def test_restraints_bound_the_length_about_z_only():
    bars = members("AM", restraints=[2]) + members("MB", restraints=[1])
    result = checked(COLUMN, PROPPED, bars, TOP)
    assert lengths(result, "AM") == approx((6, 2))
    assert lengths(
        checked(COLUMN, PROPPED, members("AM", restraints=[3]) + members("MB"), TOP), "MB"
    ) == approx((6, 3))


@pytest.mark.parametrize(("rotation", "expected"), [(0, (3, 6)), (90, (6, 3)), (180, (3, 6))])
def test_rotation_maps_the_restraints_onto_the_section(rotation, expected):
    bars = members("AM", "MB", rotation=rotation) + members("MS", hinges="both")
    plane = checked(COLUMN | {"S": [4, 3]}, PROPPED | {"S": "pinned"}, bars, TOP, held_out_of_plane=[])
    assert lengths(plane, "AM") == approx(expected, rel=0.003)


@pytest.mark.parametrize(("strut", "expected"), [([4, 0, 3], (3, 6)), ([0, 4, 3], (6, 3))])
def test_in_space_a_strut_holds_only_its_own_direction(strut, expected):
    supports = {"A": ["ux", "uy", "uz", "rz"], "B": ["ux", "uy"], "S": "pinned"}
    bars = members("AM", "MB") + members("MS", hinges="both")
    assert lengths(checked(in_space(COLUMN) | {"S": strut}, supports, bars, TOP), "AM") == approx(expected)


def test_in_space_one_skew_strut_leaves_the_column_free_to_bow_square_to_it():
    """At 45° to both axes its stiffness is the mean of theirs; the middle pushes on a mode that is nearly a sine."""
    supports = {"A": ["ux", "uy", "uz", "rz"], "B": ["ux", "uy"], "S": "pinned"}
    bars = members("AM", "MB") + members("MS", hinges="both")
    result = checked(in_space(COLUMN) | {"S": [3, 3, 3]}, supports, bars, TOP)
    mean = (euler("HEB 200", 6) + euler("HEB 200", 6, "z")) / 2
    assert 0.94 < result.members["AM"].checks["buckling_y"].values["Ncr"] / mean < 1.01


def test_in_space_beams_tied_to_each_other_tip_over_their_whole_length():
    nodes = {
        name: [x, y, 0]
        for names, y in (("AMB", 0), ("CND", 2))
        for name, x in zip(names, (0, 4, 8), strict=True)
    }
    supports = {name: ["ux", "uy", "uz", "rx"] if name in "AC" else ["uy", "uz"] for name in "ABCD"}
    bars = members("AM", "MB", "CN", "ND")
    loads = design({"member": ["AM", "MB", "CN", "ND"], "qz": -5})

    def Mcr(*ties):
        result = checked(nodes, supports, bars + members(*ties, hinges="both"), loads, section="IPE 300")
        return result.members["AM"].checks["ltb"].values["Mcr"]

    assert Mcr("MN") == approx(Mcr())
    assert Mcr("MN", "AN") > 2.5 * Mcr()


def loose_Mcr(length, My, **keys):
    member = {"name": "m", "section": "IPE 300", "length": length, "forces": [{"My": My}], **keys}
    return sizer.check({"members": [member]}).members["m"].checks["ltb"].values["Mcr"]


@pytest.mark.parametrize("bars", [("AB",), ("BA",), ("AM", "BM")])
def test_a_cantilever_tips_with_a_free_end(bars):
    nodes = {"A": [0, 0], "M": [1, 0], "B": [3, 0]}
    result = checked(
        nodes, {"A": "fixed"}, members(*bars), design({"node": "B", "Fz": -10}), section="IPE 300"
    )
    found = result.members[bars[0]].checks["ltb"].values["Mcr"]
    assert found == approx(loose_Mcr(3, [-30, 0], ends=["fixed", "free"]), rel=1e-3)


def test_an_overhang_tips_and_buckles_with_the_span_behind_it():
    nodes, supports = {"A": [0, 0], "B": [5, 0], "C": [7, 0]}, {"A": "pinned", "B": "roller"}
    loads = design({"node": "C", "Fx": -20, "Fz": -10})
    result = checked(nodes, supports, members("AB", "BC"), loads, section="IPE 300")
    Mcr = result.members["BC"].checks["ltb"].values["Mcr"]
    assert Mcr < 0.9 * loose_Mcr(2, [-20, 0], ends=["fixed", "free"])
    # Timoshenko and Gere 2.6: cot(ka) + cot(kb) = 1 / kb for an overhang a past a span b.
    k = brentq(lambda k: 1 / math.tan(2 * k) + 1 / math.tan(5 * k) - 1 / (5 * k), 0.1, 0.6)
    about_y, about_z = lengths(result, "BC")
    assert about_y == approx(math.pi / k, rel=0.015)
    assert about_z == approx(math.pi / k, rel=0.003)
    assert lengths(result, "AB") == approx((about_y, about_z))


def test_an_overhang_without_compression_leaves_the_span_behind_it_alone():
    nodes, supports = {"A": [0, 0], "B": [5, 0], "C": [7, 0]}, {"A": "pinned", "B": "roller"}
    result = checked(nodes, supports, members("AB", "BC"), design({"node": "B", "Fx": -20}))
    assert lengths(result, "AB") == approx((5, 5), rel=1e-3)


def test_a_members_own_ends_have_the_last_word():
    nodes, loads = {"A": [0, 0], "B": [3, 0]}, design({"node": "B", "Fx": -20, "Fz": -10})
    for keys in ({"ends": ["fork", "fork"]}, {"restraints": [3]}):
        result = checked(nodes, {"A": "fixed"}, members("AB", **keys), loads, section="IPE 300")
        assert lengths(result, "AB") == approx((6, 3))
        assert result.members["AB"].checks["ltb"].values["Mcr"] == approx(loose_Mcr(3, [-30, 0]), rel=1e-3)


def test_a_column_that_nothing_holds_out_of_plane_is_no_pass():
    nodes = {"A": [0, 0], "B": [0, 4], "C": [6, 4], "D": [6, 0]}
    supports, loads = {"A": "pinned", "D": "pinned"}, design({"node": ["B", "C"], "Fz": -10})
    result = checked(nodes, supports, members("AB", "BC", "DC"), loads, held_out_of_plane=[])
    assert not result.ok
    assert said(result.warnings, "buckles as a whole")
    assert '"ok": false' in result.to_json()


def roof(**truss):
    keys = {"type": "pratt", "span": 16.0, "depth": 2.0, "panels": 8, **truss}
    cases = {
        name: {"kind": "design", "loads": [{"group": "top_chord", "qz": q}]}
        for name, q in (("down", -5), ("up", 5))
    }
    return sizer.check(
        {"model": "truss", "truss": keys, "defaults": {"section": "SHS 100x5 hot"}, "load_cases": cases}
    )


def test_a_trusss_bottom_chord_is_held_out_of_plane_at_the_supports_only():
    result = roof()
    assert lengths(result, "B3-B4") == approx((2, 16))
    assert lengths(result, "T3-T4") == approx((2, 2))
    assert lengths(result, "B1-T1") == approx((2, 2))


def test_restraints_every_few_panels():
    result = roof(top_restraint_every=2, bottom_restraint_every=4)
    assert lengths(result, "B3-B4") == approx((2, 8))
    assert lengths(result, "T2-T3") == approx((2, 4))


def test_a_chord_runs_on_through_a_ridge_that_is_not_held():
    result = roof(shape="pitched", depth=3.0, top_restraint_every=3)
    panel = math.hypot(2, 0.75)
    assert lengths(result, "T3-T4") == lengths(result, "T5-T6") == approx((panel, 3 * panel))

"""Tubes welded to tubes, against Metku 0.1.35 and the formulas of EN 1993-1-8 worked by hand."""

import math

import pytest
from pytest import approx

import sizer
from tests.joints.helpers import joint, reason, resistance

S45 = math.sqrt(0.5)
CHS_K = [("CHS 114.3x3.6 hot", 45, 400), ("CHS 139.7x5 hot", 135, -400)]


def test_square_k_gap_joint_on_a_compressed_chord_agrees_with_metku():
    braces = [("SHS 80x4 cold", 45, 200 * math.sin(math.radians(60)) / S45), ("SHS 100x4 cold", 120, -200)]
    found = joint("RHS 200x150x6 cold", braces, N0=-900, joints={"gap": 35})
    assert found.type == "K gap" and reason(found) is None
    assert found.eccentricity == approx(-5.3453, rel=1e-4)
    by_member = {
        "chord_face": {"1": 298.078, "2": 243.380},
        "chord_shear": {"1": 733.964, "2": 599.279},
        "brace": {"1": 386.240, "2": 488.480},
        "punching": {"1": 588.305, "2": 526.735},
    }
    for check, expected in by_member.items():
        assert resistance(found, check) == approx(expected[found.checks[check].member], rel=1e-3)
    assert found.checks["chord_face"].values["kn"] == approx(0.87355, rel=1e-3)


@pytest.mark.parametrize(
    ("chord", "brace", "angle", "expected"),
    [
        ("SHS 150x6 cold", "RHS 120x80x4 cold", 50, {"chord_face": 172.355}),
        ("SHS 150x6 cold", "SHS 150x5 cold", 60, {"chord_face": 999.571, "brace": 752.6}),
        ("SHS 160x8 cold", "SHS 140x5 cold", 90, {"brace": 859.1, "punching": 688.663}),
    ],
)
def test_one_square_brace_in_tension_agrees_with_metku(chord, brace, angle, expected):
    found = joint(chord, [(brace, angle, 100)], N0=100)
    assert found.type == ("T" if angle == 90 else "Y")
    assert {check: resistance(found, check) for check in expected} == approx(expected, rel=1e-4)


def test_side_walls_buckle_under_a_full_width_strut_and_sooner_in_an_x_joint():
    strut = ("SHS 150x5 cold", 90, -100)
    slenderness = 3.46 * 23 / (math.pi * math.sqrt(210_000 / 355))
    phi = 0.5 * (1 + 0.49 * (slenderness - 0.2) + slenderness**2)
    walls = 355 * 6 * 360 / (phi + math.sqrt(phi**2 - slenderness**2)) / 1e3
    crossed = joint("SHS 150x6 cold", [strut, (strut[0], -90, -100)])
    assert resistance(joint("SHS 150x6 cold", [strut]), "chord_face") == approx(walls)
    assert crossed.type == "X" and resistance(crossed, "chord_face") == approx(0.8 * walls)


def test_an_x_joint_shears_its_chord_only_where_the_braces_do_not_face_each_other():
    def crossed(brace, angle):
        return joint("SHS 150x8 hot", [(brace, angle, 100), (brace, angle - 180, 100)])

    assert "chord_shear" not in crossed("SHS 150x6.3 hot", 60).checks  # cos 60° < 150 / 150
    assert resistance(crossed("SHS 80x5 hot", 45), "chord_shear") == approx(355 * 2400 / 3**0.5 / S45 / 1e3)


def test_a_crowded_kt_joint_is_slotted_unless_that_is_forbidden():
    braces = [*pair("SHS 90x4 hot"), ("SHS 90x4 hot", 90, 5)]
    assert joint("SHS 100x5 hot", braces).type == "gusset"
    assert "e/h0" in reason(joint("SHS 100x5 hot", braces, joints={"slotted": False}))


def test_round_k_gap_joint_takes_its_prestress_from_the_quieter_side():
    found = joint("CHS 219.1x12.5 hot", CHS_K, N0=-1566, joints={"gap": 40})
    n = (1566 - 800 * S45) * 1e3 / (math.pi * 206.6 * 12.5 * 355)
    gamma = 219.1 / 25
    kg = gamma**0.2 * (1 + 0.024 * gamma**1.2 / (1 + math.exp(0.5 * 40 / 12.5 - 1.33)))
    face = kg * (1 - 0.3 * n * (1 + n)) * 355 * 12.5**2 * (1.8 + 10.2 * 139.7 / 219.1) / S45
    assert resistance(found, "chord_face") == approx(face / 1e3, rel=1e-3)
    assert resistance(found, "punching") == approx(355 / 3**0.5 * 12.5 * math.pi * 114.3 * (1 + S45) / 1e3)


def test_a_load_through_a_round_chord_is_checked_as_an_x_joint():
    found = joint("CHS 168.3x5 hot", [("CHS 88.9x4 hot", 90, -50)])
    beta, wall = 88.9 / 168.3, 355 * 25 / 1e3
    assert resistance(found, "chord_face") == approx(16.83**0.2 * wall * (2.8 + 14.2 * beta**2))
    assert found.utilisation == approx(50 / (wall * 5.2 / (1 - 0.81 * beta)))


def test_the_type_follows_the_forces():
    def found(second):
        return joint("CHS 219.1x12.5 hot", [CHS_K[0], (*CHS_K[1][:2], second)], joints={"gap": 40})

    balanced, lopsided, alike = found(-400), found(-100), found(400)
    assert (balanced.type, alike.type) == ("K gap", "Y+Y gap")
    assert "unbalanced" not in balanced.checks
    assert balanced.checks["chord_face"].utilisation < lopsided.checks["unbalanced"].utilisation
    assert lopsided.checks["unbalanced"].utilisation < alike.checks["unbalanced"].utilisation


def test_kt_joint_carries_the_sum_of_the_braces_that_act_alike():
    post = ("CHS 48.3x3.2 hot", 90, -40)
    braces = [
        ("CHS 76.1x4 hot", 35, 200),
        post,
        ("CHS 76.1x4 hot", 145, -200 + 40 / math.sin(math.radians(35))),
    ]
    found = joint("CHS 219.1x8 hot", braces, N0=300)
    face = found.checks["chord_face"]
    assert found.type == "KT gap" and face.values["beta"] == approx((2 * 76.1 + 48.3) / (3 * 219.1))
    square = 355 * 64 * face.values["kg"] * (1.8 + 10.2 * face.values["beta"]) / 1e3
    assert face.utilisation == approx(200 * math.sin(math.radians(35)) / square)


@pytest.mark.parametrize(("overlap", "side_walls"), [(0.3, 0.6), (0.6, 1.0)])
def test_square_overlap_joint(overlap, side_walls):
    braces = [("SHS 80x4 hot", 45, 150), ("SHS 100x5 hot", 135, -150)]
    found = joint("SHS 150x6.3 hot", braces, joints={"gap": -overlap * 80 / S45})
    beff, beov = 10 * 6.3**2 / (150 * 4) * 80, 10 * 25 / (100 * 4) * 80
    assert found.type == "K overlap" and found.checks["brace"].member == "1"
    assert resistance(found, "brace") == approx(355 * 4 * (beff + beov + 160 * side_walls - 16) / 1e3)


def test_a_wide_gap_makes_two_y_joints():
    braces = [("SHS 120x5 hot", 35, 100), ("SHS 120x5 hot", 145, -100)]
    found = joint("SHS 150x8 hot", braces, N0=200, joints={"gap": 60})
    assert found.checks["chord_face"].formula == "rhs-face-y" and "chord_shear" in found.checks


def test_high_strength_steel_loses_a_tenth():
    def face(steel):
        return resistance(joint("SHS 150x6 cold", [("SHS 80x4 cold", 90, 50)], steel=steel), "chord_face")

    assert face("S460") == approx(0.9 * 460 / 355 * face("S355"))


def test_eccentricity_bends_a_compressed_chord_and_no_other():
    pushed, pulled = (joint("CHS 219.1x12.5 hot", CHS_K, N0=N0, joints={"gap": 120}) for N0 in (-1566, 500))
    e = (114.3 / 2 / S45 + 139.7 / 2 / S45 + 120) / 2 - 219.1 / 2
    check = pushed.checks["chord_eccentricity"]
    assert pushed.eccentricity == approx(e) and check.values["M"] == approx(800 * S45 * e / 2e3)
    assert check.utilisation > check.values["usage"] + check.values["M"] / check.values["M_Rd"]
    assert "chord_eccentricity" not in pulled.checks


def pair(one, other=None, angle=45):
    return [(one, angle, 20), (other or one, 180 - angle, -20)]


@pytest.mark.parametrize(
    ("chord", "braces", "gap", "words"),
    [
        ("CHS 219.1x8 hot", [("CHS 42.4x3.2 hot", 90, 5)], None, "di/d0"),
        ("CHS 76.1x4 hot", [("CHS 88.9x4 hot", 90, 5)], None, "di/d0"),
        ("CHS 323.9x5 hot", [("CHS 88.9x4 hot", 90, 5)], None, "d0/t0"),
        ("CHS 88.9x4 hot", [("CHS 26.9x2.3 hot", 90, 5)], None, "ti"),
        ("SHS 200x5 hot", [("SHS 80x4 hot", 90, 5)], None, "b0/t0"),
        ("SHS 200x8 hot", [("SHS 40x4 hot", 90, 5)], None, "bi/b0"),
        ("SHS 100x5 hot", [("CHS 88.9x4 hot", 90, 5)], None, "di/b0"),
        ("SHS 200x8 hot", pair("SHS 60x4 hot"), 80, "bi/b0"),
        ("SHS 150x8 hot", pair("SHS 80x4 hot"), 20, "g/b0"),
        ("CHS 168.3x8 hot", pair("CHS 88.9x4 hot"), 5, "g = 5"),
        ("CHS 168.3x8 hot", pair("CHS 88.9x4 hot"), 150, "e/h0"),
        ("CHS 168.3x8 hot", pair("CHS 88.9x4 hot"), -15, "λov"),
        ("CHS 168.3x8 hot", pair("CHS 88.9x4 hot"), -110, "λov"),
        ("SHS 150x8 hot", pair("SHS 60x4 hot", "SHS 100x5 hot"), -40, "bi/bj"),
        ("SHS 150x8 hot", pair("SHS 80x6.3 hot", "SHS 100x4 hot"), -50, "stronger wall"),
        ("CHS 168.3x8 hot", [("SHS 80x4 hot", 90, 5)], None, "round chord"),
        ("SHS 150x8 hot", pair("SHS 80x4 hot", angle=25), None, "30°"),
        ("CHS 168.3x8 hot", pair("CHS 88.9x4 hot", angle=78), None, "30°"),
        ("HEA 200", [("SHS 80x4 hot", 90, 5)], None, "open sections"),
        ("UPN 200", [("L 60x6", 90, 5)], None, "no joint rules"),
        ("SHS 150x8 hot", [*pair("SHS 80x4 hot"), ("SHS 80x4 hot", -90, 5)], None, "both sides"),
    ],
)
def test_outside_the_rules_is_not_verified(chord, braces, gap, words):
    found = joint(chord, braces, joints={} if gap is None else {"gap": gap})
    assert found.utilisation is None and words in reason(found)


def test_a_throat_weaker_than_the_wall_fails():
    brace = [("SHS 80x6.3 hot", 90, 10)]
    assert joint("SHS 150x8 hot", brace).welds["1"].throat == math.ceil(6.3 * 355 * 2**0.5 * 0.9 * 1.25 / 490)
    weak = joint("SHS 150x8 hot", brace, joints={"throat": 4})
    assert weak.governing == "throat" and weak.utilisation > 1


def test_a_change_of_chord_gets_a_plate_and_the_weaker_wall_counts():
    found = joint("SHS 150x8 hot", [("SHS 80x4 hot", 90, 50)], left="SHS 150x5 hot")
    assert [plate.role for plate in found.plates] == ["division"]
    assert found.checks["chord_face"].values["t0"] == 5


def test_a_flat_brace_is_slotted_over_a_gusset():
    found = joint("SHS 100x5 hot", [("SHS 60x4 hot", 20, 150)], joints={"slotted": True})
    (gusset,), weld = found.plates, found.welds["1"]
    assert found.type == "gusset" and found.utilisation <= 1 and min(weld.heel, weld.toe) >= 1.3 * 60
    net = (
        0.9
        * (sizer.section("SHS 60x4 hot").to_dict()["A_cm2"] * 100 - 8 * (gusset.thickness + 2))
        * 490
        / 1.25
    )
    assert resistance(found, "net_section") == approx(
        (1 - 22.5 / max(weld.heel, weld.toe)) * net / 1e3, rel=1e-3
    )


def two_planes(degrees):
    """Two K joints on one chord, with the tips of the braces held only across their own lines."""
    y, z = math.sin(math.radians(degrees / 2)), math.cos(math.radians(degrees / 2))
    tips = {f"{x}{side}": [x, side * y, z] for x in (-1, 1) for side in (-1, 1)}
    members = [{"name": f"chord {end}", "nodes": ["J", end], "section": "CHS 219.1x8 hot"} for end in "LR"]
    members += [{"name": tip, "nodes": ["J", tip], "section": "CHS 76.1x4 hot"} for tip in tips]
    return {
        "steel": "S355",
        "model": "truss",
        "self_weight": False,
        "nodes": {"J": [0, 0, 0], "L": [-2, 0, 0], "R": [2, 0, 0], **tips},
        "supports": dict.fromkeys(tips, "pinned") | dict.fromkeys("LR", ("uy", "uz")),
        "members": members,
        "joints": {"gap": 100},
        "load_cases": {"P": {"kind": "design", "loads": [{"node": "R", "Fx": 200}]}},
    }


def test_two_planes_lose_a_tenth_and_are_covered_only_from_60_to_90_degrees():
    found = sizer.check(two_planes(80)).joints["J"]
    plane = joint("CHS 219.1x8 hot", pair("CHS 76.1x4 hot"), N0=100, joints={"gap": 100})
    assert reason(found) is None
    assert found.type == "KK gap" and "chord_gap" in found.checks and len(found.welds) == 4
    assert resistance(found, "chord_face") == approx(0.9 * resistance(plane, "chord_face"))
    for degrees in (50, 110):
        result = sizer.check(two_planes(degrees))
        assert not result.ok and "TT or KK" in reason(result.joints["J"])

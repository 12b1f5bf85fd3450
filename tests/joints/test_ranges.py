"""Each limit of the ranges of validity, from just outside it. A broken limit is quoted in the reason."""

import pytest

import sizer
from tests.joints.helpers import joint, reason, rig, roof, with_tubes
from tests.joints.test_tubes import pair, two_planes


def hot(name):
    return name if name.endswith("cold") else f"{name} hot"


def t(brace, N=5):
    return [(hot(brace), 90, N)]


def k(pulled, pushed=None, angle=45):
    return pair(hot(pulled), hot(pushed or pulled), angle)


# In S355, class 1 ends at d/t = 33.1 and b/t = 29.8, and class 2 at 46.3 and 33.9.
EUROCODE = [
    # 7.1.1, 4.14 and 5.1.5
    ("CHS 60x2.4", t("CHS 40x3"), 0, None, "t0 = 2.4 is below 2.5"),
    ("CHS 300x26", t("CHS 100x5"), 0, None, "t0 = 26 is above 25"),
    ("CHS 100x5", t("CHS 40x2.4"), 0, None, "ti = 2.4 is below 2.5"),
    ("SHS 200x13 cold", t("SHS 100x5"), 0, None, "thicker than 12.5 mm"),
    ("CHS 340x10", t("CHS 100x5"), 0, None, "L/h = 5.88 is below 6"),
    ("CHS 200x8", k("CHS 100x4"), 50, 163, "e/h0 = 0.261 is above 0.25"),
    ("CHS 200x8", k("CHS 100x4"), 50, -170, "e/h0 = -0.571 is below -0.55"),
    # Table 7.1
    ("CHS 200x8", t("CHS 38x3"), 0, None, "di/d0 = 0.19 is below 0.2"),
    ("CHS 200x8", t("CHS 202x8"), 0, None, "di/d0 = 1.01 is above 1"),
    ("CHS 99x10", t("CHS 50x4"), 0, None, "d0/t0 = 9.9 is below 10"),
    ("CHS 255x5", t("CHS 100x4"), 50, None, "d0/t0 = 51 is above 50"),
    ("CHS 235x5", t("CHS 100x4"), -50, None, "d0/t0 = 47 is above 46.3"),
    ("CHS 205x5", [*t("CHS 100x4"), (hot("CHS 100x4"), -90, 5)], 50, None, "d0/t0 = 41 is above 40"),
    ("CHS 250x8", t("CHS 204x4"), 0, None, "di/ti = 51 is above 50"),
    ("CHS 250x8", t("CHS 188x4", -5), 0, None, "di/ti = 47 is above 46.3"),
    ("CHS 200x8", k("CHS 100x4", "CHS 100x5"), 50, 8, "g = 8 is below 9"),
    ("CHS 200x8", k("CHS 100x4"), 50, -0.24 * 100 * 2**0.5, "λov = 0.24 is below 0.25"),
    ("CHS 200x8", k("CHS 100x4"), 50, -0.81 * 100 * 2**0.5, "λov = 0.81 is above 0.8"),
    ("CHS 200x8", k("CHS 110x4", "CHS 100x5"), 50, -50, "the narrower brace must overlap"),
    ("CHS 200x8", k("CHS 100x5", "CHS 110x4"), 50, -50, "the narrower brace must overlap"),
    # Table 7.8
    ("SHS 180x5", t("SHS 100x4"), 50, None, "b0/t0 = 36 is above 35"),
    ("SHS 170x5", t("SHS 100x4"), -50, None, "b0/t0 = 34 is above 33.9"),
    ("RHS 210x100x8", t("SHS 80x4"), 0, None, "h0/b0 = 2.1 is above 2"),
    ("SHS 200x8", t("RHS 168x80x6"), 0, None, "hi/bi = 2.1 is above 2"),
    ("SHS 200x8", t("SHS 48x4"), 0, None, "bi/b0 = 0.24 is below 0.25"),
    ("SHS 200x8", t("SHS 202x8"), 0, None, "bi/b0 = 1.01 is above 1"),
    ("SHS 200x8", t("SHS 144x4"), 0, None, "bi/ti = 36 is above 35"),
    ("SHS 200x8", t("SHS 136x4", -5), 0, None, "bi/ti = 34 is above 33.9"),
    ("SHS 200x8", t("CHS 78x4"), 0, None, "di/b0 = 0.39 is below 0.4"),
    ("SHS 200x8", t("CHS 162x6"), 0, None, "di/b0 = 0.81 is above 0.8"),
    ("SHS 200x8", t("CHS 153x3"), 0, None, "di/ti = 51 is above 50"),
    ("SHS 200x8", t("CHS 136x4", -5), 0, None, "di/ti = 34 is above 33.1"),
    ("SHS 200x10", k("SHS 68x4"), 50, 80, "bi/b0 = 0.34 is below 0.35"),
    ("SHS 200x6.25", k("SHS 80x4"), 50, 80, "bi/b0 = 0.4 is below 0.42"),
    ("SHS 200x8", k("SHS 100x4"), 50, 48, "g/b0 = 0.24 is below 0.25"),
    ("SHS 200x8", k("SHS 120x4"), 50, -60, "bi/ti = 30 is above 29.8"),
    ("SHS 200x8", k("SHS 74x4", "SHS 100x4"), 50, -50, "bi/bj = 0.74 is below 0.75"),
]
# DB SE-A 8.9.2(1), 8.9.1(8), 8.9.4(1) and table 8.3, where they ask more. The root of E / fy is 24.3.
CTE = [
    ("CHS 170x8", t("CHS 60x4"), 0, None, "L/h = 11.8 is below 12"),
    ("CHS 160x8", t("CHS 84x4"), 0, None, "L/h = 23.8 is below 24"),
    ("CHS 141x3", t("CHS 60x4"), 50, None, "d0/t0 = 47 is above 46.3"),
    ("CHS 160x8", t("CHS 49x5"), 0, None, "di/ti = 9.8 is below 10"),
    ("SHS 99x10", t("SHS 60x4"), 0, None, "b0/t0 = 9.9 is below 10"),
    ("SHS 80x5", t("SHS 70x4"), 0, None, "bi/b0 = 0.875 is above 0.85"),
    ("SHS 140x10", k("SHS 70x4"), 50, 40, "b0/t0 = 14 is below 15"),
    ("SHS 140x6", t("SHS 78x2.5", -5), 0, None, "bi/ti = 31.2 is above 30.4"),
    ("SHS 140x6", k("SHS 70x2.5"), 50, -40, "bi/ti = 28 is above 26.8"),
    ("SHS 120x6", k("SHS 80x4", "SHS 48x4"), 50, 35, "(b1+b2)/2b1 = 1.33 is above 1.3"),
]


def why(code, chord, braces, N0, gap):
    return reason(joint(hot(chord), braces, N0=N0, code=code, joints={} if gap is None else {"gap": gap}))


@pytest.mark.parametrize(("chord", "braces", "N0", "gap", "words"), EUROCODE)
def test_eurocode(chord, braces, N0, gap, words):
    assert words in why("EN1993", chord, braces, N0, gap)


@pytest.mark.parametrize(("chord", "braces", "N0", "gap", "words"), CTE)
def test_db_se_a_asks_more(chord, braces, N0, gap, words):
    assert words in why("CTE", chord, braces, N0, gap) and why("EN1993", chord, braces, N0, gap) is None


def test_the_class_limits_spare_a_tube_in_tension():
    assert why("EN1993", "CHS 235x5", t("CHS 188x4"), 50, None) is None
    assert why("EN1993", "SHS 170x5", t("SHS 136x4"), 50, None) is None


def test_a_stocky_bar_is_measured_between_joints_and_its_clause_is_named():
    scenario = rig("CHS 160x8 hot", t("CHS 60x4"), code="CTE")
    scenario["nodes"]["M"] = [1, 0]
    scenario["supports"]["M"] = ["uz"]
    right = scenario["members"].pop(1)
    scenario["members"] += [right | {"nodes": ["J", "M"]}, right | {"name": "far", "nodes": ["M", "R"]}]
    found = reason(sizer.check(scenario).joints["J"])
    assert "L/h = 6.25" in found and "DB SE-A 8.9.2" in found


def test_braces_in_two_planes_must_clear_each_other_round_the_chord():
    scenario = two_planes(62)
    for member in scenario["members"][2:]:
        member["section"] = "CHS 110x4 hot"
    # The arc between them is 109.55 (62° - 2 asin(110 / 219.1)).
    assert "g_t = 3.3 is below 8" in reason(sizer.check(with_tubes(scenario)).joints["J"])


def test_a_short_post_is_named_as_the_cause_before_any_other():
    scenario = roof("pratt", "pitched", "CHS 76.1x4 hot", "CHS 88.9x3.2 hot", panels=6) | {"code": "CTE"}
    assert any("L/h = 9 is below 24" in note and "8.9.2" in note for note in sizer.check(scenario).warnings)


@pytest.mark.parametrize(
    ("chord", "braces", "gap", "flat", "words"),
    [
        ("RHS 210x100x8", t("SHS 80x4"), None, ("left chord", "right chord"), "h0/b0 = 0.476 is below 0.5"),
        ("SHS 200x8", t("RHS 168x80x6"), None, ("1",), "hi/bi = 0.476 is below 0.5"),
        ("SHS 200x8", k("RHS 100x90x5", "SHS 100x5"), -50, ("1",), "hi/bi = 0.9 is below 1"),
    ],
)
def test_tubes_that_lie_flat(chord, braces, gap, flat, words):
    groups = {name: {"rotation": 90} for name in flat}
    assert words in reason(joint(hot(chord), braces, groups=groups, joints={"gap": gap} if gap else {}))


@pytest.mark.parametrize(
    ("braces", "gap"),
    [(t("SHS 70x4"), None), (k("SHS 48x4", "SHS 80x4"), 35), (k("SHS 70x3", "SHS 70x4"), -40)],
)
def test_within_table_8_3(braces, gap):
    assert why("CTE", "SHS 120x6", braces, 50, gap) is None


def test_the_limits_themselves_are_within_the_rules():
    assert why("EN1993", "SHS 200x12.5 cold", t("SHS 100x5"), 0, None) is None
    assert why("EN1993", "CHS 200x8", [(hot("CHS 100x5"), 30, 5)], 0, None) is None
    widest = joint(hot("SHS 200x8"), k("SHS 150x6", angle=35), N0=50, joints={"gap": 1.5 * 0.25 * 200})
    assert widest.checks["chord_face"].formula == "rhs-face-k"


def test_a_kt_joint_may_not_overlap():
    assert "only with gaps" in why("EN1993", "CHS 200x8", [*k("CHS 80x4"), *t("CHS 80x4")], 50, -40)

"""Each row of the tables of EN 1993-1-8 chapter 7, worked from the text in N and mm. The steel is S355."""

import math

import pytest
from pytest import approx

import sizer
from tests.joints.helpers import area, hung, joint, reason, resistance, rig, with_tubes
from tests.joints.test_tubes import S45, pair, two_planes

ROOT3, S60 = math.sqrt(3), math.sqrt(0.75)


def newtons(found, check):
    return 1e3 * resistance(found, check)


def stressed(chord, n, fy=355):
    """The force in kN that compresses a chord to n times its yield strength."""
    return -n * fy * area(chord) / 1e3


def chi(slenderness, alpha):
    phi = 0.5 * (1 + alpha * (slenderness - 0.2) + slenderness**2)
    return 1 / (phi + math.sqrt(phi**2 - slenderness**2))


def opposite(brace, angle, N):
    return [(brace, angle, N), (brace, angle - 180, N)]


@pytest.mark.parametrize(("n", "kp"), [(-0.5, 1.0), (0.6, 0.712)])
def test_table_7_2_for_y_and_x_joints(n, kp):
    chord, brace, N0 = "CHS 200x8 hot", "CHS 100x4 hot", stressed("CHS 200x8 hot", n)
    y, x = joint(chord, [(brace, 120, 10)], N0=N0), joint(chord, opposite(brace, 60, 10), N0=N0)
    assert newtons(y, "chord_face") == approx(12.5**0.2 * kp * 355 * 64 * (2.8 + 14.2 / 4) / S60, rel=1e-4)
    assert newtons(x, "chord_face") == approx(kp * 355 * 64 * 5.2 / (1 - 0.81 / 2) / S60, rel=1e-4)
    assert newtons(y, "punching") == approx(355 / ROOT3 * 8 * math.pi * 100 * (1 + S60) / (2 * 0.75))


def test_table_7_2_punches_only_with_a_brace_that_is_inside_the_walls():
    inside, astride = (joint("CHS 200x8 hot", [(f"CHS {d}x5 hot", 90, 10)]) for d in (184, 185))
    assert "punching" in inside.checks and "punching" not in astride.checks


@pytest.mark.parametrize(("gap", "pushed"), [(24, 0), (24, 1), (-48, 0)])
def test_table_7_2_for_k_joints_takes_the_compressed_brace(gap, pushed):
    sign = 1 if pushed else -1
    braces = [("CHS 80x4 hot", 45, sign * 100), ("CHS 100x4 hot", 120, -sign * 100 * S45 / S60)]
    found = joint("CHS 200x8 hot", braces, N0=200, joints={"gap": gap})
    kg = 12.5**0.2 * (1 + 0.024 * 12.5**1.2 / (1 + math.exp(0.5 * gap / 8 - 1.33)))
    across = kg * 355 * 64 * (1.8 + 10.2 * (80, 100)[pushed] / 200)
    assert found.checks["chord_face"].utilisation == approx(100e3 * S45 / across)
    assert ("punching" in found.checks) == (gap > 0)


def test_table_7_6_for_a_kt_joint_whose_gap_spans_the_post():
    braces = [("CHS 80x4 hot", 35, 200), ("CHS 50x4 hot", 90, -40), ("CHS 80x4 hot", 145, -100)]
    found = joint("CHS 200x8 hot", braces, N0=300, joints={"gap": 50})
    kg = 12.5**0.2 * (1 + 0.024 * 12.5**1.2 / (1 + math.exp(0.5 * 150 / 8 - 1.33)))
    across, sin = kg * 355 * 64 * (1.8 + 10.2 * 210 / 600), math.sin(math.radians(35))
    assert found.checks["chord_face"].utilisation == approx(200e3 * sin / across)
    # What is left over passes through the chord, under the brace that pulls: as an X joint, which is the weaker.
    paired, as_x = 40e3 + 100e3 * sin, 355 * 64 * 5.2 / (1 - 0.81 * 0.4)
    assert found.checks["unbalanced"].utilisation == approx(paired / across + (200e3 * sin - paired) / as_x)


@pytest.mark.parametrize(("n", "kn"), [(-0.5, 1.0), (0.3, 1.0), (0.6, 0.82)])
def test_table_7_11_chord_face(n, kn):
    found = joint("SHS 200x8 hot", [("RHS 150x100x5 hot", 60, 10)], N0=stressed("SHS 200x8 hot", n))
    face = 355 * 64 / (0.5 * S60) * (2 * 0.75 / S60 + 4 * math.sqrt(0.5))
    assert newtons(found, "chord_face") == approx(kn * face)
    assert not {"brace", "punching"} & found.checks.keys()


@pytest.mark.parametrize(("finish", "alpha"), [("hot", 0.21), ("cold", 0.49)])
def test_table_7_11_side_walls(finish, alpha):
    chord, brace = f"RHS 200x150x8 {finish}", "RHS 180x150x6 hot"
    walls = 355 * 8 / S60 * (2 * 180 / S60 + 80)
    buckled = chi(3.46 * 23 * math.sqrt(1 / S60) / (math.pi * math.sqrt(210_000 / 355)), alpha)
    assert newtons(joint(chord, [(brace, 60, 10)], N0=50), "chord_face") == approx(walls)
    assert newtons(joint(chord, [(brace, 60, -10)], N0=50), "chord_face") == approx(buckled * walls)
    crossed = joint(chord, opposite(brace, 60, -10), N0=stressed(chord, 0.9))
    assert newtons(crossed, "chord_face") == approx((1.3 - 0.4 * 0.9) * 0.8 * S60 * buckled * walls)


def test_table_7_11_brace_failure_and_punching():
    found = joint("SHS 200x8 hot", [("RHS 200x180x6 hot", 60, 10)], N0=50)
    assert newtons(found, "brace") == approx(355 * 6 * (400 - 24 + 2 * 0.4 * 8 / 6 * 180))
    assert newtons(found, "punching") == approx(355 * 8 / (ROOT3 * S60) * (400 / S60 + 2 * 0.4 * 180))
    assert "punching" not in joint("SHS 200x8 hot", [("SHS 185x6 hot", 60, 10)]).checks


def test_table_7_11_effective_widths_stop_at_the_whole_width():
    found = joint("SHS 140x16 hot", [("SHS 120x4 hot", 90, 10)])
    assert newtons(found, "brace") == approx(355 * 4 * (480 - 16))
    found = joint("SHS 140x16 hot", pair("SHS 70x4 hot"), N0=50, joints={"gap": 40})
    assert newtons(found, "punching") == approx(355 * 16 / (ROOT3 * S45) * (140 / S45 + 140))


def test_table_7_11_note_2_interpolates_towards_chord_shear_in_an_x_joint():
    found = joint("RHS 260x180x8 hot", opposite("SHS 160x8 hot", 45, 100), N0=200)
    face = 355 * 64 / (0.15 * S45) * (2 * 160 / 180 / S45 + 4 * math.sqrt(0.15))
    shear = 355 * 2 * 260 * 8 / (ROOT3 * S45)
    assert shear < 355 * 8 / S45 * (320 / S45 + 80)
    assert newtons(found, "chord_face") == approx(face + (160 / 180 - 0.85) / 0.15 * (shear - face))
    assert resistance(found, "chord_face") == approx(957, abs=0.5)


def test_table_7_11_gives_a_round_brace_a_quarter_of_pi():
    found = joint("SHS 200x8 hot", [("CHS 100x5 hot", 90, 10)])
    assert newtons(found, "chord_face") == approx(math.pi / 4 * 355 * 64 / 0.5 * (1 + 4 * math.sqrt(0.5)))


@pytest.mark.parametrize(
    ("brace", "shape", "alpha"), [("SHS", 1, (1 + 4 * 60**2 / 192) ** -0.5), ("CHS", math.pi / 4, 0)]
)
def test_table_7_12(brace, shape, alpha):
    chord, N = "RHS 220x200x8 hot", 400
    braces = [(f"{brace} 100x5 hot", 45, N), (f"{brace} 100x5 hot", 135, -N)]
    found = joint(chord, braces, N0=stressed(chord, 0.7), joints={"gap": 60})
    kn, Av = 1.3 - 0.4 * 0.7 / 0.5, (440 + alpha * 200) * 8
    beside_shear = math.sqrt(1 - (N * 1e3 * S45 / (355 * Av / ROOT3)) ** 2)
    expected = {
        "chord_face": shape * 8.9 * kn * 355 * 64 * math.sqrt(12.5) * 0.5 / S45,
        "chord_shear": 355 * Av / (ROOT3 * S45),
        "chord_gap": 355 * (area(chord) - Av + Av * beside_shear),
        "brace": shape * 355 * 5 * (200 - 20 + 100 + 0.4 * 8 / 5 * 100),
        "punching": shape * 355 * 8 / (ROOT3 * S45) * (200 / S45 + 100 + 40),
    }
    assert {check: newtons(found, check) for check in expected} == approx(expected)
    assert found.checks["chord_gap"].values["effect"] == approx(-stressed(chord, 0.7) - N * S45)


def test_table_7_10_gives_the_overlapped_brace_the_efficiency_of_the_other():
    braces = [("CHS 80x4 hot", 45, 50), ("CHS 100x5 hot", 135, -200)]
    found = joint("SHS 150x6 hot", braces, joints={"gap": -0.4 * 80 / S45})
    over = math.pi / 4 * 355 * 4 * (0.4 * 6 / 4 * 80 + 0.5 * 5 / 4 * 80 + 160 * 40 / 50 - 16)
    assert found.checks["brace"].member == "2"
    assert newtons(found, "brace") == approx(over * area("CHS 100x5 hot") / area("CHS 80x4 hot"))


def test_table_7_15_for_a_kt_joint():
    sin = math.sin(math.radians(32))
    braces = [
        ("SHS 100x4 hot", 32, 200),
        ("RHS 80x70x4 hot", 90, -40),
        ("SHS 100x4 hot", 148, 40 / sin - 200),
    ]
    found = joint("SHS 200x8 hot", braces, N0=300, joints={"gap": 56})
    across = 8.9 * 355 * 64 * math.sqrt(12.5) * (400 + 150) / (6 * 200)
    assert found.type == "KT gap" and found.checks["chord_face"].utilisation == approx(200e3 * sin / across)


@pytest.mark.parametrize(("shape", "mu"), [("CHS", 1.0), ("SHS", 0.9)])
def test_tables_7_7_and_7_19_for_a_tt_joint(shape, mu):
    chord, brace = f"{shape} 200x8 hot", f"{shape} 80x4 hot"
    bars = {"L": chord, "R": chord, "A": brace, "B": brace}
    scenario = rig(chord, []) | {
        "nodes": {"J": [0, 0, 0], "L": [-2, 0, 0], "R": [2, 0, 0], "A": [0, 2, 0], "B": [0, 0, 2]},
        "supports": dict.fromkeys("ABL", "pinned") | {"R": ["uy", "uz"]},
        "members": [{"name": end, "nodes": ["J", end], "section": s} for end, s in bars.items()],
        "load_cases": {"P": {"kind": "design", "loads": [{"node": "J", "Fy": -50, "Fz": -50}]}},
    }
    found = sizer.check(with_tubes(scenario)).joints["J"]
    assert found.type == "TT" and reason(found) is None
    assert resistance(found, "chord_face") == approx(
        mu * resistance(joint(chord, [(brace, 90, 50)]), "chord_face")
    )


def test_table_7_7_checks_the_gap_of_a_kk_joint_under_both_planes():
    # Each brace takes a quarter of 200 kN along the chord and, at 45°, as much across it.
    A, V = area("CHS 219.1x8 hot"), 2 * 50e3 * math.cos(math.radians(40))
    used = math.hypot(200e3 / (355 * A), V / (355 / ROOT3 * 2 * A / math.pi))
    assert sizer.check(two_planes(80)).joints["J"].checks["chord_gap"].utilisation == approx(used)


@pytest.mark.parametrize(("n", "kp"), [(0.0, 1.0), (0.5, 0.775)])
def test_table_7_3_for_a_plate_through_both_walls(n, kp):
    found = hung("CHS 200x8 hot", "CHS 80x4 hot", 50, N0=stressed("CHS 200x8 hot", n))
    assert found.plates[0].length >= 2 * 200
    assert newtons(found, "chord_face") == approx(2 * 5 * kp * 355 * 64 * (1 + 0.25 * 2))


@pytest.mark.parametrize(
    ("steel", "fy", "n", "km"), [("S355", 355, 0.2, 1.0), ("S355", 355, 0.5, 0.65), ("S460", 0.9 * 460, 0, 1)]
)
def test_table_7_13_for_a_plate_through_both_walls(steel, fy, n, km):
    chord = "RHS 200x150x8 hot"
    found = hung(chord, "SHS 80x4 hot", 50, N0=stressed(chord, n), steel=steel)
    wall = km * fy * 64 * (2 * 400 / 150 + 4 * math.sqrt(1 - found.plates[0].thickness / 150))
    assert found.plates[0].length >= 400 and newtons(found, "chord_face") == approx(2 * wall)
    assert n or found.checks["chord_face"].values["effect"] == approx(50)


def test_a_plate_through_a_tube_keeps_to_the_ranges_unless_a_bearing_is_under_it():
    assert reason(hung("SHS 150x5 hot", "SHS 80x4 hot", 20)) is None
    assert "b0/t0 = 31 is above 30" in reason(hung("SHS 155x5 hot", "SHS 80x4 hot", 20))
    assert "d0/t0 = 51 is above 50" in reason(hung("CHS 255x5 hot", "CHS 80x4 hot", 20))
    assert "t1/b0 = 0.24 is above 0.2" in reason(hung("SHS 25x3 hot", "SHS 25x3 hot", 2))
    assert reason(hung("SHS 155x5 hot", "SHS 80x4 hot", 20, support=["uz"])) is None
    assert "b0/t0" in reason(hung("SHS 155x5 hot", "SHS 80x4 hot", 20, support=["ux"]))


def test_table_7_16_for_a_plate_between_two_lengths_of_chord():
    found = joint("SHS 150x10 hot", [], left="SHS 140x6 hot", N0=500)
    assert [(p.role, p.thickness, p.length, p.height) for p in found.plates] == [("division", 15, 170, 160)]
    assert found.utilisation == approx(500e3 / (355 * area("SHS 140x6 hot")))
    assert joint("SHS 150x5 hot", [], left="SHS 150x6 hot").plates[0].thickness == 10
    assert joint("SHS 150x5 hot", [], left="SHS 110x5 hot").plates[0].thickness == 20


def test_5_1_5_shares_the_moment_of_an_eccentricity_by_stiffness():
    chords = "CHS 200x8 hot", "CHS 200x12 hot"
    found = joint(chords[0], pair("CHS 100x4 hot"), left=chords[1], N0=-400, joints={"gap": 120})
    e, thin, thick = (120 + 100 / S45) / 2 - 100, 200**4 - 184**4, 200**4 - 176**4
    check, plastic = found.checks["chord_eccentricity"], 355 * (200**3 - 184**3) / 6
    usage = check.values["usage"]
    assert check.utilisation == approx(
        usage + (1 + 0.8 * usage) * 40e3 * S45 * e * thin / (thin + thick) / plastic
    )


def test_7_3_1_weld_round_a_brace():
    found = joint("CHS 200x8 hot", [("CHS 100x5 hot", 90, 10)])
    assert found.welds["1"].throat == math.ceil(5 * 355 * math.sqrt(2) * 0.9 * 1.25 / 490)
    assert newtons(found, "weld") == approx(6 * math.pi * 95 * 490 / (math.sqrt(2) * 0.9 * 1.25))


@pytest.mark.parametrize(
    ("chord", "brace", "angle", "butt"),
    [
        ("SHS 200x8 hot", "SHS 100x5 hot", 60, ()),
        ("SHS 200x8 hot", "SHS 100x5 hot", 59, ("toe",)),
        ("SHS 200x8 hot", "SHS 168x6 hot", 90, ()),
        ("SHS 200x8 hot", "SHS 170x6 hot", 90, ("sides",)),
        ("CHS 200x8 hot", "CHS 100x5 hot", 90, ()),
        ("CHS 200x8 hot", "CHS 102x5 hot", 135, ("toe", "sides")),
    ],
)
def test_faces_that_open_beyond_120_degrees_are_butt_welded(chord, brace, angle, butt):
    result = sizer.check(rig(chord, [(brace, angle, 10)]))
    assert result.joints["J"].welds["1"].butt == butt
    assert any("120°" in note for note in result.assumptions) == bool(butt)


def test_the_toe_of_an_overlapping_brace_lands_on_its_neighbour():
    welds = joint("SHS 200x8 hot", pair("SHS 100x5 hot", "SHS 90x4 hot"), joints={"gap": -50}).welds
    assert (welds["1"].butt, welds["2"].butt) == (("toe",), ())


def test_gap_joints_only():
    def found(**keys):
        return joint("CHS 114.3x5 hot", pair("CHS 114.3x4 hot", angle=55), joints=keys)

    assert found().type == "K overlap" and found().utilisation <= 1
    assert "e/h0" in reason(found(overlap=False))
    with pytest.raises(sizer.InputError, match="overlap"):
        found(overlap=False, gap=-30)


def test_a_strut_that_loads_a_square_chord_from_behind_is_an_x_joint():
    found = joint("SHS 150x6 hot", [("SHS 150x6 hot", 90, -100)])
    assert found.checks["unbalanced"].utilisation == approx(found.checks["chord_face"].utilisation / 0.8)


@pytest.mark.parametrize(("width", "punches"), [(184, True), (185, False)])
def test_table_7_12_punches_up_to_the_inside_of_the_walls_and_spares_the_side_walls(width, punches):
    found = joint("SHS 200x8 hot", pair(f"SHS {width}x6 hot", angle=35), N0=50, joints={"gap": 20})
    assert ("punching" in found.checks) == punches and reason(found) is None
    assert (found.checks["chord_face"].formula, found.checks["brace"].formula) == (
        "rhs-face-k",
        "rhs-brace-k",
    )

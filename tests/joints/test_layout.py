"""Where the bars, welds and plates of joints lie, against plane geometry on their sketches. Points are complex."""

import cmath
import math
from itertools import combinations

import numpy as np
import pytest
from pytest import approx

import sizer
from sizer.rules.joints.site import Band
from tests.joints.helpers import assert_written_formulas_agree, heel, joint, reason, rig, roof
from tests.joints.test_angles import apart, corners, in_fives
from tests.joints.test_tubes import S45, pair

TAN30 = math.tan(math.pi / 6)
ANGLES = ["2L 50x5", "L 70x7", "2L 80x8", "L 100x10", "2L 100x10"]
TUBES = ["SHS 60x4 hot", "CHS 76.1x4 hot", "RHS 80x40x5 hot"]
# The chord, its braces, and how far a gusset runs behind the chord's back.
HOSTS = [
    ("HEB 200", ANGLES, None),
    ("2L 120x12", ANGLES, -10),
    ("L 150x15", ANGLES, -10),
    ("SHS 150x10 hot", TUBES, 10),
]


def seeded(seed, chord, sections, most, **keys):
    random = np.random.default_rng(seed)
    angles = np.cumsum(random.uniform([15, 25, 25], [28, 70, 60]))[: 1 + seed % 3]
    if seed % 2:
        angles = 180 - angles
    braces = [(random.choice(sections).item(), a, most * random.uniform(-1, 1)) for a in angles.tolist()]
    return joint(chord, braces, joints={"slotted": True} | keys.pop("joints", {}), **keys)


def laps(found):
    return [bar for bar in found._sketch.bars if not bar.chord]


def at(bar, along, across):
    return complex(bar.start + along, across) * cmath.rect(1, bar.angle)


def with_margins(bar):
    left, right = bar.edges
    return [at(bar, along, across) for along in (0, max(bar.welds)) for across in (left + 15, -right - 15)]


def box(points):
    x, y = [p.real for p in points], [p.imag for p in points]
    return min(x), max(x), min(y), max(y)


def outline(found):
    return box([complex(*point) for point in found._sketch.gusset])


def centred(low, high, step):
    size = step * math.ceil((high - low) / step - 1e-9)
    return (low + high - size) / 2, (low + high + size) / 2


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(("chord", "sections", "behind"), HOSTS)
def test_a_lightly_loaded_gusset_is_the_least_round_rectangle_over_its_welds(seed, chord, sections, behind):
    found = seeded(seed, chord, sections, 2)
    face, back = found._sketch.bars[0].edges
    left, right, _, top = box([point for bar in laps(found) for point in with_margins(bar)])
    middle = face * np.mean([1 / math.tan(bar.angle) for bar in laps(found)])
    half = 150 if behind == 10 else 24  # of a plate through the tube, or of a weld of 6 throats
    base = face if behind is None else -back - behind
    sides = centred(min(left, middle - half, 0), max(right, middle + half, 0), 50)
    assert outline(found)[:2] == approx(sides, abs=5) and found.plates[0].length == approx(
        sides[1] - sides[0]
    )
    assert outline(found)[2:] == approx((base, base + 25 * math.ceil((top - base) / 25)))
    assert all(weld.throat == 3 for weld in found.welds.values()) and found.plates[0].throat == 3
    paired = any("2L" in bar.section for bar in found._sketch.bars)
    assert found.plates[0].thickness == (10 if paired else 6)


@pytest.mark.parametrize("web", ["2L 50x5", "L 70x7"])
def test_a_free_gusset_covers_each_strip_back_to_the_node(web):
    joints = sizer.check(roof("pratt", "pitched", "2L 80x8", web, load=0.02)).joints
    for found in (joints["B0"], joints["T2"]):
        points = [point for bar in laps(found) for point in with_margins(bar)]
        points += [
            at(bar, -bar.start, across)
            for bar in laps(found)
            for across in (bar.edges[0] + 15, -bar.edges[1] - 15)
        ]
        left, right, bottom, top = box(points)
        assert outline(found) == approx((*centred(left, right, 50), *centred(bottom, top, 25)))
        for one, other in combinations(laps(found), 2):
            assert apart(corners(one), corners(other)) >= 5


@pytest.mark.parametrize("shape", ["pitched", "saw-tooth"])
def test_a_gusset_follows_a_kinked_chord_and_passes_the_node_where_one_ends(shape):
    joints = sizer.check(roof("pratt", shape, "1/2 IPE 200", "2L 50x5", "HEA 100", load=0.02)).joints
    (ridge,) = (found for found in joints.values() if found._sketch.bars[0].angle)
    kink, edge = ridge._sketch.bars[0].angle, ridge._sketch.bars[0].edges[0]
    left, right, _, top = box([point for bar in laps(ridge) for point in with_margins(bar)])
    left, right, base = 25 * math.floor(left / 25), 25 * math.ceil(right / 25), edge / math.cos(kink)
    top = max(top, base + max(-left, right) * math.tan(kink) + 20)
    assert outline(ridge) == approx((left, right, base, base + 25 * math.ceil((top - base) / 25)))
    for bar in laps(ridge):
        clear = [(p * cmath.rect(1, turn)).imag - edge for p in corners(bar)[::3] for turn in (kink, -kink)]
        assert min(clear) >= 5 - 1e-6
    assert -75 < outline(joints["B0"])[0] <= -50


@pytest.mark.parametrize("gap", [None, 25])
@pytest.mark.parametrize("seed", range(1, 9))
def test_each_bar_ends_as_near_the_node_as_its_neighbours_and_the_chord_allow(seed, gap):
    found = seeded(seed, "HEA 100", ANGLES, 2, joints={"gap": gap} if gap else {})
    for bar in laps(found):
        to_chord = min(point.imag for point in corners(bar)) - 48 - 5
        to_others = [
            apart(corners(bar), corners(other)) - (gap or 10) for other in laps(found) if other is not bar
        ]
        assert -1e-6 <= min([to_chord, *to_others]) <= 1 and bar.start % 1 == 0


def run_to_edge(start, way, left, right, bottom, top):
    limits = [(right if way.real > 0 else left) - start.real, (top if way.imag > 0 else bottom) - start.imag]
    return min(
        limit / part for limit, part in zip(limits, (way.real, way.imag), strict=True) if abs(part) > 1e-9
    )


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize(
    "chord", ["HEB 300", "2L 150x15", "T-long IPE 300", "T-long IPE 160", "SHS 160x12.5 hot"]
)
def test_a_heavily_loaded_joint_passes_on_the_strip_that_its_plate_has_room_for(seed, chord):
    code, limit = ("EN1993", "CE", "CTE", "EN1993")[seed % 4], 0.8 if seed % 4 == 3 else 1.0
    sections = TUBES if "SHS" in chord else ANGLES[1:]
    rules = {"max_utilisation": limit, "second_order": False}
    found = seeded(
        seed,
        chord,
        sections,
        200 if "SHS" in chord else 130 if "160" in chord else 330,
        code=code,
        rules=rules,
    )
    sized = found.checks.keys() - {"net_section", "chord_face", "least_strength", "fit"}
    assert all(found.checks[check].utilisation <= limit + 1e-9 for check in sized)
    assert reason(found) is None
    for check in {"whitmore", "plate_buckling"} & found.checks.keys():
        (bar,) = (bar for bar in laps(found) if bar.member == found.checks[check].member)
        face, back = found._sketch.bars[0].edges
        floor = -back if "IPE" in chord else face
        left, right, _, top = outline(found) if found.plates else (-np.inf, np.inf, 0, face)
        for key, side, edge, length in zip(("s1", "s2"), (1, -1), bar.edges, bar.welds, strict=True):
            room = run_to_edge(
                at(bar, 0, side * edge), side * 1j * cmath.rect(1, bar.angle), left, right, floor, top
            )
            assert found.checks[check].values[key] == approx(min(length * TAN30, max(room, 0)))


@pytest.mark.parametrize("code", ["EN1993", "CTE"])
@pytest.mark.parametrize(
    ("chord", "brace", "N", "throat", "governs"),
    [
        ("HEB 300", "2L 100x10", 600, 4, "weld"),
        ("HEB 300", "2L 80x6", 500, 4, "weld"),
        ("HEB 300", "L 100x10", 400, 4, "weld"),
        ("T-long IPE 400", "2L 100x10", 900, 6, "whitmore"),
        ("T-long IPE 400", "2L 100x10", -800, 6, "plate_buckling"),
        ("T-long IPE 240", "L 150x15", 520, 4, "weld"),
    ],
)
def test_no_weld_is_a_step_longer_than_it_need_be(code, chord, brace, N, throat, governs):
    found = joint(chord, [(brace, 90, N)], code=code, joints={"throat": throat})
    weld, lost = found.welds["1"], 0 if code == "CTE" else 2 * throat
    assert 1 - 10 / (weld.heel + weld.toe - 2 * lost) < found.checks[governs].utilisation <= 1


def test_block_tearing_and_the_shear_of_a_thin_bar_can_set_the_length():
    thin = joint("HEB 300", [("2L 100x8", 90, 900)], steel="S235", joints={"throat": 8})
    beside = 900e3 / (2 * 8 * 235 / 3**0.5)
    assert (thin.welds["1"].heel, thin.welds["1"].toe) >= (in_fives(beside * 0.726), in_fives(beside * 0.274))
    torn = joint("T-long IPE 160", [("L 120x12", 90, 300)], joints={"throat": 8})
    along = (300e3 - 0.5 * 120 * 5 * 490 / 1.25) / (5 * 355 / 3**0.5)
    assert torn.welds["1"].heel == in_fives(along * (1 - 34.0 / 120))


@pytest.mark.parametrize("angle", [35, 60, 90, 120, 145])
def test_a_bar_stays_on_a_web_only_while_its_welds_do_with_the_least_throat(angle):
    types = []
    for N in range(40, 400, 40):
        found = joint("T-long IPE 200", [("2L 70x7", angle, N)], steel="S460")
        (bar,), edge = laps(found), found._sketch.bars[0].edges[0]
        ends = at(bar, bar.welds[0], bar.edges[0]), at(bar, bar.welds[1], -bar.edges[1])
        types.append(found.type)
        assert found.utilisation <= 1 and (found.type == "gusset" or max(end.imag for end in ends) <= edge)
    assert types == sorted(types, reverse=True) and types[0] == "web"


def test_a_weld_is_as_strong_as_the_weaker_part():
    for weak in ("1", "left chord", "right chord"):
        groups = {
            name: {"steel": "S235"} for name in ([weak] if weak == "1" else ["left chord", "right chord"])
        }
        lapped = joint("HEA 160", [("2L 60x6", 60, 100)], groups=groups)
        round_ = joint("CHS 168.3x8 hot", [("CHS 88.9x4 hot", 90, 10)], groups=groups)
        for found in (lapped, round_):
            assert (found.checks["weld"].values["fu"], found.checks["weld"].values["beta_w"]) == (360, 0.8)


def test_a_gusset_is_as_high_as_the_chord_needs_for_shear_or_at_its_end():
    sheared = joint("HEA 100", [("2L 150x15", 70, 1100)], N0=-353)
    ended = sizer.check(heel("2L 100x10", "HEA 100", -300)).joints["A"]
    for found, check in ((sheared, "chord_shear"), (ended, "chord_end")):
        assert_written_formulas_agree(found)
        assert 0.85 < found.checks[check].utilisation <= 1


def test_the_shear_at_a_hinge_is_added_to_the_bar_and_to_the_seam():
    scenario = rig("HEA 160", [("2L 70x7", 90, 100)]) | {"model": "frame"}
    for member in scenario["members"]:
        member["hinges"] = "both"
    scenario["load_cases"]["P"]["loads"].append({"member": "1", "qx": 2})
    found = sizer.check(scenario).joints["J"]
    seam = found.checks["gusset_seam"].values
    assert found.checks["weld"].values["effect"] == approx(102)
    assert (seam["V"], seam["N"], seam["M"]) == approx((2, 104, 2 * 0.076))


@pytest.mark.parametrize(
    ("chord", "brace", "angle", "gap", "e"),
    [
        ("CHS 200x8 hot", "CHS 100x4 hot", 45, 200 - 100 / S45, 0),
        ("CHS 200x8 hot", "CHS 160x4 hot", 45, 8, (8 + 160 / S45) / 2 - 100),
        ("SHS 200x8 hot", "SHS 120x4 hot", 45, 40, (40 + 120 / S45) / 2 - 100),
    ],
)
def test_a_gap_is_centred_if_it_can_be_and_otherwise_the_least(chord, brace, angle, gap, e):
    found = joint(chord, pair(brace, angle=angle))
    assert (*found.gaps, found.eccentricity) == approx((gap, e), abs=1e-5)


def test_an_overlap_is_taken_where_no_gap_passes():
    def found(N, angle=45):
        return joint(
            "SHS 150x5 hot", [("SHS 100x6.3 hot", angle, N), ("SHS 100x6.3 hot", 180 - angle, -N)], N0=600
        )

    footprint, steep = 100 / S45, 100 / math.sin(math.radians(65))
    assert found(250).type == "K gap"
    assert found(330).gaps == approx((-0.25 * footprint,)) and found(500).gaps == approx((-0.5 * footprint,))
    assert found(50, 65).eccentricity == 0 and found(50, 65).gaps == approx(
        (150 / math.tan(math.radians(65)) - steep,)
    )


def test_a_compressed_brace_of_a_k_joint_is_checked_for_its_own_force():
    found = joint("CHS 200x8 hot", [("CHS 100x4 hot", 45, 50), ("CHS 100x4 hot", 135, -200)], N0=300)
    assert found.checks["chord_face"].member == "2" and found.checks["chord_face"].values["effect"] == approx(
        200
    )


def test_the_stiffer_length_of_chord_takes_more_of_an_eccentricity():
    scenario = rig("CHS 200x8 hot", pair("CHS 100x4 hot"), left="CHS 210x8 hot", N0=-400, joints={"gap": 120})
    scenario["nodes"]["L"] = [-1.5, 0]
    found = sizer.check(scenario).joints["J"]
    check, stiffness = (
        found.checks["chord_eccentricity"],
        {"right": (200**4 - 184**4) / 2, "left": (210**4 - 194**4) / 1.5},
    )
    assert check.values["M"] == approx(
        40 * S45 * found.eccentricity / 1e3 * stiffness[check.member] / sum(stiffness.values())
    )


@pytest.mark.parametrize("seed", range(6))
def test_a_slot_runs_to_the_edge_of_its_gusset(seed):
    found = seeded(seed, "SHS 150x10 hot", TUBES, 100)
    left, right, _, top = outline(found)
    for bar in laps(found):
        ends = at(bar, 0, bar.edges[0]), at(bar, 0, -bar.edges[1])
        run = max(run_to_edge(end, cmath.rect(1, bar.angle), left, right, -np.inf, top) for end in ends)
        assert found.welds[bar.member].slot_length == math.ceil(run - 1e-9)


@pytest.mark.parametrize("tie", ["HEA 160", "T-long IPE 200"])
def test_a_tee_is_welded_by_its_flange_at_either_heel(tie):
    joints = sizer.check(heel("1/2 IPE 200", tie, -100, rise=1.5)).joints
    assert joints["A"].welds["left"] == joints["B"].welds["right"] and joints["A"].welds["left"].toe == 0
    assert joints["A"].checks["weld"].values["share"] == joints["B"].checks["weld"].values["share"] == 1


def test_a_web_that_is_too_short_is_measured_against_the_gusset_that_it_would_need():
    brace = [("2L 60x6", 50, 250)]
    extended, refused = (joint("1/2 IPE 140", brace, joints={"extend_webs": way}) for way in (True, False))
    assert refused.checks["fit"].values["effect"] == approx(70 - 6.9 - 7 + extended.plates[0].height)
    on_web = joint("T-long IPE 200", [("2L 60x6", 50, 50)])
    assert on_web.checks["chord_shear"].values["H"] == 0


def test_shims_fill_the_gap_along_the_lap():
    result = sizer.check(rig("T-long IPE 160", [("2L 60x6", 60, 20)], joints={"throat": 3}))
    packs = result.joint_steel.packs["1"].count * 80 * 40 * 10
    assert result.joint_steel.packs_kg == approx((packs + (10 - 5) * 60 * 40) * 7.85e-6)


def test_a_division_plate_covers_the_mitre_of_a_ridge():
    plate = sizer.check(roof("pratt", "pitched", "SHS 100x5 hot", "SHS 70x3.2 hot")).joints["T2"].plates[-1]
    assert (plate.length, plate.height) == (120, round(100 * math.hypot(6, 2.4) / 6 + 10))


def test_bars_that_the_chord_already_keeps_apart_are_not_set_back_further():
    found = joint("HEB 400", [("2L 50x5", 50, 10), ("2L 50x5", 100, 10)])
    assert all(205 <= min(point.imag for point in corners(bar)) < 206 for bar in laps(found))


def test_a_force_of_unknown_sign_is_one_whose_band_holds_zero():
    band = Band(np.array([0.0, 1.0, 3.0, -3.0]), np.array([0.0, 2.0, 2.0, 2.0]))
    assert band.unsure.tolist() == [False, True, False, False]
    assert (band.tension.tolist(), band.compression.tolist()) == ([0, 0, 1, 0], [0, 0, 0, 1])


@pytest.mark.parametrize(("throat", "thickness"), [(4, 6), (5, 8), (6, 10)])
def test_a_gusset_is_thick_enough_for_a_given_throat(throat, thickness):
    found = joint("HEB 200", [("L 100x10", 60, 20)], joints={"throat": throat})
    assert found.plates[0].thickness == thickness and found.utilisation <= 1


def test_a_post_passes_no_shear_along_the_chord_and_a_short_seam_takes_a_larger_throat():
    found = joint("2L 120x12", [("2L 100x10", 90, 700)])
    assert "chord_shear" not in found.checks and found.plates[0].throat > 3 and found.utilisation <= 1


@pytest.mark.parametrize("rise", [1.0, 5.0])
def test_bars_just_clear_each_other_on_a_free_gusset(rise):
    one, other = laps(sizer.check(heel("2L 80x8", "2L 80x8", -10, rise=rise)).joints["A"])
    assert 10 - 1e-6 <= apart(corners(one), corners(other)) <= 11

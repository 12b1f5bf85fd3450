"""Angles on a web or a gusset."""

import math
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

import sizer
from sizer.rules.codes import CODES
from sizer.rules.joints import welds
from sizer.rules.joints.plates import seam_flows, seam_length
from tests.joints.helpers import joint, reason, resistance, rig, roof

STRUT = [("2L 60x6", 53.13, -89.5)]
CTE = {"code": "CTE", "steel": "S275"}


def in_fives(length):
    return 5 * math.ceil(length / 5)


def test_heel_and_toe_welds_balance_about_the_centroid():
    # The centroid of L 60x6 is 16.9 mm from its heel. Two 3 mm welds at 222.8 MPa take 43.1 / 60 of 89.5 kN.
    found = joint("T-long IPE 120", STRUT, joints={"throat": 3}, **CTE)
    assert found.type == "web" and not found.plates
    assert found.checks["weld"].values["fvw"] == approx(222.8, abs=0.05)
    assert found.checks["weld"].values["share"] == approx(43.1 / 60, rel=1e-3)
    # That needs 48 mm. A third of the bar's 362 kN, DB SE-A 8.2(2), needs 90.2 mm with the toe's 40.
    assert (found.welds["1"].heel, found.welds["1"].toe) == (55, 40)


def test_the_welds_resistance_is_the_force_in_the_bar_that_they_can_carry():
    found = joint("T-long IPE 120", STRUT, joints={"throat": 3}, **CTE)
    at_heel = 2 * 3 * found.welds["1"].heel * 222.8 / 1e3
    assert resistance(found, "weld") == approx(at_heel * 60 / 43.1, rel=2e-3)
    assert found.checks["weld"].values["effect"] == approx(89.5)


def test_a_force_spreads_into_the_root_of_a_tee_so_that_the_welds_stay_balanced():
    # The centroid of L 80x8 is 22.6 mm from its heel. The web must be 166 mm wide under the bar.
    found = joint("T-long IPE 240", [("2L 80x8", 53.13, 270)], joints={"throat": 4}, **CTE)
    both = 270_000 / (2 * 4 * 222.8)
    weld = found.welds["1"]
    assert (weld.heel, weld.toe) == (in_fives(both * 57.4 / 80), in_fives(both * 22.6 / 80))
    assert found.utilisation <= 1 and found.checks["whitmore"].values["b_w"] >= 270_000 / (6.2 * 275 / 1.05)


@pytest.mark.parametrize(
    ("code", "throat", "least"), [("EN1993", 3, 36), ("EN1993", 7, 56), ("CTE", 3, 40), ("CTE", 7, 42)]
)
def test_the_shortest_weld(code, throat, least):
    # EN 1993-1-8 4.5.1: 30 mm or 6 a, and a crater at each end. DB SE-A 8.6.1(2)b: 40 mm or 6 a, all of which counts.
    found = joint("HEA 200", [("2L 40x5", 60, 20)], joints={"throat": throat}, code=code)
    assert found.welds["1"].toe == in_fives(least)


def test_directional_method_on_a_published_gusset_weld():
    # Steel Buildings in Europe, single-storey part 5, appendix B: 122.08 and 581.44 N/mm on the throat need
    # a = 2.03 mm, with fu = 510 MPa and the factor of 0.8 that it takes.
    flow = welds.throat_flow(np.array(122.08 * math.sqrt(2)), np.array(581.44))
    assert flow / welds.weld_strength(np.array(510), np.array(0.8), CODES["EN1993"]) == approx(
        2.03, abs=0.005
    )


@pytest.mark.parametrize("needed", [100, 450, 600, 800])
def test_a_long_weld_is_lengthened_by_its_reduction(needed):
    length = welds.length_for(np.array(needed), np.array(3.0), 6.0)
    assert (length - 6) * min(1.2 - 0.2 * length / 450, 1) == approx(needed)


def test_no_length_helps_a_weld_beyond_the_peak_of_its_reduction():
    assert welds.length_for(np.array(811), np.array(3.0), 0.0) == np.inf


def test_the_seam_is_long_enough_and_hardly_longer():
    forces = np.random.default_rng(1).uniform(0, 1, (3, 200)) * [[3e5], [1e5], [2e7]]
    across, along = seam_flows(*forces, seam_length(*forces, np.array(1200.0)))
    assert (np.hypot(across, 3**0.5 * along) <= 1200).all() and (
        np.hypot(across, 3**0.5 * along) > 1130
    ).all()


def test_a_short_web_is_extended_unless_that_is_forbidden():
    extended, refused = (
        joint("1/2 IPE 140", STRUT, joints={"extend_webs": way}, **CTE) for way in (True, False)
    )
    assert extended.type == "gusset" and extended.utilisation <= 1
    assert [(plate.thickness, plate.throat) for plate in extended.plates] == [(5, None)]
    assert refused.governing == "fit" and refused.utilisation > 1
    assert resistance(refused, "fit") == approx(70 - 6.9 - 7)


def test_gusset_on_a_flange_by_hand():
    found = joint(
        "HEA 160", [("2L 70x7", 40, 320), ("2L 60x6", 90, -320 * math.sin(math.radians(40)))], steel="S275"
    )
    (plate,), weld, t = found.plates, found.welds["1"], found.plates[0].thickness
    assert found.utilisation <= 1 and t >= 10 and plate.throat >= 3
    assert plate.mass_kg <= plate.length * plate.height * t * 7.85e-6
    tearing = 70 * t * 430 / 1.25 + (weld.heel + weld.toe) * t * 275 / 3**0.5
    assert resistance(found, "block_tearing") == approx(tearing / 1e3)
    assert 70 < found.checks["whitmore"].values["b_w"] <= 70 + (weld.heel + weld.toe) * math.tan(math.pi / 6)
    seam = found.checks["gusset_seam"].values
    assert (seam["V"], seam["N"], seam["t"]) == approx((320 * math.cos(math.radians(40)), 0, 6), abs=1e-6)
    assert seam["M"] == approx(seam["V"] * 0.076)


def test_a_single_angle_has_half_the_welds_and_is_held_by_one_leg():
    single, double = (
        joint("HEA 160", [(name, 60, 120)], joints={"throat": 4}) for name in ("L 70x7", "2L 70x7")
    )
    one_line = 120_000 * (70 - 19.7) / 70 / (4 * 490 / (3**0.5 * 0.9 * 1.25))
    assert (single.welds["1"].heel, double.welds["1"].heel) == (
        in_fives(one_line + 8),
        in_fives(one_line / 2 + 8),
    )
    strut = sizer.check(rig("HEA 160", [("L 70x7", 60, -30)])).members["1"]
    assert strut.checks["buckling_v"].formula == "buckling-one-leg"
    centred = joint("HEA 160", [("L 70x7", 60, -30)], groups={"1": {"connection": "concentric"}})
    assert centred.utilisation is None


def test_limits_on_throat_and_thickness():
    thick = joint("HEA 160", [("2L 50x5", 60, 50)], joints={"throat": 5})
    assert thick.governing == "throat" and thick.utilisation == approx(5 / 3.5)
    assert "t = 3.8" in reason(joint("1/2 IPE 80", [("2L 50x5", 60, 5)]))
    assert "t = 3" in reason(joint("HEA 160", [("2L 30x3", 60, 5)]))


def test_a_lap_longer_than_its_bar_fails():
    assert joint("HEA 400", [("2L 50x5", 5, 20)]).governing == "fit"


def test_a_limit_on_utilisation_lengthens_the_welds():
    found = joint("HEA 160", [("2L 70x7", 40, 250)], rules={"max_utilisation": 0.7, "second_order": False})
    assert 0.6 < found.utilisation <= 0.7


def corners(bar, reach=400):
    way = complex(math.cos(bar.angle), math.sin(bar.angle))
    left, right = bar.edges
    return [
        complex(bar.start + along, across) * way
        for along, across in ((0, left), (reach, left), (reach, -right), (0, -right))
    ]


def apart(one, other):
    """The widest gap between two convex outlines along a normal of either."""
    normals = [(b - a) / abs(b - a) * 1j for shape in (one, other) for a, b in pairwise(shape)]
    return max(
        min((p / n).real for p in a) - max((p / n).real for p in b)
        for n in normals
        for a, b in ((one, other), (other, one))
    )


def inside(point, outline):
    points = [complex(*each) for each in outline]
    edges = zip(points, points[1:] + points[:1], strict=True)
    return all(((point - a) / (b - a)).imag >= -1e-9 for a, b in edges)


@pytest.mark.parametrize("seed", range(12))
def test_bars_clear_each_other_and_the_chord_and_their_welds_lie_on_steel(seed):
    random = np.random.default_rng(seed)
    chord = ("HEA 160", "T-long IPE 200", "2L 80x8")[seed % 3]
    angles = np.cumsum(random.uniform(25, 50, 3))
    braces = [
        (random.choice(["2L 50x5", "L 70x7", "2L 80x8"]).item(), a, random.uniform(-90, 120))
        for a in angles.tolist()
    ]
    found = joint(chord, braces)
    sketch = found._sketch
    edge = sketch.bars[0].edges[0]
    floor = edge - sizer.section(chord).to_dict()["free_web"] if "IPE" in chord else edge
    bars = [bar for bar in sketch.bars if not bar.chord]
    assert found.utilisation <= 1
    for index, bar in enumerate(bars):
        assert min(point.imag for point in corners(bar)) >= floor + 5 - 1e-6
        assert all(apart(corners(bar), corners(other)) >= 10 - 1e-6 for other in bars[:index])
        for end in (corners(bar, bar.welds[0])[1], corners(bar, bar.welds[1])[2]):
            assert ("IPE" in chord and end.imag <= edge + 1e-6) or inside(end, sketch.gusset)


def test_a_gusset_weighs_what_its_outline_does():
    result = sizer.check(
        roof("pratt", "pitched", "2L 80x8", "2L 50x5", bottom="1/2 IPE 200")
        | {"joints": {"skip": ["B0", "B4"]}}
    )
    plated = [found for found in result.joints.values() if found.type == "gusset"]
    plated.append(sizer.check(roof("pratt", "pitched", "1/2 IPE 200", "2L 50x5")).joints["T2"])
    assert len(plated) > 3
    for found in plated:
        x, y = np.transpose(found._sketch.gusset)
        area = (x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2
        assert found.plates[0].mass_kg == approx(area * found.plates[0].thickness * 7.85e-6)


def test_plates_and_packs_count_in_the_mass_on_lines_of_their_own():
    result = sizer.check(rig("HEA 160", [("2L 60x6", 60, -50), ("2L 60x6", 120, 50)]))
    steel, iv = result.joint_steel, result.members["1"].pack_spacing_mm / 15
    packs = math.ceil(2000 / (15 * iv)) - 1 + math.ceil(2000 / (70 * iv)) - 1
    assert steel.packs_kg == approx(packs * 80 * 40 * 10 * 7.85e-6)
    assert steel.plates_kg == approx(result.joints["J"].plates[0].mass_kg)
    bars = sum(group.mass_kg for group in result.groups.values())
    assert result.mass_kg == approx(bars + steel.plates_kg + steel.packs_kg)

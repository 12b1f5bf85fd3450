"""Which checks a joint gets, and the terms that vanish in a level, symmetric joint with partial factors of 1."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import sizer
from sizer.rules.joints.joint import design_of
from sizer.rules.joints.plates import Plate
from sizer.rules.joints.seams import Seam
from sizer.rules.joints.site import Band
from tests.joints.helpers import area, assert_written_formulas_agree, heel, joint, reason, rig, with_tubes
from tests.joints.test_parts import batches, covered, loaded
from tests.joints.test_tubes import S45, pair, two_planes

ROOT3 = math.sqrt(3)


def applied(site, make):
    """The formulas that limit the only joint of a site."""
    findings = design_of(site, make).findings
    with np.errstate(all="ignore"):
        return {each.formula for each in findings if not each.detailing and each.utilisation.any()}


def kinked(site, degrees):
    angles = math.radians(degrees), math.pi - math.radians(degrees)
    chords = (replace(bar, angle=np.array([angle])) for bar, angle in zip(site.chords, angles, strict=True))
    return replace(site, chords=tuple(chords))


@pytest.mark.parametrize(
    ("shape", "width", "second", "gap", "formulas"),
    [
        ("SHS", 100, -20, 60, "face-k brace-k punching-k shear-k gap"),
        ("SHS", 100, 20, 60, "face-y"),
        ("SHS", 100, -20, -50, "overlap"),
        ("SHS", 100, 20, -50, "face-y overlap"),
        ("SHS", 160, -20, 62, "face-y shear-k gap"),
        ("SHS", 170, 20, 20, "face-y brace-y punching-y"),
        ("SHS", 172, 20, 20, "side-wall brace-y punching-y"),
        ("CHS", 100, -20, 60, "face-k punching"),
        ("CHS", 100, 20, 60, "face-y punching"),
        ("CHS", 100, -20, -50, "face-k"),
        ("CHS", 100, 20, -50, "face-y punching"),
    ],
)
def test_each_type_of_joint_has_the_modes_of_its_row_and_no_others(shape, width, second, gap, formulas):
    brace = f"{shape} {width}x6 hot"
    braces = [(brace, 45, 20), (brace, 135, second)]
    (batch,) = batches(rig(f"{shape} 200x8 hot", braces, N0=100, joints={"gap": gap}))
    expected = {f"{'rhs' if shape == 'SHS' else 'chs'}-{each}" for each in formulas.split()}
    assert applied(batch.site, batch.make) - {"unbalanced", "tube-weld"} == expected
    assert ("unbalanced" in applied(batch.site, batch.make)) == (second > 0)


def test_a_brace_of_unknown_sign_commits_a_joint_to_no_type():
    (batch,) = batches(rig("CHS 200x8 hot", pair("CHS 100x5 hot"), N0=100))
    one, other = batch.site.braces
    unsure = replace(other, N=Band(np.array([[1e3]]), np.array([[2e3]])))
    found = applied(replace(batch.site, braces=(one, unsure)), batch.make)
    assert not found & {"chs-face-k", "chs-face-y"}


@pytest.mark.parametrize("kink", [10, -10])
def test_braces_under_a_kink_are_measured_on_the_length_of_chord_that_they_land_on(kink):
    braces = [("CHS 80x4 hot", 50, 20), ("CHS 60x4 hot", 120, 20)]
    (batch,) = batches(rig("CHS 200x8 hot", braces, N0=100))
    design = design_of(kinked(batch.site, kink), batch.make)
    gap, utilisations = 0, []
    for diameter, angle in ((80, 50), (60, 60)):
        sin = math.sin(math.radians(angle - kink))
        # By the sine rule, from the corner of the face to the brace's axis.
        gap += (100 / math.cos(math.radians(kink)) * math.cos(math.radians(angle)) - diameter / 2) / sin
        utilisations.append(20e3 * sin / (12.5**0.2 * 355 * 64 * (2.8 + 14.2 * (diameter / 200) ** 2)))
    assert design.gaps[0] == approx(gap) and design.eccentricity == 0
    found = [each.utilisation.item() for each in design.findings if each.formula == "chs-face-y"]
    assert found == approx(utilisations)


@pytest.mark.parametrize("kink", [15, -15])
@pytest.mark.parametrize("angle", [60, 125])
def test_a_bar_under_a_kink_clears_both_lengths_and_its_strip_is_free_from_there(kink, angle):
    (batch,) = batches(rig("HEB 200", [("2L 80x8", angle, -200)]))
    design = design_of(kinked(batch.site, kink), batch.make)
    (weld,), bar = design.welds, batch.site.braces[0]
    turns = [math.radians(angle + side * kink) for side in (1, -1)]
    clear = [
        weld.setback * math.sin(turn) + across * math.cos(turn) - 100
        for turn in turns
        for across in (bar.left, -bar.right)
    ]
    (strut,) = (each for each in design.findings if each.formula == "plate-strut")
    assert 5 <= min(clear) < 6
    assert strut.values["l"] == approx(weld.setback - 100 / min(map(math.sin, turns)))


@pytest.mark.parametrize(("kink", "verified"), [(0, True), (10, False)])
def test_a_bent_splice_is_verified_unless_it_is_a_knee(kink, verified):
    (batch,) = batches(rig("SHS 100x8 hot", [], left="SHS 100x5 hot"))
    site = kinked(replace(batch.site, chords=tuple(loaded(bar, M=5e6) for bar in batch.site.chords)), kink)
    assert covered(site, batch.make) == verified


def test_6_2_10_takes_the_moment_in_a_chord_from_what_is_left_for_shear():
    (batch,) = batches(rig("HEA 100", [("2L 70x7", 45, 100)], N0=150, code="CE"))
    chords = tuple(loaded(bar, M=6e6) for bar in batch.site.chords)
    design = design_of(replace(batch.site, chords=chords), batch.make)
    (found,) = (each for each in design.findings if each.check == "chord_shear")
    A, fyd = area("HEA 100"), 355 / 1.05
    Av = A - 1600 + 29 * 8
    rho = (A - (150e3 + 100e3 * S45 + 6e6 * A / 83.01e3) / fyd) / Av
    assert found.values["V_chord"].item() == approx(Av * fyd / ROOT3 * (1 + min(rho, 1) ** 0.5) / 2, rel=1e-3)
    design = design_of(replace(batch.site, chords=tuple(loaded(bar, M=14e6) for bar in chords)), batch.make)
    (found,) = (each for each in design.findings if each.check == "chord_shear")
    rho -= 8e6 * A / 83.01e3 / fyd / Av
    assert 0 < rho < 1 and found.values["V_chord"].item() == approx(
        Av * fyd / ROOT3 * (1 + rho**0.5) / 2, rel=1e-3
    )


@pytest.mark.parametrize(("code", "limit"), [("CE", 1.0), ("EN1993", 0.7)])
def test_a_gusset_is_the_least_that_carries_the_chords_shear_or_its_end(code, limit):
    keys = {"code": code, "rules": {"max_utilisation": limit, "second_order": False}}
    sheared = joint("HEA 100", [("2L 150x15", 70, 1100 * limit)], N0=-353 * limit, **keys)
    ended = sizer.check(heel("2L 100x10", "HEA 100", -300 * limit, **keys)).joints["A"]
    for found, check in ((sheared, "chord_shear"), (ended, "chord_end")):
        assert_written_formulas_agree(found)
        assert 0.85 * limit < found.checks[check].utilisation <= limit


def test_a_tube_that_lies_flat_brings_its_minor_axis_to_the_plane():
    def section(rotation):
        groups = {name: {"rotation": rotation} for name in ("left chord", "right chord")}
        (batch,) = batches(rig("RHS 200x100x8 hot", [("SHS 80x4 hot", 90, 5)], groups=groups))
        return batch.site.chords[0].section

    upright, flat = section(0), section(90)
    assert np.ravel([flat.h, flat.b, flat.heel]) == approx([100, 200, 50])
    assert (flat.Wel, flat.Wel_across) == (upright.Wel_across, upright.Wel)
    # EN 10210-2 gives 282 and 172 cm³.
    assert np.ravel([upright.Wpl, flat.Wpl]) == approx([282e3, 172e3], rel=3e-3)
    assert flat.Av == approx(area("RHS 200x100x8 hot") / 3)


def test_a_kk_joint_has_the_eccentricity_and_the_shear_of_both_planes():
    scenario = two_planes(80) | {"code": "CE"}
    (batch,) = batches(scenario)
    halved = tuple(replace(bar, N=Band(bar.N.mid / 2, bar.N.slack)) for bar in batch.site.beside)
    (gap, _) = (
        each
        for each in design_of(replace(batch.site, beside=halved), batch.make).findings
        if each.formula == "two-planes"
    )
    A, V = area("CHS 219.1x8 hot"), abs(50e3 + 25e3 * np.exp(1j * math.radians(80)))
    assert gap.utilisation.item() == approx(1.05 * math.hypot(200e3 / A, V * ROOT3 * math.pi / (2 * A)) / 355)
    scenario["load_cases"]["P"]["loads"][0]["Fx"] = -200
    found = sizer.check(scenario).joints["J"]
    values = found.checks["chord_eccentricity"].values
    assert values["M"] == approx(200 * abs(found.eccentricity) / 2e3)
    assert values["M_Rd"] == approx((219.1**3 - 203.1**3) / 6 * 355 / 1.05e6)


@pytest.mark.parametrize(("chord", "words"), [("RHS 200x190x8 hot", "h0/b0"), ("SHS 200x8 hot", None)])
def test_two_planes_on_a_rectangular_chord_need_a_square_one(chord, words):
    for turned in (0, 90):
        bars = {"L": chord, "R": chord, "A": "SHS 80x4 hot", "B": "SHS 80x4 hot"}
        scenario = rig(chord, []) | {
            "nodes": {"J": [0, 0, 0], "L": [-2, 0, 0], "R": [2, 0, 0], "A": [0, 2, 0], "B": [0, 0, 2]},
            "supports": dict.fromkeys("ABL", "pinned") | {"R": ["uy", "uz"]},
            "members": [
                {"name": k, "nodes": ["J", k], "section": s, "rotation": turned} for k, s in bars.items()
            ],
            "load_cases": {"P": {"kind": "design", "loads": [{"node": "J", "Fy": -50, "Fz": -50}]}},
        }
        why = reason(sizer.check(with_tubes(scenario)).joints["J"])
        assert words in why if words else why is None


def test_a_lap_may_take_its_share_of_the_bar_from_the_node():
    (batch,) = batches(rig("HEB 200", [("2L 70x7", 90, 200)]))
    (weld,) = design_of(batch.site, batch.make).welds
    for spare, fits in ((0, True), (-1, False)):
        bar = replace(batch.site.braces[0], room=105 + np.maximum(weld.left, weld.right) + spare)
        assert np.isfinite(design_of(replace(batch.site, braces=(bar,)), batch.make).price()) == fits


def test_shims_fill_the_wider_gap_of_a_chord_along_the_gusset():
    (batch,) = batches(
        rig(
            "2L 100x10",
            [("2L 60x6", 60, 20)],
            groups={name: {"gap": 14} for name in ("left chord", "right chord")},
        )
    )
    design = design_of(batch.site, batch.make)
    length = design.gusset.outline.right - design.gusset.outline.left
    assert design.shims == approx((14 - 10) * 100 * length * 7.85e-6)
    assert design.price() == approx(design.shims + design.gusset.outline.area * 10 * 7.85e-6)


def test_a_slotted_tube_may_be_thinner_than_an_open_section():
    def why(t):
        return reason(joint("SHS 100x5 hot", [(f"SHS 50x{t} hot", 20, 10)], joints={"slotted": True}))

    assert why(2.5) is None and "t = 2.4 is below 2.5" in why(2.4)


@pytest.mark.parametrize("angle", [100, 150])
def test_bars_at_an_obtuse_angle_start_half_a_gap_beyond_each_others_corners(angle):
    (batch,) = batches(heel("2L 80x8", "2L 120x12", -10, joints={"skip": ["B", "C"], "gap": 20}))
    one, other = (
        replace(bar, angle=np.radians([at])) for bar, at in zip(batch.site.braces, (0, angle), strict=True)
    )
    found = design_of(replace(batch.site, braces=(one, other)), batch.make).welds
    sin = math.sin(math.radians(angle))
    assert [weld.setback for weld in found] == [np.ceil(other.right * sin + 10), np.ceil(one.left * sin + 10)]


@pytest.mark.parametrize("limit", [1.0, 0.8])
def test_the_least_force_can_set_a_lap_by_the_block_that_it_tears_from_a_thin_web(limit):
    rules = {"max_utilisation": limit, "second_order": False}
    found = joint("T-long IPE 140", [("L 150x15", 90, 1)], code="CTE", joints={"throat": 8}, rules=rules)
    weld = found.welds["1"]
    torn = 4.7 * (0.5 * 150 * 470 / 1.25 + (weld.heel + weld.toe) * 355 / 1.05 / ROOT3)
    assert 0.97 * limit < area("L 150x15") * 355 / 1.05 / 3 / torn <= limit


@pytest.mark.parametrize(
    ("braces", "gap", "words"),
    [
        ([("CHS 112.5x2.5 hot", 90, -5)], None, "45 is above 44.8"),  # 1.5 (E / fy)^0.5
        ([("CHS 112.5x2.5 hot", 90, 5)], None, None),
        (pair("SHS 100x4 hot", "SHS 100x3.9 hot"), -50, None),
    ],
)
def test_table_8_3_for_a_round_brace_and_an_overlap(braces, gap, words):
    scenario = rig(
        "SHS 160x8 hot", braces, N0=50, steel="S235", code="CTE", joints={"gap": gap} if gap else {}
    )
    (batch,) = batches(scenario)
    site = replace(batch.site, braces=tuple(replace(bar, length=2 * bar.length) for bar in batch.site.braces))
    found = [each.reason(0) for each in design_of(site, batch.make).breaches if each.where[0]]
    assert len(found) == bool(words) and all(words in each for each in found)


def test_a_single_angle_takes_no_shims_and_may_be_welded_by_its_short_leg():
    result = sizer.check(rig("HEB 200", [("L 100x50x8", 90, 50)], groups={"1": {"connected_leg": "short"}}))
    found = result.joints["J"]
    # Its centroid is 11.3 mm from the back of its long leg.
    assert found.checks["whitmore"].values["h"] == 50 and result.joint_steel.packs_kg == 0
    assert found.checks["weld"].values["share"] == approx(1 - 11.3 / 50, rel=3e-3)


@pytest.mark.parametrize(
    ("code", "t", "verified"), [("EN1993", 26, True), ("CTE", 25, True), ("CTE", 26, False)]
)
def test_only_db_se_a_stops_the_wall_of_a_brace_at_25_mm(code, t, verified):
    (batch,) = batches(rig("CHS 400x20 hot", [(f"CHS 300x{t} hot", 90, 5)], code=code))
    chords, braces = (
        tuple(replace(bar, length=10 * bar.length) for bar in row)
        for row in (batch.site.chords, batch.site.braces)
    )
    assert covered(replace(batch.site, chords=chords, braces=braces), batch.make) == verified


@pytest.mark.parametrize("limit", [1.0, 0.8])
@pytest.mark.parametrize(
    ("chord", "gap", "N", "given", "fillets", "most"),
    [
        ("2L 120x12", 10, 700, None, 2, 7),
        ("2L 120x12", 10, 700, 3, 2, 3),
        ("L 150x15", 15, 1000, None, 1, 8),
        ("L 100x10", 10, 900, None, 1, 7),
    ],
)
def test_a_seam_is_as_short_as_its_plate_or_its_largest_fillets_allow(
    chord, gap, N, given, fillets, most, limit
):
    rules = {"max_utilisation": limit, "second_order": False}
    scenario = rig(chord, [("2L 100x10", 90, N * limit)], groups={"1": {"gap": gap}}, rules=rules)
    (batch,) = batches(scenario | {"joints": scenario["joints"] | ({"throat": given} if given else {})})
    seam, plate = Seam(batch.site, batch.make), Plate(*np.array([[gap], [355], [490], [0.9]]))
    each = fillets * 490 / (0.9 * 1.25) / 2**0.5  # for a mm of throat and of length
    assert seam.length_for(plate) == approx(N * 1e3 / min(gap * 355, most * each))
    gusset = design_of(batch.site, batch.make).gusset
    assert gusset.throat == (given or np.ceil(N * 1e3 / (gusset.outline.right - gusset.outline.left) / each))


@pytest.mark.parametrize(("steel", "fy", "limit"), [("S355", 355, 0.8), ("S460", 0.9 * 460, 1.0)])
def test_table_7_13_rules_out_the_plates_that_leave_the_walls_too_weak(steel, fy, limit):
    rules = {"max_utilisation": limit, "second_order": False}
    (batch,) = batches(
        rig("SHS 100x5 hot", [("SHS 60x4 hot", 25, 1)], steel=steel, joints={"slotted": True}, rules=rules)
    )
    N = limit * 2 * fy * 25 * (4 + 4 * math.sqrt(1 - 11 / 100)) / math.sin(math.radians(25))
    bar = replace(batch.site.braces[0], N=Band(np.array([[N]]), np.zeros((1, 1))))
    seam = Seam(replace(batch.site, braces=(bar,), borne=np.array([False])), batch.make)
    plates = Plate(np.array([[10.0], [12.0]]), *np.array([[355], [490], [0.9]]))
    assert seam.suits(plates).tolist() == [[True], [False]]


def test_an_eccentricity_bends_no_chord_while_its_braces_carry_nothing():
    idle = [(brace, angle, 0) for brace, angle, _ in pair("CHS 100x4 hot")]
    (batch,) = batches(rig("CHS 200x8 hot", idle, N0=-400, joints={"gap": 120}))
    braces = tuple(replace(bar, N=Band(np.zeros((1, 1)), np.zeros((1, 1)))) for bar in batch.site.braces)
    assert "eccentricity" not in applied(replace(batch.site, braces=braces), batch.make)


@pytest.mark.parametrize(
    ("chord", "brace", "angle"),
    [
        ("CHS 160x5 hot", "CHS 60x4 hot", 90),
        ("SHS 150x5 hot", "SHS 60x4 hot", 90),
        ("SHS 150x5 hot", "SHS 60x4 hot", 25),
    ],
)
def test_a_chord_that_has_yielded_leaves_its_face_no_strength(chord, brace, angle):
    (batch,) = batches(
        rig(chord, [(brace, angle, 5)], N0=-1.5 * 0.355 * area(chord), joints={"slotted": True})
    )
    design = design_of(replace(batch.site, borne=np.array([False])), batch.make)
    assert max(each.utilisation.max() for each in design.findings if each.check == "chord_face") > 100


@pytest.mark.parametrize("rafter", ["1/2 IPE 200", "IPE 200"])
def test_a_slotted_flange_is_sheared_beside_its_welds_through_its_own_thickness(rafter):
    found = sizer.check(heel(rafter, "HEB 200", -100, code="CE")).joints["A"]
    length = min(each for each in (found.welds["left"].heel, found.welds["left"].toe) if each)
    assert found.checks["bar_shear"].values["resistance"] == approx(2 * 8.5 * length * 275 / ROOT3 / 1.05e3)
    assert_written_formulas_agree(found)


@pytest.mark.parametrize("shape", ["CHS", "SHS"])
def test_steel_above_s355_loses_a_tenth_in_every_mode_and_in_the_unbalanced_part(shape):
    def found(steel):
        brace = f"{shape} 100x6 hot"
        return joint(
            f"{shape} 200x8 hot", [(brace, 45, 90), (brace, 135, -40)], N0=99, steel=steel, joints={"gap": 60}
        )

    mild, strong = found("S355").checks, found("S460").checks
    for check in mild.keys() & {"chord_face", "punching", "brace", "chord_shear", "unbalanced"}:
        assert mild[check].utilisation == approx(0.9 * 460 / 355 * strong[check].utilisation)


@pytest.mark.parametrize("kink", [15, -15])
@pytest.mark.parametrize("angle", [50, 80, 125])
def test_a_strip_under_a_kink_spreads_until_it_meets_the_line_of_either_face(kink, angle):
    (batch,) = batches(rig("HEB 200", [("2L 80x8", angle, 200)]))
    (seat,) = Seam(kinked(batch.site, kink), batch.make).seats
    for side, width, room in zip((1, -1), seat.widths, seat.room, strict=True):
        x, y = seat.point(0.0, side * (width + np.minimum(room, 1e6)))
        above = min(((x + 1j * y) * np.exp(1j * math.radians(turn))).imag - 100 for turn in (kink, -kink))
        assert above > 0 if np.isinf(room) else above == approx(0, abs=1e-9)


@pytest.mark.parametrize("narrow", [0, 1])
def test_an_overlap_is_measured_on_the_footprint_of_the_narrower_brace(narrow):
    sizes, sin = ("CHS 100x5 hot", "CHS 80x4 hot"), (S45, math.sqrt(0.75))[narrow]
    braces = [(sizes[narrow == 0], 45, 20), (sizes[narrow == 1], 120, -20)]
    assert "λov = 0.24 is below" in reason(joint("CHS 200x8 hot", braces, joints={"gap": -0.24 * 80 / sin}))


@pytest.mark.parametrize(("rafter", "flanges"), [("1/2 IPE 200", 1), ("IPE 200", 2)])
def test_the_working_of_a_net_section_counts_the_flanges(rafter, flanges):
    found = sizer.check(heel(rafter, "HEB 200", 100)).joints["A"]
    assert found.checks["net_section"].values["flanges"] == flanges


def test_the_working_of_a_shear_area_says_whether_the_braces_are_square():
    found = [
        joint("SHS 200x8 hot", pair(f"{shape} 100x5 hot"), joints={"gap": 60}) for shape in ("SHS", "CHS")
    ]
    assert [each.checks["chord_shear"].values["square"] for each in found] == [1, 0]


def test_a_gusset_on_a_tees_web_is_as_high_as_the_two_need_to_bend_as_one_plate():
    (batch,) = batches(heel("2L 70x7", "1/2 IPE 300", -240, joints={"skip": ["B", "C"]}))
    seam = Seam(batch.site, batch.make)
    # The reaction of 120 kN acts at the node, and the bar ends further in, at 26.6°.
    moment = 120e3 * (seam.seats[0].setback + 300) * 2 / 5**0.5
    vars(seam)["seats"] = [replace(seam.seats[0], setback=seam.seats[0].setback + 300)]
    assert seam.height_for(seam.parent) == approx(np.sqrt(6 * moment / (7.1 * 275)) - 150)


def test_the_lightest_plate_is_passed_over_if_its_web_leaves_too_small_a_net_section():
    # The web of an IPE 300 is 7.1 mm thick, and counts only as the plate that it is welded to.
    net = {t: 0.9 * (2 * (150 - t - 2) * 10.7 + 278.6 * min(t, 7.1)) * 430 / 1.25 for t in (6, 8, 10)}
    (batch,) = batches(heel("IPE 300", "HEB 400", 1, joints={"skip": ["B", "C"]}))
    pull = (net[8] + max(net[6], net[10])) / 2
    bar = replace(batch.site.braces[0], N=Band(np.array([[pull]]), np.zeros((1, 1))), room=np.array([9e3]))
    assert design_of(replace(batch.site, braces=(bar,)), batch.make).gusset.thickness == 8


def test_of_two_bars_at_a_right_angle_only_the_flatter_is_set_back():
    (batch,) = batches(heel("2L 80x8", "2L 120x12", -10, joints={"skip": ["B", "C"]}))
    one, other = (
        replace(bar, angle=np.radians([at])) for bar, at in zip(batch.site.braces, (0, 90), strict=True)
    )
    found = design_of(replace(batch.site, braces=(one, other)), batch.make).welds
    assert [weld.setback for weld in found] == [np.ceil(other.right + 10), 0]

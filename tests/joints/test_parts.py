"""The small pieces of the joint rules against closed forms, and the thresholds between a joint and a knee."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import sizer
from sizer.design.joints.forces import EndForces
from sizer.design.joints.verdict import joinery_of
from sizer.design.structure import Structure
from sizer.rules.codes import CODES
from sizer.rules.joints import welds
from sizer.rules.joints.findings import outside
from sizer.rules.joints.joint import design_of, price_of
from sizer.rules.joints.outline import Outline, rounded_up
from sizer.rules.joints.plates import next_thickness, seam_length
from sizer.rules.joints.site import Band, resultant
from sizer.scenario.reader import validate
from tests.joints.helpers import area, heel, hung, joint, reason, rig, roof
from tests.joints.test_trusses import rigid_girder
from tests.joints.test_tubes import S45, pair

ROOT3 = math.sqrt(3)


def batches(scenario, designs=1):
    """The joints as the rules are given them, for so many seeded choices among the candidates."""
    structure, random = Structure(validate(scenario)), np.random.default_rng(3)
    joinery, groups = joinery_of(structure), structure.problem.groups
    response = structure.respond(np.array([group.candidates[-1] for group in groups]))
    chosen = np.array([random.choice(group.candidates, designs) for group in groups])
    nodes = np.tile(np.arange(len(joinery.nodes)), designs)
    rows = chosen[joinery.groups[:, nodes], np.arange(designs).repeat(len(joinery.nodes))]
    return list(joinery.sort(EndForces(response.end_forces, [response.trial]), nodes, rows)[0])


def loaded(bar, **forces):
    return replace(bar, **{key: np.full((1, 1), float(value)) for key, value in forces.items()})


def covered(site, make):
    return not any(breach.where.any() for breach in design_of(site, make).breaches)


@pytest.mark.parametrize("code", ["EN1993", "CTE"])
@pytest.mark.parametrize(
    ("type", "shape", "chord", "web"),
    [
        ("warren", "parallel", "SHS 60x4 hot..120x5", "SHS 40x3.2 hot..70x4"),
        ("pratt", "pitched", "CHS 60.3x4 hot..114.3x5", "CHS 33.7x3.2 hot..60.3x4"),
        ("pratt", "pitched", "L 70x7..120x12", "L 50x5..90x9"),
        ("howe", "saw-tooth", "1/2 IPE 160..300", "2L 40x4..70x7"),
    ],
)
def test_a_joint_costs_the_search_among_many_what_it_does_when_designed_alone(type, shape, chord, web, code):
    scenario = roof(type, shape, [chord], [web], load=1.2) | {"code": code, "rules": {"max_utilisation": 0.9}}
    passed = 0
    for batch in batches(scenario, designs=20):
        prices = price_of(batch.site, batch.make)
        with np.errstate(all="ignore"):
            assert prices == approx(design_of(batch.site, batch.make).price())
            for index in (len(prices) // 2, -1):
                alone = design_of(batch.site.take(np.array([index])), batch.make)
                assert alone.price() == approx(prices[[index]])
        passed += np.isfinite(prices).sum()
    assert passed > 10


@pytest.mark.parametrize(("share", "ok"), [(0.79, True), (0.81, False)])
def test_a_tube_joint_keeps_to_the_limit_on_utilisation(share, ok):
    face = 355 * 25 / 0.5 * (1 + 4 * math.sqrt(0.5)) / 1e3
    rules = {"max_utilisation": 0.8, "second_order": False}
    assert sizer.check(rig("SHS 160x5 hot", [("SHS 80x4 hot", 90, share * face)], rules=rules)).ok == ok


@pytest.mark.parametrize("share", [0.99, 1.01])
@pytest.mark.parametrize("force", ["M", "M_across", "T", "V"])
def test_a_web_member_may_bring_a_hundredth_of_its_moment_and_a_twentieth_of_its_squash_load(force, share):
    (batch,) = batches(rig("SHS 200x8 hot", [("RHS 120x80x5 hot", 90, 10)]))
    (bar,) = batch.site.braces
    s = bar.section
    most = {"M": 0.01 * s.Wel, "V": 0.05 * s.A}.get(force, 0.01 * s.Wel_across)[0] * 355
    site = replace(batch.site, braces=(loaded(bar, **{force: share * most}),))
    assert covered(site, batch.make) == (share < 1)


@pytest.mark.parametrize(("depths", "secondary"), [(5.99, False), (6.01, True)])
def test_5_1_5_neglects_the_secondary_moments_of_members_six_depths_long(depths, secondary):
    (batch,) = batches(rig("HEB 200", [("2L 70x7", 90, 10)]))
    site = replace(
        batch.site,
        terms=replace(batch.site.terms, triangulated=True),
        chords=tuple(replace(chord, length=np.array([200 * depths])) for chord in batch.site.chords),
        braces=(loaded(batch.site.braces[0], M=1e6),),
    )
    assert covered(site, batch.make) == secondary


def test_a_splice_adds_the_stresses_of_both_moments_to_that_of_its_axial_force():
    (batch,) = batches(rig("RHS 200x100x10 hot", [], left="RHS 200x100x5 hot", N0=-200, code="CE"))
    chords = tuple(loaded(chord, M=8e6, M_across=3e6) for chord in batch.site.chords)
    design = design_of(replace(batch.site, chords=chords), batch.make)
    for finding in design.findings:
        s = finding.bar.section
        stress = 200e3 / s.A + 8e6 / s.Wpl + 3e6 / s.Wel_across
        assert finding.utilisation[0] == approx(stress / (355 / 1.05))
    assert len(design.findings) == 2 and design.price() == approx(15 * 120 * 210 * 7.85e-6)


def test_the_stress_in_a_chord_is_the_mildest_in_its_band_with_both_moments():
    (batch,) = batches(rig("RHS 200x100x10 hot", [("SHS 60x4 hot", 90, 1)]))
    band = Band(np.array([[-300e3]]), np.array([[50e3]]))
    chord = replace(loaded(batch.site.chords[0], M=8e6, M_across=3e6), N=band)
    s = chord.section
    assert chord.stress[0] == approx(250e3 / s.A + 8e6 / s.Wel + 3e6 / s.Wel_across)


def test_the_slacks_of_a_sum_add_up_whatever_the_signs():
    found = resultant([(Band(np.array(10.0), np.array(1.0)), 0.5), (Band(np.array(20.0), np.array(3.0)), -2)])
    assert (found.mid, found.slack, found.size) == (-35, 6.5, 28.5)
    assert Band(np.array([0.2, 1.0]), np.array([0.5, 0.5])).unsure.tolist() == [True, False]


def test_a_plate_between_chords_spreads_the_step_in_depth_or_width_at_45_degrees():
    def plate(left):
        return joint("RHS 200x150x6 hot", [], left=left)

    assert plate("RHS 150x150x6 hot").plates[0].thickness == 25
    assert plate("RHS 200x100x6 hot").plates[0].thickness == 25
    assert reason(plate("RHS 280x150x6 hot")) is None
    assert "t_p = 41 is above 40" in reason(plate("RHS 282x150x6 hot"))
    assert [
        next_thickness(np.array(t)) for t in (6, 6.1, 8.1, 10.1, 12.1, 15.1, 20.1, 25.1, 30.1, 35.1, 99)
    ] == [*(6, 8, 10, 12, 15, 20, 25, 30, 35, 40, 40)]


@pytest.mark.parametrize(("gap", "fy"), [(16, 355), (17, 345), (40, 345), (41, 345)])
def test_a_gusset_has_the_yield_strength_of_its_thickness(gap, fy):
    found = joint("HEB 300", [("2L 100x10", 60, 100)], code="CTE", defaults={"gap": gap})
    assert (found.checks["whitmore"].values["fy"], found.plates[0].thickness) == (fy, min(gap, 40))


def test_a_free_gusset_for_single_angles_is_thick_enough_for_its_throat():
    found = sizer.check(heel("L 100x10", "L 100x10", -20, joints={"skip": ["C"], "throat": 5})).joints["A"]
    assert found.plates[0].thickness == 8 and found.utilisation <= 1


@pytest.mark.parametrize("limit", [1.0, 0.8])
def test_a_plate_is_no_thicker_than_the_slot_in_its_tube_allows(limit):
    """A thicker plate would need a shorter seam, and weigh less."""
    net = 0.9 * (area("CHS 60x8 hot") - 16 * (8 + 2)) * 490 / 1.25
    rules = {"max_utilisation": limit, "second_order": False}
    found = joint(
        "SHS 150x12 hot",
        [("CHS 60x8 hot", 25, 0.99 * limit * net / 1e3)],
        joints={"slotted": True},
        rules=rules,
    )
    assert found.plates[0].thickness <= 8 and found.checks["net_section"].utilisation <= limit


def test_a_plate_through_a_narrow_tube_stays_within_a_fifth_of_its_width():
    found = hung("RHS 80x40x8 hot", "RHS 80x40x8 hot", 200)
    assert found.plates[0].thickness <= 8 and reason(found) is None


@pytest.mark.parametrize("weight", [1.0, 2.0])
def test_a_seam_under_one_force_has_the_length_of_the_closed_form(weight):
    lengths = seam_length(*np.diag([3e5, 2e5, 4e7]), np.array(1200.0), weight)
    root = math.sqrt(weight)
    assert lengths == approx([ROOT3 * 3e5 / 1200, root * 2e5 / 1200, math.sqrt(root * 6 * 4e7 / 1200)])


def test_an_outline_has_the_area_of_its_polygon_and_no_room_beyond_its_edges():
    outline = Outline(*np.array([-100.0, 200.0, 50.0, 150.0]), rise=0.2)
    assert outline.area == approx(300 * 100 - 100 * 20 / 2 - 200 * 40 / 2)
    starts, ways = (
        (np.array([0.0, 0, 0, 300]), np.full(4, 60.0)),
        np.array([[0.6, -0.8, 0.8, 1], [0.8, 0.6, -0.6, 1]]),
    )
    assert outline.room(starts, tuple(ways)) == approx([90 / 0.8, 100 / 0.8, 200 / 0.8, 0])
    assert rounded_up(np.array([0.0, 0.1, 25, 25.01]), 25).tolist() == [0, 25, 25, 50]


def test_a_range_holds_its_own_ends_and_nothing_beyond():
    found = outside("x", np.array([0.9999, 1, 2, 2.0001]), 1, 2)
    assert found.where.tolist() == [True, False, False, True]


def test_the_limits_of_a_fillet():
    assert welds.long_joint_factor(np.array([600.0, 900.0, 2400.0]), np.array(4.0)) == approx([1, 0.9, 0.4])
    assert welds.largest_throat(np.array([4.0, 10.0])) == approx([3, 7])
    for code, least in (("EN1993", 30), ("CTE", 40)):
        assert welds.least_length(np.array([3.0, 8.0]), CODES[code]).tolist() == [least, 48]
    assert [welds.CORRELATION[grade] for grade in (235, 275, 355, 420, 450, 460)] == [0.8, 0.85, 0.9, 1, 1, 1]


@pytest.mark.parametrize(("diameter", "make"), [(70, "KT gap"), (72, "gusset")])
def test_three_braces_are_slotted_once_their_least_gaps_pass_the_limit_on_eccentricity(diameter, make):
    # e = 8 + d / 2 + d / (2 sin 45°) - 62.5 reaches 125 / 4 at d = 71.
    brace = f"CHS {diameter}x4 hot"
    found = joint("CHS 125x8 hot", [*pair(brace), (brace, 90, 5)])
    assert found.type == make
    assert make == "gusset" or found.eccentricity == approx(8 + 35 + 35 / S45 - 62.5)


def test_the_weld_round_a_brace_has_the_partial_factor_of_its_wall():
    found = joint("CHS 160x8 hot", [("CHS 80x5 hot", 90, 10)], code="CE", joints={"throat": 5})
    assert found.checks["throat"].utilisation == approx(355 / 1.05 * 2**0.5 * 0.9 * 1.25 / 490)


def test_a_slot_stops_growing_where_shear_lag_takes_a_twentieth():
    found = joint("SHS 200x12.5 hot", [("SHS 100x3.2 hot", 20, 430)], joints={"slotted": True})
    assert found.welds["1"].heel == 37.5 / 0.05 and found.checks["net_section"].utilisation > 1


def test_a_gusset_under_a_steep_ridge_reaches_20_mm_beyond_the_chord_at_its_sides():
    (batch,) = batches(rig("SHS 200x10 hot", [("SHS 40x4 hot", 25, 1)], joints={"slotted": True}))
    kink = math.radians(35)
    right, left = batch.site.chords
    site = replace(
        batch.site,
        chords=(replace(right, angle=np.array([kink])), replace(left, angle=np.array([math.pi - kink]))),
        braces=(replace(batch.site.braces[0], angle=np.array([math.pi / 2])),),
    )
    outline = design_of(site, batch.make).gusset.outline
    # The plate is two depths long, and starts 10 mm behind the tube.
    bottom, top = -110 / math.cos(kink), 100 / math.cos(kink) + 200 * math.tan(kink) + 20
    assert np.ravel([outline.left, outline.right, outline.bottom]) == approx([-200, 200, bottom])
    assert outline.top == approx(bottom + 25 * math.ceil((top - bottom) / 25))


@pytest.mark.parametrize(
    ("chord", "web", "cited"),
    [("SHS 80x5 hot", "SHS 50x4 hot", "DB SE-A 8.9.2"), ("HEA 100", "2L 50x5", "EN 1993-1-8 5.1.5(3)")],
)
def test_db_se_a_8_9_2_is_cited_for_tubes_alone(chord, web, cited):
    scenario = rigid_girder() | {"code": "CTE"}
    for index, member in enumerate(scenario["members"]):
        member["section"] = chord if index < 3 else web
    assert any("secondary" in note and cited in note for note in sizer.check(scenario).assumptions)

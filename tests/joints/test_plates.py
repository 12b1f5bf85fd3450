"""Welds, gussets and slotted ends, worked from the texts in N and mm."""

import math
import re

import pytest
from pytest import approx

import sizer
from sizer.report.joint_rows import joint_tables
from sizer.report.language import Language
from sizer.report.words import citation
from sizer.rules.codes import CODES
from sizer.rules.joints import clauses
from tests.joints.helpers import area, assert_written_formulas_agree, heel, hung, joint, reason, rig, roof
from tests.joints.test_tube_tables import ROOT3, chi, newtons

TAN30 = 1 / ROOT3
HEEL_SHARE = 1 - 19.713 / 70  # of L 70x7


@pytest.mark.parametrize(
    ("steel", "fu", "beta_w"),
    [("S235", 360, 0.8), ("S275", 430, 0.85), ("S355", 490, 0.9), ("S420", 520, 1.0), ("S460", 540, 1.0)],
)
def test_simplified_method_with_each_row_of_table_4_1(steel, fu, beta_w):
    found = joint("HEA 160", [("2L 70x7", 60, 250)], steel=steel, joints={"throat": 4})
    assert found.checks["weld"].values["fvw"] == approx(fu / (ROOT3 * beta_w * 1.25))


def test_a_long_lap_loses_by_its_overall_length():
    found = joint("HEA 300", [("2L 150x15", 90, 1050)], joints={"throat": 3})
    weld, share = found.welds["1"], 1 - 42.47 / 150
    beta = 1.2 - 0.2 * weld.heel / 450
    lines = (weld.heel - 6) / share, (weld.toe - 6) / (1 - share)
    assert beta < 1 and 0.97 < found.checks["weld"].utilisation <= 1
    assert newtons(found, "weld") == approx(2 * 3 * min(lines) * beta * 490 / (ROOT3 * 0.9 * 1.25), rel=1e-3)


@pytest.mark.parametrize(("brace", "angles", "eccentric"), [("2L 70x7", 2, 1.0), ("L 70x7", 1, 0.5)])
def test_the_bar_beside_its_welds_and_the_block_that_they_tear_out(brace, angles, eccentric):
    found = joint("HEA 160", [(brace, 90, 200)], code="CE")
    weld, t = found.welds["1"], found.plates[0].thickness
    line = min(weld.heel / HEEL_SHARE, weld.toe / (1 - HEEL_SHARE))
    assert found.checks["bar_shear"].utilisation == approx(
        200e3 / (angles * line * 7 * 355 / ROOT3 / 1.05), rel=1e-4
    )
    torn = eccentric * 70 * t * 490 / 1.25 + (weld.heel + weld.toe) * t * 355 / ROOT3 / 1.05
    assert newtons(found, "block_tearing") == approx(torn)


def test_the_whitmore_section_yields_and_buckles():
    found = joint("HEA 160", [("2L 70x7", 45, -300)], code="CE")
    weld, strip = found.welds["1"], found.checks["plate_buckling"].values
    # The toe's corner is 5 mm above the flange, so the strip has 5 / cos 45° on that side, and a little for rounding.
    assert 5 * 2**0.5 <= strip["s2"] < 5 * 2**0.5 + 1 and strip["s1"] <= weld.heel * TAN30 + 1e-9
    free, width = weld.setback - 76 * 2**0.5, 70 + strip["s1"] + strip["s2"]
    slenderness = 1.2 * free / (10 / math.sqrt(12)) / (math.pi * math.sqrt(210_000 / 355))
    assert newtons(found, "whitmore") == approx(width * 10 * 355 / 1.05)
    assert newtons(found, "plate_buckling") == approx(chi(slenderness, 0.49) * width * 10 * 355 / 1.05)
    assert found.utilisation <= 1


def test_the_seam_and_its_fillets_by_the_directional_method():
    found = joint("HEB 300", [("2L 70x7", 45, 250), ("2L 70x7", 90, 100)], code="CE")
    seam, a = found.checks["gusset_seam"].values, found.plates[0].throat
    # The braces cross the flange 150 mm apart, and the seam's middle is half way.
    V, N, length = 250e3 / 2**0.5, 250e3 / 2**0.5 + 100e3, seam["l"]
    across, along = N / length + 6 * (V - 100e3) * 75 / length**2, V / length
    assert length <= found.plates[0].length
    assert found.checks["gusset_seam"].utilisation == approx(
        math.hypot(across, ROOT3 * along) / (10 * 355 / 1.05)
    )
    normal, parallel = across / (2 * a) / 2**0.5, along / (2 * a)
    stress = math.sqrt(normal**2 + 3 * (normal**2 + parallel**2))
    assert found.checks["gusset_weld"].utilisation == approx(stress / (490 / (0.9 * 1.25)))
    assert found.utilisation <= 1


def test_the_chord_and_its_gusset_share_the_shear():
    A, Av = area("HEA 100"), area("HEA 100") - 2 * 100 * 8 + (5 + 24) * 8
    found = joint("HEA 100", [("2L 70x7", 45, 200), ("2L 70x7", 135, -200)], N0=400)
    # 6.2.10: the shear area keeps 1 - (2 V / Vpl - 1)² of its strength for the axial force.
    rho = (A - (400e3 + 400e3 / 2**0.5) / 355) / Av
    alone = Av * 355 / ROOT3 * (1 + math.sqrt(rho)) / 2
    assert 0 < rho < 1
    assert newtons(found, "chord_shear") == approx(alone + found.plates[0].height * 10 * 355 / ROOT3)
    assert found.checks["chord_shear"].values["effect"] == approx(200 / 2**0.5)


def test_the_end_of_a_chord_carries_the_reaction_in_to_the_bar():
    found = sizer.check(heel("2L 70x7", "HEA 100", -200)).joints["A"]
    check, height = found.checks["chord_end"], found.plates[0].height
    assert check.values["effect"] == approx(100 * found.welds["left"].setback * 2 / 5**0.5 / 1e3)
    beside, as_one = 83.01e3 * 275 + 10 * height**2 / 6 * 275, 5 * (96 + height) ** 2 / 6 * 275
    assert check.values["resistance"] == approx(max(beside, as_one) / 1e6, rel=1e-3)


@pytest.mark.parametrize(
    ("rafter", "flanges", "web"), [("IPE 200", 2, 200 - 17), ("1/2 IPE 200", 1, 100 - 8.5)]
)
def test_a_slotted_flange_has_a_net_section_and_its_web_is_welded(rafter, flanges, web):
    pulled, pushed = (sizer.check(heel(rafter, "HEB 200", sign * 150 * flanges)) for sign in (1, -1))
    for result, strength in ((pulled, 0.9 * 430 / 1.25), (pushed, 275)):
        found = result.joints["A"]
        weld = found.welds["left"]
        assert weld.butt == ("web",) and weld.slot_width == found.plates[0].thickness + 2
        assert weld.slot_length >= weld.heel
        net = flanges * (100 - weld.slot_width) * 8.5 + web * 5.6
        assert newtons(found, "net_section") == approx(net * strength)
        assert_written_formulas_agree(found)
    assert any("web of a slotted" in note for note in pulled.assumptions)


def test_a_slotted_flange_can_fail_where_its_bar_does_not():
    result = sizer.check(heel("IPE 200", "HEB 300", 850, steel="S355"))  # 950 kN, and the bar has 1011
    assert result.members["left"].utilisation <= 1
    assert result.joints["A"].checks["net_section"].utilisation > 1 and not result.ok


def test_a_slotted_round_tube_has_no_shear_lag():
    found = hung("CHS 200x8 hot", "CHS 100x4 hot", 100)
    assert found.welds["1"].heel == 130
    net = math.pi * 96 * 4 - 2 * 4 * (found.plates[0].thickness + 2)
    assert newtons(found, "net_section") == approx(0.9 * net * 490 / 1.25)


def test_a_gusset_is_as_thick_as_the_gap_and_a_thicker_web_is_not_verified():
    assert joint("HEB 300", [("2L 150x15", 60, 1500)]).plates[0].thickness == 10
    assert "cannot straddle 13.5 mm" in reason(
        sizer.check(heel("2L 100x10", "1/2 HEB 400", -600)).joints["A"]
    )
    wide = sizer.check(heel("2L 100x10", "1/2 HEB 400", -600, defaults={"gap": 15}))
    assert reason(wide.joints["A"]) is None and any("Shims" in note for note in wide.assumptions)


def test_db_se_a_asks_a_third_of_a_bars_strength_of_its_joint_and_a_half_of_a_splice():
    def least(found):
        return found.checks["least_strength"].values["effect"] * 1e3

    lapped = joint("HEA 160", [("2L 100x10", 60, 1)], code="CTE")
    assert least(lapped) == approx(area("2L 100x10") * 355 / 1.05 / 3) and 0.9 < lapped.utilisation <= 1
    spliced = joint("2L 80x8", [], left="2L 70x7", N0=1, code="CTE")
    section = {"right": "2L 80x8", "left": "2L 70x7"}[spliced.checks["least_strength"].member]
    assert least(spliced) == approx(area(section) * 355 / 1.05 / 2)
    tubes = joint("CHS 160x4 hot", [("CHS 80x6 hot", 90, 1)], code="CTE")
    face = 20**0.2 * 355 * 16 * (2.8 + 14.2 / 4)
    assert tubes.utilisation == approx(area("CHS 80x6 hot") * 355 / 1.05 / 3 / face)
    assert "least_strength" not in joint("HEA 160", [("2L 100x10", 60, 1)]).checks


def test_the_moment_at_a_ridge_of_angles_is_fixed_as_a_larger_force():
    result = sizer.check(roof("pratt", "pitched", "2L 100x10", "2L 50x5", load=0.5) | {"model": "frame"})
    ridge = result.joints["T2"]
    assert ridge.utilisation <= 1 and any("M / e" in note and "T2" in note for note in result.assumptions)
    forces = result.members[ridge.checks["weld"].member].forces
    assert (
        -forces.N_min
        < ridge.checks["weld"].values["effect"]
        <= -forces.N_min + abs(forces.My) / 0.025 + forces.Vz
    )


@pytest.mark.parametrize("model", ["truss", "frame"])
@pytest.mark.parametrize(
    ("chord", "web", "bottom"), [("2L 90x9", "2L 50x5", None), ("1/2 IPE 270", "L 70x7", "HEA 100")]
)
def test_mirrored_nodes_share_their_gussets_and_a_truss_has_few_kinds(model, chord, web, bottom):
    scenario = roof("pratt", "pitched", chord, web, bottom, span=20.0, panels=12, load=0.7, end_depth=2.0)
    joints = sizer.check(scenario | {"model": model}).joints
    sizes = {
        node: [(p.length, p.height, p.thickness) for p in found.plates[:1]] for node, found in joints.items()
    }
    assert all(sizes[f"{row}{i}"] == sizes[f"{row}{12 - i}"] for row in "BT" for i in range(6))
    assert len({size for each in sizes.values() for size in each}) <= 10
    lengths = [
        length for found in joints.values() for w in found.welds.values() for length in (w.heel, w.toe)
    ]
    assert all(length % 5 == 0 for length in lengths)


def test_packs_are_counted_and_listed_with_the_plates():
    result = sizer.check(rig("HEA 160", [("2L 60x6", 60, -50), ("2L 60x6", 120, 50)]))
    # iv of L 60x6 is 11.7 mm: bays of at most 176 mm in the strut, and 819 mm in the tie.
    assert {name: packs.count for name, packs in result.joint_steel.packs.items()} == {"1": 11, "2": 2}
    (table,) = (table for table in joint_tables(result) if table.title == "Plates to cut")
    assert [(row[0], row[3]) for row in table.rows] == [
        ("gusset", "J"),
        ("pack", "2 in each of 2"),
        ("pack", "11 in each of 1"),
    ]


@pytest.mark.parametrize(
    ("code", "weld", "face"),
    [
        ("EN1993", "EN 1993-1-8 4.5.3.3, 4.11", "EN 1993-1-8 table 7.2"),
        ("CE", "CE Anejo 26 4.5.3.3, 4.11", "CE Anejo 26 table A26.7.2"),
        ("CTE", "DB SE-A 8.6.2(2)", "DB SE-A table 8.2"),
    ],
)
def test_each_code_cites_its_own_clauses(code, weld, face):
    assert joint("HEA 160", [("2L 60x6", 60, 50)], code=code).checks["weld"].clause == weld
    assert joint("CHS 160x8 hot", [("CHS 80x4 hot", 90, 50)], code=code).checks["chord_face"].clause == face
    for formula in clauses.JOINTS | clauses.OTHERS | clauses.CONDITIONS:
        cited = citation(clauses.clause(formula, CODES[code]), Language("es"))
        assert not re.search(r"\b(tables?|and|for|with|section|web|max)\b", cited), cited
        assert code != "CE" or "EN 1993" not in cited


def test_a_bent_chord_that_ends_on_a_gusset_is_fixed_for_its_moment_over_a_quarter_of_its_depth():
    # Two spans of 2 m under 4 kN/m have 2 kNm and 5 kN beside their middle support, however stiff each is.
    loads = [{"member": name, "qz": -4} for name in ("left", "right")]
    cases = {"P": {"kind": "design", "loads": loads}}
    found = joint("2L 100x10", [], left="2L 90x9", model="frame", load_cases=cases)
    depth = {"right": 0.1, "left": 0.09}[found.checks["weld"].member]
    assert found.checks["weld"].values["effect"] == approx(5 + 2 / (depth / 4), rel=0.01)


def test_a_slot_in_a_rectangular_tube_is_lengthened_against_shear_lag():
    found = joint("SHS 200x12.5 hot", [("SHS 100x3.2 hot", 20, 340)], joints={"slotted": True})
    net = 0.9 * (area("SHS 100x3.2 hot") - 6.4 * (found.plates[0].thickness + 2)) * 490 / 1.25
    assert found.welds["1"].heel == 5 * math.ceil(37.5 / (1 - 340e3 / net) / 5) > 130


def test_a_tee_and_its_gusset_bend_as_one_plate_at_the_end_of_the_chord():
    found = sizer.check(heel("2L 60x6", "1/2 IPE 160", -100, code="CE")).joints["A"]
    values, height = found.checks["chord_end"].values, found.plates[0].height
    assert values["M_together"] == approx(5 * (80 + height) ** 2 / 6 * 275 / 1.05 / 1e6)
    assert found.plates[0].thickness == 5 and found.utilisation <= 1

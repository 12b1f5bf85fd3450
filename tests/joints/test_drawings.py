"""The drawings and tables of joints."""

from itertools import pairwise
from xml.etree import ElementTree

import pytest

import sizer
from sizer.report.joint_drawing import PICTURE, WIDTH, drawings, file_name, sheet
from sizer.report.joint_pen import BUTT, WELD
from sizer.report.joint_rows import joint_tables
from tests.joints.helpers import heel, rig, roof
from tests.joints.test_trusses import MAKES

SVG = "{http://www.w3.org/2000/svg}"


def texts(drawing):
    return [each.text or "" for each in ElementTree.fromstring(drawing).iter(f"{SVG}text")]


def test_a_gusset_is_drawn_to_scale_with_its_sizes_and_welds():
    result = sizer.check(rig("HEA 160", [("2L 70x7", 40, 320), ("2L 60x6", 90, -200)]))
    found, drawing = result.joints["J"], drawings(result)["J"]
    (plate,), weld = found.plates, found.welds["1"]
    wanted = {
        f"{plate.length:g}",
        f"{plate.height:g}",
        f"a{weld.throat:g} × {weld.heel:g}",
        "HEA 160",
        "40.0°",
    }
    assert wanted <= set(texts(drawing))
    outline = ElementTree.fromstring(drawing).find(f"{SVG}polygon").get("points").split()
    x, y = zip(*(map(float, point.split(",")) for point in outline), strict=True)
    assert (max(x) - min(x)) / (max(y) - min(y)) == pytest.approx(plate.length / plate.height, rel=0.01)


def test_tubes_show_their_gap_and_eccentricity():
    braces = [("SHS 80x8 hot", 55, 100), ("SHS 80x8 hot", 125, -100)]
    drawing = drawings(sizer.check(rig("SHS 150x12.5 hot", braces, joints={"gap": 40})))["J"]
    assert {"g = 40", "e = 23"} <= set(texts(drawing))


@pytest.mark.parametrize(("chord", "web", "bottom"), MAKES)
def test_every_line_stays_within_the_picture(chord, web, bottom):
    result = sizer.check(roof("pratt", "saw-tooth", chord, web, bottom))
    for drawing in drawings(result).values():
        for shape in ElementTree.fromstring(drawing).iter():
            for point in shape.get("points", "").split():
                x, y = map(float, point.split(","))
                assert 0 < x < WIDTH and 46 < y < PICTURE + 10
    assert len(ElementTree.fromstring(sheet(result)).findall(f"{SVG}g")) == len(result.joints)


def test_a_users_text_stays_text():
    scenario = rig("HEA 160", [("2L 60x6", 60, 50)])
    scenario["members"][2]["name"] = "<b>&\x07{x}"
    result = sizer.check(scenario | {"title": "</title><script>"})
    assert "<b>& {x}" in texts(sheet(result)) and "<script>" not in sheet(result)


def test_a_joint_that_is_not_verified_says_why():
    result = sizer.check(rig("HEA 160", [("SHS 80x4 hot", 60, 50)]))
    assert "not verified: tubes meet open sections" in texts(drawings(result)["J"])
    assert "tubes meet open sections" in joint_tables(result)[0].rows[0]


def test_spanish_has_decimal_commas():
    assert "60,0°" in texts(drawings(sizer.check(rig("HEA 160", [("2L 60x6", 60, 50)])), "es")["J"])


def test_file_names_are_safe_and_distinct():
    names = [
        file_name(node) for node in ("B1", "b1", "../B1", "a/b", "a%2Fb", "ñ", "Ñ", "x" * 500, "x" * 501)
    ]
    assert names[0] == "joint-B1.svg" and len({name.lower() for name in names}) == len(names)
    assert all("/" not in name and len(name) < 120 for name in names)


def lines(drawing, style):
    """The lengths of those in one style, px."""
    found = []
    for shape in ElementTree.fromstring(drawing).iter(f"{SVG}polyline"):
        if shape.get("stroke") == style:
            points = [complex(*map(float, point.split(","))) for point in shape.get("points").split()]
            found.append(sum(abs(b - a) for a, b in pairwise(points)))
    return found


def test_a_plate_through_a_tube_shows_both_seams_its_slots_and_the_cap():
    result = sizer.check(roof("pratt", "pitched", "SHS 100x5 hot", "SHS 70x3.2 hot", load=0.8))
    found, drawing = result.joints["B0"], drawings(result)["B0"]
    weld, plate = found.welds["B0-T1"], found.plates[0]
    toe, back, near, far = sorted(lines(drawing, WELD))
    assert near == far and near / back == pytest.approx(plate.length / weld.heel, rel=0.01) and toe
    assert len(lines(drawing, BUTT)) == 1 and len(lines(drawings(result)["T2"], BUTT)) == 2
    wanted = {f"slot {weld.slot_length:g}", f"slot {plate.thickness + 2:g} × {weld.slot_length:g}"}
    assert wanted <= set(texts(drawing)) and f"slotted {plate.thickness + 2:g} wide" in drawing


def test_the_butt_welds_of_a_slotted_web_and_of_a_toe_are_drawn():
    slotted = drawings(sizer.check(heel("IPE 200", "HEB 200", 620)))["A"]
    assert lines(slotted, BUTT) and "butt weld: web" in slotted
    flat, steep = (
        drawings(sizer.check(rig("SHS 150x8 hot", [("SHS 80x4 hot", angle, 50)])))["J"] for angle in (45, 70)
    )
    assert len(lines(flat, BUTT)) == 1 and not lines(steep, BUTT)


def test_a_gusset_under_a_ridge_gives_the_sides_that_the_chord_cuts_short():
    result = sizer.check(roof("pratt", "pitched", "1/2 IPE 240", "2L 60x6"))
    plate = result.joints["T2"].plates[0]
    side = plate.height - plate.length / 2 * 2.4 / 6
    assert texts(drawings(result)["T2"]).count(f"{side:.0f}") == 2

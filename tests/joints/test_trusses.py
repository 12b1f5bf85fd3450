"""Whole trusses: every node is covered, and what is not says so."""

import itertools
import json
import pickle

import pytest

import sizer
from sizer.errors import InputError
from sizer.rules.joints.clauses import JOINTS, OTHERS
from tests.joints.helpers import FORMULAS, assert_written_formulas_agree, joint, reason, resistance, roof
from tests.joints.test_tubes import CHS_K, pair, two_planes

MAKES = [
    ("1/2 IPE 240", "2L 60x6", None),
    ("1/2 IPE 240", "L 70x7", "HEA 100"),
    ("2L 80x8", "2L 60x6", None),
    ("CHS 114.3x5 hot", "CHS 76.1x3.2 hot", None),
    ("SHS 100x5 hot", "SHS 70x3.2 hot", None),
]
SHAPES = [("parallel", {}), ("pitched", {}), ("pitched", {"end_depth": 1.0}), ("saw-tooth", {})]


@pytest.mark.parametrize(("chord", "web", "bottom"), MAKES)
def test_every_node_of_a_standard_truss_is_verified(chord, web, bottom):
    for type, (shape, keys) in itertools.product(("pratt", "howe", "warren"), SHAPES):
        result = sizer.check(roof(type, shape, chord, web, bottom, load=0.8, **keys))
        nodes = {node for name in result.members for node in name.split("-")}
        assert set(result.joints) == nodes
        for node, found in result.joints.items():
            assert found.utilisation is not None and found.utilisation <= 1 + 1e-9, (type, shape, node)
            if type == "pratt":
                assert_written_formulas_agree(found)


def test_the_written_formulas_of_the_rarer_checks_agree_with_the_rules():
    wide = ("SHS 140x5 hot", 60, -100)
    found = [
        joint("SHS 150x6.3 hot", [wide], N0=-900),
        joint("SHS 160x8 hot", [wide, (wide[0], -120, -100)]),
        joint("SHS 150x8 hot", pair("SHS 80x4 hot"), N0=-900, joints={"gap": 50}),
        joint("SHS 150x8 hot", pair("CHS 88.9x4 hot"), joints={"gap": 40}, steel="S460"),
        joint("CHS 168.3x5 hot", [("CHS 88.9x4 hot", angle, -50) for angle in (90, -90)]),
        joint("CHS 219.1x12.5 hot", CHS_K, N0=-1566, joints={"gap": 120, "throat": 3}),
        joint("1/2 IPE 140", [("2L 60x6", 50, 250)], joints={"extend_webs": False, "throat": 4}),
        joint("HEA 400", [("2L 100x10", 5, 1000)], joints={"throat": 3}),
        sizer.check(two_planes(80)).joints["J"],
    ]
    for each in found:
        assert_written_formulas_agree(each)
    assert FORMULAS.keys() == JOINTS.keys() | OTHERS.keys()


def test_a_symmetric_truss_has_symmetric_joints():
    scenario = roof("warren", "pitched", "SHS 100x5 hot", "SHS 70x3.2 hot", end_depth=1.0)
    found = sizer.check(scenario).joints
    for left, right in (("B0", "B4"), ("B1", "B3"), ("T0", "T6"), ("T1", "T5"), ("T2", "T4")):
        assert found[left].utilisation == pytest.approx(found[right].utilisation)
        assert sorted(found[left].gaps) == pytest.approx(sorted(found[right].gaps))


def test_a_generated_frame_with_joints_has_hinged_web_members_unless_told_otherwise():
    scenario = roof("pratt", "pitched", "HEA 120", "2L 60x6") | {"model": "frame"}
    hinged = sizer.check(scenario)
    assert hinged.ok and any("5.1.5(4)" in note for note in hinged.assumptions)
    scenario["truss"]["hinged_web"] = False
    rigid = sizer.check(scenario)
    assert not rigid.ok and "hinge it" in reason(rigid.joints["B1"])
    assert any("not verified" in warning for warning in rigid.warnings)


def rigid_girder(scale=1.0, without=None):
    """The Warren truss of Corus Tubes, Design of SHS welded joints, chapter 6, as a frame."""
    nodes = {"B0": (0, 0), "B1": (2, 0), "B2": (4, 0), "T0": (1, 1.4281), "T1": (3, 1.4281)}
    bars = dict.fromkeys(("B0-B1", "B1-B2", "T0-T1"), "SHS 150x12.5 hot")
    bars |= dict.fromkeys(("B0-T0", "T0-B1", "B1-T1", "T1-B2"), "SHS 80x8 hot")
    return {
        "steel": "S275",
        "nodes": {name: [scale * x, scale * z] for name, (x, z) in nodes.items()},
        "supports": {"B0": "pinned", "B2": "roller"},
        "members": [
            {"name": k, "nodes": k.split("-"), "section": v} for k, v in bars.items() if k != without
        ],
        "joints": {"gap": 40},
        "load_cases": {"P": {"kind": "design", "loads": [{"node": "T0", "Fz": -300}]}},
    }


def test_secondary_moments_are_neglected_in_a_triangulated_frame_of_slender_members():
    result = sizer.check(rigid_girder())
    assert result.ok and any("5.1.5(3)" in note for note in result.assumptions)
    assert resistance(result.joints["B1"], "chord_face") == pytest.approx(609.9, rel=1e-3)


@pytest.mark.parametrize(
    "frame", [rigid_girder(scale=0.4), rigid_girder(without="B1-T1")], ids=["stocky", "open"]
)
def test_other_moments_in_web_members_are_not_verified(frame):
    assert "moment" in reason(sizer.check(frame).joints["T0"])


def test_a_generated_truss_is_slotted_at_its_heels_but_not_for_flat_diagonals():
    def checked(shape, **joints):
        return sizer.check(roof("pratt", shape, "SHS 100x5 hot", "SHS 70x3.2 hot", load=0.8, joints=joints))

    pitched, flat = checked("pitched"), checked("parallel")  # a heel of 21.8°; diagonals at 26.6°
    assert pitched.ok and pitched.joints["B0"].type == "gusset"
    assert any("slotted" in note for note in pitched.assumptions)
    assert not flat.ok and "slotted = true" in reason(flat.joints["B1"])
    assert checked("parallel", slotted=True).ok and not checked("pitched", slotted=False).ok


def test_a_given_gap_gives_way_only_at_an_end_support_where_it_is_too_eccentric():
    # Beside the end post a gap of 40 needs e = (40 + 35 + 35 / sin 45°) - 60 = 64 mm, and 30 is the limit.
    scenario = roof("warren", "parallel", "SHS 120x6.3 hot", "SHS 70x3.2 hot", joints={"gap": 40})
    result = sizer.check(scenario)
    assert result.ok and result.joints["B1"].gaps == (40,) and result.joints["B0"].eccentricity <= 30
    assert any("its own: B0, B4" in note for note in result.assumptions)


def test_a_bolted_member_is_not_verified_and_a_skipped_joint_is_named():
    scenario = roof("pratt", "parallel", "HEA 120", "L 80x8")
    scenario["members"] = [{"name": "B2-T2", "bolts": 2, "pitch": 60, "hole_diameter": 18}]
    assert "bolted" in reason(sizer.check(scenario).joints["B2"])
    skipped = sizer.check(scenario | {"joints": {"skip": ["B2", "T2"]}})
    assert skipped.ok and "B2" not in skipped.joints and any("B2, T2" in note for note in skipped.assumptions)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"joints": {"skip": ["B22"]}}, "B22"),
        ({"joints": {"throat": 2}}, "throat"),
        ({"joints": {"type": "bolted"}}, "welded"),
        (
            {
                "code": "allowable-stress",
                "material": dict.fromkeys(("E", "density", "tension", "compression"), 100),
            },
            "design code",
        ),
    ],
)
def test_bad_input_is_refused(keys, words):
    with pytest.raises(InputError, match=words):
        sizer.size(roof("pratt", "parallel", ["HEA 100..140"], "L 80x8") | keys)


def test_the_joints_survive_json_and_pickle():
    result = sizer.check(roof("pratt", "pitched", "1/2 IPE 240", "2L 60x6"))
    stored = json.loads(result.to_json())
    assert set(stored["joints"]["B1"]["welds"]["B1-T1"]) >= {"throat", "heel", "toe", "setback"}
    assert stored["joint_steel"]["packs_kg"] == result.joint_steel.packs_kg
    assert pickle.loads(pickle.dumps(result.joints)) == dict(result.joints)


def test_the_knees_of_a_portal_frame_are_not_verified():
    loads = {"P": {"kind": "design", "loads": [{"group": "rafters", "qz": -3}]}}
    groups = {name: {"section": "IPE 300"} for name in ("columns", "rafters")}
    portal = {"span": 10.0, "height": 4.0, "rise": 1.0}
    result = sizer.check({"portal": portal, "groups": groups, "load_cases": loads, "joints": {}})
    assert len(result.joints) == 3 and all("moment" in reason(found) for found in result.joints.values())

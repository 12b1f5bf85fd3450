"""The search with joints, against trying every design."""

import itertools

import numpy as np
import pytest
from pytest import approx

import sizer
from sizer.design.joints.forces import EndForces
from sizer.design.joints.verdict import joinery_of
from sizer.design.structure import Structure
from sizer.scenario.generators import expanded
from sizer.scenario.reader import validate
from tests.joints.helpers import roof

TEES, ANGLES = ["1/2 IPE 140", "1/2 IPE 180", "T-long IPE 140"], ["2L 40x4", "2L 45x5", "L 60x5"]
ROUND = (
    ["CHS 76.1x3.2 hot", "CHS 88.9x3.2 hot", "CHS 76.1x5 hot"],
    ["CHS 42.4x2.6 hot", "CHS 60.3x2.6 hot", "CHS 76.1x2.6 hot"],
)
SQUARE = (
    ["SHS 70x3.2 hot", "SHS 80x4 hot", "SHS 70x5 hot"],
    ["SHS 40x2.6 hot", "SHS 50x3.2 hot", "SHS 70x3.2 hot"],
)
PROPPED = {"supports": {"B0": "pinned", "B2": "roller", "B4": "roller"}}


def lightest_of_all(scenario):
    """Each design is checked in full, in order of the mass of its bars, until those alone are too heavy."""
    structure = Structure(validate(scenario))
    problem, most = structure.problem, scenario.get("search", {}).get("max_sections", 99)
    designs = np.array(list(itertools.product(*(group.candidates for group in problem.groups))))
    bars = problem.stock.mass[designs] @ [group.length for group in problem.groups]
    best = np.inf
    for index in np.argsort(bars):
        if bars[index] < best and len(set(designs[index])) <= most and structure.respond(designs[index]).ok:
            result = structure.result(designs[index])
            best = min(best, result.mass_kg if result.ok else np.inf)
    return best


@pytest.mark.parametrize(
    "scenario",
    [
        roof("pratt", "pitched", TEES, ANGLES, span=8.0),
        roof(
            "warren",
            "parallel",
            [*TEES[1:], "T-long IPE 200"],
            ANGLES,
            span=8.0,
            joints={"extend_webs": False},
        ),
        roof("howe", "parallel", *ROUND, span=8.0),
        roof("pratt", "saw-tooth", *ROUND, span=10.0),
        roof("warren", "parallel", *SQUARE, load=1.3) | {"search": {"max_sections": 2}},
        roof("warren", "parallel", *SQUARE) | {"limits": [{"max_mm": 11}]},
        roof("pratt", "parallel", *SQUARE, load=1.5) | PROPPED,
        roof("pratt", "parallel", *ROUND) | {"self_weight": False},
    ],
    ids=["gussets", "webs", "round", "slotted", "few-sections", "stiff", "indeterminate", "weightless"],
)
def test_the_search_equals_brute_force(scenario):
    result = sizer.size(scenario)
    assert result.ok and result.optimal
    assert result.mass_kg == approx(lightest_of_all(scenario)) == result.lower_bound_kg


def test_whole_families_do_no_worse_than_a_part_of_them():
    """With a given gap few pairs can be joined, and the answer lies beyond the cheapest combinations."""

    def sized(chords, web):
        return sizer.size(
            roof("warren", "parallel", [chords], [web], span=18.0, panels=8, depth=1.8, joints={"gap": 40})
        )

    whole, part = sized("SHS cold", "SHS cold"), sized("SHS 100x3 cold..160x6", "SHS 50x2.5 cold..90x4")
    assert whole.optimal and part.ok and whole.mass_kg <= part.mass_kg + 1e-6


def test_a_chord_that_only_just_carries_the_self_weight_does_not_stall_the_proof():
    """1/2 IPE 270 passes or fails by the weight of the other bars, so most designs with it are near misses."""
    scenario = roof("howe", "pitched", ["1/2 IPE"], ["2L"], span=18.0, panels=8, bottom_restraint_every=2)
    scenario["spacing"] = 6.0
    for case, pz in zip(scenario["load_cases"].values(), (-0.5, -0.8, 0.6), strict=True):
        case["loads"] = [{"group": "top_chord", "pz": pz}]
    result = sizer.size(scenario)
    chosen = {name: {"section": group.section} for name, group in result.groups.items()}
    missed = sizer.check(scenario | {"groups": chosen | {"top_chord": {"section": "1/2 IPE 270"}}})
    assert result.optimal and missed.groups["top_chord"].utilisation == approx(1, abs=0.01)


def test_the_lightest_bars_fail_at_a_joint_and_the_answer_passes():
    scenario = roof("warren", "parallel", ["SHS cold"], ["SHS cold"], span=16.0, load=1.5)
    plain = sizer.size({key: value for key, value in scenario.items() if key != "joints"})
    lightest = {name: {"section": group.section} for name, group in plain.groups.items()}
    assert plain.ok and not sizer.check(scenario | {"groups": lightest}).ok

    result = sizer.size(scenario)
    chosen = {name: {"section": group.section} for name, group in result.groups.items()}
    assert result.optimal and sizer.check(scenario | {"groups": chosen}).ok
    welded = {"top_chord": 0.9, "bottom_chord": 0.9, "diagonals": 0.75, "posts": 0.75}  # EN 1993-1-1 BB.1.3
    bars = {
        name: scenario["groups"][name] | {"beta_y": each, "beta_z": each} for name, each in welded.items()
    }
    bars = sizer.size({key: value for key, value in scenario.items() if key != "joints"} | {"groups": bars})
    assert result.joint_steel.mass_without_joints_kg == approx(bars.mass_kg)
    assert result.joint_steel.added_kg == approx(result.mass_kg - bars.mass_kg)
    ruled_out = [each for each in result.groups["top_chord"].rejected if getattr(each, "joint", None)]
    assert ruled_out
    for each in ruled_out[-3:]:
        swapped = sizer.check(scenario | {"groups": chosen | {"top_chord": {"section": each.section}}})
        assert swapped.joints[each.joint].utilisation == approx(each.utilisation, rel=0.02)


def test_without_gussets_a_long_web_tee_takes_the_place_of_a_half_section():
    def chords(extend_webs):
        scenario = roof(
            "warren",
            "parallel",
            ["1/2 IPE", "T-long IPE"],
            "2L 60x6",
            span=6.0,
            joints={"extend_webs": extend_webs},
        )
        return sizer.size(scenario).groups["bottom_chord"]

    extended, long = chords(True), chords(False)
    assert extended.family == "1/2 IPE" and long.family == "T-long IPE"
    assert next(each for each in long.rejected if each.section == extended.section).check == "fit"


def test_when_no_sections_can_be_joined_it_says_so():
    result = sizer.size(roof("warren", "parallel", ["HEA 100..140"], ["SHS 60x4 hot", "SHS 70x4 hot"]))
    assert not result.ok and not result.optimal and all(group.section for group in result.groups.values())
    assert any(note.startswith("No choice of these sections") for note in result.warnings)


def test_a_group_for_every_member_gets_a_design_and_an_honest_bound():
    grouped = roof(
        "warren", "parallel", ["CHS 42.4x2.6 hot..114.3x5"], ["CHS 42.4x2.6 hot..114.3x5"], panels=3
    )
    drawn = expanded(validate(grouped))
    members = [
        {"name": m.name, "nodes": m.nodes, "group": m.name, **grouped["groups"][m.group]}
        for m in drawn.members
    ]
    loads = {"P": {"kind": "design", "loads": [{"node": f"T{i}", "Fz": -35} for i in (1, 2, 3)]}}
    keys = {
        "model": "truss",
        "nodes": drawn.nodes,
        "supports": drawn.supports,
        "joints": {},
        "load_cases": loads,
    }
    apart = sizer.size(keys | {"members": members})
    together = sizer.size(
        keys
        | {"members": [each | {"group": m.group} for each, m in zip(members, drawn.members, strict=True)]}
    )
    assert apart.ok and together.optimal
    assert apart.joint_steel.mass_without_joints_kg <= apart.lower_bound_kg + 1e-6
    assert apart.lower_bound_kg <= apart.mass_kg <= 1.02 * together.mass_kg


def test_a_time_limit_never_returns_a_failing_design_as_passing():
    scenario = roof("warren", "parallel", ["SHS cold"], ["SHS cold"]) | {"search": {"time_limit": 1e-6}}
    result = sizer.size(scenario)
    chosen = {name: {"section": group.section} for name, group in result.groups.items()}
    assert not result.optimal and result.ok == sizer.check(scenario | {"groups": chosen}).ok


@pytest.mark.parametrize(
    ("chord", "web"),
    [
        (["1/2 IPE 100..240", "HEA 100"], ["2L 40x4..70x7", "L 50x5"]),
        (["2L 50x5..90x9"],) * 2,
        *((["CHS hot"],) * 2, (["SHS hot"], ["SHS hot", "CHS hot"])),
    ],
)
@pytest.mark.parametrize(
    ("shape", "code"), [("parallel", "EN1993"), ("pitched", "EN1993"), ("pitched", "CTE")]
)
def test_a_band_of_forces_never_costs_more_than_any_forces_within_it(chord, web, shape, code):
    """This is what makes the bound honest."""
    structure, random = (
        Structure(validate(roof("pratt", shape, chord, web, load=1.5) | {"code": code})),
        np.random.default_rng(7),
    )
    joinery, groups = joinery_of(structure), structure.problem.groups
    response = structure.respond(np.array([group.candidates[0] for group in groups]))
    designs = np.array([random.choice(group.candidates[:45], 600) for group in groups])
    nodes = np.tile(np.arange(len(joinery.nodes)), 600)
    rows = designs[joinery.groups[:, nodes], np.arange(600).repeat(len(joinery.nodes))]
    ends, trials = response.end_forces, [response.trial]
    slack = random.uniform(0, 0.1, ends.shape[:2]) * abs(ends[:, :, 0, 0]) + 300
    bound = joinery.prices(EndForces(ends, trials, slack), nodes, rows)
    assert np.isfinite(bound).sum() > 100
    for _ in range(3):
        moved = ends.copy()
        moved[..., 0] += (random.choice([-1, 1], slack.shape) * slack)[:, :, None]
        assert (bound <= joinery.prices(EndForces(moved, trials), nodes, rows) + 1e-9).all()


def test_with_every_joint_skipped_only_the_packs_count():
    skip = [f"{level}{index}" for level in "BT" for index in range(5)]
    scenario = roof("pratt", "parallel", ["1/2 IPE"], ["2L 30x3..70x7"], joints={"skip": skip})
    result = sizer.size(scenario)
    assert (
        result.optimal
        and not result.joints
        and result.joint_steel.plates_kg == 0 < result.joint_steel.packs_kg
    )
    assert all(group.rejected for group in result.groups.values())

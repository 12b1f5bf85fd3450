"""Which checks each force asks for, however small it is, and the clause that each cites."""

import pytest
from pytest import approx

import sizer
from tests.helpers import Millimetres, checked, run, value

STRUT, COMBINED = "compression buckling_y buckling_z", "section_interaction interaction_y interaction_z"
TWISTING = f"{STRUT} buckling_torsional"
HELD, CTE = {"restraints": "continuous"}, {"code": "CTE"}
BOLT = {"bolts": 1, "edge": 35, "hole_diameter": 18}
CASES = [
    ("HEB 200", {"N": 1}, {}, "tension"),
    ("HEB 200", {"N": -1}, {}, TWISTING),
    ("HEB 200", {"N": [1, -1]}, {}, f"tension {TWISTING}"),
    ("HEB 200", {"N": -1}, HELD, "compression buckling_y"),
    ("HEB 200", {"Vz": 1}, {}, "shear_z"),
    ("HEB 200", {"Vy": -1}, {}, "shear_y"),
    ("HEB 200", {"T": 1}, {}, "torsion"),
    ("HEB 200", {"My": 1}, {}, "bending_y ltb"),
    ("HEB 200", {"My": -1}, HELD, "bending_y"),
    ("HEB 200", {"Mz": -1}, {}, "bending_z"),
    ("HEB 200", {"My": 1, "Mz": 1}, {}, f"bending_y bending_z ltb {COMBINED}"),
    ("HEB 200", {"My": 1, "Mz": 1}, HELD, "bending_y bending_z section_interaction"),
    ("HEB 200", {"N": 1, "My": 1}, {}, "tension bending_y ltb section_interaction"),
    ("HEB 200", {"N": 1, "Mz": 1}, {}, "tension bending_z section_interaction"),
    ("HEB 200", {"N": -1, "My": 1}, {}, f"{TWISTING} bending_y ltb {COMBINED}"),
    ("HEB 200", {"N": -1, "Mz": 1}, {}, f"{TWISTING} bending_z {COMBINED}"),
    ("HEB 200", {"N": -1, "My": 1}, HELD, f"compression buckling_y bending_y {COMBINED}"),
    ("SHS 100x5 hot", {"N": -1}, {}, STRUT),
    ("SHS 100x5 hot", {"T": 1}, {}, "torsion"),
    ("SHS 100x5 hot", {"N": 1, "T": 1}, {}, "tension torsion section_interaction"),
    ("SHS 100x5 hot", {"My": 1, "T": 1}, {}, "bending_y torsion section_interaction"),
    ("SHS 100x5 hot", {"My": 1, "Mz": 1}, {}, "bending_y bending_z section_interaction"),
    ("CHS 114.3x5 hot", {"Vz": 1}, {}, "shear_z"),
    ("CHS 114.3x5 hot", {"Vy": 1}, {}, "shear_y"),
    ("CHS 273x4 cold", {"Vz": 1}, {"steel": "S355"}, "shear_z shear_buckling"),
    ("HEA 1000", {"Vz": 1}, {"steel": "S355"}, "shear_z shear_buckling"),
    ("HEA 1000", {"Vy": 1}, {"steel": "S355"}, "shear_y"),
    ("1/2 HEB 200", {"N": -1}, {}, TWISTING),
    ("1/2 HEB 200", {"Mz": 1}, {}, "bending_z ltb_z"),
    ("1/2 HEB 200", {"Mz": 1}, HELD, "bending_z"),
    ("1/2 HEB 200", {"My": 1}, {}, "bending_y ltb"),
    ("1/2 IPE 300", {"N": -1}, {}, f"{TWISTING} {COMBINED}"),
    ("1/2 IPE 300", {"N": 1}, {}, "tension"),
    ("UPN 200", {"My": 1}, {}, "bending_y ltb"),
    ("L 80x8", {"N": -1}, {}, f"{TWISTING} buckling_v"),
    ("L 80x8", {"N": -1}, HELD, "compression buckling_y"),
    ("L 80x8", {"N": -1}, BOLT, f"{TWISTING} buckling_v {COMBINED}"),
    ("L 80x8", {"N": 1}, BOLT, "tension"),
    ("L 80x8", {"My": 1}, {}, f"bending_y bending_z ltb {COMBINED}"),
    ("L 80x8", {"Mz": 1}, {}, f"bending_y bending_z ltb {COMBINED}"),
    ("2L 60x6", {"N": -1}, HELD, "compression buckling_y"),
    ("2L 60x6", {"N": -1}, HELD | {"pack_spacing": 0.5}, STRUT),
    ("HEB 200", {"N": 1}, CTE, "tension slenderness"),
    ("HEB 200", {"N": -1}, CTE, f"{TWISTING} slenderness"),
    ("HEB 200", {"N": 0}, CTE, "slenderness"),
    ("HEB 200", {"My": 1}, CTE, "bending_y ltb"),
    ("HEB 200", {"Mz": 1}, CTE, "bending_z"),
]


@pytest.mark.parametrize("size", [1, 1e-7])
def test_each_force_asks_for_its_own_checks_and_no_others(size):
    """In one scenario, so that a member's checks cannot depend on its neighbours'; and then each alone."""

    def member(index, section, forces, keys):
        forces = {
            key: [size * each for each in force] if isinstance(force, list) else size * force
            for key, force in forces.items()
        }
        return {"name": str(index), "section": section, "length": 3, "forces": [forces]} | {
            key: each for key, each in keys.items() if key != "code"
        }

    for code in ("EN1993", "CTE"):
        cases = [case for case in CASES if case[2].get("code", "EN1993") == code]
        members = [member(index, *case[:3]) for index, case in enumerate(cases)]
        for batch in [members] + [[each] for each in members] * (size < 1):
            for name, found in sizer.check({"code": code, "members": batch}).members.items():
                assert set(found.checks) == set(cases[int(name)][3].split()), cases[int(name)]
                assert all(check.utilisation > 0 for check in found.checks.values()), cases[int(name)]


@pytest.mark.parametrize(
    ("code", "document", "numbers"),
    [
        (
            "EN1993",
            "EN 1993-1-1",
            ["6.2.4", "6.2.6", "6.2.5", "6.2.9.1", "6.3.1.2", "6.3.2.3", "6.3.3 (6.61)"],
        ),
        ("CE", "CE Anejo 22", ["6.2.4", "6.2.6", "6.2.5", "6.2.9.1", "6.3.1.2", "6.3.2.3", "6.3.3 (6.61)"]),
        ("CTE", "DB SE-A", ["6.2.5", "6.2.4", "6.2.6", "6.2.8", "6.3.2.1", "6.3.3.2", "6.3.4.2"]),
    ],
)
def test_clauses(code, document, numbers):
    checks = checked("HEB 200", {"N": -100, "My": [10, 0]}, length=4, code=code).checks
    keys = (
        "compression",
        "shear_z",
        "bending_y",
        "section_interaction",
        "buckling_y",
        "ltb",
        "interaction_y",
    )
    assert [checks[key].clause for key in keys] == [f"{document} {number}" for number in numbers]


@pytest.mark.parametrize(
    ("section", "keys", "widest"),
    [
        ("L 80x8", {"bolts": 2, "pitch": 120}, 72 / 2),
        ("2L 80x8", {"bolts": 2, "pitch": 120}, 72 / 2),
        ("L 100x50x6", {"bolts": 2, "pitch": 120, "connected_leg": "short"}, 44 / 2),
        ("L 80x8", {"bolts": 1, "edge": 52}, 20 / 0.8),
        ("IPE 120", {"holes": 1}, 120 / 2.4),
    ],
)
def test_room_for_a_hole(section, keys, widest):
    """1.2 d0 to an edge, EN 1993-1-8 table 3.3, and 0.8 d0 to the other leg."""
    assert [run(section, {"N": 0.01}, hole_diameter=widest + more, **keys).ok for more in (-0.1, 0.1)] == [
        True,
        False,
    ]


@pytest.mark.parametrize(("section", "widest"), [("2L 60x6", 30), ("2L 200x20", 40)])
@pytest.mark.parametrize("forces", [{"N": -1e-4}, {"My": 1e-7}, {"Mz": 1e-7}])
def test_two_angles_are_closely_spaced_across_a_gusset(section, widest, forces):
    assert [run(section, forces, gap=widest + more).ok for more in (0.0, 0.1)] == [True, False]


@pytest.mark.parametrize(("code", "bays"), [("EN1993", 3), ("CTE", 4)])
def test_the_least_number_of_bays_allows_for_a_rounded_spacing(code, bays):
    def passes(forces, over):
        return run("2L 60x6", forces, length=2, pack_spacing=2 / bays * over, code=code).ok

    assert [passes({"N": -1e-4}, 1.019), passes({"N": -1e-4}, 1.021), passes({"N": 1}, 2)] == [
        True,
        False,
        True,
    ]


def test_angles_act_as_one_with_packs_at_15_radii():
    widest = 15 * Millimetres("L 60x6").iv / 1e3
    assert [run("2L 60x6", {"Mz": 0.1}, pack_spacing=widest * over).ok for over in (0.999, 1.001)] == [
        True,
        False,
    ]
    assert run("2L 60x6", {"My": 0.1}, pack_spacing=2 * widest).ok


@pytest.mark.parametrize(("tw", "verified"), [(15.1, True), (14.9, False)])
def test_a_plastic_moment_takes_k_of_0_4_against_flange_induced_buckling(tw, verified):
    """EN 1993-1-5 (8.1), for a web of class 2 between flanges that are far too heavy for it."""
    hw, fy = 960, 380
    b = hw * 15 * (0.4 * 210_000 / fy * 15 / hw) ** 2 / 140
    sections = {"g": {"shape": "welded-I", "h": hw + 280, "b": b, "tw": tw, "tf": 140}}
    result = run("g", {"My": 100}, sections=sections, steel="S460", **HELD)
    assert (result.members["m"].section_class, result.ok) == (2, verified)


def test_the_limit_of_a_utilisation_is_sharp():
    N = value(checked("IPE 200", {"N": 1}), "tension")
    assert [run("IPE 200", {"N": N * over}).ok for over in (1, 1 + 1e-8)] == [True, False]
    assert checked("IPE 200", {"N": N / 2}).utilisation == approx(0.5)


@pytest.mark.parametrize(
    ("code", "cited"),
    [("EN1993", "EN 1993-1-8 3.10.3"), ("CTE", "EN 1993-1-8 3.10.3"), ("CE", "CE Anejo 26 3.10.3")],
)
def test_a_clause_of_another_part(code, cited):
    assert checked("L 80x8", {"N": 1}, code=code, **BOLT).checks["tension"].clause == cited

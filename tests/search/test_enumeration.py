"""The pick against a plain scan of `check`, and what the result says of the others."""

import random

import pytest
from pytest import approx

import sizer
from sizer.design import trial
from tests.helpers import Millimetres, udl

MIXES = [
    ["IPE", "HEA 100..400"],
    ["1/2 IPE", "T-long IPE", "2L 40x4..100x10"],
    ["SHS 40x3.2..150x8 hot", "SHS 40x3..150x8 cold"],
    ["UPN", "L 50x5..150x15", "2UPN box"],
]


def job(seed):
    """A group of three members under four cases."""
    draw = random.Random(seed)
    bending = draw.choice([0, 1, 1])

    def forces():
        My = draw.choice([udl(draw.uniform(-15, 25)), [draw.uniform(-15, 15) for _ in range(3)]])
        moments = {"My": My, "Mz": draw.choice([0, draw.uniform(0, 2)])}
        return {"N": draw.uniform(-150, 200), **(moments if bending else {})}

    members = [
        {"name": name, "group": "g", "length": draw.uniform(1, 4), "forces": [forces() for _ in range(4)]}
        for name in "abc"
    ]
    top = {"code": draw.choice(["EN1993", "CE", "CTE"]), "steel": draw.choice(["S275", "S355"])}
    return top | {"members": members, "groups": {"g": {"candidates": MIXES[seed % len(MIXES)]}}}


def sections_of(scenario):
    return [each for name in scenario["groups"]["g"]["candidates"] for each in sizer.section(name)]


def scan(scenario):
    """Every candidate through `check`, as a group of its own."""
    sections = sections_of(scenario)
    members = [
        member | {"name": f"{s.name} {member['name']}", "group": s.name, "section": s.name}
        for s in sections
        for member in scenario["members"]
    ]
    checked = sizer.check(scenario | {"groups": {}, "members": members}).members.values()
    worst = {s.name: max(m.utilisation for m in checked if m.section == s.name) for s in sections}
    return worst, sorted(
        (round(s.mass_kg_m, 5), worst[s.name], s.name) for s in sections if worst[s.name] <= 1
    )


@pytest.mark.parametrize("seed", range(12))
def test_the_pick_is_that_of_a_plain_scan(seed, monkeypatch):
    scenario = job(seed)
    worst, passing = scan(scenario)
    if seed % 3:
        monkeypatch.setattr(trial, "FEW_EIGENVALUES", 0)
        monkeypatch.setattr(trial, "BLOCK", 50)
    result = sizer.size(scenario)
    group = result.groups["g"]
    assert (group.section, group.utilisation) == (passing[0][2], approx(passing[0][1]))
    assert result.optimal and result.lower_bound_kg == result.mass_kg
    lighter = {s.name for s in sections_of(scenario) if round(s.mass_kg_m, 5) < passing[0][0]}
    assert {each.section: each.utilisation for each in group.rejected} == approx(
        {name: worst[name] for name in lighter}
    )
    for family, best in group.best_by_family.items():
        assert best.section == next(name for *_, name in passing if sizer.section(name).family == family)


@pytest.mark.parametrize("seed", range(4))
def test_the_order_of_the_candidates_changes_nothing(seed):
    scenario = job(seed)
    names = [each.name for each in sections_of(scenario)]
    random.Random(seed).shuffle(names)
    assert (
        sizer.size(scenario | {"groups": {"g": {"candidates": names}}}).to_dict()
        == sizer.size(scenario).to_dict()
    )


@pytest.mark.parametrize("mix", MIXES)
@pytest.mark.parametrize("code", ["EN1993", "CTE"])
def test_larger_forces_never_give_a_lighter_pick(mix, code):
    factors = [1.08**step for step in range(40)]
    members = [
        {
            "name": str(f),
            "length": 2.5,
            "candidates": mix,
            "forces": [{"N": -10 * f, "My": udl(f), "Mz": [0.1 * f, 0]}],
        }
        for f in factors
    ]
    masses = [group.mass_kg for group in sizer.size({"code": code, "members": members}).groups.values()]
    assert masses == sorted(masses) and masses[-1] > 2 * masses[0]


def test_threads_change_nothing(monkeypatch):
    alone = sizer.size(job(1)).to_dict()
    monkeypatch.setattr(trial, "BLOCK", 64)
    monkeypatch.setattr("sizer.threads.WORTH_THREADS", 0)
    threaded = sizer.size(job(1)).to_dict()
    assert threaded["members"] == alone["members"]
    assert threaded["groups"]["g"]["section"] == alone["groups"]["g"]["section"]


def test_a_tie_in_mass_goes_to_the_lower_utilisation():
    result = sizer.pick(["CHS 114.3x5 cold", "CHS 114.3x5 hot"], compression=100, length=4)
    assert result.groups["member"].section == "CHS 114.3x5 hot"
    assert not result.groups["member"].rejected


def test_a_section_that_is_not_verified_is_named_and_never_picked():
    group = sizer.pick(["2L 80x8", "SHS 150x6.3 hot"], Mz=1, length=2, pack_spacing=1).groups["member"]
    (rejected,) = group.rejected
    assert group.section == "SHS 150x6.3 hot"
    assert (rejected.section, rejected.check, rejected.utilisation) == ("2L 80x8", "bending_z", None)
    assert "packs" in rejected.reason


@pytest.mark.parametrize(
    ("candidates", "keys", "expected"),
    [
        ("IPE,HEB", {"max_depth": 160.0}, "HEB 160"),
        ("IPE,HEB 100", {"max_width": 100.0}, None),
        ("IPE", {"min_thickness": 7.0}, "IPE 300"),
    ],
)
def test_filters(candidates, keys, expected):
    group = sizer.pick(candidates, My=75, length=3, restraints="continuous", **keys).groups["member"]
    assert group.section == expected
    assert {*keys, "bending_y"} >= {each.check for each in group.rejected} >= {*keys}


def test_nothing_fits_names_the_closest():
    result = sizer.pick("IPE 160..200", My=225, length=6, restraints="continuous")
    closest = result.groups["member"].closest
    assert not result.ok and not result.optimal
    assert (closest.section, closest.utilisation) == (
        "IPE 200",
        approx(225e6 / (Millimetres("IPE 200").Wpl_y * 275)),
    )


def test_max_utilisation():
    keys = {"My": 75, "length": 3, "restraints": "continuous"}
    assert sizer.pick("IPE", **keys).groups["member"].section == "IPE 220"
    assert sizer.pick("IPE", max_utilisation=0.9, **keys).groups["member"].section == "IPE 240"


def test_a_member_s_keys_come_before_its_group_s_and_the_defaults():
    member = {"length": 4.0, "group": "g", "forces": [{"N": -100}]}
    result = sizer.size({
        "defaults": {"candidates": ["HEB"], "beta_y": 3.0, "beta_z": 3.0},
        "groups": {"g": {"section": "HEB 200", "beta_z": 2.0}},
        "members": [member | {"name": "a"}, member | {"name": "b", "Lcr_z": 1.0}],
    })  # fmt: skip
    lengths = [[m.checks[f"buckling_{axis}"].values["Lcr"] for axis in "yz"] for m in result.members.values()]
    assert lengths == [[12, 8], [12, 1]]
    assert result.groups["g"].section == "HEB 200"


def test_without_forces_check_gives_the_resistances():
    s = Millimetres("IPE 300")
    result = sizer.check({"members": [{"name": "m", "section": "IPE 300", "length": 4.0}]})
    checks = result.members["m"].checks
    assert result.ok and {"compression", "shear_z", "buckling_z", "ltb"} <= checks.keys()
    assert checks["tension"].values["resistance"] == approx(s.A * 0.275)
    assert checks["bending_y"].values["resistance"] == approx(s.Wpl_y * 275e-6)
    assert {check.utilisation for check in checks.values()} == {0}


def test_the_resistance_of_a_class_4_tee_comes_with_a_warning():
    for name, warned in (("1/2 IPE 140", False), ("1/2 IPE 300", True)):
        result = sizer.check({"members": [{"name": "m", "section": name, "length": 2.0}]})
        assert any("also bends" in warning for warning in result.warnings) == warned

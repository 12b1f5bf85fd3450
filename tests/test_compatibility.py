"""What users have stored, and the names that their programs use. Add to these; never change or drop one."""

import tomllib

import pytest

import sizer
from tests.helpers import ROOT
from tests.structures.helpers import design, simple_beam

STORED = ROOT / "tests/stored"

RESULT = (
    "format title code ok mass_kg lower_bound_kg optimal analyses alpha_cr assumptions warnings groups members "
    "reactions displacements limits joints joint_steel objective max_utilisation restraints"
)
GROUP = (
    "section family steel area_mm2 length mass_kg surface_m2 utilisation governing governing_member members "
    "rejected best_by_family closest"
)
MEMBER = "section group length class utilisation governing forces checks pack_spacing_mm"


def holds(found, stored):
    if isinstance(stored, dict) and isinstance(found, dict):
        return all(key in found and holds(found[key], value) for key, value in stored.items())
    if isinstance(stored, list) and isinstance(found, list):
        return len(found) == len(stored) and all(map(holds, found, stored))
    return found in (stored, [stored])  # one name may stand for a list of one


@pytest.mark.parametrize(
    "path", sorted(STORED.glob("*/*.toml")), ids=lambda path: f"{path.parent.name}/{path.stem}"
)
def test_a_stored_scenario_opens_whole(path):
    stored = tomllib.loads(path.read_text(encoding="utf-8"))
    opened = sizer.load(path).model_dump(mode="json", by_alias=True)
    if "source" in stored:  # its members are patterns, which the table's replace
        assert opened["members"] and opened["source"]["file"] == stored.pop("source")
        del stored["members"]
    assert holds(opened, stored)


def test_a_stored_stock_file_opens_whole():
    names = {each.name for each in sizer.section("yard", stock=[STORED / "format-1/yard.csv"])}
    assert names >= {"IPE 160", "IPE 240", "W8x31", "SHS 80x4 cold", "pipe 50"}


def test_public_names():
    for name in (
        "load",
        "pick",
        "size",
        "check",
        "compare",
        "section",
        "InputError",
        "Result",
        "Scenario",
        "Comparison",
    ):
        assert callable(getattr(sizer, name))


def test_result_fields():
    result = sizer.pick("IPE", udl=12, length=6).to_dict()
    group, member = result["groups"]["member"], result["members"]["member"]
    for found, names in (
        (result, RESULT),
        (group, GROUP),
        (group["rejected"][0], "section check utilisation mass_kg reason"),
        (member, MEMBER),
        (member["forces"], "N_min N_max Vy Vz My Mz T"),
        (member["checks"]["ltb"], "utilisation clause case values formula reason"),
        (member["checks"]["ltb"]["values"], "resistance slenderness chi Mcr"),
    ):
        assert found.keys() >= set(names.split())


def test_the_fields_of_a_restraint():
    strut = simple_beam(design({"node": "B", "Fx": -100}), member={"restraints": [2]})
    *_, last = sizer.check(strut).to_dict()["restraints"]
    assert last.keys() >= {"force", "case", "node", "member", "at"}
    assert (last["member"], last["at"], last["force"]) == (
        "AB",
        2,
        pytest.approx(100 / 100),
    )  # EN 1993-1-1 5.3.3

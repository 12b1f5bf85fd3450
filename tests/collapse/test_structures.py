"""The collapse analysis against the buckling curves and closed forms, and a few of the campaign's structures."""

import csv
import math
import tomllib

import pytest

import sizer
from benchmarks.collapse.structures.__main__ import main
from benchmarks.collapse.structures.collapse import collapse
from benchmarks.collapse.structures.fibres import section
from benchmarks.collapse.structures.kinds import KINDS, generate
from benchmarks.collapse.structures.limit import scaled
from benchmarks.collapse.structures.trial import seeded

E, FY = 210e6, 355e3


def column(name, length, load, **keys):
    return {
        "steel": "S355",
        "self_weight": False,
        "nodes": {"A": [0, 0], "B": [0, length]},
        "supports": {"A": "pinned", "B": ["ux"]},
        "members": [{"name": "column", "nodes": ["A", "B"], "section": name, **keys}],
        "load_cases": {"design": {"kind": "design", "loads": [{"node": "B", "Fz": -load}]}},
    }


@pytest.mark.parametrize(
    "name", ["CHS 114.3x5 hot", "RHS 200x100x8 cold", "SHS 60x5 hot", "IPE 300", "HEB 200"]
)
def test_the_fibres_have_the_plastic_moduli(name):
    (y, z, area), whole = section(name).fibres.T, sizer.section(name)
    assert (area @ abs(z) * 1e6, area @ abs(y) * 1e6) == pytest.approx(
        (whole.Wpl_y_cm3, whole.Wpl_z_cm3), 0.025
    )


@pytest.mark.parametrize("slenderness", [0.5, 0.8, 1.1, 1.5, 2.2])
@pytest.mark.parametrize(
    ("name", "radius", "alpha", "keys"),
    [
        ("SHS 100x5 hot", "iy_cm", 0.21, {}),
        ("CHS 114.3x5 hot", "iy_cm", 0.21, {"hinges": "both"}),
        ("RHS 200x100x8 cold", "iz_cm", 0.49, {}),
        ("HEB 200", "iy_cm", 0.34, {"restraints": "continuous"}),
        ("HEB 200", "iz_cm", 0.49, {"restraints": "continuous", "rotation": 90}),
    ],
)
def test_pinned_columns_follow_the_buckling_curves(name, radius, alpha, keys, slenderness):
    """EN 1993-1-1 (6.49)."""
    s = sizer.section(name)
    length = slenderness * math.pi * math.sqrt(E / FY) * getattr(s, radius) / 100
    phi = 0.5 * (1 + alpha * (slenderness - 0.2) + slenderness**2)
    chi = 1 / (phi + math.sqrt(phi**2 - slenderness**2))
    found = collapse(column(name, length, chi * s.A_cm2 * 1e-4 * FY, **keys))
    assert 0.995 < found.factor < 1.105
    assert found.alpha_cr == pytest.approx(1 / (chi * slenderness**2), 0.06)


@pytest.mark.parametrize("direction", ["ux", "uy"])
def test_a_stiff_column_on_a_soft_spring_falls_over_at_k_times_its_height(direction):
    scenario = column("SHS 200x10 hot", 4, load=40)
    scenario["supports"] = {"A": "pinned"}
    scenario["springs"] = {"B": {"ux": 1e4, "uy": 1e4, direction: 10}}
    found = collapse(scenario)
    assert found.alpha_cr == pytest.approx(1, 0.001)
    assert 0.9 < found.factor < 1


def test_a_fixed_beam_collapses_at_sixteen_plastic_moments():
    q = 16 * sizer.section("IPE 300").Wpl_y_cm3 * 1e-6 * FY / 6**2
    scenario = column("IPE 300", 6, 0, restraints="continuous")
    scenario["nodes"]["B"], scenario["supports"] = [6, 0], {"A": "fixed", "B": ["uz", "ry"]}
    scenario["load_cases"]["design"]["loads"] = [{"member": "column", "qz": -q}]
    assert collapse(scenario).factor == pytest.approx(1, abs=0.04)


def test_two_shallow_bars_snap_through():
    """At 2 EA (h / l)³ / 3√3, with the rise less its imperfection of π α l / 150. The bars stay elastic."""
    name, half, rise = "CHS 219.1x10 hot", 2, 0.06
    load = 2 * E * sizer.section(name).A_cm2 * 1e-4 * (rise / half - math.pi * 0.21 / 150) ** 3 / 27**0.5
    scenario = column(name, 0, load) | {"model": "truss", "supports": {"A": "pinned", "C": "pinned"}}
    scenario["nodes"] = {"A": [0, 0], "B": [half, rise], "C": [2 * half, 0]}
    scenario["members"].append({"name": "other", "nodes": ["B", "C"], "section": name})
    assert collapse(scenario).factor == pytest.approx(1, abs=0.03)


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_is_seeded(kind):
    assert generate(kind, 1) == generate(kind, 1) != generate(kind, 2) | {"title": f"{kind} 1"}


@pytest.mark.parametrize(
    ("kind", "seed"),
    [
        ("portal", 2),
        ("propped-column", 3),
        ("cranked-column", 6),
        ("arch", 9),
        ("king-post", 34),
        ("dome", 39),
    ],
)
def test_a_structure_stands_at_the_most_that_sizer_passes(kind, seed):
    trial = seeded(kind, seed)
    assert trial.collapse, trial.remark
    assert sizer.check(trial.scenario).ok
    assert not sizer.check(scaled(trial.scenario, 1.0101)).ok
    assert trial.collapse.factor >= trial.collapse.limit


def test_the_command_keeps_a_scenario_that_gives_the_same_collapse_load(tmp_path, capsys):
    table = tmp_path / "run.csv"
    assert main(["--seeds", "6", "--out", str(table), "--keep", str(tmp_path)]) == 0
    (row,) = csv.DictReader(table.read_text(encoding="utf-8").splitlines())
    kept = tmp_path / f"{row['kind']}-6.toml"
    assert sizer.check(tomllib.loads(kept.read_text(encoding="utf-8"))).ok
    capsys.readouterr()
    assert main([str(kept)]) == 0
    assert f"collapse  {row['collapse']}" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("kind", "seed"),
    [
        ("braced-frame", 1),
        ("braced-frame", 23),
        ("spring-column", 4),
        ("spring-column", 26),
        ("propped-column", 106),
        ("propped-column", 107),
        ("laced-column", 107),
        ("battened-column", 206),
        ("stepped-column", 115),
        ("arch", 97),
        ("propped-column", 641),
        ("dome", 435),
        ("braced-frame", 727),
        ("shallow-struts", 737),
        ("propped-column", 1103),
        ("king-post", 1112),
        ("welded-truss", 1248),
    ],
)
def test_a_structure_that_leans_on_something_soft_stands(kind, seed):
    trial = seeded(kind, seed)
    assert trial.collapse, trial.remark
    assert trial.collapse.factor >= trial.collapse.limit


@pytest.mark.parametrize(("rise", "stands"), [(0.11, False), (0.2, True)])
def test_a_star_dome_snaps_through_in_several_modes_at_once(rise, stands):
    def ring(name, radius, turn, z):
        angles = [(i + turn) * 2 * math.pi / 5 for i in range(5)]
        return {f"{name}{i}": [radius * math.cos(a), radius * math.sin(a), z] for i, a in enumerate(angles)}

    bars = [(f"R{i}", "crown", "ribs") for i in range(5)]
    bars += [(f"R{i}", f"R{(i + 1) % 5}", "ring") for i in range(5)]
    bars += [(f"F{(i + k) % 5}", f"R{i}", "legs") for i in range(5) for k in (0, 1)]
    sections = {"ribs": "SHS 180x10 hot", "ring": "SHS 400x16 hot", "legs": "SHS 220x8 hot"}
    loads = [{"node": "crown", "Fz": -2.8}, {"node": ["R0", "R1"], "Fz": -1.7}]
    dome = {
        "code": "EN1993",
        "steel": "S235",
        "model": "truss",
        "nodes": {"crown": [0, 0, rise]} | ring("F", 3.37, 0, 0) | ring("R", 1.685, 0.5, 0.75 * rise),
        "supports": {f"F{i}": "pinned" for i in range(5)},
        "groups": {group: {"section": section} for group, section in sections.items()},
        "members": [{"name": f"{a}-{b}", "nodes": [a, b], "group": group} for a, b, group in bars],
        "load_cases": {"design": {"kind": "design", "loads": loads}},
    }
    assert sizer.check(dome).ok == stands
    assert (collapse(dome).factor > 1) == stands

"""Combinations, against tables worked by hand from EN 1990 annex A1 and DB SE tables 4.1 and 4.2."""

from itertools import pairwise

import pytest
from pytest import approx

import sizer
from tests.structures.helpers import members, said, scenario, simple_beam

DOWN = [{"member": "AB", "qz": -1}]


def case(kind, loads=DOWN, **keys):
    return {"kind": kind, "loads": loads, **keys}


def table(cases, kind="ultimate", **keys):
    return sizer.check(simple_beam(cases, **keys))._figures["structure"].combinations[kind]


def rows(cases, **keys):
    return sorted(tuple(row.get(name, 0) for name in cases) for row in table(cases, **keys).values())


ROOF = {"G": case("permanent"), "S": case("snow"), "W1": case("wind"), "W2": case("wind")}


@pytest.mark.parametrize(("code", "favourable"), [("EN1993", 1.0), ("CTE", 0.8), ("CE", 0.8)])
def test_each_variable_case_leads_accompanies_or_is_absent_and_winds_exclude_each_other(code, favourable):
    variable = [(0, 0, 0), (1.5, 0, 0), (1.5, 0.9, 0), (1.5, 0, 0.9)]
    variable += [(0, 1.5, 0), (0.75, 1.5, 0), (0, 0, 1.5), (0.75, 0, 1.5)]
    assert rows(ROOF, code=code) == sorted((G, *rest) for G in (1.35, favourable) for rest in variable)


def test_the_characteristic_combinations_and_their_names():
    assert list(table(ROOF, "characteristic", self_weight=True)) == [
        *("G", "G + S", "G + S + 0.6 W1", "G + S + 0.6 W2"),
        *("G + W1", "G + W1 + 0.5 S", "G + W2", "G + W2 + 0.5 S"),
    ]


@pytest.mark.parametrize(
    ("other", "keys", "factor"),
    [
        (case("imposed"), {}, 1.05),
        (case("imposed", category="storage"), {}, 1.5),
        (case("imposed", psi0=0.2), {}, 0.3),
        (case("snow"), {"altitude": 1000}, 0.75),
        (case("snow"), {"altitude": 1001}, 1.05),
    ],
)
def test_the_accompanying_factor(other, keys, factor):
    assert rows({"W": case("wind"), "Q": other}, **keys) == sorted(
        [(1.5, 0), (1.5, factor), (0, 1.5), (0.9, 1.5)]
    )


@pytest.mark.parametrize("code", ["EN1993", "CTE"])
def test_a_roofs_maintenance_load_never_meets_snow(code):
    assert rows({"Q": case("imposed", category="roof"), "S": case("snow")}, code=code) == [(0, 1.5), (1.5, 0)]


def test_cases_with_one_label_exclude_each_other():
    cases = {"even": case("snow", exclusive="snow"), "drift": case("snow", exclusive="snow")}
    assert rows(cases) == [(0, 1.5), (1.5, 0)]


def test_a_label_does_not_let_two_winds_blow_together():
    cases = {
        "W1": case("wind", exclusive="crane"),
        "W2": case("wind"),
        "Q": case("imposed", exclusive="crane"),
    }
    assert rows(cases) == [(0, 0, 1.5), (0, 0.9, 1.5), (0, 1.5, 0), (0, 1.5, 1.05), (1.5, 0, 0)]


def test_each_permanent_case_is_favourable_or_not_on_its_own():
    assert rows({"G1": case("permanent"), "G2": case("permanent")}) == [
        (1, 1),
        (1, 1.35),
        (1.35, 1),
        (1.35, 1.35),
    ]


def test_self_weight_goes_with_a_weight_and_not_with_a_permanent_uplift():
    assert list(table({"G": case("permanent")}, self_weight=True).values()) == [
        {"G": 1.35, "self_weight": 1.35},
        {"G": 1.0, "self_weight": 1.0},
    ]
    lifted = table({"U": case("permanent", [{"member": "AB", "qz": 1}])}, self_weight=True)
    assert lifted["1.35 U + self_weight"] == {"U": 1.35, "self_weight": 1.0}


def test_a_design_case_acts_alone_with_the_factored_self_weight():
    result = sizer.check(simple_beam({"P": case("design"), "Q": case("design")}, self_weight=True))
    weight = result.mass_kg * 9.81e-3 / 6
    assert result.members["AB"].forces.My == approx((1 + 1.35 * weight) * 6**2 / 8)
    assert list(result.reactions) == ["P", "Q", "self_weight"]


def test_self_weight_alone_is_a_load():
    result = sizer.check(simple_beam({}, self_weight=True))
    assert result.members["AB"].forces.My == approx(1.35 * result.mass_kg * 9.81e-3 * 6 / 8)


def test_the_users_combinations_replace_the_codes_and_keep_the_self_weight():
    own = {"ultimate": {"snow": {"G": 1.2, "S": 1.6}, "lift": {"W1": 1.5, "self_weight": 0.9}}}
    result = sizer.check(simple_beam(ROOF, self_weight=True, combinations=own))
    tables = result._figures["structure"].combinations
    assert tables["ultimate"] == {
        "snow": {"G": 1.2, "S": 1.6, "self_weight": 1.2},
        "lift": {"W1": 1.5, "self_weight": 0.9},
    }
    assert len(tables["characteristic"]) == 8
    assert said(result.warnings, "no ultimate combination: W2")


def test_allowable_stress_has_no_factors():
    material = {"E": 200_000, "density": 7850, "tension": 150, "compression": 150}
    keys = {"code": "allowable-stress", "material": material, "self_weight": True}
    expected = {name: {name: 1.0, "self_weight": 1.0} for name in ROOF}
    assert table(ROOF, **keys) == table(ROOF, "characteristic", **keys) == expected


def test_too_many_combinations_are_refused_at_once():
    with pytest.raises(sizer.InputError, match="load_cases: these make more than 2000 combinations"):
        table({f"Q{i}": case("imposed") for i in range(60)})


def test_cases_of_one_action_take_one_factor_in_every_pattern():
    office = case("imposed", category="office")
    lead = [(1.5, 0), (0, 1.5), (1.5, 1.5)]
    expected = [(*q, s) for q in lead for s in (0, 0.75)]
    expected += [(*q, 1.5) for q in [(0, 0), (1.05, 0), (0, 1.05), (1.05, 1.05)]]
    assert rows({"A": office, "B": office, "S": case("snow")}) == sorted(expected)


@pytest.mark.parametrize("other", [{"category": "parking"}, {"category": "office", "action": "crane"}])
def test_another_category_or_label_is_another_action(other):
    cases = {"A": case("imposed", category="office"), "B": case("imposed", **other)}
    assert rows(cases) == [(0, 1.5), (1.05, 1.5), (1.5, 0), (1.5, 1.05)]


def test_external_and_internal_wind_act_together():
    cases = {name: case("wind", action="wind", exclusive=name[0]) for name in ("E1", "E2", "I")}
    assert rows(cases) == [(0, 0, 1.5), (0, 1.5, 0), (0, 1.5, 1.5), (1.5, 0, 0), (1.5, 0, 1.5)]


def test_the_code_combines_only_the_cases_of_a_set():
    own = {"ultimate_by_code": {"erection": {"G": 1.1, "W1": 1}}}
    expected = [(G, 0, W, 0) for G in (1.1, 1.485) for W in (0, 1.5)]
    assert rows(ROOF, combinations=own) == expected


def continuous(spans, cases, **keys):
    names = "ABCDEFGH"[: len(spans) + 1]
    nodes = {name: [sum(spans[:at]), 0] for at, name in enumerate(names)}
    supports = dict.fromkeys(names, "roller") | {"A": "pinned"}
    return scenario(nodes, supports, members(*map("".join, pairwise(names)), group="beam"), cases, **keys)


FLOOR = {"Q": case("imposed", [{"group": "beam", "qz": -8}], pattern=True)}


@pytest.mark.parametrize("keys", [{}, {"combinations": {"ultimate": {"U": {"Q": 1.5}}}}])
def test_three_patterned_spans_reach_the_tabulated_shear_and_moment(keys, tmp_path):
    """With two adjacent spans loaded, the support between them has 7 q L² / 60 and 37 q L / 60."""
    result = sizer.check(continuous([6, 6, 6], FLOOR, **keys))
    forces = result.members["AB"].forces
    assert (forces.My, forces.Vz) == approx((7 / 60 * 12 * 36, 37 / 60 * 12 * 6))
    assert result.reactions["Q/2"]["A"]["Fz"] == approx(-8 * 6 / 20)
    result.write(tmp_path / "report.html")


def test_the_patterns_of_many_spans_reach_what_every_set_of_them_does():
    spans = [4, 7, 5, 8, 3, 6, 5]
    each = {
        name: case("imposed", [{"member": name, "qz": -8}]) for name in map("".join, pairwise("ABCDEFGH"))
    }
    few, every = (sizer.check(continuous(spans, cases)) for cases in (FLOOR, each))
    for name, member in every.members.items():
        assert vars(few.members[name].forces) == approx(vars(member.forces))


def test_a_node_inside_a_span_does_not_cut_it():
    data = continuous([3, 3, 6], FLOOR)
    del data["supports"]["B"]
    assert said(sizer.check(data).assumptions, "3 patterns of its spans: Q/1 = AB, BC; Q/2 = CD")
    del data["supports"]["C"]
    with pytest.raises(sizer.InputError, match="nothing to pattern"):
        sizer.check(data)

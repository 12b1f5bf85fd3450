"""The written formulas against the rules: each, worked out as printed, must give what the rule returned."""

import ast
from functools import cache

import pytest

from sizer.design.classing import Classifier
from sizer.report.formulas import FORMULAS, interaction, sections, stability, torsion
from sizer.report.language import Language
from sizer.report.typeset import figure, with_numbers, with_symbols
from sizer.report.working import steps_of, working_of
from sizer.rules.clauses import CLAUSES
from sizer.rules.joints.clauses import JOINTS, OTHERS
from tests.helpers import checked, run
from tests.report.arithmetic import by_hand, is_exact, slips
from tests.report.members import RULES, result_by

OF_MEMBERS = sections.FORMULAS | stability.FORMULAS | interaction.FORMULAS | torsion.FORMULAS


def worked(key, check, skew=False, cte=False):
    values = {**check.values, "utilisation": check.utilisation}
    return working_of(FORMULAS[check.formula], key, values, skew, cte=cte)


def classifier(result):
    return Classifier(*(result._figures[key] for key in ("problem", "choice", "lines")))


@cache
def classings():
    result = result_by(0)
    found = classifier(result)
    return [(member, found.of(name, member)) for name, member in result.members.items()]


@cache
def workings_by(rules):
    result = result_by(rules)
    of_checks = [
        (check.formula, worked(key, check, member.section.startswith("L "), result.code == "CTE"))
        for member in result.members.values()
        for key, check in member.checks.items()
        if check.utilisation
    ]
    reduced = [each for _, classing in classings() for _, each in classing.effective] if rules == 0 else []
    return of_checks + [
        (each.formula, working_of(FORMULAS[each.formula], "", each.values)) for each in reduced
    ]


def workings():
    return [each for rules in range(len(RULES)) for each in workings_by(rules)]


@pytest.mark.parametrize("rules", range(len(RULES)))
def test_every_line_gives_the_figure_that_the_rule_returned(rules):
    wrong = [
        (formula, line.key)
        for formula, working in workings_by(rules)
        for line in working.lines
        if not is_exact(working, line)
    ]
    assert wrong == []


def test_the_numbers_as_printed_give_it_too():
    assert [(formula, slip) for formula, working in workings() for slip in slips(working)] == []


def test_every_check_is_worked_through_to_its_utilisation():
    assert [
        formula for formula, working in workings() if {"utilisation", "resistance"} & {*working.data}
    ] == []


def test_the_members_reach_every_formula_and_every_line():
    dump = cache(ast.dump)

    def line(formula, key):
        return key, dump(steps_of(formula.lines)[key][0])

    shown = {line(working.formula, each.key) for _, working in workings() for each in working.lines}
    written = {line(formula, key) for formula in OF_MEMBERS.values() for key in steps_of(formula.lines)}
    assert OF_MEMBERS.keys() - {formula for formula, _ in workings()} == set()
    assert sorted(key for key, _ in written - shown) == []


def test_every_clause_has_a_written_formula():
    families = {key.partition("/")[0] for key in FORMULAS}
    assert {key.partition("/")[0] for key in (*CLAUSES, *JOINTS, *OTHERS)} - families == set()


def test_every_symbol_shown_has_a_meaning_and_no_two_figures_share_one():
    for formula, working in workings():
        keys = [*working.data, *(line.key for line in working.lines)]
        assert all(working.symbol(key).meaning for key in keys), formula
        figures = {(working.symbol(key).text, round(working.values[key], 6)) for key in keys}
        assert len(figures) == len(dict(figures)), (formula, sorted(figures))


def test_a_formula_that_has_drifted_is_caught():
    check = checked("IPE 200", {"compression": 100}, length=3).checks["buckling_z"]
    values = {**check.values, "utilisation": check.utilisation, "phi": check.values["phi"] * 1.001}
    assert "phi" in [slip[0] for slip in slips(working_of(FORMULAS["buckling"], "buckling_z", values))]


def test_the_plates_shown_give_the_class_that_the_checks_used():
    tables = [found for _, classing in classings() for _, found in classing.classes]
    assert {found.section_class for found in tables} == {1, 2, 3, 4}
    for found in tables:
        assert max((plate.section_class for plate in found.plates), default=1) == found.section_class
    for member, classing in classings():
        checks = [check for key, check in member.checks.items() if key != "compression"]
        used = {check.values["section_class"] for check in checks if "section_class" in check.values}
        assert {found.section_class for _, found in classing.classes} == used


def test_the_class_of_a_beam_is_shown_with_the_limits_of_table_5_2():
    result = run("IPE 400", {"My": 100}, steel="S235")
    [(_, found)] = classifier(result).of("m", result.members["m"]).classes
    web, flange = sorted(found.plates, key=lambda plate: plate.kind)[:2]
    assert (web.c, web.limits) == (
        pytest.approx(400 - 2 * 13.5 - 2 * 21),
        pytest.approx((72, 83, 124), rel=1e-2),
    )
    assert (flange.c, flange.limits) == (pytest.approx((180 - 8.6) / 2 - 21), pytest.approx((9, 10, 14)))


def test_one_expression_is_set_with_symbols_and_with_numbers_in_n_and_mm():
    working = worked("buckling_z", checked("IPE 200", {"compression": 100}, length=3).checks["buckling_z"])
    [line] = [line for line in working.lines if line.key == "Ncr"]
    say = Language("es")
    assert "<i>I</i><sub>z</sub>" in with_symbols(working, line.expression, say)
    numbers = with_numbers(working, line, say)
    assert "142,4·10<sup>4</sup>" in numbers
    assert "3000<sup>2</sup>" in numbers
    assert by_hand(numbers) == pytest.approx(3.14159265**2 * 210_000 * 142.4e4 / 3000**2)


def test_what_is_nil_is_left_out():
    member = checked("HEB 200", {"compression": 300, "My": 20}, length=3)
    keys = [line.key for line in worked("interaction_y", member.checks["interaction_y"]).lines]
    assert {"Cmy", "kyy", "ny", "my"} <= set(keys)
    assert not {"Cmz", "kyz", "mz"} & set(keys)


@pytest.mark.parametrize(
    ("value", "text"), [(0.76813, "0.7681"), (210000.0, "210000"), (1.5, "1.5"), (-2.0, "−2"), (-1e-12, "0")]
)
def test_figures(value, text):
    assert figure(value, Language()) == text


BEAM_COLUMN = {"N": -100, "My": {"ends": [-9, -2], "mid": 20}, "Mz": [2, 0]}
OF_TIPPING = "slenderness_LT phi_LT chi_LT chi_before_f f kc kc_load"


@pytest.mark.parametrize(
    ("section", "forces", "keys", "check", "lines"),
    [
        (
            "IPE 200",
            BEAM_COLUMN,
            {},
            "interaction_y",
            f"{OF_TIPPING} Ncr_y phi_y chi_y chi_z Cmy Cmz kyy kyz",
        ),
        ("IPE 200", BEAM_COLUMN, {}, "interaction_z", f"{OF_TIPPING} Ncr_z CmLT kzy kzz"),
        (
            "IPE 200",
            BEAM_COLUMN,
            {"rules": {"interaction": "A"}},
            "interaction_z",
            "Cmy_0 Cmz_0 Cmy Cmz Czy Czz Mcr_0",
        ),
        ("IPE 200", BEAM_COLUMN, {"code": "CTE"}, "interaction_z", "kyLT kz Cmz"),
        ("IPE 200", BEAM_COLUMN, {"C1": 1.2}, "ltb", "Ncr_z Mcr kc kc_load f chi"),
        ("IPE 200", {"N": 9, "My": 9}, {"C1": 1.0, "code": "CTE"}, "ltb", "M_LTv M_LTw ifz Mcr M_ef"),
        (
            "IPE 200",
            {"My": 9, "Vz": 180},
            {"holes": 2, "hole_diameter": 18},
            "bending_y",
            "rho_z shear_factor net_factor",
        ),
        ("1/2 IPE 300", {"N": -90, "My": [-2, 0]}, {}, "interaction_z", "My_added CmLT_0 CmLT"),
        ("1/2 IPE 300", {"N": -90, "My": -2}, {}, "section_interaction", "MyEd NRd MyRd"),
        ("1/2 HEB 200", {"N": -90, "My": -2}, {}, "interaction_y", "tip_pushed_y growth_y"),
        (
            "L 100x50x6",
            {"N": 9},
            {"bolts": 2, "pitch": 50, "hole_diameter": 14, "connected_leg": "short"},
            "tension",
            "A Anet beta",
        ),
        ("L 100x50x6", {"N": -9}, {}, "buckling_torsional", "Ncr_u Ncr_v Ncr_T i0 Ncr"),
        ("L 100x50x6", {"My": 1}, {}, "bending_z", "MEd"),
        ("L 100x50x6", {"My": 1, "Mz": 1}, {}, "ltb", "Mcr"),
        (
            "2L 60x6",
            {"N": -9},
            {"pack_spacing": 0.5},
            "buckling_z",
            "mu Ieff V_stiffness chi_chord chi_bowed",
        ),
        (
            "UPN 200",
            {"My": {"ends": [0, 0], "mid": 9}},
            {},
            "interaction_torsion",
            "B_0 B_1 B_2 twist nearness",
        ),
    ],
)
def test_what_was_worked_out_is_shown_with_its_working_and_not_as_data(section, forces, keys, check, lines):
    found = checked(section, forces, length=3, **keys).checks[check]
    assert (
        set(lines.split()) - {line.key for line in worked(check, found, section.startswith("L ")).lines}
        == set()
    )

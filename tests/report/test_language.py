import ast
import re
from string import Formatter

import pytest

import sizer
from sizer.cli import main
from sizer.design.offer import FILTERS
from sizer.notes import Note, joined, listed
from sizer.report.formulas import FORMULAS
from sizer.report.language import Language, translations
from sizer.report.terminal import show
from sizer.report.titles import CHECK_TITLES
from sizer.report.words import citation
from sizer.report.working import steps_of
from sizer.rules.clauses import CLAUSES
from sizer.rules.joints.clauses import JOINTS, OTHERS
from sizer.rules.outcome import CHECKS
from tests.helpers import ROOT
from tests.report.texts import calls, templates

SAY = Language("es")
SPANISH = translations("es")


def fields(template):
    return sorted((name, spec) for _, name, spec, _ in Formatter().parse(template) if name)


def test_every_text_is_translated_and_no_translation_is_stale():
    """A new or reworded Note needs its line in a file of sizer/report/es/."""
    found = templates()
    assert {text: place for text, place in found.items() if text not in SPANISH} == {}
    assert SPANISH.keys() - found.keys() == set()


def test_no_template_is_built_where_it_could_not_be_found():
    built = ast.JoinedStr | ast.BinOp | ast.IfExp
    assert [place for _, text, place in calls() if isinstance(text, built)] == []


def test_a_translation_keeps_the_fields_and_keys_of_its_template():
    for english, spanish in SPANISH.items():
        assert fields(spanish) == fields(english), english
        assert re.findall("`.+?`", spanish) == re.findall("`.+?`", english), english


def test_every_check_has_a_title():
    """Of members; and those that a search gives a section for its rejection."""
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "sizer").rglob("*.py"))
    assert {*CHECKS, *FILTERS, *re.findall(r'\bcheck="(\w+)"', source)} - CHECK_TITLES.keys() == set()


def test_clauses_keep_no_english():
    cited = [*(clause for pair in CLAUSES.values() for clause in pair), *JOINTS.values(), *OTHERS.values()]
    cited += [equation for formula in FORMULAS.values() for _, equation in steps_of(formula.lines).values()]
    spanish = set(re.findall(r"\w+", " ".join(SPANISH.values())))
    for clause in set(cited):
        assert set(re.findall(r"\b[A-Z]?[a-z]{3,}\b", citation(clause, SAY))) <= spanish, clause


def test_figures_take_a_decimal_comma_and_names_do_not():
    note = Note(
        "The load of {udl:g} kN/m is a design value, and the member's own weight is not added to it.", udl=2.5
    )
    assert SAY(note).startswith("La carga de 2,5 kN/m")
    assert SAY("{member} governs", member="C1.2") == "barra pésima C1.2"
    assert (SAY.number(1234.5, 1), SAY.number(-0.001, 1), Language().number(1234.5, 1)) == (
        "1234,5",
        "0,0",
        "1234.5",
    )


def test_notes_inside_notes_are_translated():
    factors = [Note("{name} {factor:g}", name=f"W.{index}", factor=0.6) for index in range(7)]
    assert SAY(listed(factors, joined)) == "W.0 0,6; W.1 0,6; W.2 0,6; W.3 0,6; W.4 0,6 (+2)"


def test_the_name_of_a_combination():
    assert SAY.case("1.35 dead + 1.5 snow (+x), 2nd order") == "1,35 dead + 1,5 snow (+x), 2.º orden"
    assert SAY.case("ULS 6.10 a") == "ULS 6.10 a"


def test_a_users_name_is_never_translated_or_formatted(capsys):
    members = [
        {"name": name, "section": "IPE 200", "length": 1, "forces": [{"case": name, "N": 1}]}
        for name in ("steel", "{x}")
    ]
    show(sizer.check({"members": members}), "es")
    out = capsys.readouterr().out
    assert "steel: IPE 200" in out
    assert "{x}: IPE 200" in out


def test_the_terminal_in_spanish(capsys):
    assert main(["pick", "--udl", "12", "--length", "6", "--from", "IPE", "--lang", "es"]) == 0
    out = capsys.readouterr().out
    assert out.startswith("CUMPLE")
    assert "Pandeo lateral" in out
    assert not re.search(r"\d\.\d+ (kg|kN)|fails|the ", out)


def test_a_section_in_spanish(capsys):
    assert main(["section", "IPE 200", "--lang", "es"]) == 0
    out = capsys.readouterr().out
    assert re.search(r"tw +5,6", out)
    assert "laminado" in out


def test_an_unknown_language_is_refused():
    with pytest.raises(sizer.InputError, match="en, es"):
        Language("fr")


def test_the_endings_of_a_case_follow_the_language():
    say = Language("es")
    assert say.case("1.35 G, nominal moments, buckling") == "1,35 G, momentos nominales, pandeo"

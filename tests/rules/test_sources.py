"""What a result and its report say of where the rules come from."""

import html
import re

import openpyxl
import pytest

import sizer
from sizer.design.unconfirmed import UNCONFIRMED
from tests.helpers import ROOT, run

CE, PLATES, JOINTS, TORSION, STRENGTHS, ROOF = UNCONFIRMED
GIRDER = {"sections": {"g": {"shape": "welded-I", "h": 1500, "b": 400, "tw": 10, "tf": 25}}}
SLAB = {"sections": {"g": {"shape": "welded-I", "h": 900, "b": 600, "tw": 50, "tf": 90}}}


def warned_of(result):
    found = [note.values["clauses"].split("; ") for note in result.warnings if "not confirmed" in note]
    assert len(found) <= 1
    return found[0] if found else []


def test_the_manual_prints_the_same_list_in_bold():
    rows = (ROOT / "docs/sources.md").read_text(encoding="utf-8")
    assert sorted(re.findall(r"^\| \*\*(.+?)\*\*", rows, re.MULTILINE)) == sorted(UNCONFIRMED)


@pytest.mark.parametrize(
    ("section", "forces", "keys", "rules"),
    [
        ("L 80x8", {"N": -10}, {}, []),
        ("L 80x8", {"N": -10}, {"code": "CTE"}, []),
        ("L 80x8", {"N": 10}, {"code": "CE"}, [CE]),
        ("L 80x8", {"N": 10}, {"code": "CE", "connection": "welded"}, [CE, JOINTS]),
        ("IPE 600", {"My": 10}, {"code": "CE"}, [CE]),
        ("IPE 600", {"N": -10}, {"code": "CE"}, [CE, PLATES]),
        ("g", {"My": 10}, {"code": "CE", **GIRDER}, [CE, PLATES]),
        ("HEA 1000", {"Vz": 10}, {"code": "CE", "steel": "S355"}, [CE, PLATES]),
        ("IPE 200", {"My": 5, "T": 0.1}, {}, [TORSION]),
        ("UPN 200", {"My": [0, 5, 0]}, {}, [TORSION]),
        ("UPN 200", {"My": 5}, {}, []),
        ("IPE 200", {"T": 0.1}, {}, []),
        ("SHS 100x5 hot", {"My": 5, "T": 0.1}, {}, []),
        ("HEB 300", {"N": 10}, {"steel": "S460", "code": "CTE"}, [STRENGTHS]),
        ("HEB 200", {"N": 10}, {"steel": "S460", "code": "CTE"}, []),
        ("HEB 300", {"N": 10}, {"steel": "S460"}, []),
        ("g", {"N": 10}, {"steel": "S420", **SLAB}, [STRENGTHS]),
    ],
)
def test_a_member_warns_of_the_rules_that_it_used(section, forces, keys, rules):
    assert warned_of(run(section, forces, **keys)) == rules


@pytest.mark.parametrize(
    ("code", "other", "rules"), [("EN1993", "snow", [ROOF]), ("EN1993", "permanent", []), ("CTE", "snow", [])]
)
def test_a_roofs_imposed_load_is_kept_apart_from_the_weather(code, other, rules):
    loads = [{"member": "m", "qz": -1}]
    scenario = {
        "code": code,
        "nodes": {"A": [0, 0], "B": [4, 0]},
        "supports": {"A": "pinned", "B": "roller"},
        "members": [{"name": "m", "nodes": ["A", "B"], "section": "IPE 200"}],
        "load_cases": {
            "Q": {"kind": "imposed", "category": "roof", "loads": loads},
            "S": {"kind": other, "loads": loads},
        },
    }
    assert warned_of(sizer.check(scenario)) == rules


def report(tmp_path, section, forces, **keys):
    """In Spanish, with each symbol as one word."""
    run(section, forces, length=9, **keys).write(tmp_path / "report.html", lang="es")
    page = re.sub(
        r"(?s)<style.*?</style>|</?(i|sub)\b[^>]*>", "", (tmp_path / "report.html").read_text("utf-8")
    )
    return html.unescape(re.sub(r"<[^>]+>", " ", page))


def test_a_report_under_cte_cites_and_writes_as_db_se_a_does(tmp_path):
    text = report(tmp_path, "g", {"N": -100, "My": [900, 0], "Mz": 5}, code="CTE", C1=1.7, **GIRDER)
    equations = ("4", "11", "17", "18", "19", "20", "31", "32", "33", "34", "35", "37", "40", "51", "53")
    cited = (
        "5.2.4, tablas 5.3 a 5.5",
        "DB SE-A 5.2.5",
        "tabla 6.9",
        "tabla 6.10",
        *(f"(6.{n})" for n in equations),
    )
    assert [each for each in (*cited, "Lk,z", "cm,y", "kyLT", "τb", "Lc ") if each not in text] == []
    assert [
        each for each in ("Lcr", "Cmy", "kyy", "(6.61)", "EN 1993-1-5", "tabla B.1") if each in text
    ] == []


@pytest.mark.parametrize(("annex", "cited"), [("B", "tablas A22.B.1 y A22.B.2"), ("A", "Apéndice A")])
def test_a_report_under_the_codigo_estructural_cites_its_anejos(tmp_path, annex, cited):
    forces = {"N": -100, "My": [900, 0]}
    text = report(tmp_path, "g", forces, code="CE", rules={"interaction": annex}, **GIRDER)
    assert [
        each for each in (cited, "tabla A22.5.2", "CE Anejo 25 4.3", "CE Anejo 25 5.2") if each not in text
    ] == []
    assert re.findall(r"(?<!= )EN 1993-1-[158]|tablas? [B\d]", text) == []


def test_a_workbook_in_spanish_lists_values_by_their_symbols(tmp_path):
    run("HEB 200", {"N": -100}, length=3, code="CTE").write(tmp_path / "bill.xlsx", lang="es")
    text = " ".join(
        str(row[-1]) for sheet in openpyxl.load_workbook(tmp_path / "bill.xlsx") for row in sheet.values
    )
    assert "L_k,z = 3;" in text
    assert not re.search("resistance|slenderness|section_class", text)

"""However a table was saved or typed, it gives the same forces or says why it cannot."""

import io
import random
import zipfile

import pytest

import sizer
from sizer.scenario.tables import workbook
from tests.tables import helpers as h

BODY = h.PLAIN[1:]
SPANISH = [
    "Barra",
    "Combinación",
    "Posición (m)",
    "Axil (kN)",
    "Cortante y",
    "Cortante z",
    "My",
    "Mz",
    "Torsor",
]
IN_N_AND_MM = [
    [m, c, x * 1e3, *(f * 1e3 for f in F[:3]), *(f * 1e6 for f in F[3:])] for m, c, x, *F in h.ROWS
]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize(("delimiter", "decimal"), [",.", ";,", ";.", "\t,", "\t."])
def test_encodings_and_separators(tmp_path, encoding, delimiter, decimal):
    content = h.text([SPANISH, *BODY], delimiter, decimal, "\r\n")
    h.assert_is_the_job(h.load(tmp_path, content.encode(encoding)))


VARIANTS = {
    "unicode minus": h.text(h.PLAIN).replace("-", "−"),
    "en dash": h.text(h.PLAIN, ";", ",").replace("-", "–"),
    "titles": [["Nave, fase 2"], [], ["Author", "A. N."], *h.PLAIN],
    "sep line": "sep=;\n" + h.text(h.PLAIN, ";"),
    "empty rows": [h.HEADER, [], *BODY[:4], [""] * 9, ["  "], *BODY[4:], [], [""] * 9],
    "comments": [["# from the model"], h.HEADER, ["# column"], *BODY],
    "header again": [*h.PLAIN[:9], h.HEADER, *h.PLAIN[9:]],
    "saved twice": [*h.PLAIN, *h.PLAIN],
    "capitals": [[name.upper() for name in h.HEADER], *BODY],
    "padded": h.text(h.PLAIN, " , "),
    "trailing separator": h.text(h.PLAIN, end=",\n"),
    "quoted decimal commas": h.text(h.PLAIN, '","', ",", '"\n"').join(['"', '"']),
    "thousands": h.text(h.PLAIN, ";", ",").replace("-1200,5", "-1.200,5"),
    "columns reversed": [row[::-1] for row in h.PLAIN],
    "rows shuffled": [h.HEADER, *random.Random(1).sample(BODY, len(BODY))],
    "index and notes": [["", *h.HEADER, "Notes"], *([i, *row, "ok"] for i, row in enumerate(BODY))],
    "design suffixes": [
        ["Member", "Load case", "x", "N_Ed", "V y.Ed", "Vz_Ed", "My_Ed", "MzEd", "M_t"],
        *BODY,
    ],
    "units in brackets": [
        ["member", "case", "x [mm]", "N [N]", "Vy (N)", "Vz_N", "My [N·mm]", "Mz N-mm", "T/Nmm"],
        *IN_N_AND_MM,
    ],
    "units row": [h.HEADER, ["", "", "mm", "[N]", "N", "N", "Nmm", "Nmm", "Nmm"], *IN_N_AND_MM],
    "described": [
        [
            "Nº barra",
            "Caso de carga",
            "x",
            "Esfuerzo axil N",
            "Shear Vy",
            "Esfuerzo cortante z",
            "Momento flector My (kN·m)",
            "Bending moment z",
            "Momento torsor",
        ],
        *BODY,
    ],
    "units row of dashes": [h.HEADER, ["-"] * 9, *BODY],
    "units above": [["", "", "Station [mm]", "Forces [N]", "", "", "Moments [Nmm]"], h.HEADER, *IN_N_AND_MM],
    "numbers as text": {"F": [h.HEADER, *([str(cell).replace(".", ",") for cell in row] for row in BODY)]},
    "table moved": {"Cover": [["Job"]], "F": [[], [None, "Forces"], *([None, *row] for row in h.PLAIN)]},
    "a sheet a case": {
        str(c): [row[:1] + row[2:] for row in h.PLAIN if row[1] in (c, "case")] for c in (1, 2)
    },
}


@pytest.mark.parametrize("name", VARIANTS)
def test_variants(tmp_path, name):
    h.assert_is_the_job(h.load(tmp_path, VARIANTS[name]))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_toml_saved_by_notepad(tmp_path, encoding):
    h.saved(tmp_path, h.PLAIN)
    path = tmp_path / "job.toml"
    path.write_bytes('title = "Pórtico"\r\nsource = "forces.csv"\r\n'.encode(encoding))
    scenario = sizer.load(path)
    assert scenario.title == "Pórtico"
    h.assert_is_the_job(scenario)


def test_what_was_settled_or_passed_over_is_said(tmp_path):
    scenario = h.load(tmp_path, "member;length;N;Notes;Normalkraft\na;4,5;1.200;new;7\n")
    assert '"1.200" was read as 1200' in h.assumptions(scenario)
    assert "not used: Notes." in h.assumptions(scenario)
    assert "steel grade: Normalkraft" in h.warnings(scenario)


OWN = "member,case,x,N\n"
REFUSED = [
    ("member;length;N\na;4;1,200\n", 'row 2, column "N"', "may mean 1.2 or 1200"),
    ("member\tlength\tN\na\t4\t1.200\n", 'row 2, column "N"', "--decimal"),
    ('member,length,N\na,4,"1,200"\n', 'row 2, column "N"', "may mean"),
    ("member;x;N\n" + "a;0.5;1\n" * 200 + "a;1,5;1\na;2;1.200\n", 'row 203, column "N"', "may mean"),
    (OWN + "a,1,0,5\n\na,1,4,\n", 'row 4, column "N"', "empty"),
    (OWN + "a,1,0,5\na,1,4\n", 'row 3, column "N"', "empty"),
    (OWN + "a,1,0,5\n,1,4,5\n", 'row 3, column "member"', "empty"),
    (OWN + "a,1,0,NaN\n", 'row 2, column "N"', "not a number"),
    (OWN + "a,1,0,inf\n", 'row 2, column "N"', "not a number"),
    (OWN + "a,1,0,TRUE\n", 'row 2, column "N"', "not a number"),
    (OWN + "a,1,0,1e300\n", 'row 2, column "N"', "beyond"),
    (OWN + "a,1,0,5\na,1,2,5,5\n", "row 3", "more cells"),
    (OWN + "a,1,0,5\n" * 200 + "a,1,2,5,5,5,5\n", "row 202", "more cells"),
    (OWN + 'a,1,0,5\n"a,1,2,5\n', "row 3", "quote"),
    ("member,N\na,5\n", 'row 2, column "length"', "no length"),
    (OWN + "a,1,0,5\n", 'row 2, column "length"', "no length"),
    (OWN + "a,1,-1,5\na,1,3,5\n", 'row 2, column "x"', "outside"),
    ("member,x,length,N\na,0,4,5\na,5,4,5\n", 'row 3, column "x"', "outside"),
    ("member,length,N\na,4,5\na,4,-7\n", "row 3", "in row 2"),
    (OWN + "a,1,0,5\na,1,4,5\na,1,0,-7\na,1,4,-7\n", "row 4", "its own case"),
    ("member,x,N,beta_z\na,0,5,1\na,4,5,2\n", 'row 3, column "beta_z"', "another beta_z"),
    ("member,length,N\na,0,5\n", 'row 2, column "length"', "greater than"),
    ("member,length,N,role\na,4,5,chief\n", 'row 2, column "role"', "bracing"),
    ('member,length,N,restraints\na,6,5,"2,4"\n', 'row 2, column "restraints"', "one position or several"),
    ("member,length,compression\na,4,-5\n", 'row 2, column "compression"', "positive"),
    ("member,length,N,bta_z\na,4,5,2\n", 'row 1, column "bta_z"', '"beta_z"'),
    ("member,lenght,N\na,4,5\n", 'row 1, column "lenght"', '"length"'),
    ("member,length,N,Lk\na,4,5,2\n", 'row 1, column "Lk"', "member key"),
    ("member,length,N,M\na,4,5,2\n", 'row 1, column "M"', "force"),
    ("member,length,N,Myy\na,4,5,2\n", 'row 1, column "Myy"', "M"),
    ("member,length,N,M33\na,4,5,2\n", 'row 1, column "M33"', "force"),
    ("member,length,N,My1\na,4,5,2\n", 'row 1, column "My1"', "force"),
    ("member,length,N,Biegung\n,m,kN,kNm\na,4,5,2\n", 'row 1, column "Biegung"', "force"),
    (",,,Moments [kNm]\nmember,length,N,major\na,4,5,2\n", 'row 2, column "major"', "force"),
    ("member,length,N,fy [MPa]\na,4,5,235\n", 'row 1, column "fy [MPa]"', "grade"),
    ({"A": h.PLAIN, "B": [["member", "Nmax"], ["1", -1500]]}, 'sheet "B", row 1, column "Nmax"', "--sheets"),
    ("member,x,N\na,0,5\na,4000,5\n", 'member "a", length', "looks like mm"),
    ("member,length,N,Prying [kN]\na,4,5,2\n", 'row 1, column "Prying [kN]"', "force"),
    ("member,length,N,Axial\na,4,5,2\n", 'row 1, column "Axial"', "the same thing"),
    ("member,length,N [kNm]\na,4,5\n", 'row 1, column "N [kNm]"', "unit of force"),
    ("member,length,N [N],My\na,4,5,2\n", 'row 1, column "My"', "--units"),
    ("Units: N, mm\nmember,length,N\na,4000,5\n", "row 2", "--units"),
    ("case,x,N\n1,0,5\n", "row 1", '"member"'),
    (OWN, "row 1", "no forces"),
    ("one,two\n1,2\n", "forces.csv", "no header"),
    ("", "forces.csv", "empty"),
    ({"F": [h.HEADER[:4], ["a", 1, 0, "#DIV/0!"]]}, 'sheet "F", row 2, column "N"', "#DIV/0!"),
    ({"F": [h.HEADER[:4], ["a", 1, 0, True]]}, 'sheet "F", row 2, column "N"', "not a number"),
    ({"F": [["member", "length", "N", "beta_z"], ["a", 4, 5, "=1+1"]]}, 'column "beta_z"', "no saved value"),
    ({"A": h.PLAIN, "B": [row[:4] for row in h.PLAIN]}, 'sheet "B"', "--sheets"),
    (b"PK\x03\x04 and no more", "forces.xlsx", "damaged"),
    (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "forces", "xls"),
]


@pytest.mark.parametrize(("content", "place", "cause"), REFUSED, ids=[f"{p} {c}" for _, p, c in REFUSED])
def test_what_is_ambiguous_or_wrong_names_its_place_and_cause(tmp_path, content, place, cause):
    message = h.refusal(tmp_path, content)
    assert place in message
    assert cause in message


def repacked(data, old, new):
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as book, zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED) as out:
        for name in book.namelist():
            out.writestr(name, book.read(name).replace(old, new) if "sheet1" in name else book.read(name))
    return copy.getvalue()


def test_a_formula_gives_its_saved_value(tmp_path):
    data = h.workbook({"F": [["member", "length", "N"], ["a", 4, "=2*3"]]})
    assert h.diagram(h.load(tmp_path, repacked(data, b"</f><v />", b"</f><v>6</v>")), "a")["N"] == [6, 6]


def test_workbooks_beyond_the_limits_are_refused(tmp_path, monkeypatch):
    data = h.workbook({"F": h.PLAIN})
    assert "limit" in h.refusal(tmp_path, repacked(data, b'<row r="27"', b'<row r="999999999999"'))
    monkeypatch.setattr(workbook, "LARGEST_UNPACKED", 1_000_000)
    assert "unpacks to 2 MB" in h.refusal(
        tmp_path, repacked(data, b"<sheetData>", b"<sheetData>" + b" " * 2_000_000)
    )

"""Numbers in flags, questions of one line, and streams that cannot be written."""

import json
import shlex
import subprocess
import sys

import pytest
from pytest import approx

import sizer
from sizer.cli import main
from tests.helpers import ROOT, Millimetres, chi

STRUT = "pick --length 3 --from HEB --json "


def typed(line, capsys):
    status = main(shlex.split(line))
    printed = capsys.readouterr()
    return status, printed.err if status == 2 else printed.out


@pytest.mark.parametrize(
    ("flags", "N"),
    [
        ("--compression 128,6 --lang es", 128.6),
        ("--compression 1.200,5 --lang es", 1200.5),
        ("--compression 128.6 --lang es", 128.6),
        ("--compression '100,5; 128,6' --lang es", 128.6),
        ("--compression 1.200", 1.2),
        ("--compression 10,20.5,30", 30),
        ("--compression 10, 20", 20),
        ("--compression 50 100", 100),
        ("--compression 1.0 200", 200),
        ("--compression 12\u00a0500", 12500),
        ("--compression 1\u202f200,5 --lang es", 1200.5),
    ],
)
def test_forces_that_can_mean_one_thing(flags, N, capsys):
    assert json.loads(typed(STRUT + flags, capsys)[1])["members"]["member"]["forces"]["N_min"] == approx(-N)


@pytest.mark.parametrize(
    "flags",
    [
        *(
            f"--compression {text} --lang {lang}"
            for text in ("1,200.5", "1,200", "1 200")
            for lang in ("en", "es")
        ),
        "--compression 1,200,000",
        "--compression 1.200,5",
        "--compression 1.200 --lang es",
        "--my 12 050",
        "--my 1 200",
        "--vz -1 200.5",
        "--my 1,5,3 --lang es",
    ],
)
def test_forces_that_can_mean_two_are_refused(flags, capsys):
    status, message = typed(STRUT + flags, capsys)
    assert status == 2 and flags.split()[0] in message


def test_a_flag_of_one_value_takes_a_decimal_comma_in_any_language(capsys):
    printed = typed("pick --udl 12,5 --length 4,0 --from IPE --json", capsys)[1]
    assert json.loads(printed)["members"]["member"]["forces"]["My"] == approx(25)


def test_the_classes_of_iteas_exercise(capsys):
    assert typed("class IPE 600 --steel S355", capsys) == (
        0,
        "IPE 600 (EN1993, S355): class 4 in compression, 1 in bending about y, 1 about z\n",
    )
    printed = typed("class 'HEA 500' --steel S235 --compression 400 --my 300 --json", capsys)[1]
    assert json.loads(printed)["class"] == 1


def test_the_most_that_a_strut_carries(capsys):
    s = Millimetres("HEB 200")
    slenderness = 5000 / (s.Iz / s.A) ** 0.5 / (3.14159265 * (210_000 / 275) ** 0.5)
    answer = json.loads(typed("capacity HEB 200 --length 5 --json", capsys)[1])
    assert answer["compression"] == approx(chi(slenderness, 0.49) * s.A * 0.275, abs=0.1)
    assert answer["governing"] == "buckling_z"


def test_a_strut_that_is_bent_as_well_carries_what_just_passes(capsys):
    force = json.loads(typed("capacity HEB 200 --length 5 --my 60 --json", capsys)[1])["compression"]
    passes = [
        sizer.pick(section="HEB 200", length=5, My=60, compression=force + more).ok for more in (0, 0.2)
    ]
    assert passes == [True, False]


def test_a_strut_that_is_too_slender_carries_nothing(capsys):
    status, line = typed("capacity IPE 80 --length 9 --code CTE", capsys)
    assert status == 1 and "no compression" in line and line.count("\n") == 1


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and a POSIX shell")
@pytest.mark.parametrize(
    ("shell", "status"),
    [
        ("{} >&-", 0),
        ("{} --oops 2>&-", 2),
        ("{} --oops 2>/dev/full", 2),
        ("{} >/dev/full", 2),
        ("ulimit -f 1; {} -o {}", 2),
    ],
)
def test_what_cannot_be_written_gives_no_traceback(shell, status, tmp_path):
    command = f"{shlex.quote(sys.executable)} -m sizer pick --udl 12 --length 6 --from IPE"
    line = shell.format(command, shlex.quote(str(tmp_path / "a.xlsx")))
    done = subprocess.run(["sh", "-c", line], cwd=ROOT, capture_output=True, text=True, check=False)
    assert done.returncode == status
    assert done.stderr.count("\n") <= 1 and not done.stdout
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("lang", "cause"), [("en", "drawings"), ("es", "planos")])
def test_a_drawing_is_refused_for_what_it_is(tmp_path, capsys, lang, cause):
    (tmp_path / "hall.DXF").write_text("  0\nSECTION\n")
    status, message = typed(f"check {tmp_path}/hall.DXF --lang {lang}", capsys)
    assert status == 2 and cause in message and "SAF" in message

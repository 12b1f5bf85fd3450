import os

import pytest

from sizer import files, text
from sizer.errors import InputError


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_every_encoding_and_line_end_gives_the_same_text(encoding, end):
    assert text.decoded(f"título = ½ €{end}b{end}".encode(encoding)) == "título = ½ €\nb\n"


def test_a_file_that_mixes_two_encodings():
    assert text.decoded("Tracción, ".encode() + "Sección".encode("cp1252")) == "Tracción, Sección"


@pytest.mark.parametrize("data", [b"\x89PNG\r\n\x1a\n\x00\x00", b"PK\x03\x04abc", b"\xff\xfea\x00b"])
def test_what_is_not_text_is_refused(data):
    with pytest.raises(InputError, match="text"):
        text.decoded(data)


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("−12,5", -12.5),
        (" +3 ", 3),
        ("1.234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("1\u00a0234", 1234),
        ("1'234.5", 1234.5),
        ("0,125", 0.125),
        ("1,5E+03", 1500),
        ("(7.5)", -7.5),
        (".5", 0.5),
    ],
)
def test_numbers_as_typed(cell, value):
    assert text.number(cell) == value


@pytest.mark.parametrize("cell", ["", "nan", "inf", "1e999", "1_000", "1,2,3", "12 5", "--1", "3 kN", "(-1)"])
def test_what_is_not_a_number(cell):
    with pytest.raises(InputError):
        text.number(cell)


def test_three_decimals_need_the_file_to_show_its_mark():
    with pytest.raises(InputError, match=r"1\.2 or 1200"):
        text.number("1,200", text.decimal_mark(["1,200", "7"], ";"))
    assert text.number("1,200", text.decimal_mark(["1,200", "7,5"], ";")) == 1.2
    assert text.number("1,200", text.decimal_mark(["1,200", "7.5"], ";")) == 1200
    assert text.decimal_mark(["7,5", "7.5"], ";") is None


@pytest.mark.parametrize(
    ("content", "delimiter"),
    [
        ("a;b\n1,5;2,5\n3,5;4\n", ";"),
        ("Job; one\na,b\n1,2\n", ","),
        ("sep=|\na|b", "|"),
        ("a\tb\n1,5\t2", "\t"),
    ],
)
def test_delimiters(content, delimiter):
    assert text.delimiter_of(content) == delimiter


def test_unreadable_files_are_named(tmp_path):
    (tmp_path / "big.csv").write_bytes(b"x" * 2000)
    for name, cause in (("none.csv", "no such file"), ("", "folder"), ("big.csv", "limit")):
        with pytest.raises(InputError, match=cause) as caught:
            text.read_text(tmp_path / name, limit=1000)
        assert caught.value.file == str(tmp_path / name)


def test_an_input_is_not_written_over_through_any_name(tmp_path):
    given = tmp_path / "in.csv"
    given.write_text("forces")
    (tmp_path / "soft.csv").symlink_to(given)
    (tmp_path / "hard.csv").hardlink_to(given)
    for name in ("in.csv", "soft.csv", "hard.csv", f"../{tmp_path.name}/in.csv"):
        with pytest.raises(InputError, match="input"):
            files.write_atomically(tmp_path / name, "bill", [given])
    assert given.read_text() == "forces"


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "bill.csv"
    files.write_atomically(path, "old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="the disk is full"):
        files.write_atomically(path, "new")
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("bill.csv", "old")]


def test_a_link_to_an_output_is_kept_and_so_are_its_permissions(tmp_path):
    real, link = tmp_path / "real.csv", tmp_path / "link.csv"
    real.write_text("old")
    real.chmod(0o640)
    link.symlink_to(real)
    files.write_atomically(link, b"new")
    assert (link.is_symlink(), real.read_text(), real.stat().st_mode & 0o777) == (True, "new", 0o640)

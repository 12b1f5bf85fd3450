"""Errors, help and the names of cases under --lang es."""

import re
import shlex

import pytest

from sizer.cli import COMMANDS, main
from sizer.cli.messages import FIELD, spanish
from sizer.report.language import Language
from tests.cli.messages import clauses_of, messages

ENGLISH = re.compile(
    r"\b(the|is|of|and|or|not|with|for|by|must|give|row|column|unknown)\b(?!-)", re.IGNORECASE
)
READERS = ("sizer/cli/", "sizer/scenario/tables/", "sizer/scenario/saf/", "sizer/text.py", "sizer/files.py")


def test_every_error_of_the_command_and_the_readers_has_its_spanish():
    """A new or reworded one needs its clauses in sizer/cli/es/errors.toml."""
    found = {
        clause for text, file in messages().items() if file.startswith(READERS) for clause in clauses_of(text)
    }
    assert len(found) > 100
    assert found - spanish().keys() == set()


def test_a_translation_keeps_its_fields():
    for english, text in spanish().items():
        assert len(FIELD.findall(text)) == english.count("{}"), english


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help(command, capsys):
    try:
        main([*command.split(), "--help", "--lang", "es"])
    except SystemExit as leaving:
        assert leaving.code == 0
    printed = capsys.readouterr().out
    assert printed.startswith("uso: sizer")
    assert not ENGLISH.findall(re.sub(r"--[\w-]+|GROUP_BY", "", printed))


@pytest.mark.parametrize(
    ("line", "content", "expected"),
    [
        ("pik", "", 'orden desconocida "pik"; ¿quiso decir "pick"?'),
        ("size", "", "falta ARCHIVO"),
        ("size missing.toml", "", "missing.toml: no existe el archivo"),
        ("pick --udl 12 --length 0 --from IPE", "", "--length: debe ser mayor que 0, no 0"),
        ("pick --udl 12 --length x --from IPE", "", "--length: debe ser un número, no 'x'"),
        ("section IPE 275", "", '¿quiso decir "IPE 270" o "IPE 300"?'),
        (
            "size a.toml",
            "steel = S275",
            "línea 1, columna 9: no es TOML válido: valor no válido; ponga el texto",
        ),
        ("size a.toml", '"the; row" = 1', 'clave desconocida "the; row"'),
        (
            "size a.csv",
            "member;length;N\na;4;1,200",
            'fila 2, columna "N": "1,200" puede significar 1.2 o 1200',
        ),
        ("size a.csv", "member,length,N,M33\na,4,1,2", "parece un esfuerzo; titúlela N, Vy, Vz, My, Mz o T"),
    ],
)
def test_errors(line, content, expected, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    if content:
        (tmp_path / line.split()[1]).write_text(content, encoding="utf-8")
    assert main(["--lang=es", *shlex.split(line)]) == 2
    message = capsys.readouterr().err
    assert expected in message
    assert not ENGLISH.findall(message.replace('"the; row"', ""))


def test_the_cases_that_sizer_names():
    say = Language("es")
    assert say.case("1.35 G + 0.8 self_weight") == "1,35 G + 0,8 peso propio"
    assert (say.case("hogging"), say.case("service")) == ("My negativo", "servicio")

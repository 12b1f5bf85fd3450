"""`sizer init` and `sizer schema`: help with writing a scenario."""

import argparse
import json
import os
import shlex
from pathlib import Path

from sizer.cli.messages import translated
from sizer.errors import InputError
from sizer.files import write_atomically

KINDS = ("member", "truss", "frame")


def configure(parser: argparse.ArgumentParser, command: str) -> None:
    if command == "init":
        parser.add_argument(
            "file", nargs="?", metavar="FILE", help="a new .toml file; scenario.toml by default"
        )
        parser.add_argument("--kind", choices=KINDS, help="what it describes; member by default")


def _init(file: str | None, kind: str | None) -> None:
    if file in KINDS and kind is None:  # `sizer init truss`
        file, kind = f"{file}.toml", file
    path = Path(file or "scenario.toml")
    if path.suffix.lower() != ".toml":
        raise InputError(f"give a name that ends in .toml, or one of {', '.join(KINDS)}", file=str(path))
    if os.path.lexists(path):
        raise InputError("this exists already and is left as it is; choose another name", file=str(path))
    starter = (Path(__file__).with_name("templates") / f"{kind or KINDS[0]}.toml").read_text(encoding="utf-8")
    name = path.name if path.name.isprintable() else "FILE"
    write_atomically(path, starter.replace("FILE", shlex.quote(name)))
    print(translated("Written. Edit it, then run:"))
    print(f"  sizer size {shlex.quote(str(path.with_name(name)))} --output report.html")


def run(command: str, options: argparse.Namespace) -> int:
    if command == "init":
        _init(options.file, options.kind)
    else:
        from sizer.scenario.schema import json_schema

        print(json.dumps(json_schema(), indent=1))
    return 0

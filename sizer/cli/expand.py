"""`sizer expand`."""

import argparse
import sys

from sizer.errors import InputError, located
from sizer.scenario.generators import expanded
from sizer.scenario.reader import load
from sizer.scenario.writer import to_toml


def configure(parser: argparse.ArgumentParser, command: str) -> None:
    parser.add_argument("file", metavar="FILE", help="a scenario with a [truss] or a [portal]")


def run(command: str, options: argparse.Namespace) -> int:
    scenario = load(options.file)
    if not scenario.is_structure:
        raise InputError("there is no structure to write out", file=options.file)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(encoding="utf-8")  # TOML is UTF-8, and another encoding could lose a name
    with located(file=options.file):
        print(to_toml(expanded(scenario)), end="")
    return 0

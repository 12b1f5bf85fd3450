"""`sizer section`."""

import argparse
import json

from sizer.errors import InputError
from sizer.lookup import section
from sizer.sections.library import DEFAULT_GAP, Library
from sizer.text import number


def configure(parser: argparse.ArgumentParser, command: str) -> None:
    parser.add_argument(
        "name", nargs="*", metavar="NAME", help="a section, family or range; none lists the families"
    )
    parser.add_argument("--gap", default=DEFAULT_GAP, help="between two angles, mm")
    parser.add_argument(
        "--stock", action="append", default=[], metavar="CSV", help="a file of your own sections"
    )
    parser.add_argument("--json", action="store_true", help="print JSON")


def _gap(options: argparse.Namespace) -> float:
    try:
        return number(str(options.gap))
    except InputError as error:
        raise error.at("--gap") from None


def run(command: str, options: argparse.Namespace) -> int:
    if not options.name:
        families = Library(options.stock).families
        print(json.dumps(families) if options.json else "\n".join(families))
        return 0
    found = section(" ".join(options.name), gap=_gap(options), stock=options.stock)
    if options.json:
        print(
            json.dumps(
                [each.to_dict() for each in found] if isinstance(found, list) else found.to_dict(), indent=1
            )
        )
    else:
        from sizer.report.section_table import show_sections

        show_sections(found, options.lang)
    return 0

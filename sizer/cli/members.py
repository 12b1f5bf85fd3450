"""`sizer pick`, `sizer size` and `sizer check`."""

import argparse
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from sizer import sizing
from sizer.cli.keys import add_keys, keys_of
from sizer.cli.output import add_output_flags, progress_bar, remark
from sizer.cli.parser import Once, flag_of
from sizer.design.offer import stock_files
from sizer.errors import InputError
from sizer.files import check_writable
from sizer.report.language import Language
from sizer.report.outputs import check_outputs, write_drawings, write_outputs
from sizer.result import Result
from sizer.scenario.members import MemberKeys
from sizer.scenario.model import Rules, Scenario, Search
from sizer.scenario.reader import load
from sizer.scenario.source import Source, source_path

FORCES = {
    "compression": "kN",
    "tension": "kN",
    "N": "kN, tension positive",
    "My": "kNm about the major axis, sagging positive",
    "Mz": "kNm about the minor axis",
    "Vz": "kN; by default the slope of My",
    "Vy": "kN; by default the slope of Mz",
    "T": "torsion, kNm",
    "x": "the stations of the listed values, m; by default equally spaced",
}
LOADS = {
    "udl": "a uniform design load, kN/m; --my then gives the end moments",
    "udl_service": "its characteristic value, for --deflection-limit",
}
NOT_FLAGS = ("candidates", "steel", "forces", "hinges", "rotation", "tension_only")
MEMBER_KEYS = [key for key in MemberKeys.model_fields if key not in NOT_FLAGS]
STRUCTURE_RULES = ("second_order", "imperfections")


def add_stock_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--from", "--candidates", dest="candidates", action="append", metavar="FAMILIES",
        help='families, sections and ranges, such as "IPE,HEA 200..600"',
    )  # fmt: skip
    add_code_flags(parser)
    parser.add_argument("--objective", help="what to minimise: mass (the default), cost or co2")


def add_code_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--steel", help="S235 to S460; S275 by default")
    parser.add_argument("--code", help="EN1993 (the default), CE or CTE")
    parser.add_argument("--stock", action="append", metavar="CSV", help="a file of your own sections")


def add_force_flags(parser: argparse.ArgumentParser, keys: Iterable[str]) -> None:
    forces = parser.add_argument_group("design forces: one value, or several along the member")
    for key in keys:
        several = "+" if key in FORCES else None
        text = (FORCES | LOADS)[key]
        forces.add_argument(flag_of(key), dest=key, action=Once, nargs=several, metavar="VALUE", help=text)


def add_scenario_flags(parser: argparse.ArgumentParser, searching: bool) -> None:
    add_keys(parser, "for members that the file does not set them for", MemberKeys, NOT_FLAGS)
    add_keys(parser, "the rules", Rules)
    add_keys(parser, "force tables and SAF", Source, ("file",))
    if searching:
        add_keys(parser, "the search", Search)


def configure(parser: argparse.ArgumentParser, command: str) -> None:
    picking = command == "pick"
    if not picking:
        parser.add_argument("file", metavar="FILE", help="a TOML scenario, a force table or a SAF workbook")
    add_stock_flags(parser)
    add_output_flags(parser)
    if picking:
        add_force_flags(parser, FORCES | LOADS)
        add_keys(parser, "the member", MemberKeys, NOT_FLAGS)
        add_keys(parser, "the rules", Rules, STRUCTURE_RULES)
        parser.set_defaults(saf_out=None, drawings=None)
        return
    parser.add_argument(
        "--saf-out", type=Path, metavar="XLSX", help="copy the SAF workbook, with the chosen sections"
    )
    parser.add_argument(
        "--drawings", type=Path, metavar="FOLDER", help="draw each joint in an SVG file there"
    )
    add_scenario_flags(parser, searching=command == "size")


def _common(options: argparse.Namespace) -> dict[str, Any]:
    keys = {
        key: getattr(options, key)
        for key in ("steel", "code", "objective")
        if getattr(options, key, None) is not None
    }
    return keys | ({"stock": [str(Path(file).absolute()) for file in options.stock]} if options.stock else {})


def _flag(key: str) -> str:
    return "--from" if key == "candidates" else flag_of(key)


def _candidates(options: argparse.Namespace) -> str | None:
    return ", ".join(options.candidates) if options.candidates else None


def _pick(options: argparse.Namespace) -> Result:
    keys = keys_of(options, [*FORCES, *LOADS, *MEMBER_KEYS, *Rules.model_fields])
    if bool(options.candidates) == ("section" in keys):
        raise InputError("give either the sections to choose from, or one --section to check", "--from")
    if "length" in keys and not keys.keys() & {*FORCES, "udl"}:
        raise InputError(
            "give a force: --compression, --tension, --my, --mz or --udl; or see `sizer capacity`"
        )
    if not options.json and not any(path.suffix.lower() in (".json", ".csv") for path in options.output):
        keys["name"] = Language(options.lang)(sizing.PICKED)  # what a program reads keeps the English name
    return picked(options, keys | {"candidates": _candidates(options)})


def picked(options: argparse.Namespace, keys: dict[str, Any]) -> Result:
    if "length" not in keys:
        raise InputError("give the member's length, in m", "--length")
    try:
        return sizing.pick(**_common(options), **keys)
    except InputError as error:
        place = _flag(error.place) if hasattr(options, error.place) else error.place
        raise InputError(error.cause, place, error.file) from None


def overrides_of(options: argparse.Namespace) -> dict[str, Any]:
    """The scenario's keys that flags have set."""
    defaults = keys_of(options, MEMBER_KEYS)
    if options.candidates:
        defaults["candidates"] = _candidates(options)
    tables = {"defaults": defaults}
    for key, model in (("rules", Rules), ("search", Search), ("source", Source)):
        tables[key] = keys_of(options, model.model_fields.keys() - {"file"})
    return _common(options) | {key: table for key, table in tables.items() if table}


def _load(options: argparse.Namespace) -> Scenario:
    overrides = overrides_of(options)
    try:
        return load(options.file, **overrides)
    except InputError as error:
        table, _, key = error.place.partition(".")
        if key and key in overrides.get(table, ()):
            raise InputError(error.cause, _flag(key)) from None
        raise


def _remark_on_idle_flags(options: argparse.Namespace, scenario: Scenario, result: Result) -> None:
    members = result._figures["problem"].members
    for key in overrides_of(options).get("defaults", ()):
        value = getattr(scenario.defaults, key)
        if not any(getattr(member, key) == value for member in members):
            remark(f"{_flag(key)} changes nothing: the file settles that for every member")


def _check_outputs(options: argparse.Namespace, inputs: list[Path], joints: bool) -> None:
    """Before the work, so that a refusal costs no time and leaves no file."""
    check_outputs(options.output, inputs)
    if not joints and (options.drawings or any(map(_is_drawing, options.output))):
        flag = "--drawings" if options.drawings else "--output"
        raise InputError("there are no joints to draw: they need a scenario with [joints]", flag)
    if options.saf_out and check_writable(options.saf_out, inputs) in map(check_writable, options.output):
        raise InputError("--output names the same file", "--saf-out", str(options.saf_out))


def _is_drawing(path: Path) -> bool:
    return path.suffix.lower() == ".svg"


def _copy_workbook(scenario: Scenario, result: Result, path: Path) -> None:
    from sizer.scenario.saf import write_sections

    sections = {name: member.section for name, member in result.members.items()}
    if None in sections.values():
        remark(f"a group has no section that fits, so {path} was not written")
    else:
        write_sections(scenario, sections, path)


def _write(options: argparse.Namespace, result: Result, inputs: list[Path]) -> None:
    """A design that fails is no bad input: what it cannot give is left out, and the rest is written."""
    paths = [path for path in options.output if result.joints or not _is_drawing(path)]
    if not result.joints and (options.drawings or paths != options.output):
        remark("no joint was designed, so no drawing was written")
    elif options.drawings:
        write_drawings(result, options.drawings, options.lang, inputs)
    write_outputs(result, paths, options.lang, inputs)


def run(command: str, options: argparse.Namespace) -> int:
    if command == "pick":
        inputs = [Path(file) for file in options.stock or ()]
        _check_outputs(options, inputs, joints=False)
        result = _pick(options)
    else:
        scenario = _load(options)
        inputs = [
            path for path in (Path(options.file), source_path(scenario), *stock_files(scenario)) if path
        ]
        _check_outputs(options, inputs, joints=scenario.joints is not None)
        with progress_bar() as progress:
            result = sizing.size(scenario, progress=progress) if command == "size" else sizing.check(scenario)
        _remark_on_idle_flags(options, scenario, result)
        if options.saf_out:
            _copy_workbook(scenario, result, options.saf_out)
    _write(options, result, inputs)
    if options.json:
        print(result.to_json())
    else:
        from sizer.report.terminal import show

        show(result, options.lang, whole=options.all)
    return 0 if result.ok else 1

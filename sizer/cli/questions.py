"""`sizer class` and `sizer capacity`: one question about one section, answered in one line."""

import argparse
import json
import math
from typing import Any

from sizer.cli.keys import AXIAL, add_keys, keys_of
from sizer.cli.members import FORCES, NOT_FLAGS, STRUCTURE_RULES, add_code_flags, add_force_flags, picked
from sizer.cli.output import remark
from sizer.report import words
from sizer.report.language import Language
from sizer.result import MemberResult, Result
from sizer.scenario.members import MemberKeys
from sizer.scenario.model import Rules
from sizer.sizing import PICKED

NOT_KEYS = (*NOT_FLAGS, "section", "max_depth", "max_width", "min_thickness", "min_free_web")
TRACE = 1e-3  # kN or kNm
STRONGEST = 0.5  # kN/mm², above every grade
ALONE = {"compression": [{"N": -TRACE}]} | {key: [{key: TRACE}, {key: -TRACE}] for key in ("My", "Mz")}

Answer = tuple[Result, dict[str, Any], str]  # with its fields for --json, and its words


def configure(parser: argparse.ArgumentParser, command: str) -> None:
    parser.add_argument("name", nargs="+", metavar="NAME", help="a section")
    add_code_flags(parser)
    parser.add_argument("--json", action="store_true", help="print JSON")
    if command == "class":
        add_force_flags(parser, (*AXIAL, "My", "Mz"))
    else:
        add_force_flags(parser, [key for key in FORCES if key not in AXIAL])
        add_keys(parser, "the member", MemberKeys, NOT_KEYS)
    add_keys(parser, "the rules", Rules, STRUCTURE_RULES)


def _member(result: Result) -> MemberResult:
    return result.members[PICKED]


def _class(options: argparse.Namespace, keys: dict[str, Any], say: Language) -> Answer:
    keys |= {"length": 1, "restraints": "continuous"}
    if keys.keys() & FORCES.keys():
        result = picked(options, keys)
        number = _member(result).section_class
        return result, {"class": number}, say("class {number}", number=number)
    results = {key: picked(options, keys | {"forces": forces}) for key, forces in ALONE.items()}
    classes = {key: _member(result).section_class for key, result in results.items()}
    line = say("class {compression} in compression, {My} in bending about y, {Mz} about z", **classes)
    return results["compression"], {"class": classes}, line


def _capacity(options: argparse.Namespace, keys: dict[str, Any], say: Language) -> Answer:
    """The largest compression that passes every check, and so not merely the least buckling resistance."""
    result = picked(options, keys | {"compression": TRACE})
    low, high = (TRACE, STRONGEST * (result.groups[PICKED].area_mm2 or 0.0)) if result.ok else (0.0, 0.0)
    while high - low > TRACE:
        middle = (low + high) / 2
        tried = picked(options, keys | {"compression": middle})
        low, high, result = (middle, high, tried) if tried.ok else (low, middle, result)
    # What stops it may be a check that only begins to apply there.
    governing = _member(picked(options, keys | {"compression": high}) if high else result).governing or ""
    force, check = math.floor(10 * low) / 10, words.check_title(governing, say)
    if result.ok:
        line = say("carries {force:.1f} kN of compression ({title})", force=force, title=check)
    elif result._figures["ok_but_for_doubts"]:
        line = words.verdict_word(result, say)
    else:
        line = say("carries no compression ({title})", title=check)
    return result, {"compression": force, "governing": governing}, line


def run(command: str, options: argparse.Namespace) -> int:
    say = Language(options.lang)
    flags = [*FORCES, *(key for key in MemberKeys.model_fields if key not in NOT_KEYS), *Rules.model_fields]
    keys = keys_of(options, flags) | {"section": " ".join(options.name)}
    result, fields, line = (_class if command == "class" else _capacity)(options, keys, say)
    group = result.groups[PICKED]
    if options.json:
        print(json.dumps({"section": group.section, "code": result.code, "steel": group.steel, **fields}))
    else:
        print(f"{group.section} ({result.code}, {group.steel}): {line}")
    for warning in result.warnings if command == "capacity" else ():
        remark(say.name(warning))
    return 0 if result.ok or command == "class" else 1

"""A result in the terminal: the verdict, the bill, and for a small job each choice with its reasons."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from string import ascii_lowercase

from rich.text import Text

from sizer.design.working import MOMENT_CHECKS
from sizer.report import tables, words
from sizer.report.console import ALARM, is_narrow, lines, print_parts, text
from sizer.report.language import Language
from sizer.report.tables import Table
from sizer.result import Check, Result
from sizer.rules.codes import CODES

GROUPS_IN_DETAIL = 8
ROWS_LISTED = 30
NEAREST_LIGHTER = 3
LONGEST_CASE = 10  # characters
SHOWN_VALUES = {"slenderness": "λ", "chi": "χ", "Mcr": "Mcr", "Lcr": "Lcr", "deflection": "δ"}
UNITS = {"Mcr": " kNm", "Lcr": " m", "deflection": " mm"}


def _verdict(result: Result, say: Language) -> Iterator[Text]:
    if result.title:
        yield text(result.title, "bold")
    yield text(words.verdict_line(result, say), "bold green" if result.ok else ALARM)
    if not result.ok:
        use, where = tables.highest(result, say)
        if not use.passes:
            yield text(f"{where}, {use.figure(say)}", ALARM)
        elif result._figures.get("ok_but_for_doubts"):
            yield text(say.name(result.warnings[0]), ALARM)


def _bill(result: Result, whole: bool, say: Language) -> Iterator[Text | Table]:
    names = tables.worst_groups(result, None if whole else ROWS_LISTED)
    if len(names) < len(result.groups):
        yield text(
            say(
                "The {shown} most utilised of {count} groups; --all or --output gives the rest.",
                shown=len(names),
                count=len(result.groups),
            )
        )
    bill = tables.bill(result, names, say)._replace(title="")
    yield bill if "," in words.steels(result) else bill.without(say("steel"))


def _working(key: str, check: Check, say: Language) -> str:
    if check.reason:
        return say(check.reason)
    shown = [
        f"{SHOWN_VALUES[k]} {say.number(value, 2 if k in UNITS else 3)}{UNITS.get(k, '')}"
        for k, value in check.values.items()
        if k in SHOWN_VALUES and not key.startswith("interaction")
    ]
    if "resistance" in check.values:
        shown.insert(
            0, f"Rd {say.number(check.values['resistance'], 1)} {'kNm' if key in MOMENT_CHECKS else 'kN'}"
        )
    return say.comma.join(shown)


def _checks(checks: Mapping[str, Check], result: Result, say: Language) -> Iterator[Text | Table]:
    """Long names of cases become letters, and in a narrow terminal the code's name moves to the header."""
    cases = list(dict.fromkeys(check.case for check in checks.values()))
    long = any(len(case) > LONGEST_CASE for case in cases)
    letters = dict(zip(cases, ascii_lowercase, strict=False)) if long else {}
    header, document = [*tables.check_header(say), ""], ""
    if is_narrow() and result.code != "allowable-stress":
        header[1] = document = CODES[result.code].document
    rows = []
    for key, check in checks.items():
        short = replace(
            check, case=letters.get(check.case, check.case), clause=check.clause.removeprefix(f"{document} ")
        )
        rows.append((*tables.check_row(key, short, result.max_utilisation, say), _working(key, check, say)))
    yield Table("", header, rows)
    if letters:
        yield lines(*(text(f"{letter}: {say.case(case)}") for case, letter in letters.items()))


def _group(result: Result, name: str, say: Language) -> Iterator[Text | Table]:
    group = result.groups[name]
    if group.governing_member is None:
        yield text(words.misfit(result, name, say), "bold")
    else:
        member = result.members[group.governing_member]
        yield text(", ".join([f"{name}: {group.section}", *words.member_facts(group, member, say)]), "bold")
        yield from _checks(member.checks, result, say)
    yield tables.runners_up(result, group, NEAREST_LIGHTER, say)
    if len(group.best_by_family) > 1:
        yield tables.best_of_families(result, group, say)


def _shortened(found: Iterable[Table], whole: bool, say: Language) -> Iterator[Text | Table]:
    for table in found:
        yield table if whole else table._replace(rows=table.rows[:ROWS_LISTED])
        if not whole and len(table.rows) > ROWS_LISTED:
            yield text(
                say("{count} more rows; --all or --output gives them.", count=len(table.rows) - ROWS_LISTED)
            )


def _parts(result: Result, whole: bool, say: Language) -> Iterator[Text | Table]:
    yield lines(*_verdict(result, say))
    if len(result.groups) > 1:
        yield from _bill(result, whole, say)
    detailed = list(result.groups)
    if not whole and len(detailed) > GROUPS_IN_DETAIL:
        detailed = [name for name in detailed if result.groups[name].section is None][:GROUPS_IN_DETAIL]
    for name in detailed:
        yield from _group(result, name, say)
    yield from _shortened(tables.joints(result, say), whole, say)
    if result.alpha_cr is not None:
        yield text(say("alpha_cr = {factor:.2f}", factor=result.alpha_cr))
    of_structure = (tables.limits, tables.reactions, tables.restraints, tables.largest_displacements)
    yield from _shortened((table(result, say) for table in of_structure), whole, say)
    for title, notes, style in (
        (say("Warnings"), result.warnings, "yellow"),
        (say("Assumptions"), result.assumptions, ""),
    ):
        if notes:
            yield lines(text(title, "bold"), *(text(f"- {say.name(note)}", style) for note in notes))


def show(result: Result, lang: str = "en", whole: bool = False) -> None:
    say = Language(lang)
    print_parts(_parts(result, whole, say), say)

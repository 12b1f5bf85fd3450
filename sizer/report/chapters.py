"""What each chapter of the report holds. Of a very large result it takes the most utilised, and says so."""

import re
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from markupsafe import Markup, escape

from sizer.design.classing import Classifier
from sizer.design.problem import NOTHING, Problem
from sizer.report import tables, words
from sizer.report.calculation import Calculator, Datum, Sheet
from sizer.report.language import Language, printable
from sizer.report.member_drawing import drawn_case, member_diagrams
from sizer.report.section_drawing import Card, cards
from sizer.report.structure_chapter import StructureChapter
from sizer.report.tables import ROWS, Table, Use, severity
from sizer.report.titles import CODE_TITLES
from sizer.report.typeset import figure, symbol
from sizer.result import Check, Result
from sizer.rules.clauses import clause
from sizer.scenario.members import Member
from sizer.units import E, G

GROUPS_WORKED = 40
SECTIONS_DRAWN = 60
JOINTS_DRAWN = 40
LIGHTER_LISTED = 10
STATED_ELSEWHERE = {"name", "group", "nodes", "forces", "section", "candidates", "steel", "length"}


class Worked(NamedTuple):
    """A group, by its governing member."""

    name: str
    section: str
    facts: list[str]
    settings: str = ""
    case: str = ""
    diagrams: Sequence[tuple[str, Markup]] = ()
    summary: Table | None = None
    sheets: Sequence[Sheet] = ()
    rivals: Sequence[Table] = ()


class Chapters:
    def __init__(self, result: Result, say: Language) -> None:
        self.problem: Problem = result._figures["problem"]
        self.result, self.say, self.calculator = result, say, Calculator(say, self.problem.code)
        self.rows = dict(
            zip(
                (group.name for group in self.problem.groups), result._figures["choice"].tolist(), strict=True
            )
        )
        self.structure = StructureChapter(result, say) if "structure" in result._figures else None
        self.verdict, self.proof = words.verdict_word(result, say), words.proof(result, say)
        self.code, self.steels = say(CODE_TITLES[result.code]), words.steels(result)
        self.highest = tables.highest(result, say)
        self.effective_widths = clause("effective-widths", self.problem.code)
        self.file = Path(self.problem.scenario._file).name

    def misfits(self) -> list[str]:
        unfit = [name for name, group in self.result.groups.items() if group.section is None]
        return [words.misfit(self.result, name, self.say) for name in unfit[:GROUPS_WORKED]]

    def bill(self) -> tuple[Table, str, Table]:
        names = tables.worst_groups(self.result, ROWS)
        by_group = tables.bill(self.result, names, self.say)._replace(title=self.say("By group"))
        both = by_group, tables.order_list(self.result, self.say)
        by_group, by_section = both if self.steels else (table.without(self.say("steel")) for table in both)
        return by_group, words.part_of(len(names), len(self.result.groups), self.say), by_section

    def note(self, note: str) -> Markup:
        """A key that its template puts in backticks is set as code."""
        text = escape(printable(self.say.name(note)))
        for key in re.findall("`(.+?)`", getattr(note, "template", "")):
            text = text.replace(f"`{key}`", Markup("<code>{}</code>").format(key))
        return text

    def constants(self) -> list[Datum]:
        code, material = self.problem.code, self.problem.scenario.material
        if code.allowable and material:
            values = [
                ("E", material.E, " MPa"),
                ("σ_t", material.tension, " MPa"),
                ("σ_c", material.compression, " MPa"),
            ]
        else:
            values = [("E", E, " MPa"), ("G", G, " MPa")]
            values += [(f"γ_M{n}", getattr(code, f"gamma_M{n}"), "") for n in "012"]
        values.append(("u_max", code.max_utilisation, ""))
        return [Datum(symbol(text), figure(value, self.say) + unit) for text, value, unit in values]

    def members(self) -> tuple[Table, str]:
        members = self.result.members
        names = (
            list(members)
            if len(members) <= ROWS
            else sorted(members, key=lambda name: -severity(members[name]))[:ROWS]
        )
        table = tables.members(self.result, names, self.say)
        return table.filled()._replace(title=""), words.part_of(len(names), len(members), self.say)

    @cached_property
    def sections(self) -> tuple[list[Card], str]:
        s = self.problem.stock.sections
        rows = (self.rows[name] for name in (*self._worked_groups, *self.rows))
        distinct = {(s.name[row], s.gap[row]): row for row in rows if row != NOTHING}
        drawn = cards(s, list(distinct.values())[:SECTIONS_DRAWN], self.say)
        return drawn, words.not_drawn(len(distinct) - SECTIONS_DRAWN, self.say)

    @cached_property
    def _worked_groups(self) -> list[str]:
        return tables.worst_groups(self.result, GROUPS_WORKED)

    @cached_property
    def _classifier(self) -> Classifier:
        return Classifier(self.problem, self.result._figures["choice"], self.result._figures["lines"])

    def _settings(self, member: Member) -> str:
        def text(value: Any) -> str:
            if isinstance(value, tuple):
                return f"[{'; '.join(map(text, value))}]"
            return self.say.number(value) if isinstance(value, float) else str(value).lower()

        keys = member.model_dump(exclude=STATED_ELSEWHERE, exclude_none=True)
        return "; ".join(f"{key} = {text(value)}" for key, value in keys.items())

    def _rivals(self, name: str) -> list[Table]:
        result, group = self.result, self.result.groups[name]
        found = [tables.runners_up(result, group, LIGHTER_LISTED, self.say)]
        if len(found[0].rows) < len(group.rejected):
            count = self.say("the nearest of {count}", count=len(group.rejected))
            found[0] = found[0]._replace(title=f"{found[0].title}: {count}")
        return found + [tables.best_of_families(result, group, self.say)] * (len(group.best_by_family) > 1)

    def _worked(self, name: str) -> Worked:
        result, say, group = self.result, self.say, self.result.groups[name]
        if group.section is None or group.governing_member is None:
            return Worked(
                name, say("nothing fits"), [words.misfit(result, name, say)], rivals=self._rivals(name)
            )
        member, index = result.members[group.governing_member], self._classifier.index[group.governing_member]
        facts = [
            group.steel,
            f"L = {say.number(member.length, 2)} m",
            *words.member_facts(group, member, say),
        ]
        skew, limit = bool(self.problem.stock.sections.Iyz[self.rows[name]]), result.max_utilisation
        if skew:
            facts.append(
                say("it bends about its principal axes, so in the checks of bending y is u and z is v")
            )
        sheets = self.calculator.classes(self._classifier.of(group.governing_member, member), skew)
        sheets += self.calculator.checks(member.checks, limit, skew)
        rows = [tables.check_row(key, check, limit, say) for key, check in member.checks.items()]
        case = drawn_case(member)
        return Worked(
            name,
            group.section,
            facts=list(filter(None, facts)),
            settings=self._settings(self.problem.members[index]),
            case=case,
            diagrams=member_diagrams(result._figures["lines"], index, case, say),
            summary=Table("", tables.check_header(say), rows),
            sheets=sheets,
            rivals=self._rivals(name),
        )

    def groups(self) -> tuple[list[Worked], str]:
        names = self._worked_groups
        return [self._worked(name) for name in names], words.part_of(
            len(names), len(self.result.groups), self.say
        )

    def joint_tables(self) -> list[Table]:
        return tables.joints(self.result, self.say)

    def joints(self) -> tuple[list[tuple[Markup, Table]], str]:
        """Each joint's drawing and checks."""
        from sizer.report.joint_drawing import drawings

        say, joints, limit = self.say, self.result.joints, self.result.max_utilisation
        fullest = set(sorted(joints, key=lambda node: -severity(joints[node]))[:JOINTS_DRAWN])
        drawn, found = drawings(self.result, say.lang), []
        for node in filter(fullest.__contains__, joints):
            rows = [
                (
                    ", ".join(filter(None, (words.check_title(key, say), check.member))),
                    Use(check.utilisation, limit),
                )
                for key, check in joints[node].checks.items()
            ]
            found.append((Markup(drawn[node]), Table("", (say("check"), "u"), rows)))
        return found, words.part_of(len(found), len(joints), self.say)

    def joint_sheets(self) -> list[Sheet]:
        """Each form of check once, where it is highest."""
        highest: dict[str, tuple[str, Check]] = {}
        for node, joint in self.result.joints.items():
            for key, check in joint.checks.items():
                form = check.formula or check.reason
                if form not in highest or severity(check) > severity(highest[form][1]):
                    highest[form] = f"{key} at {node}" + (f", {check.member}" if check.member else ""), check
        limit = self.result.max_utilisation
        return [
            sheet._replace(explained=True)
            for key, check in highest.values()
            for sheet in self.calculator.checks({key: check}, limit)
        ]

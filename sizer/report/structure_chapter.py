"""The report's chapter on a structure: what is drawn of it, and its tables."""

from collections.abc import Iterator

from sizer.design.structure.figures import StructureFigures
from sizer.report import structure_drawing, tables, words
from sizer.report.language import Language
from sizer.report.member_drawing import drawn_case
from sizer.report.structure_drawing import Picture
from sizer.report.structure_view import View
from sizer.report.tables import Number, Row, Table, severity
from sizer.result import Result

MEMBERS_DRAWN = 10_000
LOAD_CASES_DRAWN, COMBINATIONS_DRAWN = 12, 3
CASES_AS_COLUMNS = 8


class StructureChapter:
    def __init__(self, result: Result, say: Language) -> None:
        self.result, self.say = result, say
        self.figures: StructureFigures = result._figures["structure"]
        self.view = View(self.figures) if len(self.figures.members) <= MEMBERS_DRAWN else None

    def model_pictures(self) -> Iterator[Picture]:
        if self.view:
            yield structure_drawing.utilisation(self.view, self.result, self.say)
            yield structure_drawing.geometry(self.view, self.say)

    def load_pictures(self) -> tuple[list[Picture], str]:
        if not self.view:
            return [], ""
        cases = [(case, drawn) for case, drawn in self.figures.loads.items() if drawn.arrows or drawn.strips]
        pictures = [structure_drawing.loads(self.view, *each, self.say) for each in cases[:LOAD_CASES_DRAWN]]
        return pictures, words.not_drawn(len(cases) - LOAD_CASES_DRAWN, self.say)

    def force_pictures(self) -> Iterator[Picture]:
        """Under the combinations that govern the most utilised groups."""
        if not self.view:
            return
        groups = sorted(self.result.groups.values(), key=lambda group: -severity(group))
        members = (self.result.members[group.governing_member] for group in groups if group.governing_member)
        cases = [case for case in dict.fromkeys(map(drawn_case, members)) if case in self.figures.cases]
        for case in cases[:COMBINATIONS_DRAWN] or self.figures.cases[:1]:
            yield from structure_drawing.forces(self.view, case, self.say)
        yield from structure_drawing.deflected(self.view, self.say)

    def _factors(self, title: str, combinations: dict[str, dict[str, float]]) -> Table:
        say = self.say
        cases = list(dict.fromkeys(case for factors in combinations.values() for case in factors))

        def cells(factors: dict[str, float]) -> Row:
            if len(cases) > CASES_AS_COLUMNS:
                return [
                    " + ".join(f"{say.number(factor)} {say.case(case)}" for case, factor in factors.items())
                ]
            return [Number(factors[case]) if case in factors else "" for case in cases]

        header = [
            say("combination"),
            *([say("factors")] if len(cases) > CASES_AS_COLUMNS else map(say.case, cases)),
        ]
        return Table(
            title, header, [[say.case(name), *cells(factors)] for name, factors in combinations.items()]
        )

    def combinations(self) -> Iterator[Table]:
        say, listed = self.say, self.figures.combinations
        yield self._factors(say("Ultimate combinations"), listed["ultimate"])
        yield self._factors(say("Characteristic combinations"), listed["characteristic"])

    def response(self) -> Iterator[Table]:
        for table in (tables.limits, tables.largest_displacements, tables.reactions, tables.restraints):
            yield table(self.result, self.say)

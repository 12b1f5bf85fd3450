"""Checks and classes as the report sets them out: data, then each formula with its numbers and its result."""

from collections.abc import Iterator, Mapping
from math import isfinite
from typing import NamedTuple

from markupsafe import Markup

from sizer.design.classing import Classing
from sizer.notes import Note
from sizer.report import typeset
from sizer.report.formulas import FORMULAS
from sizer.report.language import Language
from sizer.report.tables import Cell, Number, Table, Use
from sizer.report.words import check_title, citation
from sizer.report.working import Line, Working, names_in, working_of
from sizer.result import Check
from sizer.rules import curves
from sizer.rules.class_working import Classed, Reduced
from sizer.rules.clauses import clause, renumbered
from sizer.rules.codes import Code
from sizer.units import KN, KNM

CURVES = {curves.a0: "a0", curves.a: "a", curves.b: "b", curves.c: "c", curves.d: "d"}
CONSTANTS = ("E", "G")  # stated once, with the partial factors
TO_PRINCIPAL = str.maketrans("yz", "uv")
PLATES = {
    "internal": Note("internal part"),
    "outstand": Note("outstand"),
    "round": Note("round tube, d/t"),
    "long-leg": Note("angle, h/t"),
    "mean-leg": Note("angle, (b + h)/2t"),
}


class Datum(NamedTuple):
    symbol: Markup
    value: str
    meaning: str = ""


class Step(NamedTuple):
    symbol: Markup
    forms: list[Markup]  # with symbols, with numbers, and the result
    tests: list[Markup]
    meaning: str
    equation: str


class Sheet(NamedTuple):
    title: str
    clause: str = ""
    case: str = ""
    use: Use | None = None
    remark: str = ""
    data: tuple[Datum, ...] = ()
    table: Table | None = None
    steps: tuple[Step, ...] = ()
    explained: bool = False  # the data are printed with their meanings, as a joint's letters mean many things


class Calculator:
    """It remembers the symbols that it has used, for the list of notation."""

    def __init__(self, say: Language, code: Code) -> None:
        self.say, self.code = say, code
        self._notation: dict[str, dict[str, None]] = {}

    def notation(self) -> list[tuple[Markup, str]]:
        """Each meaning with its symbols, in the order of the first."""
        rows = sorted(self._notation.items(), key=lambda item: min(item[1]).lstrip("~").lower())
        return [(Markup("; ").join(map(typeset.symbol, sorted(texts))), meaning) for meaning, texts in rows]

    def _symbol(self, working: Working, key: str) -> tuple[Markup, str]:
        symbol = working.symbol(key)
        meaning = self.say(symbol.meaning) if symbol.meaning else ""
        self._notation.setdefault(meaning, {})[symbol.text] = None
        return typeset.symbol(symbol.text), meaning

    def _datum(self, working: Working, key: str) -> Datum:
        text = typeset.quantity(working, key, self.say)
        if key.startswith("alpha") and "_" in working.symbol(key).text and working.values[key] in CURVES:
            text += f" ({self.say('curve {name}', name=CURVES[working.values[key]])})"
        symbol, meaning = self._symbol(working, key)
        return Datum(symbol, text, meaning)

    def _step(self, working: Working, line: Line, use: Use | None, cte: bool) -> Step:
        say = self.say
        forms = [
            typeset.with_symbols(working, line.expression, say),
            typeset.with_numbers(working, line, say),
        ]
        if line.key == "utilisation" and use:
            result = Markup("{} {} {}").format(
                use.figure(say), "≤" if use.passes else ">", say.number(use.limit)
            )
        else:
            result = Markup.escape(typeset.quantity(working, line.key, say))
        if not names_in(line.expression):
            forms = []
        elif forms[1] == typeset.figure(working.shown(line.key), say):
            forms.pop()
        tests = [typeset.with_symbols(working, test, say) for test in line.tests]
        equation, _, own = map(str.strip, line.equation.partition("|"))
        if cte and (own or not equation.startswith(("EN ", "DB "))):
            equation = own
        equation = citation(renumbered(equation, self.code), say)
        symbol, meaning = self._symbol(working, line.key)
        return Step(symbol, [*forms, result], tests, meaning, equation)

    def _worked(self, sheet: Sheet, working: Working) -> Sheet:
        data = tuple(dict.fromkeys(self._datum(working, key) for key in working.data if key not in CONSTANTS))
        steps = tuple(
            self._step(working, line, sheet.use, sheet.clause.startswith("DB ")) for line in working.lines
        )
        return sheet._replace(data=data, steps=steps)

    def checks(self, checks: Mapping[str, Check], limit: float, skew: bool = False) -> Iterator[Sheet]:
        """A figure that one check has worked out is only quoted by the next."""
        say = self.say
        known: set[tuple[str, float]] = set()
        for key, check in checks.items():
            case = say.case(check.case)
            if "section_class" in check.values:
                which = say("class {number}", number=int(check.values["section_class"]))
                case += "; " + (
                    say("{which} in compression alone", which=which) if key == "compression" else which
                )
            sheet = Sheet(
                check_title(key, say), citation(check.clause, say), case, Use(check.utilisation, limit)
            )
            formula = FORMULAS.get(check.formula)
            if check.utilisation is None or formula is None:
                yield sheet._replace(remark=say(check.reason) if check.reason else "")
                continue
            working = working_of(
                formula,
                key,
                {**check.values, "utilisation": check.utilisation},
                skew,
                known,
                self.code.cte_formulas,
            )
            known.update(working.identity(line.key) for line in working.lines)
            yield self._worked(sheet._replace(remark=say(formula.remark) if formula.remark else ""), working)

    def _class(self, case: str, found: Classed, skew: bool) -> Sheet:
        say, (y, z) = self.say, "uv" if skew else "yz"

        def cell(value: float, decimals: int) -> Cell:
            return Number(value, decimals) if isfinite(value) else ""

        rows = {
            (
                *(
                    say(PLATES[plate.kind]),
                    Number(round(plate.c, 1)),
                    Number(plate.t),
                    Number(plate.ratio, 2),
                ),
                *(cell(plate.alpha, 3), cell(plate.psi, 3), *(cell(limit, 2) for limit in plate.limits)),
                Number(plate.section_class, 0),
            ): None
            for plate in found.plates
        }
        limits = (say("limit {number}", number=number) for number in (1, 2, 3))
        table = Table("", (say("part"), "c mm", "t mm", "c/t", "α", "ψ", *limits, say("class")), list(rows))
        figures = (
            *(
                ("N_c,Ed" if found.N > 0 else "N_t,Ed", abs(found.N) / KN, " kN"),
                (f"M_{y},Ed", found.My / KNM, " kNm"),
                (f"M_{z},Ed", found.Mz / KNM, " kNm"),
            ),
            *(("f_y", found.fy, " MPa"), ("ε", found.epsilon, "")),
        )
        data = tuple(
            Datum(typeset.symbol(text), typeset.figure(value, say) + unit)
            for text, value, unit in figures
            if abs(value) > 1e-6
        )
        title = say("Section class: {number}", number=found.section_class)
        remark = "" if rows else say("No part is in compression.")
        legs = any(plate.kind.endswith("leg") for plate in found.plates)
        cited = citation(clause("class-angle" if legs else "class", self.code), say)
        return Sheet(title, cited, say.case(case), None, remark, data, table.filled())

    def _effective(self, moment: str, reduced: Reduced, skew: bool) -> Sheet:
        say, axis = self.say, moment[1:2]
        columns = {
            "c": "c mm",
            "t": "t mm",
            "psi": "ψ",
            "k_sigma": "kσ",
            "slenderness": "λp",
            "rho": "ρ",
            "c_lost": "Δc mm",
        }
        columns |= {"z": "z mm"} if axis else {}
        rows = [[Number(plate[key]) for key in columns] for plate in reduced.plates]
        title = (
            say("Effective section under {moment}", moment=moment.translate(TO_PRINCIPAL if skew else {}))
            if axis
            else say("Effective section in compression")
        )
        cited = clause(reduced.formula, self.code)
        working = working_of(FORMULAS[reduced.formula], f"bending_{axis or 'y'}", reduced.values, skew)
        return self._worked(Sheet(title, cited, table=Table("", list(columns.values()), rows)), working)

    def classes(self, classing: Classing, skew: bool) -> list[Sheet]:
        sheets = [self._class(case, found, skew) for case, found in classing.classes]
        return sheets + [self._effective(*each, skew) for each in classing.effective]

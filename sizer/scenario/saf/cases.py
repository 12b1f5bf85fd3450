"""Load cases and combinations, as a scenario's keys."""

from collections.abc import Iterable, Iterator
from itertools import islice, product
from typing import Any, NamedTuple

from sizer.notes import Note, listed
from sizer.scenario.saf.book import Record, Saf
from sizer.scenario.structure import MAX_COMBINATIONS, SELF_WEIGHT, Combinations
from sizer.scenario.tables.reading import Findings

Factors = dict[str, float]

CATEGORIES = {
    "domestic": "residential",
    "offices": "office",
    "congregation": "public",
    "shopping": "shopping",
    "storage": "storage",
    "vehicle30kn": "parking",
    "roofs": "roof",
}
EXCEPTIONAL = ("accidental", "seismic", "fire")
MADE = ("setb", "setc", "characteristic")  # Set B's factors enclose those of Set C
LEAST_DESIGN_FACTOR = 1.2  # a combination whose factors stay below it is not yet an ultimate one


class Term(NamedTuple):
    case: str
    factor: float
    multiplier: float


def is_service(combination: Record) -> bool:
    standard = combination.word("National standard") if _by_standard(combination) else ""
    return combination.word("Category").startswith("sls") or "sls" in standard or "serviceability" in standard


def is_ultimate(combination: Record) -> bool:
    named = combination.word("Category").startswith("uls") or _by_standard(combination)
    return named and not is_service(combination)


def in_no_combination(cases: list[str]) -> Note:
    return Note("No ultimate combination of the workbook holds {cases}.", cases=listed(cases))


def _by_standard(combination: Record) -> bool:
    return "nationalstandard" in combination.word("Category")


def _summed(terms: list[Term]) -> Factors:
    factors: Factors = {}
    for case, factor, multiplier in terms:
        factors[case] = round(factors.get(case, 0.0) + factor * multiplier, 6)  # RFEM's are single precision
    return factors


class Cases:
    def __init__(self, saf: Saf, loads: dict[str, list[dict[str, Any]]], findings: Findings) -> None:
        self.cases, self.groups = saf.by_name("StructuralLoadCase"), saf.by_name("StructuralLoadGroup")
        self.combinations = saf.by_name("StructuralLoadCombination")
        self.loads, self.findings, self.by_rfem = loads, findings, saf.by_rfem
        self.weights = [name for name, case in self.cases.items() if case.word("Load type") == "selfweight"]

    def keys(self) -> dict[str, Any]:
        if len(self.weights) > 1:
            raise self.cases[self.weights[1]].unsupported("Load type", "a second case of self-weight")
        terms = {name: list(self._terms(record)) for name, record in self.combinations.items()}
        listed_here = self._combinations(terms)
        names = [name for name in self.cases if name not in self.weights or self.loads.get(name)]
        stated = {
            case
            for kind in ("ultimate", "characteristic")
            for row in listed_here[kind].values()
            for case in row
        }
        exceptional = [
            name for name in names if self._is_exceptional(self.cases[name]) and name not in stated
        ]
        names = [name for name in names if name not in exceptional]
        self._weigh(names, exceptional, listed_here)
        cases = {name: self._kind(self.cases[name]) | {"loads": self.loads.get(name, [])} for name in names}
        kept = {*cases, SELF_WEIGHT}
        combinations = {
            kind: {name: row for name, factors in named.items() if (row := self._with_weight(factors, kept))}
            for kind, named in listed_here.items()
        }
        return {"load_cases": cases, "combinations": combinations, "self_weight": bool(self.weights)}

    def _weigh(self, names: list[str], exceptional: list[str], made: dict[str, dict[str, Factors]]) -> None:
        """Loads that will not be checked, and loads that the file may have lost."""
        if left_out := [name for name in exceptional if self.loads.get(name)]:
            note = Note("Accidental and seismic cases were left out: {cases}.", cases=listed(left_out))
            self.findings.doubt("cases", note)
        ultimate = (*made["ultimate"].values(), *made["ultimate_by_code"].values())
        combined = {case for row in ultimate for case in row if row[case]}
        idle = [name for name in (*self.weights, *filter(self.loads.get, names)) if name not in combined]
        if idle and ultimate:
            self.findings.doubt("cases", in_no_combination(idle))
            ultimate[0].update(dict.fromkeys(idle, 0.0))  # so that the scenario raises no second doubt
        stated_ultimate = any(is_ultimate(record) for record in self.combinations.values())
        if (
            ultimate
            and not stated_ultimate
            and max(max(row.values(), default=0) for row in ultimate) < LEAST_DESIGN_FACTOR
        ):
            note = Note(
                "These look like unfactored load cases, and were checked as they stand: {cases}.",
                cases=listed(list(made["ultimate"])),
            )
            self.findings.doubt("unfactored", note)
        # A program writes a case, and leaves out the loads in it that SAF has no word for.
        empty = [name for name in names if not self.loads.get(name)]
        if empty and (not any(self.loads.values()) or not combined or combined.intersection(empty)):
            note = Note("The workbook holds no loads for its load cases: {cases}.", cases=listed(empty))
            self.findings.doubt("cases", note)

    def _with_weight(self, factors: Factors, kept: set[str]) -> Factors:
        weight = {SELF_WEIGHT: factors.get(self.weights[0], 0.0)} if self.weights else {}
        row = {case: factor for case, factor in (factors | weight).items() if case in kept}
        return row if any(row.values()) else {}

    def _group(self, case: Record, column: str) -> str:
        return case.find("Load group", self.groups).word(column) if case.text("Load group") else ""

    def _is_exceptional(self, case: Record) -> bool:
        types = (case.word("Action type"), case.word("Load type"), self._group(case, "Load group type"))
        return any(word in EXCEPTIONAL for word in types)

    def _rivals(self, case: Record) -> str | None:
        """Cases exclude each other only within an exclusive group."""
        return f"group {case.text('Load group')}" if self._group(case, "Relation") == "exclusive" else None

    def _kind(self, case: Record) -> dict[str, Any]:
        if case.choice("Action type", {"permanent": True, "variable": False, "accidental": False}):
            return {"kind": "permanent"}
        types = (self._group(case, "Load type"), case.word("Load type"))
        kind = next((kind for kind in ("snow", "wind") if kind in types), "imposed")
        keys = {
            "kind": kind,
            "category": CATEGORIES.get(types[0]) if kind == "imposed" else None,
            "exclusive": self._rivals(case),
            "action": "wind" if kind == "wind" else None,  # as the pressures outside and inside are
        }
        return {key: value for key, value in keys.items() if value}

    def _combinations(self, terms: dict[str, list[Term]]) -> dict[str, dict[str, Factors]]:
        """By the keys of [combinations]."""
        own: dict[str, dict[str, Factors]] = {key: {} for key in Combinations.model_fields}
        unmade: dict[bool, list[str]] = {True: [], False: []}
        factored = {name for name in terms if any(term.factor >= LEAST_DESIGN_FACTOR for term in terms[name])}
        for name, record in self.combinations.items():
            service, factors = is_service(record), _summed(terms[name])
            kind = "characteristic" if service else "ultimate"
            # RFEM calls every combination one of the standard's, and states all the factors.
            states = name in factored or (self.by_rfem and (bool(factored) or service))
            if states or not _by_standard(record):
                own[kind].update(self._rows(record, factors))
            elif record.word("National standard").endswith(MADE):
                own[f"{kind}_by_code"][name] = factors
            else:
                unmade[service].append(name)
        for service, names in unmade.items():
            if names:
                note = Note(
                    "These combinations are of kinds that are not made: {names}.", names=listed(names)
                )
                self.findings.doubt("cases", note, harmless=service)
        return own

    def held_by(self, names: Iterable[str]) -> set[str]:
        """The load cases that act in these combinations."""
        terms = (term for name in names for term in self._terms(self.combinations[name]))
        return {term.case for term in terms if term.factor * term.multiplier}

    def _terms(self, record: Record) -> Iterator[Term]:
        if "loadcasename" in record.table.columns:
            record = record.with_repeated("Load factor", "Multiplier", "Load case name")
        unstated = 1.0 if _by_standard(record) else None
        for key in record.table.columns:
            n = key.removeprefix("loadcasename")
            if n.isdigit() and record.text(key):
                case = record.find(f"Load case name {n}", self.cases).name
                factor = record.number(f"Load factor {n}", default=unstated) or (unstated or 0.0)
                multiplier = record.number(f"Load multiplier {n}", default=1.0)
                yield Term(case, factor, record.number(f"Multiplier {n}", default=multiplier))
            elif n.isdigit() and record.number(f"Load factor {n}", default=0.0) not in (0, 1):
                raise record.error("this factor has no load case", f"Load factor {n}")

    def _rows(self, record: Record, factors: Factors) -> dict[str, Factors]:
        """An envelope stands for its permanent cases with every set of the others that can act together.

        So does a combination of the standard's, unless RFEM wrote it.
        """
        unstated = _by_standard(record) and not self.by_rfem
        if not record.choice("Type", {"": unstated, "linear": False, "nonlinear": False, "envelope": True}):
            return {record.name: factors}
        options: dict[object, list[str]] = {}
        for name in factors:
            absent = [] if self.cases[name].word("Action type") == "permanent" else [""]
            options.setdefault((absent and self._rivals(self.cases[name])) or (name,), absent).append(name)
        sets = list(islice(product(*options.values()), MAX_COMBINATIONS + 1))
        if len(sets) > MAX_COMBINATIONS:
            raise record.error(f"this envelope makes more than {MAX_COMBINATIONS} combinations", "Type")
        rows = ({name: factors[name] for name in names if name} for names in sets)
        return {f"{record.name} #{number}": row for number, row in enumerate(rows, 1)}

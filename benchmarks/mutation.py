"""How many slips in sizer/rules the tests catch: `python -m benchmarks.mutation`. Needs the `mutation` extra.

The mutants are Cosmic Ray's. Its own runner starts the whole suite afresh for each, so here a forked process imports
the mutant from memory and runs only the tests that reach its line. No file is changed.
"""

import argparse
import os
import random
import resource
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from importlib.machinery import SourceFileLoader
from pathlib import Path
from typing import NamedTuple

import pytest
from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from cosmic_ray.plugins import get_operator
from coverage import Coverage

ROOT = Path(__file__).resolve().parent.parent
OF_MEMBERS = ("tests/rules", "tests/validation", "tests/report/test_working.py")
OF_JOINTS = ("tests/joints", "tests/validation")
# Slow, and they hold no values of their own.
LEFT_OUT = ("test_properties.py", "test_search.py", "test_the_page_is", "as_printed", "test_every_symbol")
# One slip of each kind at each place. Of Cosmic Ray's others, a shift for a product only raises an error, and
# `>=` for `>` seldom differs among floats.
SWAPS = ("Add_Sub", "Sub_Add", "Mul_Div", "Div_Mul", "Pow_Mul", "BitAnd_BitOr", "BitOr_BitAnd")
REVERSALS = ("Gt_LtE", "GtE_Lt", "Lt_GtE", "LtE_Gt", "Eq_NotEq", "NotEq_Eq")
OPERATORS = (
    *(f"ReplaceBinaryOperator_{swap}" for swap in SWAPS),
    *(f"ReplaceComparisonOperator_{reversal}" for reversal in REVERSALS),
    *(f"ReplaceUnaryOperator_Delete_{unary}" for unary in ("USub", "Invert", "Not")),
    *("NumberReplacer", "AddNot", "ReplaceAndWithOr", "ReplaceOrWithAnd"),
    *("ReplaceTrueWithFalse", "ReplaceFalseWithTrue"),
)
ABOVE_THE_RULES = ("rules", "design", "search", "sizing", "study", "report", "cli")
SECONDS, BYTES = 90, 8 << 30  # a mutant that needs more has died


class Mutant(NamedTuple):
    path: Path
    line: int
    operator: str
    occurrence: int

    def source(self) -> str:
        operator = get_operator(f"core/{self.operator}")()
        return mutate_code(self.path.read_text(encoding="utf-8"), operator, self.occurrence)


def _is_inert(node) -> bool:
    """Part of a type annotation or of a decorator, or zip's `strict`."""
    if node.parent and node.parent.get_code().strip() == "strict=True":
        return True
    while (parent := node.parent) is not None:
        annotates = parent.type == "annassign" and node is parent.children[1]
        if annotates or parent.type in ("tfpdef", "decorator") or node is getattr(parent, "annotation", None):
            return True
        node = parent
    return False


def mutants_of(path: Path) -> Iterator[Mutant]:
    nodes = list(ast_nodes(get_ast(path.read_text(encoding="utf-8"))))
    for name in OPERATORS:
        operator = get_operator(f"core/{name}")()
        places = [(node, start) for node in nodes for start, _ in operator.mutation_positions(node)]
        for occurrence, (node, (line, _)) in enumerate(places):
            if not _is_inert(node):
                yield Mutant(path, line, name, occurrence)


def _pytest(paths: Sequence[str], plugin: object) -> int:
    quiet = ["-x", "-qq", "--tb=no", "--assert=plain", "-p", "no:cacheprovider", "--disable-plugin-autoload"]
    return pytest.main([*quiet, *paths], plugins=[plugin])


class Survey:
    """Which tests reach each line, and how long they take."""

    def __init__(self, paths: Sequence[str]) -> None:
        self.coverage = Coverage(data_file=None, include=[f"{ROOT}/sizer/rules/*"])
        self.seconds: dict[str, float] = defaultdict(float)
        with self.coverage.collect():
            if _pytest(paths, self):
                raise SystemExit("the tests fail without a mutant")
        # What holds a rule is forgotten, so that each mutant imports it anew; the catalogues stay loaded.
        stale = ("tests", *(f"sizer.{package}" for package in ABOVE_THE_RULES))
        for name in [name for name in sys.modules if name.startswith(stale)]:
            del sys.modules[name]
            vars(sys.modules["sizer"]).pop(name.removeprefix("sizer."), None)

    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        items[:] = [item for item in items if not any(part in item.nodeid for part in LEFT_OUT)]

    def pytest_runtest_logstart(self, nodeid: str) -> None:
        self.coverage.switch_context(nodeid)

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        self.seconds[report.nodeid] += report.duration

    def reaching(self, mutant: Mutant) -> set[str]:
        """A line that runs on import, as a table does, takes every test that enters its file."""
        contexts = self.coverage.get_data().contexts_by_lineno(str(mutant.path))
        own = set(contexts.get(mutant.line, [""]))
        found = set().union(*contexts.values()) - {""} if "" in own else own
        return found or set(self.seconds)


class Trial:
    """Runs the tests in the order given, and tells the first that fails."""

    def __init__(self, tests: list[str], pipe: int) -> None:
        self.place, self.pipe = {test: place for place, test in enumerate(tests)}, pipe

    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        chosen = (item for item in items if item.nodeid in self.place)
        items[:] = sorted(chosen, key=lambda item: self.place[item.nodeid])

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if report.failed:
            os.write(self.pipe, report.nodeid.encode())
            os._exit(1)


def killer(mutant: Mutant, source: str, tests: list[str]) -> str | None:
    """The test that fails, or "" if the mutant cannot even be imported; None if it survives."""
    read, write = os.pipe()
    if not (child := os.fork()):
        try:
            resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS))
            resource.setrlimit(resource.RLIMIT_AS, (BYTES, BYTES))
            for stream in (1, 2):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
            plain = SourceFileLoader.get_code
            SourceFileLoader.get_code = lambda loader, name: (
                compile(source, loader.path, "exec")
                if Path(loader.path) == mutant.path
                else plain(loader, name)
            )
            os._exit(_pytest(sorted({test.partition("::")[0] for test in tests}), Trial(tests, write)))
        finally:
            os._exit(1)
    os.close(write)
    with os.fdopen(read) as pipe:
        test = pipe.read()
    return test if os.waitpid(child, 0)[1] else None


def likeliest_first(tests: list[str], survey: Survey, kills: Counter[str]) -> list[str]:
    """The quick, and those that have killed in this file. The cases of one test are spread out."""
    seen: Counter[str] = Counter()
    cost = {}
    for test in tests:
        seen[function := test.partition("[")[0]] += 1
        cost[test] = min(survey.seconds[test], 0.2) / (kills[test] + 0.3 / seen[function])
    return sorted(tests, key=cost.__getitem__)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="by default all of sizer/rules")
    parser.add_argument("--sample", type=int, help="try this many mutants, drawn at random")
    parser.add_argument("--seed", type=int, default=1)
    asked = parser.parse_args()
    files = sorted(path.resolve() for path in asked.files or (ROOT / "sizer/rules").rglob("*.py"))
    every = [mutant for path in files for mutant in mutants_of(path)]
    drawn = sorted(random.Random(asked.seed).sample(every, min(asked.sample or len(every), len(every))))
    os.chdir(ROOT)
    suites = {path: OF_JOINTS if path.parent.name == "joints" else OF_MEMBERS for path in files}
    survey = Survey(sorted(set().union(*suites.values())))
    kills: dict[Path, Counter[str]] = defaultdict(Counter)
    for mutant in drawn:
        source, past = mutant.source(), kills[mutant.path]
        tests = [test for test in sorted(survey.reaching(mutant)) if test.startswith(suites[mutant.path])]
        if (
            test := killer(mutant, source, likeliest_first(tests, survey, past)) if tests else None
        ) is not None:
            past[test] += 1
        else:
            line = source.splitlines()[mutant.line - 1].strip()
            print(f"{mutant.path.relative_to(ROOT)}:{mutant.line} {mutant.operator}: {line}", flush=True)
    died = sum(past.total() for past in kills.values())
    print(f"{died} of {len(drawn)} died ({died / len(drawn):.1%}); there are {len(every)} in all")


if __name__ == "__main__":
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    main()

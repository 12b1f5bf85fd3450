"""From a check's written formula and its values to the lines that a checker follows.

Values are compared here only to choose which form to print. Every figure printed is one that a rule returned.
"""

import ast
import math
import operator
from collections.abc import Callable, Container, Mapping
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

from sizer.report.formulas.notation import UNITS, Formula, Symbol
from sizer.report.formulas.symbols import COMMON, OF_CTE
from sizer.units import E, G

FUNCTIONS: dict[str, Callable[..., Any]] = {
    "sqrt": math.sqrt,
    "sin": math.sin,
    "cos": math.cos,
    "tan": math.tan,
    "cosh": math.cosh,
    "tanh": math.tanh,
}
FUNCTIONS |= {"abs": abs, "min": min, "max": max, "bool": bool}
OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
    ast.Not: operator.not_,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}
NEGATED: dict[type, type[ast.cmpop]] = {ast.Lt: ast.GtE, ast.LtE: ast.Gt, ast.Gt: ast.LtE, ast.GtE: ast.Lt}
SAME = 1e-9


class Line(NamedTuple):
    key: str
    expression: ast.expr
    tests: list[ast.Compare]  # that chose this form
    equation: str


@cache
def steps_of(text: str) -> dict[str, tuple[ast.expr, str]]:
    """Each key's expression, and the equation that it cites."""
    steps = {}
    for line in filter(str.strip, text.splitlines()):
        statement, _, equation = line.partition("#")
        key, _, expression = statement.partition("=")
        steps[key.strip()] = ast.parse(expression.strip(), mode="eval").body, equation.strip()
    return steps


def evaluate(node: ast.expr, values: Mapping[str, float]) -> Any:
    match node:
        case ast.Name(key):
            return values.get(key, 0.0)
        case ast.Constant(value):
            return value
        case ast.BinOp(left, op, right):
            return OPERATORS[type(op)](evaluate(left, values), evaluate(right, values))
        case ast.UnaryOp(op, operand):
            return OPERATORS[type(op)](evaluate(operand, values))
        case ast.Call(ast.Name(name), arguments):
            return FUNCTIONS[name](*(evaluate(each, values) for each in arguments))
        case ast.BoolOp(op, operands):
            return (all if isinstance(op, ast.And) else any)(evaluate(each, values) for each in operands)
        case ast.Compare(left, ops, others):
            pairs = pairwise(evaluate(each, values) for each in (left, *others))
            return all(OPERATORS[type(op)](*pair) for op, pair in zip(ops, pairs, strict=True))
    raise NotImplementedError(ast.unparse(node))


def names_in(node: ast.AST) -> list[str]:
    """In the order in which they are written."""
    match node:
        case ast.Name(key):
            return [key]
        case ast.BinOp(left, _, right) | ast.Compare(left, _, [right]):
            return names_in(left) + names_in(right)
        case ast.UnaryOp(_, operand):
            return names_in(operand)
        case ast.Call(_, arguments):
            return [name for each in arguments for name in names_in(each)]
    return []


def _is(node: ast.expr, value: float) -> bool:
    return isinstance(node, ast.Constant) and node.value == value


def _tidied(left: ast.expr, op: ast.operator, right: ast.expr) -> ast.expr:
    """Without the terms that are 0 and the factors that are 1."""
    if isinstance(op, ast.Add | ast.Sub):
        if _is(right, 0):
            return left
        if _is(left, 0):
            return right if isinstance(op, ast.Add) else ast.UnaryOp(ast.USub(), right)
    elif _is(left, 0) or _is(right, 1) or (isinstance(op, ast.Pow) and _is(left, 1)):
        return left
    elif isinstance(op, ast.Mult) and (_is(left, 1) or _is(right, 0)):
        return right
    return ast.BinOp(left, op, right)


@dataclass
class Working:
    """`values` are as a result holds them; `marks` fill the braces of the symbols."""

    formula: Formula
    values: Mapping[str, float]
    marks: Mapping[str, str]
    cte: bool = False
    data: list[str] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.values = {"E": E, "G": G, "pi": math.pi, **self.values}
        self._symbols = {**COMMON, **self.formula.symbols}
        self.in_newtons = {key: self._in_newtons(key) for key in self.values}
        self._reached: set[str] = set()

    def symbol(self, key: str) -> Symbol:
        symbol = self._symbols[key]
        text = symbol.text.format_map(self.marks).rstrip("_,")
        if self.cte and (start := next(filter(text.startswith, OF_CTE), None)):
            text = OF_CTE[start] + text.removeprefix(start)
        return symbol._replace(text=text)

    def shown(self, key: str) -> float:
        """In its symbol's unit."""
        return self.values[key] / UNITS[self._symbols[key].unit].stored

    def _in_newtons(self, key: str) -> float:
        if key not in self._symbols:
            return self.values[key]
        unit = self._symbols[key].unit
        return math.radians(self.values[key]) if unit == "°" else self.shown(key) * 10 ** UNITS[unit].power

    def _chosen(self, node: ast.expr, tests: list[ast.Compare]) -> ast.expr:
        """The branches that hold, with what is nil left out."""
        match node:
            case ast.IfExp(test, body, orelse):
                holds = evaluate(test, self.in_newtons)
                if isinstance(test, ast.Compare):
                    ops = test.ops if holds else [NEGATED[type(test.ops[0])]()]
                    tests.append(ast.Compare(test.left, ops, test.comparators))
                return self._chosen(body if holds else orelse, tests)
            case ast.Name(key) if key in self._symbols and (nil := self._symbols[key].nil) is not None:
                return ast.Constant(nil) if abs(self.values.get(key, nil) - nil) < SAME else node
            case ast.BinOp(left, op, right):
                return _tidied(self._chosen(left, tests), op, self._chosen(right, tests))
            case ast.UnaryOp(op, operand):
                return ast.UnaryOp(op, self._chosen(operand, tests))
            case ast.Call(ast.Name("guard"), [ast.Call(args=[free, _]) as call]):
                free, limited = self._chosen(free, tests), self._chosen(call, [])
                if any(name not in self.values for name in names_in(limited)):
                    return limited
                bites = not math.isclose(*(evaluate(each, self.in_newtons) for each in (free, limited)))
                return limited if bites else free
            case ast.Call(function, arguments):
                made = ast.Call(function, [self._chosen(each, tests) for each in arguments], [])
                constant = all(_is(each, 0) or _is(each, 1) for each in made.args)
                return ast.Constant(evaluate(made, {})) if constant else made
        return node

    def _line(self, key: str) -> Line | None:
        if key not in steps_of(self.formula.lines):
            return None
        expression, equation = steps_of(self.formula.lines)[key]
        tests: list[ast.Compare] = []
        expression = self._chosen(expression, tests)
        needed = [name for node in (expression, *tests) for name in names_in(node)]
        if any(name not in self.values for name in needed) or not needed:
            return None
        return Line(key, expression, list({ast.dump(test): test for test in tests}.values()), equation)

    def follow(self, key: str, known: Container[tuple[str, float]] = ()) -> None:
        """Add the line for `key` after those that it needs. What is `known` has been worked out above."""
        if key in self._reached or key not in self.values or key == "pi":
            return
        self._reached.add(key)
        line = (
            None
            if self.identity(key) in known and key not in ("utilisation", "resistance")
            else self._line(key)
        )
        if line is None:
            self.data.append(key)
            return
        for node in (*line.tests, line.expression):
            for name in names_in(node):
                self.follow(name, known)
        self.lines.append(line)

    def identity(self, key: str) -> tuple[str, float]:
        return self.symbol(key).text, float(f"{self.values[key]:.9g}")


def _marks(check: str, values: Mapping[str, float], skew: bool) -> dict[str, str]:
    """A section without an axis of symmetry is bent about its principal axes, u and v."""
    y, z = "uv" if skew else "yz"
    axis = check[-1] if check[-2:] in ("_y", "_z", "_v") else "y"
    slender = values.get("section_class") == 4
    return {
        "y": y,
        "z": z,
        "axis": {"y": y, "z": z}[axis] if check.startswith(("bending", "ltb")) else axis,
        "w": "eff" if slender else "pl" if values.get("plastic") else "el",
        "eff": "eff" if slender else "",
        "mod": ",mod" if "f" in values else "",
    }


def by_symbol(
    formula: Formula, check: str, values: Mapping[str, float], cte: bool
) -> list[tuple[str, float]]:
    """The values under their symbols, in plain text. One that only chooses a form has none."""
    working = Working(formula, {}, _marks(check, values, skew=False), cte)
    named = (key for key in values if key in formula.symbols or key in COMMON)
    return list(dict.fromkeys((working.symbol(key).text.lstrip("~"), values[key]) for key in named))


def working_of(
    formula: Formula,
    check: str,
    values: Mapping[str, float],
    skew: bool = False,
    known: Container[tuple[str, float]] = (),
    cte: bool = False,
) -> Working:
    """`values` include the utilisation, if there is one to reach."""
    marks = _marks(check, values, skew)
    working = Working(formula, {**values, "about_z": check.endswith("_z")}, marks, cte)
    for key in formula.also:
        working.follow(key, known)
    working.follow("utilisation" if values.get("utilisation") else "resistance", known)
    return working

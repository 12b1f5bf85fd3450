"""The English of every error and remark, found in the source, as templates with {} for what is filled in."""

import ast
import re

from sizer.cli.messages import clauses
from tests.helpers import ROOT

RAISING = ("InputError", "ValueError", "UnknownName", "error", "remark", "translated")


def _templates(node, named):
    """Each way that an expression may read."""
    match node:
        case ast.Constant(value=str(text)):
            return [text]
        case ast.Name(id=name) if name in named:
            return [text for value in named[name] for text in _templates(value, {})]
        case ast.IfExp():
            return _templates(node.body, named) + _templates(node.orelse, named)
        case ast.FormattedValue(value=ast.Name(id="cause" | "hint")):
            return _templates(node.value, named)
        case ast.BinOp(op=ast.Add()) | ast.JoinedStr():
            texts = [""]
            for part in node.values if isinstance(node, ast.JoinedStr) else (node.left, node.right):
                texts = [text + more for text in texts for more in _templates(part, named)]
            return texts
    return ["{}"]


def messages():
    """With the file that each is in."""
    found = {}
    for path in sorted((ROOT / "sizer").rglob("*.py")):
        for scope in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            nodes = list(ast.walk(scope)) if isinstance(scope, ast.FunctionDef) else []
            named = {}
            for node in nodes:
                if isinstance(node, ast.Assign) and getattr(node.targets[0], "id", "") in ("cause", "hint"):
                    named.setdefault(node.targets[0].id, []).append(node.value)
            for node in nodes:
                called = (
                    isinstance(node, ast.Call) and node.args and ast.unparse(node.func).rpartition(".")[2]
                )
                for text in _templates(node.args[0], named) if called in RAISING else ():
                    if re.search("[a-z]{2}", text):
                        found.setdefault(text, path.relative_to(ROOT).as_posix())
    return found


def clauses_of(template):
    """A suggestion that is added to the end is a clause of its own."""
    bare = re.sub(r'(?<=["a-z}])\{\}$', "", template)
    return [clause for clause in clauses(bare) if re.search("[a-z]{2}", clause)]

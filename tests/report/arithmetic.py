"""A checker with a calculator: reads a typeset formula back from its HTML and works it out."""

import math
import re
from html.parser import HTMLParser

from sizer.report.formulas.notation import UNITS
from sizer.report.language import Language
from sizer.report.typeset import needs_newtons, with_numbers
from sizer.report.working import FUNCTIONS, evaluate

AROUND = {
    "frac": ("(", ")"),
    "over": ("(", ")"),
    "rule": ("/", ""),
    "under": ("(", ")"),
    "paren": ("(", ")"),
    "root": ("sqrt(", ")"),
    "abs": ("abs(", ")"),
    "call": ("", ""),
}
SIGNS = str.maketrans({"·": "*", "−": "-", ";": ",", ",": ".", "π": "pi", "°": "*pi/180"})


class _Reader(HTMLParser):
    def __init__(self):
        super().__init__()
        self.text, self.closers = "", []

    def handle_starttag(self, tag, attrs):
        opener, closer = ("**(", ")") if tag == "sup" else AROUND[dict(attrs)["class"]]
        self.text += opener
        self.closers.append(closer)

    def handle_endtag(self, tag):
        self.text += self.closers.pop()

    def handle_data(self, data):
        self.text += re.sub(r"\s", "", data).translate(SIGNS)


def by_hand(html):
    reader = _Reader()
    reader.feed(html)
    reader.close()
    return eval(reader.text, {**FUNCTIONS, "pi": math.pi})


def is_exact(working, line):
    values = working.in_newtons
    return math.isclose(evaluate(line.expression, values), values[line.key], rel_tol=1e-5, abs_tol=1e-6)


def slips(working):
    """The lines whose formula, or whose printed numbers, do not give the figure that the rule returned."""
    found = []
    for line in working.lines:
        value = working.in_newtons[line.key]
        printed = by_hand(with_numbers(working, line, Language("es")))
        scale = 10 ** UNITS[working.symbol(line.key).unit].power
        if not needs_newtons(working, line):
            printed *= scale
        if not is_exact(working, line):
            found.append((line.key, value, evaluate(line.expression, working.in_newtons)))
        elif not math.isclose(printed, value, rel_tol=5e-3, abs_tol=2e-3 * scale):
            found.append((line.key, value, "printed", printed))
    return found

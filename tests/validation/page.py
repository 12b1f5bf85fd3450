"""Write docs/validation.md and its plot from the stored examples and runs: python -m tests.validation.page"""

from pathlib import Path

from tests.validation import collapse_runs
from tests.validation.published import sources

PAGE = Path(__file__).parents[2] / "docs" / "validation.md"
TEMPLATE = Path(__file__).with_name("page_template.md")


def table(header, rows):
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows))


def difference(example, value):
    """In per cent, from the corrected value where the source slips. None for a name, a class or a zero."""
    ours = example.ours(value)
    if isinstance(ours, float) and float(value.expected):
        return 100 * (ours / float(value.expected) - 1)
    return None


def row(example, value):
    ours, percent = example.ours(value), difference(example, value)
    published = f"{value.printed}, corrected to {value.corrected}" if value.corrected else value.printed
    if isinstance(ours, float):
        ours = f"{ours:.{value.decimals + (abs(ours) < 100)}f}"
    if percent is None:
        return value.what, published, str(ours), "", ""
    return value.what, published, ours, f"{percent:+z.1f} %", f"{value.percent:g} %"


def section(source):
    yield f"## {source.name}"
    yield source.citation.strip()
    for example in source.examples:
        yield f"### {example.title}"
        if example.note:
            yield example.note.strip()
        header = ("Value", "Published", "sizer", "Difference", "Tolerance")
        yield table(header, [row(example, value) for value in example.values])


def summary(source):
    values = [value for example in source.examples for value in example.values]
    slips = sum(bool(value.corrected) for value in values)
    return source.name, str(len(source.examples)), str(len(values)), str(slips)


def collapse_table():
    header = ("Tried", "Designed", "Below the limit", "Least", "Median")
    return "\n\n".join(
        table((name, *header), collapse_runs.by_kind(rows)) for name, rows in collapse_runs.stored().items()
    )


def page():
    return TEMPLATE.read_text(encoding="utf-8").format(
        values=sum(len(example.values) for source in sources() for example in source.examples),
        sources=len(sources()),
        collapse=collapse_table(),
        summary=table(("Source", "Examples", "Values", "Of which corrected"), map(summary, sources())),
        sections="\n\n".join(part for source in sources() for part in section(source)),
    )


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
    collapse_runs.plot(PAGE.parent / "images" / "collapse.svg")

"""The stored runs of the collapse campaigns, as the validation page's tables and plot."""

import csv
from pathlib import Path
from statistics import median

import matplotlib
from matplotlib.figure import Figure

FOLDER = Path(__file__).parents[2] / "benchmarks" / "collapse"
COLOURS = {"Structures": "#1f5f99", "Members": "#3f8f5f"}
FALLS = "#c62828"
LIMIT, HIGHEST = 0.95, 1.6


def stored():
    """The rows of each campaign that has any."""
    runs = {}
    for name in COLOURS:
        for path in sorted((FOLDER / name.lower()).glob("*.csv")):
            runs.setdefault(name, []).extend(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))
    return runs


def falls(row):
    return float(row["collapse"]) < float(row.get("limit") or LIMIT)


def kinds(rows):
    return list(dict.fromkeys(row["kind"] for row in rows))


def by_kind(rows):
    for kind in (*kinds(rows), "All"):
        tried = [row for row in rows if kind in (row["kind"], "All")]
        designed = [row for row in tried if row["collapse"]]
        factors = [float(row["collapse"]) for row in designed]
        spread = (f"{min(factors):.2f}", f"{median(factors):.2f}") if factors else ("", "")
        yield kind, str(len(tried)), str(len(designed)), str(sum(map(falls, designed))), *spread


def plot(path):
    lines = [(name, kind) for name, rows in stored().items() for kind in kinds(rows)]
    runs = {name: [row for row in rows if row["collapse"]] for name, rows in stored().items()}
    with matplotlib.rc_context({"font.size": 9, "svg.fonttype": "none", "svg.hashsalt": "collapse"}):
        figure = Figure(figsize=(8, 3.6 + 0.17 * len(lines)), layout="constrained")
        top, bottom = figure.subplots(2, sharex=True, height_ratios=(2.6, 0.17 * len(lines)))
        series = [(name, COLOURS[name], name, False) for name in runs]
        series += [("Below its limit" if i == 0 else None, FALLS, name, True) for i, name in enumerate(runs)]
        for label, colour, name, fallen in series:
            rows = [row for row in runs[name] if falls(row) == fallen]
            factors = [min(float(row["collapse"]), HIGHEST) for row in rows]
            marks = {"marker": "x" if fallen else ".", "color": colour, "linestyle": "", "alpha": 0.7}
            top.plot(factors, [float(row["utilisation"]) for row in rows], label=label, **marks)
            bottom.plot(factors, [lines.index((name, row["kind"])) for row in rows], **marks)
        for axes in (top, bottom):
            axes.axvline(1, color="black", linewidth=0.8)
            axes.axvspan(0.90, LIMIT, color=FALLS, alpha=0.12, linewidth=0, label="The limits, 0.90 and 0.95")
            axes.grid(color="#e6e6e6", linewidth=0.6)
            axes.spines[["top", "right"]].set_visible(False)
        top.set_ylabel("Utilisation in sizer")
        top.tick_params(labelbottom=True)
        bottom.set_yticks(range(len(lines)), [kind for _, kind in lines])
        bottom.set_ylim(len(lines) - 0.4, -0.6)
        bottom.set_xlabel(f"Collapse load over design load (higher ones are drawn at {HIGHEST})")
        figure.legend(*top.get_legend_handles_labels(), loc="outside upper center", ncols=4, frameon=False)
        figure.savefig(path, metadata={"Date": None, "Creator": None} if path.suffix == ".svg" else None)

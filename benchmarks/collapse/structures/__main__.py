"""Size seeded structures, raise their loads to the most that sizer passes, and take them to collapse.

Exits 1 if a design that sizer passes falls below its limit, or if a structure ends in an error;
and 2 if a given scenario cannot be analysed.
"""

import argparse
import csv
import subprocess
import sys
import tomllib
from collections.abc import Iterable
from pathlib import Path
from statistics import median

import tomli_w
from joblib import Parallel, delayed

from .collapse import CEILING
from .kinds import KINDS, kind_of
from .trial import Trial, attempt, seeded

COLUMNS = (
    "kind",
    "seed",
    "code",
    "mass_kg",
    "governing",
    "utilisation",
    "alpha_cr",
    "limit",
    "collapse",
    "remark",
)


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.collapse.structures", description=__doc__)
    parser.add_argument(
        "scenario",
        nargs="?",
        type=Path,
        help="take this one to collapse instead, under its loads as they stand",
    )
    parser.add_argument("--raise-loads", action="store_true", help="first raise that scenario's loads too")
    parser.add_argument("--seeds", type=seeds, default="0:300", help="N, or FIRST:STOP; 0:300 by default")
    parser.add_argument("--kind", choices=KINDS, metavar="K", help=f"for every seed; of {', '.join(KINDS)}")
    parser.add_argument("--jobs", type=int, default=1, metavar="N", help="processes")
    parser.add_argument("--out", type=Path, metavar="FILE.csv", help="a row for each structure")
    parser.add_argument(
        "--keep", type=Path, metavar="DIR", help="each scenario at its limit, with its sections"
    )
    options = parser.parse_args(arguments)
    if options.jobs < 1:
        parser.error("--jobs must be at least 1")
    try:
        if options.keep:
            options.keep.mkdir(parents=True, exist_ok=True)
        if options.out:
            write_csv(options.out, [])
        given = options.scenario and Trial(options.scenario.stem, 0, plain(options.scenario))
    except (OSError, ValueError) as error:
        parser.error(str(error))
    if given:
        running: Iterable[Trial] = [attempt(given, options.raise_loads)]
    else:
        jobs = (delayed(seeded)(options.kind or kind_of(seed), seed) for seed in options.seeds)
        running = Parallel(options.jobs, return_as="generator", batch_size=1)(jobs)
    trials = []
    for trial in running:
        trials.append(trial)
        print(line(trial), flush=True)
        if options.keep:
            path = options.keep / f"{trial.kind}-{trial.seed}.toml"
            path.write_text(tomli_w.dumps(trial.scenario), encoding="utf-8")
        if options.out:
            write_csv(options.out, trials)
    if not given:
        print(summary(trials))
    elif trials[0].collapse is None:
        return 2
    return int(any(trial.falls or trial.crashed for trial in trials))


def seeds(text: str) -> range:
    first, colon, stop = text.partition(":")
    if chosen := range(int(first), int(stop) if colon else int(first) + 1):
        return chosen
    raise argparse.ArgumentTypeError(f"{text} holds no seed")


def plain(path: Path) -> dict:
    """The scenario as nodes and members, once sizer has found no fault in it."""
    command = [sys.executable, "-m", "sizer", "expand", str(path)]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    if done.returncode:
        raise ValueError(done.stderr.strip())
    return tomllib.loads(done.stdout)


def line(trial: Trial) -> str:
    start, found = f"{trial.seed:5} {trial.kind:19}", trial.collapse
    if found is None:
        return f"{start} {'ERROR ' * trial.crashed}{trial.remark}"
    factor = f"{'>' if found.factor > CEILING - 1e-6 else ' '}{found.factor:.3f}"
    return (
        f"{start} {trial.mass_kg:6.0f} kg  {trial.utilisation:.2f} {trial.governing:30} collapse {factor}"
        f"  mode {found.mode:21} {trial.seconds:4.1f} s{'  FALLS' * trial.falls}  {trial.remark}"
    ).rstrip()


def summary(trials: list[Trial]) -> str:
    rows = [f"\n{'kind':19} tried designed fall  least median  CPU s"]
    for kind in (*dict.fromkeys(trial.kind for trial in trials), "all"):
        own = [trial for trial in trials if kind in (trial.kind, "all")]
        factors = [trial.collapse.factor for trial in own if trial.collapse]
        spread = f"{min(factors):6.2f} {median(factors):6.2f}" if factors else " " * 13
        falls, seconds = sum(trial.falls for trial in own), sum(trial.seconds for trial in own)
        rows.append(f"{kind:19} {len(own):5} {len(factors):8} {falls:4} {spread} {seconds:6.0f}")
    return "\n".join(rows)


def write_csv(path: Path, trials: list[Trial]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(COLUMNS)
        for t in trials:
            figures = [""] * 6
            if found := t.collapse:
                figures = [f"{t.mass_kg:.0f}", t.governing]
                figures += [f"{x:.3f}" for x in (t.utilisation, found.alpha_cr, found.limit, found.factor)]
            writer.writerow([t.kind, t.seed, t.scenario.get("code", "EN1993"), *figures, t.remark])


if __name__ == "__main__":
    sys.exit(main())

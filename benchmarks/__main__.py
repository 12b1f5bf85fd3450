"""`python -m benchmarks [NAME ...] [--quick]` runs the benchmarks and prints their figures side by side."""

import argparse
import os
import pkgutil
from importlib import import_module
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command sets it

SUPPORT = ("__main__", "figures", "peer", "jobs", "collapse", "mutation")


def main() -> int:
    known = [
        each.name for each in pkgutil.iter_modules([str(Path(__file__).parent)]) if each.name not in SUPPORT
    ]
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(known)}; all by default")
    parser.add_argument("--quick", action="store_true", help="smaller jobs, which do not judge the targets")
    options = parser.parse_args()
    if unknown := set(options.names) - set(known):
        parser.error(f"no such benchmark: {', '.join(sorted(unknown))}")
    missed = False
    for name in options.names or known:
        print(name, flush=True)
        for figure in import_module(f"benchmarks.{name}").run(options.quick):
            value = f"{figure.value:,.0f}" if abs(figure.value) >= 1000 else f"{figure.value:.4g}"
            verdict = "" if figure.met is None or options.quick else "met" if figure.met else "MISSED"
            missed |= verdict == "MISSED"
            print(
                f"  {figure.name:<68}{value:>11} {figure.unit:<8} {figure.target:<16} {verdict}".rstrip(),
                flush=True,
            )
    return int(missed)


if __name__ == "__main__":
    raise SystemExit(main())

"""Where a command's result goes."""

import argparse
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from time import monotonic
from typing import Any

from sizer.cli.messages import translated
from sizer.cli.streams import to_stderr

QUIET_FOR = 0.7  # s; a quicker run shows no progress


def add_output_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("output")
    group.add_argument("--json", action="store_true", help="print the result as JSON, and nothing else")
    group.add_argument(
        "--output",
        "-o",
        action="append",
        default=[],
        type=Path,
        metavar="PATH",
        help="write a file, by its extension",
    )
    group.add_argument("--all", action="store_true", help="print a long result whole")


def remark(text: str) -> None:
    to_stderr(f"sizer: {translated(text)}")


@contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None] | None]:
    """On a terminal, a bar that appears once the run has lasted a while."""
    if not sys.stderr.isatty():
        yield None
        return
    start = monotonic()
    shown: list[Any] = []

    def advance(text: str, done: int, total: int) -> None:
        if not shown and monotonic() - start > QUIET_FOR:
            from rich.console import Console
            from rich.progress import Progress

            bar = Progress(console=Console(stderr=True), transient=True, redirect_stdout=False)
            shown.extend((bar, bar.add_task(text)))
            bar.start()
        if shown:
            shown[0].update(shown[1], description=text, completed=done, total=total or None)

    try:
        yield advance
    finally:
        if shown:
            shown[0].stop()

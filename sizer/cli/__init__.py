"""The `sizer` command. Exit status: 0 all passes, 1 a check fails or nothing fits, 2 bad input."""

import errno
import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from itertools import pairwise

from sizer import __version__
from sizer.cli import streams
from sizer.cli.messages import LANGUAGE, message_of, translated
from sizer.cli.output import remark
from sizer.cli.parser import Parser, flag_of
from sizer.errors import InputError, did_you_mean
from sizer.files import cause_of

# Each command's module has `configure(parser, command)` and `run(command, options) -> status`.
COMMANDS = {
    "pick": ("members", "the lightest section for one member under design forces"),
    "size": ("members", "choose a section for every group that has candidates"),
    "check": ("members", "verify the given sections; with no forces, print their resistances"),
    "compare": ("compare", "size every alternative of a study, or several files, and rank them"),
    "section": ("section", "the properties of a section, or the list of a family"),
    "class": ("questions", "the class of a section, under given forces or under each alone"),
    "capacity": ("questions", "the most compression that a strut carries"),
    "expand": ("expand", "print a generated truss or portal frame as plain nodes and members"),
    "init": ("starter", "write a commented scenario to start from: a member, a truss or a frame"),
    "schema": ("starter", "print the scenario's JSON Schema, for editors"),
}
BAD_INPUT, INTERRUPTED, BROKEN_PIPE = 2, 130, 141
UNWRITABLE = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EBADF, errno.EIO)


def _usage() -> str:
    paragraphs = (
        translated("usage: sizer COMMAND ..."),
        translated("The lightest steel sections that pass the code."),
        "\n".join(f"  {name:<10}{translated(job)}" for name, (_, job) in COMMANDS.items()),
        translated("`sizer COMMAND --help` lists a command's flags. To begin:"),
    )
    return "\n\n".join(paragraphs) + "\n  sizer pick --udl 12 --length 6 --from IPE"


def _language(arguments: Sequence[str]) -> str:
    """Before the flags are read, since reading them may fail."""
    words = [word for argument in arguments for word in argument.lower().split("=", 1)]
    asked = [value for flag, value in pairwise(words) if flag == "--lang"]
    return asked[-1] if asked else "en"


def _run(arguments: Sequence[str]) -> int:
    if arguments and flag_of(arguments[0].lstrip("-")).startswith("--lang"):  # before the command
        taken = 1 if "=" in arguments[0] else 2
        arguments = [*(arguments[taken:] or ["--help"]), *arguments[:taken]]
    command = arguments[0] if arguments else "--help"
    if command in ("-h", "--help", "help", "--version"):
        print(f"sizer {__version__}" if command == "--version" else _usage())
        return 0
    if command not in COMMANDS:
        hint = did_you_mean(command, COMMANDS) or f"; the commands are {', '.join(COMMANDS)}"
        raise InputError(f'unknown command "{command}"{hint}')
    name, job = COMMANDS[command]
    gc.disable()  # importing makes many objects and no garbage
    module = import_module(f"sizer.cli.{name}")
    gc.freeze()
    gc.enable()
    parser = Parser(prog=f"sizer {command}", description=job)
    parser.add_argument(
        "--lang", type=str.lower, choices=("en", "es"), default="en", help="English or Spanish"
    )
    module.configure(parser, command)
    return int(module.run(command, parser.read(arguments[1:])))


def main(arguments: Sequence[str] | None = None) -> int:
    # The matrices are small, and BLAS threads only cost start-up time and fight sizer's own.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    streams.prepare()
    arguments = sys.argv[1:] if arguments is None else arguments
    LANGUAGE.set(_language(arguments))
    try:
        try:
            return _run(arguments)
        finally:
            sys.stdout.flush()
    except InputError as error:
        streams.to_stderr(f"sizer: {message_of(error)}")
        return BAD_INPUT
    except KeyboardInterrupt:
        remark("interrupted")
        return INTERRUPTED
    except OSError as error:
        if error.errno not in (errno.EPIPE, *UNWRITABLE):
            raise
        streams.abandon(sys.stdout)
        if error.errno == errno.EPIPE:
            return BROKEN_PIPE
        remark(f"the output cannot be written: {cause_of(error)}")
        return BAD_INPUT

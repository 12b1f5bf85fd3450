"""Flags: forgiving in spelling, and refused as any other bad input is."""

import argparse
import re
from collections.abc import Sequence
from typing import Any, NoReturn

from sizer.cli.messages import translated
from sizer.errors import InputError, did_you_mean


def flag_of(key: str) -> str:
    return "--" + key.lower().replace("_", "-")


class Once(argparse.Action):
    """A force: were the last to count, as with other flags, an earlier one would go unchecked."""

    def __call__(
        self, parser: Any, options: argparse.Namespace, values: Any, flag: str | None = None
    ) -> None:
        if getattr(options, self.dest) is not None:
            raise InputError("is given twice; for several combinations, write a scenario", flag or "")
        setattr(options, self.dest, values)


class Parser(argparse.ArgumentParser):
    def __init__(self, **keys: Any) -> None:
        super().__init__(allow_abbrev=False, **keys)
        # So that -1e3 and -75,65 are values, as -75 is.
        self._negative_number_matcher = re.compile(r"-(\.?\d|inf|nan)", re.IGNORECASE)

    def format_help(self) -> str:
        self.description = translated(self.description or "")
        for group in self._action_groups:
            group.title = translated(group.title or "")
        for action in self._actions:
            action.help = action.help and translated(action.help)
            if isinstance(action.metavar, str):
                action.metavar = translated(action.metavar)
        return translated("usage:") + super().format_help().removeprefix("usage:")

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see `{self.prog} --help`")

    def read(self, arguments: Sequence[str]) -> argparse.Namespace:
        """`--Lcr_y` is `--lcr-y`."""
        spelt = []
        for argument in arguments:
            name, equals, value = argument.partition("=")
            if name.startswith("--") and len(name) > 2:
                name = flag_of(name[2:])
                if name not in self._option_string_actions:
                    raise InputError("unknown flag" + did_you_mean(name, self._option_string_actions), name)
            spelt.append(name + equals + value)
        options, stray = self.parse_known_args(spelt)
        if stray:
            raise InputError(f'"{" ".join(stray)}" was not expected; {self._advice(spelt, stray[0])}')
        return options

    def _advice(self, arguments: Sequence[str], stray: str) -> str:
        if ("--from", stray) in zip(arguments, arguments[2:], strict=False):
            return 'put the names in quotes, with commas between them: --from "1/2 IPE,HEA 200"'
        return f"see `{self.prog} --help`"

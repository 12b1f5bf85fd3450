"""Writing a result to files, each in the format that its extension names.

A writer is imported only when its format is asked for.
"""

from collections.abc import Callable, Sequence
from pathlib import Path

from sizer.design.offer import stock_files
from sizer.errors import InputError, located
from sizer.files import PathLike, check_writable, make_folder, write_atomically
from sizer.report.language import Language
from sizer.result import Result
from sizer.scenario.source import source_path


def _html(result: Result, say: Language) -> str:
    from sizer.report.page import page

    return page(result, say)


def _csv(result: Result, say: Language) -> str:
    from sizer.report.delimited import bill_csv

    return bill_csv(result)


def _xlsx(result: Result, say: Language) -> bytes:
    from sizer.report.workbook import sheets_of, workbook

    return workbook(sheets_of(result, say), say)


def _need_joints(result: Result, flag: str) -> None:
    if not result.joints:
        raise InputError(
            "there are no joints to draw: they need [joints], and a section for every member", flag
        )


def _svg(result: Result, say: Language) -> str:
    _need_joints(result, "--output")
    from sizer.report.joint_drawing import sheet

    return sheet(result, say.lang)


WRITERS: dict[str, Callable[[Result, Language], str | bytes]] = {
    ".html": _html,
    ".xlsx": _xlsx,
    ".csv": _csv,
    ".json": lambda result, say: result.to_json(),
    ".svg": _svg,
}


def check_outputs(paths: Sequence[Path], inputs: Sequence[Path]) -> None:
    """Refuse what cannot be written before the work is done."""
    for path in paths:
        if path.suffix.lower() not in WRITERS:
            raise InputError(f"the extension must be one of {', '.join(WRITERS)}", "--output", str(path))
        check_writable(path, inputs)


def write_outputs(result: Result, paths: Sequence[Path], lang: str, inputs: Sequence[Path]) -> None:
    check_outputs(paths, inputs)
    say = Language(lang)
    for path in paths:
        with located(file=str(path)):
            write_atomically(path, WRITERS[path.suffix.lower()](result, say), inputs)


def write_result(result: Result, path: PathLike, lang: str) -> None:
    """Never over a file that the result came from."""
    scenario = result._figures["problem"].scenario
    inputs = (Path(scenario._file) if scenario._file else None, source_path(scenario), *stock_files(scenario))
    try:
        write_outputs(result, [Path(path)], lang, [each for each in inputs if each])
    except InputError as error:
        raise InputError(error.cause, error.place.replace("--output", "path"), error.file) from None


def write_drawings(result: Result, folder: Path, lang: str, inputs: Sequence[Path]) -> None:
    """An SVG file for each joint."""
    _need_joints(result, "--drawings")
    from sizer.report.joint_drawing import drawings, file_name

    make_folder(folder, "--drawings")
    for node, drawing in drawings(result, lang).items():
        write_atomically(folder / file_name(node), drawing, inputs)

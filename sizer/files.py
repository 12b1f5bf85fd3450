"""Reading a user's file within limits, and writing one without losing anything."""

import errno
import os
import stat
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from sizer.errors import InputError

MB = 1_000_000
LARGEST_FILE = 250 * MB

PathLike = str | os.PathLike[str]


def read_bytes(path: PathLike, limit: int = LARGEST_FILE) -> bytes:
    try:
        status = Path(path).stat()
        if stat.S_ISDIR(status.st_mode):
            raise IsADirectoryError
        # A pipe or a device states no size, so the read itself is bounded too.
        with Path(path).open("rb") as file:
            data = file.read(limit + 1) if status.st_size <= limit else b""
    except (OSError, ValueError) as error:
        raise InputError(cause_of(error, "no such file"), file=str(path)) from None
    if max(status.st_size, len(data)) > limit:
        raise InputError(f"the file is larger than the limit of {limit / MB:g} MB", file=str(path))
    return data


def check_writable(path: PathLike, inputs: Iterable[PathLike] = ()) -> Path:
    """The file that writing to `path` would replace. Call it before long work, to fail early."""
    try:
        target = Path(os.path.realpath(path))
        if target.is_dir():
            raise IsADirectoryError
        if not target.parent.is_dir():
            raise FileNotFoundError
        exists = target.exists()
        is_input = exists and any(Path(given).exists() and target.samefile(given) for given in inputs)
    except (OSError, ValueError) as error:
        raise InputError(cause_of(error, "its folder does not exist"), file=str(path)) from None
    if is_input:
        raise InputError("this is an input and would be overwritten; choose another name", file=str(path))
    if exists and not target.is_file():
        raise InputError("this is not an ordinary file", file=str(path))
    if not os.access(target.parent, os.W_OK) or (exists and not os.access(target, os.W_OK)):
        raise InputError(cause_of(PermissionError()), file=str(path))
    return target


def make_folder(folder: Path, flag: str) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except (OSError, ValueError) as error:
        raise InputError(f"the folder cannot be made: {cause_of(error)}", flag, str(folder)) from None


def write_atomically(path: PathLike, data: bytes | str, inputs: Iterable[PathLike] = ()) -> None:
    """Replace the file whole or leave it as it was. None of `inputs` is ever written over."""
    target = check_writable(path, inputs)
    draft = target.with_name(f".sizer-{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(data.encode() if isinstance(data, str) else data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            draft.chmod(stat.S_IMODE(target.stat().st_mode))
        draft.replace(target)
    except OSError as error:
        raise InputError(f"cannot be written: {cause_of(error)}", file=str(path)) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def cause_of(error: Exception, if_missing: str = "no such file or folder") -> str:
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return if_missing
    if isinstance(error, IsADirectoryError):
        return "this is a folder, not a file"
    if isinstance(error, PermissionError):
        return "permission denied; is it read-only, or open in another program?"
    if getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT):
        return "the disk is full"
    return str(getattr(error, "strerror", None) or error).lower()

"""Output files: the format that a name implies, whether it can be written, and safe writing."""

import errno
import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TypeAlias

from stokes_sym.errors import InputError, unknown, warn

FilePath: TypeAlias = str | os.PathLike[str]

# The one table for every command and function that writes a file.
SUFFIXES = {
    ".txt": "text",
    ".tex": "latex",
    ".json": "json",
    ".py": "python",
    ".c": "c",
    ".f90": "fortran",
    ".jl": "julia",
    ".m": "matlab",
    ".csv": "csv",
    ".nc": "netcdf",
    ".nc4": "netcdf",
    ".netcdf": "netcdf",
    ".png": "png",
    ".pdf": "pdf",
    ".svg": "svg",
}
# Binary formats that nothing here writes, so a file of that name could only be unreadable.
_NEVER_WRITTEN = ".xlsx .xls .mat .h5 .hdf5 .zarr .npy .npz .parquet .jpg .jpeg .gz .zip".split()
_BINARY = ("netcdf", "png", "pdf", "svg")
NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_FULL_BELOW_BYTES = 65_536


def output_format(
    path: FilePath | None, offered: Sequence[str], to: str | None = None, *, strict: bool = False
) -> str:
    """Return which of the offered formats to write: `to`, or the suffix's, or else the first.

    A suffix that names a format not on offer is refused. If `strict`, so is an unknown one.
    """
    suffix = "" if path is None else Path(path).suffix.lower()
    named = suffix[1:] if suffix in _NEVER_WRITTEN else SUFFIXES.get(suffix)
    if to is not None:
        if (chosen := str(to).lower()) not in offered:
            raise unknown("format", to, offered)
        if named not in (None, chosen) and (named != "text" or chosen in _BINARY):
            message = f"writing {chosen} as asked, though the name {path} says {named}"
            warn(message, UserWarning)
        return chosen
    if named is not None and named in offered:
        return named
    # CSV is text too, so a .txt file may hold it.
    if path is None or (not strict and named in (None, "text")):
        return offered[0]
    endings = {form: ending for ending, form in reversed(SUFFIXES.items())}
    choices = ", ".join(f"{endings[form]} ({form})" for form in offered)
    if named is not None:
        raise InputError(
            f"the name {os.fspath(path)!r} says {named}, which this result cannot be written as. "
            f"End it in {'one of ' * (len(offered) > 1)}{choices}."
        )
    raise InputError(
        f"cannot tell the format from the name {os.fspath(path)!r}. End it in one of {choices}"
        + ("." if offered[0] in _BINARY else "; or name the format with --to (in Python, to=).")
    )


def check_writable(path: FilePath) -> None:
    """Refuse a path that cannot be written, so that no long work is done for nothing."""
    with _explained(path):
        name, target = os.fspath(path), Path(os.path.realpath(path))
        if not name:
            raise InputError("the name of the output file is empty; give one")
        if name.endswith(("/", os.sep)) or target.is_dir():
            raise OSError("it names a folder")
        try:
            mode = os.stat(path).st_mode
        except FileNotFoundError:
            if not target.parent.is_dir():
                raise OSError("there is no such folder") from None
        else:
            # Root may write anything, but a file with no write permission is meant to be kept.
            if not (os.access(path, os.W_OK) and mode & 0o222):
                raise OSError("it is read-only")
        if not _is_stream(path):
            os.rmdir(tempfile.mkdtemp(prefix=".stokes-sym-", dir=target.parent))


@contextmanager
def replacing(path: FilePath, *, seekable: bool = False) -> Iterator[Path]:
    """Yield a scratch path of the same name, which takes the place of `path` on success.

    A pipe or a device is yielded itself, unless the writer needs a `seekable` file.
    """
    check_writable(path)
    with _explained(path):
        if (is_stream := _is_stream(path)) and not seekable:
            yield Path(path)
            return
        target = Path(path).resolve()
        parent = None if is_stream else target.parent
        with tempfile.TemporaryDirectory(prefix=".stokes-sym-", dir=parent) as folder:
            scratch = Path(folder, Path(path).name)
            try:
                yield scratch
            except (RuntimeError, PermissionError):  # all that the NetCDF library says of it
                if shutil.disk_usage(folder).free < _FULL_BELOW_BYTES:
                    raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC)) from None
                with scratch.open("ab") as file:  # a quota or a limit on size shows only so
                    file.write(bytes(_FULL_BELOW_BYTES))
                raise
            if is_stream:
                with scratch.open("rb") as source, open(path, "wb") as stream:
                    shutil.copyfileobj(source, stream)
                return
            if target.exists():
                shutil.copymode(target, scratch)
            scratch.replace(target)


def write_text(path: FilePath, text: str | Iterable[str]) -> None:
    """Write text, or pieces of it as they come, as UTF-8 with "\\n" line ends."""
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines([text] if isinstance(text, str) else text)


def _is_stream(path: FilePath) -> bool:
    """Whether this is a pipe or a device, which is written to and never replaced."""
    is_open_already = os.fspath(path).startswith(("/dev/stdout", "/dev/stderr", "/dev/fd/"))
    return is_open_already or (os.path.exists(path) and not os.path.isfile(path))


@contextmanager
def _explained(path: FilePath) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        advice = "Make room, or choose" if error.errno in NO_ROOM else "Choose"
        reason = error.strerror or error
        raise InputError(f"cannot write {path}: {reason}. {advice} another path.") from error

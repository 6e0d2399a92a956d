"""One message and an exit status for each way to fail. Status 1 is kept for a false claim."""

import errno
import os
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import click

from stokes_sym.errors import StokesSymError
from stokes_sym.output.files import NO_ROOM

BAD_INPUT, SYSTEM_FAILED, BUG, INTERRUPTED, PIPE_CLOSED = 2, 4, 5, 130, 141
# By name, since importing Dask or concurrent.futures to test for them would be slow.
_LOST_WORKER = {"BrokenExecutor", "KilledWorker", "CommClosedError", "CancelledError"}
# How a library that cannot be loaded, or cannot start a thread, says that memory ran out.
_NO_MEMORY = ("failed to map segment", "cannot allocate memory", "can't start new thread")


def reported(error: BaseException) -> int:
    """Say on standard error what went wrong, and return the exit status."""
    if isinstance(error, SystemExit) and not error.code:
        return 0
    status, message = _diagnosis(error)
    with suppress(OSError, MemoryError):
        if os.environ.get("STOKES_SYM_TRACEBACK", "0") not in ("", "0"):
            traceback.print_exception(error)
        if isinstance(error, click.ClickException):
            error.show()
        elif message:
            click.echo(message, err=True)
    _drop_unwritten()
    return status


@contextmanager
def library_exits_caught() -> Iterator[None]:
    """Change the status if a C library ends the process, as OpenBLAS does for lack of memory."""
    if sys.platform != "linux" or not _is_memory_limited():
        yield
        return
    import ctypes

    libc, handle, is_running = ctypes.CDLL(None), ctypes.c_int(), True
    handler = ctypes.CFUNCTYPE(None)(lambda: os._exit(SYSTEM_FAILED) if is_running else None)
    libc["__cxa_atexit"](handler, None, ctypes.byref(handle))
    try:
        yield
    finally:
        is_running = False
        libc["__cxa_finalize"](ctypes.byref(handle))  # calls the handler, and forgets it


def _is_memory_limited() -> bool:
    import resource

    limits = (resource.RLIMIT_AS, resource.RLIMIT_DATA)
    return any(resource.getrlimit(limit)[0] != resource.RLIM_INFINITY for limit in limits)


def _diagnosis(error: BaseException) -> tuple[int, str]:
    if isinstance(error, BrokenPipeError):
        return PIPE_CLOSED, ""
    if isinstance(error, KeyboardInterrupt | click.Abort):
        return INTERRUPTED, "interrupted"
    if _is_lack_of_memory(error):
        return SYSTEM_FAILED, (
            "error: out of memory. Ask for a lower order or fewer points, or allow more memory."
        )
    if isinstance(error, StokesSymError | click.ClickException):
        full = getattr(error.__cause__, "errno", None) in NO_ROOM
        return SYSTEM_FAILED if full else BAD_INPUT, f"error: {error}"
    if _LOST_WORKER & {kind.__name__ for kind in type(error).__mro__}:
        return SYSTEM_FAILED, "error: a worker process was lost, perhaps for lack of memory."
    if isinstance(error, OSError):
        place = f"{error.filename}: " if error.filename else ""
        advice = " Make room, or write somewhere else." * (error.errno in NO_ROOM)
        return SYSTEM_FAILED, f"error: {place}{error.strerror or error}.{advice}"
    if isinstance(error, RuntimeError) and str(error).startswith("NetCDF: "):
        return SYSTEM_FAILED, (
            f"error: {error}. Check that the input is not damaged, and that there is room for the "
            "output."
        )
    summary = f"{type(error).__name__}: {error}".splitlines()[0][:200].rstrip(": ")
    return BUG, (
        f"error: this is a bug in stokes-sym ({summary}). Please report it, with the traceback "
        "that the same command prints when STOKES_SYM_TRACEBACK=1 is set."
    )


def _is_lack_of_memory(error: BaseException | None) -> bool:
    if error is None:
        return False
    from_library = isinstance(error, ImportError | RuntimeError | OSError)
    return (
        isinstance(error, MemoryError)
        or getattr(error, "errno", None) == errno.ENOMEM
        or (from_library and any(text in str(error).lower() for text in _NO_MEMORY))
        or _is_lack_of_memory(error.__cause__)
    )


def _drop_unwritten() -> None:
    """Discard output that cannot be written, or Python would try again at exit and complain."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            with suppress(OSError), open(os.devnull, "w") as nowhere:
                os.dup2(nowhere.fileno(), stream.fileno())

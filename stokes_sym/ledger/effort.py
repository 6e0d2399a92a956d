"""Bound the work of a call into SymPy, whose limits and series can run for ever."""

import inspect
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from types import FrameType
from typing import TypeVar

from stokes_sym.ledger.statements import UndecidedError

_Result = TypeVar("_Result")
MOST_CALLS = 12_000_000  # of Python functions, so a busy machine gives the same verdict


class _Stopped(BaseException):
    """SymPy catches many kinds of Exception, and carries on."""


def bounded(work: Callable[[], _Result], what: str) -> _Result:
    """The calls are counted in a thread of its own, so that a debugger's tracing is left alone."""
    left = MOST_CALLS

    def count(frame: FrameType, event: str, argument: object) -> None:
        nonlocal left
        left -= 1
        # An exception is ignored in a generator that is being closed.
        if left < 0 and not frame.f_code.co_flags & inspect.CO_GENERATOR:
            raise _Stopped

    def counted() -> _Result:
        sys.settrace(count)
        try:
            return work()
        finally:
            sys.settrace(None)

    with ThreadPoolExecutor(1) as thread:
        try:
            return thread.submit(counted).result()
        except _Stopped:
            raise UndecidedError(f"{what} takes too much work; take it of each part") from None
        finally:
            left = 0  # so that an interrupt stops the thread too

"""mpmath at a chosen precision, without touching the precision that the user's program has set."""

import contextlib
import threading
from collections.abc import Iterator
from typing import Any, TypeAlias

import mpmath

Context: TypeAlias = Any  # mpmath.MPContext; mpmath has no type annotations
Number: TypeAlias = Any  # the mpf or mpc of any context

_thread = threading.local()


def context() -> Context:
    """Return this thread's own mpmath context, at the precision of the innermost `working`."""
    if not hasattr(_thread, "context"):
        own = mpmath.MPContext()
        own._mp, own._fp, own._iv = own, mpmath.fp, mpmath.iv  # some special functions use these
        _thread.context = own
    return _thread.context


@contextlib.contextmanager
def working(digits: int) -> Iterator[Context]:
    """Use as `with working(50) as mp:`, in place of `with mpmath.workdps(50):`.

    Arithmetic takes the precision of its left operand's context, so bring every number in with
    `mp.convert`, and hand results out through `ordinary`.
    """
    with context().workdps(digits):
        yield context()


def ordinary(value: Number) -> Number:
    """Return a number of any context as an `mpmath.mpf` or `mpmath.mpc`, with all its digits."""
    if hasattr(value, "_mpc_"):
        return mpmath.mp.make_mpc(value._mpc_)
    return mpmath.mp.make_mpf(value._mpf_)

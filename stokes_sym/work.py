"""A count of the work that this thread has done. Unlike a time, it is the same on any machine."""

import threading


class _Count(threading.local):
    done = 0


_COUNT = _Count()


def spend(work: int) -> None:
    """Add to the count. A few million are of the order of a second."""
    _COUNT.done += work


def work_done() -> int:
    return _COUNT.done

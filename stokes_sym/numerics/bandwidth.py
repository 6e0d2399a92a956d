"""The warning for an envelope that does not vary slowly."""

from collections.abc import Iterator

from numpy.typing import ArrayLike

from stokes_sym.errors import warn
from stokes_sym.numerics.validity import largest

# Across the waves the bandwidth is the spreading angle, and 0.55 rad is just over 30 degrees.
_WIDEST = {"length": 0.3, "width": 0.55}


def warn_of_bandwidth(along: ArrayLike, across: ArrayLike) -> None:
    for doubt in bandwidth_doubts(along, across):
        warn(doubt)


def bandwidth_doubts(along: ArrayLike, across: ArrayLike) -> Iterator[str]:
    """Take 1/(k length) and 1/(k width), as numbers or arrays."""
    for (scale, most), values in zip(_WIDEST.items(), (along, across), strict=True):
        bandwidth = largest(values)
        if bandwidth > most:
            yield (
                f"The bandwidth 1/(k {scale}) is {bandwidth:.3g}, over {most}, so the envelope "
                f"does not vary slowly. Give it a greater {scale}."
            )

"""Warnings for a regular wave outside the range of the Stokes expansion."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from stokes_sym.errors import warn

_MICHE = 0.142  # a wave breaks at height/wavelength = 0.142 tanh kh
_CNOIDAL_URSELL = 40.0
_SMALL = 0.1
_TOLERANCE = "use eval stokes --tolerance 1e-6 (in Python, tolerance=1e-6)."


def share_of_breaking(a: Any, k: Any, depth: Any) -> Any:
    return np.asarray(a) * k / (np.pi * _MICHE * np.tanh(k * depth))


@np.errstate(all="ignore")
def steepness_doubts(a: Any, k: Any, depth: Any) -> list[str]:
    """Return a sentence for each limit that some wave of amplitude a is past."""
    height, wavelength = 2 * np.asarray(a), 2 * np.pi / np.asarray(k)
    of_breaking = largest(share_of_breaking(a, k, depth))
    ursell = largest(height * wavelength**2 / np.asarray(depth) ** 3)
    doubts = []
    if of_breaking > 1:
        doubts.append(
            f"The wave is past breaking: its height is {of_breaking:.3g} times the limit "
            f"{_MICHE} wavelength tanh(kh). Lower the height; for one wave, eval stokes with "
            "--tolerance converges where the plain series does not."
        )
    if ursell > _CNOIDAL_URSELL:
        doubts.append(
            f"The wave is in the cnoidal range: its Ursell number is {ursell:.3g}, over "
            f"{_CNOIDAL_URSELL:g}. The plain series is poor there; for one wave, {_TOLERANCE}"
        )
    return doubts


def warn_of_steepness(a: ArrayLike, k: ArrayLike, depth: ArrayLike) -> None:
    for doubt in steepness_doubts(a, k, depth):
        warn(doubt)


def last_term_doubts(name: str, order: int, first: Any, last: Any) -> Iterator[str]:
    """Yield a sentence if the last term of a series is not small beside the first."""
    ratio = largest(np.divide(last, first, out=np.zeros_like(last), where=first > 0))
    if ratio > _SMALL:
        yield (
            f"The last term kept is not small: order {order} of {name} is {ratio:.0%} of the "
            "leading term. Give --tolerance 1e-6 in place of the order, or lower the height."
        )


def largest(values: Any) -> float:
    """Return the greatest value, passing over NaN, and at least 0."""
    return float(np.fmax.reduce(np.ravel(values), initial=0.0))

"""The values of Padé approximants, from the values of a series' terms.

Order 0 is added as it is. The other terms are c₀ + c₁ε + …, in the highest power of the amplitude
that they share. Of n such terms the approximant has degree n//2 below, and the rest above.
"""

import math
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from typing import Any, TypeAlias

import numpy as np

from stokes_sym.precision import ordinary, working
from stokes_sym.reading.ranges import common_shape

Array: TypeAlias = Any
# Values by name and a number of digits, to the terms by order.
TermsAt: TypeAlias = Callable[[Mapping[str, Array], int | None], Mapping[int, Array]]

_ROUNDING, _SETTLED = 2.0**-52, 1e-12
_MOST_PRECISE_POINTS = 200
_GUARD_DIGITS = 25


def spaced_orders(orders: Collection[int], through: int) -> range:
    """Return evenly spaced orders that include these, less 0. None, if the series has ended."""
    held = sorted(n for n in orders if n)
    step = math.gcd(*(n - held[0] for n in held))
    if not step or held[-1] + step <= through:
        return range(0)
    return range(held[0], held[-1] + 1, step)


def approximants(terms: Iterable[Array]) -> Iterator[Array]:
    """Yield the approximant of the first term, of the first two, and so on, by Wynn's ε algorithm.

    The numbers may be of any kind. A zero term is singular, so pass exact ones through `jittered`.
    """
    diagonal: list[Array] = [0]
    for term in terms:
        new = [diagonal[0] + term]
        for j, old in enumerate(diagonal):
            new.append(1 / (new[j] - old) + (diagonal[j - 1] if j else 0))
        diagonal = new
        yield diagonal[(len(diagonal) - 1) // 2 * 2]


def jittered(terms: Iterable[Array], size: Array) -> list[Array]:
    """Add to each term another multiple of a tiny size. A singular case then gives its limit."""
    return [term + size * math.sin(n * n + 1) for n, term in enumerate(terms)]


def pade_values(
    terms_at: TermsAt, through: int, values: Mapping[str, Array], digits: int | None
) -> Array:
    """Return the approximant at each point. `terms_at` leaves out the orders that are zero.

    Where doubles lose digits, the terms of a few points are asked for again with more.
    """
    if digits is not None:
        return _precise(terms_at(values, digits + _GUARD_DIGITS), through, digits)
    terms = terms_at(values, None)
    if not (orders := spaced_orders(terms, through)):
        return np.asarray(sum(terms.values()))
    with np.errstate(all="ignore"):
        rows = np.stack(np.broadcast_arrays(*(terms.get(n, 0.0) for n in orders)))
        size = np.abs(rows[:2]).max(axis=0)
        shaken = jittered(rows, _ROUNDING * size)
        result, again = _last_finite(rows), _last_finite(shaken)
        doubtful = np.abs(result - again) > _SETTLED * np.maximum(np.abs(result), size)
    result = np.asarray(result + terms.get(0, 0.0))
    if not doubtful.any():
        return result
    shape = common_shape(values)
    where = doubtful.reshape(-1, *shape).any(axis=0)
    chosen = {name: np.broadcast_to(value, shape)[where] for name, value in values.items()}
    if where.sum() <= _MOST_PRECISE_POINTS and all(map(_is_finite, chosen.values())):
        result[..., where] = pade_values(terms_at, through, chosen, 16).astype(result.dtype)
    else:
        result[doubtful] = _precise({n: t[doubtful] for n, t in terms.items()}, through, 16)
    return result


def _is_finite(values: Array) -> bool:
    return values.dtype == object or bool(np.isfinite(values).all())


def _last_finite(terms: Iterable[Array]) -> Array:
    """Once the sums agree to rounding the algorithm divides by zero, and has converged."""
    result: Array = np.nan
    for value in approximants(terms):
        result = np.where(np.isfinite(value), value, result)
    return result


def _precise(terms: Mapping[int, Array], through: int, digits: int) -> Array:
    orders, guarded = spaced_orders(terms, through), digits + _GUARD_DIGITS

    def value(*numbers: Any) -> Any:
        with working(3 * guarded + 2 * len(orders)) as mp:
            given = dict(zip(terms, map(mp.convert, numbers), strict=True))
            rows = [given.get(n, mp.zero) for n in orders]
            if not (any(rows) and all(map(mp.isfinite, rows))):
                return ordinary(mp.fsum(given.values()))
            size = next(abs(row) for row in rows if row) * mp.mpf(10) ** -guarded
            *_, last = approximants(jittered(rows, size))
            return ordinary(last + given.get(0, 0))

    return np.asarray(np.frompyfunc(value, len(terms), 1)(*terms.values()), dtype=object)

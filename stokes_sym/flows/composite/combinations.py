"""Which waves meet in a term of a given order, judged by their frequencies alone."""

import bisect
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import sympy as sp

from stokes_sym.algebra.building import product, total
from stokes_sym.algebra.lazy import LazySeries
from stokes_sym.algebra.sampling import Sample, as_integer
from stokes_sym.errors import LimitError
from stokes_sym.flows.composite.splitting import Support
from stokes_sym.limits import MAX_COMBINATIONS
from stokes_sym.means.kinematics import nonzero_factors

# Sums of frequencies this near zero are handed to the exact algebra, which refuses a resonance
# that only rounding has hidden.
_NEAR = 10**11


class Factor(NamedTuple):
    """A harmonic, or a product of them. The frequency is its value at an arbitrary point."""

    frequency: int
    support: Support


class Combinations:
    """`frequencies` has those of the velocity, by order and then by the waves involved.

    An exact zero is zero at any values, so no steady product is missed.
    """

    def __init__(
        self, frequencies: Mapping[int, Mapping[Support, Iterable[sp.Expr]]], sample: Sample
    ) -> None:
        self._exact = {n: {w for ws in own.values() for w in ws} for n, own in frequencies.items()}
        self._value = {w: as_integer(sample(w).real) for ws in self._exact.values() for w in ws}
        self._factors = {
            n: {Factor(self._value[w], support) for support, ws in own.items() for w in ws}
            for n, own in frequencies.items()
        }
        self._products = LazySeries(self._products_of_order)

    def linear(self, n: int) -> set[Support]:
        """Return the waves of each term of order n in the velocity."""
        return {factor.support for factor in self._factors.get(n, ())}

    def oscillating(self, n: int) -> set[Support]:
        """Return the waves of every product of order n."""
        return _limited((factor.support for factor in self._products(n)), n)

    def steady(self, n: int) -> set[Support]:
        """Return the waves of every product of order n whose frequency may be zero."""
        return _limited(self._steady(n), n)

    def _steady(self, n: int) -> Iterator[Support]:
        """Match the factors up to the one that reaches half the order with those after it."""
        half, near = (n + 1) // 2, max(map(abs, self._value.values()), default=0) // _NEAR + n
        for before in range(half):
            for m in (m for m in self._factors if half <= before + m <= n):
                rest = sorted(self._products(n - before - m), key=lambda factor: factor.frequency)
                frequencies = [factor.frequency for factor in rest]
                for first in _multiplied(self._products(before), self._factors[m], n):
                    start = bisect.bisect_left(frequencies, -first.frequency - near)
                    end = bisect.bisect_right(frequencies, -first.frequency + near)
                    yield from (first.support | other.support for other in rest[start:end])

    def _products_of_order(self, n: int) -> set[Factor]:
        if n == 0:
            return {Factor(0, frozenset())}
        orders = [m for m in self._factors if m <= n]
        return {f for m in orders for f in _multiplied(self._products(n - m), self._factors[m], n)}

    def conditions(self, order: int) -> tuple[sp.Expr, ...]:
        """Return the factors of the frequency of every product through this order."""
        split = {w: _number_and_rest(w) for w in self._value if w != 0}
        if len({rest for _, rest in split.values()}) < 2:
            return nonzero_factors({rest for _, rest in split.values()})
        # A frequency and its negative are both there, so one of them serves, with either sign.
        ordered = sorted((w for w in split if self._value[w] > 0), key=sp.default_sort_key)
        index = {w: i for i, w in enumerate(ordered)}
        sums: list[set[tuple[tuple[int, int], ...]]] = [{()}]
        for n in range(1, order + 1):
            sums.append(set())
            for m in (m for m in self._exact if m <= n):
                steps = [(index[w], s) for w in self._exact[m] if w in index for s in (1, -1)]
                if len(sums[n - m]) * len(steps) > 100 * MAX_COMBINATIONS:
                    raise _too_many(order)
                sums[n] |= {_added(weights, *step) for weights in sums[n - m] for step in steps}
        lowest = {_primitive(weights) for level in sums for weights in level if weights}
        found: dict[sp.Expr, None] = {}
        for weights in sorted(lowest, key=lambda weights: (len(weights), weights)):
            is_steady = abs(sum(c * self._value[ordered[i]] for i, c in weights)) <= order
            if not is_steady and not all(ordered[i].is_number for i, _ in weights):
                found |= dict.fromkeys(_factors([(c, ordered[i]) for i, c in weights]))
        return tuple(found)


def _multiplied(first: set[Factor], second: set[Factor], n: int) -> set[Factor]:
    if len(first) * len(second) > 20 * MAX_COMBINATIONS:
        raise _too_many(n)
    return {Factor(a.frequency + b.frequency, a.support | b.support) for a in first for b in second}


def _limited(supports: Iterable[Support], n: int) -> set[Support]:
    found = set()
    for support in supports:
        found.add(support)
        if len(found) > MAX_COMBINATIONS:
            raise _too_many(n)
    return found


def _too_many(n: int) -> LimitError:
    return LimitError(
        f"at order {n} these waves combine in too many ways: the limit is {MAX_COMBINATIONS:,} "
        "sets of waves. Lower the order or the number of waves, or use Sea for numbers"
    )


def _number_and_rest(frequency: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    number, rest = frequency.as_independent(*frequency.free_symbols, as_Add=False)
    if frequency.is_number:
        return frequency, sp.S.One
    return (-number, -rest) if rest.could_extract_minus_sign() else (number, rest)


def _added(weights: tuple[tuple[int, int], ...], i: int, c: int) -> tuple[tuple[int, int], ...]:
    summed = dict(weights)
    summed[i] = summed.get(i, 0) + c
    return tuple(sorted(pair for pair in summed.items() if pair[1]))


def _primitive(weights: tuple[tuple[int, int], ...]) -> tuple[tuple[int, int], ...]:
    """Divide out the common factor, with the sign that makes most terms positive, or the first."""
    majority = sum(1 if c > 0 else -1 for _, c in weights) or weights[0][1]
    divisor = math.gcd(*(c for _, c in weights)) * (1 if majority > 0 else -1)
    return tuple((i, c // divisor) for i, c in weights)


def _factors(terms: list[tuple[int, sp.Expr]]) -> tuple[sp.Expr, ...]:
    """Return what could vanish in a sum of multiples of frequencies, less its common factors.

    Those are factors of single frequencies, and so are listed already.
    """
    if len(terms) == 1:
        return nonzero_factors([terms[0][1]])
    factors = [Counter(sp.Mul.make_args(w)) for _, w in terms]
    common = Counter({f: 1 for f in factors[0] if all(f in other for other in factors)})
    parts = [
        product(c * number, [rest])
        for (c, _), own in zip(terms, factors, strict=True)
        for number, rest in [product(sp.S.One, own - common).as_coeff_Mul()]
    ]
    whole = total(parts)
    if not whole.is_Add or len(whole.args) != len(parts):
        return nonzero_factors([sp.factor_terms(whole)])
    same_sign = all(c > 0 for c, _ in terms) and all(w.is_positive for _, w in terms)
    return () if same_sign or whole.is_number else (whole,)

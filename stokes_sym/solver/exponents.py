"""The exponents λ for which equations with constant coefficients have a solution exp(λz).

A polynomial in λ is the list of its coefficients from degree 0 up, and its last is not zero.
"""

import math
from collections.abc import Sequence
from itertools import zip_longest
from typing import TypeAlias

from stokes_sym.errors import InputError
from stokes_sym.solver.coefficients.domain import Coefficient, Domain

Polynomial: TypeAlias = list[Coefficient]


def trimmed(domain: Domain, p: Polynomial) -> Polynomial:
    while p and domain.vanishes(p[-1]):
        p = p[:-1]
    return p


def taylor(domain: Domain, p: Polynomial, x: Coefficient, q: int = 0) -> Coefficient:
    """Return the Taylor coefficient q of p about x."""
    value = domain.zero
    for n in range(len(p) - 1, q - 1, -1):
        c = p[n] * math.comb(n, q) if q else p[n]
        value = c if value is domain.zero else value * x + c
    return value


def _minus_multiple(
    domain: Domain, a: Polynomial, b: Polynomial, c: Coefficient, n: int
) -> Polynomial:
    """Return a − c λⁿ b."""
    product = [domain.zero] * n + [c * term for term in b] if b else []
    return trimmed(domain, [x - y for x, y in zip_longest(a, product, fillvalue=domain.zero)])


def divided(domain: Domain, a: Polynomial, b: Polynomial) -> tuple[Polynomial, Polynomial]:
    """Return the quotient and the remainder."""
    quotient = [domain.zero] * max(len(a) - len(b) + 1, 0)
    while len(a) >= len(b):
        n = len(a) - len(b)
        quotient[n] = a[-1] / b[-1]
        a = _minus_multiple(domain, a[:-1], b[:-1], quotient[n], n)
    return quotient, a


def diagonal(
    domain: Domain, matrix: Sequence[Sequence[Polynomial]], columns: int
) -> list[Polynomial]:
    """Return the diagonal of the triangular form, with [] for a column that no equation fixes.

    Its product is the greatest common divisor of the matrix's largest minors.
    """
    rows, found = [list(row) for row in matrix], []
    for j in range(columns):
        while len(active := [row for row in rows if row[j]]) > 1:
            pivot = min(active, key=lambda row: (len(row[j]), domain.pivot_cost(row[j][-1], 0)))
            for row in active:
                if row is not pivot:
                    quotient, row[j] = divided(domain, row[j], pivot[j])
                    for n, c in enumerate(quotient):
                        for k in range(j + 1, columns):
                            row[k] = _minus_multiple(domain, row[k], pivot[k], c, n)
        found.append(active[0][j] if active else [])
        rows = [row for row in rows if not row[j]]
    return found


def roots(domain: Domain, p: Polynomial) -> list[Coefficient]:
    """Return the roots, each as often as it is repeated."""
    if len(p) < 2:
        return []
    if domain.vanishes(p[0]):
        return [domain.zero, *roots(domain, p[1:])]
    if len(p) == 2:
        return [domain.settled(-p[0] / p[1])]
    if all(domain.vanishes(c) for c in p[1::2]):
        return [r for square in roots(domain, p[::2]) for r in _both(domain, square)]
    if len(p) == 3:
        middle = -p[1] / p[2] / 2
        return [domain.settled(middle + r) for r in _both(domain, middle * middle - p[0] / p[2])]
    common, other = p, [c * n for n, c in enumerate(p)][1:]
    while other:
        common, other = other, divided(domain, common, other)[1]
    factors = [common, divided(domain, p, common)[0]] if len(common) > 1 else domain.split(p)
    if len(factors) < 2:
        raise InputError(
            f"the vertical exponents solve an equation of degree {len(p) - 1} that square roots "
            "do not. Give every parameter a number, and ask eval for numbers"
        )
    return [r for factor in factors for r in roots(domain, factor)]


def _both(domain: Domain, square: Coefficient) -> tuple[Coefficient, Coefficient]:
    root = domain.zero if domain.vanishes(square) else domain.sqrt(domain.settled(square))
    return root, -root

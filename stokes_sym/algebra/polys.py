"""FLINT operations, kept short enough to interrupt and small enough to fit in memory."""

import math
from collections.abc import Iterator
from itertools import islice

from flint.utils.flint_exceptions import DomainError

from stokes_sym.algebra.atoms import Poly
from stokes_sym.algebra.memory import check_memory
from stokes_sym.errors import LimitError
from stokes_sym.limits import MAX_TERMS

# FLINT holds Ctrl-C until a call returns. This many products of terms take well under a second.
_PRODUCTS_AT_ONCE = 2_000_000
_BYTES_AT_ONCE = 60_000_000
LARGE = 5_000  # terms: from here on memory is checked before each step
_COPIES = 4  # no single step holds more copies of its operand or result at once
_MAX_PRODUCTS = 5_000_000_000
_MAX_BITS = 2_000_000_000
# Past these, factoring may take minutes. An unfactored result is still right.
_MAX_FACTOR_DEGREE = 600
_MAX_FACTOR_TERMS = 50_000
_SHORT_FACTOR = 12
_FEW_POWERS, _FEW_TERMS = 12, 60
_WORTH_DEFLATING = 100


def too_large() -> LimitError:
    return LimitError(
        f"the algebra would grow past the limit of {MAX_TERMS:,} terms. Lower the order or an "
        "exponent, or put numbers in place of some parameters"
    )


def term_bytes(poly: Poly) -> int:
    """Estimate the memory of one term of a nonzero polynomial, or of a product with it."""
    count = len(poly)
    bits = max(poly.coefficient(i).height_bits() for i in (0, count // 3, count // 2, count - 1))
    exponent_bits = max(8, int(max(poly.degrees())).bit_length() + 2)
    return int(poly.context().nvars() * exponent_bits + bits) // 7 + 64


def check_room(poly: Poly) -> None:
    """Refuse unless there is memory for any one step on a polynomial of this size."""
    check_memory(_COPIES * len(poly) * term_bytes(poly))


def product(a: Poly, b: Poly) -> Poly:
    """Return a*b."""
    work = len(a) * len(b)
    if work < 4 * LARGE:
        return a * b
    if work > _MAX_PRODUCTS:
        raise too_large()
    if min(len(a), len(b)) < _WORTH_DEFLATING:
        return _in_pieces(a, b)
    strides = _strides(a, b)
    if max(strides) == 1:
        return _in_pieces(a, b)
    result = _in_pieces(a.deflate(strides), b.deflate(strides))
    check_room(result)
    return result.inflate(strides)


def _in_pieces(a: Poly, b: Poly) -> Poly:
    small, large = sorted((a, b), key=len)
    work, size = len(a) * len(b), term_bytes(a) + term_bytes(b)
    dense = math.prod(int(m + n) + 1 for m, n in zip(a.degrees(), b.degrees(), strict=True))
    most = min(work, dense)
    if most * size <= _BYTES_AT_ONCE and (work <= _PRODUCTS_AT_ONCE or 128 * dense < work):
        check_memory(_COPIES * most * size)
        return a * b
    step = max(1, min(_PRODUCTS_AT_ONCE, _BYTES_AT_ONCE // size) // len(large))
    terms, result = iter(small.terms()), a.context().constant(0)
    while piece := dict(islice(terms, step)):
        check_memory((_COPIES * step * len(large) + 2 * len(result)) * size)
        result += a.context().from_dict(piece) * large
        if len(result) > MAX_TERMS:
            raise too_large()
    return result


def power(poly: Poly, n: int) -> Poly:
    """Return poly**n for n >= 0, refusing first if it cannot fit."""
    if n > 1 and not poly.is_zero():
        dense = math.prod(int(d) * n + 1 for d in poly.deflation()[0].degrees())
        terms = min(dense, math.comb(n + len(poly) - 1, min(n, len(poly) - 1)))
        height = max(c.height_bits() for c in poly.coeffs()) - 1 + math.log2(len(poly))
        if terms > MAX_TERMS // 10 or terms * height * n > _MAX_BITS or height * n > 1e6:
            raise too_large()
        if terms > LARGE:
            check_memory(_COPIES * terms * (term_bytes(poly) + int(height * n) // 8))
    return poly**n


def by_power(poly: Poly, index: int, offset: int = 0) -> Iterator[tuple[int, Poly]]:
    """Yield each power of one generator with its coefficient, lowest first, by halving."""
    if poly.is_zero():
        return
    generator, highest = poly.context().gen(index), int(poly.degrees()[index])
    if 0 < highest <= _FEW_POWERS and len(poly) <= _FEW_TERMS:  # not worth looking for gaps
        for n in range(highest + 1):
            poly, coefficient = divmod(poly, generator)
            if coefficient:
                yield offset + n, coefficient
        return
    lowest = highest and int(poly.term_content().degrees()[index])
    if lowest == highest:
        yield offset + lowest, poly / generator**lowest if lowest else poly
        return
    middle = (lowest + highest + 1) // 2
    upper, lower = divmod(poly, generator**middle)
    yield from by_power(lower, index, offset)
    yield from by_power(upper, index, offset + middle)


def is_tame(poly: Poly) -> bool:
    """Whether it is safe to factor or divide: x**(10**9) - 1 has two terms, but a huge cofactor."""
    return len(poly) <= _MAX_FACTOR_TERMS and max(poly.degrees()) <= _MAX_FACTOR_DEGREE


def factors(poly: Poly) -> tuple[Poly, list[tuple[Poly, int]]]:
    """Return a rational number and the factors, irreducible where that is affordable."""
    if not is_tame(poly):
        number = poly.leading_coefficient()
        return number, [(poly / number, 1)]
    if len(poly) <= _SHORT_FACTOR:
        number, found = poly.factor()
        return number, [(factor, int(n)) for factor, n in found]
    if len(poly) > LARGE // 10:
        check_memory(20 * _COPIES * len(poly) * term_bytes(poly))
    # A long irreducible f(g) is left whole as f(g**n), which is slow to factor and seldom splits.
    strides = _strides(poly)
    number, found = poly.deflate(strides).factor()
    result = []
    for factor, n in found:
        whole = factor.inflate(strides)
        sign, parts = factors(whole) if len(whole) <= _SHORT_FACTOR else (1, [(whole, 1)])
        number *= sign**n
        result += [(part, m * int(n)) for part, m in parts]
    return number, result


def exact_quotient(poly: Poly, divisor: Poly) -> Poly | None:
    """Return poly/divisor, or None if it does not divide or is not worth trying."""
    if max(poly.degrees()) > 10 * _MAX_FACTOR_DEGREE:
        return None
    try:
        return poly / divisor
    except DomainError:
        return None


def _strides(*polys: Poly) -> list[int]:
    """Return the largest n for each generator g such that these are polynomials in g**n.

    FLINT turns to its fast dense methods only if few of the possible exponents are missing.
    """
    steps = [numbers for poly in polys for numbers in poly.deflation_index()]
    return [math.gcd(*map(int, column)) or 1 for column in zip(*steps, strict=True)]

"""Find a square root among the roots that a tower already has."""

from collections.abc import Iterator, Sequence

from flint.utils.flint_exceptions import DomainError

from stokes_sym.algebra.atoms import Poly
from stokes_sym.solver.coefficients.rational import (
    IMAGINARY,
    RationalFunction,
    packed,
    powers,
)

# A root is sought as a product of at most this many others. One that is missed becomes a new
# generator, which costs size but not correctness: see `Exact.vanishes`.
_MAX_ROOTS = 2
_MAX_TERMS = 2_000


def without_denominator(x: RationalFunction) -> tuple[RationalFunction, RationalFunction]:
    """Return a polynomial p and a factor f with x = p f²."""
    tower = x.tower
    odd = packed((i, n % 2) for i, n in powers(x.below))
    half = packed((i, (n + 1) // 2) for i, n in powers(x.below))
    return tower.fraction(x.top * tower.expanded(odd), 0), tower.fraction(tower.one.top, half)


def prime_factors(number: Poly) -> Iterator[tuple[int, int]]:
    """Yield the factors of a rational number with their powers. Large ones may be composite."""
    for part, sign in ((abs(number.p), 1), (number.q, -1)):
        yield from ((int(p), sign * int(n)) for p, n in part.factor_smooth(20))


def square_root(
    x: RationalFunction, roots: Sequence[int], spare: int = _MAX_ROOTS
) -> RationalFunction | None:
    """Return a square root of x that holds these roots only, or None."""
    tower = x.tower
    if not x:
        return x
    p, factor = without_denominator(x)
    present = tower.roots_in(p.top)
    if len(p.top) > _MAX_TERMS or not set(present) <= set(roots):
        return None
    newest = present[-1] if present else -1
    found = _nested(p, newest, roots, spare) if present else _plain(p, roots)
    if found is not None:
        return found * factor
    reach = tower.within(p.top) if spare else set()
    for root in roots:
        radicand = tower.radicands[root]
        if root > newest and not radicand.is_constant() and reach >= set(tower.present(radicand)):
            older = [i for i in roots if i < root or tower.radicands[i].is_constant()]
            found = square_root(p * RationalFunction(tower, radicand), older, spare - 1)
            if found is not None:
                return found * factor / tower.generator(root)
    return None


def _plain(p: RationalFunction, roots: Sequence[int]) -> RationalFunction | None:
    """The root of a polynomial in the parameters, with i and the roots of primes at hand."""
    tower, lead = p.tower, p.top.leading_coefficient()
    try:
        result = RationalFunction(tower, (p.top / lead).sqrt())
    except (DomainError, ValueError):
        return None
    if lead < 0:
        if IMAGINARY not in roots:
            return None
        result *= tower.i
    for prime, n in prime_factors(lead):
        result *= (tower.one * prime) ** (n // 2)
        if n % 2:
            root = next((i for i in roots if tower.radicands[i] == prime), None)
            if root is None:
                return None
            result *= tower.generator(root)
    return result


def _nested(
    p: RationalFunction, s: int, roots: Sequence[int], spare: int
) -> RationalFunction | None:
    """Solve (u + v s)² = a + b s, for which u² = (a ± √(a² − b² s²))/2 and v = b/(2u)."""
    tower = p.tower
    root, b = tower.generator(s), RationalFunction(tower, tower.derivative(p.top, s))
    a, older = p - b * root, [i for i in roots if i < s]
    norm = square_root(a * a - b * b * root**2, older, spare)
    for twice in () if norm is None else (a + norm, a - norm):
        if (u := square_root(twice / 2, older, spare)) and not tower.vanishes(u):
            return tower.lowest_terms(u + b * root / u / 2)
    return None

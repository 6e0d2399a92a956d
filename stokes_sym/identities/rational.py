"""Quotients in the normal form. For each irreducible p that divides, 1/p is a generator."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import partial

from flint import fmpq, fmpq_mpoly_ctx

from stokes_sym.errors import InputError
from stokes_sym.identities.composites import Composite
from stokes_sym.identities.echelon import ONE
from stokes_sym.identities.factors import FREE, Factor, Monomial, Terms
from stokes_sym.identities.normal import Atoms, Chained, Poly

# FLINT cannot be interrupted, so a larger polynomial is left whole.
_MOST_TERMS_FACTORED = 300


class Inverse(Chained):
    def diff(self, axis: int) -> Poly:
        return (self.poly * self.poly * self.arguments[0].diff(axis)).scale(-ONE)

    def rebuilt(self, arguments: Sequence[Poly]) -> Poly:
        return inverse(arguments[0])


def product(atoms: Atoms, polys: Iterable[Poly]) -> Poly:
    result = atoms.number(1)
    for poly in polys:
        result *= poly
    return result


def composite_of(atoms: Atoms, atom: int) -> Composite[Poly] | None:
    """Return the composite that an atom consists of, outside every mean and integral."""
    first, *others = atoms.atoms[atom]
    return None if others or first.level > 0 or first.phase != FREE else atoms.composite(first)


def alone(poly: Poly) -> Composite[Poly] | None:
    """Return the composite of which a polynomial is a multiple."""
    monomials = list(poly.terms)
    single = len(monomials) == 1 and len(monomials[0]) == 1
    return composite_of(poly.atoms, monomials[0][0]) if single else None


def leading(poly: Poly) -> Monomial:
    return max(poly.terms, key=lambda monomial: (len(monomial), monomial))


def factored(poly: Poly) -> tuple[fmpq, list[Poly]]:
    """Return a number and monic factors, repeated, whose product is this polynomial."""
    atoms, number = poly.atoms, poly.terms[leading(poly)]
    if len(poly.terms) == 1:
        return number, [atoms.poly({(atom,): ONE}) for atom in leading(poly)]
    parts = [poly]
    if len(poly.terms) <= _MOST_TERMS_FACTORED:
        used = sorted(set().union(*poly.terms))
        atoms.budget.spend(len(poly.terms) * len(used))
        ring = fmpq_mpoly_ctx.get(("a", len(used)))
        whole = ring.from_dict({tuple(map(m.count, used)): c for m, c in poly.terms.items()})
        parts = [
            atoms.poly({_monomial(used, powers): c for powers, c in factor.terms()})
            for factor, count in whole.factor()[1]
            for _ in range(count)
        ]
    return number, [part.scale(1 / part.terms[leading(part)]) for part in parts]


def _monomial(used: Sequence[int], powers: Sequence[int]) -> Monomial:
    return tuple(atom for atom, n in zip(used, powers, strict=True) for _ in range(n))


def inverse(poly: Poly) -> Poly:
    (top,), bottoms = over_one_denominator([poly])
    if not top:
        raise InputError("this divides by zero; check the denominator and the assumptions")
    number, factors = factored(top)
    return product(poly.atoms, [*bottoms, *map(_reciprocal, factors)]).scale(1 / number)


def _reciprocal(irreducible: Poly) -> Poly:
    composite = alone(irreducible)
    return (composite and composite.reciprocal()) or Inverse("1/", irreducible).poly


def over_one_denominator(polys: Sequence[Poly]) -> tuple[list[Poly], list[Poly]]:
    """Return the numerators, and the factors of the common denominator."""
    atoms = polys[0].atoms
    tops, bottoms = list(polys), list[Poly]()
    for atom in sorted(set().union(*(m for poly in polys for m in poly.terms))):
        if isinstance(composite := composite_of(atoms, atom), Inverse):
            most = max((m.count(atom) for top in tops for m in top.terms), default=0)
            tops = [_multiplied(top, atom, composite.arguments[0], most) for top in tops]
            bottoms += composite.arguments * most
    return tops, bottoms


def _multiplied(poly: Poly, reciprocal: int, divisor: Poly, power: int) -> Poly:
    """Multiply by divisor^power, by Horner's rule."""
    parts: list[Terms] = [{} for _ in range(power + 1)]
    for monomial, scale in poly.terms.items():
        parts[monomial.count(reciprocal)][tuple(a for a in monomial if a != reciprocal)] = scale
    result = poly.atoms.number(0)
    for part in parts:
        result = result * divisor + poly.atoms.poly(part)
    return result


def divisors(atoms: Atoms) -> list[Poly]:
    """Return all that is taken not to vanish: denominators, and arguments of logarithms."""
    return [c.arguments[0] for c in atoms.composites.values() if c.name in ("1/", "log")]


def cancelled(poly: Poly, everywhere: bool = False) -> Poly:
    """Use p*(1/p) == 1. Outside means and integrals a sum p is left, unless `everywhere`."""
    return poly.rewritten(partial(_cancelled, poly.atoms, everywhere))


def _cancelled(atoms: Atoms, everywhere: bool, factors: list[Factor]) -> Terms | None:
    for factor in factors:
        if not isinstance(composite := atoms.composite(factor), Inverse):
            continue
        divisor = composite.arguments[0]
        if len(divisor.terms) > 1 and not (everywhere or factor.level > 0 or factor.phase > 0):
            continue
        lead = atoms.poly({leading(divisor): ONE})
        if not {f.jet for f in lead.factors()} <= {f.jet for f in factors}:
            continue
        wanted = Counter([factor, *atoms.placed(lead, factor.level, factor.phase)[0][1]])
        if wanted <= Counter(factors):
            value = atoms.number(1) - composite.poly * (divisor - lead)
            rest = list((Counter(factors) - wanted).elements())
            return atoms.times(rest, [atoms.placed(value, factor.level, factor.phase)])
    return None

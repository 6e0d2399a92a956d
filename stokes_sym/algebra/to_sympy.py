"""Convert a field to SymPy as a person would write it.

Terms are collected by their sines and cosines, then by their shape in space. Each coefficient is
cancelled and factored, opposite exponentials pair into cosh and sinh, and common factors move out.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache, partial
from typing import NamedTuple, TypeAlias

import sympy as sp
from sympy.utilities.iterables import connected_components

from stokes_sym.algebra import polys, relations
from stokes_sym.algebra.atoms import IMAGINARY, Atom, Exponents, Poly
from stokes_sym.algebra.building import applied, power, product, total
from stokes_sym.algebra.field import BaseRing, Field, add_all

# The argument of an exponential: (base, multiple) in the order of the generators.
Argument: TypeAlias = tuple[tuple[sp.Expr, Fraction], ...]


class _Product(NamedTuple):
    """number * the product of base**power * exp(argument)."""

    number: Fraction
    powers: dict[sp.Expr, Fraction]
    argument: Argument = ()


def to_sympy(field: Field) -> sp.Expr:
    """Return the field in the ring's own symbols. A real field comes back without i."""
    ring = field.ring
    field = relations.tidied(field)
    if not field or (any(a in ring.hidden for a in field.atoms()) and relations.is_zero(field)):
        return sp.S.Zero
    if ring.slow_counter:
        field = add_all(ring, field.by_power(ring.slow_counter).values())
    rational = _in_denominators(field)
    shapes = [atom for atom in field.atoms() if _is_shape(atom) and atom not in rational]
    products: list[_Product] = []
    for sinusoids, amplitude in _by_sinusoid(field).items():
        for exponents, part in amplitude.collect([ring.atoms[IMAGINARY], *shapes]).items():
            if coefficient := relations.cancelled(part):
                whole = coefficient.shifted([ring.atoms[IMAGINARY], *shapes], exponents)
                products.append(_factored(whole, sinusoids))
    return _with_common_factor(_paired(products))


def monomials(field: Field) -> list[tuple[sp.Rational, sp.Expr]]:
    """Return the coefficient and the monomial of each term, with nothing collected."""
    (poly, shift), atoms = field.parts(), field.atoms()

    def powers(exponents: Exponents) -> Iterator[tuple[Atom, int]]:
        return ((atom, int(exponents[atom.index]) + shift[atom.index]) for atom in atoms)

    return [
        (_rational(c), product(sp.S.One, [a.expression(n) for a, n in powers(e) if n]))
        for e, c in poly.terms()
    ]


def _rational(number: Poly | Fraction) -> sp.Rational:
    return sp.Rational.from_coprime_ints(int(number.numerator), int(number.denominator))


def _is_shape(atom: Atom) -> bool:
    """Whether to collect by this generator. A bare coordinate reads better inside a factor."""
    return bool(atom.depends) and (
        atom.kind == "exp" or (atom.kind == "power" and not atom.base.is_Symbol)
    )


def _in_denominators(field: Field) -> set[Atom]:
    """Return the generators tied by relations, which belong to coefficients and not to shapes."""
    found: set[Atom] = set()
    related = field.ring.relations
    pending = [atom for atom in field.atoms() if atom in related]
    while pending:
        atom = pending.pop()
        if atom not in found:
            found.add(atom)
            pending += related[atom].value.atoms() if atom in related else []
    return found


def _by_sinusoid(field: Field) -> dict[tuple[sp.Expr, ...], Field]:
    """Return the coefficient of each product of sines and cosines."""
    ring = field.ring
    amplitudes: dict[tuple[sp.Expr, ...], Field] = {(): field}
    for phase in _phases(field):
        terms = defaultdict(list)
        for sinusoids, amplitude in amplitudes.items():
            for exponents, part in amplitude.collect(phase).items():
                if not any(exponents):
                    terms[sinusoids].append(part)
                    continue
                sign = 1 if next(filter(None, exponents)) > 0 else -1
                angle = _argument(phase, [sign * n for n in exponents])
                terms[*sinusoids, _applied(sp.cos, angle)].append(part)
                terms[*sinusoids, _applied(sp.sin, angle)].append(part * ring.i * sign)
        amplitudes = {sinusoids: ring.total(parts) for sinusoids, parts in terms.items()}
    return amplitudes


def _phases(field: Field) -> list[list[Atom]]:
    """Group the oscillating generators that share an angle.

    Travelling waves combine into one phase, cos(k*x - omega*t). What the user wrote apart, as in
    the standing wave cos(k*x)*sin(omega*t), stays apart.
    """
    atoms = field.ring.atoms
    waves = [atom for atom in field.atoms() if atom.kind == "wave"]
    if len(waves) < 2:
        return [waves]
    travelling: set[int] = set()
    for phase in field.ring.phases:
        depends = frozenset[str]().union(*(atoms[i].depends for i in phase))
        if "t" in depends and len(depends) > 1:
            travelling |= phase
    groups = [{atom.index} for atom in waves]
    for phase in (*field.ring.phases, travelling):
        joined = phase.union(*(group for group in groups if group & phase))
        groups = [group for group in groups if not group & phase] + [joined]
    return [found for group in groups if (found := [a for a in waves if a.index in group])]


def _argument(atoms: Sequence[Atom], exponents: Iterable[int | Fraction]) -> Argument:
    return tuple((a.base, a.unit * n) for a, n in zip(atoms, exponents, strict=True) if n)


@lru_cache(maxsize=4096)
def _applied(function: sp.FunctionClass, argument: Argument) -> sp.Expr:
    whole = total(product(_rational(multiple), [base]) for base, multiple in argument)
    if function not in (sp.cos, sp.sin) and whole.is_Add:
        whole = _gathered(whole)
    return applied(function, whole)


def _gathered(exponent: sp.Expr) -> sp.Expr:
    """Write k*(h + z) for h*k + k*z, and complete the squares of a Gaussian."""
    factored = sp.factor_terms(exponent)
    if not factored.as_coeff_Mul()[1].is_Mul:  # leave 2*z + 2 alone
        factored = exponent
    if not any(abs(power.exp) == 2 for power in exponent.atoms(sp.Pow)):
        return factored
    by_width = sp.sift(exponent.args, lambda term: sp.denom(term.as_coeff_Mul()[1])).values()
    links = [
        (a, b) for a in exponent.args for b in exponent.args if a.free_symbols & b.free_symbols
    ]
    by_symbol = connected_components((exponent.args, links))
    squares = (
        sp.Add(*(sp.factor(sp.Add(*terms)) for terms in groups)) for groups in (by_width, by_symbol)
    )
    return min(factored, *squares, key=sp.count_ops)


def _factored(field: Field, sinusoids: Iterable[sp.Expr]) -> _Product:
    ring = field.ring
    poly, shift = field.parts()
    number, found = polys.factors(poly)
    powers: dict[sp.Expr, Fraction] = defaultdict(Fraction)
    offsets: dict[Atom, Fraction] = defaultdict(Fraction)
    for atom, n in zip(ring.atoms, shift, strict=False):
        if not n:
            continue
        if atom.is_divisor:
            found.append((ring.relations[atom].value.parts()[0], n))
        elif atom.kind == "exp":
            offsets[atom] += n
        else:
            powers[atom.base] += atom.unit * n
    scale = Fraction(int(number.p), int(number.q))
    for factor, n in _rejoined(ring, found):
        content, expression, centre = _centred(ring, factor)
        scale *= content**n
        powers[expression] += n
        for atom, middle in centre.items():
            offsets[atom] += middle * n
    for sinusoid in sinusoids:
        sign, sinusoid = sinusoid.as_coeff_Mul()  # SymPy turns sin(-x) into -sin(x)
        scale *= Fraction(int(sign.p), int(sign.q))
        powers[sinusoid] += 1
    atoms = sorted(offsets, key=lambda atom: atom.index)
    argument = _argument(atoms, [offsets[atom] for atom in atoms])
    return _Product(scale, {base: n for base, n in powers.items() if n}, argument)


def _rejoined(ring: BaseRing, factors: list[tuple[Poly, int]]) -> list[tuple[Poly, int]]:
    """Multiply back together the factors that make a cosh or sinh only as a pair.

    exp(kh) - 1 and exp(kh) + 1 alone would show half angles; 2X + 1 and X + 2, bare exponentials.
    """
    if len(factors) < 2:
        return factors
    indices = [atom.index for atom in ring.atoms if atom.kind == "exp"]
    for mirror in (*(partial(_negated, i) for i in indices), partial(_inverted, indices)):
        pending, factors = factors, []
        while pending:
            factor, n = pending.pop()
            if any(m == n and len(other) == len(factor) for other, m in pending):
                image = mirror(factor)
                for twin in (image, -image):
                    if twin != factor and (twin, n) in pending:
                        pending.remove((twin, n))
                        factor = factor * twin
                        break
            factors.append((factor, n))
    return factors


def _negated(index: int, poly: Poly) -> Poly:
    return poly.context().from_dict({e: -c if e[index] % 2 else c for e, c in poly.terms()})


def _inverted(indices: list[int], poly: Poly) -> Poly:
    top = poly.degrees()
    return poly.context().from_dict(
        {
            tuple(top[i] - n if i in indices else n for i, n in enumerate(e)): c
            for e, c in poly.terms()
        }
    )


def _centred(ring: BaseRing, poly: Poly) -> tuple[Fraction, sp.Expr, dict[Atom, Fraction]]:
    """Write a polynomial as content * expression * exp(centre), in cosh and sinh if shorter."""
    field = Field(ring, poly, ring.layout.no_shift)
    atoms = [atom for atom in field.atoms() if atom.kind == "exp"]
    groups = field.collect(atoms)
    middle = [Fraction(min(column) + max(column), 2) for column in zip(*groups, strict=True)]
    pieces = []
    for exponents, part in groups.items():
        offsets = [n - m for n, m in zip(exponents, middle, strict=True)]
        opposite = tuple(int(m - offset) for m, offset in zip(middle, offsets, strict=True))
        other, argument = groups.get(opposite, ring.zero), _argument(atoms, offsets)
        if exponents == opposite:
            pieces.append((part, sp.cosh, argument))
        elif exponents > opposite or not other:
            pieces += [(part + other, sp.cosh, argument), (part - other, sp.sinh, argument)]
    if sum(len(part) for part, *_ in pieces) >= len(poly):
        middle = [Fraction(0)] * len(atoms)
        pieces = [(part, sp.exp, _argument(atoms, exponents)) for exponents, part in groups.items()]
    terms = (
        product(number, [monomial, _applied(function, argument)])
        for part, function, argument in pieces
        for number, monomial in monomials(part)
    )
    content, expression = total(terms).primitive()
    if all(term.could_extract_minus_sign() for term in sp.Add.make_args(expression)):
        content, expression = -content, -expression
    return Fraction(content.p, content.q), expression, dict(zip(atoms, middle, strict=True))


def _paired(products: list[_Product]) -> list[_Product]:
    """Move each exponential into the powers, as a cosh or sinh where its opposite is there too."""
    waiting: dict[tuple[object, ...], _Product] = {}
    done = []
    for term in products:
        number, powers, argument = term
        size = (abs(number), frozenset(powers.items()))
        opposite = tuple((base, -multiple) for base, multiple in argument)
        if not argument or (*size, argument) in waiting:
            done.append(_times(term, sp.exp, 1))
        elif other := waiting.pop((*size, opposite), None):
            done.append(_times(term, sp.cosh if other.number == number else sp.sinh, 2))
        else:
            waiting[*size, argument] = term
    return done + [_times(term, sp.exp, 1) for term in waiting.values()]


def _times(term: _Product, function: sp.FunctionClass, weight: int) -> _Product:
    if not term.argument:
        return term
    sign, factor = _applied(function, term.argument).as_coeff_Mul()
    powers = term.powers | {factor: term.powers.get(factor, Fraction(0)) + 1}
    return _Product(term.number * weight * Fraction(sign.p, sign.q), powers)


def _with_common_factor(products: list[_Product]) -> sp.Expr:
    if not products:
        return sp.S.Zero
    common = {}
    for base in products[0].powers:
        powers = [term.powers.get(base, Fraction(0)) for term in products]
        if min(powers) > 0 or max(powers) < 0:
            common[base] = min(powers, key=abs)
    numbers = [term.number for term in products]
    content = Fraction(
        math.gcd(*(n.numerator for n in numbers)) * (-1 if max(numbers) < 0 else 1),
        math.gcd(*(n.denominator for n in numbers)),
    )
    terms = [
        _product(number / content, {base: n - common.get(base, 0) for base, n in powers.items()})
        for number, powers, _ in products
    ]
    return _product(content, common, total(terms))


def _product(number: Fraction, powers: dict[sp.Expr, Fraction], *others: sp.Expr) -> sp.Expr:
    factors = [base if n == 1 else power(base, _rational(n)) for base, n in powers.items() if n]
    return product(_rational(number), [*factors, *others])

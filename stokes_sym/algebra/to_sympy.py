"""Convert a field to SymPy as a person would write it.

Terms are collected by their sines and cosines, then by their shape in space. Each coefficient is
cancelled and factored, opposite exponentials pair into cosh and sinh, and common factors move out.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from typing import TypeAlias

import sympy as sp

from stokes_sym.algebra import polys, relations
from stokes_sym.algebra.atoms import IMAGINARY, Atom, Exponents, Poly
from stokes_sym.algebra.building import product, total
from stokes_sym.algebra.field import BaseRing, Field, add_all
from stokes_sym.algebra.sums import Argument, Product, as_sum, function_of, rational

Shortened: TypeAlias = Callable[[Field, Callable[[Field], int]], Field]

_MOST_TERMS_MEASURED = 200


def to_sympy(field: Field, shortened: Shortened | None = None) -> sp.Expr:
    """Return a tidy field in the ring's own symbols. A real field comes back without i.

    `shortened` applies any given equations, where that lowers a measure of size.
    """
    ring = field.ring
    may_hide_zero = shortened or any(atom in ring.hidden for atom in field.atoms())
    if not field or (may_hide_zero and ring.is_zero(field)):
        return sp.S.Zero
    if ring.slow_counter:
        field = add_all(ring, field.by_power(ring.slow_counter).values())
    if shortened and any(atom.depends and not atom.base.is_Symbol for atom in field.atoms()):
        field = shortened(field, len)
    tied = _in_denominators(field)
    shapes = [ring.atoms[IMAGINARY], *(a for a in field.atoms() if _is_shape(a) and a not in tied)]
    products: list[Product] = []
    for sinusoids, amplitude in _by_sinusoid(field).items():
        if shortened and any(ring.is_zero(ring(f.xreplace(ring.outward))) for f in sinusoids):
            continue
        for exponents, part in amplitude.collect(shapes).items():
            coefficient = relations.cancelled(part)
            if shortened:
                coefficient = ring.zero if ring.is_zero(part) else shortened(coefficient, _size)
            if coefficient:
                products.append(_factored(coefficient.shifted(shapes, exponents), sinusoids))
    return as_sum(products)


def _size(coefficient: Field) -> int:
    """Return about how long a coefficient is in print."""
    if not 0 < len(coefficient) <= _MOST_TERMS_MEASURED:
        return 10**4 * len(coefficient)
    powers = _factored(coefficient, ()).powers
    return sum(2 * sp.count_ops(base) + 2 + (abs(n) != 1) for base, n in powers.items()) + 1


def monomials(field: Field) -> list[tuple[sp.Rational, sp.Expr]]:
    """Return the coefficient and the monomial of each term, with nothing collected."""
    (poly, shift), atoms = field.parts(), field.atoms()

    def powers(exponents: Exponents) -> Iterator[tuple[Atom, int]]:
        return ((atom, int(exponents[atom.index]) + shift[atom.index]) for atom in atoms)

    return [
        (rational(c), product(sp.S.One, [a.expression(n) for a, n in powers(e) if n]))
        for e, c in poly.terms()
    ]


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
                terms[*sinusoids, function_of(sp.cos, angle)].append(part)
                terms[*sinusoids, function_of(sp.sin, angle)].append(part * ring.i * sign)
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


def _factored(field: Field, sinusoids: Iterable[sp.Expr]) -> Product:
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
    return Product(scale, {base: n for base, n in powers.items() if n}, argument)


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
    terms = [
        (number * sign, rest)
        for part, function, argument in pieces
        for number, monomial in monomials(part)
        for sign, rest in [
            product(sp.S.One, [monomial, function_of(function, argument)]).as_coeff_Mul()
        ]
    ]
    content = Fraction(math.gcd(*(n.p for n, _ in terms)), math.lcm(*(n.q for n, _ in terms)))
    content *= -1 if all(n.p < 0 for n, _ in terms) else 1
    expression = total(product(n / rational(content), [rest]) for n, rest in terms)
    return content, expression, dict(zip(atoms, middle, strict=True))

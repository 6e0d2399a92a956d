"""Algebraic equations between generators, such as K² = k² + l², and computing under them.

For the test of zero the equations are made triangular, by Euclid's algorithm in one generator after
another. For a result, each generator of each equation is eliminated in turn, if that shortens it.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

import sympy as sp

from stokes_sym.algebra.atoms import Atom
from stokes_sym.algebra.field import Field, add_all
from stokes_sym.algebra.relations import numerator
from stokes_sym.algebra.sampling import DIGITS, Sample
from stokes_sym.algebra.to_sympy import monomials
from stokes_sym.errors import InputError, ResonanceError
from stokes_sym.precision import Number, working


class _Link(NamedTuple):
    """An equation, zero = 0, that lowers the powers of its leader, which later links lack."""

    leader: Atom
    zero: Field


class Equations:
    """Fields that are given to vanish. The consequences hold where none of `assumed` does."""

    def __init__(self, zeros: Iterable[Field] = ()) -> None:
        self._given = [_cleared(zero.ring.cancel(zero)) for zero in zeros]
        self._chain: list[_Link] = []
        pending = [zero for zero in map(_polynomial, self._given) if zero]
        self._may_vanish = any(len(zero) == 1 for zero in pending)
        for zero in self._given:
            self._check(zero)
        while pending:
            pending = self._eliminate_one(pending)
        for i, (_, zero) in enumerate(self._chain):
            for leader, later in self._chain[i + 1 :]:
                zero = _remainder(zero, later, leader)
            self._check(zero := _cleared(zero))
            self._given += [zero] if all(zero - known for known in self._given) else []
        self.assumed = [_leading(link.zero, link.leader)[1] for link in self._chain]
        for initial in self.assumed:
            if self.imply_zero(initial):
                raise InputError(
                    f"one given equation has the factor {initial.ring.express(initial)}, which the "
                    "others make zero; leave that equation out, or write it without the factor"
                )

    def __bool__(self) -> bool:
        return bool(self._chain)

    def imply_zero(self, field: Field) -> bool:
        """Whether a field vanishes wherever the equations hold."""
        for _ in range(3):  # a root or a denominator may bring a leader back
            start = field = _polynomial(field)
            held = set(field.atoms())
            for leader, zero in self._chain:
                if leader in held and (rest := _remainder(field, zero, leader)) is not field:
                    field, held = rest, set(rest.atoms())
            if field is start:
                return not field
        return not numerator(field)

    @cached_property
    def sample(self) -> Sample:
        """An arbitrary point at which the equations hold, with positive values where it can."""
        values: dict[sp.Expr, Number] = {}
        for leader, zero in reversed(self._chain):
            if leader.kind == "power" and leader.base.is_Symbol:
                sample, powers = Sample(values), zero.by_power(leader)
                terms = [
                    monomials(powers[n]) if n in powers else [] for n in range(max(powers) + 1)
                ]
                with working(DIGITS) as mp, suppress(mp.NoConvergence, ZeroDivisionError):
                    numbers = [mp.fsum(sample(c * m) for c, m in own) for own in reversed(terms)]
                    roots = mp.polyroots(numbers, maxsteps=200, extraprec=200)
                    best = max(roots, key=lambda root: (not root.imag, root.real))
                    values[leader.base] = best**leader.unit.denominator
        return Sample(values)

    def normal(self, field: Field) -> Field:
        """Return an equal field with the lowest powers of the leaders."""
        if self not in field.memo:
            result = field
            for leader, zero in self._chain:
                result = _eliminated(result, zero, leader)
            field.memo[self] = result
        normal: Field = field.memo[self]
        return normal

    def shortened(self, field: Field, size: Callable[[Field], int]) -> Field:
        """Return the smallest equal field that single eliminations lead to."""
        best, real = size(field), [zero for zero in self._given if not zero.is_complex()]
        while field:
            held, forms = set(field.atoms()), []
            for zero in real:
                for atom in zero.atoms():
                    is_coordinate = atom.base.is_Symbol and atom.depends
                    if atom in held and atom.kind == "power" and not is_coordinate:
                        with suppress(ResonanceError):  # it would divide by zero
                            forms.append(field.ring.cancel(_eliminated(field, zero, atom)))
            smallest, form = min(((size(f), f) for f in forms), key=_first, default=(best, field))
            if smallest >= best:
                break
            best, field = smallest, form
        return field

    def _eliminate_one(self, zeros: list[Field]) -> list[Field]:
        """Add a link, and return the equations that are left, which are free of its leader."""
        ring = zeros[0].ring

        def cost(atom: Atom) -> tuple[object, ...]:
            leading = [_leading(zero, atom) for zero in zeros if atom in zero.atoms()]
            degree, initial = min(leading, key=_first)
            is_plain = atom.kind == "power" and atom not in ring.relations
            return not is_plain, len(initial.atoms()), len(leading), degree, atom.index

        leader = min((a for zero in zeros for a in zero.atoms() if not a.base.is_number), key=cost)
        holders = [zero for zero in zeros if leader in zero.atoms()]
        others = [zero for zero in zeros if leader not in zero.atoms()]
        if root := ring.relations.get(leader):
            holders.append(_cleared(ring.one.shifted([leader], [root.period(leader)]) - root.value))
        while len(holders) > 1:
            holders.sort(key=lambda zero: _leading(zero, leader)[0])
            if rest := _polynomial(_remainder(holders.pop(), holders[0], leader)):
                self._check(rest, is_implied=True)
                (holders if leader in rest.atoms() else others).append(rest)
        self._chain.append(_Link(leader, holders[0]))
        return others

    def _check(self, zero: Field, is_implied: bool = False) -> None:
        """Refuse an equation that no real values satisfy, or that only a zero parameter does."""
        if not numerator(zero):
            return
        shown = zero.ring.express(zero)
        real = shown.xreplace({s: zero.ring.symbol(s.name) for s in shown.free_symbols})
        is_constant = all(atom.base.is_number for atom in zero.atoms())
        if is_constant or real.is_zero is False or _has_no_root(real):
            raise InputError(
                f"the given equations cannot hold: they need {shown} to be zero. Correct them"
            )
        if is_implied and len(zero) == 1 and not self._may_vanish:
            raise InputError(
                f"the given equations contradict each other, unless {shown.as_coeff_Mul()[1]} is "
                "zero. Correct them"
            )


def can_hold(zero: sp.Expr) -> bool:
    """Whether zero = 0 is possible, other than by a sum of squares all vanishing."""
    zero = sp.expand(zero.xreplace({s: _real(s) for s in zero.free_symbols}))
    is_definite = zero.is_Add and (zero.is_nonnegative or zero.is_nonpositive)
    return not (is_definite or zero.is_zero is False or _has_no_root(zero))


def _real(symbol: sp.Symbol) -> sp.Symbol:
    return symbol if symbol.is_complex else sp.Symbol(symbol.name, real=True)


def _first(pair: tuple[int, Field]) -> int:
    return pair[0]


def _has_no_root(zero: sp.Expr) -> bool:
    if len(zero.free_symbols) != 1 or not all(s.is_real for s in zero.free_symbols):
        return False
    (symbol,) = zero.free_symbols
    poly = zero.as_poly(symbol)
    if poly is None or not (poly.domain.is_QQ or poly.domain.is_ZZ):
        return False
    roots = poly.real_roots()
    return not any(
        (root.is_positive or not symbol.is_positive) and (root.is_Integer or not symbol.is_integer)
        for root in roots
    )


def _cleared(field: Field) -> Field:
    """Return the field without its denominators, or its factors that cannot vanish."""
    field = field.stripped()
    atoms, shift = field.atoms(), field.parts()[1]
    gone = [
        atom
        for atom in atoms
        if shift[atom.index] < 0 or atom.kind != "power" or atom.is_divisor or atom.base.is_number
    ]
    return field.shifted(gone, [-shift[atom.index] for atom in gone])


def _polynomial(field: Field) -> Field:
    """Return the numerator, with factors such as sin(m h) multiplied in, since they may vanish."""
    ring, field = field.ring, numerator(field)
    for atom in reversed(field.atoms()):
        relation, n = (
            ring.hidden.get(atom) or ring.relations.get(atom),
            field.parts()[1][atom.index],
        )
        if relation and n >= relation.period(atom) and not atom.is_divisor:
            count = n // relation.period(atom)
            factor = relation.value**count
            field = numerator(field.shifted([atom], [-count * relation.period(atom)]) * factor)
    return _cleared(field)


def _leading(zero: Field, atom: Atom) -> tuple[int, Field]:
    """Return the degree in a generator, and the coefficient of that power."""
    return max(zero.by_power(atom).items(), key=_first)


def _remainder(field: Field, zero: Field, atom: Atom) -> Field:
    """Return the remainder on division by `zero`, times a power of its leading coefficient."""
    if atom not in field.atoms():
        return field
    degree, initial = _leading(zero, atom)
    while field and (top := _leading(field, atom))[0] >= degree:
        field = field * initial - (zero * top[1]).shifted([atom], [top[0] - degree])
    return field


def _eliminated(field: Field, zero: Field, atom: Atom) -> Field:
    """Return an equal field whose powers of a generator are below its degree in `zero`."""
    if atom not in field.atoms():
        return field
    ring, parts, powers = field.ring, zero.by_power(atom), field.by_power(atom)
    degree = max(parts)
    if degree <= 0 or (min(powers) >= 0 and max(powers) < degree):
        return field
    initial = parts.pop(degree)
    value = -add_all(ring, [part.shifted([atom], [n]) for n, part in parts.items()]) / initial
    while True:
        powers = field.by_power(atom)
        # A negative power can be raised only if the value is free of the generator.
        steps = {n: n // degree if n > 0 or parts.keys() == {0} else 0 for n in powers}
        if not any(steps.values()):
            return ring.tidy(field)
        terms = [(powers[n] * value**m).shifted([atom], [n - m * degree]) for n, m in steps.items()]
        field = add_all(ring, terms)

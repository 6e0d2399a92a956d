"""The normal form of a scalar: a polynomial in independent atoms, with FLINT's rationals.

A mean integrates over a phase and a depth integral over a level. So any nest of them is a product
of jets, each at one level and one phase, of which some are bound. An atom is such a product that
its bound variables hold together, with those variables numbered in one standard way. This makes
mean, surface and depth_integral commute, and lets factors pass through them, by construction.
Integration by parts is left to `parts.py`.

Polynomials are dictionaries and not fmpq_mpoly, since atoms arise as the work goes on, and there
may be thousands of which a term holds a few.
"""

import itertools
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from flint import fmpq

from stokes_sym.errors import InputError
from stokes_sym.identities.echelon import ONE, accumulate
from stokes_sym.identities.jets import UNIT, Combination, Jet, Jets, Z

FREE, SURFACE = 0, -1
"""A level is FREE (z itself), SURFACE (z = 0, or no z at all) or bound, from 1 up. A phase is
FREE (which a mean ignores) or bound."""


class Factor(NamedTuple):
    jet: Jet
    level: int = FREE
    phase: int = FREE


Atom: TypeAlias = tuple[Factor, ...]
Monomial: TypeAlias = tuple[int, ...]
Terms: TypeAlias = dict[Monomial, fmpq]


def levels(factors: Iterable[Factor]) -> set[int]:
    return {factor.level for factor in factors if factor.level > 0}


def phases(factors: Iterable[Factor]) -> set[int]:
    return {factor.phase for factor in factors if factor.phase > 0}


def connected(
    factors: Iterable[Factor], level: int = FREE, phase: int = FREE
) -> list[list[Factor]]:
    """Group the factors that bound variables hold together, apart from this level and phase."""
    groups: list[tuple[set[int], list[Factor]]] = []
    for factor in factors:
        ties = {factor.level} if 0 < factor.level != level else set()
        if 0 < factor.phase != phase:
            ties.add(-factor.phase)
        joined = [group for group in groups if group[0] & ties]
        groups = [group for group in groups if not group[0] & ties]
        members = [member for _, group in joined for member in group]
        groups.append((ties.union(*(own for own, _ in joined)), [*members, factor]))
    return [members for _, members in groups]


class Atoms:
    """The atoms met so far, and what each operation does to them."""

    def __init__(self, jets: Jets) -> None:
        self.jets, self.budget = jets, jets.budget
        self.atoms: list[Atom] = []
        self.at_surface: dict[Jet, Combination] = {Jet(1 + Z): {}}
        self._numbers: dict[Atom, int] = {}
        self._known: dict[tuple[object, ...], Terms] = {}

    def poly(self, terms: Terms) -> "Poly":
        return Poly(self, terms)

    def generator(self, generator: int) -> "Poly":
        return self.poly(self.product([], [Factor(Jet(generator))]))

    def forget(self) -> None:
        """Drop what was worked out before `at_surface` changed."""
        self._known.clear()

    def product(self, normal: Sequence[Factor], others: Sequence[Factor]) -> Terms:
        """Return the product of factors that are in normal form and others that may not be."""
        result: Terms = {}
        for choice in itertools.product(*(list(self._placed(*factor)) for factor in others)):
            self.budget.spend(5 * (len(normal) + len(others)))
            coefficient, factors = ONE, list(normal)
            for scale, more in choice:
                coefficient *= scale
                factors += more
            accumulate(result, self._assembled(factors).items(), coefficient)
        return result

    def _placed(self, jet: Jet, level: int, phase: int) -> Iterator[tuple[fmpq, list[Factor]]]:
        for (term, constants), coefficient in self.jets.normal(jet).items():
            outside = [Factor(Jet(constant), SURFACE) for constant in constants]
            here = SURFACE if self.jets.flat(term) else level
            if here == SURFACE and term in self.at_surface:
                for (other, more), scale in self.at_surface[term].items():
                    extra = [Factor(Jet(constant), SURFACE) for constant in more]
                    for inner, factors in self._placed(other, SURFACE, phase):
                        yield coefficient * scale * inner, outside + extra + factors
            elif term.generator == UNIT:
                yield coefficient, outside
            else:
                own_phase = phase if self.jets.whole(term.generator) else FREE
                yield coefficient, [*outside, Factor(term, here, own_phase)]

    def _assembled(self, factors: list[Factor]) -> Terms:
        counts = Counter(factor.phase for factor in factors)
        for i, (jet, level, phase) in enumerate(factors):
            if phase > 0 and counts[phase] == 1:
                mean = Factor(Jet(self.jets.averaged(jet.generator), jet.counts), level)
                return self.product(factors[:i] + factors[i + 1 :], [mean])
        return {tuple(sorted(self._number(self.standard(g)) for g in connected(factors))): ONE}

    def standard(self, factors: Sequence[Factor]) -> Atom:
        """Number the bound variables so that equal atoms look the same."""
        if not any(factor.level > 0 or factor.phase > 1 for factor in factors):
            return tuple(sorted(factors))
        candidates = []
        for order in itertools.permutations(phases(factors)):
            self.budget.spend(len(factors))
            renamed = {FREE: FREE} | {old: new for new, old in enumerate(order, 1)}
            content = {
                level: sorted((f.jet, renamed[f.phase]) for f in factors if f.level == level)
                for level in levels(factors)
            }
            ranks = {
                old: new for new, old in enumerate(sorted(content, key=content.__getitem__), 1)
            }
            candidates.append(
                sorted(
                    Factor(f.jet, ranks.get(f.level, f.level), renamed[f.phase]) for f in factors
                )
            )
        return tuple(min(candidates))

    def _number(self, atom: Atom) -> int:
        if atom not in self._numbers:
            self._numbers[atom] = len(self.atoms)
            self.atoms.append(atom)
        return self._numbers[atom]

    def derivative(self, factors: Sequence[Factor], axis: int, level: int = FREE) -> Terms:
        """Differentiate a product. In z, only the factors at this level vary."""
        result: Terms = {}
        for i, factor in enumerate(factors):
            if axis != Z or factor.level == level:
                changed = factor._replace(jet=factor.jet.shifted(axis))
                accumulate(
                    result, self.product([*factors[:i], *factors[i + 1 :]], [changed]).items()
                )
        return result

    def at_zero(self, factors: Sequence[Factor], level: int = FREE) -> Terms:
        """Put this level of a product at z = 0."""
        moved = [factor._replace(level=SURFACE) for factor in factors if factor.level == level]
        return self.product([factor for factor in factors if factor.level != level], moved)

    def diff(self, atom: int, axis: int) -> Terms:
        if (atom, axis) not in self._known:
            self._known[atom, axis] = self.derivative(self.atoms[atom], axis)
        return self._known[atom, axis]

    def factors(self, monomial: Monomial) -> list[Factor]:
        """Return the factors of several atoms, whose bound variables are kept apart, from 2 up."""
        factors: list[Factor] = []
        for atom in monomial:
            offset = len(factors) + 1
            for jet, level, phase in self.atoms[atom]:
                factors.append(
                    Factor(jet, level + offset * (level > 0), phase + offset * (phase > 0))
                )
        return factors

    def mean(self, monomial: Monomial) -> Terms:
        self.budget.spend(10 * len(monomial))
        factors = [
            f._replace(phase=1) if f.phase == FREE and self.jets.whole(f.jet.generator) else f
            for f in self.factors(monomial)
        ]
        return self._assembled(factors)

    def surface(self, monomial: Monomial) -> Terms:
        return self.at_zero(self.factors(monomial))

    def integral(self, monomial: Monomial) -> Terms:
        self.budget.spend(10 * len(monomial))
        factors = [f._replace(level=1) if f.level == FREE else f for f in self.factors(monomial)]
        if not self.decays(factors, 1):
            raise InputError(
                "this integral may diverge: the assumptions keep a term from decaying with depth. "
                "Each term needs a factor that can decay, and none that grows exponentially"
            )
        inside = {f.jet.generator for f in factors if f.level == 1} - self.jets.lasting
        if self.jets.exclusions:
            self.jets.exclusions = [e for e in self.jets.exclusions if e.isdisjoint(inside)]
            if not self.jets.exclusions:
                raise InputError(
                    "this integral may diverge: no values of the constants let all the integrated "
                    "fields decay with depth. Check the signs in the assumptions"
                )
        return self._assembled(factors)

    def decays(self, factors: Iterable[Factor], level: int) -> bool:
        here = {factor.jet.generator for factor in factors if factor.level == level}
        return here.isdisjoint(self.jets.growing) and not here <= self.jets.lasting


class Poly:
    __slots__ = ("atoms", "terms")

    def __init__(self, atoms: Atoms, terms: Terms) -> None:
        self.atoms, self.terms = atoms, terms

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __add__(self, other: "Poly") -> "Poly":
        if not (self and other):
            return self or other
        small, large = sorted((self.terms, other.terms), key=len)
        self.atoms.budget.spend(len(small) + len(large) // 20)
        total = dict(large)
        accumulate(total, small.items())
        return Poly(self.atoms, total)

    def __mul__(self, other: "Poly") -> "Poly":
        self.atoms.budget.spend(len(self.terms) * len(other.terms))
        small, large = sorted((self.terms, other.terms), key=len)
        total: Terms = {}
        for left, scale in small.items():
            accumulate(total, [(tuple(sorted(left + m)), c) for m, c in large.items()], scale)
        return Poly(self.atoms, total)

    def scale(self, factor: fmpq) -> "Poly":
        return Poly(self.atoms, {m: c * factor for m, c in self.terms.items()} if factor else {})

    def diff(self, axis: int) -> "Poly":
        total: Terms = {}
        for monomial, scale in self.terms.items():
            changes = [
                (tuple(sorted(monomial[:i] + m + monomial[i + 1 :])), c)
                for i, atom in enumerate(monomial)
                for m, c in self.atoms.diff(atom, axis).items()
            ]
            self.atoms.budget.spend(len(changes))
            accumulate(total, changes, scale)
        return Poly(self.atoms, total)

    def _mapped(self, operation: Callable[[Monomial], Terms]) -> "Poly":
        total: Terms = {}
        for monomial, scale in self.terms.items():
            accumulate(total, operation(monomial).items(), scale)
        return Poly(self.atoms, total)

    def mean(self) -> "Poly":
        return self._mapped(self.atoms.mean)

    def surface(self) -> "Poly":
        return self._mapped(self.atoms.surface)

    def integral(self) -> "Poly":
        return self._mapped(self.atoms.integral)

"""The normal form of a scalar: a polynomial in independent atoms, with FLINT's rationals.

A mean integrates over a phase and a depth integral over a level. So any nest of them is a product
of jets, each at one level and one phase, of which some are bound. An atom is such a product that
its bound variables hold together, with those variables numbered in one standard way. This makes
mean, surface and depth_integral commute, and lets factors pass through them, by construction.

Polynomials are dictionaries and not fmpq_mpoly, since atoms arise as the work goes on, and there
may be thousands of which a term holds a few.
"""

import itertools
from abc import abstractmethod
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeAlias

from flint import fmpq

from stokes_sym.identities.composites import Composite
from stokes_sym.identities.echelon import ONE, accumulate
from stokes_sym.identities.factors import (
    FREE,
    SURFACE,
    Atom,
    Factor,
    Monomial,
    Terms,
    connected,
    standard,
)
from stokes_sym.identities.jets import UNIT, Combination, Jet, Jets, Z

Placed: TypeAlias = list[tuple[fmpq, list[Factor]]]
"""A sum of products, ready to be multiplied into a product with bound variables."""


class Atoms:
    """The atoms met so far, and what each operation does to them."""

    def __init__(self, jets: Jets, kind: "type[Poly]") -> None:
        self.jets, self.budget, self.kind = jets, jets.budget, kind
        self.atoms: list[Atom] = []
        self.at_surface: dict[Jet, Combination] = {Jet(1 + Z): {}}
        self.composites: dict[int, Composite[Poly]] = {}
        self.signs: dict[int, Poly] = {}
        """The generators sign(p) that are known, as a number times other signs."""
        self.rates: list[Poly] = []
        """Rates of decay with depth, which are taken to be positive."""
        self.finite = False
        """Whether a level other than z = 0 has been met."""
        self._numbers: dict[Atom, int] = {}
        self._generators: dict[object, int] = {}
        self._derivatives: dict[tuple[int, int], Terms] = {}
        self._fresh = itertools.count(10**6)

    def poly(self, terms: Terms) -> "Poly":
        return self.kind(self, terms)

    def number(self, number: fmpq | int) -> "Poly":
        return self.poly({(): fmpq(number)} if number else {})

    def jet(self, jet: Jet) -> "Poly":
        return self.poly(self.product([], [Factor(jet)]))

    def register(self, composite: "Composite[Poly]") -> Jet:
        """Return the generator of a composite, which equal ones share."""
        key = composite.name, *(frozenset(a.terms.items()) for a in composite.arguments)
        if key not in self._generators:
            self._generators[key] = self.jets.add(composite.fluctuates, composite.free_of_z)
            self.composites[self._generators[key]] = composite
        return Jet(self._generators[key])

    def composite(self, factor: Factor) -> "Composite[Poly] | None":
        return self.composites.get(factor.jet.generator)

    def varies_in_z(self, factor: Factor) -> bool:
        composite = self.composite(factor)
        return factor.level == FREE or bool(composite and composite.follows_z)

    def forget(self) -> None:
        """Drop what was worked out before `at_surface` changed."""
        self._derivatives.clear()

    def product(self, normal: Sequence[Factor], others: Sequence[Factor]) -> Terms:
        """Return the product of factors that are in normal form and others that may not be."""
        return self.times(normal, [list(self._normalised(*factor)) for factor in others])

    def times(self, normal: Sequence[Factor], sums: Sequence[Placed]) -> Terms:
        result: Terms = {}
        for choice in itertools.product(*sums):
            self.budget.spend(5 * (len(normal) + len(sums)))
            coefficient, factors = ONE, list(normal)
            for scale, more in choice:
                coefficient *= scale
                factors += more
            accumulate(result, self._assembled(factors).items(), coefficient)
        return result

    def placed(self, poly: "Poly", level: int, phase: int) -> Placed:
        """Put a polynomial at a level and phase. Only one that is free of z may go to SURFACE."""
        result = []
        for monomial, scale in poly.terms.items():
            factors = []
            for atom in monomial:
                own, offset = list(self.atoms[atom]), next(self._fresh) * 100
                for factor in self.atoms[atom] if level > 0 else ():
                    if (c := self.composite(factor)) and c.follows_z and factor in own:
                        own = c.enclosed(own, factor)
                for jet, lv, ph in own:
                    ph = ph + offset if ph > 0 else phase * self.jets.fluctuates(jet.generator)
                    factors.append(Factor(jet, lv + offset if lv > 0 else lv or level, ph))
            result.append((scale, factors))
        return result

    def lifted(self, factors: Iterable[Factor], level: int, phase: int) -> "Poly":
        """Undo `placed`: return a product with this level and phase set free."""
        free = [
            Factor(jet, FREE if lv == level else lv, FREE if ph == phase else ph)
            for jet, lv, ph in factors
        ]
        return self.poly(self.product([], free))

    def _normalised(self, jet: Jet, level: int, phase: int) -> Iterator[tuple[fmpq, list[Factor]]]:
        for (term, constants), coefficient in self.jets.normal(jet).items():
            outside = [Factor(Jet(constant), SURFACE) for constant in constants]
            here = SURFACE if self.jets.free_of_z(term) else level
            if here == SURFACE and term in self.at_surface:
                for (other, more), scale in self.at_surface[term].items():
                    extra = [Factor(Jet(constant), SURFACE) for constant in more]
                    for inner, factors in self._normalised(other, SURFACE, phase):
                        yield coefficient * scale * inner, outside + extra + factors
            elif term.generator == UNIT:
                yield coefficient, outside
            else:
                own_phase = phase if self.jets.fluctuates(term.generator) else FREE
                yield coefficient, [*outside, Factor(term, here, own_phase)]

    def _assembled(self, factors: list[Factor]) -> Terms:
        counts = Counter(factor.phase for factor in factors)
        for i, (jet, level, phase) in enumerate(factors):
            if phase > 0 and counts[phase] == 1:
                rest, composite = factors[:i] + factors[i + 1 :], self.composite(factors[i])
                if composite is None:
                    averaged = Jet(self.jets.averaged(jet.generator), jet.counts)
                    return self.product(rest, [Factor(averaged, level)])
                if (mean := composite.averaged()) is not None:
                    return self.times(rest, [self.placed(mean, level, FREE)])
        atoms = (standard(group, self.budget) for group in connected(factors))
        return {tuple(sorted(map(self._number, atoms))): ONE}

    def _number(self, atom: Atom) -> int:
        if atom not in self._numbers:
            self._numbers[atom] = len(self.atoms)
            self.atoms.append(atom)
        return self._numbers[atom]

    def derivative(self, factors: Sequence[Factor], axis: int, level: int = FREE) -> Terms:
        """Differentiate a product. In z, only the factors at this level vary."""
        result: Terms = {}
        for i, factor in enumerate(factors):
            rest = [*factors[:i], *factors[i + 1 :]]
            if composite := self.composite(factor):
                accumulate(result, composite.derivative(rest, factor, axis, level).items())
            elif axis != Z or factor.level == level:
                changed = factor._replace(jet=factor.jet.shifted(axis))
                accumulate(result, self.product(rest, [changed]).items())
        return result

    def diff(self, atom: int, axis: int) -> Terms:
        if (atom, axis) not in self._derivatives:
            self._derivatives[atom, axis] = self.derivative(self.atoms[atom], axis)
        return self._derivatives[atom, axis]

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
            f._replace(phase=1) if f.phase == FREE and self.jets.fluctuates(f.jet.generator) else f
            for f in self.factors(monomial)
        ]
        return self._assembled(factors)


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
        return self.atoms.poly(total)

    def __sub__(self, other: "Poly") -> "Poly":
        return self + other.scale(-ONE)

    def __mul__(self, other: "Poly") -> "Poly":
        self.atoms.budget.spend(len(self.terms) * len(other.terms))
        small, large = sorted((self.terms, other.terms), key=len)
        total: Terms = {}
        for left, scale in small.items():
            accumulate(total, [(tuple(sorted(left + m)), c) for m, c in large.items()], scale)
        return self.atoms.poly(total)

    def scale(self, factor: fmpq) -> "Poly":
        return self.atoms.poly({m: c * factor for m, c in self.terms.items()} if factor else {})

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
        return self.atoms.poly(total)

    def mapped(self, operation: Callable[[Monomial], Terms]) -> "Poly":
        total: Terms = {}
        for monomial, scale in self.terms.items():
            accumulate(total, operation(monomial).items(), scale)
        return self.atoms.poly(total)

    def mean(self) -> "Poly":
        return self.mapped(self.atoms.mean)

    def rewritten(self, step: Callable[[list[Factor]], Terms | None]) -> "Poly":
        """Replace each product by what `step` gives, until it gives None for all."""
        terms, done = self.terms, Terms()
        while terms:
            later: Terms = {}
            for monomial, scale in terms.items():
                if (result := step(self.atoms.factors(monomial))) is None:
                    accumulate(done, [(monomial, scale)])
                else:
                    accumulate(later, result.items(), scale)
            terms = later
        return self.atoms.poly(done)

    def factors(self) -> set[Factor]:
        return {f for atom in set().union(*self.terms) for f in self.atoms.atoms[atom]}

    def jets(self) -> set[Jet]:
        """Return the jets that this holds, those in the arguments of composites included."""
        found: set[Jet] = set()
        for factor in self.factors():
            composite = self.atoms.composite(factor)
            found.update(*[a.jets() for a in composite.arguments] if composite else [{factor.jet}])
        return found

    @property
    def free_of_z(self) -> bool:
        """Whether this is free of z."""
        return not any(map(self.atoms.varies_in_z, self.factors()))

    @property
    def fluctuates(self) -> bool:
        """Whether this depends on the phase."""
        fluctuates = self.atoms.jets.fluctuates
        return any(f.phase == FREE and fluctuates(f.jet.generator) for f in self.factors())


def changed(composite: Composite[Poly], change: Callable[[Poly], Poly]) -> Poly | None:
    """Return a composite of the changed arguments, or None if they stay the same."""
    arguments = list(map(change, composite.arguments))
    same = all(a.terms == b.terms for a, b in zip(arguments, composite.arguments, strict=True))
    return None if same else composite.rebuilt(arguments)


class Chained(Composite[Poly]):
    """A composite that is an ordinary factor, whose derivative is a polynomial."""

    @property
    def poly(self) -> Poly:
        atoms = self.arguments[0].atoms
        return atoms.jet(atoms.register(self))

    @abstractmethod
    def diff(self, axis: int) -> Poly: ...

    def derivative(self, rest: list[Factor], factor: Factor, axis: int, level: int) -> Terms:
        if axis == Z and factor.level != level:
            return {}
        atoms = self.arguments[0].atoms
        return atoms.times(rest, [atoms.placed(self.diff(axis), factor.level, factor.phase)])

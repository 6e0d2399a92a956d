"""Fields of a flow whose true frequencies are held fixed, for the recursions of the means.

The glm mean depends on how the flow is ordered, and a frequency in a phase is no part of that
ordering. So each order of the flow is itself a series in δ, which counts only the corrections
ω − ω₀ that time derivatives and integrals bring in. The two orders are added at the very end.
"""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cache, cached_property

import sympy as sp

from stokes_sym.algebra.lazy import LazySeries
from stokes_sym.errors import InputError
from stokes_sym.reading.expressions import COORDINATES
from stokes_sym.solver.coefficients.domain import Coefficient
from stokes_sym.solver.coefficients.exact import Exact
from stokes_sym.solver.expansion import Expansion
from stokes_sym.solver.harmonics import Harmonic, Harmonics, Shape
from stokes_sym.solver.nodes import Orders, by_frequency
from stokes_sym.solver.problem import AXES, Z


class Frozen:
    """One order of a field, with the arithmetic of a `Field`. Nothing is done until it is needed.

    `term(j)` is the part of order j in δ. `steady(j)` is its mean, for which a product forms only
    the terms that reach the mean. A product keeps its `pairs`, so that a sum can take them over.
    """

    __slots__ = ("_derivatives", "order", "pairs", "ring", "steady", "term")

    def __init__(
        self, ring: "FrozenRing", order: int, term: Orders, steady: Orders | None = None
    ) -> None:
        self.ring, self.order, self.term = ring, order, LazySeries(term)
        self.steady = LazySeries(steady or (lambda j: self.term(j).part(ring.is_steady)))
        self.pairs: Sequence[tuple[Frozen, Frozen]] = ()
        self._derivatives: dict[str, Frozen] = {}

    def __bool__(self) -> bool:
        return self is not self.ring.zero

    def map(self, function: Callable[[Harmonics], Harmonics]) -> "Frozen":
        """Apply a linear function that keeps each harmonic to itself."""
        if not self:
            return self
        return Frozen(self.ring, self.order, self.term.map(function), self.steady.map(function))

    def __neg__(self) -> "Frozen":
        return self * -1

    def __add__(self, other: "Frozen") -> "Frozen":
        return self.ring.total([self, other])

    def __sub__(self, other: "Frozen") -> "Frozen":
        return self + -other

    def __mul__(self, other: "Frozen | int | Fraction") -> "Frozen":
        if isinstance(other, Frozen):
            return self.ring.dot([(self, other)])
        if other == 1:
            return self
        if len(self.pairs) == 1:
            return self.ring.dot([(self.pairs[0][0] * other, self.pairs[0][1])])
        return self.map(lambda field: field * other) if other else self.ring.zero

    def __truediv__(self, divisor: int | Fraction) -> "Frozen":
        return self * (1 / Fraction(divisor))

    def diff(self, name: str) -> "Frozen":
        if name not in self._derivatives:
            ring = self.ring
            if name == "t" and self:
                found = Frozen(ring, self.order, lambda j: ring.rate_of_change(self.term, j))
            else:
                found = self.map(lambda f: f.diff(name)) if ring.varies(name) else ring.zero
            self._derivatives[name] = found
        return self._derivatives[name]

    def atoms(self) -> tuple[()]:
        """A `Field` lists its generators here, for a chart to simplify. This has none to offer."""
        return ()


class FrozenRing:
    """The ring of the frozen fields of one expansion, and their averager.

    `current` holds order 0 of the three velocities. A harmonic is in the mean if its linear
    frequency vanishes for an observer who moves with that, at every height.
    """

    coordinates = COORDINATES

    def __init__(self, expansion: Expansion, current: Sequence[Harmonics]) -> None:
        self.expansion, self.basis, self.domain = expansion, expansion.basis, expansion.domain
        self.ring = self
        self.zero = Frozen(self, 0, lambda j: self.basis.zero)
        self._current = dict(zip("xyz", current, strict=True))
        self.rate, self.is_steady = cache(self._rate), cache(self._is_steady)
        self._steady = LazySeries(lambda n: set(filter(self.is_steady, expansion.harmonics(n))))

    def frozen(self, field: Harmonics, order: int) -> Frozen:
        """Return one order of the solution, which holds linear frequencies only."""
        return (
            Frozen(self, order, lambda j: self.basis.zero if j else field) if field else self.zero
        )

    def thawed(self, fields: Callable[[int], Frozen], n: int) -> Harmonics:
        """Return order n of a series, once the frequencies are expanded too."""
        orders = [m for m in range(min(n, 1), n + 1) if self._has_order(n - m)]
        return self.basis.total([fields(m).term(n - m) for m in orders])

    def __call__(self, expression: sp.Expr | int) -> Frozen:
        """Convert a constant, or on exact coefficients a polynomial in the coordinates."""
        value = sp.sympify(expression, strict=True)
        if value.has(*AXES) and not isinstance(self.domain, Exact):  # it may be multiplied by zero
            return Frozen(self, 0, lambda j: self.basis.constant(self.domain(value)))
        return self.frozen(self.basis.constant(self.domain(value)), 0)

    def number(self, value: int) -> Frozen:
        return self(value)

    def tidy(self, field: Frozen) -> Frozen:
        return field

    def varies(self, name: str) -> bool:
        return name == "z" or name in self.basis.slopes or bool(self.domain.derivative(name))

    def total(self, fields: Iterable[Frozen]) -> Frozen:
        terms = [field for field in fields if field]
        if len(products := [field for field in terms if field.pairs]) > 1:
            terms = [field for field in terms if not field.pairs]
            terms.append(self.dot(pair for field in products for pair in field.pairs))
        if len(terms) < 2:
            return terms[0] if terms else self.zero
        return Frozen(
            self,
            max(field.order for field in terms),
            lambda j: self.basis.total([field.term(j) for field in terms]),
            lambda j: self.basis.total([field.steady(j) for field in terms]),
        )

    def dot(self, pairs: Iterable[tuple[Frozen, Frozen]]) -> Frozen:
        """Return the sum of the products."""
        nonzero = [(a, b) for a, b in pairs if a and b]
        if not nonzero:
            return self.zero
        order = max(a.order + b.order for a, b in nonzero)

        def factors(j: int) -> list[tuple[Harmonics, Harmonics]]:
            splits = [i for i in range(j + 1) if self._has_order(i) and self._has_order(j - i)]
            return [(a.term(i), b.term(j - i)) for a, b in nonzero for i in splits if a.term(i)]

        def steady(j: int) -> Harmonics:
            wanted = self._steady(order)
            return self.basis.dot(factors(j), wanted) if wanted else self.basis.zero

        product = Frozen(self, order, lambda j: self.basis.dot(factors(j)), steady)
        product.pairs = nonzero
        return product

    def _has_order(self, j: int) -> bool:
        return not j or self.expansion.has_correction(j)

    def mean(self, field: Frozen) -> Frozen:
        if not (field and self._steady(field.order)):
            return self.zero
        return Frozen(self, field.order, field.steady, field.steady)

    def integral(self, field: Frozen) -> Frozen:
        """Return the field of zero mean whose derivative along the current is field − mean."""

        def term(j: int) -> Harmonics:
            forcing = field.term(j) - self._corrections(result.term, j)
            return forcing.weighted(lambda m: None if self.is_steady(m) else 1 / self.rate(m))

        result = Frozen(self, field.order, term, lambda j: self.basis.zero)
        return result if field else field

    def rate_of_change(self, term: Orders, j: int) -> Harmonics:
        return term(j).diff("t") + self._corrections(term, j)

    def _corrections(self, term: Orders, j: int) -> Harmonics:
        """Return order j in δ of the part of a time derivative that the corrections give."""
        expansion = self.expansion
        waves = list(zip(expansion.frequencies.values(), self.basis.shares, strict=True))
        return self.basis.dot(
            (omega(i), by_frequency(term(j - i), shares))
            for i in range(1, j + 1)
            if self._has_order(i) and term(j - i)
            for omega, shares in waves
        )

    def _rate(self, m: Harmonic) -> Coefficient:
        """Return −iσ, by which the derivative along the current multiplies a harmonic."""
        basis, speeds = self.basis, {"t": self.domain.one, **self.speeds}
        rates = [basis.rate(name, m) * U for name, U in speeds.items() if name in basis.slopes]
        return self.domain.total(rates)

    def _is_steady(self, m: Harmonic) -> bool:
        return self.domain.vanishes(self.rate(m))

    @property
    def is_sheared(self) -> bool:
        return any(U.as_constant() is None for U in self._current.values())

    @cached_property
    def speeds(self) -> dict[str, Coefficient]:
        """The current's components. That of a shear holds z, so it needs exact coefficients."""
        speeds = {}
        for name, U in self._current.items():
            shapes = {shape: c for shape, key, c in U if not key}
            is_linear = len(shapes) == len([*U]) and set(shapes) <= {Shape(0, 0, 0), Shape(0, 1, 0)}
            if U and (not is_linear or (name == "z" and not self.expansion.problem.is_unbounded)):
                raise InputError(
                    "the velocity at order 0 must be a horizontal current, uniform or with a "
                    "constant shear; correct it, or list what makes it small under amplitudes"
                )
            if U:
                terms = [c * self.domain(Z**shape.power) for shape, c in shapes.items()]
                speeds[name] = self.domain.total(terms)
        return speeds

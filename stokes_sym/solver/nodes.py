"""The parts of an equation as series in the amplitude, one class for each operation.

At order n the unknowns uₙ and the frequency corrections ωₙ₋₁ enter every part linearly:

    fₙ = linear(children at order n) + lower(n) + Σ ωₙ₋₁ · own_slope(ω)

where lower(n) needs earlier orders only. The same `linear` gives the residual, the terms that
multiply each ωₙ₋₁, and the finished value, so no product is formed twice.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from typing import NamedTuple, TypeAlias

from stokes_sym.algebra.lazy import LazySeries
from stokes_sym.solver.coefficients.domain import Coefficient
from stokes_sym.solver.harmonics import Basis, Harmonic, Harmonics, unpack

Orders: TypeAlias = Callable[[int], Harmonics]
Get: TypeAlias = Callable[["Node"], Harmonics]


class Selection(NamedTuple):
    """The harmonics that are ±m, if that is given, and uniform along the named coordinates."""

    m: Harmonic | None = None
    along: frozenset[str] = frozenset()

    def holds(self, basis: Basis, m: Harmonic) -> bool:
        if self.m is not None and not basis.is_same(self.m, m):
            return False
        names = self.along & basis.slopes.keys()
        return all(basis.domain.vanishes(basis.rate(name, m)) for name in names)


class Jet(NamedTuple):
    """A derivative of an unknown, by counts in x, y, z and t, in all harmonics or only some."""

    unknown: int
    counts: tuple[int, ...] = (0, 0, 0, 0)
    only: Selection | None = None


Operator: TypeAlias = dict[Jet, Coefficient]


class VaryingCoefficientError(Exception):
    """The linearised equation has a coefficient that is not a constant."""


class Node:
    """A series whose order 0 is `zeroth`. A subclass says how its later orders arise."""

    def __init__(self, zeroth: Harmonics, *children: "Node") -> None:
        self.zeroth, self.basis, self.children = zeroth, zeroth.ring, children
        self.frequencies: Mapping[int, Orders] = {}  # those that this node itself multiplies by
        self.value = LazySeries(self._value)
        self._lower = LazySeries(self.lower)

    def linear(self, get: Get) -> Harmonics:
        return self.basis.zero

    def lower(self, n: int) -> Harmonics:
        return self.basis.zero

    def own_slope(self, frequency: int) -> Harmonics:
        return self.basis.zero

    def operator(self) -> Operator:
        """Return the linearisation about the state of rest."""
        return {}

    def _value(self, n: int) -> Harmonics:
        if not n:
            return self.zeroth
        corrections = [
            (omega(n - 1), self.own_slope(i))
            for i, omega in self.frequencies.items()
            if n > 1 and omega(n - 1)
        ]
        linear = self.linear(lambda child: child.value(n))
        return self.basis.total([linear, self._lower(n), self.basis.dot(corrections)])


def residuals(n: int) -> Get:
    """Return the function that gives order n of a node, with uₙ and ωₙ₋₁ left out."""

    @cache
    def get(node: Node) -> Harmonics:
        return node.linear(get) + node._lower(n)

    return get


def slopes(frequency: int) -> Get:
    """Return the function that gives what multiplies one frequency's correction in a node."""

    @cache
    def get(node: Node) -> Harmonics:
        own = [node.own_slope(frequency)] if frequency in node.frequencies else []
        return node.basis.total([node.linear(get), *own])

    return get


class Unknown(Node):
    """An unknown field, or with no index a frequency. `solved` gives its orders."""

    def __init__(self, zeroth: Harmonics, solved: Orders, index: int | None = None) -> None:
        super().__init__(zeroth)
        self.value, self.index = LazySeries(solved), index

    def operator(self) -> Operator:
        return {} if self.index is None else {Jet(self.index): self.basis.domain.one}


class Amplitude(Node):
    def __init__(self, first: Harmonics) -> None:
        super().__init__(first.ring.zero)
        self.first = first

    def lower(self, n: int) -> Harmonics:
        return self.first if n == 1 else self.basis.zero


class Combination(Node):
    """A node whose linear part is Σ weight · child, for weights of order 0."""

    def __init__(self, zeroth: Harmonics, weighted: Sequence[tuple[Harmonics, Node]]) -> None:
        self.weighted = [(w, w.as_constant(), child) for w, child in weighted if w]
        super().__init__(zeroth, *(child for _, child in weighted))

    def linear(self, get: Get) -> Harmonics:
        one = self.basis.one
        return self.basis.total(
            get(child) if w is one else w * get(child) if c is None else get(child).scaled(c)
            for w, c, child in self.weighted
        )

    def operator(self) -> Operator:
        result: Operator = {}
        for _, c, child in self.weighted:
            for jet, factor in child.operator().items():
                if c is None:
                    raise VaryingCoefficientError
                result[jet] = result[jet] + c * factor if jet in result else c * factor
        return result


def linear_sum(basis: Basis, weighted: Sequence[tuple[Harmonics, Node]]) -> Node:
    return Combination(basis.dot((w, node.zeroth) for w, node in weighted), weighted)


class Product(Combination):
    def __init__(self, a: Node, b: Node) -> None:
        super().__init__(a.zeroth * b.zeroth, [(a.zeroth, b), (b.zeroth, a)])

    def lower(self, n: int) -> Harmonics:
        b, a = self.children
        if a is not b:
            return self.basis.dot((a.value(m), b.value(n - m)) for m in range(1, n))
        halves = range(1, n // 2 + 1)
        return self.basis.dot((a.value(m) * (1 + (2 * m < n)), a.value(n - m)) for m in halves)


class Power(Combination):
    """f = s**alpha, by n s₀ fₙ = Σ (alpha m − (n − m)) sₘ fₙ₋ₘ."""

    def __init__(self, zeroth: Harmonics, s: Node, alpha: Coefficient) -> None:
        rest: Coefficient = s.zeroth.as_constant()
        self.alpha, self.inverse = alpha, 1 / rest
        super().__init__(zeroth, [(zeroth.scaled(alpha * self.inverse), s)])

    def lower(self, n: int) -> Harmonics:
        s = self.children[0].value
        return self.basis.dot(
            (s(m).scaled((self.alpha * m - (n - m)) * self.inverse / n), self.value(n - m))
            for m in range(1, n)
            if s(m) and self.value(n - m)
        )


class Smooth(Combination):
    """f(s), by n fₙ = Σ m sₘ f′(s)ₙ₋ₘ. The node of f′(s) is made when it is first needed."""

    def __init__(
        self, zeroth: Harmonics, s: Node, slope: Harmonics, derivative: Callable[[], Node]
    ) -> None:
        super().__init__(zeroth, [(slope, s)])
        self.derivative = derivative

    def lower(self, n: int) -> Harmonics:
        s = self.children[0].value
        pairs = ((s(m) * m, self.derivative().value(n - m)) for m in range(1, n) if s(m))
        return self.basis.dot(pairs) / n


class FrequencyFactor(Combination):
    """g(ω) f, for a function g of the true frequencies and an f that vanishes at order 0."""

    def __init__(
        self, g: Node, f: Node, slopes: Mapping[int, Coefficient], omegas: Sequence[Orders]
    ) -> None:
        super().__init__(f.zeroth, [(g.zeroth, f)])
        self.g, self.slopes, self.frequencies = g, slopes, {i: omegas[i] for i in slopes}

    def lower(self, n: int) -> Harmonics:
        f = self.children[0].value
        last = [(residuals(n - 1)(self.g), f(1))] if n > 1 else []
        return self.basis.dot([*((self.g.value(j), f(n - j)) for j in range(1, n - 1)), *last])

    def own_slope(self, frequency: int) -> Harmonics:
        return self.children[0].value(1).scaled(self.slopes[frequency])


class Derivative(Node):
    def __init__(self, f: Node, axis: int) -> None:
        super().__init__(f.zeroth, f)  # only unknowns are differentiated, and they start at 1
        self.axis = axis

    def linear(self, get: Get) -> Harmonics:
        return get(self.children[0]).diff("xyzt"[self.axis])

    def operator(self) -> Operator:
        return {
            jet._replace(counts=tuple(n + (i == self.axis) for i, n in enumerate(jet.counts))): c
            for jet, c in self.children[0].operator().items()
        }


class TimeDerivative(Derivative):
    """∂t = Σ (∂t θ) ∂θ, in which each ∂t θ holds a true frequency."""

    def __init__(self, f: Node, omegas: Sequence[Orders]) -> None:
        super().__init__(f, 3)
        self.shares, self.frequencies = self.basis.shares, dict(enumerate(omegas))

    def lower(self, n: int) -> Harmonics:
        f = self.children[0].value
        return self.basis.dot(
            (omega(j), by_frequency(f(n - j), self.shares[i]))
            for i, omega in self.frequencies.items()
            for j in range(1, n - 1)
            if omega(j)
        )

    def own_slope(self, frequency: int) -> Harmonics:
        return by_frequency(self.children[0].value(1), self.shares[frequency])


def by_frequency(f: Harmonics, shares: Mapping[int, Coefficient]) -> Harmonics:
    """Return the derivative of ∂t f by one frequency."""
    domain = f.ring.domain
    return f.weighted(
        lambda m: domain.total([shares[i] * n for i, n in unpack(m) if i in shares]) * domain.i
    )


class AtLevel(Node):
    """f at z = level + eta, by Horner's rule on its Taylor series about the level."""

    def __init__(self, f: Node, level: int, eta: Orders | None) -> None:
        super().__init__(f.zeroth, f)
        self.level, self.eta = level, eta
        self._nested = cache(lambda j, n: f.value(n).at(level, j) + self._shifted(j, n))

    def linear(self, get: Get) -> Harmonics:
        return get(self.children[0]).at(self.level)

    def lower(self, n: int) -> Harmonics:
        return self._shifted(0, n)

    def _shifted(self, j: int, n: int) -> Harmonics:
        eta = self.eta
        if eta is None:
            return self.basis.zero
        # The lowest orders come first, which keeps the recursion shallow.
        return self.basis.dot(
            (eta(n - m), self._nested(j + 1, m)) for m in range(1, n) if eta(n - m)
        )

    def operator(self) -> Operator:
        return self.children[0].operator()


class Part(Node):
    """Some harmonics of f."""

    def __init__(self, f: Node, only: Selection) -> None:
        self.only, self._holds = only, partial(only.holds, f.basis)
        super().__init__(f.zeroth.part(self._holds), f)

    def linear(self, get: Get) -> Harmonics:
        return get(self.children[0]).part(self._holds)

    def operator(self) -> Operator:
        result: Operator = {}
        for jet, c in self.children[0].operator().items():
            inner = jet.only or Selection()
            if len(wanted := {inner.m, self.only.m} - {None}) < 2:
                both = Selection(wanted.pop() if wanted else None, inner.along | self.only.along)
                kept = jet._replace(only=both)
                result[kept] = result[kept] + c if kept in result else c
        return result

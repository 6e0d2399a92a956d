"""The few operations that the recursions for the means need, and their explicit forms."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import partial
from typing import Protocol, Self, TypeVar

from stokes_sym.algebra.averaging import Averager
from stokes_sym.algebra.field import Field
from stokes_sym.algebra.lazy import LazySeries
from stokes_sym.algebra.taylor import taylor_increment
from stokes_sym.geometry import vectors
from stokes_sym.geometry.vectors import Axes, Vector, component


class Linear(Protocol):
    def __neg__(self) -> Self: ...
    def __mul__(self, factor: int | Fraction, /) -> Self: ...
    def __truediv__(self, divisor: int | Fraction, /) -> Self: ...


V = TypeVar("V", bound=Linear)


class LieSpace(Protocol[V]):
    """What the solenoidal mean needs."""

    def total(self, terms: Iterable[V]) -> V: ...

    def lie(self, a: V, b: V) -> V:
        """Return a·∇b − b·∇a."""

    def mean(self, v: V) -> V: ...

    def integral(self, v: V, n: int) -> V:
        """Return the field of order n and zero mean whose time derivative is v − mean(v)."""

    def named(self, uL: V, n: int) -> V:
        """Return uLₙ as later orders should see it: itself, or a symbol that stands for it."""


class AffineSpace(LieSpace[V], Protocol[V]):
    """What the classical mean and the displacement need besides."""

    def advect(self, a: V, b: V) -> V:
        """Return a·∇b."""

    def increment(self, u: Callable[[int], V], xi: Callable[[int], V]) -> Callable[[int], V]:
        """Return the function that gives order n of u(x + ξ) − u(x)."""


class StreamSpace:
    """Flows in the x-z plane, each held as its stream function."""

    def __init__(self, averager: Averager) -> None:
        self.averager = averager

    def total(self, terms: Iterable[Field]) -> Field:
        return self.averager.ring.total(terms)

    def lie(self, a: Field, b: Field) -> Field:
        return vectors.bracket(a, b)

    def mean(self, v: Field) -> Field:
        return self.averager.mean(v)

    def integral(self, v: Field, n: int) -> Field:
        return self.averager.integral(v)

    def named(self, uL: Field, n: int) -> Field:
        return uL


class VectorSpace:
    """Vector fields, held as their contravariant components along `axes`."""

    def __init__(self, averager: Averager, axes: Axes) -> None:
        self.averager, self.ring, self.axes = averager, averager.ring, axes

    def total(self, terms: Iterable[Vector]) -> Vector:
        return vectors.total(self.ring, terms)

    def lie(self, a: Vector, b: Vector) -> Vector:
        return vectors.lie(a, b, self.axes)

    def advect(self, a: Vector, b: Vector) -> Vector:
        return vectors.advect(a, b, self.axes)

    def mean(self, v: Vector) -> Vector:
        return v.map(self.averager.mean)

    def integral(self, v: Vector, n: int) -> Vector:
        return v.map(self.averager.integral)

    def named(self, uL: Vector, n: int) -> Vector:
        return uL

    def increment(
        self, u: Callable[[int], Vector], xi: Callable[[int], Vector]
    ) -> Callable[[int], Vector]:
        steps = [(name, partial(component, xi, i)) for i, name in enumerate(self.axes)]
        parts = [taylor_increment(self.ring, partial(component, u, i), steps) for i in range(3)]
        return LazySeries(lambda n: Vector(part(n) for part in parts))

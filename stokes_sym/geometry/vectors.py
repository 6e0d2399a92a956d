"""Vector fields and their calculus, on exact fields.

`axes` names the three coordinates. Advection and the Lie bracket hold for the contravariant
components in any chart; the gradient, divergence and curl are Cartesian.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeAlias

from stokes_sym.algebra.field import BaseRing, Field, Number

Axes: TypeAlias = Sequence[str]
CARTESIAN = ("x", "y", "z")


class Vector:
    """Three fields, with the arithmetic of a vector."""

    __slots__ = ("components",)

    def __init__(self, components: Iterable[Field]) -> None:
        self.components = tuple(components)

    def __iter__(self) -> Iterator[Field]:
        return iter(self.components)

    def __getitem__(self, i: int) -> Field:
        return self.components[i]

    def __bool__(self) -> bool:
        return any(self.components)

    def __add__(self, other: "Vector") -> "Vector":
        return Vector(a + b for a, b in zip(self, other, strict=True))

    def __sub__(self, other: "Vector") -> "Vector":
        return self + -other

    def __neg__(self) -> "Vector":
        return Vector(-a for a in self)

    def __mul__(self, factor: Field | Number) -> "Vector":
        return Vector(a * factor for a in self)

    def __truediv__(self, divisor: Field | Number) -> "Vector":
        return Vector(a / divisor for a in self)

    def map(self, function: Callable[[Field], Field]) -> "Vector":
        return Vector(map(function, self))


def total(ring: BaseRing, vectors: Iterable[Vector]) -> Vector:
    """Return the tidied sum, which is the zero vector if there are no terms."""
    terms = list(vectors)
    return Vector(ring.total(term[i] for term in terms) for i in range(3))


def dot(a: Vector, b: Vector) -> Field:
    return a[0].ring.total(p * q for p, q in zip(a, b, strict=True))


def cross(a: Vector, b: Vector) -> Vector:
    return Vector(a[j] * b[k] - a[k] * b[j] for j, k in ((1, 2), (2, 0), (0, 1)))


def gradient(f: Field, axes: Axes = CARTESIAN) -> Vector:
    return Vector(f.diff(name) for name in axes)


def divergence(v: Vector, axes: Axes = CARTESIAN) -> Field:
    return v[0].ring.total(f.diff(name) for f, name in zip(v, axes, strict=True))


def curl(v: Vector, axes: Axes = CARTESIAN) -> Vector:
    return Vector(v[k].diff(axes[j]) - v[j].diff(axes[k]) for j, k in ((1, 2), (2, 0), (0, 1)))


def along(a: Vector, f: Field, axes: Axes = CARTESIAN) -> Field:
    """Return a·∇f, the Lie derivative of a scalar."""
    return f.ring.total(_along(a, f, axes))


def _along(a: Vector, f: Field, axes: Axes) -> list[Field]:
    return [speed * f.diff(name) for speed, name in zip(a, axes, strict=True) if speed and f]


def advect(a: Vector, b: Vector, axes: Axes = CARTESIAN) -> Vector:
    """Return a·∇b."""
    return b.map(lambda f: along(a, f, axes))


def lie(a: Vector, b: Vector, axes: Axes = CARTESIAN) -> Vector:
    """Return a·∇b − b·∇a, the Lie derivative of b along a."""
    ring, minus_b = a[0].ring, -b
    return Vector(
        ring.total([*_along(a, g, axes), *_along(minus_b, f, axes)])
        for f, g in zip(a, b, strict=True)
    )


def from_streamfunction(psi: Field) -> Vector:
    """Return (∂ψ/∂z, 0, −∂ψ/∂x)."""
    return Vector([psi.diff("z"), psi.ring.zero, -psi.diff("x")])


def bracket(a: Field, b: Field) -> Field:
    """Return the stream function of lie(A, B), given those of A and B. Two products, not 8."""
    if not (a and b):
        return a.ring.zero
    if not b.diff("x"):  # as for a mean flow
        return -(a.diff("x") * b.diff("z"))
    return a.diff("z") * b.diff("x") - a.diff("x") * b.diff("z")


def component(series: Callable[[int], Vector], i: int, n: int) -> Field:
    return series(n)[i]

"""The velocity at a fixed point, order by order, of a flow that is given by its particle paths."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

import sympy as sp

from stokes_sym.algebra.averaging import Averager
from stokes_sym.algebra.field import Field
from stokes_sym.algebra.lazy import LazySeries
from stokes_sym.algebra.ring import Ring, collected, is_zero
from stokes_sym.errors import InputError
from stokes_sym.flows.following import check_travels
from stokes_sym.geometry.spaces import VectorSpace
from stokes_sym.geometry.vectors import CARTESIAN, Vector, divergence
from stokes_sym.means.shear import ShearedSpace, check_parallel

Terms: TypeAlias = Callable[[int], sp.ImmutableMatrix]
_SHOWN_CHARACTERS = 200


class EulerianSeries:
    """Without the wave a particle would be at x = A a + b + U t. With it, it is at x + ξ, so

        u(x + ξ, t) = U + (∂t + U·∇) ξ,        uₙ = (∂t + U·∇) ξₙ − [u(x + ξ) − u(x)]ₙ.

    U may be sheared across itself.
    Orders are powers of `amplitude`. Without one, all that oscillates is of order 1.
    """

    def __init__(
        self,
        position: sp.ImmutableMatrix,
        labels: Sequence[sp.Symbol],
        amplitude: sp.Symbol | None,
        is_divergent: bool = False,
    ) -> None:
        self._amplitude, self._is_divergent = amplitude, is_divergent
        names = (*(label.name for label in labels), "t")
        self._path = (
            _by_power(position, names, amplitude) if amplitude else _by_frequency(position, names)
        )
        t = next((s for s in position.free_symbols if s.name == "t"), sp.Symbol("t", real=True))
        speeds, start, stretch = _steady_motion(self._path(0), labels, t)
        self.determinant = collected(stretch.det(method="berkowitz"))
        if self.determinant == 0:
            raise InputError(
                "without the wave, the labels do not tell the particles apart; label each "
                "particle by where it would be at rest, or name the amplitude"
            )
        x = sp.Matrix(sp.symbols(CARTESIAN, real=True))
        origin = start.xreplace(dict.fromkeys(labels, sp.S.Zero))

        def labels_from(place: sp.Matrix) -> dict[sp.Symbol, sp.Expr]:
            inverse = stretch.adjugate(method="berkowitz") * (place - origin) / self.determinant
            return dict(zip(labels, map(collected, inverse), strict=True))

        U = speeds.subs(labels_from(x), simultaneous=True).doit()
        ring = self.ring = Ring()
        ring.admit(t)
        self.current = Vector(ring.cancel(ring(component)) for component in U)
        check_parallel(by_axis := dict(zip(CARTESIAN, self.current, strict=True)))
        self._labels_at, self.averager = labels_from(x - U * t), Averager(ring, by_axis)
        self._xi, self.velocity = LazySeries(self._displacement), LazySeries(self._velocity)
        self._space = (
            ShearedSpace(self.averager, CARTESIAN, self.current)
            if self.averager.is_sheared
            else VectorSpace(self.averager, CARTESIAN)
        )
        self._increment = self._space.increment(self.velocity, self._xi)

    def _displacement(self, n: int) -> Vector:
        term = self._path(n).subs(self._labels_at, simultaneous=True).doit()
        return Vector(self.ring.tidy(self.ring(component)) for component in term)

    def _velocity(self, n: int) -> Vector:
        xi = self._xi(n)
        change = xi.map(self.averager.dt) - self._space.advect(xi, self.current)
        u = (change - self._increment(n)).map(self.ring.tidy)
        for component in u:
            if (factor := self.averager.admit(component)) is not None:
                raise InputError(
                    f"at order {n} the velocity at a fixed point is not sinusoidal in time: it "
                    f"holds {factor}. Keep the frequency as a symbol that is free of the "
                    "amplitude, and write the phase as a function of the drifting mean position"
                )
        if n == 1:
            check_travels(self.averager, u, "Give its velocity as a flow, with [phases]")
        if not self._is_divergent and not self.ring.is_zero(expansion := divergence(u)):
            hint = "" if self._amplitude else ", or name the amplitude that counts the orders"
            raise InputError(
                f"the paths do not keep their volume at order {n}: the divergence is "
                f"{self._shown(expansion)}. Correct them, ask for a lower order{hint}. "
                "If they are meant to diverge, put divergent = true at the top of the file (in "
                "Python, divergent=True)"
            )
        return u

    def _shown(self, field: Field) -> str:
        text = str(self.ring.express(field))
        return text if len(text) <= _SHOWN_CHARACTERS else text[:_SHOWN_CHARACTERS] + " ..."


def _by_frequency(position: sp.ImmutableMatrix, names: Sequence[str]) -> Terms:
    """Return the terms of the paths: order 0 is what does not oscillate, and order 1 the rest."""
    ring = Ring(names)

    def steady(field: Field) -> Field:
        waves = [atom for atom in field.atoms() if atom.kind == "wave" and "t" in atom.depends]
        return field.collect(waves).get((0,) * len(waves), ring.zero)

    fields = [ring.tidy(ring(component)) for component in position]
    terms = {
        0: sp.ImmutableMatrix([ring.express(steady(field)) for field in fields]),
        1: sp.ImmutableMatrix([ring.express(field - steady(field)) for field in fields]),
    }
    return lambda n: terms.get(n, sp.ImmutableMatrix.zeros(3, 1))


def _by_power(position: sp.ImmutableMatrix, names: Sequence[str], amplitude: sp.Symbol) -> Terms:
    """Return the terms of the paths' Taylor series in the amplitude."""
    ring = Ring((*names, amplitude.name))

    @LazySeries
    def derivative(n: int) -> Vector:
        if n == 0:
            return Vector(map(ring, position))
        return derivative(n - 1).map(lambda field: ring.tidy(field.diff(amplitude.name) / n))

    @LazySeries
    def term(n: int) -> sp.ImmutableMatrix:
        values = sp.ImmutableMatrix([ring.express(f).subs(amplitude, 0) for f in derivative(n)])
        if values.has(sp.zoo, sp.nan, sp.oo, -sp.oo):
            raise InputError(
                f"the paths have no power series in {amplitude}; name as the amplitude a "
                "parameter that the wave is proportional to"
            )
        return values * amplitude**n

    return term


def _steady_motion(
    steady: sp.ImmutableMatrix, labels: Sequence[sp.Symbol], t: sp.Symbol
) -> tuple[sp.ImmutableMatrix, sp.ImmutableMatrix, sp.ImmutableMatrix]:
    """Return U, A a + b and A of the motion without the wave, which must be A a + b + U(a) t."""

    def is_free(matrix: sp.ImmutableMatrix, *variables: sp.Symbol) -> bool:
        return all(is_zero(entry.diff(v)) for entry in matrix for v in variables if entry.has(v))

    speeds = steady.diff(t).applyfunc(collected)
    if not is_free(speeds, t):
        raise InputError(
            f"the current at order 0, {list(speeds)}, is unsteady, and only a steady one can be of "
            "order 0. Make a weak one proportional to a power of the amplitude"
        )
    start = steady.subs(t, 0)
    stretch = start.jacobian(labels).applyfunc(collected)
    if not is_free(stretch, *labels):
        raise InputError(
            f"without the wave the position is {list(steady)}, which is not linear in the labels. "
            "Label each particle by where it would be at rest, or name the amplitude"
        )
    return speeds, start, stretch

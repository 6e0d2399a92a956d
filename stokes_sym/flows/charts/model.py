"""What all flows in a chart share: the current to follow, the components, and the notes."""

from collections.abc import Callable
from functools import cache, cached_property
from typing import Any

import sympy as sp

from stokes_sym.algebra.averaging import Averager
from stokes_sym.errors import InputError
from stokes_sym.flows.model import Model
from stokes_sym.geometry.frames import Frame, VectorOrders, by_component, reduced
from stokes_sym.geometry.maps import Map
from stokes_sym.geometry.spaces import AffineSpace, VectorSpace
from stokes_sym.geometry.vectors import CARTESIAN, Vector
from stokes_sym.output.formula import Term


class UnevenCurrentError(InputError):
    """With no waves, the fluid's coordinates do not change at constant rates."""


class ChartModel(Model):
    """A flow in a chart. `velocity(n)` is the rate of change of the coordinates of the map at rest.

    A subclass sets `chart`, `axes` and `ring`, defines `absolute`, and calls `follow_current`.
    """

    chart: Map

    def absolute(self, n: int) -> Vector:
        """Return the contravariant velocity of order n, from 0 up, in the fixed frame."""
        raise NotImplementedError

    @cached_property
    def frame(self) -> Frame:
        return Frame(self.ring, self.chart)

    def velocity(self, n: int) -> Vector:
        return self._velocity(n)

    @cached_property
    def _velocity(self) -> VectorOrders:
        @cache
        def velocity(n: int) -> Vector:
            u = self.absolute(n)
            if not n:
                return (u - self.frame.vector(self.chart.motion)).map(reduced)
            self.check(n, u)
            return u

        return velocity

    def follow_current(self) -> None:
        """Make the averager, which follows the fluid as it would move with no waves."""
        ring, stream = self.ring, self.velocity(0).map(self.ring.cancel)
        if not all(ring.is_zero(U.diff(name)) for U in stream for name in ring.coordinates):
            rates = ", ".join(
                f"d{c}/dt = {ring.express(U)}" for c, U in zip(self.axes, stream, strict=True)
            )
            raise UnevenCurrentError(
                f"with no waves the fluid has {rates}, and a mean has a closed form only if these "
                "are constant. If the fluid moves with the chart, give that velocity as order 0; "
                "if the chart moves with the waves, give that part of its position as order 1"
            )
        self.averager = Averager(ring, dict(zip(self.axes, stream, strict=True)))
        current = self.absolute(0)
        if not ring.is_zero(self.frame.divergence(current)):
            raise InputError("the current of order 0 is not divergence-free; correct it")
        self.current = self.term(current)
        if any(self.current):
            self.notes += ("Means are over time, following the current of order 0.",)
        for n in self.chart.swell:
            self._check_sinusoidal(self.frame.shift(n), f"order {n} of the chart's position")

    def check(self, n: int, velocity: Vector) -> None:
        self._check_sinusoidal(velocity, f"the velocity of order {n}")

    def _check_sinusoidal(self, v: Vector, what: str) -> None:
        for part in v:
            if (factor := self.averager.unsteady_factor(part)) is not None:
                raise InputError(
                    f"the time dependence is not sinusoidal, following the fluid: {what} holds "
                    f"{factor}. Time may enter only through sin and cos of a constant frequency; "
                    "for an amplitude that varies slowly, give --modulation"
                )

    def describe(self) -> None:
        """Set the notes, the meanings and the quantities that hold in this chart."""
        self.notes = (*self.notes, *chart_notes(self.chart))
        self.meanings = chart_meanings(self.chart, self.meanings)
        # The transport is an integral over z at fixed horizontal position.
        (*_, z), (*plan, height) = self.chart.coordinates, self.chart.position
        upright = z.name == "z" and height == z and not sp.Tuple(*plan).has(z)
        lacking = {"pumping"} if upright and not self.chart.swell else {"pumping", "transport"}
        self.mean_quantities = tuple(q for q in self.mean_quantities if q not in lacking)

    def space(self, kind: str) -> AffineSpace[Any]:
        if kind == "classical" and self.chart.swell:
            return _RidingSpace(self)
        return VectorSpace(self.averager, self.axes)

    def quantities(self) -> dict[str, Callable[[int], Term]]:
        frame = self.frame
        u = cache(lambda n: frame.physical(self.velocity(n) if n else self.absolute(0)))
        riding = by_component(frame.riding, u)
        return {"velocity": lambda n: Model.term(self, riding(n).map(reduced))}

    def term(self, value: Any) -> Term:
        if isinstance(value, Vector):
            return super().term(self.frame.physical(value).map(reduced))
        return super().term(reduced(value))


class _RidingSpace(VectorSpace):
    """The classical mean in coordinates c that oscillate: at rest the same point is c + δ."""

    def __init__(self, model: ChartModel) -> None:
        super().__init__(model.averager, model.axes)
        self._frame = model.frame

    def increment(self, u: VectorOrders, xi: VectorOrders) -> VectorOrders:
        """Return the orders of ċ(c + ξ) − u(c), where ċ + ∂t δ + ċ·∇δ = u(c + δ)."""
        delta = self._frame.shift
        shifted = super().increment(u, delta)

        @cache
        def rate(n: int) -> Vector:
            carried = [-self.advect(rate(j), delta(n - j)) for j in range(1, n)]
            return self.total([u(n), shifted(n), -delta(n).map(self.averager.dt), *carried])

        displaced = super().increment(rate, xi)
        return cache(lambda n: self.total([rate(n), displaced(n), -u(n)]))


def chart_notes(chart: Map) -> tuple[str, ...]:
    axes = ", ".join(chart.axes)
    notes = [
        f"The chart is ({axes}), with (x, y, z) = ({', '.join(map(str, chart.position))}).",
        f"Components are physical: along the unit tangents to the lines of {axes}. Those of a "
        "displacement are changes of the coordinates, times the scale factors.",
    ]
    if chart.rest.has(chart.t):
        notes.append("The chart moves, but velocities are measured in the fixed frame.")
    if chart.swell:
        notes.append(
            "The chart oscillates. Unit vectors and mean positions are those of its order 0, and "
            "the Eulerian mean is taken there. Only the classical mean follows the oscillation."
        )
    return tuple(notes)


def chart_meanings(chart: Map, meanings: Any) -> dict[str, str]:
    """Return the meanings without those of the names that the chart uses in another way."""
    kept = {n for n, p in zip(CARTESIAN, chart.position, strict=True) if str(p) == n}
    return {
        n: text for n, text in meanings.items() if n in kept or n not in (*CARTESIAN, *chart.axes)
    }

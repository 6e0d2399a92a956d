"""One mean of one flow, as exact fields by order."""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

import sympy as sp

from stokes_sym.algebra.field import Field
from stokes_sym.algebra.integration import depth_integral
from stokes_sym.algebra.lazy import LazySeries
from stokes_sym.errors import InputError, unknown
from stokes_sym.geometry.frames import VectorOrders, by_component
from stokes_sym.geometry.harmonics import HarmonicSpace
from stokes_sym.geometry.spaces import StreamSpace, VectorSpace
from stokes_sym.geometry.vectors import Vector, divergence, from_streamfunction
from stokes_sym.means import recursions
from stokes_sym.means.kinematics import Kinematics, nonzero_factors

KINDS = ("solenoidal", "classical")
# The literature tells the two apart by case alone, so the aliases are case-sensitive.
_NAMES = dict(zip((*KINDS, "glm", "GLM"), KINDS * 2, strict=True))


def kind_of_mean(name: str) -> str:
    if not isinstance(name, str) or name not in _NAMES:
        raise unknown("mean", name, _NAMES)
    return _NAMES[name]


def chosen_mean(kind: str, mean: str | None) -> str:
    """Return the mean for a function that takes it by either name. `kind` has a default."""
    kind = kind_of_mean(kind)
    if mean is not None and kind not in (KINDS[0], kind_of_mean(mean)):
        raise InputError("kind and mean say the same thing; give only one of them")
    return kind if mean is None else kind_of_mean(mean)


class MeanFields:
    """Each quantity is a function of the order, from 1 up. Nothing is done until one is called."""

    def __init__(self, kinematics: Kinematics, kind: str, depth: sp.Expr = sp.oo) -> None:
        self.kinematics, self.kind, self.depth = kinematics, kind, depth
        self._is_planar = kind == "solenoidal" and kinematics.streamfunction is not None
        self.lagrangian_mean = LazySeries(lambda n: self._as_vector(self.recursion.uL(n)))
        self._wave = LazySeries(lambda n: self._as_vector(self.recursion.wave(n)))
        self.stokes_drift = LazySeries(self._stokes_drift)

    @cached_property
    def space(self) -> Any:
        return self.kinematics.space(self.kind)

    @cached_property
    def recursion(self) -> recursions.Recursion[Any]:
        """The recursion on whole fields, or on stream functions if the flow is planar."""
        if self._harmonics is None:
            return self._recursion
        whole = self._harmonics.whole
        return recursions.Recursion(*(LazySeries(f).map(whole) for f in self._recursion))

    @cached_property
    def _recursion(self) -> recursions.Recursion[Any]:
        space, u = self._operands
        if self._harmonics is not None:
            space, u = self._harmonics, u.map(self._harmonics.split)
        return (recursions.classical if self.kind == "classical" else recursions.solenoidal)(
            space, u
        )

    @cached_property
    def _operands(self) -> tuple[Any, LazySeries[Any]]:
        flow = self.kinematics
        if self._is_planar and flow.streamfunction:
            return StreamSpace(flow.averager), flow.streamfunction
        return self.space, flow.velocity

    @cached_property
    def _harmonics(self) -> HarmonicSpace[Any] | None:
        """The space that keeps harmonics apart, where that is faster.

        One wave without denominators has few terms in each harmonic, so FLINT multiplies all of
        them at once in less time than Python takes to choose among them.
        """
        space, u = self._operands
        if type(space) not in (StreamSpace, VectorSpace):
            return None
        fields, averager = u(1) if isinstance(u(1), Vector) else [u(1)], space.averager
        is_one_wave = len({h for field in fields for h, _ in averager.harmonics(field)}) <= 2
        return None if is_one_wave and not averager.ring.relations else HarmonicSpace(space)

    def forcings(self, order: int) -> Iterator[Any]:
        """Yield fields that have, between them, every frequency that the recursion met.

        A harmonic is computed only if its frequency could vanish in a way that no earlier one can.
        """
        known: set[sp.Expr] = set()
        for R in map(self._recursion.R, range(1, order + 1)):
            if self._harmonics is None:
                yield R
                continue
            for h in R.support:
                new = set() if h.is_steady else {*nonzero_factors([h.frequency])} - known
                if new and R.at(h):
                    known |= new
                    yield h.wave

    def eulerian_mean(self, n: int) -> Any:
        flow = self.kinematics
        if flow.streamfunction:
            return from_streamfunction(flow.averager.mean(flow.streamfunction(n)))
        return self.space.mean(flow.velocity(n))

    def generator(self, n: int) -> Any:
        if self.kind == "classical":
            raise InputError(
                "the classical mean has no generator; ask for its displacement, or for the "
                "solenoidal mean"
            )
        return self._wave(n)

    @cached_property
    def displacement(self) -> Callable[[int], Any]:
        if self.kind == "classical":
            return self._wave
        return recursions.displacement(self.space, self._wave)

    @cached_property
    def wave(self) -> VectorOrders:
        """q, or the classical ξ. If the chart oscillates by δ, that is ξ + δ(c + ξ) at rest."""
        frame, xi = self.kinematics.frame, self._wave
        if self.kind == "solenoidal" or not frame.chart.oscillation:
            return xi
        delta = by_component(
            lambda f: frame.composed(f, xi), lambda n: frame.shift(n) if n else frame.zero
        )
        return LazySeries(lambda n: self.space.total([xi(n), delta(n)]))

    def divergence(self, n: int) -> Field:
        """The divergence of the Stokes drift."""
        return self.kinematics.frame.divergence(self.stokes_drift(n))

    def transport(self, n: int) -> Vector:
        """The horizontal drift, integrated from the bed to z = 0. Equations (21) and (26)."""
        u, v, _ = self.stokes_drift(n)
        return Vector([depth_integral(u, self.depth), depth_integral(v, self.depth), u.ring.zero])

    def pumping(self, n: int) -> Field:
        """The convergence of the transport. Equations (22) and (27)."""
        return -divergence(self.transport(n))

    def decay_rates(self, n: int) -> set[sp.Expr]:
        """Return each m for which the horizontal drift has a term in exp(mz)."""
        ring, rates = self.kinematics.ring, set()
        for drift in map(ring.cancel, self.stokes_drift(n).components[:2]):
            rising = [atom for atom in drift.atoms() if atom.kind == "exp" and "z" in atom.depends]
            for powers, part in drift.collect(rising).items():
                if any(powers) and not ring.is_zero(part):
                    pairs = zip(rising, powers, strict=True)
                    rates.add(
                        self.kinematics.express(ring.total(ring.rate(a, "z") * p for a, p in pairs))
                    )
        return rates

    def _stokes_drift(self, n: int) -> Any:
        if self._harmonics is not None:
            return self._as_vector(self.recursion.uS(n))
        return self.space.total([self.lagrangian_mean(n), -self.eulerian_mean(n)])

    def _as_vector(self, value: Any) -> Any:
        return from_streamfunction(value) if self._is_planar else value

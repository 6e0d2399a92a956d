"""A velocity field in exact form, with all that the means need to know of it."""

from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cached_property
from types import MappingProxyType
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.algebra.averaging import Averager, Harmonic
from stokes_sym.algebra.field import Field
from stokes_sym.algebra.lazy import LazySeries
from stokes_sym.algebra.ring import Ring
from stokes_sym.geometry.frames import Frame
from stokes_sym.geometry.maps import CARTESIAN_MAP
from stokes_sym.geometry.spaces import AffineSpace, VectorSpace
from stokes_sym.geometry.vectors import CARTESIAN, Vector, from_streamfunction
from stokes_sym.means.shear import ShearedSpace
from stokes_sym.output.formula import Term

_ZERO = sp.ImmutableMatrix.zeros(3, 1)


class Kinematics:
    """u = Σ uₙ, from order 1. Give the velocity, or the stream function of a flow in x and z.

    `current` is order 0, which the averager must follow. `express` turns a field into SymPy.
    `nonzero` lists what the velocity itself divides by. `given_orders` are those that a user gave,
    if the others are taken as zero. Without `can_resonate`, no frequency is listed as a condition.
    `phases` are those that the averager takes the mean over, if any were declared.
    """

    axes: tuple[str, ...] = CARTESIAN
    streamfunction: LazySeries[Field] | None = None
    nonzero: tuple[sp.Expr, ...] = ()
    given_orders: Collection[int] | None = None
    can_resonate = True
    weakens_beats = True  # on a shear, where a result does not divide by their frequency
    is_divergent = False
    phases: Mapping[str, sp.Expr] = MappingProxyType({})

    def __init__(
        self,
        averager: Averager,
        velocity: Callable[[int], Vector] | None = None,
        *,
        streamfunction: Callable[[int], Field] | None = None,
        current: Vector | None = None,
        express: Callable[[Field], sp.Expr] | None = None,
        nonzero: Iterable[sp.Expr] = (),
        given_orders: Collection[int] | None = None,
        can_resonate: bool = True,
        is_divergent: bool = False,
        phases: Mapping[str, sp.Expr] = MappingProxyType({}),
    ) -> None:
        self.averager = averager
        if streamfunction:
            self.streamfunction = LazySeries(streamfunction)
            velocity = velocity or self.streamfunction.map(from_streamfunction)
        assert velocity is not None
        self.velocity: LazySeries[Any] = LazySeries(velocity)
        self.current: Any = current or Vector([self.ring.zero] * 3)
        self.express: Callable[[Field], sp.Expr] = express or self.ring.express
        self.nonzero, self.given_orders = tuple(nonzero), given_orders
        self.can_resonate, self.is_divergent, self.phases = can_resonate, is_divergent, phases

    @property
    def ring(self) -> Ring:
        return self.averager.ring

    @cached_property
    def frame(self) -> Frame:
        """The metric of the coordinates."""
        own = {name: outer_symbol(self.ring, name) for name in self.ring.coordinates}
        return Frame(self.ring, CARTESIAN_MAP.renamed(own))

    @property
    def stream(self) -> Vector:
        """The rates at which the coordinates of the fluid change with no waves."""
        current: Vector = self.current
        return current

    def space(self, kind: str) -> AffineSpace[Any]:
        """Return the operations for the recursion of this mean."""
        if self.averager.is_sheared:
            return ShearedSpace(self.averager, self.axes, self.stream)
        return VectorSpace(self.averager, self.axes)

    def term(self, value: Any) -> Term:
        """Return a field or a vector in SymPy."""
        if isinstance(value, Vector):
            if not value:
                return _ZERO
            return sp.ImmutableMatrix([self.express(component) for component in value])
        return self.express(value)

    def terms(self, fields: Callable[[int], Any]) -> LazySeries[Term]:
        """Return a series of fields in SymPy, from order 0. Every result passes through here.

        A flow whose symbols have series of their own overrides this, to expand them afterwards.
        """
        return LazySeries(lambda n: self.term(fields(n)))

    def conditions(self, averaged: Iterable[Any] = ()) -> tuple[sp.Expr, ...]:
        """Return what must not vanish for a result that needed the mean of these fields."""
        fields = (f for v in averaged for f in (v if isinstance(v, Vector) else [v]))
        harmonics = (h for field in fields for h, _ in self.averager.harmonics(field))
        return self.conditions_of(harmonics if self.can_resonate else ())

    def conditions_of(self, harmonics: Iterable[Harmonic]) -> tuple[sp.Expr, ...]:
        """Return what must not vanish if these harmonics are to stay out of the mean."""
        frequencies: Collection[sp.Expr] = {h.frequency for h in harmonics if not h.is_steady}
        if frequencies and self.averager.has_growth:
            frequencies = self._with_growth(frequencies)
        return nonzero_factors([*self.nonzero, *frequencies])

    def _with_growth(self, frequencies: Collection[sp.Expr]) -> Collection[sp.Expr]:
        """A wave that grows at the rate γ divides by γ² + σ², and so has no critical level."""
        averager, ring = self.averager, self.ring
        rates = [
            (growth, harmonic.rate)
            for n in self.given_orders or [1]
            for field in (self.velocity(n) if n else ())
            for harmonic, amplitude in averager.harmonics(field)
            if not harmonic.is_steady
            for _, growth, _ in averager.by_growth(amplitude)
        ]
        if any(ring.is_zero(growth) for growth, _ in rates):
            return frequencies
        divisors = {ring.express(growth**2 - rate**2) for growth, rate in rates}
        if self.phases or len({nonzero_factors([f]) for f in frequencies}) == 1:
            return divisors  # with one phase, the mean can only be over that
        # A beat of two waves still joins the mean if its frequency vanishes at every level.
        return (*divisors, *(not_everywhere(f, self.axes) for f in nonzero_factors(frequencies)))


def not_everywhere(
    frequency: sp.Expr, axes: Collection[str], nonzero: Collection[sp.Expr] = ()
) -> sp.Expr:
    """Return what is zero if a frequency vanishes at every level, and not if at one alone.

    That is 1 if it never does, given the factors that are `nonzero`.
    """
    own = sorted((s for s in frequency.free_symbols if s.name in axes), key=str)
    if not own:
        return frequency
    if len(own) == len(frequency.free_symbols) and not frequency.has(AppliedUndef):
        return sp.S.One
    if frequency.is_polynomial(*own):
        coefficients = [sp.factor_terms(c) for c in sp.Poly(frequency, *own).coeffs()]
        is_safe = any({*nonzero_factors([c])} <= {*nonzero} for c in coefficients)
        return sp.S.One if is_safe else sp.Add(*(c**2 for c in coefficients))
    return sp.Add(frequency**2, *(frequency.diff(s) ** 2 for s in own))


def outer_symbol(ring: Ring, name: str) -> sp.Symbol:
    """Return the symbol of this name as results hold it."""
    return ring.outward.get(ring.symbol(name), ring.symbol(name))


def nonzero_factors(expressions: Iterable[sp.Expr]) -> tuple[sp.Expr, ...]:
    """Return the distinct factors of these expressions that could vanish, simplest first."""
    found, pending = set(), list(expressions)
    while pending:
        factor = pending.pop()
        if factor.is_Mul:
            pending += factor.args
        elif factor.is_Pow and factor.exp.is_Rational:
            pending += [factor.base] if factor.exp > 0 else []
        elif not (factor.is_number or factor.is_nonzero):
            factor = factor.primitive()[1]
            found.add(-factor if factor.could_extract_minus_sign() else factor)
    return tuple(sorted(found, key=lambda e: (sp.count_ops(e), str(e))))

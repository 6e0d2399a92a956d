"""The quantities of the Stokes wave at one kh: the recursions of the means, run on balls."""

from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import Any, cast

import flint
import sympy as sp
from flint import arb, arb_poly

from stokes_sym.algebra.lazy import LazySeries, products
from stokes_sym.geometry.frames import Frame
from stokes_sym.geometry.maps import CARTESIAN_MAP
from stokes_sym.geometry.vectors import Vector, dot
from stokes_sym.means.accelerations import local_acceleration, particle_acceleration
from stokes_sym.means.fields import MeanFields
from stokes_sym.means.kinematics import Kinematics
from stokes_sym.means.scalars import pulled_scalar
from stokes_sym.waves.stokes.profiles import RING, Profiles, Term, of_order, uniform
from stokes_sym.waves.stokes.steady import SteadySeries

# Order n of a quantity, as a field or a vector of fields.
Orders = Callable[[int], Any]


class _Kinematics(Kinematics):
    @cached_property
    def frame(self) -> Frame:
        return Frame(self.ring, CARTESIAN_MAP)


class _Means(MeanFields):
    _harmonics = None  # `Profiles` keep their harmonics apart already


class BallFields:
    """In units of 1/k, ω/k and ρ. Make and use it inside `on_balls`."""

    def __init__(self, series: SteadySeries) -> None:
        self.series = series
        self._psi: Orders = LazySeries(lambda n: of_order(series.streamfunction, n))
        self._flow = _Kinematics(
            cast(Any, RING), streamfunction=cast(Any, self._psi), express=cast(Any, str)
        )
        self._means = {kind: _Means(self._flow, kind) for kind in ("solenoidal", "classical")}
        self._made: dict[tuple[str, str], Orders] = {}

    def terms(self, name: str, kind: str, n: int) -> list[list[tuple[Term, arb]]]:
        """Return order n of each component.

        The pressure leaves out −ρgz, which is the scalar "hydrostatic" in units of ρg/k. The
        potential leaves out the part of the mean current, and the frequency is in units of √(gk).
        """
        if name == "elevation":
            return [[(Term(*key), row[n]) for key, row in self.series.elevation.items()]]
        if (name, kind) not in self._made:
            self._made[name, kind] = LazySeries(self._quantity(name, self._means[kind]))
        value = self._made[name, kind](n)
        parts: Any = value if isinstance(value, Vector) else [value]
        return [list(part.terms()) for part in parts]

    def _quantity(self, name: str, means: MeanFields) -> Orders:
        scalar, _, average = name.partition("_")
        if scalar in ("pressure", "hydrostatic"):
            chi = LazySeries(self._pressure if scalar == "pressure" else _hydrostatic)
            if not average:
                return chi
            pulled: Orders = pulled_scalar(means, cast(Any, chi))
            if average == "lagrangian_mean":
                return lambda n: RING.mean(pulled(n))
            return lambda n: RING.mean(pulled(n) - chi(n))
        own: dict[str, Orders] = {
            "velocity": self._flow.velocity,
            "local_acceleration": local_acceleration(self._flow),
            "particle_acceleration": particle_acceleration(self._flow),
            "potential": lambda n: self._psi(n).diff("z").turned(lambda m: -1 / arb(m)),
            "frequency": lambda n: uniform(n, self.series.frequency[n]),
            "transport": lambda n: self._transport(means, n),
            "pumping": lambda n: RING.zero,
            # The mean momentum of an irrotational wave is its Eulerian mean.
            "pseudomomentum": means.stokes_drift,
        }
        return own.get(name) or cast(Orders, getattr(means, name))

    def _pressure(self, n: int) -> Profiles:
        """p = R + u − ½|u|²."""
        if not n:
            return RING.zero
        u: Orders = self._flow.velocity
        constant = RING.zero if n % 2 else uniform(n, self.series.bernoulli[n])
        return RING.total([constant, u(n)[0], RING.total(products(u, u, n, dot)) / -2])

    def _transport(self, means: MeanFields, n: int) -> Vector:
        kh, total = self.series.depth, arb(0)
        for (_, rate, *_), c in means.stokes_drift(n)[0].terms():
            if c != 0 and kh is None:
                total += c / rate
            elif c != 0:
                total += c * (-(kh * -rate).expm1() / rate if rate else kh)
        return Vector(cast(Any, [uniform(n, total), RING.zero, RING.zero]))


def _hydrostatic(n: int) -> Profiles:
    return RING.zero if n else Profiles(0, False, (), lambda m: arb_poly(), arb(-1))


def ball_fields(kh: sp.Expr, is_closed: bool, order: int) -> BallFields:
    """Return the fields. The last few are kept, since one evaluation asks for several series."""
    return _kept(kh, is_closed, order | 1, flint.ctx.prec)


@lru_cache(maxsize=16)
def _kept(kh: sp.Expr, is_closed: bool, order: int, bits: int) -> BallFields:
    return BallFields(SteadySeries(kh, is_closed, order))

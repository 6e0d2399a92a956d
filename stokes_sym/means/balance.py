"""The mean momentum to any order: equations (55) to (62) and (75) to (78) of Vanneste and Young.

The same functions serve explicit flows in any chart and unspecified ones. Series start at order 0.
"""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple, Protocol, TypeAlias

import sympy as sp

from stokes_sym.algebra.lazy import LazySeries
from stokes_sym.means.recursions import pull_back

Orders: TypeAlias = Callable[[int], Any]


class Tensors(NamedTuple):
    """The operations on scalars, or on 1-forms. `moved(T, ξ)` is the pull-back of T by x + ξ."""

    total: Callable[[Iterable[Any]], Any]
    mean: Callable[[Any], Any]
    lie: Callable[[Any, Any], Any]
    moved: Callable[[Orders, Orders], Orders]


class Calculus(Protocol):
    """A flow and one of its means. `background` is ν₀, the momentum of the rotation and current."""

    kind: str
    forms: Tensors
    scalars: Tensors
    background: Any
    notes: tuple[str, ...]

    def u(self, n: int) -> Any: ...

    def uL(self, n: int) -> Any: ...

    def wave(self, n: int) -> Any:
        """Return qₙ for the solenoidal mean, and ξₙ for the classical one."""

    def flat(self, v: Any) -> Any:
        """Return v·dx."""

    def sharp(self, alpha: Any) -> Any:
        """Return a 1-form as it is shown."""

    def pi(self, given: Mapping[int, sp.Expr] | None, known: Mapping[str, Orders]) -> Orders:
        """Return π, from a pressure that is given or from the flow's own fields."""

    def residual(self, momentum: Orders, pressure: Orders, n: int) -> Any:
        """Return order n of (∂t + L_uL) νL + dπL."""

    def vortex(self, v: Any) -> Any:
        """Return dν₀(v, ·), which is (f×v)·dx."""


class Balance:
    """νL = <Ξ*ν> and πL = <Ξ*π>, which obey (∂t + L_uL) νL = −dπL."""

    def __init__(self, calculus: Calculus) -> None:
        c = self.calculus = calculus
        zero = c.forms.total([])
        self._relative = self._pulled(c.forms, LazySeries(lambda n: c.flat(c.u(n)) if n else zero))
        self._background = self._pulled(c.forms, lambda n: zero if n else c.background)
        self._turned = self._pulled(c.forms, lambda n: c.vortex(c.wave(n)) if n else zero)
        self.momentum: Orders = LazySeries(self._momentum)

    def unaveraged(self, n: int) -> Any:
        """Return order n of Ξ*ν."""
        return self.calculus.forms.total([self._relative(n), self._background(n)])

    def _momentum(self, n: int) -> Any:
        return self.calculus.forms.mean(self.unaveraged(n)) if n else self.calculus.background

    def pseudomomentum(self, n: int) -> Any:
        """Return the 1-form uL·dx − (νL − ν₀), less any part that depends on the origin.

        By Cartan's formula Ξ*ν₀ − ν₀ = ∫ Ξ*dν₀(q, ·) dε + d ∫ Ξ*ν₀(q) dε. The solenoidal mean
        leaves out the second term, which changes with the origin of x and with a uniform current.
        """
        c, forms = self.calculus, self.calculus.forms
        if c.kind == "classical":
            return forms.total([c.flat(c.uL(n)), -self.momentum(n)])
        relative = forms.mean(forms.total([self._relative(n), self._turned(n) / n]))
        return forms.total([c.flat(c.uL(n)), -relative])

    def pressure(self, pi: Orders) -> Orders:
        """Return the orders of πL, given those of π."""
        scalars = self.calculus.scalars
        pulled = self._pulled(scalars, pi)
        return LazySeries(lambda n: scalars.mean(pulled(n)))

    def _pulled(self, tensors: Tensors, series: Orders) -> Orders:
        wave = self.calculus.wave
        if self.calculus.kind == "classical":
            return tensors.moved(series, wave)
        return pull_back(tensors.total, lambda m, T: tensors.lie(wave(m), T), series, lowest=0)

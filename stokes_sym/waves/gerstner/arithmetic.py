"""Arrays of doubles or of mpmath numbers, and the means and roots that Gerstner's wave needs."""

import math
from collections.abc import Callable
from functools import cache, partial
from typing import Any, TypeAlias

import numpy as np
import sympy as sp

from stokes_sym.errors import ConvergenceError
from stokes_sym.precision import Number, context

Array: TypeAlias = Any  # of float64, or of mpmath numbers at the current precision
Integrand: TypeAlias = Callable[[Array, Array], Array]

_D, _THETA = sp.symbols("d theta")
_STEEPNESS = _D * sp.exp(-sp.LambertW(_D * sp.cos(_THETA)))  # solves e exp(e cos theta) = d
_MOST_NODES_PER_DIGIT = 8
_TANH_SINH_STEP = 1 / 20  # the error is exp(-sqrt(8 pi^2/step)), wherever the singularity lies
_TANH_SINH_STEPS = 64


class Doubles:
    """NumPy's arithmetic."""

    @property
    def bits(self) -> int:
        return 53

    @property
    def pi(self) -> Any:
        return np.pi

    def function(self, expression: sp.Expr, symbols: tuple[sp.Symbol, ...]) -> Callable[..., Array]:
        """Compile one of our own formulas. W is NaN where it is not real."""
        return _compiled(expression, symbols, precise=False)

    def constant(self, value: Any) -> Array:
        return np.array([value], dtype=float)

    def level_mean(self, integrand: Integrand, log_d: Array) -> Array:
        """Return the mean over theta of integrand(e, theta), where log e + e cos theta = log d.

        The midpoint rule converges geometrically, at a rate set by the branch point of W. That
        reaches the real axis under the trough of a cusped wave, where d = exp(−1).
        """
        margin = np.maximum(-1 - log_d.astype(float), 0)
        width = margin + np.log1p(np.sqrt(-np.expm1(-2 * margin)))
        needed = (self.bits * math.log(2) + 4) / (2 * np.maximum(width, 1e-9)) + 2
        counts = np.ceil(2 ** (np.ceil(2 * np.log2(needed)) / 2)).astype(int)
        counts[counts > _MOST_NODES_PER_DIGIT * self.bits * math.log10(2)] = 0
        result = np.empty_like(log_d)
        for count in map(int, np.unique(counts)):
            here = counts == count
            if count:
                nodes = [(self.pi * (2 * j + 1) / (2 * count), 1) for j in range(count)]
                result[here] = self._sum(integrand, log_d[here], nodes) / count
            else:
                result[here] = self._near_cusp(integrand, log_d[here])
        return result

    def _sum(self, integrand: Integrand, log_d: Array, nodes: list[tuple[Any, Any]]) -> Array:
        steepness = self.function(_STEEPNESS, (_D, _THETA))
        cusp = self.constant(-1) - self.constant(2) ** (3 - self.bits)
        depth = self.function(sp.exp(_D), (_D,))(np.minimum(log_d, cusp))
        angles = ((self.constant(angle), weight) for angle, weight in nodes)
        return sum(integrand(steepness(depth, angle), angle) * weight for angle, weight in angles)

    def _near_cusp(self, integrand: Integrand, log_d: Array) -> Array:
        t = _TANH_SINH_STEP * np.arange(-_TANH_SINH_STEPS, _TANH_SINH_STEPS + 1)
        u = np.pi / 2 * np.sinh(t)
        weights = _TANH_SINH_STEP * np.pi / 4 * np.cosh(t) / np.cosh(u) ** 2
        return self._sum(
            integrand, log_d, list(zip(np.pi / (1 + np.exp(2 * u)), weights, strict=True))
        )

    def root(
        self, mismatch: Callable[[Array], tuple[Array, Array]], low: Array, high: Array
    ) -> Array:
        """Solve an increasing function, given with its slope, by Newton's method within a bracket.

        The function is dimensionless, and its terms are no larger than the ends of the bracket.
        """
        tolerance = (abs(low) + abs(high) + 1) * self.constant(2) ** (3 - self.bits)
        x = (low + high) / 2
        for _ in range(4 * self.bits):
            value, slope = mismatch(x)
            low, high = np.where(value < 0, x, low), np.where(value > 0, x, high)
            done = (abs(value) <= tolerance) | (high - low <= tolerance)
            step = x - value / np.where(slope > 0, slope, 1)
            x = np.where((low <= step) & (step <= high), step, np.where(done, x, (low + high) / 2))
            if done.all():
                return x
        raise ConvergenceError("the particle at a point was not found; move it off the crest")


class Digits(Doubles):
    """mpmath's arithmetic, at the precision of the innermost `working`."""

    @property
    def bits(self) -> int:
        return int(context().prec)

    @property
    def pi(self) -> Any:
        return +context().pi

    def function(self, expression: sp.Expr, symbols: tuple[sp.Symbol, ...]) -> Callable[..., Array]:
        return _compiled(expression, symbols, precise=True)

    def constant(self, value: Any) -> Array:
        return np.array([context().mpf(value)], dtype=object)

    def _near_cusp(self, integrand: Integrand, log_d: Array) -> Array:
        mp = context()

        def mean(level: Number) -> Number:
            def value(angle: Number) -> Number:
                return self._sum(integrand, self.constant(level), [(angle, 1)])[0]

            # Each piece is about as long as it is far from the singularity.
            gap = mp.sqrt(max(-1 - level, mp.eps))
            gaps = [gap * 30**n for n in range(int(-mp.log(gap, 30)) + 1)]
            cuts = [0, *(mp.pi - size for size in reversed(gaps)), mp.pi]
            return mp.quad(value, cuts) / mp.pi

        return np.frompyfunc(mean, 1, 1)(log_d)


@cache
def _compiled(
    expression: sp.Expr, symbols: tuple[sp.Symbol, ...], precise: bool
) -> Callable[..., Array]:
    expression = expression.replace(sp.LambertW, sp.Function("real_w"))
    if not symbols:
        constant = (Digits if precise else Doubles)().constant
        return lambda: constant(expression)
    modules = [_PRECISE, "mpmath"] if precise else [{"real_w": _double_w}, np]
    function: Callable[..., Array] = sp.lambdify(symbols, expression, modules, docstring_limit=0)
    return np.frompyfunc(function, len(symbols), 1) if precise else function


def _double_w(x: Array) -> Array:
    from scipy.special import lambertw

    # SciPy's iteration may not settle at the branch point, where the series in p is exact enough.
    w, p = lambertw(x).real, np.sqrt(2 * (1 + np.e * x))
    return np.where(p > 1e-3, w, -1 + p * (1 + p * (-1 / 3 + p * (11 / 72 - p * 43 / 540))))


def _precise_w(x: Number) -> Number:
    mp = context()
    w = mp.lambertw(x)
    return mp.nan if mp.im(w) else mp.re(w)


def _in_context(name: str, *arguments: Number) -> Number:
    return getattr(context(), name)(*arguments)


# The functions in the theory's formulas, in the calling thread's own context.
_PRECISE = {"real_w": _precise_w} | {
    name: partial(_in_context, name)
    for name in ("mpf", "exp", "log", "sqrt", "sin", "cos", "floor")
}

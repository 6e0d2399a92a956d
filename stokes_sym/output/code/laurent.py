"""The exact limit of a formula where one symbol is zero, such as J1(k*r)/r on the axis."""

import functools
from typing import NamedTuple

import sympy as sp

from stokes_sym.output.inputs import distinct_parts

_ANALYTIC = (
    *(sp.sin, sp.cos, sp.tan, sp.sinh, sp.cosh, sp.tanh, sp.exp, sp.log, sp.erf),
    *(sp.asin, sp.atan, sp.asinh, sp.atanh),
)
_RECIPROCALS = {sp.cot: sp.tan, sp.csc: sp.sin, sp.sec: sp.cos}
_RECIPROCALS |= {sp.coth: sp.tanh, sp.csch: sp.sinh, sp.sech: sp.cosh}
AZIMUTH = sp.Dummy("azimuth", real=True)
_U = sp.Dummy("u")
_LENGTHS = (2, 4, 7)
_MAX_PARTS = 600


class _Laurent(NamedTuple):
    """The coefficient of each power, all known below the power `end`."""

    terms: dict[int, sp.Expr]
    end: int

    @property
    def start(self) -> int:
        return min(self.terms, default=self.end)

    def times(self, other: "_Laurent") -> "_Laurent":
        end = min(self.start + other.end, self.end + other.start)
        pairs = [(m + n, a * b) for m, a in self.terms.items() for n, b in other.terms.items()]
        return _collected(pairs, end)


class _NoSeriesError(Exception):
    """A part has no Laurent series that the rules here can find."""


def limit_at_zero(expression: sp.Expr, symbol: sp.Symbol) -> sp.Expr | None:
    """Return the limit as the symbol goes to 0, or None if it is infinite or hard to find."""
    if sum(1 for _ in distinct_parts([expression])) > _MAX_PARTS:
        return None
    for length in _LENGTHS:
        try:
            series = _without_leading_zeros(_Expansion(symbol, length).of(expression), 0)
        except _NoSeriesError:
            continue
        if series.start < min(0, series.end):
            return None
        if series.end > 0:
            return series.terms.get(0, sp.S.Zero)
    return None


def expanded(coefficient: sp.Expr) -> sp.Expr:
    """Multiply out, with cos² + sin² = 1 for the azimuth round an axis."""
    if not coefficient.has(AZIMUTH):
        return sp.expand_mul(coefficient)
    sine, square = sp.sin(AZIMUTH), 1 - sp.cos(AZIMUTH) ** 2
    waves = {w: sp.expand_trig(w) for w in coefficient.atoms(sp.sin, sp.cos) if w.has(AZIMUTH)}
    total = sp.expand(coefficient.xreplace(waves))
    powers = (p for p in total.atoms(sp.Pow) if p.base == sine and p.exp.is_Integer)
    return sp.expand(
        total.xreplace({p: sine ** (p.exp % 2) * square ** (p.exp // 2) for p in powers})
    )


class _Expansion:
    """Expands in one symbol, keeping `length` powers of each factor."""

    def __init__(self, symbol: sp.Symbol, length: int) -> None:
        self._symbol = symbol
        self._length = length
        self.of = functools.cache(self._expand)

    def _expand(self, part: sp.Expr) -> _Laurent:
        if part == self._symbol:
            return _Laurent({1: sp.S.One}, 1 + self._length)
        if not part.has_free(self._symbol):
            return _Laurent({0: part}, self._length)
        if part.is_Add:
            addends = [self.of(term) for term in part.args]
            pairs = [pair for series in addends for pair in series.terms.items()]
            return _collected(pairs, min(series.end for series in addends))
        if part.is_Mul:
            return functools.reduce(_Laurent.times, map(self.of, part.args))
        if part.is_Pow and part.exp.is_Integer:
            return self._power(self.of(part.base), int(part.exp))
        if part.func in _RECIPROCALS:
            return self._power(self.of(_RECIPROCALS[part.func](*part.args)), -1)
        if part.is_Pow and not part.exp.has_free(self._symbol):
            base = _without_leading_zeros(self.of(part.base), 1)
            if base.start == 0:
                return self._composed(sp.Lambda(_U, _U**part.exp), base)
        elif isinstance(part, _ANALYTIC):
            return self._composed(sp.Lambda(_U, part.func(_U)), self.of(part.args[0]))
        elif isinstance(part, sp.besselj | sp.besseli) and part.order.is_integer:
            return self._composed(sp.Lambda(_U, part.func(part.order, _U)), self.of(part.argument))
        raise _NoSeriesError

    def _power(self, base: _Laurent, n: int) -> _Laurent:
        base = _without_leading_zeros(base, base.end)
        if not base.terms:
            raise _NoSeriesError
        start = base.start
        unit = _Laurent({m - start: a for m, a in base.terms.items()}, base.end - start)
        raised = self._composed(sp.Lambda(_U, _U**n), unit)
        return _Laurent({m + n * start: a for m, a in raised.terms.items()}, raised.end + n * start)

    def _composed(self, function: sp.Lambda, inner: _Laurent) -> _Laurent:
        """Return f(a + w) as the sum of f^(n)(a) w**n / n!."""
        if inner.start < 0 or inner.end < 1:
            raise _NoSeriesError
        end = min(inner.end, self._length)
        w = _Laurent({m: a for m, a in inner.terms.items() if m}, end)
        derivative, power, pairs = function.expr, _Laurent({0: sp.S.One}, end), []
        for n in range(end):
            value = derivative.xreplace({_U: inner.terms.get(0, sp.S.Zero)}) / sp.factorial(n)
            if value.has(sp.nan, sp.zoo, sp.oo, -sp.oo):
                raise _NoSeriesError
            pairs += [(m, value * a) for m, a in power.terms.items()]
            if (power := power.times(w)).start >= end:
                break
            derivative = derivative.diff(_U)
        return _collected(pairs, end)


def _collected(pairs: list[tuple[int, sp.Expr]], end: int) -> _Laurent:
    powers = sorted({n for n, _ in pairs if n < end})
    sums = {n: sp.Add(*(a for m, a in pairs if m == n)) for n in powers}
    return _Laurent({n: total for n, total in sums.items() if total != 0}, end)


def _without_leading_zeros(series: _Laurent, below: int) -> _Laurent:
    """Drop the first coefficients, of powers below `below`, while they multiply out to zero."""
    terms = dict(series.terms)
    for n in sorted(terms):
        if n >= below or expanded(terms[n]) != 0:
            break
        del terms[n]
    return _Laurent(terms, series.end)

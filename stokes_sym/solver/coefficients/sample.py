"""One generic point of a tower. It chooses signs, and shows zeros that no relation explains."""

import random
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import sympy as sp
from flint import fmpq

from stokes_sym.algebra.atoms import Poly
from stokes_sym.errors import InputError, LimitError
from stokes_sym.precision import working
from stokes_sym.solver.coefficients.rational import IMAGINARY, RationalFunction, Tower, powers

_DIGITS = (50, 90)  # a value that shrinks from the first to the second is rounding
_SHRINKS = 10**20
_MAX_EXPONENT = 20_000
_TRIES = 400


class Value(NamedTuple):
    """A generator's value as a fraction, to each number of digits."""

    rough: Poly
    fine: Poly


def parameter_values(
    symbols: Iterable[sp.Symbol], given: Sequence[sp.Expr], real: Sequence[sp.Expr]
) -> dict[sp.Symbol, sp.Rational]:
    """Return values at which each of `given` is positive, and each of `real` if it can be.

    Where that allows, they are positive and fall in the order of their names, so that k1 > k2.
    """
    draw = random.Random(0)
    ordered = sorted(symbols, key=lambda s: re.sub(r"\d+", lambda m: m[0].zfill(4), s.name))
    values = {
        s: (1 + sp.Rational(10**9 - draw.randrange(10**8), (rank + 2) * 10**9))
        * (-1 if s.is_negative else 1)
        for rank, s in enumerate(ordered)
    }
    for wanted in ([*given, *(e for e in real if e.free_symbols)], given):
        trial = dict(values)
        for attempt in range(_TRIES):
            unmet = next((e for e in wanted if not _rounded(e, trial, 30).is_positive), None)
            if unmet is None:
                return trial
            if not unmet.free_symbols:
                break
            # One symbol at a time, the last by name first, so that the others keep their order.
            held = [s for s in ordered if s in unmet.free_symbols]
            s = draw.choice(held) if attempt else held[-1]
            size = sp.Rational(draw.randrange(10**8, 10**9), 10**9)
            size *= sp.Integer(2) ** draw.randint(-attempt // 20, attempt // 20 + attempt % 2)
            flip = attempt > _TRIES // 2 and not s.is_positive and draw.random() < 0.5
            trial[s] = -size if flip or s.is_negative else size
    stated = " and ".join(f"{e} > 0" for e in given)
    raise InputError(f"no values were found with {stated}; check the values, and what is given")


def _rounded(e: sp.Expr, point: Mapping[sp.Symbol, sp.Rational], digits: int) -> sp.Expr:
    """SymPy would never finish raising a fraction to the power of another, so these are floats."""
    return e.xreplace({s: sp.Float(point[s], digits + 10) for s in e.free_symbols}).evalf(digits)


class Sample:
    """The values of a tower's generators. i has none, so only real functions are evaluated."""

    def __init__(self, tower: Tower, parameters: Mapping[sp.Symbol, sp.Rational]) -> None:
        self.tower, self.parameters = tower, dict(parameters)
        self.values = {IMAGINARY: Value(fmpq(0), fmpq(0))}

    def of_polynomial(self, poly: Poly, fine: bool = True) -> Poly:
        point = [self.values.get(i, self.values[0])[fine] for i in range(len(self.tower.gens))]
        return poly(*point[::-1])

    def of(self, x: RationalFunction, fine: bool = True) -> Poly:
        value = self.of_polynomial(x.top, fine)
        for i, n in powers(x.below):
            value /= self.of_polynomial(self.tower.divisors[i], fine) ** n
        return value

    def is_rounding(self, poly: Poly) -> bool:
        """Whether a real polynomial is zero here, as far as digits can show."""
        rough, fine = (abs(self.of_polynomial(poly, fine)) for fine in (False, True))
        return bool(fine * _SHRINKS <= rough or fine == 0)

    def constant(self, node: sp.Expr) -> Value:
        for symbol in sorted(node.free_symbols - self.parameters.keys(), key=str):
            self.parameters[symbol] = sp.Rational(
                random.Random(symbol.name).randrange(10**9), 10**9
            )
        exact = self.parameters.get(node)
        found = [exact or _rounded(node, self.parameters, digits) for digits in _DIGITS]
        if not all(value.is_Rational or value.is_Float for value in found):
            raise InputError(f"{node} is not a real constant; check its arguments")
        return Value(*(fmpq(int(r.p), int(r.q)) for r in map(sp.Rational, found)))

    def function(self, name: str, x: RationalFunction) -> Value:
        """Return the value of sqrt, tanh, cos or sin of x."""
        found = []
        for fine, digits in enumerate(_DIGITS):
            exact = self.of(x, bool(fine))
            if name != "sqrt" and abs(exact) > _MAX_EXPONENT:
                raise LimitError(
                    f"an exponent is over {_MAX_EXPONENT:,}; put that level at infinity instead"
                )
            with working(digits) as mp:
                argument = mp.mpf(int(exact.p)) / int(exact.q)
                if name == "tanh":  # 1 - tanh must keep its digits in deep water
                    small = _fraction(mp.exp(-2 * argument))
                    found.append((1 - small) / (1 + small))
                else:
                    found.append(_fraction(getattr(mp, name)(argument)))
        return Value(*found)


def _fraction(number: Any) -> Poly:
    sign, mantissa, exponent, _ = number._mpf_
    return fmpq(-int(mantissa) if sign else int(mantissa)) * fmpq(2) ** int(exponent)

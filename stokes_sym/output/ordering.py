"""The order in which papers write factors and terms: a^2 k omega, kh, z + h, kx - omega t.

SymPy's own order is alphabetical, and slow on long sums. This one depends on nothing but the
expression, so output is the same on every run.
"""

import re
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.functions.elementary.hyperbolic import HyperbolicFunction
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from stokes_sym.reading.expressions import COORDINATES

GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega varepsilon vartheta varphi varpi varrho "
    "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
).split()
_WAVE = 10
# A function that is written without brackets must come last, or its argument would be unclear.
_FUNCTION_RANKS = (
    (AppliedUndef, 5),
    (sp.Derivative, 6),
    (sp.exp, 8),
    (HyperbolicFunction, 9),
    (TrigonometricFunction, _WAVE),
)
_LAST = ((99,),)  # ends a list of factors, so that a constant follows the terms that have more
_remember = lru_cache(maxsize=20_000, typed=True)
Key = tuple[Any, ...]


class Ascending(sp.Symbol):
    """A symbol whose polynomials are written in rising powers, as in 1 + 2S + 3S^2."""


class Phase(sp.Symbol):
    """A symbol that stands for a function of the coordinates, such as theta."""


class Power(NamedTuple):
    base: sp.Expr
    exponent: sp.Expr


class Product(NamedTuple):
    """A signed number times the factors `above`, over the factors `below`, each in order."""

    number: sp.Number
    above: tuple[Power, ...]
    below: tuple[Power, ...]


def digits(whole: int) -> str:
    """Return an integer in decimal, even past the length at which `str` refuses."""
    return str(whole) if whole.bit_length() < 2000 else format(Decimal(whole), "f")


def decimal(number: sp.Float) -> str:
    """Return a float with the digits that read back to it."""
    return repr(float(number)) if sp.Float(float(number)) == number else str(number)


@_remember
def as_product(term: sp.Expr) -> Product:
    """Split one term into its number and its ordered factors."""
    number, above, below = sp.S.One, [], []
    for factor in flat_factors(term):
        if factor.is_Rational or factor.is_Float:
            number = factor if number is sp.S.One else number * factor
        elif not factor.is_Pow:
            above.append(Power(factor, sp.S.One))
        elif factor.exp.is_Rational and factor.exp.p < 0 and factor.is_commutative:
            below.append(Power(factor.base, -factor.exp))
        else:
            above.append(Power(*factor.args))
    if term.is_commutative is not False:
        above = sorted(_merged(above), key=_power_key)
    return Product(number, tuple(above), tuple(sorted(_merged(below), key=_power_key)))


def _merged(powers: list[Power]) -> list[Power]:
    """Join the powers of one base, which a product that was left unevaluated holds apart."""
    exponents: dict[sp.Expr, sp.Expr] = {}
    for base, exponent in powers:
        exponents[base] = exponents[base] + exponent if base in exponents else exponent
    return [Power(*pair) for pair in exponents.items()]


@_remember
def as_sum(expression: sp.Expr) -> tuple[Product, ...]:
    """Return the terms in order. A difference of two starts with the positive one."""
    terms = sorted(map(as_product, sp.Add.make_args(expression)), key=_term_key)
    if len(terms) == 2 and terms[0].number.is_negative and not terms[1].number.is_negative:
        terms.reverse()
    return tuple(terms)


@_remember
def varies(expression: sp.Basic) -> bool:
    """Say whether this is part of a term's shape in space and time, not of its coefficient."""
    if expression.is_Symbol:
        return isinstance(expression, Phase) or expression.name in COORDINATES
    return isinstance(expression, sp.sin | sp.cos) or any(map(varies, expression.args))


def flat_factors(term: sp.Expr) -> list[sp.Expr]:
    """Return the factors of a term, even if it holds products that were left unevaluated."""
    return [part for arg in term.args for part in flat_factors(arg)] if term.is_Mul else [term]


def _term_key(term: Product) -> Key:
    """Order by shape (the wave part first), then by coefficient; higher powers come first."""
    powers = [*term.above, *(Power(base, -exponent) for base, exponent in term.below)]
    keys = [_power_key(power) for power in powers if varies(power.base)]
    shape = sorted((-key[0][0], -key[0][1] if key[0][0] == _WAVE else 0, key) for key in keys)
    rising = [power.exponent for power in powers if isinstance(power.base, Ascending)]
    rest = [_power_key(power) for power in powers if not varies(power.base)]
    return (*shape, (1,)), sum(map(float, rising)), (*rest, _LAST)


def _power_key(power: Power) -> Key:
    if power.exponent.is_Rational:
        return _base_key(power.base), -power.exponent.p / power.exponent.q, ()
    return _base_key(power.base), 0, _argument_key(power.exponent)


@_remember
def _base_key(base: sp.Basic) -> Key:
    if base.is_Symbol:
        return 1, _symbol_rank(base), _natural(base.name)
    if base.is_Atom:
        return 0, 0, _natural(digits(base.p) if base.is_Integer else str(base))
    if base.is_Add or base.is_Mul or base.is_Pow:
        return (4 if varies(base) else 3), len(base.args), tuple(map(_argument_key, _parts(base)))
    rank = next((rank for kind, rank in _FUNCTION_RANKS if isinstance(base, kind)), 7)
    nesting = _nesting(base) if rank == 7 else 0
    arguments = tuple(map(_argument_key, base.args))
    in_time = any(isinstance(s, Phase) or s.name == "t" for s in base.atoms(sp.Symbol))
    return rank, varies(base) + in_time, nesting, _natural(type(base).__name__), arguments


def _parts(base: sp.Expr) -> tuple[sp.Expr, ...]:
    return (base,) if base.is_Add else tuple(base.args)


def _argument_key(argument: sp.Basic) -> Key:
    if not isinstance(argument, sp.Expr):
        return 1, str(argument)
    if argument.is_Integer:  # an index, as in J0 and J1
        return -1, argument.p
    return 0, tuple((_term_key(term), -term.number) for term in as_sum(argument))


def _symbol_rank(symbol: sp.Symbol) -> int:
    if isinstance(symbol, Ascending):
        return 4
    if symbol.name in COORDINATES:
        return 5 + COORDINATES.index(symbol.name)
    stem = symbol.name.rstrip("0123456789").partition("_")[0]
    return {"rho": 0, "h": 3}.get(stem, 2 if stem in GREEK else 1)


def _natural(name: str) -> Key:
    """Sort L2 before L10, and ignore case except to break a tie."""
    return re.sub("[0-9]+", lambda match: match.group().zfill(6), name.lower()), name


@_remember
def _nesting(expression: sp.Basic) -> int:
    """Count functions within functions, so that <L1 u3> comes before <L1 L1 u2>."""
    if expression.is_Add:
        return min(map(_nesting, expression.args))
    return bool(expression.is_Function) + max(map(_nesting, expression.args), default=0)

"""Decide an equation between explicit expressions: an exact zero, or a point where it fails."""

import itertools
import random

import mpmath as mp
import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.algebra.ring import is_zero
from stokes_sym.errors import InputError, LimitError
from stokes_sym.ledger.measured import show, show_point
from stokes_sym.ledger.methods import Exact
from stokes_sym.ledger.numeric import DIGITS, value_at
from stokes_sym.ledger.statements import Evidence
from stokes_sym.ledger.symbolic import Builder, Computed
from stokes_sym.reading.syntax import parse_relation

_TRIES = 12
_WAVES = (sp.sin, sp.cos, sp.sinh, sp.cosh)


def decide_exact(statement: Exact) -> Evidence:
    sides, signs = parse_relation(statement.text)
    if set(signs) != {"=="}:
        raise sides[-1].error("an exact statement is an equation; sample an inequality")
    builder = Builder(statement)
    for pair in itertools.pairwise(sides):
        for left, right in builder.pairs(*pair):
            if left.has(Computed) or right.has(Computed):
                raise pair[0].error("this holds a computed number, so it is not exact; sample it")
            left, right = _integrated(left), _integrated(right)
            if (left - right).has(sp.nan, sp.zoo, sp.oo, -sp.oo):
                return Evidence(None, "A side is infinite or has no value.")
            try:
                if not is_zero(left - right):
                    return _refutation(left, right, "The difference did not reduce to zero")
            except LimitError:
                raise
            except InputError as error:  # a function outside the exact algebra
                return _refutation(left, right, f"We {error}")
    return Evidence(True, "The difference of the sides is exactly zero.")


def _integrated(expression: sp.Expr) -> sp.Expr:
    def definite(integral: sp.Integral) -> sp.Expr:
        f = integral.function
        for x, start, stop in integral.limits:
            f = f.replace(lambda e, x=x: isinstance(e, _WAVES) and e.has(x), _as_exponentials)
            f = sp.Add(*(_integral(term, x, start, stop) for term in sp.Add.make_args(f.expand())))
        return f

    return expression.replace(lambda part: isinstance(part, sp.Integral), definite)


def _as_exponentials(wave: sp.Expr) -> sp.Expr:
    up = sp.exp(wave.args[0] * (sp.I if isinstance(wave, sp.sin | sp.cos) else 1))
    if isinstance(wave, sp.cos | sp.cosh):
        return (up + 1 / up) / 2
    return (up - 1 / up) / (2 * sp.I if isinstance(wave, sp.sin) else 2)


def _integral(term: sp.Expr, x: sp.Symbol, start: sp.Expr, stop: sp.Expr) -> sp.Expr:
    """Integrate c x^n exp(r x), for any r that is not identically zero."""
    scale, rest = sp.factor_terms(term).as_independent(x, as_Add=False)
    n, rate = 0, sp.S.Zero
    for factor in sp.Mul.make_args(rest):
        base, power = factor.as_base_exp()
        if base == x and power.is_Integer and power > 0:
            n += int(power)
        elif base is sp.E and not power.diff(x).has(x):
            rate, scale = rate + power.diff(x), scale * sp.exp(power.subs(x, 0))
        elif factor != 1:
            raise InputError(
                f"an exact integral takes powers and exponentials of {x}, not {factor}; "
                "decide this statement at sample points"
            )

    def primitive(s: sp.Expr) -> sp.Expr:
        if is_zero(rate):
            return s ** (n + 1) / (n + 1)
        if s.is_infinite:
            if not (sp.re(rate) * sp.sign(s)).is_negative:
                raise InputError(f"exp(({rate})*{x}) may not decay; list its symbols as positive")
            return sp.S.Zero
        terms = ((-1) ** j * sp.ff(n, j) * s ** (n - j) / rate ** (j + 1) for j in range(n + 1))
        return sp.exp(sp.expand(rate * s)) * sp.Add(*terms)

    return scale * (primitive(stop) - primitive(start))


def _refutation(left: sp.Expr, right: sp.Expr, obstacle: str) -> Evidence:
    """Confirm by numbers that the sides differ, since a test for zero may miss a relation."""
    draw = random.Random(0)
    unspecified = sorted(left.atoms(AppliedUndef) | right.atoms(AppliedUndef), key=str)
    examples = {(f.func, len(f.args)): _example(f, draw) for f in unspecified}

    def explicit(f: AppliedUndef) -> sp.Expr:
        return examples[f.func, len(f.args)](*f.args)

    if examples:
        left, right = (
            side.replace(lambda part: isinstance(part, AppliedUndef), explicit).doit()
            for side in (left, right)
        )
    symbols = sorted(left.free_symbols | right.free_symbols, key=str)
    for attempt in range(_TRIES):
        point = {s.name: draw.randint(11, 99) / 50 for s in symbols}
        if attempt >= _TRIES // 2:
            point |= {s.name: draw.randint(-99, 99) / 50 for s in symbols if not s.is_positive}
        a, b = value_at(left, point), value_at(right, point)
        real = left.has(sp.I) or right.has(sp.I) or abs(mp.im(a)) + abs(mp.im(b)) == 0
        if real and abs(a - b) > 10.0 ** (-DIGITS / 2) * (1 + abs(a) + abs(b)):
            shown = [f"{f} = {explicit(f)}" for f in unspecified]
            place = ", ".join([*shown, show_point(point)]).strip(", ")
            found = f"the left side is {show(a)} and the right side {show(b)}"
            return Evidence(False, f"Counter-example{' at ' * bool(place)}{place}: {found}.")
    return Evidence(None, f"{obstacle}. No counter-example was found.")


def _example(function: AppliedUndef, draw: random.Random) -> sp.Lambda:
    variables = sp.symbols(f"v:{len(function.args)}", cls=sp.Dummy)
    rates = draw.sample(range(1, 20 + len(variables)), len(variables))
    phase = sum(sp.Rational(rate, 11) * v for rate, v in zip(rates, variables, strict=True))
    return sp.Lambda(variables, 2 + sp.sin(phase))

"""Put a named product, such as c = sqrt(g H), into the products that it shortens."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import NamedTuple

import sympy as sp

from stokes_sym.output.ordering import flat_factors

Exponents = dict[sp.Expr, sp.Rational]

_HIGHEST_GUESS = 4  # besides these powers of a name, those that remove a factor are tried
_QUOTIENTS = {sp.tanh: (sp.sinh, sp.cosh), sp.coth: (sp.cosh, sp.sinh), sp.tan: (sp.sin, sp.cos)}


class _Factored(NamedTuple):
    number: sp.Expr
    exponents: Exponents
    names: frozenset[sp.Symbol] = frozenset()


class NamedProducts:
    """Any value counts as a product: a sum or a root of one has a single factor."""

    def __init__(self, definitions: Iterable[tuple[sp.Symbol, sp.Expr]]) -> None:
        self._holding: dict[sp.Expr, list[tuple[sp.Symbol, _Factored]]] = defaultdict(list)
        self._needs: dict[sp.Symbol, set[sp.Symbol]] = {}
        for symbol, value in definitions:
            self._needs[symbol] = value.free_symbols
            for form in dict.fromkeys([value, _over_one_denominator(value)]):
                factored = _factored(form)
                for base in {*factored.exponents, *_factored(form**2).exponents}:
                    if not base.is_number:
                        self._holding[base].append((symbol, factored))
        self._symbol_sets = {frozenset(base.free_symbols) for base in self._holding}

    def shortened(self, node: sp.Expr, inside: Callable[[sp.Expr], sp.Expr]) -> sp.Expr | None:
        """Return a product with the names that shorten it, or None. `inside` rewrites the rest."""
        if not self._holding or not isinstance(node, sp.Expr) or node.is_Atom:
            return None
        if not any(frozenset(f.free_symbols) in self._symbol_sets for f in flat_factors(node)):
            return None
        best = start = _factored(node)
        held = node.free_symbols
        while True:
            pairs = (pair for base in best.exponents for pair in self._holding.get(base, ()))
            named = [(symbol, value) for symbol, value in pairs if self._needs[symbol] <= held]
            forms = (
                _with_power(best, symbol, value, n)
                for symbol, value in named
                for n in _likely_powers(best, value)
            )
            if (form := min([best, *forms], key=_length)) is best:
                break
            best = form
        if best is start:
            return None
        number, exponents = _as_written(best, node)
        return sp.Mul(number, *(inside(base) ** n for base, n in exponents.items()))


def _as_written(form: _Factored, node: sp.Expr) -> tuple[sp.Expr, Exponents]:
    """Give back their first form to the sums and quotients that no name has replaced."""
    number, exponents = form.number, dict(form.exponents)
    for factor in flat_factors(node):
        base, n = factor.as_base_exp()
        if base.is_Add and n.is_Integer:
            own = _factored(factor)
            if own.exponents.items() <= exponents.items():
                number /= own.number
                exponents = {b: m for b, m in exponents.items() if b not in own.exponents}
                exponents[base] = exponents.get(base, 0) + n
    for quotient in node.atoms(*_QUOTIENTS):
        above, below = (f(*quotient.args) for f in _QUOTIENTS[quotient.func])
        if above in exponents and exponents.get(below) == -exponents[above]:
            exponents[quotient] = exponents.get(quotient, 0) + exponents.pop(above)
            del exponents[below]
    return number, exponents


def _over_one_denominator(value: sp.Expr) -> sp.Expr:
    """Return a short sum as the algebra would: 1 - f²/ω² is (ω - f)(ω + f)/ω²."""
    is_short = value.is_Add and sp.count_ops(value) < 20 and not value.has(sp.Function)
    return sp.factor(value) if is_short else value


def _factored(node: sp.Expr) -> _Factored:
    return _normal(sp.S.One, [(factor, sp.S.One) for factor in flat_factors(node)])


def _normal(number: sp.Expr, powers: list[tuple[sp.Expr, sp.Rational]]) -> _Factored:
    """Collect powers. The whole part of a power of a product goes to its factors."""
    exponents: Exponents = defaultdict(lambda: sp.S.Zero)
    while powers:
        base, n = powers.pop()
        if base.is_Pow and base.exp.is_Rational and n.is_Integer:
            powers.append((base.base, base.exp * n))
            continue
        if isinstance(base, sp.exp):
            multiple, rest = base.args[0].as_coeff_Mul(rational=True)
            base, n = sp.exp(rest) if multiple != 1 else base, n * multiple
        elif base.is_Add and n.is_Integer:
            content, base = base.primitive()
            sign = -1 if base.could_extract_minus_sign() else 1
            number, base = number * (sign * content) ** n, sign * base
        exponents[base] += n
        whole = exponents[base].p // exponents[base].q
        is_root = base.is_Pow and base.exp.is_Rational
        if whole and (base.is_Rational or base.is_Mul or is_root or base.func in _QUOTIENTS):
            exponents[base] -= whole
            if base.is_Rational:
                number *= base**whole
            else:
                powers += [(factor, sp.Integer(whole)) for factor in _parts(base)]
    return _Factored(number, {base: n for base, n in exponents.items() if n})


def _parts(base: sp.Expr) -> list[sp.Expr]:
    if base.func in _QUOTIENTS:
        above, below = _QUOTIENTS[base.func]
        return [above(*base.args), 1 / below(*base.args)]
    return flat_factors(base)


def _likely_powers(node: _Factored, value: _Factored) -> list[sp.Rational]:
    guesses = set(range(-_HIGHEST_GUESS, _HIGHEST_GUESS + 1))
    for exponents in (value.exponents, _normal(sp.S.One, _raised(value, 2)).exponents):
        ratios = (node.exponents[b] / n for b, n in exponents.items() if b in node.exponents)
        guesses |= {int(m * ratio) + d for ratio in ratios for m in (1, 2) for d in (-1, 0, 1)}
    powers = [sp.Integer(n) for n in sorted(guesses - {0}, key=lambda n: (abs(n), n))]
    if value.number == 1 and len(value.exponents) == 1:
        ((base, n),) = value.exponents.items()
        if n.q > 1 and base in node.exponents:  # a root is positive, so it has roots of its own
            powers.append(node.exponents[base] / n)
    return powers


def _raised(value: _Factored, n: sp.Rational | int) -> list[tuple[sp.Expr, sp.Rational]]:
    return [(base, m * n) for base, m in value.exponents.items()]


def _with_power(node: _Factored, symbol: sp.Symbol, value: _Factored, n: sp.Rational) -> _Factored:
    powers = [*node.exponents.items(), *_raised(value, -n), (symbol, n)]
    return _normal(node.number / value.number**n, powers)._replace(names=node.names | {symbol})


def _length(form: _Factored) -> int:
    """Return about how many marks a product takes. A root counts for more than a power."""
    sizes = (
        2 * sum(1 for _ in sp.preorder_traversal(base)) + (abs(n) != 1) + 2 * (n.q != 1)
        for base, n in form.exponents.items()
    )
    names = sum(base in form.names for base in form.exponents)  # so a²k does not become a ε
    return int(sum(sizes) + 2 * names + (abs(form.number.p) != 1) + (form.number.q != 1))

"""The same recursions on unspecified fields u₁, u₂, …, which gives the general formulas."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import cache
from typing import Any, TypeAlias

import sympy as sp
from sympy.utilities.iterables import partitions

from stokes_sym.algebra.lazy import LazySeries
from stokes_sym.means.kinematics import Kinematics
from stokes_sym.means.notation import Lie, VectorSymbol, advect, coriolis, form, mean, taylor
from stokes_sym.output.formula import Term

# A field such as ("u", 2), or an operation and its operands, such as ("lie", 1, ("u", 2)).
Word: TypeAlias = tuple[Any, ...]

_OPERATIONS = {"lie": Lie, "advect": advect, "taylor": taylor, "form": form, "cross": coriolis}


class Words:
    """A sum of words with rational weights. qₙ and ξₙ also carry their time derivative."""

    def __init__(self, weights: Mapping[Word, Fraction], rate: "Words | None" = None) -> None:
        self.weights = {word: weight for word, weight in weights.items() if weight}
        self.rate = rate

    def __bool__(self) -> bool:
        return bool(self.weights)

    def __neg__(self) -> "Words":
        return self * -1

    def __mul__(self, factor: int | Fraction) -> "Words":
        return Words({word: weight * factor for word, weight in self.weights.items()})

    def __truediv__(self, divisor: int | Fraction) -> "Words":
        return self * (1 / Fraction(divisor))

    def under(self, *operation: Any) -> "Words":
        return Words({(*operation, word): weight for word, weight in self.weights.items()})


def single(*word: Any) -> Words:
    return Words({word: Fraction(1)})


class WordSpace:
    """The operations of the recursions, done formally. A first operand is always one field."""

    def __init__(self, kind: str, first_order_mean: bool) -> None:
        self._solenoidal, self._first_order_mean = kind == "solenoidal", first_order_mean

    def total(self, terms: Iterable[Words]) -> Words:
        weights: dict[Word, Fraction] = defaultdict(Fraction)
        for term in terms:
            for word, weight in term.weights.items():
                weights[word] += weight
        return Words(weights)

    def lie(self, a: Words, b: Words) -> Words:
        ((_, m),) = a.weights
        return b.under("lie", m)

    def advect(self, a: Words, b: Words) -> Words:
        (field,) = a.weights
        return b.under("advect", field)

    def mean(self, v: Words) -> Words:
        return Words({w: c for w, c in v.weights.items() if not self._has_no_mean(w)}).under("mean")

    def integral(self, v: Words, n: int) -> Words:
        steady = single("uL", n) * (n if self._solenoidal else 1) if self.mean(v) else Words({})
        return Words(
            {("q" if self._solenoidal else "xi", n): Fraction(1)}, self.total([v, -steady])
        )

    def named(self, uL: Words, n: int) -> Words:
        return single("uL", n)

    def increment(
        self, u: Callable[[int], Words], xi: Callable[[int], Words]
    ) -> Callable[[int], Words]:
        return lambda n: self.total(
            _taylor_term(u(j), steps) for j in range(1, n) for steps in partitions(n - j)
        )

    def _has_no_mean(self, word: Word) -> bool:
        """q and ξ have zero mean, and so has anything linear in them with a mean coefficient."""
        match word:
            case ("lie", _, ("uL", _)) | ("advect", ("uL", _), ("xi", _)):
                return True
            case ("cross", ("q" | "xi", _)) | ("form", ("cross", ("x",)), ("xi", _)):
                return True
            case ("lie", _, ("form", ("cross", ("x",)), _)):
                return True
            case ("form", vector, ("x",)):
                return self._has_no_mean(vector)
        return word in (("u", 1), ("pi", 1)) and not self._first_order_mean


def _taylor_term(u: Words, steps: Mapping[int, int]) -> Words:
    """Return the term of u(x + ξ) that holds each ξₘ as often as `steps` says."""
    (word,) = u.weights
    fields = [("xi", m) for m, count in sorted(steps.items()) for _ in range(count)]
    if len(fields) == 1:
        return single("advect", fields[0], word)
    return single("taylor", word, *fields) / math.prod(map(math.factorial, steps.values()))


class GenericKinematics(Kinematics):
    """It has no ring: its fields are sums of words."""

    def __init__(self, first_order_mean: bool) -> None:
        self._first_order_mean = first_order_mean
        self.velocity, self.current = LazySeries(lambda n: single("u", n)), Words({})
        self._node = cache(self._make_node)

    def space(self, kind: str) -> WordSpace:
        return WordSpace(kind, self._first_order_mean)

    def term(self, value: Words) -> Term:
        """Return the sum, with the means that share a weight gathered in one bracket."""
        plain, averaged = [], defaultdict(list)
        for word, weight in (value.rate or value).weights.items():
            if word[0] == "mean":
                averaged[weight].append(self._node(word[1]))
            else:
                plain.append(sp.Rational(weight) * self._node(word))
        means = (sp.Rational(weight) * mean(sp.Add(*nodes)) for weight, nodes in averaged.items())
        return sp.Add(*plain, *means)

    def conditions(self, averaged: Iterable[Any] = ()) -> tuple[sp.Expr, ...]:
        return ()

    def _make_node(self, word: Word) -> sp.Expr:
        head, *operands = word
        if head not in _OPERATIONS:
            return VectorSymbol("".join(map(str, word)))
        return _OPERATIONS[head](*(o if isinstance(o, int) else self._node(o) for o in operands))

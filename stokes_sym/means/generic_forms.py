"""1-forms of unspecified fields, for the general formulas of the mean momentum."""

from collections.abc import Mapping

import sympy as sp

from stokes_sym.algebra.lazy import LazySeries
from stokes_sym.errors import InputError
from stokes_sym.means.balance import Orders, Tensors
from stokes_sym.means.fields import MeanFields
from stokes_sym.means.generic import Word, Words, WordSpace, single

_X: Word = ("x",)


class GenericCalculus:
    def __init__(self, fields: MeanFields, rotation: tuple[sp.Expr, ...]) -> None:
        self.kind, self._fields, self._rotating = fields.kind, fields, any(rotation)
        self.notes: tuple[str, ...] = (
            *["On a scalar or a 1-form, Lm is the Lie derivative along qm."]
            * (self.kind == "solenoidal"),
            "f is the constant Coriolis vector." if self._rotating else "There is no rotation.",
        )
        self._space: WordSpace = fields.space
        space = self._space
        self.forms = Tensors(space.total, space.mean, space.lie, self._moved_form)
        self.scalars = Tensors(space.total, space.mean, space.lie, self._moved_scalar)
        self.background = self.vortex(single(*_X)) / 2

    def u(self, n: int) -> Words:
        return single("u", n)

    def uL(self, n: int) -> Words:
        return self._space.total([self._fields.lagrangian_mean(n)])

    def wave(self, n: int) -> Words:
        return single("xi" if self.kind == "classical" else "q", n)

    def pi(self, given: Mapping[int, sp.Expr] | None, known: Mapping[str, Orders]) -> Orders:
        return lambda n: single("pi", n) if n else Words({})

    def residual(self, momentum: Orders, pressure: Orders, n: int) -> Words:
        raise InputError("the generic flow has no residual; give a wave or a Flow of your own")

    def sharp(self, alpha: Words) -> Words:
        return alpha

    def flat(self, v: Words) -> Words:
        return _against(v, _X)

    def vortex(self, v: Words) -> Words:
        return self.flat(v.under("cross")) if self._rotating else Words({})

    def _moved_scalar(self, f: Orders, xi: Orders) -> Orders:
        increment = self._space.increment(f, xi)
        return lambda n: self._space.total([f(n), increment(n)])

    def _moved_form(self, alpha: Orders, xi: Orders) -> Orders:
        """Return v(x + ξ)·d(x + ξ) for α = v·dx, where v is either Σ uₙ or ½ f×x."""

        @LazySeries
        def v(n: int) -> Words:
            if alpha(0):
                return (xi(n) if n else single(*_X)).under("cross") / 2
            return self._moved_scalar(self.u, xi)(n) if alpha(1) and n else Words({})

        return lambda n: self._space.total(
            _against(v(n - m), ("xi", m) if m else _X) for m in range(n + 1)
        )


def _against(v: Words, position: Word) -> Words:
    """Return v·d(position), inside any mean."""

    def form(word: Word) -> Word:
        return ("mean", form(word[1])) if word[0] == "mean" else ("form", word, position)

    return Words({form(word): weight for word, weight in v.weights.items()})

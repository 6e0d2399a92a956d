"""Find the slowly varying parts of a flow."""

from collections.abc import Iterable, Mapping

import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.algebra.complex_parts import may_be_complex


class Envelopes:
    """Stands an unspecified function in for each explicit envelope, and later puts it back.

    The ring then counts slow derivatives in one way for both kinds.
    """

    def __init__(self, coordinates: Mapping[str, sp.Symbol]) -> None:
        self.coordinates = coordinates
        self.explicit: dict[sp.Expr, sp.Expr] = {}

    def stand_in(self, envelope: sp.Expr) -> sp.Expr:
        """Return the unspecified function that stands for this envelope."""
        for function, known in self.explicit.items():
            if known == envelope:
                return function
        arguments = [s for s in self.coordinates.values() if envelope.has(s)]
        if not arguments:
            return envelope
        function = sp.Function(f"_envelope{len(self.explicit)}", real=True)(*arguments)
        self.explicit[function] = envelope
        return function

    def hidden(self, expression: sp.Expr) -> sp.Expr:
        """Stand in for each factor that varies in time without oscillating."""
        t = self.coordinates["t"]
        if not expression.has(t) or isinstance(expression, AppliedUndef | sp.Derivative):
            return expression
        if expression.is_Add and self._holds_a_wave(expression):
            return sp.Add(*map(self.hidden, expression.args))
        if expression.is_Pow and self._holds_a_wave(expression):
            return self.hidden(expression.base) ** expression.exp
        slow, others = [], []
        for factor in sp.Mul.make_args(expression):
            for part in sp.Mul.make_args(sp.expand_power_exp(factor, deep=False)):
                if part.has(t) and not self._holds_a_wave(part):
                    slow.append(part)
                else:
                    others.append(self.hidden(part) if part.is_Add or part.is_Pow else part)
        return sp.Mul(self.stand_in(sp.Mul(*slow)), *others)

    def restored(self, expression: sp.Expr) -> sp.Expr:
        return expression.xreplace(self.explicit).doit()

    def slow_names(self, expressions: Iterable[sp.Expr]) -> set[str]:
        """Return the stand-ins, and the unspecified functions other than steady profiles in z."""
        z, t = self.coordinates.get("z", sp.Dummy()), self.coordinates["t"]
        functions = {f for e in expressions for f in e.atoms(AppliedUndef)}
        return {f.name for f in functions if f in self.explicit or f.has(t) or not f.has(z)}

    def _holds_a_wave(self, expression: sp.Expr) -> bool:
        waves = expression.atoms(sp.sin, sp.cos, AppliedUndef)
        return may_be_complex(expression) or any(wave.has(self.coordinates["t"]) for wave in waves)

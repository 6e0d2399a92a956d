"""The way from a user's expressions into a ring, and back."""

from collections.abc import Sequence

import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.algebra.complex_parts import may_be_complex, part_names
from stokes_sym.algebra.field import Field
from stokes_sym.algebra.jets import is_bare
from stokes_sym.algebra.ring import Ring, collected
from stokes_sym.errors import InputError
from stokes_sym.flows.envelopes import Envelopes
from stokes_sym.flows.given import equations
from stokes_sym.flows.written import Given, WrittenFlow, located
from stokes_sym.limits import MAX_MODULATION, checked_order
from stokes_sym.means.kinematics import nonzero_factors

_SHOWN_CHARACTERS = 400


class Conversion:
    """Makes the ring for a flow with these axes. `written` is the flow as that ring takes it."""

    def __init__(self, written: WrittenFlow, axes: Sequence[str]) -> None:
        inputs, names, modulation = written.expressions, (*axes, "t"), written.modulation
        _check_functions(inputs, set(names))
        symbols = [s for e in (*inputs, written.depth) for s in sorted(e.free_symbols, key=str)]
        self.symbols = {symbol.name: symbol for symbol in symbols}
        coordinates = {name: self.symbols.get(name, sp.Symbol(name, real=True)) for name in names}
        self.functions = {f for e in inputs for f in e.atoms(AppliedUndef)}
        below = (p.base for e in inputs for p in e.atoms(sp.Pow) if p.exp.is_negative)
        constant = [d for d in nonzero_factors(below) if not d.has(*coordinates.values())]
        self._envelopes = Envelopes(coordinates)
        self._envelopes.explicit.update(written.slow)
        self.notes: tuple[str, ...] = ()
        slow = set[str]()
        if modulation is not None:
            modulation = checked_order(modulation, MAX_MODULATION, "modulation", least=0)
            self.notes += (f"Slowly varying amplitudes are kept to {modulation} derivatives.",)
            written = written.map(self._envelopes.hidden)
            slow = self._envelopes.slow_names(e for t in written.entries for e in t.expressions)
            slow |= {part for name in slow for part in part_names(name)}
        elif written.slow:
            raise InputError(
                "the flow has slowly varying amplitudes; say how many of their derivatives to "
                "keep, as in --modulation 1"
            )
        self.written, self.ring = written, Ring(names, modulation, slow)
        self.ring.parts.declare(inputs)
        for symbol in dict.fromkeys(symbols):
            self.ring.admit(symbol)
        if given := equations(written.given):
            with located(written.given[0].place):
                self.ring.impose(given)
            constant += map(self.ring.express, self.ring.equations.assumed)
        self.denominators = [
            collected(sp.Abs(d, evaluate=False) ** 2) if may_be_complex(d) else d for d in constant
        ]

    def fields(self, term: Given) -> list[Field]:
        """Convert the one or three expressions of a term."""
        with located(term.place):
            fields = [self.ring.tidy(self.ring(expression)) for expression in term.expressions]
            for expression in filter(may_be_complex, term.expressions):
                if not self.ring.is_zero(part := self.ring(sp.im(expression, evaluate=False))):
                    raise InputError(
                        f"the {term.form} is complex: its imaginary part is {self.shown(part)}. "
                        "Give its real part, as Re(...)"
                    )
        return fields

    def express(self, field: Field) -> sp.Expr:
        expression = self.ring.express(field)
        if self._envelopes.explicit:
            return collected(self._envelopes.restored(expression), self.ring.coordinates)
        return expression

    def shown(self, field: Field) -> str:
        """Return a field for a message."""
        text = str(self.express(field))
        return text if len(text) <= _SHOWN_CHARACTERS else text[:_SHOWN_CHARACTERS] + " ..."


def _check_functions(expressions: Sequence[sp.Expr], coordinates: set[str]) -> None:
    symbols = {symbol.name for e in expressions for symbol in e.free_symbols}
    seen: dict[str, sp.Expr] = {}

    def is_profile(function: sp.Expr) -> bool:
        return is_bare(function) and coordinates.issuperset(map(str, function.args))

    for function in sorted({f for e in expressions for f in e.atoms(AppliedUndef)}, key=str):
        name = function.name
        if name in symbols:
            raise InputError(
                f"{name} is both a parameter and a function, {function}; write {name}*(...) to "
                "multiply, or rename one of them"
            )
        first = seen.setdefault(name, function)
        if all(map(is_profile, (first, function))):
            is_same = first == function
        else:  # F(x + z) may stand beside F(x - z), and W(z) beside W(0)
            is_same = first.func == function.func and len(first.args) == len(function.args)
            seen[name] = function if is_profile(function) else first
        if not is_same:
            raise InputError(f"both {first} and {function} appear; give them different names")

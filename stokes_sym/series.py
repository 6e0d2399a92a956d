"""The result of a derivation."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

import sympy as sp

from stokes_sym.algebra.lazy import DERIVING
from stokes_sym.algebra.ring import collected, is_zero
from stokes_sym.errors import InputError, LimitError, ResonanceError, unknown, warn
from stokes_sym.numerics.pipeline import by_own_names
from stokes_sym.output.formula import Formula, Term
from stokes_sym.reading.expressions import COORDINATES, NOT_FINITE, check_size, exact


@dataclass(frozen=True, repr=False, eq=False)
class Series(Formula):
    """A quantity, order by order in the wave amplitude.

    `series[n]` is the term of order n, an ordinary SymPy expression or 3 by 1 matrix that carries
    its own amplitude factors, and `series.total` is their sum. `series.symbols` gives the symbols
    by name. The result holds wherever none of `series.conditions` vanishes.
    """

    _flow_names: frozenset[str] = frozenset()  # `subs` accepts these too, held or not
    _positive: tuple[sp.Expr, ...] = ()  # the rates of decay that a transport relies on

    def __eq__(self, other: object) -> bool:
        """Two series are equal if they give the same quantity the same terms, however titled."""
        if not isinstance(other, Series):
            return NotImplemented
        return (self.name, self.axes, self.terms) == (other.name, other.axes, other.terms)

    def __hash__(self) -> int:
        return hash((self.name, self.axes, frozenset(self.terms.items())))

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"conditions": self.conditions}

    def __getitem__(self, n: int) -> Term:
        if n not in range(self.order + 1):
            raise InputError(
                f"this {self.name} has orders up to {self.order}, not {n!r}; "
                "derive it again with a higher order"
            )
        return self.terms.get(n, sp.ImmutableMatrix.zeros(3, 1) if self.is_vector else sp.S.Zero)

    __iter__ = None  # a loop would otherwise index past the last order; use `terms`

    def __repr__(self) -> str:
        from stokes_sym.output.text import to_text

        return to_text([self]).rstrip()

    def _repr_latex_(self) -> str:
        from stokes_sym.output.latex import notebook_latex

        return notebook_latex(self)

    def subs(self, **values: object) -> "Series":
        """Return the series with exact values, or expressions, in place of symbols given by name.

        One value may use another: `subs(omega="sqrt(g*k)", k=0.1)` leaves no k. A value that
        makes a frequency or a denominator vanish raises `ResonanceError`.
        """
        known = {*_symbols(self), *self._flow_names}
        values = by_own_names(values, known)
        check_symbols(values, known)
        return substituted(self, values)


def _conditions(series: Series) -> tuple[sp.Expr, ...]:
    """A series may be given a function in place of its conditions, to call on first use."""
    held = vars(series)
    with DERIVING:
        if callable(held["conditions"]):
            held["conditions"] = held["conditions"]()
    conditions: tuple[sp.Expr, ...] = held["conditions"]
    return conditions


Series.conditions = property(  # type: ignore[assignment]
    _conditions, lambda series, value: vars(series).update(conditions=value)
)


def check_symbols(values: Mapping[str, object], known: Collection[str]) -> None:
    """Refuse a value for a name that is neither known nor used in another value."""
    used = {s.name for n, v in values.items() for s in exact(v, f"the value of {n}").free_symbols}
    for name in sorted(values.keys() - used - set(known)):
        raise unknown("symbol", name, sorted(known))


def substituted(series: Series, values: Mapping[str, object]) -> Series:
    """Do `Series.subs`, passing over the names that this series lacks."""
    known = _symbols(series)
    rules = _rules(values, known)
    if not rules:
        return series
    _warn_of_varying(rules, {*series.axes, *COORDINATES})
    given = ", ".join(f"{symbol} = {value}" for symbol, value in rules.items())
    conditions = [_replaced(condition, rules) for condition in series.conditions]
    for condition, value in zip(series.conditions, conditions, strict=True):
        if value.has(*NOT_FINITE) or is_zero(value):
            raise ResonanceError(
                f"resonance: {condition} vanishes at {given}, and the result holds only where it "
                "does not. Choose other values, or write these into the flow itself, so that the "
                "steady terms enter the mean"
            )

    def convert(expression: sp.Expr) -> sp.Expr:
        result = _replaced(expression, rules)
        if result.has(*NOT_FINITE, sp.I):
            raise ResonanceError(
                f"a denominator vanishes or a root is not real at {given}; choose other values"
            )
        return expression if result is expression else collected(result, (*series.axes, "t"))

    return replace(
        series,
        terms={
            n: term.applyfunc(convert) if series.is_vector else convert(term)
            for n, term in series.terms.items()
        },
        conditions=tuple(dict.fromkeys(c for c in conditions if not c.is_number)),
        abbreviations={name: _replaced(e, rules) for name, e in series.abbreviations.items()},
        notes=(*series.notes, f"With {given}."),
        replaced=(*series.replaced, *(symbol.name for symbol in rules)),
    )


def _rules(
    values: Mapping[str, object], known: Mapping[str, sp.Symbol]
) -> dict[sp.Symbol, sp.Expr]:
    """Return the values of known symbols, each with the others put into it.

    Values that go in a circle, as in k = 2 k or a swap, take effect all at once.
    """
    pending = {name: exact(value, f"the value of {name}") for name, value in values.items()}
    done: dict[str, sp.Expr] = {}
    while settled := {
        name: value
        for name, value in pending.items()
        if not any(symbol.name in pending for symbol in value.free_symbols)
    }:
        done |= settled
        pending = {
            name: _replaced(v, {s: settled[s.name] for s in v.free_symbols if s.name in settled})
            for name, v in pending.items()
            if name not in settled
        }
        for value in pending.values():
            check_size(value)
    done |= pending
    return {known[n]: _value(known[n], done[n], known) for n in values if n in known}


def _warn_of_varying(rules: Mapping[sp.Symbol, sp.Expr], coordinates: Collection[str]) -> None:
    for symbol, value in rules.items():
        if symbol.name not in coordinates and any(
            s.name in coordinates for s in value.free_symbols
        ):
            warn(
                f"{symbol} was a constant in the derivation, so the result lacks the derivatives "
                f"of {value}. To have them, write it into the flow."
            )


def _symbols(series: Series) -> dict[str, sp.Symbol]:
    others = {s.name: s for condition in series.conditions for s in condition.free_symbols}
    return dict(sorted((others | series.symbols).items()))


def _value(symbol: sp.Symbol, value: sp.Expr, known: Mapping[str, sp.Symbol]) -> sp.Expr:
    if value.has(*NOT_FINITE) or value.is_real is False:
        hint = "; derive a deep-water flow, or evaluate this one at h = inf" * (symbol.name == "h")
        raise InputError(f"the value of {symbol} must be real and finite, not {value}{hint}")
    if symbol.is_positive and value.is_negative:
        raise InputError(f"{symbol} is positive in this flow; {value} will not do")
    return value.xreplace({s: known[s.name] for s in value.free_symbols if s.name in known})


def _replaced(expression: sp.Expr, rules: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
    # SymPy would work out 9**(9**9) the moment that it was formed.
    for node in expression.atoms(sp.exp, sp.Pow):
        if node.has(sp.log) or (node.is_Pow and not node.exp.is_number):
            for factor in node.exp.atoms(sp.Symbol) & rules.keys():
                try:
                    check_size(sp.Dummy() ** rules[factor])
                except LimitError as error:
                    raise LimitError(f"the value of {factor}: {error}") from None
    if expression.has(sp.Derivative):
        return expression.subs(rules, simultaneous=True)
    return expression.xreplace(rules)

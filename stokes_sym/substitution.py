"""Put values into a result, and refuse those at which it does not hold."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import TypeVar

import sympy as sp

from stokes_sym.algebra.complex_parts import is_declared_complex, may_be_complex
from stokes_sym.algebra.ring import collected, is_zero
from stokes_sym.algebra.sampling import Sample
from stokes_sym.errors import InputError, LimitError, ResonanceError, unknown, warn
from stokes_sym.numerics.given import checked_equations
from stokes_sym.numerics.pipeline import imaginary_units
from stokes_sym.output.formula import Formula, written_out
from stokes_sym.output.notes import listing
from stokes_sym.reading.expressions import COORDINATES, NOT_FINITE, check_size, exact, has_decimals
from stokes_sym.vocabulary import Word, by_own_names, check_only_one

_LONG_SUM = 30
_ROUNDING = 1e-12
F = TypeVar("F", bound=Formula)


def check_symbols(values: Mapping[str, object], known: Collection[str]) -> None:
    """Refuse a value for a name that is neither known nor used in another value."""
    for name in sorted(values.keys() - _used(values) - set(known)):
        raise unknown("symbol", name, sorted(known))


def in_symbols(
    values: Mapping[str, object], known: Collection[str], words: Iterable[Word] = ()
) -> dict[str, object]:
    """Return the values, with a symbol for each word such as amplitude or period.

    A word that another value uses, as in a = height/2, is the user's own symbol.
    """
    taken = {*known, *_used(values)}
    result = by_own_names(values, taken)
    for word in (word for word in words if word.name in values and word.name not in taken):
        check_only_one(result, word.symbol, word.name)
        result[word.symbol] = word.formula
    return result


def _used(values: Mapping[str, object]) -> set[str]:
    return {s.name for n, v in values.items() for s in exact(v, f"the value of {n}").free_symbols}


def substituted(series: F, values: Mapping[str, object], names: Collection[str] = ()) -> F:
    """Do `Series.subs`, passing over what this series lacks. `names` are those of its flow."""
    known = all_symbols(series)
    unit = imaginary_units({*known, *names, *values})
    rules = _rules(values, known, unit)
    if not rules:
        return series
    _warn_of_varying(rules, {*series.axes, *COORDINATES})
    given = ", ".join(f"{symbol} = {value}" for symbol, value in rules.items())
    in_decimals = has_decimals([values[symbol.name] for symbol in rules])
    note = listing("With", rules.items(), in_decimals)
    equations = checked_equations(series.given, partial(_replaced, rules=rules), given)
    replaced = (*series.replaced, *(symbol.name for symbol in rules))
    definitions = _definitions(series, rules, given)
    if definitions:  # a resonance may show only when they are written out
        for condition in written_out(series).conditions:
            _checked_condition(condition, rules, series.axes, given)
    rules |= {known[n]: e for n, e in definitions.items() if n in known and e.is_number}
    conditions = [_checked_condition(c, rules, series.axes, given) for c in series.conditions]
    positive = [_replaced(e, rules) for e in series.positive]
    for expression, value in zip(series.positive, positive, strict=True):
        if _never_positive(value):
            raise InputError(
                f"the {series.name} holds only where {expression} is positive, which it is not at "
                f"{given}. Choose other values, or write these into the flow itself; a drift that "
                "does not decay with depth needs a finite depth"
            )
    has_complex = any(map(may_be_complex, series.terms.values()))

    def convert(expression: sp.Expr) -> sp.Expr:
        result = _replaced(expression, rules)
        if result.has(*NOT_FINITE) or (result.has(sp.I) and not has_complex):
            raise ResonanceError(
                f"a denominator vanishes or a root is not real at {given}; choose other values"
            )
        return expression if result is expression else _simplified(result, (*series.axes, "t"))

    return replace(
        series,
        terms={
            n: term.applyfunc(convert) if series.is_vector else convert(term)
            for n, term in series.terms.items()
        },
        conditions=tuple(dict.fromkeys(c for c in conditions if not c.is_number)),
        positive=tuple(dict.fromkeys(e for e in positive if not e.is_number)),
        abbreviations={name: _replaced(e, rules) for name, e in series.abbreviations.items()},
        notes=(*series.notes, note),
        given=equations,
        _has_decimals=series._has_decimals or in_decimals,
        definitions=definitions,
        replaced=replaced,
    )


def _simplified(expression: sp.Expr, coordinates: tuple[str, ...]) -> sp.Expr:
    """Collect a term: by layer if it has layers, and by summand if it is a sum over many waves."""
    if isinstance(expression, sp.Piecewise):
        return sp.Piecewise(*((_simplified(e, coordinates), test) for e, test in expression.args))
    steps = (f for f in expression.atoms(sp.Abs) if not may_be_complex(f.args[0]))
    if any(symbol.name in coordinates for f in steps for symbol in f.free_symbols):
        return expression
    if expression.is_Add and len(expression.free_symbols) + len(expression.args) > _LONG_SUM:
        return sp.Add(*(collected(term, coordinates) for term in expression.args))
    return collected(expression, coordinates)


def _definitions(
    series: Formula, rules: Mapping[sp.Symbol, sp.Expr], given: str
) -> dict[str, sp.Expr]:
    """Return the definitions at these values, less those that are given a value themselves."""
    names = {symbol.name for symbol in rules}
    found = {n: _replaced(e, rules) for n, e in series.definitions.items() if n not in names}
    for name, value in found.items():
        if value.has(*NOT_FINITE) or value.is_real is False:
            raise InputError(f"{name} is not real and finite at {given}; choose other values")
    return found


def _checked_condition(
    condition: sp.Expr, rules: Mapping[sp.Symbol, sp.Expr], axes: Collection[str], given: str
) -> sp.Expr:
    """Return a condition at these values, unless it vanishes as it would if they were in the flow.

    That is so if it vanishes for positive parameters, or to 12 digits.
    """
    value = _replaced(condition, rules)
    terms = [_replaced(term, rules) for term in sp.Add.make_args(condition)]
    is_lost = sp.Tuple(value, *terms).has(*NOT_FINITE)
    if not is_lost and _has_imaginary_root(value):  # as a vertical wavenumber may be
        if not value.is_number or abs(value.n(20)) > _ROUNDING:
            return value
        is_lost = True
    if value == condition or not (is_lost or _cancel(terms) or is_zero(value)):
        return value
    if any(symbol.name in axes for symbol in condition.free_symbols):
        raise ResonanceError(
            f"critical level: {condition} vanishes at {given}, so the wave moves with the current "
            "there and the result does not hold. Choose other values"
        )
    raise ResonanceError(
        f"resonance: {condition} vanishes at {given}, and the result holds only where it "
        "does not. Choose other values, or write these into the flow itself, so that the "
        "steady terms enter the mean"
    )


def _has_imaginary_root(value: sp.Expr) -> bool:
    return any(not p.exp.is_integer and p.base.is_negative for p in value.atoms(sp.Pow))


def _cancel(terms: list[sp.Expr]) -> bool:
    try:
        values = list(map(Sample(), terms))
    except ZeroDivisionError:
        return True
    return bool(abs(sum(values)) <= _ROUNDING * sum(map(abs, values)))


def _never_positive(value: sp.Expr) -> bool:
    """Parameters in a rate of decay are taken as positive, as when a flow is integrated."""
    unsigned = [s for s in value.free_symbols if not (s.is_positive or s.is_negative)]
    return value.xreplace({s: sp.Dummy(positive=True) for s in unsigned}).is_positive is False


def _rules(
    values: Mapping[str, object], known: Mapping[str, sp.Symbol], unit: Mapping[str, sp.Expr]
) -> dict[sp.Symbol, sp.Expr]:
    """Return the values of known symbols, each with the others put into it.

    Values that go in a circle, as in k = 2 k or a swap, take effect all at once.
    """
    pending = {
        name: exact(value, f"the value of {name}", unit if _is_complex(name, known) else None)
        for name, value in values.items()
    }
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


def _is_complex(name: str, known: Mapping[str, sp.Symbol]) -> bool:
    return name in known and is_declared_complex(known[name])


def all_symbols(series: Formula) -> dict[str, sp.Symbol]:
    stated = (
        *series.conditions,
        *series.positive,
        *chain(*series.given),
        *series.definitions.values(),
    )
    others = {s.name: s for e in stated for s in e.free_symbols}
    return dict(sorted((others | series.symbols).items()))


def _value(symbol: sp.Symbol, value: sp.Expr, known: Mapping[str, sp.Symbol]) -> sp.Expr:
    if value.has(*NOT_FINITE) or (value.is_real is False and not is_declared_complex(symbol)):
        hint = "; derive a deep-water flow, or evaluate this one at h = inf" * (symbol.name == "h")
        raise InputError(f"the value of {symbol} must be real and finite, not {value}{hint}")
    if symbol.is_positive and value.is_negative:
        raise InputError(f"{symbol} is positive in this flow; {value} will not do")
    if symbol.is_integer and value.is_integer is False:
        raise InputError(f"{symbol} is a whole number in this flow; {value} will not do")
    value = value.xreplace({s: known[s.name] for s in value.free_symbols if s.name in known})
    if not is_declared_complex(symbol) and may_be_complex(value) and collected(sp.im(value)) != 0:
        raise InputError(f"{symbol} is real in this flow; {value} will not do")
    return value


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

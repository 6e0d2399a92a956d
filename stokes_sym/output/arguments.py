"""The arguments of a formula in code: its symbols, and the values of unspecified functions."""

from collections.abc import Iterable, Mapping

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.functions.special.bessel import BesselBase

from stokes_sym.output.formula import Formula
from stokes_sym.output.inputs import components, distinct_parts
from stokes_sym.reading.expressions import COORDINATES

_COMPLEX_PARTS = (sp.re, sp.im, sp.conjugate, sp.arg)


def entries_of(formula: Formula) -> list[sp.Expr]:
    """Return every component of every order."""
    return [entry for term in formula.terms.values() for entry in components(term)]


def function_of(part: sp.Basic) -> sp.Expr | None:
    """Return the unspecified function of which `part` is a value or a derivative, if any."""
    if isinstance(part, sp.Subs):
        part = part.expr
    if isinstance(part, sp.Derivative):
        part = part.expr
    return part if isinstance(part, AppliedUndef) else None


def arguments_in(expressions: Iterable[sp.Basic]) -> set[sp.Expr]:
    """Return the symbols and the values of unspecified functions, without looking inside those."""
    parts = distinct_parts(expressions, lambda part: function_of(part) is not None)
    return {p for p in parts if isinstance(p, sp.Symbol) or function_of(p) is not None}


def with_their_symbols(expressions: Iterable[sp.Basic]) -> set[sp.Expr]:
    """Return `arguments_in`, and the symbols that the unspecified functions depend on."""
    found = arguments_in(expressions)
    return found.union(*(part.free_symbols for part in found))


def argument_names(
    expressions: Iterable[sp.Expr], known: Mapping[sp.Expr, str] | None = None
) -> dict[sp.Expr, str]:
    """Name the symbols, and the unspecified functions: U(z) is U, and its derivative is U_z.

    The `known` names are kept. Arguments that are spelled alike, in two formulas, share a name.
    """
    names = dict(known or {})
    spellings = {_precedence(part): name for part, name in names.items()}
    taken = set(names.values())
    for part in sorted(with_their_symbols(expressions) - names.keys(), key=_precedence):
        wanted = name = _wanted_name(part)
        count = 1
        while name in taken:
            count += 1
            name = f"{wanted}_{count}"
        names[part] = spellings.setdefault(_precedence(part), name)
        taken.add(names[part])
    return names


def whole_numbers(expressions: Iterable[sp.Expr]) -> set[sp.Expr]:
    """Return the symbols that code rounds: those of a degree, or of a whole Bessel order."""
    calls = (p for p in distinct_parts(expressions) if isinstance(p, sp.hermite | BesselBase))
    whole = (p.args[0] for p in calls if isinstance(p, sp.hermite) or p.args[0].is_integer)
    return set().union(*(order.free_symbols for order in whole))


def complex_heads(formula: Formula) -> frozenset[sp.Basic]:
    """Return the symbols and the unspecified functions that take complex values.

    Those are the ones made with complex=True. One with no assumptions counts too if it stands under
    re, im, arg or conjugate, except for a symbol of a bare expression, where people rarely declare.
    """
    expressions = [*entries_of(formula), *formula.conditions]
    undecided = [part for part in arguments_in(expressions) if may_be_complex(part)]
    if not undecided:
        return frozenset()
    split = [part for part in distinct_parts(expressions) if isinstance(part, _COMPLEX_PARTS)]
    inside = {part for part in arguments_in(split) if formula.order or not part.is_Symbol}
    if formula.order:  # a derived result shows a modulus only of a function that is complex
        moduli = [part for part in distinct_parts(expressions) if isinstance(part, sp.Abs)]
        inside |= {part for part in arguments_in(moduli) if not part.is_Symbol}
    return frozenset(head(p) for p in undecided if p in inside or is_declared_complex(p))


def is_declared_complex(part: sp.Expr) -> bool:
    """Tell whether an argument was made with complex=True or real=False."""
    value = _value(part)
    return bool(value.is_complex or value.is_real is False) and may_be_complex(part)


def may_be_complex(part: sp.Expr) -> bool:
    """Tell whether an argument is neither known to be real nor a coordinate."""
    return not _value(part).is_extended_real and not (part.is_Symbol and part.name in COORDINATES)


def head(part: sp.Expr) -> sp.Basic:
    """Return a symbol itself, and U for U(z), U(0) or a derivative of U."""
    return part if part.is_Symbol else _value(part).func


def _value(part: sp.Expr) -> sp.Expr:
    return part if (function := function_of(part)) is None else function


def _precedence(part: sp.Expr) -> tuple[bool, bool, str, int]:
    return not part.is_Symbol, part.is_Dummy, str(part), getattr(part, "dummy_index", 0)


def _wanted_name(part: sp.Expr) -> str:
    function = _value(part)
    derivative = part.expr if isinstance(part, sp.Subs) else part
    if not isinstance(derivative, sp.Derivative):
        return str(function.name)
    if not any(variable.is_Dummy for variable in derivative.variables) and derivative is part:
        return f"{function.name}_{''.join(sorted(map(str, derivative.variables)))}"
    if len(function.args) == 1:
        count = len(derivative.variables)
        return f"{function.name}_prime{count if count > 1 else ''}"
    places = (str(function.args.index(v) + 1) for v in derivative.variables if v in function.args)
    return f"{function.name}_d{''.join(sorted(places))}"

"""The definitions of a flow that is given in Python."""

import graphlib
from collections.abc import Mapping

import sympy as sp

from stokes_sym.errors import InputError
from stokes_sym.flows.written import given_expression, name_list
from stokes_sym.reading.definitions import names_in
from stokes_sym.reading.syntax import parse
from stokes_sym.reading.tokens import Source


def defined_names(
    definitions: Mapping[str, object], names: Mapping[str, sp.Expr]
) -> dict[str, sp.Expr]:
    """Return the value of each name. One definition may use another, in any order."""
    given = {name_list([key], "defined names")[0]: value for key, value in definitions.items()}
    for name in sorted(given.keys() & names.keys()):
        raise InputError(f"cannot define {name}: that name is taken; rename it")
    needs = {name: given.keys() & _names_in(value, name) for name, value in given.items()}
    try:
        ordered = list(graphlib.TopologicalSorter(needs).static_order())
    except graphlib.CycleError as error:
        circle = " -> ".join(error.args[1])
        raise InputError(f"the definitions go in a circle, {circle}; break it") from None
    defined: dict[str, sp.Expr] = {}
    known = dict(names)
    for name in ordered:
        value = given_expression(given[name], f"the definition of {name}", known)
        known[name] = defined[name] = written_out(defined, value)
    return {name: defined[name] for name in given}


def written_out(defined: Mapping[str, sp.Expr], expression: sp.Expr) -> sp.Expr:
    """Put in the definition of each SymPy symbol that has one, in the expression's own symbols."""
    own = {symbol.name: symbol for symbol in expression.free_symbols}
    values = {
        symbol: defined[name].xreplace({s: own.get(s.name, s) for s in defined[name].free_symbols})
        for name, symbol in own.items()
        if name in defined
    }
    return expression.xreplace(values) if values else expression


def _names_in(value: object, name: str) -> set[str]:
    if isinstance(value, str):
        return set(names_in(parse(Source(value, f"the definition of {name}"))))
    return {symbol.name for symbol in getattr(value, "free_symbols", ())}

"""Side conditions as a user gives them: equations, and inequalities between parameters."""

from collections.abc import Callable, Iterable, Mapping
from itertools import pairwise

import sympy as sp

from stokes_sym.errors import InputError
from stokes_sym.flows.written import Given, given_expression, located
from stokes_sym.reading.expressions import to_expression
from stokes_sym.reading.profiles import flow_functions
from stokes_sym.reading.syntax import parse_relation
from stokes_sym.reading.tokens import Source

_EXAMPLE = 'as in given = ["K^2 == k^2 + l^2"]'


def read_given(
    entries: object,
    names: Mapping[str, sp.Expr],
    place: str = "given",
    source: Callable[[str], Source] = lambda text: Source(text, "given"),
) -> tuple[Given, ...]:
    """Return each condition with its two sides, and "==" or ">" as its form."""
    entries = [entries] if isinstance(entries, str | sp.Basic) else entries
    if not isinstance(entries, list | tuple | None):
        raise InputError(f"{place}: give a list of equations, {_EXAMPLE}")
    found = []
    for entry in entries or ():
        if isinstance(entry, str):
            trees, signs = parse_relation(source(entry))
            sides = [to_expression(tree, names, flow_functions(names, True)) for tree in trees]
        elif isinstance(entry, sp.Rel):
            sides, signs = [given_expression(s, place, names) for s in entry.args], [entry.rel_op]
        elif entry is sp.true:
            continue
        else:
            is_decided = isinstance(entry, bool) or entry is sp.false
            cause = f"one is plainly {entry}" if is_decided else f"{entry!r:.60} is no equation"
            raise InputError(f"{place}: {cause}. Give sympy.Eq(left, right) or text, {_EXAMPLE}")
        for sign, (left, right) in zip(signs, pairwise(sides), strict=True):
            if sign not in ("==", "<", ">"):
                raise InputError(f"{place}: {sign} cannot be used; write ==, < or >")
            pair = (right, left) if sign == "<" else (left, right)
            found.append(Given("==" if sign == "==" else ">", pair, place))
    return tuple(found)


def equations(given: Iterable[Given]) -> tuple[tuple[sp.Expr, sp.Expr], ...]:
    """Return the two sides of each equation."""
    return tuple((g.expressions[0], g.expressions[1]) for g in given if g.form == "==")


def positive(given: Iterable[Given]) -> tuple[sp.Expr, ...]:
    """Return what each inequality says is positive, unless it is so anyway."""
    found: list[sp.Expr] = []
    for form, (left, right), place in given:
        if form == ">" and not (left - right).is_positive:
            with located(place):
                if (left - right).is_nonpositive or right - left in found:
                    raise InputError(f"the given {left} > {right} cannot hold; correct it")
            found.append(left - right)
    return tuple(found)

"""Partial derivatives of formulas, exported with them."""

import functools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import sympy as sp

from stokes_sym.errors import InputError, unknown
from stokes_sym.output.arguments import arguments_in, complex_heads, head
from stokes_sym.output.formula import Formula, Term, written_out
from stokes_sym.reading.expressions import COORDINATES


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class PartialDerivative(Formula):
    """The derivative of `parent`. In code it takes its parent's arguments, used or not."""

    parent: Formula


def with_derivatives(
    formulas: Sequence[Formula], variables: str | Iterable[str | sp.Symbol] | None
) -> list[Formula]:
    """Return each formula followed by its first derivatives, named like `stokes_drift_dz`.

    `variables` is "xyzt", "x,y,z,t" or a sequence of names or symbols: coordinates, or any symbol
    of the formulas. Every other symbol is held fixed, and a vector is taken component by component.
    """
    known = list(
        dict.fromkeys([*COORDINATES, *(n for f in formulas for n in written_out(f).symbols)])
    )
    names = _variable_names(variables, known)
    results = [
        each
        for formula in formulas
        for each in (formula, *(_derivative(formula, name) for name in names))
    ]
    taken = [result.name for result in results]
    for repeated in (name for name in taken if taken.count(name) > 1):
        raise InputError(f"{repeated!r} names both a result and a derivative; rename the result")
    return results


def _variable_names(
    variables: str | Iterable[str | sp.Symbol] | None, known: list[str]
) -> list[str]:
    if variables is None:
        return []
    if isinstance(variables, str | sp.Symbol):
        variables = [variables]
    if not isinstance(variables, Iterable):
        raise InputError(f"derivatives takes the variables' names, as in 'xyzt', not {variables!r}")
    names: list[str] = []
    for word in " ".join(map(str, variables)).replace(",", " ").split():
        if word not in known and not set(word) <= {*COORDINATES, "s"} & set(known):
            raise unknown("variable to differentiate by", word, known)
        names += [word] if word in known else word
    return list(dict.fromkeys(names))


def _derivative(formula: Formula, name: str) -> PartialDerivative:
    if any(s.name == name for value in formula.definitions.values() for s in value.free_symbols):
        formula = written_out(formula)
    if name in formula.replaced and name not in formula.symbols:
        raise InputError(
            f"{formula.name} is not written out as a function of {name}, so it has no plain "
            f"derivative by {name}; leave {name} unset, or differentiate by its own coordinates"
        )
    variable = formula.symbols.get(name, sp.Symbol(name, real=True))
    kept = complex_heads(formula)
    if variable in kept:
        raise InputError(
            f"{name} is complex, so {formula.name} has no plain derivative by it; "
            "write it with two real symbols, and differentiate by those"
        )
    return PartialDerivative(
        name=f"{formula.name}_d{name}",
        terms={
            order: _differentiate(term, variable, kept) for order, term in formula.terms.items()
        },
        title=f"Derivative of {formula.name} with respect to {name}",
        label=f"d{formula.label}/d{name}" if formula.label else "",
        latex_label=_latex_label(formula, name),
        notes=formula.notes,
        meanings=formula.meanings,
        conditions=formula.conditions,
        abbreviations=formula.abbreviations,
        axes=formula.axes,
        definitions=formula.definitions,
        positive=formula.positive,
        given=formula.given,
        _has_decimals=formula._has_decimals,
        parent=written_out(formula),
    )


def _latex_label(formula: Formula, name: str) -> str:
    # A longer name may hold a user's text, which only the LaTeX printer knows how to escape.
    plain = len(name) == 1 and name.isascii() and name.isalpha()
    return rf"\partial_{name} {formula.latex_label}" if plain and formula.latex_label else ""


def _differentiate(term: Term, variable: sp.Symbol, kept: frozenset[sp.Basic]) -> Term:
    """Apply the sum and product rules here, since `diff` would visit every large coefficient."""
    if isinstance(term, sp.MatrixBase):
        return sp.ImmutableMatrix([_differentiate(entry, variable, kept) for entry in term])
    pieces = []
    for product in sp.Add.make_args(term):
        factors = sp.Mul.make_args(product)
        for index, factor in enumerate(factors):
            if slope := _factor_derivative(factor, variable, kept):
                others = (*factors[:index], *factors[index + 1 :])
                pieces.append(sp.Mul(*others, slope[0]))
    return sp.Add(*pieces)


@functools.lru_cache(maxsize=4096)
def _factor_derivative(
    factor: sp.Expr, variable: sp.Symbol, kept: frozenset[sp.Basic]
) -> tuple[sp.Expr, ...]:
    """Return the derivative in a tuple, which is empty if it is zero."""
    if not factor.has_free(variable):
        return ()
    if factor.is_Add:
        return (_differentiate(factor, variable, kept),)
    base, power = factor.as_base_exp()
    if isinstance(base, sp.Abs) and power.is_even and kept & set(map(head, arguments_in([base]))):
        w = base.args[0]  # SymPy's own derivative of |w|² divides by w
        rate = sp.re(sp.conjugate(w) * _differentiate(w, variable, kept), evaluate=False)
        return (power * base ** (power - 2) * rate,)
    # Symbols other than `kept` are real in code; without that, abs(x) would give re(x) and im(x).
    real = {s: sp.Dummy(s.name, real=True) for s in factor.free_symbols - kept if not s.is_real}
    slope = sp.diff(factor.xreplace(real), real.get(variable, variable))
    return (slope.xreplace({dummy: symbol for symbol, dummy in real.items()}),)

"""Turn whatever a user hands to `export` or `kernel` into checked formulas."""

import numbers
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

import sympy as sp

from stokes_sym.errors import InputError
from stokes_sym.output.formula import Formula, Term


def as_formulas(result: object, name: str | None = None) -> list[Formula]:
    """Return `result` as formulas with distinct names.

    It may be a formula, a SymPy expression, a vector or a list of three expressions, a mapping of
    names to any of these, or a sequence of formulas. A bare expression becomes order 0 of a formula
    called `name`, or "f". Text is refused, since SymPy would run it as Python.
    """
    if isinstance(result, Mapping):
        formulas = [_as_formula(value, _checked_name(key)) for key, value in result.items()]
    elif isinstance(result, list | tuple) and all(isinstance(item, Formula) for item in result):
        formulas = list(result)
    else:
        formulas = [_as_formula(result, None if name is None else _checked_name(name))]
    if not formulas:
        raise InputError("there is nothing to export; give at least one result or expression")
    names = [formula.name for formula in formulas]
    for repeated in (name for name in names if names.count(name) > 1):
        raise InputError(
            f"two results are called {repeated!r}; name them with a mapping, as in "
            "{'first': one, 'second': other}"
        )
    for formula in formulas:
        _check_parts(formula)
    return formulas


def distinct_parts(
    expressions: Iterable[sp.Basic], is_leaf: Callable[[sp.Basic], bool] | None = None
) -> Iterator[sp.Basic]:
    """Yield every distinct subexpression once, without recursion and without entering a leaf."""
    seen: set[sp.Basic] = set()
    pending = list(expressions)
    while pending:
        part = pending.pop()
        if part not in seen:
            seen.add(part)
            yield part
            if not (is_leaf and is_leaf(part)):
                pending.extend(part.args)


def components(term: Term) -> list[sp.Expr]:
    """Return the three components of a vector, or a scalar alone in a list."""
    return list(term) if isinstance(term, sp.MatrixBase) else [term]


def _checked_name(name: object) -> str:
    if not isinstance(name, str | sp.Symbol) or not str(name).strip():
        raise InputError(f"a result's name must be text, such as 'drift', not {name!r}")
    return str(name)


def _as_formula(value: object, name: str | None) -> Formula:
    if not isinstance(value, Formula):
        return Formula(name or "f", {0: _as_term(value)})
    if name in (None, value.name):
        return value
    kept = (
        "title",
        "notes",
        "meanings",
        "conditions",
        "abbreviations",
        "axes",
        "definitions",
        "positive",
        "given",
        "_has_decimals",
    )
    return Formula(str(name), value.terms, **{field: getattr(value, field) for field in kept})


def _as_term(value: object) -> Term:
    if not isinstance(value, sp.MatrixBase | list | tuple | sp.Tuple):
        return _as_expression(value)
    entries: Sequence[object] = list(value)
    if len(entries) != 3:
        raise InputError(
            f"a vector needs three components, not {len(entries)}; pad it with zeros, "
            "or name each part with a mapping, as in {'u': u, 'w': w}"
        )
    return sp.ImmutableMatrix([_as_expression(entry) for entry in entries])


def _as_expression(value: object) -> sp.Expr:
    if isinstance(value, str | bytes):
        raise InputError(
            "text is not read as a formula here; build a SymPy expression from sympy.symbols"
        )
    if isinstance(value, numbers.Number) and not isinstance(value, bool):
        value = sp.sympify(value, strict=True)  # strict: converts numbers, never parses
    if isinstance(value, sp.Poly):
        value = value.as_expr()
    if not isinstance(value, sp.Expr) or value.is_Matrix:
        raise InputError(
            f"expected a derived quantity, a SymPy expression or a vector of three, not "
            f"{type(value).__name__}; from a Lagrangian mean, pick one such as .stokes_drift"
        )
    return value


def _check_parts(formula: Formula) -> None:
    entries = [entry for term in formula.terms.values() for entry in components(term)]
    symbols: dict[str, sp.Symbol] = {}
    for part in distinct_parts(entries):
        if part is sp.nan or part is sp.zoo:
            raise InputError(
                f"{formula.name} holds {part}, left by a division by zero; "
                "take the limit instead of substituting the value"
            )
        named = isinstance(part, sp.Symbol) and not isinstance(part, sp.Dummy)
        if named and symbols.setdefault(part.name, part) != part:
            raise InputError(
                f"{formula.name} holds two different symbols called {part.name!r}, made with "
                "different assumptions (such as positive=True); make it once and use it throughout"
            )

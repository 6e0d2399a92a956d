"""Derivatives of an unspecified function at any arguments, such as F′(x sin α + z cos α) or W′(0).

SymPy writes these as `Subs`, which takes two symbols of one name for the same symbol. Its cache
would then mix the user's symbols with the ring's real ones, so inside a ring they are `Jet`s.
"""

from functools import lru_cache
from typing import ClassVar

import sympy as sp
from sympy.core.function import AppliedUndef


class Jet(sp.Function):
    """The derivative of `function`, so many times by each argument, as a function itself."""

    function: ClassVar[sp.FunctionClass]
    orders: ClassVar[tuple[int, ...]]
    is_real = True
    is_number = False  # not even W(0) has a known value

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        orders = tuple(n + (i == argindex) for i, n in enumerate(self.orders, 1))
        return _jet(self.function, orders)(*self.args)

    def at(self, variables: tuple[sp.Symbol, ...]) -> sp.Expr:
        """Return the same derivative, in SymPy's form, at bare variables."""
        counts = [pair for pair in zip(variables, self.orders, strict=True) if pair[1]]
        return self.function(*variables).diff(*counts) if counts else self.function(*variables)


def with_jets(expression: sp.Expr) -> sp.Expr:
    """Return the expression with a jet for each unspecified function of more than bare symbols."""
    if not expression.has(AppliedUndef):
        return expression
    if not expression.has(sp.Subs) and all(map(is_bare, expression.atoms(AppliedUndef))):
        return expression
    return _converted(expression, frozenset())


def without_jets(expression: sp.Expr) -> sp.Expr:
    """Return the expression in SymPy's own forms."""
    return expression.replace(lambda node: isinstance(node, Jet), _as_subs)


def is_bare(function: sp.Expr) -> bool:
    """Whether the arguments are distinct symbols, as in U(z) or A(x, t)."""
    return len({argument for argument in function.args if argument.is_Symbol}) == len(function.args)


@lru_cache(maxsize=None)  # noqa: UP033
def _jet(function: sp.FunctionClass, orders: tuple[int, ...]) -> type[Jet]:
    name = "_".join(["", function.name, *map(str, orders)])
    return type(Jet)(name, (Jet,), {"function": function, "orders": orders})  # type: ignore


def _converted(node: sp.Expr, bound: frozenset[sp.Symbol]) -> sp.Expr:
    if not node.has(AppliedUndef):
        return node
    if isinstance(node, sp.Subs):
        inner = _converted(node.expr, bound | set(node.variables))
        points = (_converted(point, bound) for point in node.point)
        return inner.xreplace(dict(zip(node.variables, points, strict=True)))
    if isinstance(node, sp.Derivative):
        return _converted(node.expr, bound).diff(*node.variable_count)
    arguments = [_converted(argument, bound) for argument in node.args]
    if isinstance(node, AppliedUndef) and not (is_bare(node) and bound.isdisjoint(node.args)):
        return _jet(node.func, (0,) * len(arguments))(*arguments)
    return node.func(*arguments)


def _as_subs(jet: Jet) -> sp.Expr:
    pairs = enumerate(zip(jet.args, jet.orders, strict=True))
    bound = {i: sp.Symbol(f"_xi_{i + 1}") for i, (a, n) in pairs if n and not _is_free(jet, a)}
    variables = tuple(bound.get(i, argument) for i, argument in enumerate(jet.args))
    if not bound:
        return jet.at(variables)
    return sp.Subs(jet.at(variables), tuple(bound.values()), tuple(jet.args[i] for i in bound))


def _is_free(jet: Jet, argument: sp.Expr) -> bool:
    """Whether an argument is a symbol that no other holds, so that it can be differentiated by."""
    return bool(argument.is_Symbol) and sum(other.has(argument) for other in jet.args) == 1

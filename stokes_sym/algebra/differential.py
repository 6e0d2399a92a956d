"""Differential equations for unspecified functions, as rules that remove their highest derivatives.

W″ = −N²W/c² replaces W″, and its derivatives replace W‴ and the rest.
"""

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.algebra.jets import Jet, is_bare
from stokes_sym.errors import InputError

_MOST_STEPS = 200


class _Rule(NamedTuple):
    function: sp.Expr
    orders: tuple[int, ...]
    value: sp.Expr

    def raised(self, orders: Sequence[int]) -> sp.Expr | None:
        """Return the value of a higher derivative of the function, or None if it is not one."""
        extra = [n - own for n, own in zip(orders, self.orders, strict=True)]
        return _derivative(self.value, self.function.args, extra) if min(extra) >= 0 else None


class DifferentialRules:
    """The rules that follow from some equations, each given as its two sides.

    One that is not linear in its highest derivative gives rules for the higher ones, and is itself
    left in `nonlinear`. `simplified` must give 0 for whatever is zero.
    """

    def __init__(
        self,
        equations: Iterable[tuple[sp.Expr, sp.Expr]] = (),
        coordinates: Collection[str] = (),
        simplified: Callable[[sp.Expr], sp.Expr] = sp.factor,
    ) -> None:
        self._rules: list[_Rule] = []
        self._coordinates, self._simplified = coordinates, simplified
        self.nonlinear: list[sp.Expr] = []
        equations = list(equations)
        lefts = (f for left, _ in equations for f in sorted(left.atoms(AppliedUndef), key=str))
        # Of two derivatives of one order, that of the eigenfunction goes: f″ and not U″.
        self._preferred = sorted(dict.fromkeys(lefts), key=lambda f: not _is_mode(f, equations))
        pending = [(left - right, left) for left, right in equations]
        for _ in range(_MOST_STEPS):
            if not pending:
                return
            pending += [(implied, sp.S.Zero) for implied in self._add(*pending.pop(0))]
        raise InputError("the given differential equations imply too many others; simplify them")

    def value_of(self, node: sp.Expr) -> sp.Expr | None:
        """Return what replaces a function or a derivative of one, or None if it stays."""
        for rule in self._rules:
            if not isinstance(node, Jet):
                value = rule.raised(_orders(node)) if _function(node) == rule.function else None
            elif node.function == rule.function.func and len(node.args) == len(rule.orders):
                value = rule.raised(node.orders)
                value = None if value is None else sp.Subs(value, rule.function.args, node.args)
            else:
                continue
            if value is not None:
                return value
        return None

    def _varying(self, expression: sp.Expr) -> set[sp.Symbol]:
        return {s for s in expression.free_symbols if s.name in self._coordinates}

    def _unknowns(self, expression: sp.Expr) -> set[sp.Expr]:
        found, nodes = set(), sp.preorder_traversal(expression)
        for node in nodes:
            if isinstance(_function(node), AppliedUndef | sp.Subs):
                nodes.skip()
                if not isinstance(node, sp.Subs) and is_bare(_function(node)):
                    found.add(node)
        return {node for node in found if self._varying(node)}

    def _reduced(self, expression: sp.Expr) -> sp.Expr:
        for _ in range(_MOST_STEPS):
            values = {node: self.value_of(node) for node in self._unknowns(expression)}
            if all(value is None for value in values.values()):
                return expression
            expression = expression.xreplace({n: n if v is None else v for n, v in values.items()})
        raise InputError("the given differential equations go in a circle; solve each for one term")

    def _add(self, zero: sp.Expr, left: sp.Expr) -> list[sp.Expr]:
        """Take in one equation, and return those that must be looked at because of it."""
        zero = self._simplified(self._reduced(zero))
        if zero == 0:
            return []
        unknowns = self._unknowns(zero)
        if not unknowns:
            raise InputError(
                f"the given equations cannot all hold: they need {zero} to vanish everywhere"
            )
        leader = max(unknowns, key=self._rank)
        if left in unknowns and sum(_function(node) == left for node in unknowns) == 1:
            leader = left  # U(z) == ... defines U
        X = sp.Dummy(real=True)
        whole = zero.xreplace({node: node for node in unknowns} | {leader: X})
        slope, function = self._simplified(whole.diff(X)), _function(leader)
        if slope.has(X):
            self.nonlinear.append(zero)
            return [zero.diff(s) for s in sorted(self._varying(function), key=str)]
        value = self._simplified(X - whole / slope)
        if value == 0 and leader == function and left != leader:
            raise InputError(f"the given equations contradict each other, unless {leader} is zero")
        if stray := self._varying(value) - set(function.args):
            raise InputError(
                f"a given equation makes {leader} depend on {min(map(str, stray))}; "
                "make that an argument of the function, or correct the equation"
            )
        return self._joined(_Rule(function, _orders(leader), value))

    def _joined(self, new: _Rule) -> list[sp.Expr]:
        """Add a rule. Return those that it changes, and the equality of its cross derivatives."""
        old, implied = self._rules, []
        self._rules = [new]
        kept = []
        for rule in old:
            zero = _derivative(rule.function, rule.function.args, rule.orders) - rule.value
            if any(self.value_of(node) is not None for node in self._unknowns(zero)):
                implied.append(zero)
                continue
            kept.append(rule)
            if rule.function == new.function:
                both = list(map(max, rule.orders, new.orders))
                implied.append(sp.sympify(rule.raised(both), strict=True) - new.raised(both))
        self._rules += kept
        return implied

    def _rank(self, node: sp.Expr) -> tuple[int, int, str, tuple[int, ...]]:
        function, count = _function(node), len(self._preferred)
        place = self._preferred.index(function) if function in self._preferred else count
        return sum(_orders(node)), -place, function.name, _orders(node)


def _is_mode(function: sp.Expr, equations: list[tuple[sp.Expr, sp.Expr]]) -> bool:
    """Whether an equation holds the function, and is satisfied if it vanishes."""
    zeros = [left - right for left, right in equations]
    return any(e.has(function) and e.subs(function, 0).doit() == 0 for e in zeros)


def _function(node: sp.Expr) -> sp.Expr:
    return node.expr if isinstance(node, sp.Derivative) else node


def _orders(node: sp.Expr) -> tuple[int, ...]:
    variables = node.variables if isinstance(node, sp.Derivative) else ()
    return tuple(variables.count(argument) for argument in _function(node).args)


def _derivative(f: sp.Expr, variables: Sequence[sp.Symbol], orders: Sequence[int]) -> sp.Expr:
    for variable, n in zip(variables, orders, strict=True):
        for _ in range(n):
            f = f.diff(variable)
    return f

"""Piecewise((a, z > 0), (b, -h < z <= 0), (c, True)), as SymPy writes it."""

from collections.abc import Callable

import sympy as sp

from stokes_sym.reading.syntax import Node


def piecewise(node: Node, build: Callable[[Node], sp.Expr]) -> sp.Expr:
    """Return a parsed Piecewise. Each child is a list: a value, then its comparisons."""
    branches = []
    for value, *comparisons in (branch.children for branch in node.children):
        tests = []
        for comparison in comparisons:
            try:
                tests.append(sp.Rel(*map(build, comparison.children), comparison.text))
            except TypeError:
                raise comparison.error("only real values can be compared") from None
        branches.append((build(value), sp.And(*tests)))
    return sp.Piecewise(*branches)

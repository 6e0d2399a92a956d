"""Layers: the unknowns that interior equations join, and the levels that bound them."""

from typing import NamedTuple

import sympy as sp

from stokes_sym.solver.problem import Problem


class Layer(NamedTuple):
    """Unknowns and interior equations by index, and the levels at which they have conditions."""

    unknowns: list[int]
    equations: set[int]
    levels: list[sp.Expr]

    @property
    def ends(self) -> set[int]:
        """The signs of the infinities that the layer reaches."""
        return {int(sp.sign(level)) for level in self.levels if level.is_infinite}


def layers(problem: Problem) -> list[Layer]:
    profiled = [i for i, u in enumerate(problem.unknowns) if problem.has_profile(u)]
    held = [{i for i in profiled if e.residual.has(problem.unknowns[i])} for e in problem.equations]
    inside = [e for e, equation in enumerate(problem.equations) if equation.level is None]
    outside = [(e.level, held[i]) for i, e in enumerate(problem.equations) if e.level is not None]
    groups = [{i} for i in profiled]
    for e in inside:
        if joined := [group for group in groups if group & held[e]]:
            groups = [g for g in groups if g not in joined] + [set().union(*joined)]
    found = []
    for group in groups:
        levels = [level for level, unknowns in outside if unknowns & group]
        if len({problem.without_waves(level) for level in levels}) < 2:
            # An infinite level that names no unknown is anyone's.
            levels += [level for level, unknowns in outside if level.is_infinite and not unknowns]
        equations = {e for e in inside if held[e] & group}
        found.append(Layer(sorted(group), equations, list(dict.fromkeys(levels))))
    return found


def levels_around(problem: Problem, *expressions: sp.Expr) -> list[sp.Expr]:
    """Return the levels of the layer that has these expressions, or none if no one layer does."""
    holding = [
        layer
        for layer in layers(problem)
        if any(e.has(problem.unknowns[u]) for e in expressions for u in layer.unknowns)
    ]
    extents = {frozenset(map(problem.without_waves, layer.levels)) for layer in holding}
    is_one = len(extents) == 1 and len(*extents) > 1
    return [*dict.fromkeys(z for layer in holding for z in layer.levels)] if is_one else []

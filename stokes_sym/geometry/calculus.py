"""The chain rule and vector calculus in a chart, on SymPy expressions."""

import itertools
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.errors import InputError
from stokes_sym.geometry.maps import Map
from stokes_sym.geometry.scales import without_squared_signs
from stokes_sym.geometry.vectors import CARTESIAN


def rewritten(chart: Map, node: sp.Expr) -> sp.Expr:
    """Return an expression in x, y, z and t as one in the coordinates."""
    places = dict(zip(CARTESIAN, chart.rest, strict=True)) | {"t": chart.t}
    if not node.has(AppliedUndef, sp.Derivative, sp.Integral, sp.Subs, sp.Limit, sp.Sum):
        return node.xreplace({s: places[s.name] for s in node.free_symbols if s.name in places})
    if isinstance(node, AppliedUndef):
        arguments = [rewritten(chart, argument) for argument in node.args]
        if all(a.is_Symbol for a in arguments) or not all(a.is_Symbol for a in node.args):
            return node.func(*arguments)
        held = sp.Tuple(*arguments).free_symbols
        others = [a for a in node.args if a.name not in places]
        return node.func(*(c for c in (*chart.coordinates, chart.t) if c in held), *others)
    if isinstance(node, sp.Derivative):
        result = rewritten(chart, node.expr)
        for v in node.variables:
            result = partial(chart, result, v.name) if str(v) in places else result.diff(v)
        return result
    if isinstance(node, sp.Integral | sp.Subs | sp.Limit | sp.Sum):
        raise InputError(f"cannot carry {type(node).__name__} into a chart; work it out first")
    return node.func(*(rewritten(chart, argument) for argument in node.args))


def partial(chart: Map, f: sp.Expr, name: str) -> sp.Expr:
    """Return the derivative by x, y, z or t, with the other three fixed."""
    rates = chart.motion if name == "t" else chart.inverse[:, CARTESIAN.index(name)]
    pairs = zip(rates, chart.coordinates, strict=True)
    along = sp.Add(*(rate * chart.diff(f, c) for rate, c in pairs if rate != 0))
    return chart.diff(f, chart.t) - along if name == "t" else along


def gradient(chart: Map, f: sp.Expr) -> sp.ImmutableMatrix:
    """Return the contravariant components of ∇f."""
    return chart.inverse_metric * sp.Matrix([chart.diff(f, c) for c in chart.coordinates])


def divergence(chart: Map, v: sp.ImmutableMatrix) -> sp.Expr:
    """Return ∇·v, given the contravariant components of v."""
    J = chart.volume
    return expanded(
        sp.Add(*(chart.diff(J * a, c) / J for a, c in zip(v, chart.coordinates, strict=True)))
    )


def expanded(value: Any) -> Any:
    """Multiply out the metric factors, and leave the arguments of functions as they were."""
    if isinstance(value, sp.MatrixBase):
        return sp.ImmutableMatrix(value).applyfunc(expanded)
    if not (value.is_Add or value.is_Mul):
        return value
    parts = [sp.Add.make_args(expanded(argument)) for argument in value.args]
    if value.is_Add:
        return sp.Add(*(term for part in parts for term in part))
    return sp.Add(*(without_squared_signs(sp.Mul(*f)) for f in itertools.product(*parts)))

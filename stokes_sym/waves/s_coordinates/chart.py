"""The s coordinate as a chart, and the equations of water waves in it."""

from dataclasses import replace
from typing import NamedTuple

import sympy as sp

from stokes_sym.errors import InputError
from stokes_sym.flows.table import exact_depth
from stokes_sym.geometry.charts import Chart, chart_of, map_of
from stokes_sym.reading.expressions import exact

_OWN = {name: sp.Symbol(name, real=True) for name in "xyst"}


def s_chart(depth: object = sp.oo, elevation: object = None) -> Chart:
    """Return the chart (x, y, s) with s = (z − η)/(h + η), or s = z − η in deep water.

    `chart.transform(expression)` rewrites an expression in x, y, z and t, unspecified functions
    and derivatives included, and `chart.partial(f, "x")` differentiates at fixed z.

    Parameters
    ----------
    depth
        inf, a symbol or its name such as "h", or a number of metres.
    elevation
        η in x, y and t, as SymPy or text. Without it, η is the unspecified eta(x, y, t).

    Returns
    -------
    Chart

    Examples
    --------
    >>> import stokes_sym as ss
    >>> ss.s_chart("h").position[2]
    h*s + (s + 1)*eta(x, y, t)
    """
    h = exact_depth(depth)
    if elevation is None:
        eta = sp.Function("eta", real=True)(*(_OWN[name] for name in "xyt"))
    else:
        eta = exact(elevation, "the elevation")
    given = {symbol.name: symbol for symbol in eta.free_symbols}
    if taken := (given.keys() | {symbol.name for symbol in h.free_symbols}) & {"s", "z"}:
        raise InputError(
            f"the surface and the depth cannot hold {min(taken)}; give the elevation in x, y and t"
        )
    h = h.xreplace({symbol: given.get(symbol.name, symbol) for symbol in h.free_symbols})
    x, y, s, t = (given.get(name, own) for name, own in _OWN.items())
    height = s + eta if h == sp.oo else s * h + (1 + s) * eta
    chart = map_of(Chart((x, y, s), (x, y, height), t))
    return chart_of(replace(chart, positive=(height.diff(s),)))  # the depth of the water


class Equations(NamedTuple):
    """Three expressions that vanish: the first at every s, and the others at s = 0."""

    laplace: sp.Expr
    dynamic: sp.Expr
    kinematic: sp.Expr


def wave_equations(chart: Chart, phi: sp.Expr, g: sp.Expr, depth: sp.Expr) -> Equations:
    """Return the equations of irrotational waves for a potential in an s chart, by the chain rule.

    They are multiplied by powers of 1 + η/h, which clears their denominators. This is
    (4) of Smit, Janssen & Herbers (2017), with the forcing (5) moved to the left.
    """
    s, d = chart.coordinates[2], chart.partial
    eta = chart.position[2].subs(s, 0)
    scale = 1 + eta / depth
    u, v, w = (d(phi, name) for name in "xyz")
    return Equations(
        scale**2 * (d(u, "x") + d(v, "y") + d(w, "z")),
        scale**2 * (d(phi, "t") + g * eta + (u**2 + v**2 + w**2) / 2),
        scale * (d(eta, "t") + u * d(eta, "x") + v * d(eta, "y") - w),
    )

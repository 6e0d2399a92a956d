"""A Cartesian flow, carried into a chart."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.algebra.field import Field
from stokes_sym.algebra.jets import Jet
from stokes_sym.algebra.lazy import LazySeries
from stokes_sym.algebra.ring import Ring
from stokes_sym.errors import InputError
from stokes_sym.flows.accelerations import ACCELERATIONS
from stokes_sym.flows.charts.kinematics import (
    ChartKinematics,
    chart_conventions,
    chart_table,
)
from stokes_sym.flows.following import averaging_notes
from stokes_sym.flows.quantities import MEAN_QUANTITIES, Quantity
from stokes_sym.flows.table import FlowTable, Quantities
from stokes_sym.geometry.charts import check_parameters, symbols_by_name, transformed
from stokes_sym.geometry.frames import Frame, reduced
from stokes_sym.geometry.maps import Map
from stokes_sym.geometry.vectors import CARTESIAN, Vector
from stokes_sym.means.shear import UnevenCurrentError
from stokes_sym.numerics.pipeline import Numerics
from stokes_sym.output.formula import Term

_REWRITTEN = "This was derived in x, y and z, and then rewritten in the chart with no expansion."


def moved_table(source: FlowTable, chart: Map) -> FlowTable:
    """Work in the chart if the means have a closed form there, and in x, y and z otherwise."""
    if source.why_no_chart:
        raise InputError(source.why_no_chart)
    ring = source.kinematics.ring
    if chart.is_cartesian:
        return source
    source.kinematics.velocity(1)  # a wave meets its symbols as it is derived
    bases = [a.base.xreplace(ring.outward) for a in ring.atoms if a is not ring.slow_counter]
    symbols = symbols_by_name(bases)
    check_parameters(chart, source.names | set(symbols))
    chart = chart.with_flow_symbols(symbols)
    functions = sorted(sp.Tuple(*bases).atoms(AppliedUndef), key=str)
    names = (source.names - set(CARTESIAN)) | set(chart.symbols)
    abbreviations = {
        name: transformed(chart, value)
        for name, value in source.abbreviations.items()
        if name not in chart.symbols
    }
    numerics = Numerics(names, [transformed(chart, f) for f in functions] + functions)
    source = replace(source, names=names, abbreviations=abbreviations, numerics=numerics)
    if ring.modulation is not None:
        return _rewritten_table(source, chart, "its slow derivatives are counted along x, y and z")
    if sp.Tuple(*bases).has(Jet) or sp.Tuple(*source.given).has(AppliedUndef):
        return _rewritten_table(source, chart, "it has unspecified functions")
    for function in functions:
        if str(transformed(chart, function)) != str(function):
            return _rewritten_table(source, chart, f"{function} is unspecified")
    try:
        return _derived_in_chart(source, chart)
    except UnevenCurrentError:
        reason = "with no waves the fluid's coordinates do not change at constant rates"
        return _rewritten_table(source, chart, reason)


def _derived_in_chart(source: FlowTable, chart: Map) -> FlowTable:
    """The source's velocity is rewritten in the chart, and the means are derived there."""
    ring = Ring((*chart.axes, "t"))
    for symbol in chart.symbols.values():
        ring.admit(symbol)
    ring.impose(source.given)
    frame, velocity = Frame(ring, chart), source.own["velocity"].terms

    def field(expression: sp.Expr) -> Field:
        return ring.tidy(ring(transformed(chart, expression)))

    absolute = LazySeries(lambda n: frame.from_cartesian(Vector(map(field, velocity(n)))))
    cartesian = source.kinematics
    flow = ChartKinematics(
        frame,
        absolute,
        nonzero=cartesian.conditions(),
        given_orders=cartesian.given_orders,
        is_divergent=cartesian.is_divergent,
        phases={name: transformed(chart, phase) for name, phase in cartesian.phases.items()},
    )
    flow.averager.has_growth = cartesian.averager.has_growth
    if flow.averager.is_sheared:  # the waves must then be plane along the current, in the chart too
        waves = map(absolute, cartesian.given_orders or [1])
        if any(flow.averager.admit(component) is not None for u in waves for component in u):
            raise UnevenCurrentError

    def moved(scalar: Quantity) -> Quantity:
        if scalar.notation.place == "constant":
            return scalar
        fields = LazySeries(lambda n: field(scalar.terms(n)))
        return replace(scalar, terms=flow.terms(frame.in_oscillating(fields)), fields=fields)

    return chart_table(
        flow,
        {
            name: moved(q)
            for name, q in _at_a_point(source.own).items()
            if name not in ("velocity", *ACCELERATIONS)
        },
        means=[
            name for name in source.means["solenoidal"] if name in (*MEAN_QUANTITIES, "divergence")
        ],
        depth=source.depth,
        names=source.names,
        numerics=source.numerics,
        title=source.title,
        notes=tuple(note for note in source.notes if note not in averaging_notes(cartesian)),
        meanings=source.meanings,
        abbreviations=source.abbreviations,
        max_order=source.max_order,
        given=source.given,
        positive=source.positive,
        has_decimals=source.has_decimals,
    )


def _rewritten_table(source: FlowTable, chart: Map, reason: str) -> FlowTable:
    """The means are derived in x, y and z, and only the results are rewritten.

    That is right for the solenoidal mean in any chart, and for the classical one in an affine
    chart. `reason` says why the work cannot be done in the chart itself.
    """
    table = source.rewritten(partial(_in_chart, Frame(Ring((*chart.axes, "t")), chart)))
    lacking = ("divergence",) if chart.is_affine else ("divergence", "displacement")

    def refuse(n: int) -> Term:
        raise InputError(
            f"the classical mean of this flow has no closed form in this chart: {reason}. Ask for "
            "the solenoidal mean, which is the same in every chart"
        )

    def moved(quantity: Quantity) -> Quantity:
        def conditions(order: int) -> tuple[sp.Expr, ...]:
            return tuple(transformed(chart, c) for c in quantity.conditions(order))

        return replace(quantity, conditions=conditions)

    def valid(kind: str, quantities: Quantities) -> Quantities:
        kept = {
            n: moved(q)
            for n, q in quantities.items()
            if q.notation.place == "mean" and n not in lacking
        }
        if kind == "classical" and (chart.oscillation or not chart.is_affine):
            return {name: replace(quantity, terms=refuse) for name, quantity in kept.items()}
        return kept

    def momentum(
        kind: str, rotation: tuple[sp.Expr, ...], pressure: Mapping[int, sp.Expr] | None
    ) -> Quantities:
        if pressure is not None:
            raise InputError(
                "this flow's means are derived in x, y and z and then rewritten, so it takes no "
                "pressure in the chart; give the pressure with the Cartesian flow"
            )
        return valid(kind, table.momentum(kind, rotation, None))

    conventions = chart_conventions(chart, source.notes, source.meanings)
    conventions["notes"] += (_REWRITTEN,)
    return replace(
        table,
        own={} if chart.oscillation else _at_a_point(table.own),
        means={kind: valid(kind, quantities) for kind, quantities in table.means.items()},
        momentum=momentum,
        axes=chart.axes,
        **conventions,
    )


def _at_a_point(quantities: Quantities) -> Quantities:
    """Return the quantities that mean the same in every chart."""
    return {n: q for n, q in quantities.items() if q.notation.place in ("point", "constant")}


def _in_chart(frame: Frame, term: Term) -> Term:
    rewrite: Callable[[sp.Expr], sp.Expr] = partial(transformed, frame.chart)
    if not term.is_Matrix:
        return frame.ring.express(reduced(frame.ring(rewrite(term))))
    physical = frame.physical(frame.from_cartesian(frame.vector(term.applyfunc(rewrite))))
    return sp.ImmutableMatrix([frame.ring.express(part) for part in physical])

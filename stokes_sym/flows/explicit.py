"""The table of a user's own flow, given order by order, and the checks that it must pass."""

from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from typing import Any

from stokes_sym.algebra.field import Field
from stokes_sym.algebra.lazy import LazySeries
from stokes_sym.algebra.taylor import Orders
from stokes_sym.errors import InputError
from stokes_sym.flows.charts.kinematics import ChartKinematics, chart_table
from stokes_sym.flows.charts.written import matched
from stokes_sym.flows.composite.layers import table_of_layers
from stokes_sym.flows.composite.waves import table_of_waves
from stokes_sym.flows.conversion import Conversion
from stokes_sym.flows.following import averaging_notes, check_time, check_travels, following
from stokes_sym.flows.given import equations, positive
from stokes_sym.flows.misspellings import warn_of_misspellings
from stokes_sym.flows.numbers_first import NumbersFirst, is_plain
from stokes_sym.flows.quantities import (
    FLOW_QUANTITIES,
    MEAN_QUANTITIES,
    Notation,
    Quantity,
    field_quantity,
)
from stokes_sym.flows.table import FlowTable
from stokes_sym.flows.tabulate import tabulate, taken_as_zero
from stokes_sym.flows.written import WrittenFlow, located
from stokes_sym.geometry import vectors
from stokes_sym.geometry.charts import map_of
from stokes_sym.geometry.frames import Frame, by_component, reduced
from stokes_sym.geometry.maps import CARTESIAN_MAP, Map
from stokes_sym.geometry.vectors import Vector
from stokes_sym.means.kinematics import Kinematics, outer_symbol
from stokes_sym.output.notes import listing


def explicit_table(written: WrittenFlow) -> FlowTable:
    """Return the flow with these terms. An order left out is zero."""
    if not written.terms.keys() - {0}:
        raise InputError("the flow has no terms; give at least order 1")
    chart = CARTESIAN_MAP if written.chart is None else map_of(written.chart)
    if not chart.is_cartesian:
        written, chart = matched(written, chart)
    warn_of_misspellings(written, chart.axes)
    in_one_ring = partial(_table, chart=chart)

    def smooth(flow: WrittenFlow) -> FlowTable:
        return (chart.is_cartesian and table_of_waves(flow, in_one_ring)) or in_one_ring(flow)

    table = table_of_layers(written, chart.axes, smooth) or smooth(written)
    given = equations(written.given)
    return replace(
        table,
        notes=(
            *table.notes,
            *([listing("It is given that", given, written.has_decimals)] if given else ()),
        ),
        given=given,
        positive=positive(written.given),
        has_decimals=written.has_decimals,
    )


def _table(written: WrittenFlow, chart: Map) -> FlowTable:
    conversion = Conversion(written, chart.axes)
    terms = _Terms(conversion, chart)
    flow = terms.cartesian() if chart.is_cartesian else terms.in_chart()
    for n in (orders := sorted(written.terms.keys() - {0})):
        with located(written.terms[n].place):
            flow.velocity(n)
            if n == orders[0]:
                check_travels(flow.averager, flow.velocity(n))
    own = {name: terms.scalar(flow, name) for name in written.scalars}
    if all(term.form == "potential" for term in written.terms.values()):
        potential = field_quantity(flow, "potential", terms.as_given("potential"))
        own["potential"] = replace(potential, fields=terms.potential)
    make: Callable[..., FlowTable] = tabulate if chart.is_cartesian else chart_table
    table = make(
        flow,
        own,
        means=[*MEAN_QUANTITIES, *["divergence"] * written.divergent],
        depth=written.depth,
        names={*conversion.symbols, *chart.symbols},
        functions=conversion.functions,
        title=written.title,
        notes=(*conversion.notes, *(averaging_notes(flow) if chart.is_cartesian else ())),
        abbreviations=written.abbreviations,
    )
    if not (chart.is_cartesian and is_plain(written)):
        return table
    known = table.numerics.names, table.numerics.functions
    return replace(
        table, numerics=NumbersFirst(*known, written, flow, partial(_table, chart=chart))
    )


class _Terms:
    """The terms as fields. In an oscillating chart, each form is carried to the chart at rest."""

    def __init__(self, conversion: Conversion, chart: Map) -> None:
        self.conversion, self.written = conversion, conversion.written
        self.terms = dict(sorted(self.written.terms.items()))
        ring = self.ring = conversion.ring
        self.fields = {n: conversion.fields(term) for n, term in self.terms.items()}
        if chart.is_cartesian:
            chart = chart.renamed({name: outer_symbol(ring, name) for name in ring.coordinates})
        frame = self.frame = Frame(ring, chart)
        self.potential = frame.at_rest(self.as_given("potential"))
        self.psi = frame.at_rest(self.as_given("streamfunction"))
        self._horizontal = frame.at_rest(self.as_given("horizontal_streamfunction"))
        self._physical = by_component(frame.at_rest, self._given_velocity)
        self.absolute = LazySeries(self._absolute)

    def as_given(self, form: str) -> Orders:
        given = {n: self.fields[n][0] for n, term in self.terms.items() if term.form == form}
        return lambda n: given.get(n, self.ring.zero)

    def cartesian(self) -> Kinematics:
        current, phases = self.absolute(0), self.written.phases
        with located(self.terms[0].place) if current else nullcontext():
            waves = (self.absolute(n) for n in self.terms if n)
            averager = following(self.frame, current, phases, waves)

        def velocity(n: int) -> Vector:
            check_time(averager, self.absolute(n), "the velocity")
            self._check_divergence(n, lambda: vectors.divergence(self.absolute(n)))
            return self.absolute(n)

        is_planar = not any(map(current[1].diff, self.frame.axes)) and all(
            term.form == "streamfunction" and averager.admit(self.psi(n)) is None
            for n, term in self.terms.items()
            if n
        )
        psi = self.psi if is_planar else None
        return Kinematics(
            averager, velocity, streamfunction=psi, current=current, **self._details()
        )

    def in_chart(self) -> ChartKinematics:
        def absolute(n: int) -> Vector:
            if n:
                self._check_divergence(n, lambda: self.frame.divergence(self.absolute(n)))
            return self.absolute(n)

        return ChartKinematics(self.frame, absolute, **self._details())

    def scalar(self, flow: Kinematics, name: str) -> Quantity:
        """Return a scalar or the density, which gives the table its Lagrangian mean too."""
        terms = self.written.scalars[name]
        fields = {n: self.conversion.fields(term)[0] for n, term in terms.items()}
        for n, field in fields.items():
            with located(terms[n].place):
                check_time(flow.averager, [field] if n or field.diff("t") else [], "this term")
        is_density = name == "density"
        what = "the density" if is_density else f"the scalar {name}"
        quantity = field_quantity(
            flow,
            FLOW_QUANTITIES[name] if is_density else Notation(f"Scalar {name}", name),
            lambda n: fields.get(n, self.ring.zero),
            notes=lambda order: taken_as_zero(what, terms, range(order + 1)),
            averaged_as="density" if is_density else "scalar",
        )
        assert quantity.fields is not None
        return replace(quantity, fields=self.frame.at_rest(quantity.fields))

    def _details(self) -> dict[str, Any]:
        return {
            "express": self.conversion.express,
            "nonzero": self.conversion.denominators,
            "given_orders": self.terms.keys(),
            "is_divergent": self.written.divergent,
            "phases": self.written.phases,
        }

    def _given_velocity(self, n: int) -> Vector:
        is_given = n in self.terms and self.terms[n].form == "velocity"
        return Vector(self.fields[n]) if is_given else self.frame.zero

    def _absolute(self, n: int) -> Vector:
        """Return the contravariant velocity in the fixed frame."""
        frame = self.frame
        parts = [frame.from_physical(self._physical(n))]
        if phi := self.potential(n):
            parts.append(frame.sharp(vectors.gradient(phi, frame.axes)))
        if psi := self.psi(n):
            is_cartesian = frame.chart.is_cartesian
            parts.append((vectors if is_cartesian else frame).from_streamfunction(psi))
        if psi := self._horizontal(n):
            parts.append(_horizontal_flow(frame, psi))
        return vectors.total(self.ring, parts)

    def _check_divergence(self, n: int, computed: Callable[[], Field]) -> None:
        if not self.written.divergent and not self.ring.is_zero(divergence := computed()):
            chart = self.frame.chart
            which = f" of order {n}, which the oscillating chart adds to," * bool(
                chart.oscillation and n > 1
            )
            mend = "Correct it" if chart.is_cartesian else "Give physical components"
            raise InputError(
                f"the velocity{which} is not divergence-free: its divergence is "
                f"{self.conversion.shown(divergence)}. {mend}, or give a streamfunction. If it is "
                "meant to diverge, put divergent = true at the top of the file (in Python, "
                "divergent=True)"
            )


def _horizontal_flow(frame: Frame, psi: Field) -> Vector:
    """Return ∇c×∇ψ, where c is z, or the radius of the spherical chart, or the third coordinate."""
    ring, chart = frame.ring, frame.chart
    upward = chart.axes.index("z") if "z" in chart.axes else 0 if chart.across == 2 else 2
    up = Vector(ring.number(int(i == upward)) for i in range(3))
    flux = vectors.cross(up, vectors.gradient(psi, chart.axes))
    return (flux * ring(1 / chart.volume)).map(reduced)

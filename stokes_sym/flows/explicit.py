"""The table of a user's own flow, given order by order, and the checks that it must pass."""

from collections.abc import Callable
from dataclasses import replace

from stokes_sym.algebra.averaging import Averager
from stokes_sym.algebra.field import Field
from stokes_sym.algebra.lazy import LazySeries
from stokes_sym.algebra.taylor import Orders
from stokes_sym.errors import InputError
from stokes_sym.flows.charts.kinematics import ChartKinematics, chart_table
from stokes_sym.flows.charts.written import matched
from stokes_sym.flows.conversion import Conversion
from stokes_sym.flows.misspellings import warn_of_misspellings
from stokes_sym.flows.quantities import field_quantity
from stokes_sym.flows.table import FlowTable
from stokes_sym.flows.tabulate import tabulate
from stokes_sym.flows.written import WrittenFlow, located
from stokes_sym.geometry import vectors
from stokes_sym.geometry.charts import map_of
from stokes_sym.geometry.frames import Frame, by_component
from stokes_sym.geometry.maps import CARTESIAN_MAP, Map
from stokes_sym.geometry.vectors import Vector
from stokes_sym.means.kinematics import Kinematics, outer_symbol


def explicit_table(written: WrittenFlow) -> FlowTable:
    """Return the flow with these terms. An order left out is zero."""
    if not written.terms.keys() - {0}:
        raise InputError("the flow has no terms; give at least order 1")
    chart = CARTESIAN_MAP if written.chart is None else map_of(written.chart)
    if not chart.is_cartesian:
        written, chart = matched(written, chart)
    warn_of_misspellings(written, chart.axes)
    conversion = Conversion(written, chart.axes)
    terms = _Terms(conversion, chart)
    flow = terms.cartesian() if chart.is_cartesian else terms.in_chart()
    for n in sorted(written.terms.keys() - {0}):
        with located(written.terms[n].place):
            flow.velocity(n)
    own = {}
    if all(term.form == "potential" for term in written.terms.values()):
        potential = field_quantity(flow, "potential", terms.as_given("potential"))
        own["potential"] = replace(potential, fields=terms.potential)
    following = chart.is_cartesian and flow.current
    current = "Means are over time, following the uniform current of order 0."
    make: Callable[..., FlowTable] = tabulate if chart.is_cartesian else chart_table
    return make(
        flow,
        own,
        depth=written.depth,
        names={*conversion.symbols, *chart.symbols},
        functions=conversion.functions,
        title=written.title,
        notes=(*conversion.notes, *[current] * bool(following)),
        abbreviations=written.abbreviations,
    )


class _Terms:
    """The terms as fields. In an oscillating chart, each form is carried to the chart at rest."""

    def __init__(self, conversion: Conversion, chart: Map) -> None:
        self.conversion, self.terms = conversion, dict(sorted(conversion.written.terms.items()))
        ring = self.ring = conversion.ring
        self.fields = {n: conversion.fields(term) for n, term in self.terms.items()}
        if chart.is_cartesian:
            chart = chart.renamed({name: outer_symbol(ring, name) for name in ring.coordinates})
        frame = self.frame = Frame(ring, chart)
        self.potential = frame.at_rest(self.as_given("potential"))
        self.psi = frame.at_rest(self.as_given("streamfunction"))
        self._physical = by_component(frame.at_rest, self._given_velocity)
        self.absolute = LazySeries(self._absolute)

    def as_given(self, form: str) -> Orders:
        given = {n: self.fields[n][0] for n, term in self.terms.items() if term.form == form}
        return lambda n: given.get(n, self.ring.zero)

    def cartesian(self) -> Kinematics:
        ring, current = self.ring, self.absolute(0)
        if not all(ring.is_zero(U.diff(name)) for U in current for name in ring.coordinates):
            raise InputError(
                f"{self.terms[0].place}: the current at order 0 is sheared or unsteady, and only "
                "a uniform one can be of order 0. Give a weak sheared current at order 1 or 2"
            )
        averager = Averager(ring, dict(zip(self.frame.axes, current, strict=True)))

        def velocity(n: int) -> Vector:
            for component in self.absolute(n):
                if (factor := averager.unsteady_factor(component)) is not None:
                    following = " when followed along the current" if current else ""
                    raise InputError(
                        f"the time dependence is not sinusoidal{following}: the velocity holds "
                        f"{factor}. Time may enter only through sin and cos of a constant "
                        "frequency; for an amplitude that varies slowly, give --modulation"
                    )
            self._check_divergence(n, vectors.divergence(self.absolute(n)))
            return self.absolute(n)

        is_planar = all(
            term.form == "streamfunction" and averager.unsteady_factor(self.psi(n)) is None
            for n, term in self.terms.items()
            if n
        )
        return Kinematics(
            averager,
            velocity,
            streamfunction=self.psi if is_planar else None,
            current=current,
            express=self.conversion.express,
            nonzero=self.conversion.denominators,
            given_orders=self.terms.keys(),
        )

    def in_chart(self) -> ChartKinematics:
        def absolute(n: int) -> Vector:
            if n:
                self._check_divergence(n, self.frame.divergence(self.absolute(n)))
            return self.absolute(n)

        return ChartKinematics(
            self.frame,
            absolute,
            express=self.conversion.express,
            nonzero=self.conversion.denominators,
            given_orders=self.terms.keys(),
        )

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
        return vectors.total(self.ring, parts)

    def _check_divergence(self, n: int, divergence: Field) -> None:
        if not self.ring.is_zero(divergence):
            chart = self.frame.chart
            which = f" of order {n}, which the oscillating chart adds to," * bool(
                chart.oscillation and n > 1
            )
            mend = "Correct it" if chart.is_cartesian else "Give physical components"
            raise InputError(
                f"the velocity{which} is not divergence-free: its divergence is "
                f"{self.conversion.shown(divergence)}. {mend}, or give a streamfunction"
            )

"""Flows that are written in a chart, from Python or a file, or carried into one."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

import sympy as sp

from stokes_sym.algebra.field import Field
from stokes_sym.errors import InputError, unknown
from stokes_sym.flows.charts.model import ChartModel
from stokes_sym.flows.charts.transformed import moved_model
from stokes_sym.flows.explicit import ExplicitModel, Given, located
from stokes_sym.flows.file import FlowFile
from stokes_sym.flows.model import Model
from stokes_sym.geometry import forms, vectors
from stokes_sym.geometry.charts import (
    Chart,
    check_no_cartesian,
    coordinate_symbols,
    map_of,
    symbols_by_name,
    text_names,
)
from stokes_sym.geometry.frames import VectorOrders, by_component
from stokes_sym.geometry.maps import Map
from stokes_sym.geometry.vectors import Vector
from stokes_sym.output.formula import Term

_NAMED = {
    "cartesian": Chart.cartesian,
    "cylindrical": Chart.cylindrical,
    "spherical": Chart.spherical,
}
_KEYS = ("name", "coordinates", "position", "order")


def charted_model(chart: Chart, terms: Mapping[int, Given], **options: Any) -> Model:
    """Return the flow with these terms, which are written in the chart's coordinates."""
    geometry = map_of(chart)
    if geometry.is_cartesian:
        return ExplicitModel(terms, **options)
    for term in terms.values():
        with located(term.place):
            advice = "Write the flow in those, or write it in x, y and z and use flow.in_chart"
            check_no_cartesian(geometry, symbols_by_name(term.expressions), advice)
    geometry = geometry.beside(symbols_by_name(e for t in terms.values() for e in t.expressions))
    matched = {
        n: term._replace(expressions=tuple(map(geometry.adopted, term.expressions)))
        for n, term in terms.items()
    }
    depth = options.pop("depth", sp.oo)
    if any(s.name in geometry.axes for s in depth.free_symbols):
        raise InputError(f"the depth must be a constant, not {depth}; for deep water give inf")
    return WrittenInChart(geometry, matched, depth=geometry.adopted(depth), **options)


def in_chart(model: Model, chart: Chart) -> Model:
    """Return a Cartesian flow in other coordinates."""
    return moved_model(model, map_of(chart))


def read_charted(file: FlowFile, modulation: int | None) -> Model:
    """Read a flow file that has a table [chart]."""
    chart = _read_chart(file)
    return charted_model(
        chart,
        file.terms(),
        title=file.title,
        depth=file.depth(),
        modulation=modulation,
        slow=file.slow,
        abbreviations=file.phases(),
    )


class WrittenInChart(ChartModel, ExplicitModel):
    """A user's flow in a chart. Each of its three forms is carried to the map at rest."""

    def __init__(self, chart: Map, terms: Mapping[int, Given], **options: Any) -> None:
        self.chart, self.axes = chart, chart.axes
        ExplicitModel.__init__(self, terms, **options)
        self.planar = False
        self.describe()

    def absolute(self, n: int) -> Vector:
        phi, psi, u = self._at_rest
        parts = [
            self.gradient(phi(n)),
            self.from_streamfunction(psi(n)),
            self.frame.from_physical(u(n)),
        ]
        return vectors.total(self.ring, parts)

    def quantities(self) -> dict[str, Callable[[int], Term]]:
        return ExplicitModel.quantities(self) | ChartModel.quantities(self)

    def names(self) -> set[str]:
        return ExplicitModel.names(self) | set(self.chart.symbols)

    def gradient(self, potential: Field) -> Vector:
        return self.frame.sharp(forms.d(potential, self.axes))

    def from_streamfunction(self, psi: Field) -> Vector:
        return self.frame.from_streamfunction(psi)

    def check(self, n: int, velocity: Vector) -> None:
        if not self.ring.is_zero(divergence := self.frame.divergence(velocity)):
            which = f" of order {n}, which the oscillating chart adds to," * bool(
                self.chart.swell and n > 1
            )
            raise InputError(
                f"the velocity{which} is not divergence-free: its divergence is "
                f"{self._shown(divergence)}. Give physical components, or a streamfunction"
            )
        super().check(n, velocity)

    @cached_property
    def _at_rest(self) -> tuple[Callable[[int], Field], Callable[[int], Field], VectorOrders]:
        def series(form: str, values: Mapping[int, Any], zero: Any) -> Callable[[int], Any]:
            given = {n: values[n] for n, term in self._terms.items() if term.form == form}
            return lambda n: given.get(n, zero)

        frame, zero = self.frame, self.ring.zero
        return (
            frame.resting(series("potential", self._scalars, zero)),
            frame.resting(series("streamfunction", self._scalars, zero)),
            by_component(frame.resting, series("velocity", self._velocities, frame.zero)),
        )

    def _start_averager(self) -> None:
        self.follow_current()

    def _check(self, n: int) -> None:
        self.velocity(n)


def _read_chart(file: FlowFile) -> Chart:
    document = file.document
    table = document.table(file.tables["chart"], "chart", _KEYS)
    if "name" in table:
        name = str(table["name"]).lower()
        if len(table) > 1:
            raise document.error("chart", "give a name, or coordinates and a position, not both")
        if name not in _NAMED:
            raise document.error("chart", str(unknown("chart", table["name"], _NAMED)), "name")
        chart = _NAMED[name]()
        _define(file, chart.coordinates)
        return chart
    if not {"coordinates", "position"} <= table.keys():
        message = f"give a name ({', '.join(_NAMED)}), or both coordinates and a position"
        raise document.error("chart", message)
    with located(document.place("chart", "coordinates")):
        coordinates = coordinate_symbols(table["coordinates"])
    _define(file, coordinates)
    position = {0: file.vector(table["position"], "chart", "position")}
    for key, value in document.table(table.get("order", {}), "chart.order").items():
        place = f"chart.order.{key}"
        n = file.order(key, place)
        entry = document.table(value, place, ("position",))
        if n in position or not entry:
            raise document.error(place, "give an order once, with a position")
        position[n] = file.vector(entry["position"], place, "position")
    if sp.Tuple(*position[0]).has(*file.slow):
        message = "only the oscillating part of a chart may hold a name from [slow]; define it"
        raise document.error("chart", f"{message} under [definitions]", "position")
    with located(document.place("chart", "position")):
        return Chart(coordinates, position)


def _define(file: FlowFile, coordinates: tuple[sp.Symbol, ...]) -> None:
    file.names |= text_names({c.name: c for c in coordinates})
    file.define(tuple(c.name for c in coordinates))

"""The chart that a flow is written in, from Python or a file."""

from dataclasses import replace

import sympy as sp

from stokes_sym.errors import InputError, unknown
from stokes_sym.flows.conversion import Conversion
from stokes_sym.flows.file import FlowFile
from stokes_sym.flows.written import WrittenFlow, located
from stokes_sym.geometry.charts import (
    Chart,
    check_no_cartesian,
    coordinate_symbols,
    symbols_by_name,
    text_names,
)
from stokes_sym.geometry.frames import Frame
from stokes_sym.geometry.maps import Map
from stokes_sym.geometry.vectors import Vector

_NAMED = {
    "cartesian": Chart.cartesian,
    "cylindrical": Chart.cylindrical,
    "spherical": Chart.spherical,
}
_KEYS = ("name", "coordinates", "position", "order")


def matched(flow: WrittenFlow, chart: Map) -> tuple[WrittenFlow, Map]:
    """Return a flow and its chart, with one symbol for each name."""
    for term in flow.entries:
        with located(term.place):
            advice = "Write the flow in those, or write it in x, y and z and use flow.in_chart"
            check_no_cartesian(chart, symbols_by_name(term.expressions), advice)
    chart = chart.with_flow_symbols(
        symbols_by_name(e for term in flow.entries for e in term.expressions)
    )
    if any(s.name in chart.axes for s in flow.depth.free_symbols):
        raise InputError(f"the depth must be a constant, not {flow.depth}; for deep water give inf")
    flow = replace(flow.map(chart.adopted), depth=chart.adopted(flow.depth))
    flow = replace(flow, phases={n: chart.adopted(phase) for n, phase in flow.phases.items()})
    return flow, _region(flow, chart)


def _region(flow: WrittenFlow, chart: Map) -> Map:
    """Return the largest part of the chart in which the velocities are divergence-free, if any.

    A physical component changes its meaning where a scale factor passes through zero, so a velocity
    that is written for z = s(h − mx) usually holds on one side of h − mx = 0 only.
    """
    given = [n for n, term in flow.terms.items() if term.form == "velocity"]
    orders = [n for n in given if n < 2 or not chart.oscillation]
    if flow.divergent or not (orders and chart.signs):
        return chart
    conversion = Conversion(flow, chart.axes)
    velocities = [Vector(conversion.fields(conversion.written.terms[n])) for n in orders]
    for region in chart.regions():
        frame = Frame(conversion.ring, region)
        if all(frame.ring.is_zero(frame.divergence(frame.from_physical(u))) for u in velocities):
            return region
    return chart


def read_chart(file: FlowFile) -> Chart:
    """Read the table [chart], and the definitions in its coordinates."""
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

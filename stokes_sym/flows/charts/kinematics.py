"""What all flows in a chart share: the current to follow, the components, and the notes."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

import sympy as sp

from stokes_sym.algebra.averaging import Averager
from stokes_sym.algebra.lazy import LazySeries, products
from stokes_sym.errors import InputError
from stokes_sym.flows.accelerations import ACCELERATIONS
from stokes_sym.flows.following import averaging_notes, check_time, following
from stokes_sym.flows.quantities import MEAN_QUANTITIES, MEANINGS, Quantity
from stokes_sym.flows.table import FlowTable, Quantities
from stokes_sym.flows.tabulate import tabulate
from stokes_sym.geometry.frames import Frame, VectorOrders, by_component, reduced
from stokes_sym.geometry.maps import Map
from stokes_sym.geometry.scales import radii
from stokes_sym.geometry.spaces import AffineSpace, VectorSpace
from stokes_sym.geometry.vectors import CARTESIAN, Vector
from stokes_sym.means.kinematics import Kinematics
from stokes_sym.means.shear import ShearedSpace, UnevenCurrentError
from stokes_sym.output.formula import Term

IN_A_CHART = "this flow is in a chart already; call in_chart on the Cartesian flow"


class ChartKinematics(Kinematics):
    """A flow in a chart. `velocity(n)` is the rate of change of the coordinates of the map at rest.

    `absolute` gives the contravariant velocity in the fixed frame, from order 0.
    """

    def __init__(self, frame: Frame, absolute: VectorOrders, **details: Any) -> None:
        self.frame, self.axes, ring = frame, frame.axes, frame.ring
        current = absolute(0)
        self._stream = (current - frame.vector(frame.chart.motion)).map(reduced)
        waves = (absolute(n) for n in details.get("given_orders") or [1] if n)
        try:
            averager = following(frame, self._stream, details.get("phases", {}), waves)
        except UnevenCurrentError as error:
            raise UnevenCurrentError(
                f"{error}. If the fluid moves with the chart, give that velocity as order 0; if "
                "the chart moves with the waves, give that part of its position as order 1"
            ) from None
        super().__init__(
            averager,
            lambda n: self._checked(absolute(n), f"the velocity of order {n}"),
            current=current,
            **details,
        )
        self.nonzero += tuple(1 + sp.sign(f) for f in frame.chart.region)
        if not self.is_divergent and not ring.is_zero(frame.divergence(current)):
            raise InputError("the current of order 0 is not divergence-free; correct it")
        for n in frame.chart.oscillation:
            self._checked(frame.shift(n), f"order {n} of the chart's position")

    @property
    def stream(self) -> Vector:
        return self._stream

    def space(self, kind: str) -> AffineSpace[Any]:
        if kind == "classical" and self.frame.chart.oscillation:
            return _OscillatingSpace(self.averager, self.frame, self.stream)
        return super().space(kind)

    def term(self, value: Any) -> Term:
        if isinstance(value, Vector):
            return super().term(self.frame.physical(value).map(reduced))
        return super().term(reduced(value))

    def _checked(self, v: Vector, what: str) -> Vector:
        check_time(self.averager, v, what)
        return v


class _OscillatingSpace(ShearedSpace):
    """The classical mean in coordinates c that oscillate: at rest the same point is c + δ."""

    def __init__(self, averager: Averager, frame: Frame, stream: Vector) -> None:
        super().__init__(averager, frame.axes, stream)
        self._frame = frame

    def increment(self, u: VectorOrders, xi: VectorOrders) -> VectorOrders:
        """Return the orders of ċ(c + ξ) − u(c), where ċ + ∂t δ + ċ·∇δ = u(c + δ)."""
        delta = self._frame.shift
        shifted = VectorSpace.increment(self, u, delta)

        @LazySeries
        def rate(n: int) -> Vector:
            carried = [delta(n).map(self.averager.dt), *products(rate, delta, n, self.advect)]
            return self.total(
                [u(n), shifted(n), self.displaced_current(delta, n, n), -self.total(carried)]
            )

        displaced = super().increment(rate, xi)
        return LazySeries(lambda n: self.total([rate(n), displaced(n), -u(n)]))


def chart_table(
    flow: ChartKinematics,
    own: Quantities,
    *,
    means: Collection[str] = tuple(MEAN_QUANTITIES),
    notes: tuple[str, ...] = (),
    meanings: Mapping[str, str] = MEANINGS,
    **conventions: Any,
) -> FlowTable:
    """Do `tabulate`, with the notes, the meanings and the quantities that hold in this chart."""
    frame, chart = flow.frame, flow.frame.chart

    def at_a_point(quantity: Quantity) -> Quantity:
        """Return a vector at the oscillating coordinates, where a mean is at those of rest."""
        assert quantity.fields
        at_rest = LazySeries(quantity.fields).map(frame.physical)
        physical = by_component(frame.in_oscillating, at_rest)
        terms = LazySeries(lambda n: Kinematics.term(flow, physical(n).map(reduced)))
        return replace(quantity, terms=terms)

    # The transport is an integral over z at fixed horizontal position.
    (*_, z), (*plan, height) = chart.coordinates, chart.position
    upright = z.name == "z" and height == z and not sp.Tuple(*plan).has(z)
    lacking = {"pumping"} if upright and not chart.oscillation else {"pumping", "transport"}
    notes += averaging_notes(flow)
    table = tabulate(
        flow,
        own,
        means=[name for name in means if name not in lacking],
        **conventions,
        **chart_conventions(chart, notes, meanings),
    )
    vectors = (name for name in ("velocity", *ACCELERATIONS) if name not in own)
    return replace(table, own={**table.own, **{n: at_a_point(table.own[n]) for n in vectors}})


def chart_conventions(
    chart: Map, notes: tuple[str, ...], meanings: Mapping[str, str]
) -> dict[str, Any]:
    """Return the attributes of a table that a chart changes."""
    kept = {n for n, p in zip(CARTESIAN, chart.position, strict=True) if str(p) == n}
    redefined = {*CARTESIAN, *chart.axes} - kept
    return {
        "notes": (*notes, *_chart_notes(chart)),
        "meanings": {name: text for name, text in meanings.items() if name not in redefined},
        "replaced": tuple(name for name in CARTESIAN if name not in chart.axes),
        "why_no_chart": IN_A_CHART,
        "radii": tuple(radii(chart.rest, chart.coordinates)),
    }


def _chart_notes(chart: Map) -> tuple[str, ...]:
    axes = ", ".join(chart.axes)
    notes = [
        f"The chart is ({axes}), with (x, y, z) = ({', '.join(map(str, chart.position))}).",
        f"Components are physical: along the unit tangents to the lines of {axes}. Those of a "
        "displacement are changes of the coordinates, times the scale factors.",
    ]
    if chart.region:
        where = " and ".join(f"{f} > 0" for f in chart.region)
        notes.append(f"The velocity as given is divergence-free only where {where}.")
    if chart.rest.has(chart.t):
        notes.append("The chart moves, but velocities are measured in the fixed frame.")
    if chart.oscillation:
        notes.append(
            "The chart oscillates. Unit vectors and mean positions are those of its order 0, and "
            "the Eulerian mean is taken there. Only the classical mean follows the oscillation."
        )
    return tuple(notes)

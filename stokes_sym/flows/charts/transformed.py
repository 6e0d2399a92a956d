"""A Cartesian flow, carried into a chart."""

from collections.abc import Callable, Iterable
from functools import cache, partial
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.algebra.field import Field
from stokes_sym.algebra.ring import Ring
from stokes_sym.errors import InputError
from stokes_sym.flows.charts.model import (
    ChartModel,
    UnevenCurrentError,
    chart_meanings,
    chart_notes,
)
from stokes_sym.flows.model import Model
from stokes_sym.flows.paths.model import PathsModel
from stokes_sym.geometry.charts import check_parameters, symbols_by_name, transformed
from stokes_sym.geometry.frames import Frame, reduced
from stokes_sym.geometry.maps import Map
from stokes_sym.geometry.spaces import AffineSpace
from stokes_sym.geometry.vectors import CARTESIAN, Vector
from stokes_sym.output.formula import Term

_FIELDS = ("potential", "pressure")
_IN_ANY_CHART = ("stokes_drift", "lagrangian_mean", "eulerian_mean", "generator", "pseudomomentum")
_REWRITTEN = "This was derived in x, y and z, and then rewritten in the chart with no expansion."


def moved_model(source: Model, chart: Map) -> Model:
    """Work in the chart if the means have a closed form there, and in x, y and z otherwise."""
    if not hasattr(source, "averager"):
        raise InputError(
            "this flow has no explicit terms to carry into a chart; write "
            "them out with Flow(..., chart=chart)"
        )
    if not is_cartesian(source):
        raise InputError("this flow is in a chart already; call in_chart on the Cartesian flow")
    if chart.is_cartesian:
        return source
    source.velocity(1)  # a wave meets its symbols as it is derived
    bases = [a.base for a in source.ring.atoms if a is not source.ring.slow_counter]
    bases = [base.xreplace(source.ring.outward) for base in bases]
    symbols = symbols_by_name(bases)
    check_parameters(chart, source.names() | set(symbols))
    chart = chart.beside(symbols)
    if source.ring.modulation is not None:
        return Relabelled(source, chart, "its slow derivatives are counted along x, y and z")
    for function in sorted(sp.Tuple(*bases).atoms(AppliedUndef), key=str):
        if str(transformed(chart, function)) != str(function):
            return Relabelled(source, chart, f"{function} is unspecified")
    try:
        return Moved(source, chart)
    except UnevenCurrentError:
        reason = "with no waves the fluid's coordinates do not change at constant rates"
        return Relabelled(source, chart, reason)


class Moved(ChartModel):
    """The source's velocity is rewritten in the chart, and the means are derived there."""

    def __init__(self, source: Model, chart: Map) -> None:
        super().__init__()
        self.source, self.chart = source, chart
        _inherit(self, source, chart)
        self.notes = tuple(note for note in source.notes if "current of order 0" not in note)
        self.ring = Ring((*chart.axes, "t"))
        for symbol in chart.symbols.values():
            self.ring.admit(symbol)
        self.follow_current()
        self.describe()

    def absolute(self, n: int) -> Vector:
        u = self.source.term(self.source.velocity(n)) if n else self.source.current
        return self.frame.from_cartesian(Vector(map(self._field, u)))

    def quantities(self) -> dict[str, Callable[[int], Term]]:
        own = eulerian_quantities(self.source)
        scalars = {name: self._scalar(own[name]) for name in _FIELDS if name in own}
        constants = {name: own[name] for name in ("frequency",) if name in own}
        return super().quantities() | scalars | constants

    def names(self) -> set[str]:
        return _names(self.source, self.chart)

    def conditions(self, forcings: Iterable[Any]) -> tuple[sp.Expr, ...]:
        return tuple(dict.fromkeys((*self.source.conditions([]), *super().conditions(forcings))))

    def _field(self, expression: sp.Expr) -> Field:
        return self.ring.tidy(self.ring(transformed(self.chart, expression)))

    def _scalar(self, term: Callable[[int], Term]) -> Callable[[int], Term]:
        riding = self.frame.riding(cache(lambda n: self._field(term(n))))
        return lambda n: self.term(riding(n))


class Relabelled(Model):
    """The means are derived in x, y and z, and only the results are rewritten.

    That is right for the solenoidal mean in any chart, and for the classical one in an affine
    chart. `reason` says why the work cannot be done in the chart itself.
    """

    def __init__(self, source: Model, chart: Map, reason: str) -> None:
        super().__init__()
        self.source, self.chart, self._reason = source, chart, reason
        _inherit(self, source, chart)
        self.ring, self.averager, self.planar = source.ring, source.averager, source.planar
        self.notes = (*source.notes, *chart_notes(chart), _REWRITTEN)
        self.meanings = chart_meanings(chart, source.meanings)
        kept = (*_IN_ANY_CHART, "displacement") if chart.is_affine else _IN_ANY_CHART
        self.mean_quantities = tuple(q for q in source.mean_quantities if q in kept)
        self._frame = Frame(Ring((*chart.axes, "t")), chart)
        self.current = self.rewritten(source.current)

    def velocity(self, n: int) -> Any:
        return self.source.velocity(n)

    def streamfunction(self, n: int) -> Field:
        return self.source.streamfunction(n)

    def space(self, kind: str) -> AffineSpace[Any]:
        if kind == "classical" and (self.chart.swell or not self.chart.is_affine):
            raise InputError(
                f"the classical mean of this flow has no closed form in this chart: {self._reason}"
                ". Ask for the solenoidal mean, which is the same in every chart"
            )
        return self.source.space(kind)

    def quantities(self) -> dict[str, Callable[[int], Term]]:
        own = {} if self.chart.swell else eulerian_quantities(self.source)
        kept = ("velocity", *_FIELDS, "frequency")
        return {name: partial(self._own, own[name]) for name in kept if name in own}

    def names(self) -> set[str]:
        return _names(self.source, self.chart)

    def conditions(self, forcings: Iterable[Any]) -> tuple[sp.Expr, ...]:
        return self.source.conditions(forcings)

    def term(self, value: Any) -> Term:
        return self.rewritten(self.source.term(value))

    def rewritten(self, term: Term) -> Term:
        frame = self._frame
        if not term.is_Matrix:
            return frame.ring.express(reduced(frame.ring(transformed(self.chart, term))))
        cartesian = frame.vector(term.applyfunc(partial(transformed, self.chart)))
        physical = frame.physical(frame.from_cartesian(cartesian))
        return sp.ImmutableMatrix([frame.ring.express(part) for part in physical])

    def _own(self, term: Callable[[int], Term], n: int) -> Term:
        return self.rewritten(term(n))


def is_cartesian(model: Model) -> bool:
    """Whether results are in x, y and z. In s coordinates the axes are, but z is not a name."""
    return not isinstance(model, ChartModel | Relabelled) and "z" in model.names()


def eulerian_quantities(model: Model) -> dict[str, Callable[[int], Term]]:
    """Return a flow's own quantities, without those that are functions of particle labels."""
    return Model.quantities(model) if isinstance(model, PathsModel) else model.quantities()


def _inherit(model: Model, source: Model, chart: Map) -> None:
    model.title, model.depth, model.max_order = source.title, source.depth, source.max_order
    model.axes, model.meanings = chart.axes, source.meanings
    model.mean_quantities = source.mean_quantities
    model.abbreviations = {
        name: transformed(chart, value)
        for name, value in source.abbreviations.items()
        if name not in chart.symbols
    }


def _names(source: Model, chart: Map) -> set[str]:
    return (source.names() - set(CARTESIAN)) | set(chart.symbols)

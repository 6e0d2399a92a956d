"""The public `Flow`."""

import os
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import sympy as sp

from stokes_sym.errors import InputError
from stokes_sym.flows.explicit import ExplicitModel, given_terms
from stokes_sym.flows.model import Model
from stokes_sym.geometry.charts import Chart, map_of, text_names
from stokes_sym.reading.expressions import COORDINATES, exact


class Flow:
    """An incompressible flow u = u₁ + u₂ + …, where uₙ is of order n in the wave amplitude.

    Each term carries its own amplitude factors, and an order left out is zero. The coordinates are
    the symbols named x, y, z (upward) and t, whatever their assumptions; other symbols are real
    parameters. Time enters through sines and cosines. Order 0, if given, is a uniform current.

    Parameters
    ----------
    velocity, potential, streamfunction
        Order to term: three components, or φ with u = ∇φ, or ψ with u = (∂ψ/∂z, 0, −∂ψ/∂x).
        A term is SymPy, or text as in a flow file. Each order is given in one form.
    depth
        The bed is at z = −depth. Only the transport and the pumping use it.
    modulation
        How many derivatives of slowly varying amplitudes to keep.
    chart
        A `Chart` whose coordinates the terms are written in, in place of x, y and z.
    title
        A heading for results.

    Examples
    --------
    >>> import stokes_sym as ss
    >>> flow = ss.Flow(potential={1: "a*omega/k*exp(k*z)*sin(k*x - omega*t)"})
    >>> ss.derive(flow, "stokes_drift", order=2)[2][0]
    a**2*k*omega*exp(2*k*z)
    """

    def __init__(
        self,
        velocity: Mapping[int, Any] | None = None,
        *,
        potential: Mapping[int, Any] | None = None,
        streamfunction: Mapping[int, Any] | None = None,
        depth: object = sp.oo,
        modulation: int | None = None,
        chart: Chart | None = None,
        title: str = "",
    ) -> None:
        names = (
            {}
            if chart is None
            else text_names({axis: map_of(chart).symbols[axis] for axis in map_of(chart).axes})
        )
        terms = given_terms(
            names, velocity=velocity, potential=potential, streamfunction=streamfunction
        )
        inputs = (e for term in terms.values() for e in term.expressions)
        symbols = {symbol.name: symbol for e in inputs for symbol in e.free_symbols}
        bed = exact_depth(depth)
        bed = bed.xreplace({s: symbols.get(s.name, s) for s in bed.free_symbols})
        make: Callable[..., Model] = ExplicitModel
        if chart is not None:
            from stokes_sym.flows.charts.written import charted_model

            make = partial(charted_model, chart)
        self._model: Model = make(terms, title=title, depth=bed, modulation=modulation)

    @staticmethod
    def read(
        path: str | os.PathLike[str], *, depth: object = None, modulation: int | None = None
    ) -> "Flow":
        """Read a flow file. `depth` also sets a parameter named h, if the file has one."""
        from stokes_sym.flows.file import read_model

        return flow_of(read_model(path, None if depth is None else exact_depth(depth), modulation))

    def in_chart(self, chart: Chart) -> "Flow":
        """Return this flow in other coordinates. Its classical mean depends on the choice."""
        from stokes_sym.flows.charts.written import in_chart

        return flow_of(in_chart(self._model, chart))

    @property
    def quantities(self) -> tuple[str, ...]:
        """The names that `derive` accepts for this flow."""
        return (*self._model.mean_quantities, *self._model.quantities())

    def __repr__(self) -> str:
        return f"<Flow {self._model.title!r}: {', '.join(self.quantities)}>"


def flow_of(model: Model) -> Flow:
    flow = Flow.__new__(Flow)
    flow._model = model
    return flow


def model_of(flow: Flow) -> Model:
    if not isinstance(flow, Flow):
        raise InputError(
            f"expected a Flow, not {type(flow).__name__}; make one with Flow({{1: u1}}), "
            "Flow.read(path) or stokes_wave()"
        )
    return flow._model


def exact_depth(depth: object) -> sp.Expr:
    """Return a depth exactly: inf, a positive number, or symbolic. A name is a positive symbol."""
    value = exact(depth, "the depth")
    if isinstance(depth, str):
        value = value.xreplace({s: sp.Symbol(s.name, positive=True) for s in value.free_symbols})
    varies = any(symbol.name in COORDINATES for symbol in value.free_symbols)
    if value != sp.oo and (varies or value is sp.nan or value.is_positive is False):
        raise InputError(
            f"the depth must be a positive constant, not {value}; for deep water give inf"
        )
    return value

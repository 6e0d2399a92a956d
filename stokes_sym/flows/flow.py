"""The public `Flow`."""

import os
from collections.abc import Callable, Mapping
from typing import Any

import sympy as sp

from stokes_sym.algebra.lazy import DERIVING
from stokes_sym.errors import InputError
from stokes_sym.flows.charts.transformed import moved_table
from stokes_sym.flows.explicit import explicit_table
from stokes_sym.flows.reading import read_table
from stokes_sym.flows.table import FlowTable, exact_depth
from stokes_sym.flows.written import WrittenFlow, given_terms
from stokes_sym.geometry.charts import Chart, map_of, text_names
from stokes_sym.reading.documents import Document


class Flow:
    """An incompressible flow u = u₁ + u₂ + …, where uₙ is of order n in the wave amplitude.

    Each term carries its own amplitude factors, and an order left out is zero. The coordinates are
    the symbols named x, y, z (upward) and t, whatever their assumptions; other symbols are real
    parameters. Time enters through sines and cosines. Order 0, if given, is a uniform current.

    Threads may share a flow. It is pickled as its definition, without the work done so far.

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
        names = {} if chart is None else text_names({c.name: c for c in map_of(chart).coordinates})
        terms = given_terms(
            names, velocity=velocity, potential=potential, streamfunction=streamfunction
        )
        inputs = (e for term in terms.values() for e in term.expressions)
        symbols = {symbol.name: symbol for e in inputs for symbol in e.free_symbols}
        bed = exact_depth(depth)
        bed = bed.xreplace({s: symbols.get(s.name, s) for s in bed.free_symbols})
        written = WrittenFlow(terms, title=title, depth=bed, modulation=modulation, chart=chart)
        self._build(explicit_table, written)

    @staticmethod
    def read(
        path: str | os.PathLike[str], *, depth: object = None, modulation: int | None = None
    ) -> "Flow":
        """Read a flow file.

        Parameters
        ----------
        path
            A TOML file, as docs/flows.md describes.
        depth
            For a file that gives none. It also sets a parameter named h.
        modulation
            How many derivatives of slowly varying amplitudes to keep.

        Returns
        -------
        Flow

        Examples
        --------
        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "wave.toml")
        ...     _ = path.write_text('order.1.potential = "exp(z)*sin(x - t)"')
        ...     Flow.read(path).quantities[0]
        'stokes_drift'
        """
        bed = None if depth is None else exact_depth(depth)
        return flow_of(read_table, Document(path), bed, modulation)

    def in_chart(self, chart: Chart) -> "Flow":
        """Return this flow in other coordinates. Its classical mean depends on the choice.

        Parameters
        ----------
        chart
            The new coordinates. This flow must be Cartesian.

        Returns
        -------
        Flow

        Examples
        --------
        >>> import stokes_sym as ss
        >>> raised = ss.Chart(["x", "y", "Z"], ["x", "y", "Z - d"])
        >>> list(ss.derive(ss.stokes_wave().in_chart(raised)).symbols)
        ['Z', 'a', 'd', 'k', 'omega']
        """
        return flow_of(_in_chart, self, chart)

    @property
    def quantities(self) -> tuple[str, ...]:
        """The names that `derive` accepts for this flow."""
        return tuple(self._table.quantities())

    def __repr__(self) -> str:
        return f"<Flow {self._table.title!r}: {', '.join(self.quantities)}>"

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_table"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._build(*state["_definition"])

    def _build(self, make: Callable[..., FlowTable], *arguments: Any) -> None:
        self._definition = (make, *arguments)
        with DERIVING:
            self._table = make(*arguments)


def flow_of(make: Callable[..., FlowTable], *arguments: Any) -> Flow:
    """Return the flow whose table is make(*arguments). It is pickled as that call."""
    flow = Flow.__new__(Flow)
    flow._build(make, *arguments)
    return flow


def table_of(flow: Flow) -> FlowTable:
    if not isinstance(flow, Flow):
        raise InputError(
            f"expected a Flow, not {type(flow).__name__}; make one with Flow({{1: u1}}), "
            "Flow.read(path) or stokes_wave()"
        )
    return flow._table


def _in_chart(flow: Flow, chart: Chart) -> FlowTable:
    return moved_table(flow._table, map_of(chart))

"""The public `Flow`."""

import os
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import sympy as sp

from stokes_sym.algebra.lazy import DERIVING
from stokes_sym.errors import InputError
from stokes_sym.flows.charts.transformed import moved_table
from stokes_sym.flows.definitions import defined_names, written_out
from stokes_sym.flows.explicit import explicit_table
from stokes_sym.flows.given import read_given
from stokes_sym.flows.reading import posed_table, read_table
from stokes_sym.flows.table import FlowTable, exact_depth
from stokes_sym.flows.written import (
    WrittenFlow,
    declared_names,
    given_scalar,
    given_terms,
    name_list,
    scalar_name,
)
from stokes_sym.geometry.charts import Chart, map_of, text_names
from stokes_sym.reading.documents import Document
from stokes_sym.reading.expressions import has_decimals


class Flow:
    """A flow u = u₀ + u₁ + u₂ + …, where uₙ is of order n in the wave amplitude.

    Each term carries its own amplitude factors, and an order left out is zero. The coordinates are
    the symbols named x, y, z (upward) and t, whatever their assumptions. Other symbols are real
    parameters, unless they are declared complex. Time enters through sines, cosines and
    exponentials. Order 0, if given, is a steady current, which may be sheared across itself.

    Threads may share a flow. It is pickled as its definition, without the work done so far.

    Parameters
    ----------
    velocity, potential, streamfunction
        Order to term: three components, or φ with u = ∇φ, or ψ with u = (∂ψ/∂z, 0, −∂ψ/∂x).
        A term is SymPy, or text as in a flow file. Each order is given in one form.
    horizontal_streamfunction
        Order to ψ with u = (−∂ψ/∂y, ∂ψ/∂x, 0).
    divergent
        Whether the velocity may have a divergence.
    phases
        Name to phase, such as k x. The mean is then over these, and not over time.
    scalars, density
        Name to the terms of a scalar by order, and the terms of the density. Each gives the
        quantities NAME_lagrangian_mean and NAME_stokes_correction.
    imaginary, complex, positive, integer
        For terms in text: the name of the imaginary unit, and names of each kind, as in "R phi".
    definitions
        Name to value. Terms may use these names, and results show them where that is shorter.
    given
        Side conditions, as text such as "K^2 == k^2 + l^2" or as `sympy.Eq`.
    equations, unknowns, amplitudes, boundary, dispersion, pressure
        A problem to solve, as in docs/equations.md. The velocity, each scalar and the density are
        then expressions in the unknowns, and not terms by order.
    values
        For equations: name to a number, a formula or inf, which is used before solving.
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
        velocity: Any = None,
        *,
        potential: Any = None,
        streamfunction: Any = None,
        depth: object = sp.oo,
        modulation: int | None = None,
        chart: Chart | None = None,
        title: str = "",
        horizontal_streamfunction: Any = None,
        divergent: bool = False,
        phases: Mapping[str, Any] | None = None,
        scalars: Mapping[str, Any] | None = None,
        density: Any = None,
        imaginary: str | None = None,
        complex: str | Sequence[Any] | None = None,
        positive: str | Sequence[Any] | None = None,
        integer: str | Sequence[Any] | None = None,
        equations: Sequence[Any] | None = None,
        unknowns: Sequence[Any] | None = None,
        amplitudes: Sequence[Any] | None = None,
        boundary: Mapping[Any, Sequence[Any]] | None = None,
        dispersion: Mapping[Any, Any] | None = None,
        definitions: Mapping[Any, Any] | None = None,
        pressure: Any = None,
        values: Mapping[Any, Any] | None = None,
        given: Sequence[Any] = (),
    ) -> None:
        posed: dict[str, Any] = {"equations": equations, "unknowns": unknowns}
        posed |= {
            "amplitudes": amplitudes,
            "boundary": boundary,
            "dispersion": dispersion,
            "pressure": pressure,
        }
        if any(entry is not None for entry in (*posed.values(), values)):
            if equations is None or any(
                e is not None for e in (chart, imaginary, complex, integer)
            ):
                raise InputError(
                    "a flow to be solved has equations, unknowns, amplitudes and phases, and is "
                    "real and Cartesian; a flow that is given by order has none of the first three"
                )
            posed |= {"velocity": velocity, "potential": potential, "density": density}
            posed |= {"streamfunction": streamfunction, "scalars": scalars, "phases": phases}
            posed |= {"horizontal_streamfunction": horizontal_streamfunction, "title": title}
            posed |= {"definitions": definitions, "positive": positive, "given": given}
            posed |= {"depth": None if depth is sp.oo else depth}
            self._build(posed_table, posed, modulation, values)
            return
        declared = declared_names(
            imaginary=imaginary, complex=complex, positive=positive, integer=integer
        )
        names = dict(declared)
        if chart is not None:
            names |= text_names({c.name: c for c in map_of(chart).coordinates})
        if not isinstance(divergent, bool):
            raise InputError(f"divergent is True or False, not {divergent!r:.60}")
        if not all(isinstance(table, Mapping | None) for table in (definitions, phases, scalars)):
            raise InputError(
                "give definitions, phases and scalars as dictionaries by name, as in "
                "phases={'theta': 'k*x'} and scalars={'b': {0: b0, 1: b1}}"
            )
        defined = defined_names({**(definitions or {}), **(phases or {})}, names)
        angles = {name: defined[name] for name in name_list(list(phases or ()), "phases")}
        own = {scalar_name(key): by_order for key, by_order in (scalars or {}).items()}
        own |= {} if density is None else {"density": density}
        names |= defined
        terms = given_terms(
            names,
            velocity=velocity,
            potential=potential,
            streamfunction=streamfunction,
            horizontal_streamfunction=horizontal_streamfunction,
        )
        written = WrittenFlow(
            terms,
            title=title,
            depth=exact_depth(depth),
            modulation=modulation,
            chart=chart,
            abbreviations={name: value for name, value in defined.items() if not value.has(sp.I)},
            divergent=divergent,
            phases=angles,
            scalars={name: given_scalar(name, by_order, names) for name, by_order in own.items()},
            declared=declared,
            given=read_given(given, names),
            has_decimals=has_decimals(
                [
                    velocity,
                    potential,
                    streamfunction,
                    horizontal_streamfunction,
                    definitions,
                    phases,
                    own,
                ]
            ),
        )
        written = written.map(partial(written_out, defined)).in_own_symbols()
        self._build(explicit_table, written)

    @staticmethod
    def read(
        path: str | os.PathLike[str],
        *,
        depth: object = None,
        modulation: int | None = None,
        values: Mapping[Any, Any] | None = None,
    ) -> "Flow":
        """Read a flow file.

        Parameters
        ----------
        path
            A TOML file, as docs/flows.md or docs/equations.md describes.
        depth
            For a file that gives none. It also sets a parameter named h.
        modulation
            How many derivatives of slowly varying amplitudes to keep.
        values
            For an equation file: name to a number, a formula or inf, used before solving.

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
        return flow_of(read_table, Document(path), bed, modulation, values)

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

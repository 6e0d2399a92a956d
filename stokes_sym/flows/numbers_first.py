"""Numbers for a user's flow of several waves, with the frequencies put in before deriving.

Each sum of frequencies is a denominator. As symbols they take most of the work of a high order.
"""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from functools import cached_property, partial

import numpy as np
import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.algebra.lazy import DERIVING
from stokes_sym.errors import InputError
from stokes_sym.flows.quantities import MEAN_QUANTITIES
from stokes_sym.flows.table import FlowTable
from stokes_sym.flows.written import WrittenFlow
from stokes_sym.means.kinematics import Kinematics
from stokes_sym.numerics.pipeline import DEFAULT_ORDER, Array, Numerics, Request
from stokes_sym.reading.expressions import COORDINATES, NOT_FINITE, exact

_LOWEST_ORDER = 6  # below it, one formula for all values is quick
_NEARLY_ZERO = 1e-9  # relative to the highest frequency
_MOST_SUMS = 50_000
Rules = Mapping[sp.Symbol, sp.Expr]


def is_plain(written: WrittenFlow) -> bool:
    """Whether the mean is over time at a fixed point, and the velocity is all there is."""
    extras = (written.phases, written.scalars, written.given, written.slow, written.chart)
    return not any(extras) and written.modulation is None and 0 not in written.terms


class NumbersFirst(Numerics):
    """`tabulate` makes the table of a written flow, whose own kinematics are `flow`."""

    def __init__(
        self,
        names: Collection[str],
        functions: Collection[AppliedUndef],
        written: WrittenFlow,
        flow: Kinematics,
        tabulate: Callable[[WrittenFlow], FlowTable],
    ) -> None:
        super().__init__(names, functions)
        self._written, self._flow, self._tabulate = written, flow, tabulate
        self._last: tuple[Rules, FlowTable] | None = None

    def evaluate(self, request: Request) -> Array:
        order = request.order or DEFAULT_ORDER
        if order >= _LOWEST_ORDER and request.quantity in MEAN_QUANTITIES:
            with DERIVING:
                table = self._with_numbers(request, order)
            if table is not None:
                request = replace(request, derive=partial(table.derive, kind=request.mean))
        return super().evaluate(request)

    @cached_property
    def _frequencies(self) -> set[tuple[int, sp.Expr]]:
        """Each frequency in the velocity, with its order."""
        flow = self._flow
        fields = ((n, f) for n in self._written.terms for f in flow.velocity(n))
        return {(n, h.frequency) for n, f in fields for h, _ in flow.averager.harmonics(f)}

    def _with_numbers(self, request: Request, order: int) -> FlowTable | None:
        names = {s.name for _, omega in self._frequencies for s in omega.free_symbols}
        if len(names) < 2 or names & {*COORDINATES} or self.functions:
            return None
        symbols = {s for e in self._written.expressions for s in e.free_symbols if s.name in names}
        rules = {s: _single(s, request.values.get(s.name)) for s in symbols}
        by_name = {s.name: value for s, value in rules.items()}
        if sp.nan in by_name.values() or _resonates(self._frequencies, by_name, order):
            return None
        if self._last is None or self._last[0] != rules:
            written = self._written.map(lambda e: e.xreplace(rules))
            depth = written.depth.xreplace(rules)
            is_finite = not any(e.has(*NOT_FINITE) for e in written.expressions)
            if not is_finite or depth.is_extended_positive is False:
                return None
            try:
                self._last = rules, self._tabulate(replace(written, depth=depth, abbreviations={}))
            except InputError:  # the formula knows better what to say, and may have a limit here
                return None
        return self._last[1]


def _single(symbol: sp.Symbol, value: Array) -> sp.Expr:
    """Return one nonzero rational value that suits the symbol, or else NaN."""
    if value is None or np.size(value) != 1 or np.ma.is_masked(value):
        return sp.nan
    item = np.asarray(value).item()
    try:
        number = sp.nan if isinstance(item, str) else exact(item)
    except InputError:
        return sp.nan
    suits = all(getattr(number, f"is_{name}") == so for name, so in symbol.assumptions0.items())
    return number if number.is_Rational and number and suits else sp.nan


def _resonates(
    frequencies: Collection[tuple[int, sp.Expr]], values: Mapping[str, sp.Expr], order: int
) -> bool:
    """Whether a sum of frequencies may vanish at these values alone, and so join the mean."""
    parts = [(n, sp.expand(omega).as_coefficients_dict()) for n, omega in frequencies]
    basis = list({term for _, part in parts for term in part})
    sizes = [term.xreplace({s: values[s.name] for s in term.free_symbols}) for term in basis]
    if not all(size.is_Rational for size in sizes):
        return True
    scale = sp.ilcm(1, 1, *(sp.denom(c) for _, part in parts for c in part.values()))
    steps = {
        (n, tuple(sign * int(scale * part.get(term, 0)) for term in basis))
        for n, part in parts
        for sign in (1, -1)
    }
    sums = [{(0,) * len(basis)}]
    for n in range(1, order + 1):
        earlier = ((sums[n - m], step) for m, step in steps if m <= n)
        sums.append({tuple(map(int.__add__, s, step)) for each, step in earlier for s in each})
        if len(sums[n]) > _MOST_SUMS:
            return True
    multiples = np.array([s for each in sums for s in each if any(s)], float).reshape(
        -1, len(basis)
    )
    rates = np.array(sizes, float)
    return bool(np.any(np.abs(multiples @ rates) <= _NEARLY_ZERO * np.abs(multiples) @ abs(rates)))

"""A flow in layers. The recursions are local, so each layer is a flow of its own."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NoReturn

import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.algebra.integration import integral_between
from stokes_sym.algebra.lazy import LazySeries
from stokes_sym.algebra.ring import collected, is_zero
from stokes_sym.errors import InputError
from stokes_sym.flows.composite.interfaces import Interfaces
from stokes_sym.flows.composite.table import Rows, Tabulator, assembled
from stokes_sym.flows.given import positive
from stokes_sym.flows.quantities import Quantity
from stokes_sym.flows.table import FlowTable
from stokes_sym.flows.written import WrittenFlow
from stokes_sym.geometry.vectors import Vector, divergence
from stokes_sym.output.formula import Term
from stokes_sym.output.notes import listing

_NO_CHART = "a flow in layers cannot be moved to a chart; write it in that chart"


def table_of_layers(
    written: WrittenFlow, axes: Sequence[str], tabulate: Tabulator
) -> FlowTable | None:
    """Return the table of a flow with steps in one coordinate, or None if it has none."""
    if any(e.has(sp.Max, sp.Min) for e in written.expressions):
        written = written.map(lambda e: e.rewrite(sp.Max, sp.Min, sp.Piecewise))
    interfaces = Interfaces(written.expressions, axes, positive(written.given))
    return _Layers(written, interfaces, tabulate).table() if interfaces.levels else None


class _Layers:
    def __init__(self, written: WrittenFlow, interfaces: Interfaces, tabulate: Tabulator) -> None:
        self._interfaces, self._written, self._tables = interfaces, written, []
        self._z, self._levels = interfaces.coordinate, interfaces.levels
        for layer, test in enumerate([*(self._z > c for c in self._levels), sp.true]):
            try:
                self._tables.append(
                    tabulate(written.map(partial(interfaces.in_layer, layer=layer)))
                )
            except InputError as error:
                where = self._z < self._levels[-1] if test is sp.true else test
                raise type(error)(f"in the layer with {where}: {error}") from None

    def table(self) -> FlowTable:
        table = assembled(self._tables, self._quantity, _no_whole, self._written)
        levels = [(self._z, level) for level in self._levels]
        note = listing("The layers meet at", levels, self._written.has_decimals)
        caveat = "Results hold inside each layer, and leave out any delta function at an interface."
        return replace(table, notes=(*table.notes, note, caveat), why_no_chart=_NO_CHART)

    def _quantity(self, name: str, rows: Rows) -> Quantity:
        own = [rows(table)[name] for table in self._tables]
        spans: dict[int, tuple[sp.Expr, sp.Expr]] = {}
        assumed = self._interfaces.gaps
        if is_integral := name in ("transport", "pumping") and self._z.name == "z":
            spans, assumed = self._spans()

        def term(n: int) -> Term:
            if not is_integral:
                return self._joined([quantity.terms(n) for quantity in own])
            parts = [self._integral(name, rows, layer, n) for layer in spans]
            total = sum(parts[1:], parts[0])
            return total.applyfunc(collected) if total.is_Matrix else collected(total)

        def signs(order: int) -> tuple[sp.Expr, ...]:
            deep = [own[j] for j, (bottom, _) in spans.items() if bottom == -sp.oo]
            rates = (
                m for quantity in (deep if is_integral else own) for m in quantity.positive(order)
            )
            return tuple(
                dict.fromkeys(
                    [*rates, *(gap.primitive()[1] for gap in assumed if not gap.is_positive)]
                )
            )

        return replace(
            own[0],
            terms=LazySeries(term),
            fields=None,
            conditions=lambda order: tuple(
                dict.fromkeys(c for q in own for c in q.conditions(order))
            ),
            positive=signs,
        )

    def _spans(self) -> tuple[dict[int, tuple[sp.Expr, sp.Expr]], list[sp.Expr]]:
        """Return the bottom and top of each layer between the bed and 0, and what that assumes.

        A level is taken to be inside the water unless it is known not to be.
        """
        is_above, bed = self._interfaces.is_above, -self._written.depth
        high = [c for c in self._levels if c == 0 or is_above(c, sp.S.Zero)]
        low = [c for c in self._levels if bed != -sp.oo and (c == bed or is_above(bed, c))]
        edges = [sp.S.Zero, *self._levels[len(high) : len(self._levels) - len(low)], bed]
        spans = {len(high) + j: (edges[j + 1], edges[j]) for j in range(len(edges) - 1)}
        gaps = [top - bottom for bottom, top in spans.values() if bottom != -sp.oo]
        gaps += [*high[-1:], *(bed - c for c in low[:1]), *self._interfaces.gaps]
        return spans, [gap for gap in gaps if gap != 0]

    def _integral(self, name: str, rows: Rows, layer: int, n: int) -> Term:
        table = self._tables[layer]
        drift = rows(table)["stokes_drift"].fields
        assert drift is not None
        u, v, _ = drift(n)
        span = self._spans()[0][layer]
        transport = Vector([integral_between(u, *span), integral_between(v, *span), u.ring.zero])
        return table.kinematics.term(transport if name == "transport" else -divergence(transport))

    def _joined(self, terms: list[Term]) -> Term:
        """Return one expression for the terms of the layers, from the top down."""
        if terms[0].is_Matrix:
            return sp.ImmutableMatrix([self._joined(list(row)) for row in zip(*terms, strict=True)])
        if len(set(terms)) == 1:
            return terms[0]
        wrote_branches = any(e.has(sp.Piecewise) for e in self._written.expressions)
        if len(terms) == 2 and not wrote_branches and not sp.Tuple(*terms).has(AppliedUndef):
            (upper, lower), z, (level,) = terms, self._z, self._levels
            mirrored = lower.xreplace({z: 2 * level - z})
            for parity, factor in ((1, sp.S.One), (-1, sp.sign(z - level))):
                if is_zero(upper - parity * mirrored):
                    return factor * upper.xreplace({z: level + sp.Abs(z - level)})
        tests = [*(self._z > level for level in self._levels), sp.true]
        kept = [j for j in range(len(terms)) if terms[j : j + 1] != terms[j + 1 : j + 2]]
        return sp.Piecewise(*((terms[j], tests[j]) for j in kept), evaluate=False)


def _no_whole() -> NoReturn:
    raise InputError(_NO_CHART)

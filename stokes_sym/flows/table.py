"""A flow as a table of quantities. `Flow` is the public face of one."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, TypeAlias

import sympy as sp

from stokes_sym.algebra.lazy import DERIVING
from stokes_sym.algebra.ring import is_real
from stokes_sym.errors import InputError, LimitError, unknown
from stokes_sym.flows.quantities import MEANINGS, Quantity
from stokes_sym.geometry.vectors import CARTESIAN
from stokes_sym.limits import MAX_ORDER, checked_order
from stokes_sym.means.fields import KINDS
from stokes_sym.means.kinematics import Kinematics
from stokes_sym.numerics.pipeline import Numerics
from stokes_sym.output.formula import Term
from stokes_sym.progress import tracked
from stokes_sym.reading.expressions import COORDINATES, exact
from stokes_sym.series import Series

Quantities: TypeAlias = Mapping[str, Quantity]
# The kind of mean, the Coriolis vector and any given pressure, to the terms of the equation.
Momentum: TypeAlias = Callable[[str, tuple[sp.Expr, ...], Mapping[int, sp.Expr] | None], Quantities]
Specialise: TypeAlias = Callable[[Mapping[str, Any]], tuple["FlowTable", dict[str, Any]]]


@dataclass(frozen=True, eq=False)
class FlowTable:
    """The quantities of a flow, and its conventions. `tabulate` makes one from a velocity.

    Attributes
    ----------
    own, means
        The flow's own quantities by name, and those of each kind of mean.
    momentum
        Gives the terms of the mean momentum equation.
    names
        What may be given a value, whether or not a result holds it.
    numerics
        How values become numbers.
    replaced
        Those of x, y, z and t that results depend on but do not show.
    why_no_higher, why_no_chart
        The cause, if it is the theory that sets `max_order`, or if `in_chart` cannot work.
    given, positive, has_decimals
        What every result carries, as in `Formula`.
    radii
        What a polar chart takes not to be negative: each a coordinate, or a function of one.
    has_true_frequency
        Whether ω in the phases has its amplitude corrections, so that it is g that has a series.
    specialised
        For a flow that uses values before it is derived: gives its table with those of the values
        that it takes, and the rest.
    check_size
        Refuses a quantity and order whose formulas would be too large, before any work.
    on_levels
        For a flow that puts itself on levels that follow its surface: gives that table.
    beyond
        Gives the table that takes over past `max_order`, and has any further quantities.
    """

    kinematics: Kinematics
    own: Quantities
    means: Mapping[str, Quantities]
    momentum: Momentum
    names: frozenset[str]
    numerics: Numerics
    title: str = ""
    notes: tuple[str, ...] = ()
    meanings: Mapping[str, str] = field(default_factory=MEANINGS.copy)
    abbreviations: Mapping[str, sp.Expr] = field(default_factory=dict)
    axes: tuple[str, ...] = CARTESIAN
    replaced: tuple[str, ...] = ()
    depth: sp.Expr = sp.oo
    max_order: int = MAX_ORDER
    max_momentum_order: int | None = None
    why_no_higher: str = ""
    why_no_chart: str = ""
    has_true_frequency: bool = False
    given: tuple[tuple[sp.Expr, sp.Expr], ...] = ()
    positive: tuple[sp.Expr, ...] = ()
    has_decimals: bool = False
    radii: tuple[sp.Expr, ...] = ()
    definitions: Mapping[str, sp.Expr] = field(default_factory=dict)
    specialised: Specialise | None = None
    check_size: Callable[[str, int], None] | None = None
    on_levels: Callable[[], "FlowTable"] | None = None
    beyond: Callable[[], "FlowTable"] | None = None

    def quantities(self, kind: str = KINDS[0]) -> dict[str, Quantity]:
        return {**self.means[kind], **self.own}

    def serving(self, order: int | None, name: str | None = None) -> "FlowTable":
        """Return the table that has this order, and this quantity."""
        is_own = name is None or name in tuple(self.quantities())
        if self.beyond is None or (is_own and (order or 0) <= self.max_order):
            return self
        return self.beyond() if name in (None, *self.beyond().quantities()) else self

    def checked_order(self, order: object, name: str | None = None) -> int:
        table = self.serving(checked_order(order), name) if self.beyond else self
        try:
            return checked_order(order, table.max_order)
        except LimitError as error:
            raise LimitError(f"{error}. {self.why_no_higher}".rstrip(". ")) from None

    def derive(self, name: str, order: int, kind: str) -> Series:
        order = self.checked_order(order, name)
        table = self.serving(order, name)
        quantities = table.quantities(kind)
        if name not in tuple(quantities):
            raise unknown("quantity", name, quantities)
        return table.series(name, quantities[name], order)

    def series(self, name: str, quantity: Quantity, order: int) -> Series:
        """Return a quantity through this order. One that is a function of labels is whole at 0."""
        title, label, latex_label, _, place = quantity.notation
        is_exact = place == "label"
        with DERIVING:
            if self.check_size:
                self.check_size(name, order)
            terms = {0: quantity.terms(0)} if quantity.lowest == 0 else {}
            if not is_exact:
                terms = {n: term for n, term in terms.items() if not _is_zero(term)}
                terms |= {n: quantity.terms(n) for n in tracked(range(1, order + 1), name)}
            return Series(
                name,
                terms,
                title=f"{title}: {self.title}" if self.title else title,
                label=label,
                latex_label=latex_label,
                notes=(*self.notes, *quantity.notes(order)),
                meanings=dict(self.meanings),
                conditions=partial(quantity.conditions, order),  # type: ignore[arg-type]
                abbreviations=dict(self.abbreviations),
                axes=self.axes,
                replaced=CARTESIAN if is_exact else self.replaced,
                definitions=dict(self.definitions),
                positive=tuple(dict.fromkeys((*self.positive, *quantity.positive(order)))),
                given=self.given,
                _has_decimals=self.has_decimals or _is_decimal(self.depth),
                _flow_names=self.names - set(self.replaced),
                _words=self.numerics.words,
            )

    def unit(self, name: str) -> str:
        solved, quantities = self.numerics.solved, self.serving(None, name).quantities()
        return solved[name][1] if name in solved else quantities[name].notation.unit

    def rewritten(self, rewrite: Callable[[Term], Term]) -> "FlowTable":
        """Return the flow with every term of every quantity rewritten."""

        def each(quantities: Quantities) -> Quantities:
            return {name: quantity.rewritten(rewrite) for name, quantity in quantities.items()}

        return replace(
            self,
            own=each(self.own),
            means={kind: each(quantities) for kind, quantities in self.means.items()},
            momentum=lambda *arguments: each(self.momentum(*arguments)),
            on_levels=None,
            beyond=None,
        )


def exact_depth(depth: object) -> sp.Expr:
    """Return a depth exactly: inf, a positive number, or symbolic. A name is a positive symbol."""
    value = exact(depth, "the depth")
    if isinstance(depth, str):
        value = value.xreplace({s: sp.Symbol(s.name, positive=True) for s in value.free_symbols})
    varies = any(symbol.name in COORDINATES for symbol in value.free_symbols)
    if value != sp.oo and (
        varies or value is sp.nan or value.is_positive is False or not is_real(value)
    ):
        raise InputError(
            f"the depth must be a positive constant, not {value}; for deep water give inf"
        )
    return value


def _is_decimal(depth: sp.Expr) -> bool:
    return bool(depth.is_Rational) and depth.q > 1 and 10 ** depth.q.bit_length() % depth.q == 0


def _is_zero(term: Term) -> bool:
    return not any(term) if term.is_Matrix else bool(term == 0)

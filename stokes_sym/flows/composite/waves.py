"""A flow of many waves, derived a few waves at a time.

Order n of any quantity is a polynomial in the waves. Each of its terms involves some set of at
most n of them, and is the same in the flow of that set alone. A mean has terms only for the sets
whose frequencies can cancel: with unrelated frequencies, single waves at order 2 and pairs at
order 4. Each set gets a small ring of its own, where a tag on every wave shows which terms involve
them all.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache, lru_cache
from itertools import combinations
from typing import Any

import sympy as sp

from stokes_sym.algebra.building import product, total
from stokes_sym.algebra.field import Field
from stokes_sym.algebra.lazy import LazySeries
from stokes_sym.algebra.sampling import Sample
from stokes_sym.errors import InputError
from stokes_sym.flows.composite.combinations import Combinations
from stokes_sym.flows.composite.constraints import Constraint, bearing_on, in_sequence, sample_of
from stokes_sym.flows.composite.splitting import Piece, Support, pieces_of
from stokes_sym.flows.composite.table import Rows, Tabulator, assembled
from stokes_sym.flows.quantities import Quantity
from stokes_sym.flows.table import FlowTable, Quantities
from stokes_sym.flows.written import WrittenFlow
from stokes_sym.geometry.vectors import Vector
from stokes_sym.means.kinematics import nonzero_factors, not_everywhere
from stokes_sym.output.formula import Term
from stokes_sym.output.ordering import varies
from stokes_sym.progress import tracked

FEW = 4  # up to so many waves are quick in one ring, which also simplifies their sum best
SEVERAL = 10  # up to so many still fit in one ring, for what is better done there
_KEPT = 300  # flows of several waves whose work is kept, for a higher order or another quantity
_LINEAR = ("velocity", "potential", "eulerian_mean", "local_acceleration")
_STEADY = (
    *("stokes_drift", "lagrangian_mean", "pseudomomentum", "transport", "pumping"),
    *("divergence", "momentum", "effective_pressure", "residual"),
)


def table_of_waves(written: WrittenFlow, tabulate: Tabulator) -> FlowTable | None:
    """Return the table of a flow of many waves, or None if it is not one."""
    if written.modulation is not None or written.slow or written.phases or written.scalars:
        return None
    few = min(FEW, 2) if _has_numerical_depth(written) else FEW
    if sum(len(e.atoms(sp.sin, sp.cos, sp.exp)) for e in written.expressions) <= few:
        return None
    pieces = pieces_of(written)
    counts = [sum(p.order == n and len(p.support) == 1 for p in pieces) for n in (1, 2)]
    if counts[0] <= few and counts[1] <= 2 * FEW:
        return None
    constraints = in_sequence(written.given)
    if constraints is None or (sample := sample_of(constraints)) is None:
        return None
    try:
        return _Waves(written, pieces, tabulate, constraints, sample).table()
    except InputError:
        if len(pieces) > SEVERAL:
            raise
        return None  # the whole flow has the last word, and gives the fuller message


def _has_numerical_depth(written: WrittenFlow) -> bool:
    """Constants such as cosh(1.234) would make one ring hold high powers of exp(1/1000)."""
    return any(f.is_number for e in written.expressions for f in e.atoms(sp.cosh, sp.sinh, sp.tanh))


class _Waves:
    def __init__(
        self,
        written: WrittenFlow,
        pieces: list[Piece],
        tabulate: Tabulator,
        constraints: list[Constraint],
        sample: Sample,
    ) -> None:
        self._written, self._tabulate, self._constraints = written, tabulate, constraints
        self._pieces: dict[Support, list[Piece]] = defaultdict(list)
        for piece in pieces:
            self._pieces[piece.support].append(piece)
        self._is_small = len(pieces) <= SEVERAL and not _has_numerical_depth(written)
        self._whole = cache(lambda: tabulate(written))
        self._made = lru_cache(_KEPT)(self._part)
        # Making these checks every piece.
        supports = tracked([frozenset[int](), *self._pieces], "checking", "wave")
        self._given = {support: self._part(support) for support in supports}
        frequencies: dict[int, dict[Support, set[sp.Expr]]] = defaultdict(dict)
        for order, _, support in pieces:
            flow = self._given[support].kinematics
            harmonics = (h for f in flow.velocity(order) for h, _ in flow.averager.harmonics(f))
            frequencies[order][support] = {h.frequency for h in harmonics} or {sp.S.Zero}
        self._combinations = Combinations(frequencies, sample)

    def table(self) -> FlowTable:
        table = assembled(list(self._given.values()), self._quantity, self._whole, self._written)

        def momentum(
            kind: str, rotation: tuple[sp.Expr, ...], pressure: Mapping[int, sp.Expr] | None
        ) -> Quantities:
            return (self._whole() if pressure else table).momentum(kind, rotation, pressure)

        return replace(table, momentum=momentum)

    def _part(self, support: Support) -> FlowTable:
        """Return the flow of these waves alone. If there are several, each has a tag."""
        tags = {wave: _tag(j) for j, wave in enumerate(sorted(support))} if len(support) > 1 else {}
        within = (frozenset(s) for n in range(len(support)) for s in combinations(support, n + 1))
        pieces = [piece for s in within for piece in self._pieces.get(s, ())]
        terms = dict(self._written.terms)
        for n, term in terms.items():
            own = [p for p in pieces if p.order == n]
            scaled = [
                [
                    product(sp.S.One, [e, *(tags[w] for w in p.support if tags)])
                    for e in p.expressions
                ]
                for p in own
            ]
            sums = [total(row[i] for row in scaled) for i in range(len(term.expressions))]
            terms[n] = term._replace(expressions=tuple(sums)) if n else term
        held = {s for term in terms.values() for e in term.expressions for s in e.free_symbols}
        given = bearing_on(self._constraints, held)
        return self._tabulate(replace(self._written, terms=terms, given=given))

    def _flow(self, support: Support) -> FlowTable:
        return self._given.get(support) or self._made(support)

    def _quantity(self, name: str, rows: Rows) -> Quantity:
        def row(table: FlowTable) -> Quantity:
            return rows(table)[name]

        model, found = row(self._given[frozenset()]), self._combinations
        supports = found.steady if name in _STEADY else found.oscillating
        supports = found.linear if name in _LINEAR else supports

        def term(n: int) -> Term:
            ordered = sorted(supports(n), key=sorted) if n else []
            if self._is_small and name in _STEADY and any(2 * len(s) > n > 1 for s in ordered):
                return row(self._whole()).terms(n)  # resonant waves share most of their products
            parts = [self._share(row, s, n) for s in tracked(ordered, f"order {n}", "set")]
            return _sum([model.terms(n), *parts])

        def conditions(order: int) -> tuple[sp.Expr, ...]:
            own = [c for part in self._given.values() for c in part.kinematics.conditions()]
            if self._is_small and order <= 2 and len(found.conditions(order)) > 1:
                return row(self._whole()).conditions(order)  # only those that the flow forces
            flow = self._given[frozenset()].kinematics
            if name in _STEADY and flow.averager.is_sheared:
                # The sets that make the result know its critical levels. The rest are beats.
                sets = {*self._given, *(s for n in range(1, order + 1) for s in supports(n))}
                own += [c for s in sets for c in row(self._flow(s)).conditions(order)]
                known = {*own}
                beats = (c for c in found.conditions(order) if c not in known)
                return nonzero_factors(
                    [*own, *(not_everywhere(c, flow.axes, known) for c in beats)]
                )
            if name in _LINEAR:
                own += [c for part in self._given.values() for c in row(part).conditions(order)]
            return tuple(
                dict.fromkeys([*own, *(() if name in _LINEAR else found.conditions(order))])
            )

        def positive(order: int) -> tuple[sp.Expr, ...]:
            if name not in ("transport", "pumping"):
                return ()
            sets = {support for n in range(1, order + 1) for support in supports(n)}
            return tuple(
                sorted({m for s in sets for m in row(self._flow(s)).positive(order)}, key=str)
            )

        return replace(
            model,
            terms=LazySeries(term),
            fields=model.fields and (lambda n: _fields(row(self._whole()), n)),
            conditions=conditions,
            positive=positive,
        )

    def _share(self, row: Callable[[FlowTable], Quantity], support: Support, n: int) -> Term:
        """Return the terms of order n that involve each of these waves and no other."""
        table = self._flow(support)
        if len(support) == 1:
            return row(table).terms(n)
        flow, tags = table.kinematics, {_tag(j) for j in range(len(support))}
        atoms = [atom for atom in flow.ring.atoms if atom.base in tags]

        def tagged(field: Field) -> Field:
            parts = field.collect(atoms).items() if len(atoms) == len(tags) else ()
            return flow.ring.total(part for powers, part in parts if all(powers))

        value = _fields(row(table), n)
        return flow.term(value.map(tagged) if isinstance(value, Vector) else tagged(value))


def _fields(quantity: Quantity, n: int) -> Any:
    assert quantity.fields is not None
    return quantity.fields(n)


def _tag(j: int) -> sp.Symbol:
    return sp.Symbol(f"_wave{j}", positive=True)


def _sum(terms: list[Term]) -> Term:
    """Add terms, each opened into one product per shape, so that like ones can meet."""
    if terms[0].is_Matrix:
        return sp.ImmutableMatrix([_sum(list(row)) for row in zip(*terms, strict=True)])
    products = []
    for term in terms:
        number, rest = term.as_coeff_Mul()
        factors = sp.Mul.make_args(rest)
        sums = [factor for factor in factors if factor.is_Add and varies(factor)]
        if len(sums) != 1:
            products.append(term)
            continue
        others = [factor for factor in factors if factor is not sums[0]]
        products += [product(number, [*others, summand]) for summand in sums[0].args]
    return total(products)

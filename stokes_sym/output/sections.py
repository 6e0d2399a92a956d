"""What text and LaTeX both show of a result: its equations, and each thing said only once."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, count
from typing import NamedTuple, TypeVar

import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.output.abbreviations import abbreviated, as_definitions, magnitudes
from stokes_sym.output.decimals import in_decimals
from stokes_sym.output.depth_form import depth_argument, in_sech
from stokes_sym.output.factoring import tidied
from stokes_sym.output.formula import Formula
from stokes_sym.output.inputs import components, distinct_parts
from stokes_sym.output.ordering import Ascending, varies

_T = TypeVar("_T")
_MOST_LISTED = 4


class Row(NamedTuple):
    """One equation. `order` and `axis` are empty where the left side needs none."""

    order: str
    axis: str
    expression: sp.Expr


@dataclass(frozen=True)
class Section:
    """One formula, shortened, with the notes and definitions that no earlier section gave."""

    formula: Formula
    rows: list[Row]
    conditions: list[sp.Expr]
    positive: list[sp.Expr]
    notes: list[str]
    meanings: list[tuple[sp.Symbol, str]]
    definitions: list[tuple[sp.Symbol, sp.Expr]]

    @property
    def summands(self) -> list[str | None]:
        """The orders to list in u = u_2 + u_4 + ... + u_12, with None for the dots."""
        orders: list[str | None] = list(dict.fromkeys(row.order for row in self.rows if row.order))
        return orders if len(orders) <= _MOST_LISTED else [*orders[:2], None, orders[-1]]

    @property
    def omissions(self) -> str:
        """A sentence on what is left out, if anything is."""
        shown = {row.order for row in self.rows}
        orders = any(shown) and len(shown) < len(self.formula.terms)
        parts = any(row.axis for row in self.rows) and len(self.rows) < 3 * len(shown)
        what = " and ".join(["orders"] * orders + ["components"] * parts)
        return f"{what.capitalize()} not shown are zero." if what else ""

    @property
    def expressions(self) -> list[sp.Expr]:
        """Everything that is printed as mathematics."""
        defined = chain.from_iterable(self.definitions)
        return [*(row.expression for row in self.rows), *self.conditions, *self.positive, *defined]


def sections(formulas: Sequence[Formula]) -> list[Section]:
    """Return the formulas ready to show. An abbreviation never takes a name that is in use."""
    parts = list(distinct_parts(entry for formula in formulas for entry in _entries(formula)))
    taken = {part.name for part in parts if isinstance(part, sp.Symbol | AppliedUndef)}
    taken |= {name for formula in formulas for name in (formula.name, formula.label)}
    defined: dict[sp.Symbol, sp.Expr] = {}
    said: set[object] = set()
    return [_section(formula, taken, defined, said) for formula in formulas]


def implicit_functions(expressions: Iterable[sp.Expr]) -> list[sp.Expr]:
    """Return the functions of several variables, such as A(x, t), whose name alone is clear."""
    parts = list(distinct_parts(expressions))
    functions = [part for part in parts if isinstance(part, AppliedUndef)]
    names = [part.name for part in parts if isinstance(part, sp.Symbol | AppliedUndef)]
    stems = Counter(name.partition("_")[0] for name in names)
    clear = [f for f in functions if len(f.args) > 1 and stems[f.name] == 1]
    return sorted((f for f in clear if all(a.is_Symbol for a in f.args)), key=lambda f: f.name)


def _entries(formula: Formula) -> Iterator[sp.Expr]:
    for term in formula.terms.values():
        yield from components(term)
    yield from formula.conditions
    yield from formula.positive
    yield from formula.definitions.values()
    yield from formula.abbreviations.values()
    yield from chain.from_iterable(formula.given)


def _section(
    formula: Formula, taken: set[str], defined: dict[sp.Symbol, sp.Expr], said: set[object]
) -> Section:
    offered = dict(formula.abbreviations)
    for name, root in magnitudes(_entries(formula)).items():
        offered.setdefault(name, root)
    own = tuple(
        (symbol, value)
        for symbol, value in as_definitions(offered)
        if defined.get(symbol) == value or symbol.name not in taken
    )
    defined.update(own)
    taken.update(symbol.name for symbol, _ in own)
    rows = [row._replace(expression=abbreviated(row.expression, own)) for row in _rows(formula)]
    if (kh := depth_argument(row.expression for row in rows)) is not None:
        S = _sech_symbol(sp.sech(2 * kh), taken, defined)
        rows = [row._replace(expression=in_sech(row.expression, kh, S)) for row in rows]
    rows = [row._replace(expression=tidied(row.expression)) for row in rows]
    conditions = list(dict.fromkeys(abbreviated(c, own) for c in formula.conditions))
    positive = list(dict.fromkeys(abbreviated(each, own) for each in formula.positive))
    used = set(distinct_parts([*(row.expression for row in rows), *conditions, *positive]))
    for _ in formula.definitions:  # one definition may use another
        named = (part for part in used if part.is_Symbol and part.name in formula.definitions)
        found = {symbol: formula.definitions[symbol.name] for symbol in sorted(named, key=str)}
        defined.update(found)
        used.update(*(value.free_symbols for value in found.values()))
    definitions = [(symbol, value) for symbol, value in defined.items() if symbol in used]
    used.update(*(value.free_symbols for _, value in definitions))
    symbols = {part.name: part for part in used if part.is_Symbol}
    meanings = [(symbols[name], text) for name, text in formula.meanings.items() if name in symbols]
    meanings.sort(key=lambda meaning: varies(meaning[0]))
    own_rows = {f"{formula.label or formula.name}_{row.order}" for row in rows}
    definitions = [pair for pair in definitions if pair[0].name not in own_rows]  # omega_0
    if formula._has_decimals:
        rows = [row._replace(expression=in_decimals(row.expression)) for row in rows]
        conditions, positive = list(map(in_decimals, conditions)), list(map(in_decimals, positive))
        definitions = [(symbol, in_decimals(value)) for symbol, value in definitions]
    notes, meanings = _new(formula.notes, said), _new(meanings, said)
    return Section(formula, rows, conditions, positive, notes, meanings, _new(definitions, said))


def _rows(formula: Formula) -> list[Row]:
    axes = formula.axes if formula.is_vector else ("",)
    exact = list(formula.terms) == [0]
    rows = [
        Row("" if exact else str(order), axis, entry)
        for order in sorted(formula.terms)
        for axis, entry in zip(axes, components(formula.terms[order]), strict=True)
        if entry != 0
    ]
    return rows or [Row("", "", sp.S.Zero)]


def _sech_symbol(value: sp.Expr, taken: set[str], defined: dict[sp.Symbol, sp.Expr]) -> sp.Symbol:
    for symbol, meaning in defined.items():
        if isinstance(symbol, Ascending) and meaning == value:
            return symbol
    names = chain("SQRW", (f"S{n}" for n in count(1)))
    symbol = Ascending(next(name for name in names if name not in taken))
    taken.add(symbol.name)
    defined[symbol] = value
    return symbol


def _new(items: Iterable[_T], said: set[object]) -> list[_T]:
    fresh = [item for item in dict.fromkeys(items) if item not in said]
    said.update(fresh)
    return fresh

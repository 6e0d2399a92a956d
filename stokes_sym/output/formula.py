"""What every printer takes: a named quantity, order by order."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TypeAlias

import sympy as sp

Term: TypeAlias = sp.Expr | sp.ImmutableMatrix


@dataclass(frozen=True, repr=False, eq=False)
class Formula:
    """A quantity as a sum of terms by order. Each term carries its own amplitude factors.

    Attributes
    ----------
    name
        The quantity, such as "stokes_drift": the key in JSON and the name of an exported function.
    terms
        Order to term. All are scalars, or all are 3 by 1 matrices. There is at least one.
    title
        A heading in plain text. It may hold a user's words, so printers escape it.
    label, latex_label
        The left side without its order, as "uS". Empty means: make it from the name.
    notes
        The conventions, as plain-text sentences.
    meanings
        What each symbol stands for, with its unit, by name.
    conditions
        Expressions that must not vanish: the result holds only away from these resonances.
    abbreviations
        Names that a printer may use for recurring parts, such as theta. Terms never hold them.
    axes
        The names of a vector's three components.
    replaced
        Names that other coordinates, or values, stand in for. A derivative by one is not zero
        just because the terms lack it.
    definitions
        Symbols that terms and conditions may hold, by name, with their values in the other
        symbols: omega_0 = sqrt(g*k). Code has them written out, so they are no arguments.
    positive
        Expressions that the derivation took to be positive.
    given
        The two sides of each equation that the derivation took to hold.
    _has_decimals
        Whether the data was given in decimals, so that text and LaTeX show numbers that way.
    """

    name: str
    terms: Mapping[int, Term]
    title: str = ""
    label: str = ""
    latex_label: str = ""
    notes: tuple[str, ...] = ()
    meanings: Mapping[str, str] = field(default_factory=dict)
    conditions: tuple[sp.Expr, ...] = ()
    abbreviations: Mapping[str, sp.Expr] = field(default_factory=dict)
    axes: tuple[str, ...] = ("x", "y", "z")
    replaced: tuple[str, ...] = ()
    definitions: Mapping[str, sp.Expr] = field(default_factory=dict, kw_only=True)
    positive: tuple[sp.Expr, ...] = field(default=(), kw_only=True)
    given: tuple[tuple[sp.Expr, sp.Expr], ...] = field(default=(), kw_only=True)
    _has_decimals: bool = field(default=False, kw_only=True)

    @property
    def order(self) -> int:
        """The highest order that was derived."""
        return max(self.terms)

    @property
    def is_vector(self) -> bool:
        return isinstance(self.terms[self.order], sp.MatrixBase)

    @property
    def total(self) -> Term:
        """The sum of all orders, as one SymPy expression or matrix."""
        if not self.is_vector:
            return sp.Add(*self.terms.values())
        return sp.ImmutableMatrix([sp.Add(*row) for row in zip(*self.terms.values(), strict=True)])

    @property
    def symbols(self) -> dict[str, sp.Symbol]:
        """The free symbols of the terms, sorted by name."""
        found = set().union(*(term.free_symbols for term in self.terms.values()))
        return {symbol.name: symbol for symbol in sorted(found, key=lambda symbol: symbol.name)}


def written_out(formula: Formula) -> Formula:
    """Return the same quantity, with each defined symbol replaced by its value."""
    if not formula.definitions:
        return formula

    def plain(part: Term) -> Term:
        for _ in formula.definitions:  # one definition may use another
            defined = (s for s in part.free_symbols if s.name in formula.definitions)
            part = part.xreplace({s: formula.definitions[s.name] for s in defined})
        return part

    return replace(
        formula,
        terms={order: plain(term) for order, term in formula.terms.items()},
        conditions=tuple(map(plain, formula.conditions)),
        positive=tuple(map(plain, formula.positive)),
        abbreviations={name: plain(value) for name, value in formula.abbreviations.items()},
        definitions={},
    )

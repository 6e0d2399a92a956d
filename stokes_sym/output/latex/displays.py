"""Equations as aligned displays that fit the page, however long they are."""

from collections.abc import Sequence
from typing import NamedTuple

import sympy as sp

from stokes_sym.output.latex.breaking import broken
from stokes_sym.output.latex.printer import Printer
from stokes_sym.output.latex.widths import width

_WIDEST_LEFT = 0.25  # of the page; a wider left side has a line to itself
_ROWS_AT_ONCE = 200  # TeX holds a whole display in memory


class Equation(NamedTuple):
    left: str
    expression: sp.Expr


def rows(equations: Sequence[Equation], printer: Printer, page: float) -> list[str]:
    """Return the rows `left &= right` of the equations, for a page `page` points wide."""
    lefts = [width(equation.left) for equation in equations]
    column = max((points for points in lefts if points <= _WIDEST_LEFT * page), default=0.0)
    found = []
    for (left, expression), points in zip(equations, lefts, strict=True):
        first, *others = broken(expression, printer, page - column - width("="))
        start = [f"{left} &= {first}"]
        if points > column:
            start = [f"&{left}", f"&= {first}"]
        found += start + [f"&{line}" for line in others]
    return found


def condition_rows(
    conditions: Sequence[sp.Expr], printer: Printer, page: float, positive: Sequence[sp.Expr] = ()
) -> list[str]:
    """Return what must be positive and what must not vanish, several to a row where they fit."""
    found: list[str] = []
    shared = False
    relations = [*((each, ">") for each in positive), *((each, r"\neq") for each in conditions)]
    for count, (condition, relation) in enumerate(relations, 1):
        lines = broken(condition, printer, page - width(r"\neq 0,"))
        lines[-1] += f" {relation} 0" + ("." if count == len(relations) else ",")
        if shared and len(lines) == 1 and width(rf"{found[-1]} \quad {lines[0]}") < page:
            found[-1] += rf" \quad {lines[0]}"
        else:
            found += [f"&{line}" for line in lines]
        shared = len(lines) == 1
    return found


def display(lines: Sequence[str]) -> str:
    """Return rows as unnumbered displays. A long one may break over pages."""
    parts = []
    for start in range(0, len(lines), _ROWS_AT_ONCE):
        body = " \\\\\n  ".join(lines[start : start + _ROWS_AT_ONCE])
        parts.append(f"\\begin{{align*}}\n  {body}\n\\end{{align*}}\n")
    text = "".join(parts)
    return f"\\begingroup\\allowdisplaybreaks\n{text}\\endgroup\n" if len(lines) > 4 else text

"""A note that reads differently in plain text and in LaTeX."""

from collections.abc import Iterable

import sympy as sp

from stokes_sym.output.decimals import in_decimals
from stokes_sym.output.plain import ReadablePrinter


class Note(str):
    """A plain-text sentence that carries its own LaTeX, or its parts for a printer to set.

    Never give LaTeX that holds a user's words.
    """

    latex: str
    parts: tuple[str | sp.Expr, ...]

    def __new__(cls, text: str, latex: str = "", parts: tuple[str | sp.Expr, ...] = ()) -> "Note":
        note = super().__new__(cls, text)
        note.latex, note.parts = latex, parts
        return note


def listing(
    opening: str, equations: Iterable[tuple[sp.Expr, sp.Expr]], has_decimals: bool = False
) -> Note:
    """Return a sentence such as "With k = 2, omega = sqrt(2*g)."."""
    parts: list[str | sp.Expr] = []
    for left, right in equations:
        sides = [in_decimals(side) if has_decimals else side for side in (left, right)]
        parts += [", " if parts else f"{opening} ", sides[0], " = ", sides[1]]
    show = ReadablePrinter().doprint
    text = "".join(part if isinstance(part, str) else show(part) for part in parts)
    return Note(f"{text}.", parts=(*parts, "."))

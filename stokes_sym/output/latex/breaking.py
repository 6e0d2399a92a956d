"""Break an expression into lines of a given width, inside numerators and brackets too.

A part that fits is one piece. One that does not is opened: a sum into its terms, a product into
its factors, a bracket into its contents, a number into its digits. The pieces then fill lines.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import sympy as sp

from stokes_sym.output.latex.printer import BESSEL, OPERATORS, Printer, glue, in_and_out, sign
from stokes_sym.output.latex.widths import width
from stokes_sym.output.ordering import Power, Product, as_sum, digits

_INDENTS = (r"\quad", r"\qquad")
_MARGIN = width(r"\qquad \times")
_NARROWEST = 150.0  # with less room than this, a bracket may stand on a line without its contents
_DIGITS_IN_PIECE = 5
_CONTINUED = r" \, \backslash"


@dataclass(frozen=True)
class _Piece:
    tex: str
    glue: str = " "  # joins it to the piece before, on the same line
    lead: str = ""  # takes the place of the glue at the start of a line
    trail: str = ""  # ends the line before, if this piece starts one
    fresh: bool = False  # it starts a line even if there is room
    depth: int = 0


def broken(expression: sp.Expr, printer: Printer, room: float) -> list[str]:
    """Return the lines, each at most `room` points wide; all but the first are indented."""
    whole = printer.tex(expression)
    if _fits(whole, room):
        return [whole]
    first, *others = _sum(expression, printer, room - _MARGIN, 0)
    outermost = 0 if expression.is_Add else 1  # the depth of the main sum's terms
    lines, used = [first.tex], width(first.tex)
    for piece in others:
        used += width(piece.glue + piece.tex)
        if piece.fresh or used > room - width(piece.trail or " ") - width(_CONTINUED):
            lines[-1] += piece.trail
            lines.append(f"{_INDENTS[piece.depth > outermost]} {piece.lead}{piece.tex}")
            used = width(lines[-1])
        else:
            lines[-1] += piece.glue + piece.tex
    return lines


def _fits(tex: str, room: float) -> bool:
    return len(tex) < 20 * room and width(tex) <= room


def _sum(expression: sp.Expr, printer: Printer, room: float, depth: int) -> list[_Piece]:
    pieces: list[_Piece] = []
    after_long = False
    for term in as_sum(expression):
        mark = sign(term, first=not pieces)
        tex = mark + printer.product(term)
        if _fits(tex, room):
            pieces.append(_Piece(tex, fresh=after_long, depth=depth))
            after_long = False
        else:
            first, *others = _product(term, printer, room - width(mark), depth)
            pieces += [_Piece(mark + first.tex, fresh=bool(pieces), depth=depth), *others]
            after_long = True
    return pieces


def _product(term: Product, printer: Printer, room: float, depth: int) -> list[_Piece]:
    fraction, loose = _peeled(term, printer, room)
    head = printer.product(fraction)
    if not _fits(head, room):
        groups = [_long_number(fraction.number, depth + 1)]
    else:
        groups = [] if head == "1" else [[_Piece(head)]]
    for power, tex in zip(loose, printer.factors(loose), strict=True):
        # A wide sum is opened even if it would fit alone, to start on its factor's line.
        whole = _fits(tex, 0.7 * room if power.base.is_Add else room)
        groups.append([_Piece(tex)] if whole else _opened(power, tex, printer, room, depth + 1))
    pieces = groups[0]
    for first, *others in groups[1:]:
        joint = glue(pieces[-1].tex, first.tex)
        pieces += [_Piece(first.tex, joint, r"\times ", depth=depth + 1), *others]
    return pieces


def _peeled(term: Product, printer: Printer, room: float) -> tuple[Product, list[Power]]:
    """Take the widest factors out of a fraction until it fits; return it and what follows it."""
    above, loose = in_and_out(term)
    below = list(term.below)
    lifted: list[Power] = []
    lowered: list[Power] = []

    def points(powers: Sequence[Power]) -> float:
        return sum(map(width, printer.factors(powers)))

    def fraction() -> Product:
        return Product(abs(term.number), tuple(above), tuple(below))

    while (above or below) and not _fits(printer.product(fraction()), room):
        side = above if points(above) >= points(below) else below
        widest = max(side, key=lambda power: points([power]))
        side.remove(widest)
        if side is above:
            lifted.append(widest)
        else:
            lowered.append(Power(widest.base, -widest.exponent))
    if not below:  # with no bar left, a function among these could swallow the next factor
        above, lifted = [], above + lifted
    return fraction(), [*lifted, *lowered, *loose]


def _opened(power: Power, tex: str, printer: Printer, room: float, depth: int) -> list[_Piece]:
    """Return a factor that is too wide as a bracket whose contents can be broken."""
    base, exponent = power
    raised = "" if exponent == 1 else f"^{{{printer.inline(exponent)}}}"
    head, content, marks = "", base, None
    if hasattr(base, "latex_brackets"):
        content, marks = base.args[0], base.latex_brackets
    elif isinstance(base, sp.Abs):
        content, marks = base.args[0], ("|", "|")
    elif exponent == 1 and base.func in BESSEL:
        head, content = f"{BESSEL[base.func]}_{{{printer.inline(base.args[0])}}}", base.args[1]
    elif exponent == 1 and (base.func in OPERATORS or base.func is sp.exp):
        head, content = OPERATORS.get(base.func, r"\exp"), base.args[0]
    elif exponent == 1 and not (base.is_Add or base.is_Mul):
        return [_Piece(tex)]
    size = "bigg" if r"\frac" in printer.tex(content) else "big"
    left, right = marks or ("[]" if "(" in printer.tex(content) else "()")
    opening, closing = head + _sized(left, f"{size}l"), _sized(right, f"{size}r") + raised
    inner_room = room - width(opening + closing)
    if inner_room < _NARROWEST:
        return [_Piece(opening), *_sum(content, printer, room, depth), _Piece(closing, depth=depth)]
    pieces = _sum(content, printer, inner_room, depth)
    pieces[0] = replace(pieces[0], tex=f"{opening} {pieces[0].tex}")
    pieces[-1] = replace(pieces[-1], tex=f"{pieces[-1].tex} {closing}")
    return pieces


def _sized(mark: str, size: str) -> str:
    """Give a bracket a fixed size, since \\left and \\right cannot span lines."""
    mark = re.sub(r"\\(left|right|[bB]igg?[lr]?)(?![A-Za-z])", "", mark).strip()
    return re.sub(r"(\\[lr]angle|\\[{}]|[()\[\]|])", rf"\\{size}\1", mark, count=1)


def _long_number(number: sp.Number, depth: int) -> list[_Piece]:
    """Return (p/q), where a backslash at the end of a line says that the digits go on."""
    text = f"{digits(number.p)}/{digits(number.q)}" if number.is_Rational else str(number)
    chunks = re.findall(f".{{1,{_DIGITS_IN_PIECE}}}", text.removesuffix("/1"))
    chunks[0], chunks[-1] = "(" + chunks[0], chunks[-1] + ")"
    return [_Piece(chunk, glue="", trail=_CONTINUED, depth=depth) for chunk in chunks]

"""Results as LaTeX: a fragment that needs only amsmath, a whole document, or a notebook cell."""

import re
import textwrap
from collections.abc import Iterator, Sequence

import sympy as sp

from stokes_sym.output.formula import Formula
from stokes_sym.output.latex.displays import Equation, condition_rows, display, rows
from stokes_sym.output.latex.escaping import comment, escape
from stokes_sym.output.latex.names import name_latex, with_subscript
from stokes_sym.output.latex.printer import Printer
from stokes_sym.output.latex.prose import Prose
from stokes_sym.output.latex.widths import width
from stokes_sym.output.sections import Section, sections
from stokes_sym.reading.expressions import COORDINATES

__all__ = ["equation", "escape", "notebook_latex", "to_latex", "whole_document"]

# Line widths in points at 10 pt. A fragment fits the article class at 10, 11 and 12 pt.
_FRAGMENT, _DOCUMENT, _NOTEBOOK = 325.0, 450.0, 480.0
_NOTEBOOK_COLUMNS = 90
_KIND_OF_MEAN = re.compile(r"\b(solenoidal|classical)\b[^.]*\bmean\b", re.IGNORECASE)
_MOST_NOTEBOOK_ROWS = 120  # a browser takes seconds to set more
_PREAMBLE = r"""\documentclass[a4paper]{article}
\usepackage[margin=25mm]{geometry}
\usepackage{amsmath}
\allowdisplaybreaks
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.5\baselineskip}
\begin{document}
\raggedright
"""


def to_latex(formulas: Sequence[Formula], *, document: bool = False, command: str = "") -> str:
    """Return the formulas order by order, with their notes, definitions and conditions."""
    shown = sections(formulas)
    printer = _printer(shown)
    page, heading = (_DOCUMENT, r"\section*") if document else (_FRAGMENT, r"\textbf")
    body = "\n".join("".join(_section(section, printer, page, heading)) for section in shown)
    if printer.implicit:
        body += f"Here {_listed(_implicit(printer))}.\n"
    made = comment(f"Made by: {command}" if command else "Made by stokes-sym.") + "\n"
    if document:
        return made + whole_document(body, "")
    needs = comment(r"Needs \usepackage{amsmath}.")
    return f"{made}{needs}\n\\begingroup\\raggedright\n{body}\\par\\endgroup\n"


def whole_document(body: str, title: str) -> str:
    """Return an A4 document round `body`, which is LaTeX. The title is plain text, or empty."""
    heading = f"{{\\LARGE\\bfseries {escape(title)}\\par}}\\medskip\n" if title.strip() else ""
    return f"{_PREAMBLE}{heading}{body.rstrip() or '~'}\n\\end{{document}}\n"


def equation(left_latex: str, expression: sp.Expr) -> str:
    """Return the display `left = expression`, broken to fit a fragment or a document."""
    return display(rows([Equation(left_latex, expression)], Printer([expression]), _FRAGMENT))


def notebook_latex(formula: Formula) -> str:
    """Return one formula for MathJax or KaTeX. A very long one is cut short, and says so."""
    (section,) = sections([formula])
    printer = _printer([section])
    lines = [rf"&\text{{{line}}}" for line in _notebook_heading(formula)]
    lines += [_total(section, "&=")] if len(section.summands) > 1 else []
    lines += rows(_equations(section), printer, _NOTEBOOK)
    lines = _cut_short(lines) + rows(_definitions(section, printer), printer, _NOTEBOOK)
    lines += [text.replace("=", "&=", 1) for text in _implicit(printer)]
    if conditions := condition_rows(section.conditions, printer, _NOTEBOOK, section.positive):
        lines += [r"&\text{This holds where}", *_cut_short(conditions)]
    body = " \\\\\n".join(lines)
    return f"$\\displaystyle \\begin{{aligned}}\n{body}\n\\end{{aligned}}$"


def _notebook_heading(formula: Formula) -> list[str]:
    """Return the title and the kind of mean. Browsers differ on escapes, so markup is dropped."""
    means = _KIND_OF_MEAN.findall(" ".join(formula.notes))
    heading = formula.title + "".join(f" ({kind.lower()} mean)" for kind in means[:1])
    return textwrap.wrap(re.sub(r"[^\w.,;:()'=+/-]+|_", " ", heading).strip(), _NOTEBOOK_COLUMNS)


def _cut_short(lines: list[str]) -> list[str]:
    notice = r"&\quad \cdots \text{ (cut short: export shows it all)}"
    return lines if len(lines) <= _MOST_NOTEBOOK_ROWS else [*lines[:_MOST_NOTEBOOK_ROWS], notice]


def _printer(shown: Sequence[Section]) -> Printer:
    return Printer(expression for section in shown for expression in section.expressions)


def _section(section: Section, printer: Printer, page: float, heading: str) -> Iterator[str]:
    formula = section.formula
    if formula.title.strip():
        yield f"{heading}{{{escape(formula.title)}}}\n\n"
    prose = Prose([*formula.meanings, *formula.abbreviations, *COORDINATES, "q"], printer)
    meanings = [f"${printer.tex(s)}$:~{prose.meaning(text)}." for s, text in section.meanings]
    for sentences in ([prose.sentence(note) for note in section.notes], meanings):
        yield "\n".join(sentences) + "\n\n" if sentences else ""
    if definitions := _definitions(section, printer):
        short = [f"{left} = {printer.tex(value)}" for left, value in definitions]
        if all(width(text) < page / 2 and r"\frac" not in text for text in short):
            yield f"Here {_listed(short)}.\n"
        else:
            yield "Here\n" + display(rows(definitions, printer, page))
    if section.summands:
        yield f"To order {formula.order}, ${_total(section, '=')}$.\n"
    elif formula.order:
        yield f"To order {formula.order},\n"
    yield f"{section.omissions}\n" if section.omissions else ""
    yield display(rows(_equations(section), printer, page))
    if conditions := condition_rows(section.conditions, printer, page, section.positive):
        yield "This holds where\n" + display(conditions)


def _equations(section: Section) -> list[Equation]:
    return [
        Equation(_left(section.formula, order, axis), expression)
        for order, axis, expression in section.rows
    ]


def _definitions(section: Section, printer: Printer) -> list[Equation]:
    return [Equation(printer.tex(symbol), value) for symbol, value in section.definitions]


def _implicit(printer: Printer) -> list[str]:
    return [f"{printer.tex(f)} = {printer.tex(f)}{printer.arguments(f)}" for f in printer.implicit]


def _total(section: Section, relation: str) -> str:
    terms = (r"\cdots" if n is None else _left(section.formula, n) for n in section.summands)
    return f"{_left(section.formula)} {relation} {' + '.join(terms)}"


def _left(formula: Formula, order: str = "", axis: str = "") -> str:
    label = formula.latex_label or name_latex(formula.label or formula.name)
    if axis:  # a component is a scalar
        label = re.sub(r"\\boldsymbol{((?:[^{}]|{[^{}]*})*)}", r"\1", label)
    return with_subscript(label, ",".join(filter(None, (order, axis and name_latex(axis)))))


def _listed(formulas: list[str]) -> str:
    *others, last = (f"${formula}$" for formula in formulas)
    return f"{', '.join(others)} and {last}" if others else last

"""Plain-text notes as LaTeX, with the symbols in them set as mathematics."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress

import sympy as sp

from stokes_sym.errors import InputError
from stokes_sym.output.decimals import in_decimals
from stokes_sym.output.latex.escaping import escape
from stokes_sym.output.latex.printer import Printer
from stokes_sym.output.notes import Note
from stokes_sym.output.ordering import GREEK
from stokes_sym.reading.expressions import FUNCTIONS, read_expression

_MEANS = {f"u{letter}": rf"\boldsymbol{{u}}^{{\mathrm{{{letter}}}}}" for letter in "SLE"}
_NUMBER = r"[0-9]+(?:\.[0-9]+)?"
_POWER = r"(?:\^|\*\*)(-?[0-9]+)"
_START = re.compile(r"(?<![\w.*/^)'-])[-(\w]")
_TIMES = r"(?<=\b[A-Za-z]) (?=(?:cos|sin|exp)\()"  # the space in A cos(k x)
_TOKEN = re.compile(rf"{_NUMBER}|\w+|[()]|(?P<operator> [-+] |[-*/^]|{_TIMES})|(?P<other>.)")
_JUXTAPOSED = re.compile(r"(?<=[\w)]) (?=[\w(])")  # as in cos(k x)
_CODE = re.compile(rf"\*|\b(?:{'|'.join(FUNCTIONS)}|Abs)\(")


class Prose:
    """Knows which words are symbols: the given names, Greek letters, and uS, uL and uE."""

    def __init__(self, names: Iterable[str], printer: Printer) -> None:
        self._styled, self._name_latex = _MEANS | printer.styled, printer.name
        self._tex = printer.tex
        letters = [name for name in names if re.fullmatch("[A-Za-z][0-9]*|k[xy][0-9]*", name)]
        self._word = "|".join(
            [*letters, *map(re.escape, self._styled), f"(?:{'|'.join(GREEK)})[0-9]*"]
        )
        operand = rf"-?(?:{self._word}|{_NUMBER})(?:{_POWER})?(?![\w'])"
        self._run = re.compile(rf"(?<![\w.'\\/^*-]){operand}(?:(?: [-+=/] |[*/]){operand})*")

    def sentence(self, text: str) -> str:
        if isinstance(text, Note) and text.latex:
            return text.latex
        pieces = text.parts if isinstance(text, Note) and text.parts else self._with_formulas(text)
        set_pieces = (self._words(p) if isinstance(p, str) else self._formula(p) for p in pieces)
        return "".join(set_pieces).replace("$ = $", " = ").strip()

    def _formula(self, expression: sp.Expr) -> str:
        return f"${_breakable(self._tex(expression))}$"

    def _with_formulas(self, text: str) -> Iterator[str | sp.Expr]:
        """Yield the words, and as expressions whatever is code that `_words` would leave so."""
        done = 0
        for start in _START.finditer(text):
            run = _formula_at(text, start.start()) if start.start() >= done else ""
            if _CODE.search(run) and not self._run.fullmatch(run):
                with suppress(InputError):
                    expression = read_expression(_JUXTAPOSED.sub("*", run).replace("Abs(", "abs("))
                    yield text[done : start.start()]
                    yield in_decimals(expression) if re.search(r"\.[0-9]", run) else expression
                    done = start.start() + len(run)
        yield text[done:]

    def _words(self, text: str) -> str:
        parts, done = [], 0
        for match in self._run.finditer(text):
            run = match.group()
            article = run in ("a", "A", "I") and not text.startswith(" is ", match.end())
            if not article and re.search("[A-Za-z]", run):
                parts += [_spaced(text[done : match.start()]), f"${self._mathematics(run)}$"]
                done = match.end()
        return "".join([*parts, _spaced(text[done:])])

    def meaning(self, text: str) -> str:
        """Set "meaning (unit)". The unit stays upright, with its powers raised."""
        match = re.fullmatch(r"(.*) \(([^()]*)\)", text)
        if not match:
            return self.sentence(text)
        parts = re.split(_POWER, match[2])
        unit = "".join(f"$^{{{part}}}$" if n % 2 else _spaced(part) for n, part in enumerate(parts))
        return f"{self.sentence(match[1])} ({unit})"

    def _mathematics(self, run: str) -> str:
        run = re.sub(
            r"[A-Za-z]\w*", lambda m: self._styled.get(m[0]) or self._name_latex(m[0]), run
        )
        run = re.sub(_POWER, r"{}^{\1}", run)
        unclear = "/" in run or re.search(r"\*[-0-9]", run)
        run = run.replace("*", r" \cdot " if unclear else " ")
        return _breakable(run)


def _breakable(latex: str) -> str:
    return re.sub("([0-9]{20})(?=[0-9])", r"\1\\allowbreak ", latex)


def _formula_at(text: str, start: int) -> str:
    """Return the longest text from here that has whole brackets, and spaces only round + and -."""
    depth, end = 0, start
    for token in _TOKEN.finditer(text, start):
        word = token[0]
        depth += (word == "(") - (word == ")")
        if depth < 0 or (depth == 0 and token.lastgroup == "other"):
            break
        if depth == 0 and token.lastgroup != "operator":
            end = token.end()
    return text[start:end]


def _spaced(text: str) -> str:
    """Escape a part of a sentence, and keep the spaces at its ends."""
    return " " * text[:1].isspace() + escape(text) + " " * text[1:][-1:].isspace()

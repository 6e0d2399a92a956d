"""Split an expression into tokens, accepting what people paste from a paper."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from stokes_sym.errors import InputError, LimitError
from stokes_sym.limits import MAX_EXPRESSION_CHARACTERS
from stokes_sym.reading.text import UNREADABLE

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "sigma sigma tau upsilon phi chi psi omega"
).split()
_GREEK = {chr(0x3B1 + i): name for i, name in enumerate(_GREEK_NAMES)}
_GREEK |= {letter.upper(): name.title() for letter, name in _GREEK.items()}
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_OPERATORS = {"**": "^", "×": "*", "·": "*", "⋅": "*", "∗": "*", "÷": "/", "⁄": "/"}
_OPERATORS |= {"≤": "<=", "≥": ">=", "‖": "|"}
_PRIMES = {"'": 1, "′": 1, "″": 2, "‴": 3}
_TOKEN = re.compile(
    rf"""(?P<space>\s+)
    |(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)
    |(?P<superscript>[⁻⁺]?[{_SUPERSCRIPTS}]+)
    |(?P<name>[^\W\d_{_SUPERSCRIPTS}][^\W{_SUPERSCRIPTS}]*)(?P<primes>['′″‴]+(?=\s*\())?
    |(?P<operator>\*\*|[=<>]=|[-+*/^(),.\[\]×·⋅∗÷⁄<>≤≥|‖])""",
    re.VERBOSE,
)
NO_LATEX = "LaTeX is not read; write names plainly, as in omega*t"
_ADVICE = {
    UNREADABLE: "this character was saved in an old code page; save the file as UTF-8",
    "=": "a single '=' has no meaning here; an equation is written with '=='",
    "'": "a name cannot hold a prime or a quote; spell it out, as in u_prime",
    "√": "write a root as sqrt(...)",
    "\\": NO_LATEX,
    "—": "write a minus sign as -",
    "{": "group with round brackets",
}


@dataclass(frozen=True)
class Source:
    """An expression's text and where it stands, so that an error can point at it."""

    text: str
    origin: str = ""
    line: int = 1
    column: int = 1

    def error(self, position: int, message: str, kind: type[InputError] = InputError) -> InputError:
        """Return an error that gives the line and column of `position` and marks it."""
        start = self.text.rfind("\n", 0, position) + 1
        line = self.line + self.text.count("\n", 0, position)
        column = position - start + (1 if start else self.column)
        start = max(start, position - 60)
        excerpt = self.text[start : position + 30].partition("\n")[0]
        excerpt = "".join(c if c.isprintable() else " " for c in excerpt)
        place = f"{self.origin}, " if self.origin else ""
        pointer = " " * (position - start) + "^"
        return kind(f"{place}line {line}, column {column}: {message}\n    {excerpt}\n    {pointer}")


class Token(NamedTuple):
    kind: Literal["number", "name", "operator", "end"]
    text: str
    position: int


def ascii_name(name: str) -> str | None:
    """Return the ASCII spelling of a name (ω₁ is omega1), or None if it has no single reading."""
    name = unicodedata.normalize("NFKC", name)
    if name[:1] in _GREEK and not name[1:2].isalpha():
        name = _GREEK[name[0]] + name[1:]
    return name if re.fullmatch("[A-Za-z][A-Za-z0-9_]*", name) else None


def tokens(source: Source) -> Iterator[Token]:
    """Yield the tokens of `source`, then an end token."""
    text, position = source.text, 0
    if len(text) > MAX_EXPRESSION_CHARACTERS:
        message = f"the expression is over {MAX_EXPRESSION_CHARACTERS:,} characters; shorten it"
        raise source.error(0, message, LimitError)
    while position < len(text):
        match = _TOKEN.match(text, position)
        if not match:
            character = text[position]
            advice = _ADVICE.get(character, f"{character!r} has no meaning here; remove it")
            raise source.error(position, advice)
        word = match.group()
        if match.lastgroup == "number":
            yield Token("number", word, position)
        elif match.lastgroup == "operator":
            yield Token("operator", _OPERATORS.get(word, word), position)
        elif match.lastgroup == "superscript":
            if text[match.end() :].lstrip().startswith(("^", "**")):
                raise source.error(position, "a power of a power is ambiguous here; add brackets")
            yield Token("operator", "^", position)
            if word[0] == "⁻":
                yield Token("operator", "-", position)
            yield Token("number", unicodedata.normalize("NFKC", word.lstrip("⁻⁺")), position)
        elif match["name"]:
            primes = "'" * sum(_PRIMES[sign] for sign in match["primes"] or "")
            yield Token("name", _name(match["name"], source, position) + primes, position)
        position = match.end()
    yield Token("end", "", len(text))


def _name(word: str, source: Source, position: int) -> str:
    # Folding would turn a raised letter, as in eᶻ, into part of the name.
    raised = any(unicodedata.decomposition(c).startswith("<super>") for c in word)
    name = None if raised else ascii_name(word)
    if name is None:
        raise source.error(
            position,
            f"cannot read {word!r} as one name. Put * between factors and ^ before a power; "
            "a name is Latin letters and digits, or one Greek letter",
        )
    return name

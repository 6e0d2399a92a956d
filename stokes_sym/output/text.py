"""Results as readable ASCII text, order by order."""

import re
import textwrap
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from stokes_sym.output.formula import Formula
from stokes_sym.output.plain import PlainPrinter, ReadablePrinter
from stokes_sym.output.sections import Section, implicit_functions, sections
from stokes_sym.reading.tokens import ascii_name

COLUMNS = 100
_SHORT_BRACKET = 50  # what is in a bracket of up to this many characters stays on one line
_MARKS = re.compile(r"\*\*|(?<= )[-+](?= )|[*/()\[\]]|<(?![ =])|(?<! )>")


class _Break(NamedTuple):
    """A place where a line may start."""

    position: int
    depth: int
    in_product: bool

    def cost(self, start: int) -> float:
        """Outer breaks are best, but a product is broken only late in the line begun at `start`."""
        early = self.position - start < COLUMNS // 2
        return self.depth + self.in_product * (100 if early else 0.5)


def to_text(formulas: Sequence[Formula]) -> str:
    """Return the formulas with their notes, each non-zero order and component as an equation."""
    shown = sections(formulas)
    implicit = implicit_functions(e for section in shown for e in section.expressions)
    printer = ReadablePrinter(implicit)
    blocks = [block for section in shown for block in _blocks(section, printer) if block]
    if implicit:
        blocks.append(
            _wrapped(", ".join(f"{f.name} = {PlainPrinter().doprint(f)}" for f in implicit))
        )
    return "\n\n".join("\n".join(block) for block in blocks) + "\n"


def _blocks(section: Section, printer: ReadablePrinter) -> Iterator[list[str]]:
    formula, show = section.formula, printer.doprint
    yield _prose(formula.title) + [line for note in section.notes for line in _prose(note)]
    yield [line for s, text in section.meanings for line in _prose(f"{show(s)}: {text}")]
    yield [line for s, value in section.definitions for line in _wrapped(f"{s} = {show(value)}")]
    summands = ["..." if n is None else _left(formula, n) for n in section.summands]
    total = f"{_left(formula)} = {' + '.join(summands)}, to order {formula.order}. "
    yield _prose(total * bool(summands) + section.omissions)
    orders: dict[str, list[str]] = {}
    for order, axis, expression in section.rows:
        equation = f"{_left(formula, order, axis)} = {show(expression)}"
        if not summands and formula.order:
            equation += f", to order {formula.order}"
        orders.setdefault(order, []).extend(_wrapped(equation))
    yield from orders.values()
    relations = [f"  {show(each)} > 0" for each in section.positive]
    relations += [f"  {show(each)} != 0" for each in section.conditions]
    if relations:
        yield ["This holds where", *(line for each in relations for line in _wrapped(each))]


def _left(formula: Formula, order: str = "", axis: str = "") -> str:
    """Return a left side such as uS_2.x, or duS_2.x/dz."""
    label = " ".join((formula.label or formula.name).split())
    end = derivative.start() if (derivative := re.search(r"/d\w+$", label)) else len(label)
    return label[:end] + f"_{order}" * bool(order) + f".{axis}" * bool(axis) + label[end:]


def _prose(text: str) -> list[str]:
    return textwrap.wrap(_ascii(" ".join(text.split())), COLUMNS, break_on_hyphens=False)


def _ascii(text: str) -> str:
    """Spell out Greek and drop accents; any other character shows as its escape."""
    return re.sub("[^ -~]", lambda match: _ascii_character(match.group()), text)


def _ascii_character(character: str) -> str:
    if unicodedata.category(character) == "Pd" or character == "−":
        return "-"
    plain = "".join(
        c for c in unicodedata.normalize("NFKD", character) if not unicodedata.combining(c)
    )
    raised = unicodedata.decomposition(character).startswith("<super>")
    if plain.isascii() and plain.isprintable():
        return "^" * raised + plain
    return ascii_name(plain) or character.encode("unicode_escape").decode()


def _wrapped(equation: str) -> list[str]:
    """Break an equation before its outermost operators. A long number is never split."""
    equation = equation.encode("ascii", "backslashreplace").decode().replace("\n", "\\n")
    if len(equation) <= COLUMNS:
        return [equation]
    breaks, lines, start, indent, first = _breaks(equation), [], 0, 0, 0
    while len(equation) - start + indent > COLUMNS and first < len(breaks):
        last = first + 1
        while last < len(breaks) and breaks[last].position - start + indent <= COLUMNS:
            last += 1
        best = -min((breaks[index].cost(start), -index) for index in range(first, last))[1]
        position, depth, in_product = breaks[best]
        lines.append(" " * indent + equation[start:position].rstrip())
        start, indent, first = position, 4 + 2 * min(depth + in_product, 8), best + 1
    return [*lines, " " * indent + equation[start:]]


def _breaks(equation: str) -> list[_Break]:
    found: list[_Break] = []
    opened: list[tuple[int, int]] = []
    for match in _MARKS.finditer(equation, equation.find(" = ") + 1):
        mark, position = match.group(), match.start()
        if mark in "([<":
            opened.append((position, len(found)))
        elif mark in ")]>":
            if opened and position - (opening := opened.pop())[0] <= _SHORT_BRACKET:
                del found[opening[1] :]
        elif mark != "**":
            found.append(_Break(position, len(opened), mark in "*/"))
    return found

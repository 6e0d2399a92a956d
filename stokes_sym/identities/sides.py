"""The two sides of a claim, evaluated on any kind of scalar, and their difference as text."""

import re
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Generic, NamedTuple, TypeVar

from stokes_sym.identities.calculus import SCALAR, component_labels
from stokes_sym.identities.problem import Problem, size_of
from stokes_sym.identities.scalars import Linear, difference, total
from stokes_sym.identities.sizes import Size
from stokes_sym.identities.wording import product, shaped
from stokes_sym.reading.syntax import Node, parse
from stokes_sym.reading.tokens import Source

_WIDTH = 80
_MOST_LINES = 4

S = TypeVar("S", bound=Linear)


class Entry(NamedTuple, Generic[S]):
    """One component of both sides, at one power of eps."""

    left: S
    right: S

    @property
    def gap(self) -> S:
        return difference(self.left, self.right)


class Sides:
    """Shapes and sizes are checked as this is made, before anything is expanded."""

    def __init__(
        self, left: Node, right: Node, problem: Problem, order: int | None, using: str
    ) -> None:
        self.left, self.right = left, right
        if using:
            terms = self.right, parse(Source(using, "using"))
            self.right = replace(self.right, kind="sum", children=terms)
        self.problem, self.order, self.using = problem, order, using
        self.gap_name = "left minus right" + f" minus ({using})" * bool(using)
        self.kind = SCALAR
        self.size: Size = total([problem.size, *(entry.gap for entry in self.entries(size_of))])

    def entries(self, leaf: Callable[[str], S]) -> list[Entry[S]]:
        evaluator = self.problem.evaluator(leaf, series=self.order is not None)
        left, right = evaluator.sides(self.left, self.right)
        self.kind = left.kind
        pairs = list(zip(left.parts, right.parts, strict=True))
        if self.order is not None:
            return [Entry(a[n], b[n]) for n in range(self.order + 1) for a, b in pairs]
        return [Entry(a, b) for a, b in pairs]

    def written(
        self, gaps: Sequence[S], write: Callable[[S], str], shows: Callable[[S], object] = bool
    ) -> tuple[str, list[str]]:
        """Return left minus right as text and as lines. Of a series, the first that `shows`."""
        width = len(gaps) // ((self.order or 0) + 1)
        power = next(i for i, gap in enumerate(gaps) if shows(gap)) // width
        texts = list(map(write, gaps[power * width : (power + 1) * width]))
        if power:
            eps = product(["eps"] * power)
            texts = [text if text == "0" else f"{eps}*({text})" for text in texts]
        return shaped(self.kind, texts), shown("", self.kind, texts)


def shown(name: str, kind: str, components: Sequence[str]) -> list[str]:
    """Return a value as indented lines: one if it fits, or else one for each component."""
    lines = [f"{name} = " * bool(name) + shaped(kind, components)]
    if components[1:] and len(lines[0]) > _WIDTH:
        heads = [f"{name}.{axes} = " if name else f"{axes}: " for axes in component_labels(kind)]
        lines = [head + text for head, text in zip(heads, components, strict=True)]
    # A field is given whole, however long, or it could not be checked.
    return [f"    {row}" for line in lines for row in _wrapped(line, None if name else _MOST_LINES)]


def _wrapped(line: str, most: int | None) -> list[str]:
    """Break a sum before its signs."""
    rows = textwrap.wrap(
        re.sub(" (?![-+] )", "~", line),
        _WIDTH,
        subsequent_indent="   ",
        break_long_words=False,
        break_on_hyphens=False,
    )
    if most and len(rows) > most:
        rows = [*rows[:most], "   + ..."]
    return [row.replace("~", " ") for row in rows]

"""The fixed grammar of expressions, shared by flow files, options and identities.

equation = sum "==" sum
relation = sum (("==" | "<" | "<=" | ">" | ">=") sum)+
sum      = product (("+" | "-") product)*
product  = signed (("*" | "/") signed)*
signed   = ("+" | "-") signed | postfix (("^" | "**") signed)?
postfix  = atom ("." name)*
atom     = number | name | name "'"* "(" list ")" | "(" sum ")" | "[" list "]" | "|" sum "|"

Primes are part of the function's name, and bars are a call of abs. The list of a Piecewise
holds branches, "(" sum "," (relation | "True") ")".
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from typing import Literal

from stokes_sym.errors import InputError, LimitError
from stokes_sym.limits import MAX_DIGITS, MAX_NESTING
from stokes_sym.reading.text import plain
from stokes_sym.reading.tokens import Source, Token, tokens

PIECEWISE = ("Piecewise", "piecewise")
_BRANCH = "write each branch as (value, test), as in Piecewise((a, z > 0), (b, True))"
Kind = Literal[
    "number", "name", "call", "component", "list", "sum", "product", "negative", "inverse", "power"
]


@dataclass(frozen=True)
class Node:
    """One node of a parsed expression.

    Sums and products are flat: a - b is sum(a, negative(b)) and a / b is product(a, inverse(b)).
    `text` is the digits of a number, or the name of a symbol, function or component.
    """

    kind: Kind
    source: Source
    position: int
    text: str = ""
    children: tuple["Node", ...] = ()

    @property
    def value(self) -> Fraction:
        """The exact value of a number."""
        return Fraction(self.text)

    def error(self, message: str, kind: type[InputError] = InputError) -> InputError:
        """Return an error that points at this node."""
        return self.source.error(self.position, message, kind)

    def walk(self) -> Iterator["Node"]:
        """Yield this node and all below it."""
        yield self
        for child in self.children:
            yield from child.walk()


def parse(source: Source | str) -> Node:
    """Parse one expression."""
    parser = _Parser(source)
    tree = parser.sum()
    parser.expect("")
    return tree


def parse_relation(source: Source | str) -> tuple[list[Node], list[str]]:
    """Parse a chain such as A == B or A < B <= C into its sides and the signs between them."""
    sides, signs = _relation(source)
    return list(sides), list(signs)


@lru_cache(maxsize=16)  # a statement is read several times in a row
def _relation(source: Source | str) -> tuple[list[Node], list[str]]:
    parser = _Parser(source)
    sides, signs = [parser.sum()], []
    while sign := parser.take("==", "<", "<=", ">", ">="):
        signs.append(sign.text)
        sides.append(parser.sum())
    parser.expect("" if signs else "==")
    return sides, signs


class _Parser:
    def __init__(self, source: Source | str) -> None:
        source = Source(source) if isinstance(source, str) else source
        self.source = replace(source, text=plain(source.text))
        self.pending = list(tokens(self.source))[::-1]
        self.depth = 0

    @property
    def next(self) -> Token:
        return self.pending[-1]

    def take(self, *texts: str) -> Token | None:
        return self.pending.pop() if self.next.text in texts else None

    def expect(self, text: str) -> None:
        if self.take(text):
            return
        token = self.next
        if token.kind in ("name", "number") or token.text == "(":
            message = f"an operator is missing before '{token.text}'; write * to multiply"
        elif text:
            message = f"expected '{text}' here; add it"
        elif token.text == ",":
            message = "unexpected ','; write decimals with a point"
        else:
            message = f"unexpected '{token.text}'; remove it"
        raise self.source.error(token.position, message)

    def node(self, kind: Kind, token: Token, *children: Node) -> Node:
        return Node(kind, self.source, token.position, token.text, children)

    def chain(self, kind: Kind, parts: list[Node]) -> Node:
        if len(parts) == 1:
            return parts[0]
        return Node(kind, self.source, parts[0].position, children=tuple(parts))

    def sum(self) -> Node:
        terms = [self.product()]
        while sign := self.take("+", "-"):
            term = self.product()
            terms.append(term if sign.text == "+" else self.node("negative", sign, term))
        return self.chain("sum", terms)

    def product(self) -> Node:
        factors = [self.signed()]
        while sign := self.take("*", "/"):
            factor = self.signed()
            factors.append(factor if sign.text == "*" else self.node("inverse", sign, factor))
        return self.chain("product", factors)

    def descend(self) -> None:
        self.depth += 1
        if self.depth > MAX_NESTING:
            message = f"nested more than {MAX_NESTING} deep; flatten the expression"
            raise self.source.error(self.next.position, message, LimitError)

    def signed(self) -> Node:
        depth = self.depth
        self.descend()
        if sign := self.take("+", "-"):
            tree = self.signed()
            tree = tree if sign.text == "+" else self.node("negative", sign, tree)
        else:
            tree = self.postfix()
            if caret := self.take("^"):
                tree = self.node("power", caret, tree, self.signed())
        self.depth = depth
        return tree

    def postfix(self) -> Node:
        tree = self.atom()
        while dot := self.take("."):
            self.descend()
            if self.next.kind != "name":
                raise self.source.error(dot.position, "unexpected '.'; write * to multiply")
            tree = self.node("component", self.pending.pop(), tree)
        return tree

    def atom(self) -> Node:
        token = self.next
        if token.kind == "number":
            return self.number(self.pending.pop())
        if token.kind == "name":
            self.pending.pop()
            if token.text in PIECEWISE and self.take("("):
                return self.node("call", token, *self.branches())
            if self.take("("):
                return self.node("call", token, *self.items(")"))
            return self.node("name", token)
        if self.take("["):
            return self.node("list", token, *self.items("]"))
        if self.take("("):
            tree = self.sum()
            self.expect(")")
            return tree
        if self.take("|"):
            tree = self.sum()
            self.expect("|")
            return Node("call", self.source, token.position, "abs", (tree,))
        found = f"found '{token.text}'" if token.text else "the expression ends"
        raise self.source.error(token.position, f"expected a number, a name or '(', but {found}")

    def branches(self) -> list[Node]:
        """Parse the list of a Piecewise, or the arguments of a user's function of that name."""
        if self.next.text != "(":
            opening = self.next
            try:
                return self.items(")")
            except InputError:
                raise self.source.error(opening.position, _BRANCH) from None
        branches = [self.branch()]
        while self.take(","):
            branches.append(self.branch())
        self.expect(")")
        return branches

    def branch(self) -> Node:
        """Parse (value, test), where the test is True or a chain of comparisons."""
        opening = self.next
        if not self.take("("):
            raise self.source.error(opening.position, _BRANCH)
        parts = [self.sum()]
        if not self.take(","):
            raise self.source.error(self.next.position, _BRANCH)
        if not self.take("True", "true"):
            left = self.sum()
            while sign := self.take("<", "<=", ">", ">="):
                parts.append(self.node("list", sign, left, left := self.sum()))
            if len(parts) == 1:
                raise self.source.error(self.next.position, _BRANCH)
        self.expect(")")
        return self.node("list", opening, *parts)

    def items(self, closing: str) -> list[Node]:
        items = [self.sum()]
        while self.take(","):
            items.append(self.sum())
        self.expect(closing)
        return items

    def number(self, token: Token) -> Node:
        exponent = token.text.lower().partition("e")[2]
        if len(token.text) > MAX_DIGITS or abs(int(exponent or 0)) > MAX_DIGITS:
            message = f"this number has over {MAX_DIGITS} digits; rescale the problem"
            raise self.source.error(token.position, message, LimitError)
        return self.node("number", token)

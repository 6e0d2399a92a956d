"""Arithmetic as a graph in which equal subexpressions are one node."""

import enum
import functools
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction

_ALWAYS_REAL = ("abs", "real", "imag")
CHOICES = ("if_less", "if_at_most")  # of (left, right, then, otherwise)
_MAX_SQUARED = 128  # squaring loses as many roundings as the power; pow loses one


class Stage(enum.IntEnum):
    """When a value is known: on export, once the parameters are, or only at each point."""

    CONSTANT = 0
    PARAMETER = 1
    POINT = 2


@dataclass(eq=False, slots=True, repr=False)
class Node:
    """One operation. `value` is the name of an argument, or the exact value of a number."""

    operation: str
    operands: tuple["Node", ...]
    value: Fraction | str | None
    stage: Stage
    is_complex: bool
    index: int


Powers = Mapping[Node, int]


class Graph:
    """Makes nodes, each only once, and drops sums with 0 and products with 1."""

    def __init__(self) -> None:
        self._nodes: dict[object, Node] = {}
        self.zero = self.number(0)
        self.one = self.number(1)

    def number(self, value: Fraction | int) -> Node:
        return self._node("number", (), Fraction(value), Stage.CONSTANT, False)

    def argument(self, name: str, stage: Stage, is_complex: bool = False) -> Node:
        return self._node("argument", (), name, stage, is_complex)

    def call(self, operation: str, *operands: Node) -> Node:
        stage = max((operand.stage for operand in operands), default=Stage.CONSTANT)
        is_complex = operation in ("i", "complex") or (
            operation not in _ALWAYS_REAL and any(operand.is_complex for operand in operands)
        )
        return self._node(operation, operands, None, stage, is_complex)

    def negative(self, node: Node) -> Node:
        if isinstance(node.value, Fraction):
            return self.number(-node.value)
        if node.operation == "neg":
            return node.operands[0]
        if _is_scaled(node):  # the sign costs nothing on the factor that is known earlier
            return self.call("*", self.negative(node.operands[0]), node.operands[1])
        return self.call("neg", node)

    def add(self, left: Node, right: Node) -> Node:
        if left is self.zero or right is self.zero:
            return left if right is self.zero else right
        if _has_minus(right):
            return self.call("-", left, self.negative(right))
        if _has_minus(left):
            return self.call("-", right, self.negative(left))
        return self.call("+", left, right)

    def subtract(self, left: Node, right: Node) -> Node:
        return self.add(left, self.negative(right))

    def multiply(self, left: Node, right: Node) -> Node:
        if isinstance(left.value, Fraction) and isinstance(right.value, Fraction):
            return self.number(left.value * right.value)
        if left is self.one or right is self.one:
            return left if right is self.one else right
        # A sign moves outwards, where a sum or another product absorbs it.
        if _has_minus(left):
            return self.negative(self.multiply(self.negative(left), right))
        if _has_minus(right):
            return self.negative(self.multiply(left, self.negative(right)))
        return self.call("*", *sorted((left, right), key=_earliest))

    def scale(self, factor: Fraction | int, node: Node) -> Node:
        return self.multiply(self.number(factor), node)

    def divide(self, top: Node, bottom: Node) -> Node:
        if _has_minus(top):
            return self.negative(self.divide(self.negative(top), bottom))
        return top if bottom is self.one else self.call("/", top, bottom)

    def power(self, node: Node, exponent: int) -> Node:
        """Raise to a whole power by squaring, so that the lower powers are shared."""
        if exponent < 0:
            return self.divide(self.one, self.power(node, -exponent))
        if exponent > _MAX_SQUARED and node is not self.one:
            return self.call("pow", node, self.number(exponent))
        result = self.one
        for bit in f"{exponent:b}":
            result = self.multiply(result, result)
            if bit == "1":
                result = self.multiply(result, node)
        return result

    def product(self, powers: Powers, start: Node | None = None) -> Node:
        """Multiply stage by stage, so that what is known early is worked out early."""
        result = start or self.one
        for stage in sorted({node.stage for node in powers}):
            nodes = sorted((node for node in powers if node.stage == stage), key=_earliest)
            top = self._monomial({node: powers[node] for node in nodes if powers[node] > 0})
            bottom = self._monomial({node: -powers[node] for node in nodes if powers[node] < 0})
            result = self.divide(self.multiply(result, top), bottom)
        return result

    def sum(self, nodes: Iterable[Node]) -> Node:
        result = self.zero
        for node in sorted(nodes, key=lambda node: node.stage):
            result = self.add(result, node)
        return result

    def unless_zero(self, test: Node, node: Node) -> Node:
        """Return `node`, or 0 where `test` is 0. It keeps 0 * inf out of a product of the two."""
        return self.call("if_at_most", self.call("abs", test), self.zero, self.zero, node)

    def of_one_type(self, nodes: list[Node]) -> list[Node]:
        """Return the nodes, all made complex if one is."""
        if not any(node.is_complex for node in nodes):
            return nodes
        return [node if node.is_complex else self.call("complex", node) for node in nodes]

    def _monomial(self, powers: Powers) -> Node:
        """Arguments are multiplied before they are raised: a**40 may overflow, (k*a)**40 not."""
        result = self.one
        arguments = {node: n for node, n in powers.items() if node.operation == "argument"}
        while arguments:
            least = min(arguments.values())
            together = functools.reduce(self.multiply, arguments)
            result = self.multiply(result, self.power(together, least))
            arguments = {node: n - least for node, n in arguments.items() if n > least}
        others = (self.power(node, n) for node, n in powers.items() if node.operation != "argument")
        return functools.reduce(self.multiply, others, result)

    def _node(
        self,
        operation: str,
        operands: tuple[Node, ...],
        value: Fraction | str | None,
        stage: Stage,
        is_complex: bool,
    ) -> Node:
        exact = value.as_integer_ratio() if isinstance(value, Fraction) else value
        key = (operation, operands, exact)  # a pair of integers hashes faster than a Fraction
        if key not in self._nodes:
            self._nodes[key] = Node(operation, operands, value, stage, is_complex, len(self._nodes))
        return self._nodes[key]


def in_order(outputs: Iterable[Node]) -> list[Node]:
    """Return the nodes that `outputs` need, each after its operands and close to its first use."""
    done: dict[Node, None] = {}
    pending = [(node, False) for node in reversed(list(outputs))]
    while pending:
        node, ready = pending.pop()
        if ready:
            done[node] = None
        elif node not in done:
            pending.append((node, True))
            pending.extend((operand, False) for operand in reversed(node.operands))
    return list(done)


def _earliest(node: Node) -> tuple[int, int]:
    return node.stage, node.index


def _is_scaled(node: Node) -> bool:
    return node.operation == "*" and node.operands[0].stage < node.stage


def _has_minus(node: Node) -> bool:
    if _is_scaled(node):
        return _has_minus(node.operands[0])
    return node.operation == "neg" or (isinstance(node.value, Fraction) and node.value < 0)

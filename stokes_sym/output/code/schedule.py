"""Order a graph into short statements, those of the parameters first."""

import cmath
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import mpmath as mp

from stokes_sym.errors import InputError, LimitError
from stokes_sym.output.code.graph import CHOICES, Node, Stage, in_order
from stokes_sym.output.code.precise import evaluate
from stokes_sym.precision import Number, ordinary, working

_MAX_OPERATIONS = 8  # in one statement: far below any compiler's limit on length or nesting
_CONSTANT_DIGITS = 100


@dataclass(frozen=True)
class Schedule:
    """The nodes that get a variable, in order. Any other is written out where it is used.

    Attributes
    ----------
    steps
        Those that need only the parameters come first.
    reads
        The steps and arguments that each step's statement reads.
    literals
        Each constant, worked out at high precision and rounded once.
    """

    outputs: tuple[Node, ...]
    steps: list[Node]
    reads: dict[Node, list[Node]]
    literals: dict[Node, float | complex]

    def stage(self, stage: Stage) -> list[Node]:
        return [step for step in self.steps if step.stage == stage]

    @property
    def arguments(self) -> set[str]:
        """The names of the arguments that are really used."""
        used = [*self.outputs, *(node for reads in self.reads.values() for node in reads)]
        return {node.value for node in used if isinstance(node.value, str)}

    def slots(self) -> dict[Node, int]:
        """Number the steps at a point so that a value that is no longer needed is overwritten."""
        steps = self.stage(Stage.POINT)
        last_reader = {node: step for step in steps for node in self.reads[step]}
        slots: dict[Node, int] = {}
        free: list[int] = []
        count = 0
        for step in steps:
            for node in self.reads[step]:
                if node in slots and last_reader[node] is step and node not in self.outputs:
                    free.append(slots[node])
            if not free:
                free.append(count)
                count += 1
            slots[step] = free.pop()
        return slots


def schedule(outputs: Sequence[Node], name_choices: bool = False) -> Schedule:
    """Give a variable to each output, and to whatever is shared, hoisted or long."""
    nodes = in_order(outputs)
    varying = [node for node in nodes if node.stage > Stage.CONSTANT]
    uses = Counter(operand for node in varying for operand in node.operands)
    hoisted = {each for node in varying for each in node.operands if each.stage < node.stage}
    named: dict[Node, list[Node]] = {}
    inline: dict[Node, tuple[int, list[Node]]] = {}
    for node in varying:
        if not node.operands:
            continue
        size, reads = 1, []
        for operand in node.operands:
            if operand.stage > Stage.CONSTANT:
                operand_size, operand_reads = inline.get(operand, (0, [operand]))
                size += operand_size
                reads += operand_reads
        is_needed = (
            node in hoisted or node in outputs or (name_choices and node.operation in CHOICES)
        )
        if uses[node] > 1 or is_needed or size >= _MAX_OPERATIONS:
            named[node] = list(dict.fromkeys(reads))
        else:
            inline[node] = size, reads
    constants: dict[Node, Number] = {}
    with working(_CONSTANT_DIGITS):
        evaluate((node for node in nodes if node.stage == Stage.CONSTANT), constants)
    literals = {
        n: _rounded(n, ordinary(v)) for n, v in constants.items() if n in hoisted or n in outputs
    }
    return Schedule(tuple(outputs), sorted(named, key=lambda node: node.stage), named, literals)


def _rounded(node: Node, value: Number) -> float | complex:
    if not mp.isfinite(value):
        raise InputError("a constant in the formula is infinite or not real; check its arguments")
    rounded = complex(value) if node.is_complex else float(value)
    if not cmath.isfinite(rounded):
        raise LimitError(
            f"the constant {mp.nstr(value, 3)} is past the range of double precision (1.8e+308); "
            "rescale the problem, or use kernel(..., digits=17)"
        )
    # Compilers warn of subnormal literals.
    return rounded if abs(rounded) >= 2.3e-308 else type(rounded)(0)

"""What the printers share: names, statements, and the text of an expression."""

import abc
import re
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from typing import ClassVar

from stokes_sym.errors import InputError
from stokes_sym.output.code.graph import Node, Stage, in_order
from stokes_sym.output.code.header import header
from stokes_sym.output.code.names import Names
from stokes_sym.output.code.routine import Routine
from stokes_sym.output.code.schedule import Schedule, schedule

WIDTH = 100
ELEMENTARY = "sqrt exp log sin cos tan sinh cosh tanh asin acos atan asinh acosh atanh"
BESSEL = ("besselj", "bessely", "besseli", "besselk")
STAGE_COMMENTS = {Stage.PARAMETER: "From the parameters alone", Stage.POINT: "At the point"}
_SUM, _PRODUCT, _ATOM = range(3)
_PRECEDENCE = {"+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT}


def calls(names: str, prefix: str = "") -> dict[str, str]:
    """Return the templates of functions that a language calls by our own names."""
    return {name: f"{prefix}{name}({{all}})" for name in names.split()}


class Printer(abc.ABC):
    """Prints one file. A language fills in the tables, `signature`, `function` and `file`."""

    comment: ClassVar[str]
    continuation: ClassVar[str] = ""
    templates: ClassVar[Mapping[str, str]]  # by operation, with {0}, {1}, ... or {all}
    complex_templates: ClassVar[Mapping[str, str]] = {}  # where a complex operand changes the call
    helpers: ClassVar[Mapping[str, str]] = {}  # what an operation needs once in the file
    operators: ClassVar[Mapping[str, str]] = {}
    keywords: ClassVar[str]  # no name may be one of these, nor any name in the templates
    library: ClassVar[str] = ""  # nor may a function be named like one of these
    ignores_case: ClassVar[bool] = False
    reuses_variables: ClassVar[bool] = False  # where each variable is a whole array
    skips_branches: ClassVar[bool] = False  # where a branch that is not chosen could throw

    def __init__(self, routines: Sequence[Routine], stem: str | None = None) -> None:
        self.routines = routines
        self.stem = stem
        spelled_out = " ".join([*self.templates.values(), *self.complex_templates.values()])
        called = re.findall(r"(?<![.{\w])[A-Za-z_]\w*", spelled_out)
        self.table = Names([*self.keywords.split(), *called], self.ignores_case)
        wanted = (routine.formula.name for routine in routines)
        self.functions = self.table.claim_all(wanted, avoid=self.library.split())
        self.arguments = self.table.claim_all(name for r in routines for name in r.arguments)
        self.prefixes = {
            Stage.PARAMETER: self.table.prefix("p"),
            Stage.POINT: self.table.prefix("v"),
        }
        self.operations: set[str] = set()

    @abc.abstractmethod
    def signature(self, routine: Routine) -> str:
        """Return how the function is called, for the header."""

    @abc.abstractmethod
    def function(self, routine: Routine, body: "Body") -> list[str]:
        """Return the lines of one function."""

    @abc.abstractmethod
    def file(self, comments: list[str], functions: list[list[str]]) -> list[str]:
        """Return the lines of the whole file."""

    @abc.abstractmethod
    def usage(self) -> list[str]:
        """Return the sentences that tell how to call the code."""

    def literal(self, value: float) -> str:
        return repr(value)

    @abc.abstractmethod
    def complex_literal(self, real: str, imaginary: str) -> str: ...

    def text(self, command: str = "") -> str:
        bodies = [Body(self, schedule(r.outputs, self.skips_branches)) for r in self.routines]
        functions = list(map(self.function, self.routines, bodies))
        signatures = [self.signature(routine) for routine in self.routines]
        lines = header(self.routines, self.arguments, signatures, command, self.usage())
        comments = [f"{self.comment} {line}".rstrip() for line in lines]
        return "\n".join(self.file(comments, functions)) + "\n"

    def name(self, routine: Routine) -> str:
        return self.functions[routine.formula.name]

    def names(self, routine: Routine) -> list[str]:
        return [self.arguments[name] for name in routine.arguments]

    def complex_names(self, routine: Routine) -> list[str]:
        return [self.arguments[n] for n in routine.arguments if n in routine.complex_arguments]

    def unused(self, routine: Routine, body: "Body") -> list[str]:
        used = body.schedule.arguments
        return [self.arguments[name] for name in routine.arguments if name not in used]

    def needed_helpers(self) -> list[list[str]]:
        """Return the lines of each helper that the functions printed so far call."""
        texts = dict.fromkeys(text for op, text in self.helpers.items() if op in self.operations)
        return [textwrap.dedent(text).strip("\n").split("\n") for text in texts]

    def wrapped(self, statement: str, indent: str) -> list[str]:
        """Break a statement after an operator or a comma, which every language accepts."""
        if len(indent + statement) <= WIDTH:
            return [indent + statement]
        lines = [indent]
        for word in re.split(r"(?<=[-+*/,]) ", statement):
            if lines[-1].strip() and len(lines[-1] + word) > WIDTH - 4:
                lines[-1] = (lines[-1] + self.continuation).rstrip()
                lines.append(indent + "    ")
            lines[-1] += word + " "
        return [line.rstrip() for line in lines]


class Body:
    """The statements of one function, in one language."""

    def __init__(self, printer: Printer, plan: Schedule) -> None:
        self.schedule = plan
        self._printer = printer
        self.variables: dict[Node, str] = {}
        for stage, prefix in printer.prefixes.items():
            numbers = {step: number for number, step in enumerate(plan.stage(stage))}
            if stage == Stage.POINT and printer.reuses_variables:
                numbers = plan.slots()
            self.variables |= {step: f"{prefix}{number + 1}" for step, number in numbers.items()}

    def assignments(self, stage: Stage) -> list[tuple[Node, str]]:
        """Return each step of a stage with its statement, `variable = expression`."""
        steps = self.schedule.stage(stage)
        return [(step, self.assignment(step)) for step in steps]

    def assignment(self, step: Node) -> str:
        return f"{self.variables[step]} = {self._spelled(step)[0]}"

    def lines(self, indent: str, end: str = "", types: tuple[str, str] = ("", "")) -> list[str]:
        """Return all the statements, each after its type, real or complex, and before `end`."""
        lines = []
        for stage, remark in STAGE_COMMENTS.items():
            if assignments := self.assignments(stage):
                lines.append(f"{indent}{self._printer.comment} {remark}")
            for step, statement in assignments:
                lines += self._printer.wrapped(types[step.is_complex] + statement + end, indent)
        return lines

    def operations(self) -> set[str]:
        return {node.operation for node in in_order(self.schedule.outputs)}

    def results(self) -> list[str]:
        return [self.operand(output)[0] for output in self.schedule.outputs]

    def operand(self, node: Node) -> tuple[str, int]:
        """Return the text that stands for a node, and how tightly it binds."""
        printer = self._printer
        if node in self.variables:
            return self.variables[node], _ATOM
        if isinstance(node.value, str):
            return printer.arguments[node.value], _ATOM
        if node.stage > Stage.CONSTANT:
            return self._spelled(node)
        value = self.schedule.literals[node]
        if isinstance(value, complex):
            printer.operations.add("i")
            return printer.complex_literal(*map(printer.literal, (value.real, value.imag))), _ATOM
        return printer.literal(value), _SUM if value < 0 else _ATOM

    def _spelled(self, node: Node) -> tuple[str, int]:
        printer, operation = self._printer, node.operation
        operands = [self.operand(operand) for operand in node.operands]
        if operation == "neg":
            return f"-{_bound(operands[0], _PRODUCT)}", _SUM
        if operation in _PRECEDENCE:
            # Brackets keep the order of the operations, on which the rounding depends.
            level = _PRECEDENCE[operation]
            leading_number = node.operands[0].stage == Stage.CONSTANT and operation == "*"
            left = operands[0][0] if leading_number else _bound(operands[0], level)
            sign = printer.operators.get(operation, operation)
            text = f"{left} {sign} {_bound(operands[1], level + 1)}"
            return text, _SUM if text.startswith("-") else level
        is_complex = any(operand.is_complex for operand in node.operands)
        if is_complex and operation in printer.complex_templates:
            template = printer.complex_templates[operation]
            printer.operations.add(f"complex {operation}")
        elif operation not in printer.templates and operation.startswith("airy"):
            raise InputError("C and Fortran lack Airy functions; export Python, Julia or MATLAB")
        elif operation not in printer.templates or (is_complex and operation.startswith("bessel")):
            raise InputError(
                f"C and Fortran have {operation.removesuffix('_any_order')} only of whole order "
                "and real argument. If the order is a symbol, make it with integer=True; "
                "otherwise export to python, julia or matlab"
            )
        else:
            template = printer.templates[operation]
            printer.operations.add(operation)
        texts = [text for text, _ in operands]
        return template.format(*texts, all=", ".join(texts)), _ATOM


def separated(blocks: Iterable[list[str]], blank_lines: int = 1) -> list[str]:
    """Join blocks of lines, with blank lines between those that are not empty."""
    lines: list[str] = []
    for block in filter(None, blocks):
        lines += [""] * blank_lines + block if lines else block
    return lines


def _bound(operand: tuple[str, int], level: int) -> str:
    text, own_level = operand
    return text if own_level >= level else f"({text})"

"""Julia: scalar functions for the caller to broadcast. A vector is a tuple of three."""

from collections.abc import Iterable, Set

from stokes_sym.output.code.functions import AIRY
from stokes_sym.output.code.graph import CHOICES, Node
from stokes_sym.output.code.printer import BESSEL, ELEMENTARY, Body, Printer, calls, separated
from stokes_sym.output.code.routine import Routine

_INDENT = "    "
_BESSEL = calls(" ".join(BESSEL), "SpecialFunctions.")
_SPECIAL = {
    **calls(f"erf erfc gamma {' '.join(AIRY)}", "SpecialFunctions."),
    **_BESSEL,
    **{f"{name}_any_order": template for name, template in _BESSEL.items()},
}
_COMPLEX_SPECIAL = {
    **_BESSEL,
    **{f"hankel{kind}": f"SpecialFunctions.hankelh{kind}({{all}})" for kind in "12"},
}
_HERMITE = """
    function hermite(n::Real, x::Real)
        before = 0.0
        now = 1.0
        m = 0.0
        while m < n
            next = 2.0 * (x * now - m * before)
            before = now
            now = next
            m = m + 1.0
        end
        return now
    end
"""


class JuliaPrinter(Printer):
    comment = "#"
    templates = {  # noqa: RUF012
        **calls(f"{ELEMENTARY} expm1 abs max min copysign real imag conj complex hermite"),
        **calls("sqrt log pow", "real_"),
        **_SPECIAL,
        "atan2": "atan({all})",
        "if_less": "{0} < {1} ? {2} : {3}",
        "if_at_most": "{0} <= {1} ? {2} : {3}",
    }
    complex_templates = {**calls("sqrt log"), **_COMPLEX_SPECIAL, "pow": "(({0})^({1}))"}  # noqa: RUF012
    # Julia throws where the other languages give NaN.
    skips_branches = True
    helpers = {  # noqa: RUF012
        **dict.fromkeys(_SPECIAL, "import SpecialFunctions"),
        **{f"complex {name}": "import SpecialFunctions" for name in _COMPLEX_SPECIAL},
        "hermite": _HERMITE,
        "sqrt": "real_sqrt(x) = sqrt(ifelse(x < 0.0, NaN, x))",
        "log": "real_log(x) = log(ifelse(x < 0.0, NaN, x))",
        "pow": "real_pow(x, y) = ifelse(x < 0.0, ifelse(isinteger(y), x, NaN), x)^y",
    }
    keywords = (
        "abstract baremodule begin break catch const continue do else elseif end export false "
        "finally for function global if import in isa let local macro module mutable outer "
        "primitive public quote return struct true try type using where while ccall Float64 Real "
        "NaN isinteger ifelse Number ComplexF64"
    )
    library = "Base Core Main eval include im pi Inf"

    def literal(self, value: float) -> str:
        return repr(value).replace("e+", "e")

    def complex_literal(self, real: str, imaginary: str) -> str:
        return f"complex({real}, {imaginary})"

    def signature(self, routine: Routine) -> str:
        return f"{self.name(routine)}({', '.join(self.names(routine))})"

    def usage(self) -> list[str]:
        return [
            "Arguments are numbers; broadcast over arrays with a dot, as in f.(x).",
            "A vector is returned as a tuple of three.",
        ]

    def function(self, routine: Routine, body: Body) -> list[str]:
        names, unused, results = self.names(routine), self.unused(routine, body), body.results()
        if routine.is_complex:
            results = [f"complex({result})" for result in results]
        result = f"({', '.join(results)})" if routine.formula.is_vector else results[0]
        special = self.complex_names(routine)
        arguments = ", ".join(f"{n}::{'Number' if n in special else 'Real'}" for n in names)
        types = {n: "ComplexF64" if n in special else "Float64" for n in names if n not in unused}
        return [
            *self.wrapped(f"function {self.name(routine)}({arguments})", ""),
            *(f"{_INDENT}{name} = {kind}({name})" for name, kind in types.items()),
            *self._statements(body, body.schedule.outputs, frozenset(), _INDENT),
            *self.wrapped(f"return {result}", _INDENT),
            "end",
        ]

    def file(self, comments: list[str], functions: list[list[str]]) -> list[str]:
        return separated([comments, *self.needed_helpers(), *functions])

    def _statements(
        self, body: Body, results: Iterable[Node], known: Set[Node], indent: str
    ) -> list[str]:
        """Work out what `results` always need; what only a branch needs goes inside that branch."""
        needed = _always_needed(results, known)
        steps = [step for step in body.schedule.steps if step in needed]
        lines, inner, known = [], indent + _INDENT, known | needed
        for step in steps:
            branches = step.operands[2:] if step.operation in CHOICES else ()
            blocks = [self._statements(body, [branch], known, inner) for branch in branches]
            if not any(blocks):
                lines += self.wrapped(body.assignment(step), indent)
                continue
            left, right, *values = (body.operand(operand)[0] for operand in step.operands)
            then, otherwise = (self.wrapped(f"{body.variables[step]} = {v}", inner) for v in values)
            relation = "<" if step.operation == "if_less" else "<="
            lines += [*self.wrapped(f"if {left} {relation} {right}", indent), *blocks[0], *then]
            lines += [f"{indent}else", *blocks[1], *otherwise, f"{indent}end"]
        return lines


def _always_needed(results: Iterable[Node], known: Set[Node]) -> set[Node]:
    found: set[Node] = set()
    pending = list(results)
    while pending:
        node = pending.pop()
        if node not in found and node not in known:
            found.add(node)
            pending += node.operands[:2] if node.operation in CHOICES else node.operands
    return found

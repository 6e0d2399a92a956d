"""Python with NumPy: functions that broadcast their arguments and work in blocks."""

import importlib.resources
import keyword
import textwrap

from stokes_sym.output.code.functions import AIRY
from stokes_sym.output.code.graph import Stage
from stokes_sym.output.code.header import argument_lines, summary
from stokes_sym.output.code.printer import BESSEL, WIDTH, Body, Printer, calls, separated
from stokes_sym.output.code.routine import Routine

_BLOCK = 8192
_MAX_LIVE_VALUES = 4_000_000  # 32 MB
_BESSEL = {name: f"special.{name[-1]}v({{all}})" for name in BESSEL}
_SPECIAL = {
    **calls("erf erfc gamma", "special."),
    **_BESSEL,
    **{f"{name}_any_order": template for name, template in _BESSEL.items()},
    **{name: f"special.airy({{0}})[{n}]" for n, name in enumerate(AIRY)},
    "hermite": "special.eval_hermite(np.fmax({0}, 0).astype(int), {1})",
}
_COMPLEX_SPECIAL = {**_BESSEL, **calls("hankel1 hankel2", "special.")}
_INDENT = "    "


class PythonPrinter(Printer):
    comment = "#"
    templates = {  # noqa: RUF012
        **calls("sqrt exp expm1 log sin cos tan sinh cosh tanh abs copysign real imag conj", "np."),
        **{f"a{f}": f"np.arc{f}({{all}})" for f in "sin cos tan tan2 sinh cosh tanh".split()},
        **_SPECIAL,
        "pow": "np.power({all})",
        "max": "np.maximum({all})",
        "min": "np.minimum({all})",
        "complex": "np.add({0}, 0j)",
        "if_less": "np.where({0} < {1}, {2}, {3})",
        "if_at_most": "np.where({0} <= {1}, {2}, {3})",
    }
    complex_templates = _COMPLEX_SPECIAL
    helpers = dict.fromkeys(
        [*_SPECIAL, *(f"complex {name}" for name in _COMPLEX_SPECIAL)], "from scipy import special"
    )
    keywords = " ".join([*keyword.kwlist, "complex early"])
    library = (
        "math Callable Iterator Sequence Any TypeError any enumerate float int isinstance len max "
        "range slice tuple type zip list"
    )
    reuses_variables = True

    def complex_literal(self, real: str, imaginary: str) -> str:
        # Python's own complex numbers raise an error where they are divided by zero.
        return f"np.cdouble(complex({real}, {imaginary}))"

    def signature(self, routine: Routine) -> str:
        return f"{self.name(routine)}({', '.join(self.names(routine))})"

    def usage(self) -> list[str]:
        return [
            "Arguments are numbers or arrays, and broadcast together. NaN in gives NaN out.",
            "A scalar has their common shape, and a vector the shape (3, ...).",
        ]

    def function(self, routine: Routine, body: Body) -> list[str]:
        sentences = summary(routine) or [f"Evaluate {self.name(routine)}."]
        about = [line for sentence in sentences for line in textwrap.wrap(sentence, WIDTH - 8)]
        about += ["", *argument_lines([routine], self.arguments)]
        text = "\n".join(about).replace("\\", "\\\\").replace('"', '\\"')
        docstring = textwrap.indent(f'"""{text.rstrip()}\n"""', _INDENT).split("\n")
        return self.definitions(routine, body, docstring)

    def definitions(self, routine: Routine, body: Body, docstring: list[str]) -> list[str]:
        """Return the public function, and the two stages that it runs."""
        name, plan = self.name(routine), body.schedule
        points = [self.arguments[each] for each in routine.point_arguments]
        parameters = [each for each in self.names(routine) if each not in points]
        read = [*(n for step in plan.stage(Stage.POINT) for n in plan.reads[step]), *plan.outputs]
        early = list(dict.fromkeys(body.operand(n)[0] for n in read if n.stage == Stage.PARAMETER))
        # Values that need only the parameters are whole blocks too, when the parameters vary.
        live = len(set(body.variables.values())) + 8
        options = [len(plan.outputs), max(64, min(_BLOCK, _MAX_LIVE_VALUES // live))]
        groups = ([f"_{name}_parameters", f"_{name}_points"], parameters, points)
        call = ", ".join([*map(_tuple, groups), *map(str, options)])
        call += ", complex" if routine.is_complex else ""
        complex_names = self.complex_names(routine)
        if places := [str(n) for n, x in enumerate(parameters + points) if x in complex_names]:
            call += f", complex_at={_tuple(places)}"
        public = [
            *self.wrapped(f"def {self.signature(routine)}:", ""),
            *docstring,
            *self.wrapped(f"return _evaluate({call})", _INDENT),
        ]
        first = [
            *self.wrapped(f"def _{name}_parameters({', '.join(parameters)}):", ""),
            *self._statements(body, Stage.PARAMETER),
            *self.wrapped(f"return {_tuple(early)}", _INDENT),
        ]
        second = [
            *self.wrapped(f"def _{name}_points({', '.join(['early', *points])}):", ""),
            *(self.wrapped(f"{_tuple(early)} = early", _INDENT) if early else []),
            *self._statements(body, Stage.POINT),
            *self.wrapped(f"return {_tuple(body.results())}", _INDENT),
        ]
        return separated([public, first, second], 2)

    def file(self, comments: list[str], functions: list[list[str]]) -> list[str]:
        runtime = importlib.resources.files(__package__).joinpath("runtime.py").read_text("utf-8")
        opening, definitions = runtime.rstrip().split("\n\n\n", 1)
        imports = opening.split("\n")[2:] + [line for h in self.needed_helpers() for line in h]
        return separated([[*comments, "", *imports], *functions, definitions.split("\n")], 2)

    def _statements(self, body: Body, stage: Stage) -> list[str]:
        lines = []
        for _, statement in body.assignments(stage):
            if len(_INDENT + statement) > WIDTH:
                statement = statement.replace(" = ", " = (", 1) + ")"
            lines += self.wrapped(statement, _INDENT)
        return lines


def _tuple(items: list[str]) -> str:
    return f"({', '.join(items)}{',' if len(items) == 1 else ''})"

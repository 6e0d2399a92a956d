"""MATLAB and Octave: elementwise functions, reached through the one that has the file's name."""

from collections.abc import Sequence

from stokes_sym.errors import InputError
from stokes_sym.output.code.functions import AIRY
from stokes_sym.output.code.names import spelled
from stokes_sym.output.code.printer import BESSEL, ELEMENTARY, Body, Printer, calls, separated
from stokes_sym.output.code.routine import Routine

_INDENT = "    "
_CHOOSE = """
    function out = choose(test, when_true, otherwise_)
        common = zeros(size(test + when_true + otherwise_));
        test = (test + common) > 0;
        when_true = when_true + common;
        out = otherwise_ + common;
        out(test) = when_true(test);
    end
"""
_COPYSIGN = """
    function out = copysign(x, y)
        out = abs(x) .* (1 - 2 .* (y < 0));
    end
"""
# MATLAB turns complex where the other languages give NaN.
_REAL_CALL = """
    function out = real_{0}(x)
        x(x < 0) = NaN;
        out = {0}(x);
    end
"""
_REAL_POWER = """
    function out = real_pow(x, y)
        out = real(x .^ y);
        out(x < 0 & y ~= round(y)) = NaN;
    end
"""
_REAL_BESSEL = """
    function out = real_{0}(n, x)
        out = real({0}(n, x));
        out(x < 0 & n ~= round(n)) = NaN;
    end
"""
_HERMITE = """
    function out = hermite(n, x)
        before = zeros(size(n + x));
        current = before + 1;
        out = current;
        for m = 1:max(n(:))
            next = 2 .* (x .* current - (m - 1) .* before);
            before = current;
            current = next;
            reached = (n + zeros(size(x))) == m;
            out(reached) = current(reached);
        end
    end
"""


class MatlabPrinter(Printer):
    comment = "%"
    continuation = "..."
    operators = {"*": ".*", "/": "./"}  # noqa: RUF012
    templates = {  # noqa: RUF012
        **calls(f"{ELEMENTARY} atan2 expm1 abs max min copysign real imag conj erf erfc gamma"),
        **calls("sqrt log pow", "real_"),
        **{f"bessel{kind}": f"real(bessel{kind}({{all}}))" for kind in "jyik"},
        **{f"{name}_any_order": f"real_{name}({{all}})" for name in BESSEL},
        **{name: f"real(airy({n}, {{0}}))" for n, name in enumerate(AIRY)},
        **calls("hermite"),
        "complex": "complex({0})",
        "if_less": "choose({0} < {1}, {2}, {3})",
        "if_at_most": "choose({0} <= {1}, {2}, {3})",
    }
    complex_templates = {  # noqa: RUF012
        **calls(f"sqrt log {' '.join(BESSEL)}"),
        "pow": "(({0}) .^ ({1}))",
        "hankel1": "besselh({0}, 1, {1})",
        "hankel2": "besselh({0}, 2, {1})",
    }
    helpers = {  # noqa: RUF012
        "if_less": _CHOOSE,
        "if_at_most": _CHOOSE,
        "copysign": _COPYSIGN,
        "sqrt": _REAL_CALL.format("sqrt"),
        "log": _REAL_CALL.format("log"),
        "pow": _REAL_POWER,
        "hermite": _HERMITE,
        **{f"{name}_any_order": _REAL_BESSEL.format(name) for name in BESSEL},
    }
    keywords = (
        "arguments break case catch classdef continue do else elseif end end_try_catch endfor "
        "endfunction endif endparfor endswitch endwhile for function global if otherwise parfor "
        "persistent return spmd switch try until unwind_protect while double nargin nargout "
        "varargin varargout zeros size struct round NaN common out out_1 out_2 out_3"
    )
    reuses_variables = True

    def __init__(self, routines: Sequence[Routine], stem: str | None = None) -> None:
        super().__init__(routines, stem)
        self.entry = stem or self.name(routines[0])
        owners = [routine for routine in routines if self.name(routine) == self.entry]
        # MATLAB calls a file by its name, so that name goes to the first function in it.
        self.main = routines[0] if len(routines) == 1 else next(iter(owners), None)
        usable = owners or self.entry in self.arguments.values() or self.table.is_free(self.entry)
        if spelled(self.entry) != self.entry or not usable:
            raise InputError(
                f"MATLAB calls a file by its name, and cannot call {self.entry!r}; "
                f"name the file {self.table.claim(self.entry)}.m"
            )
        self.fields = dict(self.functions)
        if self.main and len(routines) > 1 and not self.main.arguments:
            self.functions[self.main.formula.name] = self.table.claim(self.entry)
            self.main = None
        elif self.main:
            self.functions[self.main.formula.name] = self.entry
        for name, legal in self.arguments.items():
            if legal == self.entry:
                self.arguments[name] = self.table.claim(legal)

    def complex_literal(self, real: str, imaginary: str) -> str:
        return f"complex({real}, {imaginary})"

    def signature(self, routine: Routine) -> str:
        results = "[out_1, out_2, out_3]" if routine.formula.is_vector else "out"
        name = self.entry if routine is self.main else f"f.{self.fields[routine.formula.name]}"
        return f"{results} = {name}({', '.join(self.names(routine))})"

    def usage(self) -> list[str]:
        lines = [f"Save as {self.entry}.m. Arguments are numbers or arrays of compatible sizes."]
        if len(self.routines) > 1:
            lines.append(f"f = {self.entry}() gives a struct with a handle to each function.")
        if any(routine.formula.is_vector for routine in self.routines):
            lines.append("With one output, a vector is a matrix with a row for each point.")
        return lines

    def function(self, routine: Routine, body: Body) -> list[str]:
        names, is_vector = self.names(routine), routine.formula.is_vector
        results = ["out_1", "out_2", "out_3"] if is_vector else ["out"]
        outputs = f"[{', '.join(results)}]" if is_vector else results[0]
        lines = self.wrapped(f"function {outputs} = {self.name(routine)}({', '.join(names)})", "")
        if routine is self.main and len(self.routines) > 1:
            lines += [f"{_INDENT}if nargin == 0", *self._handles(results[0], _INDENT * 2)]
            lines += [f"{_INDENT * 2}return", f"{_INDENT}end"]
        lines += [f"{_INDENT}{name} = double({name});" for name in names]
        lines += body.lines(_INDENT, ";")
        lines += self.wrapped(f"common = zeros(size({' + '.join(names) or '0'}));", _INDENT)
        for result, text in zip(results, body.results(), strict=True):
            lines.append(f"{_INDENT}{result} = {text} + common;")
        if is_vector:
            lines += [f"{_INDENT}if nargout < 2"]
            lines += [f"{_INDENT * 2}out_1 = [out_1(:), out_2(:), out_3(:)];", f"{_INDENT}end"]
        return [*lines, "end"]

    def file(self, comments: list[str], functions: list[list[str]]) -> list[str]:
        if self.main:
            first = functions.pop(next(i for i, r in enumerate(self.routines) if r is self.main))
        else:
            first = [f"function out = {self.entry}()", *self._handles("out", _INDENT), "end"]
        return separated([comments, first, *functions, *self.needed_helpers()])

    def _handles(self, struct: str, indent: str) -> list[str]:
        names = (routine.formula.name for routine in self.routines)
        return [f"{indent}{struct}.{self.fields[n]} = @{self.functions[n]};" for n in names]

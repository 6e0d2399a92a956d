"""Compile and run exported code, calling it as the documented contract says."""

import ast
import functools
import math
import re
import runpy
import subprocess
from types import SimpleNamespace

import mpmath as mp
import numpy as np
import scipy.special
import sympy as sp

from stokes_sym.output.code import to_code
from stokes_sym.output.code.routine import prepare
from stokes_sym.output.inputs import as_formulas, components

LANGUAGES = ("python", "c", "fortran", "julia", "matlab")
C_FLAGS = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"]
FORTRAN_FLAGS = ["-std=f2008", "-pedantic", "-Wall", "-Wextra", "-Werror"]


def execute(command, folder, text=""):
    done = subprocess.run(command, cwd=folder, input=text, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def argument_names(formula):
    return list(getattr(formula, "parent", formula).symbols)


def reference(formula, points, digits=60):
    """Return [point, component] from SymPy's own printer and mpmath, at the doubles given."""
    symbols = list(formula.symbols.values())
    remembered = {name: functools.cache(getattr(mp, name)) for name in ("sinh", "cosh", "exp")}
    modules = [remembered, "mpmath"]
    function = sp.lambdify(symbols, components(formula.total), modules, docstring_limit=0)
    with mp.workdps(digits):
        rows = [function(*(mp.mpmathify(point[s.name]) for s in symbols)) for point in points]
    return np.real_if_close([[complex(value) for value in row] for row in rows], tol=1e-300)


def run_code(language, result, points, folder, tool, arguments=None):
    """Return, by name, each quantity's values [point, component] from the exported code."""
    formulas = as_formulas(result)
    source = to_code(formulas, language, stem="exported")
    calls = []
    for formula, routine in zip(formulas, prepare(formulas), strict=True):
        names = arguments or argument_names(formula)
        calls.append(
            SimpleNamespace(
                name=formula.name,
                rows=[
                    [(complex if n in routine.complex_arguments else float)(p[n]) for n in names]
                    for p in points
                ],
                kinds=[name in routine.complex_arguments for name in names],
                count=len(names),
                size=3 if formula.is_vector else 1,
                is_complex=routine.is_complex,
            )
        )
    values = globals()[f"_run_{language}"](source, calls, folder, tool)
    return {
        call.name: np.real_if_close(np.reshape(value, (len(points), call.size)), tol=1e-300)
        for call, value in zip(calls, values, strict=True)
    }


def _run_python(source, calls, folder, tool):
    (folder / "exported.py").write_text(source, encoding="utf-8")
    module = runpy.run_path(str(folder / "exported.py"))
    results = [module[call.name](*zip(*call.rows, strict=True)) for call in calls]
    return [
        np.broadcast_to(np.reshape(result, (call.size, -1)).T, (len(call.rows), call.size))
        for call, result in zip(calls, results, strict=True)
    ]


def _as_text(calls):
    rows = (row for call in calls for row in call.rows)
    return "".join(" ".join(f"{v.real!r} {v.imag!r}" for v in row) + "\n" for row in rows)


def _parsed(output, calls):
    numbers = np.array([float(word) for word in output.split()]).view(complex)
    return np.split(numbers, np.cumsum([len(call.rows) * call.size for call in calls])[:-1])


def _run_c(source, calls, folder, tool):
    (folder / "exported.c").write_text(source, encoding="utf-8")
    lines = [
        '#include "exported.c"',
        "#include <complex.h>",
        "#include <stdio.h>",
        "int main(void){",
    ]
    for call in calls:
        given = [f"in_[{2 * n}]" + f" + I * in_[{2 * n + 1}]" * c for n, c in enumerate(call.kinds)]
        line = f"{call.name}({', '.join([*given, 'out'])});"
        if call.size == 1:
            line = f"out[0] = {call.name}({', '.join(given)});"
        lines += [
            f"for (int row = 0; row < {len(call.rows)}; row++) {{",
            f"double in_[{2 * call.count + 1}]; double {'complex' * call.is_complex} out[3];",
            f"for (int n = 0; n < {2 * call.count}; n++)",
            '{ if (scanf("%lf", in_ + n) != 1) return 1; }',
            line,
            f"for (int n = 0; n < {call.size}; n++)",
            '{ printf("%.17g %.17g\\n", creal(out[n]), cimag(out[n])); } }',
        ]
    (folder / "main.c").write_text("\n".join([*lines, "return 0; }\n"]))
    execute([tool("gcc"), *C_FLAGS, "-c", "exported.c"], folder)
    execute([tool("gcc"), *C_FLAGS, "main.c", "-o", "main", "-lm"], folder)
    return _parsed(execute([folder / "main"], folder, _as_text(calls)), calls)


def _run_fortran(source, calls, folder, tool):
    (folder / "exported.f90").write_text(source, encoding="utf-8")
    lines = ["program main", "use exported", "implicit none", "integer :: row, n"]
    for call in calls:
        given = [
            f"cmplx(in_({2 * n + 1}), in_({2 * n + 2}), 8)" if is_complex else f"in_({2 * n + 1})"
            for n, is_complex in enumerate(call.kinds)
        ]
        line = f"call {call.name}({', '.join([*given, 'out'])})"
        if call.size == 1:
            line = f"out(1) = {call.name}({', '.join(given)})"
        lines += [
            f"do row = 1, {len(call.rows)}",
            "block",
            f"real(8) :: in_({2 * call.count})",
            f"{'complex' if call.is_complex else 'real'}(8) :: out(3)",
            "read (*, *) in_",
            line,
            f"write (*, '(2es28.17e3)') (cmplx(out(n), kind=8), n = 1, {call.size})",
            "end block",
            "end do",
        ]
    (folder / "main.f90").write_text("\n".join([*lines, "end program main\n"]))
    execute([tool("gfortran"), *FORTRAN_FLAGS, "-c", "exported.f90"], folder)
    link = ["-ffree-line-length-none", "main.f90", "exported.o", "-o", "main"]
    execute([tool("gfortran"), *link], folder)
    return _parsed(execute([folder / "main"], folder, _as_text(calls)), calls)


def octave(script, folder, tool):
    """Run a script in Octave, and return what it prints."""
    (folder / "script_.m").write_text(script)
    return execute([tool("octave"), "--no-gui", "--norc", "--quiet", "script_.m"], folder)


def _run_matlab(source, calls, folder, tool):
    (folder / "exported.m").write_text(source, encoding="utf-8")
    # The file is first read with any syntax that MATLAB lacks made an error.
    lines = ["warning('error', 'Octave:language-extension'); nargin('exported');"]
    lines += ["warning('off', 'Octave:language-extension');"]
    lines += ["f = exported();" if len(calls) > 1 else f"f.{calls[0].name} = @exported;"]
    for call in calls:
        columns = (
            "[" + "; ".join(map(repr, column)) + "]" for column in zip(*call.rows, strict=True)
        )
        lines += [
            f"out = f.{call.name}({', '.join(columns)}) + zeros({len(call.rows)}, {call.size});",
            "out = out.'; fprintf('%.17g %.17g\\n', [real(out(:)), imag(out(:))].');",
        ]
    return _parsed(octave("\n".join(lines), folder, tool), calls)


def _strict(name):
    """Like Julia's, these raise outside their domain, and overflow to infinity."""

    def function(*values):
        with np.errstate(all="ignore", invalid="raise"):
            return getattr(np, name)(*values)

    return function


_JULIA_BASE = {
    **{n: _strict(n) for n in "sqrt exp expm1 log sin cos tan sinh cosh tanh".split()},
    **{n: _strict(n) for n in ("asin", "acos", "asinh", "acosh", "atanh", "real", "imag", "conj")},
    "atan": lambda *values: math.atan(*values) if len(values) == 1 else math.atan2(*values),
    "abs": np.abs,
    "copysign": np.copysign,
    "max": np.maximum,
    "min": np.minimum,
    "complex": complex,
    "ifelse": lambda test, then, otherwise: then if test else otherwise,
    "isinteger": lambda value: float(value).is_integer(),
    "Float64": np.float64,
    "ComplexF64": np.complex128,
    "NaN": math.nan,
}
_SPECIAL_FUNCTIONS = SimpleNamespace(
    **{name: getattr(scipy.special, name) for name in ("erf", "erfc", "gamma")},
    **{f"bessel{kind}": getattr(scipy.special, f"{kind}v") for kind in "jyik"},
    hankelh1=scipy.special.hankel1,
    hankelh2=scipy.special.hankel2,
)
_JULIA_KEYWORDS = {
    "end",
    "begin",
    "function",
    "let",
    "local",
    "quote",
    "do",
    "in",
    "module",
    "true",
}
_SHARED_SYNTAX = (
    *(ast.BinOp, ast.UnaryOp, ast.Call, ast.Name, ast.Load, ast.Constant, ast.Compare, ast.Tuple),
    *(ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Pow, ast.USub, ast.Lt, ast.LtE, ast.Attribute),
)


def _julia_expression(text):
    """Accept only the syntax that Julia and Python read alike, with no integer literal."""
    if choice := re.fullmatch(r"(.*) \? (.*) : (.*)", text):
        return "({1}) if {0} else ({2})".format(*map(_julia_expression, choice.groups()))
    assert "**" not in text and not re.search(r"\d\.(?!\d)|[(,] *[-+*/] ", text), text
    text = re.sub(r"\blambda\b", "lambda__", text.replace("^", "**"))
    for node in ast.walk(ast.parse(text, mode="eval").body):
        assert isinstance(node, _SHARED_SYNTAX), text
        assert not isinstance(node, ast.Constant) or type(node.value) is float, text
        assert not isinstance(node, ast.Name) or node.id not in _JULIA_KEYWORDS, text
    return text


def julia_functions(source):
    """Run Julia's text as Python. As in Julia, a line goes on after an operator or a comma."""
    code = "\n".join(line for line in source.split("\n") if line and not line.startswith("# "))
    namespace, lines, depth = {"__builtins__": {}, **_JULIA_BASE}, [], 0
    for indented in re.sub(r"(?<=[-+*/,])\n +", " ", code).split("\n"):
        line, indent = indented.lstrip(), "    " * depth
        if found := re.fullmatch(r"function (\w+)\(((?:\w+::(?:Real|Number)(?:, )?)*)\)", line):
            assert not depth
            names = re.sub(r"::\w+", "", found[2])
            lines.append(f"def {found[1]}({names and _julia_expression(names)}):")
            depth = 1
        elif found := re.fullmatch(r"(if|while) (.*)", line):
            lines.append(f"{indent}{found[1]} {_julia_expression(found[2])}:")
            depth += 1
        elif line == "else":
            lines.append(f"{indent[4:]}else:")
        elif line == "end":
            assert depth > 1 or lines[-1].startswith("    return")
            depth -= 1
        elif found := re.fullmatch(r"(?:(\w+) =|return) (.*)", line):
            start = f"{_julia_expression(found[1])} =" if found[1] else "return"
            lines.append(f"{indent}{start} {_julia_expression(found[2])}")
        elif found := re.fullmatch(r"(\w+)\(([\w, ]+)\) = (.*)", line):
            lines.append(f"def {found[1]}({found[2]}): return {_julia_expression(found[3])}")
        elif line == "import SpecialFunctions":
            namespace["SpecialFunctions"] = _SPECIAL_FUNCTIONS
        else:
            assert line == "#", line
    assert not depth
    exec("\n".join(lines), namespace)
    return namespace


def _run_julia(source, calls, folder, tool):
    functions = julia_functions(source)
    with np.errstate(all="ignore"):
        return [[functions[call.name](*row) for row in call.rows] for call in calls]

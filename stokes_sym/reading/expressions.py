"""Turn a parsed expression into SymPy, through a fixed table of functions."""

import difflib
import math
import re
from collections.abc import Callable, Mapping

import mpmath
import sympy as sp

from stokes_sym.errors import InputError, LimitError
from stokes_sym.limits import MAX_DIGITS, MAX_EXPONENT, MAX_NESTING, MAX_NODES, MAX_SUM_NODES
from stokes_sym.reading.branches import piecewise
from stokes_sym.reading.conjugates import COMPLEX_FUNCTIONS
from stokes_sym.reading.syntax import PIECEWISE, Node, parse
from stokes_sym.reading.tokens import Source

COORDINATES = ("x", "y", "z", "t")
INFINITE = ("inf", "infinity", "oo", "∞")
_UNARY = "sin cos tan cot sec csc sinh cosh tanh coth sech csch exp log sqrt erf erfc atan asinh"
_BESSEL = ("besselj", "bessely", "besseli", "besselk")
FUNCTIONS: dict[str, Callable[..., sp.Expr]] = {
    name: getattr(sp, name) for name in (*_UNARY.split(), *_BESSEL)
} | {"abs": sp.Abs, "ln": sp.log}
_NAME_THE_UNIT = 'put imaginary = "i" at the top of the file, or give it to Flow'
DERIVATIVES = ("dx", "dy", "dz", "dt")
# Spellings from other systems, which must not pass for unspecified functions.
_FOREIGN = {
    "j0": "besselj(0, ...)",
    "j1": "besselj(1, ...)",
    "sh": "sinh",
    "ch": "cosh",
    "th": "tanh",
    "tg": "tan",
    "arctan": "atan",
}
_LONG_SUM = 20
_DECIMAL = re.compile(r"(?<![\w.^])(?<!\*\*)[0-9]*(\.[0-9]*[1-9]|[0-9]\.?0*[eE]-[0-9])")
_MAX_BITS = int(MAX_DIGITS * 3.33) * 2
NOT_FINITE = (sp.zoo, sp.nan, sp.oo, -sp.oo)
# The value of a call, from its node and its arguments, or None to leave it to the usual rules.
Call = Callable[[Node, list[sp.Expr]], sp.Expr | None]


def read_expression(
    source: Source | str, names: Mapping[str, sp.Expr] | None = None, call: Call | None = None
) -> sp.Expr:
    """Read text as an exact SymPy expression. A name not in `names` is a real symbol."""
    return to_expression(parse(source), names or {}, call)


def to_expression(node: Node, names: Mapping[str, sp.Expr], call: Call | None = None) -> sp.Expr:
    """Return the SymPy expression of a parsed tree. `call` may give functions of its own."""
    expression = _build(node, names, call)
    try:
        check_size(expression)
    except LimitError as error:
        raise node.error(str(error), LimitError) from None
    return expression


def exact(
    value: object,
    what: str = "the value",
    names: Mapping[str, sp.Expr] | None = None,
    call: Call | None = None,
) -> sp.Expr:
    """Return a number, text or SymPy expression as exact SymPy: 0.1 is 1/10."""
    if isinstance(value, str):
        if value.strip().lower() in INFINITE:
            return sp.oo
        return read_expression(Source(value, what), names, call)
    if isinstance(value, float) and math.isfinite(value):
        return sp.Rational(repr(float(value)))  # SymPy's Float would keep only 15 digits
    if isinstance(value, mpmath.mpf) and mpmath.isfinite(value):
        value = sp.Float(value, precision=max(value.bc, 53))
    try:
        expression = sp.sympify(value, strict=True)  # strict: converts numbers, never parses
    except sp.SympifyError:
        expression = None
    if not isinstance(expression, sp.Expr) or expression.is_Matrix:
        raise InputError(f"{what} must be a number or an expression, not {type(value).__name__}")
    check_size(expression)
    return expression.xreplace({f: sp.Rational(str(f)) for f in expression.atoms(sp.Float)})


def has_decimals(value: object) -> bool:
    """Whether data is written with a decimal point, other than in an exponent.

    It may be text, its tree, a number or SymPy, or a list or dictionary of those.
    """
    if isinstance(value, str):
        return bool(_DECIMAL.search(value))
    if isinstance(value, Node):
        parts = value.children[:1] if value.kind == "power" else value.children
        is_fraction = value.kind == "number" and value.value.denominator > 1
        return is_fraction or any(map(has_decimals, parts))
    if isinstance(value, Mapping | list | tuple):
        return any(map(has_decimals, value.values() if isinstance(value, Mapping) else value))
    if isinstance(value, sp.Basic | sp.MatrixBase):
        return any(f % 1 for f in value.atoms(sp.Float) - {p.exp for p in value.atoms(sp.Pow)})
    return isinstance(value, float) and math.isfinite(value) and not value.is_integer()


def check_size(expression: sp.Expr) -> None:
    """Refuse an expression that is too deep or too large once its abbreviations are written out."""
    pending, count, most = [(expression, 0)], 0, MAX_NODES
    while pending:
        part, depth = pending.pop()
        count += 1
        if part.is_Add and len(part.args) > _LONG_SUM:  # as in a flow of many waves
            most = MAX_SUM_NODES
        if count > most:
            raise LimitError(f"the expression has over {most:,} parts; simplify it")
        if depth > 2 * MAX_NESTING:
            raise LimitError(f"the expression is nested more than {MAX_NESTING} deep; flatten it")
        _check_part(part)
        pending.extend((argument, depth + 1) for argument in part.args)


def _check_part(part: sp.Basic) -> None:
    if part.is_Rational and _bits(part) > _MAX_BITS:
        raise LimitError(f"a number has over {MAX_DIGITS} digits; rescale the problem")
    if part.is_Float and part and not 10**-MAX_DIGITS < abs(part) < 10**MAX_DIGITS:
        raise LimitError(f"a number has over {MAX_DIGITS} digits; rescale the problem")
    if part.is_Pow:
        _check_exponent(part.exp)


def _check_exponent(exponent: sp.Expr) -> None:
    for term in sp.Add.make_args(exponent):
        factor = term.as_coeff_Mul(rational=True)[0]
        if abs(factor) > MAX_EXPONENT or factor.q > 10 * MAX_EXPONENT:
            raise LimitError(
                f"an exponent is past the limit of {MAX_EXPONENT}, or has over three decimals; "
                "use a smaller or simpler one"
            )


def _bits(number: sp.Rational) -> int:
    return int(max(abs(number.p), number.q).bit_length())


def _build(node: Node, names: Mapping[str, sp.Expr], call: Call | None) -> sp.Expr:
    if node.kind == "number":
        return sp.Rational(*node.value.as_integer_ratio())
    if node.kind == "name":
        if node.text in FUNCTIONS:
            raise node.error(f"{node.text} is a function; write {node.text}(...)")
        if node.text in names:
            return names[node.text]
        return sp.pi if node.text == "pi" else sp.Symbol(node.text, real=True)
    if node.kind in ("list", "component"):
        raise node.error("expected a scalar expression here; write * to multiply, ( ) to group")
    # Without bracketed branches, a Piecewise is a user's function of that name.
    if node.kind == "call" and node.text in PIECEWISE and node.children[0].text == "(":
        return piecewise(node, lambda child: _build(child, names, call))
    parts = [_build(child, names, call) for child in node.children]
    try:
        result = _apply(node, parts, names, call)
        for part in (result, *result.args):
            _check_part(part)
    except LimitError as error:
        raise node.error(str(error), LimitError) from None
    if result in NOT_FINITE:
        raise node.error("this divides by zero or is infinite; check the denominator or argument")
    if any(factor is sp.I for factor in sp.Mul.make_args(result)) and sp.I not in names.values():
        raise node.error("this is not real; check the sign under the root")
    return result


def _apply(
    node: Node, parts: list[sp.Expr], names: Mapping[str, sp.Expr], call: Call | None
) -> sp.Expr:
    match node.kind:
        case "sum":
            return sp.Add(*parts)
        case "product":
            return sp.Mul(*parts)
        case "negative":
            return -parts[0]
        case "inverse":
            return 1 / parts[0]
    # SymPy inspects the whole of an argument, so its size is checked first.
    for part in parts:
        check_size(part)
    if node.kind == "power":
        return _power(node, *parts)
    if call and (result := call(node, parts)) is not None:
        return result
    if node.text in FUNCTIONS:
        return _known_function(node, parts)
    if node.text in COMPLEX_FUNCTIONS and node.text not in names:
        if sp.I in names.values():
            return _complex_function(node, parts)
        if not all(part.is_Symbol for part in parts):
            raise node.error(f"{node.text} needs the imaginary unit to be named: {_NAME_THE_UNIT}")
    # In a chart, dr(f) is a derivative. Of bare coordinates, it is an unspecified function.
    variable = names.get(node.text[1:], "?") if node.text[0] == "d" else "?"
    by_chart = str(variable) == node.text[1:] and not all(part.is_Symbol for part in parts)
    if (node.text in DERIVATIVES or by_chart) and node.text not in names:
        if len(parts) != 1:
            raise node.error(f"{node.text} takes one argument, the expression to differentiate")
        return parts[0].diff(names.get(node.text[1:], sp.Symbol(node.text[1:], real=True)))
    return _unspecified_function(node, parts, names)


def _power(node: Node, base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
    if base.is_Symbol and base.name in ("e", "E") and not exponent.is_number:
        raise node.error(f"{base} is an ordinary parameter here; write exp(...) for an exponential")
    _check_exponent(exponent)
    if exponent.is_number and not exponent.is_Rational:
        raise node.error("a numerical exponent must be a fraction; otherwise use exp and log")
    return base**exponent


def _known_function(node: Node, arguments: list[sp.Expr]) -> sp.Expr:
    name = node.text
    if name in _BESSEL:
        varies = any(symbol.name in COORDINATES for symbol in arguments[0].free_symbols)
        if len(arguments) != 2 or varies or abs(arguments[0].as_coeff_Add()[0]) > MAX_EXPONENT:
            raise node.error(f"write {name}(n, argument) with a constant n up to {MAX_EXPONENT}")
    elif len(arguments) != 1:
        raise node.error(f"{name} takes one argument; write decimals with a point")
    argument = arguments[-1]
    if name == "exp" and argument.has(sp.log):  # SymPy turns exp(n*log(b)) into b**n at once
        for number in argument.atoms(sp.Rational):
            _check_exponent(number)
    # SymPy evaluates a constant to find its sign, and exp(exp(exp(9))) would never finish.
    if argument.is_number and argument.has(sp.Function) and abs(argument.evalf(3)) > 1e6:
        raise LimitError("this constant is too large to work with; rescale the problem")
    if name in ("sin", "cos") and argument.is_Add and len(argument.args) > 2:
        # SymPy would spend milliseconds on each such phase, to find nothing to simplify.
        is_phase = argument.has(sp.Symbol("t", real=True)) and not argument.has(sp.pi, sp.I)
        return FUNCTIONS[name](argument, evaluate=not is_phase)
    return FUNCTIONS[name](argument) if len(arguments) == 1 else FUNCTIONS[name](*arguments)


def _complex_function(node: Node, arguments: list[sp.Expr]) -> sp.Expr:
    count = 2 if node.text.startswith("hankel") else 1
    if len(arguments) != count:
        raise node.error(f"write {node.text}({'n, ' * (count - 1)}argument)")
    return COMPLEX_FUNCTIONS[node.text](*arguments)


def check_function_name(node: Node) -> None:
    """Refuse, as the name of an unspecified function, one that is probably meant otherwise."""
    name, lower = node.text, node.text.lower()
    if name.endswith("'"):
        raise node.error("a prime is not read here; write a derivative as in dz(U(z))")
    nearest = difflib.get_close_matches(lower, FUNCTIONS, n=1, cutoff=0.8)
    if lower in _FOREIGN or (nearest and (len(name) > 2 or lower in FUNCTIONS)):
        raise node.error(
            f"unknown function '{name}'. Did you mean {_FOREIGN.get(lower) or nearest[0]}? "
            "An unspecified function needs a name that is unlike the known ones"
        )


def _unspecified_function(
    node: Node, arguments: list[sp.Expr], names: Mapping[str, sp.Expr]
) -> sp.Expr:
    check_function_name(node)
    name = node.text
    coordinates = {*COORDINATES, *(key for key, value in names.items() if value.is_Symbol)}
    given = [str(argument) for argument in arguments]
    distinct_coordinates = len(set(given)) == len(given) and coordinates.issuperset(given)
    declared = names.get(name, sp.S.Zero)
    if declared.is_Symbol and distinct_coordinates and name not in (*given, "h"):
        if declared.is_positive:
            return sp.Function(name, positive=True)(*arguments)
        if declared.is_complex and not declared.is_real:
            return sp.Function(name, complex=True)(*arguments)
    if name in (*names, *COORDINATES, "pi") or not distinct_coordinates:
        raise node.error(
            f"'{name}' is not a known function; write {name}*(...) to multiply. "
            "An unspecified function has a name of its own, and coordinates, as in U(z)"
        )
    return sp.Function(name, real=True)(*arguments)

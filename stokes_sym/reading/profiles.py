"""Functions that only the text of a flow may call. Their names stay free for parameters."""

import re
from collections.abc import Mapping

import sympy as sp

from stokes_sym.limits import MAX_EXPONENT
from stokes_sym.reading.conjugates import COMPLEX_FUNCTIONS
from stokes_sym.reading.expressions import COORDINATES, FUNCTIONS, Call, check_function_name
from stokes_sym.reading.syntax import Node

_STEPS = {"sign": sp.sign, "sgn": sp.sign, "Abs": sp.Abs, "Heaviside": sp.Heaviside}
_AIRY = ("airyai", "airybi", "airyaiprime", "airybiprime")
_POLYNOMIALS = ("legendre", "laguerre")
_MAX_DEGREE = 64
# k(z + h) is far more likely a product than a function.
_PARAMETER = re.compile("(?:[acKklm]|k[xyz]|alpha|beta|kappa|lambda|mu|omega|Omega|sigma)_?[0-9]*")
_GREEK = ("beta", "zeta", "chi")  # also functions of SymPy, but of no use in a flow
_FOREIGN = re.compile("a(rc)?(sin|cos|tan|cot)h?2?|ceil|pow|log(2|10)|sqr|mod|step|round|airy.*")


def flow_functions(names: Mapping[str, sp.Expr], at_levels: bool = False) -> Call:
    """Return the rule for calls. With `at_levels`, any function may take a constant, as in w(0)."""

    def call(node: Node, arguments: list[sp.Expr]) -> sp.Expr | None:
        name = node.text
        declared = names.get(name)
        coordinates = {*COORDINATES, *(key for key, value in names.items() if value.is_Symbol)}
        is_bare = all(a.is_Symbol and a.name in coordinates for a in arguments)
        if is_bare and len(arguments) != (2 if name == "hermite" else 1):
            return None  # hermite(z) and sgn(y, z) can only be unspecified functions
        if name in _STEPS and declared is None:
            if len(arguments) != 1:
                raise node.error(f"{name} takes one argument; write decimals with a point")
            return _STEPS[name](*arguments)
        if name == "hermite" and declared is None:
            return _hermite(node, arguments)
        is_derivative = name[0] == "d" and name[1:] in coordinates
        if is_bare or is_derivative or name in (*FUNCTIONS, *COMPLEX_FUNCTIONS, *COORDINATES, "pi"):
            return None
        if name in (*_AIRY, *_POLYNOMIALS) and declared is None:
            return _special(node, arguments)
        if name == "at" and len(arguments) == 2:
            return arguments[0].subs(names.get("z", sp.Symbol("z", real=True)), arguments[1])
        varies = any(s.name in coordinates for a in arguments for s in a.free_symbols)
        is_product = _PARAMETER.fullmatch(name) and node.children[0].kind == "sum"
        if is_product or not (varies or at_levels or name[0].isupper()):
            return None
        if declared is not None and (not declared.is_Symbol or declared.is_integer):
            return None
        _check_not_standard(node)
        kind = "real" if declared is None else "positive" if declared.is_positive else "complex"
        is_function = declared is None or declared.is_positive or not declared.is_real
        return sp.Function(name, **{kind: True})(*arguments) if is_function else None

    return call


def _check_not_standard(node: Node) -> None:
    """Refuse a name such as acos or gamma, which must not pass for an unspecified function."""
    check_function_name(node)
    lower = node.text.lower()
    is_standard = len(lower) > 2 and lower in {name.lower() for name in sp.functions.__all__}
    if (is_standard and lower not in _GREEK) or _FOREIGN.fullmatch(lower):
        raise node.error(
            f"{node.text} cannot be used in text. Write it with the known functions; an "
            "unspecified function needs a name that is unlike a standard one"
        )


def _special(node: Node, arguments: list[sp.Expr]) -> sp.Expr:
    name, degree = node.text, arguments[0]
    if name in _AIRY and len(arguments) != 1:
        raise node.error(f"{name} takes one argument; write decimals with a point")
    is_whole = degree.is_Integer and 0 <= degree <= _MAX_DEGREE
    if name in _POLYNOMIALS and not (len(arguments) == 2 and is_whole):
        raise node.error(f"write {name}(n, argument), with 0 to {_MAX_DEGREE} for n")
    return getattr(sp, name)(*arguments)


def _hermite(node: Node, arguments: list[sp.Expr]) -> sp.Expr:
    number, symbolic = arguments[0].as_coeff_Add()
    is_whole = number.is_Integer and (number >= 0 if symbolic == 0 else not symbolic.is_number)
    if len(arguments) != 2 or not is_whole or abs(number) > MAX_EXPONENT:
        raise node.error(f"write hermite(n, argument), with a name or 0 to {MAX_EXPONENT} for n")
    return sp.hermite(*arguments)

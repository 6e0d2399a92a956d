"""Evaluate nodes with mpmath, at the precision of the innermost `precision.working`."""

import functools
import operator
from collections.abc import Callable, Iterable
from fractions import Fraction

from stokes_sym.output.code.graph import Node
from stokes_sym.precision import Context, Number, context

_BESSEL = ("besselj", "bessely", "besseli", "besselk")
_SAME_NAME = (
    "sqrt exp expm1 log sin cos tan sinh cosh tanh asin acos atan atan2 asinh acosh atanh erf "
    "erfc gamma hankel1 hankel2 hermite conj airyai airybi"
)


@functools.lru_cache(maxsize=16)
def _operations(mp: Context) -> dict[str, Callable[..., Number]]:
    return {
        **{name: getattr(mp, name) for name in (*_SAME_NAME.split(), *_BESSEL)},
        **{f"{name}_any_order": getattr(mp, name) for name in _BESSEL},
        "airyaiprime": lambda x: mp.airyai(x, derivative=1),
        "airybiprime": lambda x: mp.airybi(x, derivative=1),
        "+": operator.add,
        "-": operator.sub,
        "*": operator.mul,
        "/": lambda a, b: a / b if b else a * mp.inf,
        "neg": operator.neg,
        "abs": abs,
        "pow": mp.power,
        "real": mp.re,
        "imag": mp.im,
        "complex": mp.mpc,
        "pi": lambda: +mp.pi,
        "euler": lambda: +mp.euler,
        "i": lambda: mp.mpc(0, 1),
        "copysign": lambda a, b: -abs(a) if b < 0 else abs(a),
        "max": lambda a, b: a if a > b or mp.isnan(a) else b,
        "min": lambda a, b: a if a < b or mp.isnan(a) else b,
        "if_less": lambda a, b, then, otherwise: then if a < b else otherwise,
        "if_at_most": lambda a, b, then, otherwise: then if a <= b else otherwise,
    }


def evaluate(nodes: Iterable[Node], values: dict[Node, Number]) -> None:
    """Add each node to `values`, which holds the arguments. Outside its domain a call is NaN."""
    mp = context()
    operations = _operations(mp)
    for node in nodes:
        if isinstance(node.value, Fraction):
            values[node] = mp.mpf(node.value.numerator) / node.value.denominator
        elif node.operation != "argument":
            try:
                result = operations[node.operation](*[values[each] for each in node.operands])
            except (ValueError, ZeroDivisionError):  # a pole
                result = mp.nan
            if isinstance(result, mp.mpc) and not node.is_complex:
                result = mp.nan if result.imag else result.real
            values[node] = result

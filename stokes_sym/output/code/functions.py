"""The functions that code can hold, each reduced to operations that every language has."""

import functools
from collections.abc import Callable

import sympy as sp

from stokes_sym.errors import InputError
from stokes_sym.output.code.graph import Graph, Node
from stokes_sym.output.code.survey import HANKEL

_DIRECT = "sin cos tan sinh cosh tanh exp log asin acos atan atan2 asinh acosh atanh erf erfc gamma"
AIRY = ("airyai", "airyaiprime", "airybi", "airybiprime")  # in the order of SciPy and MATLAB
_OPERATIONS = {getattr(sp, name): name for name in (*_DIRECT.split(), *AIRY)} | {sp.Abs: "abs"}
_RECIPROCALS = {
    sp.cot: "tan",
    sp.sec: "cos",
    sp.csc: "sin",
    sp.coth: "tanh",
    sp.sech: "cosh",
    sp.csch: "sinh",
}
_COMPLEX_PARTS = {sp.re: "real", sp.im: "imag", sp.conjugate: "conj"}
BESSEL = (sp.besselj, sp.bessely, sp.besseli, sp.besselk, *HANKEL)
_OTHERS = (sp.sign, sp.Heaviside, sp.DiracDelta, sp.Max, sp.Min, sp.Piecewise, sp.arg, sp.hermite)
_KINDS = (*_OPERATIONS, *_RECIPROCALS, *_COMPLEX_PARTS, *BESSEL, *_OTHERS)
_TAKE_COMPLEX = ("sin", "cos", "tan", "sinh", "cosh", "tanh", "exp", "log", "abs")
_CONSTANTS = {sp.pi: "pi", sp.I: "i", sp.EulerGamma: "euler"}

Value = Callable[[sp.Expr], Node]


def function_node(graph: Graph, part: sp.Expr, value: Value) -> Node:
    """Return the node of a call or a named constant, or refuse it."""
    kind = type(part)
    if part in _CONSTANTS:
        return graph.call(_CONSTANTS[part])
    if part is sp.E:
        return graph.call("exp", graph.one)
    if kind is sp.Piecewise:
        return _piecewise(graph, part, value)
    if kind not in _KINDS:
        raise _unsupported(part)
    operands = [value(argument) for argument in part.args]
    first = operands[0]
    if kind in _COMPLEX_PARTS:
        if first.is_complex:
            return graph.call(_COMPLEX_PARTS[kind], first)
        return graph.zero if kind is sp.im else first
    if kind in _RECIPROCALS:
        return graph.divide(graph.one, graph.call(_RECIPROCALS[kind], first))
    if kind is sp.arg:
        number = first if first.is_complex else graph.call("complex", first)
        return graph.call("atan2", graph.call("imag", number), graph.call("real", number))
    if kind in BESSEL:
        return _bessel(graph, part, *operands)
    if kind is sp.sign and first.is_complex:
        return graph.divide(first, graph.call("abs", first))
    if _OPERATIONS.get(kind) not in _TAKE_COMPLEX:
        _require_real(kind.__name__, *operands)
    if kind in (sp.Max, sp.Min):
        return functools.reduce(functools.partial(graph.call, kind.__name__.lower()), operands)
    if kind is sp.sign:
        return _step(graph, first, graph.number(-1), graph.zero)
    if kind is sp.Heaviside:
        return _step(graph, first, graph.zero, operands[1])
    if kind is sp.DiracDelta:  # the derivative of a layered result: 0, and NaN at the jump
        return graph.call("/", graph.zero, graph.call("abs", first))
    if kind is sp.hermite:  # n*H(n - 1) must be 0 at n = 0
        return graph.call(
            "if_less", first, graph.zero, graph.zero, graph.call("hermite", *operands)
        )
    return graph.call(_OPERATIONS[kind], *operands)


def _bessel(graph: Graph, part: sp.Expr, order: Node, x: Node) -> Node:
    """C and Fortran have only whole orders and real arguments, so the others are told apart."""
    name, is_whole = type(part).__name__, part.order.is_integer
    _require_real(f"the order of {name}", order)
    if not isinstance(part, HANKEL):
        return graph.call(name if is_whole or x.is_complex else f"{name}_any_order", order, x)
    if x.is_complex or not is_whole:
        return graph.call(name, order, x if x.is_complex else graph.call("complex", x))
    imaginary = graph.multiply(graph.call("i"), graph.call("bessely", order, x))
    combined = graph.add if name == "hankel1" else graph.subtract
    return combined(graph.call("besselj", order, x), imaginary)


def _step(graph: Graph, x: Node, below: Node, at_zero: Node) -> Node:
    otherwise = graph.call("if_less", x, graph.zero, below, graph.add(at_zero, x))  # keeps NaN
    return graph.call("if_less", graph.zero, x, graph.one, otherwise)


def _piecewise(graph: Graph, part: sp.Piecewise, value: Value) -> Node:
    tests = [b.cond.to_nnf(simplify=False) for b in part.args if b.cond is not sp.true]
    branches = [value(branch.expr) for branch in part.args]
    if len(tests) == len(branches):  # NaN where no condition holds: the root of a negative number
        size = graph.call("abs", _choose(graph, tests[0], graph.one, graph.zero, value))
        branches.append(graph.call("sqrt", graph.subtract(graph.number(-1), size)))
    *branches, result = graph.of_one_type(branches)
    for test, node in zip(reversed(tests), reversed(branches), strict=True):
        if isinstance(test, sp.And | sp.Or):  # one test for all, so that no branch is used twice
            holds = _choose(graph, test, graph.one, graph.zero, value)
            result = graph.call("if_less", graph.zero, holds, node, result)
        else:
            result = _choose(graph, test, node, result, value)
    return result


def _choose(graph: Graph, test: sp.Basic, then: Node, otherwise: Node, value: Value) -> Node:
    if isinstance(test, sp.And):
        for clause in test.args:
            then = _choose(graph, clause, then, otherwise, value)
        return then
    if isinstance(test, sp.Or):
        for clause in test.args:
            otherwise = _choose(graph, clause, then, otherwise, value)
        return otherwise
    if not test.is_Relational:
        raise InputError(f"cannot write the condition {test} as code; use <, <=, Eq, And and Or")
    left, right = value(test.lhs), value(test.rhs)
    _require_real("a comparison", left, right)
    if test.rel_op in ("==", "!="):
        gap = graph.call("abs", graph.subtract(left, right))
        pair = (then, otherwise) if test.rel_op == "==" else (otherwise, then)
        return graph.call("if_at_most", gap, graph.zero, *pair)
    if test.rel_op.startswith(">"):
        left, right = right, left
    operation = "if_at_most" if test.rel_op.endswith("=") else "if_less"
    return graph.call(operation, left, right, then, otherwise)


def _require_real(what: str, *operands: Node) -> None:
    if any(operand.is_complex for operand in operands):
        raise InputError(f"{what} takes only real values in code; take re(...) or im(...) first")


def _unsupported(part: sp.Basic) -> InputError:
    if part.is_infinite:
        return InputError(
            "the formula holds an infinity; keep the symbol, and pass inf as its value"
        )
    if isinstance(part, sp.Sum | sp.Product | sp.Integral | sp.Derivative | sp.Subs | sp.Limit):
        return InputError(
            f"code cannot hold an unevaluated {type(part).__name__}; call .doit() first"
        )
    if isinstance(part, sp.Order):
        return InputError("code cannot hold an O(...) term; call .removeO() first")
    if not type(part).__module__.startswith("sympy"):
        return InputError(
            f"{type(part).__name__}(...) has no numerical value, so it cannot become code; "
            "export it as text or LaTeX, or derive it for a specific flow"
        )
    return InputError(
        f"code cannot hold {type(part).__name__}; rewrite it with powers and "
        + ", ".join(sorted((kind.__name__ for kind in _KINDS), key=str.lower))
    )

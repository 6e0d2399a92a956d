"""Vector and exterior calculus by Cartesian components, on any kind of scalar.

A 2-form is held as its components along dy^dz, dz^dx and dx^dy, and a tensor row by row.
grad(u)_ij = d_i u_j and div(T)_j = d_i T_ij, and products contract the nearest indices.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from operator import methodcaller
from typing import Any

from flint import fmpq

from stokes_sym.identities.echelon import ONE
from stokes_sym.identities.jets import AXES
from stokes_sym.identities.scalars import Scalar, difference, total

SCALAR, VECTOR, TENSOR = "scalar", "vector", "tensor"
FORMS = (SCALAR, "1-form", "2-form", "3-form")
KINDS = (VECTOR, TENSOR, *FORMS)
_HALF = fmpq(1, 2)
_CYCLE = ((1, 2), (2, 0), (0, 1))

Parts = tuple[Any, ...]
"""Components of one kind of `Scalar`, whose own methods a ledger's Python definition may use."""


def component_labels(kind: str) -> list[str]:
    space = AXES[:3]
    return [i + j for i in space for j in space] if kind == TENSOR else list(space)


def component_names(name: str, kind: str) -> list[str]:
    return [name] if kind == SCALAR else [f"{name}.{label}" for label in component_labels(kind)]


@dataclass(frozen=True)
class Value:
    """A scalar, vector, tensor or form. `number` is set if it is a plain number."""

    kind: str
    parts: Parts
    number: fmpq | None = None

    def each(self, operation: Callable[[Any], Any]) -> "Value":
        return Value(self.kind, tuple(map(operation, self.parts)))


def _add(*vectors: Iterable[Any]) -> Parts:
    return tuple(map(total, zip(*vectors, strict=True)))


def _subtract(a: Parts, b: Parts) -> Parts:
    return tuple(map(difference, a, b))


def _times(a: Parts, b: Parts) -> Parts:
    """The outer product, which scales if either has a single component."""
    return tuple(p * q for p in a for q in b)


def _dot(a: Parts, b: Parts) -> Parts:
    return (total(p * q for p, q in zip(a, b, strict=True)),)


def _cross(a: Parts, b: Parts) -> Parts:
    return tuple(difference(a[j] * b[k], a[k] * b[j]) for j, k in _CYCLE)


def _grad(f: Parts) -> Parts:
    return tuple(part.diff(i) for i in range(3) for part in f)


def _div(a: Parts) -> Parts:
    return (total(a[i].diff(i) for i in range(3)),)


def _curl(a: Parts) -> Parts:
    return tuple(difference(a[k].diff(j), a[j].diff(k)) for j, k in _CYCLE)


def _laplacian(a: Parts) -> Parts:
    return tuple(total(f.diff(i).diff(i) for i in range(3)) for f in a)


def advect(a: Parts, b: Parts) -> Parts:
    return tuple(total(a[i] * f.diff(i) for i in range(3)) for f in b)


def _bracket(a: Parts, b: Parts) -> Parts:
    return _subtract(advect(a, b), advect(b, a))


def _lie_of_1_form(a: Parts, b: Parts) -> Parts:
    return _add(advect(a, b), (total(b[j] * a[j].diff(i) for j in range(3)) for i in range(3)))


def _rows(a: Parts) -> list[Parts]:
    return [a[i : i + 3] for i in range(0, len(a), 3)]


def _columns(a: Parts) -> list[Parts]:
    """The columns of a tensor, or a vector as one column."""
    width = len(a) // 3
    return [a[j::width] for j in range(width)]


def _transpose(a: Parts) -> Parts:
    return sum(_columns(a), ())


def _contract(a: Parts, b: Parts) -> Parts:
    return tuple(_dot(row, column)[0] for row in _rows(a) for column in _columns(b))


def _by_column(rule: Callable[[Parts], Parts], a: Parts) -> Parts:
    """Apply an operation on vectors to the first index of a tensor."""
    return sum(zip(*map(rule, _columns(a)), strict=True), ())


def _determinant(a: Parts) -> Parts:
    return _dot(a[:3], _cross(a[3:6], a[6:]))


def _sqrt(f: Scalar) -> Scalar:
    return f.apply("log").scale(_HALF).apply("exp") if f else f


def _hyperbolic(f: Scalar, sign: int) -> Scalar:
    return (f.apply("exp") + f.scale(-ONE).apply("exp").scale(fmpq(sign))).scale(_HALF)


def _of_a_scalar(rule: Callable[[Scalar], Scalar]) -> "Signatures":
    return {(SCALAR,): (SCALAR, lambda f: (rule(f[0]),))}


def _termwise(method: str, *arguments: int) -> "Signatures":
    def apply(parts: Parts) -> Parts:
        return tuple(getattr(part, method)(*arguments) for part in parts)

    return {(kind,): (kind, apply) for kind in KINDS}


Signatures = dict[tuple[str, ...], tuple[str, Callable[..., Parts]]]
"""The kinds of the arguments, to the kind of the result and its rule."""

_, _ONE, _TWO, _THREE = FORMS
PRODUCT: Signatures = {
    kinds: (kind, _times) for kind in KINDS for kinds in ((SCALAR, kind), (kind, SCALAR))
}
SUM: Signatures = {(kind, kind): (kind, _add) for kind in KINDS}
DEPS = _termwise("deps")
SQUARED_LENGTH: Signatures = {
    (kind,): (SCALAR, lambda a: _dot(a, a)) for kind in (SCALAR, VECTOR, TENSOR)
}
_LENGTH: Signatures = {
    (kind,): (SCALAR, lambda a: (_sqrt(*_dot(a, a)),)) for kind in (SCALAR, VECTOR, TENSOR)
}
FUNCTIONS: dict[str, Signatures] = {
    "grad": {(SCALAR,): (VECTOR, _grad), (VECTOR,): (TENSOR, _grad)},
    "div": {(VECTOR,): (SCALAR, _div), (TENSOR,): (VECTOR, partial(_by_column, _div))},
    "curl": {(VECTOR,): (VECTOR, _curl), (TENSOR,): (TENSOR, partial(_by_column, _curl))},
    "laplacian": {(kind,): (kind, _laplacian) for kind in KINDS},
    "dot": {
        (VECTOR, VECTOR): (SCALAR, _dot),
        (VECTOR, TENSOR): (VECTOR, _contract),
        (TENSOR, VECTOR): (VECTOR, _contract),
        (TENSOR, TENSOR): (TENSOR, _contract),
    },
    "cross": {
        (VECTOR, VECTOR): (VECTOR, _cross),
        (VECTOR, TENSOR): (TENSOR, lambda a, b: _by_column(partial(_cross, a), b)),
        (TENSOR, VECTOR): (TENSOR, lambda a, b: sum((_cross(row, b) for row in _rows(a)), ())),
    },
    "advect": {(VECTOR, kind): (kind, advect) for kind in (SCALAR, VECTOR, TENSOR)},
    "lie": {
        (VECTOR, SCALAR): (SCALAR, advect),
        (VECTOR, VECTOR): (VECTOR, _bracket),
        (VECTOR, _ONE): (_ONE, _lie_of_1_form),
        (VECTOR, _TWO): (_TWO, lambda a, b: _add(_bracket(a, b), _times(b, _div(a)))),
        (VECTOR, _THREE): (_THREE, lambda a, b: _div(_times(a, b))),
    },
    **{f"d{name}": _termwise("diff", axis) for axis, name in enumerate(AXES)},
    "mean": _termwise("mean"),
    "surface": _termwise("surface"),
    "depth_integral": _termwise("integral")
    | {
        (kind, SCALAR, SCALAR): (kind, lambda f, a, b: tuple(part.between(*a, *b) for part in f))
        for kind in KINDS
    },
    "form": {(VECTOR,): (_ONE, tuple)},
    "vector": {(_ONE,): (VECTOR, tuple)},
    "d": {(SCALAR,): (_ONE, _grad), (_ONE,): (_TWO, _curl), (_TWO,): (_THREE, _div)},
    "wedge": {
        (_ONE, _ONE): (_TWO, _cross),
        (_ONE, _TWO): (_THREE, _dot),
        (_TWO, _ONE): (_THREE, _dot),
        **{kinds: rule for kinds, rule in PRODUCT.items() if rule[0] in FORMS},
    },
    "interior": {
        (VECTOR, _ONE): (SCALAR, _dot),
        (VECTOR, _TWO): (_ONE, lambda a, b: _cross(b, a)),
        (VECTOR, _THREE): (_TWO, _times),
    },
}
RESERVED = frozenset(FUNCTIONS) - {"d"}
"""No field may have one of these names. It may have that of a function below."""
FUNCTIONS |= {
    "outer": {(VECTOR, VECTOR): (TENSOR, _times)},
    "transpose": {(TENSOR,): (TENSOR, _transpose)},
    "trace": {(TENSOR,): (SCALAR, lambda a: (total(a[::4]),))},
    "ddot": {(TENSOR, TENSOR): (SCALAR, _dot)},
    "det": {(TENSOR,): (SCALAR, _determinant)},
    "star": {(kind,): (dual, tuple) for kind, dual in zip(FORMS, FORMS[::-1], strict=True)},
    "at": {(kind, SCALAR): (kind, lambda f, b: tuple(part.at(*b) for part in f)) for kind in KINDS},
    **{name: _of_a_scalar(methodcaller("apply", name)) for name in ("exp", "log", "sin", "cos")},
    "ln": _of_a_scalar(methodcaller("apply", "log")),
    "sqrt": _of_a_scalar(_sqrt),
    "tan": _of_a_scalar(lambda f: f.apply("sin") * f.apply("cos").inverse()),
    "sinh": _of_a_scalar(lambda f: _hyperbolic(f, -1)),
    "cosh": _of_a_scalar(lambda f: _hyperbolic(f, 1)),
    "tanh": _of_a_scalar(lambda f: _hyperbolic(f, -1) * _hyperbolic(f, 1).inverse()),
    "sech": _of_a_scalar(lambda f: _hyperbolic(f, 1).inverse()),
    "coth": _of_a_scalar(lambda f: _hyperbolic(f, 1) * _hyperbolic(f, -1).inverse()),
    **dict.fromkeys(("abs", "norm", "length"), _LENGTH),
}

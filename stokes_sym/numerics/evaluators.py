"""The two ways to run a routine: generated NumPy code, and mpmath at any precision."""

import functools
import numbers
from collections.abc import Callable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

import mpmath
import numpy as np
import sympy as sp

from stokes_sym.errors import ConvergenceError, InputError
from stokes_sym.output.code import runtime
from stokes_sym.output.code.graph import Node, Stage, in_order
from stokes_sym.output.code.precise import evaluate
from stokes_sym.output.code.printer import Body
from stokes_sym.output.code.python import PythonPrinter
from stokes_sym.output.code.routine import Routine, prepare
from stokes_sym.output.code.schedule import schedule
from stokes_sym.output.formula import Formula
from stokes_sym.precision import Number, context, ordinary, working

Evaluator = Callable[[Mapping[str, Any]], Any]
_GUARD_DIGITS = (20, 60, 200, 600)


def evaluator(routine: Routine, digits: int | None) -> Evaluator:
    """Return a function of arrays by name, in double precision or right to `digits`."""
    return _double_evaluator(routine) if digits is None else PreciseEvaluator(routine, digits)


def _double_evaluator(routine: Routine) -> Evaluator:
    """Compile the code that `export` would write, without comments: no user's text is in it."""
    printer = PythonPrinter([routine])
    lines = printer.definitions(routine, Body(printer, schedule(routine.outputs)), [])
    imports = [line for helper in printer.needed_helpers() for line in helper]
    namespace: dict[str, Any] = {"np": np, "_evaluate": runtime._evaluate}
    exec(compile("\n".join([*imports, *lines]), "<stokes-sym kernel>", "exec"), namespace)
    function, names = namespace[printer.name(routine)], list(routine.arguments)
    return lambda values: function(*(values[name] for name in names))


class PreciseEvaluator:
    """Raises the working precision until two results agree to the digits asked for."""

    def __init__(self, routine: Routine, digits: int) -> None:
        self._routine = routine
        self._digits = digits
        nodes = in_order(routine.outputs)
        self._early = [node for node in nodes if node.stage < Stage.POINT]
        self._late = [node for node in nodes if node.stage == Stage.POINT]
        self._parameters = [n for n in routine.arguments if n not in routine.point_arguments]

    def __call__(self, values: Mapping[str, Any]) -> Any:
        names, count = list(self._routine.arguments), len(self._routine.outputs)
        shape = np.broadcast_shapes(*(values[name].shape for name in names))
        arrays = {name: np.broadcast_to(values[name], shape) for name in names}
        result = np.empty((count, *shape), object)
        latest: dict[int, tuple[list[Any], dict[Node, Number]]] = {}
        for index in np.ndindex(shape):
            point = {name: array[index] for name, array in arrays.items()}
            result[(slice(None), *index)] = self._settled(point, latest)
        return result if count > 1 else result[0]

    def _settled(
        self, point: Mapping[str, Any], latest: dict[int, tuple[list[Any], dict[Node, Number]]]
    ) -> list[Number]:
        outputs = self._routine.outputs
        if any(value is mpmath.nan for value in point.values()):
            return [mpmath.nan] * len(outputs)
        before: list[Number] = []
        for guard in _GUARD_DIGITS:
            with working(self._digits + guard):
                now = self.at(point, latest)
                # A zero may be a small difference that this precision cannot see.
                agreed = [
                    self._agree(old, new) and (new != 0 or node.stage == Stage.CONSTANT)
                    for old, new, node in zip(before, now, outputs, strict=False)
                ]
            if before and all(agreed):
                break
            before, earlier = now, before
        else:
            now = [n if ok else _noise(o, n) for o, n, ok in zip(earlier, now, agreed, strict=True)]
        with working(self._digits + 5):
            return [ordinary(+value) for value in now]

    def _agree(self, old: Number, new: Number) -> bool:
        mp = context()
        if not (mp.isfinite(old) and mp.isfinite(new)):
            return bool(old == new or (mp.isnan(old) and mp.isnan(new)))
        return bool(abs(new - old) <= abs(new) * mp.mpf(10) ** -(self._digits + 5))

    def at(
        self, point: Mapping[str, Any], latest: dict[int, tuple[list[Any], dict[Node, Number]]]
    ) -> list[Number]:
        """Evaluate at the working precision, reusing the last point's work on the parameters."""
        parameters = [point[name] for name in self._parameters]
        known, values = latest.get(context().prec, (None, {}))
        stale = known is None or any(a is not b for a, b in zip(known, parameters, strict=True))
        nodes = self._early + self._late if stale else self._late
        values.update({n: to_working(point[n.value]) for n in nodes if isinstance(n.value, str)})
        evaluate(nodes, values)
        latest[context().prec] = parameters, values
        return [values[output] for output in self._routine.outputs]


def holds_complex(value: Any) -> bool:
    """Tell whether a user's value is of a complex type, without loading a lazy array."""
    if isinstance(value, list | tuple):
        return any(map(holds_complex, value))
    if isinstance(value, sp.Basic):
        return bool(value.has(sp.I))
    kind = getattr(getattr(value, "dtype", None), "kind", "")
    return kind == "c" or isinstance(value, complex) or hasattr(value, "_mpc_")


def double_array(name: str, value: object, is_complex: bool = False) -> Any:
    """Return a user's number or array as a NumPy array of numbers, or refuse it."""
    try:
        masked = isinstance(value, np.ma.MaskedArray)
        array: Any = value if masked else np.asarray(runtime._unmasked(value))
        if array.dtype.kind == "O" and not any(
            item is None or isinstance(item, str | bytes) for item in array.flat
        ):
            array = array.astype(complex if is_complex else float)
    except (TypeError, ValueError, OverflowError):
        array = np.asarray(None)
    if array.dtype.kind not in ("biufc" if is_complex else "biuf"):
        raise _not_a_number(name, value, is_complex)
    return array


def exact_array(name: str, value: object, is_complex: bool = False) -> Any:
    """Return an array of exact numbers. A float is its shortest decimal: 0.1 is 1/10."""
    if isinstance(value, np.ma.MaskedArray):
        value = np.ma.filled(value.astype(object), np.nan)
    array = np.array(runtime._unmasked(value), dtype=object)
    for index in np.ndindex(array.shape):
        array[index] = _exact(name, array[index], is_complex)
    return array


def _exact(name: str, value: Any, is_complex: bool = False) -> Any:
    if isinstance(value, sp.Expr) and value.is_number and value is not sp.zoo:
        if value is sp.nan or value in (sp.oo, -sp.oo):
            return _exact(name, float(value))
        with working(20):
            if not to_working(value).imag or is_complex:
                return value
    elif hasattr(value, "_mpf_") or (is_complex and hasattr(value, "_mpc_")):
        return mpmath.nan if mpmath.isnan(value) else value
    elif isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    elif isinstance(value, float | np.floating | Decimal):
        if value != value:
            return mpmath.nan
        return mpmath.mpf(float(value)) if abs(value) == np.inf else Fraction(str(value))
    elif is_complex and isinstance(value, complex | np.complexfloating):
        if not np.isfinite(value):
            return mpmath.nan
        return sp.Rational(str(value.real)) + sp.I * sp.Rational(str(value.imag))
    raise _not_a_number(name, value, is_complex)


def _not_a_number(name: str, value: object, is_complex: bool) -> InputError:
    kind = "number" if is_complex else "real number"
    return InputError(f"{name} must be a {kind} or an array of them, not {value!r:.60}")


def to_working(value: Any) -> Number:
    """Return an entry of `exact_array` in the private context, at the working precision."""
    mp = context()
    if isinstance(value, Fraction):
        return mp.mpf(value.numerator) / value.denominator
    if isinstance(value, sp.Expr):
        # SymPy's evalf changes mpmath's global precision for most functions.
        if value.is_Rational:
            return mp.mpf(value.p) / value.q
        if value.has(sp.Function) and (nodes := _constant_nodes(value)):
            values: dict[Node, Number] = {}
            evaluate(nodes, values)
            if not mp.isnan(values[nodes[-1]]):
                return values[nodes[-1]]
        parts = [
            mp.mpf(sp.Float(part, mp.dps + 5)) for part in value.evalf(mp.dps + 5).as_real_imag()
        ]
        return mp.mpc(*parts) if parts[1] else parts[0]
    if isinstance(value, type(mpmath.pi)):
        return mp.make_mpf(value.func(mp.prec, "n"))
    return +mp.convert(value)


@functools.lru_cache(maxsize=256)
def _constant_nodes(value: sp.Expr) -> list[Node]:
    """Return the nodes of a constant, or none if code cannot hold it."""
    try:
        return in_order(prepare([Formula("constant", {0: value})])[0].outputs)
    except InputError:
        return []


def _noise(old: Number, new: Number) -> Number:
    """A value that shrinks as fast as the precision grows is a rounded zero, such as sin(pi)."""
    mp = context()
    shrunk = abs(new) <= abs(old) * mp.mpf(10) ** -(_GUARD_DIGITS[-2] // 2)
    if shrunk or (not old and abs(new) < mp.mpf(10) ** -(_GUARD_DIGITS[-1] - 50)):
        return mp.mpf(0)
    raise ConvergenceError(
        f"the value did not settle with {_GUARD_DIGITS[-1]} extra digits; "
        "the point is at a pole, or the formula cancels almost entirely there"
    )

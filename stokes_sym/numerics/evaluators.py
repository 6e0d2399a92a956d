"""The two ways to run a routine: generated NumPy code, and mpmath at any precision."""

import numbers
from collections.abc import Callable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

import mpmath as mp
import numpy as np
import sympy as sp

from stokes_sym.errors import ConvergenceError, InputError
from stokes_sym.output.code import runtime
from stokes_sym.output.code.graph import Node, Stage, in_order
from stokes_sym.output.code.precise import Number, evaluate
from stokes_sym.output.code.printer import Body
from stokes_sym.output.code.python import PythonPrinter
from stokes_sym.output.code.routine import Routine
from stokes_sym.output.code.schedule import schedule

Evaluator = Callable[[Mapping[str, Any]], Any]
_GUARD_DIGITS = (20, 60, 200, 600)


def double_evaluator(routine: Routine) -> Evaluator:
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
        if any(value is mp.nan for value in point.values()):
            return [mp.nan] * len(outputs)
        before: list[Number] = []
        for guard in _GUARD_DIGITS:
            with mp.workdps(self._digits + guard):
                now = self._at(point, latest)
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
        with mp.workdps(self._digits + 5):
            return [+value for value in now]

    def _agree(self, old: Number, new: Number) -> bool:
        if not (mp.isfinite(old) and mp.isfinite(new)):
            return bool(old == new or (mp.isnan(old) and mp.isnan(new)))
        return bool(abs(new - old) <= abs(new) * mp.mpf(10) ** -(self._digits + 5))

    def _at(
        self, point: Mapping[str, Any], latest: dict[int, tuple[list[Any], dict[Node, Number]]]
    ) -> list[Number]:
        """Evaluate at the current precision, reusing the last point's work on the parameters."""
        parameters = [point[name] for name in self._parameters]
        known, values = latest.get(mp.mp.prec, (None, {}))
        stale = known is None or any(a is not b for a, b in zip(known, parameters, strict=True))
        nodes = self._early + self._late if stale else self._late
        values.update({n: _to_mpf(point[n.value]) for n in nodes if isinstance(n.value, str)})
        evaluate(nodes, values)
        latest[mp.mp.prec] = parameters, values
        return [values[output] for output in self._routine.outputs]


def exact_array(name: str, value: object) -> Any:
    """Return an array of exact numbers. A float is its shortest decimal: 0.1 is 1/10."""
    if isinstance(value, np.ma.MaskedArray):
        value = np.ma.filled(value.astype(object), np.nan)
    array = np.array(value, dtype=object)
    for index in np.ndindex(array.shape):
        array[index] = _exact(name, array[index])
    return array


def _exact(name: str, value: Any) -> Any:
    if isinstance(value, sp.Expr) and value.is_number:
        if value is sp.nan or value in (sp.oo, -sp.oo):
            return _exact(name, float(value))
        if value.evalf(20).is_real:
            return value
    elif isinstance(value, mp.mpf | type(mp.pi)):
        return mp.nan if mp.isnan(value) else value
    elif isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    elif isinstance(value, float | np.floating | Decimal):
        if value != value:
            return mp.nan
        return mp.mpf(float(value)) if abs(value) == np.inf else Fraction(str(value))
    raise InputError(f"{name} must be a real number or an array of them, not {value!r:.60}")


def _to_mpf(value: Any) -> Number:
    if isinstance(value, Fraction):
        return mp.mpf(value.numerator) / value.denominator
    return mp.mpf(value.evalf(mp.mp.dps + 5)) if isinstance(value, sp.Expr) else +value


def _noise(old: Number, new: Number) -> Number:
    """A value that shrinks as fast as the precision grows is a rounded zero, such as sin(pi)."""
    shrunk = abs(new) <= abs(old) * mp.mpf(10) ** -(_GUARD_DIGITS[-2] // 2)
    if shrunk or (not old and abs(new) < mp.mpf(10) ** -(_GUARD_DIGITS[-1] - 50)):
        return mp.mpf(0)
    raise ConvergenceError(
        f"the value did not settle with {_GUARD_DIGITS[-1]} extra digits; "
        "the point is at a pole, or the formula cancels almost entirely there"
    )

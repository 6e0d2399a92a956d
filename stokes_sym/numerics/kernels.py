"""Formulas as fast functions of named arguments."""

import functools
import inspect
import sys
from collections.abc import Mapping, Sequence
from typing import Any

import mpmath as mp
import numpy as np

from stokes_sym.errors import InputError, ResonanceError, unknown
from stokes_sym.limits import MAX_DIGITS, checked_order
from stokes_sym.numerics import resonances
from stokes_sym.numerics.evaluators import (
    Evaluator,
    PreciseEvaluator,
    double_evaluator,
    exact_array,
)
from stokes_sym.output.code.names import Names
from stokes_sym.output.code.python import PythonPrinter
from stokes_sym.output.code.routine import Routine, argument_names, bounded_nesting, prepare
from stokes_sym.output.derivatives import PartialDerivative
from stokes_sym.output.formula import Formula
from stokes_sym.output.inputs import as_formulas
from stokes_sym.reading.expressions import COORDINATES
from stokes_sym.reading.ranges import common_shape

_ROUNDING = 16 * sys.float_info.epsilon


def kernel(result: object, *, digits: int | None = None) -> "Kernel":
    """Return a function that evaluates a derived quantity, or any SymPy expression or vector.

    Call it with a named argument for each symbol. Numbers and arrays broadcast together; a scalar
    comes back in their common shape and a vector in the shape (3, ...), so `u, v, w = f(...)`
    works. xarray in gives xarray out, and Dask arrays stay lazy. A depth may be `inf`, and NaN in
    gives NaN out. A mapping or a list of quantities gives a dict of results by name.

    With `digits`, the arguments are taken as exact (0.1 is 1/10), and the results are mpmath
    numbers that are right to that many significant digits.

    The function raises `ResonanceError` where a condition of the result, or a denominator made of
    parameters alone, vanishes to rounding.
    """
    if digits is not None:
        digits = checked_order(digits, MAX_DIGITS, "number of digits")
    formulas = as_formulas(result)
    several = isinstance(result, Mapping) or (
        isinstance(result, list | tuple) and isinstance(result[0], Formula)
    )
    return Kernel(formulas, digits, several)


class Kernel:
    """What `kernel` returns. It can be pickled.

    Attributes
    ----------
    arguments
        The names that a call needs, sorted. One that Python does not allow, such as `lambda`, may
        also be spelled as in exported code: `lambda_`.
    """

    def __init__(self, formulas: Sequence[Formula], digits: int | None, several: bool) -> None:
        self._digits = digits
        self._several = several
        self._routines = [prepare(formula) for formula in formulas]
        self._evaluators = [self._evaluator(routine) for routine in self._routines]
        self.arguments = tuple(sorted({name for r in self._routines for name in r.arguments}))
        symbols = [item for routine in self._routines for item in routine.arguments.items()]
        self._never_negative = {name for name, s in symbols if s.is_Symbol and s.is_nonnegative}
        self._never_negative -= set(COORDINATES)  # z < 0 is meant, however z was declared
        self._has_depth = any("depth" in formula.meanings.get("h", "") for formula in formulas)
        with bounded_nesting():
            factors = (factor for r in self._routines for factor in resonances.divisors(r))
            self._divisors = {f: set(argument_names([f]).values()) for f in factors}
        self._optional = sorted(set().union(*self._divisors.values()) - set(self.arguments))
        self._detectors: dict[frozenset[str], tuple[list[Any], Evaluator]] = {}
        known = [*self.arguments, *self._optional]
        self._spellings = Names(PythonPrinter.keywords.split()).claim_all(known)
        self._names = {legal: name for name, legal in self._spellings.items()}
        self._names |= {name: name for name in known}

    def __call__(self, /, *unnamed: object, **given: Any) -> Any:
        if unnamed:
            raise InputError(f"give the arguments by name, as in {self._example()}")
        values = self._named(given)
        xarray = sys.modules.get("xarray")  # if it was never imported, no argument is its array
        labelled = [n for n, v in values.items() if xarray and isinstance(v, xarray.DataArray)]
        if labelled:
            results = self._labelled(xarray, values, labelled)
        else:
            arrays = self._checked(values)
            results = [self._result(position, arrays) for position in range(len(self._routines))]
        if not self._several:
            return results[0]
        return {r.formula.name: result for r, result in zip(self._routines, results, strict=True)}

    def __repr__(self) -> str:
        return f"<kernel {self._example()}>"

    def _example(self) -> str:
        names = ", ".join(routine.formula.name for routine in self._routines)
        return f"{names}({', '.join(f'{self._spellings[n]}=...' for n in self.arguments)})"

    @property
    def __signature__(self) -> inspect.Signature:
        named = functools.partial(inspect.Parameter, kind=inspect.Parameter.KEYWORD_ONLY)
        needed = [named(self._spellings[name]) for name in self.arguments]
        optional = [named(self._spellings[name], default=None) for name in self._optional]
        return inspect.Signature(needed + optional)

    def __reduce__(self) -> tuple[Any, ...]:
        formulas = [_detached(routine.formula) for routine in self._routines]
        return Kernel, (formulas, self._digits, self._several)

    def _evaluator(self, routine: Routine) -> Evaluator:
        if self._digits is None:
            return double_evaluator(routine)
        return PreciseEvaluator(routine, self._digits)

    def _named(self, given: Mapping[str, Any]) -> dict[str, Any]:
        values: dict[str, Any] = {}
        for spelling, value in given.items():
            if spelling not in self._names:
                raise unknown("argument", spelling, [*self.arguments, *self._optional])
            name = self._names[spelling]
            if name in values:
                raise InputError(f"{name} is given twice, also as {self._spellings[name]}")
            if value is not None or name not in self._optional:
                values[name] = value
        if missing := [name for name in self.arguments if name not in values]:
            raise InputError(
                f"missing a value for {', '.join(missing)}; "
                f"this kernel needs {', '.join(self.arguments)}"
            )
        return values

    def _checked(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """Return the values as arrays, if they are numbers, broadcast and are not resonant."""
        for name, value in values.items():
            if getattr(getattr(value, "dtype", None), "kind", "") in ("m", "M"):
                raise InputError(
                    f"{name} holds dates or durations; give seconds, as in "
                    f"({name} - start) / numpy.timedelta64(1, 's')"
                )
        convert = _real_array if self._digits is None else exact_array
        arrays = {name: convert(name, value) for name, value in values.items()}
        common_shape(arrays)
        self._check_signs(arrays)
        self._check_divisors(arrays)
        return arrays

    def _check_signs(self, arrays: Mapping[str, Any]) -> None:
        """A formula that was simplified for a positive symbol may be wrong for a negative value."""
        for name in sorted(self._never_negative & arrays.keys()):
            array = arrays[name] if self._digits is None else arrays[name].astype(float)
            if name == "h" and self._has_depth and np.any(array <= 0):
                raise InputError(
                    "the depth h must be positive; use inf for deep water, NaN for land"
                )
            if np.any(array < 0):
                raise InputError(
                    f"{name} was taken as positive when this formula was made, so a negative "
                    "value will not do"
                )

    def _check_divisors(self, arrays: Mapping[str, Any]) -> None:
        given = frozenset(arrays)
        if given not in self._detectors:
            factors = [factor for factor, names in self._divisors.items() if names <= given]
            self._detectors[given] = factors, self._evaluator(resonances.detector(factors))
        factors, detect = self._detectors[given]
        if not factors:
            return
        # Exact values are resonant only if they agree well past the digits asked for.
        tolerance = _ROUNDING if self._digits is None else mp.mpf(10) ** -(self._digits + 15)
        found = np.asarray(detect({**arrays, resonances.TOLERANCE: np.asarray(tolerance)}))
        vanishing = found.astype(float, copy=False) > 0
        if vanishing.any():
            index = np.unravel_index(vanishing.argmax(), found.shape)
            factor = factors[int(found[index]) - 1]
            at = ", ".join(
                f"{name} = {float(np.broadcast_to(arrays[name], found.shape)[index]):.12g}"
                for name in sorted(self._divisors[factor])
            )
            raise ResonanceError(
                f"{factor} is zero at {at}, where this result does not hold; "
                "change the values, or write them into the flow and derive it again"
            )

    def _result(self, position: int, arrays: Mapping[str, Any]) -> Any:
        """Evaluate one quantity, in the shape of all the arguments, even those it does not take."""
        result = self._evaluators[position](arrays)
        lead = (3,) if self._routines[position].formula.is_vector else ()
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
        if np.shape(result) == (*lead, *shape):
            return result
        own = np.shape(result)[len(lead) :]
        padded = np.reshape(result, (*lead, *[1] * (len(shape) - len(own)), *own))
        return np.broadcast_to(padded, (*lead, *shape)).copy()

    def _labelled(self, xarray: Any, values: Mapping[str, Any], labelled: list[str]) -> list[Any]:
        plain = self._checked({n: value for n, value in values.items() if n not in labelled})
        for name in (name for name, array in plain.items() if array.ndim):
            raise InputError(
                f"{name} is a plain array beside xarray arguments, so its axes have no names; "
                "make it a DataArray"
            )
        try:
            arrays = xarray.align(*(values[name] for name in labelled), join="exact", copy=False)
        except ValueError as error:
            raise InputError(f"the xarray arguments are on different grids: {error}") from None
        results = []
        for position, routine in enumerate(self._routines):
            formula = routine.formula
            result = xarray.apply_ufunc(
                functools.partial(self._chunk, position, plain, labelled),
                *arrays,
                output_core_dims=[["component"] if formula.is_vector else []],
                dask="parallelized",
                output_dtypes=[
                    object if self._digits else complex if routine.is_complex else float
                ],
                dask_gufunc_kwargs={"output_sizes": {"component": 3} if formula.is_vector else {}},
                keep_attrs=True,  # for the coordinates; the result's own are replaced below
            )
            if formula.is_vector:
                result = result.assign_coords(component=list(formula.axes))
                result = result.transpose("component", ...)
            result.attrs = {"long_name": formula.title} if formula.title else {}
            results.append(result.rename(formula.name))
        return results

    def _chunk(self, position: int, plain: dict[str, Any], names: list[str], *chunks: Any) -> Any:
        arrays = self._checked({**plain, **dict(zip(names, chunks, strict=True))})
        result = np.asarray(self._result(position, arrays))
        return np.moveaxis(result, 0, -1) if self._routines[position].formula.is_vector else result


def _real_array(name: str, value: object) -> Any:
    try:
        array = value if isinstance(value, np.ma.MaskedArray) else np.asarray(value)
        if array.dtype.kind == "O" and not any(
            item is None or isinstance(item, str | bytes) for item in array.flat
        ):
            array = array.astype(float)
    except (TypeError, ValueError, OverflowError):
        array = np.asarray(None)
    if array.dtype.kind not in "biuf":
        raise InputError(f"{name} must be a real number or an array of them, not {value!r:.60}")
    return array


def _detached(formula: Formula) -> Formula:
    """Return a copy without the engine that derived it, which cannot be pickled."""
    kept = {"title": formula.title, "conditions": formula.conditions, "axes": formula.axes}
    fields: dict[str, Any] = {
        **kept,
        "terms": dict(formula.terms),
        "meanings": dict(formula.meanings),
    }
    if isinstance(formula, PartialDerivative):
        return PartialDerivative(formula.name, **fields, parent=_detached(formula.parent))
    return Formula(formula.name, **fields)

"""One quantity of a kernel on arrays: its values, its limits at 0/0, and its poles."""

import functools
from collections.abc import Iterable, Mapping
from typing import Any

import mpmath
import numpy as np
import sympy as sp

from stokes_sym.numerics.evaluators import evaluator, exact_array
from stokes_sym.numerics.removable import Limits, depths_in_phases
from stokes_sym.numerics.resonances import Zeros, denominators, resonance
from stokes_sym.output.code.routine import Routine
from stokes_sym.precision import Number

_DOUBLE_DIGITS = 17
_MOST_POLES = 200  # in a row; after those, the rest of a line of poles is not examined
Index = tuple[int, ...]


class Quantity:
    """Evaluates a routine in the shape of all the arguments, even those that it does not take."""

    def __init__(self, routine: Routine, digits: int | None) -> None:
        self._routine = routine
        self._digits = digits
        self._evaluate = evaluator(routine, digits)
        names = {part: name for name, part in routine.arguments.items()}
        zeros = functools.partial(Zeros, names=names, complex_names=routine.complex_arguments)
        of_parameters, others = denominators(routine)
        self._of_parameters = zeros(of_parameters, digits=digits)
        self._exactly = zeros(of_parameters, digits=digits or _DOUBLE_DIGITS)
        self._others = zeros(others, digits=digits)
        self._depths = depths_in_phases(routine)

    def __call__(self, arrays: Mapping[str, Any]) -> Any:
        own = {name: arrays[name] for name in self._routine.arguments}
        shape = np.broadcast_shapes(*(array.shape for array in own.values()))
        limits = self._at_zeros_of_parameters(own, shape)
        if self._digits is None:
            result = self._evaluate(own)
            with np.errstate(all="ignore"):
                if (self._others.factors or self._depths) and not np.isfinite(np.sum(result)):
                    failed = ~np.isfinite(np.reshape(result, (-1, *shape))).all(axis=0)
                    limits |= self._in_deep_water(own, failed) | self._at_other_zeros(own, failed)
        else:
            everywhere = np.ones(shape, bool)
            limits |= self._in_deep_water(own, everywhere) | self._at_other_zeros(own, everywhere)
            result = self._evaluate(_without(own, shape, list(limits)))
        if limits:
            result = self._with_limits(result, shape, limits)
        return self._broadcast(result, shape, arrays)

    @functools.cached_property
    def _limits(self) -> Limits:
        return Limits(self._routine, self._digits or _DOUBLE_DIGITS, self._depths)

    def _point(self, arrays: Mapping[str, Any], shape: Index, index: Index) -> dict[str, Any]:
        """Return the exact values at one point, each as an array without axes."""
        point = {}
        for name, array in arrays.items():
            masked = np.broadcast_to(np.ma.getmask(array), shape)[index]
            value = np.nan if masked else np.broadcast_to(array, shape)[index]
            value = value.item() if isinstance(value, np.generic) else value
            point[name] = exact_array(name, value, name in self._routine.complex_arguments)
        return point

    def _limit(self, point: Mapping[str, Any], factor: sp.Expr) -> list[Number] | None:
        values = {name: array[()] for name, array in point.items()}
        if any(value is mpmath.nan for value in values.values()):
            return [mpmath.nan] * len(self._routine.outputs)
        return self._limits.at(values, factor)

    def _at_zeros_of_parameters(
        self, arrays: Mapping[str, Any], shape: Index
    ) -> dict[Index, list[Number]]:
        """Return the limits where a denominator of parameters alone is zero, or raise."""
        limits = {}
        for index, factor in self._of_parameters.among(arrays, shape):
            point = self._point(arrays, shape, index)
            is_zero = any(self._exactly.among(point, ()))
            limit = self._limit(point, factor) if is_zero else None
            missing = any(array[()] is mpmath.nan for array in point.values())
            if limit is None or (any(map(mpmath.isnan, limit)) and not missing):
                raise resonance(factor, self._of_parameters.values(factor, arrays, shape, index))
            limits[index] = limit
        return limits

    def _at_other_zeros(self, arrays: Mapping[str, Any], where: Any) -> dict[Index, list[Number]]:
        """Return the limits where any other denominator is zero. A pole stays as it is."""
        return self._found(arrays, where.shape, self._others.among(arrays, where.shape, where))

    def _in_deep_water(self, arrays: Mapping[str, Any], where: Any) -> dict[Index, list[Number]]:
        """Return the limits where the depth is infinite, and so is a phase."""
        deep = np.zeros(where.shape, bool)
        for name in self._depths:
            deep |= np.asarray(arrays[name] == np.inf, dtype=bool)
        points = ((tuple(index), sp.S.One) for index in np.argwhere(deep & where))
        return self._found(arrays, where.shape, points)

    def _found(
        self, arrays: Mapping[str, Any], shape: Index, points: Iterable[tuple[Index, sp.Expr]]
    ) -> dict[Index, list[Number]]:
        limits, poles = {}, 0
        for index, factor in points:
            limit = self._limit(self._point(arrays, shape, index), factor)
            is_whole = limit is not None and not any(map(mpmath.isnan, limit))
            if limit is not None and (is_whole or self._digits is None):
                limits[index] = limit
            poles = 0 if is_whole else poles + 1
            if poles > _MOST_POLES:
                break
        return limits

    def _with_limits(self, result: Any, shape: Index, limits: Mapping[Index, list[Number]]) -> Any:
        rows = np.array(result, object if self._digits else None).reshape(-1, *shape)
        for index, limit in limits.items():
            for component, value in enumerate(limit):
                if not mpmath.isnan(value):
                    rows[(component, *index)] = value if self._digits else rows.dtype.type(value)
        return rows if self._routine.formula.is_vector else rows[0]

    def _broadcast(self, result: Any, own: Index, arrays: Mapping[str, Any]) -> Any:
        lead = (3,) if self._routine.formula.is_vector else ()
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
        if own == shape:
            return result
        padded = np.reshape(result, (*lead, *[1] * (len(shape) - len(own)), *own))
        return np.broadcast_to(padded, (*lead, *shape)).copy()


def _without(arrays: Mapping[str, Any], shape: Index, indices: list[Index]) -> Mapping[str, Any]:
    """Return exact arrays with NaN at these points, so that they are passed over."""
    if not indices:
        return arrays
    name = next(iter(arrays))
    marked = np.broadcast_to(arrays[name], shape).copy()
    for index in indices:
        marked[index] = mpmath.nan
    return {**arrays, name: marked}

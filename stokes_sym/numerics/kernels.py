"""Formulas as fast functions of named arguments."""

import functools
import inspect
import sys
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import sympy as sp

from stokes_sym.errors import InputError, unknown
from stokes_sym.limits import MAX_DIGITS, checked_order
from stokes_sym.numerics.equalities import Equalities
from stokes_sym.numerics.evaluators import double_array, exact_array, holds_complex
from stokes_sym.numerics.quantities import Quantity
from stokes_sym.numerics.resonances import Signs, Zeros, conditions, resonance
from stokes_sym.output.arguments import (
    argument_names,
    complex_heads,
    entries_of,
    head,
    may_be_complex,
    whole_numbers,
)
from stokes_sym.output.code.names import Names
from stokes_sym.output.code.python import PythonPrinter
from stokes_sym.output.code.routine import bounded_nesting, prepare
from stokes_sym.output.derivatives import PartialDerivative
from stokes_sym.output.formula import Formula
from stokes_sym.output.inputs import as_formulas
from stokes_sym.reading.expressions import COORDINATES
from stokes_sym.reading.ranges import common_shape
from stokes_sym.vocabulary import by_own_names


def kernel(result: object, *, digits: int | None = None) -> "Kernel":
    """Return a function that evaluates a derived quantity, or any SymPy expression or vector.

    Parameters
    ----------
    result
        A series, a SymPy expression or vector, or a mapping or list of quantities.
    digits
        If given, the arguments are taken as exact (0.1 is 1/10), and the results are mpmath
        numbers that are right to that many significant digits.

    Returns
    -------
    Kernel
        Call it with a named argument for each symbol. Numbers and arrays broadcast together; a
        scalar comes back in their common shape, a vector in the shape (3, ...), and several
        quantities as a dict by name. xarray in gives xarray out, and Dask arrays stay lazy. A depth
        may be `inf`, NaN in gives NaN out, and a removable singularity gives its limit. It raises
        `ResonanceError` where a condition of the result vanishes to rounding, or at a pole in the
        parameters alone.

    Examples
    --------
    >>> import sympy as sp
    >>> import stokes_sym as ss
    >>> x, R = sp.Symbol("x", real=True), sp.Symbol("R", complex=True)
    >>> f = ss.kernel((1 - sp.Abs(R) ** 2) * sp.sin(x) / x)
    >>> float(f(R=0.3 + 0.4j, x=0))
    0.75
    """
    if digits is not None:
        digits = checked_order(digits, MAX_DIGITS, "number of digits")
    formulas = as_formulas(result)
    several = isinstance(result, Mapping) or (
        isinstance(result, list | tuple) and isinstance(result[0], Formula)
    )
    return Kernel(formulas, digits, several)


class Kernel:
    """What `kernel` returns. It can be pickled, and shared between threads.

    Attributes
    ----------
    arguments
        The names that a call needs, sorted. One that Python does not allow, such as `lambda`, may
        also be spelled as in exported code: `lambda_`. `amplitude` and `depth` stand for a and h.

    Examples
    --------
    >>> import stokes_sym as ss
    >>> drift = ss.kernel(ss.derive(ss.stokes_wave()))
    >>> drift.arguments
    ('a', 'k', 'omega', 'z')
    >>> drift(amplitude=2, k=0.25, omega=1.5, z=0).tolist()
    [1.5, 0.0, 0.0]
    """

    def __init__(
        self,
        formulas: Sequence[Formula],
        digits: int | None,
        several: bool,
        also_complex: frozenset[sp.Basic] = frozenset(),
    ) -> None:
        self._digits = digits
        self._several = several
        self._routines = prepare(formulas, also_complex)
        formulas = [routine.formula for routine in self._routines]
        parts = {part: name for r in self._routines for name, part in r.arguments.items()}
        self.arguments = tuple(sorted(set(parts.values())))
        with bounded_nesting():
            self._quantities = [Quantity(routine, digits) for routine in self._routines]
            factors = list(dict.fromkeys(f for formula in formulas for f in conditions(formula)))
            positive = list(dict.fromkeys(each for f in formulas for each in f.positive))
            given = list(dict.fromkeys(sides for f in formulas for sides in f.given))
            names = argument_names(
                [*factors, *positive, *(e for pair in given for e in pair)], parts
            )
        heads = also_complex.union(*map(complex_heads, formulas))
        self._complex = {name for part, name in names.items() if head(part) in heads}
        self._conditions = Zeros(factors, names, self._complex, digits)
        self._positive = Signs(positive, names, digits)
        self._given = Equalities(given, names, digits)
        self._optional = sorted({*names.values()} - {*self.arguments})
        self._whole = {names[s] for s in whole_numbers(e for f in formulas for e in entries_of(f))}
        self._never_negative = {n for s, n in parts.items() if s.is_Symbol and s.is_nonnegative}
        self._never_negative -= set(COORDINATES)  # z < 0 is meant, however z was declared
        self._has_depth = any("depth" in formula.meanings.get("h", "") for formula in formulas)
        # A derivation has taken an undeclared symbol as real; a bare expression has not.
        is_bare = not any(f.order or isinstance(f, PartialDerivative) for f in formulas)
        undeclared = (p for p, n in parts.items() if may_be_complex(p) and n not in self._complex)
        self._undeclared = {parts[part]: head(part) for part in undeclared if is_bare}
        self._complex_variants: dict[frozenset[sp.Basic], Kernel] = {}
        known = [*self.arguments, *self._optional]
        self._spellings = Names(PythonPrinter.keywords.split()).claim_all(known)
        self._names = {legal: name for name, legal in self._spellings.items()}
        self._names |= {name: name for name in known}

    def __call__(self, /, *unnamed: object, **given: Any) -> Any:
        if unnamed:
            raise InputError(f"give the arguments by name, as in {self._example()}")
        values = self._named(given)
        undeclared = self._undeclared.items()
        if heads := frozenset(each for name, each in undeclared if holds_complex(values[name])):
            if heads not in self._complex_variants:
                formulas = [routine.formula for routine in self._routines]
                self._complex_variants[heads] = Kernel(formulas, self._digits, self._several, heads)
            return self._complex_variants[heads](**given)
        xarray = sys.modules.get("xarray")  # if it was never imported, no argument is its array
        labelled = [n for n, v in values.items() if xarray and isinstance(v, xarray.DataArray)]
        if labelled:
            results = self._labelled(xarray, values, labelled)
        else:
            arrays = self._checked(values)
            results = [quantity(arrays) for quantity in self._quantities]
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

    def _named(self, given: Mapping[str, Any]) -> dict[str, Any]:
        values: dict[str, Any] = {}
        for spelling, value in by_own_names(given, self._names).items():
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
        convert = double_array if self._digits is None else exact_array
        arrays = {name: convert(name, v, name in self._complex) for name, v in values.items()}
        common_shape(arrays)
        self._check_ranges(arrays)
        self._positive.check(arrays)
        self._given.check(arrays)
        shape = np.broadcast_shapes(*(np.shape(array) or (1,) for array in arrays.values()))
        for index, factor in self._conditions.among(arrays, shape):
            values = self._conditions.values(factor, arrays, shape, index)
            raise resonance(factor, values, self._routines[0].formula.axes)
        return arrays

    def _check_ranges(self, arrays: Mapping[str, Any]) -> None:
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
        for name in sorted(self._whole & arrays.keys()):
            array = arrays[name].astype(float)
            if np.any(np.isinf(array) | (array > np.floor(array))):
                raise InputError(f"{name} is an order or a degree, so it must be a whole number")

    def _labelled(self, xarray: Any, values: Mapping[str, Any], labelled: list[str]) -> list[Any]:
        plain = self._checked({n: value for n, value in values.items() if n not in labelled})
        for name in (name for name, array in plain.items() if array.ndim):
            raise InputError(
                f"{name} is a plain array among xarray arguments, so its axes have no names; "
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
        result = np.asarray(self._quantities[position](arrays))
        return np.moveaxis(result, 0, -1) if self._routines[position].formula.is_vector else result


def accepted_names(function: Kernel) -> set[str]:
    """Return a kernel's arguments, and the names that it takes only to check its conditions."""
    return {*function.arguments, *function._optional}


def _detached(formula: Formula) -> Formula:
    """Return a copy without the engine that derived it, which cannot be pickled."""
    kept = {"title": formula.title, "conditions": formula.conditions, "axes": formula.axes}
    fields: dict[str, Any] = {
        **kept,
        "terms": dict(formula.terms),
        "meanings": dict(formula.meanings),
        "positive": formula.positive,
        "given": formula.given,
    }
    if isinstance(formula, PartialDerivative):
        return PartialDerivative(formula.name, **fields, parent=_detached(formula.parent))
    return Formula(formula.name, **fields)

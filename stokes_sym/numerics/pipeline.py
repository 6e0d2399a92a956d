"""The one way from a flow's series to numbers."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, partial
from types import MappingProxyType
from typing import Any, Literal, TypeAlias

import mpmath
import numpy as np
import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.errors import InputError, unknown, warn
from stokes_sym.numerics.constants import RHO, G
from stokes_sym.numerics.convergence import ROUNDING_ERROR, Convergence, by_rising_order
from stokes_sym.numerics.pade import TermsAt, pade_values
from stokes_sym.output.formula import Formula
from stokes_sym.reading.expressions import COORDINATES
from stokes_sym.reading.ranges import common_shape
from stokes_sym.vocabulary import WORDS, Word, by_own_names

DEFAULT_ORDER = 2
WATER = {"g": sp.Rational(G), "rho": sp.Rational(RHO)}

# What a quantity is a function of: a point, a particle's mean position, the horizontal position,
# the parameters alone, or a particle's labels.
Place: TypeAlias = Literal["point", "mean", "column", "constant", "label"]
Array: TypeAlias = Any  # a number or a NumPy array, of floats or of exact numbers
Values: TypeAlias = Mapping[str, Array]


@dataclass(frozen=True)
class Request:
    """A call of `evaluate`. `derive(quantity, order)` gives a series for the chosen mean.

    The values broadcast together. With `digits` they may be exact. `resum` puts a Padé approximant
    in place of each sum. `orders` are those at which a tolerance may count as met. With
    `needs_formula`, `derive` gives something that the flow's own numerical route does not know.
    A flow that by default refuses points out of the water gives NaN for them with `masks_dry`.
    """

    quantity: str
    place: Place
    order: int | None
    mean: str
    digits: int | None
    values: Values
    derive: Callable[[str, int], Formula]
    is_quiet: bool = False
    resum: bool = False
    orders: range = range(0)
    needs_formula: bool = False
    masks_dry: bool = False
    coordinates: Collection[str] = COORDINATES


@dataclass(frozen=True, repr=False, eq=False)
class Computed(Formula):
    """A series that has values but no formula. Its terms show only their orders and their shape.

    `sums` takes groups of orders, the values and the digits, and returns the sum of each group.
    """

    sums: Callable[[Sequence[Collection[int]], Values, int | None], list[Array]] = field(
        kw_only=True
    )


@dataclass(frozen=True, repr=False, eq=False)
class Resummed(Formula):
    """A series whose value is that of its Padé approximant."""

    source: Formula = field(kw_only=True)


def resummed(series: Formula) -> Formula:
    if isinstance(series, Resummed):
        return series
    return Resummed(series.name, series.terms, source=series)


@dataclass(frozen=True)
class Inputs:
    """The values in the series' own symbols: exact if digits are asked for, and also as floats."""

    values: Values
    complex_names: Collection[str] = field(default=(), kw_only=True)

    @cached_property
    def floats(self) -> dict[str, Array]:
        return as_floats(self.values, self.complex_names)


class Numerics:
    """The steps from values to numbers. These serve a user's flow; a wave overrides what it must.

    `names` may be given values, and so may the unspecified `functions` and their derivatives.
    """

    # What is no quantity of the flow but may be asked for, with its symbol and its unit.
    solved: Mapping[str, tuple[str, str]] = MappingProxyType({})
    # What people know, and the symbol that it gives.
    aliases: Mapping[str, str] = MappingProxyType({})
    # The highest order of numbers, if they reach further than formulas.
    max_order: int | None = None

    def __init__(self, names: Iterable[str] = (), functions: Collection[AppliedUndef] = ()) -> None:
        self.names, self.functions = frozenset(names), functions

    @property
    def words(self) -> tuple[Word, ...]:
        """The aliases as formulas, for results that stay symbolic."""
        return tuple(WORDS[alias] for alias in self.aliases)

    def evaluate(self, request: Request) -> Array:
        if request.resum:
            derive = request.derive
            request = replace(request, derive=lambda name, order: resummed(derive(name, order)))
        series = self.series(request)
        inputs = self.dispersed(request, series, self.named(request))
        result = self.computed(request, series, inputs)
        for doubt in () if request.is_quiet else self.doubts(request, series, inputs):
            warn(doubt)
        dry = self.dry(request, series, inputs)
        return result if dry is None else masked(result, dry, request.digits)

    def converged(self, request: Request, tolerance: float) -> tuple[Array, Convergence]:
        """Return the values to a relative tolerance, with the order and the error reached."""
        if request.place == "label":
            return self.evaluate(request), Convergence(None, ROUNDING_ERROR)

        def at(order: int, resum: bool) -> Array:
            return self.evaluate(replace(request, order=order, resum=resum, is_quiet=True))

        cases = {name: v for name, v in request.values.items() if name not in request.coordinates}
        return by_rising_order(request.quantity, at, tolerance, request.orders, cases)

    def series(self, request: Request) -> Formula:
        """Derive what is to be evaluated."""
        if request.quantity in self.solved:
            return Formula(request.quantity, {0: sp.Symbol(self.solved[request.quantity][0])})
        return request.derive(request.quantity, request.order or DEFAULT_ORDER)

    def named(self, request: Request) -> Inputs:
        """Check the names and the bounds, and add the defaults."""
        return Inputs(by_own_names(request.values, self._known(request.values)))

    def dispersed(self, request: Request, series: Formula, inputs: Inputs) -> Inputs:
        """Add what the dispersion relation gives."""
        return inputs

    def computed(self, request: Request, series: Formula, inputs: Inputs) -> Array:
        """Evaluate the series."""
        return values_of(series, inputs.values, request.digits, self._known(inputs.values))

    def doubts(self, request: Request, series: Formula, inputs: Inputs) -> Iterable[str]:
        """Yield a warning for each limit of the theory that the values are past."""
        return ()

    def dry(self, request: Request, series: Formula, inputs: Inputs) -> Array | None:
        """Return where the points are out of the water, if any can be."""
        return None

    def _known(self, given: Iterable[str]) -> frozenset[str]:
        """Return the names, with those of the functions, and those given that are as U_zz."""
        patterns = [
            rf"{re.escape(f.name)}_({'|'.join(re.escape(s.name) for s in f.free_symbols)})+"
            for f in self.functions
        ]
        derivatives = {name for name in given if any(re.fullmatch(p, name) for p in patterns)}
        return self.names | derivatives | {f.name for f in self.functions if f.name[0] != "_"}


def values_of(
    series: Formula | sp.Expr, values: Values, digits: int | None = None, known: Iterable[str] = ()
) -> Array:
    """Evaluate a series on the grid of all the values, of which it may need only some.

    g and rho have their defaults. If `known` is given, any other name is an error.
    """
    if not isinstance(series, Formula):
        series = Formula("the wave", {0: series})
    return evaluator(series, digits, known)(values)


def evaluator(
    series: Formula, digits: int | None = None, known: Iterable[str] = ()
) -> Callable[[Values], Array]:
    """Do `values_of`, for a series that is evaluated more than once."""
    if isinstance(series, Computed):
        return lambda values: series.sums([series.terms], values, digits)[0]
    if isinstance(series, Resummed):
        terms = _terms_at(series, known)
        return lambda values: pade_values(terms, series.order, values, digits)
    from stokes_sym.numerics.kernels import kernel  # slow to import, and `derive` does without

    return partial(_by_kernel, kernel(series, digits=digits), series, digits, frozenset(known))


def _terms_at(series: Resummed, known: Iterable[str]) -> TermsAt:
    source = series.source
    held = [n for n, term in series.terms.items() if (any(term) if series.is_vector else term != 0)]
    orders, names = held or [series.order], {*known, *source.symbols} if known else ()
    if isinstance(source, Computed):
        groups = [[n] for n in orders]
        return lambda *given: dict(zip(orders, source.sums(groups, *given), strict=True))

    @cache
    def term(n: int, digits: int | None) -> Callable[[Values], Array]:
        return evaluator(replace(source, terms={n: source.terms[n]}), digits, names)

    return lambda values, digits: {n: term(n, digits)(values) for n in orders}


def _by_kernel(
    function: Any, series: Formula, digits: int | None, known: Set[str], values: Values
) -> Array:
    from stokes_sym.numerics.kernels import accepted_names

    accepted = accepted_names(function)
    if known:
        for name in values.keys() - known - accepted:
            raise unknown("name", name, sorted(known | accepted))
    # A default that the result does not use is not held against a given equation.
    in_equations = {s.name for sides in series.given for side in sides for s in side.free_symbols}
    unused = in_equations - {*function.arguments}
    given = {**{name: v for name, v in WATER.items() if name not in unused}, **values}
    if missing := [name for name in function.arguments if name not in given]:
        raise InputError(
            f"{series.name} needs a value for {', '.join(missing)}; give it as {missing[0]}=..."
        )
    if digits is None:
        given = {name: _plain(v) if isinstance(v, sp.Expr) else v for name, v in given.items()}
    result = function(**{name: value for name, value in given.items() if name in accepted})
    shape = common_shape(values)
    if series.is_vector:
        return np.stack([np.broadcast_to(component, shape) for component in result])
    return np.array(np.broadcast_to(result, shape))


def imaginary_units(taken: Collection[str]) -> dict[str, sp.Expr]:
    """Return the names that the imaginary unit has in the value of a complex symbol."""
    return {name: sp.I for name in ("i", "I", "j") if name not in taken}


def _plain(number: sp.Expr) -> complex:
    return complex(number) if number.has(sp.I) else float(number)


def masked(result: Array, dry: Array, digits: int | None) -> Array:
    return np.where(dry, np.nan if digits is None else mpmath.nan, result)


def as_floats(values: Values, complex_names: Collection[str] = ()) -> dict[str, Array]:
    def converted(name: str, value: Array) -> Array:
        if name not in complex_names and np.iscomplexobj(value):  # NumPy would drop a part of it
            raise TypeError(f"{name} is complex")
        return np.ma.asarray(value, complex if name in complex_names else float).filled(np.nan)

    try:
        floats = {name: converted(name, value) for name, value in values.items()}
        np.broadcast_shapes(*(value.shape for value in floats.values()))
    except (TypeError, ValueError) as error:
        raise InputError(
            f"the values must be real numbers or arrays that broadcast: {error}"
        ) from None
    return floats

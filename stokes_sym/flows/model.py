"""What every kind of flow provides. `Flow` is the public face of a model."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any

import numpy as np
import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.algebra.averaging import Averager
from stokes_sym.algebra.field import Field
from stokes_sym.algebra.ring import Ring
from stokes_sym.errors import InputError, LimitError, unknown
from stokes_sym.flows.quantities import FLOW_QUANTITIES, MEAN_QUANTITIES, MEANINGS, RHO, G, Quantity
from stokes_sym.geometry.spaces import AffineSpace, VectorSpace
from stokes_sym.geometry.vectors import CARTESIAN, Vector, from_streamfunction
from stokes_sym.limits import MAX_ORDER, checked_order
from stokes_sym.output.formula import Term
from stokes_sym.reading.ranges import common_shape
from stokes_sym.series import Series, by_own_names

DEFAULT_ORDER = 2


@dataclass(frozen=True)
class Request:
    """A call of `evaluate`. `derive(quantity, order)` gives a series for the chosen mean.

    The values are numbers or arrays that broadcast together. With `digits` they may be exact.
    """

    quantity: str
    order: int | None
    mean: str
    digits: int | None
    values: Mapping[str, Any]
    derive: Callable[[str, int], Series]


class Model:
    """A velocity field, order by order, with its conventions.

    A subclass sets `ring` and `averager` and defines `velocity(n)` for n >= 1, or, if it is
    `planar`, `streamfunction(n)`. It should remember what these return. A uniform current at
    order zero goes into the averager and into `current`.
    """

    ring: Ring
    averager: Averager
    title = ""
    notes: tuple[str, ...] = ()
    meanings: Mapping[str, str] = MappingProxyType(MEANINGS)
    abbreviations: Mapping[str, sp.Expr] = MappingProxyType({})
    axes: tuple[str, ...] = CARTESIAN
    mean_quantities: tuple[str, ...] = tuple(MEAN_QUANTITIES)
    exact_quantities: Mapping[str, Quantity] = MappingProxyType({})  # whole at order 0
    max_order = MAX_ORDER
    why_no_higher = ""  # the cause, if it is the theory and not the cost that sets max_order
    depth: sp.Expr = sp.oo
    current: sp.ImmutableMatrix = sp.ImmutableMatrix.zeros(3, 1)
    planar = False

    def __init__(self) -> None:
        self.means: dict[str, Any] = {}  # the work done so far, by kind of mean

    def checked_order(self, order: object) -> int:
        try:
            return checked_order(order, self.max_order)
        except LimitError as error:
            raise LimitError(f"{error}. {self.why_no_higher}".rstrip(". ")) from None

    def velocity(self, n: int) -> Any:
        return from_streamfunction(self.streamfunction(n))

    def streamfunction(self, n: int) -> Field:
        raise NotImplementedError

    def space(self, kind: str) -> AffineSpace[Any]:
        return VectorSpace(self.averager, self.axes)

    def quantities(self) -> dict[str, Callable[[int], Term]]:
        """Return the flow's own quantities, each as a function of the order from 0 up."""
        return {"velocity": lambda n: self.term(self.velocity(n)) if n else self.current}

    def notation(self, quantity: str, kind: str) -> Quantity:
        plain = Quantity(quantity.replace("_", " ").capitalize(), "", "")
        return (MEAN_QUANTITIES | FLOW_QUANTITIES).get(quantity, plain)

    def replaced(self, quantity: str) -> tuple[str, ...]:
        """Return those of x, y and z that other coordinates stand in for, in this quantity."""
        own = () if quantity in self.exact_quantities else self.axes
        return tuple(name for name in CARTESIAN if name not in own)

    def names(self) -> set[str]:
        """Return the names that may be given values, whether or not a result holds them."""
        symbols = {s.name for atom in self.ring.atoms for s in atom.base.atoms(sp.Symbol)}
        counter = {self.ring.slow_counter.base.name} if self.ring.slow_counter else set()
        return {*self.axes, "t", *self.meanings, *(symbols - counter)}

    def express(self, field: Field) -> sp.Expr:
        return self.ring.express(field)

    def term(self, value: Any) -> Term:
        """Return a field or vector in SymPy."""
        if isinstance(value, Vector):
            return sp.ImmutableMatrix([self.express(component) for component in value])
        return self.express(value)

    def conditions(self, forcings: Iterable[Any]) -> tuple[sp.Expr, ...]:
        """Return what must not vanish: the frequencies in these fields, which were averaged."""
        fields = (f for v in forcings for f in (v if isinstance(v, Vector) else [v]))
        harmonics = {h for field in fields for h, _ in self.averager.harmonics(field)}
        return nonzero_factors(h.frequency for h in harmonics if not h.is_steady)

    def evaluate(self, request: Request) -> Any:
        """Return numbers. A wave overrides this to solve for what its users do not know."""
        series = request.derive(request.quantity, request.order or DEFAULT_ORDER)
        known = self.names() | profile_names(self.ring, request.values)
        return values_of(series, by_own_names(request.values, known), request.digits, known)


def profile_names(ring: Ring, names: Iterable[str]) -> set[str]:
    """Return the names of the unspecified functions, and those of `names` that are as U_zz."""
    functions = {f for atom in ring.atoms for f in atom.base.atoms(AppliedUndef)}
    patterns = [
        rf"{re.escape(f.name)}_({'|'.join(re.escape(s.name) for s in f.free_symbols)})+"
        for f in functions
    ]
    derivatives = {name for name in names if any(re.fullmatch(p, name) for p in patterns)}
    return derivatives | {f.name for f in functions if not f.name.startswith("_")}


def nonzero_factors(expressions: Iterable[sp.Expr]) -> tuple[sp.Expr, ...]:
    """Return the distinct factors of these expressions that could vanish, simplest first."""
    found, pending = set(), list(expressions)
    while pending:
        factor = pending.pop()
        if factor.is_Mul:
            pending += factor.args
        elif factor.is_Pow and factor.exp.is_Rational:
            pending += [factor.base] if factor.exp > 0 else []
        elif not (factor.is_number or factor.is_nonzero):
            factor = factor.primitive()[1]
            found.add(-factor if factor.could_extract_minus_sign() else factor)
    return tuple(sorted(found, key=lambda e: (sp.count_ops(e), str(e))))


def values_of(
    series: Series, values: Mapping[str, Any], digits: int | None = None, known: Iterable[str] = ()
) -> Any:
    """Evaluate a series on the grid of all the values, of which it may need only some.

    g and rho have their defaults. If `known` is given, any other name is an error.
    """
    from stokes_sym.numerics.kernels import kernel

    function = kernel(series, digits=digits)
    accepted = {*function.arguments, *(s.name for c in series.conditions for s in c.free_symbols)}
    if known := set(known):
        for name in values.keys() - known - accepted:
            raise unknown("name", name, sorted(known | accepted))
    given = {"g": sp.Rational(G), "rho": sp.Rational(RHO), **values}
    if missing := [name for name in function.arguments if name not in given]:
        raise InputError(
            f"{series.name} needs a value for {', '.join(missing)}; give it as {missing[0]}=..."
        )
    if digits is None:
        given = {name: float(v) if isinstance(v, sp.Expr) else v for name, v in given.items()}
    result = function(**{name: value for name, value in given.items() if name in accepted})
    return _on_grid(result, series.is_vector, values)


def _on_grid(result: Any, is_vector: bool, values: Mapping[str, Any]) -> Any:
    shape = common_shape(values)
    if is_vector:
        return np.stack([np.broadcast_to(component, shape) for component in result])
    return np.array(np.broadcast_to(result, shape))

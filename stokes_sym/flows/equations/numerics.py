"""Numbers for a flow from equations. Where every parameter is a number, it is solved on balls."""

import math
from collections.abc import Callable, Mapping

import flint
import numpy as np
import sympy as sp

from stokes_sym.algebra.lazy import DERIVING
from stokes_sym.errors import InputError, LimitError, unknown
from stokes_sym.flows.quantities import MEAN_QUANTITIES
from stokes_sym.flows.table import FlowTable
from stokes_sym.limits import MAX_ORDER, MAX_SOLVED_MEAN_WORK
from stokes_sym.numerics.cases import Cases
from stokes_sym.numerics.pade import pade_values
from stokes_sym.numerics.pipeline import (
    DEFAULT_ORDER,
    WATER,
    Array,
    Inputs,
    Numerics,
    Request,
    Values,
    resummed,
    values_of,
)
from stokes_sym.output.formula import Formula
from stokes_sym.reading.expressions import COORDINATES, exact
from stokes_sym.reading.ranges import common_shape
from stokes_sym.solver.averaging import SolvedKinematics
from stokes_sym.solver.coefficients.balls import with_enough_precision
from stokes_sym.solver.expansion import Expansion
from stokes_sym.solver.problem import Problem
from stokes_sym.solver.sampling import Wave
from stokes_sym.solver.sheared import ShearedWave
from stokes_sym.work import spend

Tabulate = Callable[[Problem, Callable[[Problem], Expansion]], FlowTable]

_BITS, _BITS_AN_ORDER = 128, 6
# By the number of phases, the order up to which one formula beats a long sweep on balls.
_CHEAP_ORDER = {1: 6, 2: 2}


class EquationNumerics(Numerics):
    """Sums through the order asked, with the frequencies in the phases summed through it too.

    `tabulate` makes the problem's table. x, y and t are 0 unless they are given.
    """

    most_solutions: float = 300  # for more sets of parameters than this, one formula is cheaper

    def __init__(self, problem: Problem, tabulate: Tabulate) -> None:
        self.problem, self.tabulate = problem, tabulate
        self.parameters = sorted(s.name for s in problem.parameters - problem.values.keys())
        self.amplitudes = [a.name for a in problem.amplitudes if a not in problem.values]
        super().__init__([*self.parameters, *self.amplitudes, *COORDINATES])
        self._last: tuple[object, FlowTable] | None = None

    def series(self, request: Request) -> Formula:
        return Formula(request.quantity, {0: sp.S.Zero})  # balls need no formula

    def named(self, request: Request) -> Inputs:
        values = super().named(request).values
        for name in sorted(values.keys() - self.names):
            if name in map(str, self.problem.dispersion):
                raise InputError(f"{name} follows from its dispersion relation; leave it out")
            raise unknown("name", name, sorted(self.names))
        water = {name: value for name, value in WATER.items() if name in self.parameters}
        return Inputs({"x": 0, "y": 0, "t": 0, **water, **values})

    def computed(self, request: Request, series: Formula, inputs: Inputs) -> Array:
        floats, shape = inputs.floats, common_shape(inputs.values)
        for name in self.amplitudes:
            if name not in floats:
                raise InputError(
                    f"{request.quantity} needs a value for {name}; give it as {name}=..."
                )
        points = floats if request.digits is None else inputs.values
        names = [name for name in (*self.parameters, *self.amplitudes) if name in inputs.values]
        cases, is_missed = Cases(inputs.values, names), None
        result = self.swept(request, series, inputs) if len(cases) > self.most_solutions else None
        if result is not None:  # a root in the formula is not real at all values
            is_missed = np.isnan(np.asarray(result, dtype=float)).reshape(-1, *shape).any(axis=0)
            for name in floats.keys() & {*names, *COORDINATES}:
                is_missed &= ~np.isnan(floats[name])
            if not is_missed.any():
                return result
            result = result.copy()
        for values, where in cases:
            if is_missed is not None and not is_missed[where].any():
                continue
            at = {
                name: np.broadcast_to(points[name], shape)[where]
                for name in points.keys() & COORDINATES
            }
            part = self.at_points(request, values, at)
            components = part.shape[: part.ndim - np.ndim(at["x"])]
            if result is None:
                result = np.full((*components, *shape), np.nan, part.dtype)
            result[(*[slice(None)] * len(components), where)] = part
        if result is None:  # no point, or none with numbers for all its parameters
            quantity = self.tabulate(self.problem, Expansion.exact).quantities()[request.quantity]
            is_vector = quantity.notation.latex_label.startswith(r"\boldsymbol")
            return np.full((3, *shape) if is_vector else shape, np.nan)
        return result

    def swept(self, request: Request, series: Formula, inputs: Inputs) -> Array | None:
        """Return the quantity by one formula, if that is short and its conditions hold."""
        if (request.order or DEFAULT_ORDER) > _CHEAP_ORDER.get(len(self.problem.phases), 0):
            return None
        fixed = {
            name: exact(np.asarray(value).item())
            for name, value in inputs.values.items()
            if name in self.parameters and np.size(value) == 1
        }
        try:
            return self.by_formula(request, self.problem.with_values(fixed), inputs.values)
        except InputError:
            return None

    def at_points(self, request: Request, values: Mapping[str, sp.Expr], points: Values) -> Array:
        """Return the quantity for one set of exact values, at coordinates that broadcast."""
        parameters = {name: values[name] for name in self.parameters if name in values}
        problem, order = self.problem.with_values(parameters), request.order or DEFAULT_ORDER
        spend(_checked_work(problem, request, order))
        sample = ShearedWave if request.place == "mean" and problem.is_sheared else Wave
        amplitudes = [values.get(a.name, a).xreplace(problem.values) for a in problem.amplitudes]

        def sums(at: Values, digits: int | None) -> dict[int, Array]:
            """Return the sum through the order, or if it is to be resummed, each term."""
            table = self._on_balls(problem, parameters)
            flow, fields = table.kinematics, table.quantities(request.mean)[request.quantity]
            assert isinstance(flow, SolvedKinematics) and fields.fields
            flow.expansion.check_size(order)
            terms = {n: flow.thawed(fields.fields, n) for n in range(fields.lowest, order + 1)}
            each = [[n] for n, parts in terms.items() if any(parts)] or [[order]]
            results = {}
            for orders in each if request.resum else [list(terms)]:
                components = list(zip(*(terms[n] for n in orders), strict=True))
                wave = sample(flow.expansion, components, amplitudes, order, request.resum)
                if wave.has_profile and "z" not in at:
                    raise InputError(f"{request.quantity} needs a value for z; give it as z=...")
                parts = wave.exactly(at, digits) if digits else wave(at)
                results[orders[-1]] = np.stack(parts) if len(parts) > 1 else parts[0]
            return results

        def by_order(at: Values, digits: int | None) -> dict[int, Array]:
            # Rising orders of one problem share a solution while they share a precision.
            bits = _BITS + _BITS_AN_ORDER * (max(order, 32) if request.resum else order)
            bits += 4 * max(digits or 0, 48 * request.resum)
            with DERIVING:
                return with_enough_precision(lambda: sums(at, digits), -(-bits // 128) * 128)

        if request.resum:
            return pade_values(by_order, order, points, request.digits)
        return by_order(points, request.digits)[order]

    def _on_balls(self, problem: Problem, parameters: Mapping[str, sp.Expr]) -> FlowTable:
        """Keep the last solution, since several quantities are often asked of it."""
        key = (dict(parameters), flint.ctx.prec)
        if self._last is None or self._last[0] != key:
            self._last = key, self.tabulate(problem, Expansion.numerical)
        return self._last[1]

    def by_formula(self, request: Request, problem: Problem, values: Values) -> Array:
        table, order = self.tabulate(problem, Expansion.exact), request.order or DEFAULT_ORDER
        series = table.derive(request.quantity, order, request.mean)
        given = dict(values)
        for omega in problem.dispersion:
            if omega.name in series.symbols:
                frequency = Formula(omega.name, {0: table.kinematics.frequency(omega, order)})  # type: ignore[attr-defined]
                if request.resum:
                    frequency = resummed(table.derive(omega.name, order, request.mean))
                given[omega.name] = values_of(frequency, values, request.digits)
        return values_of(resummed(series) if request.resum else series, given, request.digits)


def needs_means(request: Request) -> bool:
    """Whether the quantity needs the recursion for the means, which costs far more than solving."""
    if request.quantity == "eulerian_mean":
        return False
    return request.place == "mean" or request.quantity in MEAN_QUANTITIES


def _checked_work(problem: Problem, request: Request, order: int) -> int:
    """Return the work of one solution, unless it is that of a mean that is out of reach."""
    is_mean, has_profile = needs_means(request), any(map(problem.has_profile, problem.unknowns))

    def work(n: int) -> int:
        products = math.comb(4 * len(problem.phases) + n - 1, n)
        return int(products * n ** (1 + has_profile + 2 * is_mean))

    if is_mean and work(order) > MAX_SOLVED_MEAN_WORK:
        most = max(n for n in range(MAX_ORDER) if work(n) <= MAX_SOLVED_MEAN_WORK)
        raise LimitError(
            f"order {order} is past the limit for {request.quantity} of this flow; ask for order "
            f"{most} or less, or for an unknown, which goes further"
        )
    return work(order)

"""A solved problem as the means see it: its velocity, with the true frequencies frozen."""

from collections.abc import Callable, Iterable
from functools import cached_property, cmp_to_key, partial
from typing import Any

import sympy as sp

from stokes_sym.algebra.lazy import LazySeries
from stokes_sym.errors import InputError
from stokes_sym.geometry import vectors
from stokes_sym.geometry.frames import Frame
from stokes_sym.geometry.maps import CARTESIAN_MAP
from stokes_sym.geometry.vectors import Vector, component
from stokes_sym.means.fields import MeanFields
from stokes_sym.means.kinematics import Kinematics
from stokes_sym.output.formula import Term
from stokes_sym.solver import conditions
from stokes_sym.solver.expansion import Expansion, linear_symbol
from stokes_sym.solver.frozen import FrozenRing
from stokes_sym.solver.harmonics import Harmonics
from stokes_sym.solver.layers import levels_around
from stokes_sym.solver.problem import AXES, Problem, X, Y, Z, plain


class SolvedKinematics(Kinematics):
    """The flow of a problem, which is expanded on first use. Its fields are `Frozen`."""

    weakens_beats = False  # that needs the velocity as a `Field`

    def __init__(self, problem: Problem, expand: Callable[[Problem], Expansion]) -> None:
        self.problem, self._expand = problem, expand
        self._parts = [self.fields(u) for u in problem.velocity or (sp.S.Zero,) * 3]
        self.velocity = LazySeries(lambda n: Vector(part(n) for part in self._parts))
        psi = problem.streamfunction
        if psi is not None and not (
            problem.is_sheared or any(p.has(Y) for p in problem.phases.values())
        ):
            # The x of a vertical current has no harmonics.
            bare = psi.xreplace({f: sp.Dummy() for f in psi.atoms(sp.Function, sp.Derivative)})
            self.streamfunction = None if bare.has(X) else self.fields(psi)

    @cached_property
    def expansion(self) -> Expansion:
        return self._expand(self.problem)

    @cached_property
    def frozen(self) -> FrozenRing:
        velocity = self.problem.velocity or (sp.S.Zero,) * 3
        return FrozenRing(self.expansion, [self.expansion.series(u)(0) for u in velocity])

    @cached_property
    def averager(self) -> Any:  # type: ignore[override]
        return self.frozen

    @cached_property
    def current(self) -> Vector:
        return Vector(part(0) for part in self._parts)

    def fields(self, expression: sp.Expr, level: sp.Expr | None = None) -> LazySeries[Any]:
        """Return an expression in the unknowns, by order."""
        return LazySeries(
            lambda n: self.frozen.frozen(self.expansion.series(expression, level)(n), n)
        )

    def frequency(self, omega: sp.Symbol, order: int) -> sp.Expr:
        """Return a true frequency through an order, in the parameters alone."""
        terms = map(self.expansion.frequencies[omega.name], range(order + 1))
        linear = {
            linear_symbol(symbol): conditions.shown(self.problem, value)
            for symbol, value in self.problem.dispersion.items()
        }
        return sp.Add(*map(self.expansion.express, terms)).xreplace(linear)

    def column_in_words(self) -> str:
        bottom, top = (plain(conditions.shown(self.problem, e)) for e in column(self.expansion))
        return f"from z = {bottom} to z = {top}"

    @cached_property
    def frame(self) -> Frame:
        return Frame(self.ring, CARTESIAN_MAP.renamed({axis.name: axis for axis in AXES}))

    @property
    def is_divergent(self) -> bool:  # type: ignore[override]
        """Whether the first orders that are in use have a divergence."""
        orders = [n for n in (1, 2) if n == 1 or self.velocity.has(n)]
        divergences: Iterable[Any] = (vectors.divergence(self.velocity(n)) for n in orders)
        vanishes = self.expansion.domain.vanishes
        return not all(vanishes(c) for d in divergences for _, _, c in d.term(0))

    def thawed(self, fields: Callable[[int], Any], n: int) -> list[Harmonics]:
        """Return the one or three components of order n, with the frequencies expanded too."""
        self.expansion.solve(n)
        if not isinstance(fields(n), Vector):
            return [self.frozen.thawed(fields, n)]
        parts: list[Any] = [partial(component, fields, i) for i in range(3)]
        return [self.frozen.thawed(part, n) for part in parts]

    def terms(self, fields: Callable[[int], Any]) -> LazySeries[Term]:
        def term(n: int) -> Term:
            parts = [self.expansion.express(part) for part in self.thawed(fields, n)]
            return sp.ImmutableMatrix(parts) if len(parts) == 3 else parts[0]

        return LazySeries(term)

    def conditions(self, averaged: Iterable[Any] = ()) -> tuple[sp.Expr, ...]:
        fields: list[Any] = [f for v in averaged for f in (v if isinstance(v, Vector) else [v])]
        order = max((field.order for field in fields), default=0)
        harmonics = {m for n in range(1, order + 1) for m in self.expansion.harmonics(n)}
        rates = [self.frozen.rate(m) for m in sorted(harmonics) if not self.frozen.is_steady(m)]
        return conditions.factors(self.expansion, rates)


class SolvedMeans(MeanFields):
    """The means, with the transport taken through the layer in which the velocity lives."""

    kinematics: SolvedKinematics
    _harmonics = None  # the fields keep their harmonics apart already

    def _stokes_drift(self, n: int) -> Any:
        return self._as_vector(self.recursion.uS(n))

    def transport(self, n: int) -> Vector:
        flow = self.kinematics
        if flow.frozen.is_sheared:
            raise InputError(
                "the drift on a shear has no transport in closed form; integrate its values"
            )
        bottom, top = column(flow.expansion)
        u, v, _ = self.stokes_drift(n)
        parts = (f.map(lambda g: column_integral(flow.expansion, g, bottom, top)) for f in (u, v))
        return Vector([*parts, flow.ring.zero])

    def decay_rates(self, n: int) -> set[sp.Expr]:
        return set()  # the solver has seen to every sign, and lists what it assumed


def column(expansion: Expansion) -> tuple[sp.Expr, sp.Expr]:
    """Return the bottom and the top, at rest, of the fluid that has the velocity."""
    problem = expansion.problem
    if problem.depth is not None:
        return -problem.depth, sp.S.Zero
    levels = {*map(problem.without_waves, levels_around(problem, *problem.velocity or ()))}
    if not levels:
        raise InputError(
            "the velocity does not lie between two boundaries, so the transport has no limits; "
            'give the problem a depth, as in depth = "h"'
        )

    def compared(a: sp.Expr, b: sp.Expr) -> int:
        if a.is_infinite or b.is_infinite:
            return 1 if a == sp.oo or b == -sp.oo else -1
        return expansion.domain.real_sign(expansion.domain(a - b))

    key, named = cmp_to_key(compared), sorted(levels, key=sp.default_sort_key)
    return min(named, key=key), max(named, key=key)


def column_integral(expansion: Expansion, f: Harmonics, bottom: sp.Expr, top: sp.Expr) -> Harmonics:
    domain, basis = expansion.domain, expansion.basis
    if expansion.problem.is_unbounded and f.diff(Z.name):
        raise InputError("the drift repeats with depth, so it has no transport")
    antiderivative, ends = f.integral(), []
    for level in (top, bottom):
        if level.is_finite is not False:
            ends.append(antiderivative.at(expansion.graph.level(level)))
        elif all(
            domain.real_sign(basis.exponents[s.exponent]) == -sp.sign(level) for s in f.shapes
        ):
            ends.append(basis.zero)
        else:
            raise InputError(
                f"the drift does not decay towards z = {plain(level)}, so it has no transport; "
                "ask for the drift itself"
            )
    return ends[0] - ends[1]

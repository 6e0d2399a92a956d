"""A map from three coordinates to Cartesian space, and its metric, in SymPy."""

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import sympy as sp

from stokes_sym.algebra.ring import collected, is_zero
from stokes_sym.geometry.scales import radii, scale_factor, without_squared_signs
from stokes_sym.geometry.vectors import CARTESIAN

_MOST_TO_SIMPLIFY = 60  # operations; past this trigsimp is slow and seldom finds anything


@dataclass(frozen=True, eq=False)
class Map:
    """The position is `rest` plus the terms of `oscillation`, which are by order in wave amplitude.

    The Jacobian, the metric and the unit vectors are those of the map at rest. A stream function
    describes flow on the surfaces where coordinate number `across` is constant. The expressions in
    `positive` are so by their meaning. A flow is confined to where those in `region` are.
    """

    coordinates: tuple[sp.Symbol, ...]
    t: sp.Symbol
    rest: sp.ImmutableMatrix
    oscillation: Mapping[int, sp.ImmutableMatrix] = field(default_factory=dict)
    across: int = 1
    positive: tuple[sp.Expr, ...] = ()
    region: tuple[sp.Expr, ...] = ()

    @property
    def axes(self) -> tuple[str, ...]:
        return tuple(c.name for c in self.coordinates)

    @cached_property
    def position(self) -> sp.ImmutableMatrix:
        return sum(self.oscillation.values(), self.rest)

    @cached_property
    def whole(self) -> "Map":
        """The same map, with its orders no longer told apart."""
        return replace(self, rest=self.position, oscillation={}) if self.oscillation else self

    @cached_property
    def symbols(self) -> dict[str, sp.Symbol]:
        found = sp.Tuple(self.rest, *self.oscillation.values()).free_symbols
        return {s.name: s for s in (*sorted(found, key=str), *self.coordinates, self.t)}

    def renamed(self, symbols: Mapping[str, sp.Symbol]) -> "Map":
        """Return the map with these symbols in place of its own of the same names."""
        rules = {s: symbols[n] for n, s in self.symbols.items() if symbols.get(n, s) != s}
        if not rules:
            return self
        return Map(
            tuple(rules.get(c, c) for c in self.coordinates),
            rules.get(self.t, self.t),
            self.rest.xreplace(rules),
            {n: term.xreplace(rules) for n, term in self.oscillation.items()},
            self.across,
            tuple(f.xreplace(rules) for f in self.positive),
            tuple(f.xreplace(rules) for f in self.region),
        )

    def with_flow_symbols(self, symbols: Mapping[str, sp.Symbol]) -> "Map":
        """Return the map with a flow's symbols, where those carry assumptions of their own."""
        return self.renamed({n: s for n, s in symbols.items() if s != sp.Symbol(n, real=True)})

    def adopted(self, expression: sp.Expr) -> sp.Expr:
        """Return an expression with this map's symbols in place of those of the same names."""
        own = self.symbols
        return expression.xreplace(
            {s: own[s.name] for s in expression.free_symbols if s.name in own}
        )

    @cached_property
    def jacobian(self) -> sp.ImmutableMatrix:
        """∂(x, y, z)/∂(coordinates), with a row for each Cartesian component."""
        return self.rest.jacobian(self.coordinates)

    @cached_property
    def volume(self) -> sp.Expr:
        """The determinant of the Jacobian. It is negative in a left-handed chart."""
        return self.simplified(self.jacobian.det(method="berkowitz"))

    @cached_property
    def inverse(self) -> sp.ImmutableMatrix:
        """∂(coordinates)/∂(x, y, z)."""
        return self._over(self.jacobian.adjugate(method="berkowitz"), self.volume)

    @cached_property
    def metric(self) -> sp.ImmutableMatrix:
        return (self.jacobian.T * self.jacobian).applyfunc(self.simplified)

    @cached_property
    def inverse_metric(self) -> sp.ImmutableMatrix:
        if self.metric.is_diagonal():
            return sp.ImmutableMatrix.diag(*(1 / g for g in self.metric.diagonal()))
        return self._over(self.metric.adjugate(method="berkowitz"), self.volume**2)

    @cached_property
    def scales(self) -> tuple[sp.Expr, ...]:
        """The lengths of the tangent vectors."""
        positive = (*self.positive, *self.region, *radii(self.rest, self.coordinates))
        return tuple(
            scale_factor(
                self.jacobian[:, i], self.metric[i, i], (*self.coordinates, self.t), positive
            )
            for i in range(3)
        )

    @cached_property
    def inverse_scales(self) -> tuple[sp.Expr, ...]:
        return tuple(without_squared_signs(1 / h) for h in self.scales)

    @cached_property
    def signs(self) -> tuple[sp.Expr, ...]:
        """Each sign(f) and |f| in the scale factors."""
        return tuple(sp.ordered(sp.Tuple(*self.scales).atoms(sp.sign, sp.Abs)))

    def regions(self) -> Iterator["Map"]:
        """Yield this map, and then its parts in which more and more of the `signs` are known."""
        choices = itertools.product(*([(), (f.args[0],), (-f.args[0],)] for f in self.signs))
        for known in sorted((sum(choice, ()) for choice in choices), key=len):
            yield replace(self, region=known) if known else self

    @cached_property
    def basis(self) -> sp.ImmutableMatrix:
        """The unit tangent vectors, as columns."""
        return self.jacobian * sp.diag(*self.inverse_scales)

    @cached_property
    def to_physical(self) -> sp.ImmutableMatrix:
        """The matrix that turns Cartesian components into physical ones."""
        return sp.ImmutableMatrix.diag(*self.scales) * self.inverse

    @cached_property
    def motion(self) -> sp.ImmutableMatrix:
        """The contravariant velocity of a point whose coordinates are fixed."""
        return (self.inverse * self.rest.diff(self.t)).applyfunc(self.simplified)

    @cached_property
    def is_affine(self) -> bool:
        """Whether the coordinate lines are straight and evenly marked."""
        return all(is_zero(e.diff(c)) for e in self.jacobian for c in self.coordinates)

    @cached_property
    def is_cartesian(self) -> bool:
        return self.axes == CARTESIAN and tuple(self.position) == self.coordinates

    def diff(self, f: sp.Expr, variable: sp.Symbol) -> sp.Expr:
        """Return ∂f/∂variable where the chart is regular, so that the `signs` are constant."""
        constants = {sign: sp.Dummy() for sign in f.atoms(sp.sign) if sign in self.signs}
        return f.xreplace(constants).diff(variable).xreplace({d: s for s, d in constants.items()})

    def simplified(self, expression: sp.Expr) -> sp.Expr:
        return _simplified(expression, (*self.axes, "t"))

    def _over(self, matrix: sp.ImmutableMatrix, divisor: sp.Expr) -> sp.ImmutableMatrix:
        return matrix.applyfunc(lambda entry: self.simplified(entry) / divisor)


@lru_cache(maxsize=1024)
def _simplified(expression: sp.Expr, coordinates: tuple[str, ...]) -> sp.Expr:
    if not expression.has(sp.sin, sp.cos, sp.sinh, sp.cosh):
        return collected(expression, coordinates)
    # The ring finds every cancellation, but writes sin²θ as (1 − cos 2θ)/2.
    forms = [collected(expression, coordinates)]
    if forms[0].has(sp.sin, sp.cos, sp.sinh, sp.cosh):
        forms.append(expression)
        if sp.count_ops(expression) < _MOST_TO_SIMPLIFY:
            forms.insert(0, sp.factor_terms(sp.trigsimp(expression)))
    return min(forms, key=sp.count_ops)


_X, _Y, _Z, _T = sp.symbols("x y z t", real=True)
CARTESIAN_MAP = Map((_X, _Y, _Z), _T, sp.ImmutableMatrix([_X, _Y, _Z]))

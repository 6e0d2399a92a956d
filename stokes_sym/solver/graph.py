"""Turn SymPy expressions into nodes, sharing the parts that they have in common."""

from collections.abc import Sequence
from functools import reduce
from typing import TypeAlias

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.simplify.fu import TR8

from stokes_sym.errors import InputError
from stokes_sym.reading.expressions import NOT_FINITE
from stokes_sym.solver import nodes
from stokes_sym.solver.angles import Angles
from stokes_sym.solver.harmonics import Basis, Harmonics, Shape, pack
from stokes_sym.solver.nodes import Node, Orders
from stokes_sym.solver.problem import AXES, Problem, T, Z, harmonic, mean, plain

Level: TypeAlias = sp.Expr | None
_MAX_STRAY = 8


class Graph:
    """Makes the node of any expression in a problem's symbols, everywhere or at a level."""

    def __init__(
        self, problem: Problem, basis: Basis, unknowns: Sequence[Orders], omegas: Sequence[Orders]
    ) -> None:
        self.problem, self.basis, self.domain = problem, basis, basis.domain
        self.angles, self._omegas = Angles(problem), omegas
        self._small = {*problem.unknowns, *problem.amplitudes}
        self._varying = {*AXES, *self._small, *problem.dispersion}
        known: dict[sp.Expr, Node] = {
            u: nodes.Unknown(basis.zero, solved, i)
            for i, (u, solved) in enumerate(zip(problem.unknowns, unknowns, strict=True))
        }
        for omega, solved in zip(problem.dispersion, omegas, strict=True):
            known[omega] = nodes.Unknown(solved(0), solved)
        for i, a in enumerate(problem.amplitudes):
            first = {Shape(0, 0, 1): {pack([0] * i + [1]): self.domain.one}}
            known[a] = nodes.Amplitude(Harmonics(basis, first))
        self._nodes: dict[tuple[sp.Expr, Level], Node] = {(e, None): n for e, n in known.items()}

    def __call__(self, e: sp.Expr, level: Level = None) -> Node:
        if level is not None and (level.is_infinite or Z not in e.free_symbols):
            level = None
        if (e, level) not in self._nodes:
            self._nodes[e, level] = self._node(e, level)
        return self._nodes[e, level]

    def at_rest(self, e: sp.Expr, level: Level = None) -> sp.Expr:
        """Return order 0 of an expression."""
        rest = self.problem.without_waves(e)
        if rest.has(*NOT_FINITE) and not e.is_infinite:
            raise _not_smooth(e)
        if level is not None:
            rest = rest.xreplace({Z: self.at_rest(level)})
        return rest.xreplace(self.problem.dispersion)

    def level(self, level: sp.Expr) -> int:
        """Return the index of a finite level's height at rest."""
        height = self(level).zeroth.as_constant()
        if height is None or Z in level.free_symbols or level.has(*self.problem.dispersion):
            raise InputError(
                f"the level z = {plain(level)} must be a constant plus something small that does "
                "not depend on z, as in -h or H + eta"
            )
        return self.basis.exponent(height)

    def _node(self, e: sp.Expr, level: Level) -> Node:
        basis = self.basis
        if not e.free_symbols & self._varying:
            return Node(basis.constant(self.domain(e)))
        if isinstance(e, AppliedUndef | sp.Derivative):
            return self._jet(e, level)
        if e == Z:
            height = Harmonics(basis, {Shape(0, 1, 0): {0: self.domain.one}})
            return Node(height) if level is None else self(level)
        if e.is_Symbol:
            raise InputError(
                f"{e} appears outside the phases. The equations must have constant coefficients, "
                "and be forced by sines and cosines of the phases"
            )
        if e.is_Add:
            return nodes.linear_sum(basis, [self._weighted(term, level) for term in e.args])
        if (e.is_Mul or e.is_Pow) and (summed := self._as_sum(e)) is not None:
            return self(summed, level)
        if e.is_Mul:
            return self._product(e, level)
        if e.is_Pow:
            return self._power(e, level)
        if isinstance(e, harmonic):
            only = nodes.Selection(abs(self.angles.harmonic(e.args[1])))
            return nodes.Part(self(e.args[0], level), only)
        if isinstance(e, mean):
            along = frozenset(axis.name for axis in e.args[1:])
            return nodes.Part(self(e.args[0], level), nodes.Selection(None if along else 0, along))
        if e.is_Function:
            return self._function(e, level)
        raise InputError(f"cannot expand {plain(e)}; use sums, products and smooth functions")

    def _jet(self, e: sp.Expr, level: Level) -> Node:
        if level is not None:
            moves = level.free_symbols & self._varying
            return nodes.AtLevel(self(e), self.level(level), self(level).value if moves else None)
        if e.expr not in self.problem.unknowns:
            return self(e.expr.diff(*e.variable_count))
        *inner, last = sorted(e.variables, key=lambda axis: axis != T)
        if last not in AXES:
            raise InputError(f"{plain(e)} is a derivative by {last}, which is not x, y, z or t")
        f = self(e.expr.diff(*inner) if inner else e.expr)
        if last == T:
            return nodes.TimeDerivative(f, self._omegas)
        return nodes.Derivative(f, AXES.index(last))

    def _weighted(self, term: sp.Expr, level: Level) -> tuple[Harmonics, Node]:
        constant, rest = list[sp.Expr](), list[sp.Expr]()
        for factor in sp.Mul.make_args(term):
            (rest if factor.free_symbols & self._varying else constant).append(factor)
        weight = self.basis.constant(self.domain(sp.Mul(*constant))) if constant else self.basis.one
        return weight, self(sp.Mul(*rest), level)

    def _as_sum(self, e: sp.Expr) -> sp.Expr | None:
        """Write a standing wave, sin(k x) cos(ω t), in the travelling phases k x ± ω t."""
        factors = sp.Mul.make_args(e)
        stray = sp.Mul(*filter(self.angles.is_stray, factors))
        degrees = [factor.as_base_exp()[1] for factor in sp.Mul.make_args(stray)]
        if not all(n.is_Integer and n > 0 for n in degrees) or not 1 < sum(degrees) <= _MAX_STRAY:
            return None
        summed = sp.expand_mul(TR8(stray))
        if any(len(term.atoms(sp.cos, sp.sin)) > 1 for term in sp.Add.make_args(summed)):
            return None
        return summed * sp.Mul(*(f for f in factors if not self.angles.is_stray(f)))

    def _product(self, e: sp.Expr, level: Level) -> Node:
        if not all(factor.free_symbols & self._varying for factor in e.args):
            return nodes.linear_sum(self.basis, [self._weighted(e, level)])
        omegas = self.problem.dispersion
        g = sp.Mul(*(f for f in e.args if f.free_symbols & self._varying <= omegas.keys()))
        if g not in (1, e):
            f = self(e / g, level)
            if f.zeroth:  # never in an equation
                return nodes.Product(self(g), f)
            slopes = {
                i: self.domain(self.at_rest(g.diff(omega)))
                for i, omega in enumerate(omegas)
                if g.has(omega)
            }
            return nodes.FrequencyFactor(self(g), f, slopes, self._omegas)
        # Explicit factors come first, since their product is short.
        factors = sorted((self(f, level) for f in e.args), key=lambda node: bool(node.children))
        return reduce(nodes.Product, factors)

    def _power(self, e: sp.Expr, level: Level) -> Node:
        base, exponent = e.args
        if exponent.free_symbols & self._varying:
            return self(sp.exp(exponent * sp.log(base), evaluate=False), level)
        exponent = exponent.xreplace(self.domain.values)
        if exponent.is_Integer and exponent >= 0:
            if exponent < 2:
                return self(base**exponent, level)
            half = exponent // 2
            return nodes.Product(self(base**half, level), self(base ** (exponent - half), level))
        s = self(base, level)
        if (rest := s.zeroth.as_constant()) is None:
            raise _unsupported(e)
        if self.domain.vanishes(rest):
            raise _not_smooth(e)
        return nodes.Power(self._zeroth(e, level), s, self.domain(exponent))

    def _function(self, e: sp.Expr, level: Level) -> Node:
        argument = e.args[-1]
        if any(other.free_symbols & self._varying for other in e.args[:-1]):
            raise _unsupported(e)
        if e.func in (sp.cos, sp.sin):
            m, rest = self.angles.split(argument)
            if m:
                return self._sinusoid(e.func, m, rest, level)
        if e.func in (sp.Abs, sp.sign):
            if not (rest := self.at_rest(argument, level)) or rest.has(*AXES):
                raise _not_smooth(e)
            return self((argument if e.func is sp.Abs else 1) * abs(rest) / rest, level)
        s, derivative = self(argument, level), e.fdiff(len(e.args))
        zeroth, slope = self._zeroth(e, level), self._zeroth(derivative, level)
        return nodes.Smooth(zeroth, s, slope, lambda: self(derivative, level))

    def _sinusoid(self, function: sp.FunctionClass, m: int, rest: sp.Expr, level: Level) -> Node:
        """Return cos or sin of m·θ + rest."""
        half, key = self.domain.number(1, 2), abs(m) << self.basis.shift
        cos, sin = (
            Harmonics(self.basis, {Shape(0, 0, 0): {key: c}})
            for c in (half, half * self.domain.i * (-1 if m > 0 else 1))
        )
        weights = (cos, -sin) if function is sp.cos else (sin, cos)
        others = (self(sp.cos(rest), level), self(sp.sin(rest), level))
        return nodes.linear_sum(self.basis, list(zip(weights, others, strict=True)))

    def _zeroth(self, e: sp.Expr, level: Level) -> Harmonics:
        """Return order 0 of a function: a constant, or exponentials of a multiple of z."""
        rest, domain = self.at_rest(e, level), self.domain
        if rest.has(*NOT_FINITE):
            raise _not_smooth(e)
        if not rest.has(*AXES):
            return self.basis.constant(domain(rest))
        terms = []
        for term in sp.Add.make_args(sp.expand_mul(rest.rewrite(sp.exp))):
            c, shape = term.as_independent(*AXES)
            rate = shape.args[0].diff(Z) if shape.func is sp.exp else Z
            if rate.has(*AXES) or shape.has(*AXES[:2], T) or self.problem.is_unbounded:
                raise _unsupported(e)
            exponent = self.basis.exponent(domain(rate))
            coefficient = domain(c * shape.xreplace({Z: sp.S.Zero}))
            terms.append(Harmonics(self.basis, {Shape(exponent, 0, 0): {0: coefficient}}))
        return self.basis.total(terms)

    def with_frequencies_as_factors(self, e: sp.Expr, level: Level) -> sp.Expr:
        """Multiply out, so that a true frequency multiplies only what vanishes at order 0."""
        omegas = self.problem.dispersion
        hidden = {f: sp.Dummy() for f in e.atoms(sp.cos, sp.sin, harmonic) if f.has(*AXES)}
        if not e.xreplace(hidden).free_symbols & omegas.keys():
            return e
        e = e.replace(
            lambda part: isinstance(part, mean | harmonic),
            lambda f: f.func(self.with_frequencies_as_factors(f.args[0], level), *f.args[1:]),
        )
        hidden = {f: sp.Dummy() for f in e.atoms(sp.Function, sp.Derivative) if f.has(*AXES)}
        shown = {dummy: f for f, dummy in hidden.items()}
        terms = sp.Add.make_args(sp.expand(e.xreplace(hidden), power_base=False, power_exp=False))
        for term in terms:
            g, rest = term.as_independent(*shown, *AXES, *self._small, as_Add=False)
            inside = [shown[d] for d in rest.free_symbols & shown.keys()]
            nested = (f for f in inside if not isinstance(f, sp.cos | sp.sin | mean | harmonic))
            if rest.has(*omegas) or any(f.has(*omegas) for f in nested):
                raise _frequency_at_rest(term.xreplace(shown))
            if g.has(*omegas) and self(rest.xreplace(shown), level).zeroth:
                raise _frequency_at_rest(term.xreplace(shown))
        return sp.Add(*terms).xreplace(shown)


def _not_smooth(e: sp.Expr) -> InputError:
    return InputError(
        f"{plain(e)} has no power series about the state of rest. Unknowns vanish at order 0, so "
        "write a quantity as its value at rest plus an unknown, as in H + eta"
    )


def _unsupported(e: sp.Expr) -> InputError:
    return InputError(
        f"cannot expand {plain(e)}. A function must be of a constant plus something small, a sine "
        "or cosine of the phases, or an exponential of a multiple of z"
    )


def _frequency_at_rest(e: sp.Expr) -> InputError:
    return InputError(
        f"in {plain(e)}, a frequency that gets corrections does not multiply something small. "
        "Write it as a factor of an unknown, or write its linear value in its place"
    )

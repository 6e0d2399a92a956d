"""Solve a problem order by order in the amplitude."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property, partial

import sympy as sp

from stokes_sym.algebra.lazy import LazySeries
from stokes_sym.algebra.memory import check_memory
from stokes_sym.errors import InputError
from stokes_sym.solver import nodes, refusals, sizes
from stokes_sym.solver.coefficients.balls import Balls
from stokes_sym.solver.coefficients.domain import Coefficient, Domain, Terms
from stokes_sym.solver.coefficients.exact import Exact
from stokes_sym.solver.coefficients.poles import ShearedBalls
from stokes_sym.solver.coefficients.sample import parameter_values
from stokes_sym.solver.graph import Graph
from stokes_sym.solver.harmonics import Basis, Harmonic, Harmonics, Shape, pack, unpack
from stokes_sym.solver.printing import to_sympy
from stokes_sym.solver.problem import AXES, Equation, Problem, T, linear_name, name_of
from stokes_sym.solver.stage import Stage
from stokes_sym.solver.symmetry import has_parity
from stokes_sym.solver.vertical import FREQUENCY, Linearised, Slot, Vertical


class Expansion:
    """The solution of a problem. Each order is found when it is first asked for.

    `unknowns[name](n)` and `frequencies[name](n)` are the terms of order n, and `series` gives
    those of any expression. They are polynomials in the amplitudes, with coefficients in `domain`.
    """

    def __init__(self, problem: Problem, domain: Domain) -> None:
        self.problem, self.domain = problem, domain
        self._linear = [domain(value) for value in problem.dispersion.values()]
        phases = problem.phases.values()
        slopes = {
            axis.name: [domain(p.diff(axis).xreplace(problem.dispersion)) for p in phases]
            for axis in AXES
            if any(axis in p.free_symbols for p in phases)
        }
        rates = [phase.diff(T) for phase in phases]
        shares = [
            {i: domain(r.diff(omega)) for i, r in enumerate(rates) if omega in r.free_symbols}
            for omega in problem.dispersion
        ]
        self.basis = Basis(domain, len(problem.amplitudes), slopes, shares)
        self._stages, self._orders = LazySeries(self._stage), LazySeries(self._order)
        self._planned, self._sizes = 0, dict[int, int]()
        self._reach, self._new = LazySeries(self._reached), dict[int, set[Harmonic]]()
        self.unknowns = {
            name_of(u): LazySeries(partial(self._unknown, i))
            for i, u in enumerate(problem.unknowns)
        }
        self.frequencies = {
            omega.name: LazySeries(partial(self._frequency, i))
            for i, omega in enumerate(problem.dispersion)
        }
        self.graph = Graph(
            problem, self.basis, list(self.unknowns.values()), list(self.frequencies.values())
        )
        self._equations: list[nodes.Node] = []
        self.vertical = Vertical(problem, self.basis, [*map(self._linearised, problem.equations)])
        # Each free wave's own harmonic, with its frequency's index and its phase's name.
        self._primary = {
            pack([0] * j + [1]): (i, list(problem.phases)[j])
            for i, share in enumerate(shares)
            for j in share
        }

    @classmethod
    def exact(cls, problem: Problem) -> "Expansion":
        """Return the expansion in formulas. The linear value of omega is written omega_0."""
        symbols = problem.parameters - problem.values.keys()
        given, real = (
            [e.xreplace(problem.values) for e in es] for es in (problem.given, problem.radicands)
        )
        domain = Exact(parameter_values(symbols, given, real), problem.values)
        for omega, value in problem.dispersion.items():
            domain.formulas.name(linear_symbol(omega), domain(value))
        return cls(problem, domain)

    @classmethod
    def numerical(cls, problem: Problem) -> "Expansion":
        """Return the expansion in balls. Make and use it inside `with_enough_precision`."""
        domain = (ShearedBalls if problem.is_sheared else Balls)(problem.values)
        for e in problem.given:
            if domain.real_sign(domain(e)) <= 0:
                raise InputError(f"the problem takes {e} to be positive; choose other values")
        return cls(problem, domain)

    def series(self, expression: sp.Expr, level: sp.Expr | None = None) -> LazySeries[Harmonics]:
        """Return an expression in the unknowns by order, everywhere or at a finite z = level."""
        return self.graph(expression, level).value

    def express(self, field: Harmonics) -> sp.Expr:
        """Return a field of an exact expansion in SymPy."""
        return to_sympy(self.problem, field)

    def solve(self, order: int) -> None:
        """Solve through this order, or refuse at once if it is too large."""
        self.check_size(order)
        for n in range(1, order + 1):
            self._orders(n)

    def plan(self, order: int) -> None:
        """Say which order is wanted in the end, so that one out of reach is refused early."""
        self.check_size(order)
        self._planned = order
        sizes.check_growth(self._sizes, order)

    def check_size(self, order: int) -> None:
        sizes.check_terms(len(self.problem.phases), order, isinstance(self.domain, Exact))

    def determinants(self, order: int, frequencies: bool = False) -> Iterator[Coefficient]:
        """Yield what the solution through an order divides by, and its frequencies if asked."""
        for n in range(1, order + 1 + (frequencies and self.has_correction(order))):
            if n <= order:
                self._orders(n)
            for m, pivots in self._stages(n).pivots.items():
                if n <= order or m in self._primary:
                    yield self.domain.settled(math.prod(pivots, start=self.domain.one))

    def _linearised(self, equation: Equation) -> Linearised:
        level = equation.level
        with _located(equation):
            index = None if level is None or level.is_infinite else self.graph.level(level)
            residual = self.graph.with_frequencies_as_factors(equation.residual, level)
            node = self.graph(residual, level)
            if any(not self.domain.vanishes(c) for _, _, c in node.zeroth):
                raise refusals.not_at_rest(self.graph.at_rest(residual, level))
            try:
                operator = node.operator()
            except nodes.VaryingCoefficientError:
                raise InputError(
                    "an unknown has a coefficient that varies, at first order. The solver needs "
                    "constant coefficients: change variables, or make that term of higher order"
                ) from None
        self._equations.append(node)
        end = 0 if level is None or index is not None else int(sp.sign(level))
        return Linearised(operator, index, end)

    def _unknown(self, i: int, n: int) -> Harmonics:
        return self._orders(n)[i] if n else self.basis.zero

    def _frequency(self, i: int, n: int) -> Harmonics:
        if not n:
            return self.basis.constant(self._linear[i])
        return self._stages(n + 1).corrections[i] if self.has_correction(n) else self.basis.zero

    def has_correction(self, n: int) -> bool:
        """Whether the frequencies may have terms of order n ≥ 1."""
        return bool(self._primary) and not (n % 2 and self._has_parity)

    @cached_property
    def _has_parity(self) -> bool:
        return has_parity(self.problem, self.graph.angles)

    def _stage(self, n: int) -> Stage:
        self.solve(n - 1)
        check_memory()
        get = nodes.residuals(n)
        residuals = []
        for equation, node in zip(self.problem.equations, self._equations, strict=True):
            with _located(equation):
                residuals.append(get(node))
        stage = Stage(residuals)
        for m, (i, _) in self._primary.items():
            if n == 1 or i in stage.corrections:
                self._solve(stage, n, m)
            else:
                self._correct_frequency(stage, n, m, i)
        return stage

    def _correct_frequency(self, stage: Stage, n: int, m: Harmonic, i: int) -> None:
        omega, slopes = list(self.problem.dispersion)[i], self._slopes[i]
        by_harmonic = Stage(slopes).forcing
        own = by_harmonic.get(m, {})
        amplitudes = {powers for terms in own.values() for powers in terms}
        if len(amplitudes) != 1 or by_harmonic.keys() & stage.solved:
            phase = self._primary[m][1]
            raise InputError(
                f"{self._where(n, m)}: {omega} can be corrected only if its wave has one amplitude "
                f"of order 1, as in harmonic(f, {phase}) = a*cos({phase}), and no other wave's "
                "terms hold it"
            )
        (a,) = amplitudes
        found = self._solve(stage, n, m, {slot: terms[a] for slot, terms in own.items()})
        for c in found.values():
            if not self.domain.is_real(c):
                imaginary = self.domain.express((self.domain.real_part(c) - c) * self.domain.i)
                raise refusals.complex_frequency(self._where(n, m), omega, n - 1, imaginary)
        terms = {powers - a: self.domain.real_part(c) for powers, c in found.items()}
        stage.corrections[i] = Harmonics(self.basis, {Shape(0, 0, n - 1): terms})
        stage.add(s.part(lambda other: other != m) * stage.corrections[i] for s in slopes)

    @cached_property
    def _slopes(self) -> list[list[Harmonics]]:
        return [list(map(nodes.slopes(i), self._equations)) for i in range(len(self._linear))]

    def _reached(self, n: int) -> set[Harmonic]:
        """Return the harmonics, of both signs, that forcing and products can reach by order n."""
        if not n:
            return {0}
        sums = {a + b for j in range(1, n) for b in self._sources(j) for a in self._reach(n - j)}
        forced = (*self._stages(n).forcing, *self._primary, 0)
        self._new[n] = {sign * m for m in forced for sign in (1, -1)} - sums
        return sums | self._new[n]

    def _sources(self, n: int) -> set[Harmonic]:
        """Return the harmonics that the problem itself brings in at order n."""
        self._reach(n)
        return self._new[n]

    def harmonics(self, n: int) -> list[Harmonic]:
        """Return every m ≥ 0 that a term of order n, in any product of the fields, can have."""
        found = [m for m in self._reach(n) if m >= 0]
        if not self._has_parity:
            return found
        return [m for m in found if (n + sum(k for _, k in unpack(m))) % 2 == 0]

    def _order(self, n: int) -> list[Harmonics]:
        self.check_size(n)
        stage, basis = self._stages(n), self.basis
        # An unforced harmonic is solved once, to see that it has no free solution.
        new = self._reach(n) - self._reach(n - 1) if n > 1 else self._reach(1)
        for m in sorted({m for m in new if m >= 0} | stage.forcing.keys()):
            if m not in stage.solved:
                self._solve(stage, n, m)
        fields = [Harmonics(basis, stage.shapes[u]) for u in range(len(self.unknowns))]
        for field in fields:
            self.domain.check(c for _, _, c in field)
        if isinstance(self.domain, Exact):
            self._sizes[n] = sum(len(c.top) for field in fields for _, _, c in field)
            sizes.check_growth(self._sizes, self._planned)
        return fields

    def _solve(
        self, stage: Stage, n: int, m: Harmonic, slope: dict[Slot, Coefficient] | None = None
    ) -> Terms:
        """Solve one harmonic, and return its frequency correction times its amplitude, if any."""
        outcome = self.vertical.solve(m, stage.forcing.get(m, {}), slope or {})
        solution = outcome.solution
        if outcome.arbitrary or solution.unmet or solution.null:
            other = "" if self.basis.is_constant(m) else None
            phase = self._primary[m][1] if m in self._primary else other
            where, angle = self._where(n, m), self.graph.angles.angle(m)
            error = refusals.refusal(self.problem, outcome, where, angle, phase, n)
            if isinstance(error, refusals.WrongDispersionError):
                error.unmet = self.domain.express(solution.unmet[0])
                omega = list(self.problem.dispersion)[self._primary[m][0]]
                error = refusals.explained(error, self.problem, omega, _solve_first_order)
            raise refusals.with_missing_axes(error, self.vertical.missing_axes(m))
        correction = solution.values.pop(FREQUENCY, {})
        for (u, index, power), terms in solution.values.items():
            for powers, c in terms.items():
                stage.shapes[u][Shape(index, power, n)][powers + (m << self.basis.shift)] = c
        if isinstance(self.domain, Exact):
            stage.pivots[m] = solution.pivots
        stage.solved.add(m)
        if n in self._new:  # the forcing has served its other purpose, and is large
            stage.forcing.pop(m, None)
        return correction

    def _where(self, n: int, m: Harmonic) -> str:
        return f"order {n}, {self.graph.angles.named(m)}"


def _solve_first_order(problem: Problem) -> None:
    Expansion.exact(problem).solve(1)


def linear_symbol(omega: sp.Symbol) -> sp.Symbol:
    """Return the symbol for the linear value of a frequency."""
    return sp.Symbol(linear_name(omega.name), real=True)


@contextmanager
def _located(equation: Equation) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        place = f"{equation.place}: " if equation.place else ""
        raise type(error)(f"{place}in {equation}: {error}") from None

"""Search for explicit fields that meet the assumptions and break a claim.

In a finite space of functions the assumptions are linear equations, which are solved exactly.
Seeded combinations of the solutions are tried, and one that works is pruned until it is short.
Under nonlinear assumptions the coefficients of the combination are solved for.
"""

import contextlib
import itertools
import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from stokes_sym.errors import InputError
from stokes_sym.identities.coefficients import (
    Solver,
    Sparse,
    combination,
    equations,
    ring_with,
    solvable,
)
from stokes_sym.identities.explicit import PHASE, POLYNOMIALS, VARIABLES, Mode
from stokes_sym.identities.formulas import Exact
from stokes_sym.identities.jets import NONE, Jets
from stokes_sym.identities.normal import Poly
from stokes_sym.identities.refutation import Refutation, confirmed
from stokes_sym.identities.scalars import OutOfReachError
from stokes_sym.identities.sides import Sides
from stokes_sym.identities.sizes import Budget
from stokes_sym.identities.solutions import Basis, LinearSystem, Solution, changed
from stokes_sym.identities.trials import Parameters, Trial

_STEPS_PER_TRIAL = 300_000
_STEPS_IN_ALL = 4_000_000
_STEPS_PER_SOLUTION = 120_000
_STEPS_PER_PLAN = 2_000
_ROUNDS = 3
_SPARSE_TRIALS = 300
_MOST_UNKNOWNS = 100
_RESTARTS = 12
_PICKS = (1, 1, 1, 2, 2, 3, 4, 6, 10, 20, 40)
_PHASES = [Mode(NONE, (*NONE, n), sine) for n, sine in ((1, False), (1, True), (2, False))]


class Pick(NamedTuple):
    solution: Solution
    phase: Mode = Mode()
    scale: int | fmpq | fmpq_mpoly = 1


Candidate: TypeAlias = tuple[Solution, list[Pick]]
"""A particular solution of the linear assumptions, and what is added to it."""


class Search:
    """The fields that the `polys` hold are given values, for each of the `choices` in turn."""

    def __init__(
        self, jets: Jets, sides: Sides, polys: Sequence[Poly], choices: Sequence[Parameters]
    ) -> None:
        self.jets, self.sides, self.choices, self.parameters = jets, sides, choices, choices[0]
        generators = {jet.generator for poly in polys for jet in poly.jets()}
        self.wanted = {jets.names[g] for g in generators if jets.is_field(g)}
        self.nonlinear = [
            a for a in sides.problem.nonlinear if a not in sides.problem.on_parameters
        ]
        self.budget, self.random = Budget(), random.Random(0)

    def run(self) -> Refutation | None:
        """Try combinations at random. They seldom meet a nonlinear assumption."""
        steps = _STEPS_IN_ALL // (3 if self.nonlinear else 1)
        return self._first(self._combinations, self.choices, steps)

    def solve(self, steps: int) -> Refutation | None:
        """Solve the nonlinear assumptions for the coefficients of the simplest fields."""
        first = self.choices[0]
        if not first.fitted:  # the functions are solved for too, as one may be a moving surface
            first = replace(first, functions={name: {} for name in first.functions})
        return self._first(self._solutions, [first] * bool(self.nonlinear), steps)

    def _first(
        self,
        candidates: Callable[[LinearSystem], Iterator[Candidate]],
        choices: Sequence[Parameters],
        steps: int,
    ) -> Refutation | None:
        self.budget.left = steps
        try:
            for parameters in choices:
                self.parameters, constants = parameters, parameters.constants
                system = LinearSystem(
                    self.jets, self.sides, self.wanted, constants, self.random, self.budget
                )
                for particular, picks in candidates(system):
                    if self._works(particular, picks):
                        trial = self._trial(particular, self._pruned(particular, picks), Budget())
                        return confirmed(self.sides, trial)
        except InputError:  # the budget is spent
            pass
        return None

    def _combinations(self, system: LinearSystem) -> Iterator[Candidate]:
        for space in system.spaces():
            particular, options = _options(system, space, _PHASES)
            pools = [
                [p for p in options if any(component == name for name, _ in p.solution)]
                for component in sorted(self.wanted)
            ]
            if particular is not None:
                tried = self._few(pools) if self.nonlinear else self._ever_more(pools)
                yield from ((particular, picks) for picks in tried)

    def _solutions(self, system: LinearSystem) -> Iterator[Candidate]:
        """Fields free of the phase come first: they refute most misprints in a mean equation."""
        first, second = itertools.islice(system.spaces(), 2)
        plans: list[tuple[list[Basis], list[Mode]]] = [(first, []), (second, [])]
        if system.means:
            plans[1:1] = [(system.plane_waves(), _PHASES[:1]), (first, _PHASES[::2])]
            plans += [(second, _PHASES[:1]), (first, _PHASES)]
        for rounds in itertools.count(1):
            for space, phases in plans:
                particular, options = _options(system, space, phases)
                options += self._function_terms(2 if space is second else 1)
                self.budget.spend(_STEPS_PER_PLAN)
                if particular is not None:
                    yield from ((particular, p) for p in self._solved(particular, options, rounds))
            if rounds == _ROUNDS:
                break

    def _function_terms(self, degree: int) -> list[Pick]:
        return [
            Pick({(name, Basis(Mode(), powers)): fmpq(1)})
            for name, arity in self.sides.problem.unspecified.items()
            for powers in itertools.product(range(degree + 1), repeat=arity)
            if sum(powers) <= degree and not self.parameters.functions[name]
        ]

    def _ever_more(self, pools: Sequence[list[Pick]]) -> Iterator[list[Pick]]:
        for count in _PICKS:
            yield [
                pick._replace(scale=self.random.choice((1, 2, 3, 5, -1, -2)))
                for pool in pools
                for pick in self.random.sample(pool, min(count, len(pool)))
            ]
            if all(count >= 3 * len(pool) for pool in pools):
                break

    def _few(self, pools: Sequence[list[Pick]]) -> Iterator[list[Pick]]:
        """Fields of few terms may meet a nonlinear assumption by chance."""
        pools = [pool for pool in pools if pool]
        for trial in range(_SPARSE_TRIALS):
            chosen = self.random.choices(pools, k=1 + trial % 4) if pools else []
            yield [
                self.random.choice(p)._replace(scale=self.random.choice((1, -1))) for p in chosen
            ]

    def _pruned(self, particular: Solution, picks: list[Pick]) -> list[Pick]:
        stride = len(picks)
        try:
            while stride := stride // 2:
                for i in reversed(range(0, len(picks), stride)):
                    if self._works(particular, fewer := picks[:i] + picks[i + stride :]):
                        picks = fewer
            if self._works(particular, plain := [pick._replace(scale=1) for pick in picks]):
                picks = plain
        except InputError:  # the budget is spent, and a longer example serves as well
            pass
        return picks

    def _solved(
        self, particular: Solution, options: list[Pick], effort: int
    ) -> Iterator[list[Pick]]:
        """Yield combinations that meet the nonlinear assumptions, by undetermined coefficients."""
        kept = self.random.sample(range(len(options)), min(len(options), _MOST_UNKNOWNS))
        picks = [options[i] for i in sorted(kept)]
        allowed = min(self.budget.left, effort * _STEPS_PER_SOLUTION)
        ring, budget = ring_with(len(picks)), Budget(allowed)
        unknowns = ring.gens()[len(VARIABLES) :]
        general = [p._replace(scale=c) for p, c in zip(picks, unknowns, strict=True)]
        # The budget may run out, or an assumption may not be polynomial in the coefficients.
        with contextlib.suppress(InputError):
            zero, nonzero = self._conditions(self._trial(particular, general, budget, ring))
            for n in range(_RESTARTS if solvable(zero, nonzero) else 0):
                sparse = bool(nonzero) and n % 2 == 0
                if values := Solver(zero, nonzero, self.random, budget).solve(len(picks), sparse):
                    yield [p._replace(scale=c) for p, c in zip(picks, values, strict=True) if c]
        self.budget.spend(allowed - max(budget.left, 0))

    def _conditions(self, trial: Trial) -> tuple[list[Sparse], list[Sparse]]:
        """Return the polynomials in the coefficients that are to vanish, and those that are not."""
        evaluator = self.sides.problem.evaluator(trial)
        given = [gap for assumption in self.nonlinear for gap in assumption.differences(evaluator)]
        if not all(isinstance(gap, Exact) for gap in given):
            raise OutOfReachError("an assumption is not rational in the fields")
        zero = [equation for gap in given for equation in equations(gap.quotient.top)]
        gaps = [entry.gap for entry in self.sides.entries(trial)]
        tops = [gap.quotient.top for gap in gaps if isinstance(gap, Exact)]
        groups = [tops] * (len(tops) == len(gaps)) + [[d] for d in trial.one.quotient.divisors]
        return zero, list(map(combination, groups))

    def _works(self, particular: Solution, picks: Sequence[Pick]) -> bool:
        budget = Budget(_STEPS_PER_TRIAL)
        try:
            return confirmed(self.sides, self._trial(particular, picks, budget)) is not None
        finally:
            self.budget.spend(_STEPS_PER_TRIAL - max(budget.left, 0))

    def _trial(
        self,
        particular: Solution,
        picks: Sequence[Pick],
        budget: Budget,
        ring: fmpq_mpoly_ctx = POLYNOMIALS,
    ) -> Trial:
        functions = {name: dict(terms) for name, terms in self.parameters.functions.items()}
        trial = Trial(replace(self.parameters, functions=functions), budget, ring)
        others = (0,) * (ring.nvars() - len(NONE))
        for solution, phase, scale in (Pick(particular), *picks):
            wave = trial.one.times(scale, phase)
            for (name, basis), value in solution.items():
                if name in functions:
                    functions[name][basis.powers] = value * scale
                    continue
                term = trial.one.times(ring.term(value, basis.powers + others), basis.mode)
                trial.fields[name] = trial(name) + term * wave
        return trial


def _options(
    system: LinearSystem, space: Sequence[Basis], phases: Sequence[Mode]
) -> tuple[Solution | None, list[Pick]]:
    """Return a particular solution if there is one, and the free solutions at these phases."""
    steady, particular = system.solve(space, mean=True)
    waves = system.solve(space, mean=False)[0] if system.means and phases else []
    fluctuating = [_fluctuating(solution, phase) for solution in waves for phase in phases]
    return particular, [*map(Pick, steady), *fluctuating]


def _fluctuating(solution: Solution, phase: Mode) -> Pick:
    """Make a solution depend on the phase: a wave by a shift, and anything else by a factor."""
    if not all(any(basis.mode.waves) for _, basis in solution):
        return Pick(solution, phase)

    def shifted(mode: Mode) -> Mode:
        return mode._replace(waves=changed(mode.waves, PHASE, phase.waves[PHASE]))

    return Pick({(c, b._replace(mode=shifted(b.mode))): v for (c, b), v in solution.items()})

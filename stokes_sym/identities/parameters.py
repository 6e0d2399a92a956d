"""Choose numbers for the constants, and polynomials for the unspecified functions."""

import random
from collections.abc import Iterator

from flint import fmpq

from stokes_sym.errors import InputError
from stokes_sym.identities.coefficients import Solver, Sparse, equations, ring_with, solvable
from stokes_sym.identities.explicit import VARIABLES
from stokes_sym.identities.formulas import Exact
from stokes_sym.identities.normal import Atoms
from stokes_sym.identities.problem import Problem
from stokes_sym.identities.sizes import Budget
from stokes_sym.identities.trials import Parameters, Polynomial, Trial

_ATTEMPTS = 30
_STEPS = 100_000


def parameter_choices(problem: Problem, atoms: Atoms) -> Iterator[Parameters]:
    """Yield a few choices. No derivative of a function that `atoms` has met is constant."""
    jets, met = atoms.jets, [composite.name for composite in atoms.composites.values()]
    names = [jets.names[generator] for generator in jets.constants if generator != jets.pi]
    primes = max((len(name) - name.index("'") for name in met if "'" in name), default=0)
    degree = max(primes + 1, 2)
    functions = {
        name: _polynomial(arity, degree + n)
        for n, (name, arity) in enumerate(problem.unspecified.items())
    }
    # Squares give rational frequencies where the assumptions ask for a root. Fractions keep an
    # exponential from swamping the other terms.
    for power in (1, *[-1] * ("exp" in met), 2) if names else (1,):
        plain = Parameters({n: fmpq(i + 2) ** power for i, n in enumerate(names)}, functions)
        yield (problem.on_parameters and _fitted(problem, plain, degree + 1, power)) or plain
    signs = (c.arguments[0] for c in list(atoms.composites.values()) if c.name == "sign")
    signed = {jets.names[jet.generator] for argument in signs for jet in argument.jets()}
    for name in sorted(signed.intersection(names)):  # so that abs(k) differs from k
        yield Parameters({**plain.constants, name: -plain.constants[name]}, functions)


def _polynomial(arity: int, degree: int) -> Polynomial:
    units = [tuple(int(i == j) for j in range(arity)) for i in range(arity)]
    terms = {tuple(n * degree for n in unit): fmpq(i + 1) for i, unit in enumerate(units)}
    return terms | {(1,) * arity: fmpq(1)}


def _fitted(problem: Problem, plain: Parameters, degree: int, seed: int) -> Parameters | None:
    """Meet the assumptions on constants, as w^2 == g*k, and on functions, as H'(s) == P'(s)/s."""
    single = [name for name, arity in problem.unspecified.items() if arity == 1]
    count = len(plain.constants) + len(single) * (degree + 1)
    ring, budget, draw = ring_with(count), Budget(_STEPS), random.Random(seed)

    def parameters(values: Iterator[fmpq]) -> Parameters:
        constants = {name: next(values) for name in plain.constants}
        fitted: dict[str, Polynomial] = {
            name: {(n,): next(values) for n in range(degree + 1)} for name in single
        }
        return Parameters(constants, {**plain.functions, **fitted}, fitted=True)

    trial = Trial(parameters(iter(ring.gens()[len(VARIABLES) :])), budget, ring)
    evaluator = problem.evaluator(lambda name: trial.fields.get(name, trial("x")))
    try:
        gaps = [gap for given in problem.on_parameters for gap in given.differences(evaluator)]
        if not all(isinstance(gap, Exact) for gap in gaps):
            return None
        zero = [equation for gap in gaps for equation in equations(gap.quotient.top)]
        nonzero: list[Sparse] = [{(n,): fmpq(1)} for n in range(len(plain.constants))]
        for attempt in range(_ATTEMPTS if solvable(zero, nonzero) else 0):
            # At first each function must have a highest power, and each constant be positive.
            strict = attempt < _ATTEMPTS // 2
            tops: list[Sparse] = [
                {(count - 1 - i * (degree + 1),): fmpq(1)} for i in range(len(single))
            ]
            chosen = draw.sample(tops, min(len(tops), 1)) * strict
            solver = Solver(zero, nonzero + chosen, draw, budget, values=(2, 3, 4, 5, 6))
            values = solver.solve(count, sparse=False)
            if values and not (strict and any(v < 0 for v in values[: len(nonzero)])):
                return parameters(iter(values))
    except InputError:  # the budget is spent
        pass
    return None

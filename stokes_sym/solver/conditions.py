"""What an exact expansion rests on: divisors that must not vanish, signs, and mean conditions."""

from collections.abc import Iterable

import sympy as sp

from stokes_sym.algebra import polys
from stokes_sym.means.kinematics import nonzero_factors
from stokes_sym.solver.coefficients.domain import Coefficient
from stokes_sym.solver.coefficients.exact import Exact
from stokes_sym.solver.coefficients.rational import RationalFunction
from stokes_sym.solver.expansion import Expansion
from stokes_sym.solver.problem import Problem, harmonic, mean


def factors(expansion: Expansion, divisors: Iterable[Coefficient]) -> tuple[sp.Expr, ...]:
    """Return the real factors, of these complex divisors, that could vanish."""
    domain = expansion.domain
    assert isinstance(domain, Exact)
    tower, found = domain.tower, dict[sp.Expr, int]()
    distinct = {str(f): f for x in divisors for f, _ in polys.factors(x.top)[1]}
    for factor in distinct.values():
        size = RationalFunction(tower, factor)
        real, imaginary = domain.parts(size)
        if imaginary and real:
            # Two parts must vanish at once. With a viscous exponent, that is long to state, and
            # shows in the result's own denominators.
            if len(tower.roots_in(factor)) > 1:
                continue
            size *= domain.conjugate(size)
        size = size if real else imaginary
        if not domain.cannot_vanish(size.top):
            found |= {b: n for b, n in domain.formulas.factored(size).powers.items() if n > 0}
    kept = (base for base in found if base.func is not sp.cosh)
    return tuple(c.xreplace(expansion.problem.outward) for c in nonzero_factors(kept))


def coincidences(expansion: Expansion, order: int, known: Iterable[sp.Expr]) -> tuple[sp.Expr, ...]:
    """Return what vanishes where a harmonic joins one that the equations single out.

    mean(f) and a constant take in 2θ₁ − θ₂ if θ₂ = 2θ₁, which a formula for any θ₂ cannot show.
    """
    problem, basis, domain = expansion.problem, expansion.basis, expansion.domain
    if not basis.may_coincide or len(problem.phases) < 2:
        return ()
    parts = {f for e in problem.equations for f in e.residual.atoms(mean, harmonic)}
    singled = {expansion.graph.angles.harmonic(f.args[1]) for f in parts if f.func is harmonic}
    if any(f.func is mean for f in parts) or not all(u.args for u in problem.unknowns):
        singled.add(0)
    reached = {m for n in range(1, order + 1) for m in expansion.harmonics(n)}
    known, found = set(known), list[sp.Expr]()
    for m in sorted({abs(m + sign * n) for m in reached for n in singled for sign in (1, -1)}):
        if not (basis.is_constant(m) or basis.has_corrections(m)):
            rates = [r for name in basis.slopes if not domain.vanishes(r := basis.rate(name, m))]
            if not any(set(factors(expansion, [rate])) <= known for rate in rates):
                found += factors(expansion, [domain.total([rate * rate for rate in rates])])
    return tuple(found)


def positive(expansion: Expansion) -> tuple[sp.Expr, ...]:
    """Return what the work so far has taken to be positive."""
    domain, problem = expansion.domain, expansion.problem
    assert isinstance(domain, Exact)
    given = (e.xreplace(problem.values) for e in problem.given)
    found = dict.fromkeys((*given, *map(domain.express, domain.assumed)))
    return tuple(e.xreplace(problem.outward) for e in found if e.free_symbols and not e.is_positive)


def shown(problem: Problem, expression: sp.Expr) -> sp.Expr:
    """Return a part of the problem as results hold it: with its values, in the user's symbols."""
    return expression.xreplace(problem.values).xreplace(problem.outward)


def notes(problem: Problem) -> tuple[str, ...]:
    """Return the conventions of every result."""
    found = []
    if means := [str(e) for e in problem.equations if e.residual.has(mean)]:
        found.append(f"These results rest on the mean conditions: {'; '.join(means)}.")
    if problem.dispersion:
        found.append(
            "Orders are at fixed phases, wavenumbers and parameters. A phase holds the true "
            "frequency, and coefficients hold the linear one."
        )
    return tuple(found)

"""The Stokes wave at one kh, solved on balls in the frame that moves with it.

Lengths are in units of 1/k and speeds in units of c, so gravity is G = gk/ω² and has a series.
Every term is a number times a power of ε = ka, where a is half the height.
"""

from collections import defaultdict
from collections.abc import Callable
from functools import cache, cached_property, lru_cache
from typing import TypeAlias, TypeVar

import flint
import sympy as sp
from flint import arb, arb_mat, arb_poly

from stokes_sym.solver.coefficients.balls import with_enough_precision
from stokes_sym.solver.expansion import Expansion
from stokes_sym.solver.harmonics import Harmonics
from stokes_sym.solver.problem import Problem, Z, name_of
from stokes_sym.solver.reading import problem_of

T = TypeVar("T")
# The term zᵖ exp(lz) cos mθ, as (m, l, p), and its coefficients by order.
Terms: TypeAlias = dict[tuple[int, int, int], list[arb]]

_BITS, _BITS_AN_ORDER = 160, 5


def on_balls(work: Callable[[], T], order: int, digits: int | None = None) -> T:
    """Return work(), at a precision that is raised until it suffices."""
    bits = _BITS + _BITS_AN_ORDER * order + 4 * (digits or 0)
    return with_enough_precision(work, -(-bits // 64) * 64)


@cache
def _problem(is_deep: bool, is_closed: bool) -> Problem:
    """The solver corrects whatever stands as the frequency in a phase.

    Steady equations have no time derivative, so G can stand there.
    """
    surface = [
        "psi - eta = Q",
        "(1 + dx(eta)^2)*(1 - dz(psi))^2/2 + G*eta = 1/2 + R",
        "mean(eta) = 0",
        "harmonic(eta, theta) = b*cos(theta)",
    ]
    bed = {"z = -h": ["psi = 0", "Q = 0" if is_closed else "mean(dz(psi)) = 0"]}
    return problem_of(
        unknowns=["psi(x,z,t)", "eta(x,t)", "Q", "R"],
        amplitudes=["b"],
        equations=["laplacian(psi) = 0"],
        boundary={"z = eta": surface}
        | ({"z = -inf": ["dz(psi) = 0", "mean(psi) = 0"]} if is_deep else bed),
        phases={"theta": "x - G*t"},
        dispersion={"G": "1" if is_deep else "1/tanh(h)"},
    )


class SteadySeries:
    """The series through an odd order. Make and use it inside `on_balls`.

    The solver expands in the first harmonic b of the surface, and ε(b) is reverted afterwards.
    """

    def __init__(self, kh: sp.Expr, is_closed: bool, order: int) -> None:
        self.order = order | 1
        problem = _problem(kh == sp.oo, is_closed and kh != sp.oo)
        problem = problem if kh == sp.oo else problem.with_values({"h": kh})
        self._unknowns = {name_of(u): u for u in problem.unknowns}
        self._expansion = Expansion.numerical(problem)
        self._expansion.solve(self.order)
        self.depth = None if kh == sp.oo else self._expansion.domain(kh).real

    @cached_property
    def streamfunction(self) -> Terms:
        """ψ, in the frame of the bed."""
        return self._in_epsilon(self._expansion.unknowns["psi"])

    @cached_property
    def elevation(self) -> Terms:
        return self._in_epsilon(self._expansion.unknowns["eta"])

    @cached_property
    def surface_speed(self) -> Terms:
        """u on the surface."""
        u = self._unknowns["psi"].diff(Z)
        return self._in_epsilon(self._expansion.series(u, self._unknowns["eta"]))

    @cached_property
    def bernoulli(self) -> list[arb]:
        """R = ½|u|² − u + Gη."""
        return self._constant(self._expansion.unknowns["R"])

    @cached_property
    def frequency(self) -> list[arb]:
        """ω/√(gk) = G^(−1/2)."""
        (G,) = self._expansion.problem.dispersion
        root = self._expansion.series(1 / sp.sqrt(G))
        return self._constant(lambda n: self._expansion.basis.zero if n % 2 else root(n))

    def _constant(self, field: Callable[[int], Harmonics]) -> list[arb]:
        return self._in_epsilon(field).get((0, 0, 0), [arb(0)] * (self.order + 1))

    def _in_b(self, field: Callable[[int], Harmonics]) -> Terms:
        basis = self._expansion.basis
        terms: Terms = defaultdict(lambda: [arb(0)] * (self.order + 1))
        for n in range(self.order + 1):
            for shape, key, c in field(n):
                m, rate = basis.harmonic(key), round(complex(basis.exponents[shape.exponent]).real)
                terms[m, rate, shape.power][n] = c.real * (2 if m else 1)
        return terms

    def _in_epsilon(self, field: Callable[[int], Harmonics]) -> Terms:
        terms = self._in_b(field)
        rows = (arb_mat(list(terms.values())) * self._powers_of_b).tolist() if terms else []
        self._expansion.domain.check(c for row in rows for c in row[-2:] if c != 0)
        return dict(zip(terms, rows, strict=True))

    @cached_property
    def _powers_of_b(self) -> arb_mat:
        """Row m has the series of bᵐ in ε, which is the sum of the odd harmonics of η."""
        eta = self._in_b(self._expansion.unknowns["eta"])
        odd = (arb_poly(row) for (m, _, _), row in eta.items() if m % 2)
        epsilon = self._powers(sum(odd, arb_poly()))
        b = [arb(0), arb(1)]
        for n in range(2, self.order + 1):
            b.append(-sum(b[m] * epsilon[m][n] for m in range(1, n)))
        return arb_mat(self._powers(arb_poly(b)))

    def _powers(self, series: arb_poly) -> list[list[arb]]:
        """The series is odd, so half of the terms of a power are zero, and exactly so."""
        count, rows, power = self.order + 1, [], arb_poly([1])
        for m in range(count):
            rows.append([power[n] if n >= m and (n - m) % 2 == 0 else arb(0) for n in range(count)])
            power = arb_poly(rows[-1]) * series
        return rows


def steady_series(kh: sp.Expr, is_closed: bool, order: int) -> SteadySeries:
    """Return the series. The last few are kept, since waves of any height share them."""
    return _kept(kh, is_closed, order | 1, flint.ctx.prec)


@lru_cache(maxsize=4)
def _kept(kh: sp.Expr, is_closed: bool, order: int, bits: int) -> SteadySeries:
    return SteadySeries(kh, is_closed, order)

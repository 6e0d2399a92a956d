"""The two Lagrangian means, to any order, in the symbols of Vanneste and Young (2022).

The flow is u = Σ uₙ. Each function of n is computed when first asked for and then remembered.
"""

from collections.abc import Callable
from typing import Generic, NamedTuple, TypeVar

from stokes_sym.algebra.lazy import LazySeries
from stokes_sym.geometry.spaces import AffineSpace, LieSpace, V

W = TypeVar("W")


class Recursion(NamedTuple, Generic[W]):
    """Order n of the mean velocity, of the oscillating field (q or ξ), and of its forcing R.

    uSₙ = uLₙ − <uₙ> is the Stokes drift, found without uₙ.
    """

    uL: Callable[[int], W]
    wave: Callable[[int], W]
    R: Callable[[int], W]
    uS: Callable[[int], W]


def solenoidal(space: LieSpace[V], u: Callable[[int], V]) -> Recursion[V]:
    """The glm mean: the map Ξ is the flow of q in ε, with <q> = 0. Equations (38) to (50).

    Rₙ = n uₙ + Σ Lₘ uₙ₋ₘ − Σ j Sₙ₋ⱼ uLⱼ,    uLₙ = <Rₙ>/n,    ∂t qₙ = Rₙ − <Rₙ>
    """

    @LazySeries
    def nonlinear(n: int) -> V:
        brackets = [space.lie(q(m), u(n - m)) for m in range(1, n) if u(n - m)]
        pushed = [S_uL(j)(n - j) * -j for j in range(1, n) if uL(j)]
        return space.total([*brackets, *pushed])

    @LazySeries
    def S_uL(j: int) -> Callable[[int], V]:
        return push_forward(space.total, lambda m, v: space.lie(q(m), v), space.named(uL(j), j))

    R = LazySeries(lambda n: space.total([u(n) * n, nonlinear(n)]))
    uL = LazySeries(lambda n: space.mean(R(n)) / n)
    q = LazySeries(lambda n: space.integral(R(n), n))
    return Recursion(uL, q, R, lambda n: space.mean(nonlinear(n)) / n)


def classical(space: AffineSpace[V], u: Callable[[int], V]) -> Recursion[V]:
    """The GLM mean: Ξ = x + ξ, with <ξ> = 0 and uL + ∂t ξ + uL·∇ξ = u(x + ξ).

    Rₙ = [u(x + ξ)]ₙ − Σ uLⱼ·∇ξₙ₋ⱼ,    uLₙ = <Rₙ>,    ∂t ξₙ = Rₙ − <Rₙ>
    """

    @LazySeries
    def nonlinear(n: int) -> V:
        carried = [-space.advect(space.named(uL(j), j), xi(n - j)) for j in range(1, n) if uL(j)]
        return space.total([displaced(n), *carried])

    R = LazySeries(lambda n: space.total([u(n), nonlinear(n)]))
    uL = LazySeries(lambda n: space.mean(R(n)))
    xi = LazySeries(lambda n: space.integral(R(n), n))
    displaced = space.increment(u, xi)
    return Recursion(uL, xi, R, lambda n: space.mean(nonlinear(n)))


def push_forward(
    total: Callable[[list[V]], V], L: Callable[[int, V], V], v: V
) -> Callable[[int], V]:
    """Return r ↦ Sᵣ v, where S₀ = 1, Sᵣ = −(1/r) Σ Lₘ Sᵣ₋ₘ and L(m, ·) is the Lie derivative Lₘ."""

    @LazySeries
    def S(r: int) -> V:
        return total([L(m, S(r - m)) for m in range(r, 0, -1)]) / -r if r else v

    return S


def pull_back(
    total: Callable[[list[V]], V], L: Callable[[int, V], V], f: Callable[[int], V], lowest: int = 1
) -> Callable[[int], V]:
    """Return n ↦ order n of Ξ*f, for a series f of any kind of tensor that starts at `lowest`.

    It solves S Ξ*f = f, which takes O(n³) Lie derivatives where the series (49) takes 2ⁿ.
    """

    @LazySeries
    def pulled(n: int) -> V:
        return total([f(n), *(-S_pulled(j)(n - j) for j in range(lowest, n) if pulled(j))])

    S_pulled = LazySeries(lambda j: push_forward(total, L, pulled(j)))
    return pulled


def displacement(space: AffineSpace[V], q: Callable[[int], V]) -> Callable[[int], V]:
    """Return n ↦ ξₙ for the map that q generates: ∂ε ξ = q∘Ξ, one component at a time."""
    q_of_Xi = pull_back(space.total, lambda m, v: space.advect(q(m), v), q)
    return LazySeries(lambda n: q_of_Xi(n) / n)

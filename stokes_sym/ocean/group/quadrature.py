"""The Fourier integral of the return flow, on a product of two graded Gauss-Legendre rules.

The integrand is rough only at the origin, where panels shrink geometrically. Since the rule is a
product, a whole horizontal map is two matrix products.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from stokes_sym.errors import ConvergenceError
from stokes_sym.ocean.group.envelopes import Array, Gaussian, GroupEnvelope

MAX_NODES = 50_000_000
_ORDERS = (12, 14, 18, 24, 36)  # nodes in a panel: each rule is checked by the next
_RADIANS_PER_PANEL = 10.0
_GRADING = 3.0
# Edges below one over the greatest length. Less and less lies there, so panels shrink ever faster.
_INNERMOST = 1 / np.cumprod([4.0, 5.0, 6.0, 10.0, 20.0])[::-1]
_DECAYED = 40.0  # K|z| past which a component does not reach z
_TOLERANCE, _NOISE = 1e-10, 1e-13  # of the values, and of the integral of the modulus
_LAYER, _MOST_LEVELS = 12.0, 20  # exp(Kz) is the polynomial through so many while K|z| < 12
_FEW_POINTS = 64
_BLOCK = 2**18
_SCATTERED_AT_ONCE = 192
_MOST_WASTE = 4  # points of a covering grid, for each one that is wanted
_ONE_THREAD = 500_000  # BLAS shares a larger product among threads, which stall on a busy machine
SHORT_OF_POLE = 0.98


class _Rule(NamedTuple):
    kx: Array
    kx_weights: Array
    ky: Array
    ky_weights: Array

    @property
    def greatest(self) -> float:
        return math.hypot(self.kx[-1], self.ky[-1])


@dataclass(frozen=True)
class FourierIntegral:
    """φ = ∬ −i Φ(kx, K) P(K, z) S(kx, ky) exp(i kx x + i ky y) dkx dky/4π², with S from A².

    kx stops short of `pole`. P is 1 at z = 0, and `decays` says that it falls like exp(Kz).
    """

    envelope: GroupEnvelope
    response: Callable[[Array, Array], Array]
    profile: Callable[[Array, float], Array]
    profile_slope: Callable[[Array, float], Array]
    depth: float
    pole: float
    decays: bool

    def __call__(self, parts: str, x: Array, y: Array, z: Array) -> Array:
        """Return a row for each letter of `parts`: p for φ, and u, v and w for its gradient."""
        x, y, z = np.broadcast_arrays(x - self.envelope.centre[0], y - self.envelope.centre[1], z)
        if self.envelope.width == math.inf:
            y = np.zeros_like(y)
        result = np.empty((len(parts), x.size))
        if x.size:
            points = np.stack([x.ravel(), y.ravel(), z.ravel()])
            probes = [np.unique([p.min(), p.max(), p[np.abs(p).argmin()]]) for p in points]
            rule, probed = self._converged(parts, probes)
            if all(np.isin(p, probe).all() for p, probe in zip(points, probes, strict=True)):
                i, j, level = map(np.searchsorted, probes, points)
                return np.asarray(probed[:, i, j, level].reshape(len(parts), *x.shape))
            # So few levels are never interpolated far, and in one layer they share the weights.
            few = x.size <= _FEW_POINTS and np.unique(z).size <= _MOST_LEVELS
            for layer, ends in _layers(points[2], math.inf if few else _LAYER / rule.greatest):
                for chosen in _grids(points, layer):
                    result[:, chosen] = self._at(rule, parts, points[:, chosen], ends)
        return result.reshape(len(parts), *x.shape)

    def _at(self, rule: _Rule, parts: str, points: Array, ends: tuple[float, float]) -> Array:
        """Sum on the grid that covers these points. Many levels of a layer are interpolated."""
        (x, i), (y, j), (z, level) = (np.unique(p, return_inverse=True) for p in points)
        count = min(math.ceil(8 + 1.4 * rule.greatest * (ends[1] - ends[0])), _MOST_LEVELS)
        if z.size <= count:
            return np.asarray(self._sum(rule, parts, x, y, z)[0][:, i, j, level])
        levels = chebyshev.chebpts2(count)
        values, _ = self._sum(rule, parts, x, y, np.interp(levels, (-1, 1), ends))
        series = values @ np.linalg.inv(chebyshev.chebvander(levels, count - 1)).T
        basis = chebyshev.chebvander(np.interp(z, ends, (-1, 1)), count - 1)
        if x.size * y.size * z.size <= _MOST_WASTE * level.size:
            grid = _product(series.reshape(-1, count), basis.T)
            return np.asarray(grid.reshape(*series.shape[:3], z.size)[:, i, j, level])
        return np.asarray(sum(series[:, i, j, n] * basis[level, n] for n in range(count)))

    def _converged(self, parts: str, probes: list[Array]) -> tuple[_Rule, Array]:
        """Return the first rule that agrees with the next on the grid of probes, and its values."""
        edges = self._edges(*probes)
        rule = _rule(*edges, _ORDERS[0])
        values, _ = self._sum(rule, parts, *probes)
        for order in _ORDERS[1:]:
            finer = _rule(*edges, order)
            better, modulus = self._sum(finer, parts, *probes)
            error = np.abs(better - values).max()
            if error <= _TOLERANCE * np.abs(better).max() + _NOISE * modulus:
                return rule, values
            rule, values = finer, better
        raise ConvergenceError(
            f"the integral for the return flow did not converge: its last two values differ by "
            f"{error:.2g}. Take points nearer the group, a shorter window or a smoother envelope"
        )

    def _edges(self, x: Array, y: Array, z: Array) -> tuple[Array, Array | None]:
        envelope = self.envelope
        spans = [np.abs(p).max() + reach for p, reach in zip((x, y), envelope.reach, strict=True)]
        lengths = [length for length in (*spans, -z.min(), self.depth) if length < math.inf]
        smooth = 1 / max(lengths)
        reached = _DECAYED / -z.max() if self.decays and z.max() < 0 else math.inf
        stop = min(envelope.band[0], reached, SHORT_OF_POLE * self.pole)
        along = _panels(stop, spans[0], smooth)
        if self.pole < 2 * stop:
            near_pole = self.pole * (1 - (1 - SHORT_OF_POLE) * _GRADING ** np.arange(1, 4))
            along = np.union1d(along, near_pole[near_pole < stop])
        if envelope.width == math.inf:
            return along, None
        return along, _panels(min(envelope.band[1], reached), spans[1], smooth)

    def _sum(self, rule: _Rule, parts: str, x: Array, y: Array, z: Array) -> tuple[Array, float]:
        """Return the parts on the grid of x, y and z, and a bound on the terms of any of them."""
        result, modulus = np.zeros((len(parts), x.size, y.size, z.size)), 0.0
        for rows in _blocks(rule.kx.size, _BLOCK // max(rule.ky.size, 64)):
            kx, K = rule.kx[rows], np.sqrt(rule.kx[rows, None] ** 2 + rule.ky**2)
            weights = np.outer(rule.kx_weights[rows], rule.ky_weights) / (2 * np.pi**2)
            weights *= self.response(kx[:, None], K)
            even, *odd = self._weighted(weights, kx, rule.ky)
            modulus += sum(np.abs(t if parts == "p" else t * K).sum() for t in (even, *odd))
            for xs in _blocks(x.size, 8 * _BLOCK // kx.size):
                along = np.outer(x[xs], kx)
                waves = np.cos(along), np.sin(along)
                for ys in _blocks(y.size, 2 * _BLOCK // max(K.shape)):
                    phase = np.outer(rule.ky, y[ys])
                    cos, sin = np.cos(phase), np.sin(phase)
                    across = [(even, cos, -sin), *((part, sin, cos) for part in odd)]
                    for level, height in enumerate(z):
                        for n, sums in enumerate(self._level(parts, rule.ky, K, height, across)):
                            result[n, xs, ys, level] += _along_x(parts[n], kx, *waves, sums)
        return result, modulus

    def _weighted(self, weights: Array, kx: Array, ky: Array) -> list[Array]:
        """Weight the even part of S, and any odd part, so that ky > 0 stands for both signs."""
        if isinstance(self.envelope, Gaussian):
            return [2 * weights * self.envelope.spectrum(kx, ky)]
        plus, minus = np.hsplit(self.envelope.spectrum(kx, np.r_[ky, -ky]), 2)
        odd = [] if np.array_equal(plus, minus) else [1j * weights * (plus - minus)]
        return [weights * (plus + minus), *odd]

    def _level(
        self, parts: str, ky: Array, K: Array, z: float, across: list[tuple[Array, Array, Array]]
    ) -> Iterator[Array]:
        """Yield each part summed over ky, with a row for each kx and a column for each y."""
        at_level = [weights for weights, _, _ in across]
        if z:
            profile = self.profile(K, z)
            at_level = [weights * profile for weights in at_level]
        for part in parts:
            terms = at_level
            if part == "w":
                slope = self.profile_slope(K, z)
                terms = [weights * slope for weights, _, _ in across]
            bases = (ky[:, None] * turned if part == "v" else wave for _, wave, turned in across)
            yield np.add.reduce(list(map(_product, terms, bases)))


def _along_x(part: str, kx: Array, cos: Array, sin: Array, sums: Array) -> Array:
    """Return the real part of Σ −i exp(i kx x) sums over kx, or for u its derivative by x."""
    if part == "u":
        cos, sin, sums = -sin, cos, kx[:, None] * sums
    total = _product(sin, sums.real)
    return total + _product(cos, sums.imag) if np.iscomplexobj(sums) else total


def _product(a: Array, b: Array) -> Array:
    """Return a @ b for a real b, in pieces that are small enough for one thread."""
    if np.iscomplexobj(a):
        return np.asarray(_product(a.real, b) + 1j * _product(a.imag, b))
    a, b = np.ascontiguousarray(a), np.ascontiguousarray(b)
    result = np.empty((len(a), b.shape[1]))
    columns = min(b.shape[1], max(math.isqrt(_ONE_THREAD // len(b)), 8))
    for j in _blocks(b.shape[1], columns):
        for i in _blocks(len(a), max(_ONE_THREAD // (len(b) * columns), 8)):
            np.matmul(a[i], b[:, j], out=result[i, j])
    return result


def _panels(stop: float, span: float, smooth: float) -> Array:
    """Return the edges of panels up to `stop`, for waves exp(ikx) with |x| up to `span`.

    Below the wavenumber `smooth`, the integrand has no scale of its own.
    """
    count = math.ceil(stop * span / _RADIANS_PER_PANEL)
    _check_size(count * _ORDERS[1])
    first = stop / count
    graded = first / _GRADING ** np.arange(max(round(math.log(first / smooth, _GRADING)), 1), 0, -1)
    return np.concatenate([[0], graded[0] * _INNERMOST, graded, np.linspace(first, stop, count)])


def _rule(along: Array, across: Array | None, order: int) -> _Rule:
    # In two dimensions S holds 2πδ(ky), of which each sign of ky takes half.
    ky = (np.zeros(1), np.full(1, np.pi)) if across is None else _nodes(across, order)
    _check_size((along.size - 1) * order * ky[0].size)
    return _Rule(*_nodes(along, order), *ky)


_legendre = cache(np.polynomial.legendre.leggauss)


def _nodes(edges: Array, order: int) -> tuple[Array, Array]:
    nodes, weights = _legendre(order)
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (1 + nodes)).ravel(), (half * weights).ravel()


def _check_size(nodes: int) -> None:
    if nodes > MAX_NODES:
        raise ConvergenceError(
            f"the integral for the return flow cannot converge within {MAX_NODES:,} nodes. Take "
            "points nearer the group, or a shorter window; for all time, give the window as inf"
        )


def _blocks(size: int, step: int) -> Iterator[slice]:
    step = max(step, 1)
    return (slice(start, start + step) for start in range(0, size, step))


def _layers(z: Array, thickness: float) -> Iterator[tuple[Array, tuple[float, float]]]:
    """Yield the points of each layer, and their range. Each layer is twice as deep as the last."""
    number = np.ceil(np.log2(np.maximum(-z / thickness, 1)))
    for n in np.unique(number):
        layer = np.flatnonzero(number == n)
        yield layer, (z[layer].min(), z[layer].max())


def _grids(points: Array, chosen: Array) -> Iterator[Array]:
    """Split the chosen points into sets that a grid in x and y covers with little waste."""
    if math.prod(np.unique(p[chosen]).size for p in points[:2]) <= _MOST_WASTE * chosen.size:
        yield chosen
    else:
        yield from (chosen[block] for block in _blocks(chosen.size, _SCATTERED_AT_ONCE))

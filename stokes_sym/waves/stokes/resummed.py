"""The Stokes wave from Padé approximants of its series, in units of 1/k and c.

The height and the speed are resummed at points of the surface. A sum of harmonics that meets the
condition at the bed is then fitted to that speed. Its error is harmonic too, and so is largest on
the surface: the velocity is as good everywhere as it is there, up to the crest.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from flint import arb, arb_mat, arf
from numpy.typing import NDArray

from stokes_sym.numerics.pade import approximants, jittered
from stokes_sym.waves.stokes.steady import SteadySeries, Terms

Floats = NDArray[np.floating[Any]]

_JITTER = 2.0**-110
_HARMONICS = (2, 3, 4, 6, 8, 10, 12, 14, 17, 20, 24, 28, 33, 39, 46, 54, 64, 76, 90, 108, 128)
_NEGLIGIBLE = 1e-17


class Surface(NamedTuple):
    """η and u at evenly spaced phases from crest to trough, and the wave's constants.

    `frequency` is ω/√(gk), `current` the Eulerian mean, and `bernoulli` ½|u|² − u + Gη.
    """

    eta: Floats
    u: Floats
    frequency: float
    current: float
    bernoulli: float


def surfaces(series: SteadySeries, epsilon: arb) -> list[Surface]:
    """Return the approximants through orders 3, 5, 7 and so on. Call it inside `on_balls`."""
    order = series.order
    count = 16 + order // 8 * 8  # from the crest to a quarter of the wavelength
    phases = [arb(i) / (2 * count) for i in range(count + 1)]
    cosines = arb_mat([[(phase * m).cos_pi() for phase in phases] for m in range(order + 1)])

    def resummed(rows: Sequence[Sequence[arb]], first: int) -> Floats:
        """Resum the terms of one parity, which are a series in ε²."""
        terms = [
            np.array([arf((c * epsilon**n).mid().man_exp()) for c in rows[n]], object)
            for n in range(first, order + 1, 2)
        ]
        size = max(abs(float(c)) for term in terms[:2] for c in term)
        if not size:
            return np.zeros((order // 2, len(rows[0])))
        values = [v.astype(float) for v in approximants(jittered(terms, _JITTER * size))]
        return np.array(values[1:] if first == 1 else values)

    def around(terms: Terms) -> Floats:
        """Half a wavelength on, the terms of odd order change sign."""
        rows = arb_mat(order + 1, order + 1)
        for (m, _, _), row in terms.items():
            for n, c in enumerate(row):
                rows[n, m] = c
        at_phases = (rows * cosines).tolist()
        odd, even = resummed(at_phases, 1), resummed(at_phases, 2)
        return np.hstack([even + odd, (even - odd)[:, -2::-1]])

    def constant(row: Sequence[arb]) -> Floats:
        if not any(c != 0 for c in row[1:]):
            return np.full(order // 2, float(row[0]))
        return float(row[0]) + resummed([[c] for c in row], 2)[:, 0]

    current = series.streamfunction.get((0, 0, 1), [arb(0)])
    columns = (
        *map(around, (series.elevation, series.surface_speed)),
        *map(constant, (series.frequency, current, series.bernoulli)),
    )
    return [Surface(*parts) for parts in zip(*columns, strict=True)]


def median(several: Sequence[Surface]) -> Surface:
    """A stray pole spoils one approximant at a point, and the median passes over it."""
    return Surface._make(np.median(parts, axis=0) for parts in zip(*several, strict=True))


class SteadyWave:
    """u − iw as a sum of harmonics of θ + iz, which meets the surface's speed to `accuracy`.

    `spare` takes more harmonics than that needs.
    """

    @np.errstate(all="ignore")
    def __init__(self, surface: Surface, kh: float, accuracy: float, spare: int = 0) -> None:
        self.surface, self.kh, self.crest = surface, kh, surface.eta.max()
        self.theta = np.linspace(0, np.pi, len(surface.eta))
        sizes = [n for n in _HARMONICS if n < 0.6 * len(self.theta)]
        j = np.arange(1, sizes[-1] + 1)
        eta, target = surface.eta[:, None], surface.u - surface.current
        profiles = np.exp(j * (eta - self.crest)) + np.exp(-j * (eta + self.crest + 2 * kh))
        basis = profiles * np.cos(j * self.theta[:, None])
        basis, enough = np.nan_to_num(basis, posinf=0, neginf=0), accuracy * np.abs(target).mean()
        fits, misses = list[Floats](), list[float]()
        for n in sizes:
            fits.append(np.linalg.lstsq(basis[:, :n], target, rcond=1e-15)[0])
            misses.append(np.abs(basis[:, :n] @ fits[-1] - target).max())
            if sum(miss <= enough for miss in misses) > spare:
                break
        enough = max(enough, 2 * min(misses))
        chosen = next(i for i, miss in enumerate(misses) if miss <= enough)
        self._c = fits[min(chosen + spare, len(fits) - 1)]
        self.harmonics = len(self._c)
        self._j = j[: self.harmonics]

    def velocity(self, theta: Floats, z: Floats) -> tuple[Floats, Floats]:
        waves, images = self._sums(self._c, theta, z)
        return (waves + images).real + self.surface.current, (waves - images).imag

    def gradient(self, theta: Floats, z: Floats) -> tuple[Floats, Floats]:
        """Return ∂u/∂x and ∂w/∂x, which are −∂w/∂z and ∂u/∂z."""
        waves, images = self._sums(self._c * self._j, theta, z)
        return -(waves + images).imag, (waves - images).real

    def potentials(self, theta: Floats, z: Floats) -> tuple[Floats, Floats]:
        """Return φ and ψ, without the parts of the mean current."""
        waves, images = self._sums(self._c / self._j, theta, z)
        return (waves + images).imag, (waves - images).real

    def elevation(self, theta: Floats) -> Floats:
        result: Floats = np.polynomial.chebyshev.chebval(np.cos(theta), self._cosines)
        return result

    def is_above(self, theta: Floats, z: Floats, slack: float) -> NDArray[np.bool_]:
        """Whether a point is over the surface. The sum for η is done only where it is close."""
        theta, z = np.broadcast_arrays(theta, z)
        above = np.array(z > self.surface.eta.min())
        phase, height = theta[above], z[above] - slack
        folded = np.abs(phase - 2 * np.pi * np.rint(phase / (2 * np.pi)))
        gap = height - np.interp(folded, self.theta, self.surface.eta)
        close = np.abs(gap) <= np.abs(np.diff(self.surface.eta, 2)).max()
        gap[close] = height[close] - self.elevation(phase[close])
        above[above] = gap > 0
        return above

    def residual(self) -> float:
        """Return how far the two conditions on the surface are from being met, relative to η."""
        eta, _, frequency, current, bernoulli = self.surface
        u, w = self.velocity(self.theta, eta)
        dynamic = ((u * u + w * w) / 2 - u - bernoulli) * frequency**2 + eta
        kinematic = self.potentials(self.theta, eta)[1] / (1 - current) - eta
        return float(max(np.abs(dynamic).max(), np.ptp(kinematic) / 2) / (self.crest or 1))

    @cached_property
    def _cosines(self) -> Floats:
        return cosine_series(self.surface.eta)

    def _sums(
        self, c: Floats, theta: Floats, z: Floats
    ) -> tuple[NDArray[np.complex128], NDArray[np.complex128]]:
        """Return Σ cⱼ exp j(z + iθ), and its image in the bed, each scaled by the crest's."""
        turn = np.cos(theta) + 1j * np.sin(theta)
        waves = _horner(c, np.exp(z - self.crest) * turn)
        if self.kh == np.inf:
            return waves, np.zeros(1, complex)
        # The image is largest at the bed, where the harmonics fall off fast.
        sizes = np.abs(c) * np.exp(-(self._j[: len(c)] - 1) * (self.kh + self.crest))
        count = np.flatnonzero(sizes >= _NEGLIGIBLE * sizes.max())[-1] + 1
        return waves, _horner(c[:count], np.exp(-z - self.crest - 2 * self.kh) * turn)


def _horner(c: Floats, q: NDArray[np.complex128]) -> NDArray[np.complex128]:
    total: NDArray[np.complex128] = q * c[-1]
    for coefficient in c[-2::-1]:
        total += coefficient
        total *= q
    return total


def cosine_series(values: Floats) -> Floats:
    """Return the coefficients of cos jθ, given values from θ = 0 to π."""
    count = len(values) - 1
    c = np.fft.rfft(np.concatenate([values, values[-2:0:-1]])).real / count
    c[[0, -1]] /= 2
    return c

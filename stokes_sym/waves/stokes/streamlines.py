"""The means of a steady wave, along the streamlines that its particles follow.

A particle's mean height is that of its streamline: over x for the solenoidal mean, which keeps
volumes, and over time for the classical one. The circulation along a wavelength of streamline
makes the Stokes drift the time mean of |u|²/c. Both are taken where there is no mean current.
"""

import numpy as np

from stokes_sym.errors import ConvergenceError
from stokes_sym.waves.stokes.resummed import Floats, SteadyWave, cosine_series

_STEPS, _SETTLED = 100, 1e-13
_NODES, _DEEPEST = 48, 20.0  # for the transport: the drift has fallen to exp(−40) by then


class Streamlines:
    """The streamlines with these mean heights, a row for each, from crest to trough."""

    @np.errstate(all="ignore")
    def __init__(self, wave: SteadyWave, heights: Floats, kind: str) -> None:
        self._wave, self._is_classical = wave, kind == "classical"
        self._speed = 1 - wave.surface.current
        self._shares = np.full(len(wave.theta), 1 / (len(wave.theta) - 1))
        self._shares[[0, -1]] /= 2
        theta, eta = wave.theta, wave.surface.eta
        self.top = 0.0
        if self._is_classical:
            self.top = float(np.average(eta, weights=self._shares / (1 - wave.surface.u)))
        z = np.clip(heights, -wave.kh, self.top)[:, None]
        decay = np.exp(z - self.top)
        if wave.kh < np.inf:
            decay = decay * np.expm1(-2 * (z + wave.kh)) / np.expm1(-2 * (self.top + wave.kh))
        rise = (eta - self.top) * decay
        rounding = 1e-14 * wave.crest * np.exp(z)
        for _ in range(_STEPS):  # Newton's method for ψ − c rise = constant, with no mean rise
            u, w = wave.velocity(theta, z + rise)
            delay = 1 / (1 - u)
            weights = self._shares * (delay if self._is_classical else np.ones_like(delay))
            step = (wave.potentials(theta, z + rise)[1] - self._speed * rise) * delay
            step -= delay * _sum(weights * (rise + step)) / _sum(weights * delay)
            rise = rise + step
            if (
                np.abs(step) <= _SETTLED * np.abs(rise).max(axis=1, keepdims=True) + rounding
            ).all():
                break
        else:
            raise ConvergenceError("the streamlines of the resummed wave could not be found.")
        self._rise, self._times = rise, delay / _sum(self._shares * delay)
        self._squares = (u - wave.surface.current) ** 2 + w**2

    def stokes_drift(self) -> Floats:
        return _sum(self._shares * self._times * self._squares)[:, 0] / self._speed

    def displacement(self, row: int, phase: Floats) -> tuple[Floats, Floats]:
        """Return ξ and ζ, given the phase of the mean position, which advances evenly in time.

        That phase is θ + Σ dⱼ sin jθ, for a particle at the phase θ.
        """
        rates, theta = cosine_series(self._times[row]), self._wave.theta
        j = np.arange(1, len(rates))
        d = np.concatenate([[0], rates[1:] / j])
        polynomial = np.polynomial.polynomial.polyval
        folded = phase - 2 * np.pi * np.rint(phase / (2 * np.pi))
        lead = polynomial(np.exp(1j * theta), d).imag
        xi = -np.sign(folded) * np.interp(np.abs(folded), theta + lead, lead)
        for _ in range(4):
            turn = np.exp(1j * (folded + xi))
            xi = xi - (xi + polynomial(turn, d).imag) / polynomial(turn, rates).real
        return xi, polynomial(np.exp(1j * (folded + xi)), cosine_series(self._rise[row])).real


def transport(wave: SteadyWave, kind: str) -> float:
    """Return the drift integrated up to z = 0, with the nodes crowded towards the surface."""
    nodes, weights = np.polynomial.legendre.leggauss(_NODES)
    s, depth = (nodes + 1) / 2, min(wave.kh, _DEEPEST)
    drift = Streamlines(wave, -depth * s**2, kind).stokes_drift()
    return float(depth * (weights * s) @ drift)


def _sum(values: Floats) -> Floats:
    total: Floats = values.sum(axis=-1, keepdims=True)
    return total

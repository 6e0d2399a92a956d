"""raschii's stream-function wave, solved to rounding, as the reference for converged numbers."""

import numpy as np
import raschii
from raschii.wave_fenton import fenton_coefficients
from scipy.optimize import brentq

import stokes_sym as ss

OWN_ERROR = 5e-8  # at the steepest waves, the reference moves this much with its harmonics


class Reference:
    """Heights are from the mean level, as ours are. There is no Eulerian current."""

    def __init__(self, height, depth, length, harmonics=32):
        self.wave = raschii.FentonWave(height / 100, depth, length, N=1, relax=1)
        data = fenton_coefficients(
            height, depth, length, harmonics, 9.81, maxiter=40, tolerance=1e-11, num_steps=10
        )
        self.wave.set_data(data)
        self.depth, self.length, self.c, self.k = depth, length, data["c"], data["k"]
        self.x, self.eta = data["x"], data["eta"] - depth
        self._B, self._j = data["B"][1:], np.arange(1, harmonics + 1)

    def velocity(self, x, z):
        return self.wave.velocity(x, z + self.depth, 0, all_points_wet=True).T

    def _psi(self, x, z):
        jk, h = self._j * self.k, self.depth
        profiles = np.sinh(jk * (z + h)) / np.cosh(jk * h)
        return (self._B * profiles) @ np.cos(jk * x) - self.c * z

    def streamline(self, crest, count=64):
        """Return the mean heights over x and over time, and the drift, of one streamline."""
        x, level = (np.arange(count) + 0.5) * self.length / (2 * count), self._psi(0, crest)
        low = crest - 1.05 * (self.eta[0] - self.eta[-1])
        high = (min(self.eta[0], crest + 0.02 * self.eta[0]) for _ in x)
        tops = np.minimum(list(high), np.interp(x, self.x, self.eta) + 0.05 * self.eta[0])
        z = np.array(
            [
                brentq(lambda z, at=at: self._psi(at, z) - level, low, top, xtol=1e-14)
                for at, top in zip(x, tops, strict=True)
            ]
        )
        delay = 1 / (self.c - self.velocity(x, z)[0])
        return z.mean(), np.average(z, weights=delay), self.c - 1 / delay.mean()


def errors(height, depth, length, tolerance, own=OWN_ERROR):
    """Return each quantity's error, beside its mean size, with our estimate of that error."""
    harmonics = 24 if length < 2 * depth else 32 if length < 5 * depth else 44
    reference = Reference(height, depth, length, harmonics)
    x, eta, flow = reference.x, reference.eta, ss.stokes_wave(depth)
    low = np.full_like(x, -0.4 * min(depth, length / 2) + eta[-1] / 2)
    z, mean_z, drift = reference.streamline(0.98 * eta[0])
    cases = {
        "speed": ("frequency", {}, reference.c * reference.k),
        "elevation": ("elevation", {"x": x}, eta),
        "surface velocity": ("velocity", {"x": x, "z": eta}, reference.velocity(x, eta)),
        "deep velocity": ("velocity", {"x": x, "z": low}, reference.velocity(x, low)),
        "solenoidal drift": ("stokes_drift", {"z": z}, [drift, 0]),
        "classical drift": ("stokes_drift", {"z": mean_z, "mean": "classical"}, [drift, 0]),
    }
    wave = {"height": height, "wavelength": length, "tolerance": tolerance, "full_output": True}
    found = {}
    for name, (quantity, at, right) in cases.items():
        ours, report = ss.evaluate(flow, quantity, **wave, **at)
        if quantity in ("velocity", "stokes_drift"):
            gaps, sizes = np.hypot(*(ours[::2] - right)), np.hypot(*right)
        else:
            gaps, sizes = np.abs(ours - right), np.abs(right)
        found[name] = max(gaps.max() / sizes.mean() - own, 0), report.error
    return found

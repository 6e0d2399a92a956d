"""Numbers from the derived formulas, for one carrier and one envelope. Inputs are not checked."""

import math
from functools import cache, cached_property
from typing import Any

import numpy as np
import sympy as sp

from stokes_sym.numerics.kernels import Kernel, kernel
from stokes_sym.ocean.group import closed_forms, derivation
from stokes_sym.ocean.group.envelopes import Array, Gaussian, GroupEnvelope
from stokes_sym.ocean.group.quadrature import SHORT_OF_POLE, FourierIntegral

_kernel = cache(kernel)
_SHORTEST_CLOSED_WINDOW, _LONGEST_CLOSED_WINDOW = 0.1, 1000.0  # outside, the closed forms cancel


@cache
def _drift(forcing: derivation.Forcing, mean: str) -> sp.ImmutableMatrix:
    return forcing.drift(mean)


class MeanFlow:
    """`carrier` holds k, omega, h and g. x is measured in the frame of the group."""

    def __init__(
        self, carrier: dict[str, float], envelope: GroupEnvelope, theory: str, shallow: bool
    ) -> None:
        self.envelope, self.theory, self.shallow = envelope, theory, shallow
        self.k, self.depth = carrier["k"], carrier["h"]
        self.deep, self.is_plane = self.depth == math.inf, envelope.width == math.inf
        self.response = derivation.response(self.deep, theory, shallow)
        self._known = dict(carrier)
        coefficients = self.response.forcing.coefficients
        values = self._value(sp.ImmutableMatrix([*coefficients.values()]))  # one kernel for all
        self._known |= zip(map(str, coefficients), map(float, values), strict=True)
        self.group_velocity = self._known["c_g"]

    def stokes_drift(self, x: Array, y: Array, z: Array, mean: str) -> Array:
        U, V, W = self._value(_drift(self.response.forcing, mean), z=z)
        square, slope = self.envelope.square(x, y)
        return np.stack([U * square, V * square, W * slope])

    def set_down(self, x: Array, y: Array) -> Array:
        needs_flow = self.response.set_down.has(derivation.u)
        u = self.field("u", x, y, np.zeros(()))[0] if needs_flow else None
        square = self.envelope.square(x, y)[0]
        return np.asarray(self._value(self.response.set_down, square=square, u=u))

    def stokes_displacement(self, y: Array, z: Array) -> Array:
        U = self._value(_drift(self.response.forcing, "solenoidal")[0], z=z)
        return np.asarray(U * self.envelope.passage(y) / self.group_velocity)

    def return_displacement(self, y: Array, z: Array, window: float) -> Array:
        """At a fixed point u = ∂φ/∂x depends on x − c_g t, so its time integral is a step in φ."""
        y, z = np.broadcast_arrays(y, z)
        if window < math.inf:
            ends = self.envelope.centre[0] + window * self.envelope.length * np.array([-1, 1])
            behind, ahead = self.field("p", ends.reshape(2, *[1] * y.ndim), y, z)[0]
            return np.asarray((ahead - behind) / self.group_velocity)
        if self.deep or not self.is_plane:
            return np.zeros(y.shape)
        # All time picks out kx = 0, where every depth is shallow.
        longest = derivation.response(False, self.theory, True).potential
        return np.asarray(self._unit(longest) * self.envelope.passage(y) / self.group_velocity)

    def field(self, parts: str, x: Array, y: Array, z: Array) -> Array:
        """Return a row for each letter of `parts`: p for φ, and u, v and w for its gradient."""
        closed = self._closed_form(parts, x, y, z) if isinstance(self.envelope, Gaussian) else None
        if closed is None:
            return self.integral(parts, x, y, z)
        return np.array(np.broadcast_to(closed, (len(parts), *np.broadcast(x, y, z).shape)))

    @cached_property
    def integral(self) -> FourierIntegral:
        response = self.response
        return FourierIntegral(
            self.envelope,
            lambda kx, K: self._value(response.potential, kx=kx, K=K),
            lambda K, z: self._value(response.profile, K=K, z=z),
            lambda K, z: self._value(response.profile_slope, K=K, z=z),
            self.depth,
            self.pole,
            decays=not self.shallow,
        )

    @cached_property
    def pole(self) -> float:
        """The least kx at which a free wave keeps pace with the group, or inf if it is far off."""

        def divisor(kx: float) -> float:
            return float(self._value(self.response.divisor, kx=kx, K=kx))

        # The carrier is faster than its group, and a wave 8 times shorter is slower.
        # A pole past twice the envelope's band has no effect on the integral.
        shortest = min(8 * self.k, 2 * self.envelope.band[0])
        if shortest <= self.k or divisor(shortest) > 0:
            return math.inf
        if divisor(self.k) <= 0:  # so shallow that the two speeds agree to rounding
            return self.k
        from scipy.optimize import brentq

        return float(brentq(divisor, self.k, shortest, xtol=1e-15 * self.k))

    @property
    def left_out(self) -> float:
        """The height of the spectrum of A² where the integral stops, beside its peak."""
        stop, band = SHORT_OF_POLE * self.pole, self.envelope.band[0]
        if stop >= band:
            return 0.0
        spectrum = np.abs(
            self.envelope.spectrum(np.r_[0, np.linspace(stop, band, 64)], np.zeros(1))
        )
        return float(spectrum[1:].max() / spectrum[0, 0])

    def _closed_form(self, parts: str, x: Array, y: Array, z: Array) -> Array | None:
        length, potential = self.envelope.length, self.response.potential
        x, y, z = np.broadcast_arrays(x / length, y, z / length)
        delta, strength = length / self.envelope.width, self.envelope.amplitude**2
        is_deep_lid = self.deep and self.theory == "rigid-lid"
        if np.any(np.hypot(x, z) > _LONGEST_CLOSED_WINDOW):
            return None
        if is_deep_lid and self.is_plane:
            fields = closed_forms.deep_plane(x, z)
            scaled = [fields[part] / (1 if part == "p" else length) for part in parts]
            return np.asarray(strength * self._unit(potential) * np.stack(scaled))
        on_axis = self.is_plane or not y.any()
        if parts != "p" or not on_axis or np.any(np.abs(x) < _SHORTEST_CLOSED_WINDOW):
            return None
        if is_deep_lid and delta == 1 and not z.any():
            return np.asarray(strength * self._unit(potential) * closed_forms.deep_round(x))
        if self.shallow:
            # Φ is a multiple of kx/(kx² + s²ky²), and stretching y removes s.
            along, slanted = self._unit(potential), self._unit(potential, K=math.sqrt(2))
            stretch = math.sqrt(along / slanted - 1)
            return np.asarray(strength * length * along * closed_forms.shallow(x, delta * stretch))
        return None

    def _unit(self, potential: sp.Expr, K: float = 1.0) -> float:
        """Return Φ at kx = 1, where it is a pure power of the wavenumber."""
        return float(self._value(potential, kx=1.0, K=K))

    def _value(self, formula: Any, **values: Any) -> Any:
        """Evaluate a derived formula, in the shape of all the values given."""
        function: Kernel = _kernel(formula)
        known = self._known | values
        result = function(**{name: known[name] for name in function.arguments})
        if formula.is_Matrix:
            return result
        return np.broadcast_to(result, np.broadcast_shapes(*map(np.shape, values.values())))

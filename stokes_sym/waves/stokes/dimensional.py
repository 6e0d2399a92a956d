"""The quantities of a resummed wave in SI units, at arrays of points."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from stokes_sym.waves.stokes.resummed import Floats, SteadyWave
from stokes_sym.waves.stokes.streamlines import Streamlines, transport

_DRIFTS = ("stokes_drift", "lagrangian_mean", "pseudomomentum")
AT_A_POINT = ("velocity", "local_acceleration", "particle_acceleration", "potential", "pressure")
# What a resummed wave gives, with the number of components.
QUANTITIES = {
    **dict.fromkeys((*_DRIFTS, *AT_A_POINT[:3], "eulerian_mean", "displacement", "transport"), 3),
    **dict.fromkeys(("potential", "pressure", "elevation", "frequency", "wavenumber"), 1),
}
_BLOCK = 8192  # points at once, so that they stay in the processor's cache
_LEVELS = 64  # streamlines at once


class Wave(NamedTuple):
    """`sigma` is the frequency in the frame of the uniform `current`.

    A point counts as wet up to `slack` metres above the surface.
    """

    shape: SteadyWave
    k: float
    sigma: float
    depth: float
    current: float
    g: float
    rho: float
    slack: float

    @property
    def c(self) -> float:
        return self.sigma / self.k

    @property
    def omega(self) -> float:
        return self.sigma + self.k * self.current

    def values(self, name: str, kind: str, x: Floats, z: Floats, t: Floats) -> Sequence[Floats]:
        """Return the components of a quantity, in shapes that broadcast. Dry points are NaN."""
        shape, zero = self.shape, np.zeros(())
        if name in AT_A_POINT:
            return self._in_blocks(name, x, z, t)
        if name == "elevation":
            return [shape.elevation(self.k * x - self.omega * t) / self.k]
        if name in ("frequency", "wavenumber"):
            return [zero + (self.k if name == "wavenumber" else self.omega)]
        if name == "transport":
            return [zero + transport(shape, kind) * self.c / self.k, zero, zero]
        eulerian = zero + shape.surface.current * self.c + self.current
        if name == "eulerian_mean":
            along, up = eulerian, zero
        elif name == "displacement":
            along, up = self._displacement(kind, self.k * x - self.omega * t, z)
        else:
            along, up = self._drift(kind, z) + eulerian * (name == "lagrangian_mean"), zero
        top = Streamlines(shape, np.zeros(0), kind).top / self.k
        is_wet = (z <= top + self.slack) & self._is_over_bed(z)
        return [np.where(is_wet, part, np.nan) for part in (along, zero, up)]

    def at(self, name: str, x: Floats, z: Floats, t: Floats) -> Sequence[Floats]:
        """Return a quantity of a point, wet or not. The pressure leaves out −ρgz."""
        shape, theta, c = self.shape, self.k * x - self.omega * t, self.c
        kz, zero = self.k * z, np.zeros(())
        if name == "potential":
            eulerian = shape.surface.current * c
            mean = self.current * x + eulerian * (x - self.current * t)
            return [shape.potentials(theta, kz)[0] * c / self.k + mean]
        if name == "local_acceleration":
            ux, wx = shape.gradient(theta, kz)
            return [-c * self.omega * ux, zero, -c * self.omega * wx]
        u, w = shape.velocity(theta, kz)
        if name == "velocity":
            return [c * u + self.current, zero, c * w]
        if name == "pressure":
            return [self.rho * c * c * (shape.surface.bernoulli + u - (u * u + w * w) / 2)]
        ux, wx = (c * self.sigma * part for part in shape.gradient(theta, kz))
        return [(u - 1) * ux + w * wx, zero, (u - 1) * wx - w * ux]

    def _in_blocks(self, name: str, *points: Floats) -> Sequence[Floats]:
        result = np.empty((QUANTITIES[name], *np.broadcast(*points).shape))
        rows = result.reshape(len(result), -1)
        blocks = np.nditer(
            points, ["external_loop", "buffered", "zerosize_ok"], order="C", buffersize=_BLOCK
        )
        start = 0
        for x, z, t in blocks:
            block = rows[:, start : (start := start + len(x))]
            with np.errstate(all="ignore"):
                for row, part in zip(block, self.at(name, x, z, t), strict=True):
                    row[:] = part - self.rho * self.g * z if name == "pressure" else part
                phase, slack = self.k * x - self.omega * t, self.k * self.slack
                is_dry = self.shape.is_above(phase, self.k * z, slack) | ~self._is_over_bed(z)
            block[:, is_dry] = np.nan
        return list(result)

    def _is_over_bed(self, z: Floats) -> np.typing.NDArray[np.bool_]:
        return np.asarray(z >= -self.depth * (1 + 1e-12))

    def _drift(self, kind: str, z: Floats) -> Floats:
        levels, index = np.unique(np.nan_to_num(self.k * z), return_inverse=True)
        pieces = np.array_split(levels, 1 + len(levels) // _LEVELS)
        drift = np.concatenate([Streamlines(self.shape, p, kind).stokes_drift() for p in pieces])
        result: Floats = self.c * drift[index].reshape(np.shape(z))
        return result

    def _displacement(self, kind: str, phase: Floats, z: Floats) -> Floats:
        phase, z = np.broadcast_arrays(phase, np.nan_to_num(self.k * z))
        result = np.empty((2, *z.shape))
        for level in np.unique(z):
            line = Streamlines(self.shape, np.array([level]), kind)
            result[:, z == level] = line.displacement(0, phase[z == level])
        return result / self.k

"""The values of a mean on a shear. Its coefficients hold z, so each height is sampled alone."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import mpmath
import numpy as np
import sympy as sp
from numpy.typing import NDArray

from stokes_sym.errors import ResonanceError
from stokes_sym.reading.expressions import exact
from stokes_sym.solver.coefficients.poles import ShearedBalls
from stokes_sym.solver.expansion import Expansion
from stokes_sym.solver.harmonics import Harmonics
from stokes_sym.solver.sampling import Wave

Points = Mapping[str, Any]


class ShearedWave:
    """As `Wave`, but to be called at the balls' precision."""

    has_profile = True

    def __init__(
        self,
        expansion: Expansion,
        components: Sequence[Sequence[Harmonics]],
        amplitudes: Sequence[sp.Expr],
        order: int,
        resum: bool = False,
    ) -> None:
        self.expansion, self.components = expansion, components
        self.amplitudes, self.order, self.resum = amplitudes, order, resum

    def __call__(self, points: Points) -> list[NDArray[Any]]:
        return self._by_height(points, Wave.__call__, np.nan)

    def exactly(self, points: Points, digits: int) -> list[NDArray[Any]]:
        return self._by_height(points, lambda wave, at: wave.exactly(at, digits), mpmath.nan)

    def _by_height(
        self, points: Points, sample: Callable[[Wave, Points], list[NDArray[Any]]], nan: Any
    ) -> list[NDArray[Any]]:
        arrays = np.broadcast_arrays(*map(np.asarray, points.values()))
        flat = {name: array.ravel() for name, array in zip(points, arrays, strict=True)}
        places: dict[Any, list[int]] = {}
        for i, z in enumerate(flat["z"].tolist()):
            places.setdefault(z, []).append(i)
        results = np.full((len(self.components), arrays[0].size), nan)
        for z, where in places.items():
            if np.isfinite(float(z)):
                wave = self._at(exact(z, "z"))
                results[:, where] = sample(wave, {name: a[where] for name, a in flat.items()})
        return [part.reshape(arrays[0].shape) for part in results]

    def _at(self, z: sp.Expr) -> Wave:
        domain = self.expansion.domain
        assert isinstance(domain, ShearedBalls)
        height = domain(z)

        def fixed(field: Harmonics) -> Harmonics:
            shapes = field.map(lambda c: domain.at(c, height)).shapes.items()
            kept = {
                s: {k: c for k, c in t.items() if c != 0 or not c.is_finite()} for s, t in shapes
            }
            return Harmonics(field.ring, kept)

        components = [[*map(fixed, fields)] for fields in self.components]
        if not all(c.is_finite() for fields in components for f in fields for _, _, c in f):
            raise ResonanceError(
                f"critical level: a wave moves with the current at z = {float(z):g}, so the mean "
                "does not hold there; leave that point out"
            )
        return Wave(self.expansion, components, self.amplitudes, self.order, self.resum)

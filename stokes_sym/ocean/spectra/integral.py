"""The sum over the bins of a chunk of spectra, in pieces of bounded size."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from stokes_sym.numerics.dispersion import wavenumber
from stokes_sym.ocean.spectra import bins
from stokes_sym.ocean.spectra.bins import Floats
from stokes_sym.ocean.spectra.guards import Guard
from stokes_sym.ocean.spectra.profiles import MEANS, layer_per_variance, per_variance

_NUMBERS_AT_ONCE = 100_000  # small enough for the processor's cache


@dataclass(frozen=True)
class Integral:
    """What each Dask worker is sent. `levels` has a row for each height, or for each layer."""

    frequency: Floats
    widths: Floats
    direction: Floats | None
    tail_edge: float | None
    levels: Floats
    names: Sequence[str]
    g: float
    dimensions: Sequence[str]
    issued: Counter[str] = field(default_factory=Counter)

    def __call__(self, density: Floats, depth: Floats, *others: NDArray[np.generic]) -> Floats:
        """Turn spectra into (..., quantity, level, east and north).

        `others` are the coordinates along each of the `dimensions`, and then any moments.
        """
        shape = density.shape[: -1 if self.direction is None else -2]
        spectra = density.reshape(-1, *density.shape[len(shape) :])
        depths = np.broadcast_to(depth, shape).ravel()
        labels = [np.broadcast_to(label, shape).ravel() for label in others[: len(self.dimensions)]]
        moments = [
            np.broadcast_to(part, density.shape).reshape(spectra.shape)
            for part in others[len(self.dimensions) :]
        ]
        guard = Guard(dict(zip(self.dimensions, labels, strict=True)), self.issued)
        result = np.empty((len(depths), len(self.names), len(self.levels), 2))
        # At one depth the weights are shared, so a piece is as large as its vectors allow.
        shared = np.all(depths == depths[:1])
        step = max(_NUMBERS_AT_ONCE // len(self.frequency), 1)
        known: dict[int, Floats] = {}
        for guard.start in range(0, len(depths), step):
            part = slice(guard.start, guard.start + step)
            vectors = self._vectors(spectra[part], [m[part] for m in moments], depths[part], guard)
            self._sum(vectors, depths[part], result[part], known if shared else {})
            for place, name in enumerate(self.names):
                if MEANS[name].has_profile:
                    guard.speeds(result[part, place])
        guard.report()
        return result.reshape(*shape, *result.shape[1:])

    def _vectors(
        self, spectra: Floats, moments: list[NDArray[np.generic]], depths: Floats, guard: Guard
    ) -> Floats:
        """Return ∫ density × (east, north) over direction, in the shape (spectra, freq, 2)."""
        with np.errstate(invalid="ignore", over="ignore"):
            if self.direction is None:
                total = spectra.astype(float)
                missing = guard.missing(spectra, total)
                total[missing] = np.nan
                known, useless = guard.moments(
                    total * self.widths, np.stack(moments, axis=-1, dtype=float)
                )
                vectors = total[..., None] * known
                vectors[useless] = np.nan
            else:
                heading, widths = bins.travel(self.direction), bins.direction_widths(self.direction)
                weights = np.stack([heading.real, heading.imag, np.ones_like(widths)]) * widths
                sums = (weights @ spectra.reshape(-1, len(widths)).T).reshape(3, len(spectra), -1)
                if not (sums[2].min() >= 0 and sums[2].max() < bins.FILL):
                    sums[:, guard.missing(spectra, sums[2])] = np.nan
                vectors, total = np.moveaxis(sums[:2], 0, -1), sums[2]
        guard.heights(total @ self.widths, total @ (self.widths * self.frequency), depths, self.g)
        return np.asarray(vectors)

    def _sum(
        self, vectors: Floats, depths: Floats, result: Floats, known: dict[int, Floats]
    ) -> None:
        """Fill `result`, a few levels at a time. `known` keeps the weights while they are few."""
        distinct, place = np.unique(depths, return_inverse=True)
        step = max(_NUMBERS_AT_ONCE // (len(distinct) * len(self.frequency)), 1)
        nodes = self._nodes(distinct) if not known or step < len(self.levels) else []
        for start in range(0, len(self.levels), step):
            part = slice(start, start + step)
            weights = known.get(start)
            if weights is None:
                weights = self._weights(nodes, distinct, self.levels[part])
                known.setdefault(0, weights)
            result[:, :, part] = (weights[place] if len(distinct) > 1 else weights) @ vectors[
                :, None
            ]

    def _nodes(self, depths: Floats) -> list[tuple[Floats, Floats, Floats]]:
        """Return ω, k and the weight in Hz, for the bands and then for any tail."""
        waves = self.frequency > 0
        parts = [(self.frequency[waves], self.widths[waves])]
        if self.tail_edge is not None:
            parts.append(bins.tail_bins(self.frequency.max(), self.tail_edge))
        return [
            (math.tau * f, wavenumber(math.tau * f, depths[:, None, None], self.g), weights)
            for f, weights in parts
        ]

    def _weights(
        self, nodes: list[tuple[Floats, Floats, Floats]], depths: Floats, levels: Floats
    ) -> Floats:
        """Return what each band's density adds, in the shape (depths, quantity, level, freq)."""
        weights = np.zeros((len(depths), len(self.names), len(levels), len(self.frequency)))
        mean = per_variance if levels.shape[1] == 1 else layer_per_variance
        for place, name in enumerate(self.names):
            bands, *tail = (
                mean(name, k, omega, depths[:, None, None], *levels.T[..., None]) * widths
                for omega, k, widths in nodes
            )
            waves = slice(None) if self.frequency.all() else self.frequency > 0
            weights[:, place][..., waves] = bands
            if tail:
                weights[:, place, :, np.argmax(self.frequency)] += tail[0].sum(axis=-1)
        weights[np.isnan(depths)] = np.nan
        return weights

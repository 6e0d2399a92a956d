"""Mean profiles of many spectra at once."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from stokes_sym import __version__
from stokes_sym.errors import InputError, require
from stokes_sym.flows.quantities import G
from stokes_sym.numerics.dispersion import wavenumber
from stokes_sym.ocean.spectra import bins
from stokes_sym.ocean.spectra.bins import Floats
from stokes_sym.ocean.spectra.conventions import SPECTRAL, as_spectra
from stokes_sym.ocean.spectra.profiles import checked_heights, checked_quantity, per_variance
from stokes_sym.reading.ranges import checked_positive

_NUMBERS_AT_ONCE = 600_000
_NUMBERS_IN_CACHE = 60_000
_Z = {"long_name": "height above the mean level", "units": "m", "positive": "up", "axis": "Z"}
_DEPTH = {"standard_name": "sea_floor_depth_below_sea_surface", "units": "m"}


def spectral_drift(
    spectrum: Any,
    *,
    z: ArrayLike = 0.0,
    depth: Any = None,
    quantities: str | Sequence[str] = "stokes_drift",
    tail: bool = False,
    reader: str | None = None,
    g: float = float(G),
) -> Any:
    """Return second-order means of directional spectra, as an xarray Dataset.

    Each quantity comes as NAME_x (east) and NAME_y (north), beside the `depth` that was used.
    Results are NaN below the bed, on land, and for a spectrum with a missing bin. Dask-backed
    input gives a lazy result. This needs the `spectra` extra.

    Parameters
    ----------
    spectrum
        A path, or xarray data as wavespectra reads it: efth(..., freq, dir) in m²/Hz/degree, with
        freq in Hz and dir in degrees, coming from, clockwise from north.
    z
        Heights above the mean level, so z ≤ 0. A sequence becomes the last dimension.
    depth
        A number, `inf` or a DataArray. By default the spectrum's own, or else deep water.
    quantities
        Any of "stokes_drift" (m/s); "transport" (m²/s), its integral over depth; "mean_velocity",
        the mean on the surface-following level whose mean height is z; and "transport_velocity",
        the mean flux of volume between such levels.
    tail
        Continue each spectrum as f⁻⁵ from its highest bin to infinite frequency.
    reader
        One of wavespectra's, such as "ww3" or "swan". By default it is told from the file.
    """
    xarray = require("xarray", "spectra")
    names = [quantities] if isinstance(quantities, str) else list(dict.fromkeys(quantities))
    means = [checked_quantity(name) for name in names]
    heights, g = _heights(z), checked_positive(g, "g")
    if not names:
        raise InputError("there is nothing to compute; name a quantity, such as stokes_drift")
    spectra = as_spectra(spectrum, reader, depth)
    density = spectra.density.drop_vars("z", errors="ignore")
    if density.chunks:
        density = density.chunk(dict.fromkeys(SPECTRAL, -1))
    summed = xarray.apply_ufunc(
        _Integral(spectra.frequency, spectra.direction, heights.ravel(), names, tail, g),
        density,
        spectra.depth,
        input_core_dims=[SPECTRAL, ()],
        output_core_dims=[("quantity", "z", "axis")],
        dask="parallelized",
        output_dtypes=[float],
        dask_gufunc_kwargs={"output_sizes": {"quantity": len(names), "z": heights.size, "axis": 2}},
        keep_attrs=True,  # for the coordinates
    )
    result = xarray.Dataset(coords=summed.coords).assign_coords(z=("z", heights.ravel(), _Z))
    for place, (name, mean) in enumerate(zip(names, means, strict=True)):
        for axis, (letter, way) in enumerate((("x", "eastward"), ("y", "northward"))):
            part = summed.variable.isel(quantity=place, axis=axis)
            part.attrs = {"long_name": f"{way} {mean.title}", "units": mean.units}
            if name == "stokes_drift":
                part.attrs["standard_name"] = f"sea_surface_wave_stokes_drift_{letter}_velocity"
            result[f"{name}_{letter}"] = part if mean.has_profile else part.isel(z=0)
    result["depth"] = (spectra.depth.dims, spectra.depth.data, _DEPTH)
    result.attrs = {
        "Conventions": "CF-1.8",
        "source": f"stokes-sym {__version__}",
        "depth_source": spectra.depth_source,
        "spectral_tail": "f^-5 above the highest bin" if tail else "none",
    }
    return result if heights.ndim else result.isel(z=0)


def _heights(z: ArrayLike) -> Floats:
    try:
        heights = np.asarray(z, dtype=float)
    except (TypeError, ValueError):
        heights = np.empty(0)
    if heights.ndim > 1 or not heights.size:
        raise InputError(f"z must be a number or a list of numbers, not {z!r:.60}")
    return checked_heights(heights)


@dataclass(frozen=True)
class _Integral:
    """The sum over bins, for one chunk of spectra. It is sent to each Dask worker."""

    frequency: Floats
    direction: Floats
    z: Floats
    names: Sequence[str]
    tail: bool
    g: float

    def __call__(self, density: NDArray[Any], depth: Floats) -> Floats:
        """Turn (..., freq, dir) into (..., quantity, z, east and north)."""
        shape = density.shape[:-2]
        spectra = density.reshape(-1, *density.shape[-2:])
        depths = np.broadcast_to(depth, shape).ravel()
        result = np.empty((len(depths), len(self.names) * len(self.z), 2))
        heading, widths = bins.travel(self.direction), bins.direction_widths(self.direction)
        largest = max(len(widths), result.shape[1]) * len(self.frequency)
        step, known = max(_NUMBERS_AT_ONCE // largest, 1), np.empty(0)
        for start in range(0, len(depths), step):
            part = slice(start, start + step)
            distinct, place = np.unique(depths[part], return_inverse=True)
            if not np.array_equal(distinct, known, equal_nan=True):
                known, weights = distinct, self._weights(distinct)
            vectors = _over_directions(spectra[part], heading, widths)
            result[part] = (weights[place] if len(distinct) > 1 else weights) @ vectors
        return result.reshape(*shape, len(self.names), len(self.z), 2)

    def _weights(self, depths: Floats) -> Floats:
        """Return what each frequency's density adds, in the shape (depths, quantity × z, freq)."""
        weights = np.zeros((len(depths), len(self.names) * len(self.z), len(self.frequency)))
        waves = self.frequency > 0
        widths = bins.frequency_widths(self.frequency)[waves]
        weights[..., waves] = self._per_variance(self.frequency[waves], depths) * widths
        if self.tail:
            frequency, shares = bins.tail_bins(self.frequency)
            weights[..., np.argmax(self.frequency)] += (
                self._per_variance(frequency, depths) @ shares
            )
        weights[np.isnan(depths)] = np.nan
        return weights

    def _per_variance(self, frequency: Floats, depths: Floats) -> Floats:
        omega, depth = math.tau * frequency, depths[:, None, None]
        k = wavenumber(omega, depth, self.g)
        means = [per_variance(name, k, omega, depth, self.z[:, None]) for name in self.names]
        return np.concatenate(means, axis=1)


def _over_directions(spectra: NDArray[Any], heading: NDArray[Any], widths: Floats) -> Floats:
    """Return ∫ density × (east, north) over direction, in the shape (spectra, freq, 2)."""
    weights = np.column_stack([heading.real * widths, heading.imag * widths])
    vectors = np.empty((*spectra.shape[:2], 2))
    step = max(_NUMBERS_IN_CACHE // spectra[0].size, 1)
    with np.errstate(invalid="ignore"):
        for start in range(0, len(spectra), step):
            block, target = spectra[start : start + step], vectors[start : start + step]
            plausible = block.min() >= 0 and block.max() < bins.FILL
            np.matmul(block.reshape(-1, len(widths)), weights, out=target.reshape(-1, 2))
            if not plausible:
                target[bins.is_missing(block @ widths)] = np.nan
    return vectors

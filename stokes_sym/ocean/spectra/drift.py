"""Mean profiles of many spectra at once."""

import math
from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from stokes_sym.errors import InputError
from stokes_sym.numerics.constants import G
from stokes_sym.ocean.spectra.bins import Floats
from stokes_sym.ocean.spectra.extra import check_installed
from stokes_sym.ocean.spectra.integral import Integral
from stokes_sym.ocean.spectra.profiles import MEANS, checked_heights, checked_quantity, wet_heights
from stokes_sym.reading.ranges import checked_positive
from stokes_sym.version import __version__
from stokes_sym.vocabulary import checked_dry

if TYPE_CHECKING:
    import xarray as xr

    from stokes_sym.ocean.spectra.conventions import Spectra

_Z = {
    "standard_name": "height",
    "long_name": "height above the mean level",
    "units": "m",
    "positive": "up",
    "axis": "Z",
}
_DEPTH = {"standard_name": "sea_floor_depth_below_sea_surface", "units": "m"}


def spectral_drift(
    spectrum: Any,
    *,
    z: ArrayLike = 0.0,
    layers: ArrayLike | None = None,
    depth: "float | xr.DataArray | None" = None,
    quantities: str | Sequence[str] = "stokes_drift",
    tail: bool = False,
    direction: float | None = None,
    spreading: float | None = None,
    reader: str | None = None,
    g: float = float(G),
    dry: str | None = None,
) -> "xr.Dataset":
    """Return the Stokes drift and other second-order means of wave spectra.

    This needs the `spectra` extra. A `ValidityWarning` names any record whose height or drift is
    physically impossible; for a lazy result it comes when that record is computed.

    Parameters
    ----------
    spectrum
        A path or a pattern of paths; xarray data, such as efth(..., freq, dir) in m²/Hz/degree with
        freq in Hz and dir in degrees, coming from, clockwise from north; or a dict of "hs", "tp"
        and perhaps "gamma", for a JONSWAP spectrum to infinite frequency.
    z
        Heights above the mean level, so z ≤ 0. A sequence becomes the last dimension.
    layers
        In place of `z`, the edges of layers to average over exactly. The result has the middle of
        each as z, with z_top and z_bottom. A layer that the bed cuts is averaged above the bed.
    depth
        A number, `inf` or a DataArray. By default the spectrum's own, or else deep water.
    quantities
        Any of "stokes_drift" (m/s); "transport" (m²/s), its integral over depth; "mean_velocity",
        the mean on the surface-following level whose mean height is z; and "transport_velocity",
        the mean flux of volume between such levels.
    tail
        Continue each spectrum as f⁻⁵ from its highest bin to infinite frequency.
    direction, spreading
        For a spectrum with no directions: where the waves come from, in degrees (for JONSWAP, 270
        by default), and the power n of a cosⁿ spreading. Without `spreading` the crests are long.
    reader
        The format, such as "ww3" or "swan". By default it is told from the file.
    g
        Gravity, in m/s².
    dry
        What a z out of the water gives: "nan" or "error". By default z > 0 is an error, and below
        the bed it is NaN.

    Returns
    -------
    xarray.Dataset
        Each quantity as NAME_x (east) and NAME_y (north), beside the `depth` that was used. They
        are NaN below the bed, on land, and for a spectrum with a missing bin. NetCDF files and
        Dask-backed data give a lazy result.

    Examples
    --------
    >>> means = spectral_drift({"hs": 2, "tp": 8}, z=[0, -5])
    >>> means.stokes_drift_x.values.round(4).tolist()
    [0.0784, 0.0143]
    """
    check_installed()
    from stokes_sym.ocean.spectra.conventions import as_spectra

    names = [quantities] if isinstance(quantities, str) else list(dict.fromkeys(quantities))
    for name in names:
        checked_quantity(name)
    given, g = _heights(z, "z"), checked_positive(g, "g")
    heights = wet_heights(given, math.inf, dry)
    if not names:
        raise InputError("there is nothing to compute; name a quantity, such as stokes_drift")
    levels = heights.reshape(-1, 1) if layers is None else _layers(layers, given)
    results = 2 * len(names) * len(levels)
    spectra = as_spectra(spectrum, reader, depth, direction, spreading, results)
    if checked_dry(dry) == "error":
        wet_heights(levels.max(axis=1), float(spectra.depth.min()), dry)
    is_whole = spectra.edge == math.inf
    summed = _summed(spectra, levels, names, tail and not is_whole, g)
    means = _named(summed, levels, names)
    if np.any(given > 0):
        means = means.assign_coords(z=("z", given.ravel(), _Z))
        means = means.assign({n: v.where(means.z <= 0) for n, v in means.items() if "z" in v.dims})
    means["depth"] = (spectra.depth.dims, spectra.depth.data, _DEPTH)
    continued = "f^-5 above the highest bin" if tail else "none"
    means.attrs = {
        "Conventions": "CF-1.8",
        "title": "Second-order means of wave spectra",
        "source": f"stokes-sym {__version__}",
        "history": "stokes_sym.spectral_drift",
        "depth_source": spectra.depth_source,
        "spectral_tail": "JONSWAP to infinite frequency" if is_whole else continued,
    }
    return means if heights.ndim or layers is not None else means.isel(z=0)


def _heights(z: ArrayLike, name: str) -> Floats:
    try:
        heights = np.asarray(z, dtype=float)
    except (TypeError, ValueError):
        heights = np.empty(0)
    if heights.ndim > 1 or not heights.size:
        raise InputError(f"{name} must be a number or a list of numbers, not {z!r:.60}")
    return heights


def _layers(layers: ArrayLike, heights: Floats) -> Floats:
    """Return the top and the bottom of each layer."""
    if heights.ndim or heights:
        raise InputError("give either z or layers, and not both")
    edges = checked_heights(_heights(layers, "layers")).ravel()
    if len(edges) < 2 or not (np.all(np.diff(edges) > 0) or np.all(np.diff(edges) < 0)):
        raise InputError(
            "layers takes two or more edges that all fall or all rise, as in [0,-1,-5,-20]"
        )
    return np.sort(np.column_stack([edges[:-1], edges[1:]]))[:, ::-1]


def _summed(
    spectra: "Spectra", levels: Floats, names: list[str], tail: bool, g: float
) -> "xr.DataArray":
    """Return the means in the shape (..., quantity, z, east and north)."""
    import xarray as xr

    from stokes_sym.ocean.spectra.files import bounded

    density = spectra.density.drop_vars("z", errors="ignore")
    spectral = ["freq"] if spectra.direction is None else ["freq", "dir"]
    records = [name for name in density.dims if name not in spectral]
    moments = [part.variable for part in spectra.moments]
    if density.chunks:
        density = bounded(density, spectral, 2 * len(names) * len(levels))
        moments = [part.chunk({n: density.chunksizes[n] for n in part.dims}) for part in moments]
    edge = spectra.edge if tail else None
    bands = (spectra.frequency, spectra.widths, spectra.direction)
    summed: xr.DataArray = xr.apply_ufunc(
        Integral(*bands, edge, levels, names, g, list(map(str, records))),
        density,
        spectra.depth.variable,
        *(_labels(density, name) for name in records),
        *moments,
        input_core_dims=[spectral, [], *[[]] * len(records), *[["freq"]] * len(moments)],
        output_core_dims=[("quantity", "z", "axis")],
        dask="parallelized",
        output_dtypes=[float],
        dask_gufunc_kwargs={"output_sizes": {"quantity": len(names), "z": len(levels), "axis": 2}},
        keep_attrs=True,  # for the coordinates
    )
    return summed


def _labels(density: "xr.DataArray", name: Hashable) -> "xr.Variable":
    """Return what a warning calls the records along a dimension: its values, or positions."""
    import dask.array
    import xarray as xr

    size, chunks = density.sizes[name], density.chunksizes.get(name)
    if name in density.coords:
        labels = xr.Variable([name], density[name].values)
        return labels.chunk({name: chunks}) if chunks else labels
    return xr.Variable(
        [name], dask.array.arange(size, chunks=(chunks,)) if chunks else np.arange(size)
    )


def _named(summed: "xr.DataArray", levels: Floats, names: list[str]) -> "xr.Dataset":
    import xarray as xr

    means = xr.Dataset(coords=summed.coords).assign_coords(z=("z", levels.mean(axis=1), _Z))
    is_layered = levels.shape[1] == 2
    for edge, values in zip(("top", "bottom"), levels.T, strict=True) if is_layered else ():
        means.coords[f"z_{edge}"] = "z", values, {"long_name": f"{edge} of the layer", "units": "m"}
    for place, name in enumerate(names):
        mean = MEANS[name]
        for axis, (letter, way) in enumerate((("x", "eastward"), ("y", "northward"))):
            part = summed.variable.isel(quantity=place, axis=axis)
            part.attrs = {"long_name": f"{way} {mean.title}", "units": mean.units}
            if name == "stokes_drift":
                part.attrs["standard_name"] = f"sea_surface_wave_stokes_drift_{way}_velocity"
            if is_layered and mean.has_profile:
                part.attrs["cell_methods"] = "z: mean"
            means[f"{name}_{letter}"] = part if mean.has_profile else part.isel(z=0)
    return means

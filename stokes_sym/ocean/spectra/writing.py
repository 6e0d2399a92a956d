"""Write the means of many spectra as CSV or NetCDF, a part at a time."""

import itertools
import os
from collections.abc import Hashable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from stokes_sym.output.files import replacing
from stokes_sym.output.tables import csv_pieces
from stokes_sym.progress import tracked

if TYPE_CHECKING:
    import xarray as xr

_ROWS_AT_ONCE = 200_000
_SPECTRA_AT_ONCE = 50_000


def write_netcdf(means: "xr.Dataset", path: str | os.PathLike[str]) -> None:
    from stokes_sym.ocean.spectra.cf import compliant

    means = compliant(means)
    with replacing(path, seekable=True) as scratch:
        means.to_netcdf(scratch)


def columns_of(means: "xr.Dataset", dimensions: list[str]) -> dict[str, NDArray[Any]]:
    """Return the spectra's coordinates, z and the means, as arrays that broadcast."""
    others = [name for name in means.coords if name not in dimensions]
    names = [*dimensions[:-1], *others, "z", *(name for name in means if name != "depth")]
    variables: dict[str, Any] = {str(name): means[name].variable for name in names}
    return {name: _plain(v.set_dims(dimensions).values) for name, v in variables.items()}


def dimensions_of(means: "xr.Dataset") -> list[str]:
    """Return the dimensions in the spectra's order, with z last."""
    first = means[next(iter(means))]
    return [*(str(name) for name in first.dims if name != "z"), "z"]


def csv_of(means: "xr.Dataset") -> Iterator[str]:
    dimensions = dimensions_of(means)
    unnumbered = [name for name in dimensions if name not in means.coords]
    # A row's number must not pass for a time or a position.
    renamed = {n: f"{n}_index" for n in unnumbered if n in ("time", "lat", "lon", "x", "y")}
    means = means.assign_coords({name: np.arange(means.sizes[name]) for name in unnumbered})
    means, dimensions = means.rename(renamed), [renamed.get(name, name) for name in dimensions]
    parts = _parts({name: means.sizes[name] for name in dimensions[:-1]}, means.sizes["z"])
    for number, part in enumerate(tracked(parts, "drift", "part")):
        pieces = csv_pieces(columns_of(means.drop_vars("depth").isel(part).compute(), dimensions))
        yield from itertools.islice(pieces, 1 if number else 0, None)  # the header only once


def _parts(sizes: dict[Hashable, int], heights: int) -> list[dict[Hashable, slice]]:
    """Cut the spectra into boxes of bounded size, in the order of the rows."""
    from stokes_sym.ocean.spectra.files import box

    steps = box(sizes, min(_ROWS_AT_ONCE // heights, _SPECTRA_AT_ONCE))
    cuts = (
        [slice(start, start + steps[name]) for start in range(0, max(size, 1), steps[name])]
        for name, size in sizes.items()
    )
    return [dict(zip(sizes, sides, strict=True)) for sides in itertools.product(*cuts)]


def _plain(values: NDArray[Any]) -> NDArray[Any]:
    """Print single precision with its own digits, and bytes as text."""
    if values.dtype == np.float32:
        return values.astype(str).astype(float)
    return np.char.decode(values, errors="replace") if values.dtype.kind == "S" else values

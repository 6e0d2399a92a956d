"""Write the means of many spectra as CSV or NetCDF, a part at a time."""

import itertools
import os
from collections.abc import Iterator
from typing import Any

import numpy as np

from stokes_sym.output.files import replacing
from stokes_sym.output.tables import csv_pieces
from stokes_sym.progress import tracked

_ROWS_AT_ONCE = 200_000
_SPECTRA_AT_ONCE = 50_000


def write_netcdf(means: Any, path: str | os.PathLike[str]) -> None:
    # Encodings that came with the input, such as chunk sizes, need not fit the output.
    means = means.drop_encoding()
    whole = {name: {"_FillValue": None} for name in means.dims if name in means.coords}
    with replacing(path) as scratch:
        means.to_netcdf(scratch, encoding=whole)


def columns_of(means: Any, dimensions: list[str]) -> dict[str, Any]:
    """Return the spectra's coordinates, z and the means, as arrays that broadcast."""
    others = [name for name in means.coords if name not in dimensions]
    names = [*dimensions[:-1], *others, "z", *(name for name in means if name != "depth")]
    return {str(name): _plain(means[name].variable.set_dims(dimensions).values) for name in names}


def dimensions_of(means: Any) -> list[str]:
    """Return the dimensions in the spectra's order, with z last."""
    first = means[next(iter(means))]
    return [*(name for name in first.dims if name != "z"), "z"]


def csv_of(means: Any) -> Iterator[str]:
    dimensions = dimensions_of(means)
    unnumbered = [name for name in dimensions if name not in means.coords]
    means = means.assign_coords({name: np.arange(means.sizes[name]) for name in unnumbered})
    parts = _parts({name: means.sizes[name] for name in dimensions[:-1]}, means.sizes["z"])
    for number, part in enumerate(tracked(parts, "drift", "part")):
        pieces = csv_pieces(columns_of(means.drop_vars("depth").isel(part).compute(), dimensions))
        yield from itertools.islice(pieces, 1 if number else 0, None)  # the header only once


def _parts(sizes: dict[str, int], heights: int) -> list[dict[str, slice]]:
    """Cut the spectra into boxes of bounded size, in the order of the rows."""
    room, steps = max(min(_ROWS_AT_ONCE // heights, _SPECTRA_AT_ONCE), 1), {}
    for name in reversed(sizes):
        steps[name] = max(room, 1)
        room //= max(sizes[name], 1)
    cuts = (
        [slice(start, start + steps[name]) for start in range(0, max(size, 1), steps[name])]
        for name, size in sizes.items()
    )
    return [dict(zip(sizes, box, strict=True)) for box in itertools.product(*cuts)]


def _plain(values: Any) -> Any:
    """Print single precision with its own digits, and bytes as text."""
    if values.dtype == np.float32:
        return values.astype(str).astype(float)
    return np.char.decode(values, errors="replace") if values.dtype.kind == "S" else values

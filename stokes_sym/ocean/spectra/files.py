"""Choose one of wavespectra's readers for a file, and run it."""

import glob
import os
import re
import warnings
from pathlib import Path
from typing import Any

from stokes_sym.errors import InputError, require

# The readers of NetCDF, whose conversions can also be applied to a dataset that is already open.
OF_DATASETS = ("wavespectra", "netcdf", "ww3", "ncswan", "wwm", "era5", "ndbc")
_NETCDF_MARKS = (b"CDF", b"\x89HDF")
_TEXT_MARKS = {b"SWAN": "swan", b"'WAVEWATCH III SPECTRA'": "ww3_station", b"TRIAXYS": "triaxys"}
_SUFFIXES = {".json": "json", ".oct": "octopus", ".spt": "datawell", ".mat": "xwaves"}
_NOT_OF_FILES = ("dataset",)
_SPECTRAL = re.compile("freq|dir", re.IGNORECASE)
_NUMBERS_IN_A_CHUNK = 4_000_000


def readers() -> dict[str, Any]:
    library = require("wavespectra", "spectra")
    names = sorted(name[len("read_") :] for name in dir(library) if name.startswith("read_"))
    return {name: getattr(library, f"read_{name}") for name in names if name not in _NOT_OF_FILES}


def open_spectra(path: str | os.PathLike[str], reader: str | None) -> Any:
    """Return the dataset in a file, or in the NetCDF files that match a pattern.

    NetCDF and Zarr stay on disk, and are left in their own convention.
    """
    known = readers()
    paths = [os.fspath(path)] if os.path.exists(path) else sorted(glob.glob(os.fspath(path)))
    if not paths:
        raise InputError(f"cannot read {path}: there is no such file. Check the path.")
    name = reader or _guessed(Path(paths[0]))
    try:
        with warnings.catch_warnings():
            for category in (DeprecationWarning, FutureWarning, ResourceWarning):
                warnings.simplefilter("ignore", category)
            if name is None or name in OF_DATASETS:
                return _lazily(paths)
            return known[name](paths[0] if len(paths) == 1 else paths)
    except Exception as error:  # the readers raise whatever a wrong or damaged file leads to
        how = f"with the reader '{name}'" if name else "as NetCDF or Zarr"
        reason = " ".join(f"{type(error).__name__}: {error}".split())[:200]
        raise InputError(
            f"cannot read {path} {how} ({reason}). Check that the file is whole, or name another "
            f"reader: {', '.join(known)}"
        ) from error


def _guessed(path: Path) -> str | None:
    """Return the reader that a file's first bytes or suffix call for, or None for xarray."""
    if path.suffix.lower() == ".zarr":
        return None
    try:
        with path.open("rb") as file:
            head = file.read(64).lstrip()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}. Check the path.") from None
    if head.startswith(_NETCDF_MARKS):
        return None
    by_mark = (name for mark, name in _TEXT_MARKS.items() if head.startswith(mark))
    if name := next(by_mark, _SUFFIXES.get(path.suffix.lower())):
        return name
    raise InputError(f"cannot tell the format of {path}. Name its reader: {', '.join(readers())}")


def _check_whole(xarray: Any, path: Path) -> None:
    """The NetCDF library reads what is cut off a classic file as zeros, which is a calm sea."""
    if not path.is_file():
        return
    with path.open("rb") as file:
        if file.read(3) != b"CDF":
            return
    with xarray.open_dataset(path, decode_cf=False) as stored:
        if (size := path.stat().st_size) < stored.nbytes:
            raise EOFError(f"{path.name} has {size:,} bytes, and its values need {stored.nbytes:,}")


def _lazily(paths: list[str]) -> Any:
    """Open in chunks of whole spectra. A reader's own default is one chunk for a whole file."""
    xarray = require("xarray", "spectra")
    for path in paths:
        _check_whole(xarray, Path(path))
    data = xarray.open_dataset(paths[0])
    largest = max(data.variables.values(), key=lambda variable: variable.size)
    chunks, room = {}, _NUMBERS_IN_A_CHUNK
    spectral = [name for name in largest.dims if _SPECTRAL.search(str(name))]
    for name in (*spectral, *(name for name in reversed(largest.dims) if name not in spectral)):
        size = max(largest.sizes[name], 1)
        chunks[name] = size if name in spectral else max(min(room, size), 1)
        room //= size
    if len(paths) == 1:
        return data.chunk(chunks)
    data.close()
    return xarray.open_mfdataset(paths, chunks=chunks, data_vars="minimal", join="exact")

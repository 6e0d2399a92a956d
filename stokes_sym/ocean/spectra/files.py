"""Tell the format of a file, and read it or the files that match a pattern."""

import glob
import io
import math
import os
import re
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

import xarray as xr

from stokes_sym.errors import InputError, StokesSymError, require, unknown
from stokes_sym.ocean.spectra.doubts import unconfirmed
from stokes_sym.ocean.spectra.formats import (
    awac,
    buoys,
    cdip,
    funwave,
    ndbc,
    octopus,
    spotter,
    swan,
    table,
    wavewatch,
)
from stokes_sym.ocean.spectra.formats.lines import text_of
from stokes_sym.ocean.spectra.formats.records import Record, as_dataset

# The layouts of NetCDF, which a dataset that is already open may have too.
OF_DATASETS = (
    "wavespectra",
    "netcdf",
    "ww3",
    "ncswan",
    "wwm",
    "wam",
    "era5",
    "ndbc",
    "cdip",
    "sofar",
)
# Each format of text: its reader, and a pattern that the start of such a file matches.
_TEXT: dict[str, tuple[Callable[[Path], Iterator[Record]], str]] = {
    "swan": (swan.read, r"\A\s*SWAN\s+\d"),
    "ww3_station": (wavewatch.read, r"\A\s*'WAVEWATCH III SPECTRA'"),
    "triaxys": (buoys.triaxys, r"\A\s*TRIAXYS"),
    "ndbc_ascii": (ndbc.read, r"\A\s*#?\s*YY(YY)?\s+MM\s+DD\s+hh"),
    "cdip_ascii": (cdip.read, r"\A\s*File Name:\s*sp"),
    "awac": (awac.read, r"^\W*\$PNOR"),
    "spotter": (spotter.read, r'"(spotterId|frequencyData|waves)"\s*:|(?i:varianceDensity_0)'),
    "obscape": (buoys.obscape, r"#\s*Rows \[Hz\]"),
    "octopus": (octopus.read, r"^\W*nfreqs\W"),
    "funwave": (funwave.grid, r"NumFreq\s+NumDir"),
    "funwave_new": (funwave.components, r"NumFreq"),
    "datawell": (buoys.datawell, r"\A(\s*[-+\d.E]+\s*\n){12}[\d.]+,"),
    "table": (table.read, r"(?!)"),
}
_OF_WAVESPECTRA = ("json", "xwaves")
_SUFFIXES = {".json": "json", ".oct": "octopus", ".spt": "datawell", ".mat": "xwaves"}
READERS = tuple(sorted((*OF_DATASETS, *_TEXT, *_OF_WAVESPECTRA)))
_NETCDF_MARKS = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")
_HEAD = 100_000
_SPECTRAL = re.compile("^f$|freq|dir|theta|omega", re.IGNORECASE)
_NUMBERS_IN_A_CHUNK = 4_000_000
_RESULTS_IN_A_CHUNK = 1_000_000


def checked_reader(reader: str | None) -> str | None:
    """Return a reader's name: one of ours, or any other that wavespectra has."""
    name = reader and reader.lower()
    if name is None or name in READERS:
        return name
    if name == "dataset" or not hasattr(require("wavespectra", "spectra"), f"read_{name}"):
        raise unknown("reader", name, READERS)
    return name


def open_spectra(path: str | os.PathLike[str], reader: str | None, results: int) -> xr.Dataset:
    """Return the dataset in a file, or in the files that match a pattern.

    NetCDF and Zarr stay on disk, in their own convention, in chunks that leave room for `results`
    numbers from each spectrum.
    """
    names = [os.fspath(path)] if os.path.exists(path) else sorted(glob.glob(os.fspath(path)))
    if not (paths := list(map(Path, names))):
        raise InputError(f"cannot read {path}: there is no such file. Check the path.")
    name = reader or _guessed(paths[0])
    if name is None or name in OF_DATASETS:
        with _reading(path, reader):
            return _lazily(paths, results)
    if name in _TEXT:
        records: list[Record] = []
        for one in ndbc.densities(paths) if name == "ndbc_ascii" else paths:
            with _reading(one, name):
                found = list(_TEXT[name][0](one))
                if not found:
                    raise ValueError("it holds no spectrum")
            records += found
        data = as_dataset(records)
    else:
        with _reading(path, name):
            data = _by_wavespectra(name, paths)
    sizes = {n: size for n, size in data["efth"].sizes.items() if n not in ("freq", "dir")}
    return data.chunk() if math.prod(sizes.values()) * results > _RESULTS_IN_A_CHUNK else data


@contextmanager
def _reading(path: str | os.PathLike[str], reader: str | None) -> Iterator[None]:
    try:
        yield
    except (StokesSymError, MemoryError, Warning):
        raise
    except Exception as error:  # libraries raise whatever a wrong or damaged file leads to
        how = f"with the reader '{reader}'" if reader else "as NetCDF or Zarr"
        kind = "" if type(error) is ValueError else f"{type(error).__name__}: "
        raise InputError(
            f"cannot read {path} {how} ({' '.join(f'{kind}{error}'.split())[:200]}). Check that "
            f"the file is whole, or name another reader: {', '.join(READERS)}"
        ) from error


def _guessed(path: Path) -> str | None:
    """Return the reader that a file's start or suffix calls for, or None for xarray."""
    if path.suffix.lower() == ".zarr":
        return None
    try:
        with path.open("rb") as file:
            start = file.read(8)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}. Check the path.") from None
    if start.startswith(_NETCDF_MARKS):
        return None
    if start.startswith(b"MATLAB"):
        return "xwaves"
    if b"WAVE" in start[4:] and b"\0" in start[:4]:
        raise InputError(f"{path} is WAVEWATCH III's binary output; have it write text or NetCDF")
    if start.startswith(b"GRIB"):
        raise InputError(f"{path} is GRIB; convert it to NetCDF, as with ecCodes' grib_to_netcdf")
    head = text_of(path)[:_HEAD]
    marked = (name for name, (_, mark) in _TEXT.items() if re.search(mark, head, re.MULTILINE))
    default = "json" if head.lstrip().startswith("{") else _SUFFIXES.get(path.suffix.lower())
    if name := next(marked, default or ("table" if table.names_frequency(head) else None)):
        return name
    raise InputError(
        f"cannot tell the format of {path}. A table needs a header such as frequency,direction,"
        f"density; for another format name its reader: {', '.join(READERS)}"
    )


def _by_wavespectra(name: str, paths: list[Path]) -> xr.Dataset:
    read = getattr(require("wavespectra", "spectra"), f"read_{name}")
    if name != "json":
        unconfirmed(f"The format '{name}'", "It is read as wavespectra reads it")
    parts: list[xr.Dataset] = [
        read(io.StringIO(text_of(path)) if name == "json" else str(path)) for path in paths
    ]
    return parts[0] if len(parts) == 1 else xr.concat(parts, "time", data_vars="all", join="exact")


def _check_whole(path: Path) -> None:
    """The NetCDF library reads what is cut off a classic file as zeros, which is a calm sea."""
    if not path.is_file():
        return
    with path.open("rb") as file:
        if file.read(3) != b"CDF":
            return
    with xr.open_dataset(path, decode_cf=False) as stored:
        if (size := path.stat().st_size) < stored.nbytes:
            raise EOFError(f"{path.name} has {size:,} bytes, and its values need {stored.nbytes:,}")


def _lazily(paths: list[Path], results: int) -> xr.Dataset:
    """Open in chunks of whole spectra. xarray's own default is one chunk for a whole file."""
    for path in paths:
        _check_whole(path)
    data = xr.open_dataset(paths[0], decode_timedelta=False)
    arrays = data.variables.values()
    largest = max(arrays, key=lambda v: (any(map(_is_spectral, v.dims)), v.size))
    spectral = {name: size for name, size in largest.sizes.items() if _is_spectral(name)}
    records = {name: size for name, size in largest.sizes.items() if name not in spectral}
    room = _NUMBERS_IN_A_CHUNK // max(math.prod(spectral.values()), 1)
    chunks = spectral | box(records, min(room, _RESULTS_IN_A_CHUNK // results))
    if len(paths) == 1:
        return data.chunk(chunks)
    data.close()
    return xr.open_mfdataset(
        paths,
        chunks=chunks,
        decode_timedelta=False,
        data_vars="minimal",
        coords="different",
        compat="no_conflicts",
        join="exact",
    )


def _is_spectral(dimension: Hashable) -> bool:
    return bool(_SPECTRAL.search(str(dimension)))


def box(sizes: Mapping[Hashable, int], room: int) -> dict[Hashable, int]:
    """Return the sides of a box of at most `room` records, filled from the last dimension."""
    sides = {}
    for name in reversed(list(sizes)):
        size = max(sizes[name], 1)
        sides[name] = max(min(room, size), 1)
        room //= size
    return sides


def bounded(density: xr.DataArray, spectral: Sequence[str], results: int) -> xr.DataArray:
    """Make each chunk whole spectra, and few enough of them that its results are small."""
    largest = {n: max(sizes) for n, sizes in density.chunksizes.items() if n not in spectral}
    sides = box(largest, _RESULTS_IN_A_CHUNK // results)
    smaller = {name: side for name, side in sides.items() if side < largest[name]}
    return density.chunk(dict.fromkeys(spectral, -1) | smaller)

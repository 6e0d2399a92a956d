"""The columns that describe the waves of a sea, and what they mean."""

import math
import numbers
import os
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from stokes_sym.errors import InputError, unknown, warn
from stokes_sym.numerics.dispersion import wavenumber
from stokes_sym.ocean.sea.components import MAX_COMPONENTS, Floats, check_count
from stokes_sym.ocean.spectra.bins import travel
from stokes_sym.reading.headings import Column
from stokes_sym.reading.tables import Table, read_table

_RADIANS = {"rad": 1.0, "deg": math.pi / 180}
_METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048}
_PER_METRE = {"rad/m": 1.0, "1/m": 1.0, "/m": 1.0}
COLUMNS = {
    "amplitude": Column(_METRES, ("a", "amp", "ampl")),
    "height": Column(_METRES, ("waveheight",)),
    "kx": Column(_PER_METRE),
    "ky": Column(_PER_METRE),
    "phase": Column(_RADIANS, ("phaseangle", "phi", "φ", "ϕ")),
    "frequency": Column({"hz": 1.0, "1/s": 1.0, "rad/s": 1 / math.tau}, ("f", "freq")),
    "omega": Column({"rad/s": 1.0, "1/s": 1.0}, ("ω", "angularfrequency")),
    "period": Column({"s": 1.0}, ("t",)),
    "k": Column(_PER_METRE, ("wavenumber",)),
    "wavelength": Column(_METRES, ("lambda", "λ")),
    "direction": Column(
        {"deg": 1.0, "rad": 180 / math.pi}, ("dir", "directionfrom", "fromdirection")
    ),
    "angle": Column(_RADIANS),
}
ROW = ("amplitude", "kx", "ky", "phase")
_SCALES = ("k", "wavelength", "omega", "frequency", "period")
_NEEDED = (
    "Give amplitude or height, phase, and either kx and ky, or one of frequency (Hz), omega "
    "(rad/s), period, k and wavelength with one of direction (degrees, coming from) and angle "
    "(radians from +x)"
)
_AGREEMENT = 5e-3  # of columns that say the same thing, as three digits hold them
_K_RANGE = (1e-9, 1e6)

Columns = Mapping[str, Floats]
Namer = Callable[[Any], str]


def read(path: str | os.PathLike[str]) -> Table:
    """Read a table of waves. Beside an amplitude, a height may mean anything, and is not used."""
    without_height = {name: column for name, column in COLUMNS.items() if name != "height"}
    table = read_table(path, without_height, MAX_COMPONENTS)
    return table if "amplitude" in table.values else read_table(path, COLUMNS, MAX_COMPONENTS)


def as_columns(components: Any) -> dict[str, Floats]:
    """Return rows of (amplitude, kx, ky, phase), or named columns, as arrays of one length."""
    if isinstance(components, str | os.PathLike):
        raise InputError("the components must be numbers; for a file use Sea.read(path)")
    if not hasattr(components, "keys"):
        rows = np.atleast_2d(real_array(components, "the components"))
        if rows.ndim != 2 or rows.shape[1] != len(ROW):
            raise InputError(
                f"the components must be rows of (amplitude, kx, ky, phase) or a dict of columns, "
                f"not an array of shape {rows.shape}"
            )
        components = dict(zip(ROW, rows.T, strict=True))
    names = list(components.keys())
    for name in (name for name in names if name not in COLUMNS):
        raise unknown("column", name, COLUMNS)
    arrays = [real_array(components[name], name) for name in names]
    try:
        count = math.prod(np.broadcast_shapes(*(array.shape for array in arrays)))
    except ValueError:
        shapes = ", ".join(f"{n} {array.shape}" for n, array in zip(names, arrays, strict=True))
        raise InputError(f"the columns differ in length: {shapes}; give one value a wave") from None
    if not count:
        raise InputError("there are no waves; give at least one")
    check_count(count)
    return {n: array.ravel() for n, array in zip(names, np.broadcast_arrays(*arrays), strict=True)}


def random_waves(
    variance: Floats, frequency: Floats, direction: Floats, seed: int
) -> dict[str, Floats]:
    """Return a wave for each bin of variance (frequencies, directions)."""
    if isinstance(seed, bool) or not isinstance(seed, numbers.Integral) or seed < 0:
        raise InputError(f"the seed must be a whole number from 0 up, not {seed!r}")
    # NumPy promises the same raw stream for good, which it does not for its distributions.
    bits = np.random.PCG64(seed).random_raw(variance.shape)
    return {
        "amplitude": np.sqrt(2 * variance),
        "frequency": frequency[:, None],
        "direction": direction,
        "phase": (bits >> 11) * (math.tau / 2**53),
    }


def real_array(value: Any, what: str) -> Floats:
    """Return finite real numbers as an array."""
    if isinstance(value, np.ma.MaskedArray):
        value = np.ma.filled(value.astype(float), np.nan)
    try:
        array = np.asarray(value)
        array = array.astype(float) if array.dtype.kind == "O" else array
    except (TypeError, ValueError):
        array = np.asarray(None)
    if array.dtype.kind in "mM":
        raise InputError(f"{what} holds dates or durations; divide by numpy.timedelta64(1, 's')")
    if array.dtype.kind not in "iuf":
        raise InputError(f"{what} must be real numbers, not {value!r:.60}")
    if not np.isfinite(array).all():
        raise InputError(f"{what} must be finite; remove each NaN and inf")
    return array.astype(float, copy=False)


def as_rows(columns: Columns, depth: float, g: float, name_of: Namer) -> Floats:
    """Return rows of (amplitude, kx, ky, phase). `name_of` says which row a message is about."""
    if "height" in columns:
        if "amplitude" in columns:
            raise InputError("the height is twice the amplitude; give only one of them")
        columns = {**columns, "amplitude": columns["height"] / 2}
    if not columns.keys() >= {"amplitude", "phase"}:
        raise _missing("amplitude" if "amplitude" not in columns else "phase")
    lengths = {n: _wavenumber(n, columns[n], depth, g, name_of) for n in _SCALES if n in columns}
    headings = {n: _heading(n, columns[n]) for n in ("angle", "direction") if n in columns}
    if columns.keys() & {"kx", "ky"}:
        if not columns.keys() >= {"kx", "ky"}:
            raise _missing("ky" if "kx" in columns else "kx")
        vector, source = columns["kx"] + 1j * columns["ky"], "kx and ky"
    elif lengths and headings:
        scale, heading = next(iter(lengths)), next(iter(headings))
        vector, source = lengths[scale] * headings[heading], f"{scale} and {heading}"
    else:
        raise _missing("direction" if lengths else "frequency or wavenumber")
    k = np.abs(vector)
    for row in np.flatnonzero(~((k >= _K_RANGE[0]) & (k <= _K_RANGE[1]))):
        raise InputError(
            f"{name_of(row)}: the wavenumber is {k[row]:g} rad/m, and must be from "
            f"{_K_RANGE[0]:g} to {_K_RANGE[1]:g}. Leave that wave out"
        )
    errors = {n: other / k - 1 for n, other in lengths.items()}
    for name, error in (errors | {n: other - vector / k for n, other in headings.items()}).items():
        for row in np.flatnonzero(np.abs(error) > _AGREEMENT):
            raise InputError(
                f"{name_of(row)}: {name} disagrees with {source} at depth {depth:g}. "
                "Check the depth and the conventions, or remove a column"
            )
    return np.column_stack([columns["amplitude"], vector.real, vector.imag, columns["phase"]])


def _missing(what: str) -> InputError:
    return InputError(f"there is no column for {what}. {_NEEDED}")


def _wavenumber(name: str, values: Floats, depth: float, g: float, name_of: Namer) -> Floats:
    for row in np.flatnonzero(values <= 0):
        raise InputError(f"{name_of(row)}: {name} must be positive, not {values[row]:g}")
    with np.errstate(all="ignore"):
        if name in ("wavelength", "period"):
            values = math.tau / values
        if name in ("k", "wavelength"):
            return values
        return wavenumber(math.tau * values if name == "frequency" else values, depth, g)


def _heading(name: str, values: Floats) -> Any:
    """Return the unit vector of travel, as x + iy."""
    return np.exp(1j * values) if name == "angle" else travel(values)


def check_angles(table: Table) -> None:
    """Warn of angles with no unit that seem to be in the wrong one, or refuse if that is sure."""
    directions = [] if "direction" in table.stated_units else table.values.get("direction", [])
    if any(d % 1 for d in directions) and max(map(abs, directions)) <= 1.01 * math.tau:
        warn(
            "direction is read in degrees, but stays within 2*pi, which looks like radians. "
            "Head the column 'direction (deg)' or 'direction (rad)'"
        )
    for name, most in (("angle", 1.01 * math.tau), ("phase", 4 * math.tau)):
        largest = max(map(abs, table.values.get(name, [0.0])))
        if name not in table.stated_units and most < largest <= 360:
            doubt = (
                f"{name} is read in radians, but reaches {largest:g}, which looks like degrees. "
                f"Head the column '{name} (deg)' or '{name} (rad)'"
            )
            if name == "angle":
                raise InputError(doubt)
            warn(doubt)

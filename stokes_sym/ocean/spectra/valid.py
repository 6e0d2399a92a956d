"""CF's valid_min, valid_max and valid_range, outside which a value is missing."""

import math
from collections.abc import Hashable, Iterable

import numpy as np
import xarray as xr

from stokes_sym.errors import warn
from stokes_sym.ocean.spectra.bins import Floats

_ROUNDING = 1e-6  # a limit and the values may differ in precision


def masked(data: xr.Dataset, names: Iterable[Hashable], density: Hashable) -> xr.Dataset:
    """Return the dataset with NaN wherever these variables are outside their stated range."""
    for name in names:
        low, high = _limits(data[name])
        if low > -math.inf or high < math.inf:
            variable = data[name].variable.to_base_variable()
            values = xr.apply_ufunc(
                _within,
                variable,
                kwargs={"low": low, "high": high, "name": name if name == density else None},
                dask="parallelized",
                output_dtypes=[np.result_type(variable.dtype, np.float32)],
                keep_attrs=True,
            )
            data = data.assign({name: values})
    return data


def _limits(variable: xr.DataArray) -> tuple[float, float]:
    """Return the range of the values as xarray has unpacked them."""
    attrs, encoding = variable.attrs, variable.encoding
    stated = [attrs.get("valid_min", -math.inf), attrs.get("valid_max", math.inf)]
    stated = list(np.ravel(attrs.get("valid_range", []))) or stated
    if len(stated) != 2 or variable.dtype.kind not in "fiu":
        return -math.inf, math.inf
    scale, offset = float(encoding.get("scale_factor", 1)), float(encoding.get("add_offset", 0))
    limits = []
    for limit, default in zip(map(np.ravel, stated), (-math.inf, math.inf), strict=True):
        value = float(limit[0]) if limit.size and limit.dtype.kind in "fiu" else default
        # CF wants the limits packed, as the values are. Real ones beside packed integers are not.
        is_packed = limit.dtype.kind != "f" or np.dtype(encoding.get("dtype", float)).kind == "f"
        limits.append(value * scale + offset if is_packed else value)
    low, high = limits[::-1] if scale < 0 and limits[0] > limits[1] else limits
    # WAVEWATCH III marks what is missing by a fill value. The range that it gives a density is
    # nominal, and would make a logarithm missing wherever that is negative.
    is_wavewatch = "globwave_name" in attrs and variable.name in ("efth", "ef", "f")
    is_logarithm = low == 0 and "log" in str(attrs.get("units", "")).lower()
    if is_wavewatch or is_logarithm or not low < high:
        return -math.inf, math.inf
    slack = _ROUNDING * abs(offset)
    return low - _ROUNDING * abs(low) - slack, high + _ROUNDING * abs(high) + slack


def _within(values: Floats, low: float, high: float, name: Hashable | None) -> Floats:
    outside = (values < low) | (values > high)
    if name is not None and outside.any():
        warn(
            f"{name} has values such as {values[outside][0]:g} outside its valid range, {low:.5g} "
            f"to {high:.5g}, so their spectra are missing. If they are true, delete its "
            "valid_min, valid_max or valid_range."
        )
    return np.where(outside, np.float32("nan"), values)

"""The means as the CF conventions want them in a file."""

import numpy as np
import xarray as xr

_DESCRIBED = {
    "time": {"standard_name": "time", "long_name": "time"},
    "lat": {"standard_name": "latitude", "long_name": "latitude", "units": "degrees_north"},
    "lon": {"standard_name": "longitude", "long_name": "longitude", "units": "degrees_east"},
    "x": {"standard_name": "projection_x_coordinate", "long_name": "x"},
    "y": {"standard_name": "projection_y_coordinate", "long_name": "y"},
}
_AXES = {"lat": "Y", "lon": "X", "y": "Y", "x": "X"}
_ALIASES = {"latitude": "lat", "longitude": "lon"}
_TIME = {"units": "seconds since 1970-01-01", "dtype": "float64"}


def compliant(means: xr.Dataset) -> xr.Dataset:
    """Return a copy with the attributes, types and order of dimensions that CF 1.8 asks for."""
    # Encodings that came with the input, such as chunk sizes, need not fit the output.
    means = means.drop_encoding()
    for name in [name for name in means.dims if name in means.coords]:
        index = means.indexes[name]
        is_ordered = index.is_monotonic_increasing or index.is_monotonic_decreasing
        if name == "z" and not (is_ordered and index.is_unique):
            means = means.drop_duplicates("z").sortby("z")
        elif not index.is_unique or (means[name].dtype.kind in "OUS" and name != "time"):
            # CF's own coordinates are distinct numbers, so these labels get another dimension.
            labels = means[name].variable.to_base_variable()
            means = means.drop_vars([name]).rename_dims({name: f"{name}_index"})
            means.coords[name] = f"{name}_index", labels.values, labels.attrs
        elif not is_ordered:
            means = means.sortby(name)
    if "z_top" in means.coords:
        edges = [means["z_bottom"].values, means["z_top"].values]
        falls = means["z"].values[0] > means["z"].values[-1]
        means["z_bounds"] = ("z", "edge"), np.column_stack(edges[::-1] if falls else edges)
        means["z_bounds"].encoding["_FillValue"] = None
        means["z"].attrs["bounds"] = "z_bounds"
    for name in means.coords:
        _describe(str(name), means.variables[name], name in means.dims)
    axes = {means[name].attrs.get("axis"): name for name in means.dims if name in means.coords}
    last = [axes[axis] for axis in "TZYX" if axis in axes]
    return means.transpose(..., *last, "edge", missing_dims="ignore")


def _describe(name: str, coordinate: xr.Variable, is_dimension: bool) -> None:
    """Keep only attributes that still hold. Those of the input may be packed, stale or not CF's."""
    if is_dimension or name.startswith("z_"):
        coordinate.encoding["_FillValue"] = None
    if coordinate.dtype.kind in "Mm":
        coordinate.encoding |= _TIME if coordinate.dtype.kind == "M" else {"dtype": "float64"}
    elif coordinate.dtype.kind == "O" and name == "time":  # of a model's own calendar
        coordinate.encoding |= _TIME
    elif coordinate.dtype.kind in "iu":  # CF 1.8 has no long or unsigned integers
        fits = np.abs(coordinate.values).max(initial=0) < 2**31
        coordinate.encoding["dtype"] = "int32" if fits else "float64"
    if name == "z":
        return
    kept = {
        key: coordinate.attrs[key] for key in ("long_name", "units") if coordinate.attrs.get(key)
    }
    kind = _ALIASES.get(name, name)
    is_bare = kind in ("x", "y") and "units" not in kept
    is_bare |= kind == "time" and coordinate.dtype.kind not in "MO"
    described = {} if is_bare else dict(_DESCRIBED.get(kind, {}))
    if described and is_dimension:
        described["axis"] = _AXES.get(kind, "T")
    coordinate.attrs = {"long_name": name.replace("_", " ")} | kept | described

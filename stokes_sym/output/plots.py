"""Values on a grid as a figure: a profile, a line or a map, one panel per quantity."""

import os
import re
import textwrap
from collections.abc import Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from stokes_sym.errors import InputError, require
from stokes_sym.output.files import check_writable, output_format, replacing
from stokes_sym.output.plotted_surface import Air, Surface

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Array = NDArray[Any]
# With no date in it, a figure's file changes only when the figure does.
_METADATA: dict[str, dict[str, None]] = {
    "png": {},
    "pdf": {"CreationDate": None},
    "svg": {"Date": None},
}
_KNOWN_LABELS = {"x": "x (m)", "y": "y (m)", "z": "z (m)", "t": "t (s)"}
_UPWARD = ("z", "s")
_MOST_PANELS = 24
_MOST_MARKERS = 25
_PANEL_INCHES = {"profile": (3.4, 4.2), "line": (7.0, 2.3), "map": (7.0, 2.8)}


def check_path(path: str | os.PathLike[str]) -> None:
    """Raise now what `save` would raise for this path, before any long work."""
    output_format(path, list(_METADATA), strict=True)
    check_writable(path)
    require("matplotlib", "plot")


def check_plot(path: str | os.PathLike[str], axes: Mapping[str, ArrayLike]) -> None:
    """Raise now what `plot` would raise for this path and these axes, before any long work."""
    check_path(path)
    varying = [name for name, axis in axes.items() if np.size(axis) > 1]
    if not varying:
        raise InputError("a plot needs something that varies; give a range, such as z=-20:0:41")
    if len(varying) > 2:
        raise InputError(
            f"a plot shows one or two ranges, but {', '.join(varying)} all vary; "
            "give single values to all but two"
        )


def plot(
    path: str | os.PathLike[str],
    axes: Mapping[str, ArrayLike],
    values: Mapping[str, ArrayLike],
    *,
    title: str = "",
    labels: Mapping[str, str] = MappingProxyType({}),
    surface: Surface | None = None,
) -> None:
    """Draw `values` over the grid of `axes`, and write a PNG, PDF or SVG file by the suffix.

    Each array of values has one dimension per axis, in the order of `axes`, or broadcasts to
    that. An axis of length one is named in the subtitle. z or s points up, and NaN is left
    blank. `labels` maps a name to "meaning (unit)". `surface` returns the elevation, given the
    axes other than z as arrays that broadcast; a map then ends at a smooth line there.
    """
    check_plot(path, axes)
    save(draw(axes, values, title, labels, surface), path)


def draw(
    axes: Mapping[str, ArrayLike],
    values: Mapping[str, ArrayLike],
    title: str,
    labels: Mapping[str, str],
    surface: Surface | None = None,
) -> "Figure":
    """Return the figure that `plot` saves."""
    if not 1 <= len(values) <= _MOST_PANELS:
        raise InputError(f"a plot shows 1 to {_MOST_PANELS} quantities, not {len(values)}")
    points = {name: _points(axis) for name, axis in axes.items()}
    varying = {name: axis for name, axis in points.items() if axis.size > 1}
    grids = {name: _on_grid(name, value, points) for name, value in values.items()}
    kind = "map" if len(varying) == 2 else "profile" if set(varying) & set(_UPWARD) else "line"
    columns = min(len(grids), 4) if kind == "profile" else -(-len(grids) // 4)
    rows = -(-len(grids) // columns)
    width, height = _PANEL_INCHES[kind]
    fixed = ", ".join(setting(n, axis[0], labels) for n, axis in points.items() if axis.size == 1)
    size = (max(width * columns, 5.0), height * rows + 0.8)
    drawing, panels = figure(rows, columns, title=title, subtitle=fixed, size=size)
    air = None
    has_gaps = any(np.isnan(grid).any() for grid in grids.values())
    if surface and kind == "map" and has_gaps and "z" in points:
        air = Air(surface, points, *_across_and_up(varying))
    for panel, (name, grid) in zip(panels, grids.items(), strict=False):
        if kind == "map":
            _map(panel, varying, name, grid, labels, air)
        else:
            _curve(panel, varying, name, grid, labels)
        if not np.isfinite(grid).any():
            panel.text(0.5, 0.5, "no values here", ha="center", transform=panel.transAxes)
    for panel in panels[len(grids) :]:
        panel.remove()
    return drawing


def figure(
    rows: int = 1,
    columns: int = 1,
    *,
    title: str = "",
    subtitle: str = "",
    size: tuple[float, float] | None = None,
) -> tuple["Figure", list["Axes"]]:
    """Return an empty figure in the package's style, and its panels row by row.

    `size` is in inches. The figure is unknown to pyplot, so it needs no display and no closing.
    """
    size = size or (min(6.5 * columns, 12.0), 3.2 * rows + 0.6)
    drawing: Figure = require("matplotlib.figure", "plot").Figure(size, layout="constrained")
    panels = list(drawing.subplots(rows, columns, squeeze=False).flat)
    for panel in panels:
        panel.spines[["top", "right"]].set_visible(False)
        panel.grid(color="0.9", linewidth=0.6)
        panel.set_axisbelow(True)
        panel.ticklabel_format(scilimits=(-3, 5), useOffset=False)
    lines = [line for part in (title, subtitle) for line in textwrap.wrap(part, int(size[0] * 11))]
    if lines:
        drawing.suptitle("\n".join(lines), fontsize=11, parse_math=False, usetex=False)
    return drawing, panels


def save(figure: "Figure", path: str | os.PathLike[str]) -> None:
    """Write a figure, in the format of the suffix. An old file stays until the new one is whole."""
    form = output_format(path, list(_METADATA), strict=True)
    with replacing(path) as scratch:
        figure.savefig(scratch, format=form, dpi=150, metadata=_METADATA[form])


def _points(axis: ArrayLike) -> Array:
    """Return an axis as floats, dates or names."""
    points = np.ravel(axis)
    if points.dtype.kind == "M":
        return points
    if points.size and isinstance(points[0], str):
        marks = r"\$" if points.size > 1 else "$"  # tick labels cannot turn mathtext off
        return np.array([name.replace("$", marks) for name in points])
    return points.astype(float)


def _on_grid(name: str, value: ArrayLike, points: Mapping[str, Array]) -> Array:
    """Return the values with one dimension per varying axis, and NaN for what is not finite."""
    array = np.asarray(value, dtype=float)
    whole = tuple(axis.size for axis in points.values())
    shape = tuple(size for size in whole if size > 1)
    if array.shape != shape:
        try:
            array = np.broadcast_to(array, whole).reshape(shape)
        except ValueError:
            raise InputError(
                f"{name} has shape {array.shape}, but the axes make a grid of {whole}; "
                "give one value per point"
            ) from None
    return np.where(np.isfinite(array), array, np.nan)


def _curve(
    panel: "Axes", axes: Mapping[str, Array], name: str, grid: Array, labels: Mapping[str, str]
) -> None:
    ((along, points),) = axes.items()
    order = np.argsort(points, kind="stable")
    pairs = [(along, points[order]), (name, grid[order])]
    (across, x), (up, y) = reversed(pairs) if along in _UPWARD else pairs
    panel.plot(x, y, marker="o" if points.size <= _MOST_MARKERS else "", markersize=3)
    if points.dtype.kind == "f" and points.min() < points.max():  # keep the dry part in view
        (panel.set_ylim if along in _UPWARD else panel.set_xlim)(points.min(), points.max())
    if along in _UPWARD:  # a narrow panel: keep ticks, their power of ten and the label apart
        panel.locator_params(axis="x", nbins=4)
        panel.xaxis.labelpad = 14
    _name_axes(panel, across, up, labels, slanted=x.dtype.kind != "f")


def _across_and_up(axes: Mapping[str, Array]) -> tuple[str, str]:
    across, up = sorted(axes, key=lambda axis: (axis in _UPWARD, axis == "y", axis != "x"))
    return across, up


def _map(
    panel: "Axes",
    axes: Mapping[str, Array],
    name: str,
    grid: Array,
    labels: Mapping[str, str],
    air: Air | None,
) -> None:
    across, up = _across_and_up(axes)
    grid = grid.T if across == next(iter(axes)) else grid
    columns, rows = np.argsort(axes[across]), np.argsort(axes[up])
    finite = grid[np.isfinite(grid)]
    colours: dict[str, Any] = {"cmap": "viridis"}
    if finite.size and finite.min() < 0 < finite.max():
        # Grey at zero, so that it differs from the white of a missing value.
        colours = {"cmap": "coolwarm", "vmin": -abs(finite).max(), "vmax": abs(finite).max()}
    panel.grid(False)
    x, y, ordered = axes[across][columns], axes[up][rows], grid[np.ix_(rows, columns)]
    is_cut = air is not None and 0 < finite.size < grid.size
    if air and is_cut:
        colours = {"vmin": finite.min(), "vmax": finite.max()} | colours
        ordered = air.filled(ordered)
    mesh = panel.pcolormesh(
        x, y, ordered, shading="gouraud" if air else "nearest", rasterized=True, **colours
    )
    if air and is_cut:
        air.draw(panel)
    bar = panel.figure.colorbar(mesh, ax=panel, pad=0.02)
    bar.set_label(_label(name, labels), parse_math=False, usetex=False)
    _name_axes(panel, across, up, labels, slanted=x.dtype.kind != "f")


def _name_axes(
    panel: "Axes", across: str, up: str, labels: Mapping[str, str], slanted: bool
) -> None:
    if slanted:  # dates and names would run together
        panel.tick_params(axis="x", labelrotation=30)
    panel.set_xlabel(_label(across, labels), parse_math=False, usetex=False)
    panel.set_ylabel(_label(up, labels), parse_math=False, usetex=False)


def _label(name: str, labels: Mapping[str, str]) -> str:
    label = labels.get(name) or _KNOWN_LABELS.get(name, name)
    if name in _KNOWN_LABELS and name not in re.findall(r"\w+", label):
        label = f"{name}, {label}"  # x and y may have the same meaning
    return textwrap.fill(label, 32)


def setting(name: str, value: Any, labels: Mapping[str, str]) -> str:
    """Return a fixed axis as "x = 2.5 m"."""
    if isinstance(value, np.datetime64):
        return f"{name} = {np.datetime_as_string(value, unit='s')}"
    if isinstance(value, str):
        return f"{name} = {value}"
    unit = re.search(r" \(([^()]+)\)$", labels.get(name) or _KNOWN_LABELS.get(name, ""))
    return f"{name} = {value:.6g}" + (f" {unit[1]}" if unit else "")

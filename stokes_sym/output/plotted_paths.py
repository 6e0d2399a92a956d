"""Particle paths as a picture of their orbits, seen from the side and, if need be, from above."""

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from stokes_sym.errors import InputError
from stokes_sym.output import plots

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Array = NDArray[Any]
_MOST_PATHS, _MOST_NAMED = 400, 10


def check_paths(path: str | os.PathLike[str], axes: Mapping[str, Array]) -> None:
    """Raise now what drawing and saving would raise, before any long work."""
    plots.check_path(path)
    if np.size(axes.get("t", 0)) < 2:
        raise InputError("a picture of paths needs a range of times, such as t=0:20:401")
    if (count := np.prod([axis.size for n, axis in axes.items() if n != "t"])) > _MOST_PATHS:
        raise InputError(f"a picture shows at most {_MOST_PATHS} paths, not {count}; ask for fewer")


def draw_paths(
    axes: Mapping[str, Array], positions: Array, title: str, labels: Mapping[str, str]
) -> "Figure":
    """`positions` has x, y and z, each with a dimension for every axis. Scales are equal."""
    times, others = axes["t"], {name: axis for name, axis in axes.items() if name != "t"}
    by_time = np.moveaxis(positions, 1 + list(axes).index("t"), -1)[..., np.argsort(times)]
    paths = by_time.reshape(3, -1, times.size)
    varying = {name: axis for name, axis in others.items() if axis.size > 1}
    grids = np.meshgrid(*varying.values(), indexing="ij")
    names = [
        ", ".join(plots.setting(n, g.flat[i], labels) for n, g in zip(varying, grids, strict=True))
        for i in range(paths.shape[1])
    ]
    fixed = [plots.setting(n, axis[0], labels) for n, axis in others.items() if axis.size == 1]
    span = f"t = {times.min():.6g} s (dot) to {times.max():.6g} s (triangle)"
    moves = np.nan_to_num(np.abs(paths - paths[..., :1])).max(axis=(1, 2))
    views = [(0, 2)] if not moves[1] else [(1, 2)] if not moves[0] else [(0, 2), (0, 1)]
    drawing, panels = plots.figure(
        1,
        len(views),
        title=title,
        subtitle=", ".join([*fixed, span]),
        size=(4 + 3.5 * len(views), 6),
    )
    for panel, (across, up) in zip(panels, views, strict=True):
        for i in np.flatnonzero(np.isfinite(paths).all(axis=0).any(axis=-1)):
            x, y = paths[across, i], paths[up, i]
            (line,) = panel.plot(x, y, linewidth=1, label=names[i])
            for end, marker in ((0, "o"), (-1, "^")):
                panel.plot(x[end], y[end], marker, color=line.get_color(), markersize=5)
        panel.set_aspect("equal", adjustable="datalim")
        panel.set_xlabel(f"{'xyz'[across]} (m)")
        panel.set_ylabel(f"{'xyz'[up]} (m)")
        if not panel.lines:
            panel.text(0.5, 0.5, "no values here", ha="center", transform=panel.transAxes)
    if varying and panels[0].lines and len(names) <= _MOST_NAMED:
        legend = drawing.legend(*panels[0].get_legend_handles_labels(), loc="outside right center")
        for text in legend.get_texts():
            text.set_parse_math(False)
    return drawing

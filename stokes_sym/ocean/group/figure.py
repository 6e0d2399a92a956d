"""A figure of the mean flow under a group, and of the net displacement."""

import math
import os
from typing import TYPE_CHECKING, Protocol

import numpy as np

from stokes_sym.errors import InputError
from stokes_sym.ocean.group.envelopes import Array
from stokes_sym.output import plots

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_POINTS = 121
_STILL = 2e-4  # of the greatest speed: no streamlines are drawn in slower water
_BLUE, _RED = "#2166ac", "#b2182b"


class Group(Protocol):
    """What is drawn of a `WaveGroup`."""

    period: float
    k: float
    length: float
    width: float
    depth: float
    window: float
    theory: str

    def stokes_drift(self, x: Array, y: Array, z: Array, mean: str) -> Array: ...
    def return_flow(self, x: Array, y: Array, z: Array) -> Array: ...
    def stokes_displacement(self, y: Array | float, z: Array) -> Array: ...
    def return_displacement(self, y: Array | float, z: Array) -> Array: ...
    def transition_depth(self, y: float) -> Array: ...


def plot(
    group: Group,
    path: str | os.PathLike[str],
    x: Array,
    y: Array,
    z: Array,
    mean: str,
    centre: float,
) -> None:
    if not (x.size and y.size and z.size):
        raise InputError("there are no points to draw; give x, y and z a value each")
    reach = 4 * group.length
    x = _spread(x, centre - reach, centre + reach)
    plots.check_plot(path, {"x": x})
    lowest = min(group.depth, max(1.5 * min(group.length, group.width), 5 / group.k))
    depths = _spread(z, -lowest, 0)
    water = "deep water" if group.depth == math.inf else f"{group.depth:g} m of water"
    time = "all time" if group.window == math.inf else f"a window of {group.window:g}"
    drawing, (left, right) = plots.figure(
        1,
        2,
        title=f"Group of {group.period:.4g} s waves in {water}, {group.theory} theory",
        size=(11.5, 4.6),
    )
    if np.ptp(y):
        across = _spread(y, 0, 0)
        _flow(left, group, x, across, z.max(), "y", mean)
        _section(right, group, across, depths)
    else:
        _flow(left, group, x, depths, y[0], "z", mean)
        _profile(right, group, y[0], depths)
    right.set_title(f"Net displacement, return flow over {time}", fontsize=10)
    plots.save(drawing, path)


def _spread(given: Array, start: float, stop: float) -> Array:
    """Return even steps over the range of the given values, or else over the default one."""
    if np.ptp(given):
        start, stop = given.min(), given.max()
    return np.linspace(start, stop, _POINTS)


def _flow(
    panel: "Axes", group: Group, x: Array, up: Array, fixed: float, axis: str, mean: str
) -> None:
    """Draw the Lagrangian mean flow in a vertical plane (axis z) or a horizontal one (axis y)."""
    other = "y" if axis == "z" else "z"
    at = {"x": x, axis: up[:, None], other: np.asarray(fixed)}
    velocity = group.stokes_drift(at["x"], at["y"], at["z"], mean) + group.return_flow(**at)
    _colours(panel, x, up, velocity[0], "forward velocity (m/s)")
    rising = velocity["xyz".index(axis)]
    speed = np.hypot(velocity[0], rising)
    moving = np.ma.masked_where(speed <= _STILL * speed.max(), velocity[0])
    panel.streamplot(x, up, moving, rising, color="0.25", linewidth=0.6, density=0.9)
    panel.set(xlabel="x, ahead of the group (m)", ylabel=f"{axis} (m)")
    panel.set(xlim=(x[0], x[-1]), ylim=(up[0], up[-1]))
    panel.set_title(f"Stokes drift plus return flow, at {other} = {fixed:g} m", fontsize=10)


def _profile(panel: "Axes", group: Group, y: float, z: Array) -> None:
    forward, backward = group.stokes_displacement(y, z), group.return_displacement(y, z)
    panel.axvline(0, color="0.6", linewidth=0.8)
    panel.plot(forward, z, color=_RED, linestyle="--", label="Stokes drift")
    panel.plot(backward, z, color=_BLUE, linestyle="--", label="return flow")
    panel.plot(forward + backward, z, color="black", label="net")
    if z[0] <= (transition := group.transition_depth(y)) <= z[-1]:
        panel.plot(0, transition, "ko", label=f"transition, z = {transition:.3g} m")
    panel.set(xlabel="displacement along x (m)", ylabel="z (m)", ylim=(z[0], z[-1]))
    panel.legend(loc="lower right", frameon=False)


def _section(panel: "Axes", group: Group, y: Array, z: Array) -> None:
    net = group.stokes_displacement(y, z[:, None]) + group.return_displacement(y, z[:, None])
    _colours(panel, y, z, net, "displacement along x (m)")
    if net.min() < 0 < net.max():
        panel.contour(y, z, net, [0], colors="black")
        panel.plot([], [], color="black", label="transition curve")
        panel.legend(loc="lower right")
    panel.set(xlabel="y (m)", ylabel="z (m)")


def _colours(panel: "Axes", across: Array, up: Array, values: Array, label: str) -> None:
    from matplotlib.colors import TwoSlopeNorm

    # Each sign has its own scale, since the backward flow is often far the weaker.
    floor = 1e-4 * np.abs(values).max() or 1.0
    low, high = min(values.min(), -floor), max(values.max(), floor)
    norm = TwoSlopeNorm(0, low, high)
    panel.grid(False)
    mesh = panel.pcolormesh(
        across, up, values, norm=norm, cmap="coolwarm", shading="gouraud", rasterized=True
    )
    ticks = [low, low / 2, 0, high / 2, high]
    panel.figure.colorbar(mesh, ax=panel, pad=0.02, label=label, ticks=ticks, format="%.2g")

"""The boundary between forward and backward net displacement, and why there may be none."""

import math

import numpy as np

from stokes_sym.ocean.group.envelopes import Array
from stokes_sym.ocean.group.mean_flow import MeanFlow
from stokes_sym.ocean.group.roots import first_reversal

_UNDERFLOW = 350.0  # k|z| past which the Stokes drift is zero in double precision
_FOR_EVER = (
    "Over all time the return flow displaces nothing, since {}. Every particle goes forward, "
    "and there is no transition depth. A window counts only the time near the group."
)
_DEEP = "in infinitely deep water it spreads over unbounded depth"
_ROUND = "it passes round a group of finite width, and what goes back comes forward again"
_BACKWARD = "There is no transition depth: the net displacement is backward even at the surface."
_FORWARD = "There is no transition depth: the net displacement is forward at every depth."


def _displaces_nothing(flow: MeanFlow, window: float) -> bool:
    return window == math.inf and (flow.deep or not flow.is_plane)


def _net_at_surface(flow: MeanFlow, window: float, y: Array) -> Array:
    z = np.zeros(())
    return np.asarray(flow.stokes_displacement(y, z) + flow.return_displacement(y, z, window))


def depth(flow: MeanFlow, window: float, y: Array) -> Array:
    if _displaces_nothing(flow, window):
        return np.full(y.shape, np.nan)
    lines, index = np.unique(y * (not flow.is_plane), return_inverse=True)
    # Lines that start backward are often the far ones, and would make every level costly.
    forward = (
        _net_at_surface(flow, window, lines) > 0 if lines.size > 1 else np.ones(lines.size, bool)
    )
    roots, lines = np.full(lines.size, np.nan), lines[forward]
    # The return flow varies on the scale of the group, and more slowly further down. The ends of a
    # long window are far from the group, and there it varies on the scale of that distance.
    envelope = flow.envelope
    distance = window * envelope.length - envelope.reach[0] if window < math.inf else 0.0
    step = max(min(envelope.length, envelope.width), distance / 3)
    lowest = min(flow.depth, _UNDERFLOW / flow.k)
    levels = step * 2.0 ** np.arange(max(0, math.ceil(math.log2(lowest / step))))
    roots[forward] = first_reversal(
        lambda z: flow.stokes_displacement(lines, z),
        lambda z: flow.return_displacement(lines, z, window),
        [0.0, *-levels, -lowest],
        lines.size,
        degree=11 if step == distance / 3 else 23,  # far from the group, it is all but straight
    )
    return np.asarray(roots[index].reshape(y.shape))


def width(flow: MeanFlow, window: float, z: Array) -> Array:
    if flow.is_plane or _displaces_nothing(flow, window):
        return np.full(z.shape, np.nan)
    lines, index = np.unique(z, return_inverse=True)
    envelope = flow.envelope
    panels = math.ceil(2 * envelope.reach[1] / envelope.width)
    roots = first_reversal(
        lambda y: flow.stokes_displacement(y, lines),
        lambda y: flow.return_displacement(y, lines, window),
        envelope.centre[1] + envelope.width * np.arange(panels + 1),
        lines.size,
    )
    return np.asarray(roots[index].reshape(z.shape))


def notes(flow: MeanFlow, window: float, y: Array, depths: Array) -> Array:
    """Return, for each y, why its transition depth is missing, or None where it is not."""
    if _displaces_nothing(flow, window):
        return np.full(y.shape, _FOR_EVER.format(_DEEP if flow.is_plane else _ROUND), object)
    found = np.full(y.shape, None, object)
    if (missing := np.isnan(depths)).any():
        found[missing] = np.where(
            _net_at_surface(flow, window, y[missing]) > 0, _FORWARD, _BACKWARD
        )
    return found

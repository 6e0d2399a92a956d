"""Numbers for a packet with an explicit envelope, from its period or its wavelength."""

import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
import sympy as sp

from stokes_sym.errors import InputError, ValidityWarning
from stokes_sym.flows.model import DEFAULT_ORDER, Request, values_of
from stokes_sym.numerics import validity
from stokes_sym.numerics.bandwidth import warn_of_bandwidth
from stokes_sym.numerics.dispersion import wavenumber
from stokes_sym.reading.expressions import COORDINATES
from stokes_sym.series import Series
from stokes_sym.waves.given import (
    SCALES,
    as_floats,
    carrier_values,
    check_names,
    depth_at,
    sharpened,
)
from stokes_sym.waves.packet.wave import PacketModel

# Where an envelope is probed for its scales, in units of 1/k.
_PROBE = np.sinh(np.linspace(-12, 12, 241))
_MOST_PROBED = 20
_MOST_DISPERSION = 0.5


def packet_values(model: PacketModel, request: Request) -> Any:
    """Evaluate a quantity between the bed and z = 0. x, y and t default to 0."""
    if model.initial is None:
        raise InputError(
            "numbers need an explicit envelope; give one, as in --envelope 'exp(-x^2/(2*300^2))'"
        )
    order = DEFAULT_ORDER if request.quantity in model.mean_quantities else 1
    series = request.derive(request.quantity, request.order or order)
    check_names(request.values, {*model.names(), *SCALES})
    values = carrier_values(model, request.values, request.digits)
    wave = as_floats(values)
    depth = depth_at(model, wave)
    if "z" in wave and np.any((wave["z"] > 0) | (wave["z"] < -depth)):
        where = "above the mean level" if np.any(wave["z"] > 0) else "below the bed"
        raise InputError(f"a point is {where}; z runs from -depth up to 0")
    frequency = request.derive("frequency", 1)
    if "k" not in wave:
        wave["k"] = wavenumber(wave["omega"], depth, wave["g"])
    elif "omega" not in wave:
        wave["omega"] = values_of(frequency, wave)
    if request.digits is None:
        values = wave
    elif not {"k", "omega"} <= values.keys():
        values = sharpened(frequency, values, wave, request.digits)
    _check_real(model, wave)
    result = values_of(series, values, request.digits)
    _warn(model, wave, depth)
    return result


def _check_real(model: PacketModel, wave: Mapping[str, Any]) -> None:
    """The drift under A = sqrt(1 − x²) is a polynomial, which runs on where A does not exist."""
    assert model.initial is not None
    x, t = (model.symbols[name] for name in "xt")
    A = model.initial.xreplace({x: x - model.group_velocity * t})
    radicands = {p.base for p in A.atoms(sp.Pow) if not p.exp.is_integer and not p.base.has(sp.I)}
    for radicand in sorted(radicands, key=str):
        if {symbol.name for symbol in radicand.free_symbols} <= wave.keys():
            negative = values_of(Series("the envelope", {0: radicand}), wave) < 0
            if negative.any():
                at = (
                    f"{n} = {np.broadcast_to(wave[n], negative.shape)[negative][0]:g}"
                    for n in "xyt"
                )
                raise InputError(
                    f"the envelope holds the root of a negative number at {', '.join(at)}; "
                    "keep to the points where it is real"
                )


def _sizes(shape: Series, at: Mapping[str, Any], x: Any, y: Any) -> Any:
    """Return the greatest modulus of each component, about the origin and about the point x, y.

    A probe is fine only near its centre, so it is then moved on to the highest point that it saw.
    """
    steps = {"x": _PROBE[:, None], "y": _PROBE if "y" in shape.symbols else np.zeros(1)}
    greatest = np.zeros(())
    for centre in [{"x": 0, "y": 0}, *([{"x": x, "y": y}] if np.any(x) or np.any(y) else [])]:
        for _ in range(3):
            probe = {name: centre[name] + steps[name] / at["k"] for name in "xy"}
            sizes = np.abs(values_of(shape, {**at, **probe}))
            greatest = np.fmax(greatest, np.fmax.reduce(sizes, axis=(-2, -1)))
            heights = np.nan_to_num(sizes[0]).reshape(len(sizes[0]), -1)
            if np.all(heights[:, heights.shape[1] // 2] >= heights.max(axis=1)):
                break
            i, j = np.unravel_index(heights.argmax(axis=1)[:, None, None], sizes.shape[-2:])
            moves = {"x": steps["x"].flat[i], "y": steps["y"][j]}
            centre = {name: centre[name] + moves[name] / at["k"] for name in "xy"}
    return greatest


def _warn(model: PacketModel, wave: Mapping[str, Any], depth: Any) -> None:
    """Measure the envelope's height and curvature, for a spread of the parameters' values."""
    assert model.initial is not None
    A, (x, y) = model.initial, (model.symbols[name] for name in "xy")
    names = [name for name in wave if name not in COORDINATES]
    if not {symbol.name for symbol in A.free_symbols} <= wave.keys():
        return  # this quantity did not need the envelope
    *columns, depths = np.broadcast_arrays(*(wave[name] for name in names), depth)
    if not all(np.size(value) for value in wave.values()):
        return
    chosen = np.unique(np.linspace(0, depths.size - 1, _MOST_PROBED).astype(int))
    at = {name: c.flat[chosen][:, None, None] for name, c in zip(names, columns, strict=True)}
    shape = Series("the envelope", {0: sp.ImmutableMatrix([A, A.diff(x, 2), A.diff(y, 2)])})
    with np.errstate(all="ignore"):
        a, along, across = _sizes(shape, at, np.mean(wave["x"]), np.mean(wave["y"]))
        k = at["k"].ravel()
        bandwidths = np.sqrt(along / a) / k, np.sqrt(across / a) / k
        curvature = Series("dispersion", {0: 2 * model.carrier(model.mode.frequency(2))})
        at = {name: at[name].ravel() for name in names}
        spreading = (
            values_of(curvature, at),
            values_of(Series("c_g", {0: model.group_velocity}), at),
        )
        rate = (np.abs(spreading[0]) * along + spreading[1] / k * across) / a
    validity.warn_of_steepness(a, k, depths.flat[chosen])
    warn_of_bandwidth(*bandwidths)
    elapsed = validity.largest(rate) * validity.largest(np.abs(wave["t"]))
    if elapsed > _MOST_DISPERSION:
        warnings.warn(
            f"The packet has dispersed: |t| reaches {elapsed:.3g} times its time of dispersion, "
            f"and the series in t is good to about {_MOST_DISPERSION}. Stay nearer to t = 0.",
            ValidityWarning,
            stacklevel=2,
        )

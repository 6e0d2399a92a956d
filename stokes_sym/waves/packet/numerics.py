"""Numbers for a packet with an explicit envelope, from its period or its wavelength."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np
import sympy as sp

from stokes_sym.algebra.complex_parts import is_declared_complex, may_be_complex
from stokes_sym.errors import InputError
from stokes_sym.numerics import validity
from stokes_sym.numerics.bandwidth import bandwidth_doubts
from stokes_sym.numerics.pipeline import Array, Inputs, Request, Values, values_of
from stokes_sym.numerics.waves import CarrierNumerics
from stokes_sym.output.formula import Formula
from stokes_sym.reading.expressions import COORDINATES
from stokes_sym.vocabulary import NAN_INSTEAD
from stokes_sym.waves.packet.solution import Packet

# Where an envelope is probed for its scales, in units of 1/k.
_PROBE = np.sinh(np.linspace(-12, 12, 241))
_MOST_PROBED = 20
_MOST_DISPERSION = 0.5


class PacketNumerics(CarrierNumerics):
    """Points lie between the bed and z = 0. Fields are of order 1, and means of order 2."""

    def __init__(self, names: Iterable[str], packet: Packet) -> None:
        if _is_height_2a(packet, names := set(names)):
            self.aliases = {"height": "a", **self.aliases}
        super().__init__(names, packet.depth)
        self._packet = packet
        own = () if packet.initial is None else packet.initial.free_symbols
        self.complex_names = {symbol.name for symbol in own if is_declared_complex(symbol)}

    def series(self, request: Request) -> Formula:
        if self._packet.initial is None:
            raise InputError(
                "numbers need an explicit envelope; give one, as in --envelope "
                "'exp(-x^2/(2*300^2))'"
            )
        is_mean = request.place == "mean" or request.quantity in ("transport", "pumping", "energy")
        return super().series(replace(request, order=request.order or (2 if is_mean else 1)))

    def unknown(self, name: str) -> InputError:
        if name not in ("amplitude", "height"):
            return super().unknown(name)
        return InputError(
            f"the envelope sets the size of a packet; to set its {name}, give an envelope that is "
            "a at the origin, as in 'a*exp(-x^2/(2*300^2))'"
        )

    def frequency(self, request: Request) -> Formula:
        return request.derive("frequency", 1)

    def computed(self, request: Request, series: Formula, inputs: Inputs) -> Array:
        wave = inputs.floats
        if request.masks_dry and "z" in wave:
            z = np.where(self._is_dry(wave), 0, inputs.values["z"])
            inputs = Inputs({**inputs.values, "z": z})
        elif "z" in wave and np.any(self._is_dry(wave)):
            where = "above the mean level" if np.any(wave["z"] > 0) else "below the bed"
            raise InputError(f"a point is {where}; z runs from -depth up to 0. {NAN_INSTEAD}")
        _check_real(self._packet, wave)
        return super().computed(request, series, inputs)

    def doubts(self, request: Request, series: Formula, inputs: Inputs) -> Iterator[str]:
        return _doubts(self._packet, inputs.floats, self.depth_at(inputs.floats))

    def dry(self, request: Request, series: Formula, inputs: Inputs) -> Array | None:
        has_height = "z" in inputs.values and request.place in ("point", "mean")
        return self._is_dry(inputs.floats) if request.masks_dry and has_height else None

    def _is_dry(self, wave: Values) -> Array:
        return (wave["z"] > 0) | (wave["z"] < -self.depth_at(wave))


def _is_height_2a(packet: Packet, names: set[str]) -> bool:
    """Whether the envelope is a at the origin."""
    if packet.initial is None or "height" in names:
        return False
    origin = {s: sp.S.Zero for s in packet.initial.free_symbols if s.name in ("x", "y")}
    return str(packet.initial.xreplace(origin)) == "a"


def _check_real(packet: Packet, wave: Values) -> None:
    """The drift under A = sqrt(1 − x²) is a polynomial, which runs on where A does not exist."""
    assert packet.initial is not None
    x, t = (packet.symbols[name] for name in "xt")
    A = packet.initial.xreplace({x: x - packet.group_velocity * t})
    radicands = {
        p.base for p in A.atoms(sp.Pow) if not (p.exp.is_integer or may_be_complex(p.base))
    }
    for radicand in sorted(radicands, key=str):
        if {symbol.name for symbol in radicand.free_symbols} <= wave.keys():
            negative = values_of(radicand, wave) < 0
            if negative.any():
                at = (
                    f"{n} = {np.broadcast_to(wave[n], negative.shape)[negative][0]:g}"
                    for n in "xyt"
                )
                raise InputError(
                    f"the envelope holds the root of a negative number at {', '.join(at)}; "
                    "keep to the points where it is real"
                )


def _sizes(shape: Formula, at: Values, x: Array, y: Array) -> Array:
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


def _doubts(packet: Packet, wave: Values, depth: Array) -> Iterator[str]:
    """Measure the envelope's height and curvature, for a spread of the parameters' values."""
    assert packet.initial is not None
    A, (x, y) = packet.initial, (packet.symbols[name] for name in "xy")
    names = [name for name in wave if name not in COORDINATES]
    if not {symbol.name for symbol in A.free_symbols} <= wave.keys():
        return  # this quantity did not need the envelope
    *columns, depths = np.broadcast_arrays(*(wave[name] for name in names), depth)
    if not all(np.size(value) for value in wave.values()):
        return
    chosen = np.unique(np.linspace(0, depths.size - 1, _MOST_PROBED).astype(int))
    at = {name: c.flat[chosen][:, None, None] for name, c in zip(names, columns, strict=True)}
    shape = Formula("the envelope", {0: sp.ImmutableMatrix([A, A.diff(x, 2), A.diff(y, 2)])})
    with np.errstate(all="ignore"):
        a, along, across = _sizes(shape, at, np.mean(wave["x"]), np.mean(wave["y"]))
        k = at["k"].ravel()
        bandwidths = np.sqrt(along / a) / k, np.sqrt(across / a) / k
        curvature = 2 * packet.carrier(packet.mode.frequency(2))
        at = {name: at[name].ravel() for name in names}
        spreading = (
            values_of(curvature, at),
            values_of(packet.group_velocity, at),
        )
        rate = (np.abs(spreading[0]) * along + spreading[1] / k * across) / a
    yield from validity.steepness_doubts(a, k, depths.flat[chosen])
    yield from bandwidth_doubts(*bandwidths)
    elapsed = validity.largest(rate) * validity.largest(np.abs(wave["t"]))
    if elapsed > _MOST_DISPERSION:
        yield (
            f"The packet has dispersed: |t| reaches {elapsed:.3g} times its time of dispersion, "
            f"and the series in t is good to about {_MOST_DISPERSION}. Stay nearer to t = 0."
        )

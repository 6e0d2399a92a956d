"""The flow that a name or a path on the command line stands for."""

import inspect
from collections.abc import Callable
from functools import partial
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from stokes_sym.errors import InputError, unknown
from stokes_sym.flows.flow import Flow

# The function that makes each standard flow. Its parameters are the options that the flow takes.
CATALOGUE = {
    "stokes": "stokes_sym.waves.stokes.wave:stokes_wave",
    "generic": "stokes_sym.waves.generic:generic_flow",
    "packet": "stokes_sym.waves.packet.wave:wave_packet",
    "pair": "stokes_sym.waves.surface.pair:wave_pair",
    "waves": "stokes_sym.waves.surface.waves:surface_waves",
    "gerstner": "stokes_sym.waves.gerstner.wave:gerstner_wave",
}


def takes_depth(name: str) -> bool:
    """Whether this is a standard wave, in which h is the depth."""
    return name in CATALOGUE and "depth" in inspect.signature(_maker(name)).parameters


def summary_of(name: str) -> str:
    """Return what a standard flow is, from the first paragraph of its function's docstring."""
    words = (inspect.getdoc(_maker(name)) or "").partition("\n\n")[0].removeprefix("Return ")
    return words[:1].upper() + words[1:]


def options_of(name: str) -> list[str]:
    parameters = inspect.signature(_maker(name)).parameters.values()
    own = (p.name for p in parameters if p.name != "values")
    return [f"--{option.replace('_', '-')}" for option in own]


def named_flow(name: str, coordinates: str = "cartesian", **options: Any) -> Flow:
    """Return a standard flow, or read a flow file. An option that is None was not given."""
    given = {option: value for option, value in options.items() if value is not None}
    make = _maker(name)
    accepted = inspect.signature(make).parameters
    if given.get("depth") == "inf" and "depth" not in accepted:
        del given["depth"]
    for option in given.keys() - accepted:
        raise InputError(f"--{option.replace('_', '-')} does not apply to {name}; leave it out")
    if coordinates == "s":
        from stokes_sym.waves.s_coordinates.form import in_s_coordinates

        return in_s_coordinates(make(**given))
    return make(**given)


def _maker(name: str) -> Callable[..., Flow]:
    if name in CATALOGUE:
        make: Callable[..., Flow] = resolve_name(CATALOGUE[name])
        return make
    if Path(name).suffix or Path(name).name != name or Path(name).exists():
        return partial(Flow.read, name)
    raise InputError(f"{unknown('flow', name, CATALOGUE)} Or give the path of a flow file.")

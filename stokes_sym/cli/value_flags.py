"""The flags by which `eval` takes values as `group` and `sea` do. Each is short for a --set."""

from collections.abc import Mapping
from typing import Any

import click

from stokes_sym.cli.flow_options import F
from stokes_sym.errors import InputError

_OF_THE_WAVE = {
    "period": "Period in s.",
    "wavelength": "Length of the waves in m.",
    "amplitude": "The amplitude a, in m.",
    "height": "From trough to crest, in m.",
    "g": "Gravity in m/s^2.  [default: 9.81]",
    "rho": "Density in kg/m^3.  [default: 1025]",
}
_OF_THE_POINT = {
    "x": "Position in m.",
    "y": "Position in m.",
    "z": "Height above the mean level in m.",
    "t": "Time in s.",
}


def value_flags(function: F) -> F:
    for name, text in reversed((_OF_THE_WAVE | _OF_THE_POINT).items()):
        function = click.option(f"--{name}", metavar="RANGE", help=text)(function)
    return function


def with_flags(assigned: Mapping[str, str], options: dict[str, Any]) -> dict[str, str]:
    """Take the flags out of `options`, and return all values, with the point's last."""
    wave, point = (
        {name: text for name in names if (text := options.pop(name)) is not None}
        for names in (_OF_THE_WAVE, _OF_THE_POINT)
    )
    for name in sorted(assigned.keys() & {*wave, *point}):
        raise InputError(f"--{name} and --set {name} both give it a value; keep one")
    return {**wave, **assigned, **point}

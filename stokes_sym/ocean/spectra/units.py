"""The units that a file states, as factors to metres, hertz and degrees."""

import math
import re
from typing import NamedTuple

import numpy as np

from stokes_sym.errors import InputError
from stokes_sym.ocean.spectra.bins import Floats

RHO_G = 1025 * 9.81  # SWAN's defaults, which turn J/m² into m²
_METRES = {
    r"cm|centimet": 0.01,
    r"mm|millimet": 0.001,
    r"dm|decimet": 0.1,
    r"km|kilomet": 1000.0,
    r"ft|feet|foot": 0.3048,
    r"fathom": 1.8288,
}
_LOGARITHM = re.compile(r"\s*log_?10\s*\(?(.*?)(?:\+\s*(\d[\d.]*(?:e-?\d+)?))?\s*\)?\s*")
_SPELLINGS = (
    (r"[\s.*^{}·]+(?=-?\d)|[}]", ""),
    (r"(centi|milli|deci)?met(er|re)s?|(?<![a-z])([cmd]m|ft|feet|foot)", "m"),
    (r"radians?", "rad"),
    (r"deg(rees?|r|s)?(_?(true|north))?|°", "deg"),
    (r"sec(ond)?s?", "s"),
    (r"hertz", "hz"),
    (r"joules?", "j"),
    (r"per(?![a-z])", "/"),
)
_PER_TIME = re.compile(r"(1|c|cycles?|rad)?(?:(?:/|p)(s|min|h|d)[a-z]*|(s|min|h|d)[a-z]*-1)")
_SECONDS = {"s": 1, "min": 60, "h": 3600, "d": 86400}
_HERTZ = {"hz": 1.0, "mhz": 1e-3, "millihz": 1e-3, "khz": 1e3, "kilohz": 1e3}
_WORD = re.compile(r"(rad|deg|hz|j|m|s)(-?\d)?")


class DensityUnit(NamedTuple):
    """What the unit of a spectral density says."""

    square_metres: float = 1.0
    radians: int = 0  # how many it is per: one may be the direction's, and one the frequency's
    per_degree: bool = False
    is_action: bool = False
    log_offset: float | None = None  # the values are log10(density + log_offset)


def metres(unit: str) -> float:
    """Return the size of the length in a unit, which is the metre unless another is named."""
    sizes = (size for name, size in _METRES.items() if re.search(rf"\b({name})", unit.lower()))
    return next(sizes, 1.0)


def hertz(written: str) -> float | None:
    """Return the size in Hz of a unit such as mHz, s-1, rad/s or cph. None is an unknown one."""
    text = written.lower().translate(str.maketrans("¹⁻", "1-")).replace("hertz", "hz")
    text = re.sub(r"radians?", "rad", re.sub(r"(?<![a-z])per(?![a-z])", "/", text))
    text = re.sub(r"[\s._*^{}()\[\]·]", "", text)
    if text == "rad":
        return 1 / math.tau
    if found := _PER_TIME.fullmatch(text):
        return 1 / _SECONDS[found[2] or found[3]] / (math.tau if found[1] == "rad" else 1)
    return _HERTZ.get(text)


def density_unit(written: str) -> DensityUnit:
    """Read a unit such as m2 s rad-1, cm^2/Hz, J/m2/Hz/degr or log10(m2 s+1E-12)."""
    text, offset = written.lower().translate(str.maketrans("²¹⁻", "21-")), None
    if logarithm := _LOGARITHM.fullmatch(text):
        text, offset = logarithm[1], float(logarithm[2] or 0)
    text, per_millihertz = re.subn(r"(?<![a-z])(mhz|millihertz)", "hz", text)
    size = metres(text) ** 2 * 1000**per_millihertz
    for pattern, plain in _SPELLINGS:
        text = re.sub(pattern, plain, text)
    words = _WORD.findall(text)
    count = {
        name: sum(abs(int(power or 1)) for word, power in words if word == name)
        for name in ("m", "s", "hz", "rad", "deg", "j")
    }
    seconds = count["s"] + count["hz"]
    is_known = count["m"] == 2 and seconds in (1, 2) and count["rad"] + count["deg"] <= 2
    if re.search(r"[a-z\d]", _WORD.sub("", text)) or (words and not is_known):
        raise InputError(
            f"the density must be a variance per frequency, as in m2/Hz/degree, but its units "
            f"are {written[:60]!r}. Convert it, and set its units"
        )
    size /= RHO_G if count["j"] else 1
    return DensityUnit(size, count["rad"], count["deg"] > 0, seconds == 2, offset)


def density_factor(unit: DensityUnit, angular: bool, per_radian: bool | None) -> float:
    """Return the factor to m²/Hz/degree, or to m²/Hz if there is no axis of directions.

    `angular` says that the frequencies are in rad/s. `per_radian` is the format's own rule for a
    unit that names no angle, and None if there is no axis of directions.
    """
    angles = unit.radians + unit.per_degree
    if per_radian is None and unit.per_degree:
        raise InputError(
            "the density is per degree, but has no directions. Give the whole directional "
            "spectrum, or integrate over direction and set the units to m2/Hz"
        )
    per_omega = angles > (per_radian is not None)
    if angular and not per_omega:
        raise InputError(
            "the frequencies are in radians per second, and the density's units do not say that "
            "it is per rad/s. Either they must be in Hz, with the density per Hz, or its units "
            "must be m2 s rad-1 (with directions, m2 s rad-2)"
        )
    if per_omega and not angular and per_radian is None:
        raise InputError(
            "the density is per radian, but has no directions, and its frequencies are in Hz. "
            "Give the whole directional spectrum, or a density in m2/Hz"
        )
    if per_radian is not None and angles:
        per_radian = not unit.per_degree
    return (
        unit.square_metres * (math.tau if per_omega else 1) * (math.pi / 180 if per_radian else 1)
    )


def in_radians(direction: Floats, unit: str) -> bool:
    """Whether an axis of directions is in radians. Refuse where that is in doubt."""
    # A reader may leave the old unit on directions that it has converted, so look at them too.
    if not direction.size or not np.abs(direction).max() <= 2.001 * math.tau:
        return False
    if "rad" in unit.lower():
        return True
    if "deg" not in unit.lower() and direction.size > 3 and np.abs(direction).max() < 6.3:
        raise InputError(
            "the directions must be in degrees, but stay within 2*pi, which looks like radians. "
            "Set their units to 'degree' or 'radian'"
        )
    return False

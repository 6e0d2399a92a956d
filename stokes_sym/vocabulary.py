"""The words that mean the same in every function and command."""

import keyword
from collections.abc import Collection, Mapping
from typing import NamedTuple, TypeVar

from stokes_sym.errors import InputError, unknown

V = TypeVar("V")

SYMBOL_OF = {"amplitude": "a", "depth": "h"}
DRY = ("nan", "error")
NAN_INSTEAD = "For NaN at such points, give --dry nan (in Python, dry='nan')"


class Word(NamedTuple):
    """What people know of a wave, with the symbol that it gives and the formula for that."""

    name: str
    symbol: str
    formula: str


WORDS = {
    "wavelength": Word("wavelength", "k", "2*pi/wavelength"),
    "period": Word("period", "omega", "2*pi/period"),
    "height": Word("height", "a", "height/2"),
}


def own_name(name: str, known: Collection[str]) -> str:
    """Read amplitude as a, amplitude2 as a2, depth as h, and lambda_ as lambda.

    A name that is known stays as it is, and so does one whose symbol is not.
    """
    word = name.rstrip("0123456789")
    if word in SYMBOL_OF:
        symbol = SYMBOL_OF[word] + name.removeprefix(word)
    else:
        symbol = name[:-1] if name.endswith("_") and keyword.iskeyword(name[:-1]) else name
    return symbol if name not in known and symbol in known else name


def by_own_names(values: Mapping[str, V], known: Collection[str]) -> dict[str, V]:
    """Return the values under the names that `own_name` gives."""
    renamed = {}
    for name, value in values.items():
        if (symbol := own_name(name, known)) != name:
            check_only_one(values, symbol, name)
        renamed[symbol] = value
    return renamed


def check_only_one(values: Collection[str], name: str, other: str) -> None:
    if name in values and other in values:
        raise InputError(f"{name} and {other} say the same thing; set only one of them")


def checked_dry(dry: object, default: str | None = None) -> str | None:
    """Return what a point out of the water is to give: "nan", "error", or else the default."""
    if dry is None:
        return default
    if not isinstance(dry, str) or dry.lower() not in DRY:
        raise unknown("choice for dry points", dry, DRY)
    return dry.lower()


def out_of_the_water(z: float, name: str = "z") -> InputError:
    return InputError(
        f"{name} = {z:g} is out of the water, which runs from the bed up to the surface, or for a "
        f"mean up to the mean level. {NAN_INSTEAD}"
    )

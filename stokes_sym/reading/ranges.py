"""Numbers, depths and ranges as they are typed on the command line.

Plain decimals are read without SymPy, which takes longer to import than a numeric command to run.
"""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from stokes_sym.errors import InputError, LimitError
from stokes_sym.limits import MAX_GRID_POINTS
from stokes_sym.reading.tokens import ascii_name

if TYPE_CHECKING:
    import sympy as sp

_DECIMAL = re.compile(r"-?(0|[1-9][0-9]{0,29})(\.[0-9]{1,30})?(e[+-]?[0-9]{1,2})?")
_NOT_ONE_NUMBER = re.compile(r"[:;]|[\w.)]\s+[-+\u2212]?[\w.]")


@dataclass(frozen=True)
class Range:
    """`count` exact values: those `listed`, or else evenly spaced with the ends included."""

    start: "Fraction | sp.Expr"
    stop: "Fraction | sp.Expr"
    count: int = 1
    listed: "tuple[Fraction | sp.Expr, ...]" = ()

    def floats(self) -> NDArray[np.float64]:
        if self.listed:
            return np.array([float(value) for value in self.listed])
        if self.count == 1:
            return np.array([float(self.start)])
        if isinstance(self.start, Fraction) and isinstance(self.stop, Fraction):
            # One division of whole numbers, so that 0:1:11 holds 0.3 and not 0.30000000000000004.
            scale = math.lcm(self.start.denominator, self.stop.denominator)
            first, last, steps = int(self.start * scale), int(self.stop * scale), self.count - 1
            if max(abs(first), abs(last), scale) * steps < 2**52:
                return (first * steps + (last - first) * np.arange(self.count)) / (scale * steps)
        return np.linspace(float(self.start), float(self.stop), self.count)

    def exact_values(self) -> "list[sp.Expr]":
        from stokes_sym.reading.expressions import exact

        if self.listed:
            return [exact(value) for value in self.listed]
        start, stop = exact(self.start), exact(self.stop)
        if self.count == 1:
            return [start]
        step = (stop - start) / (self.count - 1)
        return [start + i * step for i in range(self.count)]


def read_number(text: str, what: str) -> "Fraction | sp.Expr":
    """Read a constant such as 0.1, 2*pi/100 or inf, exactly. A rational one is a Fraction."""
    if _DECIMAL.fullmatch(text):
        return Fraction(text)
    import sympy as sp

    from stokes_sym.reading.expressions import exact

    value = exact(text, what)
    if not value.is_number:
        raise InputError(f"{what} must be a number, without units; got {text!r}")
    if value != sp.oo and not (value.is_real and math.isfinite(float(value))):
        raise InputError(f"{what} must be a real number below 1e308; got {text!r}")
    return Fraction(value.p, value.q) if value.is_Rational else value


def read_range(text: str, what: str) -> Range:
    """Read NUMBER, START:STOP:COUNT or a list such as [0,-1,-5]."""
    if text.lstrip().startswith("["):
        return _read_list(text.strip(), what)
    if len(_items(text)) > 1:  # without brackets, 0,5 may be a decimal comma
        raise InputError(
            f"{what}: write decimals with a point, and a list in brackets, as [0,-1.5,-5]; "
            f"got {text!r}"
        )
    parts = text.split(":")
    if len(parts) == 1:
        value = read_number(text, what)
        return Range(value, value)
    if len(parts) != 3:
        raise InputError(
            f"{what} must be a number or START:STOP:COUNT, as -10:0:11, or a list, as [0,-1,-5]; "
            f"got {text!r}"
        )
    start, stop, count = (read_number(part, what) for part in parts)
    if math.inf in (float(start), float(stop)):
        raise InputError(f"{what}: the ends of a range must be finite; got {text!r}")
    is_whole = isinstance(count, Fraction) and count.denominator == 1
    if not is_whole or count < (1 if start == stop else 2):
        raise InputError(
            f"{what}: the last part of START:STOP:COUNT is the number of points, a whole number "
            f"from 2 up, and not a step; got {text!r}"
        )
    check_points(int(count))
    return Range(start, stop, int(count))


def _read_list(text: str, what: str) -> Range:
    items = [item.strip() for item in _items(text[1:-1].strip().removesuffix(","))]
    # "[0 -1 -5]" would otherwise be the one number -6.
    if not text.endswith("]") or any(not i or _NOT_ONE_NUMBER.search(i) for i in items):
        raise InputError(
            f"{what}: a list is numbers with commas between them, in brackets, as [0,-1,-5]. "
            f"Put it in quotes if it has spaces; got {text!r}"
        )
    values = tuple(read_number(item, what) for item in items)
    return Range(values[0], values[-1], len(values), values)


def _items(text: str) -> list[str]:
    """Split at the commas that are outside every parenthesis."""
    items, depth = [""], 0
    for character in text:
        depth += (character == "(") - (character == ")")
        if character == "," and not depth:
            items.append("")
        else:
            items[-1] += character
    return items


def read_assignments(texts: Iterable[str]) -> dict[str, str]:
    """Split each NAME=VALUE, keeping the order given."""
    values: dict[str, str] = {}
    for text in texts:
        written, equals, value = text.partition("=")
        name = ascii_name(written.strip())
        if not (name and equals and value.strip()):
            raise InputError(f"--set takes NAME=VALUE, as in --set k=0.1; got {text!r}")
        if name in values:
            raise InputError(f"--set gives {name} twice; keep one")
        values[name] = value
    return values


def grid(ranges: Mapping[str, Range]) -> dict[str, NDArray[np.float64]]:
    """Return one array per range, each along its own axis, so that together they broadcast."""
    check_points(math.prod(r.count for r in ranges.values()))
    axes = np.meshgrid(*(r.floats() for r in ranges.values()), indexing="ij", sparse=True)
    return dict(zip(ranges, axes, strict=True))


def common_shape(values: Mapping[str, Any]) -> tuple[int, ...]:
    """Return the shape that these numbers and arrays, given by name, broadcast to."""
    try:
        return np.broadcast_shapes(*map(np.shape, values.values()))
    except ValueError:
        shapes = ", ".join(f"{n} {np.shape(v)}" for n, v in values.items() if np.ndim(v))
        raise InputError(
            f"the shapes do not broadcast together: {shapes}; for a grid, give each its own axis, "
            "as in x[:, None] and z[None, :]"
        ) from None


def checked_depth(depth: float) -> float:
    """Return a water depth, refusing the 0 and -1 that other tools use for deep water."""
    if not depth > 0:
        raise InputError(f"the depth must be positive, not {depth:g}; for deep water give inf")
    return float(depth)


def checked_positive(value: float, what: str) -> float:
    """Return a length, period or the like, which must be positive and finite."""
    if not 0 < value < math.inf:
        raise InputError(f"{what} must be positive and finite, not {value:g}")
    return float(value)


def check_points(count: int) -> None:
    if count > MAX_GRID_POINTS:
        raise LimitError(f"{count:,} points is past the limit of {MAX_GRID_POINTS:,}; use fewer")

"""The last checks on spectra and their drift. Each warning names a record."""

import contextlib
import math
import sys
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from stokes_sym.errors import ValidityWarning, warn
from stokes_sym.ocean.spectra import bins
from stokes_sym.ocean.spectra.bins import Floats

HIGHEST = 25.0  # m; the highest significant heights measured are near 20 m
STEEPEST = 1 / 7  # of Hs over the deep-water length at the mean frequency
FASTEST = 3.0  # m/s; a hurricane's waves drift at about 1 m/s
_LARGEST_MOMENT = 1.05  # 1, with room for rounding
_LARGEST_MARK = -9.0  # values such as −9, −99 and −999 mark what is missing
_MOST_WARNINGS = 10  # of one kind, however many chunks there are
_CHECK = "Check the units and the format of the file"

Flags = NDArray[np.bool_]


@dataclass
class Guard:
    """The checks of some records. `labels` has the coordinates of each, by dimension."""

    labels: Mapping[str, NDArray[np.generic]]
    issued: Counter[str] = field(default_factory=Counter)
    _found: dict[str, tuple[int, int, str]] = field(default_factory=dict)
    start: int = 0  # the record that the next arrays begin with

    def _note(self, kind: str, flags: Flags, words: Callable[[int], str]) -> None:
        if flags.any():
            row = int(np.argmax(flags))
            first, count, text = self._found.get(kind, (self.start + row, 0, words(row)))
            self._found[kind] = first, count + int(flags.sum()), text

    def report(self) -> None:
        for kind, (first, count, text) in self._found.items():
            self.issued[kind] += 1
            if self.issued[kind] > _MOST_WARNINGS:
                continue
            where = ", ".join(f"{n} {_label(values[first])}" for n, values in self.labels.items())
            more = f" The same holds for {count - 1:,} more." if count > 1 else ""
            last = " Later ones are not reported." if self.issued[kind] == _MOST_WARNINGS else ""
            _warn(f"The spectrum {f'at {where} ' if where else ''}{text}.{more}{last}")

    def missing(self, density: NDArray[np.generic], by_frequency: Floats) -> Flags:
        """Tell the records with a missing bin, or with less than no variance in a band."""
        missing = bins.is_missing(by_frequency)
        if missing.any():
            values = density[missing].reshape(int(missing.sum()), -1)
            negative = missing.copy()
            negative[missing] = (values.min(1) > _LARGEST_MARK) & (values.max(1) < bins.FILL)
            self._note(
                "negative",
                negative,
                lambda _: "has a band of negative variance, so it is taken as missing",
            )
        return missing

    def moments(self, variance: Floats, moments: Floats) -> tuple[Floats, Flags]:
        """Return moments (records, freq, 2) with 0 where unknown, and the records mostly so."""
        unknown = ~(np.hypot(moments[..., 0], moments[..., 1]) <= _LARGEST_MOMENT)
        lost, total = np.where(unknown, variance, 0).sum(axis=1), variance.sum(axis=1)
        useless = lost > total / 2
        self._note(
            "no direction",
            useless,
            lambda _: "has no valid direction for most of its variance, so it is taken as missing",
        )
        self._note(
            "some direction",
            (lost > 0) & ~useless,
            lambda n: (
                f"has no valid direction in {np.sum(unknown[n] & (variance[n] > 0))} of its bands, "
                f"with {100 * lost[n] / total[n]:.2g}% of its variance. They add nothing to the "
                "drift, and nor does a tail that continues them"
            ),
        )
        return np.where(unknown[..., None], 0, moments), useless

    def heights(self, m0: Floats, m1: Floats, depth: Floats, g: float) -> None:
        """Check the wave heights, from the moments of the variance over frequency in Hz."""
        with np.errstate(all="ignore"):
            hs, length = (
                4 * np.sqrt(np.where(np.isnan(depth), 0, m0)),
                g / math.tau * (m0 / m1) ** 2,
            )
        high = hs > HIGHEST
        steep = (hs > STEEPEST * length) & ~high

        def impossible(n: int, where: str = "") -> str:
            return (
                f"has a significant height of {hs[n]:.3g} m{where}, which is physically impossible"
            )

        self._note("high", high, lambda n: f"{impossible(n)}. {_CHECK}")
        self._note(
            "steep",
            steep,
            lambda n: f"{impossible(n, f' at a mean period of {m0[n] / m1[n]:.3g} s')}. {_CHECK}",
        )
        self._note(
            "shallow",
            (hs > depth) & ~high & ~steep,
            lambda n: f"{impossible(n, f' in {depth[n]:.3g} m of water')}. Check the depth",
        )

    def speeds(self, velocity: Floats) -> None:
        """Check velocities in the shape (records, heights, 2)."""
        if np.any(np.abs(velocity) > FASTEST / 2):
            speed = np.fmax.reduce(np.hypot(velocity[..., 0], velocity[..., 1]), axis=1)
            self._note(
                "fast",
                speed > FASTEST,
                lambda n: (
                    f"gives a drift of {speed[n]:.3g} m/s, which is physically impossible. {_CHECK}"
                    ", and the depth"
                ),
            )


def _warn(message: str) -> None:
    """Warn the caller. From a worker of a Dask cluster, the warning is sent to the client."""
    worker = None
    if distributed := sys.modules.get("distributed"):
        with contextlib.suppress(ValueError):
            worker = distributed.get_worker()
    if distributed and worker:
        distributed.warn(message, ValidityWarning)
    else:
        warn(message)


def _label(value: np.generic) -> str:
    return str(value.astype("datetime64[s]") if isinstance(value, np.datetime64) else value)

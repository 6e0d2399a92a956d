"""A sea of free waves and the second-order waves that they bind."""

import math
import numbers
import os
from collections.abc import Mapping
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from stokes_sym.errors import InputError, unknown
from stokes_sym.flows import quantities
from stokes_sym.ocean.sea import columns, jonswap, theories
from stokes_sym.ocean.sea.components import MAX_COMPONENTS, Components, Floats, Indices
from stokes_sym.ocean.sea.sums import distinct
from stokes_sym.ocean.sea.validity import warn_of_doubts
from stokes_sym.reading.ranges import check_points, checked_depth, checked_positive, common_shape
from stokes_sym.reading.tables import read_table

_G, _RHO = float(quantities.G), float(quantities.RHO)
_COMPASS = (
    "and is where waves come from, clockwise from north, so 270 degrees travels along +x. For "
    "where they go, anticlockwise from +x, head the column 'angle (deg)' or 'angle (rad)'"
)


class Sea:
    """Free waves over a flat bed, with η₁ = Σ amplitude cos(kx x + ky y − ωt + phase).

    ω = +√(gk tanh kh), z is up from the mean level, and the Eulerian mean current is zero. The
    second-order terms are those of Smit, Janssen & Herbers (2017). Units are SI.

    Parameters
    ----------
    components
        Rows of (amplitude, kx, ky, phase), or a dict or data frame of named columns. In place of
        kx and ky, columns may give one of frequency (Hz), omega, period, k and wavelength, with
        either direction (degrees, coming from, clockwise from north, with x east) or angle
        (radians, going to, anticlockwise from +x).
    depth
        `inf` for deep water.
    """

    def __init__(
        self, components: Any, *, depth: float = math.inf, g: float = _G, rho: float = _RHO
    ) -> None:
        depth, g = checked_depth(depth), checked_positive(g, "g")
        self._rho = checked_positive(rho, "rho")
        self._rows = columns.as_rows(columns.as_columns(components), depth, g, "wave {}".format)
        self._rows.flags.writeable = False
        amplitude, kx, ky, phase = self._rows.T
        self._waves = Components.merged(amplitude * np.exp(1j * phase), kx, ky, depth, g)
        self._notes: tuple[str, ...] = ()  # what was assumed, which the command prints

    @classmethod
    def read(
        cls,
        path: str | os.PathLike[str],
        *,
        depth: float = math.inf,
        g: float = _G,
        rho: float = _RHO,
    ) -> Self:
        """Read a table with one wave a row, under a header that names the columns."""
        depth, g = checked_depth(depth), checked_positive(g, "g")
        table = read_table(path, columns.COLUMNS, MAX_COMPONENTS)
        unused = f"not used: the columns {', '.join(repr(h[:40]) for h in table.other_headings)}"
        try:
            columns.check_angles(table)
            given = columns.as_columns(table.values)
            rows = columns.as_rows(given, depth, g, lambda row: f"line {table.lines[row]}")
        except InputError as error:
            also = f" ({unused})" if table.other_headings else ""
            raise InputError(f"{path}: {error}{also}") from None
        sea = cls(rows, depth=depth, g=g, rho=rho)
        if "direction" in table.values:
            unit = "radians" if table.stated_units.get("direction") == "rad" else "degrees"
            sea._notes += (f"direction is in {unit}, {_COMPASS}",)
        sea._notes += (unused,) if table.other_headings else ()
        return sea

    @classmethod
    def jonswap(
        cls,
        *,
        hs: float,
        tp: float,
        depth: float = math.inf,
        gamma: float = 3.3,
        direction: float = 270.0,
        spreading: float = 2.0,
        frequencies: int = 35,
        directions: int = 30,
        cutoff: float | None = None,
        seed: int = 0,
        g: float = _G,
        rho: float = _RHO,
    ) -> Self:
        """Return a JONSWAP sea of significant height `hs` and peak period `tp`, with random phases.

        There is one wave in the middle of each bin. The `frequencies` run evenly from half the
        peak frequency to `cutoff` (Hz; by default four times the peak). The `directions` span 90°
        on each side of `direction` (coming from; 270° travels along +x), with the weight cosⁿ for
        n = `spreading`. One direction gives long crests. 4√(Σ a²/2) is exactly `hs`.
        """
        frequencies, directions = jonswap.bin_counts(frequencies, directions)
        frequency, by_frequency = jonswap.frequency_shares(tp, gamma, cutoff, frequencies)
        offset, by_direction = jonswap.direction_shares(spreading, directions)
        variance = np.square(checked_positive(hs, "hs") / 4) * np.outer(by_frequency, by_direction)
        waves = _random_waves(variance, frequency, direction + offset, seed)
        sea = cls(waves, depth=depth, g=g, rho=rho)
        if frequencies > 1:
            repeat = 1 / (frequency[1] - frequency[0])
            sea._notes = (f"wave groups repeat every {repeat:.4g} s; more frequencies delay that",)
        return sea

    @classmethod
    def from_spectrum(
        cls,
        spectrum: Any,
        *,
        depth: float | None = None,
        reader: str | None = None,
        select: Mapping[str, int] | None = None,
        cutoff: float | None = None,
        seed: int = 0,
        g: float = _G,
        rho: float = _RHO,
    ) -> Self:
        """Return a sea with one wave of random phase for each bin of a directional spectrum.

        `spectrum`, `depth` and `reader` are as for `spectral_drift`. If there are several spectra,
        `select` picks one by position, as in {"time": 0, "site": 1}. Bins above `cutoff` (Hz) are
        left out. x is east and y is north. This needs the `spectra` extra.
        """
        from stokes_sym.ocean.spectra.single import single_spectrum

        one = single_spectrum(spectrum, reader, depth, select or {}, cutoff)
        waves = _random_waves(one.variance, one.frequency, one.direction, seed)
        sea = cls(waves, depth=one.depth, g=g, rho=rho)
        sea._notes = (f"depth: {one.depth_source}",)
        return sea

    @property
    def components(self) -> Floats:
        """The rows (amplitude, kx, ky, phase), in the order given."""
        return self._rows

    @property
    def depth(self) -> float:
        return self._waves.depth

    def __repr__(self) -> str:
        hs = 4 * math.sqrt(np.sum(np.abs(self._waves.amplitude) ** 2) / 2)
        return f"<Sea of {len(self._rows)} components, hs {hs:.4g} m, depth {self.depth:g} m>"

    def elevation(
        self, *, x: ArrayLike = 0.0, y: ArrayLike = 0.0, t: ArrayLike = 0.0, order: int = 2
    ) -> Floats:
        """Return η to first or second order. x, y and t broadcast together."""
        if order not in (1, 2):
            raise InputError(f"a sea has orders 1 and 2, not {order!r}")
        places, place, _ = _points(x, y, 0.0, t)
        warn_of_doubts(self._waves, second_order=order == 2)
        eta: Floats = theories.elevation(self._waves, places, order)[place]
        return eta

    def kinematics(
        self,
        *,
        x: ArrayLike = 0.0,
        y: ArrayLike = 0.0,
        z: ArrayLike = 0.0,
        t: ArrayLike = 0.0,
        theory: str = "s",
    ) -> theories.Kinematics:
        """Return the named tuple (eta, u, v, w, p). x, y, z and t broadcast together.

        p is the total gauge pressure. The last four are NaN above the surface and below the bed.
        `theory` is "s", "conventional", "linear-extrapolation" or "wheeler". Wheeler stretching
        is linear, and its eta is of first order.
        """
        if theory not in theories.THEORIES:
            raise unknown("theory", theory, theories.THEORIES)
        places, place, heights = _points(x, y, z, t)
        warn_of_doubts(self._waves, second_order=theory != "wheeler")
        fields = theories.kinematics(
            self._waves, theory, self._rho, places, place.ravel(), heights.ravel()
        )
        return theories.Kinematics(*(field.reshape(place.shape)[()] for field in fields))

    def mean(self, quantity: str = "stokes_drift", *, z: ArrayLike = 0.0) -> Floats:
        """Return a mean over space and time at mean heights z ≤ 0, in the shape (3, ...).

        The quantities are those of `spectral_drift`. The result is NaN below the bed.
        """
        from stokes_sym.ocean.spectra.profiles import checked_heights, per_variance

        waves = self._waves
        heights = checked_heights(columns.real_array(z, "z"))
        warn_of_doubts(waves, second_order=False)
        along = per_variance(quantity, waves.k, waves.omega, waves.depth, heights[..., None])
        vectors = np.stack([waves.kx, waves.ky, np.zeros_like(waves.k)]) / waves.k
        return np.tensordot(vectors * np.abs(waves.amplitude) ** 2 / 2, along, (1, -1))


def _random_waves(
    variance: Floats, frequency: Floats, direction: Floats, seed: int
) -> dict[str, Floats]:
    """Return a wave for each bin of variance (frequencies, directions)."""
    if isinstance(seed, bool) or not isinstance(seed, numbers.Integral) or seed < 0:
        raise InputError(f"the seed must be a whole number from 0 up, not {seed!r}")
    # NumPy promises the same raw stream for good, which it does not for its distributions.
    bits = np.random.PCG64(seed).random_raw(variance.shape)
    return {
        "amplitude": np.sqrt(2 * variance),
        "frequency": frequency[:, None],
        "direction": direction,
        "phase": (bits >> 11) * (math.tau / 2**53),
    }


def _points(
    x: ArrayLike, y: ArrayLike, z: ArrayLike, t: ArrayLike
) -> tuple[Floats, Indices, Floats]:
    """Return the distinct places (x, y, t) as columns, and each point's place and height."""
    given = {n: columns.real_array(v, n) for n, v in zip("xyzt", (x, y, z, t), strict=True)}
    shape = common_shape(given)
    check_points(math.prod(shape))
    spread = np.stack(np.broadcast_arrays(given["x"], given["y"], given["t"]))
    places, place = distinct(spread.reshape(3, -1))
    place = place.reshape(spread.shape[1:])
    return places, np.broadcast_to(place, shape), np.broadcast_to(given["z"], shape)

"""A sea of free waves and the second-order waves that they bind."""

import math
import os
from collections.abc import Mapping
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from stokes_sym.errors import InputError, unknown
from stokes_sym.numerics import constants
from stokes_sym.ocean.sea import columns, jonswap, theories
from stokes_sym.ocean.sea.accelerations import acceleration
from stokes_sym.ocean.sea.components import Components, Floats, Indices
from stokes_sym.ocean.sea.sums import distinct
from stokes_sym.ocean.sea.validity import warn_of_doubts
from stokes_sym.reading.ranges import check_points, checked_depth, checked_positive, common_shape
from stokes_sym.vocabulary import checked_dry, out_of_the_water

_G, _RHO = float(constants.G), float(constants.RHO)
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
        (radians, going to, anticlockwise from +x). A height may replace the amplitude.
    depth
        `inf` for deep water.
    g, rho
        Gravity and density.

    Examples
    --------
    >>> import stokes_sym as ss
    >>> sea = ss.Sea({"height": 2, "period": 8, "direction": 270, "phase": 0}, depth=20)
    >>> print(f"{sea.elevation():.3f} {sea.kinematics(z=-5).u:.3f}")
    1.056 0.665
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
        """Read a table with one wave a row, under a header that names the columns.

        Parameters
        ----------
        path
            A text file with the columns of `Sea`. A heading may give a unit, as in "phase (deg)".
        depth, g, rho
            As for `Sea`.

        Returns
        -------
        Sea

        Examples
        --------
        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "waves.csv")
        ...     _ = path.write_text("height,period,direction,phase\\n2,8,270,0\\n")
        ...     Sea.read(path, depth=20)
        <Sea of 1 components, hs 2.828 m, depth 20 m>
        """
        depth, g = checked_depth(depth), checked_positive(g, "g")
        table = columns.read(path)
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

        There is one wave in the middle of each bin.

        Parameters
        ----------
        hs, tp
            In metres and seconds. 4√(Σ a²/2) is exactly `hs`.
        gamma
            The peak enhancement.
        direction, spreading
            Where the waves come from, in degrees (270 travels along +x), and the power n of the
            weight cosⁿ about that.
        frequencies, cutoff
            So many frequencies run evenly from half the peak frequency to the cutoff (Hz), which
            is four times the peak by default.
        directions
            So many directions span 90° on each side. One gives long crests.
        seed
            For the phases.
        depth, g, rho
            As for `Sea`.

        Returns
        -------
        Sea

        Examples
        --------
        >>> Sea.jonswap(hs=1, tp=9, depth=30, seed=1)
        <Sea of 1050 components, hs 1 m, depth 30 m>
        """
        frequencies, directions = jonswap.bin_counts(frequencies, directions)
        frequency, by_frequency = jonswap.frequency_shares(tp, gamma, cutoff, frequencies)
        offset, by_direction = jonswap.direction_shares(spreading, directions)
        variance = np.square(checked_positive(hs, "hs") / 4) * np.outer(by_frequency, by_direction)
        waves = columns.random_waves(variance, frequency, direction + offset, seed)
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
        direction: float | None = None,
        spreading: float | None = None,
        seed: int = 0,
        g: float = _G,
        rho: float = _RHO,
    ) -> Self:
        """Return a sea with one wave of random phase for each bin of a directional spectrum.

        x is east and y is north. This needs the `spectra` extra.

        Parameters
        ----------
        spectrum, depth, reader, direction, spreading
            As for `spectral_drift`.
        select
            Picks one of several spectra by position, as in {"time": 0, "site": 1}.
        cutoff
            Bins above this frequency (Hz) are left out.
        seed
            For the phases.
        g, rho
            As for `Sea`.

        Returns
        -------
        Sea

        Examples
        --------
        >>> import xarray as xr
        >>> bins = {"freq": [0.09, 0.1, 0.11], "dir": [0, 90, 180, 270]}
        >>> efth = xr.DataArray([[0, 0, 0, 0.01]] * 3, bins, name="efth")
        >>> Sea.from_spectrum(efth, depth=30)
        <Sea of ... components, hs 0.6573 m, depth 30 m>
        """
        from stokes_sym.ocean.spectra.single import single_spectrum

        one = single_spectrum(spectrum, reader, depth, select or {}, cutoff, direction, spreading)
        waves = columns.random_waves(one.variance, one.frequency, one.direction, seed)
        sea = cls(waves, depth=one.depth, g=g, rho=rho)
        sea._notes = (f"depth: {one.depth_source}",)
        return sea

    @property
    def components(self) -> Floats:
        """The rows (amplitude, kx, ky, phase), in the order given."""
        return self._rows

    @property
    def depth(self) -> float:
        """In metres, or inf."""
        return self._waves.depth

    def __repr__(self) -> str:
        hs = 4 * math.sqrt(np.sum(np.abs(self._waves.amplitude) ** 2) / 2)
        return f"<Sea of {len(self._rows)} components, hs {hs:.4g} m, depth {self.depth:g} m>"

    def elevation(
        self, *, x: ArrayLike = 0.0, y: ArrayLike = 0.0, t: ArrayLike = 0.0, order: int = 2
    ) -> Floats:
        """Return η to first or second order. x, y and t broadcast together.

        Parameters
        ----------
        x, y, t
            Numbers or arrays.
        order
            1 or 2.

        Returns
        -------
        numpy.ndarray
            The height of the surface above the mean level (m).

        Examples
        --------
        >>> sea = Sea([[0.5, 0.1, 0, 0]], depth=20)
        >>> sea.elevation(t=[0, 3.2]).round(3).tolist()
        [0.514, -0.485]
        """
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
        dry: str = "nan",
    ) -> theories.Kinematics:
        """Return the elevation, the velocity and the pressure.

        Parameters
        ----------
        x, y, z, t
            Numbers or arrays that broadcast together.
        theory
            "s", "conventional", "linear-extrapolation" or "wheeler". Wheeler stretching is linear,
            and its eta is of first order.
        dry
            What a point out of the water gives: "nan" or "error".

        Returns
        -------
        Kinematics
            The named tuple (eta, u, v, w, p), where p is the total gauge pressure. The last four
            are NaN above the surface and below the bed.

        Examples
        --------
        >>> sea = Sea([[0.5, 0.1, 0, 0]], depth=20)
        >>> round(float(sea.kinematics(z=-5).u), 3)
        0.316
        """
        self._check(theory, dry)
        places, place, heights = _points(x, y, z, t)
        fields = theories.kinematics(
            self._waves, theory, self._rho, places, place.ravel(), heights.ravel()
        )
        _check_wet(fields.u, heights, dry)
        return theories.Kinematics(*(field.reshape(place.shape)[()] for field in fields))

    def local_acceleration(
        self,
        *,
        x: ArrayLike = 0.0,
        y: ArrayLike = 0.0,
        z: ArrayLike = 0.0,
        t: ArrayLike = 0.0,
        theory: str = "s",
        dry: str = "nan",
    ) -> Floats:
        """Return ∂u/∂t at a fixed point, for the velocity that `kinematics` gives.

        Parameters
        ----------
        x, y, z, t, theory, dry
            As for `kinematics`.

        Returns
        -------
        numpy.ndarray
            In m/s², with the three components first. It is NaN out of the water.

        Examples
        --------
        >>> Sea([[0.5, 0.1, 0, 0]], depth=20).local_acceleration(z=-5).round(3).tolist()
        [0.0, 0.0, -0.279]
        """
        return self._acceleration(theory, dry, False, x, y, z, t)

    def particle_acceleration(
        self,
        *,
        x: ArrayLike = 0.0,
        y: ArrayLike = 0.0,
        z: ArrayLike = 0.0,
        t: ArrayLike = 0.0,
        theory: str = "s",
        dry: str = "nan",
    ) -> Floats:
        """Return ∂u/∂t + u·∇u, the acceleration of the water that is at a point.

        Parameters
        ----------
        x, y, z, t, theory, dry
            As for `kinematics`, which gives u.

        Returns
        -------
        numpy.ndarray
            In m/s², with the three components first. It is NaN out of the water.

        Examples
        --------
        >>> Sea([[0.5, 0.1, 0, 0]], depth=20).particle_acceleration(z=-5).round(3).tolist()
        [0.0, 0.0, -0.27]
        """
        return self._acceleration(theory, dry, True, x, y, z, t)

    def mean(
        self, quantity: str = "stokes_drift", *, z: ArrayLike = 0.0, dry: str | None = None
    ) -> Floats:
        """Return a mean over space and time.

        Parameters
        ----------
        quantity
            One of those of `spectral_drift`.
        z
            Mean heights, from −depth up to 0.
        dry
            "nan" or "error". By default z > 0 is an error, and below the bed it is NaN.

        Returns
        -------
        numpy.ndarray
            With the three components first.

        Examples
        --------
        >>> sea = Sea([[0.5, 0.1, 0, 0]], depth=20)
        >>> sea.mean("stokes_drift", z=-5).round(4).tolist()
        [0.0093, 0.0, 0.0]
        """
        from stokes_sym.ocean.spectra.profiles import checked_quantity, per_variance, wet_heights

        waves = self._waves
        given = columns.real_array(z, "z")
        heights = wet_heights(given, waves.depth, dry)
        warn_of_doubts(waves, second_order=False)
        along = per_variance(quantity, waves.k, waves.omega, waves.depth, heights[..., None])
        if checked_quantity(quantity).has_profile:
            along = np.where(given[..., None] > 0, np.nan, along)
        vectors = np.stack([waves.kx, waves.ky, np.zeros_like(waves.k)]) / waves.k
        return np.tensordot(vectors * np.abs(waves.amplitude) ** 2 / 2, along, (1, -1))

    def _check(self, theory: str, dry: str) -> None:
        checked_dry(dry)
        if theory not in theories.THEORIES:
            raise unknown("theory", theory, theories.THEORIES)
        warn_of_doubts(self._waves, second_order=theory != "wheeler")

    def _acceleration(self, theory: str, dry: str, of_particle: bool, *points: ArrayLike) -> Floats:
        self._check(theory, dry)
        places, place, z = _points(*points)
        with np.errstate(over="ignore", invalid="ignore"):
            a = acceleration(self._waves, theory, of_particle, places, place.ravel(), z.ravel())
        _check_wet(a[0], z, dry)
        return a.reshape(3, *place.shape) + 0.0


def _check_wet(field: Floats, z: Floats, dry: str) -> None:
    if checked_dry(dry) == "error" and (is_dry := np.isnan(field)).any():
        raise out_of_the_water(z.flat[is_dry.argmax()])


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

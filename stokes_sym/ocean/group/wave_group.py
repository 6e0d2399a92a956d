"""The public `WaveGroup`."""

import math
import os
from functools import cached_property, partial

import numpy as np
from numpy.typing import ArrayLike

from stokes_sym.errors import InputError, unknown, warn
from stokes_sym.means.fields import kind_of_mean
from stokes_sym.numerics import validity
from stokes_sym.numerics.bandwidth import warn_of_bandwidth
from stokes_sym.numerics.constants import G
from stokes_sym.ocean.group import arguments, figure, transition
from stokes_sym.ocean.group.arguments import in_water
from stokes_sym.ocean.group.derivation import THEORIES
from stokes_sym.ocean.group.envelopes import Array, Gaussian
from stokes_sym.ocean.group.mean_flow import MeanFlow
from stokes_sym.reading.ranges import check_points, checked_depth, common_shape
from stokes_sym.series import Series

_MOST_LEFT_OUT = 1e-4


class WaveGroup:
    """The mean flow under the group η = A(x − c_g t, y) cos(kx − ωt), in SI units.

    Results are of second order in steepness and of leading order in the bandwidth 1/(k length).
    In every method x is the distance ahead of the group's centre, and z runs from −depth up to 0.
    Arguments broadcast together, and a vector has its three components first.

    Parameters
    ----------
    period, wavelength
        One of the two, for the carrier.
    amplitude, length, width
        A = amplitude exp(−x²/2 length² − y²/2 width²). With no width the group is long-crested.
    height
        Of the highest wave, in place of the amplitude, which is half of it.
    envelope
        Any real A that dies away, in place of those three: text or SymPy in x and y, or evenly
        spaced samples (x, A) or (x, y, A). The three attributes are then measured from it.
    depth
        inf for deep water.
    theory
        "complete" lets the mean surface move. "rigid-lid" drops ∂²φ/∂t² from the surface condition,
        as van den Bremer and Taylor (2015) do.
    window
        The return flow displaces a particle while |c_g t| ≤ window × length: by default for ever.
    shallow
        Take the limit in which the group, though not its waves, is long beside the depth.
    g
        Gravity.

    Examples
    --------
    >>> import stokes_sym as ss
    >>> group = ss.WaveGroup(period=8, amplitude=1.2, length=150, depth=35)
    >>> print(f"{group.return_displacement():.4f}")
    -0.7617
    """

    def __init__(
        self,
        *,
        period: float | None = None,
        wavelength: float | None = None,
        amplitude: float | None = None,
        height: float | None = None,
        length: float | None = None,
        width: float | None = None,
        envelope: object = None,
        depth: float = math.inf,
        theory: str = "complete",
        window: float = math.inf,
        shallow: bool = False,
        g: float = float(G),
    ) -> None:
        if theory not in THEORIES:
            raise unknown("theory", theory, THEORIES)
        depth = arguments.positive(
            checked_depth(arguments.real(depth, "depth")), "depth", or_inf=True
        )
        if shallow and depth == math.inf:
            raise InputError("the shallow limit needs a finite depth; give one")
        self._carrier = arguments.carrier(period, wavelength, depth, arguments.positive(g, "g"))
        self._window = arguments.positive(window, "window", or_inf=True)
        if height is not None:
            if amplitude is not None:
                raise InputError("the height is twice the amplitude; give only one of them")
            amplitude = arguments.positive(height, "height") / 2
        shape = arguments.group_envelope(envelope, self.k, amplitude, length, width)
        self._flow = MeanFlow(self._carrier, shape, theory, bool(shallow))
        self._warn()

    k = property(lambda self: self._carrier["k"], doc="The carrier's wavenumber (rad/m).")
    omega = property(lambda self: self._carrier["omega"], doc="The carrier's frequency (rad/s).")
    period = property(lambda self: 2 * math.pi / self.omega)
    wavelength = property(lambda self: 2 * math.pi / self.k)
    depth = property(lambda self: self._carrier["h"])
    group_velocity = property(lambda self: self._flow.group_velocity)
    amplitude = property(lambda self: self._flow.envelope.amplitude)
    length = property(lambda self: self._flow.envelope.length)
    width = property(lambda self: self._flow.envelope.width, doc="inf in two dimensions.")
    theory = property(lambda self: self._flow.theory)
    window = property(lambda self: self._window)

    def stokes_drift(
        self,
        x: ArrayLike = 0,
        y: ArrayLike = 0,
        z: ArrayLike = 0,
        mean: str = "solenoidal",
        *,
        dry: str = "error",
    ) -> Array:
        """Return the Stokes drift (m/s). Only its vertical component depends on the `mean`.

        Parameters
        ----------
        x, y, z
            Metres ahead of the centre, across, and up.
        mean
            "solenoidal" or "classical".
        dry
            What a point out of the water gives: "error" or "nan".

        Returns
        -------
        numpy.ndarray
            With the three components first.

        Examples
        --------
        >>> group = WaveGroup(period=10, amplitude=2, length=200, depth=40)
        >>> group.stokes_drift(z=-5).round(3).tolist()
        [0.075, 0.0, 0.0]
        """
        x, y, z = np.broadcast_arrays(*self._points(x=x, y=y, z=z))
        drift = partial(self._flow.stokes_drift, x, y)
        return in_water(lambda z: drift(z, kind_of_mean(mean)), z, self.depth, dry)

    def return_flow(
        self, x: ArrayLike = 0, y: ArrayLike = 0, z: ArrayLike = 0, *, dry: str = "error"
    ) -> Array:
        """Return the Eulerian mean velocity (m/s).

        Parameters
        ----------
        x, y, z
            Metres ahead of the centre, across, and up.
        dry
            What a point out of the water gives: "error" or "nan".

        Returns
        -------
        numpy.ndarray
            With the three components first.

        Examples
        --------
        >>> group = WaveGroup(period=10, amplitude=2, length=200, depth=40)
        >>> group.return_flow(z=-5).round(3).tolist()
        [-0.045, 0.0, 0.0]
        """
        x, y, z = self._points(x=x, y=y, z=z)
        return in_water(partial(self._flow.field, "uvw", x, y), z, self.depth, dry)

    def set_down(self, x: ArrayLike = 0, y: ArrayLike = 0) -> Array:
        """Return the height of the mean surface (m), which is negative under the group.

        Parameters
        ----------
        x, y
            Metres ahead of the centre, and across.

        Returns
        -------
        numpy.ndarray
            In the shape of the points.

        Examples
        --------
        >>> group = WaveGroup(period=10, amplitude=2, length=200, depth=40)
        >>> group.set_down([0, 200]).round(3).tolist()
        [-0.047, -0.016]
        """
        return self._flow.set_down(*self._points(x=x, y=y)) + 0.0

    def stokes_displacement(
        self, y: ArrayLike = 0, z: ArrayLike = 0, *, dry: str = "error"
    ) -> Array:
        """Return how far the Stokes drift carries a particle along x (m), over all time.

        Parameters
        ----------
        y, z
            Metres across, and up.
        dry
            What a point out of the water gives: "error" or "nan".

        Returns
        -------
        numpy.ndarray
            In the shape of the points.

        Examples
        --------
        >>> group = WaveGroup(period=10, amplitude=2, length=200, depth=40)
        >>> group.stokes_displacement(z=[0, -20]).round(2).tolist()
        [4.57, 0.85]
        """
        y, z = self._points(y=y, z=z)
        return in_water(partial(self._flow.stokes_displacement, y), z, self.depth, dry)

    def return_displacement(
        self, y: ArrayLike = 0, z: ArrayLike = 0, *, dry: str = "error"
    ) -> Array:
        """Return how far the return flow carries a particle along x (m), within the window.

        Over all time this is exactly zero in deep water, and for any group of finite width.

        Parameters
        ----------
        y, z
            Metres across, and up.
        dry
            What a point out of the water gives: "error" or "nan".

        Returns
        -------
        numpy.ndarray
            In the shape of the points.

        Examples
        --------
        >>> group = WaveGroup(period=10, amplitude=2, length=200, depth=40)
        >>> group.return_displacement(z=[0, -20]).round(2).tolist()
        [-1.73, -1.73]
        """
        y, z = self._points(y=y, z=z)
        moved = partial(self._flow.return_displacement, y)
        return in_water(lambda z: moved(z, self.window), z, self.depth, dry)

    def transition_depth(self, y: ArrayLike = 0) -> Array:
        """Return the z (m, negative) where the net displacement turns from forward to backward.

        An array of y gives the transition curve. Where there is none it is NaN; `explain` says why.

        Parameters
        ----------
        y
            Metres across.

        Returns
        -------
        numpy.ndarray
            In the shape of the points.

        Examples
        --------
        >>> group = WaveGroup(period=10, amplitude=2, length=200, depth=40)
        >>> round(float(group.transition_depth()), 1)
        -11.4
        """
        return transition.depth(self._flow, self.window, *self._points(y=y))[()]

    def transition_width(self, z: ArrayLike = 0, *, dry: str = "error") -> Array:
        """Return the y (m), going up from the centre, where it turns backward; or NaN.

        Parameters
        ----------
        z
            Metres up.
        dry
            What a point out of the water gives: "error" or "nan".

        Returns
        -------
        numpy.ndarray
            In the shape of the points.

        Examples
        --------
        >>> group = WaveGroup(period=10, amplitude=2, length=200, width=150, window=2)
        >>> round(float(group.transition_width()))
        363
        """
        (z,) = self._points(z=z)
        return in_water(partial(transition.width, self._flow, self.window), z, self.depth, dry)

    def explain(self, y: ArrayLike = 0) -> tuple[str, ...]:
        """Return why the return displacement is zero, or a transition depth missing, at these y.

        Parameters
        ----------
        y
            Metres across.

        Returns
        -------
        tuple of str
            Each reason once.

        Examples
        --------
        >>> WaveGroup(period=10, amplitude=2, length=200).explain()[0][:47]
        'Over all time the return flow displaces nothing'
        """
        (across,) = self._points(y=y)
        notes = self._notes(across, self.transition_depth(y))
        return tuple(dict.fromkeys(note for note in notes.flat if note))

    @cached_property
    def formulas(self) -> dict[str, Series]:
        """The derived coefficients and integrands by name, ready for `export` and `kernel`."""
        from stokes_sym.ocean.group.formulas import formulas

        flow = self._flow
        water = "deep water" if flow.deep else "shallow limit" if flow.shallow else "finite depth"
        heading = f"wave group, {water}, {self.theory} theory"
        return formulas(flow.response, heading, flow.is_plane, isinstance(flow.envelope, Gaussian))

    def plot(
        self,
        path: str | os.PathLike[str],
        x: ArrayLike = 0,
        y: ArrayLike = 0,
        z: ArrayLike = 0,
        *,
        mean: str = "solenoidal",
    ) -> None:
        """Draw the flow under the group and the displacement against depth, as PNG, PDF or SVG.

        Several values of x or z set the range shown. Several of y give a plan and a cross-section.

        Parameters
        ----------
        path
            The file to write.
        x, y, z, mean
            As for `stokes_drift`.

        Returns
        -------
        None

        Examples
        --------
        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "group.svg")
        ...     WaveGroup(period=10, amplitude=2, length=200, depth=40).plot(path)
        ...     path.exists()
        True
        """
        x, y, z = (self._points(**{n: v})[0].ravel() for n, v in {"x": x, "y": y, "z": z}.items())
        z = in_water(np.asarray, z, self.depth, "error")
        figure.plot(self, path, x, y, z, mean, self._flow.envelope.centre[0])

    def __repr__(self) -> str:
        names = ("period", "amplitude", "length", "width", "depth", "window")
        values = ", ".join(f"{name} {getattr(self, name):.6g}" for name in names)
        return f"<WaveGroup: {values}, {self.theory} theory>"

    def _notes(self, y: Array, depths: Array) -> Array:
        return transition.notes(self._flow, self.window, y, depths)

    def _points(self, **given: ArrayLike) -> list[Array]:
        points = {name: arguments.coordinate(name, value) for name, value in given.items()}
        check_points(math.prod(common_shape(points)))
        return list(points.values())

    def _warn(self) -> None:
        warn_of_bandwidth(1 / (self.k * self.length), 1 / (self.k * self.width))
        validity.warn_of_steepness(self.amplitude, self.k, self.depth)
        if (left_out := self._flow.left_out) > _MOST_LEFT_OUT:
            warn(
                f"The bandwidth reaches the free wave that travels with the group, where the "
                f"spectrum of A^2 is {left_out:.2g} of its peak. That wave and shorter ones are "
                "left out of the return flow; a longer or smoother group avoids them."
            )

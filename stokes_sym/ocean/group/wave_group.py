"""The public `WaveGroup`."""

import math
import numbers
import os
import warnings
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from stokes_sym.errors import InputError, LimitError, ValidityWarning, unknown
from stokes_sym.flows.quantities import G
from stokes_sym.means.fields import kind_of_mean
from stokes_sym.numerics import validity
from stokes_sym.numerics.bandwidth import warn_of_bandwidth
from stokes_sym.numerics.dispersion import wavenumber
from stokes_sym.ocean.group import sampled, transition
from stokes_sym.ocean.group.derivation import THEORIES
from stokes_sym.ocean.group.envelopes import Array, Gaussian, GroupEnvelope
from stokes_sym.ocean.group.mean_flow import MeanFlow
from stokes_sym.reading.ranges import check_points, checked_depth, checked_positive, common_shape
from stokes_sym.series import Series

_LEAST, _MOST = 1e-9, 1e12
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
        depth = _positive(checked_depth(_real(depth, "depth")), "depth", or_inf=True)
        if shallow and depth == math.inf:
            raise InputError("the shallow limit needs a finite depth; give one")
        self._carrier = _carrier(period, wavelength, depth, _positive(g, "g"))
        self._window = _positive(window, "window", or_inf=True)
        shape = _envelope(envelope, self.k, amplitude, length, width)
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
        self, x: ArrayLike = 0, y: ArrayLike = 0, z: ArrayLike = 0, mean: str = "solenoidal"
    ) -> Array:
        """Return the Stokes drift (m/s). Only its vertical component depends on the `mean`."""
        x, y, z = np.broadcast_arrays(*self._points(x=x, y=y, z=z))
        return self._flow.stokes_drift(x, y, z, kind_of_mean(mean)) + 0.0

    def return_flow(self, x: ArrayLike = 0, y: ArrayLike = 0, z: ArrayLike = 0) -> Array:
        """Return the Eulerian mean velocity (m/s)."""
        return self._flow.field("uvw", *self._points(x=x, y=y, z=z)) + 0.0

    def set_down(self, x: ArrayLike = 0, y: ArrayLike = 0) -> Array:
        """Return the height of the mean surface (m), which is negative under the group."""
        return self._flow.set_down(*self._points(x=x, y=y)) + 0.0

    def stokes_displacement(self, y: ArrayLike = 0, z: ArrayLike = 0) -> Array:
        """Return how far the Stokes drift carries a particle along x (m), over all time."""
        return self._flow.stokes_displacement(*self._points(y=y, z=z)) + 0.0

    def return_displacement(self, y: ArrayLike = 0, z: ArrayLike = 0) -> Array:
        """Return how far the return flow carries a particle along x (m), within the window.

        Over all time this is exactly zero in deep water, and for any group of finite width.
        """
        y, z = self._points(y=y, z=z)
        return self._flow.return_displacement(y, z, self.window) + 0.0

    def transition_depth(self, y: ArrayLike = 0) -> Array:
        """Return the z (m, negative) where the net displacement turns from forward to backward.

        An array of y gives the transition curve. Where there is none it is NaN; `explain` says why.
        """
        return transition.depth(self._flow, self.window, *self._points(y=y))[()]

    def transition_width(self, z: ArrayLike = 0) -> Array:
        """Return the y (m), going up from the centre, where it turns backward; or NaN."""
        return transition.width(self._flow, self.window, *self._points(z=z))[()]

    def explain(self, y: ArrayLike = 0) -> tuple[str, ...]:
        """Return why the return displacement is zero, or a transition depth missing, at these y."""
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
        self, path: str | os.PathLike[str], x: ArrayLike = 0, y: ArrayLike = 0, z: ArrayLike = 0
    ) -> None:
        """Draw the flow under the group and the displacement against depth, as PNG, PDF or SVG.

        Several values of x or z set the range shown. Several of y give a plan and a cross-section.
        """
        from stokes_sym.ocean.group.figure import plot

        x, y, z = (self._points(**{n: v})[0].ravel() for n, v in {"x": x, "y": y, "z": z}.items())
        plot(self, path, x, y, z, self._flow.envelope.centre[0])

    def __repr__(self) -> str:
        names = ("period", "amplitude", "length", "width", "depth", "window")
        values = ", ".join(f"{name} {getattr(self, name):.6g}" for name in names)
        return f"<WaveGroup: {values}, {self.theory} theory>"

    def _notes(self, y: Array, depths: Array) -> Array:
        return transition.notes(self._flow, self.window, y, depths)

    def _points(self, **given: ArrayLike) -> list[Array]:
        points = {name: _coordinate(name, value) for name, value in given.items()}
        check_points(math.prod(common_shape(points)))
        z = points.get("z", np.zeros(()))
        if np.any(z < -self.depth):
            raise InputError(
                f"z = {z.min():g} is below the bed at {-self.depth:g}; z runs from -depth up to 0"
            )
        if np.any(z > 0):
            raise InputError(
                f"z = {z.max():g} is above the mean level; z points up, so a depth is negative"
            )
        return list(points.values())

    def _warn(self) -> None:
        warn_of_bandwidth(1 / (self.k * self.length), 1 / (self.k * self.width))
        validity.warn_of_steepness(self.amplitude, self.k, self.depth)
        if (left_out := self._flow.left_out) > _MOST_LEFT_OUT:
            warnings.warn(
                f"The bandwidth reaches the free wave that travels with the group, where the "
                f"spectrum of A^2 is {left_out:.2g} of its peak. That wave and shorter ones are "
                "left out of the return flow; a longer or smoother group avoids them.",
                ValidityWarning,
                stacklevel=3,
            )


def _real(value: object, what: str) -> float:
    is_number = isinstance(value, numbers.Real) or getattr(value, "is_extended_real", False)
    if isinstance(value, bool) or not is_number or getattr(value, "free_symbols", None):
        raise InputError(f"the {what} must be one real number, not {value!r:.60}")
    return float(value)  # type: ignore[arg-type]


def _positive(value: object, what: str, or_inf: bool = False) -> float:
    number = _real(value, what)
    if or_inf and number == math.inf:
        return number
    if or_inf and not number > 0:
        raise InputError(f"the {what} must be positive, or inf; not {number:g}")
    if not _LEAST <= checked_positive(number, f"the {what}") <= _MOST:
        way_out = ", or inf" if or_inf else ""
        raise LimitError(
            f"the {what} must be from {_LEAST:g} to {_MOST:g}{way_out}; not {number:g}"
        )
    return number


def _coordinate(name: str, value: ArrayLike) -> Array:
    try:
        array = np.asarray(value)
        points = array.astype(float) if array.dtype.kind in "iufO" else np.asarray(math.nan)
    except (TypeError, ValueError, OverflowError):
        points = np.asarray(math.nan)
    if not np.all(np.abs(points) <= _MOST):
        raise InputError(f"{name} must hold real numbers of metres, each within {_MOST:g} of zero")
    return points


def _carrier(period: object, wavelength: object, depth: float, g: float) -> dict[str, float]:
    if (period is None) == (wavelength is None):
        raise InputError("give either the period or the wavelength of the waves")
    if period is None:
        k = 2 * math.pi / _positive(wavelength, "wavelength")
        omega = math.sqrt(g * k * math.tanh(k * depth))
    else:
        omega = 2 * math.pi / _positive(period, "period")
        k = float(wavenumber(omega, depth, g))
    return {"k": k, "omega": omega, "h": depth, "g": g}


def _envelope(
    envelope: object, k: float, amplitude: object, length: object, width: object
) -> GroupEnvelope:
    if envelope is None:
        if amplitude is None or length is None:
            raise InputError("give the amplitude and the length of the group, or its envelope")
        across = math.inf if width is None else _positive(width, "width", or_inf=True)
        return Gaussian(_positive(amplitude, "amplitude"), _positive(length, "length"), across)
    if any(value is not None for value in (amplitude, length, width)):
        raise InputError("an envelope sets the amplitude, length and width; leave those out")
    if isinstance(envelope, tuple | list):
        return sampled.from_samples(envelope)
    return sampled.Expression(envelope, k)

"""Flows given by their particle paths, in Python. See docs/paths.md."""

from collections.abc import Mapping, Sequence
from typing import Any

import sympy as sp

from stokes_sym.algebra.lazy import DERIVING
from stokes_sym.flows.flow import Flow
from stokes_sym.flows.paths.given import GivenPaths
from stokes_sym.flows.paths.reading import LABELS, label_names
from stokes_sym.flows.written import three
from stokes_sym.reading.expressions import exact, read_expression
from stokes_sym.reading.tokens import Source
from stokes_sym.vocabulary import by_own_names


class ParticlePaths(Flow):
    """A flow given by the position of each particle, as a function of three labels and t.

    The attributes are exact SymPy expressions in the labels. As a `Flow` it is the series of the
    velocity at a fixed point, so that `derive` and `lagrangian_mean` apply. z points up, and with
    rotation x points east and y north. The symbols named g, rho, Omega and beta are gravity,
    the constant density, the rate of rotation and the northward slope of the Coriolis parameter.

    Parameters
    ----------
    position
        x, y and z: SymPy, or text as in a flow file.
    labels
        Three symbols or names.
    amplitude
        The parameter whose powers are the orders. Without one, all that oscillates is of order 1.
    rotation
        The vector F in the Coriolis acceleration F × u. It is zero for "none",
        2 Omega (0, cos latitude, sin latitude) for "f-plane", and that plus (0, 0, beta y) for
        "beta-plane". Or give its three components, in x, y and z.
    latitude
        In radians. The default is the equator.
    title
        A heading for results.
    divergent
        Whether the series may have a divergence, as that of a sound wave has.

    Examples
    --------
    >>> import stokes_sym as ss
    >>> orbit = "a*exp(k*r)*{}(k*q - omega*t)".format
    >>> paths = ss.ParticlePaths([f"q - {orbit('sin')}", "s", f"r + {orbit('cos')}"])
    >>> paths.jacobian
    -a**2*k**2*exp(2*k*r) + 1
    """

    def __init__(
        self,
        position: Sequence[Any],
        labels: str | Sequence[Any] = LABELS,
        *,
        amplitude: object = None,
        rotation: str | Sequence[Any] = "none",
        latitude: object = 0,
        title: str = "",
        divergent: bool = False,
    ) -> None:
        names = label_names(labels)
        components = three(position, "the position")
        vector = () if isinstance(rotation, str) else three(rotation, "an unnamed rotation")
        given = (*components, *vector, latitude, amplitude, *labels)
        # Text takes the user's own symbols where there are any, whatever their assumptions.
        known = {name: sp.Symbol(name, real=True) for name in names} | {
            s.name: s for value in given if isinstance(value, sp.Basic) for s in value.free_symbols
        }
        self._adopt(
            GivenPaths(
                tuple(_read(component, "the position", known) for component in components),
                tuple(known[name] for name in names),
                None if amplitude is None else _read(amplitude, "the amplitude", known),
                tuple(_read(part, "the rotation", known) for part in vector) or str(rotation),
                _read(latitude, "the latitude", known),
                None,
                title,
                divergent,
            )
        )

    def _adopt(self, given: GivenPaths) -> None:
        self._given, self._paths = given, given.labelled()
        self._table = given.table(self._paths)

    def __reduce__(self) -> tuple[Any, ...]:
        return _paths_of, (self._given,)

    @property
    def labels(self) -> tuple[sp.Symbol, ...]:
        """The three labels, in the order of the Jacobian's columns."""
        return self._paths.labels

    @property
    def position(self) -> sp.ImmutableMatrix:
        """X, the position of a particle."""
        return self._paths.position

    @property
    def particle_velocity(self) -> sp.ImmutableMatrix:
        """∂X/∂t. The quantity "velocity" is the series of the velocity at a fixed point."""
        with DERIVING:
            return self._paths.particle_velocity

    @property
    def jacobian(self) -> sp.Expr:
        """det ∂X/∂(labels). The flow is incompressible if this is constant in time."""
        with DERIVING:
            return self._paths.jacobian

    @property
    def vorticity(self) -> sp.ImmutableMatrix:
        """The x, y and z components of curl u at a particle, without the rotation of the frame."""
        with DERIVING:
            return self._paths.vorticity

    @property
    def euler_conditions(self) -> tuple[sp.Expr, ...]:
        """What must vanish for the paths to solve the incompressible Euler equations.

        It is empty if they do, and (1,) if no values of the parameters would make them.
        """
        with DERIVING:
            return self._paths.euler_conditions

    @property
    def pressure(self) -> sp.Expr:
        """The pressure at a particle in Pa, up to a function of time.

        If there is none, the `InputError` states the conditions under which there would be.
        """
        with DERIVING:
            return self._paths.pressure

    def subs(self, **values: object) -> "ParticlePaths":
        """Return the paths with expressions in place of parameters or functions, given by name.

        Parameters
        ----------
        **values
            SymPy, numbers, or text as in a flow file.

        Returns
        -------
        ParticlePaths

        Examples
        --------
        >>> ParticlePaths(["b*q + a*cos(t)", "s", "r"]).subs(b=2).jacobian
        2
        """
        known = self._given.symbols()
        read = {name: _read(value, f"the value of {name}", known) for name, value in values.items()}
        used = {symbol.name for value in read.values() for symbol in value.free_symbols}
        read = by_own_names(read, {*known, *used})
        return _paths_of(self._given.substituted(read))


def _paths_of(given: GivenPaths) -> ParticlePaths:
    paths = ParticlePaths.__new__(ParticlePaths)
    paths._adopt(given)
    return paths


def _read(value: object, what: str, known: Mapping[str, sp.Expr]) -> sp.Expr:
    return (
        read_expression(Source(value, what), known)
        if isinstance(value, str)
        else exact(value, what)
    )

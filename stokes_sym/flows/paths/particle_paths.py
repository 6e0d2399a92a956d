"""Flows given by their particle paths, in Python or in a flow file. See docs/paths.md."""

from collections.abc import Mapping, Sequence
from typing import Any

import sympy as sp

from stokes_sym.errors import InputError
from stokes_sym.flows.explicit import located, three
from stokes_sym.flows.file import FlowFile
from stokes_sym.flows.flow import Flow
from stokes_sym.flows.model import Model
from stokes_sym.flows.paths.given import CONSTANTS, GivenPaths
from stokes_sym.reading.expressions import COORDINATES, FUNCTIONS, exact, read_expression
from stokes_sym.reading.tokens import Source, ascii_name

_KEYS = ("labels", "position", "amplitude", "rotation", "latitude", "positive")
_LABELS = "q s r"
_RESERVED = (*COORDINATES, *FUNCTIONS, "pi")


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
        labels: str | Sequence[Any] = _LABELS,
        *,
        amplitude: object = None,
        rotation: str | Sequence[Any] = "none",
        latitude: object = 0,
        title: str = "",
    ) -> None:
        names = _label_names(labels)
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
            )
        )

    def _adopt(self, given: GivenPaths) -> None:
        model = given.model()
        self._given, self._model, self._paths = given, model, model.paths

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
        return self._paths.particle_velocity

    @property
    def jacobian(self) -> sp.Expr:
        """det ∂X/∂(labels). The flow is incompressible if this is constant in time."""
        return self._paths.jacobian

    @property
    def vorticity(self) -> sp.ImmutableMatrix:
        """The x, y and z components of curl u at a particle, without the rotation of the frame."""
        return self._paths.vorticity

    @property
    def euler_conditions(self) -> tuple[sp.Expr, ...]:
        """What must vanish for the paths to solve the incompressible Euler equations.

        It is empty if they do, and (1,) if no values of the parameters would make them.
        """
        return self._paths.euler_conditions

    @property
    def pressure(self) -> sp.Expr:
        """The pressure at a particle in Pa, up to a function of time.

        If there is none, the `InputError` states the conditions under which there would be.
        """
        return self._paths.pressure

    def subs(self, **values: object) -> "ParticlePaths":
        """Return the paths with expressions in place of parameters or functions, given by name."""
        known = self._given.symbols()
        read = {name: _read(value, f"the value of {name}", known) for name, value in values.items()}
        paths = ParticlePaths.__new__(ParticlePaths)
        paths._adopt(self._given.substituted(read))
        return paths


def read_paths(file: FlowFile, modulation: int | None) -> Model:
    """Return the model of a flow file that has a [paths] table."""
    document = file.document
    for other in sorted(file.tables.keys() & {"order", "chart", "slow"}):
        raise document.error("paths", f"a flow given by its paths takes no [{other}]; keep one")
    if modulation is not None:
        raise InputError("--modulation does not apply to particle paths; leave it out")
    table = document.table(file.tables["paths"], "paths", _KEYS)
    if "position" not in table:
        raise document.error("paths", 'the position is missing; add position = ["X", "Y", "Z"]')
    with located(document.place("paths", "labels")):
        labels = _label_names(table.get("labels", _LABELS))
    with located(document.place("paths", "positive")):
        positive = _names(table.get("positive", ()), "positive parameters")
        for name in sorted({*positive} & {*labels}):
            raise InputError(f"{name} is a label; list only parameters as positive")
    file.names = {name: sp.Symbol(name, positive=True) for name in positive} | file.names
    file.define(labels)
    scalars = {
        key: file.expression(table[key], "paths", key)
        for key in ("amplitude", "latitude")
        if key in table
    }
    rotation = table.get("rotation", "none")
    given = GivenPaths(
        file.vector(table["position"], "paths", "position"),
        tuple(file.names[name] for name in labels),
        scalars.get("amplitude"),
        rotation if isinstance(rotation, str) else file.vector(rotation, "paths", "rotation"),
        scalars.get("latitude", sp.S.Zero),
        {name: file.names[name] for name in CONSTANTS if name in file.names},
        file.title,
    )
    with located(document.place("paths")):
        model = given.model()
    model.depth, model.abbreviations = file.depth(), file.phases()
    return model


def _read(value: object, what: str, known: Mapping[str, sp.Expr]) -> sp.Expr:
    return (
        read_expression(Source(value, what), known)
        if isinstance(value, str)
        else exact(value, what)
    )


def _names(given: object, what: str) -> tuple[str, ...]:
    words = given.replace(",", " ").split() if isinstance(given, str) else given
    if not isinstance(words, list | tuple) or not all(
        isinstance(w, str | sp.Symbol) for w in words
    ):
        raise InputError(f'give the {what} as names, as in "a b c"')
    names = [word.name if isinstance(word, sp.Symbol) else ascii_name(word) for word in words]
    for word, name in zip(words, names, strict=True):
        if name is None or name in _RESERVED:
            raise InputError(f"{str(word)!r} cannot be one of the {what}; choose another name")
    return tuple(map(str, names))


def _label_names(given: object) -> tuple[str, ...]:
    names = _names(given, "labels")
    if len(names) != 3 or len(set(names)) != 3:
        raise InputError(f'give three different labels, as in "{_LABELS}"')
    for name in sorted(CONSTANTS.keys() & names):
        raise InputError(
            f"{name} is a constant of the Euler equations; give the label another name"
        )
    return names

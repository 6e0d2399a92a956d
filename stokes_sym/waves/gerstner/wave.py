"""Gerstner's wave, and the equatorially trapped wave on a current that generalises it."""

from dataclasses import replace
from functools import cached_property

import sympy as sp

from stokes_sym.algebra.field import Field
from stokes_sym.errors import InputError
from stokes_sym.flows.accelerations import ACCELERATIONS
from stokes_sym.flows.flow import Flow, flow_of
from stokes_sym.flows.paths.table import LABEL_QUANTITIES, PathKinematics
from stokes_sym.flows.quantities import Notation
from stokes_sym.flows.table import FlowTable
from stokes_sym.flows.tabulate import tabulate
from stokes_sym.output.formula import Term
from stokes_sym.waves.gerstner import theory as symbols
from stokes_sym.waves.gerstner.exact import PLAIN, SIDES
from stokes_sym.waves.gerstner.numerics import GerstnerNumerics
from stokes_sym.waves.gerstner.theory import c, k, on_surface, orbits, q, r, s, t, theory

_MAX_ORDER = 40
_X, _Y, _Z = sp.symbols("x y z", real=True)
_PLACES = {"crest": "under a crest", "trough": "under a trough", "mean": "on average"}
# The series diverge above the trough, so nothing may be integrated up to z = 0.
_MEANS = ("stokes_drift", "lagrangian_mean", "eulerian_mean", "generator", "displacement")
_LAYER, _WHOLE = "Volume flux in a surface layer", "Whole volume flux if c0 = 0"
_QUANTITIES = LABEL_QUANTITIES | {
    "pressure": Notation("Pressure above the atmosphere's", "p", "p", "Pa"),
    "phase_speed": Notation(
        "Phase speed relative to the deep water", "cp", r"c_{\mathrm{p}}", "m/s"
    ),
    "pattern_speed": Notation("Speed of the crests", "U", "U", "m/s"),
    "frequency": Notation("Frequency at a fixed point", "omega", r"\omega", "rad/s"),
    "decay": Notation("Decay function", "f", "f", "m"),
    "surface_label": Notation("Label of the surface", "rs", r"r_{\mathrm{s}}", "m"),
    "elevation": Notation("Height of the surface particle with label q", "eta", r"\eta", "m"),
    "crest_height": Notation("Height of a crest", "z_crest", "z_{+}", "m"),
    "trough_height": Notation("Height of a trough", "z_trough", "z_{-}", "m"),
    "layer_flux": Notation(_LAYER, "m", "m", "m^2/s"),
    **{
        f"{name}_flux_{side}": Notation(f"{title}, {place}", f"{letter}_{side}", "", "m^2/s")
        for name, title, letter in (("layer", _LAYER, "m"), ("total", _WHOLE, "M"))
        for side, place in _PLACES.items()
    },
    "band_edge": Notation("Edge of the band, if 0 < c0 < c exp(2 k r0)", "y_max", r"y_{\max}", "m"),
    "reversal_current": Notation("The c0 at which the Eulerian mean vanishes", "c0", "c_0", "m/s"),
}
_MEANINGS = {
    "k": "wavenumber (rad/m)",
    "wavelength": "wavelength (m)",
    "c0": "westward speed of the deep water (m/s)",
    "r0": "label of the surface on the equator (m)",
    "g": "acceleration of gravity (m/s^2)",
    "rho": "density (kg/m^3)",
    "Omega": "rate of rotation (rad/s)",
    "R": "radius of the Earth (m)",
    "r_s": "label of the surface at y: the quantity surface_label (m)",
    "r_lower": "label of the bottom of the layer (m)",
    "thickness": "thickness of the layer at x and t (m)",
    "q": "eastward label of a particle (m)",
    "r": "upward label of a particle (m)",
    "x": "eastward position (m)",
    "y": "north of the equator (m)",
    "z": "height (m)",
    "t": "time (s)",
}


def gerstner_wave() -> Flow:
    """Return the equatorially trapped wave on the current −c0, in deep water on the beta-plane.

    With θ = k(q − ct) and e = exp(k(r − f(y))), the particle with labels q, y and r is at

        x = q − c0 t − (e/k) sin θ,        z = r + (e/k) cos θ.

    The surface has the label r0 < 0 on the equator. Omega = 0 gives Gerstner's classical wave.

    Returns
    -------
    Flow
        `derive` gives series in exp(k(z − f)). `evaluate` is exact unless it is given an order, and
        takes c0; period, wavelength or k; height, amplitude or r0; and y, z, g, Omega and R.

    Examples
    --------
    >>> import stokes_sym as ss
    >>> drift = ss.evaluate(ss.gerstner_wave(), wavelength=100, r0=-20, z=-30)
    >>> round(float(drift[0]), 6)
    0.302467
    """
    return flow_of(_gerstner_table)


def _gerstner_table() -> FlowTable:
    flow = _GerstnerKinematics()
    table = tabulate(
        flow,
        flow.exact_quantities(_QUANTITIES),
        means=_MEANS,
        numerics=GerstnerNumerics((*_MEANS, "velocity", *ACCELERATIONS)),
        title="Equatorially trapped Gerstner wave",
        notes=(
            "The current at depth is -c0. Series are in the steepness exp(k zeta), and the means "
            "hold up to the trough.",
        ),
        meanings=_MEANINGS,
        abbreviations=flow.abbreviations,
        max_order=_MAX_ORDER,
    )
    return replace(table, names=table.names - {"wavelength"})


class _GerstnerKinematics(PathKinematics):
    """The engine works with symbols for c and f/y², and results have the parameters put back."""

    def __init__(self) -> None:
        self._curvature = sp.Symbol("b", positive=True)
        super().__init__(orbits(self._curvature * s**2))
        # Following the current, every frequency is a multiple of kc, which is positive.
        self.express, self.nonzero, self.can_resonate = self._express, (), False

    @cached_property
    def _parameters(self) -> dict[sp.Symbol, sp.Expr]:
        """c, beta and f, in the parameters alone."""
        definitions = theory().definitions
        known = {c: definitions[c], symbols.beta: definitions[symbols.beta], s: _Y}
        return known | {symbols.f: _expanded_sums(definitions[symbols.f].xreplace(known))}

    @cached_property
    def abbreviations(self) -> dict[str, sp.Expr]:
        speed, decay = self._parameters[c], self._parameters[symbols.f]
        phases = {"theta": k * (_X - theory().pattern_speed * t), "theta_q": k * (q - c * t)}
        levels = {"zeta": _Z, "zeta_r": r, "zeta_s": symbols.r_s, "zeta_lower": symbols.r_lower}
        return (
            {"c": speed}
            | {name: level - decay for name, level in levels.items()}
            | {name: sp.expand_mul(phase.xreplace({c: speed})) for name, phase in phases.items()}
        )

    def _express(self, field: Field) -> sp.Expr:
        zeta = self.abbreviations["zeta"]
        expression = self.ring.express(field)
        # Every exponential is a power of exp(k(z − b y²)).
        rules = {E: sp.exp(E.args[0].diff(_Z) * zeta) for E in expression.atoms(sp.exp)}
        curvature = self._parameters[symbols.f] / _Y**2
        return expression.xreplace(rules | {c: self._parameters[c], self._curvature: curvature})

    def exact(self, name: str) -> Term:
        formula = _short_formula(name)
        definitions = theory().definitions
        rules = {
            v: definitions[v] for v in (symbols.theta, symbols.e, symbols.e_s, symbols.e_lower)
        }
        return formula.xreplace(rules).xreplace(self._parameters)


def _short_formula(name: str) -> Term:
    derived, (kind, _, side) = theory(), name.rpartition("_")
    if name == "reversal_current":
        raise InputError("the reversal current has no closed form; evaluate it")
    if name == "elevation":
        return on_surface(derived.position[2])
    if kind in ("layer_flux", "total_flux"):
        return (derived.flux_under if kind == "layer_flux" else derived.total_flux_under)(
            SIDES[side]
        )
    return PLAIN[name]() if name in PLAIN and name != "surface_label" else getattr(derived, name)


def _expanded_sums(product: sp.Expr) -> sp.Expr:
    return product.replace(lambda part: part.is_Add, lambda part: sp.expand_mul(part))

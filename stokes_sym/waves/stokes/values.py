"""Numbers for the Stokes wave, from what people know: height, period and depth."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import mpmath
import numpy as np
import sympy as sp

from stokes_sym.errors import ConvergenceError, InputError
from stokes_sym.flows.model import DEFAULT_ORDER, Model, Request, values_of
from stokes_sym.numerics import validity
from stokes_sym.numerics.dispersion import wavenumber
from stokes_sym.numerics.kernels import kernel
from stokes_sym.series import Series
from stokes_sym.waves.given import (
    as_floats,
    carrier_values,
    check_names,
    check_only_one,
    depth_at,
    parameters,
    sharpened,
)

_NAMES = ("a", "height", "k", "wavelength", "omega", "period", "g", "rho", "x", "y", "z", "t")
_OF_THE_COLUMN = ("elevation", "frequency", "transport", "pumping")
_ROUNDING = 1e-12


def stokes_values(model: Model, request: Request) -> Any:
    """Evaluate a quantity. Points out of the water are NaN, and a doubtful wave gets a warning."""
    order = request.order or DEFAULT_ORDER
    series = None if request.quantity == "wavenumber" else request.derive(request.quantity, order)
    values = _known(model, request)
    wave = as_floats(values)
    depth = depth_at(model, wave)
    if "k" not in wave or "omega" not in wave:
        frequency = request.derive("frequency", order)
        wave = _dispersed(frequency, wave, depth)
        values = (
            wave if request.digits is None else sharpened(frequency, values, wave, request.digits)
        )
    validity.warn_of_steepness(wave["a"], wave["k"], depth)
    if series is None:
        k = sp.Symbol("k")
        return values_of(Series("wavenumber", {0: k}), values, request.digits)
    result = values_of(series, values, request.digits)
    _warn_of_last_term(series, wave, depth)
    if "z" not in wave or request.quantity in _OF_THE_COLUMN:
        return result
    nan = np.nan if request.digits is None else mpmath.nan
    return np.where(_dry(model, request, order, wave, depth), nan, result)


def _known(model: Model, request: Request) -> dict[str, Any]:
    """Return the values in terms of a, k and omega."""
    check_names(request.values, {*_NAMES, *(symbol.name for symbol in model.depth.free_symbols)})
    check_only_one(request.values, "a", "height")
    size = "height" if "height" in request.values else "a"
    if size not in request.values:
        raise InputError("the size of the wave is missing; set height, or the amplitude a")
    values = carrier_values(model, request.values, request.digits)
    given = as_floats(values)[size]
    if np.any((given < 0) | np.isinf(given)):
        raise InputError(f"{size} must be positive and finite")
    return values | {"a": values[size] / (2 if size == "height" else 1)}


def _dispersed(frequency: Series, wave: dict[str, Any], depth: Any) -> dict[str, Any]:
    """Add whichever of k and omega is missing, from the dispersion relation of this order."""
    if "k" in wave:
        omega = values_of(frequency, parameters(wave))
        failed = omega <= 0
        solved = {"omega": omega}
    else:
        solved = {"k": _solve(frequency, wave, depth)}
        failed = np.isnan(solved["k"]) & ~np.isnan(wave["a"] + wave["omega"] + depth)
    if np.any(failed):
        k = wave["k"] if "k" in wave else wavenumber(wave["omega"], depth, wave["g"])
        causes = validity.steepness_doubts(wave["a"], k, depth)
        raise ConvergenceError(
            f"the dispersion relation of order {frequency.order} has no solution near the linear "
            f"one. {' '.join(causes) or 'Lower the height or the order.'}"
        )
    return wave | solved


def _solve(frequency: Series, wave: Mapping[str, Any], depth: Any) -> Any:
    """Return the root k nearest the linear one, or NaN if none lies within a factor of three."""
    from scipy.optimize import elementwise

    omega_of = kernel(frequency)
    names = [name for name in omega_of.arguments if name != "k"]

    def mismatch(k: Any, omega: Any, *others: Any) -> Any:
        return omega_of(k=k, **dict(zip(names, others, strict=True))) / omega - 1

    linear = wavenumber(wave["omega"], depth, wave["g"])
    known = (wave["omega"], *(wave[name] for name in names))
    with np.errstate(invalid="ignore"):
        search = elementwise.bracket_root(
            mismatch,
            0.99 * linear,
            1.01 * linear,
            xmin=linear / 3,
            xmax=3 * linear,
            factor=1.05,
            args=known,
            maxiter=200,
        )
        root = elementwise.find_root(mismatch, search.bracket, args=known)
    return np.where(search.success & root.success, root.x, np.nan)


def _warn_of_last_term(series: Series, wave: Mapping[str, Any], depth: Any) -> None:
    """Compare the last term with the first, each at its largest near the surface."""
    orders = [
        n for n, term in series.terms.items() if (any(term) if series.is_vector else term != 0)
    ]
    if series.name != "frequency":
        orders = [n for n in orders if n]  # the hydrostatic pressure says nothing of convergence
    if len(orders) < 2:
        return
    at: dict[str, Any] = {
        name: np.asarray(value)[..., None] for name, value in parameters(wave).items()
    }
    # Two levels, since a term may happen to vanish at z = 0.
    lower = -np.minimum(0.3 / at["k"], np.asarray(depth)[..., None])
    phases, levels = np.tile(np.linspace(0, np.pi, 8), 2), np.repeat([0, 1], 8)
    at |= {"x": phases / at["k"], "z": levels * lower, "t": 0.0}
    sizes = []
    for n in (orders[0], orders[-1]):
        term = replace(series, terms={n: series[n]})
        size = np.abs(values_of(term, at)).max(axis=-1)
        sizes.append(size.max(axis=0) if series.is_vector else size)
    validity.warn_of_last_term(series.name, orders[-1], first=sizes[0], last=sizes[1])


def _dry(model: Model, request: Request, order: int, wave: Mapping[str, Any], depth: Any) -> Any:
    """Return where z is under the bed or above the surface."""
    z, slack = wave["z"], _ROUNDING * wave["a"]
    under = z < -depth * (1 + _ROUNDING)
    if request.quantity not in model.mean_quantities:
        return under | (z > values_of(request.derive("elevation", order), wave) + slack)
    # For a mean, z is a particle's mean height. That of the surface particles is 0 for the
    # solenoidal mean. For the classical one it is higher: follow the particle up to a crest.
    above = z > slack
    if request.mean == "classical" and np.any(above):
        at_crest = {**wave, "x": 0.0, "t": 0.0, "z": np.minimum(z, wave["a"])}
        rise = values_of(request.derive("displacement", order), at_crest)[2]
        above = above & (z + rise > values_of(request.derive("elevation", order), at_crest))
    return under | above

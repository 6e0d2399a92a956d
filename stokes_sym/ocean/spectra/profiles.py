"""The mean flow of one wave per unit variance, compiled from its derivation."""

import functools
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from stokes_sym.errors import InputError, unknown
from stokes_sym.ocean.spectra.bins import Floats
from stokes_sym.vocabulary import checked_dry, out_of_the_water

if TYPE_CHECKING:
    import sympy as sp

    from stokes_sym.numerics.kernels import Kernel


class Mean(NamedTuple):
    derived_as: str
    title: str
    units: str
    has_profile: bool = True


MEANS = {
    "stokes_drift": Mean("stokes_drift", "Stokes drift", "m s-1"),
    "transport": Mean("volume_flux", "Stokes transport", "m2 s-1", has_profile=False),
    "mean_velocity": Mean("mean_velocity", "mean velocity on s levels", "m s-1"),
    "transport_velocity": Mean("transport_velocity", "volume flux per depth on s levels", "m s-1"),
}
_THIN = 1e-5  # k × thickness, below which a layer's centre is closer than a difference of integrals


def checked_quantity(name: str) -> Mean:
    if name not in MEANS:
        raise unknown("quantity", name, MEANS)
    return MEANS[name]


def checked_heights(z: Floats) -> Floats:
    if not np.all((z <= 0) & np.isfinite(z)):
        raise InputError(
            "z is the height above the mean level, so a mean profile needs a finite z <= 0; "
            "for 10 m down give -10"
        )
    return z


def wet_heights(z: Floats, depth: float, dry: str | None) -> Floats:
    """Refuse what `dry` refuses. With "nan" a height above 0 becomes 0, for the caller to mask."""
    dry = checked_dry(dry)
    if dry == "error" and np.any(z < -depth * (1 + 1e-12)):
        raise out_of_the_water(z.min())
    return checked_heights(np.minimum(z, 0) if dry == "nan" else z)


def per_variance(
    quantity: str, k: ArrayLike, omega: ArrayLike, depth: ArrayLike, z: ArrayLike
) -> Floats:
    """Return the mean along the wave for a²/2 = 1, and NaN below the bed. Arrays broadcast."""
    mean = checked_quantity(quantity)
    below = np.less(z, np.negative(depth) * (1 + 1e-12)) & mean.has_profile
    return np.where(below, np.nan, _evaluated(mean, False, k, omega, depth, z))


def layer_per_variance(
    quantity: str, k: Floats, omega: Floats, depth: Floats, top: Floats, bottom: Floats
) -> Floats:
    """Return the exact average of `per_variance` over the part of a layer above the bed."""
    mean = checked_quantity(quantity)
    if not mean.has_profile:
        return per_variance(quantity, k, omega, depth, top)
    if np.any(deep := np.isinf(depth)) and not np.all(deep):  # each has a formula of its own
        parts = (np.full_like(depth, np.inf), np.where(deep, np.nan, depth))
        return np.where(
            deep, *(layer_per_variance(quantity, k, omega, h, top, bottom) for h in parts)
        )
    bottom = np.maximum(bottom, -depth)
    top = np.where(top > bottom, top, np.nan)
    upper, lower = (_evaluated(mean, True, k, omega, depth, z) for z in (top, bottom))
    average = (upper - lower) / (top - bottom)
    if np.any(thin := k * (top - bottom) < _THIN):
        return np.where(thin, per_variance(quantity, k, omega, depth, (top + bottom) / 2), average)
    return average


def _evaluated(
    mean: Mean, integrated: bool, k: ArrayLike, omega: ArrayLike, depth: ArrayLike, z: ArrayLike
) -> Floats:
    formula = _compiled(mean.derived_as, bool(np.all(np.isinf(depth))), integrated)
    values = {"k": k, "omega": omega, "h": depth, "z": z}
    return np.asarray(formula(**{name: values[name] for name in formula.arguments}))


@functools.cache
def _compiled(name: str, deep: bool, integrated: bool) -> "Kernel":
    from stokes_sym.numerics.kernels import kernel
    from stokes_sym.waves.s_coordinates.unit_means import unit_means

    profile = getattr(unit_means(deep), name)
    return kernel(_antiderivative(profile) if integrated else profile)


def _antiderivative(profile: "sp.Expr") -> "sp.Expr":
    """Integrate in the height above the bed, so that the result stays in terms of z + h."""
    import sympy as sp

    symbols = {str(symbol): symbol for symbol in profile.free_symbols}
    z, h, height = symbols["z"], symbols.get("h", 0), sp.Dummy(real=True)
    return sp.integrate(sp.expand(profile.subs(z, height - h)), height).subs(height, z + h)

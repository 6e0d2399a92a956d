"""The mean flow of one wave per unit variance, compiled from its derivation."""

import functools
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from stokes_sym.errors import InputError, unknown
from stokes_sym.ocean.spectra.bins import Floats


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


def per_variance(
    quantity: str, k: ArrayLike, omega: ArrayLike, depth: ArrayLike, z: ArrayLike
) -> Floats:
    """Return the mean along the wave for a²/2 = 1, and NaN below the bed. Arrays broadcast."""
    mean = checked_quantity(quantity)
    formula = _compiled(mean.derived_as, bool(np.all(np.isinf(depth))))
    values = {"k": k, "omega": omega, "h": depth, "z": z}
    below = np.less(z, np.negative(depth) * (1 + 1e-12)) & mean.has_profile
    along = formula(**{name: values[name] for name in formula.arguments})
    return np.where(below, np.nan, along)


@functools.cache
def _compiled(name: str, deep: bool) -> Any:
    from stokes_sym.numerics.kernels import kernel
    from stokes_sym.waves.s_coordinates.means import unit_means

    return kernel(getattr(unit_means(deep), name))

"""The sums over waves and over pairs of waves that make up the fields.

With Eᵢ = aᵢ exp iθᵢ, each field is the real part of a sum of

    strength × (1 or i) × profile(k, level) × Eᵢ,  EᵢEⱼ  or  Eᵢ conj(Eⱼ),

where a pair is taken once, with j ≤ i. `sign` is 0, +1 and −1 for those three families.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from stokes_sym.ocean.sea.components import Components, Floats, Indices

_Values = dict[str, Floats]


@dataclass(frozen=True)
class Terms:
    """Fields that are summed together. A field in `quadrature` carries the factor i.

    `isotropic` says that turning a pair of waves changes no strength, except that the first two of
    the fields with a profile, u and v, turn with it.
    """

    signs: tuple[int, ...]
    formulas: Callable[[Components, _Values], list[Floats]]
    profiles: tuple[str, ...] = ()
    quadrature: tuple[bool, ...] = (False,)
    isotropic: bool = True

    @property
    def of_pairs(self) -> bool:
        return self.signs != (0,)

    def derivative(self, axis: str) -> "Terms":
        """Return the terms of the derivatives of these fields by x, y, t, or the level z."""

        def formulas(waves: Components, values: _Values) -> list[Floats]:
            strengths = np.vstack(self.formulas(waves, values))
            if axis == "z":
                return [strengths * values["k12" if self.of_pairs else "k1"]]
            name, sign = ("omega", -1) if axis == "t" else (f"k{axis}", 1)
            rate = sign * (values[f"{name}1"] + values.get(f"{name}2", 0))
            return [strengths * rate * np.where(self.quadrature, -1, 1)[:, None]]  # i·i = −1

        if axis == "z":
            profiles = tuple("Sh" if name == "Ch" else "Ch" for name in self.profiles)
            return replace(self, formulas=formulas, profiles=profiles)
        quadrature = tuple(not q for q in self.quadrature)
        return replace(self, formulas=formulas, quadrature=quadrature, isotropic=axis == "t")

    def count(self, waves: Components) -> int:
        return len(waves) ** 2 if self.of_pairs else len(waves)

    def strengths(
        self, waves: Components, i: Indices, j: Indices, sign: int
    ) -> tuple[Floats, Floats]:
        """Return each term's wavenumber, and its strengths in the shape (fields, terms)."""
        values = {"kx1": waves.kx[i], "ky1": waves.ky[i], "k1": waves.k[i]}
        values["omega1"] = waves.omega[i]
        if not sign:
            return values["k1"], np.vstack(self.formulas(waves, values))
        kx2, ky2 = (sign * waves.kx)[j], (sign * waves.ky)[j]
        values |= {"kx2": kx2, "ky2": ky2, "k2": waves.k[j], "omega2": (sign * waves.omega)[j]}
        values["dot"] = values["kx1"] * kx2 + values["ky1"] * ky2
        values["k12"] = np.sqrt((values["kx1"] + kx2) ** 2 + (values["ky1"] + ky2) ** 2)
        strengths = np.vstack(self.formulas(waves, values))
        # Four ordered pairs of half amplitudes make one term, but a wave with itself has two.
        strengths[:, np.flatnonzero(i == j)] /= 2
        return values["k12"], strengths


def _free(waves: Components, values: _Values) -> list[Floats]:
    return [waves.derived(n, **values) for n in ("free_uvp", "free_w", "slope_uvp", "slope_w")]


def _bound(waves: Components, values: _Values) -> list[Floats]:
    Hi = waves.derived("H_over_i", **values)
    return [waves.derived(name, Hi=Hi, **values) for name in ("bound_uvp", "bound_w")]


_UVPW = (False, False, False, True)
FREE_ELEVATION = Terms((0,), lambda _, values: [np.ones_like(values["k1"])])
BOUND_ELEVATION = Terms((1, -1), lambda waves, values: [waves.derived("C", **values)])
# u, v, p/ρ and w at first order, and then their derivatives in z.
FREE_FLOW = Terms((0,), _free, ("Ch", "Ch", "Ch", "Sh", "Sh", "Sh", "Sh", "Ch"), 2 * _UVPW)
# u, v, p/ρ and w of the second-order potential.
BOUND_FLOW = Terms((1, -1), _bound, ("Ch", "Ch", "Ch", "Sh"), _UVPW)

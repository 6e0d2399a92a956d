"""The series of the Stokes wave through a given order, summed on balls with no formula."""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import NamedTuple

import numpy as np
import sympy as sp
from flint import arb

from stokes_sym.algebra.lazy import DERIVING
from stokes_sym.errors import InputError
from stokes_sym.flows.quantities import Notation
from stokes_sym.numerics.cases import Case, Cases
from stokes_sym.numerics.pipeline import WATER, Array, Computed, Values, as_floats
from stokes_sym.reading.expressions import exact
from stokes_sym.solver.coefficients.balls import Balls
from stokes_sym.solver.sampling import to_digits
from stokes_sym.waves.stokes.ball_fields import BallFields, ball_fields
from stokes_sym.waves.stokes.profiles import Term
from stokes_sym.waves.stokes.steady import on_balls

# A quantity's unit gives its powers of k, ω and ρ.
POWERS = {
    "m": (-1, 0, 0),
    "m/s": (-1, 1, 0),
    "m/s^2": (-1, 2, 0),
    "m^2/s": (-2, 1, 0),
    "Pa": (-2, 2, 1),
}
_OSCILLATING = ("generator", "displacement")
_CANCELLATION = 300  # past this, a sum is done again on balls

Sum = Mapping[Term, arb]


class Water(NamedTuple):
    depth: sp.Expr
    is_closed: bool

    @property
    def names(self) -> list[str]:
        """The symbols of the depth, other than k."""
        return sorted({s.name for s in self.depth.free_symbols} - {"k"})

    def depth_for(self, values: Mapping[str, sp.Expr]) -> sp.Expr:
        return self.depth.xreplace({s: values[s.name] for s in self.depth.free_symbols})


def ball_series(water: Water, name: str, notation: Notation, kind: str, order: int) -> Computed:
    """Return the series that `derive` gives, as one that can only be evaluated."""
    is_even = notation.place != "point" and name not in (*_OSCILLATING, "elevation")
    lowest = int(name not in ("frequency", "pressure", "pressure_lagrangian_mean"))
    orders = [n for n in range(lowest, order + 1) if n % 2 == 0 or not is_even] or [order]
    is_vector = notation.latex_label.startswith(r"\boldsymbol")
    term = sp.ImmutableMatrix.ones(3, 1) if is_vector else sp.S.One
    sums = _Sums(water, name, notation, kind, order, is_vector)
    return Computed(name, dict.fromkeys(orders, term), sums=sums)


@dataclass(frozen=True)
class _Sums:
    water: Water
    name: str
    notation: Notation
    kind: str
    order: int
    is_vector: bool

    def __call__(
        self, groups: Sequence[Collection[int]], values: Values, digits: int | None
    ) -> list[Array]:
        values = {**WATER, **values}
        scales = {"frequency": ["g"]}.get(self.name, ["omega"])
        scales += ["g", "rho"] if self.notation.unit == "Pa" else []
        heights = ["z"] if self.notation.place in ("point", "mean") else []
        if self.name == "eulerian_mean":
            heights = []
        for name in (name for name in (*self.water.names, *heights) if name not in values):
            raise InputError(f"{self.name} needs a value for {name}; give it as {name}=...")
        cases = Cases(values, ["a", "k", *scales, *self.water.names])
        points = {name: values.get(name, 0) for name in ("x", "t", *heights)}
        points = points if digits else as_floats(points)
        count = 3 if self.is_vector else 1
        results = [cases.blank(count, dtype=object if digits else float) for _ in groups]
        for case in cases:
            at = {"z": np.zeros((), int)} | {name: case.of(v) for name, v in points.items()}
            with DERIVING:
                work = partial(self._of_case, case, groups, at, digits)
                for result, parts in zip(results, on_balls(work, self.order, digits), strict=True):
                    cases.fill(result, case, parts)
        return [result if self.is_vector else result[0, ...] for result in results]

    def _of_case(
        self, case: Case, groups: Sequence[Collection[int]], at: Values, digits: int | None
    ) -> list[list[Array]]:
        kh = self.water.depth_for(case.values) * case.values["k"]
        fields, balls = ball_fields(kh, self.water.is_closed, self.order), Balls({})
        wave = {n: balls(v).real for n, v in case.values.items() if n not in self.water.names}
        k, omega = wave["k"], wave.get("omega", arb(0))
        results = []
        for orders in groups:
            sums = self._summed(fields, wave, orders, self.name)
            current = arb(0)
            if self.name == "potential":
                current = sum(self._summed(fields, wave, orders, "eulerian_mean")[0].values()) * k
            if digits:
                results.append([_precisely(part, k, omega, current, at, digits) for part in sums])
            else:
                theta, z = float(k) * at["x"] - float(omega) * at["t"], float(k) * at["z"]
                drift = float(current) * at["x"] if current != 0 else 0.0
                results.append([_in_doubles(part, theta, z) + drift for part in sums])
        return results

    def _summed(
        self, fields: BallFields, wave: Mapping[str, arb], orders: Collection[int], name: str
    ) -> list[Sum]:
        """Return each component in SI units, as a function of θ and kz."""
        k, epsilon = wave["k"], wave["k"] * wave["a"]
        if name == "frequency":
            units = {name: (wave["g"] * k).sqrt()}
        else:
            bases = (k, wave["omega"], wave.get("rho", arb(1)))
            powers = zip(bases, POWERS[self.notation.unit], strict=True)
            units = {name: math.prod(base**n for base, n in powers)}
        if self.notation.unit == "Pa":
            units[name.replace("pressure", "hydrostatic")] = wave["rho"] * wave["g"] / k
        sums: list[dict[Term, arb]] = [defaultdict(arb) for _ in range(3 if self.is_vector else 1)]
        for part, unit in units.items():
            for n in sorted(orders):
                factor = epsilon**n * unit
                for total, terms in zip(sums, fields.terms(part, self.kind, n), strict=False):
                    for term, c in terms:
                        total[term] += c * factor
        Balls({}).check(c for total in sums for c in total.values() if c != 0)
        return [{term: c for term, c in total.items() if c != 0} for total in sums]


def _in_doubles(terms: Sum, theta: Array, z: Array) -> Array:
    """The terms of one harmonic cancel in shallow water, and those heights are done on balls."""
    by_harmonic: dict[tuple[int, bool], dict[Term, arb]] = defaultdict(dict)
    for term, c in terms.items():
        by_harmonic[term.m, term.is_odd][term] = c
    result = np.where(np.isnan(theta) | np.isnan(z), np.nan, 0.0)
    first = None
    with np.errstate(all="ignore"):
        for (m, is_odd), own in sorted(by_harmonic.items()):
            profile, bound = np.zeros(np.shape(z)), np.zeros(np.shape(z))
            for (_, rate, power, _), c in own.items():
                size = float(c)
                if not rate:
                    part = size * z**power
                elif 1e-50 < abs(size) < 1e50:
                    part = size * np.exp(rate * z)
                else:  # in deep water, c underflows as exp(lz) overflows
                    part = float(c.mid().sgn()) * np.exp(float(abs(c).log()) + rate * z)
                profile += part
                bound += np.abs(part)
            first = np.abs(profile) if first is None else np.fmax(first, np.abs(profile))
            if (lost := np.isfinite(bound) & (bound > _CANCELLATION * first)).any():
                again = cache(lambda level, own=own: float(_profile(own, arb(level))))
                profile[lost] = [again(level) for level in np.asarray(z)[lost].tolist()]
            result += profile * (np.sin if is_odd else np.cos)(m * theta) if m else profile
    return result


def _profile(terms: Sum, z: arb) -> arb:
    rise = z.exp()
    total: arb = sum((c * rise**t.rate * z**t.power for t, c in terms.items()), arb(0))
    return total if total != 0 else arb(0)


def _precisely(terms: Sum, k: arb, omega: arb, current: arb, at: Values, digits: int) -> Array:
    balls = Balls({})

    def value(*point: object) -> object:
        given = [exact(c.item() if isinstance(c, np.generic) else c) for c in point]
        if not all(coordinate.is_finite for coordinate in given):
            raise InputError("with digits, every coordinate must be finite")
        x, z, t = (balls(coordinate).real for coordinate in given)
        theta, rise, total = k * x - omega * t, (k * z).exp(), current * x
        for (m, rate, power, is_odd), c in terms.items():
            wave = (theta * m).sin() if is_odd else (theta * m).cos()
            total += c * wave * rise**rate * (k * z) ** power
        return to_digits(total, digits)

    return np.frompyfunc(value, 3, 1)(at["x"], at["z"], at["t"])

"""The mean over fast time, and the time integral of what is left."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property
from operator import le

import sympy as sp

from stokes_sym.algebra.atoms import IMAGINARY, Atom
from stokes_sym.algebra.field import Field, add_all
from stokes_sym.algebra.relations import truncated
from stokes_sym.algebra.ring import Ring, varies
from stokes_sym.algebra.to_sympy import monomials
from stokes_sym.errors import InputError, ResonanceError

_ROUNDING = 10**12


@dataclass(eq=False)
class Harmonic:
    """A product of oscillating generators, whose time derivative is `rate` times itself.

    `is_steady` says that it belongs to the mean.
    """

    wave: Field
    rate: Field
    is_steady: bool

    @cached_property
    def integral(self) -> Field:
        return self.wave * self.reciprocal

    @cached_property
    def reciprocal(self) -> Field:
        """1/rate. Opposite harmonics share one denominator, even if it holds sines of z."""
        if not varies(self.rate):
            return self.rate**-1
        i = self.rate.ring.i * (-1 if self.frequency.could_extract_minus_sign() else 1)
        return i / self.rate.ring.tidy(self.rate * i)

    @cached_property
    def frequency(self) -> sp.Expr:
        ring = self.rate.ring
        return ring.express(self.rate * ring.i)


class Averager:
    """Splits fields by frequency, as seen by an observer who moves with a steady current.

    Frequencies are compared exactly, so the steady terms of a resonance land in the mean. On a
    shear, a frequency must vanish at every level. Growth leaves a term in the mean or out of it.
    If `phases` are given, the mean is instead what holds none of those generators.
    """

    def __init__(
        self, ring: Ring, current: Mapping[str, Field] | None = None, phases: Collection[Atom] = ()
    ) -> None:
        self.ring, self.phases = ring, phases
        self._speeds = {"t": ring.one} | {name: U for name, U in (current or {}).items() if U}
        self.is_sheared = any(varies(ring.cancel(U)) for U in self._speeds.values())
        self.has_growth = False  # until `admit` meets some, which spares other flows the search
        self._harmonics: dict[tuple[object, ...], Harmonic] = {}
        self._is_exponential: dict[Atom, bool] = {}

    def dt(self, field: Field) -> Field:
        """Return the time derivative, following the current."""
        return self.ring.total(U * field.diff(name) for name, U in self._speeds.items())

    def mean(self, field: Field) -> Field:
        """Return the terms of zero frequency, or those that are free of the declared phases."""
        return self.ring.total(part * h.wave for h, part in self.harmonics(field) if h.is_steady)

    def integral(self, field: Field) -> Field:
        """Return the field of zero mean whose time derivative is field - mean(field)."""
        ring = self.ring
        result = self._leading_integral(field)
        # Integration by parts: each pass mends the terms with one more slow derivative.
        for _ in range(ring.modulation or 0):
            remainder = ring.total([field, -self.dt(result)])
            result = ring.total([result, self._leading_integral(remainder)])
        return result

    def _leading_integral(self, field: Field) -> Field:
        waves = [(h, part) for h, part in self.harmonics(field) if not h.is_steady]
        if not (self.has_growth or self.phases):
            return self.ring.total([part * h.integral for h, part in waves])
        return self.ring.total(
            self._by_parts(h, growth, polynomial) * h.wave * exponential
            for h, part in waves
            for exponential, growth, polynomial in self.by_growth(part)
        )

    def _by_parts(self, harmonic: Harmonic, growth: Field, polynomial: Field) -> Field:
        """Return Σ (−D)ʲP/λʲ⁺¹, the integral of P exp(λt) over that exponential."""
        ring = self.ring
        if ring.is_zero(polynomial):
            return ring.zero
        if (factor := self._culprit(polynomial)) is not None:
            raise InputError(
                f"the waves multiply to a term in {factor}, which has no integral along the current"
            )
        if ring.is_zero(growth) and ring.is_zero(harmonic.rate):
            wave = ring.express(harmonic.wave + harmonic.wave**-1) / 2
            raise ResonanceError(
                f"resonance: {wave} is steady, but the mean over the declared phases removes it, "
                "so particles drift without bound. Declare fewer phases, or none"
            )
        square = ring.total([growth**2, -(harmonic.rate**2)])
        inverse = (growth - harmonic.rate) / square if growth else harmonic.reciprocal
        terms, weight = [], inverse
        while not ring.is_zero(polynomial):
            terms.append(polynomial * weight)
            polynomial, weight = -self._fast_change(polynomial), ring.tidy(weight * inverse)
        return ring.total(terms)

    def by_growth(self, amplitude: Field) -> list[tuple[Field, Field, Field]]:
        """Return each real exponential in an amplitude, its rate of growth, and its coefficient."""
        ring = self.ring
        if ring.is_zero(self._fast_change(amplitude)):
            return [(ring.one, ring.zero, amplitude)]
        atoms = [a for a in amplitude.atoms() if a.kind == "exp" and self._has_steady_rate(a)]
        return [
            (
                ring.one.shifted(atoms, powers),
                ring.total(self._rate(a) * n for a, n in zip(atoms, powers, strict=True)),
                part,
            )
            for powers, part in amplitude.collect(atoms).items()
        ]

    def unsteady_factor(self, field: Field) -> sp.Expr | None:
        """Return a factor that varies in time, neither sinusoidally nor slowly, if there is one."""
        for _, amplitude in self.harmonics(field):
            if not self.ring.is_zero(self._fast_change(amplitude)):
                return _shown(self._changing(amplitude)[0], amplitude)
        return None

    def admit(self, field: Field) -> sp.Expr | None:
        """Do `unsteady_factor`, but allow exponential growth, and polynomials along the current."""
        if self.unsteady_factor(field) is None:
            return None
        for _, amplitude in self.harmonics(field):
            for *_, polynomial in self.by_growth(amplitude):
                if (factor := self._culprit(polynomial)) is not None:
                    return factor
        self.has_growth = True
        return None

    def _culprit(self, polynomial: Field) -> sp.Expr | None:
        """Return what keeps this from being steady, or a polynomial in the moving coordinates."""
        if self.ring.is_zero(self._fast_change(polynomial)):
            return None
        for atom in self._changing(polynomial):
            is_coordinate = atom.kind == "power" and atom.base.is_Symbol and atom.unit == 1
            if not is_coordinate or "t" in atom.depends or min(polynomial.by_power(atom)) < 0:
                return _shown(atom, polynomial)
        return None

    def _changing(self, field: Field) -> list[Atom]:
        return [a for a in field.atoms() if self._fast_change(self.ring.one.shifted([a], [1]))]

    def _fast_change(self, field: Field) -> Field:
        """Return the time derivative, without those of slowly varying functions."""
        if (counter := self.ring.slow_counter) is None:
            return self.dt(field)
        parts = field.by_power(counter).items()
        changes = (
            truncated(self.dt(part), counter, 0).shifted([counter], [n]) for n, part in parts
        )
        return self.ring.total(changes)

    def harmonics(self, field: Field) -> list[tuple[Harmonic, Field]]:
        """Return each harmonic of the field with its amplitude."""
        if self not in field.memo:
            fast = [atom for atom in field.atoms() if self._oscillates(atom)]
            groups = field.collect(fast)
            _refuse_rounded_zero(groups)
            field.memo[self] = [(self._harmonic(fast, n), part) for n, part in groups.items()]
        harmonics: list[tuple[Harmonic, Field]] = field.memo[self]
        return harmonics

    def _rate(self, atom: Atom) -> Field:
        speeds = [(name, U) for name, U in self._speeds.items() if name in atom.depends]
        return add_all(self.ring, [U * self.ring.rate(atom, name) for name, U in speeds])

    def _oscillates(self, atom: Atom) -> bool:
        return atom.kind == "wave" and (atom in self.phases or self._has_steady_rate(atom))

    def _has_steady_rate(self, atom: Atom) -> bool:
        """Whether an exponential changes at a rate that varies only as the current does."""
        if atom not in self._is_exponential:
            ring = self.ring
            rate = ring.cancel(self._rate(atom))
            slopes = (ring.cancel(ring.rate(atom, n)) for n in self._speeds if n in atom.depends)
            is_steady = not varies(rate) or not any(map(varies, slopes))
            self._is_exponential[atom] = bool(rate) and is_steady
        return self._is_exponential[atom]

    def _harmonic(self, atoms: list[Atom], exponents: tuple[int, ...]) -> Harmonic:
        ring = self.ring
        # In whole numbers, and free of the units, so that a harmonic stays one object.
        key = tuple((a, *_multiple(a, n)) for a, n in zip(atoms, exponents, strict=True) if n)
        if key not in self._harmonics:
            rates = [self._rate(a) * n for a, n in zip(atoms, exponents, strict=True) if n]
            rate = ring.total(rates)
            is_still = ring.is_zero(rate)
            in_mean = not any(a in self.phases for a, *_ in key) if self.phases else is_still
            harmonic = Harmonic(ring.one.shifted(atoms, exponents), rate, in_mean)
            if not (in_mean or is_still) and len(rate) > 1:
                _refuse_disguised_zero(harmonic, ring)
            self._harmonics[key] = harmonic
        return self._harmonics[key]


def _shown(atom: Atom, field: Field) -> sp.Expr:
    """Return the factor that a generator makes in a field, for a message."""
    if atom.kind == "wave":
        return sp.cos(atom.scaled(1) * atom.base)
    return atom.expression(max(field.by_power(atom), key=abs))


def _multiple(atom: Atom, n: int) -> tuple[int, int]:
    common = math.gcd(n, atom.unit.denominator)
    return n // common * atom.unit.numerator, atom.unit.denominator // common


def _refuse_rounded_zero(exponents: Collection[tuple[int, ...]]) -> None:
    """Catch a resonance that the rounding of floats has detuned, as between w and 2*w."""
    noise = [max(map(abs, column)) // _ROUNDING for column in zip(*exponents, strict=True)]
    if any(noise) and any(any(n) and all(map(le, map(abs, n), noise)) for n in exponents):
        raise ResonanceError(
            "a frequency is zero to 12 digits but not exactly, so rounding has hidden a resonance. "
            "Write the frequencies exactly, as fractions or as multiples of one symbol"
        )


def _refuse_disguised_zero(harmonic: Harmonic, ring: Ring) -> None:
    """Catch a zero such as sqrt(g*k) - sqrt(g)*sqrt(k), which holds for positive values only."""
    atoms = [atom for atom in harmonic.rate.atoms() if atom.index != IMAGINARY]
    if not ring.equations and all(a.base.is_Symbol and a.kind == "power" for a in atoms):
        return
    if ring.equations.sample.vanishes([c * monomial for c, monomial in monomials(harmonic.rate)]):
        raise ResonanceError(
            f"the frequency {harmonic.frequency} seems to be zero, but that cannot be proved for "
            "all real values. Write equal frequencies in the same way"
        )

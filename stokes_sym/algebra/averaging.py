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
from stokes_sym.algebra.ring import Ring
from stokes_sym.algebra.sampling import Sample
from stokes_sym.algebra.to_sympy import monomials
from stokes_sym.errors import ResonanceError

_ROUNDING = 10**12


@dataclass(eq=False)
class Harmonic:
    """A product of oscillating generators, whose time derivative is `rate` times itself."""

    wave: Field
    rate: Field
    is_steady: bool

    @cached_property
    def integral(self) -> Field:
        return self.wave / self.rate

    @cached_property
    def frequency(self) -> sp.Expr:
        ring = self.rate.ring
        return ring.express(self.rate * ring.i)


class Averager:
    """Splits fields by frequency, as seen by an observer who moves with a uniform current.

    Frequencies are compared exactly, so the steady terms of a resonance land in the mean.
    """

    def __init__(self, ring: Ring, current: Mapping[str, Field] | None = None) -> None:
        self.ring = ring
        self._speeds = {"t": ring.one} | {name: U for name, U in (current or {}).items() if U}
        self._harmonics: dict[tuple[object, ...], Harmonic] = {}
        self._is_fast: dict[Atom, bool] = {}

    def dt(self, field: Field) -> Field:
        """Return the time derivative, following the current."""
        return self.ring.total(U * field.diff(name) for name, U in self._speeds.items())

    def mean(self, field: Field) -> Field:
        """Return the terms of zero frequency."""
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
        harmonics = self.harmonics(field)
        return self.ring.total([part * h.integral for h, part in harmonics if not h.is_steady])

    def unsteady_factor(self, field: Field) -> sp.Expr | None:
        """Return a factor that varies in time, neither sinusoidally nor slowly, if there is one."""
        counter = self.ring.slow_counter

        def fast_change(part: Field) -> Field:
            return truncated(self.dt(part), counter, 0) if counter else self.dt(part)

        for _, amplitude in self.harmonics(field):
            for part in amplitude.by_power(counter).values() if counter else [amplitude]:
                if not self.ring.is_zero(fast_change(part)):
                    culprit = next(
                        atom
                        for atom in part.atoms()
                        if fast_change(self.ring.one.shifted([atom], [1]))
                    )
                    if culprit.kind == "wave":
                        return sp.cos(culprit.scaled(1) * culprit.base)
                    return culprit.expression(max(part.by_power(culprit), key=abs))
        return None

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
        if atom not in self._is_fast:
            rate = self.ring.cancel(self._rate(atom)) if atom.kind == "wave" else self.ring.zero
            self._is_fast[atom] = bool(rate) and not any(inner.depends for inner in rate.atoms())
        return self._is_fast[atom]

    def _harmonic(self, atoms: list[Atom], exponents: tuple[int, ...]) -> Harmonic:
        ring = self.ring
        # In whole numbers, and free of the units, so that a harmonic stays one object.
        key = tuple((a, *_multiple(a, n)) for a, n in zip(atoms, exponents, strict=True) if n)
        if key not in self._harmonics:
            rates = [self._rate(a) * n for a, n in zip(atoms, exponents, strict=True) if n]
            rate = ring.total(rates)
            harmonic = Harmonic(ring.one.shifted(atoms, exponents), rate, ring.is_zero(rate))
            if not harmonic.is_steady and len(rate) > 1:
                _refuse_disguised_zero(harmonic)
            self._harmonics[key] = harmonic
        return self._harmonics[key]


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


def _refuse_disguised_zero(harmonic: Harmonic) -> None:
    """Catch a zero such as sqrt(g*k) - sqrt(g)*sqrt(k), which holds for positive values only."""
    atoms = [atom for atom in harmonic.rate.atoms() if atom.index != IMAGINARY]
    if all(atom.base.is_Symbol and atom.kind == "power" for atom in atoms):
        return
    if Sample().vanishes([number * monomial for number, monomial in monomials(harmonic.rate)]):
        raise ResonanceError(
            f"the frequency {harmonic.frequency} seems to be zero, but that cannot be proved for "
            "all real values. Write equal frequencies in the same way"
        )

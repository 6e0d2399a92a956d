"""Fields stored by harmonic: sums of c aᵖ zᵠ exp(λz) exp(i m·θ), for a real field in ± pairs."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from stokes_sym.algebra.memory import check_memory
from stokes_sym.solver.coefficients.domain import Coefficient, Domain, Terms
from stokes_sym.solver.profiles import Profiles

# Whole numbers are packed into one integer, so that they add when it does. A harmonic packs m, and
# a key packs the powers of the amplitudes below a harmonic.
Harmonic: TypeAlias = int
_BITS = 14
MAX_MULTIPLE = 50  # of a phase in a problem, so that order 100 still fits the bits


class Shape(NamedTuple):
    """z**power * exp(λz), where λ is `basis.exponents[exponent]`, at a degree in the amplitudes."""

    exponent: int
    power: int
    degree: int


def pack(numbers: Iterable[int]) -> int:
    return sum(n << _BITS * i for i, n in enumerate(numbers))


def unpack(packed: int) -> Iterator[tuple[int, int]]:
    """Yield the place and the value of each number that is not zero."""
    while packed:
        place = ((packed & -packed).bit_length() - 1) // _BITS
        value = ((packed >> _BITS * place) + (1 << _BITS - 1)) % (1 << _BITS) - (1 << _BITS - 1)
        yield place, value
        packed -= value << _BITS * place


class Basis(Profiles):
    """The phases, amplitudes and vertical exponents that fields are made of.

    `slopes[name][i]` is the derivative of phase i by a coordinate, at the linear frequencies.
    `shares[j][i]` is that of its rate of change by frequency j, if that gets corrections.
    """

    def __init__(
        self,
        domain: Domain,
        amplitudes: int,
        slopes: Mapping[str, Sequence[Coefficient]],
        shares: Sequence[Mapping[int, Coefficient]],
    ) -> None:
        super().__init__(domain)
        self.slopes, self.shares = slopes, shares
        phases = max(map(len, slopes.values()))
        # Unless each phase has a frequency of its own, two harmonics may be one function.
        self.may_coincide = len(shares) < phases
        self._is_constant: dict[Harmonic, bool] = {0: True}
        self.shift = _BITS * amplitudes + 1
        self.half = 1 << self.shift - 1
        self._rates: dict[str, dict[Harmonic, Coefficient]] = defaultdict(dict)
        self.zero, self.one = Harmonics(self, {}), self.constant(domain.one)

    def constant(self, c: Coefficient) -> "Harmonics":
        return Harmonics(self, {} if self.domain.is_zero(c) else {Shape(0, 0, 0): {0: c}})

    def harmonic(self, key: int) -> Harmonic:
        return key + self.half >> self.shift

    def rate(self, name: str, m: Harmonic) -> Coefficient:
        """Return the factor by which a derivative multiplies exp(i m·θ)."""
        rates = self._rates[name]
        if m not in rates:
            domain, slopes = self.domain, self.slopes[name]
            i, n = next(unpack(m), (0, 0))
            rest = m - (n << _BITS * i)  # which is a harmonic of a lower order, and mostly known
            own = slopes[i] * domain.i * n
            rates[m] = self.rate(name, rest) + own if rest else own
        return rates[m]

    def is_constant(self, m: Harmonic) -> bool:
        """Whether m·θ is a constant, as 2θ₁ − θ₂ is if θ₂ = 2θ₁."""
        if not self.may_coincide:
            return not m
        if m not in self._is_constant:
            rates = (self.rate(name, m) for name in self.slopes)
            is_still = all(map(self.domain.vanishes, rates))
            self._is_constant[m] = is_still and not self.has_corrections(m)
        return self._is_constant[m]

    def has_corrections(self, m: Harmonic) -> bool:
        """Whether the frequency of m·θ depends on the amplitudes."""
        parts = ([share[i] * n for i, n in unpack(m) if i in share] for share in self.shares)
        return not all(self.domain.vanishes(self.domain.total(part)) for part in parts)

    def is_same(self, a: Harmonic, b: Harmonic) -> bool:
        """Whether two harmonics have the same cosine and sine, but for a shift of phase."""
        return a == b or (self.may_coincide and any(map(self.is_constant, (a - b, a + b))))

    def total(self, fields: Iterable["Harmonics"]) -> "Harmonics":
        nonzero = [field for field in fields if field]
        if len(nonzero) < 2:
            return nonzero[0] if nonzero else self.zero
        by_shape: dict[Shape, list[Terms]] = defaultdict(list)
        for field in nonzero:
            for shape, terms in field.shapes.items():
                by_shape[shape].append(terms)
        return Harmonics(self, {shape: self._added(parts) for shape, parts in by_shape.items()})

    def _added(self, parts: list[Terms]) -> Terms:
        if len(parts) == 1:
            return parts[0]
        gathered: dict[int, list[Coefficient]] = defaultdict(list)
        for terms in parts:
            for key, c in terms.items():
                gathered[key].append(c)
        total, is_zero = self.domain.total, self.domain.is_zero
        sums = ((key, total(cs)) for key, cs in gathered.items())
        return {key: c for key, c in sums if not is_zero(c)}

    def dot(
        self, pairs: Iterable[tuple["Harmonics", "Harmonics"]], only: Set[Harmonic] | None = None
    ) -> "Harmonics":
        """Return the sum of the products, or only some of its harmonics m ≥ 0."""
        by_shape: dict[Shape, list[tuple[Terms, Terms]]] = defaultdict(list)
        for a, b in pairs:
            if not (a and b):
                continue
            if only is None:
                factors = [(a.whole(), b.whole())]
            else:
                left, right = a.by_harmonic(), b.by_harmonic()
                factors = [(left[m], right[n - m]) for n in only for m in left if n - m in right]
            for left_shapes, right_shapes in factors:
                for first, these in left_shapes.items():
                    for second, those in right_shapes.items():
                        exponent = self.exponent_sum(first[0], second[0])
                        shape = Shape(exponent, first[1] + second[1], first[2] + second[2])
                        by_shape[shape].append((these, those))
        return self.convolved(by_shape)

    def convolved(self, by_shape: Mapping[Shape, list[tuple[Terms, Terms]]]) -> "Harmonics":
        if len(by_shape) > 100:
            check_memory()
        convolve = self.domain.convolve
        return Harmonics(self, {s: convolve(pairs, -self.half) for s, pairs in by_shape.items()})


class Harmonics:
    """A real field. `shapes` holds the harmonics m ≥ 0, and `whole()` adds their conjugates."""

    __slots__ = ("_by_harmonic", "_derivatives", "_whole", "ring", "shapes")

    def __init__(self, ring: Basis, shapes: Mapping[Shape, Terms]) -> None:
        self.ring = ring
        self.shapes = {shape: terms for shape, terms in shapes.items() if terms}
        self._whole: dict[Shape, Terms] | None = None
        self._by_harmonic: dict[Harmonic, dict[Shape, Terms]] | None = None
        self._derivatives: dict[str, Harmonics] = {}

    def whole(self) -> dict[Shape, Terms]:
        if self._whole is None:
            basis = self.ring
            conjugate, half, shift = basis.domain.conjugate, basis.half, basis.shift
            whole = {shape: dict(terms) for shape, terms in self.shapes.items()}
            for shape, terms in self.shapes.items():
                mirrored = {
                    key - (key + half >> shift << shift + 1): conjugate(c)
                    for key, c in terms.items()
                    if key >= half
                }
                if mirrored:
                    image = Shape(basis.conjugate_exponent(shape[0]), shape[1], shape[2])
                    whole.setdefault(image, {}).update(mirrored)
            self._whole = whole
        return self._whole

    def by_harmonic(self) -> dict[Harmonic, dict[Shape, Terms]]:
        """Return the whole field, by harmonics of both signs."""
        if self._by_harmonic is None:
            found: dict[Harmonic, dict[Shape, Terms]] = {}
            for shape, terms in self.whole().items():
                for key, c in terms.items():
                    found.setdefault(self.ring.harmonic(key), {}).setdefault(shape, {})[key] = c
            self._by_harmonic = found
        return self._by_harmonic

    def __bool__(self) -> bool:
        return bool(self.shapes)

    def __iter__(self) -> Iterator[tuple[Shape, int, Coefficient]]:
        return ((s, key, c) for s, terms in self.shapes.items() for key, c in terms.items())

    def __neg__(self) -> "Harmonics":
        return self.map(lambda c: -c)

    def __add__(self, other: "Harmonics") -> "Harmonics":
        return self.ring.total([self, other])

    def __sub__(self, other: "Harmonics") -> "Harmonics":
        return self + -other

    def __mul__(self, other: "Harmonics | int | Fraction") -> "Harmonics":
        if isinstance(other, Harmonics):
            return self.ring.dot([(self, other)])
        if other == 1:
            return self
        return self.scaled(self.ring.domain.number(other.numerator, other.denominator))

    def __truediv__(self, divisor: int | Fraction) -> "Harmonics":
        return self * (1 / Fraction(divisor))

    def scaled(self, factor: Coefficient) -> "Harmonics":
        """Return the field times a real constant."""
        return (
            self.ring.zero if self.ring.domain.is_zero(factor) else self.map(lambda c: c * factor)
        )

    def map(self, function: Callable[[Coefficient], Coefficient]) -> "Harmonics":
        shapes = {s: {key: function(c) for key, c in t.items()} for s, t in self.shapes.items()}
        return Harmonics(self.ring, shapes)

    def weighted(self, factor: Callable[[Harmonic], Coefficient | None]) -> "Harmonics":
        """Multiply each harmonic m ≥ 0 by factor(m), or drop it where that is None or zero."""
        half, shift, is_zero = self.ring.half, self.ring.shift, self.ring.domain.is_zero
        shapes = {
            shape: {
                key: c * f
                for key, c in terms.items()
                if (f := factor(key + half >> shift)) is not None and not is_zero(f)
            }
            for shape, terms in self.shapes.items()
        }
        return Harmonics(self.ring, shapes)

    def part(self, keep: Callable[[Harmonic], bool]) -> "Harmonics":
        """Return the harmonics ±m for which keep(m), m ≥ 0."""
        harmonic = self.ring.harmonic
        shapes = {
            shape: {key: c for key, c in terms.items() if keep(harmonic(key))}
            for shape, terms in self.shapes.items()
        }
        return Harmonics(self.ring, shapes)

    def diff(self, name: str) -> "Harmonics":
        """Return the derivative by a coordinate. That by t is at the linear frequencies."""
        if name not in self._derivatives:
            basis, parts = self.ring, []
            if name in basis.slopes:
                parts.append(self.weighted(lambda m: basis.rate(name, m)))
            if name == "z":
                rates, shapes = basis.exponents, self.shapes.items()
                grown = {s: {k: c * rates[s[0]] for k, c in t.items()} for s, t in shapes if s[0]}
                lowered = {
                    s._replace(power=s.power - 1): {key: c * s.power for key, c in terms.items()}
                    for s, terms in shapes
                    if s.power
                }
                parts += [Harmonics(basis, grown), Harmonics(basis, lowered)]
            if derivative := basis.domain.derivative(name):
                found = {
                    s: {k: derivative(c) for k, c in t.items()} for s, t in self.shapes.items()
                }
                nonzero = {s: {k: c for k, c in t.items() if c} for s, t in found.items()}
                parts.append(Harmonics(basis, nonzero))
            self._derivatives[name] = basis.total(parts)
        return self._derivatives[name]

    def integral(self) -> "Harmonics":
        """Return an antiderivative in z, by parts."""
        basis, parts = self.ring, []
        for shape, terms in self.shapes.items():
            p, one = shape.power, basis.domain.one
            factors = {p + 1: one / (p + 1)}
            if shape.exponent:
                inverse = 1 / basis.exponents[shape.exponent]
                factors = {p - q: (-inverse) ** q * inverse * math.perm(p, q) for q in range(p + 1)}
            for power, factor in factors.items():
                scaled = {key: c * factor for key, c in terms.items()}
                parts.append(Harmonics(basis, {shape._replace(power=power): scaled}))
        return basis.total(parts)

    def at(self, level: int, j: int = 0) -> "Harmonics":
        """Return Taylor coefficient j in z about a level, given by its index."""
        basis = self.ring
        by_shape: dict[Shape, list[tuple[Terms, Terms]]] = defaultdict(list)
        for shape, terms in self.shapes.items():
            weight = basis.weight(shape.exponent, shape.power, level, j)
            by_shape[Shape(0, 0, shape.degree)].append(({0: weight}, terms))
        return basis.convolved(by_shape)

    def as_constant(self) -> Coefficient | None:
        """Return the field's value if it is a constant free of the amplitudes."""
        if not self:
            return self.ring.domain.zero
        terms = self.shapes.get(Shape(0, 0, 0), {})
        return terms.get(0) if len(self.shapes) == len(terms) == 1 else None

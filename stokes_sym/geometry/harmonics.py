"""Fields kept by harmonic, each of which is computed only if something needs it.

A mean asks only for the steady harmonics of its forcing, and they ask only for the pairs of
harmonics that combine to them. So most products of the highest orders are never formed, and each
harmonic has just its own denominators. The recursions run on `HarmonicSpace` unchanged.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from fractions import Fraction
from functools import cache, partial
from operator import mul
from typing import Any, Generic

from stokes_sym.algebra.averaging import Averager, Harmonic
from stokes_sym.algebra.field import Field, add_all
from stokes_sym.algebra.lazy import LazySeries
from stokes_sym.algebra.relations import conjugate
from stokes_sym.algebra.taylor import Path, horner
from stokes_sym.geometry.spaces import V
from stokes_sym.geometry.vectors import Vector


class ByHarmonic(Generic[V]):
    """A field or vector as a sum of parts, one for each harmonic in `support`. A part may be zero.

    `rule` gives a part, with its oscillating factor. `terms` lists what a sum should take in for
    it: the part itself, unless this is a product, which is used once and so is not kept.
    """

    def __init__(
        self,
        space: "HarmonicSpace[Any]",
        support: Collection[Harmonic],
        rule: Callable[[Harmonic], V],
        terms: Callable[[Harmonic], list[V]] | None = None,
    ) -> None:
        self.space, self.support, self._rule, self._terms = space, support, rule, terms
        self._parts: dict[Harmonic, V] = {}

    def at(self, harmonic: Harmonic) -> V:
        """Return one part. In a real field it is the conjugate of the opposite one."""
        if harmonic not in self._parts:
            opposite = self._parts.get(self.space.opposite(harmonic)) if self._parts else None
            part = None if opposite is None else self.space.conjugate(opposite)
            self._parts[harmonic] = self._rule(harmonic) if part is None else part
        return self._parts[harmonic]

    def terms(self, harmonic: Harmonic) -> list[V]:
        return self._terms(harmonic) if self._terms else [self.at(harmonic)]

    def map(self, linear: Callable[[V], Any]) -> "ByHarmonic[Any]":
        """Return the image under a linear map that keeps each harmonic apart."""
        return ByHarmonic(self.space, self.support, lambda h: linear(self.at(h)))

    def __bool__(self) -> bool:
        return bool(self.support)

    def __neg__(self) -> "ByHarmonic[V]":
        return self.map(lambda v: -v)

    def __mul__(self, factor: "int | Fraction | ByHarmonic[Field]") -> "ByHarmonic[V]":
        if isinstance(factor, ByHarmonic):
            return self.space.product(lambda step, v: mul(v, step), factor, self)
        return self.map(lambda v: v * factor)

    def __truediv__(self, divisor: int | Fraction) -> "ByHarmonic[V]":
        return self.map(lambda v: v / divisor)


class HarmonicSpace(Generic[V]):
    """The operations of a `StreamSpace` or `VectorSpace`, done one harmonic at a time."""

    def __init__(self, inner: Any) -> None:
        self._inner = inner
        self._averager: Averager = inner.averager
        self._total: Callable[[list[V]], V] = inner.total
        self._is_real = True
        self.opposite = cache(self._opposite)
        self._combined = cache(self._harmonic_of_product)

    def split(self, v: Any) -> ByHarmonic[V]:
        """Return a field or vector by harmonic."""
        components = v if isinstance(v, Vector) else [v]
        ring, harmonics = self._averager.ring, self._averager.harmonics
        found = [{h: ring.tidy(part * h.wave) for h, part in harmonics(f)} for f in components]
        parts: dict[Harmonic, Any] = {}
        for h in dict.fromkeys(h for component in found for h in component):
            fields = [component.get(h, ring.zero) for component in found]
            parts[h] = Vector(fields) if isinstance(v, Vector) else fields[0]
        for h, part in parts.items():
            mirror, opposite = self.conjugate(part), parts.get(self.opposite(h))
            if mirror is None or opposite is None or self._total([mirror, -opposite]):
                self._is_real = False
        return self._known(parts)

    def whole(self, v: ByHarmonic[V]) -> V:
        """Return the sum of all the harmonics."""
        return self._total([v.at(h) for h in v.support])

    def total(self, terms: Iterable[ByHarmonic[V]]) -> ByHarmonic[V]:
        holders = defaultdict(list)
        for term in terms:
            for h in term.support:
                holders[h].append(term)
        return ByHarmonic(
            self, holders, lambda h: self._total([v for t in holders[h] for v in t.terms(h)])
        )

    def product(
        self, bilinear: Callable[[Any, Any], V], a: ByHarmonic[Any], b: ByHarmonic[Any]
    ) -> ByHarmonic[V]:
        pairs = defaultdict(list)
        for p in a.support:
            for q in b.support:
                pairs[self._combined(p, q)].append((p, q))

        def terms(h: Harmonic) -> list[V]:
            return [bilinear(a.at(p), b.at(q)) for p, q in pairs[h] if a.at(p) and b.at(q)]

        return ByHarmonic(self, pairs, lambda h: self._total(terms(h)), terms)

    def lie(self, a: ByHarmonic[V], b: ByHarmonic[V]) -> ByHarmonic[V]:
        return self.product(self._inner.lie, a, b)

    def advect(self, a: ByHarmonic[V], b: ByHarmonic[V]) -> ByHarmonic[V]:
        return self.product(self._inner.advect, a, b)

    def mean(self, v: ByHarmonic[V]) -> ByHarmonic[V]:
        # Splitting a sum of the bare harmonics refuses a resonance that rounding has hidden.
        self._averager.harmonics(add_all(self._averager.ring, (h.wave for h in v.support)))
        return self._known({h: v.at(h) for h in v.support if h.is_steady})

    def integral(self, v: ByHarmonic[V], n: int) -> ByHarmonic[V]:
        unsteady = [h for h in v.support if not h.is_steady]
        return ByHarmonic(self, unsteady, lambda h: self._inner.integral(v.at(h), n))

    def named(self, uL: ByHarmonic[V], n: int) -> ByHarmonic[V]:
        return uL

    def increment(
        self, u: Callable[[int], ByHarmonic[Any]], xi: Callable[[int], ByHarmonic[Any]]
    ) -> Callable[[int], ByHarmonic[V]]:
        axes, tidy = self._inner.axes, self._averager.ring.tidy

        @cache
        def coefficient(path: Path, n: int) -> ByHarmonic[Any]:
            if not path:
                return u(n)
            v, name, count = coefficient(path[:-1], n), axes[path[-1]], path.count(path[-1])
            return self._known(
                {h: v.at(h).map(lambda f: tidy(f.diff(name) / count)) for h in v.support}
            )

        def component(i: int, n: int) -> ByHarmonic[Field]:
            return xi(n).map(lambda v: v[i])

        steps = [LazySeries(partial(component, i)) for i in range(3)]
        return horner(self.total, coefficient, steps)

    def _known(self, parts: dict[Harmonic, Any]) -> ByHarmonic[V]:
        return ByHarmonic(self, [h for h, part in parts.items() if part], parts.__getitem__)

    def conjugate(self, v: Any) -> Any:
        """Return the conjugate of a field or vector, or None if it is no use or not at hand."""
        if not self._is_real:
            return None
        if not isinstance(v, Vector):
            return conjugate(v)
        components = [f for f in map(conjugate, v) if f is not None]
        return Vector(components) if len(components) == 3 else None

    def _opposite(self, h: Harmonic) -> Harmonic:
        ((harmonic, _),) = self._averager.harmonics(h.wave**-1)
        return harmonic

    def _harmonic_of_product(self, p: Harmonic, q: Harmonic) -> Harmonic:
        ((harmonic, _),) = self._averager.harmonics(p.wave * q.wave)
        return harmonic

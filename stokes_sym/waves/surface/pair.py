"""Two waves at any angle and depth, with the second-order waves that they force."""

from collections.abc import Callable, Iterable
from functools import cache, partial
from typing import Any, NamedTuple

import sympy as sp

from stokes_sym.algebra.averaging import Averager
from stokes_sym.algebra.field import Field
from stokes_sym.algebra.lazy import LazySeries, products
from stokes_sym.algebra.ring import Ring
from stokes_sym.errors import InputError
from stokes_sym.flows.flow import Flow, flow_of
from stokes_sym.flows.quantities import (
    MEANINGS,
    WATER_MEANINGS,
    Notation,
    Quantity,
    field_quantity,
)
from stokes_sym.flows.table import FlowTable, exact_depth
from stokes_sym.flows.tabulate import tabulate
from stokes_sym.geometry.vectors import dot, gradient
from stokes_sym.means.kinematics import Kinematics
from stokes_sym.waves.s_coordinates.means import with_column_means
from stokes_sym.waves.surface import interaction as signed
from stokes_sym.waves.surface.pair_numerics import PairNumerics

_G, _RHO = sp.symbols("g rho", positive=True)
_X, _Y, _Z, _T = sp.symbols("x y z t", real=True)
_OF_EACH_WAVE = {
    "a": "first-order amplitude of wave {} (m)",
    "kx": "x component of the wavevector of wave {} (rad/m)",
    "ky": "y component of the wavevector of wave {} (rad/m)",
    "omega": "linear frequency of wave {} (rad/s)",
    "phase": "phase of wave {} at the origin (rad)",
}
_MEANINGS = {
    **MEANINGS,
    **{f"{name}{j}": text.format(j) for j in (1, 2) for name, text in _OF_EACH_WAVE.items()},
    **WATER_MEANINGS,
}
_POTENTIAL, _ELEVATION = "Kernel H/i of the potential", "Kernel C of the elevation"
_NOTATION = {
    "H": Notation(f"{_POTENTIAL}, for the sum", "Hs", "H^{+}", "1/s"),
    "H_difference": Notation(f"{_POTENTIAL}, for the difference", "Hd", "H^{-}", "1/s"),
    "C": Notation(f"{_ELEVATION}, for the sum", "Cs", "C^{+}", "1/m"),
    "C_difference": Notation(f"{_ELEVATION}, for the difference", "Cd", "C^{-}", "1/m"),
    "bernoulli_constant": Notation("Bernoulli constant", "R", "R", "m^2/s^2"),
}


def wave_pair(depth: object = sp.oo) -> Flow:
    """Return two irrotational waves, η₁ = a₁ cos θ₁ + a₂ cos θ₂, with the waves that they force.

    θⱼ = kxⱼ x + kyⱼ y − ωⱼt + phaseⱼ, and results hold where ωⱼ² = gkⱼ tanh kⱼh. The mean level and
    the Eulerian mean current are zero. The waves force the elevation a₁a₂C cos(θ₁ ± θ₂) and the
    potential −a₁a₂(H/i) sin(θ₁ ± θ₂) cosh k₁₂(z + h)/cosh k₁₂h, where k₁₂ = |k₁ ± k₂|. The
    quantities "C" and "H" (which is H/i, so real) have the upper sign, and "C_difference" and
    "H_difference" the lower. "bernoulli_constant" is R in φₜ + ½|u|² + p/ρ + gz = 0, φ = … − Rt.

    Past order 2 this is `surface_waves(2, depth)`: omega1 and omega2 are then the true frequencies.

    Parameters
    ----------
    depth
        inf, a symbol or its name such as "h", or a number of metres.

    Returns
    -------
    Flow

    Examples
    --------
    >>> import stokes_sym as ss
    >>> pair = dict(a1=1, a2=0.5, kx1=0.05, kx2=0.08)
    >>> float(ss.evaluate(ss.wave_pair(), "elevation", order=1, **pair))
    1.5
    """
    return flow_of(_pair_table, exact_depth(depth))


def _pair_table(depth: sp.Expr) -> FlowTable:
    pair, deep = _Pair(depth), depth == sp.oo

    def only_at(order: int, name: str, term: Callable[[], sp.Expr]) -> Quantity:
        terms = LazySeries(lambda n: term() if n == order else sp.S.Zero)
        notation = _NOTATION[name]._replace(place="column")
        return Quantity(notation, terms, conditions=lambda order: pair.conditions())

    def bernoulli() -> sp.Expr:
        return pair.express(pair.bernoulli_constant())

    dispersion = "g K" if deep else "g K tanh(K h)"
    table = tabulate(
        pair,
        {
            "potential": field_quantity(pair, "potential", pair.potential),
            "elevation": field_quantity(pair, "elevation", pair.elevation),
            "pressure": field_quantity(pair, "pressure", pair.pressure, averaged_as="scalar"),
            "H": only_at(0, "H", lambda: pair.sum.Hi),
            "H_difference": only_at(0, "H_difference", lambda: pair.difference.Hi),
            "C": only_at(0, "C", lambda: pair.sum.C),
            "C_difference": only_at(0, "C_difference", lambda: pair.difference.C),
            "bernoulli_constant": only_at(2, "bernoulli_constant", bernoulli),
        },
        depth=depth,
        numerics=PairNumerics(_MEANINGS.keys() - {"omega1", "omega2", "h"}, depth),
        title="two waves in " + ("deep water" if deep else f"water of depth {depth}"),
        notes=(
            f"Each frequency obeys omega^2 = {dispersion}, where K is its wavevector's length.",
            "z = 0 is the mean level, and there is no Eulerian mean current.",
        ),
        meanings=_MEANINGS,
        abbreviations=pair.abbreviations(),
        max_order=2,
        why_no_higher="Past it the pair has no kernels H and C, and no chart but that of s",
        beyond=cache(partial(_general_table, depth)),
    )
    return with_column_means(table)


def _general_table(depth: sp.Expr) -> FlowTable:
    """Past order 2 the frequencies shift, and the pair is a case of `surface_waves`."""
    from stokes_sym.waves.surface.system import WaveSystem  # the solver is slow to import
    from stokes_sym.waves.surface.waves import waves_table

    phases = {f"phase{j}": _wave(j).phase for j in (1, 2)}
    return waves_table(WaveSystem(2, depth, values=phases, potential_holds_t=True))


class Wave(NamedTuple):
    """One of the two waves, or its conjugate. k is a symbol that stands for `length`."""

    a: sp.Expr
    kx: sp.Expr
    ky: sp.Expr
    omega: sp.Expr
    phase: sp.Expr
    k: sp.Expr

    @property
    def length(self) -> sp.Expr:
        return sp.sqrt(self.kx**2 + self.ky**2)

    @property
    def theta(self) -> sp.Expr:
        return self.kx * _X + self.ky * _Y - self.omega * _T + self.phase

    def conjugate(self) -> "Wave":
        return Wave(self.a, -self.kx, -self.ky, -self.omega, -self.phase, self.k)


class _Bound(NamedTuple):
    """A forced wave: the elevation is size C cos θ, and the potential −size Hi Ch(k) sin θ."""

    size: sp.Expr
    theta: sp.Expr
    k: sp.Expr
    Hi: sp.Expr
    C: sp.Expr


def _wave(j: int) -> Wave:
    a, omega = sp.symbols(f"a{j} omega{j}", positive=True)
    kx, ky, phase = sp.symbols(f"kx{j} ky{j} phase{j}", real=True)
    return Wave(a, kx, ky, omega, phase, sp.Dummy(f"length {j}", positive=True))


class _Pair(Kinematics):
    """Lengths, and the cross terms' kernels, are single symbols in the ring: results stay short."""

    def __init__(self, depth: sp.Expr) -> None:
        if taken := {s.name for s in depth.free_symbols} & (_MEANINGS.keys() - {"h"}):
            raise InputError(f"the depth cannot hold {min(taken)}, a symbol of the pair; call it h")
        self.depth, self._deep = depth, depth == sp.oo
        self.waves = first, second = _wave(1), _wave(2)
        ring = Ring()
        self.potential = LazySeries(self._potential)
        super().__init__(Averager(ring), self.potential.map(gradient), express=self._express)
        for wave in self.waves:
            ring(sp.cos(wave.theta))  # shows the ring what belongs to one phase
        self._written_out = {wave.k: wave.length for wave in self.waves}
        self.sum, self.difference = (
            _Bound(*(part.xreplace(self._written_out) for part in self._forced(first, other)))
            for other in (second, second.conjugate())
        )
        self._bound = [*map(self._harmonic, self.waves)]
        self._bound += map(self._in_symbols, (self.sum, self.difference))

    def elevation(self, n: int) -> Field:
        if n == 0:
            return self.ring.zero
        if n == 1:
            return self.ring.total(self.ring(w.a * sp.cos(w.theta)) for w in self.waves)
        return self.ring.total(self.ring(b.size * b.C * sp.cos(b.theta)) for b in self._bound)

    def pressure(self, n: int) -> Field:
        """p = −ρ(φₜ + ½|u|² + gz), from order 0."""
        ring = self.ring
        if n == 0:
            return ring(-_RHO * _G * _Z)
        kinetic = ring.total(products(self.velocity, self.velocity, n, dot)) / 2
        return ring.total([self.potential(n).diff("t"), kinetic]) * ring(-_RHO)

    def bernoulli_constant(self) -> Field:
        kernel = signed.interaction(self._deep).bernoulli
        return self.ring.total(self.ring(w.a**2 / 2 * self._alone(kernel, w)) for w in self.waves)

    def _express(self, field: Field) -> sp.Expr:
        # Each product of amplitudes stands alone, or the two waves would share denominators.
        sizes = [atom for atom in field.atoms() if atom.base in (w.a for w in self.waves)]
        parts = (part.shifted(sizes, powers) for powers, part in field.collect(sizes).items())
        terms = (self.ring.express(self._shortest(part)) for part in parts)
        return sp.Add(*terms).xreplace(self._written_out)

    def conditions(self, averaged: Iterable[Any] = ()) -> tuple[sp.Expr, ...]:
        """Equal wavevectors are one wave. A mean over time also needs different frequencies."""
        return super().conditions(averaged) or (self.difference.k**2,)

    def _shortest(self, field: Field) -> Field:
        """Use kx² + ky² = k² wherever that leaves fewer terms."""
        ring = self.ring
        for wave in self.waves:
            ky, square = ring(wave.ky), ring(wave.k**2 - wave.kx**2)
            powers = field.by_power(*ky.atoms()).items()
            reduced = ring.total(part * ky ** (n % 2) * square ** (n // 2) for n, part in powers)
            field = min(ring.tidy(field), reduced, key=len)
        return field

    def _potential(self, n: int) -> Field:
        ring = self.ring
        if n == 0:
            return ring.zero
        if n == 1:
            kernel = signed.first_order(self._deep).phi * sp.I / signed.Ch1
            return ring.total(
                ring(w.a * self._alone(kernel, w) * self._profile(w.k) * sp.sin(w.theta))
                for w in self.waves
            )
        bound = (ring(-b.size * b.Hi * self._profile(b.k) * sp.sin(b.theta)) for b in self._bound)
        return ring.total([*bound, -self.bernoulli_constant() * ring(_T)])

    def _profile(self, k: sp.Expr) -> sp.Expr:
        if self._deep:
            return sp.exp(k * _Z)
        return sp.cosh(k * (_Z + self.depth)) / sp.cosh(k * self.depth)

    def _forced(self, p: Wave, q: Wave) -> _Bound:
        """The wave forced by the ordered pairs (p, q) and (q, p), and by their conjugates."""
        k12 = 2 * p.k if p == q else sp.sqrt((p.kx + q.kx) ** 2 + (p.ky + q.ky) ** 2)
        values = {
            signed.k1: p.k,
            signed.k2: q.k,
            signed.k12: k12,
            signed.dot: p.kx * q.kx + p.ky * q.ky,
            signed.omega1: p.omega,
            signed.omega2: q.omega,
            signed.h: self.depth,
        }
        Hi, C, _ = (kernel.xreplace(values) for kernel in signed.interaction(self._deep))
        return _Bound(p.a * q.a, p.theta + q.theta, k12, Hi, C)

    def _harmonic(self, wave: Wave) -> _Bound:
        """A wave with itself is only one ordered pair. Without g, its kernels are Stokes' own."""
        size, theta, k, Hi, C = self._forced(wave, wave)
        return _Bound(size / 2, theta, k, self._alone(Hi, wave), self._alone(C, wave))

    def _alone(self, kernel: sp.Expr, wave: Wave) -> sp.Expr:
        """Return a kernel of one wave, with g removed by that wave's dispersion relation."""
        tanh = 1 if self._deep else sp.tanh(wave.k * self.depth)
        g = wave.omega**2 / (wave.k * tanh)
        return kernel.xreplace({signed.k1: wave.k, signed.omega1: wave.omega, signed.g: g})

    def _in_symbols(self, bound: _Bound) -> _Bound:
        first = len(self._written_out)
        stand_ins = [sp.Dummy(f"kernel {first + j}", real=True) for j in range(3)]
        self._written_out.update(zip(stand_ins, (bound.k, bound.Hi, bound.C), strict=True))
        return _Bound(bound.size, bound.theta, *stand_ins)

    def abbreviations(self) -> dict[str, sp.Expr]:
        names: dict[str, sp.Expr] = {}
        for j, wave in enumerate(self.waves, 1):
            names |= {f"theta{j}": wave.theta, f"K{j}": wave.length}
        for letter, bound in (("s", self.sum), ("d", self.difference)):
            names[f"K_{letter}"] = bound.k
            if (numerator := sp.numer(bound.Hi)).is_Add:
                names[f"N_{letter}"] = numerator
        return names

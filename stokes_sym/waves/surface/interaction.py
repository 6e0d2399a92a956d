"""The second-order interaction of two waves, derived from the free-surface conditions.

Conventions
-----------
A real wave a cos(k·x − σt + phase) is two signed components (η̂, k, ω) = (½a e^(±i phase), ±k, ±σ).
With e = exp i(k·x − ωt), any field q is

    q = Σ q₁ η̂₁e₁ + ΣΣ q₁₂ η̂₁η̂₂e₁e₂,

where ΣΣ runs over all ordered pairs of signed components, and q₁₂ is symmetric. k1 and k2 are the
lengths of the wavevectors (kx1, ky1) and (kx2, ky2), `dot` is their dot product, and k12 the length
of their sum. The frequencies carry the sign and obey ω² = gk tanh kh, which has removed tanh k₁h
and tanh k₂h. Pressures are gauge pressures divided by the density.

A component with its own conjugate (k12 = 0 and ω₁ + ω₂ = 0) has H = C = 0, since the mean level and
the mean current are zero, and adds to the Bernoulli constant R instead; then φ gains −Rt, and the
pressure R. The formulas for H and C are regular for every other pair.

In conventional form z is the height. In s form it is the level hs, or z − η in deep water, and the
height is z + (1 + z/h)η. In both, the pressure also has the hydrostatic term −gz of order zero.
"""

from functools import cache
from typing import NamedTuple

import sympy as sp

k1, k2, g, h = sp.symbols("k1 k2 g h", positive=True)
k12 = sp.Symbol("k12", nonnegative=True)
kx1, ky1, kx2, ky2, dot, omega1, omega2, z = sp.symbols(
    "kx1 ky1 kx2 ky2 dot omega1 omega2 z", real=True
)
# What the kernels of a field leave open: see `interaction` and `profiles`. Hi is H/i.
Hi, C = sp.symbols("Hi C", real=True)
Ch1, Sh1, Ch2, Sh2, Ch12, Sh12 = sp.symbols("Ch1 Sh1 Ch2 Sh2 Ch12 Sh12", real=True)

_e1, _e2, _T12 = sp.symbols("e1 e2 T12")
_MODES = ((k1, Ch1, Sh1), (k2, Ch2, Sh2), (k12, Ch12, Sh12))


class Interaction(NamedTuple):
    """The real kernels of one ordered pair, in k1, k2, k12, dot, omega1, omega2, g and h.

    The potential has the kernel i Hi Ch12 and the elevation the kernel C. `bernoulli`, in k1 and
    omega1, is the kernel of R for a component and its conjugate: R per unit variance a²/2.
    """

    Hi: sp.Expr
    C: sp.Expr
    bernoulli: sp.Expr


class Kernels(NamedTuple):
    """The complex kernels of the potential, the velocity and the pressure, at one order."""

    phi: sp.Expr
    u: sp.Expr
    v: sp.Expr
    w: sp.Expr
    p: sp.Expr


@cache
def interaction(deep: bool) -> Interaction:
    """Solve the two surface conditions for H and C."""
    kinematic, dynamic = (_on_surface(condition) for condition in _second_order_conditions())
    # The dynamic condition gives C in terms of H, which leaves the kinematic one linear in H.
    elevation = sp.expand(-dynamic.subs(C, 0) / dynamic.coeff(C))
    rest, slope = sp.expand(sp.I * kinematic.subs(C, elevation)).as_independent(Hi, as_Add=True)
    detuning = sp.expand(slope / Hi).as_independent(_T12, as_Add=True)
    scale = g * k12 * _T12 / detuning[1]
    divisor = sp.factor(scale * detuning[0]) + g * k12 * (1 if deep else sp.tanh(k12 * h))
    potential = _compact(-rest * scale, deep) / divisor
    free, bound = elevation.as_independent(Hi, as_Add=True)
    conjugate = {Hi: 0, C: 0, k2: k1, dot: -(k1**2), omega2: -omega1}
    bernoulli = _compact(dynamic.xreplace(conjugate), deep)
    return Interaction(
        potential, sp.factor(bound / Hi) * potential + _compact(free, deep), bernoulli
    )


@cache
def first_order(deep: bool, s_form: bool = False) -> Kernels:
    """Return the kernels of component 1, in its symbols and the profiles Ch1 and Sh1."""
    return Kernels(*(q.coeff(_e1).subs(_e2, 0) for q in _fields(deep, s_form)[0]))


@cache
def second_order(deep: bool, s_form: bool = False) -> Kernels:
    """Return the kernels of a pair. They are linear in Hi and C, and hold the six profiles."""
    return Kernels(*map(_pair_kernel, _fields(deep, s_form)[1]))


@cache
def profiles(deep: bool) -> dict[sp.Symbol, sp.Expr]:
    """Return Ch = cosh k(z + h)/cosh kh and Sh = sinh k(z + h)/cosh kh, safe from overflow."""
    found = {}
    for k, Ch, Sh in _MODES:
        image, bed = (0, 0) if deep else (sp.exp(-2 * k * (z + h)), sp.exp(-2 * k * h))
        found[Ch] = sp.exp(k * z) * (1 + image) / (1 + bed)
        found[Sh] = sp.exp(k * z) * (1 - image) / (1 + bed)
    return found


def explicit(kernel: sp.Expr, deep: bool) -> sp.Expr:
    """Return a kernel with Hi, C and the profiles written out."""
    solved = interaction(deep)
    return kernel.xreplace({Hi: solved.Hi, C: solved.C} | profiles(deep))


def _by_phase(f: sp.Expr, rate1: sp.Expr, rate2: sp.Expr) -> sp.Expr:
    """Differentiate along a direction in which the two phases change at these rates."""
    return sp.I * (rate1 * _e1 * f.diff(_e1) + rate2 * _e2 * f.diff(_e2))


def _dt(f: sp.Expr) -> sp.Expr:
    return _by_phase(f, -omega1, -omega2)


def _dz(f: sp.Expr) -> sp.Expr:
    return sp.Add(*(k * (Sh * f.diff(Ch) + Ch * f.diff(Sh)) for k, Ch, Sh in _MODES))


def _gradients(f: sp.Expr, q: sp.Expr) -> sp.Expr:
    """Return the part of the horizontal product ∇f·∇q that couples the two components."""
    return -dot * _e1 * _e2 * (f.diff(_e1) * q.diff(_e2) + f.diff(_e2) * q.diff(_e1))


def _pair_kernel(f: sp.Expr) -> sp.Expr:
    """The ordered pairs (1, 2) and (2, 1) share the term in e₁e₂."""
    return sp.expand(_linear_term(_linear_term(f, _e1), _e2) / 2)


def _linear_term(f: sp.Expr, e: sp.Symbol) -> sp.Expr:
    """Return ∂f/∂e at e = 0. SymPy's product rule spends most of its time on terms that vanish."""
    if not f.has_free(e):
        return sp.S.Zero
    if f.is_Add:
        return sp.Add(*(_linear_term(term, e) for term in f.args))
    if not f.is_Mul:
        return f.diff(e).xreplace({e: 0})
    at_zero = [factor.xreplace({e: sp.S.Zero}) for factor in f.args]
    return sp.Add(
        *(
            sp.Mul(*at_zero[:n], _linear_term(factor, e), *at_zero[n + 1 :])
            for n, factor in enumerate(f.args)
            if factor.has_free(e) and 0 not in at_zero[:n] + at_zero[n + 1 :]
        )
    )


@cache
def _solution() -> tuple[sp.Expr, sp.Expr, sp.Expr, sp.Expr]:
    """Return η and φ at first and second order. Each mode is harmonic, and flat at the bed."""
    # The linear dynamic condition, φₜ + gη = 0 where Ch = 1, sets the size of each potential.
    phi1 = sum(-g * e**2 / _dt(e) * Ch for e, Ch in ((_e1, Ch1), (_e2, Ch2)))
    return _e1 + _e2, phi1, 2 * C * _e1 * _e2, 2 * sp.I * Hi * Ch12 * _e1 * _e2


def _kinetic(phi: sp.Expr) -> sp.Expr:
    return (_gradients(phi, phi) + _dz(phi) ** 2) / 2


def _second_order_conditions() -> tuple[sp.Expr, sp.Expr]:
    """Expand ηₜ − φ_z + ∇φ·∇η = 0 and φₜ + gη + ½|u|² = R from z = η about z = 0."""
    eta1, phi1, eta2, phi2 = _solution()
    kinematic = _dt(eta2) - _dz(phi2) - eta1 * _dz(_dz(phi1)) + _gradients(phi1, eta1)
    dynamic = _dt(phi2) + eta1 * _dz(_dt(phi1)) + g * eta2 + _kinetic(phi1)
    return kinematic, dynamic


def _on_surface(condition: sp.Expr) -> sp.Expr:
    """Return the kernel at z = 0, where the linear kinematic condition gives Sh1 and Sh2."""
    eta1, phi1 = _solution()[:2]
    surface = {Ch1: 1, Ch2: 1, Ch12: 1, Sh12: _T12}
    for e, Sh in ((_e1, Sh1), (_e2, Sh2)):
        surface[Sh] = _dt(eta1).diff(e) / _dz(phi1).diff(e, Sh)
    return _pair_kernel(condition.xreplace(surface))


def _compact(kernel: sp.Expr, deep: bool) -> sp.Expr:
    """Group by the wavenumbers and factor, so that ω₁ + ω₂ is formed before it multiplies."""
    if deep:
        return sp.factor(kernel.xreplace({k1: omega1**2 / g, k2: omega2**2 / g}))
    return sp.collect(sp.expand(kernel), [dot, k1, k2], sp.factor)


@cache
def _fields(deep: bool, s_form: bool) -> tuple[list[sp.Expr], list[sp.Expr]]:
    """Return φ, u, v, w and p at first and at second order."""
    eta1, phi1, eta2, phi2 = _solution()
    first, second = (
        [phi, _by_phase(phi, kx1, kx2), _by_phase(phi, ky1, ky2), _dz(phi), -_dt(phi)]
        for phi in (phi1, phi2)
    )
    second[-1] -= _kinetic(phi1)
    if s_form:  # put the height z + Sη in place of z, in the hydrostatic pressure too
        S = 1 if deep else 1 + z / h
        second = [q2 + S * eta1 * _dz(q1) for q1, q2 in zip(first, second, strict=True)]
        first[-1] -= g * S * eta1
        second[-1] -= g * S * eta2
    return [sp.expand(q) for q in first], second

"""The equations of surface and interfacial waves, as a problem for the solver."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import sympy as sp

from stokes_sym.errors import InputError, ResonanceError
from stokes_sym.solver.expansion import linear_symbol
from stokes_sym.solver.problem import AXES, Equation, Problem, T, X, Y, Z, harmonic, mean
from stokes_sym.waves.surface.system import RHO, Wave, WaveSystem

ETA = sp.Function("eta", real=True)(X, Y, T)
BERNOULLI = sp.Symbol("Bernoulli constant", real=True)


class Fluid(NamedTuple):
    """One layer, with the velocity (shear z, 0, 0) + ∇φ and a rigid wall at z = wall.

    On a shear the waves are collinear, and ∇φ is also (∂ψ/∂z, 0, −∂ψ/∂x).
    """

    phi: sp.Expr
    psi: sp.Expr
    shear: sp.Expr
    wall: sp.Expr

    @classmethod
    def named(cls, suffix: str, shear: sp.Expr, wall: sp.Expr) -> "Fluid":
        phi, psi = (sp.Function(name + suffix, real=True)(*AXES) for name in ("phi", "psi"))
        return cls(phi, psi, shear, wall)

    @property
    def unknowns(self) -> tuple[sp.Expr, ...]:
        return (self.phi, self.psi) if self.shear else (self.phi,)

    @property
    def velocity(self) -> tuple[sp.Expr, ...]:
        return self.shear * Z + self.phi.diff(X), self.phi.diff(Y), self.phi.diff(Z)

    @property
    def head(self) -> sp.Expr:
        """What Bernoulli's equation adds to p/ρ + gz: φₜ + ½|u|² − shear × (ψ + ½ shear z²)."""
        phi = self.phi
        kinetic = sp.Add(*(phi.diff(axis) ** 2 for axis in (X, Y, Z))) / 2
        return phi.diff(T) + kinetic + self.shear * (Z * phi.diff(X) - self.psi)

    def equations(self) -> list[Equation]:
        """Return those of the interior and the wall, and the kinematic condition."""
        phi, psi, (u, v, w) = self.phi, self.psi, self.velocity
        kinematic = Equation(ETA.diff(T) + u * ETA.diff(X) + v * ETA.diff(Y) - w, ETA)
        if self.shear:
            inside = (phi.diff(X) - psi.diff(Z), phi.diff(Z) + psi.diff(X))
            return [*map(Equation, inside), Equation(psi, self.wall), kinematic]
        laplace = sp.Add(*(phi.diff(axis, 2) for axis in (X, Y, Z)))
        return [Equation(laplace), Equation(w, self.wall), kinematic]


def fluids(system: WaveSystem) -> list[Fluid]:
    """Return the lower layer, and the upper one if there is one."""
    options = system.options
    lower = Fluid.named("", options["shear"], -options["depth"])
    upper = Fluid.named("_upper", options["shear"], options["upper_depth"])
    return [lower, upper] if system.is_layered else [lower]


def dynamic_pressure(system: WaveSystem) -> sp.Expr:
    """Return p/ρ + gz in the chosen layer, where ρ is that layer's density."""
    lower, *upper = fluids(system)
    return -upper[0].head if system.is_upper else BERNOULLI - lower.head


def pressure(system: WaveSystem) -> sp.Expr:
    density = RHO * (system.options["upper_density"] if system.is_upper else 1)
    return density * (dynamic_pressure(system) - system.g * Z)


def dispersion(system: WaveSystem, wave: Wave) -> tuple[sp.Expr, sp.Expr]:
    """Return b and c in ω² + 2bω = c. The solver checks them at order 1."""
    options, K = system.options, wave.length
    r = options.get("upper_density", 0)
    lower, upper = (
        sp.S.One if d == sp.oo else sp.tanh(K * d)
        for d in (options["depth"], options["upper_depth"])
    )
    inertia = (upper + r * lower) / (K * lower * upper)
    restoring = system.g * (1 - r) + options["tension"] * K**2
    return options["shear"] * (1 - r) / (2 * wave.kx * inertia), restoring / inertia


def linear_frequency(system: WaveSystem, wave: Wave) -> sp.Expr:
    b, c = dispersion(system, wave)
    return sp.sqrt(b**2 + c) - b


def without_gravity(system: WaveSystem, problem: Problem) -> Problem:
    """Write g in the first wave's linear frequency, if g is free and the frequency holds it."""
    wave, g = system.waves[0], system.g
    if g in problem.values:
        return problem
    omega, (b, c) = linear_symbol(wave.omega), dispersion(system, wave)
    others = (*problem.values.values(), *system.options.values())
    if any(e.has(g) for e in others) or c.diff(g).xreplace(problem.values) == 0:
        return problem
    value = (omega**2 + 2 * b * omega - c.xreplace({g: sp.S.Zero})) / c.diff(g)
    values = {**problem.values, g: value.xreplace(problem.values)}
    return replace(problem, dispersion={**problem.dispersion, wave.omega: omega}, values=values)


def wave_problem(system: WaveSystem) -> Problem:
    """Return the problem with the system's values and defaults, if they are within the theory."""
    problem = general_problem(system, system.defaults | system.settings)
    _check_wavevectors(system, wavevectors(system, problem))
    _check_water(system, problem.values)
    return problem


def general_problem(system: WaveSystem, values: Mapping[str, sp.Expr]) -> Problem:
    """Return the problem with these values. That of one amplitude may hold another."""
    own = {wave.a.name: wave.a for wave in system.waves}
    tied = {n: v for n, v in values.items() if own.keys() & map(str, v.free_symbols)}
    problem = _problem(system).with_values({n: v for n, v in values.items() if n not in tied})
    if not tied:
        return problem
    known = {s.name: s for s in problem.parameters} | own
    rules = {
        own[n]: v.xreplace({s: known.get(s.name, s) for s in v.free_symbols}).xreplace(
            problem.values
        )
        for n, v in tied.items()
    }
    if any(value.free_symbols & rules.keys() for value in rules.values()):
        raise InputError("give an amplitude in terms of one that is free, as in a2 = a1")
    return replace(
        problem, values={**problem.values, **rules}, settings={**problem.settings, **rules}
    )


def _problem(system: WaveSystem) -> Problem:
    _check_water(system, {})
    layers, waves = fluids(system), system.waves
    fluid = layers[system.is_upper]
    equations = [equation for layer in layers for equation in layer.equations()]
    equations += [Equation(_dynamic_condition(system), ETA), Equation(mean(ETA), ETA)]
    equations += [Equation(harmonic(ETA, w.theta) - w.a * sp.cos(w.theta), ETA) for w in waves]
    equations.append(Equation(mean(layers[0].phi), layers[0].wall))
    # Under a lid, opposed waves leave a uniform potential free at every frequency.
    equations += [Equation(mean(upper.phi, X, Y), upper.wall) for upper in layers[1:]]
    return Problem(
        unknowns=(*(u for layer in layers for u in layer.unknowns), ETA, BERNOULLI),
        amplitudes=tuple(wave.a for wave in waves),
        equations=tuple(equations),
        phases={f"theta{i}": wave.theta for i, wave in enumerate(waves, 1)},
        dispersion={wave.omega: linear_frequency(system, wave) for wave in waves},
        velocity=fluid.velocity,
        potential=None if system.shear else fluid.phi,
        pressure=dynamic_pressure(system),
        scalars={"pressure": pressure(system)},
    )


def wavevectors(system: WaveSystem, problem: Problem) -> list[tuple[sp.Expr, sp.Expr]]:
    return [(w.kx.xreplace(problem.values), w.ky.xreplace(problem.values)) for w in system.waves]


def _dynamic_condition(system: WaveSystem) -> sp.Expr:
    """The pressure jumps across the surface by the tension times the curvature."""
    lower, *upper = (fluid.head + system.g * Z for fluid in fluids(system))
    jump = lower - system.options["upper_density"] * upper[0] if upper else lower
    p, q = ETA.diff(X), ETA.diff(Y)
    bending = (1 + q**2) * p.diff(X) - 2 * p * q * p.diff(Y) + (1 + p**2) * q.diff(Y)
    curvature = bending / (1 + p**2 + q**2) ** sp.Rational(3, 2)
    return jump - system.options["tension"] * curvature - BERNOULLI


def _check_wavevectors(system: WaveSystem, vectors: list[tuple[sp.Expr, sp.Expr]]) -> None:
    first: dict[tuple[sp.Expr, sp.Expr], int] = {}
    for i, (kx, ky) in enumerate(vectors, 1):
        if kx == ky == 0:
            raise InputError(f"wave {i} has no wavenumber; kx{i} or ky{i} must not be zero")
        if system.shear and ky != 0:
            raise InputError(
                f"a wave that crosses a shear is rotational, which is out of scope; leave ky{i} out"
            )
        if (j := first.setdefault((sp.expand(kx), sp.expand(ky)), i)) != i:
            raise ResonanceError(
                f"waves {j} and {i} have equal wavevectors, so they are one wave; add the two, and "
                "ask for one wave fewer"
            )


def _check_water(system: WaveSystem, values: Mapping[sp.Symbol, sp.Expr]) -> None:
    options = {name: e.xreplace(values) for name, e in system.options.items()}
    g, tension = system.g.xreplace(values), options["tension"]
    for name, value in (*options.items(), ("acceleration of gravity", g)):
        words = name.replace("_", " ")
        if "depth" in name and value.is_positive is False and value != sp.oo:
            raise InputError(
                f"the {words} must be positive, not {value}; for a deep layer give inf"
            )
        if name != "shear" and value.is_negative:
            raise InputError(f"the {words} must not be negative, and is {value}")
    if g == tension == 0:
        raise InputError("with g = 0 nothing restores the surface; give a tension")
    if (excess := options.get("upper_density", sp.S.Zero) - 1).is_nonnegative:
        for i, wave in enumerate(system.waves, 1):
            if (tension * wave.length.xreplace(values) ** 2 - g * excess).is_nonpositive:
                raise InputError(
                    f"the upper layer is not the lighter, and no tension holds wave {i} against "
                    "it; give the upper density as a ratio below 1"
                )

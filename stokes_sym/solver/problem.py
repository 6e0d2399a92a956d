"""A problem as data: unknowns, equations, boundary conditions, phases and dispersion relations."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.errors import InputError, unknown
from stokes_sym.reading.expressions import COORDINATES, NOT_FINITE

X, Y, Z, T = AXES = tuple(sp.Symbol(name, real=True) for name in COORDINATES)
_OF_THE_FLOW = ("potential", "streamfunction", "pressure", "density", "depth")


class mean(sp.Function):
    """The part of a field that is free of the phases, or with axes, uniform along those."""

    is_real = True

    @classmethod
    def eval(cls, f: sp.Expr, *axes: sp.Symbol) -> sp.Expr | None:
        return None if f.has(*AXES) else f

    def _eval_derivative(self, symbol: sp.Symbol) -> sp.Expr:
        return mean(self.args[0].diff(symbol), *self.args[1:])


class harmonic(sp.Function):
    """The part of a field in the cosine and sine of one angle."""

    is_real = True

    @classmethod
    def eval(cls, f: sp.Expr, angle: sp.Expr) -> sp.Expr | None:
        return None if f.has(*AXES) else sp.S.Zero

    def _eval_derivative(self, symbol: sp.Symbol) -> sp.Expr:
        return harmonic(self.args[0].diff(symbol), self.args[1])


class Equation(NamedTuple):
    """residual = 0, everywhere or at z = level. The rest is as typed, for messages."""

    residual: sp.Expr
    level: sp.Expr | None = None
    text: str = ""
    place: str = ""
    where: str = ""

    def __str__(self) -> str:
        level = "" if self.level is None else f" at {self.where or f'z = {plain(self.level)}'}"
        return (self.text or f"{plain(self.residual)} = 0") + level


@dataclass(frozen=True, eq=False)
class Problem:
    """Equations for `unknowns`, which vanish with the `amplitudes`, in the real symbols X, Y, Z, T.

    An unknown is an applied function, or a symbol if it is a constant. A phase is linear in the
    coordinates. `dispersion` gives the linear value of each frequency that gets corrections.
    `values` stand in for parameters, and each of `given` is positive. The entries from
    `velocity` to `depth` serve the means; a potential or stream function must come with its
    velocity. `settings` records all values, infinite ones too, and `outward` leads to a user's
    own symbols.
    """

    unknowns: tuple[sp.Expr, ...]
    amplitudes: tuple[sp.Symbol, ...]
    equations: tuple[Equation, ...]
    phases: Mapping[str, sp.Expr]
    dispersion: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)
    velocity: tuple[sp.Expr, ...] | None = None
    potential: sp.Expr | None = None
    streamfunction: sp.Expr | None = None
    pressure: sp.Expr | None = None
    scalars: Mapping[str, sp.Expr] = field(default_factory=dict)
    density: sp.Expr | None = None
    depth: sp.Expr | None = None
    given: tuple[sp.Expr, ...] = ()
    values: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)
    settings: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)
    title: str = ""
    outward: Mapping[sp.Symbol, sp.Symbol] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for what in ("unknowns", "amplitudes", "equations", "phases"):
            if not getattr(self, what):
                raise InputError(f"the problem has no {what}; give at least one under {what}")
        names = [*map(name_of, (*self.unknowns, *self.amplitudes, *self.dispersion)), *self.phases]
        names += self.scalars
        for name in names:
            if names.count(name) > 1 or name in COORDINATES:
                raise InputError(f"the name {name} has two meanings; rename one of them")
        for u in self.unknowns:
            if len(set(u.args)) < len(u.args) or not set(u.args) <= set(AXES):
                raise InputError(f"the unknown {u} may depend on x, y, z and t only, once each")
            if not any(e.residual.has(u) for e in self.equations):
                raise InputError(f"the unknown {name_of(u)} is in no equation; add one or drop it")
        for expression in self._expressions():
            for f in expression.atoms(AppliedUndef) - set(self.unknowns):
                raise InputError(
                    f"{f} is not among the unknowns. List it there, or write it out: the solver "
                    "takes no unspecified functions"
                )
            if expression.has(sp.I):
                raise InputError(f"{plain(expression)} is complex; write real equations")
        self._check_phases()

    def _check_phases(self) -> None:
        small = (*self.unknowns, *self.amplitudes)
        for name, phase in self.phases.items():
            slopes = [phase.diff(axis) for axis in AXES]
            if phase.has(*small) or any(s.has(*AXES) for s in slopes) or not any(slopes):
                raise InputError(
                    f"the phase {name} must be linear in the coordinates, as k*x - omega*t is, "
                    "and free of unknowns and amplitudes"
                )
            free = [omega for omega in self.dispersion if phase.has(omega)]
            if len(free) > 1 or (
                free and (phase.subs(T, 0).has(*free) or slopes[3].diff(*free).has(*free))
            ):
                raise InputError(
                    f"the phase {name} may hold one frequency from [dispersion], and only as a "
                    "factor of t, as in k*x - omega*t"
                )
            if slopes[2] and any(e.level is not None for e in self.equations):
                raise InputError(
                    f"the phase {name} depends on z, which boundaries do not allow. Drop z from "
                    "it, since the solver finds the vertical structure"
                )
        for omega, value in self.dispersion.items():
            if not any(phase.has(omega) for phase in self.phases.values()):
                raise InputError(
                    f"{omega} has a dispersion relation but is in no phase. Write it there, as in "
                    f"k*x - {omega}*t, or for a speed k*(x - {omega}*t), and let the unknowns "
                    "depend on t"
                )
            if value.has(*small, *AXES, *self.dispersion):
                raise InputError(f"the dispersion relation for {omega} must hold parameters only")

    def _expressions(self) -> Iterator[sp.Expr]:
        for equation in self.equations:
            yield equation.residual
            yield from [] if equation.level is None else [equation.level]
        yield from (*self.phases.values(), *self.dispersion.values(), *self.flow_expressions)
        yield from (*self.given, *self.values.values())

    @property
    def flow_expressions(self) -> list[sp.Expr]:
        """All that serves the means."""
        single = (getattr(self, name) for name in _OF_THE_FLOW)
        return [*(self.velocity or ()), *self.scalars.values(), *filter(None, single)]

    @cached_property
    def parameters(self) -> frozenset[sp.Symbol]:
        """The symbols that coefficients may hold, with or without a value."""
        symbols = frozenset().union(*(e.free_symbols for e in self._expressions()))
        return symbols - {*AXES, *self.unknowns, *self.amplitudes, *self.dispersion}

    @cached_property
    def is_unbounded(self) -> bool:
        """Whether z is in the phases, like x, so that there is no vertical structure to find."""
        return any(phase.has(Z) for phase in self.phases.values())

    @cached_property
    def is_sheared(self) -> bool:
        """Whether the velocity of order 0 varies."""
        current = map(self.without_waves, self.velocity or ())
        return any(U.xreplace(self.values).has(*AXES) for U in current)

    def without_waves(self, e: sp.Expr) -> sp.Expr:
        """Return an expression with zero for each unknown and amplitude."""
        small = (*self.unknowns, *self.amplitudes, *e.atoms(sp.Derivative))
        return e.xreplace(dict.fromkeys(small, sp.S.Zero))

    @property
    def radicands(self) -> list[sp.Expr]:
        """What the problem's own square roots need to be positive."""
        roots = (p for e in self._expressions() for p in e.atoms(sp.Pow) if not p.exp.is_integer)
        bases = {root.base for root in roots if root.base.free_symbols <= self.parameters}
        return sorted(bases, key=sp.default_sort_key)

    def has_profile(self, u: sp.Expr) -> bool:
        return Z in u.args and not self.is_unbounded

    def with_values(self, values: Mapping[str, sp.Expr]) -> "Problem":
        """Return the problem with numbers, formulas or infinity in place of some parameters.

        An amplitude stays a symbol while solving, and gets its value in the results.
        """
        known = {symbol.name: symbol for symbol in (*self.parameters, *self.amplitudes)}
        known = {s.name: s for v in values.values() for s in v.free_symbols} | known
        rules = dict(self.values)
        for name, value in values.items():
            if name not in known:
                raise unknown("parameter", name, sorted(known))
            value = value.xreplace({s: known[s.name] for s in value.free_symbols})
            rules[known[name]] = value
            if value.has(sp.nan, sp.zoo) or (value.is_infinite and known[name] in self.amplitudes):
                raise InputError(f"the value of {name} must be a real number, not {plain(value)}")
            if known[name].is_positive and value.is_extended_nonpositive:
                raise InputError(f"{name} is positive in this problem; {value} will not do")
            if value.has(*AXES, *self.unknowns, *self.amplitudes, *self.dispersion):
                raise InputError(
                    f"{name} is a constant of the problem, so {value} will not do; write that "
                    "into the equations"
                )
        for _ in range(len(rules) + 1):
            if not any(value.free_symbols & rules.keys() for value in rules.values()):
                break
            rules = {symbol: value.xreplace(rules) for symbol, value in rules.items()}
        else:
            raise InputError("the values go in a circle; give one of them as a number")
        finite = {symbol: value for symbol, value in rules.items() if not value.is_infinite}
        problem = replace(self, values=finite, settings={**self.settings, **rules})
        return problem._at_infinity(rules) if len(finite) < len(rules) else problem

    def _at_infinity(self, rules: Mapping[sp.Symbol, sp.Expr]) -> "Problem":
        """Take the limit of the levels and dispersion relations, with k > 0 unless given."""
        infinite = {symbol: value for symbol, value in rules.items() if value.is_infinite}
        assumed: set[sp.Expr] = set()

        def is_bounded(f: sp.Expr) -> bool:
            return isinstance(f, sp.tanh | sp.coth | sp.sech | sp.csch | sp.exp) and f.has(
                *infinite
            )

        def at_end(f: sp.Expr) -> sp.Expr:
            rate, growing = sp.factor_terms(f.args[0]).as_independent(*infinite, as_Add=False)
            number, rate = rate.xreplace(self.values).as_coeff_Mul()
            if any(-rate == e.xreplace(self.values) for e in self.given):
                number, rate = -number, -rate
            if not rate.is_number:
                assumed.add(rate)
            return f.func(number * (sp.sign(rate) if rate.is_number else 1) * growing)

        def limit(expression: sp.Expr, is_level: bool = False) -> sp.Expr:
            if not expression.has(*infinite):
                return expression
            result = expression.replace(is_bounded, at_end).xreplace(infinite)
            if is_level and result.is_Add and (ends := result.atoms() & {sp.oo, -sp.oo}):
                result = ends.pop() if ends <= set(result.args) else result
            if result.has(*NOT_FINITE) and not (is_level and result in (sp.oo, -sp.oo)):
                name = min(s.name for s in infinite if expression.has(s))
                raise InputError(
                    f"{plain(expression)} has no plain limit as {name} grows; write the problem "
                    "for that limit"
                )
            return result

        equations = tuple(
            e._replace(residual=limit(e.residual), level=e.level and limit(e.level, True))
            for e in self.equations
        )
        dispersion = {omega: limit(value) for omega, value in self.dispersion.items()}
        given = (*(e for e in self.given if not e.has(*infinite)), *sorted(assumed, key=str))
        velocity = self.velocity and tuple(map(limit, self.velocity))
        return replace(
            self,
            equations=equations,
            dispersion=dispersion,
            velocity=velocity,
            scalars={name: limit(e) for name, e in self.scalars.items()},
            given=given,
            **{n: limit(e, n == "depth") for n in _OF_THE_FLOW if (e := getattr(self, n))},
        )


def linear_name(frequency: str) -> str:
    """Return the name of a frequency's linear value."""
    return f"{frequency}_0"


def name_of(u: sp.Expr) -> str:
    return str(u.name)


def plain(expression: sp.Expr, most: int = 300) -> str:
    """Return an expression for a message, with unknowns and derivatives as they are typed."""

    def typed(derivative: sp.Derivative) -> sp.Expr:
        result = derivative.expr
        for axis in derivative.variables:
            result = sp.Function(f"d{axis}")(result)
        return result

    bare = {f: sp.Symbol(f.name) for f in expression.atoms(AppliedUndef)}
    text = str(expression.replace(lambda e: e.is_Derivative, typed).xreplace(bare))
    text = {"oo": "inf", "-oo": "-inf"}.get(text, text.replace("**", "^"))
    return text if len(text) <= most else text[:most] + " ..."

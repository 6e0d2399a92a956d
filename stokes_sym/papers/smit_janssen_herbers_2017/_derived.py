"""What the package derives, as bindings for the claims. Nothing is worked out until it is asked."""

from collections.abc import Callable
from functools import cache, reduce
from typing import Any

from stokes_sym.papers import Operator

Binding = Callable[[], Any]


def _described(binding: Binding, meaning: str) -> Binding:
    binding.__doc__ = meaning
    return binding


def _coordinates() -> Any:
    import sympy as sp

    return sp.symbols("x y s t", real=True)


@cache
def _chart(height: Any) -> Any:
    from stokes_sym.geometry.charts import Chart

    x, y, s, t = _coordinates()
    return Chart((x, y, s), (x, y, height), t)


@Operator
def cartesian(f: Any, variable: Any, height: Any) -> Any:
    """The derivative by x, y, z or t at a fixed point in space, by the chain rule."""
    return _chart(height).partial(f, variable.name)


@Operator
@cache
def equations(phi: Any, height: Any, g: Any, h: Any) -> Any:
    """The residuals of (2) by the chain rule: .x Laplace's, .y dynamic and .z kinematic.

    The first two are multiplied by (1 + η/h)², and the last by 1 + η/h.
    """
    import sympy as sp
    from sympy.core.function import AppliedUndef

    from stokes_sym.ledger.subexpressions import slope, substitute

    general, given = _any_equations(g, h), {"AnyPotential": phi, "AnyHeight": height}
    values = {
        f: substitute(given[f.name], dict(zip(_coordinates(), f.args, strict=True)))
        for f in general.atoms(AppliedUndef)
    }
    values |= {d: reduce(slope, d.variables, values[d.expr]) for d in general.atoms(sp.Derivative)}
    return tuple(general.xreplace(values))


@cache
def _any_equations(g: Any, h: Any) -> Any:
    """The chain rule is far quicker on unspecified functions, which are then replaced."""
    import sympy as sp

    from stokes_sym.waves.s_coordinates.chart import wave_equations

    phi, height = (
        sp.Function(n, real=True)(*_coordinates()) for n in ("AnyPotential", "AnyHeight")
    )
    return sp.Tuple(*wave_equations(_chart(height), phi, g, h))


@Operator
def mean(f: Any) -> Any:
    """The mean over time."""
    from stokes_sym.algebra.averaging import Averager
    from stokes_sym.algebra.ring import Ring

    ring = Ring()
    return ring.express(Averager(ring).mean(ring(f)))


def kernel(name: str, order: int, s_form: bool) -> Binding:
    """Bind a kernel of the potential, a velocity component or p/ρ, at finite depth."""

    def derived() -> Any:
        from stokes_sym.waves.surface.interaction import first_order, second_order

        return getattr((first_order, second_order)[order - 1](False, s_form), name)

    form = "s" if s_form else "Cartesian"
    what = "p/rho" if name == "p" else name
    return _described(derived, f"The derived kernel of {what} at order {order}, in {form} form.")


def solved(name: str) -> Binding:
    """Bind Hi, C or the kernel of the Bernoulli constant."""

    def derived() -> Any:
        from stokes_sym.waves.surface.interaction import interaction

        return getattr(interaction(False), name)

    return _described(derived, "Solved from the two surface conditions.")


@cache
def _flow(name: str, depth: str, s_form: bool) -> Any:
    from stokes_sym.waves.s_coordinates.form import in_s_coordinates
    from stokes_sym.waves.stokes.wave import stokes_wave
    from stokes_sym.waves.surface.pair import wave_pair

    if s_form:
        return in_s_coordinates(_flow(name, depth, False))
    return wave_pair(depth) if name == "pair" else stokes_wave(depth)


def term(flow: str, quantity: str, *orders: int, s_form: bool = True, depth: str = "h") -> Binding:
    """Bind the sum of these orders of a quantity of "stokes" or "pair"."""

    def derived() -> Any:
        from stokes_sym.flows.derive import derive

        series = derive(_flow(flow, depth, s_form), quantity, 2)
        return sum((series[n] for n in orders[1:]), series[orders[0]])

    waves = "two waves" if flow == "pair" else "one wave"
    which = f"order{'s' * (len(orders) > 1)} {' and '.join(map(str, orders))}"
    form = ", in s form" * (s_form and quantity != "elevation")
    return _described(derived, f"The derived {quantity} of {waves}, {which}{form}.")


def short_wave_gain(kappa: float) -> float:
    """A short wave's derived surface velocity over its linear value, in s form and deep water.

    It rides on the zero crossing of a long wave of steepness 0.1, and kappa is k_short a_long.
    """
    from stokes_sym.waves.surface import interaction as signed

    long_amplitude, k = 0.1, 10 * kappa
    short = {"g": 1, "z": 0, "k1": k, "kx1": k, "omega1": k**0.5}

    def value(kernel: Any, **long: float) -> complex:
        explicit, known = signed.explicit(kernel, deep=True), short | long
        return complex(explicit.xreplace({s: known[s.name] for s in explicit.free_symbols}))

    u12 = signed.second_order(True, True).u
    bound = sum(
        1j**sign * value(u12, k2=1, kx2=sign, omega2=sign, dot=sign * k, k12=abs(k + sign))
        for sign in (1, -1)
    )
    return abs(1 + long_amplitude * bound / value(signed.first_order(True, True).u))

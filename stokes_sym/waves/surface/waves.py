"""Any number of surface or interfacial waves, as a flow."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import partial

import sympy as sp

from stokes_sym.errors import InputError, unknown
from stokes_sym.flows.accelerations import ACCELERATIONS
from stokes_sym.flows.flow import Flow, flow_of
from stokes_sym.flows.quantities import Quantity
from stokes_sym.flows.table import FlowTable, Quantities, exact_depth
from stokes_sym.limits import MAX_WAVES, checked_order
from stokes_sym.reading.expressions import COORDINATES, NOT_FINITE, exact
from stokes_sym.solver.expansion import Expansion
from stokes_sym.solver.problem import Problem
from stokes_sym.vocabulary import by_own_names
from stokes_sym.waves.surface import sizes
from stokes_sym.waves.surface.equations import wave_problem, without_gravity
from stokes_sym.waves.surface.numerics import UPPER, LayersNumerics, WavesNumerics
from stokes_sym.waves.surface.quantities import layer_table
from stokes_sym.waves.surface.system import WaveSystem, tidied

_OF_ONE_LAYER = ("velocity", "potential", "pressure", *ACCELERATIONS)


def surface_waves(
    waves: int = 1,
    depth: object = sp.oo,
    tension: object = 0,
    shear: object = 0,
    upper_density: object = None,
    upper_depth: object = None,
    **values: object,
) -> Flow:
    """Return any number of waves in any directions, η = Σ aᵢ cos θᵢ + …, to any order.

    θᵢ = kxᵢ x + kyᵢ y − ωᵢt + phaseᵢ, where ωᵢ is the true frequency, which is the quantity
    "omega1", "omega2" and so on. Coefficients hold the linear one, omega1_0. aᵢ is the whole
    coefficient of cos θᵢ in the elevation, and z = 0 is the mean level.

    Parameters
    ----------
    waves
        How many waves there are.
    depth
        inf, a symbol or its name such as "h", or a number of metres. The next four are also
        symbols, names or numbers.
    tension
        The surface tension divided by the density, in m³/s². With it, g may be 0.
    shear
        The mean current is (shear z, 0, 0), and the waves travel along x.
    upper_density
        If given, the waves are on the interface below a second layer, and this is its density
        over that of the lower one. Its quantities are "velocity_upper" and so on.
    upper_depth
        The thickness of that layer, under a rigid lid. It is inf by default.
    **values
        Values to solve with, as kx2="-kx1", a2="a1" for a standing wave. A phase is 0 unless it
        is given, and so is ky on a shear or an interface.

    Returns
    -------
    Flow

    Examples
    --------
    >>> import stokes_sym as ss
    >>> standing = ss.surface_waves(2, kx1="k", kx2="-k", ky1=0, ky2=0)
    >>> ss.derive(standing, "omega1")[2]
    k**2*omega1_0*(a1**2/2 - a2**2)
    >>> ss.evaluate(ss.surface_waves(), "omega1", order=4, a1=0.8, kx1=0.1).round(6).item()
    0.993644
    """
    if upper_density is None and upper_depth is not None:
        raise InputError("an upper depth needs an upper layer; give the upper density too")
    system = WaveSystem(
        checked_order(waves, MAX_WAVES, "number of waves"),
        exact_depth(depth),
        _constant(tension, "the tension", nonnegative=True),
        _constant(shear, "the shear", real=True),
        None
        if upper_density is None
        else _constant(upper_density, "the upper density", nonnegative=True),
        exact_depth(sp.oo if upper_depth is None else upper_depth),
    )
    for option, value in system.options.items():
        _check_names(system, value, f"the {option.replace('_', ' ')}")
    values = by_own_names(values, {*system.amplitudes, *system.parameters})
    heights = {
        n: exact(v, f"the value of {n}") for n, v in values.items() if n in system.amplitudes
    }
    for name, size in heights.items():
        _check_names(system, size, f"the value of {name}", allowed=system.amplitudes)
    system, others = _with_values(
        system.with_values(heights), {n: v for n, v in values.items() if n not in heights}
    )
    for name in sorted(others.keys() - system.values.keys()):
        if name in system.meanings:
            raise InputError(f"{name} is not needed for solving; give it to evaluate, or to subs")
        raise unknown("parameter", name, sorted(system.parameters))
    return flow_of(waves_table, system)


def waves_table(system: WaveSystem) -> FlowTable:
    """Return the table of both layers, or of the only one. Nothing is solved yet."""
    table = lower = upper = _exact_table(system)
    if system.is_layered:
        upper = _exact_table(replace(system, is_upper=True))
        table = replace(
            table,
            own={**table.own, **_renamed({name: upper.own[name] for name in _OF_ONE_LAYER})},
            means={kind: {**q, **_renamed(upper.means[kind])} for kind, q in table.means.items()},
        )

    def specialised(values: Mapping[str, object]) -> tuple[FlowTable, dict[str, object]]:
        particular, others = _with_values(system, values)
        return waves_table(particular), others

    def check_size(name: str, order: int) -> None:
        layer = upper if name.endswith(UPPER) else lower
        assert layer.check_size is not None
        sizes.check_formulas(system, order)
        layer.check_size(name.removesuffix(UPPER), order)

    return replace(
        table,
        check_size=check_size,
        names=table.names - {f"omega{i}_0" for i in range(1, system.count + 1)},
        numerics=LayersNumerics(system) if system.is_layered else WavesNumerics(system),
        specialised=specialised,
        replaced=(*system.settings, *system.defaults),
        on_levels=partial(_on_levels, system),
    )


def _exact_table(system: WaveSystem) -> FlowTable:
    system = tidied(system)

    def expand(problem: Problem) -> Expansion:
        is_shorter = system.count == 1 and system.shear  # than with the frequency's square root
        return Expansion.exact(without_gravity(system, problem) if is_shorter else problem)

    return layer_table(system, wave_problem(system), expand)


def _on_levels(system: WaveSystem) -> FlowTable:
    if system.is_layered:
        raise InputError(
            "s coordinates follow a free surface, and two layers have a rigid lid; use Cartesian "
            "coordinates"
        )
    return waves_table(replace(system, is_on_levels=True))


def _renamed(quantities: Quantities) -> dict[str, Quantity]:
    def upper(quantity: Quantity) -> Quantity:
        title, label, latex, _, _ = notation = quantity.notation
        notation = notation._replace(
            title=f"{title} in the upper layer",
            label=label + UPPER,
            latex_label=rf"\widetilde{{{latex}}}",
        )
        return replace(quantity, notation=notation, averaged_as=None)

    return {name + UPPER: upper(quantity) for name, quantity in quantities.items()}


def _constant(value: object, what: str, **sign: bool) -> sp.Expr:
    """Return an option exactly. A name becomes a symbol of this sign."""
    result = exact(value, what)
    if result.has(*NOT_FINITE) or result.is_real is False:
        raise InputError(f"{what} must be real and finite, not {result}")
    vague = (s for s in result.free_symbols if isinstance(value, str) or not s.is_real)
    return result.xreplace({s: sp.Symbol(s.name, **sign) for s in vague})


def _check_names(
    system: WaveSystem, value: sp.Expr, what: str, allowed: Collection[str] = ()
) -> None:
    taken = {*COORDINATES, *(s.name for wave in system.waves for s in (wave.a, wave.omega))}
    taken |= {name for i in range(1, system.count + 1) for name in (f"omega{i}_0", f"theta{i}")}
    for name in sorted(taken & {s.name for s in value.free_symbols} - {*allowed}):
        raise InputError(f"{what} cannot hold {name}, a symbol of the waves; use another name")


def _with_values(
    system: WaveSystem, values: Mapping[str, object]
) -> tuple[WaveSystem, dict[str, object]]:
    """Return the system with the values of its parameters, and the values that go into a result."""
    read = {name: exact(value, f"the value of {name}") for name, value in values.items()}
    before: dict[str, sp.Expr] = {}
    known = set(system.parameters)
    while found := {name: read.pop(name) for name in list(read) if name in known}:
        before |= found
        known |= {s.name for value in found.values() for s in value.free_symbols}
        for name, value in found.items():
            _check_names(system, value, f"the value of {name}")
    for name in sorted(read.keys() & system.settings.keys()):
        raise InputError(f"{name} was given a value when the waves were made; leave it out")
    # A later value may hold an earlier one, as a1 = 0.1/kx1 does.
    return system.with_values(before), {**read, **(before if read else {})}

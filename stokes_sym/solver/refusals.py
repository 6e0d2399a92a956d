"""Say why a harmonic has no solution, or more than one, and what to add."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

import sympy as sp

from stokes_sym.errors import InputError, ResonanceError
from stokes_sym.solver.problem import Problem, name_of, plain
from stokes_sym.solver.vertical import FREQUENCY, Outcome


class WrongDispersionError(InputError):
    """No free wave has the frequency that was given. `unmet` is what the equations leave over."""

    unmet: sp.Expr = sp.S.NaN


def refusal(
    problem: Problem, outcome: Outcome, where: str, angle: sp.Expr, phase: str | None, n: int
) -> InputError:
    """Return the error for a harmonic that failed.

    `phase` is "" for the mean, a name for a free wave's own harmonic, and None for any other.
    """
    solution = outcome.solution
    if outcome.arbitrary:
        names = _names(problem, outcome.arbitrary)
        example = f"harmonic({names[0]}, {angle}) = 0" if angle else f"mean({names[0]}) = 0"
        return InputError(
            f"{where}: undetermined, since {' and '.join(names)} may hold an arbitrary function of "
            f"z. Add an equation, such as {example}" + _PHYSICS * (phase == "")
        )
    if solution.unmet and outcome.radiates:
        return InputError(
            f"{where}: this harmonic radiates to infinity, which is out of scope. Add a boundary, "
            'or choose values at which it is trapped (with symbols, as in given = ["k > omega/c"])'
        )
    if solution.unmet and outcome.grows:
        return InputError(
            f"{where}: the forcing grows towards infinity, so no solution is bounded there. Check "
            "the signs of its exponents, or add a boundary"
        )
    if solution.unmet:
        return _no_solution(where, phase, n)
    names = _names(problem, (slot[0] for slot in solution.null if slot != FREQUENCY))
    free = " and ".join(names)
    first = min(names, key=lambda name: _is_poor_gauge(problem, name), default="f")
    if phase == "":
        return InputError(
            f"{where}: undetermined, since the equations allow any multiple of a mean in {free}. "
            f"Add a condition, such as mean({first}) = 0{_PHYSICS}"
        )
    if FREQUENCY in solution.null:
        return InputError(
            f"{where}: undetermined, since nothing fixes the frequency correction. Add the "
            "equation or boundary condition that is missing"
        )
    if phase:
        return InputError(
            f"{where}: undetermined, since nothing sets the size of this wave in {free}. Add a "
            f"condition, such as harmonic({first}, {phase}) = {problem.amplitudes[0]}*cos({phase})"
        )
    return ResonanceError(
        f"{where}: resonant, or undetermined. A free solution in {free} has this harmonic, and "
        f"nothing fixes its size at this order. {_DETUNE}; if it is a gauge, add an equation for it"
    )


_PHYSICS = ". The choice is physics, and results depend on it"
_NO_GROWTH = (
    "Growth and decay are out of scope: remove the damping, or force the wave at an imposed "
    "frequency"
)
_WHOLE = ". If a parameter is a mode number, give it a whole value"
_DETUNE = "Choose other values, or make it a wave of its own, with a phase and an amplitude"


def _no_solution(where: str, phase: str | None, n: int) -> InputError:
    if phase == "":
        return InputError(
            f"{where}: the mean equations have no steady solution. A constant may be missing, as "
            "Bernoulli's or a swimming speed is: add it to unknowns, or relax a mean condition"
        )
    if phase and n == 1:
        return WrongDispersionError(f"{where}: no wave has this frequency")
    if phase:
        return ResonanceError(
            f"{where}: no frequency correction meets the equations, so the wave is resonant with "
            "another or has too many conditions. Give each wave its own frequency under "
            "[dispersion], and one amplitude"
        )
    return ResonanceError(
        f"{where}: resonant. The equations force this harmonic, and have no periodic solution for "
        f"it. {_DETUNE}" + "; for a free wave, give its frequency under [dispersion]" * (n == 1)
    )


def explained(
    error: WrongDispersionError,
    problem: Problem,
    omega: sp.Symbol,
    solve: Callable[[Problem], None],
) -> InputError:
    """Add the relation that the frequency must meet, found by solving with the frequency open."""
    if isinstance(problem.dispersion[omega], sp.Dummy):  # this is that solution
        return error
    hint = _WHOLE * problem.dispersion[omega].has(sp.pi)
    trial = sp.Dummy(omega.name, real=True)
    try:
        solve(replace(problem, dispersion={**problem.dispersion, omega: trial}))
    except WrongDispersionError as inner:
        factors = sp.Mul.make_args(sp.numer(sp.together(inner.unmet)))
        relation = sp.Mul(*(f for f in factors if f.has(trial))).xreplace({trial: omega})
        if relation.has(omega) and relation.has(sp.I):
            return InputError(
                f"{error}. The determinant vanishes where {plain(relation)} = 0, so {omega} is "
                f"complex. {_NO_GROWTH}"
            )
        if relation.has(omega):
            return InputError(
                f"{error}. The determinant vanishes where {plain(relation)} = 0; correct {omega} "
                f"under [dispersion]{hint}"
            )
    except InputError:
        pass  # what is left over must then serve
    return InputError(
        f"{error}: the equations leave {plain(error.unmet)} over. Correct {omega} under "
        f"[dispersion], or drop a condition too many{hint}"
    )


def with_missing_axes(error: InputError, missing: Mapping[str, Sequence[str]]) -> InputError:
    """Add the likelier cause, if an unknown was declared without a coordinate of the phases."""
    if not missing:
        return error
    lacks = "; ".join(f"{name} lacks {', '.join(axes)}" for name, axes in missing.items())
    return type(error)(f"{error}. Or add a coordinate of this harmonic under unknowns: {lacks}")


def not_at_rest(left: sp.Expr) -> InputError:
    return InputError(
        f"this does not hold at order 0, where {plain(left)} is left. Unknowns vanish with the "
        "amplitudes, so write each as a departure from rest, and list every small parameter in "
        "amplitudes"
    )


def complex_frequency(where: str, omega: sp.Symbol, n: int, value: sp.Expr) -> InputError:
    return InputError(
        f"{where}: the frequency correction {omega}_{n} is complex, with imaginary part in "
        f"proportion to {plain(value)}, so the amplitude drifts. {_NO_GROWTH}"
    )


def _names(problem: Problem, indices: Iterable[int]) -> list[str]:
    return [name_of(problem.unknowns[i]) for i in sorted(set(indices))]


def _is_poor_gauge(problem: Problem, name: str) -> tuple[bool, int]:
    """Prefer a surface to a field with a profile, and either to a constant."""
    (u,) = (u for u in problem.unknowns if name_of(u) == name)
    return not u.args, len(u.args)

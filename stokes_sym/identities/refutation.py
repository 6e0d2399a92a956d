"""Confirm a counter-example by substitution, and write it out."""

import itertools
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from flint import arb

from stokes_sym.errors import InputError
from stokes_sym.identities.definitions import names_used
from stokes_sym.identities.explicit import Point
from stokes_sym.identities.formulas import Exact, Formula
from stokes_sym.identities.jets import AXES, Z
from stokes_sym.identities.scalars import OutOfReachError
from stokes_sym.identities.sides import Sides, shown
from stokes_sym.identities.sizes import Budget
from stokes_sym.identities.trials import Place, Polynomial, Trial, ball
from stokes_sym.identities.wording import joined
from stokes_sym.reading.syntax import parse

_DIGITS = 6


class Refutation(NamedTuple):
    """`place` is where the claim was seen to fail, or empty if it fails as an exact formula.

    With `local`, the fields are Taylor polynomials there, and not solutions themselves.
    """

    trial: Trial
    gaps: list[Formula]
    place: Place
    local: bool


class Account(NamedTuple):
    lines: list[str]
    fields: dict[str, list[str]]
    functions: dict[str, tuple[list[str], str]]
    point: dict[str, str]


def confirmed(sides: Sides, trial: Trial) -> Refutation | None:
    """Substitute explicit fields into the claim, and then into every assumption."""
    problem, uses = sides.problem, sides.size.uses
    try:
        gaps = [entry.gap for entry in sides.entries(trial)]
        if not any(gaps):
            return None
        evaluator = problem.evaluator(trial)
        unmet = [given for given in problem.relations if any(given.differences(evaluator))]
        if unmet and not trial.place:
            return None
        for given in unmet:
            # The passive system meets these near the point. Those on functions are no part of it.
            values = (gap.value(ball(trial.place or ())) for gap in given.differences(evaluator))
            if given in problem.on_functions or not all(v.is_finite() and 0 in v for v in values):
                return None
        for positive in problem.positives(evaluator):
            if uses & {"surface", "integral", "level"} and positive.diff(Z):
                return None
        place = trial.breaks_at(gaps, "mean" in uses, local=bool(unmet))
    except InputError:  # too large, or a denominator vanishes for these fields
        return None
    local = any(given not in problem.on_parameters for given in unmet)
    return None if place is None else Refutation(trial, gaps, place, local)


def account(sides: Sides, refutation: Refutation) -> Account:
    problem, (trial, gaps, place, local) = sides.problem, refutation
    trial.one.budget.left = Budget().left
    given = [tree for a in (*problem.assumptions, *problem.inequalities) for tree in a]
    used = names_used([sides.left, sides.right, *given], problem.definitions)
    phase = next(name for n in itertools.count() if (name := f"alpha{n or ''}") not in used)
    evaluator, fields, lines = problem.evaluator(trial), {}, []
    for name in (name for name in problem.declared if name in used):
        try:
            value = evaluator.value(parse(name), {})
            fields[name] = [part.text(phase) for part in value.parts]
        except OutOfReachError:  # it is defined by the others, and has no closed form
            continue
        lines += shown(name, value.kind, fields[name])
    functions = {
        name: _function_text(trial.parameters.functions[name], arity)
        for name, arity in problem.unspecified.items()
        if arity
    }
    lines += [f"    {f}({', '.join(names)}) = {text}" for f, (names, text) in functions.items()]
    phased = "mean" in sides.size.uses
    point = dict(zip([*AXES, phase][: 4 + phased], map(str, place), strict=False))
    if place and not (local or "mean" in sides.size.uses or _vary([*gaps, *trial.one.restricted])):
        point = {}
    if not (lines or place):
        return Account([], {}, {}, {})

    where = ", ".join(f"{name} = {value}" for name, value in point.items())
    averaged = f", where mean averages over {phase}" * phased
    lines = [f"Counter-example{' at one point' * local}{averaged}:", *lines] if lines else []
    write: Callable[[Formula], str] = partial(_enclosure, ball(place))
    if local:
        lines += [
            f"These are Taylor polynomials of degree {trial.degree}, not a global solution.",
            "The assumptions are integrable, so a local solution has them (Riquier's theorem).",
            f"By substitution at {where} they meet the assumptions,",
            f"and make {sides.gap_name}",
        ]
    else:
        meets = "meets the assumptions, and " * bool(given)
        there = f"at {where} " * bool(where)
        lines.append(f"By substitution {there}this {meets}makes {sides.gap_name}")
    if not place:
        lines += sides.written(gaps, lambda gap: gap.text(phase))[1]
        return Account(lines, fields, functions, {})
    lines += sides.written(gaps, write, lambda gap: abs(gap.value(ball(place))) > 0)[1]
    if not all(isinstance(gap, Exact) for gap in gaps):
        lines.append("That is enclosed by interval arithmetic, and is not zero.")
    return Account(lines, fields, functions, point)


def _vary(gaps: list[Formula]) -> bool:
    return any(gap.diff(axis) for gap in gaps for axis in range(len(AXES)))


def _enclosure(point: Point, gap: Formula) -> str:
    value: arb = gap.value(point)
    if value.rad() > 10**-_DIGITS * (1 + abs(value.mid())):
        return f"{float(value.mid()):.{_DIGITS}g} ± {float(value.rad()) * 1.1:.2g}"
    return "0" if 0 in value else f"{float(value.mid()):.{_DIGITS}g}"


def _function_text(polynomial: Polynomial, arity: int) -> tuple[list[str], str]:
    names = [f"s{n}" for n in range(1, arity + 1)] if arity > 1 else ["s"]
    return names, joined(
        (coefficient, [name for name, n in zip(names, powers, strict=True) for _ in range(n)])
        for powers, coefficient in polynomial.items()
        if coefficient
    )

"""Run a program on balls, with Arb's rigorous integrator for its integrals.

python-flint has one precision for a whole process, which we may not change in the user's. So more
digits come from running this module as a process of its own, unless this one is a worker of ours.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from flint import acb, arb, ctx, fmpq

from stokes_sym.ledger.programs import UNKNOWN, Ball, Program, RealBall, apply
from stokes_sym.ledger.tails import tail

_STEPS, _STEPS_PER_POINT = 1_500_000, 100_000  # the most work to spend on integrands
_MOST_INTEGRAL_BITS = 160
_FARTHEST = 2**200
_SECONDS = 300
_is_own_process = False


class Part(NamedTuple):
    """Part of an integral: `integrand` from 0 to 1, or if it is `unbounded`, from 1 to infinity.

    The inputs of a program are the variable and then the integral's operands. Where the integrand
    may be singular at an end, `ends` has its two halves, each stretched over 2 to infinity.
    """

    integrand: Program
    unbounded: bool = False
    ends: tuple[Program, ...] = ()


class _Run:
    def __init__(self, steps: int) -> None:
        self.steps = steps

    def values(self, program: Program, inputs: Sequence[Ball], analytic: bool) -> list[Ball]:
        known = list(inputs)
        for step in program.steps:
            operands = [known[i] for i in step.operands]
            if step.operation == "integral":
                known.append(sum(self._part(part, operands, analytic) for part in step.detail))
            else:
                known.append(apply(step, operands, analytic))
        return [known[i] for i in program.outputs]

    def _part(self, part: Part, constants: list[Ball], analytic: bool) -> Ball:
        if not all(constant.is_finite() for constant in constants):
            return UNKNOWN
        if part.unbounded:
            return self._to_infinity(part.integrand, constants, analytic, 1)
        total, span = acb(0), [0.0, 1.0]
        for end, stretched in enumerate(part.ends):
            if not self.values(part.integrand, [acb(end), *constants], analytic)[0].is_finite():
                total += self._to_infinity(stretched, constants, analytic, 2)
                span[end] = 0.5
        return total + self._between(part.integrand, constants, analytic, span, abs(total))

    def _between(
        self, f: Program, constants: list[Ball], analytic: bool, span: list[float], size: RealBall
    ) -> Ball:
        """Integrate over a finite span, with an error that is small beside the result or `size`."""

        def integrand(x: Ball, flag: bool) -> Ball:
            self.steps -= len(f.steps) + 5
            if self.steps < 0:
                return UNKNOWN
            return self.values(f, [x, *constants], flag or analytic)[0]

        if self.steps < 0 or not size.is_finite():
            return UNKNOWN
        rough = _is_rough(constants)
        goal = _goal(rough)
        return acb.integral(
            integrand,
            *span,
            rel_tol=goal,
            abs_tol=goal * size.lower().max(0),
            eval_limit=40 if rough else 30_000,
            depth_limit=2000,
            use_heap=True,
        )

    def _to_infinity(self, f: Program, constants: list[Ball], analytic: bool, start: int) -> Ball:
        X = 4.0 * start
        while not (rest := tail(f, constants, arb(X), analytic)).is_finite():
            X *= 4
            self.steps -= 10 * len(f.steps)
            if X > _FARTHEST or self.steps < 0:
                return UNKNOWN
        near = self._between(f, constants, analytic, [start, X], arb(0))
        best, goal = near + rest, _goal(_is_rough(constants))
        while X < _FARTHEST and rest.rad() > near.rad().max(goal * abs(best).lower()):
            near += self._between(f, constants, analytic, [X, 4 * X], abs(near))
            X *= 4
            rest = tail(f, constants, arb(X), analytic)
            if (near + rest).is_finite() and (near + rest).rad() < best.rad():
                best = near + rest
        return best


def _is_rough(constants: Sequence[Ball]) -> bool:
    """Whether an outer integral is asking only for a bound, over a range of its own variable."""
    return any(constant.rad() > 1e-4 * abs(constant) + 1e-9 for constant in constants)


def _goal(rough: bool) -> RealBall:
    return arb(2) ** -(2 if rough else min(ctx.prec - 10, _MOST_INTEGRAL_BITS))


def take_over_process() -> None:
    """Say that this process is ours and has one thread, so that its precision may be changed."""
    global _is_own_process
    _is_own_process = True


def enclose(
    program: Program, points: Sequence[Sequence[Fraction]], bits: int | None = None
) -> list[list[Ball]]:
    """Return the outputs at each point: at the precision in force, or else with so many bits."""
    if bits is not None and _is_own_process:
        usual, ctx.prec = ctx.prec, bits
        try:
            return enclose(program, points)
        finally:
            ctx.prec = usual
    if bits is not None:
        return _in_another_process(program, points, bits)
    run = _Run(_STEPS + _STEPS_PER_POINT * len(points))
    return [
        run.values(program, [acb(fmpq(*x.as_integer_ratio())) for x in point], False)
        for point in points
    ]


def _in_another_process(
    program: Program, points: Sequence[Sequence[Fraction]], bits: int
) -> list[list[Ball]]:
    """If no process can be run nothing is known, and a verdict that needed it is undecided."""
    try:
        answer = subprocess.run(
            [sys.executable or "", "-S", "-P", "-c", f"import {__name__} as m; m.serve()"],
            input=pickle.dumps((program, points, bits)),
            capture_output=True,
            check=True,
            timeout=_SECONDS,
            env=dict(os.environ, PYTHONPATH=_search_path()),
        )
    except (OSError, subprocess.SubprocessError):
        return [[UNKNOWN] * len(program.outputs) for _ in points]
    return [
        [acb(arb(*parts[:2]), arb(*parts[2:])) if parts else UNKNOWN for parts in row]
        for row in pickle.loads(answer.stdout)
    ]


def _search_path() -> str:
    """Return the path on which a new process finds the very packages that this one has."""
    homes = (sys.modules[name].__path__[0] for name in ("stokes_sym", "flint"))
    return os.pathsep.join([*sys.path, *map(os.path.dirname, homes)])


def serve() -> None:
    """Answer `_in_another_process`."""
    program, points, ctx.prec = pickle.load(sys.stdin.buffer)
    rows = [list(map(_exactly, row)) for row in enclose(program, points)]
    pickle.dump(rows, sys.stdout.buffer)


def _exactly(ball: Ball) -> list[tuple[int, ...]]:
    parts = (ball.real.mid(), ball.real.rad(), ball.imag.mid(), ball.imag.rad())
    return [tuple(map(int, part.man_exp())) for part in parts] if ball.is_finite() else []

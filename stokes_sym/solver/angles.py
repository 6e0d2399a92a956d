"""Recognise the argument of a sine or cosine as a whole-number combination of the phases."""

from functools import cached_property

import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.errors import InputError, LimitError
from stokes_sym.solver.harmonics import MAX_MULTIPLE, Harmonic, pack, unpack
from stokes_sym.solver.problem import AXES, Problem, Z, plain


class Angles:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.phases = problem, list(problem.phases.values())
        self._axes = [axis for axis in AXES if axis != Z or problem.is_unbounded]
        self._known = {
            sign * phase: pack([0] * i + [sign])
            for i, phase in enumerate(self.phases)
            for sign in (1, -1)
        }
        if len(self._known) < 2 * len(self.phases):
            raise InputError("two phases are the same; keep one")

    def split(self, angle: sp.Expr) -> tuple[Harmonic, sp.Expr]:
        """Return m and the rest, for angle = m·θ + rest. The rest may be small or depend on z."""
        if angle in self._known:
            return self._known[angle], sp.S.Zero
        wanted = self._monomials(angle)
        if not wanted:
            return 0, angle
        rows = dict.fromkeys(key for column in (*self._columns, wanted) for key in column)
        matrix = sp.Matrix([[c.get(key, 0) for c in (*self._columns, wanted)] for key in rows])
        reduced, pivots = matrix.rref()
        multiples = dict(zip(pivots, reduced[:, -1], strict=False))
        if len(self.phases) in pivots or not all(n.is_Integer for n in multiples.values()):
            raise InputError(
                f"the angle {plain(angle)} is not a whole-number combination of the phases; write "
                "it in them, or add a phase for it"
            )
        if max(map(abs, multiples.values())) > MAX_MULTIPLE:
            raise LimitError(f"{plain(angle)} holds a phase over {MAX_MULTIPLE} times; use fewer")
        rest = sp.expand_mul(angle - sp.Add(*(n * self.phases[i] for i, n in multiples.items())))
        return pack(int(multiples.get(i, 0)) for i in range(len(self.phases))), rest

    def is_stray(self, factor: sp.Expr) -> bool:
        """Whether this is a sine or cosine, or a power of one, that the phases cannot make."""
        base = factor.base if factor.is_Pow else factor
        if base.func not in (sp.cos, sp.sin):
            return False
        try:
            self.split(base.args[0])
        except InputError:
            return True
        return False

    def harmonic(self, angle: sp.Expr) -> Harmonic:
        m, rest = self.split(angle)
        if not m or rest.has(*AXES):
            raise InputError(f"harmonic(f, theta) takes a phase as theta, not {plain(angle)}")
        return m

    def numbers(self, m: Harmonic) -> tuple[int, ...]:
        """Return the multiples of the phases in ±m, with the first that is not zero positive."""
        found = dict(unpack(m))
        sign = -1 if m and found[min(found)] < 0 else 1
        return tuple(sign * found.get(i, 0) for i in range(len(self.phases)))

    def angle(self, m: Harmonic) -> sp.Expr:
        """Return ±m·θ in the names of the phases."""
        pairs = zip(self.numbers(m), self.problem.phases, strict=True)
        return sp.Add(*(n * sp.Symbol(name) for n, name in pairs))

    def named(self, m: Harmonic) -> str:
        """Return a harmonic for a message, as in 'harmonic (1, -1), theta1 - theta2'."""
        return f"harmonic {self.numbers(m)}, {self.angle(m) if m else 'the mean'}"

    @cached_property
    def _columns(self) -> list[dict[sp.Expr, sp.Rational]]:
        return [self._monomials(phase) for phase in self.phases]

    def _monomials(self, angle: sp.Expr) -> dict[sp.Expr, sp.Rational]:
        terms = sp.expand_mul(angle).as_coefficients_dict().items()
        small = (AppliedUndef, *self.problem.amplitudes)
        return {term: n for term, n in terms if term.has(*self._axes) and not term.has(*small)}

"""Whether a problem is unchanged when every amplitude changes sign and every phase moves by π.

If so, order n holds only harmonics of the parity of n, and odd frequency corrections vanish.
"""

import sympy as sp

from stokes_sym.solver.angles import Angles
from stokes_sym.solver.harmonics import unpack
from stokes_sym.solver.problem import Problem, harmonic, mean


def has_parity(problem: Problem, angles: Angles) -> bool:
    amplitudes = set(problem.amplitudes)

    def parity(e: sp.Expr) -> int | None:
        """0 if e is unchanged, 1 if it changes sign, and None if neither can be seen."""
        if e in amplitudes:
            return 1
        if isinstance(e, mean | harmonic):
            return parity(e.args[0])
        if angles.is_stray(e):
            return None
        if e.func in (sp.cos, sp.sin):
            m, rest = angles.split(e.args[0])
            return sum(n for _, n in unpack(m)) % 2 if parity(rest) == 0 else None
        found = [parity(part) for part in e.args]
        parts = [p for p in found if p is not None]
        if len(parts) < len(found):
            return None
        if e.is_Add:
            return parts[0] if len(set(parts)) == 1 else None
        if e.is_Mul:
            return sum(parts) % 2
        if e.is_Pow and e.exp.is_Integer:
            return parts[0] * int(e.exp) % 2
        return None if any(parts) else 0

    return all(
        parity(e.residual) == 0 and (e.level is None or parity(e.level) == 0)
        for e in problem.equations
    ) and all(parity(e) == 0 for e in problem.flow_expressions)

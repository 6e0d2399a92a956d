"""Write derived.py from the derivation of a pair: `python -m stokes_sym.ocean.sea.generate`.

Deriving takes longer than summing a whole sea, so the code that `kernel` would compile is kept.
Each kernel is split into a real strength and a profile; terms.py names the profile of each.
"""

import tempfile
from pathlib import Path

import sympy as sp

from stokes_sym.output.files import write_text
from stokes_sym.output.formats import export
from stokes_sym.waves.surface import interaction as pair

_COMMAND = "python -m stokes_sym.ocean.sea.generate"
_UNCHECKED = "# mypy: ignore-errors\n# ruff: noqa\n# fmt: off\n"


def formulas() -> dict[str, sp.Expr | sp.Matrix]:
    """Return every formula of derived.py, by its name there."""
    found = _strengths()
    for suffix, deep in (("", False), ("_deep", True)):
        solved, profiles = pair.interaction(deep), pair.profiles(deep)
        named = {"H_over_i": solved.Hi, "C": solved.C, "bernoulli": solved.bernoulli}
        named |= {"Ch": profiles[pair.Ch1], "Sh": profiles[pair.Sh1]}
        found |= {name + suffix: formula for name, formula in named.items()}
    return found


def _strengths() -> dict[str, sp.Expr | sp.Matrix]:
    """Return the factors of the profiles, which do not depend on the depth."""
    first, second = pair.first_order(False), pair.second_order(False)

    def slope(q: sp.Expr) -> sp.Expr:
        return pair.k1 * (pair.Sh1 * q.diff(pair.Ch1) + pair.Ch1 * q.diff(pair.Sh1))

    # The rest of the second-order pressure is a product of first-order sums.
    bound_pressure = second.p - second.p.subs(pair.Hi, 0)
    return {
        "free_uvp": _over(pair.Ch1, first.u, first.v, first.p),
        "free_w": _over(sp.I * pair.Sh1, first.w)[0],
        "slope_uvp": _over(pair.Sh1, slope(first.u), slope(first.v), slope(first.p)),
        "slope_w": _over(sp.I * pair.Ch1, slope(first.w))[0],
        "bound_uvp": _over(pair.Ch12, second.u, second.v, bound_pressure),
        "bound_w": _over(sp.I * pair.Sh12, second.w)[0],
    }


def _over(profile: sp.Expr, *kernels: sp.Expr) -> sp.Matrix:
    return sp.Matrix([sp.factor(kernel / profile) for kernel in kernels])


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder, "derived.py")
        export(formulas(), scratch, command=_COMMAND)
        write_text(Path(__file__).with_name(scratch.name), _UNCHECKED + scratch.read_text("utf-8"))


if __name__ == "__main__":
    main()

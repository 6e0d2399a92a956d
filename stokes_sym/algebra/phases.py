"""Which oscillating generators a mean over declared phases averages over."""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from itertools import combinations

import sympy as sp

from stokes_sym.algebra.atoms import Atom
from stokes_sym.algebra.field import Field
from stokes_sym.algebra.ring import Ring
from stokes_sym.errors import InputError

_MOST_CHOICES = 200


def averaged_atoms(ring: Ring, phases: Mapping[str, sp.Expr], waves: Iterable[Field]) -> list[Atom]:
    """Return one generator for each independent phase. A term that holds none is in the mean.

    The mean over kx − ωt may shift ωt or kx. Time is preferred, then the axes in order, unless that
    would make some term of the `waves` a fraction of a phase.
    """
    rows = [_exponents(ring, name, phase) for name, phase in phases.items()]
    atoms = sorted({atom for row in rows for atom in row}, key=lambda atom: _rank(ring, atom))
    matrix = sp.Matrix([[row.get(atom, 0) for atom in atoms] for row in rows])
    matrix = matrix[list(matrix.T.rref()[1]), :]
    terms = {
        tuple(atom.unit * n for atom, n in zip(atoms, powers, strict=True))
        for field in waves
        for powers in field.collect(atoms)
    }

    def is_whole(columns: list[int]) -> bool:
        inverse = matrix[:, columns].inv()
        multiples = (sp.Matrix([[term[i] for i in columns]]) * inverse for term in terms)
        return all(n.is_Integer for row in multiples for n in row)

    first = list(matrix.rref()[1])
    chosen = [atoms[i] for i in next(filter(is_whole, _choices(matrix)), first)]
    for atom in (atom for atom in chosen if not atom.depends):
        if any(a.kind != "wave" and a.base.has(atom.base) for f in waves for a in f.atoms()):
            raise InputError(
                f"the mean is over {atom.base}, so that may stand only beside coordinates in a "
                f"sine or cosine, as in cos(k*x + {atom.base})"
            )
    return chosen


def _choices(matrix: sp.Matrix) -> Iterator[list[int]]:
    choices = combinations(range(matrix.cols), matrix.rows)
    for _, columns in zip(range(_MOST_CHOICES), choices, strict=False):
        if matrix[:, list(columns)].det():
            yield list(columns)


def _exponents(ring: Ring, name: str, phase: sp.Expr) -> dict[Atom, Fraction]:
    wave = ring(sp.exp(sp.I * phase))
    atoms = [atom for atom in wave.atoms() if atom.kind == "wave" and not atom.base.is_number]
    if not atoms or any(atom.kind == "exp" for atom in wave.atoms()):
        raise InputError(f"the phase {name} must be real and not a number, as k*x - omega*t is")
    (powers,) = wave.collect(atoms)
    return {atom: atom.unit * n for atom, n in zip(atoms, powers, strict=True)}


def _rank(ring: Ring, atom: Atom) -> tuple[int, int]:
    names = ("t", *ring.coordinates)
    return min(map(names.index, atom.depends), default=len(names)), atom.index

"""Recognise an exact derivative, such as W′² + W W″, by undetermined coefficients.

A shape is a monomial in the generators that depend on the coordinate. The trial shapes are those
whose derivatives hold a shape of the integrand. This finds what integration by parts would, also
under a given differential equation.
"""

from operator import add, sub
from typing import TypeAlias

from stokes_sym.algebra.atoms import Atom, Exponents
from stokes_sym.algebra.field import Field

Combination: TypeAlias = dict[Exponents, Field]  # from shape to coefficient

_MOST_TRIALS = 600
_ROUNDS = 8


def antiderivative(field: Field, name: str) -> Field | None:
    """Return a field whose derivative by the coordinate is this one, or None if none is found."""
    ring = field.ring
    rates = {atom: ring.rate(atom, name) for atom in list(ring.atoms) if name in atom.depends}
    atoms = [atom for atom in ring.atoms if name in atom.depends]
    target, sources = field.collect(atoms), _sources(field, rates)
    steps = {(atoms.index(atom), step) for atom in sources for step in rates[atom].collect(atoms)}
    powers = [i for i, atom in enumerate(atoms) if atom.kind == "power"]
    lowest = [min(0, *column) for column in zip(*target, strict=True)]
    degree = max(sum(max(0, shape[i]) for i in powers) for shape in target)
    waves = {tuple(n for i, n in enumerate(shape) if i not in powers) for shape in target}

    def is_allowed(trial: Exponents) -> bool:
        """Whether a shape has the integrand's exponentials, and no new denominator."""
        return (
            all(atom in sources for atom, n in zip(atoms, trial, strict=True) if n)
            and all(trial[i] >= lowest[i] for i in powers)
            and sum(max(0, trial[i]) for i in powers) <= degree + 1
            and tuple(n for i, n in enumerate(trial) if i not in powers) in waves
        )

    columns: dict[Exponents, Combination] = {}
    wanted = set(target)
    for _ in range(_ROUNDS):
        trials = {
            trial
            for shape in wanted
            for i, step in steps
            if (trial := tuple(map(sub, shape, step)))[i] and is_allowed(trial)
        } - columns.keys()
        if not trials or len(columns) + len(trials) > _MOST_TRIALS:
            return None
        for trial in sorted(trials):
            slope = ring.total(rates[a] * n for a, n in zip(atoms, trial, strict=True) if n)
            parts = slope.collect(atoms).items()
            columns[trial] = {tuple(map(add, trial, step)): part for step, part in parts}
            wanted |= columns[trial].keys()
        if (weights := _solved(columns, target)) is not None:
            found = ring.total(weight.shifted(atoms, trial) for trial, weight in weights.items())
            return found if ring.is_zero(found.diff(name) - field) else None
    return None


def _sources(field: Field, rates: dict[Atom, Field]) -> set[Atom]:
    """Return the generators of a field, and those whose derivatives lead to them, as W to W″."""
    found = rates.keys() & set(field.atoms())
    while more := {atom for atom in rates.keys() - found if found & set(rates[atom].atoms())}:
        found |= more
    return found


def _solved(columns: dict[Exponents, Combination], target: Combination) -> Combination | None:
    """Return weights that make the target out of the columns, by Gaussian elimination."""
    ring = next(iter(target.values())).ring
    pivots: list[tuple[Exponents, Combination, Combination]] = []

    def minus(a: Combination, factor: Field, b: Combination) -> Combination:
        changed = {key: ring.cancel(a.get(key, ring.zero) - factor * b[key]) for key in b}
        return {key: value for key, value in (a | changed).items() if value}

    def reduced(column: Combination, weights: Combination) -> tuple[Combination, Combination]:
        for shape, pivot, own in pivots:
            if shape in column:
                factor = column[shape] / pivot[shape]
                column, weights = minus(column, factor, pivot), minus(weights, factor, own)
        return {key: value for key, value in column.items() if not ring.is_zero(value)}, weights

    for trial, column in columns.items():
        rest, weights = reduced(column, {trial: ring.one})
        if rest:  # the simplest pivot brings in the fewest denominators
            shape = min(rest, key=lambda key: (len(rest[key]), len(rest[key].atoms()), key))
            pivots.append((shape, rest, weights))
    rest, weights = reduced(target, {})
    return None if rest else {trial: -weight for trial, weight in weights.items()}

"""Values at any level, and integrals between two, in the normal form.

An integral from a to b is that from 0 to b less that from 0 to a. Each is a product at a bound
level, like one to infinite depth, with one more factor: its `Limit`, which is the step function
H(b - z) - H(-z). Differentiating that factor gives the end terms of Leibniz's rule, and of
integration by parts.
"""

from collections.abc import Sequence

from flint import fmpq

from stokes_sym.errors import InputError, LimitError
from stokes_sym.identities.composites import Composite
from stokes_sym.identities.echelon import ONE, accumulate
from stokes_sym.identities.factors import FREE, SURFACE, Factor, Terms, connected, phases
from stokes_sym.identities.jets import Jet, Z
from stokes_sym.identities.normal import Atoms, Chained, Poly

HEIGHT = Jet(1 + Z)


class At(Chained):
    """The arguments are one atom, and the level at which it is taken."""

    @property
    def free_of_z(self) -> bool:
        return self.arguments[1].free_of_z

    def diff(self, axis: int) -> Poly:
        f, level = self.arguments
        slope = level.diff(axis)
        change = at(f.diff(Z), level) * slope if slope else slope
        return change if axis == Z else change + at(f.diff(axis), level)

    def rebuilt(self, arguments: Sequence[Poly]) -> Poly:
        return at(*arguments)

    def averaged(self) -> Poly | None:
        f, level = self.arguments
        return None if level.fluctuates or phases((mean := f.mean()).factors()) else at(mean, level)


class Limit(Composite[Poly]):
    def __init__(self, top: Poly) -> None:
        super().__init__("to", top)
        self.follows_z = not top.free_of_z

    @property
    def free_of_z(self) -> bool:
        return False

    def derivative(self, rest: list[Factor], factor: Factor, axis: int, level: int) -> Terms:
        (top,) = self.arguments
        atoms = top.atoms
        if axis == Z and level == factor.level:
            ends = _at_the_start(atoms, rest, level)
            accumulate(ends, moved(rest, level, top, factor.phase).items(), -ONE)
            return ends
        if (axis == Z and level != FREE) or not (slope := top.diff(axis)):
            return {}
        return moved(rest, factor.level, top, factor.phase, slope)

    def rebuilt(self, arguments: Sequence[Poly]) -> Poly:
        raise TypeError("a limit has no value outside its integral")

    def enclosed(self, factors: list[Factor], limit: Factor) -> list[Factor]:
        atoms = self.arguments[0].atoms
        inside = [factor for factor in factors if factor.level == limit.level]
        met = {factor.phase for factor in inside if atoms.jets.fluctuates(factor.jet.generator)}
        if len(met) > 1:
            inside, met = factors, set()
        phase = max(met, default=FREE)
        integral = At("at", atoms.lifted(inside, FREE, phase), atoms.jet(HEIGHT))
        return [
            *(f for f in factors if f not in inside),
            Factor(atoms.register(integral), FREE, phase),
        ]


def _at_the_start(atoms: Atoms, factors: list[Factor], level: int) -> Terms:
    """Return a primitive at z = 0, or an unknown if it is singular there, as log(z) is.

    That is the constant of integration, which cancels between the two ends of any integral.
    """
    try:
        return moved(factors, level, atoms.number(0))
    except LimitError:
        raise
    except InputError:
        here = [factor for factor in factors if factor.level == level]
        if phases(here):
            raise
        constant = At("at", atoms.lifted(here, level, FREE), atoms.number(0)).poly
        return atoms.times(
            [f for f in factors if f not in here], [atoms.placed(constant, FREE, FREE)]
        )


def limit_of(atoms: Atoms, factors: Sequence[Factor], level: int) -> Factor | None:
    """Return the limit of the integral over a level, or None if it runs to infinite depth."""
    limits = (f for f in factors if f.level == level and isinstance(atoms.composite(f), Limit))
    return next(limits, None)


def _is_z(height: Poly) -> bool:
    return bool(height) and height.terms == height.atoms.jet(HEIGHT).terms


def at(poly: Poly, height: Poly) -> Poly:
    """Return the value where z is `height`."""
    atoms = poly.atoms
    if _is_z(height):
        return poly
    atoms.finite |= bool(height)
    return poly.mapped(lambda monomial: moved(atoms.factors(monomial), FREE, height))


def integral_to(poly: Poly, top: Poly) -> Poly:
    """Return the integral from z = 0 to `top`."""
    atoms = poly.atoms
    if not top:
        return top
    atoms.finite = True
    limit = Factor(atoms.register(Limit(top)), 1)
    return atoms.poly(atoms.times([limit], [atoms.placed(poly, 1, FREE)]))


def moved(
    factors: Sequence[Factor], level: int, height: Poly, phase: int = FREE, *scales: Poly
) -> Terms:
    """Put one level of a product at a height, and multiply by `scales`. Those are at this phase."""
    atoms = height.atoms
    if not (height or scales or any(map(atoms.composite, factors))):
        lowered = [factor._replace(level=SURFACE) for factor in factors if factor.level == level]
        return atoms.product([factor for factor in factors if factor.level != level], lowered)

    def moves(factor: Factor) -> bool:
        return atoms.varies_in_z(factor) if level == FREE else factor.level == level

    kept, sums = [], [atoms.placed(scale, FREE, phase) for scale in scales]
    for group in connected(factors, level, phase):
        # The mean is taken first: a height that depends on the phase cannot pass inside it.
        if height.fluctuates and any(moves(f) and f.phase not in (FREE, phase) for f in group):
            value = At("at", atoms.lifted(group, level, phase), height).poly
            sums.append(atoms.placed(value, FREE, phase))
            continue
        for factor in group:
            composite, own_phase = atoms.composite(factor), factor.phase or phase
            if not moves(factor):
                kept.append(factor)
            elif not isinstance(composite, Limit):
                sums.append(atoms.placed(_value(factor.jet, height), FREE, own_phase))
            elif top := at(composite.arguments[0], height):
                kept.append(
                    Factor(atoms.register(Limit(top)), factor.level, own_phase * top.fluctuates)
                )
            else:
                return {}
    return atoms.times(kept, sums)


def _value(jet: Jet, height: Poly) -> Poly:
    atoms = height.atoms
    composite = atoms.composites.get(jet.generator)
    if isinstance(composite, At):
        return at(composite.arguments[0], at(composite.arguments[1], height))
    if composite:
        return composite.rebuilt([at(argument, height) for argument in composite.arguments])
    if jet == HEIGHT:
        return height
    if _is_z(height):
        return atoms.jet(jet)
    if not height or atoms.jets.polynomial(jet):
        return taylor_in_z(jet, height)
    return At("at", atoms.jet(jet), height).poly


def taylor_in_z(jet: Jet, height: Poly) -> Poly:
    """Sum the series about the surface. It must end: the jet is a polynomial, or the height 0."""
    atoms = height.atoms
    result, power, n = atoms.number(0), atoms.number(1), 0
    while power and atoms.jets.normal(derivative := jet.shifted(Z, n)):
        result += power * atoms.poly(atoms.product([], [Factor(derivative, SURFACE)]))
        n += 1
        power = (power * height).scale(fmpq(1, n))
    return result

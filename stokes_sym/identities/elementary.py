"""Elementary and unspecified functions in the normal form.

exp, sin and cos are split by their addition formulas until each argument is one term. log is split
over irreducible factors p, and the generator "log" is log|p|, so that the split needs no signs.
A power is an exponential of a logarithm, and exp(log|p|) is p*sign(p). What is known of the signs
comes from the arguments of the logarithms as they were written, which are positive.
"""

from collections.abc import Sequence
from functools import partial

from flint import fmpq, fmpz

from stokes_sym.errors import InputError, LimitError
from stokes_sym.identities.echelon import ONE
from stokes_sym.identities.factors import Factor, Terms
from stokes_sym.identities.jets import Jet
from stokes_sym.identities.normal import Atoms, Chained, Poly
from stokes_sym.identities.rational import (
    alone,
    cancelled,
    composite_of,
    factored,
    inverse,
    over_one_denominator,
    product,
)
from stokes_sym.identities.scalars import OutOfReachError, derivative_name
from stokes_sym.limits import MAX_EXPONENT

_HALF = fmpq(1, 2)
_MOST_BITS_FACTORED = 64
_COSINES: tuple[dict[int, int], ...] = (
    {1: 4},
    {6: 1, 2: 1},
    {3: 2},
    {2: 2},
    {1: 2},
    {6: 1, 2: -1},
    {},
)
"""4*cos(n*pi/12) for n from 0 to 6, as the multiple of each square root."""
_FAMILIES = {"exp": "exp", "sin": "cos", "cos": "cos", "sign": "sign"}


class NotPositiveError(InputError):
    """Something that must be positive cannot be."""


class Applied(Chained):
    def diff(self, axis: int) -> Poly:
        result = self.arguments[0].atoms.number(0)
        for i, argument in enumerate(self.arguments):
            if change := argument.diff(axis):
                result += self._slope(i) * change
        return result

    def _slope(self, i: int) -> Poly:
        first = self.arguments[0]
        match self.name:
            case "exp":
                return self.poly
            case "log":
                return inverse(first)
            case "sign":
                return first.atoms.number(0)
            case "sin":
                return Applied("cos", first).poly
            case "cos":
                return Applied("sin", first).poly.scale(-ONE)
        return Applied(derivative_name(self.name, i, len(self.arguments)), *self.arguments).poly

    def rebuilt(self, arguments: Sequence[Poly]) -> Poly:
        if self.name == "sign":
            return _sign(arguments[0])
        if self.name != "log":
            return applied(self.name, arguments)
        if sign := known_sign(self.arguments[0]):
            assume_positive(arguments[0].scale(sign))
        return _log(arguments[0])

    def reciprocal(self) -> Poly | None:
        if self.name == "exp":
            return _exp(self.arguments[0].scale(-ONE))
        return self.poly if self.name == "sign" else None

    def primitives(self) -> list[Poly]:
        """Return the functions whose derivative is a multiple of this one."""
        name = {"sin": "cos", "cos": "sin"}.get(self.name, self.name.removesuffix("'"))
        return [Applied(name, *self.arguments).poly]


def applied(name: str, arguments: Sequence[Poly]) -> Poly:
    """Return exp, log, sin, cos or an unspecified function of these arguments."""
    if name == "log":
        assume_positive(arguments[0])
        return _log(arguments[0])
    arguments = [cancelled(merged(argument), everywhere=True) for argument in arguments]
    if name == "exp":
        return _exp(arguments[0])
    if name in ("cos", "sin"):
        return _cos_and_sin(arguments[0])[name == "sin"]
    return Applied(name, *arguments).poly


def _terms(poly: Poly) -> list[Poly]:
    return [poly.atoms.poly({monomial: scale}) for monomial, scale in poly.terms.items()]


def _exp(argument: Poly) -> Poly:
    atoms, parts = argument.atoms, []
    for term in _terms(argument):
        (scale,), inner = term.terms.values(), alone(term)
        if inner and inner.name == "log":
            base, n = inner.arguments[0], int(scale.floor())
            if abs(n) > MAX_EXPONENT:
                raise LimitError(
                    f"an exponent is past the limit of {MAX_EXPONENT}; use a lower one"
                )
            parts += [(inverse(base) if n < 0 else base) * _sign(base)] * abs(n) if n else []
            term = term.scale((scale - n) / scale)
        parts += [Applied("exp", term).poly] if term else []
    return product(atoms, parts)


def _cos_and_sin(argument: Poly) -> tuple[Poly, Poly]:
    atoms = argument.atoms
    cos, sin = atoms.number(1), atoms.number(0)
    pi = list(atoms.jet(Jet(atoms.jets.pi)).terms) if atoms.jets.pi else []
    for term in _terms(argument):
        (scale,) = term.terms.values()
        if list(term.terms) == pi and (12 * scale).q == 1:
            n = int((12 * scale).p)
            c, s = _cos_of_twelfths(atoms, n), _cos_of_twelfths(atoms, n - 6)
        else:
            sign = ONE if scale > 0 else -ONE
            c, s = (Applied(name, term.scale(sign)).poly for name in ("cos", "sin"))
            s = s.scale(sign)
        cos, sin = cos * c - sin * s, sin * c + cos * s
    return cos, sin


def _cos_of_twelfths(atoms: Atoms, n: int) -> Poly:
    """Return cos(n*pi/12)."""
    n = min(n % 24, -n % 24)
    result = atoms.number(0)
    for square, quarters in _COSINES[min(n, 12 - n)].items():
        root = _exp(_log(atoms.number(square)).scale(_HALF))
        result += root.scale(fmpq(quarters if n < 6 else -quarters, 4))
    return result


def _split(poly: Poly) -> tuple[fmpq, list[Poly], list[Poly]]:
    """Return a number, and the irreducible factors of the numerator and of the denominator."""
    (top,), bottoms = over_one_denominator([shortest(poly)])
    if not (top := shortest(top)):
        raise OutOfReachError("it takes a root, power or logarithm of something that vanishes")
    (top,), more = over_one_denominator([top])
    return *factored(top), bottoms + more


def _log(argument: Poly) -> Poly:
    """Return log|argument|."""
    atoms, (number, tops, bottoms) = argument.atoms, _split(argument)
    result = atoms.number(0)
    for sign, whole, factors in ((ONE, abs(number.p), tops), (-ONE, number.q, bottoms)):
        small = whole.bit_length() <= _MOST_BITS_FACTORED
        for prime, count in fmpz(whole).factor() if small else [(whole, 1)]:
            result += Applied("log", atoms.number(prime)).poly.scale(sign * count)
        for factor in factors:
            inner = alone(factor)
            if inner and inner.name == "exp":
                result += inner.arguments[0].scale(sign)
            elif not (inner and inner.name == "sign"):
                result += Applied("log", factor).poly.scale(sign)
    return result


def _sign(argument: Poly) -> Poly:
    atoms, (number, tops, bottoms) = argument.atoms, _split(argument)
    signs = [
        factor
        if (inner := alone(factor)) and inner.name == "sign"
        else Applied("sign", factor).poly
        for factor in tops + bottoms
        if not _plainly_positive(factor)
    ]
    return product(atoms, signs).scale(ONE if number > 0 else -ONE)


def known_sign(poly: Poly) -> fmpq:
    """Return 1 or -1 if the sign is known, and otherwise 0."""
    return merged(_sign(poly)).terms.get((), fmpq(0))


def _plainly_positive(poly: Poly) -> bool:
    """Whether each term is a positive number times squares, exponentials and pi."""
    atoms = poly.atoms

    def positive(atom: int) -> bool:
        composite, (first, *others) = composite_of(atoms, atom), atoms.atoms[atom]
        is_pi = not others and first.jet.generator == atoms.jets.pi
        return is_pi or bool(composite and composite.name == "exp")

    return all(
        scale > 0 and all(monomial.count(atom) % 2 == 0 or positive(atom) for atom in monomial)
        for monomial, scale in poly.terms.items()
    )


def never_zero(poly: Poly) -> bool:
    """Whether this is a number plus squares and exponentials of the same sign."""
    return () in poly.terms and _plainly_positive(poly.scale(poly.terms[()]))


def assume_positive(poly: Poly) -> None:
    atoms, sign = poly.atoms, merged(_sign(poly))
    generators = [factor.jet.generator for factor in sign.factors()]
    if not generators:
        if sign.terms[()] < 0:
            raise NotPositiveError(
                "this is not real, since its argument cannot be positive; check the signs"
            )
        return
    # The sign that is solved for must depend on all that the others depend on.
    for generator in sorted(generators, reverse=True):
        own = atoms.jet(Jet(generator))
        if own.fluctuates == sign.fluctuates and own.free_of_z == sign.free_of_z:
            (atom,) = next(iter(own.terms))
            others = {tuple(a for a in m if a != atom): c for m, c in sign.terms.items()}
            atoms.signs[generator] = atoms.poly(others)
            return


def shortest(poly: Poly) -> Poly:
    """Return the merged form, unless that would multiply out a product."""
    return min(merged(poly), poly, key=lambda form: len(form.terms))


def merged(poly: Poly) -> Poly:
    """Combine the exponentials, the sines and cosines, and the signs of one argument."""
    if not poly.atoms.composites:
        return poly
    if any(c.name in _FAMILIES for c in poly.atoms.composites.values()):
        poly = poly.rewritten(partial(_merged, poly.atoms))
    return cancelled(poly)


def _merged(atoms: Atoms, factors: list[Factor]) -> Terms | None:
    seen: dict[object, int] = {}
    for i, (jet, level, phase) in enumerate(factors):
        composite = atoms.composites.get(jet.generator)
        if composite is None or composite.name not in _FAMILIES:
            continue
        family = _FAMILIES[composite.name]
        argument = jet if family == "sign" else next(iter(composite.arguments[0].terms))
        j = seen.setdefault((family, argument, level, phase), i)
        if jet.generator in atoms.signs:
            j, value = i, atoms.signs[jet.generator]
        elif j == i:
            continue
        else:
            other = atoms.composites[factors[j].jet.generator]
            value = _product(composite.name, other.name, *composite.arguments, *other.arguments)
        rest = [factor for n, factor in enumerate(factors) if n not in (i, j)]
        return atoms.times(rest, [atoms.placed(value, level, phase)])
    return None


def _product(f: str, g: str, *arguments: Poly) -> Poly:
    """Return f(a)*g(b) as a sum."""
    a, b = arguments
    if f in ("sign", "exp"):
        return _exp(a + b) if f == "exp" else a.atoms.number(1)
    (cos_sum, sin_sum), (cos_gap, sin_gap) = _cos_and_sin(a + b), _cos_and_sin(a - b)
    if f == g:
        return (cos_gap + cos_sum if f == "cos" else cos_gap - cos_sum).scale(_HALF)
    return (sin_sum + sin_gap if f == "sin" else sin_sum - sin_gap).scale(_HALF)

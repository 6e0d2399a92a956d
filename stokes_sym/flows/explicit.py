"""A user's own flow, given order by order, and the checks that it must pass."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.algebra.averaging import Averager
from stokes_sym.algebra.field import Field
from stokes_sym.algebra.ring import Ring, collected
from stokes_sym.errors import InputError
from stokes_sym.flows.envelopes import Envelopes
from stokes_sym.flows.misspellings import warn_of_slips
from stokes_sym.flows.model import Model, nonzero_factors
from stokes_sym.geometry import vectors
from stokes_sym.geometry.vectors import Vector
from stokes_sym.limits import MAX_MODULATION, checked_order
from stokes_sym.output.formula import Term
from stokes_sym.reading.expressions import exact

FORMS = ("potential", "streamfunction", "velocity")
_SHOWN_CHARACTERS = 400


class Given(NamedTuple):
    """One order as the user gave it: one of FORMS, its one or three expressions, and where."""

    form: str
    expressions: tuple[sp.Expr, ...]
    place: str


class ExplicitModel(Model):
    """The flow with these terms. An order left out is zero, and order 0 is a uniform current.

    `slow` maps an unspecified function in the terms to the explicit envelope that it stands for.
    """

    def __init__(
        self,
        terms: Mapping[int, Given],
        *,
        title: str = "",
        depth: sp.Expr = sp.oo,
        modulation: int | None = None,
        slow: Mapping[sp.Expr, sp.Expr] | None = None,
        abbreviations: Mapping[str, sp.Expr] | None = None,
    ) -> None:
        super().__init__()
        if not terms.keys() - {0}:
            raise InputError("the flow has no terms; give at least order 1")
        self.title, self.depth, self.abbreviations = title, depth, dict(abbreviations or {})
        self._terms = dict(sorted(terms.items()))
        self._inputs = [e for term in self._terms.values() for e in term.expressions]
        self._inputs += (slow or {}).values()
        warn_of_slips(self._inputs, self.axes)
        self._start_ring(modulation, slow or {})
        self._scalars: dict[int, Field] = {}
        self._velocities: dict[int, Vector] = {}
        for n, term in self._terms.items():
            with located(term.place):
                self._velocities[n] = self._read(n, term)
        self._start_averager()
        for n, term in self._terms.items():
            with located(term.place):
                self._check(n)
        self.planar = self.axes == vectors.CARTESIAN and all(
            term.form == "streamfunction"
            and self.averager.unsteady_factor(self._scalars[n]) is None
            for n, term in self._terms.items()
            if n
        )

    def velocity(self, n: int) -> Vector:
        return self._velocities.get(n, Vector([self.ring.zero] * 3))

    def streamfunction(self, n: int) -> Field:
        return self._scalars.get(n, self.ring.zero)

    def quantities(self) -> dict[str, Callable[[int], Term]]:
        own = super().quantities()
        if all(term.form == "potential" for term in self._terms.values()):
            own["potential"] = lambda n: self.express(self._scalars.get(n, self.ring.zero))
        return own

    def names(self) -> set[str]:
        return {*self.axes, "t", *(s.name for e in self._inputs for s in e.free_symbols)} | {
            s.name for s in self.depth.free_symbols
        }

    def express(self, field: Field) -> sp.Expr:
        expression = self.ring.express(field)
        if self._envelopes.explicit:
            return collected(self._envelopes.restored(expression), self.ring.coordinates)
        return expression

    def conditions(self, forcings: Iterable[Any]) -> tuple[sp.Expr, ...]:
        powers = (power for e in self._inputs for power in e.atoms(sp.Pow))
        denominators = nonzero_factors(power.base for power in powers if power.exp.is_negative)
        constant = (d for d in denominators if not d.has(*self._envelopes.coordinates.values()))
        return nonzero_factors([*constant, *super().conditions(forcings)])

    # A chart overrides the next three.

    def gradient(self, potential: Field) -> Vector:
        return vectors.gradient(potential)

    def from_streamfunction(self, psi: Field) -> Vector:
        return vectors.from_streamfunction(psi)

    def divergence(self, n: int) -> Field:
        return vectors.divergence(self.velocity(n))

    def _start_ring(self, modulation: int | None, slow: Mapping[sp.Expr, sp.Expr]) -> None:
        _check_functions(self._inputs, {*self.axes, "t"})
        symbols = [s for e in (*self._inputs, self.depth) for s in sorted(e.free_symbols, key=str)]
        by_name = {symbol.name: symbol for symbol in symbols}
        names = (*self.axes, "t")
        self._envelopes = Envelopes({n: by_name.get(n, sp.Symbol(n, real=True)) for n in names})
        self._envelopes.explicit.update(slow)
        if modulation is not None:
            modulation = checked_order(modulation, MAX_MODULATION, "modulation", least=0)
            self.notes += (f"Slowly varying amplitudes are kept to {modulation} derivatives.",)
            for n, term in self._terms.items():
                hidden = tuple(map(self._envelopes.hidden, term.expressions))
                self._terms[n] = term._replace(expressions=hidden)
        elif slow:
            raise InputError(
                "the flow has slowly varying amplitudes; say how many of their derivatives to "
                "keep, as in --modulation 1"
            )
        expressions = (e for term in self._terms.values() for e in term.expressions)
        self.ring = Ring(names, modulation, self._envelopes.slow_names(expressions))
        for symbol in dict.fromkeys(symbols):
            self.ring.admit(symbol)

    def _read(self, n: int, term: Given) -> Vector:
        fields = [self.ring.tidy(self.ring(expression)) for expression in term.expressions]
        for expression, field in zip(term.expressions, fields, strict=True):
            if expression.has(sp.I) and self.ring.express(field).has(sp.I):
                raise InputError(f"the {term.form} is complex; give its real part")
        if term.form == "velocity":
            return Vector(fields)
        self._scalars[n] = fields[0]
        derived = self.gradient if term.form == "potential" else self.from_streamfunction
        return derived(fields[0]).map(self.ring.tidy)

    def _start_averager(self) -> None:
        ring, current = self.ring, self.velocity(0)
        if not all(ring.is_zero(U.diff(name)) for U in current for name in ring.coordinates):
            raise InputError(
                f"{self._terms[0].place}: the current at order 0 is sheared or unsteady, and only "
                "a uniform one can be of order 0. Give a weak sheared current at order 1 or 2"
            )
        if current:
            self.current = self.term(current)
            self.notes += ("Means are over time, following the uniform current of order 0.",)
        self.averager = Averager(ring, dict(zip(self.axes, current, strict=True)))

    def _check(self, n: int) -> None:
        for component in self.velocity(n):
            if (factor := self.averager.unsteady_factor(component)) is not None:
                following = " when followed along the current" if self.velocity(0) else ""
                raise InputError(
                    f"the time dependence is not sinusoidal{following}: the velocity holds "
                    f"{factor}. Time may enter only through sin and cos of a "
                    "constant frequency; for an amplitude that varies slowly, give --modulation"
                )
        if not self.ring.is_zero(divergence := self.divergence(n)):
            raise InputError(
                f"the velocity is not divergence-free: its divergence is {self._shown(divergence)}"
                ". Correct it, or give a streamfunction"
            )

    def _shown(self, field: Field) -> str:
        text = str(self.express(field))
        return text if len(text) <= _SHOWN_CHARACTERS else text[:_SHOWN_CHARACTERS] + " ..."


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put the place in front of the message of any input error."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None


def given_terms(
    names: Mapping[str, sp.Expr], **forms: Mapping[int, Any] | None
) -> dict[int, Given]:
    """Check the terms of a flow that is given in Python, by form and then by order.

    Text is read with these `names`.
    """
    terms: dict[int, Given] = {}
    for form, by_order in forms.items():
        if not isinstance(by_order, Mapping | None):
            raise InputError(f"give the {form} as a dictionary from order to term, as in {{1: u1}}")
        for order, value in (by_order or {}).items():
            n = checked_order(order, least=0)
            if n in terms:
                raise InputError(f"order {n} has both a {terms[n].form} and a {form}; keep one")
            parts = three(value, f"the velocity of order {n}") if form == "velocity" else [value]
            expressions = tuple(exact(part, f"the {form} of order {n}", names) for part in parts)
            terms[n] = Given(form, expressions, f"order {n}")
    return terms


def three(vector: Any, what: str) -> Sequence[Any]:
    """Return the components of a list, tuple or SymPy matrix of three."""
    if not isinstance(vector, list | tuple | sp.MatrixBase | sp.Tuple) or len(vector) != 3:
        raise InputError(f"{what} must be a list of three components; write 0 for a missing one")
    return list(vector)


def _check_functions(expressions: Sequence[sp.Expr], coordinates: set[str]) -> None:
    symbols = {symbol.name for e in expressions for symbol in e.free_symbols}
    seen: dict[str, sp.Expr] = {}
    for function in sorted({f for e in expressions for f in e.atoms(AppliedUndef)}, key=str):
        name = function.name
        if name in symbols:
            raise InputError(
                f"{name} is both a parameter and a function, {function}; write {name}*(...) to "
                "multiply, or rename one of them"
            )
        varying = [a for a in function.args if coordinates & {s.name for s in a.free_symbols}]
        # SymPy's derivative of any other is a Subs, which confuses symbols of one name.
        if len({argument for argument in varying if argument.is_Symbol}) < len(varying):
            raise InputError(
                f"an unspecified function takes bare coordinates, as in U(z) or A(x, t); "
                f"write {function} in that way"
            )
        if seen.setdefault(name, function) != function:
            raise InputError(f"both {seen[name]} and {function} appear; give them different names")

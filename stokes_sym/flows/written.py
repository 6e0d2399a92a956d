"""A flow as a user wrote it, in SymPy."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.errors import InputError
from stokes_sym.flows.quantities import FLOW_QUANTITIES, MEAN_QUANTITIES
from stokes_sym.geometry.charts import Chart
from stokes_sym.limits import checked_order
from stokes_sym.reading.expressions import COORDINATES, FUNCTIONS, exact
from stokes_sym.reading.profiles import flow_functions
from stokes_sym.reading.tokens import ascii_name

FORMS = ("potential", "streamfunction", "horizontal_streamfunction", "velocity")
DECLARATIONS = ("imaginary", "complex", "positive", "integer")


class Given(NamedTuple):
    """One order as the user gave it: its form, its one or three expressions, and where."""

    form: str
    expressions: tuple[sp.Expr, ...]
    place: str

    def map(self, function: Callable[[sp.Expr], sp.Expr]) -> "Given":
        return self._replace(expressions=tuple(map(function, self.expressions)))


@dataclass(frozen=True)
class WrittenFlow:
    """The contents of a flow file, or the arguments of `Flow`.

    `slow` maps an unspecified function in the terms to the explicit envelope that it stands for.
    `scalars` has each scalar by order, and the density under that name. `given` has the side
    conditions, each with two sides.
    """

    terms: Mapping[int, Given]
    title: str = ""
    depth: sp.Expr = sp.oo
    modulation: int | None = None
    chart: Chart | None = None
    slow: Mapping[sp.Expr, sp.Expr] = field(default_factory=dict)
    abbreviations: Mapping[str, sp.Expr] = field(default_factory=dict)
    divergent: bool = False
    phases: Mapping[str, sp.Expr] = field(default_factory=dict)
    scalars: Mapping[str, Mapping[int, Given]] = field(default_factory=dict)
    declared: Mapping[str, sp.Expr] = field(default_factory=dict)
    given: tuple[Given, ...] = ()
    has_decimals: bool = False

    @property
    def entries(self) -> list[Given]:
        return [term for terms in (self.terms, *self.scalars.values()) for term in terms.values()]

    @property
    def expressions(self) -> list[sp.Expr]:
        entries = (*self.entries, *self.given)
        return [*(e for entry in entries for e in entry.expressions), *self.slow.values()]

    def in_own_symbols(self) -> "WrittenFlow":
        """Return the flow with the symbols of its terms in its depth, phases and conditions too."""
        own = self.expressions[::-1]  # the terms come last, and so prevail
        symbols = {s.name: s for e in own for s in e.free_symbols}
        functions = {f.name: f.func for e in own for f in e.atoms(AppliedUndef)}

        def matched(e: sp.Expr) -> sp.Expr:
            for f in {f.func for f in e.atoms(AppliedUndef)} - set(functions.values()):
                e = e.replace(f, functions.get(f.name, f))
            return e.xreplace({s: symbols.get(s.name, s) for s in e.free_symbols})

        return replace(
            self,
            depth=matched(self.depth),
            given=tuple(condition.map(matched) for condition in self.given),
            phases={name: matched(phase) for name, phase in self.phases.items()},
            abbreviations={name: matched(e) for name, e in self.abbreviations.items()},
        )

    def map(self, function: Callable[[sp.Expr], sp.Expr]) -> "WrittenFlow":
        """Return the flow with each of its terms rewritten."""

        def each(terms: Mapping[int, Given]) -> dict[int, Given]:
            return {n: term.map(function) for n, term in terms.items()}

        scalars = {name: each(terms) for name, terms in self.scalars.items()}
        given = tuple(condition.map(function) for condition in self.given)
        return replace(self, terms=each(self.terms), scalars=scalars, given=given)


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put the place in front of the message of any input error."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None


def given_terms(names: Mapping[str, sp.Expr], **forms: object) -> dict[int, Given]:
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
            expressions = tuple(
                given_expression(p, f"the {form} of order {n}", names) for p in parts
            )
            terms[n] = Given(form, expressions, f"order {n}")
    return terms


def given_scalar(name: str, by_order: object, names: Mapping[str, sp.Expr]) -> dict[int, Given]:
    """Check the terms of a scalar, or of the density, that is given in Python."""
    what = "density" if name == "density" else f"scalar {name}"
    terms = given_terms(names, **{what: by_order})
    return {n: term._replace(place=f"order {n} of the {what}") for n, term in terms.items()}


def given_expression(value: object, what: str, names: Mapping[str, sp.Expr]) -> sp.Expr:
    """Read text with these names. In SymPy too, a name that was declared has that meaning."""
    expression = exact(value, what, names, flow_functions(names))
    declared = {n: s for n, s in names.items() if s is sp.I or str(s) == n}
    declared = {n: s for n, s in declared.items() if s != sp.Symbol(n, real=True)}
    if isinstance(value, str) or not declared:
        return expression
    for f in expression.atoms(AppliedUndef):
        if f.name in declared and not declared[f.name].is_real:
            expression = expression.replace(f.func, sp.Function(f.name, complex=True))
    return expression.xreplace({s: declared.get(s.name, s) for s in expression.free_symbols})


def declared_names(**declarations: object) -> dict[str, sp.Expr]:
    """Return what each name stands for, given the names under each of DECLARATIONS."""
    kinds: dict[str, list[str]] = {}
    for kind, given in declarations.items():
        listed = () if given is None else name_list(given, f"{kind} names")
        if kind == "imaginary" and len(listed) > 1:
            raise InputError('imaginary is the one name of the imaginary unit, as in "i"')
        for name in dict.fromkeys(listed):
            kinds.setdefault(name, []).append(kind)
    for name, own in kinds.items():
        if len(own) > 1 and set(own) != {"positive", "integer"}:
            raise InputError(f"{name} cannot be both {own[0]} and {own[1]}; keep one")
    return {
        name: sp.I if own == ["imaginary"] else sp.Symbol(name, **dict.fromkeys(own, True))
        for name, own in kinds.items()
    }


def name_list(given: object, what: str) -> tuple[str, ...]:
    """Return the names in text such as "a b c", or in a list of names or symbols."""
    words = given.replace(",", " ").split() if isinstance(given, str) else given
    words = [words] if isinstance(words, sp.Symbol) else words
    if not isinstance(words, list | tuple) or not all(
        isinstance(w, str | sp.Symbol) for w in words
    ):
        raise InputError(f'give the {what} as names, as in "a b c"')
    names = [word.name if isinstance(word, sp.Symbol) else ascii_name(word) for word in words]
    for word, name in zip(words, names, strict=True):
        if name is None or name in (*COORDINATES, *FUNCTIONS, "pi"):
            raise InputError(f"{str(word)!r} cannot be one of the {what}; choose another name")
    return tuple(map(str, names))


def scalar_name(key: object) -> str:
    """Return the name of a scalar, which becomes that of a quantity."""
    name = ascii_name(key) if isinstance(key, str) else None
    taken = {*MEAN_QUANTITIES, *FLOW_QUANTITIES, "divergence", "transport_velocity"} - {"pressure"}
    if name is None or name in taken or name.endswith(("lagrangian_mean", "stokes_correction")):
        way_out = "give it as the density" if name == "density" else "choose another name"
        raise InputError(f"{str(key)[:80]!r} cannot name a scalar; {way_out}")
    return name


def three(vector: Any, what: str) -> Sequence[Any]:
    """Return the components of a list, tuple or SymPy matrix of three."""
    if not isinstance(vector, list | tuple | sp.MatrixBase | sp.Tuple) or len(vector) != 3:
        raise InputError(f"{what} must be a list of three components; write 0 for a missing one")
    return list(vector)

"""A flow as a user wrote it, in SymPy."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import sympy as sp

from stokes_sym.errors import InputError
from stokes_sym.geometry.charts import Chart
from stokes_sym.limits import checked_order
from stokes_sym.reading.expressions import exact

FORMS = ("potential", "streamfunction", "velocity")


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
    """

    terms: Mapping[int, Given]
    title: str = ""
    depth: sp.Expr = sp.oo
    modulation: int | None = None
    chart: Chart | None = None
    slow: Mapping[sp.Expr, sp.Expr] = field(default_factory=dict)
    abbreviations: Mapping[str, sp.Expr] = field(default_factory=dict)

    @property
    def entries(self) -> list[Given]:
        return [*self.terms.values()]

    @property
    def expressions(self) -> list[sp.Expr]:
        return [*(e for entry in self.entries for e in entry.expressions), *self.slow.values()]

    def map(self, function: Callable[[sp.Expr], sp.Expr]) -> "WrittenFlow":
        """Return the flow with each of its terms rewritten."""
        return replace(self, terms={n: term.map(function) for n, term in self.terms.items()})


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

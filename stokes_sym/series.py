"""The result of a derivation."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import sympy as sp

from stokes_sym.algebra.lazy import DERIVING
from stokes_sym.errors import InputError
from stokes_sym.output.formula import Formula, Term
from stokes_sym.reading.expressions import exact
from stokes_sym.substitution import all_symbols, check_symbols, in_symbols, substituted
from stokes_sym.vocabulary import Word


class Origin(NamedTuple):
    """The call of `derive` that gave a series, and the numbers that were then put into it."""

    flow: Any  # a Flow, which is of a higher layer
    order: int
    mean: str
    resum: str | None
    values: Mapping[str, sp.Expr]


@dataclass(frozen=True, repr=False, eq=False)
class Series(Formula):
    """A quantity, order by order in the wave amplitude.

    `series[n]` is the term of order n, an ordinary SymPy expression or 3 by 1 matrix that carries
    its own amplitude factors, and `series.total` is their sum. `series.symbols` gives the symbols
    by name. The result holds wherever none of `series.conditions` vanishes.
    `evaluate`, `kernel`, `export` and `sympy.latex` all take a series.

    Attributes
    ----------
    name, title, notes, meanings
        The quantity, its heading, its conventions, and what each symbol stands for.
    terms
        Order to term.
    conditions, positive, given
        What must not vanish, what must be positive, and the two sides of each equation that the
        derivation took to hold.
    definitions
        The values of symbols that stand for a formula, such as omega_0, by name.

    Examples
    --------
    >>> import sympy
    >>> import stokes_sym as ss
    >>> series = ss.derive(ss.stokes_wave(), "elevation")
    >>> series[1]
    a*cos(k*x - omega*t)
    >>> print(sympy.latex(ss.derive(ss.stokes_wave(), "energy")))
    \\frac{a^{2} \\omega^{2} \\rho}{2 k}
    """

    _flow_names: frozenset[str] = frozenset()  # `subs` accepts these too, held or not
    _words: tuple[Word, ...] = ()
    # `replace` leaves this out, so a series with other terms does not claim it.
    _origin: Origin | None = field(default=None, init=False)

    def __eq__(self, other: object) -> bool:
        """Two series are equal if they give the same quantity the same terms, however titled."""
        if not isinstance(other, Series):
            return NotImplemented
        if (self.name, self.axes, {*self.terms}) != (other.name, other.axes, {*other.terms}):
            return False
        pairs = ((term, other.terms[n]) for n, term in self.terms.items())
        return all(a == b or _rebuilt(a) == _rebuilt(b) for a, b in pairs)

    def __hash__(self) -> int:
        return hash((self.name, self.axes, frozenset(self.terms)))

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"conditions": self.conditions}

    def __getitem__(self, n: int) -> Term:
        if n not in range(self.order + 1):
            raise InputError(
                f"this {self.name} has orders up to {self.order}, not {n!r}; "
                "derive it again with a higher order"
            )
        return self.terms.get(n, sp.ImmutableMatrix.zeros(3, 1) if self.is_vector else sp.S.Zero)

    __iter__ = None  # a loop would otherwise index past the last order; use `terms`

    def __repr__(self) -> str:
        from stokes_sym.output.text import to_text

        return to_text([self]).rstrip()

    def _repr_latex_(self) -> str:
        from stokes_sym.output.latex import notebook_latex

        return notebook_latex(self)

    def _latex(self, printer: Any) -> str:
        return str(printer._print(self.total))

    def subs(self, /, *by_symbol: Any, **values: object) -> "Series":
        """Return the series with exact values, or expressions, in place of symbols given by name.

        One value may use another: `subs(omega="sqrt(g*k)", k=0.1)` leaves no k. A value that
        makes a frequency or a denominator vanish raises `ResonanceError`.

        Parameters
        ----------
        *by_symbol
            As in SymPy: a dictionary, a list of pairs, or a symbol and its value. A symbol is
            matched by its name, whatever its assumptions.
        **values
            Numbers, SymPy, or text as in a flow file. A complex symbol takes "0.3 + 0.4*i".
            amplitude and depth stand for a and h. A standard wave also takes a height, a period
            and a wavelength, each of which sets one symbol; no dispersion relation is solved.

        Returns
        -------
        Series

        Examples
        --------
        >>> import stokes_sym as ss
        >>> ss.derive(ss.stokes_wave()).subs(a=2, k=0.5, omega=3)[2][0]
        6*exp(z)
        >>> ss.derive(ss.stokes_wave()).subs({sp.Symbol("k"): 1, "height": 2})[2][0]
        omega*exp(2*z)
        """
        known = {*all_symbols(self), *self._flow_names}
        values = _by_name([*_pairs(by_symbol), *values.items()])
        in_own_symbols = in_symbols(values, known, self._words)
        check_symbols(in_own_symbols, known)
        result = substituted(self, in_own_symbols, known)
        if not values or self._origin is None:
            return result
        result = replace(self) if result is self else result  # the flow may need what it lacks
        numbers = {name: exact(value) for name, value in values.items()}
        if all(number.is_number for number in numbers.values()):
            set_origin(result, self._origin._replace(values={**numbers, **self._origin.values}))
        return result


def set_origin(series: Series, origin: Origin) -> None:
    """Let `evaluate` take a series that was just made to its flow."""
    object.__setattr__(series, "_origin", origin)


def _pairs(arguments: tuple[Any, ...]) -> list[tuple[object, object]]:
    if len(arguments) == 1:
        (given,) = arguments
        pairs = given.items() if isinstance(given, Mapping | sp.Dict) else given
    else:
        pairs = [arguments] if arguments else []
    try:
        return [(symbol, value) for symbol, value in pairs]
    except (TypeError, ValueError):
        raise InputError("give the values as in subs(k=0.1) or subs({k: 0.1})") from None


def _by_name(pairs: list[tuple[object, object]]) -> dict[str, object]:
    values: dict[str, object] = {}
    for symbol, value in pairs:
        if not isinstance(symbol, str | sp.Symbol):
            raise InputError(
                f"subs replaces symbols, and {symbol!s:.60} is not one; for anything else, use "
                "SymPy's own series.total.subs"
            )
        name = symbol if isinstance(symbol, str) else symbol.name
        if name in values:
            raise InputError(f"{name} is given twice; give it once")
        values[name] = value
    return values


def _conditions(series: Series) -> tuple[sp.Expr, ...]:
    """A series may be given a function in place of its conditions, to call on first use."""
    held = vars(series)
    with DERIVING:
        if callable(held["conditions"]):
            held["conditions"] = held["conditions"]()
    conditions: tuple[sp.Expr, ...] = held["conditions"]
    return conditions


Series.conditions = property(  # type: ignore[assignment]
    _conditions, lambda series, value: vars(series).update(conditions=value)
)


def _rebuilt(term: Term) -> Term:
    """Let SymPy rewrite re(c**2) and the like, as it does when it unpickles them."""
    parts = term.atoms(sp.re, sp.im, sp.Abs, sp.arg)
    return term.xreplace({part: part.func(*part.args) for part in parts})

"""The result of a derivation."""

from dataclasses import dataclass

import sympy as sp

from stokes_sym.algebra.lazy import DERIVING
from stokes_sym.errors import InputError
from stokes_sym.numerics.pipeline import by_own_names
from stokes_sym.output.formula import Formula, Term
from stokes_sym.substitution import all_symbols, check_symbols, substituted


@dataclass(frozen=True, repr=False, eq=False)
class Series(Formula):
    """A quantity, order by order in the wave amplitude.

    `series[n]` is the term of order n, an ordinary SymPy expression or 3 by 1 matrix that carries
    its own amplitude factors, and `series.total` is their sum. `series.symbols` gives the symbols
    by name. The result holds wherever none of `series.conditions` vanishes.
    """

    _flow_names: frozenset[str] = frozenset()  # `subs` accepts these too, held or not

    def __eq__(self, other: object) -> bool:
        """Two series are equal if they give the same quantity the same terms, however titled."""
        if not isinstance(other, Series):
            return NotImplemented
        return (self.name, self.axes, self.terms) == (other.name, other.axes, other.terms)

    def __hash__(self) -> int:
        return hash((self.name, self.axes, frozenset(self.terms.items())))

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

    def subs(self, **values: object) -> "Series":
        """Return the series with exact values, or expressions, in place of symbols given by name.

        One value may use another: `subs(omega="sqrt(g*k)", k=0.1)` leaves no k. A value that
        makes a frequency or a denominator vanish raises `ResonanceError`.

        Parameters
        ----------
        **values
            Numbers, SymPy, or text as in a flow file. A complex symbol takes "0.3 + 0.4*i".

        Returns
        -------
        Series

        Examples
        --------
        >>> import stokes_sym as ss
        >>> ss.derive(ss.stokes_wave()).subs(a=2, k=0.5, omega=3)[2][0]
        6*exp(z)
        """
        known = {*all_symbols(self), *self._flow_names}
        values = by_own_names(values, known)
        check_symbols(values, known)
        return substituted(self, values, known)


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

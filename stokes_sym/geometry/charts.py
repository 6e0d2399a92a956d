"""Coordinates other than the Cartesian ones, and vector calculus in them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import sympy as sp

from stokes_sym.algebra.ring import is_real, is_zero
from stokes_sym.errors import InputError, unknown
from stokes_sym.geometry import calculus
from stokes_sym.geometry.maps import CARTESIAN_MAP, Map
from stokes_sym.geometry.vectors import CARTESIAN
from stokes_sym.limits import checked_order
from stokes_sym.reading.expressions import FUNCTIONS, exact, read_expression
from stokes_sym.reading.tokens import Source, ascii_name


class Chart:
    """Three coordinates, and the Cartesian position (x, y, z) as a function of them and of t.

    Vectors are given and recurl by their physical components: those along the unit tangents to
    the coordinate lines, which are the columns of `basis`. Symbols are matched by name.

    Parameters
    ----------
    coordinates
        Three symbols or names.
    position
        x, y and z, as SymPy or text. They may hold parameters and unspecified functions. For a
        map that oscillates with the waves, give a dictionary from order in amplitude to term.
    t
        The symbol for time, which is named t.

    Examples
    --------
    >>> Chart.cylindrical().laplacian("r^3*cos(theta)")
    8*r*cos(theta)
    >>> Chart(["X", "y", "z"], ["X + c*t", "y", "z"]).transform("dt(F(x, t))")
    -c*Derivative(F(X, t), X) + Derivative(F(X, t), t)
    """

    def __init__(
        self,
        coordinates: Sequence[sp.Symbol | str],
        position: Sequence[Any] | Mapping[int, Sequence[Any]],
        t: sp.Symbol | str = "t",
    ) -> None:
        symbols, time = coordinate_symbols(coordinates), _symbol(t)
        if time.name != "t":
            raise InputError(f"time is the symbol named t, not {time}; rename it")
        by_order = position if isinstance(position, Mapping) else {0: position}
        terms = {
            checked_order(n, least=0): _vector(term, "the position", (*symbols, time))
            for n, term in by_order.items()
        }
        if 0 not in terms:
            raise InputError("the position has no order 0; give the map with no waves as order 0")
        rest = terms.pop(0)
        self._map = Map(symbols, time, rest, {n: terms[n] for n in sorted(terms) if any(terms[n])})
        _check(self._map)

    @staticmethod
    def cartesian() -> "Chart":
        """Return the chart (x, y, z).

        Returns
        -------
        Chart

        Examples
        --------
        >>> Chart.cartesian().coordinates
        (x, y, z)
        """
        return chart_of(CARTESIAN_MAP)

    @staticmethod
    def cylindrical() -> "Chart":
        """Return the chart (r, theta, z), with x = r cos θ and y = r sin θ.

        Returns
        -------
        Chart

        Examples
        --------
        >>> Chart.cylindrical().coordinates
        (r, theta, z)
        """
        return Chart(("r", "theta", "z"), ("r*cos(theta)", "r*sin(theta)", "z"))

    @staticmethod
    def spherical() -> "Chart":
        """Return the chart (r, theta, phi), where θ is measured from the z axis and φ round it.

        Returns
        -------
        Chart

        Examples
        --------
        >>> Chart.spherical().position[2]
        r*cos(theta)
        """
        position = ("r*sin(theta)*cos(phi)", "r*sin(theta)*sin(phi)", "r*cos(theta)")
        return chart_of(replace(Chart(("r", "theta", "phi"), position)._map, across=2))

    @property
    def coordinates(self) -> tuple[sp.Symbol, ...]:
        return self._map.coordinates

    @property
    def t(self) -> sp.Symbol:
        return self._map.t

    @property
    def position(self) -> sp.ImmutableMatrix:
        """x, y and z, with all orders summed."""
        return self._map.position

    @property
    def basis(self) -> sp.ImmutableMatrix:
        """The matrix that turns physical components into Cartesian ones."""
        return self._resolving(self._map).basis

    def __repr__(self) -> str:
        return f"<Chart ({', '.join(self._map.axes)}): (x, y, z) = {tuple(self.position)}>"

    def partial(self, f: Any, name: str) -> sp.Expr:
        """Return the Cartesian derivative by "x", "y", "z" or "t" of a function of the chart.

        Parameters
        ----------
        f
            SymPy or text, in the coordinates.
        name
            The variable. The other three are held fixed.

        Returns
        -------
        sympy.Expr

        Examples
        --------
        >>> Chart.cylindrical().partial("r", "x")
        cos(theta)
        """
        if name not in (*CARTESIAN, "t"):
            raise unknown("Cartesian variable", name, (*CARTESIAN, "t"))
        chart, (f,) = self._matched([f])
        return calculus.partial(chart.whole, f, name)

    def transform(self, expression: Any) -> sp.Expr:
        """Rewrite a scalar in x, y, z and t in this chart, by the chain rule.

        An unspecified function keeps its name and its values, and takes the chart's coordinates:
        in polar coordinates ∂F(x, y)/∂x becomes cos θ ∂F(r, θ)/∂r − (sin θ/r) ∂F(r, θ)/∂θ.

        Parameters
        ----------
        expression
            SymPy or text.

        Returns
        -------
        sympy.Expr

        Examples
        --------
        >>> Chart.cylindrical().transform("x*z")
        r*z*cos(theta)
        """
        expression = exact(expression, "the expression")
        check_parameters(self._map, (symbol.name for symbol in expression.free_symbols))
        return transformed(self._map.whole, expression)

    def gradient(self, f: Any) -> sp.ImmutableMatrix:
        """Return the physical components of ∇f.

        Parameters
        ----------
        f
            SymPy or text, in the coordinates.

        Returns
        -------
        sympy.ImmutableMatrix

        Examples
        --------
        >>> list(Chart.cylindrical().gradient("theta"))
        [0, 1/r, 0]
        """
        chart, (f,) = self._matched([f])
        return calculus.expanded(self._physical(chart) * calculus.gradient(chart.whole, f))

    def divergence(self, v: Sequence[Any]) -> sp.Expr:
        """Return ∇·v, given the physical components of v.

        Parameters
        ----------
        v
            Three components, as SymPy or text.

        Returns
        -------
        sympy.Expr

        Examples
        --------
        >>> Chart.cylindrical().divergence(["r", 0, 0])
        2
        """
        chart, components = self._matched(_three(v, "a vector"))
        return calculus.divergence(chart.whole, self._contravariant(chart) * sp.Matrix(components))

    def curl(self, v: Sequence[Any]) -> sp.ImmutableMatrix:
        """Return the physical components of ∇×v, given those of v.

        Parameters
        ----------
        v
            Three components, as SymPy or text.

        Returns
        -------
        sympy.ImmutableMatrix

        Examples
        --------
        >>> list(Chart.cylindrical().curl([0, "r", 0]))
        [0, 0, 2]
        """
        chart, components = self._matched(_three(v, "a vector"))
        a = chart.whole.metric * self._contravariant(chart) * sp.Matrix(components)
        c, d = chart.coordinates, chart.whole.diff
        curl = sp.Matrix([d(a[k], c[j]) - d(a[j], c[k]) for j, k in ((1, 2), (2, 0), (0, 1))])
        return calculus.expanded(self._physical(chart) * curl / chart.whole.volume)

    def laplacian(self, f: Any) -> sp.Expr:
        """Return ∇²f for a scalar f.

        Parameters
        ----------
        f
            SymPy or text, in the coordinates.

        Returns
        -------
        sympy.Expr

        Examples
        --------
        >>> Chart.cylindrical().laplacian("r^2")
        4
        """
        chart, (f,) = self._matched([f])
        return calculus.divergence(chart.whole, calculus.gradient(chart.whole, f))

    def _matched(self, values: Sequence[Any]) -> tuple[Map, list[sp.Expr]]:
        """Return functions of the chart, and its map in the same symbols."""
        expressions = [_scalar(v, "the expression", self._map.symbols) for v in values]
        symbols = symbols_by_name(expressions)
        check_no_cartesian(self._map, symbols, "Rewrite it with chart.transform")
        return self._map.renamed(symbols), expressions

    @staticmethod
    def _resolving(chart: Map) -> Map:
        if chart.oscillation and not chart.is_affine:
            raise InputError(
                "the unit vectors of a curved chart that oscillates have no closed form; give "
                "the position as one sum, not by order, to use the tangents of the whole map"
            )
        return chart

    def _physical(self, chart: Map) -> sp.ImmutableMatrix:
        if chart.oscillation:
            return self._resolving(chart).to_physical * chart.whole.jacobian
        return sp.diag(*chart.scales)

    def _contravariant(self, chart: Map) -> sp.ImmutableMatrix:
        if chart.oscillation:
            return chart.whole.inverse * self._resolving(chart).basis
        return sp.diag(*chart.inverse_scales)


def chart_of(geometry: Map) -> Chart:
    chart = Chart.__new__(Chart)
    chart._map = geometry
    return chart


def map_of(chart: Chart) -> Map:
    if not isinstance(chart, Chart):
        raise InputError(
            f"expected a Chart, not {type(chart).__name__}; make one with Chart.cylindrical(), "
            "Chart.spherical() or Chart(coordinates, position)"
        )
    return chart._map


def transformed(chart: Map, expression: sp.Expr) -> sp.Expr:
    """Rewrite an expression in x, y, z and t in the coordinates of a map at rest."""
    return calculus.rewritten(chart, chart.adopted(expression))


def coordinate_symbols(coordinates: Any) -> tuple[sp.Symbol, ...]:
    symbols = tuple(map(_symbol, _three(coordinates, "the coordinates")))
    if len({symbol.name for symbol in symbols} - {"t"}) < 3:
        raise InputError(f"the coordinates {symbols} need three different names, other than t")
    return symbols


def text_names(symbols: Mapping[str, sp.Symbol]) -> dict[str, sp.Symbol]:
    """Return the names for reading text in a chart. They bar a dx(...) that would be zero."""
    return {f"d{n}": sp.Symbol(f"d{n}", real=True) for n in CARTESIAN if n not in symbols} | {
        **symbols
    }


def symbols_by_name(expressions: Iterable[sp.Expr]) -> dict[str, sp.Symbol]:
    found: dict[str, sp.Symbol] = {}
    for symbol in sp.Tuple(*expressions).free_symbols:
        if found.setdefault(symbol.name, symbol) != symbol:
            raise InputError(
                f"two different symbols are both named {symbol.name} (their assumptions differ); "
                "make it once and use that one everywhere"
            )
    return found


def check_no_cartesian(chart: Map, names: Iterable[str], advice: str) -> None:
    """Refuse an x, y or z that would pass for a constant."""
    if stray := sorted(set(names).intersection(CARTESIAN) - set(chart.axes)):
        raise InputError(
            f"{stray[0]} is not a coordinate of this chart, which has {', '.join(chart.axes)}. "
            + advice
        )


def check_parameters(chart: Map, names: Iterable[str]) -> None:
    """Refuse a parameter of a Cartesian expression that would pass for a coordinate."""
    if taken := sorted(set(names).intersection(chart.axes) - set(CARTESIAN)):
        raise InputError(f"{taken[0]} is both a parameter and a coordinate; rename one of them")


def _check(chart: Map) -> None:
    symbols = symbols_by_name(
        [*chart.rest, *(e for term in chart.oscillation.values() for e in term)]
    )
    check_no_cartesian(chart, symbols, "Give the position in the new coordinates")
    if is_zero(chart.jacobian.det(method="berkowitz")):
        raise InputError(
            f"the position does not depend on {', '.join(chart.axes)} in three independent ways "
            "(its Jacobian is zero), so they are not coordinates; check the map"
        )


def _symbol(value: Any) -> sp.Symbol:
    if isinstance(value, sp.Symbol):
        return value
    name = ascii_name(value) if isinstance(value, str) else None
    if name is None or name in (*FUNCTIONS, "pi"):
        raise InputError(f"{str(value)[:80]!r} cannot be a coordinate; give a name such as r")
    return sp.Symbol(name, real=True)


def _three(value: Any, what: str) -> list[Any]:
    if not isinstance(value, list | tuple | sp.MatrixBase | sp.Tuple) or len(value) != 3:
        raise InputError(f"{what} must be a list of three, for the three dimensions")
    return list(value)


def _scalar(value: Any, what: str, symbols: Mapping[str, sp.Symbol]) -> sp.Expr:
    if isinstance(value, str):
        return read_expression(Source(value, what), text_names(symbols))
    return exact(value, what)


def _vector(value: Any, what: str, variables: Sequence[sp.Symbol]) -> sp.ImmutableMatrix:
    symbols = {symbol.name: symbol for symbol in variables}
    vector = sp.ImmutableMatrix([_scalar(part, what, symbols) for part in _three(value, what)])
    if vector.has(sp.I, sp.oo, -sp.oo, sp.zoo, sp.nan) or not all(map(is_real, vector)):
        raise InputError(f"{what} must be real and finite; check {tuple(vector)}")
    return vector.xreplace({s: symbols.get(s.name, s) for s in vector.free_symbols})

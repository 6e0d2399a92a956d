"""Put a formula's own abbreviations, such as theta = kx - omega t, into an expression."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from functools import cache, lru_cache

import sympy as sp

from stokes_sym.output.inputs import distinct_parts
from stokes_sym.output.ordering import Phase, varies
from stokes_sym.output.products import NamedProducts

_FEWEST_USES = 6
_MOST_PHASES = 30  # among more, only the phases themselves are recognised
Definitions = tuple[tuple[sp.Symbol, sp.Expr], ...]


def as_definitions(abbreviations: Mapping[str, sp.Expr]) -> Definitions:
    """Give each abbreviation its symbol. One that is no shorter than its name is left out."""
    return tuple(
        ((Phase if varies(value) else sp.Symbol)(name, real=True), value)
        for name, value in abbreviations.items()
        if not (value.is_Atom or value.is_number)
    )


def magnitudes(expressions: Iterable[sp.Expr]) -> dict[str, sp.Expr]:
    """Return names for lengths that recur, such as K1 for sqrt(kx1**2 + ky1**2)."""
    uses = Counter(
        factor.base
        for part in distinct_parts(expressions)
        for factor in part.args
        if factor.is_Pow and (2 * factor.exp).is_odd and _is_sum_of_squares(factor.base)
    )
    found: dict[str, sp.Expr] = {}
    for base in sorted((base for base in uses if uses[base] >= _FEWEST_USES), key=str):
        indices = {"".join(filter(str.isdecimal, symbol.name)) for symbol in base.free_symbols}
        if len(indices) == 1:
            found.setdefault(f"K{indices.pop()}", sp.sqrt(base))
    return found


def _is_sum_of_squares(base: sp.Expr) -> bool:
    squares = (term.is_Pow and term.base.is_Symbol and term.exp == 2 for term in base.args)
    return bool(base.is_Add and all(squares) and not varies(base))


def abbreviated(expression: sp.Expr, definitions: Definitions) -> sp.Expr:
    """Return the same value, with names for phases, and wherever else they make it shorter."""
    return _abbreviator(definitions)(expression)


@lru_cache(maxsize=1)
def _abbreviator(definitions: Definitions) -> Callable[[sp.Expr], sp.Expr]:
    phases = {s: sp.expand_mul(value) for s, value in definitions if _is_phase(value)}
    exact = {value: symbol for symbol, value in phases.items()}
    products = NamedProducts(definitions)

    @cache
    def shorter(part: sp.Expr) -> sp.Expr:
        product = products.shortened(part, inside)
        return inside(part) if product is None else product

    def inside(part: sp.Expr) -> sp.Expr:
        if part.is_Atom or isinstance(part, sp.Derivative):
            return part
        if isinstance(part, sp.sin | sp.cos) and phases:
            angle = part.args[0]
            phase = exact.get(angle, -exact[-angle] if -angle in exact else None)
            if (phase := _in_phases(angle, phases) if phase is None else phase) is not None:
                return part.func(phase)
        if isinstance(part, sp.sinh | sp.cosh) and part.args[0].is_Add:
            gathered = sp.factor_terms(part.args[0])  # k(z + h), not kz + kh
            if sum(not factor.is_number for factor in sp.Mul.make_args(gathered)) > 1:
                return part.func(shorter(gathered))
        if isinstance(part, sp.Subs):
            return sp.Subs(part.expr, part.variables, tuple(map(shorter, part.point)))
        arguments = tuple(map(shorter, part.args))
        return part if arguments == part.args else part.func(*arguments)

    return shorter


def _is_phase(value: sp.Expr) -> bool:
    return varies(value) and not any(varies(f.args[-1]) for f in value.atoms(sp.Function))


def _in_phases(argument: sp.Expr, named: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr | None:
    """Return the argument as whole multiples of the named phases plus a constant, if shorter."""
    own = sp.expand_mul(argument).as_coefficients_dict()
    phases = [(s, value) for s, value in named.items() if not own.keys().isdisjoint(_shapes(value))]
    if not 0 < len(phases) <= _MOST_PHASES or not varies(argument):
        return None
    columns = [*(value.as_coefficients_dict() for _, value in phases), own]
    shapes = {shape for column in columns for shape in column if varies(shape)}
    table = sp.Matrix([[column.get(shape, 0) for column in columns] for shape in shapes])
    reduced, pivots = table.rref()
    if len(phases) in pivots or not all(n.is_Integer for n in reduced[:, -1]):
        return None
    used = [(reduced[row, -1], *phases[column]) for row, column in enumerate(pivots)]
    constant = sp.expand_mul(argument - sum(n * value for n, _, value in used))
    short = sp.Add(*(n * symbol for n, symbol, _ in used), constant)
    return short if len(sp.Add.make_args(short)) <= len(own) else None


def _shapes(phase: sp.Expr) -> list[sp.Expr]:
    return [shape for shape in phase.as_coefficients_dict() if varies(shape)]

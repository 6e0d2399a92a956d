"""Evaluate a series: through its flow where that gives the same, or else as it stands."""

from stokes_sym.errors import InputError
from stokes_sym.flows.evaluation import Accuracy, check_plain, evaluated
from stokes_sym.flows.flow import table_of
from stokes_sym.numerics.pipeline import Array, Values, values_of
from stokes_sym.reading.expressions import COORDINATES
from stokes_sym.series import Origin, Series
from stokes_sym.substitution import all_symbols, substituted
from stokes_sym.vocabulary import by_own_names, check_only_one, own_name


def series_values(series: Series, values: Values, digits: int | None, dry: str | None) -> Array:
    """The flow solves its dispersion relation, gives its warnings and knows where the water is."""
    check_plain(values)
    symbols = all_symbols(series).keys()
    known = {*symbols, *series._flow_names, *series.axes, *COORDINATES}
    values, origin = by_own_names(values, {*known, *series.replaced}), series._origin
    words = {word.name: word for word in series._words if word.name not in known}
    for name in values:
        symbol = words[name].symbol if name in words else name
        is_replaced = symbol in series.replaced and symbol not in (*symbols, *COORDINATES)
        if is_replaced or (origin and name in origin.values):
            raise InputError(f"{symbol} has a value in this series already; leave {name} out")
    if origin and _flow_takes(series, origin, values):
        accuracy = Accuracy(origin.order, digits, None, origin.resum)
        given = {**values, **origin.values}
        return evaluated(origin.flow, series.name, given, accuracy, origin.mean, dry)[0]
    if dry is not None:
        raise InputError(
            "this series is evaluated as a bare formula, which does not know where the water is; "
            "leave dry out, or evaluate the flow"
        )
    for word in (words[name] for name in words.keys() & values.keys()):
        check_only_one(values, word.symbol, word.name)
    formulas = {word.symbol: word.formula for name, word in words.items() if name in values}
    return values_of(substituted(series, formulas, known), values, digits, {*known, *words})


def _flow_takes(series: Series, origin: Origin, values: Values) -> bool:
    """A formula in particle labels is not what the flow evaluates, which is at a point."""
    table = table_of(origin.flow).serving(origin.order, series.name)
    if table.quantities(origin.mean)[series.name].notation.place == "label":
        return False
    held = {*all_symbols(series), *series.replaced}
    return not {own_name(n, held) for n in (*values, *origin.values)} & held - table.numerics.names

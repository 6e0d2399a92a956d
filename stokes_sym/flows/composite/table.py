"""The table of a flow whose quantities are put together from those of simpler flows."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, TypeAlias, cast

import sympy as sp

from stokes_sym.flows.quantities import Quantity
from stokes_sym.flows.table import FlowTable, Quantities
from stokes_sym.flows.written import WrittenFlow
from stokes_sym.means.kinematics import Kinematics

Tabulator: TypeAlias = Callable[[WrittenFlow], FlowTable]
Row: TypeAlias = Callable[[FlowTable], Quantity]  # finds one quantity in the table of any part


def assembled(
    model: FlowTable, assemble: Callable[[str, Row], Quantity], whole: Callable[[], FlowTable]
) -> FlowTable:
    """Return a table with the rows and conventions of `model`, each row made by `assemble`.

    `whole` gives the flow in one ring, if something asks for its kinematics.
    """

    def rows(find: Callable[[FlowTable], Quantities]) -> Quantities:
        return {name: assemble(name, partial(_row, find, name)) for name in find(model)}

    def momentum(
        kind: str, rotation: tuple[sp.Expr, ...], pressure: Mapping[int, sp.Expr] | None
    ) -> Quantities:
        found: dict[FlowTable, Quantities] = {}

        def find(table: FlowTable) -> Quantities:
            if table not in found:
                found[table] = table.momentum(kind, rotation, pressure)
            return found[table]

        return rows(find)

    return replace(
        model,
        kinematics=cast(Kinematics, _OnFirstUse(whole)),
        own=rows(lambda table: table.own),
        means={kind: rows(partial(_means, kind)) for kind in model.means},
        momentum=momentum,
    )


class _OnFirstUse:
    def __init__(self, whole: Callable[[], FlowTable]) -> None:
        self._whole = whole

    def __getattr__(self, name: str) -> Any:
        return getattr(self._whole().kinematics, name)


def _row(find: Callable[[FlowTable], Quantities], name: str, table: FlowTable) -> Quantity:
    return find(table)[name]


def _means(kind: str, table: FlowTable) -> Quantities:
    return table.means[kind]

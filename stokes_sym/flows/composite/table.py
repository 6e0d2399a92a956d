"""The table of a flow whose quantities are put together from those of simpler flows."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any, TypeAlias, cast

import sympy as sp
from sympy.core.function import AppliedUndef

from stokes_sym.flows.quantities import Quantity
from stokes_sym.flows.table import FlowTable, Quantities
from stokes_sym.flows.written import WrittenFlow
from stokes_sym.means.kinematics import Kinematics
from stokes_sym.numerics.pipeline import Numerics

Tabulator: TypeAlias = Callable[[WrittenFlow], FlowTable]
Rows: TypeAlias = Callable[[FlowTable], Quantities]  # finds like quantities in any part's table


def assembled(
    parts: Sequence[FlowTable],
    assemble: Callable[[str, Rows], Quantity],
    whole: Callable[[], FlowTable],
    written: WrittenFlow,
) -> FlowTable:
    """Return a table with the rows and conventions of the first part, each made by `assemble`.

    `whole` gives the flow in one ring, if something asks for its kinematics.
    """
    model = parts[0]

    def made(rows: Rows) -> Quantities:
        return {name: assemble(name, rows) for name in rows(model)}

    def momentum(
        kind: str, rotation: tuple[sp.Expr, ...], pressure: Mapping[int, sp.Expr] | None
    ) -> Quantities:
        return made(cache(lambda table: table.momentum(kind, rotation, pressure)))

    names = model.names | {s.name for e in written.expressions for s in e.free_symbols}
    return replace(
        model,
        kinematics=cast(Kinematics, _OnFirstUse(whole)),
        own=made(lambda table: table.own),
        means={kind: made(partial(_means, kind)) for kind in model.means},
        momentum=momentum,
        names=names,
        numerics=Numerics(names, {f for e in written.expressions for f in e.atoms(AppliedUndef)}),
        notes=tuple(dict.fromkeys(note for part in parts for note in part.notes)),
    )


class _OnFirstUse:
    def __init__(self, whole: Callable[[], FlowTable]) -> None:
        self._whole = whole

    def __getattr__(self, name: str) -> Any:
        return getattr(self._whole().kinematics, name)


def _means(kind: str, table: FlowTable) -> Quantities:
    return table.means[kind]

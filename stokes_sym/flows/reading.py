"""Read a flow file of any kind."""

from collections.abc import Mapping
from typing import Any

import sympy as sp

from stokes_sym.errors import InputError
from stokes_sym.flows.charts.written import read_chart
from stokes_sym.flows.explicit import explicit_table
from stokes_sym.flows.file import FlowFile
from stokes_sym.flows.paths.reading import read_paths
from stokes_sym.flows.table import FlowTable
from stokes_sym.reading.documents import Document


def read_table(
    document: Document,
    depth: sp.Expr | None,
    modulation: int | None,
    values: Mapping[str, object] | None = None,
) -> FlowTable:
    if any(key.lower() in ("equations", "unknowns", "boundary") for key in document.data):
        from stokes_sym.flows.equations.table import problem_table  # other flows start without it
        from stokes_sym.solver.reading import read_problem

        return problem_table(read_problem(document), depth, modulation, values)
    if values:
        raise InputError("values are for equations; for this flow, use subs on a result")
    file = FlowFile(document, depth)
    if "paths" in file.tables:
        return read_paths(file, modulation)
    chart = read_chart(file) if "chart" in file.tables else None
    if chart is None:
        file.define()
    written = file.written(modulation, chart)
    if chart is None:
        file.warn_of_unused()
    return explicit_table(written)


def posed_table(
    entries: Mapping[str, Any], modulation: int | None, values: Mapping[str, object] | None
) -> FlowTable:
    """Return the flow whose equations are given in Python, by the keys of a file."""
    from stokes_sym.flows.equations.table import problem_table
    from stokes_sym.solver.reading import problem_of

    return problem_table(problem_of(**entries), None, modulation, values)

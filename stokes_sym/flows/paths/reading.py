"""Read the table [paths] of a flow file."""

import sympy as sp

from stokes_sym.errors import InputError
from stokes_sym.flows.file import FlowFile
from stokes_sym.flows.paths.given import CONSTANTS, GivenPaths
from stokes_sym.flows.table import FlowTable
from stokes_sym.flows.written import located, name_list

LABELS = "q s r"
_KEYS = ("labels", "position", "amplitude", "rotation", "latitude", "positive")


def read_paths(file: FlowFile, modulation: int | None) -> FlowTable:
    """Return the table of a flow file that has a [paths] table."""
    document = file.document
    for other in sorted(
        file.tables.keys() & {"order", "chart", "slow", "phases", "scalars", "density"}
    ):
        raise document.error("paths", f"a flow given by its paths takes no [{other}]; keep one")
    for other in sorted(file.tables.keys() & {"complex", "given"}):
        raise document.error("", f"{other} does not apply to particle paths; leave it out", other)
    if modulation is not None:
        raise InputError("--modulation does not apply to particle paths; leave it out")
    table = document.table(file.tables["paths"], "paths", _KEYS)
    if "position" not in table:
        raise document.error("paths", 'the position is missing; add position = ["X", "Y", "Z"]')
    with located(document.place("paths", "labels")):
        labels = label_names(table.get("labels", LABELS))
    with located(document.place("paths", "positive")):
        positive = name_list(table.get("positive", ()), "positive parameters")
        for name in sorted({*positive} & {*labels}):
            raise InputError(f"{name} is a label; list only parameters as positive")
    file.names = {name: sp.Symbol(name, positive=True) for name in positive} | file.names
    file.define(labels)
    scalars = {
        key: file.expression(table[key], "paths", key)
        for key in ("amplitude", "latitude")
        if key in table
    }
    rotation = table.get("rotation", "none")
    given = GivenPaths(
        file.vector(table["position"], "paths", "position"),
        tuple(file.names[name] for name in labels),
        scalars.get("amplitude"),
        rotation if isinstance(rotation, str) else file.vector(rotation, "paths", "rotation"),
        scalars.get("latitude", sp.S.Zero),
        {name: file.names[name] for name in CONSTANTS if name in file.names},
        file.title,
        file.divergent(),
    )
    with located(document.place("paths")):
        paths = given.labelled()
    return given.table(paths, depth=file.depth(), abbreviations=file.abbreviations())


def label_names(given: object) -> tuple[str, ...]:
    names = name_list(given, "labels")
    if len(names) != 3 or len(set(names)) != 3:
        raise InputError(f'give three different labels, as in "{LABELS}"')
    for name in sorted(CONSTANTS.keys() & names):
        raise InputError(
            f"{name} is a constant of the Euler equations; give the label another name"
        )
    return names

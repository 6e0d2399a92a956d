"""Read a flow file. docs/flows.md describes the format."""

from functools import partial
from pathlib import Path
from typing import Any

import sympy as sp

from stokes_sym.algebra.complex_parts import may_be_complex
from stokes_sym.errors import InputError, warn
from stokes_sym.flows.given import read_given
from stokes_sym.flows.misspellings import warn_of_parameter
from stokes_sym.flows.table import exact_depth
from stokes_sym.flows.written import (
    DECLARATIONS,
    FORMS,
    Given,
    WrittenFlow,
    declared_names,
    located,
    scalar_name,
    three,
)
from stokes_sym.geometry.charts import Chart
from stokes_sym.limits import checked_order
from stokes_sym.reading.definitions import in_order, names_in
from stokes_sym.reading.documents import Document
from stokes_sym.reading.expressions import (
    COORDINATES,
    FUNCTIONS,
    INFINITE,
    has_decimals,
    to_expression,
)
from stokes_sym.reading.profiles import flow_functions
from stokes_sym.reading.syntax import Node, parse
from stokes_sym.reading.tokens import ascii_name

FORMAT = 1
_KEYS = ("format", "title", "depth", "divergent", "given", *DECLARATIONS)
_TABLES = ("definitions", "slow", "phases", "order", "scalars", "density", "chart", "paths")


class FlowFile:
    """A flow file's tables, with its definitions worked out.

    `variables` are the names, besides x, y, z and t, that an unspecified function may take.
    """

    def __init__(self, document: Document, depth: sp.Expr | None = None) -> None:
        self.document = document
        self.tables = self.document.table(self.document.data, "", (*_KEYS, *_TABLES))
        if str(version := self.tables.get("format", FORMAT)) not in (f"{FORMAT}", f"{FORMAT}.0"):
            message = f"this version reads format {FORMAT}, not {version}; upgrade stokes-sym"
            raise self.document.error("", message, "format")
        self.title = str(self.tables.get("title", Path(document.name).name))
        with located(document.name):
            self.declared = declared_names(**{key: self.tables.get(key) for key in DECLARATIONS})
        self.names = dict(self.declared)
        self.phases: dict[str, sp.Expr] = {}
        self.slow: dict[sp.Expr, sp.Expr] = {}
        self._used = {"h"} if depth is not None else set[str]()
        self._depth, self._has_decimals = depth, False
        if depth is not None and depth != sp.oo:
            if "depth" in self.tables:
                message = "the file gives its own depth; drop --depth, and use --set for a value"
                raise self.document.error("", message, "depth")
            self.names["h"] = depth

    def define(self, variables: tuple[str, ...] = ()) -> None:
        """Work out [definitions], [slow] and [phases], in whatever order they need."""
        self.names |= {name: sp.Symbol(name, real=True) for name in variables}
        trees: dict[str, tuple[str, Node]] = {}
        for place in ("definitions", "slow", "phases"):
            for key, value in self.document.table(self.tables.get(place, {}), place).items():
                name = ascii_name(key)
                if name in self.declared and self.declared[name] is self.names[name] is not sp.I:
                    del self.declared[name], self.names[name]  # its definition says what it is
                if name is None or name in (*COORDINATES, *FUNCTIONS, *self.names, *trees, "pi"):
                    message = f"cannot define {key!r}: that name is taken or illegal; rename it"
                    raise self.document.error(place, message, key)
                trees[name] = place, parse(self.document.source(value, place, key))
        nodes = {name: tree for name, (_, tree) in trees.items()}
        for name in in_order({name: names_in(tree) for name, tree in nodes.items()}, nodes):
            place, tree = trees[name]
            value = self._built(tree)
            self.names[name] = self._stand_in(name, value, variables) if place == "slow" else value
            if place == "phases":
                self.phases[name] = value

    def _stand_in(self, name: str, envelope: sp.Expr, variables: tuple[str, ...]) -> sp.Expr:
        envelope = envelope.xreplace(self.slow).doit()
        by_name = {symbol.name: symbol for symbol in envelope.free_symbols}
        arguments = [by_name[n] for n in dict.fromkeys((*COORDINATES, *variables)) if n in by_name]
        if not arguments:
            return envelope
        function = sp.Function(
            f"_{name}", **{"complex" if may_be_complex(envelope) else "real": True}
        )(*arguments)
        self.slow[function] = envelope
        return function

    def expression(self, value: Any, place: str, key: str) -> sp.Expr:
        return self._built(parse(self.document.source(value, place, key)))

    def _built(self, tree: Node) -> sp.Expr:
        self._used.update(names_in(tree))
        self._has_decimals |= has_decimals(tree)
        return to_expression(tree, self.names, flow_functions(self.names))

    def warn_of_unused(self) -> None:
        """Warn if Theta is defined and theta used, or if depth has been put under a heading."""
        free = self._used - self.names.keys() - {*COORDINATES}
        parameters = {name.lower(): name for name in sorted(free)}
        for name in sorted(self.names.keys() - self._used):
            if name.lower() in parameters:
                warn_of_parameter(parameters[name.lower()], f"the definition {name}")
            elif name.lower() == "depth":
                message = "the definition of depth is never used. To set the bed, move it to the "
                warn(f"{message}top of the file.")
            elif name.lower() in (*DECLARATIONS, "given"):
                warn(f"{name} is read as a definition, and never used; move it to the top.")

    def vector(self, value: Any, place: str, key: str) -> tuple[sp.Expr, ...]:
        with located(self.document.place(place, key)):
            components = three(value, key)
        return tuple(self.expression(component, place, key) for component in components)

    def depth(self) -> sp.Expr:
        given = self.tables.get("depth", "inf")
        if str(given).lower() in INFINITE:
            return sp.oo if self._depth is None else self._depth
        depth = self.expression(given, "", "depth")
        with located(self.document.place("", "depth")):
            return exact_depth(depth)

    def abbreviations(self) -> dict[str, sp.Expr]:
        """Return the definitions that a printer may use as abbreviations."""
        stand_ins = tuple(self.slow)
        return {name: e for name, e in self.names.items() if not e.has(sp.I, *stand_ins)}

    def given(self) -> tuple[Given, ...]:
        document = self.document
        source = partial(document.source, place="", key="given")
        return read_given(self.tables.get("given"), self.names, document.place("", "given"), source)

    def order(self, key: str, place: str, least: int = 1) -> int:
        """Return the N of a heading such as [order.N]."""
        with located(self.document.place(place)):
            whole = key.isascii() and key.isdigit() and len(key) < 100
            return checked_order(int(key) if whole else key, least=least)

    def terms(self) -> dict[int, Given]:
        """Return the tables [order.N]."""
        document, terms = self.document, {}
        for key, value in document.table(self.tables.get("order", {}), "order").items():
            place = f"order.{key}"
            n = self.order(key, place, least=0)
            table = document.table(value, place, FORMS)
            if len(table) != 1 or n in terms:
                raise document.error(place, f"give an order once, as one of {', '.join(FORMS)}")
            ((form, entry),) = table.items()
            if form == "velocity":
                expressions = self.vector(entry, place, form)
            else:
                expressions = (self.expression(entry, place, form),)
            terms[n] = Given(form, expressions, document.place(place, form))
        if not terms.keys() - {0}:
            raise InputError(
                f"{document.name} has no wave. Add a table [order.1] with one of {', '.join(FORMS)}"
            )
        return terms

    def divergent(self) -> bool:
        if not isinstance(value := self.tables.get("divergent", False), bool):
            raise self.document.error("", "write true or false, without quotes", "divergent")
        return value

    def scalars(self) -> dict[str, dict[int, Given]]:
        """Return the tables [scalars.NAME] and [density], whose keys are orders."""
        document, scalars = self.document, {}
        for key, table in document.table(self.tables.get("scalars", {}), "scalars").items():
            with located(document.place(f"scalars.{key}")):
                name = scalar_name(key)
            scalars[name] = self._scalar(f"scalar {name}", table, f"scalars.{key}")
        if "density" in self.tables:
            scalars["density"] = self._scalar("density", self.tables["density"], "density")
        return scalars

    def _scalar(self, what: str, table: Any, place: str) -> dict[int, Given]:
        terms = {}
        for key, entry in self.document.table(table, place).items():
            if (n := self.order(key, place, least=0)) in terms:
                raise self.document.error(place, f"order {n} is given twice; keep one", key)
            expression = self.expression(entry, place, key)
            terms[n] = Given(what, (expression,), self.document.place(place, key))
        return terms

    def written(self, modulation: int | None, chart: Chart | None) -> WrittenFlow:
        return WrittenFlow(
            self.terms(),
            title=self.title,
            depth=self.depth(),
            modulation=modulation,
            chart=chart,
            slow=self.slow,
            abbreviations=self.abbreviations(),
            divergent=self.divergent(),
            phases=self.phases,
            scalars=self.scalars(),
            declared=self.declared,
            given=self.given(),
            has_decimals=self._has_decimals,
        )

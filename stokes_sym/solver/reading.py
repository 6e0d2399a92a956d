"""Read a problem from an equation file, or from the same entries in Python."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any

import sympy as sp

from stokes_sym.errors import InputError, unknown, warn
from stokes_sym.reading.definitions import in_order
from stokes_sym.reading.documents import Document
from stokes_sym.reading.expressions import INFINITE, exact
from stokes_sym.reading.syntax import parse
from stokes_sym.reading.tokens import Source, ascii_name
from stokes_sym.solver.problem import Equation, Problem, X, Y, Z, linear_name, plain
from stokes_sym.solver.spelling import RESERVED, Entry, Spelling, error_at

FORMAT = 1
FORMS = ("potential", "streamfunction", "horizontal_streamfunction", "velocity")
KEYS = (
    *("format", "title", "unknowns", "amplitudes", "equations", "boundary", "phases", "dispersion"),
    *("definitions", *FORMS, "pressure", "scalars", "density", "depth", "divergent"),
    *("positive", "given"),
)


def read_problem(document: Document) -> Problem:
    """Return the problem in a file. docs/equations.md describes the format."""
    entries = document.table(document.data, "", KEYS)
    if str(version := entries.get("format", FORMAT)) not in (f"{FORMAT}", f"{FORMAT}.0"):
        message = f"this version reads format {FORMAT}, not {version}; upgrade stokes-sym"
        raise document.error("", message, "format")
    return _Reader({"title": Path(document.name).name, **entries}, document).problem()


def problem_of(**entries: Any) -> Problem:
    """Return the problem with these entries of a file, whose expressions are text or SymPy."""
    for key in entries.keys() - set(KEYS):
        raise unknown("key", key, KEYS)
    return _Reader({k: v for k, v in entries.items() if v is not None}, None).problem()


class _Reader:
    def __init__(self, entries: Mapping[str, Any], document: Document | None) -> None:
        self.entries, self.document, self.spelling = entries, document, Spelling()
        for expression in _sympy_in(entries):
            self.spelling.admit(expression)

    def problem(self) -> Problem:
        spelling = self.spelling
        unknowns = tuple(map(spelling.unknown, self._list("unknowns")))
        for name in self._names("positive"):
            spelling.admit(sp.Symbol(name, positive=True))
        amplitudes = tuple(map(spelling.symbol, self._names("amplitudes")))
        frequencies = self._named("dispersion")
        linear = self._linear(frequencies)
        phases, definitions = self._named("phases"), self._named("definitions")
        self._define(linear, phases, definitions, taken={*frequencies, *map(str, amplitudes)})
        equations = [self._equation(entry, None) for entry in self._list("equations")]
        for key, value in self._table("boundary").items():
            level = spelling.level(self._level(key))
            found = [self._equation(entry, level) for entry in self._list(key, "boundary", value)]
            found = found or [Equation(sp.S.Zero, level)]  # at infinity, this excludes growth
            where = " ".join(key.split()) if isinstance(key, str) else ""
            equations += [equation._replace(where=where) for equation in found]
        scalars = {name: spelling.expression(e) for name, e in self._named("scalars").items()}
        fields: dict[str, Any] = {
            "unknowns": unknowns,
            "amplitudes": amplitudes,
            "equations": tuple(equations),
            "phases": {name: spelling.names[name] for name in phases},
            "dispersion": {
                spelling.symbol(n): spelling.expression(e) for n, e in frequencies.items()
            },
            "velocity": self._velocity(),
            "scalars": scalars,
            **{key: self._optional(key) for key in (*FORMS[:2], "pressure", "density", "depth")},
            "given": tuple(e for entry in self._list("given") for e in spelling.positive(entry)),
        }
        self._warn_of_misspellings()
        try:
            title = str(self.entries.get("title", ""))
            return Problem(**fields, title=title, outward=spelling.outward)
        except InputError as error:
            raise type(error)(
                f"{self.document.name}: {error}" if self.document else error
            ) from None

    def _linear(self, frequencies: Mapping[str, Entry]) -> dict[str, Entry]:
        """Define omega_0 for each omega, unless it is a parameter, as in omega = "omega_0"."""
        found = {}
        for name, entry in frequencies.items():
            if (linear := linear_name(name)) not in self.spelling.uses(entry):
                found[linear] = entry
            elif (entry.text.strip() if isinstance(entry, Source) else str(entry)) != linear:
                message = f"{linear} stands for the linear value of {name}; rename this parameter"
                raise error_at(entry, message)
        return found

    def _define(self, *tables: Mapping[str, Entry], taken: set[str]) -> None:
        spelling, entries = self.spelling, dict[str, Entry]()
        for name, entry in (item for table in tables for item in table.items()):
            if name in (*taken, *spelling.names, *entries):
                raise error_at(entry, f"cannot define {name!r}: that name is taken; rename it")
            entries[name] = entry
        trees = {name: parse(e) for name, e in entries.items() if isinstance(e, Source)}
        for name in in_order({name: spelling.uses(e) for name, e in entries.items()}, trees):
            spelling.names[name] = spelling.expression(trees.get(name, entries[name]))

    def _equation(self, entry: Entry, level: sp.Expr | None) -> Equation:
        residual = self.spelling.residual(entry)
        if not isinstance(entry, Source):
            return Equation(residual, level, f"{plain(residual)} = 0")
        place = f"{entry.origin}, line {entry.line}" if self.document else ""
        return Equation(residual, level, " ".join(entry.text.split()), place)

    def _velocity(self) -> tuple[sp.Expr, ...] | None:
        forms = [form for form in FORMS if form in self.entries]
        if len(forms) > 1:
            raise self._error("", f"give one of {', '.join(FORMS)}, not {len(forms)}", forms[1])
        if forms == ["velocity"]:
            if len(components := self._list("velocity")) != 3:
                message = "velocity must be a list of three components; write 0 for a missing one"
                raise self._error("", message, "velocity")
            return tuple(map(self.spelling.expression, components))
        if not forms:
            return None
        f = self.spelling.expression(self._entry(self.entries[forms[0]], "", forms[0]))
        if forms == ["potential"]:
            return f.diff(X), f.diff(Y), f.diff(Z)
        if forms == ["horizontal_streamfunction"]:
            return -f.diff(Y), f.diff(X), sp.S.Zero
        return f.diff(Z), sp.S.Zero, -f.diff(X)

    def _optional(self, key: str) -> sp.Expr | None:
        if key not in self.entries:
            return None
        if key == "depth" and str(self.entries[key]).lower() in INFINITE:
            return sp.oo
        return self.spelling.expression(self._entry(self.entries[key], "", key))

    def _warn_of_misspellings(self) -> None:
        """Warn of a term that a parameter makes vanish, and of theta where Theta is defined."""
        for name, derivative in self.spelling.constants.items():
            warn(
                f"{name} is taken as a parameter, so {derivative}({name}) is zero. Correct its "
                "spelling, or list it under unknowns."
            )
        names, used = self.spelling.names, self.spelling.used
        parameters = {name.lower(): name for name in sorted(used - names.keys() - RESERVED)}
        for name in sorted(names.keys() - used):
            if name.lower() in parameters:
                warn(f"{parameters[name.lower()]} is taken as a parameter. Did you mean {name}?")

    def _error(self, place: str, message: str, key: str = "") -> InputError:
        return self.document.error(place, message, key) if self.document else InputError(message)

    def _entry(self, value: Any, place: str, key: str) -> Entry:
        if self.document:
            return self.document.source(value, place, key)
        if isinstance(value, str):
            return Source(value, key)
        if isinstance(value, sp.Rel):
            return value
        if isinstance(value, bool | sp.logic.boolalg.BooleanAtom):
            raise InputError(f"an entry of {key} is {value}; write Eq(left, right) or left - right")
        return exact(value, f"an entry of {key}")

    def _level(self, key: Any) -> Entry:
        if self.document:
            return Source(key, f"{self.document.name}, in a heading of [boundary]")
        return self._entry(key, "", "boundary")

    def _list(self, key: Any, place: str = "", value: Any = None) -> list[Entry]:
        value = self.entries.get(key, []) if value is None else value
        if isinstance(value, Mapping):
            raise self._error(place, f'write {key} as a list, as in {key} = ["..."]', str(key))
        items = value if isinstance(value, list | tuple | sp.MatrixBase | sp.Tuple) else [value]
        return [self._entry(item, place, str(key)) for item in items]

    def _table(self, key: str) -> dict[Any, Any]:
        value = self.entries.get(key, {})
        if self.document:
            table = self.document.table(value, key)
            for name in table.keys() & {"unknowns", "amplitudes", "equations", *FORMS}:
                message = f"{name} has come under this heading; move it to the top of the file"
                raise self.document.error(key, message, name)
            return table
        if not isinstance(value, Mapping):
            raise InputError(f"give {key} as a dictionary")
        return dict(value)

    def _name(self, word: object, place: str, key: str) -> str:
        name = ascii_name(str(word)) if not isinstance(word, Decimal) else None
        if name is None or name in RESERVED:
            raise self._error(
                place, f"the name {str(word)[:80]!r} is taken or illegal; rename it", key
            )
        return name

    def _named(self, table: str) -> dict[str, Entry]:
        items = self._table(table).items()
        found = {self._name(k, table, str(k)): self._entry(v, table, str(k)) for k, v in items}
        if len(found) < len(items):
            raise self._error(table, f"a name is given twice in {table}; keep one")
        return found

    def _names(self, key: str) -> list[str]:
        texts = (
            entry.text if isinstance(entry, Source) else str(entry) for entry in self._list(key)
        )
        return [self._name(w, "", key) for text in texts for w in text.replace(",", " ").split()]


def _sympy_in(value: Any) -> Iterator[sp.Basic]:
    if isinstance(value, sp.Basic | sp.MatrixBase):
        yield value
    elif isinstance(value, Mapping | list | tuple):
        for item in (*value, *value.values()) if isinstance(value, Mapping) else value:
            yield from _sympy_in(item)

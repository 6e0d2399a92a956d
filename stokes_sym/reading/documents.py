"""TOML files as people save and type them, with the place of each expression for messages."""

import json
import os
import re
import tomllib
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from stokes_sym.errors import InputError, LimitError, unknown, warn
from stokes_sym.reading.text import UNREADABLE, read_text
from stokes_sym.reading.tokens import NO_LATEX, Source

# TOML wants quotes round a key such as θ, and nobody would think to type them.
_FOREIGN_KEY = re.compile(r"^([ \t]*)(\w*[^\W\x00-\x7f]\w*)(?=[ \t]*=)", re.MULTILINE)
# Curly quotes inside a title have been made straight, and would end the string.
_TITLE = re.compile(r'^([ \t]*title[ \t]*=[ \t]*)"([^"\\\n]+"[^\\\n#]*)"[ \t]*$', re.M | re.I)
# TOML reads the LaTeX \tau as a tab and the name au.
_SWALLOWED = re.compile(r"[\b\t\n\f\r][A-Za-z]+")
# In a formula, an unreadable letter is an error instead.
_UNREADABLE_PROSE = re.compile(
    rf"^[ \t]*(title|citation|says|note|reason)[ \t]*=[^#\n]*{UNREADABLE}", re.M | re.I
)


class Document:
    """A parsed TOML file. Decimals are kept exact."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.name = os.fspath(path)
        self.text = _FOREIGN_KEY.sub(r'\1"\2"', read_text(path))
        self.text = _TITLE.sub(lambda m: m[1] + '"' + m[2].replace('"', '\\"') + '"', self.text)
        try:
            self.data: dict[str, Any] = tomllib.loads(self.text, parse_float=Decimal)
        except tomllib.TOMLDecodeError as error:
            raise self._syntax_error(str(error)) from None
        except (RecursionError, ValueError, ArithmeticError):
            raise LimitError(f"{self.name} nests too deeply or has too long a number") from None
        if lost := _UNREADABLE_PROSE.search(self.text):
            warn(
                f"{self.name}: letters of the {lost[1]} were saved in an old code page, and cannot "
                "be read; save the file as UTF-8"
            )

    def table(self, value: Any, place: str, known: Iterable[str] | None = None) -> dict[str, Any]:
        """Return a table. With `known`, its keys are put in lower case and must be among those."""
        if not isinstance(value, Mapping):
            raise self.error(place, f"this must be a table; start it with a line [{place}]")
        if known is None:
            return dict(value)
        choices, table = list(known), dict[str, Any]()
        for key, entry in value.items():
            name = key.lower()
            if name not in choices:
                raise self.error(place, str(unknown("key", key, choices)), key)
            if name in table and _are_apart(table[name], entry):  # [order.1] and [Order.2]
                entry = {**table[name], **entry}
            elif name in table:
                raise self.error(place, f"{name} is given twice; keep one", key)
            table[name] = entry
        return table

    def source(self, value: Any, place: str, key: str) -> Source:
        """Return an expression's text with its line and column in the file."""
        if isinstance(value, bool) or not isinstance(value, str | int | Decimal):
            raise self.error(place, f"{key} must be an expression in quotes", key)
        if isinstance(value, Decimal) and not value.is_finite():
            raise self.error(place, f"{key} must be finite; give a number or an expression", key)
        text = str(value)
        for match in _SWALLOWED.finditer(text):
            if (command := json.dumps(match.group())[1:-1]) in self.text:
                raise self.error(place, f"{key} holds {command}, but {NO_LATEX}", key)
        found = self.text.find(text, self._after(place, key))
        if found < 0:  # escapes changed it, so count within the expression
            return Source(text, f"{self.name}, in the text of {key}")
        line_start = self.text.rfind("\n", 0, found) + 1
        return Source(text, self.name, self.text.count("\n", 0, found) + 1, found - line_start + 1)

    def place(self, place: str, key: str = "") -> str:
        """Return the file, line and table, for the front of a message."""
        end = self._after(place, key)
        line = f", line {self.text.count(chr(10), 0, end) + 1}" if end else ""
        return f"{self.name}{line}" + (f", [{place}]" if place else "")

    def error(self, place: str, message: str, key: str = "") -> InputError:
        return InputError(f"{self.place(place, key)}: {message}")

    def _after(self, place: str, key: str) -> int:
        header = re.search(rf"^[ \t]*\[\s*{re.escape(place)}\s*\]", self.text, re.I | re.M)
        start = header.end() if header else 0
        pattern = rf"""^[ \t]*\[?["']?{re.escape(key)}["']?[ \t]*[=.\]]"""
        entry = re.compile(pattern, re.I | re.M).search(self.text, start) if key else None
        return entry.end() if entry else start

    def _syntax_error(self, message: str) -> InputError:
        reason, _, where = message.rpartition(" (at ")
        where = where.rstrip(")")
        if where == "end of document":
            lines = self.text.split("\n")
            where = f"line {len(lines)}, column {len(lines[-1]) + 1}"
        if "'\\'" in reason:
            return InputError(f"{self.name}, {where}: a backslash is not valid here. {NO_LATEX}")
        return InputError(
            f"{self.name}, {where}: not valid TOML: {reason.lower()}. Write each entry as "
            'name = "expression", in quotes, under a heading in square brackets'
        )


def _are_apart(first: Any, second: Any) -> bool:
    """Whether both are tables, with no key in common."""
    return isinstance(first, dict) and isinstance(second, dict) and not first.keys() & second.keys()

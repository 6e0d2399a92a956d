"""Read a user's own ledger from a TOML file. It is data: nothing in it is executed."""

import dataclasses
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any

from stokes_sym.errors import InputError, unknown
from stokes_sym.identities.fields import GROUPS, Fields, several
from stokes_sym.ledger.catalogue import Ledger
from stokes_sym.ledger.claims import VERDICTS, Claim, Paper
from stokes_sym.ledger.methods import ErrorOrder, Exact, Identity, Number, Sampled
from stokes_sym.ledger.statements import Statement
from stokes_sym.reading.documents import Document

FORMAT = 1
_METHODS: dict[str, Any] = {
    "identity": Identity,
    "exact": Exact,
    "number": Number,
    "sampled": Sampled,
    "order": ErrorOrder,
}
_FIELD_KEYS = (*GROUPS, "given")
_REMARKS = ("part", "aliases", "note", "damage", "reason")
_CLAIM_KEYS = ("equation", "says", "verdict", "statement", *_REMARKS)


def _text(value: Any) -> bool:
    return isinstance(value, str)


def _number(value: Any) -> bool:
    return type(value) in (int, Decimal) and Decimal(value).is_finite() and -1e300 < value < 1e300


def _list_of(test: Callable[[Any], bool]) -> Callable[[Any], bool]:
    return lambda value: isinstance(value, list) and all(map(test, value))


def _table_of(test: Callable[[Any], bool]) -> Callable[[Any], bool]:
    return lambda value: isinstance(value, dict) and all(map(test, value.values()))


_KINDS: list[tuple[str, Callable[[Any], bool], str]] = [
    ("citation note says verdict method part reason small using", _text, "text in quotes"),
    ("equation", lambda v: _text(v) or type(v) is int, 'text in quotes, as "3.10"'),
    (
        "statement correction aliases positive where " + " ".join(_FIELD_KEYS),
        lambda v: _text(v) or _list_of(_text)(v),
        "text in quotes, or a list of texts",
    ),
    ("damage truncated relative at_least", lambda v: type(v) is bool, "true or false"),
    ("format order count start tolerance absolute", lambda v: _number(v) and v >= 0, "0 or more"),
    ("define", _table_of(lambda v: _text(v) or _number(v)), "a table of texts and numbers"),
    ("fields", _table_of(lambda _: True), "a table, headed [fields]"),
    ("claim", _list_of(_table_of(lambda _: True)), "tables, each headed [[claim]]"),
    ("at", _list_of(_table_of(_number)), "a list of points, as [{x = 1, y = 2}]"),
    (
        "over",
        _table_of(lambda v: _list_of(_number)(v) and len(v) == 2),
        "a table of ranges, as {x = [0, 1]}",
    ),
]
_KIND_OF = {key: (test, words) for keys, test, words in _KINDS for key in keys.split()}


def read_ledger(path: str) -> Ledger:
    content = Document(path).data
    try:
        return _ledger(Path(path).stem, content)
    except InputError as error:
        raise type(error)(f"{path}: {error}") from None


def _checked(table: Mapping[str, Any], keys: Iterable[str] = _KIND_OF) -> dict[str, Any]:
    """Return a table with its keys in lower case, once each is known and of the right kind."""
    checked: dict[str, Any] = {}
    for written, value in table.items():
        key = written.lower()
        if key not in keys:
            raise unknown("key", written, keys)
        test, words = _KIND_OF[key]
        if key in checked or not test(value):
            raise InputError(f"{key} must be given once, as {words}")
        checked[key] = value
    return checked


def _ledger(name: str, content: Mapping[str, Any]) -> Ledger:
    version = next((value for key, value in content.items() if key.lower() == "format"), None)
    if version != FORMAT:
        raise InputError(f"this version reads ledgers that begin with format = {FORMAT}, unquoted")
    top = _checked(content, ("format", "citation", "note", "fields", "define", "claim"))
    if not top.get("claim"):
        raise InputError("there are no claims; add a table headed [[claim]]")
    fields = Fields(**_checked(top.get("fields", {}), _FIELD_KEYS), define=_names(top))
    claims = []
    for number, table in enumerate(top["claim"], 1):
        try:
            claims.append(_claim(_checked(table), fields))
        except InputError as error:
            raise type(error)(f"[[claim]] number {number}: {error}") from None
    return Ledger(name, Paper(top.get("citation", name), top.get("note", "")), tuple(claims))


def _names(table: Mapping[str, Any]) -> dict[str, str]:
    return {name: str(body) for name, body in table.get("define", {}).items()}


def _claim(table: dict[str, Any], fields: Fields) -> Claim:
    if "equation" not in table:
        raise InputError('give its number, as equation = "3.4"')
    verdict = table.get("verdict", "corrected" if "correction" in table else "holds").lower()
    if verdict not in VERDICTS:
        raise unknown("verdict", verdict, VERDICTS)
    heading = str(table["equation"]), table.get("says", ""), verdict
    remarks = {key: table[key] for key in _REMARKS if key in table}
    texts = several(table.get("statement", ()), "statement")
    if verdict in ("definition", "unchecked"):
        _checked(table, _CLAIM_KEYS)
        return Claim(*heading, formula="; ".join(texts), **remarks)
    if "correction" in table and verdict != "corrected":
        raise InputError('a claim with a correction has verdict = "corrected"')
    make = _method(table, fields, "order" if verdict == "approximate" else "identity")
    corrections = several(table.get("correction", ()), "correction")
    return Claim(*heading, tuple(map(make, texts)), tuple(map(make, corrections)), **remarks)


def _method(table: dict[str, Any], fields: Fields, default: str) -> Callable[[str], Statement]:
    name = table.get("method", default).lower()
    if name not in _METHODS:
        raise unknown("method", name, _METHODS)
    method = _METHODS[name]
    options = [option for option in dataclasses.fields(method) if option.kw_only]
    own = [option.name for option in options] + list(_FIELD_KEYS if method is Identity else ())
    _checked(table, (*_CLAIM_KEYS, "correction", "method", "define", *own))
    if method is ErrorOrder and not {"small", "order"} <= set(table):
        raise InputError('give the small parameter and the order, as small = "mu" and order = 2')
    more = {key: table[key] for key in _FIELD_KEYS if key in table}
    fields = fields.having(**more, define=_names(table))
    settings = {o.name: table[o.name] for o in options if o.name in table}
    context = [fields] if method is Identity else [fields.define, fields]
    return lambda text: method(text, *context, **settings)

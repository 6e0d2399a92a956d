"""The names and units of a table's columns, as people write them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from stokes_sym.errors import InputError, unknown

_LONGEST_HEADING = 100
_WIDE_BRACKETS = str.maketrans("（）［］", "()[]")
_BRACKETED = re.compile(r"(.*?(?:\(f\))?)\s*[(\[](.*)[)\]]")
_BEFORE_UNIT = re.compile(r"\s+in\s+|\s*[\s_/,:]\s*|(?=[°º])")
_SAID_IN = re.compile(r"\b(\w{2,20})(?: (?:(?:is|are) )?in | ?[(\[:=] ?)([^\s,;)\]]{1,20})")
_UNIT_SPELLINGS = (
    (r"[\s.·*^{}()\[\]]", ""),
    (r"⁻¹|-1", "_"),
    (r"²", "2"),
    (r"^-+$", ""),
    (r"rad(ians?|s$)", "rad"),
    (r"deg(rees?|[rs]$)|°|º", "deg"),
    (r"^(deg|rad)(t|true|n|north)?(,?(coming)?from)?$", r"\1"),
    (r"met(er|re)s?", "m"),
    (r"^centim$", "cm"),
    (r"^millim$", "mm"),
    (r"^feet$", "ft"),
    (r"sec(ond)?s?", "s"),
    (r"hertz", "hz"),
    (r"^rad([ms])_$", r"rad/\1"),
    (r"^([ms])_$", r"1/\1"),
)


@dataclass(frozen=True)
class Column:
    """A column that a table may have. `units` maps each unit to its size in the first one."""

    units: Mapping[str, float]
    aliases: Sequence[str] = ()
    may_be_missing: bool = False  # then an empty cell or NaN is read as NaN


Columns = Mapping[str, Column]


def named(heading: str, columns: Columns) -> tuple[str, str] | None:
    """Return the column and unit of a heading such as "Phase (deg)", "phase/deg" or "phase_deg"."""
    if len(heading) > _LONGEST_HEADING:
        return None
    heading = heading.translate(_WIDE_BRACKETS)
    if name := _column(heading, columns):
        return name, ""
    if (parts := _BRACKETED.fullmatch(heading)) and (name := _column(parts[1], columns)):
        return name, plain_unit(parts[2])
    for cut in _BEFORE_UNIT.finditer(heading):
        name, unit = _column(heading[: cut.start()], columns), heading[cut.end() :]
        if name and (unit := plain_unit(re.sub("_per_|_", "/", unit))) in columns[name].units:
            return name, unit
    return None


def units_in_prose(line: str, columns: Columns) -> Iterator[tuple[str, str]]:
    """Yield each column and unit that a title or comment pairs, as in "phases are in degrees"."""
    for word, written in _SAID_IN.findall(line):
        name, unit = _column(word, columns), plain_unit(written)
        if name and unit in columns[name].units:
            yield name, unit


def plain_unit(text: str) -> str:
    text = text.lower()
    for pattern, plain in _UNIT_SPELLINGS:
        text = re.sub(pattern, plain, text)
    return text


def unit_size(name: str, unit: str, column: Column) -> float:
    if not unit or unit in column.units:
        return column.units.get(unit, 1.0)
    if "deg" in column.units and re.search(r"to(wards?)?$|going", unit):
        raise InputError(
            f"{name} cannot be marked 'to': direction is where waves come from, clockwise from "
            "north, and angle is where they go, anticlockwise from +x. Use one, with deg or rad"
        )
    raise unknown(f"unit of {name}", unit, column.units)


def _column(text: str, columns: Columns) -> str | None:
    """Match a name in any case, also as a plural or after "wave"."""
    key = re.sub(r"[\s_-]", "", text.lower())
    short = key.removeprefix("wave")
    singular = re.sub("(?<=...)s$", "", re.sub("ies$", "y", short))
    for form in (key, key.removesuffix("s") if len(key) > 3 else key, short, singular):
        for name, column in columns.items():
            if form == name or form in column.aliases:
                return name
    return None

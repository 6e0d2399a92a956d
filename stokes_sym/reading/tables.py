"""Tables of numbers, as spreadsheets save them and people type them."""

import csv
import itertools
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from stokes_sym.errors import InputError, LimitError
from stokes_sym.reading.cells import NUMBER, Row, as_number, check_numbers
from stokes_sym.reading.headings import Columns, named, plain_unit, unit_size, units_in_prose
from stokes_sym.reading.text import read_text

MAX_TABLE_BYTES = 20_000_000
_MOST_TITLE_LINES = 200
_FEWEST_COLUMNS = 4
_DELIMITERS = (",", ";", "\t", "|", " ")
# A spreadsheet's errors, such as #N/A, #DIV/0! and ####, are faulty cells and not comments.
_COMMENT = re.compile(r"\s*(?!#(N/[ABD]|NV|[^\W\d][\w/]*[!?]|#{2,}[,;\t]))[#%]")
_END_COMMENT = re.compile(r'(?<=[\d.]) +#[^"]*$')
_WRAPPED_CELL = re.compile(r'(?<![^,;\t\n])"[^",;\t\n]{1,50}(\n[^",;\t\n]{1,50}){1,3}"')
_LINE_BREAK = "\v"  # stands for one inside a cell, and counts as a space
_SPACED_CELL = re.compile(r'"[^"]*"|[^\s(\[]+(?:\s*[(\[][^)\]]*[)\]])?|\S+')


@dataclass(frozen=True)
class Table:
    """The known columns of a file, each in its column's first unit."""

    values: dict[str, list[float]]
    lines: list[int]
    stated_units: dict[str, str] = field(default_factory=dict)
    others: Mapping[str, list[str]] = field(default_factory=dict)  # as text, by their headings

    @property
    def other_headings(self) -> Sequence[str]:
        return list(self.others)


def read_table(
    path: str | os.PathLike[str], columns: Columns, max_rows: int, fewest: int = _FEWEST_COLUMNS
) -> Table:
    """Read the known columns of a delimited file. Whatever is above the header is a title.

    A line with `fewest` numbers is data, and no title.
    """
    lines = _records(read_text(path, MAX_TABLE_BYTES))
    try:
        return _table(lines, columns, max_rows, fewest)
    except InputError as error:
        raise type(error)(f"{path}: {error}") from None


def read_matrix(
    path: str | os.PathLike[str], columns: Columns, names: tuple[str, str, str], max_rows: int
) -> Table | None:
    """Read a table whose header is a name and then numbers, as a row for each of its cells.

    `names` are the columns of the rows' labels, of the header's numbers and of the cells. Return
    None if the file is not laid out so.
    """
    lines = _records(read_text(path, MAX_TABLE_BYTES))
    if not (header := _matrix_header(lines, columns, names[0])):
        return None
    index, delimiter, unit, (corner, *labels) = header
    try:
        rows = list(_rows(lines, index + 1, delimiter, [corner, *labels], max_rows))
        if not 0 < len(rows) * len(labels) <= max_rows:
            raise InputError(f"there must be from 1 to {max_rows:,} cells under line {index + 1}")
        long = [
            (n, [row[0], *pair]) for n, row in rows for pair in zip(labels, row[1:], strict=False)
        ]
        places = {name: place for place, name in enumerate(names)}
        units = dict.fromkeys(names, "") | {names[0]: unit}
        for name, unit in (
            pair for title in lines[:index] for pair in units_in_prose(title, columns)
        ):
            units[name] = units.get(name) or unit
        return _converted(long, places, {n: units[n] for n in names}, columns, delimiter, {})
    except InputError as error:
        raise type(error)(f"{path}: {error}") from None


def _matrix_header(
    lines: list[str], columns: Columns, name: str
) -> tuple[int, str, str, list[str]] | None:
    """Return the line, delimiter, unit and cells of a header such as "freq\\dir,0,30,60"."""
    numbered = enumerate(lines[:_MOST_TITLE_LINES])
    for (index, line), delimiter in itertools.product(numbered, _DELIMITERS):
        corner, *labels = _cells(line.rstrip(delimiter), delimiter) or [""]
        found = named(re.split(r"\\|/\s*(?i:dir)", corner)[0].strip(), columns)
        if found and found[0] == name and len(labels) > 1 and all(map(NUMBER.fullmatch, labels)):
            return index, delimiter, found[1], [corner, *labels]
    return None


def _records(text: str) -> list[str]:
    """Split into lines, joining those that a quoted cell spans. Each keeps its number."""
    text = _WRAPPED_CELL.sub(lambda cell: cell[0].replace("\n", _LINE_BREAK), text)
    lines = text.split("\n")
    return [part for line in lines for part in (line, *[""] * line.count(_LINE_BREAK))]


def _table(lines: list[str], columns: Columns, max_rows: int, fewest: int) -> Table:
    start, delimiter, headings = _header(lines, columns, fewest)
    delimiter, headings = _as_the_numbers_are(lines[start + 1 :], delimiter, headings, fewest)
    places: dict[str, int] = {}
    units: dict[str, str] = {}
    for place, heading in enumerate(headings):
        if found := named(heading, columns):
            if found[0] in places:
                raise InputError(f"line {start + 1} has two columns for {found[0]}; keep one")
            places[found[0]], units[found[0]] = place, found[1]
    rows = list(_rows(lines, start + 1, delimiter, headings, max_rows + 1))
    if rows and _count_units(rows[0][1], places, columns):
        _add_units(units, rows.pop(0), places)
    if len(rows) > max_rows:
        raise LimitError(f"there are more than {max_rows:,} rows, which is the limit; use fewer")
    if not rows:
        raise InputError(f"there are no rows under the header on line {start + 1}; add some")
    _heed_remarks(units, lines[: min(rows[0][0] - 1, _MOST_TITLE_LINES)], places, columns)
    others = {h: place for place, h in enumerate(headings) if h and place not in places.values()}
    return _converted(rows, places, units, columns, delimiter, others)


def _converted(
    rows: list[Row],
    places: Mapping[str, int],
    units: Mapping[str, str],
    columns: Columns,
    delimiter: str,
    others: Mapping[str, int],
) -> Table:
    sizes = {name: unit_size(name, unit, columns[name]) for name, unit in units.items()}
    check_numbers(rows, places, columns, delimiter)
    return Table(
        {n: [as_number(cells[p]) * sizes[n] for _, cells in rows] for n, p in places.items()},
        [line for line, _ in rows],
        {name: unit for name, unit in units.items() if unit},
        {heading: [cells[place] for _, cells in rows] for heading, place in others.items()},
    )


def _header(lines: list[str], columns: Columns, fewest: int) -> tuple[int, str, list[str]]:
    """Find the line and delimiter that name the columns, above the first row of numbers.

    Of the lines that name enough of them, the last wins, and a comment only if there is no other.
    """
    found = []
    for index, line in enumerate(lines[:_MOST_TITLE_LINES]):
        if _is_numbers(line, fewest):
            break
        names, delimiter, cells = _best_split(line.lstrip(" ").lstrip("#%"), columns)
        if len(names) > 1:
            rank = (min(len(names), fewest), not _is_comment(line))
            found.append((rank, index, names, delimiter, cells))
    if not found:
        raise InputError(
            f"no header was found. Put a line above all the numbers that names the columns, "
            f"from: {', '.join(columns)}"
        )
    rank, index, names, delimiter, cells = max(found)
    for other_rank, other, other_names, *_ in found:
        if other_rank == rank == (fewest, False) and other_names != names:
            raise InputError(
                f"lines {other + 1} and {index + 1} name different columns; "
                "remove the # from the one that is the header"
            )
    return index, delimiter, cells


def _best_split(line: str, columns: Columns) -> tuple[list[str], str, list[str]]:
    """Return the most names that a line can give, with the delimiter and the cells that do so."""
    splits = []
    for delimiter in _DELIMITERS:
        cells = _cells(line, delimiter)
        if delimiter != " " or not re.search(r"[,;](?![^(\[]*[)\]])", line[:2000]):
            names = [found[0] for cell in cells if (found := named(cell, columns))]
            splits.append((list(dict.fromkeys(names)), delimiter, cells))
    return max(splits, key=lambda split: len(split[0]))


def _as_the_numbers_are(
    lines: list[str], delimiter: str, headings: list[str], fewest: int
) -> tuple[str, list[str]]:
    """Take the rows' own delimiter if the header has another, or if tabs only line things up."""
    rows = [line for line in lines[:_MOST_TITLE_LINES] if _is_numbers(line, fewest)]
    filled = [heading for heading in headings if heading]
    for other in (delimiter, *_DELIMITERS) if rows and headings[0] else ():
        cells = (_cells(_END_COMMENT.sub("", row), other) for row in rows)
        if all(len(row) == len(filled) and all(map(NUMBER.fullmatch, row)) for row in cells):
            return other, filled
    return delimiter, headings


def _is_comment(line: str) -> bool:
    return bool(_COMMENT.match(line))


def _is_numbers(line: str, fewest: int) -> bool:
    """Whether a line is data. A title may hold a few numbers, such as a date."""
    if _is_comment(line):
        return False
    line = _END_COMMENT.sub("", line)
    counts = (sum(bool(NUMBER.fullmatch(c)) for c in _cells(line, d)) for d in _DELIMITERS[:-1])
    words = line.split()
    spaced = len(words) if all(NUMBER.fullmatch(word) for word in words) else 0
    return max(*counts, spaced) >= fewest


def _cells(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        cells = _SPACED_CELL.findall(line)
    elif '"' in line:
        try:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            cells = [line]
    else:
        cells = line.split(delimiter)
    return [cell.strip().strip("\"'").strip() for cell in cells]


def _count_units(cells: list[str], places: Mapping[str, int], columns: Columns) -> int:
    """Return how many cells hold a unit of their column, or 0 if this is no row of units."""
    if any(p >= len(cells) or NUMBER.fullmatch(cells[p]) for p in places.values()):
        return 0
    return sum(plain_unit(cells[place]) in columns[name].units for name, place in places.items())


def _add_units(units: dict[str, str], row: Row, places: Mapping[str, int]) -> None:
    line, cells = row
    for name, place in places.items():
        unit = plain_unit(cells[place])
        if unit and units[name] not in ("", unit):
            raise InputError(
                f"line {line} has {name} in {unit}, and another line in {units[name]}; keep one"
            )
        units[name] = units[name] or unit


def _heed_remarks(
    units: dict[str, str], lines: list[str], places: Mapping[str, int], columns: Columns
) -> None:
    """Take a row of units from a title or comment, and refuse to overlook one given in words."""
    for number, line in enumerate(lines, 1):
        splits = (_cells(line.lstrip("#% "), delimiter) for delimiter in _DELIMITERS)
        if cells := next((c for c in splits if _count_units(c, places, columns) > 1), None):
            _add_units(units, (number, cells), places)
    for number, line in enumerate(lines, 1):
        for name, unit in units_in_prose(line, columns):
            if units.get(name) == "" and columns[name].units[unit] != 1:
                raise InputError(
                    f"line {number} speaks of {name} in {unit}, but its heading has no unit. Head "
                    f"the column '{name} ({unit})' or '{name} ({next(iter(columns[name].units))})'"
                )


def _rows(
    lines: list[str], first: int, delimiter: str, headings: list[str], most: int
) -> Iterator[Row]:
    """Yield the rows that hold anything, one past `most` at the latest."""
    width = max(place for place, heading in enumerate(headings) if heading) + 1
    count = 0
    for number, line in enumerate(lines[first:], first + 1):
        cells = _cells(_END_COMMENT.sub("", line), delimiter)
        if not any(cell.strip("-=`:") for cell in cells) or _is_comment(line) or cells == headings:
            continue
        if any(cells[width:]):
            hint = "With decimal commas, separate the columns by semicolons"
            raise InputError(
                f"line {number} has more values than the header's {width} columns. "
                + (hint if delimiter == "," else "Name every column")
            )
        if delimiter == " " and len(cells) < width:
            raise InputError(f"line {number} has {len(cells)} of {width} values; fill in the rest")
        yield number, cells + [""] * (width - len(cells))
        if (count := count + 1) > most:
            return

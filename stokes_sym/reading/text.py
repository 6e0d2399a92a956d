"""The one place that reads a user's text file."""

import codecs
import gzip
import os
import re
import zlib
from pathlib import Path

from stokes_sym.errors import InputError, LimitError
from stokes_sym.limits import MAX_FILE_BYTES

# UTF-32 first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_PLAIN = str.maketrans(
    dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\uff0d", "-")
    | dict.fromkeys("\u00a0\u2002\u2003\u2007\u2009\u200a\u202f\u3000", " ")
    | dict.fromkeys("\u201c\u201d\u201e", '"')
    | dict.fromkeys("\u2018\u2019", "'")
    | dict.fromkeys("\u200b\ufeff\x1a", "")
)
_GZIP, _PIECE = b"\x1f\x8b", 1 << 24
UNREADABLE = "\ufffd"


def plain(text: str) -> str:
    """Replace typographic minus signs, spaces and quotes by their ASCII forms."""
    return text.translate(_PLAIN)


def read_text(path: str | os.PathLike[str], max_bytes: int = MAX_FILE_BYTES) -> str:
    """Return a file's text, with plain punctuation and "\\n" line ends, however it was saved."""
    try:
        data = _start(Path(path), max_bytes + 1)
    except (OSError, ValueError, EOFError, zlib.error) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"cannot read {path}: {reason}. Check the path.") from None
    if len(data) > max_bytes:
        raise LimitError(f"{path} is over the limit of {max_bytes:,} bytes; shorten or split it")
    try:
        text = _decode(data)
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text:
        raise InputError(f"{path} is not a text file, or is damaged. Save it as UTF-8 text.")
    return re.sub("\r+\n|\r", "\n", plain(text)) if "\r" in text else plain(text)


def _start(path: Path, size: int) -> bytes:
    """Return about the first `size` bytes, after undoing gzip. Memory follows the file's size."""
    pieces = []
    with path.open("rb") as stored:
        file = gzip.GzipFile(fileobj=stored) if stored.peek(2)[:2] == _GZIP else stored
        while size > 0 and (piece := file.read(min(size, _PIECE))):
            pieces.append(piece)
            size -= len(piece)
    return b"".join(pieces)


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    if b"\0" in data:
        return data.decode("utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return _decode_code_page(data)


def _decode_code_page(data: bytes) -> str:
    """Decode what the common Windows code pages agree on, and mark the rest as unreadable.

    A file does not say which page it uses: byte E8 is è in one and θ in another. A mark is
    harmless in a comment or title, and an error anywhere that it would change the result.
    """
    agreed = "\u2018\u2019\u201c\u201d\u2013\u00a0\u00b0\u00b7\u00b2\u00b3\u00b5"
    text = data.decode("cp1252", errors="replace")
    return "".join(c if c.isascii() or c in agreed else UNREADABLE for c in text)

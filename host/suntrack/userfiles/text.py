"""The one place that turns a user's file into text."""

import codecs
import io
import locale
import sys
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from suntrack.errors import SuntrackError

FilePath = str | PathLike[str]

MEGABYTE = 1_000_000
_HEAD_BYTES = 1 << 16
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),  # begins with UTF-16's mark, so it goes first
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_NOT_TEXT = (
    (b"PK\x03\x04", "a workbook or a zip archive: save the sheet as CSV, or unzip it"),
    (b"\xd0\xcf\x11\xe0", "an Excel or Word file: save it as CSV or plain text"),
    (b"\x1f\x8b", "compressed with gzip: unpack it first"),
    (b"%PDF", "a PDF: export the data as CSV"),
    (b"{\\rtf", "rich text: save it as plain text"),
)


class Text(NamedTuple):
    """A file's text with `\\n` line ends, and what it takes to save it the way it was."""

    content: str
    encoding: str
    has_mark: bool
    newline: str
    guessed: bool  # a legacy code page, which a file does not name

    def as_saved(self, content: str) -> str:
        """New content with this file's byte-order mark and line ends."""
        return "\ufeff" * self.has_mark + content.replace("\n", self.newline)


def read_text(path: FilePath, max_bytes: int, encoding: str | None = None) -> Text:
    """A whole file. A byte-order mark outranks `encoding`; with neither, the bytes decide."""
    codec, mark = _inspect(path, max_bytes, encoding)
    raw = Path(path).read_bytes()[mark:]
    if codec is None and _is_utf8_with_strays(raw):
        raw = raw.decode("utf-8", "suntrack.legacy").encode()
    for candidate in [codec] if codec else ["utf-8", _legacy_code_page(), "latin-1"]:
        try:
            content = raw.decode(candidate)
        except UnicodeError:
            continue
        newline = max(("\n", "\r\n", "\r"), key=lambda end: _count_line_ends(content, end))
        content = content.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a\0")
        return Text(content, candidate, mark > 0, newline, not codec and candidate != "utf-8")
    raise SuntrackError(f"{path} is not valid {codec} text: save it again as UTF-8")


def open_text(path: FilePath, max_bytes: int, encoding: str | None = None) -> io.TextIOWrapper:
    """A file too big to hold, as a stream with `\\n` line ends. Stray legacy bytes are read as such."""
    codec, mark = _inspect(path, max_bytes, encoding)
    stream = Path(path).open("rb")  # noqa: SIM115 (the wrapper closes it)
    stream.seek(mark)
    return io.TextIOWrapper(stream, codec or "utf-8", "replace" if codec else "suntrack.legacy")


def check_size(path: FilePath, max_bytes: int) -> None:
    file = Path(path)
    if not file.is_file():
        why = "is a folder or a device, not a file" if file.exists() else "does not exist"
        raise SuntrackError(f"{path} {why}: check the name")
    if (size := file.stat().st_size) > max_bytes:
        raise SuntrackError(
            f"{path} is {size / MEGABYTE:,.1f} MB, and the limit for such a file is "
            f"{max_bytes / MEGABYTE:,g} MB: check that it is the right one, or split it"
        )


def _inspect(path: FilePath, max_bytes: int, encoding: str | None) -> tuple[str | None, int]:
    """The encoding, where it is marked, given or plain to see, and the length of the mark."""
    check_size(path, max_bytes)
    with Path(path).open("rb") as stream:
        head = stream.read(_HEAD_BYTES)
    for start, what in _NOT_TEXT:
        if head.startswith(start):
            raise SuntrackError(f"{path} is {what}")
    for mark, codec in _MARKS:
        if head.startswith(mark):
            return codec, len(mark)
    if encoding:
        try:
            "a".encode(encoding)
        except (LookupError, ValueError):
            raise SuntrackError(f"unknown encoding {encoding!r}: use one like utf-8 or cp1256") from None
        if not codecs.lookup(encoding).name.startswith(("utf-16", "utf-32")):
            return encoding, 0
    return _wide_encoding(path, head.rstrip(b"\0")), 0


def _wide_encoding(path: FilePath, head: bytes) -> str | None:
    """In UTF-16, every other byte of digits and Latin letters is zero."""
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 and min(even, odd) <= max(even, odd) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    if b"\0" in head and sum(byte < 9 for byte in head[:1024]) > len(head[:1024]) / 50:
        raise SuntrackError(f"{path} is not a text file: check the name, or save it as UTF-8 text")
    return None


def _is_utf8_with_strays(raw: bytes) -> bool:
    """Text in a code page seldom happens to be valid UTF-8, so mostly valid means a pasted-in byte."""
    text = raw.decode("utf-8", "replace")
    strays = text.count("\ufffd")
    return 0 < 3 * strays <= len(text) - len(text.encode("ascii", "ignore"))


def _count_line_ends(content: str, end: str) -> int:
    return content.count(end) - (content.count("\r\n") if len(end) == 1 else 0)


def _legacy_code_page() -> str:
    """What Notepad and Excel call ANSI here; away from Windows, the commonest one."""
    own = locale.getencoding() if sys.platform == "win32" else ""
    return own if own.startswith("cp") and own != "cp65001" else "cp1252"


def _decode_as_legacy(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode(_legacy_code_page(), "replace"), error.end


codecs.register_error("suntrack.legacy", _decode_as_legacy)

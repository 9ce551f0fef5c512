"""The text inside a zip archive, a gzipped file or an .xlsx workbook."""

import gzip
import re
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from suntrack.errors import SuntrackError
from suntrack.userfiles.text import MEGABYTE, FilePath, check_size
from suntrack.userfiles.workbook import save_as_csv

MAX_UNPACKED_BYTES = 250 * MEGABYTE
_MAX_LAYERS = 2  # a zipped workbook
_MAX_NOTE_BYTES = 100_000
_NOT_DATA = re.compile(r"(?i)__macosx|(^|/)(\.|read.?me|licen[cs]e|metada)|\.(pdf|html?|md|xml|png|jpg)$")
# Where an archive holds several files, those most likely to be the data come first.
_LIKELY = (r"\.epw$", r"\.(csv|tsv|txt|dat|json|tm2|xlsx|gz)$", "")
_DAMAGE = (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, RuntimeError)


@dataclass
class Unpacked:
    """A path that opens the plain text, and prints as the file that the user named."""

    shown: str
    plain: Path
    notes: dict[str, bytes] = field(default_factory=dict)  # the small files that were packed with it
    warnings: list[str] = field(default_factory=list)

    def __fspath__(self) -> str:
        return str(self.plain)

    def __str__(self) -> str:
        return self.shown


@contextmanager
def unpacked(path: FilePath, max_bytes: int) -> Iterator[Unpacked]:
    """Any other file is passed on as it is. The content decides, not the name."""
    check_size(path, max_bytes)
    file = Unpacked(str(path), Path(path))
    if _packing(file) is None:
        yield file
        return
    with tempfile.TemporaryDirectory() as folder:
        for layer in range(_MAX_LAYERS):
            if packing := _packing(file):
                target = Path(folder, str(layer))
                try:
                    (_unzip if packing == "zip" else _gunzip)(file, target)
                except _DAMAGE as error:
                    raise SuntrackError(
                        f"{path} is a cut, damaged or locked {packing} file ({str(error)[:60]}): "
                        "download or save it again, with no password"
                    ) from None
                file.plain = target
        yield file


def _packing(file: Unpacked) -> str | None:
    with file.plain.open("rb") as stream:
        start = stream.read(4)
    return "zip" if start in (b"PK\x03\x04", b"PK\x05\x06") else "gzip" if start[:2] == b"\x1f\x8b" else None


def _gunzip(file: Unpacked, target: Path) -> None:
    with gzip.open(file.plain) as source:
        _copy(file, iter(lambda: source.read(MEGABYTE), b""), target)


def _unzip(file: Unpacked, target: Path) -> None:
    with zipfile.ZipFile(file.plain) as archive:
        members = [member for member in archive.infolist() if not member.is_dir()]
        names = {member.filename for member in members}
        if "xl/workbook.xml" in names:
            _check_unpacked_size(file, sum(member.file_size for member in members))
            file.warnings += save_as_csv(file, target)
            return
        if names & {"mimetype", "[Content_Types].xml"}:
            raise SuntrackError(f"{file} is an office document, but not .xlsx: save it as .xlsx or CSV")
        data = _choose(file, [member for member in members if not _NOT_DATA.search(member.filename)])
        _check_unpacked_size(file, data.file_size)
        with archive.open(data) as source:
            _copy(file, iter(lambda: source.read(MEGABYTE), b""), target)
        small = [member for member in members if member is not data and member.file_size < _MAX_NOTE_BYTES]
        file.notes = {PurePosixPath(member.filename).name: archive.read(member) for member in small[:50]}


def _choose(file: Unpacked, members: list[zipfile.ZipInfo]) -> zipfile.ZipInfo:
    for pattern in _LIKELY:
        found = [member for member in members if re.search(pattern, member.filename, re.IGNORECASE)]
        if len(found) == 1:
            return found[0]
        if found:
            names = ", ".join(repr(member.filename[:60]) for member in found[:4])
            raise SuntrackError(
                f"{file} holds {len(found)} files that could be the data ({names}): unzip it, and name one"
            )
    raise SuntrackError(f"{file} is a zip archive with no data in it: check that it is the right one")


def _copy(file: Unpacked, blocks: Iterator[bytes], target: Path) -> None:
    with target.open("wb") as copy:
        for block in blocks:
            _check_unpacked_size(file, copy.tell() + len(block))
            copy.write(block)


def _check_unpacked_size(file: Unpacked, size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise SuntrackError(
            f"{file} unpacks to more than {MAX_UNPACKED_BYTES / MEGABYTE:g} MB, which is the limit: "
            "unpack it yourself, or save it as CSV"
        )

"""An .xlsx workbook's fullest sheet, as CSV."""

import csv
import warnings
from datetime import datetime, time, timedelta
from pathlib import Path
from typing import Any

from suntrack.errors import SuntrackError
from suntrack.userfiles.text import MEGABYTE, FilePath

_MAX_TEXT_BYTES = 250 * MEGABYTE  # cells share their text, so a small workbook can hold a great deal
_MAX_SHEET_ROWS = 1_048_576  # Excel's own
_HALF_SECOND = timedelta(seconds=0.5)  # a time is kept as a part of a day, so it may fall just short
_DAMAGE = (ValueError, LookupError, TypeError, AttributeError, SyntaxError, OverflowError)


def save_as_csv(path: FilePath, target: Path) -> list[str]:
    """Returns a warning if another sheet is nearly as full."""
    from openpyxl import load_workbook

    copies: dict[str, Path] = {}
    room = _MAX_TEXT_BYTES
    try:
        with Path(path).open("rb") as stream, warnings.catch_warnings(action="ignore"):  # about styles
            for number, sheet in enumerate(load_workbook(stream, read_only=True, data_only=True).worksheets):
                copies[sheet.title] = target.with_suffix(f".{number}")
                room -= _save_sheet(path, sheet, copies[sheet.title], room)
        sizes = {title: copy.stat().st_size for title, copy in copies.items()}
        fullest, *others = sorted(sizes, key=lambda title: -sizes[title])
    except _DAMAGE as error:
        raise SuntrackError(f"{path} is a damaged workbook ({str(error)[:60]}): save it as CSV") from None
    copies[fullest].rename(target)
    if others and sizes[others[0]] > sizes[fullest] / 4:
        return [f"{path} has several sheets, and only {fullest!r} was read: for another, save it as CSV"]
    return []


def _save_sheet(path: FilePath, sheet: Any, target: Path, room: int) -> int:
    sheet.reset_dimensions()  # some programs write them wrongly
    with target.open("w", encoding="utf-8", newline="") as copy:
        writer = csv.writer(copy, lineterminator="\n")
        for number, row in enumerate(sheet.iter_rows(values_only=True)):
            cells = list(map(_spell, row))
            # A text file opened with the wrong separator has each whole line in the first column.
            room -= writer.writerow(cells) if any(cells[1:]) else copy.write("".join(cells) + "\n")
            if room < 0 or number > _MAX_SHEET_ROWS:
                raise SuntrackError(f"{path} holds more than a workbook's limit: save the sheet as CSV")
    return target.stat().st_size


def _spell(value: object) -> str:
    if isinstance(value, datetime):
        return f"{value + _HALF_SECOND:%Y-%m-%d %H:%M:%S}"
    if isinstance(value, time):
        value = datetime.combine(datetime.min, value) - datetime.min
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return "" if value is None else str(value).replace("\n", " ")

import gzip
import io
import zipfile
from datetime import UTC, timedelta

import numpy as np
import openpyxl
import pytest

from suntrack.errors import SuntrackError
from suntrack.userfiles import packed
from suntrack.weather import read_weather
from tests.support.weather_files import TURIN, epw, own_csv, seconds, sky

FRAME = sky("2026-04-10 00:30", 48)
CSV = own_csv(FRAME).encode()


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def workbook(*sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Notes on the station"])
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


LIGHT = list(FRAME.ghi.tz_localize(None).items())
MOMENTS = [["time", "GHI"], *([time - timedelta(milliseconds=2), ghi] for time, ghi in LIGHT)]
PACKED = {
    "gzip": gzip.compress(CSV),
    "zip": zipped({"data/w.csv": CSV, "README.txt": "Hello", "__MACOSX/data/._w.csv": "x"}),
    "zip of an EPW": zipped({"w.stat": "x", "w.epw": epw(FRAME), "w.txt": "x"}),
    "workbook": workbook(MOMENTS),
    "dates beside times": workbook(
        [["Date", "Time", "GHI"], *([t.date(), t.time(), ghi] for t, ghi in LIGHT)]
    ),
    "lines in one column": workbook([[line] for line in CSV.decode().splitlines()]),
    "zipped workbook": zipped({"w.xlsx": workbook(MOMENTS)}),
}


@pytest.fixture
def read(tmp_path):
    def call(content):
        (tmp_path / "w.bin").write_bytes(content)
        return read_weather(tmp_path / "w.bin", TURIN, zone=UTC)

    return call


@pytest.mark.parametrize("kind", PACKED)
def test_a_packed_file_reads_as_a_plain_one(read, kind):
    weather = read(PACKED[kind])
    assert np.array_equal([weather.times, weather.ghi], [seconds(FRAME), FRAME.ghi])
    assert "file w.bin" in weather.source


def test_a_second_full_sheet_is_mentioned(read):
    assert "only 'Sheet1' was read" in read(workbook(MOMENTS, MOMENTS[:30])).warnings[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (PACKED["gzip"][:-20], "cut, damaged or locked gzip"),
        (PACKED["zip"][:-20], "cut, damaged or locked zip"),
        (zipped({"2023.csv": CSV, "2024.csv": CSV}), "2 files that could be the data"),
        (zipped({}), "no data in it"),
        (zipped({"mimetype": "x", "content.xml": "x"}), "not .xlsx"),
        (zipped({"xl/workbook.xml": "x"}), "damaged workbook"),
        (workbook([*MOMENTS[:3], [LIGHT[3][0], "dull"], *MOMENTS[5:]]), "w.bin, line 4: GHI 'dull'"),
    ],
    ids=range(7),
)
def test_refusals(read, content, message):
    with pytest.raises(SuntrackError, match=message):
        read(content)


@pytest.mark.parametrize("kind", ["gzip", "zip", "workbook"])
def test_the_unpacked_size_has_a_limit(read, monkeypatch, kind):
    monkeypatch.setattr(packed, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(SuntrackError, match="which is the limit"):
        read(PACKED[kind])

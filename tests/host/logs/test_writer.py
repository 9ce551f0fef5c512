import json
import subprocess
import sys

import pandas as pd
import pytest

from suntrack.errors import SuntrackError
from suntrack.logs.writer import LogWriter
from tests.released.surface import SAMPLES
from tests.support.logs import MIDNIGHT, NOON, baghdad, poses, read_rows

POSE = next(poses(baghdad(), [NOON]))


def test_plain_pandas_reads_it_and_settings_come_once_a_session_and_on_change(tmp_path):
    path = tmp_path / "log.csv"
    with LogWriter(path, baghdad()) as log:
        log.write(POSE, NOON + 0.7)
        assert len(read_rows(path)) == 1
        log.write(POSE)
        log.use_settings(baghdad({"tracking.tolerance": 2}))
        log.write(POSE)
    with LogWriter(path, baghdad()) as log:
        log.write(POSE)
    assert path.read_text().startswith(
        "time,mode,state,sun_elevation,sun_azimuth,surface_tilt,surface_azimuth,pan,tilt,"
    )
    table = pd.read_csv(path)
    assert table["time"][0] == table["host_time"][0] == "2026-06-21T09:00:00Z"
    assert list(table["latitude"]) == [33.31] * 4
    assert list(table["settings"].notna()) == [True, False, True, True]
    assert json.loads(table["settings"][2])["tracking.tolerance"] == 2


def test_a_file_cut_at_any_byte_is_mended_and_keeps_its_whole_rows(tmp_path):
    path = tmp_path / "log.csv"
    with LogWriter(path, baghdad()) as log:
        log.write(POSE | {"seq": 1})
        log.write(POSE | {"seq": 2})
    whole, good = path.read_bytes(), read_rows(path)
    for cut in range(len(whole) + 1):
        path.write_bytes(whole[:cut])
        with LogWriter(path, baghdad()) as log:
            log.write(POSE | {"seq": 3})
        *old, new = read_rows(path)
        assert new == good[0] | {"seq": "3"}
        assert len(old) >= whole[:cut].count(b"\n") - 1
        assert [row | {"settings": ""} for row in old] == [row | {"settings": ""} for row in good[: len(old)]]


@pytest.mark.parametrize("content", [b"time,ghi\n2026-06-21,800\n", b"notes", b"\n", b"PK\x03\x04"])
def test_another_file_is_left_alone(tmp_path, content):
    path = tmp_path / "mine.csv"
    path.write_bytes(content)
    with pytest.raises(SuntrackError, match="not a suntrack log"), LogWriter(path, baghdad()):
        pass
    assert path.read_bytes() == content


@pytest.mark.skipif(sys.platform == "win32", reason="no advisory locks")
def test_two_writers_cannot_share_a_file(tmp_path):
    path = tmp_path / "log.csv"
    with LogWriter(path, None), pytest.raises(SuntrackError, match="another suntrack"), LogWriter(path, None):
        pass


def test_the_boards_text_cannot_become_a_formula_or_an_escape(tmp_path):
    path = tmp_path / "log.csv"
    hostile = {"mode": "=1+1", "state": "\x1b[2J\n@x", "fault": "-2;+3", "pan": "=A1", "tilt": float("nan")}
    with LogWriter(path, baghdad({"site.name": "x;=1+1"})) as log:
        log.write(POSE | hostile | {"time": 1e30})
    (row,) = read_rows(path)
    assert [row[name] for name in (*hostile, "time")] == ["?1?1", "??2J??x", "?2??3", "", "", ""]
    assert ";" not in path.read_text()
    assert json.loads(row["settings"])["site.name"] == "x;=1+1"


def test_daily_files_turn_at_the_sites_midnight_and_each_has_the_settings(tmp_path):
    with LogWriter(tmp_path / "roof.csv", baghdad(), daily=True) as log:
        for time in (MIDNIGHT - 1, MIDNIGHT, None):
            log.write(POSE | {"time": time})
    files = {path.name: read_rows(path) for path in tmp_path.iterdir()}
    assert {name: len(rows) for name, rows in files.items()} == {
        "roof-2026-06-20.csv": 1,
        "roof-2026-06-21.csv": 2,
    }
    assert all(rows[0]["settings"] for rows in files.values())


def test_it_loads_no_heavy_library():
    code = "import sys, suntrack.logs.writer; sys.exit('pandas' in sys.modules or 'numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_a_released_log_keeps_its_shape_until_a_row_needs_more(tmp_path):
    path, before = tmp_path / "log.csv", (SAMPLES / "log.csv").read_bytes()
    path.write_bytes(before + b"2026-06-21T09:")
    first, second = poses(baghdad(), [NOON, NOON + 60])
    with LogWriter(path, baghdad()) as log:
        log.write(first)
        assert path.read_bytes().startswith(before)
        narrow = read_rows(path)
        log.write(second | {"panel_w": 4.5})
    *old, new = read_rows(path)
    assert [{key: row[key] for key in narrow[0]} for row in old] == narrow
    assert ({row["panel_w"] for row in old}, new["panel_w"], new["kind"]) == ({""}, "4.5", "pose")

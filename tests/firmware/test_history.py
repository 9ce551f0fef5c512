"""The history in the board's flash: bounded, whole after any power cut, and never in the way."""

import base64
import itertools
import zlib

import pytest

from suntrack.virtual.flash_memory import BLOCK
from tests.firmware.test_unix_port import run_firmware
from tests.support.history import Recorder, stored
from tests.support.rig import JUNE_MORNING, settings_for
from tests.support.unix_board import run_micropython

DAY_S = 86400
MONTHLY = {"tracking__mode": "monthly"}


class Cut(BaseException):
    pass


def whole(board, kind):
    """The cells of each entry whose checksum is right."""
    lines = (line.partition(b",") for line in stored(board, kind))
    return [body.decode().split(",") for crc, _, body in lines if crc == b"%08x" % zlib.crc32(body)]


def times(board, kind):
    return [int(cells[8]) if cells[8] else None for cells in whole(board, kind)]


def test_the_default_tracker_keeps_each_quarter_hour_and_loads_no_more_until_asked(rig):
    board = rig().run(2 * 3600 + 90)
    assert [time // 900 for time in times(board, "q")] == [JUNE_MORNING // 900 + n for n in range(1, 9)]
    assert not any("pages" in name or "meter" in name for name in board.runtime.ever_loaded)
    assert board.ask("history")["files"] == [["q0", len(board.flash.files["suntrack-history-q0"])]]


def test_it_keeps_30_days_of_quarter_hours_and_two_years_of_days_in_bounded_room(rig):
    board = rig()
    recorder, end = Recorder(board, settings_for(**MONTHLY)), JUNE_MORNING + 1300 * DAY_S
    longest = {"wind_m_s": 12.3, "gust_m_s": 23.4, "panel_v": 35.12, "panel_w": 412.34, "measured": True}
    longest |= {
        "energy_wh": 3456.78,
        "reference_wh": 2345.67,
        "pan_commanded": -123.456,
        "tilt_commanded": 45.678,
    }
    recorder.config = 16777215
    recorder.checkpoint.save()  # its files are no part of the history
    free = board.flash.free
    for time in range(JUNE_MORNING, end, DAY_S):
        recorder.pose(time, **longest)
        assert time < JUNE_MORNING + 731 * DAY_S or time % 50 or len(stored(board, "d")) >= 731
    for time in range(end, end + 45 * DAY_S, 900):
        recorder.pose(time, **longest)
        if time > end + 31 * DAY_S and time % 9000 == 0:
            assert 30 * 96 < len(stored(board, "q")) <= 3500
            assert free - board.flash.free < 600_000
    assert 731 <= len(whole(board, "d")) <= 1000
    assert times(board, "q")[-30 * 96 :] == list(range(end + 15 * DAY_S, end + 45 * DAY_S, 900))


def test_a_power_cut_at_every_write_loses_no_finished_entry(rig):
    """The writes cross a midnight, and both kinds of file fill up and give up their oldest."""
    board = rig()
    filler = b"\n%08x,%s" % (zlib.crc32(b",,,,,,,,1"), b",,,,,,,,1")
    first = board.flash.files | {f"suntrack-history-q{n}": filler * (500 - 2 * (n == 6)) for n in range(7)}
    first |= {f"suntrack-history-d{n}": filler * 250 for n in range(4)}
    moments = range(JUNE_MORNING + 13 * 3600, JUNE_MORNING + 15 * 3600, 900)
    for cut_at in itertools.count():
        writes = itertools.count()

        def cut(writes=writes, cut_at=cut_at):
            if next(writes) == cut_at:
                raise Cut

        board.flash.files, board.flash.before_write = dict(first), lambda: None
        recorder = Recorder(board, settings_for(**MONTHLY))
        recorder.pose(moments[0])
        recorder.checkpoint.save()
        board.flash.before_write, finished, was_cut = cut, [], False
        for time in moments[1:]:
            try:
                recorder.pose(time)
                finished.append(time)
            except Cut:
                was_cut = True
                recorder.restart()
                recorder.pose(time + 60)
        kept = times(board, "q")
        assert set(finished) <= set(kept)
        assert len(kept) > 30 * 96
        assert len(times(board, "d")) > 731
        assert moments[0] <= times(board, "d")[-1] < moments[-1]
        if not was_cut:
            break
    assert cut_at > 25


def test_it_leaves_room_for_the_state_and_gives_up_quarter_hours_before_days(rig):
    board = rig()
    board.flash.capacity = 48 * BLOCK
    recorder = Recorder(board, settings_for(**MONTHLY))
    for time in range(JUNE_MORNING, JUNE_MORNING + 25 * DAY_S, 900):
        recorder.pose(time)
        assert board.flash.free >= 14 * BLOCK
    assert times(board, "q")[-1] == time
    assert len(times(board, "d")) == 25


@pytest.mark.parametrize("worn", [False, True])
def test_a_full_or_worn_flash_stops_only_the_history(rig, worn):
    board = rig().run(1000)
    board.flash.files["data.csv"], board.flash.full = bytes(board.flash.free), worn
    assert board.run(3600).status["state"] == "tracking"
    del board.flash.files["data.csv"]
    board.flash.full = False
    assert (len(times(board.run(1800), "q")), board.starts) == (3, 0)


def test_without_a_clock_the_entries_have_no_time_and_name_the_fault(rig):
    board = rig()
    board.chip.connected = False
    entries = whole(board.run(3600), "q")
    assert [(cells[2], cells[8], cells[11]) for cells in entries] == [("clock_missing", "", "no_clock")] * 4


def test_a_clock_that_is_set_back_overwrites_nothing(rig):
    board = rig().run(1900)
    before = times(board, "q")
    board.ask("time 2025-01-01T12:05Z")
    after = times(board.run(1600), "q")
    assert after[:2] == before
    assert len(after) == 5
    assert max(after[2:]) < before[0]


def test_restarts_in_a_loop_write_no_more_than_a_quiet_run(rig):
    board = rig(**MONTHLY)
    for _ in range(90):
        board.run(20).reset()
    assert len(stored(board, "q")) <= 2


@pytest.mark.parametrize("words", ["q9", "q0 -1", "q0 x", "q0 99999999999", "../suntrack-settings.json 0"])
def test_only_its_own_pages_can_be_asked_for(rig, words):
    assert "no such page" in rig().run(1000).ask("history " + words)["error"]


def test_micropython_writes_and_serves_what_cpython_does(rig, tmp_path):
    run_firmware(tmp_path, [4000], b"", **MONTHLY)
    written = (tmp_path / "flash" / "suntrack-history-q0").read_bytes()
    code = "from suntrack_firmware.links.history_pages import answer; print(answer('q0', '0')['page'])"
    assert base64.b64decode(run_micropython(code, tmp_path / "flash")) == written
    board = rig(**MONTHLY).run(1900)
    expected = whole(board, "q")
    board.flash.files["suntrack-history-q0"] = written
    assert [cells[10:] for cells in whole(board, "q")[:2]] == [cells[10:] for cells in expected]

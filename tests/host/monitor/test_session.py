import csv
import gc
import os
import random
import signal
import subprocess
import sys
import time

import pytest

from suntrack.board.virtual import VirtualConnection
from suntrack.errors import SuntrackError
from suntrack.logs.checker import Checker
from suntrack.logs.writer import LogWriter
from suntrack.monitor.session import Session
from tests.support.logs import NOON, baghdad, poses, read_rows
from tests.support.wire import UNPLUG, ScriptedConnection, ScriptedPort, Silent, line

needs_pty = pytest.mark.skipif(sys.platform == "win32", reason="needs a pty")


class NoisyBoard:
    """Knows which of its records went out whole. `intact` is made in advance, so it does not grow."""

    def __init__(self, count):
        self.intact = bytearray(count)
        self.lost = self.unplugged = 0
        self.now, self.seq, self.boot = NOON, 0, 1
        self.blocks = {}

    def answer(self, number, command):
        self.seq += 1
        return line("reply", self.seq, self.boot, id=number, ok=command == "get", settings=baghdad())

    def chunks(self):
        chance = random.Random(6)
        for index, pose in enumerate(poses(baghdad(), range(NOON, NOON + 60 * len(self.intact), 60))):
            if index + 1 in (len(self.intact) // 5, len(self.intact)):
                gc.collect()
                self.blocks[index + 1] = sys.getallocatedblocks()
            self.now, self.seq = pose["time"], self.seq + 1
            data = line("pose", self.seq, self.boot, config=7, **pose)
            at, luck = (
                chance.randrange(1, len(data) - 2),
                chance.random() if 0 < index < len(self.intact) - 1 else 1,
            )
            self.intact[index] = luck >= 0.03
            self.lost += luck < 0.03
            if luck < 0.01:
                yield data[:at] + bytes([data[at] ^ 1 << chance.randrange(8)]) + data[at + 1 :]
            elif luck < 0.02:
                yield data[:at] + data[at + 1 :]
            elif luck < 0.027:
                yield data[:at]
            elif luck < 0.03:
                self.unplugged += 1
                yield from (data[:at], UNPLUG, data[at:])
            elif luck < 0.04:
                yield chance.randbytes(chance.randrange(300)) + data[:-2]
            elif luck < 0.041:
                yield data + b"ets Jul 29 2019 12:21:46\r\n\xfe\x80"
                self.seq, self.boot = 0, self.boot + 1
            else:
                yield from (data[:at], data[at:])


@pytest.mark.parametrize("count", [20_000, pytest.param(100_000, marks=pytest.mark.soak)])
def test_noisy_records_are_each_logged_once_in_flat_memory(tmp_path, count):
    board = NoisyBoard(count)
    connection = ScriptedConnection(ScriptedPort(board.chunks(), board.answer, True), lambda: board.now)
    with LogWriter(tmp_path / "log.csv", None) as log, pytest.raises(KeyboardInterrupt):
        session = Session(connection, Checker(), log)
        session.run(Silent())
    with log.path.open(newline="") as file:
        logged = [row["time"] for row in csv.DictReader(file)]
    whole = (time.gmtime(NOON + 60 * index) for index, intact in enumerate(board.intact) if intact)
    assert logged == [time.strftime("%Y-%m-%dT%H:%M:%SZ", moment) for moment in whole]
    counts = connection.link.counts
    assert (counts.missed, counts.resets, connection.closed) == (board.lost, board.boot - 1, board.unplugged)
    assert board.lost > 0.025 * count
    assert session.settings == baghdad()
    assert session.poses_off == 0
    # One object kept for each record would be 16,000 or more. A batch waiting for its check is under 6,000.
    assert board.blocks[count] - board.blocks[count // 5] < 8_000


def test_a_crash_gets_no_command_and_the_restart_is_followed():
    first, second = poses(baghdad(), [NOON, NOON + 60])
    sent_while_down = []

    def chunks():
        yield line(seq=1, config=1, **first) + b"Traceback (most recent call last):\r\n>>> "
        before = len(port.written)
        yield from [b""] * 50
        sent_while_down.append(len(port.written) - before)
        yield line(seq=1, boot=2, config=1, **second)

    port = ScriptedPort(chunks())
    session, view = Session(ScriptedConnection(port), Checker()), Silent()
    with pytest.raises(KeyboardInterrupt):
        port._interrupt = True
        session.run(view)
    assert sent_while_down == [0]
    assert all(data.startswith(b"\x15#") for data in port.written)
    assert session.poses == 2
    assert "MicroPython's prompt" in view.notices[0]


def test_a_board_that_starts_at_its_prompt_is_an_error():
    port = ScriptedPort(answer=lambda *_: b"#1 get\r\n>>> ")
    with pytest.raises(SuntrackError, match="prompt"):
        Session(ScriptedConnection(port), Checker()).run(Silent())
    assert len(port.written) == 1


def test_settings_that_change_on_the_board_reach_the_checker_and_the_log(tmp_path):
    connection = VirtualConnection(baghdad(), NOON, warm=True)
    board = connection.board
    board.after(200, lambda: board.send(b"set mount.heading 150\r"))
    board.after(500, board.reset)
    with LogWriter(tmp_path / "log.csv", None) as log:
        session = Session(connection, Checker(), log)
        session.run(Silent(), 20)
    connection.close()
    rows = read_rows(log.path)
    assert rows[0]["host_time"] == "2026-06-21T09:00:00Z"  # at once, not at the next minute
    assert ["heading" in row["settings"] for row in rows if row["settings"]] == [False, True, False]
    assert (session.poses_off, connection.link.counts.resets) == (0, 1)


@needs_pty
def test_a_real_process_follows_a_replugged_port_and_kill_9_loses_one_row_at_most(tmp_path):
    name, log = tmp_path / "port", tmp_path / "log.csv"

    def plug():
        master, slave = os.openpty()
        name.unlink(missing_ok=True)
        name.symlink_to(os.ttyname(slave))
        return master, slave

    def wait_for(text):
        assert any(text in output for output in monitor.stdout)

    master, slave = plug()
    command = [sys.executable, "-m", "suntrack", "monitor", "--port", name, "--log", log]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as monitor:
        try:
            number = int(os.read(master, 100).split()[0][2:])
            os.write(master, line("reply", id=number, ok=True, settings=baghdad()))
            for seq, pose in enumerate(poses(baghdad(), range(NOON, NOON + 60 * 40, 60)), 2):
                os.write(master, line(seq=seq, config=1, **pose))
                if seq == 21:
                    wait_for("09:19:00Z")
                    old, (master, slave) = (master, slave), plug()
                    list(map(os.close, old))
                    wait_for("is back")
            wait_for("09:39:00Z")
            os.write(master, line(seq=42, config=1, **pose))
        finally:
            monitor.send_signal(signal.SIGKILL)
    os.close(master)
    os.close(slave)
    assert [int(row["seq"]) for row in read_rows(log)][:40] == list(range(2, 42))

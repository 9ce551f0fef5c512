"""The PC's commands reach an ESP32 that sleeps behind a UART bridge."""

import math
from types import SimpleNamespace

import pytest

from suntrack.board import ports
from suntrack.board.link import Link
from suntrack.board.waking import WakingPort, knock, may_be_deaf
from suntrack.virtual.port import VirtualPort


class Bridge(VirtualPort):
    """What the board sends piles up whether or not it is read."""

    @property
    def in_waiting(self):
        self._unread += self.board.read()
        return len(self._unread)


def asleep(rig, seconds):
    board = rig(platform="esp32", board__type="esp32", board__sleep=True).run(seconds)
    assert board.asleep
    return board, Bridge(board, math.inf)


@pytest.mark.parametrize("seconds", [100, 100.7, 101.4, 119.99])
def test_a_command_is_run_once(rig, seconds):
    board, port = asleep(rig, seconds)
    link = Link(WakingPort(port, lambda: board.now, board.run_for), lambda: board.now)
    assert link.request("move 0 0")["ok"]
    board.run_for(600)
    assert board.asleep
    assert link.request("jog tilt 5")["tilt"] == 5
    assert link.counts.damaged == 0


def test_it_stays_awake_while_it_is_listened_to(rig):
    board, port = asleep(rig, 100)
    waking = WakingPort(
        SimpleNamespace(in_waiting=0, write=port.write, read=lambda _: b""), lambda: board.now, board.run_for
    )
    waking.write(b"\r")
    before = board.parts["light_sleep"].asleep_s
    for _ in range(300):
        board.run_for(1)
        waking.read(1)
    assert board.parts["light_sleep"].asleep_s == before


def test_after_a_knock_ctrl_c_reaches_the_repl_where_one_more_does_no_harm(rig):
    board, port = asleep(rig, 100)
    knock(port, board.run_for)
    board.send(b"\x03")
    assert board.run(1).at_repl
    began = board.now
    assert b"Traceback" not in knock(port, board.run_for)
    assert board.now - began < 0.1


def test_only_a_usb_port_that_is_not_a_picos_is_knocked_on(monkeypatch):
    found = [
        SimpleNamespace(device=name, vid=vid, pid=1, serial_number=name, location=name)
        for name, vid in (("pico", 0x2E8A), ("bridge", 0x10C4))
    ]
    monkeypatch.setattr(ports.list_ports, "comports", lambda: found)
    assert [may_be_deaf(name) for name in ("pico", "bridge", "pty")] == [False, True, False]

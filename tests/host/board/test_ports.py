import errno
import io
import os
import sys
from types import SimpleNamespace

import pytest
import serial

from suntrack.board import ports
from suntrack.board.link import Disconnected, Link
from suntrack.board.ports import PortIdentity, close_port, find_port, open_port
from suntrack.board.repl import open_repl
from suntrack.errors import SuntrackError


def usb(device, vid=0x2E8A, serial_number="E661", location="1-1", pid=5):
    return SimpleNamespace(device=device, vid=vid, pid=pid, serial_number=serial_number, location=location)


@pytest.fixture
def plugged(monkeypatch):
    present = [usb("/dev/ttyS0", None, None, None)]
    monkeypatch.setattr(ports.list_ports, "comports", lambda: present)
    return present


def test_the_one_board_is_found_among_other_ports(plugged):
    plugged += [usb("COM3", vid=0x1546), usb("COM4", pid=0x000C), usb("COM7")]
    assert find_port(None) == "COM7"
    assert find_port("COM3") == "COM3"


def test_no_board_says_how_to_install_micropython(plugged):
    plugged.append(usb("COM3", vid=0x1546))
    with pytest.raises(SuntrackError, match=r"BOOTSEL.*micropython\.org.*COM3"):
        find_port(None)


def test_several_boards_are_listed_or_asked_about(plugged, monkeypatch):
    plugged += [usb("COM3"), usb("COM4", 0x10C4, "0001")]
    with pytest.raises(SuntrackError, match=r"--port from COM3 \(Raspberry Pi Pico.*COM4"):
        find_port(None)

    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setattr(sys, "stdin", Terminal("9\n2\n"))
    monkeypatch.setattr(sys, "stderr", Terminal())
    assert find_port(None) == "COM4"


def test_a_board_is_found_again_under_another_name(plugged):
    plugged.append(usb("/dev/ttyACM0"))
    identity = PortIdentity.of("/dev/ttyACM0")
    plugged[1] = usb("/dev/ttyACM0", serial_number="other")
    assert identity.locate() is None
    with pytest.raises(SuntrackError, match="did not come back"):
        identity.wait(0)
    plugged.append(usb("/dev/ttyACM1", location="1-4"))
    assert identity.locate() == "/dev/ttyACM1"


def test_a_twin_without_a_serial_number_is_not_taken_for_it(plugged):
    plugged += [usb("COM3", 0x1A86, None, "1-1"), usb("COM4", 0x1A86, None, "1-2")]
    identity = PortIdentity.of("com3")
    del plugged[1]
    assert identity.locate() is None
    plugged.append(usb("COM9", 0x1A86, None, "1-1"))
    assert identity.locate() == "COM9"


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pty")
def test_a_pty_opens_once(tmp_path):
    master, slave = os.openpty()
    name = os.ttyname(slave)
    port = open_port(name)
    with pytest.raises(SuntrackError, match="busy: close Thonny"):
        open_port(name)
    close_port(port)
    assert PortIdentity.of(name).wait(0) == name
    os.close(master)
    os.close(slave)
    with pytest.raises(SuntrackError, match="there is no port"):
        open_port(str(tmp_path / "gone"))
    (tmp_path / "file").touch()
    with pytest.raises(SuntrackError, match="not a serial port"):
        open_port(str(tmp_path / "file"))


@pytest.mark.parametrize(
    ("cause", "fix"),
    [
        ((errno.EACCES, "could not open port"), "usermod -aG dialout"),
        (("could not open port 'COM3': PermissionError(13, 'Access is denied.', None, 5)",), "busy"),
        (("could not open port 'COM3': FileNotFoundError(2, 'The system cannot find', None, 2)",), "no port"),
    ],
)
def test_a_port_that_will_not_open_gets_its_fix(cause, fix, monkeypatch):
    def refuse(*_, **__):
        raise serial.SerialException(*cause)

    monkeypatch.setattr(serial, "Serial", refuse)
    with pytest.raises(SuntrackError, match=fix):
        open_port("COM3")


def test_rts_falls_before_dtr():
    steps = []

    class Port:
        def __setattr__(self, name, value):
            steps.append((name, value))

        def close(self):
            steps.append("close")

    close_port(Port())
    assert steps == [("rts", False), ("dtr", False), "close"]


class Cp210x(serial.SerialBase):
    """As Windows drives it, wired as on an ESP32 board: RTS without DTR is a reset."""

    def open(self):
        self.is_open, self.lines, self.resets = True, {"dtr": False, "rts": False}, 0
        self._update_rts_state()  # the first open sets one line and then the other
        self._update_dtr_state()

    def _update_rts_state(self):
        self._drive(rts=self.rts)

    def _update_dtr_state(self):
        self._drive(dtr=self.dtr)

    def _drive(self, **line):
        self.lines |= line
        self.resets += self.lines == {"dtr": False, "rts": True}


@pytest.mark.parametrize("name", ["COM10", "com10", r"\\.\COM10"])
def test_opening_a_cp210x_on_windows_does_not_reset_an_esp32(name, plugged, monkeypatch):
    plugged += [usb("COM1"), usb("COM10", 0x10C4, "0001")]
    monkeypatch.setattr(serial, "Serial", Cp210x)
    monkeypatch.setattr(ports, "sys", SimpleNamespace(platform="win32"))
    port = open_port(name)
    assert (port.port, port.baudrate, port.lines) == (name, 115200, {"dtr": True, "rts": True})
    close_port(port)
    assert port.resets == 0


def test_elsewhere_a_cp210x_opens_with_both_lines_up(plugged, monkeypatch):
    """Linux raises both as it opens. Asking for them low would drop DTR first, which is a reset."""
    plugged.append(usb("/dev/ttyUSB0", 0x10C4, "0001"))
    asked = []
    monkeypatch.setattr(Cp210x, "open", lambda port: asked.append((port.dtr, port.rts)))
    monkeypatch.setattr(serial, "Serial", Cp210x)
    monkeypatch.setattr(ports, "sys", SimpleNamespace(platform="linux"))
    open_port("/dev/ttyUSB0")
    assert asked == [(True, True)]


@pytest.fixture
def vanish():
    termios = pytest.importorskip("termios")

    def fail(*_, **__):
        raise termios.error(errno.EIO, "Input/output error")

    return fail


@pytest.fixture
def pty(vanish):
    near, far = os.openpty()
    yield os.ttyname(far)
    os.close(near)
    os.close(far)


@pytest.mark.parametrize("call", ["tcsetattr", "tcflush"])
def test_a_port_that_vanishes_as_it_opens_gets_one_line(call, cli, pty, vanish, monkeypatch):
    monkeypatch.setattr(f"termios.{call}", vanish)
    assert "plug it in again" in cli("send", "status", "--port", pty).error
    with pytest.raises(SuntrackError, match="plug it in again"):
        PortIdentity.of(pty).wait(0)


def test_a_port_that_vanishes_before_mpremote_opens_it(pty, vanish, monkeypatch):
    monkeypatch.setattr(serial, "serial_for_url", vanish)
    with pytest.raises(SuntrackError, match="plug it in again"), open_repl(pty):
        pass


@pytest.mark.parametrize("call", ["read", "write"])
def test_a_port_that_vanishes_in_use_is_a_lost_board(call, pty, vanish, monkeypatch):
    monkeypatch.setattr(serial.Serial, call, vanish)
    with open_port(pty) as port, pytest.raises(Disconnected):
        Link(port).request("status")
    with pytest.raises(SuntrackError, match="lost the board"), open_repl(pty):
        pass


def test_a_port_that_has_vanished_closes(pty, vanish, monkeypatch):
    port = open_port(pty)
    with monkeypatch.context() as patch:
        patch.setattr(serial.Serial, "_update_rts_state", vanish)
        close_port(port)
        assert not port.is_open
        patch.setattr(serial.Serial, "close", vanish)
        close_port(port)


def test_a_port_that_vanishes_while_they_are_listed(monkeypatch):
    vendor_files = iter([None, "2e8a"])  # pyserial reads a missing file as None
    monkeypatch.setattr(ports.list_ports, "comports", lambda: [usb("COM7", int(next(vendor_files), 16))])
    assert find_port(None) == "COM7"

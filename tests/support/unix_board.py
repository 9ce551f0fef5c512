"""MicroPython's unix port as a board: its REPL on a pty, a folder as its flash, and main.py at each reset."""

import contextlib
import os
import select
import shutil
import signal
import subprocess
import sysconfig
import threading
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
FAKES = Path(__file__).with_name("unix_port")


def micropython():
    found = shutil.which("micropython", path=sysconfig.get_path("scripts")) or shutil.which("micropython")
    if not found:
        pytest.skip("there is no micropython for this system")
    return found


def run_micropython(code, cwd=None):
    """What the code prints, with the board's packages imported from their source."""
    path = ":".join(map(str, (ROOT / "shared", ROOT / "firmware", FAKES)))
    environment = os.environ | {"MICROPYPATH": path, "TZ": "UTC"}
    done = subprocess.run(
        [micropython(), "-c", code], env=environment, cwd=cwd, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr
    return done.stdout


class UnixBoard:
    def __init__(self, folder):
        self.program = micropython()
        self.root = folder / "flash"
        self.root.mkdir(parents=True)
        self._near, self._far = self._raw_pty()
        os.set_blocking(self._near, False)
        self.port = os.ttyname(self._far)
        self._closed = False
        self._process = None
        self._thread = threading.Thread(target=self._live, daemon=True)
        self._thread.start()

    @property
    def chip_offset_s(self):
        return float((self.root.parent / "chip_offset").read_text())

    def files(self):
        found = {}
        for path in filter(Path.is_file, self.root.rglob("*")):
            with contextlib.suppress(FileNotFoundError):  # the running firmware has just renamed it
                found[path.relative_to(self.root).as_posix()] = path.read_bytes()
        return found

    def put(self, files):
        """As `flash` would, without the seconds that its copying takes, and restart."""
        for name, data in files.items():
            (self.root / name).parent.mkdir(parents=True, exist_ok=True)
            (self.root / name).write_bytes(data)
        self.reset()

    def reset(self):
        old = self._process
        if old:
            old.kill()
        while self._process is old:
            threading.Event().wait(0.01)

    def close(self):
        self._closed = True
        self._thread.join()
        os.close(self._near)
        os.close(self._far)

    @staticmethod
    def _raw_pty():
        import tty

        near, far = os.openpty()
        tty.setraw(far)
        return near, far

    def _live(self):
        while not self._closed:
            near, far = self._raw_pty()
            main = ["-i", "main.py"] if (self.root / "main.py").exists() else []
            environment = {"MICROPYPATH": f":{FAKES}:.frozen", "TZ": "UTC", "PATH": os.defpath}
            self._process = subprocess.Popen(
                [self.program, *main], stdin=far, stdout=far, stderr=far, cwd=self.root, env=environment
            )
            self._relay(near, running=bool(main))
            self._process.kill()
            self._process.wait()
            os.close(near)
            os.close(far)

    def _relay(self, inner, running):
        """A board turns Ctrl-C into an exception; here that takes a signal."""
        printed, interrupted = b"", False
        while not self._closed and self._process.poll() is None:
            ready = select.select([self._near, inner], [], [], 0.02)[0]
            if inner in ready:
                data = os.read(inner, 4096)
                printed = printed[-3:] + data
                running = running and b">>> " not in printed
                with contextlib.suppress(BlockingIOError):
                    os.write(self._near, data)
            if self._near in ready and not (running and interrupted):
                with contextlib.suppress(BlockingIOError):
                    data = os.read(self._near, 4096)
                    if running and b"\x03" in data:
                        self._process.send_signal(signal.SIGINT)
                        interrupted, data = True, data.partition(b"\x03")[2]
                    os.write(inner, data)

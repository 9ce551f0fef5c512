import json
import os
import socket
from contextlib import ExitStack, closing
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

from suntrack.cli import run
from tests.support.emulated_pico import EmulatedPico
from tests.support.rig import Rig
from tests.support.unix_board import UnixBoard

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=100, database=None)
settings.load_profile("seeded")


class Result(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)

    @property
    def error(self):
        """The message of a refusal, which must be one line."""
        assert self.status != 0, self.out
        lines = [line for line in self.err.splitlines() if not line.startswith("warning: ")]
        assert len(lines) == 1, self.err
        return lines[0]


@pytest.fixture(autouse=True, scope="session")
def no_live_services(tmp_path_factory):
    """Points every service at a closed loopback port, and the cache at a new folder."""
    with socket.socket() as closed, pytest.MonkeyPatch.context() as patch:
        closed.bind(("127.0.0.1", 0))
        for name in ("SUNTRACK_PVGIS_URL", "SUNTRACK_POWER_URL", "SUNTRACK_MICROPYTHON_URL"):
            patch.setenv(name, f"http://127.0.0.1:{closed.getsockname()[1]}/api")
        patch.setenv("SUNTRACK_CACHE", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("no_proxy", "127.0.0.1")
        yield


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs `suntrack` in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def call(*arguments):
        capsys.readouterr()
        status = run([str(argument) for argument in arguments])
        return Result(status, *capsys.readouterr())

    return call


@pytest.fixture(scope="session")
def pico_image():
    image = os.environ.get("SUNTRACK_PICO_IMAGE")
    if not image:
        pytest.skip("set SUNTRACK_PICO_IMAGE to a Pico MicroPython .uf2 to run the emulator tests")
    return Path(image).resolve()


@pytest.fixture
def pico(pico_image, tmp_path):
    """An emulated Pico with nothing on it."""
    with closing(EmulatedPico(pico_image, tmp_path)) as board:
        yield board


@pytest.fixture
def unix_board(tmp_path):
    with closing(UnixBoard(tmp_path / "board")) as board:
        yield board


@pytest.fixture
def rig():
    """Makes virtual boards that are closed after the test."""
    with ExitStack() as stack:
        yield lambda *arguments, **options: stack.enter_context(closing(Rig(*arguments, **options)))


def pytest_collection_modifyitems(items):
    """Start the long tests first, so that the other workers share out the rest meanwhile."""
    items.sort(key=lambda item: item.get_closest_marker("soak") is None)

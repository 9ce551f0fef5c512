"""The contracts of `make lint` notice a wrong import, added to a copy of the code."""

import os
import re
import shutil
import subprocess
import sys

import pytest

from tests.support.unix_board import ROOT

PACKAGES = "shared/sunmath", "firmware/suntrack_firmware", "host/suntrack"
LINT = "from importlinter.cli import lint_imports_command; lint_imports_command()"


def broken_contracts(folder, additions):
    for package in (*PACKAGES, "tools"):
        copy = folder / package.rpartition("/")[2]
        shutil.copytree(ROOT / package, copy, ignore=shutil.ignore_patterns("__pycache__"))
    for name, code in additions.items():
        (folder / name).parent.mkdir(exist_ok=True)
        with (folder / name).open("a", encoding="utf-8") as file:
            file.write(f"\n{code}\n")
    command = [sys.executable, "-c", LINT, "--config", ROOT / "pyproject.toml", "--no-cache"]
    environment = os.environ | {"PYTHONUTF8": "1", "COLUMNS": "200"}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, encoding="utf-8")
    broken = set(re.findall(r"^(.+) BROKEN", done.stdout, re.MULTILINE))
    assert bool(done.returncode) == bool(broken), done.stdout + done.stderr
    return broken


@pytest.mark.parametrize(
    ("additions", "contracts"),
    [
        pytest.param(
            {"suntrack_firmware/drives/new.py": "def late():\n    from .. import links"},
            {"The firmware's floors"},
            id="upward, in a function",
        ),
        pytest.param(
            {"suntrack_firmware/loose.py": "", "sunmath/new.py": "import suntrack"},
            {"The firmware's floors", "The PC tool, then the firmware, then sunmath"},
            id="on no floor, and across packages",
        ),
        pytest.param(
            {
                "suntrack_firmware/links/new.py": "import network",
                "suntrack_firmware/safety/new.py": "import os",
            },
            {"Only hardware and start-up touch the board", "Safety, aiming and settings do no I/O"},
            id="input and output",
        ),
        pytest.param(
            {
                "suntrack/new/__init__.py": "from . import child",
                "suntrack/new/child.py": "if TYPE_CHECKING:\n    import suntrack.new",
                "suntrack/logs/new.py": "import suntrack.monitor",
            },
            {"No circles between modules", "No circles between folders"},
            id="circles",
        ),
    ],
)
def test_a_wrong_import_breaks_its_contract(tmp_path, additions, contracts):
    assert contracts <= broken_contracts(tmp_path, additions)

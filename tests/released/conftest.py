import io
import os
import subprocess
import sys
import zipfile

import pytest

from tests.support.unix_board import ROOT

COMMIT = "e2d8345"
FOLDERS = "shared", "firmware", "host"


@pytest.fixture(scope="session")
def released_source(tmp_path_factory):
    try:
        archive = subprocess.run(
            ["git", "archive", "--format=zip", COMMIT, *FOLDERS], cwd=ROOT, capture_output=True, check=True
        )
    except (OSError, subprocess.CalledProcessError):
        pytest.skip(f"this needs git, and a clone whose history holds the release, {COMMIT}")
    folder = tmp_path_factory.mktemp("released")
    with zipfile.ZipFile(io.BytesIO(archive.stdout)) as files:
        files.extractall(folder)
    return folder


@pytest.fixture
def released(released_source, tmp_path):
    """Runs the released `suntrack` in the folder of `cli`, with `answers` as the lines typed."""
    environment = os.environ | {
        "PYTHONPATH": os.pathsep.join(str(released_source / name) for name in FOLDERS)
    }

    def call(*arguments, answers=()):
        return subprocess.run(
            [sys.executable, "-m", "suntrack", *arguments],
            input="".join(f"{answer}\n" for answer in answers),
            cwd=tmp_path,
            env=environment,
            capture_output=True,
            text=True,
        )

    return call

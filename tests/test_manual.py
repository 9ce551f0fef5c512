"""The README's commands, as a reader would type them, and the manual's links."""

import re
import shlex
import subprocess
from types import SimpleNamespace

import pytest

from suntrack.board import ports, repl
from suntrack.cli import COMMANDS
from tests.support.unix_board import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def commands_in(page, program):
    blocks = re.findall(r"(?ms)^ *```sh\n(.*?)^ *```", page.read_text("utf-8"))
    lines = [shlex.split(line, comments=True) for block in blocks for line in block.splitlines()]
    return [words[1:] for words in lines if words[0] == program]


@pytest.fixture
def plugged_in(unix_board, monkeypatch):
    """The real micropython, found by USB as a Pico would be."""
    pico = SimpleNamespace(device=unix_board.port, vid=0x2E8A, pid=5, serial_number="e66", location="1-1")
    monkeypatch.setattr(ports.list_ports, "comports", lambda: [pico])
    monkeypatch.setattr(repl, "_RESET_S", 0.3)


def test_the_readmes_commands_work_in_order(cli, plugged_in, tmp_path):
    commands = commands_in(ROOT / "README.md", "suntrack")
    assert [words[0] for words in commands[:3]] == ["init", "flash", "monitor"]
    for words in commands:
        until_ctrl_c = words[0] == "monitor" and "--count" not in words
        result = cli(*words, *(["--count", "1"] if until_ctrl_c else []))
        assert (result.status, bool(result.out)) == (0, True), (words, result.err)
    assert {"tracker.toml", "roof.csv", "year.html"} <= {path.name for path in tmp_path.iterdir()}


def test_the_readmes_make_targets_install_and_then_run(cli):
    def recipe(target):
        command = ["make", "--dry-run", "--always-make", "--no-print-directory", target]
        return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout

    assert commands_in(ROOT / "README.md", "make") == [["demo"], ["test"]]
    assert re.search(r"(?s)venv.*pip install.*\[dev\].*pytest", recipe("test"))
    demo = re.search(r"(?s)venv.*pip install.*/suntrack ([^\n]*)", recipe("demo"))
    assert re.search(r"(?ms)^Baghdad.*upper bound.*dual_axis", cli(*demo[1].split()).out)


def test_every_command_is_in_the_manual():
    listed = re.findall(r"(?m)^\| `(\w+)` \|", (ROOT / "docs/commands.md").read_text("utf-8"))
    assert tuple(listed) == COMMANDS


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r'(?:\]\(|src=")(?!https:)([^)"#]*)#?([^)"]*)', page.read_text("utf-8"))
    assert page.name == "README.md" or f"(docs/{page.name})" in PAGES[0].read_text("utf-8")
    for file, anchor in links:
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]

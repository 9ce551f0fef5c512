"""The manual's commands, as a reader would type them, and its links."""

import json
import re
import shlex
import subprocess
from contextlib import closing
from itertools import pairwise
from types import SimpleNamespace

import pandas as pd
import pytest

from suntrack.board import ports, repl
from suntrack.cli import COMMANDS
from tests.support import weather_files
from tests.support.unix_board import ROOT
from tests.support.weather_services import FakeService, Reply

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def commands_in(page, program):
    blocks = re.findall(r"(?ms)^ *```sh\n(.*?)^ *```", page.read_text("utf-8"))
    lines = [shlex.split(line, comments=True) for line in "".join(blocks).replace("\\\n", "").splitlines()]
    return [words[1:] for words in lines if words[0] == program]


@pytest.fixture
def plugged_in(unix_board, monkeypatch):
    """The real micropython, found by USB as a Pico would be."""
    pico = SimpleNamespace(device=unix_board.port, vid=0x2E8A, pid=5, serial_number="e66", location="1-1")
    monkeypatch.setattr(ports.list_ports, "comports", lambda: [pico])
    monkeypatch.setattr(repl, "_RESET_S", 0.3)


@pytest.fixture
def readers_files(cli, tmp_path, monkeypatch):
    """What the manual takes its reader to have, and a PVGIS to download from."""

    def shown(page, start):
        return re.search(rf"(?s)```\w*\n({start}.*?)```", (ROOT / "docs" / page).read_text("utf-8"))[1]

    light = weather_files.sky()
    logger = light.assign(When=(light.index.tz_localize(None) + pd.Timedelta("40min")), Pyr1=light.ghi * 0.36)
    files = {
        "pvgis.csv": weather_files.pvgis_csv(),
        "hills.csv": shown("simulator.md", "azimuth,"),
        "record.csv": shown("papers.md", "date,"),
        "station.csv": weather_files.own_csv(light, shift="-145min"),
        "log.csv": logger.assign(Anemo=30)[["When", "Pyr1", "Anemo"]].to_csv(index=False),
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text, "utf-8")

    def typical_year(query):
        year = json.loads(weather_files.pvgis_json())
        year["inputs"]["location"] |= {"latitude": float(query["lat"]), "longitude": float(query["lon"])}
        return Reply(200, json.dumps(year))

    with closing(FakeService()) as pvgis:
        pvgis.replies = [typical_year]
        monkeypatch.setenv("SUNTRACK_PVGIS_URL", pvgis.url)
        monkeypatch.setenv("SUNTRACK_CACHE", str(tmp_path / "cache"))
        yield


@pytest.mark.parametrize("page", [p for p in PAGES if commands_in(p, "suntrack")], ids=lambda page: page.name)
def test_a_pages_commands_work_in_order(cli, plugged_in, readers_files, tmp_path, page):
    commands = commands_in(page, "suntrack")
    names = [words[0] for words in commands]
    if "init" not in names:
        cli("init", "--lat", "45", "--lon", "8")
        if "monitor" in names and "flash" not in names:
            cli("flash")
    for words in commands:
        until_ctrl_c = words[0] == "monitor" and "--count" not in words
        result = cli(*words, *(["--count", "1"] if until_ctrl_c else []))
        assert (result.status, bool(result.out)) == (0, True), (words, result.out, result.err)
        for option, name in pairwise(words):
            assert option not in ("--log", "--report", "--plot", "--plots") or (tmp_path / name).exists()


def test_commands_named_in_passing_have_their_options(cli):
    text = " ".join(page.read_text("utf-8") for page in PAGES)
    for name in COMMANDS:
        quoted = re.findall(rf"`(?:suntrack )?{name}( [^`]*)`", text)
        options = set(re.findall(r" (--[\w-]+)", "".join(quoted)))
        assert options <= set(re.findall(r"--[\w-]+", cli(name, "--help").out)), name
    assert set(re.findall(r"`suntrack ([a-z]+)", text)) <= set(COMMANDS)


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

"""Writes pinned/ and samples/. It is no test: pytest runs it only when it is named.

What is there came from the release e2d8345, and stays as it is. To see it made again, copy this
folder into a checkout of that commit, and there run `pytest tests/released/record.py`.
"""

import inspect
import json
import re
import shutil
from importlib import import_module

import pytest

from suntrack.errors import SuntrackError
from suntrack.settings_file import load_settings
from suntrack_firmware.settings import SCHEMA
from tests.released.surface import PINNED, SAMPLES, TOPICS
from tests.released.using import SIGHTINGS_START, load_changed, log_poses, sight
from tests.support.unix_board import ROOT
from tests.support.wire import plugged_in

# The end of a range may need other settings to make room for it.
ROOM = (
    {},
    {"mount.type": "single_axis"},
    {"wind.resume_m_s": 0.5, "wind.stow_m_s": 60},
    {"pan.travel": 3600, "tilt.travel": 3600},
)


def pin(name, lines):
    (PINNED / f"{name}.txt").write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")


@pytest.mark.parametrize("topic", TOPICS)
def test_facts(topic, request):
    facts = set(topic(request.getfixturevalue))
    implied = {fact.rpartition(": ")[0] for fact in facts}
    pin(topic.__name__, sorted(facts - implied))


def test_settings(tmp_path):
    def accepted(key, value):
        for room in ROOM:
            try:
                load_changed(tmp_path, room | {key: value})
            except SuntrackError:
                continue
            return [room | {key: value}]
        return []

    def cases(key, _, kind, *ends):
        values = {bool: (False, True), list: [[end] * 12 for end in ends], str: ()}.get(kind, ends or kind)
        return [case for value in values for case in accepted(key, value)]

    pin("defaults", map(json.dumps, load_changed(tmp_path, {}).items()))
    pin("accepted", (json.dumps(case) for key, rule in SCHEMA.items() for case in cases(key, *rule)))


def public_names():
    yield from ("suntrack.sites:Site", "suntrack.sites:find_site")
    yield from ("suntrack.settings_file:load_settings", "suntrack.errors:SuntrackError")
    for package in ("weather", "simulator", "almanac", "sunshine", "papers"):
        yield from (f"suntrack.{package}:{name}" for name in import_module(f"suntrack.{package}").__all__)
    yield from (f"sunmath:{name}" for name in import_module("sunmath").__all__)
    table = (ROOT / "docs/papers.md").read_text("utf-8").partition("## Equations and functions")[2]
    for module in sorted(set(re.findall(r"`(\w+)\.\w+`", table.partition("###")[0]))):
        source = inspect.getsource(import_module(f"sunmath.{module}"))
        names = re.findall(r"(?m)^(?:def )?([A-Za-z]\w*)(?:\(| =|: )", source)
        yield from (f"sunmath.{module}:{name}" for name in names if name != "TYPE_CHECKING")


def described(name, value):
    if inspect.isfunction(value) or (inspect.isclass(value) and not issubclass(value, Exception)):
        bare = [
            p.replace(annotation=p.empty, default=p.empty if p.default is p.empty else ...)
            for p in inspect.signature(value).parameters.values()
        ]
        name += str(inspect.Signature(bare)).replace("Ellipsis", "...")
    return name


def test_python():
    lines = []
    for name in public_names():
        module, attribute = name.split(":")
        value = getattr(import_module(module), attribute)
        lines.append(described(name, value))
        members = vars(value).items() if inspect.isclass(value) else ()
        lines += [described(f"{name}.{key}", member) for key, member in members if key[0] != "_"]
    pin("python", lines)


def test_settings_sample(cli, tmp_path):
    assert (
        cli("init", "--site", "mosul", "--name", "سطح Café", "--mode", "monthly", "--clock", "pcf8523").status
        == 0
    )
    assert cli("schedule", "tracker.toml", "--step", "1h", "--write").status == 0
    shutil.copy("tracker.toml", SAMPLES)
    (PINNED / "tracker.json").write_text(json.dumps(load_settings(tmp_path / "tracker.toml")) + "\n")


def test_board_sample(rig):
    board = rig(site__name="Café", wind__sensor="switch", tilt__max=70).run(10)
    for line in (
        "set pan.min_us 555",
        "set mount.heading 171.5",
        "set tilt.reversed true",
        "save",
        "move 20 35",
    ):
        assert board.ask(line)["ok"]
    board.run(10)
    for name in ("suntrack-settings.json", "suntrack-state.json", "suntrack-events.log"):
        (SAMPLES / name).write_bytes(board.flash.files[name])
    held = board.ask("get") | board.ask("events") | {"pulses_us": [board.pulse_us(14), board.pulse_us(15)]}
    kept = {key: held[key] for key in ("settings", "calibrated", "events", "boot", "pulses_us")}
    (PINNED / "board.json").write_text(json.dumps(kept) + "\n")


def test_log_sample(cli):
    assert log_poses(cli, "2026-06-21T09:00Z", 8).status == 0
    shutil.copy("log.csv", SAMPLES)


def test_sightings_sample(cli, monkeypatch):
    with plugged_in(monkeypatch, start=SIGHTINGS_START) as tracker:
        for _ in range(2):
            assert sight(cli, monkeypatch, tracker.board).status == 0
            tracker.board.run_for(2 * 3600)
    shutil.copy("sightings.json", SAMPLES)

"""What a user does, the same with the release and with this version."""

import tomlkit

from suntrack.settings_file import load_settings
from tests.support.leaning_base import Base, true_suns
from tests.support.rig import PAN_PIN, TILT_PIN, degrees_of, unix
from tests.support.wire import Person

SIGHTINGS_START = unix("2026-09-21T06:30Z")
BASE = Base(188, 3, 60)


def load_changed(folder, changes):
    """A settings file with only the site and these, loaded."""
    document = {}
    for key, value in ({"site.latitude": 33.31, "site.longitude": 44.36} | changes).items():
        section, _, name = key.rpartition(".")
        (document.setdefault(section, {}) if section else document)[name] = value
    (folder / "changed.toml").write_text(tomlkit.dumps(document))
    return load_settings(folder / "changed.toml")


def log_poses(cli, start, count):
    virtual = "--port", "virtual", "--site", "baghdad", "--speed", "inf", "--time", start
    return cli("monitor", *virtual, "--count", count, "--log", "log.csv")


def sight(cli, monkeypatch, board):
    """`align`, jogged until the panel on BASE faces the sun."""

    def answers():
        board.run_for(10)
        wanted = BASE.axes(true_suns([board.now])[0])
        for axis, pin, angle in zip(("pan", "tilt"), (PAN_PIN, TILT_PIN), wanted, strict=True):
            yield f"{axis} {angle - degrees_of(board.pulse_us(pin)):.2f}"
        yield "ok"

    monkeypatch.setattr("sys.stdin", Person(answers()))
    return cli("align", "--port", "virtual")

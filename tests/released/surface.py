"""What programs can rely on, as one fact a line. It runs on the release too, which is how they are pinned."""

import math
import re
from pathlib import Path

import typer

from suntrack.cli import COMMANDS, _build_app
from suntrack.emulator.serving import servo_readings
from tests.support.logs import MIDNIGHT, write_day
from tests.support.rig import settings_for
from tests.support.wire import plugged_in

PINNED, SAMPLES = Path(__file__).with_name("pinned"), Path(__file__).with_name("samples")

_KINDS = {bool: "true or false", int: "number", float: "number", str: "text", list: "list", dict: "object"}
_HOURS = "7,8,8,8.5,10,11.5,11,11,10.5,9,8,7"
_NOON = "--site baghdad --time 2026-06-21T12:00+03:00"
_SURFACE = "--tilt 30 --length 2 --height 1"
_WITH_JSON = {
    "check": "check off.csv",
    "rank": "rank measured.csv --site baghdad",
    "schedule": "schedule --site baghdad --step 1h --changes 2",
    "simulate": "simulate tracker.toml --step 1h --panel-watts 20",
    "simulate --day": "simulate tracker.toml --day 2026-06-21",
    "sun": f"sun {_NOON} {_SURFACE}",
    "sun --model papers": f"sun {_NOON} --model papers",
    "sun --day": f"sun --site baghdad --day 2026-06-21 {_SURFACE}",
    "sun --year": f"sun --site baghdad --year 2026 {_SURFACE}",
    "sunshine": "sunshine record.csv --lat 33",
    "sunshine --hours": f"sunshine --lat 33 --hours {_HOURS}",
}
_TYPED = (
    *("help", "status", "time", "time 2026-06-21T09:00:00Z", "time 1782032400", "mode", "mode monthly"),
    *("mode manual", "jog pan -2.5", "jog tilt 1", "move 10 45", "stow", "mode live", "mode stow", "resume"),
    *("get pan", "get pan.min_us", "set pan.min_us 520", "set pan.min_us auto", "save", "events", "reboot"),
)


def keys_in(value, path):
    """Each key's path, and the kind of its value where it has one."""
    yield path
    if value is not None:
        yield f"{path}: {_KINDS[type(value)]}"
    if isinstance(value, dict):
        for key, item in value.items():
            yield from keys_in(item, f"{path}.{key}")
    elif isinstance(value, list):
        for item in value:
            yield from keys_in(item, f"{path}[]")


def options(fixture):
    root = typer.main.get_command(_build_app(COMMANDS))
    for name, command in {"suntrack": root, **root.commands}.items():
        yield f"{name} needs {sum(parameter.required for parameter in command.params)} arguments"
        arguments = [parameter for parameter in command.params if parameter.param_type_name == "argument"]
        for place, argument in enumerate(arguments, 1):
            yield f"{name} argument {place}"
            if argument.nargs == -1:
                yield f"{name} argument {place} repeats"
        for option in (parameter for parameter in command.params if parameter not in arguments):
            shown = option.get_help_record(typer.Context(command))
            choices = re.findall(r"(?<=[<|])[^|>]+(?=[|>])", shown[0] if shown and "|" in shown[0] else "")
            for flag in option.opts:
                yield f"{name} {flag}" + ("" if option.is_flag else " VALUE")
                yield from (f"{name} {flag} {choice}" for choice in choices)
                if option.envvar:
                    yield f"{name} {flag} ${option.envvar}"


def json_keys(fixture):
    cli, folder = fixture("cli"), fixture("tmp_path")
    _write_inputs(folder)
    for name, line in _WITH_JSON.items():
        result = cli(*line.split(), "--json")
        yield from keys_in(result._replace(status=0).json if name == "check" else result.json, f"{name} ")
    with plugged_in(fixture("monkeypatch")):
        yield from keys_in(cli("send", "status", "--json").json, "send status ")
    yield from keys_in(servo_readings(fixture("rig")().run(10), settings_for()), "emulate ")


def json_keys_with_a_board(fixture):
    cli, port = fixture("cli"), fixture("unix_board").port
    yield from keys_in(cli("verify", "--port", port, "--json").json, "verify ")
    cli("init", "--site", "baghdad", "--mode", "stow")
    yield from keys_in(cli("flash", "--port", port, "--json").json, "flash ")


def protocol(fixture):
    board = fixture("rig")(wind__sensor="anemometer").run(10)
    for line in (*_TYPED, "nonsense"):
        reply = board.ask(line)
        yield f"{line} > ok is {reply['ok']}"
        yield from keys_in(
            {key: reply[key] for key in reply.keys() - {"v", "seq", "boot", "crc"}}, f"{line} > "
        )
        board.run(10)
    for record in board.records:
        if record["type"] == "reply":
            record = {key: record[key] for key in ("v", "seq", "boot", "type", "crc")}
        yield from keys_in(record, f"{record['type']} record ")
        yield from (f"{key} {record[key]}" for key in ("v", "mode", "state", "event") if key in record)


TOPICS = options, json_keys, json_keys_with_a_board, protocol


def _write_inputs(folder):
    (folder / "tracker.toml").write_text(
        "[site]\nlatitude = 33.31\nlongitude = 44.36\n[tracking]\ntolerance = 5\n"
    )
    write_day(folder / "off.csv", clock_error_s=0, edit=lambda pose: {"tilt": pose["tilt"] + 5}, step_s=3607)
    minutes = range(0, 2 * 1440, 5)
    ghi = (max(0, 900 * math.cos(math.radians(minute / 4 - 181)) * 0.77 + 195) for minute in minutes)
    rows = (f"{MIDNIGHT + 60 * minute},{value:.1f}" for minute, value in zip(minutes, ghi, strict=True))
    (folder / "measured.csv").write_text("\n".join(["time,ghi", *rows]))
    irradiation = 11, 14.5, 18, 21, 24.5, 27, 26, 24, 21, 16, 12.5, 10
    rows = (
        f"{n},{hours},{mj}" for n, hours, mj in zip(range(1, 13), _HOURS.split(","), irradiation, strict=True)
    )
    (folder / "record.csv").write_text("\n".join(["month,sunshine,radiation (MJ/m2)", *rows]))

"""`verify --port`, against the unix port's REPL and the emulated Pico."""

import json
import pkgutil

import pytest

import sunmath
import sunmath.air_mass
from suntrack.board.repl import open_repl
from suntrack.papers.probes import PROBES


def test_every_module_is_probed():
    modules = {module.name for module in pkgutil.iter_modules(sunmath.__path__)}
    assert modules - {probe.module for probe in PROBES} == {"ephemeris"}  # which `position` sums


def contents(repl):
    tree = repl.tree(".")
    return tree, repl.hashes([path for path, is_folder in tree.items() if not is_folder])


def test_the_boards_own_sunmath_is_neither_used_nor_touched(cli, unix_board):
    with open_repl(unix_board.port) as repl:
        repl.make_dirs("sunmath")
        repl.write_file("sunmath/__init__.py", b"")
        repl.write_file("sunmath/position.py", b"raise ValueError('an old version')")
        before = contents(repl)
    board = cli("verify", "--port", unix_board.port, "--json").json["board"]
    assert [row["status"] for row in board] == ["match"] * len(PROBES)
    with open_repl(unix_board.port) as repl:
        assert contents(repl) == before


def test_a_board_that_disagrees_fails(cli, unix_board, monkeypatch):
    monkeypatch.setattr(sunmath.air_mass, "_EARTH_RADII", 709)  # the board gets the file, which has 708
    result = cli("verify", "--paper", "javadi", "--port", unix_board.port)
    assert result.status == 1
    assert [line[:8] for line in result.out.splitlines() if line.endswith("fail")] == ["Air mass"]


@pytest.mark.soak
def test_a_pico_agrees_in_32_bit_floats(cli, pico):
    board = cli("verify", "--port", pico.port, "--json").json["board"]
    assert [row["status"] for row in board] == ["match"] * len(PROBES)
    assert max(row["difference"] for row in board) > 1e-6  # or these were not 32-bit floats


def test_a_tracker_is_running_again_afterwards(cli, unix_board):
    port = "--port", unix_board.port
    cli("init", "--site", "baghdad", "--mode", "stow")
    assert cli("flash", *port).status == 0
    boot = json.loads(unix_board.files()["suntrack-state.json"])["boot"]
    assert cli("verify", "--paper", "javadi", *port).status == 0
    assert json.loads(unix_board.files()["suntrack-state.json"])["boot"] == boot + 1
    assert cli("send", *port, "status", "--json").json["state"] == "stowed"

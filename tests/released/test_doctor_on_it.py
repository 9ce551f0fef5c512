"""`doctor` with the released firmware on the board."""


def test_the_released_firmware_is_checked_as_far_as_it_can_be(cli, unix_board, released):
    assert released("init", "--site", "basra").returncode == 0
    assert released("flash", "--port", unix_board.port).returncode == 0
    report = cli("doctor", "--nudge", "--json", "--port", unix_board.port).json
    checks = {check["name"]: check for check in report["checks"]}
    assert [name for name, check in checks.items() if check["status"] != "ok"] == ["firmware"]
    assert "suntrack flash" in checks["firmware"]["advice"]
    assert {"clock", "board_settings", "recent_faults"} < checks.keys() and "nudged" in checks["pan"][
        "detail"
    ]

import json
import ssl
import traceback

import pytest
import trustme

from suntrack.board import repl
from suntrack.errors import SuntrackError
from suntrack.secrets_file import network_files
from suntrack_firmware.store.secrets import AUTHORITY_FILE, SECRETS_FILE
from tests.support.rig import settings_for

SECRETS = "[wifi]\npassword = ' hunter2 é#'\n\n[mqtt]\npassword = \"hunter2\\\\\"\n"
NETWORK = {"wifi__ssid": "home", "mqtt__host": "broker", "mqtt__username": "panel"}


def files_for(folder, secrets, **changes):
    if secrets is not None:
        (folder / "secrets.toml").write_bytes(secrets if isinstance(secrets, bytes) else secrets.encode())
    return network_files(settings_for(**NETWORK | changes), folder / "tracker.toml")


@pytest.mark.parametrize(
    "saved",
    [
        SECRETS.encode(),
        SECRETS.replace("\n", "\r\n").encode("utf-8-sig"),
        SECRETS.encode("utf-16"),
        SECRETS.replace("wifi", "Wi-Fi").replace("mqtt", "MQTT").replace("password", "Password"),
        "wifi.password = ' hunter2 é#'\nmqtt = {password = 'hunter2\\'}",
    ],
)
def test_passwords_arrive_exactly_however_the_file_was_saved(tmp_path, saved):
    stored = json.loads(files_for(tmp_path, saved)[SECRETS_FILE])
    assert (stored["wifi.password"], stored["mqtt.password"]) == (" hunter2 é#", "hunter2\\")


@pytest.mark.parametrize(
    ("saved", "message"),
    [
        ("[wifi]\npassword = hunter2", "line 2 is not valid TOML"),
        ("[wifi]\npassword = “hunter2”\n", "line 2 .* straight quotes"),
        ('[wifi]\npassword = "hunter2\\q"', "line 2 .* 'single'"),
        ('[wifi]\npassword = "hunter2\\tx"', "backslash"),
        ("[wifi]\nhunter2 = 'password'", "other than the two passwords"),
        ("[hunter2]\n[hunter2]", "line 2"),
        ("[wifi]\npassword = 12345678", "must be in quotes"),
        (f"[wifi]\npassword = '{'hunter2' * 10}'", "64 bytes"),
        ("[wifi]\npassword = 'hunter2'\nPassword = 'hunter2'", "twice"),
        (SECRETS.encode("cp1252"), "save it as UTF-8"),
    ],
)
def test_a_mistake_is_named_and_never_quoted(tmp_path, saved, message):
    with pytest.raises(SuntrackError, match=message) as caught:
        files_for(tmp_path, saved)
    shown = "".join(traceback.format_exception(caught.value))
    assert "hunter2" not in shown
    assert "12345678" not in shown


def test_missing_passwords_are_a_warning_and_needless_ones_stay_on_the_pc(tmp_path, capsys):
    assert files_for(tmp_path, None) == {}
    assert capsys.readouterr().err.count("has no password") == 2
    assert b"mqtt" not in files_for(tmp_path, SECRETS, mqtt__host="", mqtt__username="")[SECRETS_FILE]
    with pytest.raises(SuntrackError, match="needs a username"):
        files_for(tmp_path, SECRETS, mqtt__username="")


def test_tls_is_refused_without_one_certificate_to_verify_by(tmp_path):
    pem = trustme.CA().cert_pem.bytes()
    der, path = ssl.PEM_cert_to_DER_cert(pem.decode()), tmp_path / "ca.crt"
    with pytest.raises(SuntrackError, match=r"ca\.crt does not exist"):
        files_for(tmp_path, SECRETS, mqtt__tls=True)
    for saved in (pem, der, b"Issuer: me\r\n" + pem.replace(b"\n", b"\r\n"), pem.decode().encode("utf-16")):
        path.write_bytes(saved)
        assert files_for(tmp_path, SECRETS, mqtt__tls=True)[AUTHORITY_FILE] == der
    for saved in (pem * 2, der[:-9], pem[:100] + pem[200:], b"text"):
        path.write_bytes(saved)
        with pytest.raises(SuntrackError, match="certificate"):
            files_for(tmp_path, SECRETS, mqtt__tls=True)


def test_flash_sends_the_passwords_apart_and_takes_them_away_with_the_network(
    cli, unix_board, tmp_path, monkeypatch
):
    monkeypatch.setattr(repl, "_RESET_S", 0.3)
    site = "[site]\nlatitude = 33.31\nlongitude = 44.36\n[pan]\nspeed = 180\n[tilt]\nspeed = 180\n"
    (tmp_path / "secrets.toml").write_text(SECRETS, encoding="utf-8")
    for network, holders in (('[wifi]\nssid = "home"', [SECRETS_FILE]), ("", [])):
        (tmp_path / "tracker.toml").write_text(site + network)
        result = cli("flash", "--port", unix_board.port)
        assert (result.status, result.err, "hunter2" in result.out) == (0, "", False)
        assert [name for name, data in unix_board.files().items() if b"hunter2" in data] == holders

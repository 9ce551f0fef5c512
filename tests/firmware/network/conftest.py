import pytest

from suntrack.board.bundle import firmware_modules
from suntrack_firmware.store.files import pack
from suntrack_firmware.store.secrets import AUTHORITY_FILE, SECRETS_FILE
from suntrack_firmware.store.settings_files import SETTINGS_FILES, unpack_settings
from tests.support.model_broker import ModelBroker


@pytest.fixture
def online(rig):
    """Makes a virtual board that has not started yet, and its broker."""

    def make(**changes):
        usual = {"wifi__ssid": "home", "mqtt__host": "192.0.2.9", "mqtt__id": "roof", "mqtt__control": True}
        board = rig(**usual | changes)
        passwords = {"wifi.password": "hunter2 wifi", "mqtt.password": "hunter2 mqtt"}
        board.flash.files |= {SECRETS_FILE: pack(passwords), AUTHORITY_FILE: b"an authority"}
        board.installed = set(firmware_modules(unpack_settings(board.flash.files[SETTINGS_FILES[0]])[0]))
        board.network = board.parts["network"]
        return board, ModelBroker(board)

    return make

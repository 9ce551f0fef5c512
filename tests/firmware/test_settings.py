import pytest
from hypothesis import given
from hypothesis import strategies as st

from suntrack_firmware.aiming.controller import Controller
from suntrack_firmware.settings import SCHEMA, SettingsError, validate
from suntrack_firmware.settings.parts import with_defaults
from suntrack_firmware.settings.validator import changed
from suntrack_firmware.store import settings_files
from tests.support.rig import settings_for

SITE = {"site.latitude": 10, "site.longitude": 20}


@pytest.mark.parametrize(
    ("given_", "complaint"),
    [
        ({"site.latitude": None}, "site.latitude: is required"),
        ({"site.latitude": float("nan")}, "site.latitude: must be a number"),
        ({"pan.pin": 1.5}, "pan.pin: must be a whole"),
        ({"pan.pin": True}, "pan.pin: must be a whole"),
        ({"pan.reversed": 1}, "pan.reversed: must be true or false"),
        ({"pan.pin": 15}, "pin 15 is already"),
        ({"wind.sensor": "switch", "wind.pin": 4}, "pin 4 is already"),
        ({"monthly.tilt": [1] * 11}, "12 numbers"),
        ({"tilt.min": 50, "tilt.max": 40}, "tilt.min: must be below"),
        ({"pan.min": 100}, "reaches only -90 to 90"),
        ({"pan.min_us": 2400}, "pan.max_us"),
        ({"wind.resume_m_s": 13}, "wind.resume_m_s"),
        ({"mount.gcr": 0.3}, "needs mount.type single_axis"),
        ({"tracking.mode": "fast"}, "one of live, monthly"),
        ({"site.name": "a\x1b[2J"}, "one line of text"),
        ({"format": 2, "new.thing": 1}, "newer suntrack"),
        ({"tilt.sped": 1}, "tilt.sped: no such setting"),
    ],
)
def test_a_bad_setting_is_named(given_, complaint):
    with pytest.raises(SettingsError, match=complaint):
        validate(SITE | given_)


anything = st.none() | st.booleans() | st.floats() | st.integers(-100, 3000) | st.text(max_size=5)


@given(st.dictionaries(st.sampled_from(sorted(SCHEMA)), anything | st.lists(anything), max_size=2))
def test_whatever_is_accepted_can_be_run_and_stored(changes):
    try:
        settings = validate(SITE | changes)
    except SettingsError as error:
        assert str(error).split(":")[0] in SCHEMA
        return
    assert validate(changed(settings)) == with_defaults(changed(settings)) == settings
    assert settings_files.unpack_settings(settings_files.pack_settings(settings, ["pan.min_us"])) == (
        settings,
        ["pan.min_us"],
    )
    controller = Controller(settings)
    assert 300 <= controller.mount.tilt.pulse_us(controller.step(1_800_000_000)[2]) <= 2700


def test_settings_stored_in_format_1_still_open():
    stored = (
        b'{"format":1,"settings":{"format":1,"site.latitude":33.31,"site.longitude":44.36,"pan.min_us":555},'
        b'"calibrated":["pan.min_us"],"crc":"ddb9b763"}'
    )
    assert settings_files.unpack_settings(stored) == (settings_for(pan__min_us=555), ["pan.min_us"])

"""The `probe` command. It needs no tracker, and nothing that it meets may stop one."""

from ..hardware import probe
from ..hardware.pins import machine_name
from ..settings.boards import identify
from ..settings.wiring import pins_in_use, unfit

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .station import Answer, Settings, Station

_MOST_BYTES = 64


def answer(station: "Station", what: str = "", *numbers: str) -> "Answer":
    what = what.lower()
    try:
        if not what:
            return probe.board()
        if what == "wind" and not numbers:
            return probe.wind(_settings(station, "wind.pin"), bool(station.tracker))
        if what == "i2c" and not numbers:
            return probe.bus(_settings(station, "clock.sda_pin", "clock.scl_pin"))
        if what == "i2c" and len(numbers) == 3:
            address, first, count = (int(number, 0) for number in numbers)
            if 8 <= address < 0x78 and 0 <= first <= 0xFF and 0 < count <= _MOST_BYTES:
                settings = _settings(station, "clock.sda_pin", "clock.scl_pin")
                return probe.registers(settings, address, first, count)
    except ValueError:
        raise
    except Exception as error:
        raise ValueError("the probe failed: %r" % error)
    raise ValueError("usage: probe [wind|i2c [ADDRESS REGISTER COUNT]]")


def _settings(station: "Station", *keys: str) -> "Settings":
    """Those that are running, if these pins are safe to touch: an unused key may name a motor's pin."""
    settings = station.tracker.settings if station.tracker else station.settings
    roles, board = dict(pins_in_use(settings)) if settings else {}, identify(machine_name())
    for key in keys:
        if not settings or key not in roles:
            raise ValueError("%s is not in use" % key)
        why = board and unfit(settings, board, settings[key], roles[key])
        if why:
            raise ValueError("%s: pin %d %s" % (key, settings[key], why))
    assert settings
    return settings

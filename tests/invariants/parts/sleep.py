"""A board that sleeps on a roof, and a PC that is plugged in now and then.

Its records are still heard, as if by a listener that the board cannot sense.
"""

from suntrack_firmware.safety.naps import ESP32_DEAF_MS, LISTEN_MS
from tests.invariants.faults import fault, spell

ORDER = 60


def draw(rng, given, pins):
    if rng.random() < 0.5 and not given.get("wifi.ssid"):
        given["board.sleep"] = True


def cost(settings):
    if not settings["board.sleep"]:
        return 1
    if settings["board.type"].endswith("_w"):
        return 5  # its network timer ends every nap
    return 0.6 if settings["wind.sensor"] == "none" else 1.7


def attach(world):
    board = world.board
    _no_pulses_without_supply(world)
    if not world.built["board.sleep"]:
        return []
    world.naps = naps = board.parts["light_sleep"]
    board.serial.plugged_in, board.on_charger = False, world.rng("charger").random() < 0.3
    if board.platform == "esp32":
        naps.rc_error = world.rng("rc").uniform(-0.005, 0.005)
        world.ask = _knocking(world, world.ask)

    def check():
        world.require(not naps.frozen, "sleep", f"it sleeps with PWM on pins {naps.frozen}")
        world.require(not naps.hung, "sleep", "the watchdog runs out in its sleep")
        if board.asleep and "drive_supply" in board.parts:
            world.require(not board.parts["drive_supply"].on, "sleep", "it sleeps with the drives' supply on")

    world.every(97, check)
    return [pc_plugged_in] * (board.model.native_usb or board.model.machine.endswith("C3"))


def _no_pulses_without_supply(world):
    board, supply = world.board, world.board.parts.get("drive_supply")

    def watch(pin):
        world.require(supply.on or not board.pulse_us(pin), "supply", f"pin {pin} pulses with the supply off")

    if supply:
        board.output_watchers.append(watch)


def _knocking(world, ask):
    """As the PC tool does, since a sleeping ESP32 hears nothing."""

    def knock_and_ask(command):
        for _ in range(3 * ESP32_DEAF_MS // LISTEN_MS):
            if not world.board.asleep:
                break
            yield LISTEN_MS / 2000
        return (yield from ask(command))

    return knock_and_ask


@fault(0.5, holds=["line"], healthy=True)
def pc_plugged_in(world, rng):
    serial = world.board.serial
    serial.plugged_in = True
    yield 6
    asleep_s = world.naps.asleep_s
    yield spell(rng, 5, 3600)
    world.require(world.naps.asleep_s == asleep_s, "sleep", "it sleeps with a PC attached")
    serial.plugged_in = False

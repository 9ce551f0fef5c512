"""Builds the inclinometer, which the axes share, and gives the console its `gravity` command."""

from ..drives.feedback.inclinometer import Inclinometer
from ..links.service import Service
from ..settings.inclinometer import addresses, checked_servos
from ..settings.parts import load

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..drives.drive import Drive
    from ..hardware.servo_pin import ServoPin
    from ..links.station import Station
    from .assembly import Kit
    from .tracker import Tracker


def open_inclinometer(kit: "Kit") -> Inclinometer:
    if "inclinometer" not in kit.parts:
        name = kit.settings["inclinometer.chip"]
        chip = getattr(load("hardware." + name), name.upper())(kit.bus(), addresses(kit.settings))
        kit.parts["inclinometer"] = Inclinometer(chip, lambda: kit.parts["pan"].angle)
    inclinometer: Inclinometer = kit.parts["inclinometer"]
    return inclinometer


def make_servo(kit: "Kit", name: str, pin: "ServoPin", index: int) -> "Drive | None":
    """None if gravity cannot check it."""
    if name not in checked_servos(kit.settings):
        return None
    from ..drives.checked_servo import CheckedServo

    return CheckedServo(pin, kit.checkpoint, index, open_inclinometer(kit))


def make_service(kit: "Kit", station: "Station", tracker: "Tracker") -> Service:
    chip = open_inclinometer(kit).chip

    def gravity(_: "Station") -> dict[str, list[float] | None]:
        sample = chip.read()
        return {"g": [round(g, 4) for g in sample] if sample else None}

    station.commands["gravity"] = gravity, "gravity: one sample from the inclinometer, in g", 0, 0
    return Service()

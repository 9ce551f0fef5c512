"""Reads the meters, and keeps the day's energy through resets."""

from ..hardware import ina
from ..links.service import Service
from ..safety.meter import Tally

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .assembly import Kit
    from .tracker import Tracker

_AWAKE_MS, _SLEEPING_MS, _NIGHT_MS = 2000, 5000, 60000  # between readings
_SAVE_MS, _SAVE_WHILE_MOVING_MS = 600000, 840000
_NIGHT, _DAY = -2, 10  # the sun's elevation
_DARK_SHARE = 0.001  # of the chip's range: its own offset is less


class Meter:
    """One chip. A reading starts by setting it up, if it is not running, and is taken on a later pass."""

    def __init__(self, chip: ina.Ina219, tally: Tally) -> None:
        self.tally, self._chip = tally, chip
        self.running = self.lit = self._set_up = False

    def start(self) -> None:
        if not self.running:
            try:
                self._check_setup()
                self._chip.power(True)
                self.running = self._set_up = True
            except OSError:
                self._lose()

    def read(self, daylight: bool, then_off: bool) -> None:
        if self.running:
            chip = self._chip
            try:
                volts, amperes, saturated = chip.read()
                self._check_setup()  # afterwards, since a chip that has just reset reads zero
                if self.running:
                    self.tally.add(volts, amperes, saturated, chip.most_a, daylight)
                    self.lit = amperes > _DARK_SHARE * chip.most_a
                if then_off:
                    self.running = False
                    chip.power(False)
            except OSError:
                self._lose()

    def _check_setup(self) -> None:
        if self._set_up and self._chip.was_reset():
            self.running = self._set_up = False
            self.tally.doubt("reset")

    def _lose(self) -> None:
        self.running = self._set_up = False
        self.tally.miss()


class Metering(Service):
    """The checkpoint keeps [solar day, the panel's energy, the reference's], and any save stores them."""

    def __init__(self, kit: "Kit", tracker: "Tracker") -> None:
        settings = kit.settings
        self._tracker, self._checkpoint = tracker, kit.checkpoint
        self._kept = kit.checkpoint.kept.setdefault("meter", [None, 0.0, 0.0])
        self._saved = list(self._kept)
        self._sleeps = settings["board.sleep"]
        chip = ina.Ina219 if settings["meter.chip"] == "ina219" else ina.Ina226
        addresses = settings["meter.address"], settings["meter.reference_address"]
        self._meters = [
            Meter(chip(kit.bus(), address, settings["meter.shunt_ohm"]), Tally(name, energy_wh))
            for address, name, energy_wh in zip(addresses, ("meter", "reference_meter"), self._kept[1:])
            if address is not None
        ]
        self._elevation = 0.0
        self._wait_ms = self._since_ms = self._unsaved_ms = 0
        self._converting = False

    def update(self, elapsed_ms: int) -> int:
        self._since_ms += elapsed_ms
        if self._since_ms >= self._wait_ms:
            for meter in self._meters:
                meter.tally.age(self._since_ms)
            self._unsaved_ms += self._since_ms
            self._since_ms, self._wait_ms = 0, self._step()
            faults = [meter.tally.fault for meter in self._meters]
            self.fault = faults[0] or faults[-1]
        return self._wait_ms - self._since_ms

    def describe(self, fields: "dict[str, Any]") -> None:
        self._turn_day()
        self._elevation = fields.get("sun_elevation") or 0.0
        panel = self._meters[0].tally
        fields["panel_v"], fields["panel_w"] = _rounded(panel.volts), _rounded(panel.watts)
        fields["energy_wh"] = _rounded(panel.energy_wh)
        for meter in self._meters[1:]:
            fields["reference_w"] = _rounded(meter.tally.watts)
            fields["reference_wh"] = _rounded(meter.tally.energy_wh)

    def stop(self) -> None:
        self._save()

    def _step(self) -> int:
        """Returns the milliseconds until the next."""
        meters = self._meters
        if not self._converting and not all(meter.running for meter in meters):
            for meter in meters:
                meter.start()
            self._converting = True
            return ina.CONVERSION_MS
        self._converting = False
        self._turn_day()
        for place, meter in enumerate(meters):
            meter.read(self._elevation > _DAY, self._sleeps)
            self._kept[1 + place] = meter.tally.energy_wh
        # Writing the flash holds off interrupts, so it waits a while for a move to end.
        if self._unsaved_ms >= (_SAVE_MS if self._tracker.settled else _SAVE_WHILE_MOVING_MS):
            self._save()
        if self._elevation < _NIGHT and not any(meter.lit or meter.tally.watts is None for meter in meters):
            return _NIGHT_MS if self._sleeps else _SLEEPING_MS
        return _SLEEPING_MS if self._sleeps else _AWAKE_MS

    def _turn_day(self) -> None:
        """Without a clock the count goes on, and belongs to the last day that was known."""
        now = self._tracker.clock.now
        if now is not None:
            day = self._tracker.controller.sky.solar_day(now)[0]
            if self._kept[0] not in (None, day):
                self._kept[1:] = 0.0, 0.0
                for meter in self._meters:
                    meter.tally.energy_wh = 0.0
            self._kept[0] = day

    def _save(self) -> None:
        self._unsaved_ms = 0
        if self._kept != self._saved:
            self._saved = list(self._kept)
            self._checkpoint.save()


def make_service(kit: "Kit", station: object, tracker: "Tracker") -> Metering:
    return Metering(kit, tracker)


def _rounded(value: float | None) -> float | None:
    return None if value is None else round(value, 4 if abs(value) < 10 else 2)

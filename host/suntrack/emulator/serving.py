"""Runs an emulated Pico on a local port, in step with real time, and watches its servos."""

import time
from collections.abc import Iterator
from typing import Any

from suntrack.emulator.local_port import PtyPort, SocketPort
from suntrack.emulator.pico import Pico
from suntrack_firmware.aiming.mounts import make_mount

_LOOK_EVERY_S = 0.25  # of emulated time


def serve(pico: Pico, port: PtyPort | SocketPort) -> Iterator[None]:
    """Runs for ever, and yields a few times each emulated second.

    The emulator falls behind the PC while it computes, and runs fast while it sleeps until its clock
    chip is right again. Setting the chip wipes the slate. So does having no use for it: the board's
    own clock would only be carried past the time it was given.
    """
    origin_s = time.monotonic() - pico.seconds
    next_look_s = 0.0
    writes = 0
    while True:
        pico.run_briefly()
        if data := pico.read():
            port.write(data)
        earlier_writes, writes = writes, sum(bus.writes for bus in pico.buses)
        if writes != earlier_writes or not any(bus.reads for bus in pico.buses):
            origin_s = max(origin_s, time.monotonic() - pico.seconds - _LOOK_EVERY_S)
        pico.send(port.read(max(0, origin_s + pico.seconds - time.monotonic())))
        if pico.seconds >= next_look_s:
            next_look_s = pico.seconds + _LOOK_EVERY_S
            yield


def servo_readings(pico: Pico, settings: dict[str, Any]) -> dict[str, float | None]:
    """Each servo's pulse and the angle it means, and the panel's pose. None is a servo with no pulses."""
    mount = make_mount(settings)
    readings: dict[str, float | None] = {}
    angles = []
    for axis in (mount.pan, mount.tilt):
        pulse_us = pico.pulse_us(settings[f"{axis.name}.pin"]) if axis.driven else 0
        readings[f"{axis.name}_us"] = round(pulse_us, 1) if pulse_us else None
        readings[axis.name] = round(axis.angle(pulse_us), 2) + 0.0 if pulse_us else None
        angles.append(readings[axis.name] if axis.driven else 0.0)
    pan, tilt = angles
    pose = (None, None) if pan is None or tilt is None else (round(a, 2) for a in mount.surface(pan, tilt))
    readings["surface_tilt"], readings["surface_azimuth"] = pose
    return readings

"""The site, the mode, the mount and its servos."""

from suntrack_firmware.settings import SCHEMA
from tests.invariants.plant import axis_names

ORDER = 20


def draw(rng, given, pins):
    def sometimes(chance, key, value):
        if rng.random() < chance:
            given[key] = value

    given["site.latitude"] = round(rng.choice([rng.uniform(-60, 60), rng.uniform(-90, 90)]), 2)
    given["site.longitude"] = round(rng.uniform(-180, 180), 2)
    given["monthly.tilt"] = [rng.randint(5, 70) for _ in range(12)]
    given["mount.type"] = kind = rng.choice(["pan_tilt", "single_axis", *SCHEMA["mount.type"][1]])
    sometimes(0.5, "board.type", pins.kind)
    sometimes(0.2, "tracking.mode", "monthly")
    sometimes(0.4, "tracking.tolerance", rng.choice([0.5, 2, 3]))
    sometimes(0.1, "tracking.max_air_mass", rng.randint(3, 20))
    sometimes(0.3, "monthly.park", True)
    sometimes(0.3 * (kind == "pan_tilt"), "monthly.follow_azimuth", True)
    sometimes(0.4, "mount.heading", rng.randrange(360))
    sometimes(0.3, "mount.lean", rng.randint(1, 15))
    given["mount.lean_azimuth"] = rng.randrange(360)
    if kind == "single_axis" and rng.random() < 0.3:  # upright, by its slope and the lean together
        given["mount.heading"] = given["mount.lean_azimuth"]
        given["mount.lean"] = rng.choice([0, 10, 30])
        given["mount.axis_tilt"] = 90 - given["mount.lean"]
    elif kind == "single_axis":
        sometimes(0.5, "mount.axis_tilt", rng.randint(1, 50))
        sometimes(0.5 * ("mount.lean" not in given), "mount.gcr", rng.choice([0.3, 0.5]))
    sometimes(0.25, "servos.release_after_s", rng.choice([0.5, 5, 120]))
    sometimes(0.25, "servos.power_pin", pins.take("power"))

    twin = None  # on an RP2, the pin that has the same PWM channel
    for name in axis_names(given):
        given[f"{name}.pin"] = pins.take("servo", twin if rng.random() < 0.2 else None)
        twin = given[f"{name}.pin"] ^ 16
        sometimes(0.3, f"{name}.min_us", rng.randint(500, 900))
        sometimes(0.3, f"{name}.max_us", rng.randint(2100, 2500))
        sometimes(0.3, f"{name}.travel", rng.choice([130, 270]))
        sometimes(0.15, f"{name}.gear_ratio", rng.choice([0.75, 1.5, 2]))
        sometimes(0.3, f"{name}.reversed", True)
        sometimes(0.2, f"{name}.center", rng.randint(-20, 20))
        sometimes(0.3, f"{name}.min", rng.randint(-80, 0))
        sometimes(0.3, f"{name}.max", rng.randint(30, 80))
        sometimes(0.3, f"{name}.speed", rng.choice([10, 60, 120]))
        sometimes(0.3, f"{name}.park", rng.randint(-40, 40))
        sometimes(0.3, f"{name}.stow", rng.randint(-20, 20))


def cost(settings):
    """Each move is many passes of the loop. A panel that hardly moves would be cheaper still, but dull."""
    return 1.3 if settings["tracking.tolerance"] < 1 or settings["tracking.mode"] != "live" else 1

"""Trackers with motors, and how far their true angle is from pvlib's."""

import numpy as np
import pandas as pd
import pvlib

# The actuator's ends are 600 and 200 mm from the hinge, which opens from 40 to 140 degrees.
LINKAGE = {"link_base_mm": 600, "link_arm_mm": 200, "link_angle": 90, "retracted_mm": 465, "stroke_mm": 299}
FEEDBACK = {
    "timed": {},
    "pulses": {"feedback_pin": 12, "pulses_per_stroke": 900},
    "potentiometer": {"feedback_pin": 26},
    "inclinometer": {},
}
FORWARD_PIN, REVERSE_PIN = 10, 11


def motor(feedback, axis="tilt", chip="adxl345", linkage=LINKAGE, **keys):
    """Settings for `rig`."""
    own = {"drive": "motor", "forward_pin": FORWARD_PIN, "reverse_pin": REVERSE_PIN, "stroke_s": 60}
    own |= {"feedback": feedback, **linkage, **FEEDBACK[feedback], **keys}
    return {f"{axis}.{key}": value for key, value in own.items()} | (
        {"inclinometer.chip": chip} if feedback == "inclinometer" else {}
    )


def one_axis(feedback, **keys):
    return {"mount.type": "single_axis"} | motor(feedback, **keys)


def watch(board, every_s, read):
    """A list that gains (time, read()) as the board runs."""
    rows = []

    def look():
        rows.append((board.now, read()))
        board.after(every_s, look)

    board.after(every_s, look)
    return rows


def daylight_errors(rows, plant, latitude=33.31, longitude=44.36):
    """Degrees from pvlib's ideal single-axis angle, by time, for rows of (time, true angle)."""
    times, angles = np.array(rows).T
    sun = pvlib.solarposition.get_solarposition(
        pd.to_datetime(times, unit="s", utc=True), latitude, longitude
    )
    ideal = pvlib.tracking.singleaxis(sun.apparent_zenith, sun.azimuth, 0, 180, 90, backtrack=False)
    low, high = sorted(map(plant.angle_at, (0, 1)))
    return (ideal.tracker_theta.clip(low, high) - angles).abs().dropna()

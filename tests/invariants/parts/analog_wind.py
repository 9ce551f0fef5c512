"""An analogue anemometer, in place of some of the pulsing ones."""

ORDER = 35


def draw(rng, given, pins):
    if given["wind.sensor"] == "anemometer" and rng.random() < 0.25:
        given["wind.sensor"], given["wind.pin"] = "analog", pins.take("analog")
        given["wind.full_m_s"] = 50


def attach(world):
    if sensor := world.board.parts.get("analog_wind"):
        sensor.speed_m_s, sensor.broken = lambda: world.wind.speed_m_s, lambda: world.wind.broken

"""The wind, a switch or an anemometer that reports it, and their wires.

A sensor of another kind needs only to follow `world.wind.speed_m_s`, and to be silent while `broken`.
"""

import math

from tests.invariants.faults import fault, spell

ORDER = 30
_ERROR = 0.1  # of a reading
_GUST_S = 2  # a shorter one may be missed
_STEP_S = 0.5


def draw(rng, given, pins):
    given["wind.sensor"] = rng.choice(["none", "switch", "anemometer", "anemometer"])
    if given["wind.sensor"] != "none":
        given["wind.pin"] = pins.take("contact")
        given["wind.normally_closed"] = given["wind.sensor"] == "switch" and rng.random() < 0.5
        given["wind.m_s_per_hz"] = rng.choice([0.34, 0.667, 0.667, 1.0, 2.5])
        given["wind.stow_m_s"], given["wind.resume_m_s"] = rng.choice([(12, 8), (12, 8), (8, 5), (20, 15)])
        given["wind.dwell_s"] = rng.choice([20, 60, 300, 600])


def cost(settings):
    return {"none": 1, "switch": 1.6}.get(settings["wind.sensor"], 2.2)


def attach(world):
    sensor = world.built["wind.sensor"]
    if sensor == "none":
        return []
    world.wind = Wind(world)
    return [gale] if sensor == "switch" else [gale, breeze, steady_wind, wire_breaks]


class Wind:
    """It is dead calm between episodes, since pulses are dear to simulate."""

    def __init__(self, world):
        self.speed_m_s, self.broken = 0.0, False
        self._world, self._rng, settings = world, world.rng("wind"), world.built
        self.stow_m_s, self.resume_m_s = settings["wind.stow_m_s"], settings["wind.resume_m_s"]
        self._sensor, self._pin = settings["wind.sensor"], settings["wind.pin"]
        self._dwell_s = settings["wind.dwell_s"]
        self._bounce_us = self._rng.choice([0, 300, 900])
        self._turning = self._watching = False
        self._must = self._may = None
        self._gust_from = self._strong_from = self._strong_at = self._doubt_at = 0
        self._report()

    def blow(self, speed_m_s, seconds):
        """For `yield from`. Cups take seconds to slow down, so the speed falls no faster than they can."""
        end = self._world.now + seconds
        while self._world.now < end or self.speed_m_s > speed_m_s:
            slowest = self.speed_m_s * math.exp(-_STEP_S / 3) - 0.05
            self.speed_m_s = max(speed_m_s, slowest)
            self._report()
            if not self._watching:
                self._watching = True
                self._world.spawn(self._watch())
            yield _STEP_S if self.speed_m_s > speed_m_s else max(0.01, end - self._world.now)

    def _report(self):
        world = self._world
        if self._sensor == "switch":
            closed = (self.speed_m_s >= self.stow_m_s) != world.built["wind.normally_closed"]
            self._contact(closed)
        elif self._sensor == "anemometer" and not self._turning:
            self._turning = True
            world.spawn(self._turn())

    def _contact(self, closed):
        board = self._world.board
        level = int(not closed and self._pin not in board.model.input_only)  # those have no pull-up
        board.set_level(self._pin, level)
        if self._bounce_us and self._sensor == "anemometer":
            board.set_level(self._pin, 1 - level, self._bounce_us // 2)
            board.set_level(self._pin, level, self._bounce_us)

    def _turn(self):
        """The reed changes at each half turn."""
        world, per_hz, closed, owed_s = self._world, self._world.built["wind.m_s_per_hz"], False, 0.0
        left = 0.5
        while self.speed_m_s > 0.3 or closed:
            if self.broken:
                closed = False
                world.board.set_level(self._pin, 1)
                yield 0.1
                continue
            hertz = max(self.speed_m_s, 0.3) / per_hz
            exact_s = min(left / hertz, 0.1)
            wait_s = round(exact_s + owed_s, 3)
            left, owed_s = left - exact_s * hertz, owed_s + exact_s - wait_s
            yield wait_s
            if left < 1e-9:
                left, closed = 0.5, not closed
                self._contact(closed)
        self._turning = False

    def _watch(self):
        """Keeps two troubles: a stow that is due by any fair reading, and one that some reading allows."""
        world = self._world
        wait_s = _STEP_S
        while self.speed_m_s or self._may:
            now, speed = world.now, self.speed_m_s
            blind = world.away_until > now - wait_s or world.waived("sensors")
            if blind or speed < self.stow_m_s * (1 + _ERROR) or self.broken:
                self._gust_from = now
            resume_m_s = self.stow_m_s if self._sensor == "switch" else self.resume_m_s
            if blind or speed < resume_m_s * (1 + _ERROR) or self.broken:
                self._strong_from = now
            if now - self._strong_from >= _GUST_S:
                self._strong_at = now
            if now - self._gust_from >= _GUST_S and not self._must:
                self._must = world.trouble(stows=True)
            elif self._must and (now > self._strong_at + self._dwell_s - 5 or self._forgotten(blind)):
                self._must = self._must.end()
            if speed > resume_m_s * (1 - _ERROR) or blind or self.broken or world.waived("memory"):
                self._doubt_at = now
            if speed > self.stow_m_s * (1 - _ERROR) or self.broken:
                world.provocations += not self._may
                self._may = self._may or world.trouble(waives=("sun",))
            elif self._may and now > self._doubt_at + self._dwell_s + 20:
                self._may = self._may.end()
            world.judge.stowed_in_time()
            wait_s = _STEP_S if speed else 5
            yield wait_s
        self._watching = False

    def _forgotten(self, blind):
        return blind and self._world.waived("memory")


@fault(4, holds=["wind"], healthy=True)
def gale(world, rng):
    """Gusts and real lulls, up to 40 m/s."""
    wind = world.wind
    for _ in range(rng.randint(1, 4)):
        yield from wind.blow(min(40, wind.stow_m_s * spell(rng, 1.15, 3.3)), spell(rng, 1, 60))
        yield from wind.blow(rng.choice([0, rng.uniform(0, wind.stow_m_s)]), spell(rng, 1, 60))
    yield from wind.blow(0, 0)


@fault(holds=["wind"], healthy=True)
def breeze(world, rng):
    """Too light to stow for, unless the reed's bounce is counted."""
    yield from world.wind.blow(world.wind.stow_m_s * rng.uniform(0.5, 0.85), rng.uniform(100, 200))
    yield from world.wind.blow(0, 0)


@fault(holds=["wind", "line"], healthy=True)
def steady_wind(world, rng):
    speed_m_s, began = rng.uniform(3, 40), world.now
    yield from world.wind.blow(speed_m_s, 8)
    status = yield from world.ask("status")
    if status and status.get("wind_m_s") is not None and world.away_until < began:
        right = abs(status["wind_m_s"] - speed_m_s) <= _ERROR * speed_m_s
        world.require(right, "records", f"{speed_m_s:.1f} m/s is read as {status['wind_m_s']}")
    yield from world.wind.blow(0, 0)


@fault(2, holds=["wind"])
def wire_breaks(world, rng):
    """In a gale. The panel stays stowed until the sensor shows life."""
    wind = world.wind
    speed_m_s = wind.stow_m_s * rng.uniform(1.2, 1.8)
    yield from wind.blow(speed_m_s, rng.uniform(5, 30))
    began = world.now
    with world.trouble("wind_sensor", halts=True, clears_s=5) as trouble:
        # A frayed one touches again before it parts for good.
        # Cannot be noticed: one that chatters faster than this, and so reads as a wind that dies down.
        for _ in range(rng.randint(0, 2)):
            for wind.broken in (True, False):
                yield rng.uniform(1.5, 3) if wind.broken else spell(rng, 0.1, 1)
        wind.broken = True
        yield 10
        # Cannot be noticed: a wire that breaks in a calm, or while the firmware is not running.
        seen = world.away_until < began - 3 and not world.waived("sensors", began)
        trouble.stows = seen
        if world.met["wire_breaks"] % 2:
            world.cut()
        for _ in range(round((world.built["wind.dwell_s"] + spell(rng, 60, 600)) / 5)):
            trouble.stows &= not world.waived("memory")
            yield 5
        wind.broken = trouble.stows = False
        mended = world.now
        while world.now < max(mended, world.away_until) + 20 or world.waived("sensors"):
            yield from wind.blow(wind.resume_m_s * 0.8, 20)
    yield from wind.blow(0, 0)

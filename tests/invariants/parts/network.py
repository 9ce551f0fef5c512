"""A GPS module, Wi-Fi, a time server and a broker. No fault of theirs waives anything."""

from suntrack_firmware.store.secrets import AUTHORITY_FILE
from tests.invariants.faults import fault, flicker, spell
from tests.support.model_broker import CRYPTO_STEP_MS, LWIP_WAIT_MS, ModelBroker

ORDER = 25  # before any analogue pin, which Wi-Fi can rule out
_BACK_S = 240  # the longest back-off, and a try that had already begun
_BLOCKS_MS = (CRYPTO_STEP_MS, LWIP_WAIT_MS, 14_000)
_HARMLESS = ("status", "get", "set tilt.max 1", "save", "time 2040-01-01T00:00Z", "reboot", "x" * 900)


def draw(rng, given, pins):
    if rng.random() < 0.1:
        given["gps.rx_pin"] = pins.take("rx")
    if pins.board.radio and rng.random() < 0.2:
        given["wifi.ssid"] = "home"
        given["ntp.host"] = rng.choice(["", "time.example", "192.0.2.8"])
        given["mqtt.host"] = rng.choice(["broker.example", "broker.local", "192.0.2.9"])
        given["mqtt.tls"], given["mqtt.control"] = rng.random() < 0.5, rng.random() < 0.7


def cost(settings):
    return (4 if "wifi.ssid" in settings else 1) * (1.4 if "gps.rx_pin" in settings else 1)


def attach(world):
    faults = [gps_trouble] if "gps" in world.board.parts else []
    if "network" not in world.board.parts:
        return faults
    world.board.flash.files[AUTHORITY_FILE] = b"an authority"
    world.network, world.broker = world.board.parts["network"], ModelBroker(world.board)
    sleep = world.board.sleep

    def watched(duration_ms):
        """No motor runs through a call that blocks."""
        before, starts = [axis.angle for axis in world.axes.values()], world.board.starts
        sleep(duration_ms)
        if duration_ms in _BLOCKS_MS and world.board.starts == starts and world.now > world.away_until:
            for axis, angle in zip(world.axes.values(), before, strict=True):
                still = abs(axis.angle - angle) <= axis.slack
                world.require(still, "network", f"{axis.name} runs on through a wait of {duration_ms} ms")

    world.board.sleep = watched
    return [*faults, wifi_lost, wifi_password_changed, dead_dns, broker_trouble, bad_time_server, chatter]


def _outage(world, rng, switch):
    """Once all is well again, so is the connection."""
    yield from flicker(rng, spell(rng, 20, 5000), switch, longest_s=300)
    began = world.now
    for _ in range(round((2 * _BACK_S + 3 * world.move_s()) / 10)):
        yield 10
        if world.broker.client and world.broker.held("availability") == b"online":
            return
    alone = world.running == 1 and world.away_until < began and not world.named
    world.require(not alone, "recovery", "it does not come back to the broker")


@fault(holds=["wifi"])
def wifi_lost(world, rng):
    yield from _outage(world, rng, lambda on: setattr(world.network, "in_range", not on))


@fault(0.5, holds=["wifi"])
def wifi_password_changed(world, rng):
    def switch(on):
        world.network.password = "another" if on else None
        world.network.radio.disconnect()

    yield from _outage(world, rng, switch)


@fault(holds=["dns"])
def dead_dns(world, rng):
    """After a power cut, so that no address is remembered."""
    world.cut(spell(rng, 1, 60))
    yield from _outage(world, rng, lambda on: setattr(world.network.lan, "dns_is_dead", on))


@fault(holds=["broker"])
def broker_trouble(world, rng):
    mood = rng.choice(["down", "absent", "deaf"])
    world.note(mood)
    yield from _outage(world, rng, lambda on: setattr(world.broker, "mood", mood if on else "well"))


@fault(0.5, holds=["ntp"])
def bad_time_server(world, rng):
    lan = world.network.lan
    honest, lan.ask = lan.ask, lambda address, _: [(rng.choice([bytes(48), rng.randbytes(48)]), address)]
    yield spell(rng, 600, 7200)
    lan.ask = honest


@fault(0.5)
def chatter(world, rng):
    """Commands that must change nothing."""
    for _ in range(round(spell(rng, 1, 300))):
        world.broker.command(rng.choice(_HARMLESS))
        world.broker.command("stow", retain=True)
        yield spell(rng, 0.01, 5)


@fault(holds=["gps"])
def gps_trouble(world, rng):
    gps = world.board.parts["gps"]
    lie = rng.choice(
        [
            lambda second: b"",
            lambda second: rng.randbytes(300),
            lambda second: gps.usual(second - 1024 * 7 * 86400),
            lambda second: gps.usual(world.start - 86400),
        ]
    )
    yield from flicker(rng, spell(rng, 20, 5000), lambda on: setattr(gps, "says", lie if on else gps.usual))

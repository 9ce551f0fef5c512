"""Energy meters that go missing, reset or saturate. None of it may cost any tracking."""

from tests.invariants.faults import fault, spell

_CLEARS_S = 220  # a fault is held for 90 s, and at night a sleeping board reads only once a minute


def draw(rng, given, pins):
    if rng.random() < 0.2:
        given["meter.chip"] = rng.choice(["ina219", "ina226"])
        given["meter.shunt_ohm"] = rng.choice([0.1, 0.002])
        given["meter.reference_address"] = rng.choice([None, 0x41])


def cost(settings):
    return 2 if settings.get("meter.chip") else 1


def attach(world):
    return [meter_unplugged, meter_resets, meter_saturates] if world.built.get("meter.chip") else []


def _one(world, rng):
    """A chip, and what its faults' names begin with."""
    panels = world.board.parts["meter"]
    if hasattr(panels, "reference") and rng.random() < 0.5:
        return panels.reference, "reference_meter"
    return panels.tracked, "meter"


@fault(holds=["meter"])
def meter_unplugged(world, rng):
    chip, name = _one(world, rng)
    with world.trouble(f"{name}_missing", f"{name}_reset", clears_s=_CLEARS_S):
        chip.connected = False
        yield spell(rng, 1, 7200)
        chip.connected = True
        chip.reset()


@fault(holds=["meter"])
def meter_resets(world, rng):
    chip, name = _one(world, rng)
    with world.trouble(f"{name}_reset", clears_s=_CLEARS_S):
        for _ in range(rng.choice([1, 50])):
            chip.reset()
            yield spell(rng, 1, 60)


@fault(holds=["meter"])
def meter_saturates(world, rng):
    chip, name = _one(world, rng)
    with world.trouble(f"{name}_saturated", clears_s=_CLEARS_S):
        healthy, chip.source = chip.source, lambda: (18, 1 / chip.shunt_ohm)
        yield spell(rng, 1, 7200)
        chip.source = healthy

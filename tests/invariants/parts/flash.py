"""A flash that is full, worn out, or loses a file's contents."""

from suntrack.board.bundle import firmware_modules, settings_files
from suntrack_firmware.store.settings_files import SETTINGS_FILES
from tests.invariants.faults import fault, spell

_RETRY_S = 620


def attach(world):
    """It holds what `suntrack flash` would send, and no more. That is slow to list, so it waits for a run."""
    board = world.board
    board.after(0, lambda: setattr(board, "installed", set(firmware_modules(world.built))))
    board.flash.files |= settings_files(world.built, [], board.model.machine)
    return [flash_full, flash_worn, settings_damaged]


@fault(holds=["flash"])
def flash_full(world, rng):
    """Someone's file takes all the room there is. Nothing is waived."""
    flash = world.board.flash
    with world.trouble("storage", clears_s=_RETRY_S):
        flash.files["data.csv"] = bytes(flash.free)
        yield spell(rng, 600, 7200)
        del flash.files["data.csv"]
        yield from _running_for(world, _RETRY_S)


@fault(0.4, holds=["flash", "counting", "person"])
def flash_worn(world, rng):
    """Cannot be noticed: while no write succeeds, what the board was doing before a restart."""
    board, starts = world.board, world.board.starts
    with world.trouble("storage", waives=("memory",), clears_s=_RETRY_S):
        with world.trouble() as amnesia:

            def forget():
                amnesia.waives = ("leap", "limits")

            board.reset_watchers.append(forget)
            board.flash.full = True
            yield spell(rng, 60, 3600)
            board.flash.full = False
            yield from _running_for(world, 70)
            board.reset_watchers.remove(forget)
            if board.starts != starts:
                yield from _running_for(world, 1000)
        yield from _running_for(world, _RETRY_S)


@fault(0.3, holds=["flash", "person"])
def settings_damaged(world, rng):
    """One of the two copies."""
    files, name = world.board.flash.files, rng.choice(SETTINGS_FILES)
    if files[SETTINGS_FILES[0]] != files[SETTINGS_FILES[1]]:
        return
    with world.trouble("settings_restored", clears_s=5):
        whole, files[name] = files[name], files[name][: rng.randrange(len(files[name]))]
        yield spell(rng, 60, 1800)
        while world.now < world.on_at:
            yield 60
        files[name] = whole
        world.cut()


def _running_for(world, seconds):
    yield seconds
    while world.now < world.away_until + seconds or world.waived("sensors"):
        yield 30

"""A seeded generator of trackers and their troubles, and the invariants that must hold through them.

    python -m tests.invariants 17          replays seed 17, and prints its settings and what befell it
    python -m tests.invariants 100 150     tries seeds 100 to 149
    --kind soak, --kind healthy            the long runs of `make soak`, or runs with nothing broken
    --only gale --with wind.sensor=switch  only these faults, and only trackers with these settings
    --focus gale                           this fault most of all, among the others

`judge` states the invariants. They are judged on `plant`, which moves as the pins say, and against pvlib's
sun in `sky`. All that is taken from the firmware is which fault its records name.

Every module in `parts/` is found by itself, and may have any of these:

    ORDER                   parts draw and attach from the lowest up. It is 50 unless given
    draw(rng, given, pins)  adds to the settings. `pins.take(role)` is a free pin for a role of
                            `settings.wiring`. If the validator refuses the result, all is drawn again
    cost(settings)          how many times dearer it makes a simulated day: only cheap trackers run for months
    attach(world)           wires it up, and returns its faults. The board has not started yet

In `attach`, `world.board.parts` has the virtual board's devices. A drive of another kind puts its own
`plant.Axis` in `world.axes`. An invariant of the part's own is a check, run by `world.every` or by one of
the board's watchers, that calls `world.require`. `world.spawn` starts what is always there.

A fault is a generator that yields the seconds to wait, and says what it entitles the firmware to:

    @fault(holds=["chip"])  # faults that hold the same thing never overlap. All others do
    def loose_wire(world, rng):
        with world.trouble("clock_missing", clears_s=30):
            world.board.chip.connected = False
            yield spell(rng, 1, 3600)
            world.board.chip.connected = True

A fault that is named outside such a trouble is a false alarm, or a failure to recover. A failure that no
firmware could notice is waived where it is injected, in a comment that begins "Cannot be noticed".
"""

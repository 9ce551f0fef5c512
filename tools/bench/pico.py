"""The emulated Pico. Times are the chip's own, counted in its cycles, not the PC's."""

import os
from collections.abc import Callable, Iterator
from pathlib import Path

from sunmath.tilt import abood_schedule
from suntrack.board import bundle
from tools import accuracy, on_pico
from tools.bench import Row
from tools.bench.precision import TARGET_DEGREES
from tools.float32 import Float32

_START = 1782032200  # 21 June 2026 at Baghdad, just after a move and seven minutes before the next
_MOST_LOOKS = 6
_NOAA = "tools.baselines.noaa"

_TIME_CALLS = f"""
import gc, time, sunmath, noaa
def milliseconds(position, step):
    moments = [{_START} + step * index for index in range(1, 41)]
    position({_START}, 33.31, 44.36)
    times = []
    for moment in moments:
        gc.collect()
        start = time.ticks_us()
        position(moment, 33.31, 44.36)
        times.append(time.ticks_diff(time.ticks_us(), start) / 1000)
    return sum(times) / len(times), max(times)
print(milliseconds(noaa.sun_position, 60)[0], milliseconds(sunmath.sun_position, 60)[0])
print(milliseconds(sunmath.sun_position, 86400 * 600)[1])
"""
_WATCH_HEAP = """
import gc, machine
def report(_):
    gc.collect()
    print('free', gc.mem_free(), 'bytes')
timer = machine.Timer(period=15000, callback=report)
report(None)
from suntrack_firmware.app.startup import run
run()
"""


def rows() -> Iterator[Row]:
    image = Path(os.environ["SUNTRACK_PICO_IMAGE"])
    yield from _maths(
        on_pico.Board(image, _START, on_pico.sunmath() | {"noaa.mpy": bundle.compile_module(_NOAA)})
    )
    site = {"site.name": "Baghdad", "site.latitude": 33.31, "site.longitude": 44.36}
    files = on_pico.firmware(site | {"monthly.tilt": [round(tilt) for tilt in abood_schedule(33.31)]})
    without_main = {path: data for path, data in files.items() if path != "main.py"}
    yield from _heap(on_pico.Board(image, _START, without_main))
    yield _processor(on_pico.Board(image, _START, files), on_pico.Board(image, _START, {}))


def _maths(board: on_pico.Board) -> Iterator[Row]:
    cases = accuracy.random_cases(300, seed=2099)
    reference = accuracy.reference(cases)
    on_board = on_pico.sun_positions(board, cases)
    ours, noaa = (
        accuracy.separation(p, reference).max()
        for p in (on_board, on_pico.sun_positions(board, cases, "noaa"))
    )
    yield Row(
        "worst sun, Pico, 300 cases",
        f"{ours:.5f}°",
        f"NOAA {noaa:.3f}°",
        f"≤ {TARGET_DEGREES}°",
        ours <= TARGET_DEGREES,
    )
    harness = Float32().load("sunmath").sun_position
    predicted = [harness(*case) for case in cases]
    gap = accuracy.separation(on_board, predicted).max()
    baseline = f"the harness's worst: {accuracy.separation(predicted, reference).max():.5f}°"
    yield Row("  Pico against the harness", f"{gap:.5f}°", baseline, "≤ 0.0001°", gap <= 0.0001)

    noaa_ms, warm_ms, cold_ms = map(float, board.run(_TIME_CALLS).split())
    ratio, baseline = warm_ms / noaa_ms, f"NOAA {noaa_ms:.2f} ms"
    yield Row(
        "sun a minute after the last, Pico",
        f"{warm_ms:.2f} ms = {ratio:.2f}",
        baseline,
        "≤ 0.5",
        ratio <= 0.5,
    )
    yield Row("  a day's first call", f"{cold_ms:.1f} ms", baseline, "≤ 15 ms", cold_ms <= 15)


def heap_kb(board: on_pico.Board, is_ready: Callable[[], bool] = lambda: True) -> tuple[float, float]:
    """Starts the firmware. Returns what it holds once it is running, and what was free before."""

    def free_kb() -> float:
        board.wait_for(b"free ")
        return int(board.wait_for(b" bytes")) / 1000

    board.start(_WATCH_HEAP)
    fresh_kb = free_kb()
    for _ in range(_MOST_LOOKS):
        free_kb()
        if is_ready():
            board.ask("get")
            return fresh_kb - free_kb(), fresh_kb
    raise RuntimeError(f"the tracker is not ready: {board.ask('status')}")


def _heap(board: on_pico.Board) -> Iterator[Row]:
    used_kb, fresh_kb = heap_kb(board)
    baseline = f"{fresh_kb:.0f} kB free before"
    yield Row("heap of the default firmware, Pico", f"{used_kb:.1f} kB", baseline, "≤ 80 kB", used_kb <= 80)


def _processor(tracker: on_pico.Board, bare: on_pico.Board) -> Row:
    def busy_percent(board: on_pico.Board, seconds: float) -> float:
        mcu = board.pico.mcu
        cycles, start = mcu.core.cycles, board.pico.seconds
        board.idle(seconds)
        return float(100 * (mcu.core.cycles - cycles) / mcu.clk_sys / (board.pico.seconds - start))

    tracker.wait_for(b'"moving":false')
    pulses = tracker.pico.pulse_us(14), tracker.pico.pulse_us(15)
    ours = busy_percent(tracker, 120)
    if pulses != (tracker.pico.pulse_us(14), tracker.pico.pulse_us(15)):
        raise RuntimeError("the tracker moved while its idle time was being measured")
    bare.idle(1)
    baseline = f"an idle REPL: {busy_percent(bare, 10):.2f}%"
    return Row("processor between moves, Pico", f"{ours:.2f}%", baseline, "≤ 1%", ours <= 1)

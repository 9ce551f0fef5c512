"""Whole processes on CPython. Needs Linux or macOS."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from typing import NamedTuple

from tools.bench import Row

SUNTRACK = ("-m", "suntrack")


class Cost(NamedTuple):
    seconds: float
    peak_mib: float


def run_once(*arguments: str) -> tuple[Cost, bytes]:
    """What a Python process costs, and what it prints."""
    started = time.perf_counter()
    with subprocess.Popen([sys.executable, *arguments], stdout=subprocess.PIPE) as process:
        printed = process.stdout.read() if process.stdout else b""
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"{' '.join(arguments)} failed")
    peak_mib = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Cost(time.perf_counter() - started, peak_mib), printed


def _medians(repeats: int, *commands: tuple[str, ...]) -> list[Cost]:
    """Taken in turns, so that a busy spell slows them all."""
    rounds = [[run_once(*command)[0] for command in commands] for _ in range(repeats)]
    return [Cost(*map(statistics.median, zip(*costs, strict=True))) for costs in zip(*rounds, strict=True)]


def _ratio_row(what: str, ours: Cost, baseline: Cost, name: str, target: float) -> Row:
    ratio = ours.seconds / baseline.seconds
    ours_text, baseline_text = f"{ours.seconds:.2f} s = {ratio:.2f}", f"{name}: {baseline.seconds:.2f} s"
    return Row(what, ours_text, baseline_text, f"≤ {target}", ratio <= target)


def rows() -> Iterator[Row]:
    simulate = *SUNTRACK, "simulate", "--site", "baghdad", "--step", "1min"
    plain, ours = _medians(3, ("-m", "tools.baselines.plain_pvlib"), simulate)
    yield _ratio_row("simulate, a year of minutes", ours, plain, "plain pvlib", 0.5)
    baseline = f"plain pvlib: {plain.peak_mib:.0f} MiB"
    yield Row("  its peak memory", f"{ours.peak_mib:.0f} MiB", baseline, "≤ 250 MiB", ours.peak_mib <= 250)

    sun = *SUNTRACK, "sun", "--time", "2026-06-21T12:00+03:00", "--site"
    quick = {
        "--help": ((*SUNTRACK, "--help"), 0.3),
        "sun": ((*sun, "baghdad"), 0.3),
        "sun, looking up a town": ((*sun, "berlin, germany"), 0.5),
    }
    pvlib, *costs = _medians(9, ("-c", "import pvlib"), *(command for command, _ in quick.values()))
    for (what, (_, target)), cost in zip(quick.items(), costs, strict=True):
        yield _ratio_row(what, cost, pvlib, "import pvlib", target)

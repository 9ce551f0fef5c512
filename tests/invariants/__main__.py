"""Replays one seed, or tries a range of them."""

import argparse
import sys
import time

from tests.invariants.generator import DAY_S, FAULTS, KINDS, run, story

parser = argparse.ArgumentParser(prog="python -m tests.invariants", description=__doc__)
parser.add_argument("seed", type=int)
parser.add_argument("end", type=int, nargs="?", help="try the seeds up to this one")
parser.add_argument("--kind", choices=KINDS, default="dense")
parser.add_argument("--days", type=float)
parser.add_argument("--only", action="append", default=[], metavar="FAULT")
parser.add_argument("--with", action="append", default=[], metavar="KEY=VALUE", dest="wanted")
parser.add_argument("--focus", choices=FAULTS, metavar="FAULT")
parser.add_argument("--first", action="store_true", help="stop at the first failure")
options = parser.parse_args()

failures = days = looks = judged = 0
for seed in range(options.seed, options.end or options.seed + 1):
    wanted = dict(pair.split("=") for pair in options.wanted)
    world = run(seed, options.kind, options.days, options.only, wanted, options.focus)
    if not world:
        continue
    days += (world.now - world.start) / DAY_S
    looks, judged = looks + world.judge.looks, judged + world.judge.looks_judged
    if not options.end:
        print(story(world, last=1000))
    if world.failure:
        failures += 1
        print(f"seed {seed}: {world.failure}", flush=True)
        if options.first:
            break
print(
    f"{failures} failed. {days:.1f} days in {time.process_time():.0f} s of CPU, "
    f"with the aim judged for {judged / max(looks, 1):.0%} of them."
)
sys.exit(bool(failures))

"""One tracker in its world: the board, the plant, the people and the troubles."""

import json
import math
import random
import re
from collections import Counter
from dataclasses import dataclass

from suntrack.virtual.board import VirtualBoard
from suntrack_firmware.store.settings_files import SETTINGS_FILES, unpack_settings
from tests.invariants.judge import Judge
from tests.invariants.plant import Servo, axis_names

BOOT_S = 3
AWAY = ("sun", "stow")  # what cannot be asked while the firmware is not running
_NAMED = re.compile(rb'"fault":"(\w+)"|"event":"fault","detail":"(\w+)')
_LAST_POSE = re.compile(rb'"fault":(?:null|"(\w+)")')


@dataclass
class Trouble:
    """Use it in a `with`, or call `end`. Its fields may change while it lasts."""

    world: "World"
    names: tuple  # the faults that may be named
    clears_s: float = 0  # how long after its end all this still holds
    halts: bool = False  # whether the panel may leave the sun, while a fault is named
    stows: bool = False  # whether the panel must be stowed
    slack: float = 0  # how many more degrees it may be off the sun
    waives: tuple = ()  # invariants that are not judged, by their names in `judge`
    until: float = math.inf

    def end(self, after_s=0):
        self.until = min(self.until, self.world.now + after_s + self.clears_s)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.end()


class World:
    """`settings` and `mode` are those that should be running. `built` is what the tracker really is."""

    def __init__(self, seed, settings, kind, start):
        self.seed, self.start = seed, start
        self.built = self.settings = settings
        self.mode = settings["tracking.mode"]
        first_tick = self.rng("ticks").choice([0, 2**30 - 5000, 2**30 - 3_600_000])
        self.board = VirtualBoard(settings, start, kind, first_tick)
        self.axes = {
            name: Servo(self, name)
            for name in axis_names(settings)
            if settings.get(f"{name}.drive") != "motor"
        }
        self.move_watchers, self.listeners = [], []  # told of the axis, and of what the board has sent
        self.troubles, self.diary, self.failure = [], [], None
        self.met, self.held, self.running = Counter(), set(), 0
        self.named, self.last_named = None, {}  # the fault in the last `pose`, and when each was last heard
        self.provocations = 0  # restarts from outside, and gales: each may cost a few writes and starts
        self.requests, self.hung = 0, False
        self.on_at = start  # when the power last came, or will
        self.away_until = start  # when the firmware was last not running
        self.judge = Judge(self)
        self._replies, self._heard_at = {}, start
        self.board.reset_watchers.append(self._restarted)
        self.away(BOOT_S)

    @property
    def now(self):
        return self.board.now

    def rng(self, name):
        """Each user has a stream of its own, so that a new one changes no other's."""
        return random.Random(f"{self.seed} {name}")

    def note(self, text):
        self.diary.append((self.now, text))

    def require(self, holds, invariant, detail, at=None):
        """It cannot raise, since it runs inside the firmware's waits."""
        if not holds and not self.failure:
            self.failure = f"{invariant}, at {(at or self.now) - self.start:.1f} s: {detail}"

    def spawn(self, steps):
        """Run a generator that yields the seconds to wait."""

        def step():
            try:
                self.board.after(next(steps), step)
            except StopIteration:
                pass
            except Exception as error:  # or the firmware would take it for its own
                self.failure = self.failure or error

        self.board.after(0, step)

    def every(self, seconds, check):
        def steps():
            while True:
                yield seconds
                check()

        self.spawn(steps())

    # What the firmware is entitled to.

    def trouble(self, *names, **terms):
        self.troubles.append(Trouble(self, names, **terms))
        return self.troubles[-1]

    def waive(self, seconds, *invariants):
        self.trouble(waives=invariants).end(seconds)

    def away(self, seconds, *more):
        """The firmware will not be running for so long, through no fault of its own."""
        self.away_until = max(self.away_until, self.now + seconds)
        self.waive(seconds, *AWAY, *more)

    def current(self, since=None):
        """The troubles that hold now, or have since a recent moment."""
        since = since or self.now
        return [trouble for trouble in self.troubles if trouble.until >= since]

    def waived(self, invariant, since=None):
        return any(invariant in trouble.waives for trouble in self.current(since))

    # The plant.

    def moved(self, axis):
        self.judge.within_limits(axis)
        for watcher in self.move_watchers:
            watcher(axis)

    def move_s(self):
        """Long enough for any move."""
        return sum(axis.move_s(axis.high - axis.low) for axis in self.axes.values())

    def use(self, settings, mode=None):
        """Other settings, or another mode, should be running from now on."""
        self.judge.on_the_sun()
        self.settings, self.mode = settings, mode or self.mode
        for axis in self.axes.values():
            axis.configure()
        self.judge.limits_changed()

    def cut(self, off_s=0.0, provoked=True):
        """Cut the power, unless it is off. One that the firmware brings on itself is not `provoked`."""
        if self.now >= self.on_at:
            self.on_at = self.now + off_s
            self.provocations += provoked
            self.away(off_s + BOOT_S)
            self.waive(0, "restarts")
            self.board.reset(off_s)

    def _restarted(self):
        self.note(f"restart ({self.board.reset_cause})")
        self.listen()
        self.judge.no_needless_restart()
        self.away(BOOT_S)
        for name in SETTINGS_FILES:
            try:
                stored = unpack_settings(self.board.flash.files[name])[0]
            except (KeyError, ValueError):
                continue
            if stored != self.settings:
                self.use(stored)
            break

    # The serial line.

    def listen(self):
        """Records are searched, not parsed: there are millions."""
        serial = self.board.serial
        if serial.host_is_reading and serial.to_host:
            text = self.board.read()
            for name in {b"".join(groups).decode() for groups in _NAMED.findall(text)}:
                if self.now - self.last_named.get(name, 0) > 400:
                    self.note(f"names {name}")
                self.last_named[name] = self.now
                self.judge.no_false_fault(name, self._heard_at)
            if last := _LAST_POSE.match(text, max(0, text.rfind(b'"fault":'))):
                self.named = last[1] and last[1].decode()
            if b'"type":"reply"' in text or b'"event":"crash"' in text:
                self._read_whole(text)
            for listener in self.listeners:
                listener(text)
        self._heard_at = self.now

    def _read_whole(self, text):
        for line in re.findall(rb'\{"v":1,[^{\r]*"(?:reply|crash)"[^\r]*"crc":"\w{8}"\}', text):
            record = json.loads(line)
            if record["type"] == "reply":
                self._replies[record["id"]] = record
            elif record.get("event") == "crash":
                self.note("crash: " + " ".join(record["detail"].split()[-30:]))

    def ask(self, command):
        """For `yield from`, by a fault that holds "line". Gives the reply, or None if there is none."""
        self.requests = request = self.requests + 1
        if self.now >= self.away_until:
            self.board.send(f"\x15#{request} {command}\r".encode())
            for wait_s in (0.001, 0.1, 1, 3):
                yield wait_s
                self.listen()
                if reply := self._replies.pop(request, None):
                    self.note(f"> {command}: {reply.get('error', 'ok')}")
                    return reply
        return None

    def insist(self, command):
        """Ask until it is done. `command` may be a function that gives it."""
        for _ in range(3000):
            reply = yield from self.ask(command() if callable(command) else command)
            if reply and reply["ok"]:
                return reply
            yield 30
        return self.require(False, "recovery", f"{command!r} has been refused for a day")

    def take(self, thing):
        """For `yield from`: wait until nothing else holds it. Then `held.remove` it when done."""
        while thing in self.held:
            yield 10
        self.held.add(thing)

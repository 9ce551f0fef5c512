"""Questions and jogging: single keys on a terminal, or a line for each answer from a pipe."""

import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import typer

from suntrack.errors import SuntrackError
from suntrack.terminal import say

MAX_NUDGE = 30.0

_STEPS = {"1": 0.1, "2": 1.0, "3": 5.0}
_KEYS = {  # as Unix terminals and Windows send them, then letters for a keyboard without arrows
    ("pan", -1): ("\x1b[D", "\x1bOD", "\xe0K", "\x00K", "a", "-"),
    ("pan", 1): ("\x1b[C", "\x1bOC", "\xe0M", "\x00M", "d", "+"),
    ("tilt", 1): ("\x1b[A", "\x1bOA", "\xe0H", "\x00H", "w"),
    ("tilt", -1): ("\x1b[B", "\x1bOB", "\xe0P", "\x00P", "s"),
}
_NUMBER = r"[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)"
_MAX_LINE = 200

Nudge = tuple[str, float]


class Dialogue:
    def __init__(self) -> None:
        self._keys = sys.stdin.isatty() and sys.stdout.isatty()
        self._step = 1.0

    def confirm(self, question: str, default: bool | None = None) -> bool:
        choices = {None: "y/n", True: "Y/n", False: "y/N"}[default]
        while True:
            answer = self._line(f"{question} [{choices}]")
            if answer in ("y", "yes", "n", "no"):
                return answer[0] == "y"
            if not answer and default is not None:
                return default
            self._object("answer y or n", answer)

    def number(self, question: str, default: float, low: float, high: float) -> float:
        while answer := self._line(f"{question} [{default:g}]").rstrip("°"):
            if re.fullmatch(_NUMBER, answer) and low <= (value := _value(answer)) <= high:
                return value
            self._object(f"give a number from {low:g} to {high:g}", answer)
        return default

    def stopwatch(self, prompt: str, most_s: float) -> float | None:
        """Waits for Enter. A pipe cannot watch a motor, so the seconds may be typed instead."""
        while answer := self._line(prompt).removesuffix("s").strip():
            if re.fullmatch(_NUMBER, answer) and 0 <= (seconds := _value(answer)) <= most_s:
                return seconds
            self._object("press Enter alone, or give the seconds that it ran", answer)
        return None

    @contextmanager
    def progress(self) -> Iterator[Callable[[str], None]]:
        """Gives a way to show one line that keeps changing, on a terminal only."""

        def show(text: str) -> None:
            if self._keys:
                print(f"\r  {text}".ljust(70), end="\r", flush=True)

        try:
            yield show
        finally:
            show("")

    def nudges(self, axes: Sequence[str], position: Callable[[], str]) -> Iterator[Nudge]:
        """Degrees to turn an axis by, until the user is content."""
        return self._key_nudges(axes, position) if self._keys else self._line_nudges(axes, position)

    def _line_nudges(self, axes: Sequence[str], position: Callable[[], str]) -> Iterator[Nudge]:
        example = "-2" if len(axes) == 1 else "pan -2, tilt 0.5"
        while (answer := self._line(f"{position()}. Turn by ({example}), or ok:")) not in ("", "ok"):
            match = re.fullmatch(rf"(pan|tilt)? *({_NUMBER})", answer)
            axis = match and (match[1] or (axes[0] if len(axes) == 1 else None))
            if match and axis and axis in axes and abs(_value(match[2])) <= MAX_NUDGE:
                yield axis, _value(match[2])
            else:
                self._object(f"give up to {MAX_NUDGE:g} degrees, like {example}", answer)

    def _key_nudges(self, axes: Sequence[str], position: Callable[[], str]) -> Iterator[Nudge]:
        arrows = "Arrows turn it" if len(axes) == 1 else "Arrows pan and tilt"
        say(f"  {arrows}. Keys 1, 2 and 3 set the step. Enter accepts.")
        try:
            while True:
                print(f"\r  {position()}, step {self._step:g}°".ljust(70), end="\r", flush=True)
                key = typer.getchar()
                if key in ("\r", "\n"):
                    return
                if key == "q":
                    raise KeyboardInterrupt
                self._step = _STEPS.get(key, self._step)
                for (axis, sign), keys in _KEYS.items():
                    if key.startswith(keys):
                        yield (axis if axis in axes else axes[0]), sign * self._step
        except EOFError:
            raise KeyboardInterrupt from None
        finally:
            print()

    def _line(self, prompt: str) -> str:
        print(f"  {prompt} ", end="", flush=True)
        line = sys.stdin.readline(_MAX_LINE)
        if not sys.stdin.isatty() or not line:
            say(line.strip())
        if not line:
            raise SuntrackError("the answers ran out, so nothing was saved: run it in a terminal")
        return line.strip().lower().replace("−", "-")

    def _object(self, advice: str, answer: str) -> None:
        """A script's later answers would go to the wrong questions, so only a person may try again."""
        if not sys.stdin.isatty():
            raise SuntrackError(f"cannot use the answer {answer[:40]!r}: {advice}")
        say(f"  Please {advice}.")


def _value(text: str) -> float:
    return float(text.replace(",", "."))

"""What `init` asks when it is given nothing."""

import re
from collections.abc import Callable, Mapping
from typing import NamedTuple, TypeVar

from suntrack.errors import SuntrackError
from suntrack.sites import Site, look_up, parse_latitude, parse_longitude
from suntrack.starter import STROKE_S
from suntrack.terminal import say
from suntrack.wiring import BOARD_NAMES

T = TypeVar("T")

_MOVERS = {
    "Two servos on a pan-tilt bracket": ("pan_tilt", "servo"),
    "One servo, which turns it from east to west": ("single_axis", "servo"),
    "An actuator, which turns it from east to west": ("single_axis", "motor"),
    "A tip-roll kit, with two actuators": ("tilt_roll", "motor"),
}


class Answers(NamedTuple):
    site: Site
    board: str
    mount: str
    drive: str
    stroke_s: float


def ask_all() -> Answers:
    site = _ask("Where will it stand? A town, or coordinates like 33.31, 44.36:", _place)
    say(f"  {site.label}")
    board = _choose("Which board?", {name: kind for kind, name in BOARD_NAMES.items()})
    mount, drive = _choose("What moves the panel?", _MOVERS)
    stroke_s: float = STROKE_S
    if drive == "motor":
        stroke_s = _ask(f"\nSeconds that an actuator takes from end to end [{STROKE_S}]:", _seconds)
    print()
    return Answers(site, board, mount, drive, stroke_s)


def _ask(question: str, read: Callable[[str], T]) -> T:
    while True:
        try:
            return read(input(f"{question} ").strip())
        except SuntrackError as error:
            say(f"  {error}".replace("use --lat and --lon", "give its coordinates"))
        except (EOFError, KeyboardInterrupt):
            print()
            raise SuntrackError("stopped, and nothing was written") from None


def _choose(question: str, choices: Mapping[str, T]) -> T:
    print(f"\n{question}")
    answers = {"": next(iter(choices.values()))}
    for number, (name, value) in enumerate(choices.items(), 1):
        print(f"  {number}  {name}")
        answers[str(number)] = answers[_folded(name)] = value

    def read(answer: str) -> T:
        if _folded(answer) not in answers:
            raise SuntrackError(f"give a number from 1 to {len(choices)}")
        return answers[_folded(answer)]

    return _ask("Number [1]:", read)


def _folded(text: str) -> str:
    return re.sub(r"(?<=\w)[ _-]", "", text).lower()


def _place(answer: str) -> Site:
    if not answer:
        raise SuntrackError("the sun's path depends on it: the nearest town will do")
    if not re.search(r"\d", answer) or re.search(r"[^\W\d_]{4}", answer):
        site, note = look_up(answer)
        if note:
            say(f"  {note[0].upper()}{note[1:]}")
        return site
    # The marks between the two, from the surest: a decimal comma has no space after it.
    for between in (r"(?i)(?<=[NS])[,;\s]+(?=.*[EW]$)", r";|,\s", r"\s+", ","):
        if len(halves := re.split(between, answer)) == 2:
            return Site("", parse_latitude(halves[0]), parse_longitude(halves[1]))
    raise SuntrackError("give the latitude and then the longitude, like 33.31, 44.36")


def _seconds(answer: str) -> float:
    match = re.fullmatch(r"(\d+(?:[.,]\d+)?) *s?", answer or str(STROKE_S))
    if not match or not 2 <= (seconds := float(match[1].replace(",", "."))) <= 3600:
        raise SuntrackError("give a number from 2 to 3600: an estimate will do")
    return seconds

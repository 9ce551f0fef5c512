"""Places on Earth: the built-in sites, towns by name, and coordinates as people type them."""

import re
from math import dist
from typing import NamedTuple

from suntrack.errors import SuntrackError


class Site(NamedTuple):
    name: str
    latitude: float
    longitude: float
    altitude_m: float | None = None
    timezone: str | None = None

    @property
    def coordinates(self) -> str:
        north, east = "NS"[self.latitude < 0], "EW"[self.longitude < 0]
        return f"{abs(self.latitude):.2f}°{north} {abs(self.longitude):.2f}°{east}"

    @property
    def label(self) -> str:
        return f"{self.name} ({self.coordinates})" if self.name else self.coordinates


_IRAQ = (
    ("Baghdad", 33.31, 44.36, 41),  # Roomi et al.; heights from Ali's Table 1
    ("Mosul", 36.34, 43.15, 230),
    ("Basra", 30.52, 47.78, None),  # Roomi et al. misprint Baghdad's longitude here
    ("Zakho", 37.17, 42.83, 439),  # Ali, Table 1
    ("Samawah", 31.25, 45.25, 15),
)
# Javadi prints no coordinates for his stations, so these are the towns' own, to a tenth of a degree.
_IRAN = (
    ("Bandar Abbas", 27.2, 56.3),
    ("Birjand", 32.9, 59.2),
    ("Bojnurd", 37.5, 57.3),
    ("Bushehr", 28.9, 50.8),
    ("Esfahan", 32.7, 51.7),
    ("Hamedan", 34.8, 48.5),
    ("Jask", 25.6, 57.8),
    ("Karaj", 35.8, 51.0),
    ("Kerman", 30.3, 57.1),
    ("Kermanshah", 34.3, 47.1),
    ("Khor Biabanak", 33.8, 55.1),
    ("Mashhad", 36.3, 59.6),
    ("Oroomieh", 37.5, 45.1),
    ("Ramsar", 36.9, 50.7),
    ("Shiraz", 29.6, 52.5),
    ("Tabass", 33.6, 56.9),
    ("Tabriz", 38.1, 46.3),
    ("Tehran", 35.7, 51.4),
    ("Yazd", 31.9, 54.4),
    ("Zahedan", 29.5, 60.9),
    ("Zanjan", 36.7, 48.5),
)
_SAME_TOWN_DEG = 0.3


def name_key(name: str) -> str:
    return re.sub(r"[\s_-]", "", name).lower()


SITES = {
    name_key(name): Site(name, north, east, height, "Asia/Baghdad") for name, north, east, height in _IRAQ
}
SITES |= {name_key(name): Site(name, north, east, None, "Asia/Tehran") for name, north, east in _IRAN}


def find_site(name: str) -> Site:
    """A built-in site, or any town: `berlin`, `portland, oregon`. Of several, the largest."""
    return look_up(name)[0]


def look_up(name: str) -> tuple[Site, str | None]:
    """The site, and a note if the name fits other towns too."""
    if name_key(name) in SITES:
        return SITES[name_key(name)], None
    from suntrack.gazetteer.search import find_towns, listing

    town, *others = find_towns(name)
    site = Site(town.name, town.latitude, town.longitude, None, town.timezone)
    built_in = SITES.get(name_key(name.partition(",")[0]))
    if built_in and dist(built_in[1:3], site[1:3]) < _SAME_TOWN_DEG:
        return built_in, None
    if others := [other for other in others if other.address != town.address]:
        where = ", ".join(dict.fromkeys(town.address.split(", ")))  # Berlin is its own state
        return site, f"took {name!r} as {where}. For another, give {listing(others)}"
    return site, None


_NUMBER = r"\d{1,3}(?:[.,]\d+)?"
_COORDINATE = rf"""(?ix)
    (?P<before>[a-z])? \s* (?P<sign>[-+−–])? \s* (?P<degrees>{_NUMBER}|[.,]\d+) \s* (?:[°º˚:]|deg)?
    (?: \s* (?<![\d.,]) (?P<minutes>{_NUMBER}) \s* ['′’:]?
        (?: \s* (?<![\d.,]) (?P<seconds>{_NUMBER}) \s* (?:["″”]|'')? )? )?
    \s* (?P<after>[a-z])?"""


def parse_latitude(text: str) -> float:
    """Degrees north, from `33.31`, `33.31N`, `33°20'N` and the like."""
    return _parse_coordinate(text, "latitude", "NS", 90)


def parse_longitude(text: str) -> float:
    """Degrees east, from `-79.95`, `79.95W`, `79°57'W` and the like."""
    return _parse_coordinate(text, "longitude", "EW", 180)


def _parse_coordinate(text: str, what: str, letters: str, limit: int) -> float:
    def refuse(why: str) -> SuntrackError:
        return SuntrackError(
            f"{what} {text[:40]!r} {why}: write it like 33.31, 33.31{letters[0]} or 33°20'{letters[0]}"
        )

    match = re.fullmatch(_COORDINATE, " ".join(text.split())) if len(text) <= 40 else None
    if not match or (match["before"] and match["after"]):
        raise refuse("is not an angle")
    letter = (match["before"] or match["after"] or "").upper()
    if letter not in letters:
        raise refuse(f"needs {letters[0]} or {letters[1]}, not {letter}")
    negative = match["sign"] not in (None, "+")
    if negative and letter:
        raise refuse("has both a sign and a letter")
    parts = [float(p.replace(",", ".")) for p in match.group("degrees", "minutes", "seconds") if p]
    if any(part >= 60 for part in parts[1:]) or any(part % 1 for part in parts[:-1]):
        raise refuse("has impossible minutes or seconds")
    degrees: float = sum(part / 60**place for place, part in enumerate(parts))
    if degrees > limit:
        raise refuse(f"is beyond {limit}°")
    return -degrees if negative or letter == letters[1] else degrees

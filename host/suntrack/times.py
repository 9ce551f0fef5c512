"""Moments, dates, durations and time zones as people type them, and as suntrack writes them."""

import re
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo

from suntrack.errors import SuntrackError
from suntrack.sites import Site
from suntrack_firmware.aiming import civil

FIRST_YEAR, LAST_YEAR = 1950, 2150
DAY_S = 86400

_DAYS_AHEAD = {"yesterday": -1, "today": 0, "tomorrow": 1}
_SECONDS = {
    name: size
    for size, names in (
        (1, "s sec secs second seconds"),
        (60, "m min mins minute minutes"),
        (3600, "h hr hour hours"),
    )
    for name in names.split()
}


def parse_zone(text: str) -> tzinfo:
    """`Asia/Baghdad` in any letter case, `UTC`, or an offset east of Greenwich: `+3`, `UTC-05:30`."""
    name = text.strip()
    if name.upper() in ("UTC", "GMT", "Z"):
        return UTC
    offset = re.fullmatch(r"(?i)(?:UTC|GMT)?\s*([-+]?)(\d\d?)(?::?([0-5]\d)|(\.\d+))?", name)
    if offset and int(offset[2]) <= 14:
        minutes = int(offset[2]) * 60 + int(offset[3] or 0) + round(float(offset[4] or 0) * 60)
        return timezone(timedelta(minutes=-minutes if offset[1] == "-" else minutes))
    import zoneinfo

    try:
        return zoneinfo.ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        known = {zone.lower(): zone for zone in zoneinfo.available_timezones()}
    if name.lower() in known:
        return zoneinfo.ZoneInfo(known[name.lower()])
    raise SuntrackError(f"unknown time zone {text!r}: use a name like Asia/Baghdad or an offset like +03:00")


def site_zone(site: Site) -> tzinfo:
    """The site's own zone, or else the one it lies in. At sea, the whole hour nearest to its solar time."""
    name = site.timezone or zone_name(site)
    return parse_zone(name) if name else timezone(timedelta(hours=round(site.longitude / 15)))


def zone_name(site: Site) -> str | None:
    """The zone whose borders hold the site, like `Europe/Berlin`. None on the open sea."""
    import zoneinfo

    from tzfpy import get_tz

    name = get_tz(site.longitude, site.latitude)
    try:
        return None if name.startswith("Etc/") else zoneinfo.ZoneInfo(name).key
    except (KeyError, ValueError):  # no zone there, or one that is newer than this computer's rules
        return None


def parse_time(text: str, zone: tzinfo | None = None) -> datetime:
    """An ISO 8601 moment or `now`. One without an offset is read in `zone`, and refused without it."""
    if text.strip().lower() == "now":
        return datetime.now(zone or UTC).replace(microsecond=0)
    try:
        moment = datetime.fromisoformat(text.strip().upper())
    except ValueError:
        raise SuntrackError(f"cannot read the time {text!r}: write it like 2026-06-21T12:00+03:00") from None
    _check_year(moment.year)
    if moment.tzinfo:
        return moment
    if zone is None:
        raise SuntrackError(
            f"the time {text!r} has no offset: add one (Z, +03:00) or give --tz, like --tz Asia/Baghdad"
        )
    moment = moment.replace(tzinfo=zone)
    if moment.utcoffset() != moment.replace(fold=1).utcoffset():
        raise SuntrackError(
            f"the clocks change at {text} in {zone}, so it happens twice or never: add an offset like +01:00"
        )
    return moment


def parse_board_time(text: str, zone: str | None) -> float:
    """The Unix time at which a virtual or emulated board starts."""
    moment = parse_time(text, parse_zone(zone) if zone else None)
    if not civil.FIRST_YEAR <= moment.astimezone(UTC).year <= civil.LAST_YEAR:
        raise SuntrackError(
            f"a tracker trusts only the years {civil.FIRST_YEAR} to {civil.LAST_YEAR}: give another --time"
        )
    return moment.timestamp()


def parse_date(text: str, zone: tzinfo | None = None) -> date:
    """An ISO date, or `today`, `tomorrow` or `yesterday` in `zone`, which by default is this computer's."""
    if (ahead := _DAYS_AHEAD.get(text.strip().lower())) is not None:
        return datetime.now(zone).date() + timedelta(ahead)
    try:
        day = date.fromisoformat(text.strip())
    except ValueError:
        raise SuntrackError(f"cannot read the date {text!r}: write it like 2026-06-21, or today") from None
    _check_year(day.year)
    return day


def day_span(day: date, zone: tzinfo) -> tuple[int, int]:
    """Unix seconds of a local day's first moment, and of the next day's."""
    start, end = (datetime.combine(d, time(), zone) for d in (day, day + timedelta(days=1)))
    return int(start.timestamp()), int(end.timestamp())


def iso_utc(unix_time: float) -> str:
    return (datetime(1970, 1, 1) + timedelta(seconds=int(unix_time))).isoformat() + "Z"


def parse_step(text: str) -> int:
    """Seconds, from `30s`, `5min` or `1h`."""
    match = re.fullmatch(r"(\d{1,5}(?:\.\d+)?) ?([a-z]+)", text.strip().lower())
    seconds = float(match[1]) * _SECONDS.get(match[2], 0) if match else 0
    if seconds < 1 or seconds % 1:
        raise SuntrackError(
            f"cannot read the step {text[:40]!r}: write it with its unit, like 30s, 5min or 1h"
        )
    return int(seconds)


def spell_step(seconds: int) -> str:
    size, unit = next(pair for pair in ((3600, "h"), (60, "min"), (1, "s")) if seconds % pair[0] == 0)
    return f"{seconds // size} {unit}"


def duration(seconds: float) -> str:
    """`45 s`, `12 min`, `3 h 00 min` or `9 days`, whatever the sign."""
    seconds = abs(seconds)
    minutes = round(seconds / 60)
    if seconds < 100:
        return f"{seconds:.0f} s"
    if minutes < 60:
        return f"{minutes} min"
    return (
        f"{minutes // 60} h {minutes % 60:02} min" if seconds < 2 * DAY_S else f"{seconds / DAY_S:.0f} days"
    )


def clock_lead(seconds: float) -> str:
    return f"{duration(seconds)} {'ahead' if seconds > 0 else 'behind'}"


def _check_year(year: int) -> None:
    if not FIRST_YEAR <= year <= LAST_YEAR:
        raise SuntrackError(f"the year {year} is out of range: use {FIRST_YEAR} to {LAST_YEAR}")

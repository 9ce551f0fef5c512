"""Unix time and the calendar, in integers. The board's own `time` has a different epoch on each port."""

FIRST_YEAR, LAST_YEAR = 2020, 2099  # the clock chips count two digits


def to_day(year: int, month: int, day: int) -> int:
    """Days since 1970, for the years 1901 to 2099."""
    if month < 3:  # count from March, so that a leap day ends the year
        year, month = year - 1, month + 12
    return (year - 1900) * 1461 // 4 + (153 * (month - 3) + 2) // 5 + day - 25509


def to_date(unix_day: int) -> tuple[int, int, int]:
    years, day = divmod(4 * (unix_day + 25508) + 3, 1461)
    month, day = divmod(5 * (day // 4) + 2, 153)
    return 1900 + years + month // 10, (month + 2) % 12 + 1, day // 5 + 1


def to_unix(year: int, month: int, day: int, hour: int, minute: int, second: int) -> int:
    """Raises ValueError for a moment that does not exist, or that the tracker cannot be living in."""
    days = to_day(year, month, day)
    if not (
        FIRST_YEAR <= year <= LAST_YEAR
        and to_date(days) == (year, month, day)
        and 0 <= hour < 24
        and 0 <= minute < 60
        and 0 <= second < 60
    ):
        raise ValueError("not a real moment from %d to %d" % (FIRST_YEAR, LAST_YEAR))
    return days * 86400 + hour * 3600 + minute * 60 + second


def to_fields(unix_time: int) -> tuple[int, int, int, int, int, int]:
    days, second = divmod(unix_time, 86400)
    return to_date(days) + (second // 3600, second // 60 % 60, second % 60)


def weekday(unix_time: int) -> int:
    """Monday is 0."""
    return (unix_time // 86400 + 3) % 7

"""How much sunshine a day can hold."""

from collections.abc import Iterable

from sunmath.angles import day_length_h, declination


def impossible_sunshine(latitude: float, days_of_year: Iterable[int], hours: float) -> str | None:
    """Why none of these days can have so many hours of it, or None if one can."""
    longest_h = max(day_length_h(latitude, declination(day)) for day in days_of_year)
    # Refraction adds minutes to the day, and hours near the polar circles.
    if hours <= min(24, longest_h + (0.5 if abs(latitude) < 60 else 4)):
        return None
    return f"is more than the day's {longest_h:.1f} hours"

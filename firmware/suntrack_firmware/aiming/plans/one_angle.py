"""Follow the sun with one angle: a hinge's rotation, or the azimuth of a panel whose tilt is fixed.

That angle can race (near the zenith, or while backtracking) or barely change, so slots of time do
not suit it. It is rounded to steps of twice the tolerance instead. To find when it crosses from one
step to the next, the day is halved into spans over which it is straight.
"""

from math import ceil

from . import DAY_S, TOLERANCE_SHARE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from . import Plan, Sky

    Sample = float | str  # the angle, or the state in which there is none to follow

_LONGEST_SPAN_S, _SHORTEST_SPAN_S = 960, 15
_STRAIGHT = 0.02  # of a step


def follow(
    sky: "Sky",
    midnight: int,
    tolerance: float,
    angle_for: "Callable[[float, float], float]",
    pose_for: "Callable[[float, float | None], tuple[float, float]]",
    park: tuple[float, float],
) -> "Plan":
    """`angle_for(elevation, azimuth)` is the ideal angle; `pose_for(angle, pan now)` its axis angles."""
    step = 90 / ceil(90 / (2 * TOLERANCE_SHARE * tolerance))  # the compass points fall on steps

    def sample(unix_time: int) -> "Sample":
        elevation, azimuth = sky.sun(unix_time)
        if elevation < 0:
            return "parked"
        return "holding" if sky.too_low(elevation) else angle_for(elevation, azimuth) / step

    pose = park
    pan = held = None
    for until, steps in _rounded(sample, midnight, round(360 / step)):
        if steps == "parked":
            pose, pan = park, None
        elif not isinstance(steps, str) and steps != held:
            pose = pose_for(steps * step, pan)
            pan = pose[0]
        held = steps
        yield (until, steps if isinstance(steps, str) else "tracking") + pose


def _rounded(sample: "Callable[[int], Sample]", midnight: int, turn: int) -> "Iterator[tuple[int, Sample]]":
    """Pairs of (until, whole steps or state). `turn` is the number of steps in a circle."""
    start, first = midnight, sample(midnight)
    ahead: list[tuple[int, Sample]] = []
    while start < midnight + DAY_S:
        if not ahead:
            ahead.append((start + _LONGEST_SPAN_S, sample(start + _LONGEST_SPAN_S)))
        end, last = ahead[-1]
        if isinstance(first, str) and first == last:
            yield end, first
        else:
            halfway = (start + end) // 2
            middle = sample(halfway)
            change = _straight_change(first, middle, last, turn)
            if change is not None and not isinstance(first, str):
                steps, direction = round(first), 1 if change > 0 else -1
                while steps != round(first + change):
                    yield start + round((steps + direction / 2 - first) / change * (end - start)), steps
                    steps += direction
                yield end, steps
            elif end - start > _SHORTEST_SPAN_S:
                ahead.append((halfway, middle))
                continue
            else:
                yield end, middle if isinstance(middle, str) else round(middle)
        start, first = ahead.pop()


def _straight_change(first: "Sample", middle: "Sample", last: "Sample", turn: int) -> float | None:
    """How far the angle moves, the short way round, or None if its path bends or breaks."""
    if isinstance(first, str) or isinstance(middle, str) or isinstance(last, str):
        return None
    half = turn / 2
    before, after = (middle - first + half) % turn - half, (last - middle + half) % turn - half
    return before + after if abs(before - after) <= 2 * _STRAIGHT else None

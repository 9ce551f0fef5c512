"""NMEA 0183: the time and place in a GPS module's stream, from sentences that vouch for a fix."""

from ..aiming.civil import to_date, to_day

TYPE_CHECKING = False
if TYPE_CHECKING:
    Fix = tuple[int, float, float]  # Unix time to the nearest second, latitude, longitude

_MAX_SENTENCE = 120  # the standard says 82, and some modules do not listen
_KINDS = (b"RMC,", b"GGA,", b"ZDA,")
_MEASURED_MODES = (b"", b"A", b"D", b"F", b"P", b"R")  # not estimated, manual, simulated or void
_MEASURED_QUALITIES = (b"1", b"2", b"3", b"4", b"5")


class NmeaReader:
    """RMC is enough. So are GGA, which has no date, and ZDA, which has no status, for the same second."""

    def __init__(self) -> None:
        self.sentences = 0  # with a good checksum, fix or no fix
        self._rest = b""
        self._last: dict[bytes, list[bytes]] = {}

    def feed(self, data: bytes) -> "Fix | None":
        """The newest fix that these bytes complete."""
        fix, pieces = None, (self._rest + data).split(b"$")
        self._rest = b""
        for piece in pieces[1:]:
            star = piece.find(b"*")
            if 0 <= star <= len(piece) - 3:
                if piece[2:6] in _KINDS and star <= _MAX_SENTENCE and piece[:1] != b"P":  # P is a maker's own
                    fix = self._take(piece[:star], piece[star + 1 : star + 3]) or fix
            elif piece is pieces[-1] and len(piece) <= _MAX_SENTENCE + 2:
                self._rest = b"$" + piece
        return fix

    def _take(self, body: bytes, checksum: bytes) -> "Fix | None":
        total = 0
        for byte in body:
            total ^= byte
        if ("%02X" % total).encode() != checksum.upper():
            return None
        self.sentences += 1
        kind, fields = body[2:5], body.split(b",")
        try:
            if kind == b"RMC":
                return _from_rmc(fields)
            self._last[kind] = fields
            return _from_pair(self._last[b"GGA"], self._last[b"ZDA"])
        except (ValueError, LookupError):
            return None


def _from_rmc(fields: list[bytes]) -> "Fix | None":
    date = fields[9]
    if fields[2] != b"A" or len(date) != 6 or (len(fields) > 12 and fields[12] not in _MEASURED_MODES):
        return None
    year = 1980 + (_whole(date[4:]) - 80) % 100  # GPS began in 1980
    return _fix(year, date[2:4], date[:2], fields[1], fields[3:7])


def _from_pair(gga: list[bytes], zda: list[bytes]) -> "Fix | None":
    if gga[6] not in _MEASURED_QUALITIES or gga[1][:6] != zda[1][:6]:
        return None
    return _fix(_whole(zda[4]), zda[3], zda[2], zda[1], gga[2:6])


def _fix(year: int, month: bytes, day: bytes, time: bytes, place: list[bytes]) -> "Fix":
    date = year, _whole(month), _whole(day)
    hour, minute, second = _whole(time[:2]), _whole(time[2:4]), _whole(time[4:6])
    exists = 1980 <= year < 2100 and to_date(to_day(*date)) == date
    if not exists or hour > 23 or minute > 59 or second > 59 or len(time.split(b".")[0]) != 6:
        raise ValueError
    unix_time = to_day(*date) * 86400 + hour * 3600 + minute * 60 + second + (time[7:8] >= b"5")
    return unix_time, _angle(place[0], place[1], b"NS", 90), _angle(place[2], place[3], b"EW", 180)


def _angle(text: bytes, side: bytes, sides: bytes, limit: int) -> float:
    """From ddmm.mmmm."""
    whole, _, fraction = text.partition(b".")
    degrees, minutes = divmod(_whole(whole), 100)
    angle = degrees + (minutes + _whole((fraction + b"0000")[:4]) / 10000) / 60
    if minutes > 59 or angle > limit or side not in (sides[:1], sides[1:]):
        raise ValueError
    return angle if side == sides[:1] else -angle


def _whole(digits: bytes) -> int:
    if not digits.isdigit():
        raise ValueError
    return int(digits.decode())

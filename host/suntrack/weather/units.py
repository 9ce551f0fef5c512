"""Units as headings spell them, and what they come to in W/m², J/m², m/s and °C."""

import re
from typing import NamedTuple

from suntrack.times import DAY_S
from suntrack.userfiles.header import fold

# bhi is the beam on level ground: GHI less DHI.
LIGHT = ("ghi", "dni", "dhi", "bhi")
QUANTITIES = (*LIGHT, "wind", "temperature")


class Unit(NamedTuple):
    factor: float = 1.0
    offset: float = 0.0
    energy: bool = False  # J/m² in a row's interval, where the others of light are W/m²


_WATTS = {"w": 1.0, "kw": 1e3, "mw": 1e-3}
_JOULES = {"wh": 3600.0, "kwh": 3.6e6, "j": 1.0, "kj": 1e3, "mj": 1e6, "cal": 4.184, "btu": 1055.06}
_SQUARE_METRES = {"m": 1.0, "cm": 1e-4, "ft": 0.3048**2}
_SECONDS = {"s": 1, "min": 60, "h": 3600, "hr": 3600, "hour": 3600, "d": DAY_S, "day": DAY_S}
_SYNONYMS = (
    (r"per|sq(uare)?d?", ""),
    (r"kilo", "k"),
    (r"watts?", "w"),
    (r"joules?", "j"),
    (r"met(er|re)s?", "m"),
    (r"^(k?w)(hours?|hrs?)", r"\1h"),
    (r"^(langleys?|ly)", "calcm2"),
    (r"^mjhr$", "mjm2hr"),  # NASA POWER leaves the area out
)
# A ² that has been through the wrong code page folds to "a2", or to nothing.
_LIGHT_UNIT = re.compile(
    rf"({'|'.join(_WATTS | _JOULES)})({'|'.join(_SQUARE_METRES)})(?:a?2)?"
    rf"(?:({'|'.join(_SECONDS)}|mo|month)1?)?"
)
_OTHERS = {
    "wind": {
        r"m(eters?|etres?)?(per)?s(ec|econd)?1?|mps": Unit(),
        r"k(m|ilomet(er|re)s?)(per|p)?h(r|our)?1?|kph": Unit(1 / 3.6),
        r"mph|mi(les?)?(per)?h(r|our)?1?": Unit(0.44704),
        r"kn|kts?|knots?": Unit(1852 / 3600),
        r"f(t|eet)(per)?s(ec|econd)?1?|fps": Unit(0.3048),
    },
    "temperature": {
        r"(a?o?|deg(rees?)?)(c|celsius)": Unit(),
        r"(a?o?|deg(rees?)?)(f|fahrenheit)": Unit(5 / 9, -160 / 9),
        r"(deg(rees?)?)?(k|kelvin)": Unit(1, -273.15),
    },
}
EXAMPLES = dict.fromkeys(LIGHT, "W/m2, kW/m2, Wh/m2, kWh/m2/day, MJ/m2 or J/cm2") | {
    "wind": "m/s, km/h, mph or knots",
    "temperature": "C, F or K",
}


def parse_unit(key: str, text: str) -> Unit | None:
    """None for what is no unit of this quantity. A number may come first, as in `0.1 m/s`."""
    scaled = re.fullmatch(r"(?i)(?:in )?(\d{1,6}(?:\.\d+)?) *([^\d.].*)", text.strip())
    name = fold((scaled[2] if scaled else re.sub(r"(?i)^in ", "", text)).replace("%", "percent"))
    if key in LIGHT:
        unit = _light_unit(name)
    else:
        unit = next((unit for names, unit in _OTHERS[key].items() if re.fullmatch(names, name)), None)
    return unit._replace(factor=unit.factor * float(scaled[1])) if unit and scaled else unit


def _light_unit(name: str) -> Unit | None:
    for spelling, short in _SYNONYMS:
        name = re.sub(spelling, short, name)
    if not (match := _LIGHT_UNIT.fullmatch(name)):
        return None
    amount, area, interval = match.groups()
    if amount in _WATTS:
        return None if interval else Unit(_WATTS[amount] / _SQUARE_METRES[area])
    joules = _JOULES[amount] / _SQUARE_METRES[area]
    return Unit(joules / _SECONDS[interval]) if interval in _SECONDS else Unit(joules, energy=True)

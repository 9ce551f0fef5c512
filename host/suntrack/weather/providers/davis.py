"""Davis WeatherLink's exports. A row ends at its time, on the station's own clock.

The text export has a header of two lines, in fixed columns or between tabs, and names no units.
"""

import re
from itertools import zip_longest

from suntrack.userfiles.header import SEPARATORS, split_line
from suntrack.weather.columns import UNSTATED
from suntrack.weather.file import WeatherFile
from suntrack.weather.providers import logger
from suntrack.weather.record import Record
from suntrack.weather.tables import table_record

_TWO_LINES = r"^(.*\bsolar\b.*)\n\s*?^(\W*date\W+time\b.*\b(?:rad|energy)\b.*)"
MARK = rf"{_TWO_LINES}|^(?=.*\bdate & time\b).*\bsolar rad\b"

_HEADINGS = logger.HEADINGS | {
    "ghi": ("Solar Rad.", "Solar Energy"),
    "wind": ("Wind Speed", "Avg Wind Speed"),
    "temperature": ("Temp Out", "Temp"),
}


def read(file: WeatherFile) -> Record:
    if re.search(_TWO_LINES, file.head, re.IGNORECASE | re.MULTILINE):
        file = file.rewritten(_with_one_header(file.text))
    table = file.table(_HEADINGS)
    light = "langleys" if "ghi" in table and "energy" in table.title("ghi").lower() else "W/m2"
    units = {"ghi": light, "wind": UNSTATED, "temperature": UNSTATED}
    return table_record("Davis", file, table, None, stamp="end", units=units)


def _with_one_header(text: str) -> str:
    text = re.sub(r'(?m)"|[,;]+$', "", text)  # what a spreadsheet adds
    header = re.search(_TWO_LINES, text, re.IGNORECASE | re.MULTILINE)
    assert header
    upper, lower = header.groups()
    rows = re.sub(r"(?m)^[-\W]*---$", "", text[header.end() :])
    separator = max(SEPARATORS[:-1], key=lower.count)
    if lower.count(separator) > 1:
        pairs = zip_longest(split_line(upper, separator), split_line(lower, separator), fillvalue="")
        names = [f"{above} {below}".strip() for above, below in pairs]
    else:
        # Both words of a name end in the same column. Only `Date` and `Time` stand alone.
        ends = [word.end() for word in re.finditer(r"\S+", lower)]
        above = dict.fromkeys(ends, "")
        for word in re.finditer(r"\S+", upper):
            above[min((end for end in ends if end >= word.end() - 2), default=ends[-1])] += word[0] + " "
        names = [first + second for first, second in zip(above.values(), lower.split(), strict=True)]
        separator = "\t"
        rows = re.sub(r" +", "\t", re.sub(r"(?im)^ +| +$|(?<=:\d\d) (?=[ap]m?\b)", "", rows))
    return "\n" * text.count("\n", 0, header.end()) + separator.join(names) + rows

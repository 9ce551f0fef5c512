"""Countries and their states or provinces, by GeoNames' codes: `US` and `US.OR`."""

from functools import cache
from pathlib import Path

from suntrack.gazetteer.spelling import fold

TABLE = Path(__file__).with_name("regions.tsv")


def name_of(code: str) -> str:
    """Empty for a code that has none."""
    return _names().get(code, "").partition("\t")[0]


def is_called(code: str, text: str) -> bool:
    return fold(text) in map(fold, filter(None, _names().get(code, "").split("\t")))


@cache
def _names() -> dict[str, str]:
    rows = (line.partition("\t") for line in TABLE.read_text("utf-8").splitlines() if line[0] != "#")
    return {code: names for code, _, names in rows}

"""From `portland, oregon` to the towns that it can mean, or to what may have been meant."""

from collections.abc import Iterator
from difflib import SequenceMatcher, get_close_matches

from suntrack.errors import SuntrackError
from suntrack.gazetteer.spelling import fold, keys
from suntrack.gazetteer.towns import TOWNS, VILLAGES, Town, populations, towns_called

_LONGEST = 150  # letters
_LISTED = 5
_CITY_POPULATION = 50_000


def find_towns(text: str) -> list[Town]:
    """The towns that the text can mean, the likeliest first. There is at least one."""
    parts = [part.strip() for part in text.split(",") if keys(part)]
    if not parts or len(text) > _LONGEST or not any(map(str.isalpha, text)):
        raise SuntrackError(
            f"{text[:40]!r} is not a town's name: write it like berlin, or use --lat and --lon"
        )
    for name, areas in _readings(parts):
        if found := _search(name, areas):
            return found
    raise SuntrackError(f"no site called {text!r}: {_hint(parts[0], parts[1:])} use --lat and --lon")


def listing(towns: list[Town]) -> str:
    """The first few, as they can be typed."""
    addresses = [f'"{address}"' for address in dict.fromkeys(town.address for town in towns)]
    more = len(addresses) - _LISTED
    return ", ".join(addresses[:_LISTED]) + (f" and {more} more" if more > 0 else "")


def _readings(parts: list[str]) -> Iterator[tuple[str, list[str]]]:
    """A name and where it lies: as the commas say, or else with a comma forgotten, or some in the name."""
    yield parts[0], parts[1:]
    words = parts[0].split()
    for cut in range(len(words) - 1, max(len(words) - 3, 0), -1):
        if keys(name := " ".join(words[:cut])):
            yield name, [" ".join(words[cut:]), *parts[1:]]
    for cut in range(2, min(len(parts), 3) + 1):
        yield " ".join(parts[:cut]), parts[cut:]


def _search(name: str, areas: list[str]) -> list[Town]:
    spellings = keys(name)

    for least_population in (TOWNS, VILLAGES):
        found = [town for town in towns_called(spellings, least_population) if all(map(town.lies_in, areas))]
        found.sort(key=lambda town: (_claim(town, spellings), town.population), reverse=True)
        if found and _claim(found[0], spellings) >= least_population:  # no smaller place can beat it
            break
    # Of the rest, a small town that merely has this among its other names is not worth a mention.
    return found[:1] + [
        town
        for town in found[1:]
        if fold(town.name).startswith(tuple(spellings)) or town.population > found[0].population
    ]


def _claim(town: Town, spellings: set[str]) -> float:
    """Its population, which counts for less if this is not its usual name.

    GeoNames does not say what a town's other names are, so their likeness to the usual one has to.
    """
    usual = fold(town.name)
    if usual in spellings:
        return town.population + 1
    likeness = max(SequenceMatcher(None, key, usual).ratio() for key in spellings)
    if town.population < _CITY_POPULATION or likeness < 0.5:  # often a former name: Salisbury for Harare
        return min(town.population / 100, _CITY_POPULATION)
    if likeness < 0.9:  # another language's: Roma for Rome, but also Čančun for Changchun
        return min(town.population / 5, _CITY_POPULATION)
    return town.population / 5  # another spelling: Odessa for Odesa


def _hint(name: str, areas: list[str]) -> str:
    if areas and (elsewhere := _search(name, [])):
        return f"there is {listing(elsewhere)}. Give one's region or country, or"
    sizes = populations(TOWNS)
    usual = {fold(town): town for town in sorted(sizes, key=sizes.__getitem__)}
    close = [usual[key] for key in get_close_matches(fold(name), usual, 20, 0.75)]
    if not close:
        return "try a larger town nearby, or"
    return f"did you mean {' or '.join(sorted(close, key=sizes.__getitem__, reverse=True)[:3])}? If not,"

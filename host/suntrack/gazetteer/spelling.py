"""When two spellings are one name: letter case, accents, spaces and punctuation make no difference."""

import json
import re
import unicodedata
from functools import cache
from itertools import chain

_IGNORED = " -'.,_/()`‐‑–‘’ʻʼʾʿ·"
# Letters that Unicode does not take apart into a plain one and an accent.
_PLAIN = str.maketrans(
    {"æ": "ae", "œ": "oe", "þ": "th"} | dict(zip("øłđðħıəǝŧŋ", "olddhiaatn", strict=True))
) | dict.fromkeys(chain(map(ord, _IGNORED), range(0x300, 0x370)))
_CASED = (range(0x41, 0x7B), range(0xC0, 0x590), range(0x1E00, 0x2000))  # Latin, Greek, Cyrillic, Armenian
_SHORT_FOR = {"st": "saint", "ste": "sainte", "ft": "fort", "mt": "mount"}


def fold(name: str) -> str:
    """`Saint-Étienne` gives `saintetienne`."""
    return unicodedata.normalize("NFC", unicodedata.normalize("NFD", name).casefold().translate(_PLAIN))


def keys(name: str) -> set[str]:
    """The name folded, with words like `St` both short and in full."""
    words = re.split(r"[\s._-]+", name.lower())
    swaps: tuple[dict[str, str], ...] = ({}, _SHORT_FOR, {full: short for short, full in _SHORT_FOR.items()})
    return {fold("".join(swap.get(word, word) for word in words)) for swap in swaps} - {""}


def json_pattern(key: str) -> str:
    """A regular expression for every name that folds to `key`, as ASCII-only JSON writes it."""
    gap = rf"(?:{_any_of(_IGNORED)}|\\u03[0-6].)*"
    letters = _letters_by_fold()
    pattern = gap
    for place, letter in enumerate(key):
        # One letter can stand for two, as ß does: it is taken at the first, and looked back on at the second.
        ways = [_any_of(letters.get(letter, letter) + letters.get(key[place : place + 2], ""))]
        if place and (pair := letters.get(key[place - 1 : place + 1])):
            ways.append(f"(?<={_any_of(pair)})")
        pattern += f"(?:{'|'.join(ways)}){gap}"
    return pattern


def first_bytes(key: str) -> str:
    """What a name that folds to `key` can begin with in such JSON, for a character class."""
    return re.escape(key[0] + key[0].upper()) * key[0].isascii() + r"\\'`"


def _any_of(letters: str) -> str:
    plain = "".join(re.escape(letter) for letter in letters if letter.isascii())
    escapes = "|".join(re.escape(json.dumps(letter)[3:-1]) for letter in letters if not letter.isascii())
    return "|".join([f"[{plain}]"] * bool(plain) + [rf"\\u(?:{escapes})"] * bool(escapes))


@cache
def _letters_by_fold() -> dict[str, str]:
    letters: dict[str, str] = {}
    for letter in filter(str.isalpha, map(chr, chain(*_CASED))):
        letters[fold(letter)] = letters.get(fold(letter), "") + letter
    return letters

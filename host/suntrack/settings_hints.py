"""What to tell someone whose tracker.toml is wrong: the line, the cause and the likely fix."""

import re
from collections.abc import Iterable
from typing import Any

from suntrack.settings_schema import SCHEMA

_SECRET = re.compile(r"(?i)^[\s\w.\"']*?(pass(word|wd|phrase|\b)|psk|secret)")
_SECRETS_GO = (
    'passwords do not go in this file: put `password = "..."` under [wifi] or [mqtt] in secrets.toml'
)
_SYNTAX_SLIPS = (
    (r"[“”„‘’]", 'has curly quotes: type straight ones (")'),
    (r"[\xa0\u200b\u202f\ufeff]", "has a no-break or invisible space: type the line again"),
    (r"^\s*(;|//)", "is not a comment: begin it with #"),
    (r"^\s*[\w. ]+:", "has a colon: write name = value"),
    (r"=\s*$", "has no value: give one, or remove the line"),
    (r"=\s*[-+]?\d+,\d+\s*$", "has a decimal comma: write a point, like 33.31"),
    (r"(?i)=\s*(true|false|yes|no|on|off)\s*$", "needs true or false, in lower case"),
    (r"=\s*[-+]?(0\d+(\.\d+)?|\.\d+|\d+\.)\s*$", "needs its number written like 7, 0.5 or 7.0"),
    (r"=\s*\[.*;", "needs commas between its numbers, and points as decimal marks"),
    (r"=\s*[-\d.]+\s*,.*,", "needs square brackets around its list"),
    (r"(?i)itude\s*=\s*[^\s\"']", 'needs quotes around such a coordinate, like "33°20\'N"'),
    (r"(?i)itude\s*=.*\"\s*[NSEW]\"", "has a \" inside its quotes: write seconds as ''"),
    (r"(?i)zone\s*=\s*[^\s\"']|=\s*[^\W\d]", 'needs quotes around its text, like "live"'),
    (r"=\s*[-+]?[\d.]+\s*[^\d\s.]", "needs a bare number, with no unit"),
    (r"=\s*\"[^\"]*$", "has no closing quote"),
    (r"\\", "has a backslash: double it"),
)


def fold_key(name: str) -> str:
    return re.sub(r"[\s-]+", "_", name.strip().lower())


def line_of(content: str, key: str) -> int | None:
    """The line that sets a key, or else the one that opens what holds it."""
    section, found = "", {}
    for number, line in enumerate(content.split("\n"), 1):
        if match := re.match(r"\s*\[+([^\]=#,]+)\]|([^=#]+)=", line):
            name = ".".join(fold_key(part.strip(" \t\"'")) for part in (match[1] or match[2]).split("."))
            found[name if match[1] else section + name] = number
            section = name + "." if match[1] else section
    return found.get(key) or found.get(key.partition(".")[0])


def syntax_hint(content: str, complaint: str) -> str:
    """`line 4: ...`, from the TOML parser's complaint."""
    lines = content.rstrip().split("\n")
    place = re.search(r"at line (\d+)", complaint)
    number = min(int(place[1]), len(lines)) if place else len(lines)
    line = lines[number - 1].partition("#")[0]
    if _SECRET.search(line[:200]):
        return f"line {number}: {_SECRETS_GO}"
    if re.search("overwrite|twice", complaint):
        why = "repeats an earlier line's name: keep one of them"
    elif number == 1 and "=" not in line and re.match(r"[\w{].*[,;:\t]", line):
        why = "is not a setting: if this is a weather file, put --weather before its name"
    else:
        general = f"is not valid TOML ({complaint.partition(' (at ')[0].lower()}): write name = value"
        why = next((why for slip, why in _SYNTAX_SLIPS if re.search(slip, line[:200])), general)
    return f"line {number}: `{(line.strip() or lines[number - 1].strip())[:60]}` {why}"


def key_hint(key: str, value: Any) -> str:
    """The message for a key that the schema lacks."""
    if _SECRET.search(key[:200]):
        return _SECRETS_GO
    section, _, name = key.rpartition(".")
    sections = list(dict.fromkeys(known.partition(".")[0] for known in SCHEMA if "." in known))
    if key in sections:
        return f"{key} is a section: write [{key}] on a line of its own, with its settings below"
    if value == {} and not section:
        section, name = key, ""
    homes = [known.partition(".")[0] for known in SCHEMA if known.partition(".")[2] == name]
    if section and section not in sections:
        close = _closest(section, sections) or (homes[0] if len(homes) == 1 else None)
        fix = f"did you mean [{close}]?" if close else f"the sections are {', '.join(sections)}"
        return f"there is no section [{section[:40]}]: {fix}"
    if name == "format":
        return "format belongs at the top of the file, above every section"
    if homes:
        return f"{name} belongs under {' or '.join(f'[{home}]' for home in homes)}: move it there"
    siblings = [known.partition(".")[2] for known in SCHEMA if known.startswith(section + ".")]
    close = _closest(name, siblings) or _closest(key, SCHEMA)
    others = f"[{section}] takes {', '.join(siblings)}" if section else "settings go under a [section]"
    return f"there is no setting {key[:60]}: " + (f"did you mean {close}?" if close else others)


def value_hint(key: str, value: Any) -> str:
    """What to add to the validator's message, if anything."""
    kind = SCHEMA[key][1]
    if value is None and key in ("site.latitude", "site.longitude"):
        return f": add a line like `{key.partition('.')[2]} = 33.31` under [site]"
    if kind is list and isinstance(value, list) and len(value) != 12:
        return f": it has {len(value)}" + (", so look for decimal commas" if len(value) > 12 else "")
    if kind is str and not isinstance(value, str):
        return ": put it in quotes"
    if not isinstance(value, str) or kind is str:
        return ""
    if isinstance(kind, tuple):
        close = None if value in kind else _closest(fold_key(value), kind)
        return f': did you mean "{close}"?' if close else ""
    return ": write it without quotes" + (", and with a decimal point" if "," in value else "")


def _closest(word: str, known: Iterable[str]) -> str | None:
    from difflib import get_close_matches

    names = list(known)
    # An abbreviation (lat), or a name without its unit (dwell), is too short to look alike.
    longer = [name for name in names if len(word) > 2 and name.startswith(word)]
    return next(iter(longer or get_close_matches(word[:60], names, 1, 0.65)), None)

"""Every setting that any tracker can have: the firmware's schema, with those of all its optional parts."""

from typing import Any

from suntrack_firmware import settings
from suntrack_firmware.settings import parts

SCHEMA: dict[str, tuple[Any, ...]] = dict(settings.SCHEMA)
for _name in dict.fromkeys([*parts.SECTIONS.values(), *(part for _, _, part in parts.CHOICES)]):
    SCHEMA |= parts.load(f"settings.{_name}").KEYS

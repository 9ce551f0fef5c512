"""The schema, the rules across keys, and each board's pins. No I/O."""

from .schema import FORMAT, MAX_TEXT, SCHEMA
from .validator import SettingsError, changed, validate

__all__ = ("FORMAT", "MAX_TEXT", "SCHEMA", "SettingsError", "changed", "validate")

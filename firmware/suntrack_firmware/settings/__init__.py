"""The schema, the rules across keys, and each board's pins. No I/O."""

from .schema import FORMAT, MAX_TEXT, SCHEMA, SettingsError
from .validator import changed, rule_for, validate

__all__ = ("FORMAT", "MAX_TEXT", "SCHEMA", "SettingsError", "changed", "rule_for", "validate")

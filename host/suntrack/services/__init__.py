"""A typical year of weather from a public service, fetched only when asked for."""

from suntrack.services.download import download_weather

__all__ = ["download_weather"]

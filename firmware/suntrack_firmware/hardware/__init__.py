"""Chips, pins, the port and the watchdog. With start-up, the only importer of `machine`."""

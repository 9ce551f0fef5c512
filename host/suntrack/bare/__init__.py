"""Putting MicroPython itself on a bare board."""

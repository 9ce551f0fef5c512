"""The tracker's firmware. The controller, mounts and settings do no I/O, so the host runs them too."""

__version__ = "0.2.0"

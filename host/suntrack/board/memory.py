"""Whether a board's heap can hold the firmware that a set of settings calls for."""

from typing import Any

from suntrack.board import bundle

TLS_BYTES = 16384 + 4096  # mbedTLS's two buffers, which an RP2 takes from the heap
# Measured, for the files that are loaded. Those that wait for `set` or `doctor` count too, as room to work.
_HEAP_PER_FILE_BYTE = 1.8


def needed_bytes(settings: dict[str, Any]) -> float:
    code = sum(map(len, bundle.firmware_files(settings).values()))
    return _HEAP_PER_FILE_BYTE * code + TLS_BYTES * bool(settings.get("mqtt.tls"))


def memory_warning(settings: dict[str, Any], heap_bytes: int) -> str | None:
    needed = needed_bytes(settings)
    if needed <= heap_bytes:
        return None
    return (
        f"these settings may need {needed / 1000:.0f} kB of memory, and the board has "
        f"{heap_bytes / 1000:.0f} kB. If it runs out, it stows and names the fault crash_loop: "
        f"do without {'mqtt.tls or ' if settings.get('mqtt.tls') else ''}a part, or use a Pico 2 W"
    )

"""Run by micropython: the whole firmware, with sleeps that take no time. Prints the heap at given steps."""

import gc
import sys

import machine


def main(start, marks, typed):
    from suntrack_firmware.hardware import serial_port, ticks

    clock = {"ms": 0, "steps": 0, "typed": 0}

    def read(port, timeout_ms):
        if clock["typed"] < len(typed):
            clock["typed"] += 1
            return typed[clock["typed"] - 1 : clock["typed"]]
        clock["ms"] += timeout_ms
        return b""

    def feed(watchdog):
        clock["steps"] += 0.5  # it is fed twice in a pass
        if clock["steps"] in marks:
            gc.collect()
            print('{"heap":' + str(gc.mem_alloc()) + "}")
            if clock["steps"] == marks[-1]:
                sys.exit()

    ticks.ticks_ms = lambda: clock["ms"] % (1 << 30)
    ticks.ticks_diff = lambda later, earlier: (later - earlier) % (1 << 30)
    machine.now = lambda: start + clock["ms"] / 1000
    machine.WDT.feed = feed
    serial_port.SerialPort.read = read

    from suntrack_firmware.app.startup import run

    run()

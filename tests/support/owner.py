"""Someone at a tracker with motors, who reads the screen, watches the plant and answers truthfully."""

from contextlib import contextmanager

from suntrack_firmware.store.settings_files import SETTINGS_FILES, pack_settings
from tests.support.logs import NOON, baghdad
from tests.support.wire import plugged_in

SLEW = {"drive": "motor", "stroke_s": 12, "duty": 1, "travel": 100}
LINKAGE = {"link_base_mm": 600, "link_arm_mm": 200, "link_angle": 90, "retracted_mm": 480, "stroke_mm": 260}
_PINS = {"pan": (10, 11, 27), "tilt": (12, 13, 26)}
_POSITIVE = ("face west", "face south", "turn clockwise")


def motor(name, **keys):
    pins = dict(zip(("forward_pin", "reverse_pin", "feedback_pin"), _PINS[name], strict=True))
    return {f"{name}.{key}": value for key, value in (SLEW | pins | keys).items()}


@contextmanager
def built(monkeypatch, believed, truth, start=NOON):
    """A board that is flashed with `believed`, on a plant that differs from that by `truth`."""
    with plugged_in(monkeypatch, baghdad(believed | truth), start) as tracker:
        tracker.board.flash.files = dict.fromkeys(SETTINGS_FILES, pack_settings(baghdad(believed), []))
        tracker.board.reset()
        tracker.board.run_for(5)
        tracker.board.read()
        yield tracker


class Owner:
    """Stands in for stdin. `interject(screen)` may give an answer of its own, or raise KeyboardInterrupt."""

    def __init__(self, board, capsys, interject=lambda screen: None):
        self._board, self._capsys, self._interject = board, capsys, interject
        self.read = self.warnings = ""
        self._motor, self._from = None, 0.0

    def isatty(self):
        return False

    def readline(self, limit=None):
        screen, warnings = self._capsys.readouterr()
        self.read, self.warnings = self.read + screen, self.warnings + warnings
        answer = self._interject(screen)
        return f"{self._answer(screen) if answer is None else answer}\n"

    def _answer(self, screen):
        motor, positive = self._motor, any(words in screen for words in _POSITIVE)
        if " of 3" in screen:
            self._motor = self._board.parts["motors"]["pan" if "Pan, " in screen else "tilt"]
            self._from = self._motor.position
        elif "Press Enter the moment" in screen:
            self._board.run_for(1)
            while motor.speed:
                self._board.run_for(0.1)
            self._board.run_for(0.2)
        elif "further to go" in screen:
            return "y" if 0 < motor.position < 1 else "n"
        elif "Did the panel" in screen:
            return "y" if (motor.angle > motor.angle_at(self._from)) == positive else "n"
        elif "get longer" in screen:
            return "y" if motor.position > self._from else "n"
        elif "Measure its angle" in screen:
            return f"{motor.angle if positive else -motor.angle:.1f}"
        return ""

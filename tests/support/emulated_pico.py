"""`suntrack emulate` in a process of its own, as a user would run it."""

import json
import subprocess
import sys
import threading
import time


class EmulatedPico:
    def __init__(self, image, folder):
        command = [sys.executable, "-m", "suntrack", "emulate", "--image", image, "--json"]
        self._process = subprocess.Popen(command, stdout=subprocess.PIPE, cwd=folder, text=True)
        self.port = self._process.stdout.readline().strip()
        self.servos = {}
        threading.Thread(target=self._listen, daemon=True).start()

    def _listen(self):
        for line in self._process.stdout:
            self.servos = json.loads(line)

    def wait_for_servos(self, condition, timeout_s=900):
        """The PWM hardware's latest resting state, once it meets the condition or time is up."""
        deadline = time.monotonic() + timeout_s
        while not (self.servos and condition(self.servos)) and time.monotonic() < deadline:
            time.sleep(0.1)
        return self.servos

    def close(self):
        self._process.kill()
        self._process.wait()

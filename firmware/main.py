# Starts suntrack at power-up.
from suntrack_firmware.app.startup import run

run()

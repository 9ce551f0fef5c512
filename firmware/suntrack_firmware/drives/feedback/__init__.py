"""Where a motor is, and whether it moves as it is told."""

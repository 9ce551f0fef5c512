"""Measuring a built tracker through its console: its servos, motors and sensors, and how the base stands."""

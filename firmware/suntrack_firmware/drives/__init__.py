"""Take an axis to an angle."""

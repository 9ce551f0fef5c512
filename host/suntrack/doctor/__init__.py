"""`doctor`: from the settings file to each wire, what works, and what to do about what does not."""

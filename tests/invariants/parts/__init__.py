"""Each module draws the settings of one part of a tracker, and knows how that part fails."""

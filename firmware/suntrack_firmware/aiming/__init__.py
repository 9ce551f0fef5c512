"""Where the axes should go. No I/O, so the host runs it too."""

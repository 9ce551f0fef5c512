"""What to trust, and when to stow. No I/O."""

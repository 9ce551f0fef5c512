"""Settings, state and events in flash."""

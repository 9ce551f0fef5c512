"""Start-up, assembly and the loop."""

"""The doors to the outside: commands in, records out."""

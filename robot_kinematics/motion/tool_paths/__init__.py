"""The geometry of a tool's path, before any arm follows it."""

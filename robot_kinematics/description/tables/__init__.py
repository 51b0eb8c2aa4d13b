"""Denavit-Hartenberg and Sheth tables: read, made a Robot, recovered from a chain, and written."""

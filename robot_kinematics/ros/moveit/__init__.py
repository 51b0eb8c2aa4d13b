"""Answering as move_group does, and asking move_group for plans and collision checks."""

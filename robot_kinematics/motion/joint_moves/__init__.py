"""Jerk-limited moves and stops in joint space."""

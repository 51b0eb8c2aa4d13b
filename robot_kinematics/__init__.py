"""Kinematics and safe motion for any robot arm."""

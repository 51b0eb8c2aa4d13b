"""URDF, read and written, and the xacro that expands to it."""

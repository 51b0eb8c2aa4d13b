"""Rotations, transforms, twists and wrenches."""

from robot_kinematics.spatial.transforms import inverse, pose, pose_distance

__all__ = ["inverse", "pose", "pose_distance"]

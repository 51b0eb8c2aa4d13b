"""What a goal constrains: a pose, a position, a virtual joint, a secondary objective."""

from robot_kinematics.tasks.task import Task

__all__ = ["Task"]

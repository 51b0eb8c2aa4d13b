"""What a goal constrains: a pose, a position, a virtual joint, a secondary objective."""

from robot_kinematics.tasks.named_objectives import make_objective
from robot_kinematics.tasks.objective import Objective
from robot_kinematics.tasks.task import Task

__all__ = ["Objective", "Task", "make_objective"]

"""motion_node's parameters."""

from __future__ import annotations

import math
from dataclasses import dataclass

from robot_kinematics.ros.moveit.settings import MoveItSettings
from robot_kinematics.ros.robot_settings import RobotSettings
from robot_kinematics.ros.settings import setting
from robot_kinematics.tasks.task import TASK_NAMES


@dataclass(frozen=True)
class MoveSettings(MoveItSettings, RobotSettings):
    controller: str = setting("joint_trajectory_controller", "The trajectory controller's name.")
    execution: str = setting(
        "topic",
        "Whether trajectories go to the controller's topic or to its action.",
        choices=("topic", "action"),
    )
    plan_only: bool = setting(False, "Publish plans on ~/trajectory, and never move.", live=True)
    speed_scale: float = setting(
        0.0,
        "The share of the joints' speed limits that moves use. Zero means one half, or the "
        "default scaling in the limits file if that is less.",
        low=0,
        high=1,
        live=True,
    )
    tool_speed: float = setting(
        0.25, "The tool's speed on lines and paths.", unit="m/s", low=1e-4, high=100, live=True
    )
    tool_angular_speed: float = setting(
        1.0, "The tool's turning speed on them.", unit="rad/s", low=1e-4, high=100, live=True
    )
    path_shape: str = setting(
        "lines",
        "How ~/target_path joins its poses. An arc takes two: one to pass through, and its end.",
        choices=("lines", "spline", "arc"),
        live=True,
    )
    blend_radius: float = setting(
        0.0, "Rounds corners between lines; zero stops at each.", unit="m", low=0, live=True
    )
    smooth: bool = setting(False, "Hold the jerk limits on lines and paths too.", live=True)
    torque_limits: bool = setting(False, "Hold the effort limits on lines and paths.", live=True)
    task: str = setting(
        "pose", "Which freedoms of a target pose bind the tool.", choices=TASK_NAMES, live=True
    )
    task_axis: str = setting(
        "z", "The task's axis, in the tool.", choices=("x", "y", "z"), live=True
    )
    max_joint_swing: float = setting(
        2 * math.pi,
        "A move that takes a revolute joint further than this from its start is refused.",
        unit="rad",
        low=0,
        live=True,
    )
    goal_tolerance: float = setting(
        0.01,
        "How near its goal each joint must come for a move to succeed.",
        unit="rad or m",
        low=1e-6,
        high=1,
        live=True,
    )
    path_tolerance: float = setting(
        0.3,
        "How far from the trajectory a joint may be before the move is aborted.",
        unit="rad or m",
        low=1e-6,
        live=True,
    )
    stall_timeout: float = setting(
        2.0, "A move without progress for this long is aborted.", unit="s", low=0.01, live=True
    )
    max_lag: float = setting(
        0.1,
        "How far the arm trails its commands in normal running. Beyond it the controller counts "
        "as slowed, and a change of plan starts from the measured state.",
        unit="s",
        low=0.001,
        high=10,
        live=True,
    )
    lead_time: float = setting(
        0.05,
        "The time allowed for a trajectory to reach the controller. A stop begins this much later.",
        unit="s",
        low=0.005,
        high=2,
        live=True,
    )
    stamp_trajectories: bool = setting(
        True,
        "Give trajectories a start time, which makes a change of plan exact. One that is stamped "
        "and arrives later than lead_time makes the controller jump.",
        live=True,
    )
    warm_up_time: float = setting(
        3.0,
        "How long joint states must have flowed before a move from rest is stamped.",
        unit="s",
        low=0,
        live=True,
    )

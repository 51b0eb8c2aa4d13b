"""The parameters of service_node, and those by which motion_node uses MoveIt."""

from __future__ import annotations

from dataclasses import dataclass

from robot_kinematics.ros.robot_settings import RobotSettings
from robot_kinematics.ros.settings import setting
from robot_kinematics.tasks.task import TASK_NAMES


@dataclass(frozen=True)
class CheckerSettings:
    moveit_timeout: float = setting(
        5.0,
        "The longest wait for MoveIt: for a plan, or for all the checks of a goal or a path.",
        unit="s",
        low=0.01,
        high=600,
        live=True,
    )
    collision_step: float = setting(
        0.02,
        "The most that a joint moves between two checked states of a path.",
        unit="rad, m",
        low=1e-4,
        high=1.0,
        live=True,
    )


@dataclass(frozen=True)
class ServiceSettings(CheckerSettings, RobotSettings):
    task: str = setting(
        "pose",
        "Which freedoms of a requested pose bind the link; position is MoveIt's position_only_ik.",
        choices=TASK_NAMES,
        live=True,
    )
    max_search_time: float = setting(
        0.1,
        "The longest numerical IK search, whatever a request's timeout allows.",
        unit="s",
        low=1e-4,
        high=60,
        live=True,
    )
    blend: float = setting(
        0.001,
        "How far from a waypoint a Cartesian path may begin to round the corner; 0 stops there.",
        unit="m",
        low=0.0,
        high=1.0,
        live=True,
    )


@dataclass(frozen=True)
class MoveItSettings(CheckerSettings):
    planner: str = setting(
        "own",
        "Who plans the way to a pose or joint target: this node, or MoveIt's plan_kinematic_path.",
        choices=("own", "moveit"),
        live=True,
    )
    check_collisions: bool = setting(
        False,
        "Have MoveIt's check_state_validity pick the IK solution and pass each path first.",
        live=True,
    )
    moveit_group: str = setting(
        "", "MoveIt's name for the arm; empty for the SRDF group that has its joints.", live=True
    )
    moveit_pipeline: str = setting("", "MoveIt's pipeline_id; empty for its default.", live=True)
    moveit_planner: str = setting("", "MoveIt's planner_id; empty for its default.", live=True)

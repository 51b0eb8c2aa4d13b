"""The parameters that every node with a robot has, and the arm that they describe."""

from __future__ import annotations

from dataclasses import dataclass

from robot_kinematics._typing import Array
from robot_kinematics.arm import Arm, load_arm
from robot_kinematics.description import load_robot, parse_urdf
from robot_kinematics.description.srdf import apply_srdf
from robot_kinematics.errors import InputError
from robot_kinematics.ros.settings import setting
from robot_kinematics.spatial.transforms import pose


@dataclass(frozen=True)
class RobotSettings:
    robot_description: str = setting(
        "", "The robot as URDF text, which is never run through xacro.", live=True
    )
    description: str = setting(
        "",
        "A URDF, xacro or DH file, or a bundled arm's name, used if robot_description is empty. "
        "With both empty, the robot comes from the robot_description topic.",
    )
    xacro_args: tuple[str, ...] = setting((), "Arguments for a xacro file, each as name:=value.")
    base_link: str = setting("", "The chain's first link; empty for the obvious one.")
    tip_link: str = setting("", "The chain's last link; empty for the obvious one.")
    srdf: str = setting("", "An SRDF file, for groups and named postures.")
    robot_description_semantic: str = setting("", "The SRDF as text, in place of the file.")
    group: str = setting("", "The SRDF group that gives the chain.")
    limits: str = setting("", "A joint_limits.yaml file as MoveIt reads it.")
    tool: tuple[float, ...] = setting(
        (),
        "The tool in the tip link: x y z, then nothing, roll pitch yaw, or a quaternion x y z w.",
        unit="m, rad",
        live=True,
    )
    frame_prefix: str = setting("", "Put before each link's name to make its TF frame.")
    joint_state_timeout: float = setting(
        0.5, "The age at which a joint's state is stale.", unit="s", low=0.001, high=3600, live=True
    )

    def load(self, received: str = "") -> Arm | None:
        """The arm, or None if it is to come from the topic and no URDF has been `received`."""
        if self.description and not self.robot_description:
            robot = load_robot(self.description, xacro_args=self._xacro_arguments() or None)
        elif self.robot_description or received:
            robot = parse_urdf(self.robot_description or received)
        else:
            return None
        if self.robot_description_semantic:
            robot = apply_srdf(robot, self.robot_description_semantic)
        return load_arm(
            robot,
            self.base_link or None,
            self.tip_link or None,
            tool=self._tool_pose(),
            limits=self.limits or None,
            srdf=None if self.robot_description_semantic else self.srdf or None,
            group=self.group or None,
        )

    def _xacro_arguments(self) -> dict[str, str]:
        for argument in self.xacro_args:
            if ":=" not in argument:
                raise InputError(f"each of xacro_args must be name:=value, not '{argument}'")
        return dict(argument.split(":=", 1) for argument in self.xacro_args)

    def _tool_pose(self) -> Array | None:
        position, turn = self.tool[:3], self.tool[3:]
        if len(self.tool) not in (0, 3, 6, 7):
            raise InputError(f"parameter 'tool' must have 3, 6 or 7 numbers, not {len(self.tool)}")
        if not self.tool:
            return None
        return pose(position, rpy=turn) if len(turn) == 3 else pose(position, turn or None)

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
        self._refuse_text_for_files()
        from_file = self.description and not self.robot_description
        text = self.robot_description or received
        if not from_file and not text:
            return None
        robot = load_robot(
            self.description if from_file else parse_urdf(text),
            xacro_args=self.xacro_args,
            limits=self.limits,
            srdf=None if self.robot_description_semantic else self.srdf,
        )
        if self.robot_description_semantic:
            robot = apply_srdf(robot, self.robot_description_semantic)
        base, tip, group = (name or None for name in (self.base_link, self.tip_link, self.group))
        return load_arm(robot, base, tip, tool=self._tool_pose(), group=group)

    def _refuse_text_for_files(self) -> None:
        # The loader would take XML for the document itself, and run any xacro in it.
        for name, other in (
            ("description", "robot_description"),
            ("srdf", "robot_description_semantic"),
        ):
            if getattr(self, name).lstrip("\ufeff \t\r\n").startswith("<"):
                raise InputError(f"parameter '{name}' names a file; give text in '{other}'")

    def _tool_pose(self) -> Array | None:
        position, turn = self.tool[:3], self.tool[3:]
        if len(self.tool) not in (0, 3, 6, 7):
            raise InputError(f"parameter 'tool' must have 3, 6 or 7 numbers, not {len(self.tool)}")
        if not self.tool:
            return None
        return pose(position, rpy=turn) if len(turn) == 3 else pose(position, turn or None)

"""The base of every node that has a robot: its arm, joint states and frames."""

from __future__ import annotations

from typing import Any, TypeVar

from geometry_msgs.msg import PoseStamped
from sensor_msgs.msg import JointState
from std_msgs.msg import String

from robot_kinematics._typing import Array
from robot_kinematics.arm import Arm
from robot_kinematics.errors import DescriptionError, KinematicsError
from robot_kinematics.ros.base_node import BEST_EFFORT, LATCHED, BaseNode, Health
from robot_kinematics.ros.frames import FrameError, Frames
from robot_kinematics.ros.joint_states import JointStates
from robot_kinematics.ros.messages import ERROR, OK, WARN, pose_from_message, seconds
from robot_kinematics.ros.robot_settings import RobotSettings
from robot_kinematics.ros.tf_lookup import TfLookup

RobotSettingsT = TypeVar("RobotSettingsT", bound=RobotSettings)

_NO_ROBOT = "waiting for a robot description"
_MOST_WARNINGS = 20


class RobotNode(BaseNode[RobotSettingsT]):
    """A node with an `arm`. A new description brakes the node, and is taken once it is at rest."""

    def __init__(
        self,
        name: str,
        settings_class: type[RobotSettingsT],
        *,
        reads_joint_states: bool = True,
        reads_tf: bool = True,
        **options: Any,
    ) -> None:
        super().__init__(name, settings_class, **options)
        self.joint_states = JointStates((), self.settings.joint_state_timeout)
        self._robot: tuple[Arm, Frames] | None = None
        self._next_arm: Arm | None = None
        self._received = ""
        self._description_error = ""
        self._reads_joint_states = reads_joint_states
        self._tf = TfLookup(self) if reads_tf else None
        self.subscribe(
            String,
            "robot_description",
            self._on_description,
            "The robot as URDF, latched; ignored if a parameter gives the robot.",
            LATCHED,
        )
        if reads_joint_states:
            self.subscribe(
                JointState,
                "joint_states",
                self._merge_joint_state,
                "Measured joints, in any order and from any number of publishers.",
                BEST_EFFORT,
            )
        self._swap_timer = self.every(0.02, self._swap_when_at_rest, steady=True)
        self._swap_timer.cancel()

    # Hooks

    def on_robot(self) -> None:
        """`arm`, `frames` and `joint_states` are new. Raise a KinematicsError to refuse them."""

    def on_joint_state(self, message: JointState) -> None:
        """`message` has been merged into `joint_states`."""

    # For subclasses

    @property
    def has_robot(self) -> bool:
        return self._robot is not None

    @property
    def arm(self) -> Arm:
        return self._loaded()[0]

    @property
    def frames(self) -> Frames:
        return self._loaded()[1]

    @property
    def hindrance(self) -> str:
        """Why no new motion may start now; empty if one may."""
        if self.closing:
            return "the node is shutting down"
        if self._next_arm is not None:
            return "the robot description is changing"
        if not self.has_robot:
            return self._description_error or _NO_ROBOT
        return self.joint_states.problem(self.arm.joint_names, self.now())

    def measured(self) -> Array:
        """The arm's joint positions, or a StaleStateError."""
        return self.joint_states.positions(self.arm.joint_names, self.now())

    def base_to(self, frame: str) -> Array:
        """The pose of any TF frame in the arm's base, or a FrameError or a StaleStateError."""
        link = self.frames.link(frame)
        if link is not None:
            return self.frames.base_to(link, self.joint_states, self.now())
        if self._tf is None:
            raise FrameError(f"unknown frame '{frame:.80}': it is not one of the robot's")
        return self._tf.pose(self.frames.base, frame, self.now())

    def pose_in_base(self, message: PoseStamped) -> Array:
        return self.base_to(message.header.frame_id) @ pose_from_message(message.pose)

    # Overrides of BaseNode's hooks, which a subclass's own must call

    def start(self) -> None:
        if (arm := self.settings.load()) is not None:
            self._install(arm)

    def on_settings(self, settings: RobotSettingsT) -> None:
        old = self.settings
        if (settings.robot_description, settings.tool) != (old.robot_description, old.tool):
            self._offer(settings.load(self._received))
        self.joint_states.timeout = settings.joint_state_timeout

    def on_time_jump(self) -> None:
        self.joint_states.readings.clear()
        if self._tf is not None:
            self._tf.clear()

    def _loaded(self) -> tuple[Arm, Frames]:
        if self._robot is None:
            raise DescriptionError(self._description_error or _NO_ROBOT)
        return self._robot

    def _merge_joint_state(self, message: JointState) -> None:
        fields = message.name, message.position, message.velocity, message.effort
        if self.joint_states.update(self.now(), *fields, seconds(message.header.stamp)):
            self.on_joint_state(message)

    def _on_description(self, message: String) -> None:
        if self.settings.robot_description or self.settings.description:
            return
        self._description_error = ""
        if message.data == self._received:
            return
        try:
            self._offer(self.settings.load(message.data))
            self._received = message.data
        except KinematicsError as error:
            self._refuse_description(error)

    def _offer(self, arm: Arm | None) -> None:
        if arm is not None:
            self._next_arm = arm
            self._swap_timer.reset()
            if self.has_robot:
                self.brake("the robot description changed")

    def _swap_when_at_rest(self) -> None:
        if self._next_arm is None or (self.has_robot and not self.at_rest()):
            return
        arm, self._next_arm = self._next_arm, None
        self._swap_timer.cancel()
        try:
            self._install(arm)
        except KinematicsError as error:
            self._refuse_description(error)

    def _install(self, arm: Arm) -> None:
        previous = self._robot, self.joint_states
        names = [name for name, joint in arm.robot.joints.items() if joint.moves]
        self._robot = arm, Frames(arm.chain, self.settings.frame_prefix)
        self.joint_states = JointStates(names, self.settings.joint_state_timeout)
        known = previous[1].readings
        self.joint_states.readings = {name: known[name] for name in names if name in known}
        try:
            self.on_robot()
        except KinematicsError:
            self._robot, self.joint_states = previous
            raise
        self._description_error = ""
        self.get_logger().info(
            f"robot '{arm.robot.name}': {arm.dof} joints from '{arm.base}' to '{arm.tip}'"
        )
        for warning in arm.robot.warnings[:_MOST_WARNINGS]:
            self.get_logger().warning(warning)

    def _refuse_description(self, error: KinematicsError) -> None:
        self._description_error = f"the robot description was refused: {error}"
        self.complain(self._description_error, ERROR)

    def _diagnosis(self) -> Health:
        if not self.has_robot:
            return ERROR if self._description_error else WARN, self.hindrance, {}
        level, text, values = self.health()
        if self._description_error:
            level, text = ERROR, self._description_error
        elif level == OK and self._reads_joint_states and self.hindrance:
            level, text = WARN, self.hindrance
        arm = self.arm
        return level, text, {"robot": arm.robot.name, "base": arm.base, "tip": arm.tip, **values}

"""What motion_node tells the world: its status, its plans, and their pictures."""

from __future__ import annotations

import numpy as np
from diagnostic_msgs.msg import DiagnosticStatus
from rclpy.qos import DurabilityPolicy, QoSProfile
from trajectory_msgs.msg import JointTrajectory

from robot_kinematics.analysis import near_singularity
from robot_kinematics.motion import Trajectory
from robot_kinematics.ros.messages import ERROR, OK, WARN, status_message
from robot_kinematics.ros.moveit.assistant import MoveItAssistant
from robot_kinematics.ros.moves.codec import encode_trajectory
from robot_kinematics.ros.moves.preparation import InBackground, Preparation
from robot_kinematics.ros.moves.targets import PoseTarget
from robot_kinematics.ros.robot_node import RobotNode
from robot_kinematics.ros.rviz import drawings
from robot_kinematics.ros.rviz.board import MarkerBoard

_LEVELS = {"rejected": WARN, "aborted": ERROR}
_PREVIEW_POINTS = 2000


class Reporter:
    """The dispatcher's listener. `latest` is the last status published."""

    def __init__(
        self, node: RobotNode, assistant: MoveItAssistant, in_background: InBackground
    ) -> None:
        self._node, self._assistant, self._in_background = node, assistant, in_background
        self._status = node.advertise(
            DiagnosticStatus,
            "~/status",
            "Each step of each request, with the values `state`, `request` and `singularity`.",
            # Latched, or a caller whom DDS has yet to introduce would miss a quick refusal.
            QoSProfile(depth=1000, durability=DurabilityPolicy.TRANSIENT_LOCAL),
        )
        self._plans = node.advertise(
            JointTrajectory,
            "~/trajectory",
            "Each plan, whether or not it is executed.",
        )
        self._markers = MarkerBoard(node, "The target, every IK solution, and the planned path.")
        self.latest = ("idle", "no target yet")

    def report(self, request: str, state: str, text: str) -> None:
        node, level = self._node, _LEVELS.get(state, OK)
        values = {"state": state, "request": request}
        if state not in ("planning", "preempted"):
            values["singularity"] = self.singularity()
        self.latest = (state, text)
        self._status.publish(status_message(level, node.full_name, f"{state}: {text}", values))
        if level != OK:
            node.complain(f"{state}: {text}", level)

    def singularity(self) -> str:
        """The one that the arm is near: "shoulder", "elbow", "wrist", "none" or "unknown"."""
        node = self._node
        if not node.has_robot or node.joint_states.problem(node.arm.joint_names, node.now()):
            return "unknown"
        return near_singularity(node.arm, node.measured()) or "none"

    def show(self, preparation: Preparation, move: Trajectory | None, problem: str = "") -> None:
        arm, target, solutions = self._node.arm, preparation.target, preparation.solutions
        self._markers.erase()
        if (pose := target.final_pose) is not None:
            self._markers.show("target", drawings.target, arm, pose, problem)
        if isinstance(target, PoseTarget) and solutions is not None:
            others = self._node.joint_states.latest()
            self._markers.show("solutions", drawings.ghosts, arm, solutions, others)
        if move is not None:
            self._markers.show("path", drawings.path, arm, move)
            self._in_background(
                lambda: self._publish_plan(move), lambda _: None, self._node.complain
            )

    def _publish_plan(self, move: Trajectory) -> None:
        if self._plans.get_subscription_count():
            self._plans.publish(encode_trajectory(move.joint_names, move.knots()))
        if len(move.knots()[0]) > _PREVIEW_POINTS:
            times = np.linspace(0, move.duration, _PREVIEW_POINTS)
            move = Trajectory(move.joint_names, times, *move.sample(times))
        self._assistant.display(move)

"""The two ways to a trajectory controller: its topic and its action."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from action_msgs.msg import GoalStatus
from rclpy.action import ActionClient
from trajectory_msgs.msg import JointTrajectory

from robot_kinematics._typing import Array
from robot_kinematics.ros.base_node import BaseNode, Port
from robot_kinematics.ros.messages import seconds, trajectory_message
from robot_kinematics.ros.moves.codec import encode_trajectory, stamped
from robot_kinematics.ros.moves.splicing import Knots


class TopicController:
    """The topic gives no answer and takes no cancellation: only the joint states tell."""

    failure, finished, most_points = "", True, 100_000

    def __init__(self, node: BaseNode, controller: str) -> None:
        self._publisher = node.advertise(
            JointTrajectory, f"{controller}/joint_trajectory", "Moves, if `execution` is topic."
        )

    def unavailable(self) -> str:
        if self._publisher.get_subscription_count():
            return ""
        return f"no controller subscribes to {self._publisher.topic_name}"

    def encode(self, joint_names: list[str], knots: Knots) -> bytes | JointTrajectory:
        return encode_trajectory(joint_names, knots)

    def send(self, message: bytes | JointTrajectory, start: float) -> None:
        self._publisher.publish(stamped(message, start))

    def cancel(self) -> None:
        pass


class ActionController:
    """A new goal preempts the last one in the controller, whose result is then of no interest.

    `on_reference(q, time)` is told where the controller wants the arm.
    """

    # rclpy converts a goal point by point, on the node's own thread.
    failure, finished, most_points = "", True, 20_000

    def __init__(
        self, node: BaseNode, controller: str, on_reference: Callable[[Array, float], None]
    ) -> None:
        from control_msgs.action import FollowJointTrajectory

        self._name = f"{controller}/follow_joint_trajectory"
        self._node, self._on_reference, self._type = node, on_reference, FollowJointTrajectory
        node.ports.append(Port("calls", self._name, self._type, "Moves, if `execution` is action."))
        self._client = ActionClient(node, self._type, self._name)
        self._latest: Any = None
        self._accepted: Any = None
        self._cancelled = False

    def unavailable(self) -> str:
        return "" if self._client.server_is_ready() else f"no controller serves {self._name}"

    def encode(self, joint_names: list[str], knots: Knots) -> JointTrajectory:
        return trajectory_message(joint_names, *knots)

    def send(self, message: JointTrajectory, start: float) -> None:
        goal = self._latest = self._type.Goal(trajectory=stamped(message, start))
        self.failure, self.finished, self._cancelled = "", False, False
        guarded = self._node.guarded
        reply = self._client.send_goal_async(
            goal, lambda update: guarded(self._on_feedback, goal, update.feedback)
        )
        reply.add_done_callback(lambda _: guarded(self._on_reply, goal, reply.result()))

    def cancel(self) -> None:
        self._cancelled = True
        if self._accepted is not None:
            self._accepted.cancel_goal_async()
            self._accepted = None

    def _on_reply(self, goal: Any, handle: Any) -> None:
        if not handle.accepted:
            if goal is self._latest:
                self.failure = "the controller rejected the trajectory; its log says why"
            return
        self._accepted = handle
        outcome = handle.get_result_async()
        outcome.add_done_callback(
            lambda _: self._node.guarded(self._on_result, goal, handle, outcome.result())
        )
        if self._cancelled:
            self.cancel()

    def _on_result(self, goal: Any, handle: Any, outcome: Any) -> None:
        if handle is self._accepted:
            self._accepted = None
        if goal is not self._latest:
            return
        self.finished, result = True, outcome.result
        if outcome.status == GoalStatus.STATUS_CANCELED:
            self.failure = "the goal was cancelled at the controller"
        elif outcome.status != GoalStatus.STATUS_SUCCEEDED or result.error_code:
            self.failure = (
                f"the controller aborted (code {result.error_code}): {result.error_string}"
            )

    def _on_feedback(self, goal: Any, feedback: Any) -> None:
        desired = dict(zip(feedback.joint_names, feedback.desired.positions, strict=False))
        names = goal.trajectory.joint_names
        if goal is self._latest and desired.keys() >= set(names):
            q = np.array([desired[name] for name in names])
            self._on_reference(q, seconds(feedback.header.stamp))

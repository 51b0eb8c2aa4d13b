"""The FollowJointTrajectory action of the simulated trajectory controller."""

from __future__ import annotations

from typing import Any

import numpy as np
from control_msgs.action import FollowJointTrajectory
from rclpy.action import ActionServer, CancelResponse, GoalResponse
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.task import Future

from robot_kinematics.errors import InputError
from robot_kinematics.ros.base_node import BaseNode, Port
from robot_kinematics.ros.messages import doubles, time_message
from robot_kinematics.ros.sim.playback import rejection
from robot_kinematics.ros.sim.simulated_arm import SimulatedArm

Result = FollowJointTrajectory.Result

_FEEDBACK_PERIOD = 0.05
_RESULT_LIFETIME = 10


class TrajectoryServer:
    """One goal at a time, ended as Jazzy's controller ends it. The node sets `plant`."""

    def __init__(self, node: BaseNode, name: str) -> None:
        self.plant: SimulatedArm | None = None
        self._node = node
        self._goal: Any = None
        self._results: dict[bytes, Future] = {}
        self._fed_back = 0.0
        node.ports.append(Port("serves", name, FollowJointTrajectory, "Trajectories to follow."))
        self._server = ActionServer(
            node,
            FollowJointTrajectory,
            name,
            self._await_result,
            callback_group=ReentrantCallbackGroup(),
            goal_callback=self._judge,
            handle_accepted_callback=self._begin,
            cancel_callback=lambda _: CancelResponse.ACCEPT,
            result_timeout=_RESULT_LIFETIME,
        )

    def supervise(self) -> None:
        """Call after each step of the arm."""
        plant, settings = self.plant, self._node.settings
        if self._goal is None or plant is None:
            return
        error = np.abs(plant.reference - plant.q).max()
        if self._goal.is_cancel_requested:
            plant.hold()
            self._end(self._goal.canceled, Result.SUCCESSFUL, "the goal was cancelled")
        elif plant.overtime < 0 and 0 < settings.path_tolerance < error:
            plant.hold()
            self.abort(Result.PATH_TOLERANCE_VIOLATED, "the path tolerance was violated")
        elif plant.overtime >= 0 and error <= settings.goal_tolerance:
            self._end(self._goal.succeed, Result.SUCCESSFUL, "the goal was reached")
        elif not 0 <= plant.time - self._fed_back < _FEEDBACK_PERIOD:
            self._feed_back(plant)

    def abort(self, code: int, reason: str) -> None:
        if self._goal is not None:
            self._end(self._goal.abort, code, reason)

    def _judge(self, goal: Any) -> GoalResponse:
        reason = "there is no robot yet"
        if self.plant is not None:
            partial = self._node.settings.allow_partial_joints_goal
            reason = rejection(goal.trajectory, self.plant.joints, self._node.now(), partial)
        if reason:
            self._node.complain(f"rejected: {reason}")
        return GoalResponse.REJECT if reason else GoalResponse.ACCEPT

    def _begin(self, goal: Any) -> None:
        assert self.plant is not None
        self.abort(Result.INVALID_GOAL, "the goal was preempted by a new one")
        self._goal, self._results[bytes(goal.goal_id.uuid)] = goal, Future()
        goal.execute()
        try:
            self.plant.command_trajectory(goal.request.trajectory, self._node.now())
        except InputError as error:
            self.abort(Result.INVALID_GOAL, str(error))

    async def _await_result(self, goal: Any) -> Any:
        key = bytes(goal.goal_id.uuid)
        result = await self._results[key]
        del self._results[key]
        return result

    def _end(self, transition: Any, code: int, reason: str) -> None:
        goal, self._goal = self._goal, None
        transition()
        result = Result(error_code=code, error_string=reason)
        self._results[bytes(goal.goal_id.uuid)].set_result(result)

    def _feed_back(self, plant: SimulatedArm) -> None:
        self._fed_back = plant.time
        feedback = FollowJointTrajectory.Feedback(joint_names=plant.joints)
        feedback.header.stamp = time_message(plant.time)
        feedback.desired.positions = doubles(plant.reference)
        feedback.actual.positions = doubles(plant.q)
        feedback.error.positions = doubles(plant.reference - plant.q)
        self._goal.publish_feedback(feedback)

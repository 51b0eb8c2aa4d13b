"""What motion_node asks of MoveIt: a free goal, a plan, a check of a path, and a preview."""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from typing import Any

import numpy as np
from moveit_msgs.msg import Constraints, DisplayTrajectory, JointConstraint
from moveit_msgs.srv import GetMotionPlan

from robot_kinematics._typing import Array
from robot_kinematics.errors import KinematicsError
from robot_kinematics.motion import Trajectory
from robot_kinematics.ros.messages import trajectory_message
from robot_kinematics.ros.moveit.calls import Caller
from robot_kinematics.ros.moveit.codes import Code, Refusal, describe_code
from robot_kinematics.ros.moveit.coroutines import drive
from robot_kinematics.ros.moveit.plan_vetting import vetted_plan
from robot_kinematics.ros.moveit.sampling import times_by_joint_step
from robot_kinematics.ros.moveit.states import display_message, set_partial_state
from robot_kinematics.ros.moveit.validity import Criteria, ValidityChecker
from robot_kinematics.ros.moveit.waits import Deadline
from robot_kinematics.ros.robot_node import RobotNode

_GOAL_TOLERANCE = 1e-6
# The rest of the timeout is for MoveIt's smoothing, timing and reply.
_PLANNING_SHARE = 0.8

Failed = Callable[[str], None]


class Errand:
    """One question to MoveIt, under way. After `cancel` neither of its callbacks is called."""

    def __init__(self, timeout: float) -> None:
        self.deadline = Deadline(timeout)
        self.cancelled = False

    def cancel(self) -> None:
        self.cancelled = True
        self.deadline.expire()


class MoveItAssistant:
    """Serves a node whose settings include MoveItSettings.

    No method waits: each calls `done(result)` or `failed(reason)` later, on the node's executor.
    """

    def __init__(self, node: RobotNode) -> None:
        self._node = node
        self._checker = ValidityChecker(node)
        self._planner = Caller(
            node,
            GetMotionPlan,
            "plan_kinematic_path",
            "MoveIt's planner, called if `planner` is moveit.",
            Code.COMMUNICATION_FAILURE,
        )
        self._previews = node.advertise(
            DisplayTrajectory, "display_planned_path", "Each planned move, for MoveIt's displays."
        )

    def choose_goal(
        self, solutions: Array, done: Callable[[Array], None], failed: Failed
    ) -> Errand:
        """Find the first row of `solutions` that is free of collisions."""

        async def choose(deadline: Deadline) -> Array:
            states = map(self._by_name, solutions)
            free = await self._checker.first_valid(states, Criteria(self._group()), deadline)
            return np.array(list(free.values()))

        return self._run(choose, done, failed)

    def plan(
        self,
        start: Array,
        goal: Array,
        speed_scale: float,
        done: Callable[[Trajectory], None],
        failed: Failed,
    ) -> Errand:
        """Get a collision-free move from rest to rest, inside the arm's limits."""
        arm, request = self._node.arm, self._plan_request(start, goal, speed_scale)

        async def plan(deadline: Deadline) -> Trajectory:
            response = (await self._planner.call(request, deadline)).motion_plan_response
            if response.error_code.val != Code.SUCCESS:
                reason = f"MoveIt found no plan: {describe_code(response.error_code.val)}"
                hint = "" if self._group() else "; set moveit_group to its name for the arm"
                raise Refusal(Code.PLANNING_FAILED, reason + hint)
            return vetted_plan(arm, response.trajectory.joint_trajectory, start, goal, speed_scale)

        return self._run(plan, done, failed)

    def check(
        self, trajectory: Trajectory, done: Callable[[Trajectory], None], failed: Failed
    ) -> Errand:
        """Have the whole of a move checked for collisions, every `collision_step`."""

        async def check(deadline: Deadline) -> Trajectory:
            times = times_by_joint_step(trajectory, self._node.settings.collision_step)
            states = map(self._by_name, trajectory.sample(times)[0])
            found = await self._checker.first_invalid(states, Criteria(self._group()), deadline)
            if found is not None:
                share = found[0] / max(1, len(times) - 1)
                reason = f"the path is in collision at {share:.0%} of the way: {found[1]}"
                raise Refusal(Code.INVALID_MOTION_PLAN, reason)
            return trajectory

        return self._run(check, done, failed)

    def display(self, trajectory: Trajectory) -> None:
        """Publish a preview, if anything is listening."""
        if self._previews.get_subscription_count():
            node = self._node
            start = {**node.joint_states.latest(), **self._by_name(trajectory.start)}
            points = trajectory_message(trajectory.joint_names, *trajectory.knots())
            self._previews.publish(display_message(node.arm.robot.name, start, points))

    def _by_name(self, q: Array) -> dict[str, float]:
        return dict(zip(self._node.arm.joint_names, q.tolist(), strict=True))

    def _group(self) -> str:
        """Empty if unknown, for which MoveIt checks the whole robot but cannot plan."""
        settings, arm = self._node.settings, self._node.arm
        groups = arm.robot.groups.values()
        same = (group.name for group in groups if set(group.joints) == set(arm.joint_names))
        return settings.moveit_group or settings.group or next(same, "")

    def _plan_request(self, start: Array, goal: Array, speed_scale: float) -> Any:
        settings = self._node.settings
        request = GetMotionPlan.Request()
        wanted = request.motion_plan_request
        wanted.group_name = self._group()
        wanted.pipeline_id, wanted.planner_id = settings.moveit_pipeline, settings.moveit_planner
        wanted.num_planning_attempts = 1
        wanted.allowed_planning_time = _PLANNING_SHARE * settings.moveit_timeout
        wanted.max_velocity_scaling_factor = float(speed_scale)
        wanted.max_acceleration_scaling_factor = float(speed_scale) ** 2
        set_partial_state(wanted.start_state, self._by_name(start))
        tolerances = {"tolerance_above": _GOAL_TOLERANCE, "tolerance_below": _GOAL_TOLERANCE}
        joints = [
            JointConstraint(joint_name=name, position=position, weight=1.0, **tolerances)
            for name, position in self._by_name(goal).items()
        ]
        wanted.goal_constraints = [Constraints(joint_constraints=joints)]
        return request

    def _run(
        self, ask: Callable[[Deadline], Awaitable], done: Callable[[Any], None], failed: Failed
    ) -> Errand:
        errand = Errand(self._node.settings.moveit_timeout)

        async def outcome() -> tuple[Callable[[Any], None], Any]:
            try:
                return done, await ask(errand.deadline)
            except KinematicsError as error:
                return failed, str(error)
            except Exception as error:
                return failed, f"internal error: {error!r}"

        def report(call: tuple[Callable[[Any], None], Any]) -> None:
            if not errand.cancelled:
                self._node.guarded(*call)

        self._node.call_soon(lambda: drive(outcome(), report))
        return errand

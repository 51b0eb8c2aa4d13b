"""A stand-in for move_group's validity and planning services, and requests as its clients send."""

import numpy as np
import pytest

from support.ros import joint_state, pose_stamped

pytest.importorskip("moveit_msgs", reason="moveit_msgs is not installed")

from moveit_msgs.msg import (
    ConstraintEvalResult,
    ContactInformation,
    JointConstraint,
    MoveItErrorCodes,
)
from moveit_msgs.srv import (
    GetCartesianPath,
    GetMotionPlan,
    GetPositionFK,
    GetPositionIK,
    GetStateValidity,
)
from rclpy.task import Future

from robot_kinematics.ros.messages import duration_message, pose_message, trajectory_message
from robot_kinematics.ros.moveit.coroutines import result_of, serve_coroutine

Codes = MoveItErrorCodes


class MoveGroup:
    """Serves on the graph's client node. `faults` lists what the real one would not accept.

    `collides(q)` is the world, `meets(q)` judges constraints, and a plan goes by way of `via`.
    While `stalled`, no reply is sent until `resume`.
    """

    def __init__(self, graph, arm, group="manipulator"):
        self.forget()
        self.faults = []
        self._graph, self._arm, self._group, self._held = graph, arm, group, []
        services = {
            "check_state_validity": (GetStateValidity, self._check),
            "plan_kinematic_path": (GetMotionPlan, self._plan),
        }
        self._services = [
            serve_coroutine(graph.node, kind, name, answer)
            for name, (kind, answer) in services.items()
        ]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.resume()
        for service in self._services:
            self._graph.node.destroy_service(service)
        assert self.faults == []

    def forget(self):
        """Back to an empty world, and no record of requests."""
        self.collides, self.meets = lambda q: False, lambda q: True
        self.via, self.spoil, self.plan_code = [], lambda plan: None, Codes.SUCCESS
        self.checks, self.checked, self.plans, self.stalled = [], [], [], False

    def resume(self):
        self.stalled = False
        while self._held:
            self._held.pop().set_result(None)
        self._graph.spin_for(0.05)

    async def _delay(self):
        if self.stalled:
            self._held.append(Future())
            await result_of(self._held[-1])

    def _positions(self, state):
        joints = state.joint_state
        if not state.is_diff:
            self.faults.append("a state that is no diff drops the objects that the tool holds")
        if not set(joints.name) <= set(self._arm.robot.joints):
            self.faults.append(f"unknown joints in {joints.name}")
        by_name = dict(zip(joints.name, joints.position, strict=True))
        return np.array([by_name[name] for name in self._arm.joint_names])

    async def _check(self, request, response):
        q = self._positions(request.robot_state)
        self.checks.append(request)
        self.checked.append(q)
        await self._delay()
        if self.collides(q):
            response.contacts = [ContactInformation(contact_body_1="arm", contact_body_2="table")]
        wanted = request.constraints
        for _ in (*wanted.position_constraints, *wanted.orientation_constraints):
            response.constraint_result.append(ConstraintEvalResult(result=bool(self.meets(q))))
        met = all(each.result for each in response.constraint_result)
        response.valid = met and not response.contacts
        return response

    async def _plan(self, request, response):
        wanted, reply = request.motion_plan_request, response.motion_plan_response
        self.plans.append(wanted)
        await self._delay()
        known = wanted.group_name == self._group
        reply.error_code.val = self.plan_code if known else Codes.INVALID_GROUP_NAME
        if reply.error_code.val == Codes.SUCCESS:
            goal = {c.joint_name: c.position for c in wanted.goal_constraints[0].joint_constraints}
            corners = [self._positions(wanted.start_state), *self.via]
            corners.append([goal[name] for name in self._arm.joint_names])
            reply.trajectory.joint_trajectory = timed_plan(self._arm, corners)
            self.spoil(reply.trajectory.joint_trajectory)
        return response


def timed_plan(arm, corners, leg_time=0.5):
    """A plan like MoveIt's: full acceleration then braking, sampled, in another joint order."""
    share = np.linspace(0, 1, 6)[:, None]
    early = share < 0.5
    along = np.where(early, 2 * share**2, 1 - 2 * (1 - share) ** 2)
    speed = 4 * np.minimum(share, 1 - share) / leg_time
    acceleration = np.where(early, 4, -4) / leg_time**2
    corners, legs = np.array(corners)[:, ::-1], []
    for index, (start, change) in enumerate(zip(corners, np.diff(corners, axis=0), strict=False)):
        leg = (index + share[:, 0]) * leg_time, start + along * change
        legs.append([part[bool(index) :] for part in (*leg, speed * change, acceleration * change)])
    return trajectory_message(arm.joint_names[::-1], *map(np.concatenate, zip(*legs, strict=True)))


def ik_request(pose, seed, frame="", timeout=0.0, **fields):
    request = GetPositionIK.Request()
    wanted = request.ik_request
    wanted.pose_stamped, wanted.timeout = pose_stamped(pose, frame), duration_message(timeout)
    wanted.robot_state.joint_state = joint_state(seed, list(seed.values()))
    for name, value in fields.items():
        setattr(wanted, name, value)
    return request


def fk_request(links, state, frame=""):
    request = GetPositionFK.Request(fk_link_names=links)
    request.header.frame_id = frame
    request.robot_state.joint_state = joint_state(state, list(state.values()))
    return request


def path_request(waypoints, start, frame="", max_step=0.01, **fields):
    poses = [pose_message(pose) for pose in waypoints]
    request = GetCartesianPath.Request(waypoints=poses, max_step=max_step, **fields)
    request.header.frame_id = frame
    request.start_state.joint_state = joint_state(start, list(start.values()))
    return request


def window(joint, position, tolerance):
    tolerances = {"tolerance_above": tolerance, "tolerance_below": tolerance}
    return JointConstraint(joint_name=joint, position=float(position), weight=1.0, **tolerances)


def by_name(arm, q):
    return dict(zip(arm.joint_names, map(float, q), strict=True))


def solution(arm, response):
    assert response.error_code.val == Codes.SUCCESS, response.error_code
    joints = response.solution.joint_state
    return np.array([joints.position[joints.name.index(name)] for name in arm.joint_names])


def explains(response, words):
    """Whether the reply's message has `words`, where MoveIt's interfaces have a message."""
    return words in getattr(response.error_code, "message", words)

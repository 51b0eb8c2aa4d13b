"""Starts the nodes in a sandbox, and drives the tour's legs through their topics."""

from __future__ import annotations

import math
import time
from typing import Any

import numpy as np
from geometry_msgs.msg import PoseStamped
from sensor_msgs.msg import JointState

from robot_kinematics._resources import data_folder
from robot_kinematics._typing import Array
from robot_kinematics.arm import Arm
from robot_kinematics.ros.demo.motion_client import MotionClient
from robot_kinematics.ros.demo.sandbox import Sandbox, SandboxError
from robot_kinematics.ros.demo.scoring import Score
from robot_kinematics.ros.demo.tour import Leg, Tour
from robot_kinematics.ros.messages import pose_message, poses_from_messages, seconds
from robot_kinematics.spatial.transforms import pose_distance

NODES = ("sim_node", "state_node", "motion_node", "servo_node")
_SERVO_TIME, _SETTLING_TIME, _STREAM_PERIOD = 1.5, 4.0, 0.01


class Driver:
    """`robot` holds the parameters by which the nodes find `arm`."""

    def __init__(self, sandbox: Sandbox, arm: Arm, robot: dict[str, Any], start: Array) -> None:
        self._sandbox, self._arm = sandbox, arm
        for name in NODES:
            own = {"initial_positions": start} if name == "sim_node" else {}
            sandbox.start(name, {**robot, **own}, files=[data_folder("config") / "demo.yaml"])
        self._motion = MotionClient(sandbox)
        self._poses = sandbox.record(PoseStamped, "state_node/pose")
        self._states = sandbox.record(JointState, "joint_states")

    def set_up(self, tour: Tour) -> None:
        self._sandbox.wait_until_healthy(*NODES)
        self._sandbox.wait_for(lambda: self._poses and self._states, "the arm's state")
        self._configure("motion_node", tool_speed=tour.tool_speed)

    def drive(self, leg: Leg) -> Score:
        self._configure("servo_node" if leg.kind == "servo" else "motion_node", task=leg.task)
        first = len(self._poses) - 1
        problem = self._servo(leg) if leg.kind == "servo" else self._move(leg)
        self._sandbox.wait_for(
            lambda: problem or np.abs(self._states[-1].velocity).max() < 1e-3, "rest"
        )
        ended = time.time()
        self._sandbox.wait_for(lambda: seconds(self._poses[-1].header.stamp) > ended, "a pose")
        measured = self._poses[first:]
        tool = poses_from_messages([message.pose for message in measured])
        return Score(leg, seconds(measured[0].header.stamp), ended, tool, problem)

    def joint_history(self) -> tuple[Array, Array]:
        """The time and the arm's positions in each joint state so far."""
        columns = [self._states[0].name.index(name) for name in self._arm.joint_names]
        times = [seconds(state.header.stamp) for state in self._states]
        return np.array(times), np.array([state.position for state in self._states])[:, columns]

    def _move(self, leg: Leg) -> str:
        motion = self._motion
        if leg.kind == "path":
            outcome = motion.outcome(motion.path(leg.poses))
        else:
            outcome = motion.outcome(motion.pose(leg.poses[0], kind=leg.kind))
        return "" if outcome.startswith("succeeded") else outcome

    def _servo(self, leg: Leg) -> str:
        """Stream a target that glides from the first pose to the second, until the tool rests."""
        start, goal = leg.poses
        began = time.monotonic()
        while (elapsed := time.monotonic() - began) < _SERVO_TIME + _SETTLING_TIME:
            share = (1 - math.cos(math.pi * min(elapsed / _SERVO_TIME, 1))) / 2
            target = pose_message(start + share * (goal - start))
            self._sandbox.publish("servo_node/target_pose", PoseStamped(pose=target))
            self._sandbox.spin_for(_STREAM_PERIOD)
            last = poses_from_messages([self._poses[-1].pose])[0]
            if share == 1 and pose_distance(last, goal)[0] < 1e-5:
                return ""
        return "the servo did not settle on its target"

    def _configure(self, node: str, **values: Any) -> None:
        result = self._sandbox.set_parameters(node, **values)
        if not result.successful:
            raise SandboxError(f"{node} refused its parameters: {result.reason}")

"""sim_node: a stand-in for an arm under ros2_control."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from rcl_interfaces.msg import ParameterDescriptor
from rclpy.node import Node
from rclpy.parameter import Parameter
from sensor_msgs.msg import JointState
from std_msgs.msg import Float64MultiArray
from trajectory_msgs.msg import JointTrajectory

from robot_kinematics.errors import InputError
from robot_kinematics.ros.base_node import Health
from robot_kinematics.ros.messages import OK, doubles, time_message
from robot_kinematics.ros.robot_node import RobotNode
from robot_kinematics.ros.robot_settings import RobotSettings
from robot_kinematics.ros.run import run
from robot_kinematics.ros.settings import setting
from robot_kinematics.ros.sim.simulated_arm import SimulatedArm
from robot_kinematics.ros.sim.start import default_start, resting_positions
from robot_kinematics.ros.sim.trajectory_server import Result, TrajectoryServer


@dataclass(frozen=True)
class SimSettings(RobotSettings):
    rate: float = setting(250.0, "How often joint states go out.", unit="Hz", low=1, high=2000)
    joints: tuple[str, ...] = setting(
        (), "The arm's joints in the controllers' order; empty for base to tip."
    )
    initial_positions: tuple[float, ...] = setting(
        (),
        "Where the arm starts, base to tip; empty for the description's initial values or else "
        "a posture clear of limits and singularities.",
        unit="rad or m",
    )
    initial_posture: str = setting("", "An SRDF posture to start in instead.")
    lag: float = setting(
        0.0, "The time constant with which joints follow.", unit="s", low=0, high=10, live=True
    )
    noise: float = setting(
        0.0,
        "The standard deviation of the noise on reported positions.",
        unit="rad or m",
        low=0,
        high=1,
        live=True,
    )
    speed_scaling: float = setting(
        1.0, "Plays trajectories slower, as a speed slider does.", low=0, high=1, live=True
    )
    publish_effort: bool = setting(False, "Report the torques of inverse dynamics as efforts.")
    allow_partial_joints_goal: bool = setting(False, "Accept trajectories that omit joints.")
    path_tolerance: float = setting(
        0.0,
        "The following error that aborts an action goal; zero for none.",
        unit="rad or m",
        low=0,
        live=True,
    )
    goal_tolerance: float = setting(
        1e-4, "The error within which an action goal succeeds.", unit="rad or m", low=1e-9
    )
    trajectory_controller: str = setting(
        "joint_trajectory_controller", "The simulated trajectory controller's name."
    )
    position_controller: str = setting(
        "forward_position_controller", "The simulated position controller's name."
    )
    velocity_controller: str = setting(
        "forward_velocity_controller", "The simulated velocity controller's name."
    )


class SimNode(RobotNode[SimSettings]):
    """Stands in for an arm, its joint state broadcaster and three controllers, and rejects what
    those reject. The controllers are all active at once, and the latest command wins. Each is a
    node with a `joints` parameter.
    """

    def __init__(self, **options: Any) -> None:
        super().__init__(
            "sim_node", SimSettings, reads_joint_states=False, reads_tf=False, **options
        )
        settings = self.settings
        self._plant: SimulatedArm | None = None
        self._rejected = 0
        self._random = np.random.default_rng(0)
        self._states = self.advertise(
            JointState, "joint_states", "Each independent joint of the robot, by alphabet."
        )
        self._accept(
            JointTrajectory,
            f"{settings.trajectory_controller}/joint_trajectory",
            lambda plant, message: plant.command_trajectory(message, self.now()),
            "Trajectories to follow.",
        )
        self._accept(
            Float64MultiArray,
            f"{settings.position_controller}/commands",
            lambda plant, message: plant.command_positions(message.data),
            "Positions, in the order of `joints`.",
        )
        self._accept(
            Float64MultiArray,
            f"{settings.velocity_controller}/commands",
            lambda plant, message: plant.command_velocities(message.data, self.now()),
            "Velocities, in the order of `joints`. The last one persists.",
        )
        action = f"{settings.trajectory_controller}/follow_joint_trajectory"
        self._server = TrajectoryServer(self, action)
        names = (
            settings.trajectory_controller,
            settings.position_controller,
            settings.velocity_controller,
        )
        self.companions = [self._controller_node(name) for name in dict.fromkeys(names)]
        self.every(1 / settings.rate, self._step)

    def on_robot(self) -> None:
        arm, settings = self.arm, self.settings
        joints = list(settings.joints or arm.joint_names)
        if sorted(joints) != sorted(arm.joint_names):
            raise InputError(f"parameter 'joints' must be an ordering of {arm.joint_names}")
        positions = resting_positions(arm)
        self._names = sorted(positions)
        self._columns = [self._names.index(name) for name in joints]
        self._chain_order = [joints.index(name) for name in arm.joint_names]
        self._resting = np.array([positions[name] for name in self._names])
        if self._plant is None or self._plant.joints != joints:
            start = dict(zip(arm.joint_names, self._start(), strict=True))
            self._server.abort(Result.INVALID_JOINTS, "the robot changed")
            self._plant = self._server.plant = SimulatedArm(
                joints,
                [start[name] for name in joints],
                self.now(),
                settings.allow_partial_joints_goal,
            )
        if settings.publish_effort:
            self._efforts(self._plant)
        self._message = JointState(name=self._names)
        for controller in self.companions:
            controller.set_parameters([Parameter("joints", value=joints)])

    def health(self) -> Health:
        return OK, "running", {"rejected_commands": self._rejected}

    def _start(self) -> Sequence[float]:
        arm, settings = self.arm, self.settings
        if settings.initial_posture:
            return list(arm.robot.posture(settings.initial_posture, arm.joint_names))
        if len(settings.initial_positions) not in (0, arm.dof):
            raise InputError(f"parameter 'initial_positions' must have {arm.dof} numbers")
        return settings.initial_positions or default_start(arm).tolist()

    def _controller_node(self, name: str) -> Node:
        node = Node(
            name,
            namespace=self.get_namespace(),
            context=self.context,
            use_global_arguments=False,
            enable_rosout=False,
        )
        node.declare_parameter("joints", descriptor=ParameterDescriptor(dynamic_typing=True))
        return node

    def _accept(
        self, interface: type, topic: str, obey: Callable[[SimulatedArm, Any], None], text: str
    ) -> None:
        def on_command(message: Any) -> None:
            try:
                if self._plant is None:
                    raise InputError("there is no robot yet")
                obey(self._plant, message)
            except InputError as error:
                self._rejected += 1
                self.complain(f"rejected: {error}")

        self.subscribe(interface, topic, on_command, text)

    def _step(self) -> None:
        plant, settings = self._plant, self.settings
        if plant is None:
            return
        plant.lag, plant.speed_scaling = settings.lag, settings.speed_scaling
        try:
            plant.advance(self.now())
        except InputError as error:
            self._server.abort(Result.INVALID_GOAL, str(error))
            raise
        self._server.supervise()
        q = plant.q + self._random.normal(0, settings.noise, len(plant.q))
        message = self._message
        message.header.stamp = time_message(plant.time)
        message.position = self._spread(q, self._resting)
        message.velocity = self._spread(plant.qd, 0.0)
        if settings.publish_effort:
            message.effort = self._spread(self._efforts(plant), math.nan)
        self._states.publish(message)

    def _efforts(self, plant: SimulatedArm) -> Any:
        order = self._chain_order
        efforts = np.empty(len(order))
        efforts[order] = self.arm.inverse_dynamics(
            plant.q[order], plant.qd[order], plant.qdd[order]
        )
        return efforts

    def _spread(self, values: Any, others: Any) -> Any:
        row = np.full(len(self._names), others)
        row[self._columns] = values
        return doubles(row)


def main(args: list[str] | None = None) -> None:
    run(SimNode, args)


if __name__ == "__main__":
    main()

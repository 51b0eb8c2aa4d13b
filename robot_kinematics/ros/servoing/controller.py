"""servo_node's link to its ros2_control controller: the joint order in, commands out."""

from __future__ import annotations

import time

import numpy as np
from rcl_interfaces.srv import GetParameters
from rclpy.exceptions import InvalidServiceNameException, InvalidTopicNameException
from rclpy.task import Future
from std_msgs.msg import Float64MultiArray
from trajectory_msgs.msg import JointTrajectory, JointTrajectoryPoint

from robot_kinematics._typing import Array
from robot_kinematics.errors import InputError
from robot_kinematics.ros.messages import doubles, duration_message
from robot_kinematics.ros.robot_node import RobotNode
from robot_kinematics.ros.servoing.joint_order import JointOrder
from robot_kinematics.ros.servoing.settings import ServoNodeSettings


class Controller:
    """`joints` tells whether commands may be sent, once `use` has named the arm's."""

    def __init__(self, node: RobotNode[ServoNodeSettings]) -> None:
        settings = node.settings
        self._node, self._by_name = node, settings.output == "trajectory"
        try:
            self._publisher = node.advertise(
                JointTrajectory if self._by_name else Float64MultiArray,
                settings.topic,
                "Commands. The topic and its type follow `output`, `controller`, `command_topic`.",
            )
            # Through any remapping, a controller's topics are under its own name.
            self.topic: str = self._publisher.topic_name
            name = settings.controller or self._parent(settings.topic)
            self._client = node.connect(
                GetParameters, f"{name}/get_parameters", "The controller's `joints` parameter."
            )
            self._name = name.rpartition("/")[2]
        except (InvalidTopicNameException, InvalidServiceNameException) as error:
            raise InputError(f"parameter 'controller' or 'command_topic': {error}") from error
        self._array = Float64MultiArray()
        self._trajectory = JointTrajectory(points=[JointTrajectoryPoint() for _ in range(3)])
        self._trajectory.points[1].time_from_start = duration_message(1 / settings.rate)
        self._request: Future | None = None
        self._names: list[str] = []
        self.use([])

    def use(self, names: list[str]) -> None:
        given = self._node.settings.joints
        if names and given and sorted(given) != sorted(names):
            raise InputError(f"parameter 'joints' must be an ordering of {names}")
        self._names = self._trajectory.joint_names = names
        self.joints = JointOrder(names, given if names else (), self.topic, self._by_name)
        self._take_order()

    def check(self, moving: bool, running: bool) -> None:
        """Call a few times a second."""
        subscribers, client = self._publisher.get_subscription_count(), self._client
        reachable = client.service_is_ready()
        graph = subscribers, reachable, moving, running, self._may_be_controller
        if self.joints.observe(time.monotonic(), *graph):
            if self._request is not None:
                client.remove_pending_request(self._request)
            self._request = client.call_async(GetParameters.Request(names=["joints"]))
            self._request.add_done_callback(lambda reply: self._node.guarded(self._read, reply))

    def send_array(self, values: Array) -> None:
        self._array.data = doubles(values[self._order])
        self._publisher.publish(self._array)

    def send_trajectory(self, times: tuple[float, ...], q: Array, qd: Array) -> None:
        """Three points, the second a period after the first."""
        points = self._trajectory.points
        for point, position, velocity in zip(points, q, qd, strict=True):
            point.positions, point.velocities = doubles(position), doubles(velocity)
        points[2].time_from_start = duration_message(times[2])
        self._publisher.publish(self._trajectory)

    def _may_be_controller(self) -> bool:
        """Whether a node has the controller's name, or a subscriber's name is yet to be heard."""
        known = set(self._node.get_node_names())
        subscribers = self._node.get_subscriptions_info_by_topic(self.topic)
        return self._name in known or any(each.node_name not in known for each in subscribers)

    def _parent(self, topic: str) -> str:
        remapped = self.topic != self._node.resolve_topic_name(topic, only_expand=True)
        return (self.topic if remapped else topic).rpartition("/")[0] or "controller"

    def _read(self, reply: Future) -> None:
        if reply is self._request and reply.result() is not None:
            self._request, values = None, reply.result().values
            self.joints.answer(values[0].string_array_value if values else [])
            self._take_order()

    def _take_order(self) -> None:
        self._order = np.array([self._names.index(name) for name in self.joints.order], dtype=int)

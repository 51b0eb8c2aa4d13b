"""The tool's state on its topics."""

from __future__ import annotations

from builtin_interfaces.msg import Time
from geometry_msgs.msg import PoseStamped, TwistStamped, WrenchStamped
from std_msgs.msg import Float64, Float64MultiArray, Header, MultiArrayDimension

from robot_kinematics.analysis import manipulability
from robot_kinematics.ros.messages import doubles, set_pose, set_xyz
from robot_kinematics.ros.robot_node import RobotNode
from robot_kinematics.ros.rviz import drawings
from robot_kinematics.ros.rviz.board import MarkerBoard
from robot_kinematics.ros.state.tool_state import ToolState


class ToolPublisher:
    def __init__(self, node: RobotNode) -> None:
        self._pose = node.advertise(PoseStamped, "~/pose", "The tool's pose in the base.")
        self._twist = node.advertise(
            TwistStamped, "~/twist", "The tool point's velocity, in base axes."
        )
        self._jacobian = node.advertise(
            Float64MultiArray, "~/jacobian", "6 by n, row by row, linear rows first, in base axes."
        )
        self._manipulability = node.advertise(
            Float64, "~/manipulability", "Yoshikawa's measure, which is zero at a singularity."
        )
        self._wrench = node.advertise(
            WrenchStamped,
            "~/wrench",
            "What the tool exerts, at the tool point in base axes; only if efforts are reported.",
        )
        self._markers = MarkerBoard(node, "The manipulability ellipsoid.")

    def publish(self, tool: ToolState, frame: str, stamp: Time) -> None:
        arm, q, header = tool.arm, tool.q, Header(stamp=stamp, frame_id=frame)
        if self._pose.get_subscription_count():
            pose = PoseStamped(header=header)
            set_pose(pose.pose.position, pose.pose.orientation, arm.fk(q))
            self._pose.publish(pose)
        if self._twist.get_subscription_count() and (velocity := tool.twist()) is not None:
            twist = TwistStamped(header=header)
            set_xyz(twist.twist.linear, velocity[:3])
            set_xyz(twist.twist.angular, velocity[3:])
            self._twist.publish(twist)
        if self._wrench.get_subscription_count() and (load := tool.wrench()) is not None:
            wrench = WrenchStamped(header=header)
            set_xyz(wrench.wrench.force, load[:3])
            set_xyz(wrench.wrench.torque, load[3:])
            self._wrench.publish(wrench)
        if self._jacobian.get_subscription_count():
            jacobian = Float64MultiArray(data=doubles(arm.jacobian(q)))
            jacobian.layout.dim = [
                MultiArrayDimension(label="twist", size=6, stride=6 * arm.dof),
                MultiArrayDimension(label="joint", size=arm.dof, stride=arm.dof),
            ]
            self._jacobian.publish(jacobian)
        if self._manipulability.get_subscription_count():
            self._manipulability.publish(Float64(data=float(manipulability(arm, q))))
        self._markers.show("manipulability", drawings.ellipsoid, arm, q)

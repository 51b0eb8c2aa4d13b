"""Target messages as the pilot's targets."""

from __future__ import annotations

from geometry_msgs.msg import PoseStamped, TwistStamped

from robot_kinematics.ros.messages import twist_from_message
from robot_kinematics.ros.robot_node import RobotNode
from robot_kinematics.ros.servoing.pilot import Target


def read_target(node: RobotNode, message: TwistStamped | PoseStamped) -> Target:
    """Raises a KinematicsError for NaN, a zero quaternion or an unknown frame."""
    if isinstance(message, PoseStamped):
        return Target(node.pose_in_base(message))
    twist, frame = twist_from_message(message.twist), message.header.frame_id
    link = node.frames.link(frame)
    if link == node.arm.base:
        return Target(twist)
    # The tool's axes are taken as commanded: the measured ones lag and are noisy.
    if link == node.arm.tip:
        rotation, axes = node.arm.chain.tool[:3, :3].T, "tool"
    else:
        rotation, axes = node.base_to(frame)[:3, :3], "base"
    return Target((twist.reshape(2, 3) @ rotation.T).ravel(), axes)
